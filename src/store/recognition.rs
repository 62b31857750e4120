//! Finds which card a level file belongs to, though it may have been moved or edited.

use std::path::{Path, PathBuf};

use super::data_folder::Store;
use super::error::StoreError;
use super::identity::{Card, Cards, WorkKey};
use super::names::{file_stem, stable_hash};
use crate::game::Level;
use crate::platform::FileKind;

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
