//! Tells level files apart, so that two never share a draft or a record, and one that is moved or
//! edited keeps both.
//!
//! A file's `name` is optional, and two teachers may choose the same one. So the store keeps a *card*
//! for each level file that has been played: where it was, what it held, and the key of its work.

use std::path::Path;

use serde::{Deserialize, Serialize};

use super::names::stable_hash;
use crate::format::compact;
use crate::game::{FORMAT_VERSION, Level, Plan, WrittenLevel};

/// What the files of a level's work are named after.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct WorkKey {
    pub(super) name: String,
    /// What earlier releases called it, and perhaps other levels too. Those files are read until the
    /// level has its own, and are never changed.
    pub(super) former: Option<String>,
    /// Other keys of the same level, as when it was played in two places and one has gone.
    pub(super) aliases: Vec<String>,
    pub(super) card: Option<Card>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(super) struct Card {
    pub(super) key: String,
    /// Empty for a level that came through a pipe.
    pub(super) path: String,
    name: String,
    title: String,
    /// A hash of the grid and the source.
    board: u64,
    /// A hash of all the rules.
    rules: u64,
}

#[derive(Default, Serialize, Deserialize)]
#[serde(rename = "KnownLevels", deny_unknown_fields)]
pub(super) struct Cards {
    version: u32,
    pub(super) levels: Vec<Card>,
}

fn rules_hash(level: &Level) -> u64 {
    stable_hash(compact(&WrittenLevel::from(level.clone()).rules_alone()).as_bytes())
}

impl WorkKey {
    /// A built-in or generated level, whose name is its own.
    pub(crate) fn named(name: &str) -> Self {
        Self {
            name: name.into(),
            former: None,
            aliases: Vec::new(),
            card: None,
        }
    }

    /// An attack that is played back from a file called `name`.
    pub(crate) fn of_replay(name: &str, level: &Level, plan: &Plan) -> Self {
        let hash = rules_hash(level) ^ stable_hash(compact(plan).as_bytes());
        Self {
            name: format!("replay-{hash:016x}"),
            former: Some(format!("replay-{name}")),
            aliases: Vec::new(),
            card: None,
        }
    }

    pub(crate) fn name(&self) -> &str {
        &self.name
    }

    /// The level has been edited while it was open, so it is certainly the same one.
    pub(crate) fn follow(&mut self, level: &Level) {
        if let Some(card) = &mut self.card {
            *card = Card::of(level, card.path.clone(), card.key.clone());
        }
    }
}

impl Card {
    pub(super) fn of(level: &Level, path: String, key: String) -> Self {
        Self {
            key,
            path,
            name: level.name.clone(),
            title: level.title.clone(),
            board: stable_hash(compact(&(level.k, level.n, level.source)).as_bytes()),
            rules: rules_hash(level),
        }
    }

    pub(super) fn has_words_of(&self, other: &Self) -> bool {
        self.name == other.name && self.title == other.title
    }

    pub(super) fn is_copy_of(&self, other: &Self) -> bool {
        self.has_words_of(other) && self.rules == other.rules
    }

    /// Whether an edit explains the difference. A new title, board and rules at once make a new level.
    pub(super) fn may_become(&self, other: &Self) -> bool {
        self.title == other.title && (self.name == other.name || !self.title.is_empty())
            || self.board == other.board
    }

    /// Whether this is more likely `other`, both moved and edited, than a level of its own.
    pub(super) fn resembles(&self, other: &Self) -> bool {
        let is_titled_alike = !self.title.is_empty() && self.title == other.title;
        let is_named_alike = !self.name.is_empty() && self.rules == other.rules;
        self.name == other.name
            && Path::new(&self.path).file_name() == Path::new(&other.path).file_name()
            && (is_titled_alike && self.board == other.board || is_named_alike)
    }
}

impl Cards {
    /// Adds those of `other`'s that are for keys not known here.
    pub(super) fn take_in(&mut self, other: &Self) {
        for card in &other.levels {
            if self.levels.iter().all(|known| known.key != card.key) {
                self.put(card);
            }
        }
    }

    pub(super) fn put(&mut self, card: &Card) {
        self.version = FORMAT_VERSION;
        if !self.levels.contains(card) {
            self.levels.retain(|known| known.key != card.key);
            self.levels.push(card.clone());
        }
    }
}
