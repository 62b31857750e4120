//! What keyboards and lines really send.

use std::fs;

use rustix::process::Signal;
use tempfile::tempdir;

use crate::pty::*;

/// From the title screen.
const OPEN_A_FILE: &str = "\x1b[F\x1b[A\r";

#[test]
fn an_unfinished_sequence_swallows_neither_ctrl_c_nor_a_later_key() {
    let starts = [
        "\x1b",
        "\x1b[",
        "\x1b[1",
        "\x1bO",
        "\x1b[<0;1",
        "\x1b[M ",
        "\x1b]11;",
        "\x1b[200~ab",
    ];
    let homes = starts.map(|_| tempdir().unwrap());
    let mut games = homes
        .each_ref()
        .map(|home| Terminal::game(home.path(), &[]));
    for (game, start) in games.iter_mut().zip(starts) {
        game.sees("Campaign").types(start);
    }
    games[0].waits(1000);
    for (game, start) in games.iter_mut().zip(starts) {
        game.types("?")
            .sees("Keys")
            .types(&(start.to_owned() + CTRL_C));
    }
    for game in &mut games {
        assert_eq!(game.is_restored().exit_status(), 0);
    }
}

#[test]
fn a_sequence_that_is_no_key_blocks_no_signal() {
    let home = tempdir().unwrap();
    let mut game = Terminal::game(home.path(), &[]);
    game.sees("Campaign").types("\x1b[E").waits(50);
    game.signal(Signal::TSTP)
        .signal(Signal::CONT)
        .signal(Signal::TERM);
    assert_eq!(game.is_restored().exit_status(), 0);
}

#[test]
fn esc_and_a_key_in_one_write_both_count_unless_that_chord_is_bound() {
    let home = tempdir().unwrap();
    let settings = r#"Settings(keys: [(action: "motion", keys: ["alt-y"])])"#;
    fs::write(home.path().join("settings.ron"), settings).unwrap();
    let mut game = Terminal::game(home.path(), &[]);
    game.sees("Campaign")
        .types(OPEN_A_FILE)
        .sees("its path")
        .types("\x1b?")
        .sees("Keys");
    game.types("\x1by").sees("Motion is off").sees("Keys");
}

#[test]
fn both_backspaces_rub_out_and_the_real_cursor_is_at_the_caret() {
    let home = tempdir().unwrap();
    let mut game = Terminal::game(home.path(), &[]);
    assert!(game.sees("Campaign").screen().hide_cursor());
    game.types(OPEN_A_FILE)
        .types("広いxy\x08\x7fzw\x1b[D")
        .repaints(|game| _ = game.types(CTRL_L));
    game.sees("広いzw");
    eventually(
        || {
            format!(
                "the cursor on the last letter of\n{}",
                game.screen().contents()
            )
        },
        || {
            let screen = game.screen();
            let (row, column) = screen.cursor_position();
            !screen.hide_cursor() && screen.cell(row, column).unwrap().contents() == "w"
        },
    );
}

#[test]
fn the_mouse_can_be_left_to_the_terminal() {
    for (settings, is_captured) in [("Settings()", true), ("Settings(mouse: false)", false)] {
        let home = tempdir().unwrap();
        fs::write(home.path().join("settings.ron"), settings).unwrap();
        let mode = Terminal::game(home.path(), &[])
            .sees("Campaign")
            .screen()
            .mouse_protocol_mode();
        assert_eq!(mode != vt100::MouseProtocolMode::None, is_captured);
    }
}

#[test]
fn a_level_on_standard_input_leaves_the_keys_to_the_terminal() {
    let home = tempdir().unwrap();
    let script = "echo 'Level(title: \"Piped\", k: 1, source: (7, 7))' | \"$0\" play -";
    let mut game = Terminal::run(home.path(), &["sh", "-c", script, GAME], &[]);
    game.sees("Piped").types("?").sees("Keys").types(CTRL_C);
    assert_eq!(game.is_restored().exit_status(), 0);
}
