//! Scripts against their own unfolding, and verdicts against what the map shows.

use super::test_plans::{TAKEOVER, cases, plan, sends, turn};
use super::*;
use crate::engine::folded;
use crate::engine::literal::{self, Delivery};
use crate::grid::{Grid, Pos, Rect};

#[test]
fn unfolding_changes_neither_the_outcome_nor_the_cost() {
    let mut fooling = 0;
    let sizes = [
        (10, 1, 40),
        (4, 2, 150),
        (10, 2, 40),
        (3, 3, 40),
        (4, 3, 15),
    ];
    for (seed, level, mut plan, placement) in cases(&sizes) {
        let grid = level.grid();
        let folded = Verdict::of(&level, &plan).unwrap();
        let listed = |line: &Line| match line {
            Line::By(by, Order::Flood(value)) if grid.side() < 64 => {
                script::unfold_flood(&placement.rules, *by, value)
            }
            _ => vec![line.clone()],
        };
        plan.script = plan.script.iter().flat_map(listed).collect();
        while plan.script.iter().any(Line::unfolds) {
            let unfold = |line: &Line| script::unfold(&placement, line).unwrap();
            plan.script = plan.script.iter().flat_map(unfold).collect();
            let unfolded = Verdict::of(&level, &plan).unwrap();
            assert!(unfolded.outcome.same(&folded.outcome), "{grid}, {seed}");
            assert_eq!(unfolded.packets, folded.packets);
        }
        if grid == (Grid { n: 4, k: 2 }) {
            let adversary = plan.adversary(&level).unwrap();
            let slow = literal::run(&placement.rules, &adversary, Delivery::Fixed).unwrap();
            assert!(slow.outcome.same(&folded.outcome), "seed {seed}");
        }
        fooling += u32::from(folded.counts.fooled() > 0);
    }
    assert!(fooling > 50, "only {fooling} scripts fooled anyone");
}

#[test]
fn a_tree_of_forgeries_lists_the_sends_that_its_lines_stand_for() {
    let mut entries = 0;
    for (seed, _, plan, placement) in cases(&[(10, 1, 20), (4, 2, 60), (3, 3, 30), (3, 4, 8)]) {
        let rules = &placement.rules;
        let nested = script::compile(&placement, &plan.script).unwrap();
        let listed = script::compile(&placement, &sends(&placement, &plan.script)).unwrap();
        for (value, conduct) in nested.values() {
            let mut list = conduct.forged.to_vec();
            list.sort_unstable();
            assert_eq!(list, *listed.conduct(&value).forged, "{rules:?}, {seed}");
            assert_eq!(list.len(), conduct.forged.len());
            entries += list.len();
        }
        assert!(folded::run(rules, &nested).same(&folded::run(rules, &listed)));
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
    let takeover = plan(&TAKEOVER, vec![turn(2, (2, 2)), turn(2, (2, 3))]);
    let verdict = Verdict::of(&Level::sandbox(3), &takeover).unwrap();
    assert!(verdict.counts.fooled() > 989_000, "{:?}", verdict.counts);
    assert_eq!(verdict.packets, 2 * (2 * 7 * 2) * (2 * 7 * 2) * 20);
    assert_eq!(verdict.most_harm, 989_992);
}

#[test]
fn moving_a_traitor_keeps_the_plan_well_formed_and_can_be_undone() {
    for seed in 0..100 {
        let k = 2 + seed % 2;
        let Attack { level, plan, .. } = test_plans::attack(Grid { n: 4, k }, seed.into());
        let Some(&from) = plan.traitors.first() else {
            continue;
        };
        let to = Pos::new(seed % 16, seed / 7);
        let Ok(moved) = plan.edit(&level).with_traitor_moved(from, to) else {
            continue;
        };
        assert!(moved.adversary(&level).is_ok() && moved.script.len() == plan.script.len());
        let mut history = History::new(plan.clone());
        let changed = history.commit(moved.clone());
        assert_eq!(
            (history.undo(&|_| true), &**history.plan()),
            (changed, &plan)
        );
        assert_eq!(
            (history.redo(&|_| true), &**history.plan()),
            (changed, &moved)
        );
    }
}

#[test]
fn breaking_a_rule_loses_with_or_without_goals() {
    let attack = Plan::flooding(vec![Pos::new(14, 14), Pos::new(14, 15)], "retreat");
    let won = |change: &dyn Fn(&mut Level)| {
        let mut level = Level::sandbox(2);
        change(&mut level);
        Verdict::of(&level, &attack).unwrap().won()
    };
    let barred = [Rect::square(Pos::new(14, 15), 1)];
    let fool = |least| Goal::at_least(Measure::Fooled, least);
    assert_eq!(won(&|level| level.task.limit_traitors(2)), None);
    assert_eq!(won(&|level| level.task.limit_traitors(1)), Some(false));
    assert_eq!(won(&|level| level.task.limit_packets(60)), Some(false));
    assert_eq!(won(&|level| level.barred.extend(barred)), Some(false));
    assert_eq!(
        won(&|level| level.verbs = Some(vec![Verb::Turn])),
        Some(false)
    );
    assert_eq!(won(&|level| level.task.add_goal(fool(98))), Some(true));
    assert_eq!(won(&|level| level.task.add_goal(fool(99))), Some(false));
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
            let goal = Goal {
                count,
                region: Some(region),
                ..Goal::default()
            };
            assert_eq!(goal.tally(&outcome, &reliability), shown.count() as u64);
        }
        let is_confused = |&at: &Pos| {
            let lies = outcome.lies.iter().map(|(_, believers)| believers);
            lies.filter(|set| set.contains(rules.grid, at)).count() > 1
        };
        let confused = rules.grid.bounds().positions().filter(is_confused).count();
        let total = Measure::Confused.total(&outcome, &reliability);
        assert_eq!(total, confused as u64);
    }
}

#[test]
fn drawn_faults_follow_their_rate() {
    let drawn = |rate| {
        let mut level = Level::sandbox(3);
        level.faults = Some(Faults { rate, seed: 7 });
        level.given_traitors().len()
    };
    assert_eq!(drawn(0.0), 0);
    assert!((9_600..10_400).contains(&drawn(0.01)), "{}", drawn(0.01));
}

#[test]
fn an_audit_finds_each_kind_of_unfair_level() {
    let pair = vec![Pos::new(3, 3), Pos::new(3, 4)];
    let mut fair = Level::sandbox(1);
    fair.task.add_goal(Goal::at_least(Measure::Fooled, 90));
    fair.solution = Some(Plan::flooding(pair, "retreat"));
    assert_eq!(audit(&fair), Vec::<String>::new());
    let problem = |change: &dyn Fn(&mut Level)| {
        let mut level = fair.clone();
        change(&mut level);
        audit(&level).join("\n")
    };
    assert!(problem(&|level| level.solution = Some(Plan::default())).contains("solution loses"));
    let met = [Goal::at_least(Measure::Informed, 0)];
    assert!(problem(&|level| level.task.set_goals(met.to_vec())).contains("empty attack wins"));
    let par = Some(Par {
        value: 3,
        optimal: false,
        by: None,
    });
    let unreached = problem(&|level| level.par.packets = par.clone());
    assert!(unreached.contains("is 3, but its attack gives 40"));
}
