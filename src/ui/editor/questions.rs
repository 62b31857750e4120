//! Popups whose answer changes the level, and how typed answers are read.

use super::state::EditorState;
use crate::game::{Faults, WrittenLevel};
use crate::ui::popup::{Ask, Choose};
use crate::ui::refusal::Refusal;

pub(super) type Question = Ask<EditorState>;
pub(super) type Choices = Choose<EditorState>;

impl Choices {
    /// Adds a choice that changes the level.
    pub(super) fn with_change(
        self,
        label: &str,
        gloss: &str,
        change: impl FnOnce(&mut WrittenLevel) + 'static,
    ) -> Self {
        self.with(label, gloss, |state, cx| state.change(cx, change))
    }

    /// Adds a choice that leads to a question.
    pub(super) fn with_question(self, label: &str, question: Question) -> Self {
        self.with(label, "", |_, cx| cx.open(question))
    }
}

/// Asks for a line of text, which `read` turns into what `set` stores.
pub(super) fn ask<T: 'static>(
    [title, hint, start]: [&str; 3],
    read: fn(&str) -> Result<T, Refusal>,
    set: impl Fn(&mut WrittenLevel, T) + 'static,
) -> Question {
    Question::new(title, hint, start, move |state, text, cx| {
        let mut written = state.level.clone().into();
        set(&mut written, read(text)?);
        state.replace(written, cx)
    })
}

/// On one line, two slashes stand for the gap between paragraphs.
pub(super) fn prose(text: &str) -> Result<String, Refusal> {
    Ok(text.replace(" // ", "\n\n"))
}

pub(super) fn number(text: &str) -> Result<u64, Refusal> {
    let digits = text.replace([',', '_'], "");
    digits.parse().map_err(|_| Refusal::NotANumber)
}

/// A number, or nothing for no limit.
pub(super) fn limit(text: &str) -> Result<Option<u64>, Refusal> {
    (!text.is_empty()).then(|| number(text)).transpose()
}

/// A rate and a seed, or nothing for no faults.
pub(super) fn faults(text: &str) -> Result<Option<Faults>, Refusal> {
    if text.is_empty() {
        return Ok(None);
    }
    let (rate, seed) = text.split_once(' ').ok_or(Refusal::NotFaults)?;
    Ok(Some(Faults {
        rate: rate.parse().map_err(|_| Refusal::NotFaults)?,
        seed: seed.trim().parse().map_err(|_| Refusal::NotFaults)?,
    }))
}
