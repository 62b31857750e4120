//! The campaign keeps to its own standard.

use rayon::prelude::*;

use super::Appraisal;
use crate::format::campaign;
use crate::game::{Level, Verdict};

/// Records and teachers' scripts rely on these names.
const RELEASED: &str = "loose-lips cold-shoulder gag-order the-pair a-quiet-word three-packets \
    foreign-posting six-lanes cut-the-line a-low-bar a-high-bar three-silent the-sixth-vote ballot-stuffing \
    two-witnesses red-pencil inside-job the-takeover two-faced firewall sentinels captive-audience sleepers \
    the-palace guilt-by-definition ninety-six full-house paper-tiger small-rooms the-audit the-small-print \
    customs-union a-province the-capital the-long-silence a-million small-change";

#[test]
fn every_level_passes_the_measures() {
    let tutorial = campaign::chapters()[0].levels.len();
    let warned = |(place, level): (usize, &&Level)| {
        let appraisal = Appraisal::of(level).expect("it has goals and a solution");
        let warnings = if place < tutorial {
            appraisal.gold_warnings()
        } else {
            appraisal.warnings()
        };
        (!warnings.is_empty()).then(|| format!("{}: {warnings:?}", level.name))
    };
    let levels = Vec::from_iter(campaign::levels());
    let warned: Vec<String> = levels.par_iter().enumerate().filter_map(warned).collect();
    assert!(warned.is_empty(), "{warned:#?}");
}

#[test]
fn theorem_1_applies_to_most_attack_solutions() {
    let applies = |level: &&Level| {
        let verdict = Verdict::of(level, level.solution.as_ref().unwrap()).unwrap();
        verdict.guarantees.theorem_1.value().is_some()
    };
    let attacks = || campaign::levels().filter(|level| !level.is_defence() && !level.is_flat());
    let covered = attacks().filter(applies).count();
    let all = attacks().count();
    assert!(covered * 100 >= all * 60, "it covers {covered} of {all}");
}

#[test]
fn it_has_defences_and_calls_and_ends_on_g4() {
    let count =
        |is_kind: fn(&Level) -> bool| campaign::levels().filter(|level| is_kind(level)).count();
    assert!(count(|_| true) >= 48);
    assert!(count(|level| level.is_defence()) >= 6);
    assert!(count(Level::has_calls) >= 2);
    assert!(2 * count(|level| matches!(level.k, 2 | 3)) > count(|_| true));
    assert_eq!(campaign::levels().last().unwrap().k, 4);
}

#[test]
fn a_levels_file_is_numbered_as_the_menu_numbers_it() {
    for (number, chapter) in (1..).zip(campaign::chapters()) {
        for (index, level) in (1..).zip(&chapter.levels) {
            let place = format!("{number}-{index}, {}", chapter.title);
            assert_eq!(campaign::place_of(&level.name), Some(place));
        }
    }
    assert_eq!(campaign::place_of("small-rooms"), None);
}

#[test]
fn every_released_level_is_still_there_once() {
    let names = campaign::names();
    for released in RELEASED.split_whitespace() {
        let namesakes = names.iter().filter(|name| *name == released);
        assert_eq!(namesakes.count(), 1, "{released}");
    }
}
