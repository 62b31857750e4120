//! Tells level files apart, so that two never share a draft or a record, and one that is moved or
//! edited keeps both.
//!
//! A file's `name` is optional, and two teachers may choose the same one. So the store keeps a *card*
//! for each level file that has been played: where it was, what it held, and the key of its work.

use std::path::{Path, PathBuf};

use serde::{Deserialize, Serialize};

use super::data_folder::Store;
use super::error::StoreError;
use super::names::{file_stem, stable_hash};
use crate::format::compact;
use crate::game::{FORMAT_VERSION, Level, Plan, WrittenLevel};
use crate::platform::FileKind;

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
    path: String,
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
    levels: Vec<Card>,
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
    fn of(level: &Level, path: String, key: String) -> Self {
        Self {
            key,
            path,
            name: level.name.clone(),
            title: level.title.clone(),
            board: stable_hash(compact(&(level.k, level.n, level.source)).as_bytes()),
            rules: rules_hash(level),
        }
    }

    fn has_words_of(&self, other: &Self) -> bool {
        self.name == other.name && self.title == other.title
    }

    fn is_copy_of(&self, other: &Self) -> bool {
        self.has_words_of(other) && self.rules == other.rules
    }

    /// Whether an edit explains the difference. A new title, board and rules at once make a new level.
    fn may_become(&self, other: &Self) -> bool {
        self.title == other.title && (self.name == other.name || !self.title.is_empty())
            || self.board == other.board
    }

    /// Whether this is more likely `other`, both moved and edited, than a level of its own.
    fn resembles(&self, other: &Self) -> bool {
        let is_titled_alike = !self.title.is_empty() && self.title == other.title;
        let is_named_alike = !self.name.is_empty() && self.rules == other.rules;
        self.name == other.name
            && Path::new(&self.path).file_name() == Path::new(&other.path).file_name()
            && (is_titled_alike && self.board == other.board || is_named_alike)
    }
}

impl Store {
    /// The key of `level`, which is built in unless it has a `file`. It stores nothing: that is for
    /// [`Store::remember`].
    pub(crate) fn key(&self, level: &Level, file: Option<&Path>) -> Result<WorkKey, StoreError> {
        let Some(file) = file else {
            return Ok(WorkKey::named(&level.name));
        };
        let real = self.files().storage.real_path(file).unwrap_or_default();
        let mut card = Card::of(level, real.to_string_lossy().into(), String::new());
        let stem = file.file_stem().unwrap_or_default().to_string_lossy();
        let cards = self.cards()?;
        card.key = match self.recognise(&card, &cards) {
            Some(known) => known.key.clone(),
            None => unused_key(&stem, &card.path, &cards),
        };
        let is_alias = |other: &&Card| {
            other.key != card.key
                && (other.is_copy_of(&card) || other.resembles(&card))
                && (other.path == card.path || self.has_left(other, &cards))
        };
        let aliases = cards.iter().filter(is_alias).map(|other| other.key.clone());
        let former = if level.name.is_empty() {
            &*stem
        } else {
            &level.name
        };
        Ok(WorkKey {
            name: card.key.clone(),
            former: Some(format!("own-{former}")),
            aliases: aliases.collect(),
            card: Some(card),
        })
    }

    /// The card of the level that `new` is, from the surest sign to the least.
    fn recognise<'a>(&self, new: &Card, cards: &'a [Card]) -> Option<&'a Card> {
        let latest = || cards.iter().rev();
        let here = || latest().filter(|card| card.path == new.path);
        let has_left = |card: &&Card| self.has_left(card, cards);
        let was_edited = |card: &&Card| {
            let is_renumbered = || !card.has_words_of(new) && self.is_beside(card);
            !card.path.is_empty() && card.may_become(new) && !is_renumbered()
        };
        here()
            .find(|card| card.is_copy_of(new))
            .or_else(|| latest().filter(|card| card.is_copy_of(new)).find(has_left))
            .or_else(|| here().find(was_edited))
            .or_else(|| latest().filter(|card| card.resembles(new)).find(has_left))
    }

    /// Whether the card's file is gone, or holds another level now.
    fn has_left(&self, card: &Card, cards: &[Card]) -> bool {
        let path = Path::new(&card.path);
        self.files().is_absent(path)
            || self.card_of_file(path).is_some_and(|now| {
                let is_another = || cards.iter().any(|other| other.is_copy_of(&now));
                !now.is_copy_of(card) && (!now.has_words_of(card) || is_another())
            })
    }

    /// Whether the card's level is in some file of the folder where it was.
    fn is_beside(&self, card: &Card) -> bool {
        let folder = Path::new(&card.path).parent().unwrap_or(Path::new(""));
        let files = self.files().ron_files(folder);
        let mut beside = files.iter().filter_map(|path| self.card_of_file(path));
        beside.any(|other| other.is_copy_of(card))
    }

    fn card_of_file(&self, path: &Path) -> Option<Card> {
        if self.files().kind(path) != Some(FileKind::File) {
            return None;
        }
        let level = self.files().read(path).and_then(|file| file.level()).ok()?;
        Some(Card::of(&level, String::new(), String::new()))
    }

    pub(super) fn cards_path(&self) -> PathBuf {
        self.root.join("known-levels.ron")
    }

    /// With those that are not yet written. The last was opened last.
    fn cards(&self) -> Result<Vec<Card>, StoreError> {
        let unwritten = self.unwritten();
        for path in self.parcel_paths() {
            self.check_parcel(&path)?;
        }
        let mut cards: Cards = self.load(&self.cards_path())?.unwrap_or_default();
        for card in unwritten.iter().filter_map(|change| change.card()) {
            cards.put(card);
        }
        Ok(cards.levels)
    }

    /// The caller holds the lock.
    pub(super) fn change_cards(&self, change: impl FnOnce(&mut Cards)) -> Result<(), StoreError> {
        self.update(&self.cards_path(), "KnownLevels", change)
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

/// It follows from the path, so that two games choose the same one, and it is found again even if
/// the cards are lost.
fn unused_key(stem: &str, path: &str, cards: &[Card]) -> String {
    let stem: String = file_stem(stem).chars().take(20).collect();
    let key = |attempt: u64| {
        let hash = stable_hash(format!("{attempt} {path}").as_bytes());
        file_stem(&format!("file-{stem}-{hash:016x}"))
    };
    (0..)
        .map(key)
        .find(|key| cards.iter().all(|card| card.key != *key))
        .expect("there are only so many cards")
}
