//! Terminals that are poor, light, slow, of no size, or broken.

use std::fs::{self, File};
use std::os::unix::fs::OpenOptionsExt;
use std::path::Path;

use rustix::fs::OFlags;
use rustix::process::Signal;
use tempfile::tempdir;

use crate::pty::*;

const WHITE: &str = "\x1b]11;rgb:ffff/ffff/ffff\x1b\\";
const BLACK: &str = "\x1b]11;rgb:0000/0000/0000\x07";
const QUESTION: &str = "\x1b]11;?";

/// All that a game sends on its way to a turned cluster.
fn sent(settings: &str, variables: &[(&str, &str)]) -> String {
    let home = tempdir().unwrap();
    fs::write(home.path().join("settings.ron"), settings).unwrap();
    let mut game = Terminal::run(home.path(), &[GAME, "play", "sandbox-g2"], variables);
    turned(&mut game).types(CTRL_C).is_restored();
    String::from_utf8(game.bytes()).unwrap()
}

fn open(terminal: &Path, (read, write): (bool, bool), flags: OFlags) -> File {
    let flags = (flags | OFlags::NOCTTY).bits() as i32;
    File::options()
        .read(read)
        .write(write)
        .custom_flags(flags)
        .open(terminal)
        .unwrap()
}

/// On a large terminal, where a few frames fill the line.
fn large_game(home: &Path, flags: OFlags) -> Terminal {
    let mut game = Terminal::connected(home, (200, 60), |terminal, command| {
        let terminal = open(terminal, (true, true), flags);
        command
            .stdin(terminal.try_clone().unwrap())
            .stdout(terminal);
    });
    game.sees("Campaign");
    game
}

fn redraw_often(game: &mut Terminal) {
    for _ in 0..40 {
        game.types(CTRL_L).waits(5);
    }
}

#[test]
fn colours_suit_the_terminal_and_a_setting_beats_a_guess() {
    assert!(sent("Settings()", &[("TERM", "vte-256color")]).contains("[38;5;"));
    assert!(sent("Settings(colours: TrueColour)", &[("TERM", "vt100")]).contains("[38;2;"));
    let sixteen = sent("Settings()", &[("TERM", "xterm")]);
    assert!(sixteen.contains("\x1b[36m") && sixteen.contains("\x1b[90m"));
    assert!(!sixteen.contains("38;5;") && !sixteen.contains("48;5;"));
}

#[test]
fn the_linux_console_gets_only_glyphs_that_it_has_and_no_question() {
    let text = sent("Settings()", &[("TERM", "linux"), ("LANG", "C.UTF-8")]);
    assert!(
        text.contains('─')
            && !text.contains(['★', '◐', '▸', '●', '━', '…'])
            && !text.contains(QUESTION)
    );
}

#[test]
fn a_dumb_terminal_gets_a_sentence_and_no_codes() {
    let home = tempdir().unwrap();
    let mut game = Terminal::run(home.path(), &[GAME], &[("TERM", "dumb")]);
    assert_eq!(game.sees("turncoat run").exit_status(), 2);
    assert_eq!(game.count(ESC), 0);
}

#[test]
fn the_theme_follows_the_terminals_answer_unless_one_is_set() {
    let is_light = |game: &Terminal| {
        matches!(
            game.screen().cell(0, 0).unwrap().bgcolor(),
            vt100::Color::Rgb(128.., ..)
        )
    };
    let home = tempdir().unwrap();
    let mut game = Terminal::run(home.path(), &[GAME], &[("COLORTERM", "truecolor")]);
    assert!(!is_light(game.sees("Campaign")) && game.count(QUESTION) == 1);
    for (answer, wanted) in [(WHITE, true), (BLACK, false)] {
        game.types(answer);
        eventually(|| "the other theme".into(), || is_light(&game) == wanted);
    }
    fs::write(
        home.path().join("settings.ron"),
        "Settings(theme: \"dark\")",
    )
    .unwrap();
    let mut game = Terminal::run(home.path(), &[GAME], &[("COLORTERM", "truecolor")]);
    assert!(!is_light(
        game.sees("Campaign").types(WHITE).types("?").sees("Keys")
    ));
    assert_eq!(game.count(QUESTION), 0);
}

#[test]
fn a_terminal_of_no_size_is_taken_to_have_columns_and_lines_or_else_80_by_24() {
    let home = tempdir().unwrap();
    Terminal::sized(home.path(), &[GAME], &[("LINES", "many")], (0, 0))
        .sees("Campaign")
        .sees("? help");
    let variables = [("COLUMNS", "70"), ("LINES", "20")];
    Terminal::sized(home.path(), &[GAME], &variables, (0, 0)).sees("This window is 70 x 20");
}

#[test]
fn a_resize_repaints_even_if_the_size_is_the_same_again() {
    let home = tempdir().unwrap();
    let mut game = Terminal::game(home.path(), &[]);
    game.sees("Campaign")
        .repaints(|game| _ = game.signal(Signal::WINCH))
        .sees("Campaign");
    assert!(!game.has_ended());
}

#[test]
fn a_write_that_would_block_waits() {
    let home = tempdir().unwrap();
    let mut game = large_game(home.path(), OFlags::NONBLOCK);
    game.stalled(redraw_often).types("?").sees("Keys");
    assert_eq!(game.types(CTRL_C).is_restored().exit_status(), 0);
}

#[test]
fn a_terminal_that_takes_nothing_blocks_no_signal() {
    let home = tempdir().unwrap();
    large_game(home.path(), OFlags::empty()).stalled(|game| {
        redraw_often(game);
        assert_eq!(game.signal(Signal::TERM).exit_status(), 0);
    });
}

#[test]
fn a_real_error_is_named_with_a_failing_status() {
    // Each time one descriptor is open the wrong way.
    for (input, output) in [((true, true), (true, false)), ((false, true), (true, true))] {
        let home = tempdir().unwrap();
        let mut game = Terminal::connected(home.path(), (80, 24), |terminal, command| {
            let open = |ways| open(terminal, ways, OFlags::empty());
            command
                .stdin(open(input))
                .stdout(open(output))
                .stderr(open((true, true)));
        });
        game.types("\r")
            .sees("the terminal failed: Bad file descriptor")
            .is_restored();
        assert_eq!(game.exit_status(), 2);
    }
}
