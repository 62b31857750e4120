//! What can be read off the screen of play at 80 x 24.

use ratatui::style::Color;

use super::*;
use crate::platform::Depth;
use crate::scene::board::{Face, LaneSign, Look, Member, Note, StrokeKind};
use crate::scene::{Ink, Mark, Sign, Tone};
use crate::ui::theme::tests::contrast;
use crate::ui::theme::{BUILT_IN, Display, Theme};
use crate::ui::widgets::{medal, sample};

const PANE: usize = 48;

/// The rows of the board, the first of them its ruler.
fn pane(game: &Game) -> Vec<String> {
    let text = game.text();
    let rows = text.lines().skip(1).take(22);
    Vec::from_iter(rows.map(|row| format!("{row:PANE$}").chars().take(PANE).collect()))
}

fn panel(game: &Game) -> String {
    let text = game.text();
    let rows = text.lines().skip(1).take(22);
    String::from_iter(rows.flat_map(|row| row.chars().skip(PANE).chain(['\n'])))
}

fn solved(name: &str) -> Game {
    let level = campaign::find(name).unwrap();
    let plan = level.solution.clone().unwrap();
    let mut game = Game::trial(level, plan);
    game.press("M left right");
    game
}

/// Each level of the first four chapters as it is won, and on the larger grid at both tiers.
fn each_early_board(mut look: impl FnMut(&str, &mut Game)) {
    let chapters = campaign::chapters().iter().take(4);
    for level in chapters.flat_map(|chapter| &chapter.levels) {
        let mut game = solved(&level.name);
        look(&level.name, &mut game);
        if level.k > 1 {
            let other = if game.shows("is a node") { "-" } else { "+" };
            game.press(other).press("left right");
            look(&level.name, &mut game);
        }
    }
}

#[test]
fn every_sign_on_the_board_is_in_the_legend_and_the_rulers_stand_clear() {
    each_early_board(|name, game| {
        let rows = pane(game);
        let panel = panel(game);
        let named: Vec<&str> = panel.lines().rev().take(8).collect();
        let ruler = Vec::from_iter(rows[0].split_whitespace().map(str::parse::<u32>));
        assert!(
            ruler.len() == 10 && ruler.iter().all(Result::is_ok),
            "{}",
            game.text()
        );
        let body = rows[1..].iter().flat_map(|row| row.chars().skip(3));
        for glyph in body {
            // Lines, the edges of a letter's patch and the cursor belong to other signs.
            let sample = match glyph {
                '▲' | '▼' | '◄' => '►',
                '△' | '▽' | '◁' => '▷',
                '▴' | '▾' | '◂' => '▸',
                '↑' | '↓' | '←' => '→',
                '┛' | '┗' => '┓',
                '╝' | '╚' => '╗',
                '╯' | '╰' => '╮',
                '0'..='9' => {
                    assert!(panel.contains("lanes that work"), "{}", game.text());
                    continue;
                }
                _ if " ─│━┃╍╏╌╎═║┄┆┿╂╪╫┼▐▌[]".contains(glyph) =>
                {
                    continue;
                }
                glyph => glyph,
            };
            let is_named = named.iter().any(|row| row.contains(sample));
            assert!(is_named, "{glyph} has no entry in {name}:\n{}", game.text());
        }
    });
}

#[test]
fn letters_and_digits_have_their_contrast_in_every_theme() {
    for name in ["the-outpost", "the-casting-vote", "night-watch"] {
        let mut game = solved(name);
        for _ in &BUILT_IN[..3] {
            for cell in &game.buffer().content {
                let (Color::Rgb(r, g, b), Color::Rgb(red, green, blue)) = (cell.fg, cell.bg) else {
                    panic!("{cell:?} has no colours")
                };
                let ratio = contrast([r, g, b], [red, green, blue]);
                let is_text = cell.symbol().chars().all(|it| it.is_ascii_alphanumeric());
                assert!(!is_text || ratio >= 4.5, "{ratio:.2} in {name}: {cell:?}");
            }
            game.press("T");
        }
    }
}

#[test]
fn no_two_signs_look_alike_without_their_colours() {
    let ink = Ink::Lie(0);
    let looks = [
        Look::Informed,
        Look::Waiting,
        Look::Starved,
        Look::Torn(ink),
        Look::Captive(ink),
        Look::Partly(ink),
        Look::Reliable(false),
    ];
    let faces = [
        Face::Ghost,
        Face::Traitor,
        Face::Source,
        Face::HoldsTraitors,
        Face::Guard,
    ];
    let faces = faces.into_iter().chain(looks.map(Face::Look));
    let mut signs = Vec::from_iter(faces.map(|face| Sign::Member(Member::showing(face))));
    signs.extend([Note::LacksVouch, Note::Crossed].map(|note| Sign::Note(note, ink)));
    signs.extend([LaneSign::Dead, LaneSign::Voted(ink), LaneSign::Forged(ink)].map(Sign::Lane));
    signs.extend([Mark::Barred, Mark::Target, Mark::Spared, Mark::Frame].map(Sign::Region));
    use StrokeKind::*;
    signs.extend([Spread, Trail, Flood, Vouch, Claim].map(|it| Sign::Stroke(it, ink, Tone::Full)));
    signs.extend([Sign::Unheard, Sign::Open]);
    for name in ["dark", "no-colour"] {
        let display = Display {
            depth: Depth::TrueColour,
            ascii: false,
        };
        let theme = Theme::built_in(name, display).unwrap();
        let mut seen = Vec::from_iter(signs.iter().map(|&sign| sample(sign, &theme).content));
        use crate::game::Medal::*;
        seen.extend([Bronze, Silver, Gold].map(|it| medal(Some(it), &theme).content));
        for (at, glyphs) in seen.iter().enumerate() {
            assert!(
                !seen[..at].contains(glyphs),
                "{glyphs} has two meanings in {name}"
            );
        }
    }
}

#[test]
fn rulers_give_the_numbers_that_positions_are_given_in() {
    for (sandbox, place, ruler) in [
        (
            "sandbox-g2",
            "52 59",
            "50  51  52  53  54  55  56  57  58  59",
        ),
        (
            "sandbox-g3",
            "123 459",
            "450 451 452 453 454 455 456 457 458 459",
        ),
        (
            "sandbox-g4",
            "1234 4569",
            "4561    4563    4565    4567    4569",
        ),
    ] {
        let mut game = Game::level(sandbox);
        game.press("M")
            .go_to(place)
            .sees(&format!("({})", place.replace(' ', ", ")));
        let rows = pane(&game);
        assert_eq!(rows[0].trim(), ruler);
        let at_cursor = rows.iter().find(|row| row.contains('[')).unwrap();
        assert_eq!(at_cursor.split_whitespace().next(), place.split(' ').next());
    }
}

#[test]
fn barred_ground_has_no_links_and_open_ground_is_lit() {
    let mut game = Game::trial(campaign::find("six-lanes").unwrap(), Plan::default());
    game.press("M").go_to("52 59").sees("barred").sees("open");
    let rows = pane(&game);
    assert!(rows[2].starts_with("50     ╱   ╱   ╱"), "{}", game.text());
    let [barred, open] = [39, 43].map(|x| game.buffer()[(x, 3)].bg);
    assert_ne!(barred, open);
    game.press("T T T");
    assert!(pane(&game)[2].contains("{•}"), "{}", game.text());
}

#[test]
fn the_panel_shows_the_ballot_that_decides_the_goal_wherever_the_cursor_is() {
    solved("the-casting-vote")
        .go_to("12 12")
        .sees("Ballot in (4, 5)")
        .sees("vote _ ! ! ! ! ! ! _ _ _")
        .sees("██████┃░░░░ 6 votes: heard")
        .sees("at (49, 57); most count 5")
        .sees("Par: 16 packets");
    solved("the-outpost")
        .go_to("70 70")
        .sees("Ballot in (0, 1) ")
        .sees("from the South")
        .sees("need 6");
}

#[test]
fn a_lane_that_carries_the_truth_is_not_marked_as_lost() {
    // The challenge of 2026-12-24. Most of the cluster is starved, but seven of its northern nodes are not.
    let text =
        "Level(k: 2, source: (42, 59), start: (14, 6), protocol: (quorum: 5), placed: [(14, 6)],
        goals: [(count: Starved, at_least: 100, region: (from: (0, 0), to: (9, 9)))])";
    let level = Document::new("blockade", text).level().unwrap();
    let plan = Plan {
        traitors: [(11, 2), (12, 4), (15, 8)].map(Into::into).into(),
        ..Plan::default()
    };
    let mut game = Game::trial(level, plan);
    game.press("M")
        .go_to("15 8")
        .sees("Ballot in (0, 0)")
        .sees("vote × × × + + + + + + +")
        .sees("7 votes: heard");
    assert_eq!(
        pane(&game).concat().matches('×').count(),
        3,
        "{}",
        game.text()
    );
    game.press("-");
    assert!(pane(&game)[3].contains('7'), "{}", game.text());
}

#[test]
fn each_mode_is_named_and_one_escape_too_many_costs_nothing() {
    let mut game = won_game();
    for (keys, mode) in [
        ("c", "Drawing a claim"),
        ("v up", "Drawing a vouch"),
        ("m", "Moving a traitor"),
        ("tab", "In the script"),
        ("g", "The whole grid [esc]"),
        ("- left c right", "Stuffing a ballot"),
    ] {
        game.press(keys).sees(mode).press("esc");
        assert!(!game.shows(mode));
        game.press("esc").sees("again to leave").sees("all met");
    }
    game.press("space")
        .sees("goes into")
        .sees("each dot is a cluster");
    game.press("esc esc");
    assert!(!game.shows("each dot is"));
}
