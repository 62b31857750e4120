//! Scripts against their own unfolding, and verdicts against what the map shows.

use super::level::Pars;
use super::*;
use crate::engine::folded;
use crate::engine::literal::{self, Delivery};
use crate::grid::{Grid, Place, Pos, Rect};
use crate::protocol::{Topic, Value};

fn lie() -> Value {
    Value::Lie("retreat".into())
}

fn plan(traitors: &[(u32, u32)], script: Vec<Line>) -> Plan {
    Plan {
        traitors: traitors.iter().map(|&at| at.into()).collect(),
        script,
        ..Plan::default()
    }
}

fn turn(tier: u32, at: (u32, u32)) -> Line {
    Line::Turn(Turn::new(lie(), Place::new(tier, at.into()), Topic::Source))
}

#[test]
fn unfolding_changes_neither_the_outcome_nor_the_cost() {
    let mut fooling = 0;
    for (n, k, attacks) in [
        (10, 1, 40),
        (4, 2, 150),
        (10, 2, 40),
        (3, 3, 40),
        (4, 3, 15),
    ] {
        for seed in 0..attacks {
            let Attack {
                level, mut plan, ..
            } = test_plans::attack(Grid { n, k }, seed);
            let placement = level.placement(&plan.traitors).unwrap();
            let folded = Verdict::of(&level, &plan).unwrap();
            let listed = |line: &Line| match line {
                Line::By(by, Order::Flood(value)) if n.pow(k) < 64 => {
                    script::unfold_flood(&placement.rules, *by, value)
                }
                _ => vec![line.clone()],
            };
            plan.script = plan.script.iter().flat_map(listed).collect();
            while plan.script.iter().any(Line::unfolds) {
                plan.script = plan
                    .script
                    .iter()
                    .flat_map(|line| script::unfold(&placement, line).unwrap())
                    .collect();
                let unfolded = Verdict::of(&level, &plan).unwrap();
                assert!(
                    unfolded.outcome.same(&folded.outcome),
                    "seed {seed}, n = {n}, k = {k}"
                );
                assert_eq!(unfolded.packets, folded.packets);
            }
            if (n, k) == (4, 2) {
                let slow = literal::run(
                    &placement.rules,
                    &plan.adversary(&level).unwrap(),
                    Delivery::Fixed,
                )
                .unwrap();
                assert!(slow.outcome.same(&folded.outcome), "seed {seed}");
            }
            fooling += u32::from(folded.counts.fooled() > 0);
        }
    }
    assert!(fooling > 50, "only {fooling} scripts fooled anyone");
}

#[test]
fn a_tree_of_forgeries_lists_the_sends_that_its_lines_stand_for() {
    let mut entries = 0;
    for (n, k, attacks) in [(10, 1, 20), (4, 2, 60), (3, 3, 30), (3, 4, 8)] {
        for seed in 0..attacks {
            let Attack { level, plan, .. } = test_plans::attack(Grid { n, k }, seed);
            let placement = level.placement(&plan.traitors).unwrap();
            let sends: Vec<Line> = plan
                .script
                .iter()
                .flat_map(|line| script::sends(&placement, line).unwrap())
                .collect();
            let [nested, listed] =
                [&plan.script, &sends].map(|script| script::compile(&placement, script).unwrap());
            for (value, conduct) in nested.values() {
                let mut list = conduct.forged.to_vec();
                list.sort_unstable();
                assert_eq!(
                    list,
                    *listed.conduct(&value).forged,
                    "seed {seed}, n = {n}, k = {k}"
                );
                assert_eq!(list.len(), conduct.forged.len());
                entries += list.len();
            }
            assert!(
                folded::run(&placement.rules, &nested)
                    .same(&folded::run(&placement.rules, &listed))
            );
        }
    }
    assert!(entries > 5_000, "only {entries} bundles were compared");
}

#[test]
fn two_turns_of_provinces_take_g4_over() {
    let doubled = |cols: Vec<u32>, step| cols.iter().flat_map(|&col| [col, col + step]).collect();
    let cols = [1, 10, 100, 1000].into_iter().fold(vec![2444], doubled);
    let traitors: Vec<_> = cols.into_iter().map(|col| (2444, col)).collect();
    let takeover = plan(&traitors, vec![turn(3, (2, 2)), turn(3, (2, 3))]);
    let verdict = Verdict::of(&Level::sandbox(4), &takeover).unwrap();
    assert!(verdict.counts.fooled() > 98_000_000, "{:?}", verdict.counts);
    assert_eq!(
        (verdict.packets, verdict.most_harm),
        (2 * 439_040, 98_999_984)
    );
}

#[test]
fn two_turns_of_districts_take_g3_over() {
    let pairs = [244, 254, 344, 354]
        .into_iter()
        .flat_map(|col| [(244, col), (244, col + 1)]);
    let takeover = plan(
        &pairs.collect::<Vec<_>>(),
        vec![turn(2, (2, 2)), turn(2, (2, 3))],
    );
    let verdict = Verdict::of(&Level::sandbox(3), &takeover).unwrap();
    assert!(verdict.counts.fooled() > 989_000, "{:?}", verdict.counts);
    assert_eq!(verdict.packets, 2 * (2 * 7 * 2) * (2 * 7 * 2) * 20);
    assert_eq!(verdict.most_harm, 989_992);
}

#[test]
fn moving_a_traitor_keeps_the_plan_well_formed_and_can_be_undone() {
    for seed in 0..100 {
        let Attack { level, plan, .. } = test_plans::attack(
            Grid {
                n: 4,
                k: 2 + seed as u32 % 2,
            },
            seed,
        );
        let Some(&from) = plan.traitors.first() else {
            continue;
        };
        let Ok(moved) = plan
            .edit(&level)
            .with_traitor_moved(from, Pos::new(seed as u32 % 16, seed as u32 / 7))
        else {
            continue;
        };
        assert!(moved.adversary(&level).is_ok() && moved.script.len() == plan.script.len());
        let mut history = History::new(plan.clone());
        let changed = history.commit(moved.clone());
        assert_eq!((history.undo(), &**history.plan()), (changed, &plan));
        assert_eq!((history.redo(), &**history.plan()), (changed, &moved));
    }
}

#[test]
fn breaking_a_rule_loses_with_or_without_goals() {
    let attack = Plan::flooding(vec![Pos::new(14, 14), Pos::new(14, 15)], "retreat");
    let won = |change: fn(&mut Level)| {
        let mut level = Level::sandbox(2);
        change(&mut level);
        Verdict::of(&level, &attack).unwrap().won()
    };
    assert_eq!(won(|level| level.task.limit_traitors(2)), None);
    assert_eq!(won(|level| level.task.limit_traitors(1)), Some(false));
    assert_eq!(won(|level| level.task.limit_packets(60)), Some(false));
    assert_eq!(
        won(|level| level.barred = vec![Rect::square(Pos::new(14, 15), 1)]),
        Some(false)
    );
    assert_eq!(
        won(|level| level.verbs = Some(vec![Verb::Turn])),
        Some(false)
    );
    assert_eq!(
        won(|level| level
            .task
            .set_goals(vec![Goal::at_least(Measure::Fooled, 98)])),
        Some(true)
    );
    assert_eq!(
        won(|level| level
            .task
            .set_goals(vec![Goal::at_least(Measure::Fooled, 99)])),
        Some(false)
    );
}

#[test]
fn goals_count_what_the_map_shows() {
    let region = Rect::spanning(Pos::new(2, 3), Pos::new(12, 9));
    for seed in 0..60 {
        let (rules, adversary) = crate::engine::test_attacks::attack(Grid { n: 4, k: 2 }, seed);
        let outcome = folded::run(&rules, &adversary);
        let reliability = crate::theory::Reliability::of(rules.grid, &adversary.traitors);
        let map = outcome.map();
        let letters = [
            (Measure::Informed, "."),
            (Measure::Starved, "s"),
            (Measure::Torn, "t"),
            (Measure::Captive, "c"),
            (Measure::Fooled, "tc"),
            (Measure::Harmed, "stc"),
            (Measure::Traitors, "B"),
        ];
        for (count, letters) in letters {
            let shown = region
                .positions()
                .filter(|at| letters.contains(map[(at.row * 17 + at.col) as usize] as char));
            assert_eq!(
                Goal {
                    count,
                    region: Some(region),
                    ..Goal::default()
                }
                .tally(&outcome, &reliability),
                shown.count() as u64
            );
        }
        let lies_at = |at| {
            outcome
                .lies
                .iter()
                .filter(|(_, believers)| believers.contains(rules.grid, at))
                .count()
        };
        let confused = rules
            .grid
            .bounds()
            .positions()
            .filter(|&at| lies_at(at) > 1)
            .count();
        assert_eq!(
            Measure::Confused.total(&outcome, &reliability),
            confused as u64
        );
    }
}

#[test]
fn drawn_faults_follow_their_rate() {
    let drawn = |rate| {
        Level {
            faults: Some(Faults { rate, seed: 7 }),
            ..Level::sandbox(3)
        }
        .given_traitors()
        .len()
    };
    assert_eq!(drawn(0.0), 0);
    assert!((9_600..10_400).contains(&drawn(0.01)), "{}", drawn(0.01));
}

#[test]
fn an_audit_finds_each_kind_of_unfair_level() {
    let solution = Plan::flooding(vec![Pos::new(3, 3), Pos::new(3, 4)], "retreat");
    let fair = Level {
        task: Task::attack(
            Default::default(),
            vec![Goal::at_least(Measure::Fooled, 90)],
        ),
        solution: Some(solution),
        ..Level::sandbox(1)
    };
    assert_eq!(audit(&fair), Vec::<String>::new());
    let problem = |level: Level| audit(&level).join("\n");
    assert!(
        problem(Level {
            solution: Some(Plan::default()),
            ..fair.clone()
        })
        .contains("solution loses")
    );
    assert!(
        problem(Level {
            task: Task::attack(
                Default::default(),
                vec![Goal::at_least(Measure::Informed, 0)]
            ),
            ..fair.clone()
        })
        .contains("empty attack wins")
    );
    let par = Pars {
        packets: Some(Par {
            value: 3,
            optimal: false,
            by: None,
        }),
        ..Pars::default()
    };
    assert!(problem(Level { par, ..fair }).contains("is 3, but its attack gives 40"));
}
