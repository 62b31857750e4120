//! The lab on a terminal in memory.

use ratatui::layout::Position;

use super::subject::Subject;
use crate::platform::{Input, Key, Mouse};
use crate::ui::headless::Driver;

fn lab() -> Driver {
    let mut game = Driver::fresh((80, 24), None);
    game.app.cx.go(crate::ui::destination::Destination::Lab);
    // The first poll opens the screen, and the second collects its first study.
    game.settle().settle();
    game
}

fn find(game: &Driver, words: &str) -> Position {
    let text = game.text();
    let found = text
        .lines()
        .zip(0..)
        .find_map(|(line, y)| Some((line[..line.find(words)?].chars().count(), y)));
    let (x, y) = found.unwrap_or_else(|| panic!("no {words:?} in\n{text}"));
    Position::new(x as u16, y)
}

fn mouse(game: &mut Driver, mouse: Mouse, at: Position) {
    game.app.input(Input::Mouse(mouse, at));
    game.settle();
}

fn turn_to(game: &mut Driver, subject: Subject) {
    let at = find(game, &format!(" {}", subject.name()));
    mouse(game, Mouse::Press, at);
}

#[test]
fn every_tab_is_whole_at_80_by_24_and_draws_at_any_size_and_in_ascii() {
    let mut game = lab();
    for subject in Subject::ALL {
        insta::assert_snapshot!(
            format!("{subject:?}").to_lowercase(),
            game.resize(80, 24).text()
        );
        for (width, height) in [(0, 0), (81, 60), (123, 24), (124, 31), (300, 24), (160, 48)] {
            game.resize(width, height);
        }
        find(&game, "turncoat theorem");
        game.app.cx.theme.display.ascii = true;
        assert_eq!(
            game.draw().text().matches('?').count(),
            1 + subject.introduction().matches('?').count()
        );
        game.app.cx.theme.display.ascii = false;
        game.press("tab");
    }
}

#[test]
fn the_mouse_picks_tiles_and_drags_sliders() {
    let mut game = lab();
    let corner = find(&game, "0  99");
    mouse(
        &mut game,
        Mouse::Press,
        Position::new(corner.x + 7, corner.y),
    );
    find(&game, "A traitor at (0, 1) leaves 98");
    turn_to(&mut game, Subject::Cost);
    let knob = find(&game, "●─");
    mouse(&mut game, Mouse::Press, knob);
    mouse(&mut game, Mouse::Drag, Position::new(79, 0));
    find(&game, "broadcast on G₉");
    mouse(&mut game, Mouse::Release, knob);
    mouse(&mut game, Mouse::Drag, knob);
    find(&game, "broadcast on G₉");
}

#[test]
fn a_worst_placement_opens_in_the_game_if_the_game_can_play_it() {
    let mut game = lab();
    turn_to(&mut game, Subject::Worst);
    find(game.press("right right right enter"), "too large to play");
    // Enter comes before the slider's result, and must wait for it.
    for key in ["left", "left", "left", "enter"] {
        game.app.input(Input::Key(Key::parse(key).unwrap()));
    }
    find(game.settle(), "From the lab: 2 traitors on G₂");
}

#[test]
fn a_plot_is_exported_without_replacing_the_last() {
    let mut game = lab();
    game.press("X X");
    let cx = &game.app.cx;
    let files = cx.host.storage().list(&cx.store.exports()).unwrap();
    assert_eq!(files.len(), 2);
    let svg = cx.files().read(&files[0]).unwrap();
    assert!(svg.text.contains("64 placements"));
}

#[test]
fn a_grid_past_the_limit_is_refused_and_a_long_run_can_be_stopped() {
    let mut game = lab();
    turn_to(&mut game, Subject::Random);
    find(game.press("down end"), "1,000,000,000");
    find(&game, "1e-9");
    for key in ["left", "left", "space"] {
        game.app.input(Input::Key(Key::parse(key).unwrap()));
    }
    find(game.settle(), "Stopped before there was a result");
}
