//! The data folder, in memory but for the test of real locks.

use std::path::Path;
use std::sync::Arc;

use super::*;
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
