//! Reads RON as people type it.
//!
//! `ron` does all the deserialising. It gets the text as it stands first, so a clean file is not
//! copied. If it refuses, the text is mended into strict RON (`mend`), and it gets that. If it refuses
//! again, `explain` finds the place in the typed text and says what to write there.

mod expected;
mod explain;
mod kind;
mod letters;
mod members;
mod mend;
mod mistake;
mod numbers;
mod prose;
mod quotes;
mod tokens;

#[cfg(test)]
mod fuzz_tests;
#[cfg(test)]
mod tests;

use ron::extensions::Extensions;
use serde::de::DeserializeOwned;

pub(crate) use kind::Kind;
pub(super) use letters::{is_invisible, line_and_column};
pub(super) use members::Member;
pub(super) use mistake::Mistake;
pub(super) use prose::document;
pub(super) use tokens::Tokens;

use expected::{Refusal, Ron};
use mend::Mender;

pub(super) fn options() -> ron::Options {
    ron::Options::default().with_default_extension(Extensions::IMPLICIT_SOME)
}

/// Every struct within `T` must deny unknown fields: that is how `ron` is made to name the known ones.
pub(super) fn parse<T: DeserializeOwned>(text: &str) -> Result<T, Mistake> {
    deserialize(text, &options()).or_else(|_| parse_as_typed(text))
}

fn parse_as_typed<T: DeserializeOwned>(text: &str) -> Result<T, Mistake> {
    // Mending limits the nesting itself.
    fn read<T: DeserializeOwned>(mended: &str) -> Result<T, Refusal> {
        deserialize(mended, &options().without_recursion_limit())
    }
    let ron = Ron(|start| read::<T>(start).err());
    let tokens = document(text);
    let (mended, end) = Mender::new(tokens.clone(), ron).finish();
    let value = read(&mended)
        .map_err(|refusal| explain::refusal(Mender::new(tokens, ron), &mended, refusal))?;
    prose::check_below(text, end)?;
    Ok(value)
}

/// The only call of `ron`'s deserialiser on `T`, which is slow to compile.
#[inline(never)]
fn deserialize<T: DeserializeOwned>(text: &str, options: &ron::Options) -> Result<T, Refusal> {
    let mut ron =
        ron::Deserializer::from_str_with_options(text, options).map_err(|header| Refusal {
            error: header.code,
            at: 0,
        })?;
    let read = T::deserialize(&mut ron).and_then(|value| ron.end().map(|()| value));
    read.map_err(|error| Refusal {
        error,
        at: text.len() - ron.remainder().len(),
    })
}
