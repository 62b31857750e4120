//! Finds the fields and items of typed text by its brackets alone. A parsed value keeps no positions,
//! and a file that cannot be parsed may still tell its version.

use std::ops::Range;

use super::letters::{spells, visible};
use super::quotes;
use super::tokens::Tokens;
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
    /// Just past the opening bracket of the struct or list that starts here.
    fn inside(&self) -> Option<Self> {
        let mut tokens = self.clone();
        while tokens.peek().is_some_and(|word| spells(word, "Some")) {
            tokens.nth(1);
        }
        tokens.take_name();
        (tokens.take_mark("(") || tokens.take_mark("[")).then_some(tokens)
    }

    pub(crate) fn members(&self) -> impl Iterator<Item = Member<'a>> + use<'a> {
        let mut inside = self.inside();
        let mut is_first = true;
        std::iter::from_fn(move || {
            let mut tokens = inside.take()?;
            // A value is passed over only when the next member is asked for, since it may be long.
            if !is_first && tokens.skip_value().1? != "," {
                return None;
            }
            is_first = false;
            tokens.peek().filter(|word| !matches!(*word, ")" | "]"))?;
            tokens.skip_blanks();
            let start = tokens.at;
            let mut ahead = tokens.clone();
            let name = ahead.take_spelling().filter(|_| ahead.take_mark(":"));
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
            match self.take_spelling() {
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
        if let Ok(plain) = self.peek()?.parse() {
            return Some(plain);
        }
        let digits: String = visible(self.peek()?).collect();
        // `ron` takes the suffix in `2u32` only for that very type.
        let number = ron::from_str::<u32>(&digits).map(u64::from);
        number.or_else(|_| ron::from_str(&digits)).ok()
    }

    /// What the quoted text that starts here says.
    pub(crate) fn quoted_text(mut self) -> Option<String> {
        self.skip_blanks();
        let mut strict = String::new();
        quotes::push_strict(self.rest(), &mut strict)?;
        ron::from_str(&strict).ok()
    }

    /// The deepest part on `path` that is written in the file.
    pub(crate) fn locate(&self, path: &[PathStep]) -> Self {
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
        step.map_or_else(|| self.clone(), |inner| inner.locate(&path[1..]))
    }
}
