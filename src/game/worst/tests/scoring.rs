//! Calls and defences, as the game scores them.

use super::{listed, played, seeds, small_level};
use crate::engine::Monitor;
use crate::game::worst::Work;
use crate::game::worst::{Reason, Reply, Ruling};
use crate::game::{Choices, Defence, Goal, Level, Measure, Plan, Verdict, test_plans};
use crate::grid::{Grid, Pos, Rect};

fn choosing(choose: impl FnOnce(&mut Choices)) -> Plan {
    let mut plan = Plan::default();
    choose(&mut plan.choices);
    plan
}

/// On one tier or two, by turns.
fn level_of_sevens(seed: u64) -> (Level, Goal, Vec<Pos>) {
    let k = 1 + seed as u32 % 2;
    small_level(Grid { n: 7, k }, seed)
}

fn harmed_at_most(most: u64) -> Goal {
    Goal {
        at_most: Some(most),
        ..Goal::default()
    }
}

#[test]
fn a_call_is_right_just_when_no_listed_placement_meets_its_goal() {
    for seed in seeds(30) {
        let (mut level, goal, open) = level_of_sevens(seed);
        let most = listed(&level, &goal, &open);
        let asking = |least| Goal {
            at_least: Some(least),
            callable: true,
            ..goal.clone()
        };
        level.task.set_goals(vec![asking(most + 1), asking(most)]);
        let both = choosing(|choices| choices.calls = vec![1, 2]);
        let verdict = Verdict::of(&level, &both).unwrap();
        let [(0, Ruling::Right), (1, Ruling::Wrong(attack))] = &verdict.rulings[..] else {
            panic!("seed {seed}: {:?}", verdict.rulings)
        };
        assert_eq!(
            verdict.won(),
            Some(false),
            "a wrong call loses, even where its goal is met"
        );
        let mut refutation = attack.clone();
        refutation.choices.calls = vec![1];
        let verdict = Verdict::of(&level, &refutation).unwrap();
        assert_eq!(verdict.won(), Some(true), "seed {seed}");
    }
}

#[test]
fn a_defence_wins_just_when_no_listed_placement_passes_its_limit() {
    for seed in seeds(30) {
        let (mut level, goal, mut open) = level_of_sevens(seed);
        let guards = open.split_off(open.len() - 3);
        let quorum = Some(1 + seed as u32 % 7);
        let mut plan = choosing(|choices| choices.guards = guards);
        plan.choices.quorum = quorum;
        let mut defended = level.clone();
        defended.protocol.quorum = quorum;
        let most = listed(&defended, &goal, &open);
        let powers = Defence {
            guards: 3,
            source: None,
            quorum: true,
        };
        for limit in most.saturating_sub(1)..=most {
            level.task.set_goals(vec![Goal {
                at_most: Some(limit),
                ..goal.clone()
            }]);
            level.task = level.task.into_defence(powers).unwrap();
            let verdict = Verdict::of(&level, &plan).unwrap();
            assert_eq!(verdict.won(), Some(limit == most), "seed {seed}");
            let tally = goal.tally(&verdict.outcome, &verdict.reliability);
            assert_eq!(tally, most, "seed {seed}");
        }
    }
}

#[test]
fn a_defence_whose_search_merely_found_nothing_does_not_win() {
    let mut level = Level::sandbox(2);
    level.barred.push(Rect::square(Pos::new(50, 50), 10));
    level.task.limit_traitors(2);
    let defence = Defence::default();
    level.task.add_goal(harmed_at_most(98));
    let is_met = |steps| {
        let monitor = &Monitor::default();
        let worst = Work::of(steps, monitor)
            .prove(&level, &level.goals()[0], monitor)
            .unwrap();
        assert!(worst.count <= 98);
        let reply = Reply {
            level: level.clone(),
            guards: Vec::new(),
            plan: Plan::default(),
            shown: 0,
            worst: vec![worst],
        };
        reply.checks(&level, &defence, &Plan::default())[0].met
    };
    assert_eq!([is_met(50), is_met(u64::MAX / 4)], [false, true]);
}

#[test]
fn a_defence_keeps_to_what_its_level_offers() {
    let mut level = Level::sandbox(1);
    level.task.limit_traitors(1);
    level.task.add_goal(harmed_at_most(100));
    let powers = Defence {
        guards: 1,
        source: Some(Rect::square(Pos::new(4, 4), 2)),
        quorum: false,
    };
    level.task = level.task.into_defence(powers).unwrap();
    let at = Pos::new;

    let wins = |plan: Plan| Verdict::of(&level, &plan).unwrap().won() == Some(true);
    let guards = |nodes: &[Pos]| choosing(|choices| choices.guards = nodes.to_vec());
    let mut lawful = guards(&[at(1, 1); 2]);
    lawful.choices.source = Some(at(4, 4));
    assert!(wins(lawful));
    assert!(!wins(guards(&[at(1, 1), at(1, 2)])));
    assert!(!wins(choosing(|choices| choices.source = Some(at(3, 3)))));
    assert!(!wins(choosing(|choices| choices.quorum = Some(5))));
    assert!(!wins(choosing(|choices| choices.calls = vec![1])));
    assert!(!wins(test_plans::plan(&[(1, 1)], Vec::new())));
}

#[test]
fn a_reason_marks_the_fewest_traitors_that_would_do() {
    let mut level = Level::sandbox(1);
    level.task.limit_traitors(1);
    let goal = Goal::at_least(Measure::Fooled, 90);
    let Reason { sentences, marks } = Reason::of(&level, &goal, &Monitor::default()).unwrap();
    assert_eq!(
        sentences[0],
        "It would take 2 traitors, and the level allows 1."
    );
    let marked = Vec::from_iter(marks.iter().map(|mark| mark.from));
    assert!(played(&level, &goal, &marked) >= 90);
}

#[test]
fn a_proof_with_no_end_in_sight_stops_at_the_same_place_whatever_was_proved_before() {
    let text = include_str!("../../../../tests/faults/slow-defence.ron");
    let attack = crate::format::Document::new("", text).attack().unwrap();
    let mut level = attack.level.defended(&attack.plan.choices);
    let monitor = &Monitor::default();
    let mut ends = Vec::new();
    for _ in 0..2 {
        let mut work = Work::of(100_000, monitor);
        let limit = &level.goals()[0];
        let worst = work.prove(&level, limit, monitor).unwrap();
        assert!(limit.shortfall(worst.count) == 0 && limit.shortfall(worst.ceiling) > 0);
        // Any other limit of the same verdict gets what is left, which is nothing.
        assert_eq!(
            work.prove(&level, limit, monitor).unwrap().ceiling,
            1_000_000
        );
        ends.push(worst);
        // The same ground under another description is searched again, with the caches warm.
        level.barred.push(Rect::square(Pos::new(555, 555), 1));
    }
    assert_eq!(ends[0], ends[1]);
}
