//! Job control: with a shell, under a script, and with neither.

use std::fs;
use std::path::Path;

use rustix::process::{Pid, Signal, kill_process};
use tempfile::tempdir;

use crate::pty::*;

fn shell(home: &Path, command: &str) -> Terminal {
    let mut shell = Terminal::run(
        home,
        &["sh", "-i"],
        &[("GAME", GAME), ("EDITOR", "sh editor")],
    );
    shell.sees("ready$").types(command).types("\r");
    shell
}

/// Stops the game by a signal that it cannot catch, and waits for the shell to take the terminal.
#[track_caller]
fn stop_unseen(shell: &Terminal, game: Pid) {
    kill_process(game, Signal::STOP).unwrap();
    eventually(
        || "the shell's turn".into(),
        || shell.foreground() != Some(game),
    );
}

/// The shell has the terminal, and answers.
#[track_caller]
fn prompts(shell: &mut Terminal, number: u32) -> &mut Terminal {
    eventually(
        || "the shell's turn".into(),
        || shell.foreground().unwrap().as_raw_pid() as u32 == shell.id(),
    );
    assert!(!shell.is_restored().screen().alternate_screen());
    shell
        .types(&format!("echo $(({number} * 7))th\r"))
        .sees(&format!("{}th", number * 7))
}

#[test]
fn ctrl_z_gives_the_prompt_at_once_and_fg_redraws_with_or_without_a_script() {
    for command in [
        "\"$GAME\" play sandbox-g2",
        "sh -c '\"$GAME\" play sandbox-g2; echo over'",
    ] {
        let home = tempdir().unwrap();
        let mut shell = shell(home.path(), command);
        turned(&mut shell);
        for number in [11, 12] {
            prompts(shell.types(CTRL_Z).sees("Stopped"), number)
                .types("fg\r")
                .sees("torn 98");
        }
        assert_kept(home.path());
        prompts(shell.types(CTRL_C), 13);
    }
}

#[test]
fn with_no_shell_ctrl_z_does_nothing() {
    // As `ssh -t` starts the game, and as it starts a script.
    let scripts = ["exec \"$0\"", "\"$0\"; exit $?"];
    for script in scripts {
        let home = tempdir().unwrap();
        let mut game = Terminal::run(home.path(), &["sh", "-c", script, GAME], &[]);
        game.sees("Campaign").types(CTRL_Z).types("?").sees("Keys");
        assert_eq!(game.count("\x1b[?1049l"), 0);
        assert_eq!(game.types(CTRL_C).is_restored().exit_status(), 0);
    }
}

#[test]
fn a_stop_from_outside_restores_the_terminal_and_one_unseen_is_mended_after() {
    let home = tempdir().unwrap();
    let mut shell = shell(home.path(), "\"$GAME\"");
    let game = shell.sees("Campaign").foreground().unwrap();
    kill_process(game, Signal::TSTP).unwrap();
    prompts(shell.sees("Stopped"), 11)
        .types("fg\r")
        .sees("Campaign");
    stop_unseen(&shell, game);
    shell
        .repaints(|shell| _ = shell.types("stty sane; fg\n"))
        .types("?")
        .sees("Keys");
    prompts(shell.types(CTRL_C), 12);
}

#[test]
fn a_job_in_the_background_leaves_the_terminal_alone_and_can_be_killed() {
    let home = tempdir().unwrap();
    let mut shell = shell(home.path(), "\"$GAME\"");
    let game = shell.sees("Campaign").foreground().unwrap();
    prompts(shell.types(CTRL_Z).sees("Stopped"), 11)
        .types("bg\r")
        .waits(200);
    prompts(&mut shell, 12).types("fg\r").sees("Campaign");
    prompts(shell.types(CTRL_Z), 13);
    // What `kill %1` sends.
    for signal in [Signal::TERM, Signal::CONT] {
        kill_process(game, signal).unwrap();
    }
    eventually(
        || "the job to end".into(),
        || {
            shell
                .types("jobs\r")
                .waits(20)
                .screen()
                .contents()
                .contains("Done")
        },
    );
    prompts(&mut shell, 14);
}

#[test]
fn ctrl_z_in_the_editor_stops_both_and_ctrl_c_there_ends_only_the_editor() {
    let home = tempdir().unwrap();
    fs::write(
        home.path().join("editor"),
        "while echo \"editing $words\"; do read words; done",
    )
    .unwrap();
    let mut shell = shell(home.path(), "\"$GAME\" play sandbox-g2");
    turned(&mut shell)
        .types("E")
        .sees("editing")
        .types(CTRL_Z)
        .sees("Stopped");
    prompts(&mut shell, 11)
        .types("fg\ragain\r")
        .sees("editing again");
    shell
        .types(CTRL_C)
        .sees("the script is as it was")
        .sees("torn 98");
}

#[test]
fn a_game_that_ends_in_the_background_does_not_leave_the_shell_a_raw_terminal() {
    let home = tempdir().unwrap();
    let mut shell = shell(home.path(), "\"$GAME\"");
    let game = shell.sees("Campaign").foreground().unwrap();
    stop_unseen(&shell, game);
    for signal in [Signal::TERM, Signal::CONT] {
        kill_process(game, signal).unwrap();
    }
    prompts(&mut shell, 11);
}

#[test]
fn a_game_in_the_background_ends_when_its_shell_has_gone() {
    let home = tempdir().unwrap();
    let script = "sleep 0.3; \"$GAME\" </dev/tty; echo ended with $?";
    fs::write(home.path().join("job"), script).unwrap();
    let mut shell = shell(home.path(), "sh -c 'sh job &'");
    prompts(shell.sees("ended with 0"), 11);
}
