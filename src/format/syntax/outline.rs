//! Finds the parts of a file by its brackets alone, since a parsed value keeps no positions.

use std::ops::Range;

use super::letters::spells;
use super::numbers;
use super::tokens::{Tokens, is_name};
use crate::game::PathStep;

/// One field of a struct, or one item of a list.
#[derive(Clone)]
pub(crate) struct Member<'a> {
    pub(crate) name: Option<&'a str>,
    /// The offset of its name, or with none of its value.
    pub(crate) start: usize,
    pub(crate) value: Tokens<'a>,
}

impl<'a> Tokens<'a> {
    /// The name of the struct that starts here, if it has one.
    pub(super) fn name(&self) -> Option<&'a str> {
        self.peek().filter(|word| is_name(word))
    }

    /// Just past the opening bracket of the struct or list that starts here.
    fn inside(&self) -> Option<Self> {
        let mut tokens = self.clone();
        while tokens.peek().is_some_and(|word| spells(word, "Some")) {
            tokens.nth(1);
        }
        if tokens.name().is_some() {
            tokens.next();
        }
        matches!(tokens.word(), Some("(" | "[")).then_some(tokens)
    }

    pub(crate) fn members(&self) -> impl Iterator<Item = Member<'a>> + use<'a> {
        let mut inside = self.inside();
        let mut first = true;
        std::iter::from_fn(move || {
            let mut tokens = inside.take()?;
            if !std::mem::take(&mut first) && tokens.skip_value().1? != "," {
                return None;
            }
            tokens.peek().filter(|word| !matches!(*word, ")" | "]"))?;
            tokens.skip_blanks();
            let start = tokens.at;
            let mut ahead = tokens.clone();
            let name = ahead.word().filter(|_| ahead.word() == Some(":"));
            let value = if name.is_some() { ahead } else { tokens };
            inside = Some(value.clone());
            Some(Member { name, start, value })
        })
    }

    /// The offset at which the value ends, and the mark that follows it.
    fn skip_value(&mut self) -> (usize, Option<&'a str>) {
        let mut depth = 0_usize;
        loop {
            let end = self.at;
            match self.word() {
                None => return (end, None),
                Some("(" | "[" | "{") => depth += 1,
                mark @ Some(")" | "]" | "}" | ",") if depth == 0 => return (end, mark),
                Some(")" | "]" | "}") => depth -= 1,
                _ => {}
            }
        }
    }

    /// The bracket that closes the struct or list that starts here.
    pub(crate) fn closer(&self) -> Option<Range<usize>> {
        let mut tokens = self.inside()?;
        loop {
            let (end, mark) = tokens.skip_value();
            if mark? != "," {
                return Self { at: end, ..tokens }.next();
            }
        }
    }

    /// The comma after the value that starts here, if it has one.
    pub(crate) fn comma(&self) -> Option<Range<usize>> {
        let (end, mark) = self.clone().skip_value();
        Self { at: end, ..*self }
            .next()
            .filter(|_| mark == Some(","))
    }

    pub(crate) fn member(&self, name: &str) -> Option<Member<'a>> {
        self.members()
            .find(|member| member.name.is_some_and(|typed| spells(typed, name)))
    }

    pub(crate) fn field(&self, name: &str) -> Option<Self> {
        self.member(name).map(|member| member.value)
    }

    fn items(&self) -> impl Iterator<Item = Self> + use<'a> {
        self.members().map(|member| member.value)
    }

    /// The value that starts here.
    pub(crate) fn span(&self) -> Range<usize> {
        let mut tokens = self.clone();
        tokens.skip_blanks();
        tokens.at..tokens.skip_value().0
    }

    pub(crate) fn as_str(&self) -> &'a str {
        &self.text[self.span()]
    }

    pub(crate) fn whole_number(&self) -> Option<u64> {
        self.peek().and_then(numbers::whole)
    }

    /// The deepest part on `path` that is written in the file.
    pub(crate) fn locate(&self, path: &[PathStep]) -> Range<usize> {
        let step = match path.first() {
            None => None,
            Some(PathStep::Field(name)) => self.field(name),
            Some(PathStep::Item(index)) => self.items().nth(*index),
            Some(PathStep::Line(index)) => {
                let list = |owner: &Self, name| {
                    owner.field(name).into_iter().flat_map(|list| list.items())
                };
                list(self, "traitors")
                    .flat_map(|traitor| list(&traitor, "orders"))
                    .chain(list(self, "script"))
                    .nth(*index)
            }
        };
        step.map_or_else(|| self.span(), |inner| inner.locate(&path[1..]))
    }
}
