//! The rule of arrests, against the slow way: list the plan's packets, strike out those of each set
//! of traitors in turn, and deliver the rest on the literal engine.

use rand::seq::IndexedRandom;
use rand::{RngExt, SeedableRng};
use rand_chacha::ChaCha8Rng;

use crate::engine::literal::{self, Delivery};
use crate::game::{
    Attack, Budget, Cause, Goal, Level, Line, Measure, Plan, Task, Verdict, WrittenLevel,
    test_plans,
};
use crate::grid::{Grid, Pos, Rect};
use crate::theory::Reliability;

/// The plan's `lines`, each an order to one traitor, as if the `arrested` had never been there.
fn struck(plan: &Plan, lines: &[Line], arrested: &[Pos]) -> Plan {
    let stays = |line: &&Line| matches!(line, Line::By(by, _) if !arrested.contains(by));
    let mut traitors = plan.traitors.clone();
    traitors.retain(|at| !arrested.contains(at));
    Plan {
        traitors,
        script: lines.iter().filter(stays).cloned().collect(),
        ..Plan::default()
    }
}

fn with_any_goal(mut level: Level, seed: u64) -> Level {
    let rng = &mut ChaCha8Rng::seed_from_u64(seed);
    let measures = [Measure::Fooled, Measure::Harmed, Measure::Unreliable];
    let bound = Some(rng.random_range(0..4));
    let is_cap = rng.random_bool(0.4);
    let goal = Goal {
        count: *measures.choose(rng).unwrap(),
        at_least: bound.filter(|_| !is_cap),
        at_most: bound.filter(|_| is_cap),
        ..Goal::default()
    };
    let budget = Budget {
        traitors: rng.random_bool(0.2).then_some(2),
        packets: None,
    };
    level.task = Task::attack(budget, Vec::from_iter(rng.random_bool(0.8).then_some(goal)));
    level.score = *measures.choose(rng).unwrap();
    level.arrests = 1 + u32::from(level.k == 1 && rng.random());
    level
}

#[test]
fn the_worst_arrest_is_that_of_the_literal_engine() {
    let mut arrests = 0;
    for (seed, level, plan, placement) in test_plans::cases(&[(5, 1, 60), (3, 2, 25)]) {
        let level = with_any_goal(level, seed);
        let lines = test_plans::sends(&placement, &plan.script);
        let own = &plan.traitors;
        let is_over = level
            .budget()
            .traitors
            .is_some_and(|most| own.len() as u64 > most);
        let sets = (0..1_u32 << own.len()).filter(|set| set.count_ones() <= level.arrests);
        let played = sets.map(|set| {
            let chosen = (0..own.len()).filter(|at| set >> at & 1 == 1);
            let mut arrested = Vec::from_iter(chosen.map(|at| own[at]));
            arrested.sort_unstable();
            let rest = struck(&plan, &lines, &arrested).adversary(&level).unwrap();
            let run = literal::run(&level.rules(), &rest, Delivery::Random(seed)).unwrap();
            let reliability = Reliability::of(level.grid(), &rest.traitors);
            let misses = |goal: &Goal| goal.shortfall(goal.tally(&run.outcome, &reliability)) > 0;
            let loses = is_over || level.goals().iter().any(misses);
            let score = level.score.total(&run.outcome, &reliability);
            ((!loses, score, arrested), run.outcome)
        });
        let ((wins, score, arrested), outcome) = played.min_by_key(|it| it.0.clone()).unwrap();

        let verdict = Verdict::of(&level, &plan).unwrap();
        assert_eq!(verdict.arrested(), arrested, "seed {seed}");
        assert!(verdict.outcome.same(&outcome), "seed {seed}");
        assert_eq!((verdict.won() != Some(false), verdict.score), (wins, score));
        assert_eq!(verdict.planned().counts.traitors, own.len() as u64);
        let whole = plan.adversary(&level).unwrap();
        assert_eq!(verdict.packets, whole.packets(&level.rules()));
        arrests += arrested.len();
    }
    assert!(arrests > 20, "only {arrests} arrests hurt");
}

#[test]
fn an_arrest_takes_just_its_own_packets_out_of_a_verb_or_recipe() {
    for (seed, level, plan, placement) in test_plans::cases(&[(4, 2, 20), (3, 3, 8)]) {
        let lines = test_plans::sends(&placement, &plan.script);
        let whole = plan.adversary(&level).unwrap();
        let rules = level.rules();
        for arrested in plan.traitors.chunks(2).take(2) {
            let fast = whole.without(level.grid(), arrested);
            let slow = struck(&plan, &lines, arrested).adversary(&level).unwrap();
            assert_eq!(fast.packets(&rules), slow.packets(&rules), "seed {seed}");
            for (value, conduct) in fast.values() {
                let listed = |list: &[_]| std::collections::BTreeSet::from_iter(list.to_vec());
                let expected = listed(&slow.conduct(&value).forged);
                assert_eq!(listed(&conduct.forged), expected, "seed {seed}");
            }
        }
    }
}

fn on_g1(arrests: u32) -> Level {
    Level {
        arrests,
        task: Task::attack(Budget::default(), vec![Goal::at_least(Measure::Fooled, 90)]),
        ..Level::new(Grid { n: 10, k: 1 }, Pos::new(7, 7))
    }
}

fn flooding(traitors: &[(u32, u32)]) -> Plan {
    Plan::flooding(traitors.iter().map(|&at| at.into()).collect(), "retreat")
}

#[test]
fn three_in_a_line_fall_to_one_arrest_and_three_in_an_l_do_not() {
    let line = Verdict::of(&on_g1(1), &flooding(&[(3, 3), (3, 4), (3, 5)])).unwrap();
    assert_eq!(line.arrested(), [Pos::new(3, 4)]);
    assert_eq!(
        (line.won(), line.planned().won()),
        (Some(false), Some(true))
    );
    assert!(line.failures()[0].ends_with("after the arrest of (3, 4))"));

    let corner = flooding(&[(3, 3), (3, 4), (4, 4)]);
    let won = |arrests| Verdict::of(&on_g1(arrests), &corner).unwrap().won();
    assert_eq!([1, 2].map(won), [Some(true), Some(false)]);
}

#[test]
fn the_levels_own_traitors_are_never_arrested() {
    let mut level = on_g1(2);
    level.placed = vec![Pos::new(3, 3), Pos::new(3, 4)];
    let verdict = Verdict::of(&level, &flooding(&[(3, 3), (3, 4)])).unwrap();
    assert!(verdict.arrested().is_empty() && verdict.won() == Some(true));
}

#[test]
fn more_arrests_than_can_be_tried_are_refused() {
    let crowd = Vec::from_iter(Rect::square(Pos::new(0, 0), 6).positions());
    let plan = Plan::flooding(crowd, "retreat");
    assert!(plan.adversary(&on_g1(3)).is_ok());
    for arrests in [4, u32::MAX] {
        let refusal = Verdict::of(&on_g1(arrests), &plan).unwrap_err();
        assert!(matches!(*refusal.cause, Cause::TooManyArrests { .. }));
    }
    assert!(Verdict::of(&on_g1(u32::MAX), &flooding(&[(3, 3), (3, 4)])).is_ok());
}

#[test]
fn arrests_are_a_rule_that_travels_with_the_attack() {
    let text = crate::format::to_ron("Attack", &Attack::new(on_g1(1), Plan::default()));
    let read = crate::format::Document::new("test", text).attack().unwrap();
    assert_eq!(read.level.arrests, 1);
    assert!(!read.level.has_rules_of(&on_g1(0).into()));

    let mut with_calls = WrittenLevel::from(on_g1(1));
    with_calls.goals[0].callable = true;
    assert_eq!(
        *with_calls.check().unwrap_err().cause,
        Cause::UnprovableArrests
    );
}
