//! Defences and calls: the search against a complete listing, and nudges towards a win.

use super::*;
use crate::format::campaign;
use crate::game::Choices;
use crate::solver::nudge;

/// The enemy has a few nodes on a border, so that every defence can be scored.
#[test]
fn the_best_defence_is_the_best_of_all_that_can_be_listed() {
    let mut wins = 0;
    for seed in 0..12 {
        let rng = &mut ChaCha8Rng::seed_from_u64(seed);
        let traitors = rng.random_range(2..=3);
        let limit = pick(rng, &[0, 2, 30]);
        let mut level = level(&format!(
            "k: 2, n: 5, source: (2, 2), budget: (traitors: {traitors}), defence: (guards: 3, quorum: true),
            barred: [(from: (0, 0), to: (4, 4)), (from: (0, 6), to: (4, 24)), (from: (5, 0), to: (24, 24))],
            goals: [(count: Harmed, at_most: {limit})]"
        ));
        let gate = Rect::spanning(Pos::new(0, 5), Pos::new(4, 5));
        if rng.random_bool(0.5) {
            level.barred.push(Rect::square(inside(rng, gate), 1));
        }
        if let Task::Defence { powers, .. } = &mut level.task {
            powers.quorum = rng.random_bool(0.7);
        }
        let guards = (0..=3).flat_map(|size| subsets(gate.positions().collect(), size));
        let all = guards.flat_map(|guards| {
            (1..=5).map(move |lanes| Choices {
                guards: guards.clone(),
                quorum: Some(lanes),
                ..Choices::default()
            })
        });
        let verdicts = all.map(|choices| played(&level, &of_choices(choices)));
        let figures = |verdict: Verdict| {
            (verdict.won() == Some(true))
                .then_some((u64::MAX - verdict.score, verdict.traitors_used))
        };
        let won = Vec::from_iter(verdicts.filter_map(figures));
        let [both, fewest] =
            [None, Some(Category::Traitors)].map(|aim| search(&level, aim, u64::MAX));
        let best = won.iter().copied().min();
        let optimal = [both.optimal, fewest.optimal];
        assert_eq!(optimal, [best.is_some(); 2], "seed {seed}");
        assert_eq!(figures(both.verdict), best, "seed {seed}");
        let guards = figures(fewest.verdict).map(|it| it.1);
        assert_eq!(guards, won.iter().map(|it| it.1).min(), "seed {seed}");
        wins += usize::from(best.is_some());
    }
    assert!(wins > 5, "only {wins} levels could be defended");
}

#[test]
fn the_source_is_seated_where_it_saves_a_guard_and_a_short_search_is_not_optimal() {
    let level = campaign::find("night-watch").unwrap();
    let found = search(&level, Some(Category::Traitors), u64::MAX);
    assert_eq!((found.verdict.traitors_used, found.optimal), (3, true));
    assert!(!search(&level, Some(Category::Traitors), 500).optimal);
}

#[test]
fn the_solver_calls_what_is_impossible_and_harms_the_rest() {
    let level = level(
        "k: 1, source: (5, 5), budget: (traitors: 1), goals: [
            (count: Starved, at_least: 4, callable: true),
            (count: Starved, at_least: 3, callable: true),
            (count: Fooled, at_least: 1, callable: true),
        ]",
    );
    let found = search(&level, Some(Category::Nodes), 5_000);
    assert_eq!(found.plan.choices.calls, [1, 3]);
    assert!(found.wins());
}

#[test]
fn nudges_lead_from_wrong_choices_to_a_win() {
    for (name, choices) in [
        ("the-theorem-wins", "(calls: [1])"),
        ("night-watch", "(guards: [(4, 0), (4, 1), (4, 2), (4, 3)])"),
        ("the-gate", "(guards: [(0, 10)], quorum: 2)"),
    ] {
        let level = campaign::find(name).unwrap();
        let level = if level.has_calls() {
            level
        } else {
            level.without_answers()
        };
        let start: Plan = Document::new(name, choices).parse().unwrap();
        assert_ne!(start.choices, Choices::default());
        let steps = std::iter::successors(Some(start), |plan| {
            Some(nudge(&level, plan, &Monitor::default())?.plan)
        });
        assert!(steps.take(25).any(|plan| wins(&level, &plan)), "{name}");
    }
}
