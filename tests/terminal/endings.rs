//! However the game ends, the work is kept and the terminal is sane.

use rustix::process::Signal;
use tempfile::tempdir;

use crate::pty::*;

#[test]
fn a_signal_saves_and_restores() {
    for signal in [Signal::TERM, Signal::INT, Signal::HUP] {
        let home = tempdir().unwrap();
        let mut game = Terminal::game(home.path(), &["play", "sandbox-g2"]);
        assert_eq!(
            turned(&mut game).signal(signal).is_restored().exit_status(),
            0,
            "{signal:?}"
        );
        assert_kept(home.path());
    }
}

#[test]
fn ctrl_c_quits_from_any_screen_with_nothing_lost() {
    let screens = [
        ("", "Script"),
        ("f", "Orders"),
        ("\r", "pause"),
        ("w", "is a traitor"),
        ("e", "as text"),
        ("s", "Save this"),
        ("?", "Keys"),
        ("ajj\r", "Searching"),
    ];
    for (keys, screen) in screens {
        let home = tempdir().unwrap();
        let mut game = Terminal::game(home.path(), &["play", "sandbox-g2"]);
        assert_eq!(
            turned(&mut game)
                .types(keys)
                .sees(screen)
                .types(CTRL_C)
                .is_restored()
                .exit_status(),
            0,
            "{screen}"
        );
        assert_kept(home.path());
    }
}

#[test]
fn a_closed_terminal_saves_and_ends_the_game_even_with_no_signal() {
    // The second shell ignores SIGHUP and does not pass it on, as `nohup` and some multiplexers do.
    for script in [
        "exec \"$0\" play sandbox-g2",
        "trap '' HUP; \"$0\" play sandbox-g2; exit $?",
    ] {
        let home = tempdir().unwrap();
        let mut game = Terminal::run(home.path(), &["sh", "-c", script, GAME], &[]);
        assert_eq!(turned(&mut game).hang_up().exit_status(), 0);
        assert_kept(home.path());
    }
}

#[test]
fn with_no_alternate_screen_the_prompt_comes_below_the_picture() {
    let home = tempdir().unwrap();
    let mut game = Terminal::game(home.path(), &[]);
    game.sees("Campaign").types(CTRL_C).is_restored();
    let sent = String::from_utf8(game.bytes()).unwrap();
    let mut plain = vt100::Parser::default();
    plain.process(
        sent.replace("\x1b[?1049h", "")
            .replace("\x1b[?1049l", "")
            .as_bytes(),
    );
    assert_eq!(plain.screen().cursor_position(), (23, 0));
    assert_eq!(plain.screen().rows(0, 80).last().unwrap(), "");
    assert!(plain.screen().contents().contains("Campaign"));
}
