//! RON as people type it.
//!
//! ron reads every file first. What it refuses is read again here, by a reader that serde tells what
//! each place should hold. That reader either finds the meaning plain, or says what to write. It
//! works on the text as it stands, so its places are the ones that the person sees.

mod cursor;
mod letters;
mod mistake;
mod numbers;
mod outline;
mod quotes;
mod reader;
mod surroundings;
mod tokens;

#[cfg(test)]
mod tests;

use ron::extensions::Extensions;
use serde::de::DeserializeOwned;

pub(super) use letters::is_invisible;
pub(super) use mistake::Mistake;
pub(super) use outline::Member;
pub(crate) use surroundings::Kind;
pub(super) use surroundings::document;
pub(super) use tokens::Tokens;

pub(super) fn options() -> ron::Options {
    ron::Options::default().with_default_extension(Extensions::IMPLICIT_SOME)
}

pub(super) fn parse<T: DeserializeOwned>(text: &str) -> Result<T, Mistake> {
    options().from_str(text).or_else(|_| parse_as_typed(text))
}

/// The value that starts at `tokens`, whatever follows it.
pub(super) fn parse_value<T: DeserializeOwned>(tokens: Tokens) -> Option<T> {
    T::deserialize(&mut reader::Reader::new(tokens)).ok()
}

pub(super) fn parse_as_typed<T: DeserializeOwned>(text: &str) -> Result<T, Mistake> {
    let mut reader = reader::Reader::new(document(text));
    let value = T::deserialize(&mut reader).map_err(|mistake| reader.cursor.complete(mistake))?;
    surroundings::check_below(text, reader.cursor.last.end).map(|()| value)
}
