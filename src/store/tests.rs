use std::fs;

use super::*;
use crate::game::{Category, Goal, Level, Measure, Plan, Records, Verdict};
use crate::grid::Pos;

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
    let home = Store::at(folder.path());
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
    let folder = tempfile::tempdir().unwrap();
    let home = Store::at(folder.path());
    let file = folder.path().join("progress/pair.ron");
    save(&file, "Progress(vers").unwrap();
    assert!(
        home.add_records("pair", &win(&[(3, 3), (3, 4)]))
            .unwrap_err()
            .contains("kept as")
    );
    assert_eq!(
        fs::read_to_string(file.with_extension("ron.unreadable")).unwrap(),
        "Progress(vers"
    );
    assert!(home.records("pair").unwrap().get(Category::Nodes).is_some());
}

#[test]
fn a_name_never_becomes_a_path() {
    let folder = tempfile::tempdir().unwrap();
    let home = Store::at(folder.path().join("home"));
    for key in ["../../up", "up", "/up"] {
        home.save_draft(key, Draft::default()).unwrap();
    }
    assert_eq!(Store::list(&folder.path().join("home/drafts")).len(), 3);
}
