use std::time::Duration;

use crate::engine::{Fate, Monitor};
use crate::explain::lines::explain;
use crate::game::{Verdict, test_plans};
use crate::grid::Grid;
use crate::platform::Depth;
use crate::ui::film::tests::{SMALL, assert_shows, replay, vector, words_from};
use crate::ui::run::ShownAttack;

/// Where the words start, beside a board of 10 x 10 in the smallest window.
const PANEL: usize = 48;

#[test]
fn a_far_corner_of_the_takeover_leads_down_to_a_forged_packet_and_dives_only_when_asked() {
    let mut game = replay(vector("g3-takeover"), SMALL);
    let mut steps = vec![game.press("enter w down").text()];
    assert_shows(game.press("down down down down"), "That is all here.");
    steps.extend(["enter", "end"].map(|key| game.press(key).wait(Duration::from_secs(1)).text()));
    insta::assert_snapshot!("takeover", steps.concat());
    assert_shows(
        game.press("tab"),
        "Unlike the source, node (999, 999) is reliable",
    );
}

#[test]
fn no_sentence_is_ever_cut() {
    let mut read = 0;
    for (k, seed) in (0..6).flat_map(|seed| [(1, seed), (2, seed)]) {
        let attack = test_plans::attack(Grid { n: 10, k }, seed);
        let grid = attack.level.grid();
        let outcome = Verdict::of(&attack.level, &attack.plan).unwrap().outcome;
        let shown = ShownAttack {
            level: attack.level.clone().into(),
            plan: attack.plan.clone().into(),
            lies: Vec::new(),
            arrested: Vec::new(),
            is_by_enemy: false,
        };
        let mut game = replay(attack, SMALL);
        for node in Fate::ALL
            .into_iter()
            .filter_map(|fate| outcome.nodes(fate).any_node(grid, grid.top()))
        {
            game.app.cx.go(crate::ui::destination::Destination::Why(
                shown.clone(),
                node,
                false,
            ));
            game.settle().settle();
            for step in Monitor::unstopped(|monitor| {
                explain(&shown.level, (&shown.plan, &[]), node, monitor)
            })
            .chain
            .steps
            {
                assert!(
                    words_from(&game, PANEL).contains(&step.sentence),
                    "{}\n{}",
                    step.sentence,
                    game.text()
                );
                game.press("enter");
                read += 1;
            }
        }
    }
    assert!(read > 60, "only {read} sentences were read");
}

#[test]
fn with_no_colour_the_board_has_each_mark_of_its_legend() {
    let mut game = replay(vector("g2-takeover"), SMALL);
    game.app.cx.theme.display.depth = Depth::NoColour;
    let text = game.press("enter w").text();
    let rows = text.lines().skip(2).take(20);
    let board = String::from_iter(rows.flat_map(|row| row.chars().take(PANEL)));
    for (entry, mark) in [
        ("c fooled", 'c'),
        ("B acts as", 'B'),
        ("S source", 'S'),
        ("▷ vouch", '▷'),
    ] {
        assert!(
            text.contains(entry) && board.contains(mark),
            "{entry}:\n{text}"
        );
    }
}
