//! Arrests, the frontier, the calendar and the workshop, as a player meets them.

use jiff::civil::date;

use super::*;
use crate::game::{Category, Medal, Verdict};

fn level(fields: &str) -> Level {
    Document::new("test", format!("Level({fields})"))
        .level()
        .unwrap()
}

fn flooding(traitors: &[(u32, u32)]) -> Plan {
    Plan::flooding(traitors.iter().map(|&at| at.into()).collect(), "retreat")
}

/// The records that `plan` sets, without help.
fn win(level: &Level, plan: &Plan) -> Records {
    let verdict = Verdict::of(level, plan).unwrap();
    assert_eq!(verdict.won(), Some(true));
    Records::of(level, plan, &verdict, false)
}

impl Game {
    fn with_plan(mut self, plan: Plan) -> Self {
        self.app
            .cx
            .answer(|state: &mut PlayState, cx| state.adopt(plan, cx));
        self.press("f12");
        self
    }

    fn has_record(&mut self, level: &Level, records: Records) {
        self.app
            .cx
            .store
            .add_records(&WorkKey::named(&level.name), records);
    }
}

#[test]
fn the_worst_arrest_is_named_shown_played_and_explained() {
    let level = level("k: 1, source: (7, 7), arrests: 1, goals: [(count: Fooled, at_least: 90)]");
    let mut game = Game::trial(level, flooding(&[(3, 3), (3, 4), (3, 5)]));
    game.sees("Worst arrest: (3, 4)")
        .sees("The board is before it")
        .sees("torn 96");
    assert!(!game.shows("all met"));
    game.press("A").sees("The board is after it");
    assert!(!game.shows("torn 96"));
    game.go_to("0 0").press("w").sees("does not believe");
    game.press("esc enter enter")
        .sees("The arrest of (3, 4) hurts most");
}

#[test]
fn a_win_between_the_records_is_kept_on_the_frontier_and_can_be_reopened() {
    let level = campaign::find("piecework").unwrap();
    let plans = Vec::from_iter(level.frontier.iter().map(|point| point.by.clone().unwrap()));
    let mut game = Game::playing(level.clone());
    game.press("enter");
    // Both ends come first, so the solution sets none of the three records.
    for plan in [
        &plans[0],
        plans.last().unwrap(),
        level.solution.as_ref().unwrap(),
        &Plan::default(),
    ] {
        game = game.with_plan(plan.clone());
    }
    let mut game = game.restarted(Some(Opening::Level(level, None)));
    game.press("enter F")
        .sees("8 traitors, 24 packets yours")
        .sees("8 traitors, 22 packets best known");
    game.sees("6 traitors, 28 packets yours ★");
    game.press("down down enter").sees("At most 28 packets 24");
}

#[test]
fn a_win_that_beats_the_best_known_is_offered_as_a_code() {
    let level = level(
        "k: 1, source: (7, 7), goals: [(count: Fooled, at_least: 90)], par: (traitors: (value: 3))",
    );
    let offer = "copies yours as a code";
    let mut game = Game::trial(level.clone(), flooding(&[(3, 3), (3, 4)]));
    game.press("enter enter").sees(offer).press("Y");
    assert!(game.host.clipboard.lock().unwrap().contains("turncoat1."));
    let mut game = Game::trial(level, flooding(&[(3, 3), (3, 4), (4, 4)]));
    assert!(!game.press("enter enter").sees("Verdict").shows(offer));
}

#[test]
fn a_harder_par_takes_no_star_away_even_from_a_record_that_is_then_improved() {
    let with_par = |par| {
        level(&format!(
            "name: \"x\", k: 1, source: (7, 7), goals: [(count: Fooled, at_least: 90)], par: (traitors: (value: {par}))"
        ))
    };
    let [old, new] = [4, 2].map(with_par);
    let medal = |records: &Records| {
        records
            .get(Category::Traitors)
            .unwrap()
            .medal(Category::Traitors, &new)
    };
    let before = win(&old, &flooding(&[(3, 3), (3, 4), (4, 4), (4, 3)]));
    let after = win(&new, &flooding(&[(3, 3), (3, 4), (4, 4)]));
    assert_eq!([&before, &after].map(medal), [Medal::Gold, Medal::Silver]);
    let mut game = Game::new(None);
    game.has_record(&old, before);
    game.has_record(&new, after);
    let stored = game.restarted(None).data.records(&new);
    assert_eq!(
        (
            stored.get(Category::Traitors).unwrap().value,
            medal(&stored)
        ),
        (3, Medal::Gold)
    );
}

#[test]
fn the_calendar_shows_past_results_and_copies_one_with_no_answer_in_it() {
    let mut daily = level(
        "k: 1, source: (7, 7), goals: [(count: Fooled, at_least: 90)], par: (traitors: (value: 2))",
    );
    let mut game = Game::new(None);
    for day in [23, 24] {
        daily.name = crate::solver::daily_name(date(2026, 12, day));
        game.has_record(&daily, win(&daily, &flooding(&[(3, 3), (3, 4), (4, 4)])));
    }
    game.app.cx.go(Destination::Calendar);
    game.press("f12")
        .sees("December 2026")
        .sees("2 days won in a row")
        .sees("Not won yet");
    game.press("right down").sees("2026-12-25");
    game.press("left")
        .sees("3 traitors")
        .press("Y")
        .sees("Copied");
    let copied = game.host.clipboard.lock().unwrap().clone();
    assert!(
        copied.starts_with("Turncoat 2026-12-24, ")
            && copied.ends_with(": won\n☆ traitors: 1 off par"),
        "{copied}"
    );
    game.press("esc pageup")
        .sees("November 2026")
        .sees("2026-11-24");
}

#[test]
fn a_formation_is_kept_and_placed_again_turned() {
    let traitors = [(11, 18), (14, 19), (18, 18)];
    let plan = Plan {
        script: Vec::new(),
        ..flooding(&traitors)
    };
    let mut game = Game::trial(Level::sandbox(2), plan);
    game.go_to("11 18")
        .press("W enter enter")
        .sees("Kept \"formation\"");
    let mut game = game.restarted(Some(built_in("sandbox-g2")));
    game.go_to("75 75")
        .press("W")
        .sees("A formation of 3 traitors");
    game.press("enter down")
        .sees("At (78, 71), (78, 78) and (79, 75)");
    game.press("enter").sees("3 traitors");
}

#[test]
fn a_whole_ballot_that_is_drawn_once_wins_pairs_of_pairs_in_under_500_packets() {
    let level = campaign::find("pairs-of-pairs").unwrap();
    let mut half = Category::Packets.par_attack(&level).unwrap().clone();
    half.traitors.truncate(4);
    half.script.truncate(4);
    let mut game = Game::trial(level, half);
    game.press("W")
        .sees("Keep the picked ballot")
        .press("enter enter")
        .sees("Kept \"district ballot\"");
    // Any ballot will do, since the kept one takes its place.
    game.press("down c right enter")
        .sees("At most 8 traitors 8");
    game.press("W down down")
        .sees("A whole ballot of a district")
        .sees("4 traitors, 234 packets");
    game.press("enter enter")
        .sees("all met")
        .sees("At most 900 packets 468");
}

#[test]
fn a_recipe_that_is_improved_on_the_bench_saves_packets_in_a_level_that_uses_it() {
    let level = campaign::find("the-second-string").unwrap();
    let solution = level.solution.clone().unwrap();
    let lean = solution.recipes()[0].clone();
    let mut arrows = lean.arrows.clone();
    let mut spare = arrows[1].clone();
    spare.route = crate::game::script::Route::Inside {
        from: (4, 5).into(),
        to: crate::grid::Side::North,
        centre: None,
    };
    arrows.push(spare);
    let fat = crate::game::Recipe::new(lean.name.clone(), arrows);
    // The level's budget has no room for the spare packet, so it is won here as if it had.
    let mut verdict = Verdict::of(&level, &solution).unwrap();
    verdict.packets = 168;
    let records = Records::of(&level, &solution.refitted(&fat).unwrap(), &verdict, false);
    let mut game = Game::level("sandbox-g1");
    game.has_record(&level, records);
    game.app
        .cx
        .store
        .change_library(move |library| library.keep(&fat, false));

    game.press("W")
        .sees("2 traitors, 4 packets")
        .sees("The second string 168");
    game.press("enter enter")
        .sees("Bench: whisper")
        .press(". . . x")
        .sees("These arrows are");
    game.press("down enter").sees("3 packets").press("esc esc");
    game.sees("2 traitors, 3 packets").sees("168 → 126");
    game.press("enter")
        .sees("Take the saving in 1 level")
        .press("enter")
        .sees("The second string 126");
}
