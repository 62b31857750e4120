//! The data folder, in memory but for the test of real locks.

use std::path::Path;
use std::sync::Arc;

use super::*;
use crate::format::Document;
use crate::game::{Category, Goal, Level, Measure, Plan, Records, Verdict};
use crate::grid::Pos;
use crate::platform::memory::MemoryStorage;
use crate::platform::{Storage, StorageError};

fn in_memory() -> (Store, MemoryStorage) {
    let storage = MemoryStorage::default();
    let files = Files::new(Arc::new(storage.clone()));
    (Store::new(files, "/home".into()), storage)
}

fn win(traitors: &[(u32, u32)]) -> Records {
    let level = Level {
        task: crate::game::Task::attack(
            Default::default(),
            vec![Goal::at_least(Measure::Fooled, 1)],
        ),
        ..Level::sandbox(1)
    };
    let plan = Plan::flooding(
        traitors.iter().map(|&at| Pos::from(at)).collect(),
        "retreat",
    );
    Records::of(&level, &plan, &Verdict::of(&level, &plan).unwrap(), false)
}

#[test]
fn two_games_at_once_both_keep_their_records() {
    let folder = tempfile::tempdir().unwrap();
    let home = Store::new(crate::native::files::disk(), folder.path().into());
    let few_traitors = win(&[(3, 3), (3, 4)]);
    let few_packets = win(&[(0, 0), (0, 1), (9, 9)]);
    for round in 0..20 {
        let key = format!("level-{round}");
        std::thread::scope(|games| {
            for records in [&few_traitors, &few_packets] {
                games.spawn(|| home.add_records(&key, records).unwrap());
            }
        });
        let kept = home.records(&key).unwrap();
        assert_eq!(
            kept.get(Category::Traitors),
            few_traitors.get(Category::Traitors)
        );
        assert_eq!(
            kept.get(Category::Packets),
            few_packets.get(Category::Packets)
        );
    }
}

#[test]
fn unreadable_progress_is_kept_and_reported() {
    let (home, storage) = in_memory();
    let file = Path::new("/home/progress/pair.ron");
    storage.write(file, b"Progress(vers").unwrap();
    let error = home
        .add_records("pair", &win(&[(3, 3), (3, 4)]))
        .unwrap_err();
    assert!(error.to_string().contains("kept as"));
    let kept = home
        .files()
        .read_bytes(&file.with_extension("ron.unreadable"));
    assert_eq!(kept.unwrap(), b"Progress(vers");
    assert!(home.records("pair").unwrap().get(Category::Nodes).is_some());
}

#[test]
fn records_are_not_saved_under_another_games_lock_or_on_a_full_disk() {
    let (home, storage) = in_memory();
    let records = win(&[(3, 3), (3, 4)]);
    let lock = home.lock().unwrap();
    assert!(matches!(
        home.add_records("pair", &records),
        Err(StoreError::Unwritable {
            cause: StorageError::Locked,
            ..
        })
    ));
    drop(lock);
    storage.refuse_changes(Some(StorageError::Full("no room".into())));
    assert!(matches!(
        home.add_records("pair", &records),
        Err(StoreError::NotSaved {
            cause: StorageError::Full(_),
            ..
        })
    ));
    assert!(!home.has_records("pair"));
    storage.refuse_changes(None);
    home.add_records("pair", &records).unwrap();
    assert!(home.has_records("pair"));
}

#[test]
fn a_name_never_becomes_a_path() {
    let (home, _) = in_memory();
    for key in ["../../up", "up", "/up"] {
        home.save_draft(key, Draft::default()).unwrap();
    }
    assert_eq!(home.files().ron_files("/home/drafts".as_ref()).len(), 3);
}

fn restore(store: &Store, text: &str) -> Result<String, BackupError> {
    let restored = store.restore(&Document::new("backup.ron", text));
    restored.map(|restored| restored.to_string())
}

#[test]
fn a_backup_adds_to_the_work_that_is_there_and_replaces_none() {
    let (here, _) = in_memory();
    let (there, _) = in_memory();
    let draft = |text: &str| Draft {
        text: Some(text.into()),
        ..Draft::default()
    };
    let few_traitors = win(&[(3, 3), (3, 4)]);
    let few_packets = win(&[(0, 0), (0, 1), (9, 9)]);
    for (store, records, text) in [
        (&here, &few_traitors, "here"),
        (&there, &few_packets, "th\"ère\n"),
    ] {
        store.add_records("both", records).unwrap();
        store.save_draft("both", draft(text)).unwrap();
        store.save_attack("plan", text).unwrap();
    }
    there.add_records("a key/of signs", &few_packets).unwrap();
    let in_pack = there.levels().join("week-1/1-moat.ron");
    there.files().overwrite(&in_pack, b"moat").unwrap();
    let backup = there.backup().unwrap();

    let kept = "On 1 level, the unfinished work here was kept.";
    let said = restore(&here, &backup).unwrap();
    assert_eq!(said, format!("Restored 4 files of your work. {kept}"));
    let mut merged = few_traitors.clone();
    merged.merge(&few_packets);
    assert_eq!(here.records("both").unwrap(), merged);
    assert_eq!(here.records("a key/of signs").unwrap(), few_packets);
    assert_eq!(here.draft("both").unwrap().unwrap().text.unwrap(), "here");
    let text = |path: &Path| here.files().read(path).unwrap().text;
    assert_eq!(text(&here.attacks().join("plan.ron")), "here");
    assert_eq!(text(&here.attacks().join("plan-2.ron")), "th\"ère\n");
    assert_eq!(text(&in_pack), "moat");

    let again = restore(&here, &backup).unwrap();
    assert_eq!(
        again,
        format!("The backup adds nothing to what is here. {kept}")
    );
}

#[test]
fn a_backup_writes_only_work_and_a_damaged_part_costs_only_itself() {
    let (store, storage) = in_memory();
    let backup = |name: &str| {
        format!("Backup(version: 1, files: {{\"attacks/a.ron\": \"a\", {name:?}: \"(\"}})")
    };
    for stray in [
        "../a.ron",
        "/a.ron",
        "levels/../../a.ron",
        "levels/C:\\a.ron",
        "settings.ron",
    ] {
        let refusal = restore(&store, &backup(stray));
        assert!(matches!(refusal, Err(BackupError::StrayPath(_))), "{stray}");
        assert!(storage.list(Path::new("/")).is_err());
    }
    let said = restore(&store, &backup("progress/a.ron")).unwrap();
    assert!(
        said.starts_with("Restored 1 file of your work. Left out: progress/a.ron"),
        "{said}"
    );
    let newer = restore(&store, "Backup(version: 99, more: 1)").unwrap_err();
    assert!(
        newer.to_string().contains("newer than this game"),
        "{newer}"
    );
}
