//! Folders depend one way only, nothing inside one imports in a circle, and the core touches no
//! file, terminal or clock.

mod imports;

use std::fs;
use std::path::{Path, PathBuf};

/// Each may use only those before it.
const ORDER: [&str; 21] = [
    "words",
    "grid",
    "protocol",
    "engine",
    "theory",
    "rivals",
    "game",
    "explain",
    "solver",
    "lab",
    "format",
    "scene",
    "api",
    "platform",
    "store",
    "classroom",
    "export",
    "ui",
    "browser",
    "native",
    "cli",
];

fn sources(folder: &Path) -> Vec<PathBuf> {
    let paths = fs::read_dir(folder)
        .unwrap()
        .map(|entry| entry.unwrap().path());
    paths
        .flat_map(|path| {
            if path.is_dir() {
                sources(&path)
            } else {
                vec![path]
            }
        })
        .filter(|path| path.extension().unwrap() == "rs")
        .collect()
}

/// Each file of a folder, with its code but not its comments. Tests may use any layer as a referee.
fn code(folder: &Path) -> Vec<(PathBuf, String)> {
    let is_test = |path: &Path| {
        path.iter()
            .any(|part| part == "tests" || part.to_string_lossy().ends_with("tests.rs"))
    };
    let read = |path: PathBuf| {
        let text = fs::read_to_string(&path).unwrap().replace('\r', "");
        let lines = text
            .split("#[cfg(test)]\nmod tests {")
            .next()
            .unwrap()
            .lines();
        let code: Vec<&str> = lines
            .filter(|line| !line.trim_start().starts_with("//"))
            .collect();
        (path, code.join("\n"))
    };
    sources(folder)
        .into_iter()
        .filter(|path| !is_test(path))
        .map(read)
        .collect()
}

/// The words of `banned` that a folder's code holds.
fn offences(folder: &str, banned: &[String]) -> Vec<String> {
    let mut offences = Vec::new();
    for (path, code) in code(&Path::new("src").join(folder)) {
        let held = banned.iter().filter(|word| code.contains(*word));
        offences.extend(held.map(|word| format!("{}: {word}", path.display())));
    }
    offences
}

#[test]
fn no_files_or_subfolders_of_a_folder_import_each_other_in_a_circle() {
    let module = |(path, code): (PathBuf, String)| {
        let path = path.with_extension("");
        let names = path
            .iter()
            .skip(1)
            .map(|name| name.to_string_lossy().into_owned());
        (
            names
                .filter(|name| name != "mod" && name != "lib")
                .collect(),
            code,
        )
    };
    let circles = imports::Imports::of(code(Path::new("src")).into_iter().map(module)).circles();
    assert!(
        circles.is_empty(),
        "these imports lie on circles:\n{}",
        circles.join("\n")
    );
}

#[test]
fn each_folder_uses_only_those_before_it() {
    for entry in fs::read_dir("src")
        .unwrap()
        .map(Result::unwrap)
        .filter(|entry| entry.path().is_dir() && entry.file_name() != "bench")
    {
        let name = entry.file_name().into_string().unwrap();
        let at = ORDER
            .iter()
            .position(|layer| *layer == name)
            .expect("a new folder needs its place in the order");
        // Grouped imports and long climbs would hide a use from this search.
        let mut banned = vec!["crate::{".into(), "super::super::super".into()];
        banned.extend(ORDER[at + 1..].iter().flat_map(|layer| {
            [
                format!("crate::{layer}"),
                format!("super::super::{layer}::"),
            ]
        }));
        assert_eq!(offences(&name, &banned), Vec::<String>::new());
    }
}

#[test]
fn the_core_has_no_files_terminal_or_clock() {
    let banned = [
        "std::fs",
        "std::io",
        "std::env",
        "Instant",
        "SystemTime",
        "::now()",
        "println!",
        "ratatui",
        "crossterm",
    ]
    .map(String::from);
    ORDER[..10]
        .iter()
        .for_each(|layer| assert_eq!(offences(layer, &banned), Vec::<String>::new()));
}

#[test]
fn screens_stores_and_formats_reach_the_outside_only_through_the_host() {
    let banned = ["std::fs", "std::env", "std::thread", "crossterm"].map(String::from);
    for folder in ["ui", "store", "format"] {
        assert_eq!(offences(folder, &banned), Vec::<String>::new());
    }
}

/// A screen is any part of `ui`, the popups aside, that implements `Screen`.
#[test]
fn only_the_opener_imports_a_screen() {
    let files = code(Path::new("src/ui"));
    let part = |path: &Path| {
        path.with_extension("")
            .iter()
            .nth(2)
            .unwrap()
            .to_string_lossy()
            .into_owned()
    };
    let mut screens = Vec::from_iter(
        files
            .iter()
            .filter(|(_, code)| code.contains("Screen for "))
            .map(|(path, _)| part(path)),
    );
    screens.retain(|screen| screen != "popup");
    assert!(screens.len() >= 8, "only {screens:?} were found");
    for (path, code) in files.iter().filter(|(path, _)| part(path) != "open") {
        let to_ui =
            "super::".repeat(path.iter().count() - 2 - usize::from(path.ends_with("mod.rs")));
        for screen in screens
            .iter()
            .filter(|screen| **screen != part(path) && !to_ui.is_empty())
        {
            let is_imported = [format!("ui::{screen}"), format!("{to_ui}{screen}")]
                .iter()
                .any(|name| code.contains(name));
            assert!(!is_imported, "{} imports {screen}", path.display());
        }
    }
}

#[test]
fn the_theory_shares_nothing_with_the_engines_that_it_referees() {
    let engines = ["folded", "literal", "Outcome"].map(String::from);
    // The theory's own `rel_czp` ends in the same letters.
    let czp = [':', ' ', '{', '(', '!', '&'].map(|before| format!("{before}czp"));
    let banned = [&engines[..], &czp].concat();
    assert_eq!(offences("theory", &banned), Vec::<String>::new());
}
