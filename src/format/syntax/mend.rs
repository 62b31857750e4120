//! Rewrites typed text as strict RON, in one pass.
//!
//! Each typed token gives one mended token and a space, so the nth of one is the nth of the other:
//! that is the map between their positions. Mending stops before a token that it cannot mend, and
//! `ron` then finds the text cut short at just that place.

use std::ops::Range;

use ron::Error;
use rustc_hash::FxHashMap;

use super::expected::Ron;
use super::letters::{folded, spells, visible};
use super::numbers::starts_number;
use super::quotes;
use super::tokens::{Tokens, is_name};

/// Far deeper than any packet on any grid, and far short of the stack.
const MOST_NESTING: usize = 48;

/// A bracket that is open.
pub(super) struct Bracket {
    /// Its offset in the typed text.
    pub(super) typed_at: usize,
    pub(super) is_list: bool,
    pub(super) has_fields: bool,
    /// In the mended text, from the start of the field or item that it is part of, up to itself.
    lead: Range<usize>,
}

pub(super) struct Mender<'a> {
    pub(super) ron: Ron,
    /// The token to be mended next, which is empty at the end of the file or of its code fence.
    pub(super) next: &'a str,
    pub(super) span: Range<usize>,
    /// The token that was mended last. A name is in its proper spelling.
    pub(super) last: &'a str,
    /// The tokens after `next`.
    pub(super) ahead: Tokens<'a>,
    /// Outermost first.
    pub(super) open: Vec<Bracket>,
    mended: String,
    /// Where the current field or item starts in `mended`. A tuple's parts count as one, since the
    /// type of each depends on how many came before.
    member: usize,
    /// The proper spelling of each name met so far, so that `ron` is asked once. The key is the
    /// folded name, with a colon if one follows, which tells the field `source` from `Source`.
    spellings: FxHashMap<String, &'static str>,
    key: String,
}

impl<'a> Mender<'a> {
    pub(super) fn new(tokens: Tokens<'a>, ron: Ron) -> Self {
        let mut mender = Self {
            ron,
            next: "",
            span: tokens.at..tokens.at,
            last: "",
            ahead: tokens,
            open: Vec::new(),
            mended: String::new(),
            member: 0,
            spellings: FxHashMap::default(),
            key: String::new(),
        };
        mender.look_ahead();
        mender
    }

    /// The mended document, and the offset at which the typed one ends.
    pub(super) fn finish(mut self) -> (String, usize) {
        loop {
            let end = self.span.end;
            let is_last = self.open.len() == 1 && matches!(self.next, ")" | "]");
            if self.advance().is_none() || is_last {
                return (self.mended, end);
            }
        }
    }

    fn look_ahead(&mut self) {
        let token = self.ahead.next();
        let token = token.filter(|span| !self.ahead.text[span.start..].starts_with('`'));
        self.span = token.unwrap_or(self.span.end..self.span.end);
        self.next = self.ahead.spelling(self.span.clone());
    }

    /// Mends the next token, if it can be mended.
    pub(super) fn advance(&mut self) -> Option<()> {
        let mut token = self.next;
        match token {
            "(" | "[" if self.open.len() == MOST_NESTING => return None,
            // `ron` would take `Some 2`.
            _ if self.last == "Some" && token != "(" => return None,
            "(" | "[" | ")" | "]" | "," | ":" => self.push_mark()?,
            _ if is_name(token) => {
                token = self.known_spelling()?;
                self.mended.push_str(token);
            }
            _ if starts_number(token) => {
                // `ron` takes a suffix only if it is the field's own type.
                let digits = token.strip_suffix("u64").unwrap_or(token);
                self.mended.extend(visible(digits));
            }
            _ => quotes::push_strict(&self.ahead.text[self.span.start..], &mut self.mended)?,
        }
        self.mended.push(' ');
        self.last = token;
        self.look_ahead();
        Some(())
    }

    fn push_mark(&mut self) -> Option<()> {
        let at = self.mended.len();
        match (self.next, self.open.last_mut()) {
            ("(" | "[", _) => {
                self.open.push(Bracket {
                    typed_at: self.span.start,
                    is_list: self.next == "[",
                    has_fields: false,
                    lead: self.member..at,
                });
                self.member = at + 1;
            }
            (")" | "]", _) => self.member = self.open.pop()?.lead.start,
            (":", Some(bracket)) => bracket.has_fields = true,
            (",", Some(bracket)) if bracket.is_list || bracket.has_fields => self.member = at + 1,
            _ => {}
        }
        self.mended.push_str(self.next);
        Some(())
    }

    fn known_spelling(&mut self) -> Option<&'static str> {
        self.key.clear();
        self.key.extend(folded(self.next));
        self.ahead.skip_blanks();
        if self.ahead.rest().starts_with([':', '：']) {
            self.key.push(':');
        }
        if let Some(name) = self.spellings.get(&self.key) {
            return Some(name);
        }
        let name = self.ask_spelling()?;
        self.spellings.insert(self.key.clone(), name);
        Some(name)
    }

    /// Of the names that may stand here, the one that the next token spells.
    fn ask_spelling(&self) -> Option<&'static str> {
        let among = |names: &[&'static str]| {
            let mut names = names.iter().copied();
            names.find(|name| spells(self.next, name))
        };
        let is_in_list = self.open.last().is_some_and(|bracket| bracket.is_list);
        match self.ron.wanted(&self.route()) {
            Error::NoSuchStructField { expected, .. } => return among(expected),
            _ if self.is_at_field() && self.last != ":" && !is_in_list => return None,
            Error::NoSuchEnumVariant { expected, .. } => among(expected),
            Error::ExpectedDifferentStructName { expected, .. } if !self.is_at_field() => {
                among(&[expected])
            }
            Error::ExpectedBoolean => among(&["true", "false"]),
            _ => None,
        }
        .or_else(|| among(&["None", "Some"]))
    }

    /// Mends the next name as it is spelt here, whatever it was taken for elsewhere.
    pub(super) fn advance_afresh(&mut self) {
        self.spellings.clear();
        self.advance();
    }

    pub(super) fn is_before(&self, mark: &str) -> bool {
        self.ahead.peek() == Some(mark)
    }

    pub(super) fn is_at_field(&self) -> bool {
        is_name(self.next) && self.is_before(":")
    }

    /// The part of the mended text that leads from the innermost bracket to the next token.
    pub(super) fn lead(&self) -> Range<usize> {
        self.member..self.mended.len()
    }

    /// The route (see `expected`) to the next token.
    pub(super) fn route(&self) -> String {
        self.route_through(self.open.len(), self.lead())
    }

    /// The route to the open bracket at `depth`.
    pub(super) fn route_to(&self, depth: usize) -> String {
        self.route_through(depth, self.open[depth].lead.clone())
    }

    /// The route through the first `depth` open brackets, and then along `lead`.
    pub(super) fn route_through(&self, depth: usize, lead: Range<usize>) -> String {
        let brackets = self.open[..depth].iter();
        brackets
            .map(|bracket| &self.mended[bracket.lead.start..=bracket.lead.end])
            .chain([&self.mended[lead]])
            .collect()
    }
}
