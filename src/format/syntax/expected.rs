//! Finds out what belongs at a place in a file, by asking `ron`.
//!
//! A *route* is the start of a file cut down to what leads to one place, such as
//! `Attack(traitors: [(at:`. Given a route and then something that fits nowhere, `ron` refuses, and
//! its error tells what it wanted: these fields, those variants, a number. So the stored types
//! themselves are the only description of the formats.

use ron::Error;

use super::letters::spells;
use super::tokens::is_name;

pub(super) type Names = &'static [&'static str];

/// A name that no field, variant or struct has.
const NO_NAME: &str = "Zzz";

/// Why `ron` stopped, and at which offset of the text that it was given.
pub(super) struct Refusal {
    pub(super) error: ron::Error,
    pub(super) at: usize,
}

/// `ron`, reading one type and dropping the value. It spares all that uses it from being generic.
#[derive(Clone, Copy)]
pub(super) struct Ron(pub(super) fn(&str) -> Option<Refusal>);

impl Ron {
    fn error(self, route: &str, then: &str) -> Error {
        (self.0)(&format!("{route}{then}")).map_or(Error::Eof, |refusal| refusal.error)
    }

    /// What belongs at the end of `route`, in the form of the error for its absence.
    pub(super) fn wanted(self, route: &str) -> Error {
        self.error(route, NO_NAME)
    }

    /// What round brackets hold at the end of `route`.
    pub(super) fn contents(self, route: &str) -> Contents {
        if let Error::NoSuchStructField {
            expected, outer, ..
        } = self.wanted(&format!("{route}("))
        {
            return Contents::Struct(outer.unwrap_or_default(), expected);
        }
        // serde gives the length only in words, such as "a tuple of size 2".
        let parts = match self.error(route, "()") {
            Error::ExpectedDifferentLength { expected, .. } => {
                expected.split(' ').find_map(|word| word.parse().ok())
            }
            _ => None,
        };
        let name = route.split_whitespace().next_back();
        let name = name.filter(|word| is_name(word)).unwrap_or_default();
        Contents::Tuple(name.into(), parts.unwrap_or(1))
    }

    /// The largest whole number that fits at the end of `route`, or `None` if it may be negative.
    pub(super) fn largest(self, route: &str) -> Option<u64> {
        let fits = |number: &str| self.error(route, number) != Error::IntegerOutOfBounds;
        [u64::MAX, u32::MAX.into(), u16::MAX.into(), u8::MAX.into()]
            .into_iter()
            .find(|most| fits(&most.to_string()))
            .filter(|_| !fits("-1"))
    }
}

/// What a pair of brackets holds. The name is that of a type or a variant, or else empty.
pub(super) enum Contents {
    List,
    Tuple(String, u64),
    Struct(String, Names),
}

impl Contents {
    pub(super) fn has_field(&self, typed: &str) -> bool {
        matches!(self, Self::Struct(_, fields) if fields.iter().any(|field| spells(typed, field)))
    }

    pub(super) fn is_position(&self) -> bool {
        matches!(self, Self::Tuple(name, 2) if name.is_empty())
    }

    /// How to write one.
    pub(super) fn form(&self) -> String {
        match self {
            Self::List => "a list goes between square brackets, even a list of one: [...]".into(),
            _ if self.is_position() => "a position is (row, column)".into(),
            Self::Tuple(name, 1) => {
                format!("write {name}(...), with one thing between the brackets")
            }
            Self::Tuple(name, parts) => {
                format!("write {name}(...), with {parts} parts in order and no names")
            }
            Self::Struct(name, _) if name == "Level" => {
                "write a whole level, such as (k: 2, source: (55, 55))".into()
            }
            Self::Struct(_, fields) => {
                let some = fields[..fields.len().min(3)].join(": ..., ");
                format!("write fields by name between round brackets, as in ({some}: ...)")
            }
        }
    }
}
