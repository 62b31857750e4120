//! Each kind that is drawn with its answer makes a sound puzzle, and always the same one.

use std::sync::LazyLock;

use rayon::prelude::*;

use super::KINDS;
use super::sketch::each_without;
use crate::format::{Document, to_ron};
use crate::game::{Appraisal, Level, Verdict, audit};
use crate::grid::subsets;
use crate::solver::model::plans::{silent, wins};

static SAMPLES: LazyLock<Vec<Level>> = LazyLock::new(|| {
    // A thread of the pool that waited for this could be the one that it needs.
    let pool = rayon::ThreadPoolBuilder::new().build().unwrap();
    let answered = KINDS.par_iter().filter(|kind| kind.difficulty().is_none());
    pool.install(|| answered.map(|kind| kind.challenge(1)).collect())
});

fn sample(kind: &str) -> &'static Level {
    let name = format!("challenge-{kind}-1");
    SAMPLES.iter().find(|level| level.name == name).unwrap()
}

#[test]
fn every_kind_is_a_level_file_that_passes_its_check_and_its_measures() {
    for level in SAMPLES.iter() {
        let read = Document::new("a.ron", to_ron("Level", level))
            .level()
            .unwrap();
        let faults = [audit(&read), Appraisal::of(&read).unwrap().warnings()].concat();
        assert!(
            faults.is_empty() && read.hints.len() >= 2,
            "{}: {faults:?}",
            level.name
        );
    }
    assert!(SAMPLES.len() >= 12 && SAMPLES.iter().filter(|level| level.is_defence()).count() >= 3);
}

/// Players share seeds and keep records under them. A draw that fails the measures is made again, so a
/// change to those can move a seed too.
#[test]
fn a_kind_and_a_seed_stand_for_one_puzzle() {
    let puzzle = |level: &Level| {
        let corners = level.barred.iter().flat_map(|area| [area.from, area.to]);
        let ground = corners
            .chain(level.given_traitors())
            .fold(0_u32, |sum, at| {
                sum.wrapping_mul(1_000_003) ^ (at.row << 16 | at.col)
            });
        let goals = level.goals().iter();
        let bounds = Vec::from_iter(goals.filter_map(|goal| goal.at_least.or(goal.at_most)));
        let Level { name, source, .. } = level;
        let grid = level.grid();
        format!("{name}: {grid}, source {source}, ground {ground:08x}, goals {bounds:?}\n")
    };
    insta::assert_snapshot!(SAMPLES.iter().map(puzzle).collect::<String>());
}

#[test]
fn a_blockade_has_one_answer() {
    let level = sample("blockade");
    let nodes = level.grid().bounds().positions();
    let open = nodes.filter(|&at| !level.bars(at) && !level.placed.contains(&at));
    let wins = |traitors: &Vec<_>| wins(level, &silent(traitors));
    assert_eq!(subsets(open.collect(), 3).filter(wins).count(), 1);
}

#[test]
fn no_guard_of_a_defence_can_be_spared() {
    for level in SAMPLES.iter().filter(|level| level.is_defence()) {
        let mut plan = level.solution.clone().unwrap();
        for guards in each_without(&plan.choices.guards.clone()) {
            plan.choices.guards = guards;
            let won = Verdict::of(level, &plan).unwrap().won();
            assert_eq!(won, Some(false), "{}", level.name);
        }
    }
}
