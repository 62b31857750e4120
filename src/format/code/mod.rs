//! *Codes*: attacks and levels as a short run of letters that survives chat and mail.
//!
//! A code holds one document a line, as compact RON. An attack on a built-in level gives only that
//! level's name. `packing` turns the lines into letters, and `search` finds them again in any text.

mod error;
mod packing;
mod search;
#[cfg(test)]
mod tests;

use super::campaign;
use super::diagnostic::FileError;
use super::layout::compact;
use super::read::Document;
use super::syntax::{Kind, Tokens, document};
use crate::game::{Attack, Level};

pub(crate) use error::CodeError;

/// The most attacks or levels in one code.
const MAX_DOCUMENTS: usize = 1_000;

pub(crate) fn of_attack(attack: &Attack) -> String {
    of_attacks(std::slice::from_ref(attack))
}

pub(crate) fn of_attacks(attacks: &[Attack]) -> String {
    let lines: Vec<String> = attacks.iter().map(attack_line).collect();
    packing::pack(&lines.join("\n"))
}

/// As [`of_levels`], with a `name` in a comment before the first. It must be a plain file name.
pub(crate) fn of_pack(name: &str, levels: &[Level]) -> String {
    packing::pack(&format!("/*pack {name}*/{}", level_lines(levels)))
}

/// The name of the pack whose code held `first`.
pub(crate) fn pack_name(first: &Document) -> Option<String> {
    Some(
        first
            .text
            .strip_prefix("/*pack ")?
            .split_once("*/")?
            .0
            .into(),
    )
}

/// The levels are taken as they are, with any answers that they hold.
pub(crate) fn of_levels(levels: &[Level]) -> String {
    packing::pack(&level_lines(levels))
}

fn level_lines(levels: &[Level]) -> String {
    let line = |level| format!("Level{}", compact(level));
    let lines: Vec<String> = levels.iter().map(line).collect();
    lines.join("\n")
}

fn attack_line(attack: &Attack) -> String {
    let mut line = format!("Attack{}", compact(attack));
    let name = &attack.level.name;
    if campaign::find(name).is_some_and(|own| own.has_rules_of(&attack.level.clone().into())) {
        let level = document(&line).field("level").expect("an attack has one");
        line.replace_range(level.span(), &compact(name));
    }
    line
}

/// What each code in `text` holds. The documents are given this `name`.
pub(crate) fn find(name: &str, text: &str) -> Vec<Result<Vec<Document>, CodeError>> {
    let documents = |lines: String| {
        if lines.lines().count() > MAX_DOCUMENTS {
            return Err(CodeError::TooMany(MAX_DOCUMENTS));
        }
        let open = |line| Ok(Document::new(name, with_level(line)?));
        lines.split('\n').map(open).collect()
    };
    search::unpack_all(text)
        .into_iter()
        .map(|lines| lines.and_then(documents))
        .collect()
}

/// Whether `text` holds a code, sound or not.
pub(crate) fn is_in(text: &str) -> bool {
    !search::bodies(text).is_empty()
}

/// Puts a built-in level in the place of its name.
fn with_level(line: &str) -> Result<String, CodeError> {
    let mut whole = line.to_owned();
    if let Some(field) = document(line).field("level")
        && field.as_str().starts_with('"')
        && let Some(name) = field.clone().quoted_text()
    {
        let level = campaign::find(&name).ok_or(CodeError::UnknownLevel(name))?;
        whole.replace_range(field.span(), &compact(&level.for_sharing()));
    }
    Ok(whole)
}

impl Document {
    fn is_ron(&self) -> bool {
        let first = Tokens::new(&self.text).members().next();
        first.is_some_and(|first| first.name.is_some())
            || self.kind().is_some_and(|kind| self.is_plainly(kind))
    }

    /// Whether this stands for what a code in it holds.
    pub(crate) fn is_code(&self) -> bool {
        !self.is_ron() && is_in(&self.text)
    }

    /// What the codes in this text hold, or itself if it is RON or has no code.
    pub(crate) fn unpacked(self) -> Result<Vec<Self>, FileError> {
        let codes = if self.is_ron() {
            Vec::new()
        } else {
            find(&self.name, &self.text)
        };
        if codes.is_empty() {
            return Ok(vec![self]);
        }
        let codes: Result<Vec<_>, _> = codes.into_iter().collect();
        Ok(codes.map_err(|error| error.in_file(&self.name))?.concat())
    }

    /// [`Self::unpacked`], for a caller that takes one attack or one level.
    pub(crate) fn unpacked_alone(self) -> Result<Self, FileError> {
        let mut all = self.unpacked()?;
        if all.len() == 1 {
            return Ok(all.remove(0));
        }
        let (what, help) = match all[0].kind() {
            Some(Kind::Level) => ("levels", "`turncoat play` and `check` take a pack"),
            _ => ("attacks", "`turncoat grade` marks them all"),
        };
        let reason = format!("this holds {} {what}, and one is wanted here", all.len());
        Err(FileError::new(&all[0].name, &reason, help))
    }
}
