//! Reads attacks, levels and plans, and finds the place of whatever is wrong with them.

use std::ops::Range;
use std::path::Path;

use ron::extensions::Extensions;
use serde::de::DeserializeOwned;

use super::diagnostic::syntax;
use super::scan::Tokens;
use super::{FileError, campaign, nearest, text};
use crate::game::{Attack, FORMAT_VERSION, Fault, Level, Plan};
use crate::words::brief;

/// The text of a file, with the name that errors give it.
#[derive(Clone, Debug)]
pub(crate) struct Source {
    pub(crate) name: String,
    pub(crate) text: String,
}

pub(super) fn options() -> ron::Options {
    ron::Options::default().with_default_extension(Extensions::IMPLICIT_SOME)
}

impl Source {
    pub(crate) fn new(name: impl Into<String>, text: impl Into<String>) -> Self {
        Self { name: name.into(), text: text.into() }
    }

    pub(crate) fn read(path: &Path) -> Result<Self, FileError> {
        let name = path.display().to_string();
        match text::read(path) {
            Ok(text) => Ok(Self { name, text }),
            Err(reason) => Err(FileError::new(&name, &reason, "")),
        }
    }

    pub(crate) fn decode(name: &str, bytes: &[u8]) -> Result<Self, FileError> {
        text::decode(bytes)
            .map(|text| Self::new(name, text))
            .map_err(|reason| FileError::new(name, &reason, ""))
    }

    /// Whether this looks like a level, and not an attack.
    pub(crate) fn is_level(&self) -> bool {
        let tokens = Tokens::new(&self.text);
        tokens.name().map_or_else(|| tokens.field("k").is_some(), |name| name == "Level")
    }

    fn is_attack(&self) -> bool {
        let tokens = Tokens::new(&self.text);
        tokens.name().map_or_else(|| tokens.field("level").is_some(), |name| name == "Attack")
    }

    pub(crate) fn attack(&self) -> Result<Attack, FileError> {
        let attack = self.unchecked_attack()?;
        attack.validate().map_err(|fault| self.blame(&fault))?;
        Ok(attack)
    }

    /// Checks the syntax only, for a caller that compiles the plan and [blames](Self::blame) any fault.
    pub(crate) fn unchecked_attack(&self) -> Result<Attack, FileError> {
        if self.is_level() {
            return Err(self.wrong_kind(
                "this is a level, and an attack is wanted here",
                "`turncoat play`, `check` and `solve` take levels",
            ));
        }
        self.parse()
    }

    pub(crate) fn level(&self) -> Result<Level, FileError> {
        if self.is_attack() {
            return Err(self.wrong_kind(
                "this is an attack, and a level is wanted here",
                "`turncoat run` and `turncoat replay` take attacks",
            ));
        }
        let level: Level = self.parse()?;
        level.validate().map_err(|fault| self.blame(&fault))?;
        Ok(level)
    }

    pub(crate) fn plan(&self, level: &Level) -> Result<Plan, FileError> {
        let plan: Plan = self.parse()?;
        plan.adversary(level).map_err(|fault| self.blame(&fault))?;
        Ok(plan)
    }

    /// Any of the stored formats. A `version` that this game does not know is reported before all else.
    pub(crate) fn parse<T: DeserializeOwned>(&self) -> Result<T, FileError> {
        let tokens = Tokens::new(&self.text);
        if tokens.clone().next().is_none() {
            return Err(FileError::new(
                &self.name,
                "the file is empty",
                "docs/formats.md shows what it should hold",
            ));
        }
        self.check_version(tokens.field("version"))?;
        options().from_str(&self.text).or_else(|error| {
            self.check_version(tokens.field("level").and_then(|level| level.field("version")))?;
            let (start, end) = (self.offset(error.span.start), self.offset(error.span.end));
            // ron's span covers the last thing that it read, which is at fault only if it was a name.
            let named = matches!(
                error.code,
                ron::Error::NoSuchStructField { .. }
                    | ron::Error::NoSuchEnumVariant { .. }
                    | ron::Error::DuplicateStructField { .. }
                    | ron::Error::ExpectedDifferentStructName { .. }
                    | ron::Error::InvalidValueForType { .. }
                    | ron::Error::IntegerOutOfBounds
            );
            let span = if named { start.min(end)..end } else { end..self.text.ceil_char_boundary(end + 1) };
            // A lost quote swallows text up to the next one, and the error comes only there.
            let swallowed = |text: &Range<usize>| text.end == start || text.end == end;
            let runs_on = |text: &Range<usize>| {
                self.text[text.clone()].starts_with('"')
                    && self.text[text.clone()].contains('\n')
                    && self.text[text.end..].starts_with(char::is_alphanumeric)
            };
            if let Some(text) =
                tokens.clone().take_while(|token| token.start < end).filter(swallowed).find(runs_on)
            {
                return Err(FileError::new(
                    &self.name,
                    "this text runs on past the end of its line",
                    "a closing quote is missing",
                )
                .at(&self.text, text));
            }
            let (reason, help) = syntax(&error.code, &self.text[span.start..]);
            Err(FileError::new(&self.name, &reason, &help).at(&self.text, span))
        })
    }

    fn check_version(&self, field: Option<Tokens>) -> Result<(), FileError> {
        let Some(span) = field.map(|value| value.span()) else { return Ok(()) };
        let (reason, help) = match self.text[span.clone()].parse::<u64>() {
            Ok(0) => ("there is no version 0".into(), "versions start at 1"),
            Ok(version) if version > FORMAT_VERSION.into() => (
                format!(
                    "this file has version {version}, which is newer than this game: it reads up to version {FORMAT_VERSION}"
                ),
                "update turncoat",
            ),
            _ => return Ok(()),
        };
        Err(FileError::new(&self.name, &reason, help).at(&self.text, span))
    }

    /// An error of meaning, at its place in the file.
    pub(crate) fn blame(&self, fault: &Fault) -> FileError {
        FileError::new(&self.name, &fault.reason, &fault.help)
            .at(&self.text, Tokens::new(&self.text).locate(&fault.path))
    }

    fn wrong_kind(&self, reason: &str, help: &str) -> FileError {
        FileError::new(&self.name, reason, help)
            .at(&self.text, Tokens::new(&self.text).next().unwrap_or_default())
    }

    fn offset(&self, position: ron::error::Position) -> usize {
        let line: usize =
            self.text.split_inclusive('\n').take(position.line.saturating_sub(1)).map(str::len).sum();
        self.text[line..]
            .char_indices()
            .nth(position.col.saturating_sub(1))
            .map_or(self.text.len(), |(at, _)| line + at)
    }
}

/// A built-in level by its name, or else a level file.
pub(crate) fn find_level(wanted: &Path) -> Result<Level, FileError> {
    let name = wanted.to_string_lossy();
    if let Some(level) = campaign::find(&name) {
        return Ok(level);
    }
    if wanted.exists() || wanted.extension().is_some() {
        return Source::read(wanted)?.level();
    }
    let names = campaign::names();
    let help = match nearest(&name, names.iter().map(String::as_str)) {
        Some(near) => format!("did you mean `{near}`?"),
        None => "`turncoat check` lists the built-in levels".into(),
    };
    Err(FileError::new(
        &brief(&name, 200),
        "there is no built-in level of this name, and no such file",
        &help,
    ))
}
