//! The game as a player meets it, on a terminal in memory.

mod arrows;
mod classroom;
mod faults;
mod first_hour;
mod footers;
mod journeys;
mod keeping;
mod legibility;
mod looks;
mod manual;
mod mastery;
mod monkey;
#[cfg(unix)]
mod panics;
mod proofs;
mod recipes;
mod rivals;
mod storage;
mod teaching;
mod typing;

use std::path::{Path, PathBuf};
use std::sync::Arc;

use super::Opening;
use super::destination::Destination;
use super::headless::Driver;
use super::play::PlayState;
use crate::format::{Document, campaign};
use crate::game::{Level, Plan, Records};
use crate::native::files::disk;
use crate::platform::Storage;
use crate::platform::memory::MemoryStorage;
use crate::store::{Files, Store, WorkKey};

/// A data folder in memory. Names are relative to it, and a clone is the same folder.
#[derive(Clone, Default)]
struct DataFolder(MemoryStorage);

impl DataFolder {
    const ROOT: &str = "/data";

    fn path(&self, name: &str) -> PathBuf {
        Path::new(Self::ROOT).join(name)
    }

    fn files(&self) -> Files {
        Files::new(Arc::new(self.0.clone()))
    }

    fn store(&self) -> Store {
        Store::new(self.files(), Self::ROOT.into())
    }

    fn records(&self, level: &Level) -> Records {
        self.store().records(&WorkKey::named(&level.name), level)
    }

    fn write(&self, name: &str, contents: impl AsRef<[u8]>) {
        self.0.write(&self.path(name), contents.as_ref()).unwrap();
    }

    fn read(&self, name: impl AsRef<Path>) -> Document {
        self.files()
            .read(&Path::new(Self::ROOT).join(name))
            .unwrap()
    }

    fn list(&self, folder: &str) -> Vec<PathBuf> {
        self.files().ron_files(&self.path(folder))
    }
}

/// A game with a data folder of its own.
struct Game {
    driver: Driver,
    data: DataFolder,
}

impl std::ops::Deref for Game {
    type Target = Driver;

    fn deref(&self) -> &Driver {
        &self.driver
    }
}

impl std::ops::DerefMut for Game {
    fn deref_mut(&mut self) -> &mut Driver {
        &mut self.driver
    }
}

impl Game {
    fn new(opening: Option<Opening>) -> Self {
        Self::in_folder(DataFolder::default(), opening)
    }

    fn in_folder(data: DataFolder, opening: Option<Opening>) -> Self {
        let mut driver = Driver::on(
            Arc::new(data.0.clone()),
            DataFolder::ROOT.as_ref(),
            (80, 24),
            opening,
        );
        driver.settle();
        Self { driver, data }
    }

    fn playing(level: Level) -> Self {
        Self::new(Some(Opening::Level(level, None)))
    }

    fn trial(level: Level, plan: Plan) -> Self {
        Self::new(Some(Opening::Trial(level, plan)))
    }

    fn level(name: &str) -> Self {
        Self::new(Some(built_in(name)))
    }

    /// Quits as Ctrl-C does, and starts again.
    fn restarted(mut self, opening: Option<Opening>) -> Self {
        self.app.persist();
        Self::in_folder(self.data, opening)
    }
}

impl Driver {
    fn go_to(&mut self, place: &str) -> &mut Self {
        self.press("/").write(place).press("enter")
    }

    /// Line breaks and panel edges aside, the screen must hold `words`.
    #[track_caller]
    fn sees(&mut self, words: &str) -> &mut Self {
        assert!(
            self.shows(words),
            "{words:?} is not on the screen:\n{}",
            self.text()
        );
        self
    }

    fn shows(&self, words: &str) -> bool {
        let text = self.text();
        let panel = text
            .lines()
            .map(|row| String::from_iter(row.chars().skip(48)) + " ");
        let both = [text.replace('│', " "), panel.collect()];
        both.iter().any(|text| {
            text.split_whitespace()
                .collect::<Vec<_>>()
                .join(" ")
                .contains(words)
        })
    }
}

fn built_in(name: &str) -> Opening {
    Opening::Level(campaign::find(name).unwrap(), None)
}

fn vector(name: &str) -> Opening {
    Opening::of_file(&disk(), format!("tests/vectors/{name}.ron").as_ref()).unwrap()
}

/// A level of the tests' own, so that the campaign can change.
fn trial_level() -> Level {
    let text = r#"Level(
        name: "trial", title: "Ballot stuffing", k: 2, source: (55, 55), start: (14, 14), score: Fooled,
        briefing: "A cluster believes what six lanes report.\n\nSee that they report what you like.",
        debriefing: "Two traitors make one cluster incorrect, and no more.",
        budget: (traitors: 2, packets: 600), barred: [(from: (10, 20), to: (19, 29))],
        goals: [(count: Fooled, at_least: 90), (count: Fooled, at_most: 0, region: (from: (8, 12), to: (9, 16)), says: "Spare the guards")],
        hints: ["Two that touch.", "Press {orders}, and Turn."],
        solution: (traitors: [(at: (14, 14)), (at: (14, 15))], script: [Turn(value: Lie("retreat"), at: Cluster(1, 1))]),
        par: (nodes: (value: 98, optimal: true), traitors: (value: 2), packets: (value: 560)),
    )"#;
    Document::new("trial", text).level().unwrap()
}

/// That level, won, with the cursor on the second traitor.
fn won_game() -> Game {
    let mut game = Game::playing(trial_level());
    game.press("enter space right space f end enter");
    game
}
