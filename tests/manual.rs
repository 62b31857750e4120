//! Runs every example in the README, the docs and `--help`.
#![cfg(unix)]

use std::collections::BTreeSet;
use std::fs;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use std::time::{Duration, Instant};

use rustix::process::{Pid, Signal, kill_process};

const GAME: &str = env!("CARGO_BIN_EXE_turncoat");
/// A long command is interrupted after this, and must then end well with its results so far.
const SAMPLE: Duration = Duration::from_secs(2);

fn pages() -> Vec<(PathBuf, String)> {
    let docs = fs::read_dir("docs")
        .unwrap()
        .map(|entry| entry.unwrap().path())
        .filter(|path| path.is_file());
    docs.chain(["README.md".into()])
        .map(|path| (path.clone(), fs::read_to_string(path).unwrap()))
        .collect()
}

/// The examples of the page on teaching build on each other, and `teaching.rs` runs them in order.
fn pages_of_examples() -> impl Iterator<Item = (PathBuf, String)> {
    pages()
        .into_iter()
        .filter(|(path, _)| !path.ends_with("teaching.md"))
}

fn blocks<'a>(page: &'a str, language: &'a str) -> impl Iterator<Item = &'a str> {
    page.split("```")
        .skip(1)
        .step_by(2)
        .filter_map(move |block| block.strip_prefix(language)?.strip_prefix('\n'))
}

fn help(command: &[&str]) -> String {
    String::from_utf8(
        Command::new(GAME)
            .args(command)
            .arg("--help")
            .output()
            .unwrap()
            .stdout,
    )
    .unwrap()
}

/// The examples of a command and of all those under it, each of which must have some.
fn help_examples(command: &[&str]) -> Vec<String> {
    let text = help(command);
    let section = |title| {
        text.split(title)
            .nth(1)
            .unwrap_or_default()
            .lines()
            .skip(1)
            .take_while(|line| !line.is_empty())
    };
    let mut examples: Vec<String> = section("Examples:")
        .map(|line| line.trim().into())
        .collect();
    assert!(!examples.is_empty(), "{command:?} has no examples");
    let names = section("Commands:")
        .filter(|line| !line.starts_with("   "))
        .filter_map(|line| line.split_whitespace().next());
    names
        .filter(|name| *name != "help")
        .for_each(|name| examples.extend(help_examples(&[command, &[name]].concat())));
    examples
}

#[test]
fn every_attack_and_level_in_the_manual_is_good() {
    let folder = tempfile::tempdir().unwrap();
    let mut checked = 0;
    for (path, page) in pages_of_examples() {
        for block in blocks(&page, "ron") {
            let command = match block.split('(').next().unwrap().lines().last().unwrap() {
                "Attack" => "run",
                "Level" => "check",
                // The game's own tests load these.
                "Settings" => continue,
                "Theme" if path.ends_with("settings.md") => continue,
                other => panic!(
                    "nothing runs the example of a {other} in {}",
                    path.display()
                ),
            };
            fs::write(folder.path().join("example.ron"), block).unwrap();
            let output = Command::new(GAME)
                .args([command, "example.ron"])
                .current_dir(&folder)
                .output()
                .unwrap();
            assert!(
                output.status.success() && output.stderr.is_empty(),
                "{}: {output:?}",
                path.display()
            );
            checked += 1;
        }
    }
    assert!(checked >= 3);
}

/// Those in `sh` blocks, and those in code spans that have arguments and no placeholder.
fn commands() -> BTreeSet<String> {
    let mut commands = BTreeSet::from_iter(help_examples(&[]));
    for (_, page) in pages_of_examples() {
        commands.extend(blocks(&page, "sh").flat_map(str::lines).map(String::from));
        let spans = page
            .split("```")
            .step_by(2)
            .flat_map(|prose| prose.split('`').skip(1).step_by(2));
        let is_whole = |span: &&str| {
            span.split(' ').skip(2).any(|word| !word.starts_with("--"))
                && !span.contains(|letter: char| letter.is_uppercase() || "[|…".contains(letter))
        };
        commands.extend(spans.filter(is_whole).map(|span| span.replace('\n', " ")));
    }
    commands.retain(|command| command.starts_with("turncoat"));
    commands
}

#[test]
fn every_command_in_the_manual_runs() {
    let commands = commands();
    assert!(commands.len() > 30);
    for command in commands {
        let folder = tempfile::tempdir().unwrap();
        ["homework", "attacks", "my-pack", "docs/pictures"]
            .iter()
            .for_each(|name| fs::create_dir_all(folder.path().join(name)).unwrap());
        for (name, sample) in [
            ("attack.ron", "g2-one-cluster"),
            ("attacks/bo.ron", "g1-corner"),
            ("worst.ron", "g2-three-silent"),
            ("docs/pictures/takeover.ron", "g1-corner"),
        ] {
            fs::copy(
                format!("tests/vectors/{sample}.ron"),
                folder.path().join(name),
            )
            .unwrap();
        }
        for name in ["my-level.ron", "my-pack/first.ron"] {
            fs::copy("tests/formats/v1/level.ron", folder.path().join(name)).unwrap();
        }
        let homework = r#"Attack(version: 1, level: (name: "the-pair", k: 1, source: (7, 7)))"#;
        fs::write(folder.path().join("homework/ada.ron"), homework).unwrap();
        command
            .split(" && ")
            .filter(|part| part.starts_with("turncoat"))
            .for_each(|command| succeeds(command, &folder));
    }
}

fn succeeds(command: &str, folder: &tempfile::TempDir) {
    let path = format!(
        "{}:{}",
        Path::new(GAME).parent().unwrap().display(),
        std::env::var("PATH").unwrap()
    );
    let mut shell = Command::new("sh");
    shell
        .args(["-c", &format!("exec {command}")])
        .current_dir(folder)
        .env("PATH", path)
        .env("TURNCOAT_HOME", folder.path());
    let mut child = shell
        .stdin(Stdio::null())
        .stdout(Stdio::null())
        .stderr(Stdio::piped())
        .spawn()
        .unwrap();
    let started = Instant::now();
    let is_long = ["turncoat solve", "turncoat theorem"]
        .iter()
        .any(|start| command.starts_with(start))
        && !command.starts_with("turncoat theorem table");
    while is_long && child.try_wait().unwrap().is_none() {
        if started.elapsed() > SAMPLE {
            kill_process(Pid::from_child(&child), Signal::INT).unwrap();
            break;
        }
        std::thread::sleep(Duration::from_millis(5));
    }
    let output = child.wait_with_output().unwrap();
    // The game checks its arguments and files before it looks for a terminal.
    let complaint = String::from_utf8_lossy(&output.stderr);
    assert!(
        output.status.success() || complaint.contains("needs a terminal"),
        "{command}: {complaint}"
    );
}

#[test]
fn every_link_leads_somewhere_and_the_readme_lists_every_page() {
    let readme = fs::read_to_string("README.md").unwrap();
    for (path, page) in pages() {
        assert!(
            path.ends_with("README.md") || readme.contains(&format!("({})", path.display())),
            "{}",
            path.display()
        );
        let links = page
            .split("](")
            .skip(1)
            .filter_map(|rest| rest.split([')', '#']).next());
        for link in links.filter(|link| !link.starts_with("http")) {
            assert!(
                path.with_file_name(link).exists() || link.is_empty(),
                "{link} in {}",
                path.display()
            );
        }
    }
}
