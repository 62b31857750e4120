//! Playing, and what real terminals do to it.

use std::fs;
use std::process::Command;
use std::time::Duration;

use tempfile::tempdir;

use crate::pty::*;

const MUTINY: &str = r#"Level(title: "Mutiny", briefing: "Fool a cluster.", k: 2, source: (55, 55), start: (14, 14),
    budget: (traitors: 2, packets: 42), goals: [(count: Fooled, at_least: 90)])"#;

#[test]
fn a_level_on_g2_is_won_by_keys_alone_then_saved_and_replayed_to_the_same_score() {
    let home = tempdir().unwrap();
    fs::write(home.path().join("level.ron"), MUTINY).unwrap();
    let mut game = Terminal::game(home.path(), &["play", "level.ron"]);
    game.sees("Fool a cluster.")
        .types("\r l clcjhvk4y")
        .sees("Keep these arrows")
        .types("\r")
        .sees("Kept");
    game.types("-lch\rkvj4\r")
        .sees("all met")
        .types("\r")
        .sees("pause")
        .types("\r")
        .sees("★ 42 packets");
    game.types("s")
        .sees("Save this attack")
        .types("mutiny\r")
        .sees("Saved")
        .types(CTRL_C);
    assert_eq!(game.is_restored().exit_status(), 0);

    Terminal::game(home.path(), &["replay", "attacks/mutiny.ron"])
        .sees("pause")
        .types("\r")
        .sees("★ 42 packets");
    let score = turncoat::score(fs::read(home.path().join("attacks/mutiny.ron")).unwrap()).unwrap();
    assert_eq!((score.torn, score.packets, score.won), (98, 42, Some(true)));
}

#[test]
fn a_level_on_g2_is_won_by_mouse_alone() {
    let home = tempdir().unwrap();
    fs::write(home.path().join("level.ron"), MUTINY).unwrap();
    let mut game = Terminal::game(home.path(), &["play", "level.ron"]);
    let path = |members: &[(u16, u16)]| {
        Vec::from_iter(members.iter().map(|(row, col)| (7 + 4 * col, 3 + 2 * row)))
    };
    game.clicks("enter play")
        .sees("space place")
        .drags(&path(&[(4, 4)]))
        .sees("(14, 14) traitor");
    game.drags(&path(&[(4, 5)]))
        .drags(&path(&[(4, 5)]))
        .sees("(14, 15) traitor");
    game.drags(&path(&[(4, 5), (4, 6)]))
        .drags(&path(&[(4, 5), (5, 5)]))
        .drags(&path(&[(4, 4), (3, 4), (4, 5)]));
    game.sees("1 vote, need 6")
        .clicks("y keep")
        .sees("Keep these arrows")
        .clicks("enter done")
        .sees("Kept");
    game.clicks("grid ›").sees("each dot is a cluster");
    game.drags(&path(&[(1, 2), (1, 1)]))
        .clicks("enter stuff it")
        .sees("Each vote by");
    game.drags(&path(&[(0, 1), (1, 1), (1, 2)]))
        .clicks("enter stuff it")
        .sees("all met");
    game.clicks("enter run")
        .sees("pause")
        .clicks("enter verdict")
        .sees("★ 42 packets");
}

#[test]
fn with_no_terminal_the_game_exits_with_2_and_names_run() {
    let output = Command::new(GAME).output().unwrap();
    assert_eq!(output.status.code(), Some(2));
    assert!(String::from_utf8_lossy(&output.stderr).contains("turncoat run"));
}

#[test]
fn any_window_size_is_survived() {
    let home = tempdir().unwrap();
    let mut game = Terminal::game(home.path(), &["play", "sandbox-g2"]);
    turned(&mut game)
        .types("?")
        .sees("Keys")
        .resize(0, 0)
        .resize(1, 1)
        .resize(70, 20)
        .sees("needs 80 x 24");
    game.resize(80, 24).sees("Keys").types(CTRL_C);
    assert_eq!(game.exit_status(), 0);
}

#[test]
fn a_paste_is_text_and_never_shortcuts() {
    let home = tempdir().unwrap();
    let mut game = Terminal::game(home.path(), &["play", "sandbox-g2"]);
    assert!(turned(&mut game).screen().bracketed_paste());
    game.types("\x1b[200~uuuqq\x03\x1b[201~")
        .sees("never taken as keys")
        .sees("torn 98");
    game.types("/\x1b[200~61 62\r\x1b[201~")
        .sees("61 62")
        .types("\r")
        .sees("(61, 62) informed");
}

#[test]
fn a_burst_of_input_is_drained_before_drawing() {
    let home = tempdir().unwrap();
    let mut game = Terminal::game(home.path(), &["play", "sandbox-g3"]);
    game.sees("(144, 144)")
        .types(&("\x1b[<35;9;9M".repeat(200) + &RIGHT.repeat(800)))
        .sees("(144, 944)");
    // Each frame ends by hiding the cursor.
    let frames = game
        .bytes()
        .windows(6)
        .filter(|bytes| bytes == b"\x1b[?25l")
        .count();
    assert!(
        (2..400).contains(&frames),
        "{frames} frames for 1,000 events"
    );
}

#[cfg(target_os = "linux")]
#[test]
fn an_idle_game_never_wakes() {
    let home = tempdir().unwrap();
    let mut game = Terminal::game(home.path(), &["play", "sandbox-g2"]);
    let id = turned(&mut game).id();
    let activity = || {
        let threads = fs::read_dir(format!("/proc/{id}/task"))
            .unwrap()
            .map(|thread| thread.unwrap().path());
        let report = |thread: std::path::PathBuf| {
            fs::read_to_string(thread.join("status")).unwrap_or_default()
        };
        let states = threads.map(report).collect::<String>();
        states
            .lines()
            .filter(|line| line.contains("ctxt_switches") || line.starts_with("State"))
            .collect::<String>()
    };
    eventually(
        || "a second with every thread asleep".into(),
        || {
            let before = activity();
            std::thread::sleep(Duration::from_millis(1100));
            activity() == before && !before.contains("running")
        },
    );
}

#[test]
fn with_no_color_the_cursor_and_the_outcomes_stay_distinct() {
    let home = tempdir().unwrap();
    let mut game = Terminal::run(
        home.path(),
        &[GAME, "play", "sandbox-g2"],
        &[("NO_COLOR", "1")],
    );
    let screen = turned(&mut game).sees("[B]").screen();
    let cells: Vec<_> = (2..18)
        .flat_map(|row| (0..44).map(move |col| (row, col)))
        .map(|(row, col)| screen.cell(row, col).unwrap())
        .collect();
    assert!(
        cells.iter().all(|cell| (cell.fgcolor(), cell.bgcolor())
            == (vt100::Color::Default, vt100::Color::Default))
    );
    assert!(cells.iter().all(|cell| match cell.contents() {
        "B" => cell.inverse() && cell.bold(),
        "t" | "◐" | "•" => !cell.inverse(),
        _ => true,
    }));
}

#[test]
fn a_poor_terminal_gets_no_rgb_and_a_plain_locale_only_ascii() {
    let home = tempdir().unwrap();
    let mut game = Terminal::run(
        home.path(),
        &[GAME, "play", "sandbox-g2"],
        &[("LC_ALL", "C")],
    );
    let bytes = turned(&mut game).types("g").sees("10,000 nodes -").bytes();
    assert!(bytes.is_ascii() && !bytes.windows(5).any(|code| code == b"38;2;"));
}

#[test]
fn the_editor_gets_the_terminal_and_gives_the_script_back() {
    let home = tempdir().unwrap();
    fs::write(
        home.path().join("editor"),
        "echo new words?; read words; sed \"s/retreat/$words/\" \"$1\" > edited; cat edited > \"$1\"",
    )
    .unwrap();
    let mut game = Terminal::run(
        home.path(),
        &[GAME, "play", "sandbox-g2"],
        &[("EDITOR", "sh editor")],
    );
    turned(&mut game)
        .types("E")
        .sees("new words?")
        .is_restored()
        .types("dance\r")
        .sees("\"dance\"");
    fs::write(home.path().join("editor"), "echo \"$1\" > opened").unwrap();
    game.types("E").sees("Nothing changed").sees("--wait");
    let opened = || fs::read_to_string(home.path().join("opened")).unwrap_or_default();
    eventually(
        || "the editor's file".into(),
        || fs::exists(opened().trim()).unwrap(),
    );
    fs::write(
        home.path().join("editor"),
        "echo 'Plan(trators: [])' > \"$1\"",
    )
    .unwrap();
    game.types("E")
        .sees("did you mean `traitors`?")
        .types(ESC)
        .sees("The text is kept")
        .sees("torn 98");
}
