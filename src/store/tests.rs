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

fn level() -> Level {
    let goals = vec![Goal::at_least(Measure::Fooled, 1)];
    Level {
        task: crate::game::Task::attack(Default::default(), goals),
        ..Level::sandbox(1)
    }
}

fn win(traitors: &[(u32, u32)]) -> Records {
    let plan = Plan::flooding(
        traitors.iter().map(|&at| Pos::from(at)).collect(),
        "retreat",
    );
    Records::of(
        &level(),
        &plan,
        &Verdict::of(&level(), &plan).unwrap(),
        false,
    )
}

impl Store {
    fn write_win(&self, name: &str, records: &Records) -> Result<(), StoreError> {
        self.add_records(&WorkKey::named(name), records.clone());
        self.flush()
    }

    fn write_text(&self, name: &str, text: &str) {
        let work = Work {
            text: Some(text.into()),
            ..Work::default()
        };
        self.save_work(&WorkKey::named(name), work);
        self.flush().unwrap();
    }

    fn restarted(&self) -> Self {
        Self::new(self.files().clone(), self.root.clone())
    }

    /// As a new game would find them.
    fn won(&self, name: &str) -> Records {
        self.restarted().records(&WorkKey::named(name), &level())
    }
}

#[test]
fn two_games_at_once_both_keep_their_records() {
    let folder = tempfile::tempdir().unwrap();
    let store = Store::new(crate::native::files::disk(), folder.path().into());
    let few_traitors = win(&[(3, 3), (3, 4)]);
    let few_packets = win(&[(0, 0), (0, 1), (9, 9)]);
    for round in 0..20 {
        let name = &format!("level-{round}");
        std::thread::scope(|games| {
            for records in [&few_traitors, &few_packets] {
                let game = store.restarted();
                game.add_records(&WorkKey::named(name), records.clone());
                games.spawn(move || game.flush_finally().unwrap());
            }
        });
        let kept = store.won(name);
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
fn damaged_progress_is_kept_and_reported() {
    let (store, storage) = in_memory();
    let file = Path::new("/home/progress/pair.ron");
    storage.write(file, b"Progress(vers").unwrap();
    store.write_win("pair", &win(&[(3, 3), (3, 4)])).unwrap();
    assert!(store.take_warnings()[0].contains("kept as"));
    let kept = store
        .files()
        .read_bytes(&file.with_extension("ron.unreadable"));
    assert_eq!(kept.unwrap(), b"Progress(vers");
    assert!(store.won("pair").get(Category::Nodes).is_some());
}

#[test]
fn records_wait_out_another_games_lock_and_a_full_disk() {
    let (store, storage) = in_memory();
    let records = win(&[(3, 3), (3, 4)]);
    let lock = store.lock().unwrap();
    assert!(store.write_win("pair", &records).unwrap_err().is_locked());
    drop(lock);
    storage.refuse_changes(Some(StorageError::Full("no room".into())));
    assert!(matches!(
        store.flush(),
        Err(StoreError::NotSaved {
            cause: StorageError::Full(_),
            ..
        })
    ));
    assert!(store.has_won("pair") && !store.restarted().has_won("pair"));
    storage.refuse_changes(None);
    store.flush().unwrap();
    assert_eq!(store.won("pair"), records);
}

#[test]
fn a_name_never_becomes_a_path() {
    let (store, _) = in_memory();
    for name in ["../../up", "up", "/up"] {
        store.write_text(name, "");
    }
    assert_eq!(store.files().ron_files("/home/drafts".as_ref()).len(), 3);
}

#[test]
fn the_way_back_is_bounded_in_steps_and_in_bytes() {
    for (letters, steps) in [(1, drafts::MOST_STEPS), (50_000, 10), (600_000, 1)] {
        let (store, storage) = in_memory();
        let key = WorkKey::named("long");
        let mut work = Work::default();
        for edit in 0..steps + 5 {
            let lie = format!("{edit}{}", "x".repeat(letters));
            work.history
                .commit(Plan::flooding(vec![Pos::new(1, 1)], &lie));
        }
        store.save_work(&key, work.clone());
        store.flush().unwrap();
        let found = store.restarted().work(&key, &level()).history;
        assert!(found.past().eq(work.history.past().take(steps)));
        let bytes = storage
            .metadata("/home/undo/long.ron".as_ref())
            .unwrap()
            .bytes;
        assert!(bytes as usize <= drafts::MOST_BYTES.max(letters) + 1000);
    }
}

#[test]
fn levels_keep_their_keys_when_a_pack_is_renumbered_and_a_replaced_one_gets_a_new_key() {
    let (store, storage) = in_memory();
    let publish = |levels: &[(&str, u32)]| {
        let write = |(place, &(title, row)): (usize, &(&str, u32))| {
            let path = std::path::PathBuf::from(format!("/pack/{place}.ron"));
            let text = format!("Level(title: {title:?}, k: 1, source: ({row}, 7))");
            storage.write(&path, text.as_bytes()).unwrap();
            (path, Document::new("", text).level().unwrap())
        };
        let files = Vec::from_iter(levels.iter().enumerate().map(write));
        Vec::from_iter(files.iter().map(|(path, level)| {
            let key = store.key(level, Some(path)).unwrap();
            store.remember(&key);
            key.name().to_owned()
        }))
    };
    let first = publish(&[("Moat", 7), ("Keep", 7)]);
    let second = publish(&[("Gate", 7), ("Moat", 7), ("Keep", 7)]);
    assert!(second[1..] == first && !first.contains(&second[0]));
    let third = publish(&[("The gate", 7), ("Moat", 6), ("Spring", 2)]);
    assert!(third[..2] == second[..2] && !second.contains(&third[2]));
}

fn restore(store: &Store, text: &str) -> Result<String, BackupError> {
    let restored = store.restore(&Document::new("backup.ron", text));
    restored.map(|restored| restored.to_string())
}

#[test]
fn a_backup_adds_to_the_work_that_is_there_and_replaces_none() {
    let (here, _) = in_memory();
    let (there, _) = in_memory();
    let few_traitors = win(&[(3, 3), (3, 4)]);
    let few_packets = win(&[(0, 0), (0, 1), (9, 9)]);
    for (store, records, text) in [
        (&here, &few_traitors, "here"),
        (&there, &few_packets, "th\"ère\n"),
    ] {
        store.write_win("both", records).unwrap();
        store.write_text("both", text);
        store.save_attack("plan", text).unwrap();
    }
    there.write_win("a key/of signs", &few_packets).unwrap();
    let in_pack = there.levels().join("week-1/1-moat.ron");
    there.files().overwrite(&in_pack, b"moat").unwrap();
    let backup = there.backup().unwrap();

    let kept = "On 1 level, the unfinished work here was kept.";
    let said = restore(&here, &backup).unwrap();
    assert_eq!(said, format!("Restored 4 files of your work. {kept}"));
    let mut merged = few_traitors.clone();
    merged.merge(&few_packets);
    assert_eq!(here.won("both"), merged);
    assert_eq!(here.won("a key/of signs"), few_packets);
    assert_eq!(
        here.work(&WorkKey::named("both"), &level()).text.unwrap(),
        "here"
    );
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
