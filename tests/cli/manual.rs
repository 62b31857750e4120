//! Runs every example in the README, the docs and `--help` to its end, and follows every link.
#![cfg(unix)]

use std::collections::{BTreeMap, BTreeSet};
use std::fs;
use std::path::{Path, PathBuf};
use std::process::{Command, Output, Stdio};

use tempfile::TempDir;

const GAME: &str = env!("CARGO_BIN_EXE_turncoat");

/// The examples' `my-level.ron`. The solver proves its records at once, so no search has to be cut short.
const LEVEL: &str = r#"Level(
    name: "mine", k: 1, source: (7, 7), budget: (traitors: 2), goals: [(count: Fooled, at_least: 90)],
    solution: (traitors: [(at: (3, 3), orders: [Flood(Lie("flee"))]), (at: (3, 4), orders: [Flood(Lie("flee"))])]),
)"#;

/// Stands for every attack that an example names. It wins [`LEVEL`].
const ATTACK: &str = r#"Attack(
    version: 1,
    level: (name: "the-pair", k: 1, source: (7, 7)),
    traitors: [(at: (3, 3), orders: [Flood(Lie("flee"))]), (at: (3, 4), orders: [Flood(Lie("flee"))])],
)"#;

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

/// The parts of a page that are outside its blocks of code.
fn prose(page: &str) -> impl Iterator<Item = &str> {
    page.split("```").step_by(2)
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
    for name in names.filter(|name| *name != "help") {
        examples.extend(help_examples(&[command, &[name]].concat()));
    }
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
                "Level" | "Lesson" => "check",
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
        let spans = prose(&page).flat_map(|text| text.split('`').skip(1).step_by(2));
        let is_whole = |span: &&str| {
            span.split(' ').skip(2).any(|word| !word.starts_with("--"))
                && !span.contains(|letter: char| letter.is_uppercase() || "[|…".contains(letter))
        };
        commands.extend(spans.filter(is_whole).map(|span| span.replace('\n', " ")));
    }
    commands.retain(|command| command.starts_with("turncoat"));
    commands
}

/// A folder that holds the files which the examples name.
fn example_folder() -> TempDir {
    let folder = tempfile::tempdir().unwrap();
    for (name, text) in [
        ("attack.ron", ATTACK),
        ("worst.ron", ATTACK),
        ("attacks/bo.ron", ATTACK),
        ("homework/ada.ron", ATTACK),
        ("docs/pictures/takeover.ron", ATTACK),
        ("names.txt", "Ada\nBo\n"),
        ("sheet.csv", "Identifier,Grade\nParticipant 1,\n"),
        ("my-level.ron", LEVEL),
        ("my-pack/first.ron", LEVEL),
    ] {
        let path = folder.path().join(name);
        fs::create_dir_all(path.parent().unwrap()).unwrap();
        fs::write(path, text).unwrap();
    }
    let download = crate::classroom::zip(&[("Ada_1_assignsubmission_file/a.ron", ATTACK)]);
    fs::write(folder.path().join("download.zip"), download).unwrap();
    folder
}

/// Every file under `folder` that holds something. A redirection makes an empty file even if nothing is printed.
fn contents(folder: &Path) -> BTreeMap<PathBuf, Vec<u8>> {
    let mut files = BTreeMap::new();
    for entry in fs::read_dir(folder).unwrap() {
        let path = entry.unwrap().path();
        if path.is_dir() {
            files.extend(contents(&path));
        } else {
            files.insert(path.clone(), fs::read(path).unwrap());
        }
    }
    files.retain(|_, bytes| !bytes.is_empty());
    files
}

fn shell(command: &str, folder: &Path) -> Output {
    let home = tempfile::tempdir().unwrap();
    let path = format!(
        "{}:{}",
        Path::new(GAME).parent().unwrap().display(),
        std::env::var("PATH").unwrap()
    );
    Command::new("sh")
        .args(["-c", command])
        .current_dir(folder)
        .env("PATH", path)
        .env("TURNCOAT_HOME", home.path())
        .stdin(Stdio::null())
        .output()
        .unwrap()
}

fn assert_does_its_work(command: &str, folder: &Path) {
    let before = contents(folder);
    let output = shell(command, folder);
    let notes = String::from_utf8_lossy(&output.stderr);
    let subcommand = command.split_whitespace().nth(1);
    if matches!(subcommand, None | Some("play" | "replay")) {
        // The game checks its arguments and files before it looks for a terminal.
        assert!(notes.contains("needs a terminal"), "{command}: {notes}");
        return;
    }
    assert!(output.status.success(), "{command}: {notes}");
    assert!(
        !output.stdout.is_empty() || contents(folder) != before,
        "{command} printed nothing and wrote nothing"
    );
    if command.contains("--frontier") {
        let table = String::from_utf8_lossy(&output.stdout);
        assert!(table.trim_end().ends_with("proved"), "{command}: {table}");
    } else if subcommand == Some("solve") && !command.contains("--trim") {
        assert!(notes.trim_end().ends_with("optimal"), "{command}: {notes}");
    }
}

#[test]
fn every_command_in_the_manual_runs_to_its_end_with_a_result() {
    let commands = commands();
    assert!(commands.len() > 30);
    for line in commands {
        let folder = example_folder();
        for command in line.split(" && ") {
            if command.starts_with("turncoat") {
                assert_does_its_work(command, folder.path());
            }
        }
    }
}

/// A `console` block is a command after `$ `, and then all that it prints.
#[test]
fn every_transcript_is_what_its_command_prints() {
    let mut compared = 0;
    for (_, page) in pages() {
        for block in blocks(&page, "console") {
            let (command, shown) = block.strip_prefix("$ ").unwrap().split_once('\n').unwrap();
            let output = shell(command, example_folder().path());
            assert_eq!(String::from_utf8_lossy(&output.stdout), shown, "{command}");
            compared += 1;
        }
    }
    assert!(compared > 0);
}

/// The anchors that GitHub gives a page's headings.
fn anchors(page: &str) -> Vec<String> {
    prose(page)
        .flat_map(str::lines)
        .filter(|line| line.starts_with('#'))
        .map(|heading| {
            let words = heading.trim_start_matches('#').trim().to_lowercase();
            words.replace(' ', "-").replace(
                |letter: char| !letter.is_alphanumeric() && !"-_".contains(letter),
                "",
            )
        })
        .collect()
}

#[test]
fn every_relative_link_leads_to_its_file_and_heading() {
    let mut followed = 0;
    for (path, page) in pages() {
        let links = prose(&page)
            .flat_map(|text| text.split("](").skip(1))
            .filter_map(|rest| rest.split(')').next());
        for link in links.filter(|link| !link.contains("://")) {
            let (file, anchor) = link.split_once('#').unwrap_or((link, ""));
            let target = if file.is_empty() {
                path.clone()
            } else {
                path.with_file_name(file)
            };
            assert!(target.exists(), "{link} in {}", path.display());
            if !anchor.is_empty() {
                let headings = anchors(&fs::read_to_string(target).unwrap());
                assert!(
                    headings.iter().any(|heading| heading == anchor),
                    "{link} in {} is none of {headings:?}",
                    path.display()
                );
                followed += 1;
            }
        }
    }
    assert!(followed > 0);
}

#[test]
fn the_readme_lists_every_page() {
    let readme = fs::read_to_string("README.md").unwrap();
    for (path, _) in pages() {
        let link = format!("({})", path.display());
        assert!(
            path.ends_with("README.md") || readme.contains(&link),
            "{link}"
        );
    }
}
