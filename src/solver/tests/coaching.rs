//! Trims, nudges, and the exercises that the solver generates.

use jiff::civil::date;

use super::*;
use crate::game::{Line, Turn, audit, script};
use crate::grid::Place;
use crate::protocol::{Topic, Value};
use crate::solver::coach::keeps;
use crate::solver::model::plans::{forges, scripted};
use crate::solver::{Kind, daily, nudge, trim};

fn assert_trimmed(level: &Level, plan: &Plan) -> u64 {
    let trimmed = trim(level, plan, &Monitor::default());
    let [before, after] = [plan, &trimmed].map(|plan| played(level, plan));
    assert!(keeps(level, &after, &before) && after.packets <= before.packets);
    assert_eq!(trimmed.traitors, plan.traitors);
    let placement = level.placement(&trimmed.traitors).unwrap();
    let sends = |line| script::sends(&placement, line).unwrap();
    let sends: Vec<Line> = trimmed.script.iter().flat_map(sends).collect();
    for spared in sends.iter().filter(|line| forges(line)) {
        let others = sends.iter().filter(|line| *line != spared).cloned();
        let without = played(level, &trimmed.with_lines(0..trimmed.script.len(), others));
        let is_needed = spared.verb() == Verb::Send && !keeps(level, &without, &after);
        assert!(is_needed, "{} can be spared", spared.sentence());
    }
    after.packets
}

#[test]
fn no_packet_of_a_trimmed_script_can_be_spared() {
    let mut left = 0;
    for seed in 0..90 {
        let attack = test_plans::attack(grid_for(seed, &[(6, 1), (4, 2)]), seed);
        let ruled = with_any_rules(attack.level.clone(), seed);
        let plan = if seed % 3 == 0 {
            Plan::flooding(attack.plan.traitors, "retreat")
        } else {
            attack.plan
        };
        let mut level = attack.level;
        level.task = Task::attack(level.budget(), ruled.goals().to_vec());
        level.score = ruled.score;
        left += assert_trimmed(&level, &plan);
    }
    assert!(left > 100, "only {left} packets were put to the test");
}

#[test]
fn floods_and_verbs_trim_to_three_packets_a_vote() {
    let level = Level::sandbox(2);
    let pair = vec![Pos::new(14, 14), Pos::new(14, 15)];
    let cluster = Place::new(1, Pos::new(1, 1));
    let turn = Turn::new(Value::Lie("retreat".into()), cluster, Topic::Source);
    let turning = scripted(&pair, vec![Line::Turn(turn)]);
    for plan in [Plan::flooding(pair, "retreat"), turning] {
        assert!(assert_trimmed(&level, &plan) <= 42);
    }
}

#[test]
fn a_stopped_trim_loses_nothing() {
    let monitor = Monitor::default();
    let plan = Plan::flooding(vec![Pos::new(3, 3), Pos::new(3, 4)], "retreat");
    monitor.stop();
    assert_eq!(trim(&Level::sandbox(1), &plan, &monitor), plan);
}

/// Takes nudges until the plan wins, and returns their sentences.
fn follow(level: &Level, plan: &mut Plan) -> Vec<String> {
    let mut said = Vec::new();
    while played(level, plan).won() != Some(true) {
        let nudge = nudge(level, plan, &Monitor::default())
            .unwrap_or_else(|| panic!("no nudge after {said:#?}"));
        let moved = nudge.plan.traitors.len().abs_diff(plan.traitors.len());
        assert!(moved <= 1 && said.len() < 30, "{said:#?}");
        *plan = nudge.plan;
        said.push(nudge.sentence);
    }
    said
}

#[test]
fn nudges_lead_from_a_mess_to_a_win() {
    let rules =
        "budget: (traitors: 2, packets: 3), verbs: [Send], barred: [(from: (0, 0), to: (0, 9))]";
    let level = level(&format!(
        "k: 1, source: (7, 7), {rules}, goals: [(count: Fooled, at_least: 90)]"
    ));
    let traitors = [(0, 4), (3, 3), (8, 1), (5, 9)].map(Pos::from);
    let mut plan = Plan::flooding(traitors.into(), "retreat");
    let said = follow(&level, &mut plan);
    assert!(said[0].contains("barred") && said.len() > 5, "{said:#?}");
}

#[test]
fn nudges_keep_the_players_traitor_and_then_save_packets() {
    let level = level(
        "k: 1, source: (7, 7), budget: (traitors: 2), goals: [(count: Fooled, at_least: 90)]",
    );
    let mut plan = silent(&[Pos::new(3, 3)]);
    let said = follow(&level, &mut plan);
    assert!(said[0].contains("touching the one at (3, 3)"), "{said:#?}");
    assert_eq!(plan.traitors[0], Pos::new(3, 3));
    for _ in 0..8 {
        plan = nudge(&level, &plan, &Monitor::default()).map_or(plan, |nudge| nudge.plan);
    }
    let verdict = Verdict::of(&level, &plan).unwrap();
    assert_eq!((verdict.won(), verdict.packets), (Some(true), 3));
    assert!(nudge(&level, &plan, &Monitor::default()).is_none());
}

#[test]
fn nudges_script_a_cluster_a_vote_at_a_time() {
    let goal = "(count: Fooled, at_least: 90, region: (from: (10, 10), to: (19, 19)))";
    let level = level(&format!(
        "k: 2, source: (55, 55), budget: (traitors: 2, packets: 45), goals: [{goal}]"
    ));
    let mut plan = silent(&[Pos::new(14, 14), Pos::new(14, 15)]);
    let said = follow(&level, &mut plan);
    let is_vote = |sentence: &&String| sentence.contains("a forged vote in cluster (1, 1)");
    assert!(said.iter().filter(is_vote).count() >= 12, "{said:#?}");
}

#[test]
fn challenges_pass_the_audit() {
    for seed in 0..2 {
        for difficulty in 1..=5 {
            let level = Kind::of_difficulty(difficulty).challenge(seed);
            WrittenLevel::from(level.clone()).check().unwrap();
            assert_eq!(audit(&level), Vec::<String>::new(), "{}", level.title);
            let has_par = |record: &Category| record.par(&level).is_some();
            assert!(level.hints.len() >= 3 && Category::ALL.iter().all(has_par));
        }
    }
}

#[test]
fn a_date_always_gives_the_same_level_and_another_date_another() {
    let [first, again, other] = [4, 4, 18].map(|day| daily(date(2027, 1, day)));
    assert_eq!(first.name, "daily-2027-01-04-fence");
    assert_eq!(first, again);
    assert_ne!(first.barred, other.barred);
}

/// Players share seeds and keep records under them, so a change to the puzzle of a seed must be deliberate.
#[test]
fn a_seed_gives_the_same_puzzle_on_every_machine() {
    let puzzle = |difficulty| {
        let level = Kind::of_difficulty(difficulty).challenge(7);
        let Level { title, source, .. } = &level;
        let barred = Vec::from_iter(level.barred.iter().map(ToString::to_string));
        let given = level.given_traitors().len();
        let terms = level.terms(crate::game::Vocabulary::ALL).join("; ");
        format!("{title}: source {source}, barred {barred:?}, given {given}\n  {terms}\n")
    };
    insta::assert_snapshot!((1..=5).map(puzzle).collect::<String>());
}

/// Records are kept under these names, so what they stand for never changes.
#[test]
fn seeds_and_past_dates_keep_their_name_kind_grid_and_source() {
    let identity = |level: Level| {
        let kind = level.title.split(" (").next().unwrap();
        format!("{}: {kind}, {}, {}", level.name, level.grid(), level.source)
    };
    let seeds = [(3, 1), (2026, 1), (3, 2), (3, 3), (3, 4), (2026, 4), (3, 5)];
    let seeds = seeds.map(|(seed, difficulty)| Kind::of_difficulty(difficulty).challenge(seed));
    let dates = [14, 17, 22].map(|day| daily(date(2026, 12, day)));
    assert_eq!(
        Vec::from_iter(seeds.into_iter().chain(dates).map(identity)),
        [
            "challenge-1-3: The accomplice, G_1, (6, 1)",
            "challenge-1-2026: Rumour, G_1, (2, 6)",
            "challenge-2-3: Drought, G_1, (3, 2)",
            "challenge-3-3: Reasonable doubt, G_2, (50, 86)",
            "challenge-4-3: Two tales, G_2, (77, 47)",
            "challenge-4-2026: Takeover, G_2, (26, 20)",
            "challenge-5-3: Takeover, G_3, (693, 557)",
            "daily-2026-12-14: Rumour, G_1, (7, 2)",
            "daily-2026-12-17: Takeover, G_2, (59, 77)",
            "daily-2026-12-22: A whisper, G_1, (8, 6)",
        ]
    );
}
