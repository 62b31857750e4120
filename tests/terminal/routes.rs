//! A way to each screen of the game, and to each mode that takes keys of its own.

use std::collections::BTreeSet;
use std::fs;
use std::path::Path;

/// Starts a sandbox in which two traitors have turned their cluster.
pub(crate) const TURNED: &str = "play sandbox-g2";

pub(crate) struct Route {
    /// The type that draws it.
    screen: &'static str,
    pub(crate) arguments: &'static str,
    pub(crate) keys: &'static str,
    /// What shows that it has been reached.
    pub(crate) words: &'static str,
}

const fn route(
    screen: &'static str,
    arguments: &'static str,
    keys: &'static str,
    words: &'static str,
) -> Route {
    Route {
        screen,
        arguments,
        keys,
        words,
    }
}

pub(crate) const ROUTES: &[Route] = &[
    route("Title", "", "", "Campaign"),
    route("Menu", "", "down enter", "Rumours"),
    route("Menu", "", "down down down enter", "Today's challenge"),
    route("Menu", "play pack", "", "Across"),
    route("LessonScreen", "", "enter", "Lesson"),
    route(
        "GradebookScreen",
        "play pack",
        "end enter a t t a c k . r o n enter",
        "Gradebook",
    ),
    route("Lab", "", "down down down down enter", "Lab"),
    route("Lab", "", "down down down down enter tab tab", "Lab"),
    route("Editor", "", "end up up enter enter enter", "Level editor"),
    route(
        "Editor",
        "",
        "end up up enter enter enter tab",
        "Level editor",
    ),
    route("Page", "play pack/level.ron", "", "enter play"),
    route("Page", TURNED, "?", "Keys"),
    route("Page", TURNED, "d", "Glossary"),
    route("PlayScreen", TURNED, "", "torn 98"),
    route("PlayScreen", TURNED, "-", "each dot is a cluster"),
    route("PlayScreen", TURNED, "g", "The whole grid"),
    route("PlayScreen", TURNED, "tab", "on/off"),
    route("PlayScreen", TURNED, "m", "esc"),
    route("PlayScreen", TURNED, "u v up", "esc cancel"),
    route("PlayScreen", TURNED, "u - c left", "esc cancel"),
    route("PlayScreen", "play sandbox-g4", "space", "1 traitor"),
    route("PlayScreen", "play defence.ron", "enter space", "guard"),
    route("PlayScreen", "play calls.ron", "enter", "impossible"),
    route(
        "Calendar",
        "",
        "down down down enter down enter",
        "month before",
    ),
    route("Trades", "play piecework", "enter F", "the frontier"),
    route("Workshop", TURNED, "W", "Workshop"),
    route("Choose", TURNED, "f", "Orders"),
    route("Ask", TURNED, "s", "Save this"),
    route("TextScreen", TURNED, "e", "as text"),
    route("Wait", TURNED, "a down down enter", "Searching"),
    route("FilmScreen", "replay attack.ron", "", "Film"),
    route("VerdictScreen", TURNED, "enter enter", "Verdict"),
    route("WhyScreen", TURNED, "left left left w", "Why"),
];

/// The files that the routes open.
pub(crate) fn furnish(home: &Path) {
    let levels = [
        (
            "pack/level.ron",
            r#"title: "Across", k: 2, source: (55, 55), budget: (traitors: 3), hints: ["Touch."],
            goals: [(count: Fooled, at_least: 90)]"#,
        ),
        (
            "defence.ron",
            "k: 1, source: (7, 7), budget: (traitors: 2), goals: [(count: Fooled, at_most: 0)],
            defence: (guards: 4, quorum: true, source: (from: (6, 6), to: (8, 8)))",
        ),
        (
            "calls.ron",
            "k: 1, source: (7, 7), budget: (traitors: 1),
            goals: [(count: Fooled, at_least: 1, callable: true), (count: Starved, at_least: 3, callable: true)]",
        ),
    ];
    fs::create_dir_all(home.join("pack")).unwrap();
    for (name, fields) in levels {
        fs::write(
            home.join(name),
            format!(r#"Level(briefing: "Go.", {fields})"#),
        )
        .unwrap();
    }
    fs::copy("tests/vectors/g2-takeover.ron", home.join("attack.ron")).unwrap();
}

fn screens_in(path: &Path) -> Vec<String> {
    if path.is_dir() {
        let inside = fs::read_dir(path)
            .unwrap()
            .map(|entry| entry.unwrap().path());
        return inside
            .filter(|path| !path.ends_with("tests"))
            .flat_map(|path| screens_in(&path))
            .collect();
    }
    let name = |rest: &str| {
        rest.chars()
            .take_while(char::is_ascii_alphanumeric)
            .collect()
    };
    fs::read_to_string(path)
        .unwrap_or_default()
        .split(" Screen for ")
        .skip(1)
        .map(name)
        .collect()
}

#[test]
fn every_screen_has_a_route() {
    let routed = BTreeSet::from_iter(ROUTES.iter().map(|route| route.screen.to_owned()));
    assert_eq!(BTreeSet::from_iter(screens_in("src/ui".as_ref())), routed);
}
