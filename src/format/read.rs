//! Reads attacks, levels and plans, and finds the place of whatever is wrong with them.

use std::ops::Range;

use serde::de::DeserializeOwned;

use super::diagnostic::FileError;
use super::diagnostic::FileErrorKind::{self, Empty, Meaning, Newer, NotText, Syntax, WrongKind};
use super::syntax::{self, Kind, Mistake, Tokens, document};
use super::text;
use crate::explain::lesson::{Lesson, WrittenLesson};
use crate::game::{Attack, FORMAT_VERSION, Invalid, Level, PathStep, Plan, WrittenLevel};

/// The text of a file, with the name that errors give it.
#[derive(Clone, Debug)]
pub(crate) struct Document {
    pub(crate) name: String,
    pub(crate) text: String,
}

impl Document {
    pub(crate) fn new(name: impl Into<String>, text: impl Into<String>) -> Self {
        Self {
            name: name.into(),
            text: text.into(),
        }
    }

    pub(crate) fn decode(name: &str, bytes: &[u8]) -> Result<Self, FileError> {
        Self::of_bytes(name, bytes.into())
    }

    pub(crate) fn of_bytes(name: &str, bytes: Vec<u8>) -> Result<Self, FileError> {
        let text = text::decode(bytes)
            .map_err(|cause| FileError::of_kind(NotText, name, &cause.to_string(), ""))?;
        Ok(Self::new(name, text))
    }

    /// What this looks like. It may still be broken.
    pub(crate) fn kind(&self) -> Option<Kind> {
        Kind::of(&document(&self.text))
    }

    /// Whether this is a `kind`, and not just prose that starts with that word.
    pub(crate) fn is_plainly(&self, kind: Kind) -> bool {
        let first = document(&self.text).members().next();
        self.kind() == Some(kind) && first.is_some_and(|first| first.name.is_some())
    }

    pub(crate) fn is_level(&self) -> bool {
        self.kind() == Some(Kind::Level)
    }

    pub(crate) fn attack(&self) -> Result<Attack, FileError> {
        let attack = self.uncompiled_attack()?;
        let compiled = attack.plan.adversary(&attack.level);
        compiled.map_err(|invalid| self.blame(&invalid))?;
        Ok(attack)
    }

    /// Checks the level but not the plan, for a caller that compiles the plan itself.
    pub(crate) fn uncompiled_attack(&self) -> Result<Attack, FileError> {
        let attack = self.unchecked_attack()?.check_level();
        attack.map_err(|invalid| self.blame(&invalid))
    }

    /// Checks the syntax only, for a caller that compiles the plan and [blames](Self::blame) any error.
    pub(crate) fn unchecked_attack(&self) -> Result<Attack<WrittenLevel>, FileError> {
        self.parse()
            .map_err(|error| self.wrong_kind(Kind::Attack).unwrap_or(error))
    }

    /// The name of the level inside an attack, even one that is broken further on.
    pub(crate) fn level_name(&self) -> Option<String> {
        let level = document(&self.text).field("level")?;
        level.field("name")?.quoted_text()
    }

    pub(crate) fn level(&self) -> Result<Level, FileError> {
        let written: WrittenLevel = self
            .parse()
            .map_err(|error| self.wrong_kind(Kind::Level).unwrap_or(error))?;
        written.check().map_err(|invalid| self.blame(&invalid))
    }

    /// Plays it through, since only that shows whether its moves can be made.
    pub(crate) fn lesson(&self) -> Result<Lesson, FileError> {
        let written: WrittenLesson = self
            .parse()
            .map_err(|error| self.wrong_kind(Kind::Lesson).unwrap_or(error))?;
        written.play().map_err(|invalid| self.blame(&invalid))
    }

    /// A script that is typed in the game has no title: what stands above it was meant to be in it.
    pub(crate) fn plan(&self, level: &Level) -> Result<Plan, FileError> {
        let first = Tokens::new(&self.text).next();
        if let Some(first) =
            first.filter(|first| document(&self.text).next().as_ref() != Some(first))
        {
            let help = "move it between the brackets, or put // before it";
            let reason = "this stands above the script";
            return Err(self.error(Syntax, reason, help, first));
        }
        let plan: Plan = self.parse()?;
        plan.adversary(level)
            .map_err(|invalid| self.blame(&invalid))?;
        Ok(plan)
    }

    /// Any of the stored formats. A `version` that this game does not know is reported before all else.
    pub(crate) fn parse<T: DeserializeOwned>(&self) -> Result<T, FileError> {
        let tokens = document(&self.text);
        self.check_version(&tokens)?;
        let mistake = match syntax::parse(&self.text) {
            Ok(value) => return Ok(value),
            Err(mistake) => mistake,
        };
        if let Some(level) = tokens.field("level") {
            self.check_version(&level)?;
        }
        Err(self.unreadable(mistake))
    }

    /// `mistake`, unless the file has nothing in it for a mistake to be in.
    fn unreadable(&self, mistake: Mistake) -> FileError {
        let empty = |reason| {
            let help = "docs/formats.md shows what it should hold";
            FileError::of_kind(Empty, &self.name, reason, help)
        };
        if self.text.trim().is_empty() {
            empty("the file is empty")
        } else if Tokens::new(&self.text).next().is_none() {
            empty("the file holds only comments")
        } else if self.text.contains('\0') && self.kind().is_none() {
            let reason = "this is not a text file: it holds zero bytes";
            FileError::of_kind(NotText, &self.name, reason, "")
        } else {
            let Mistake { span, reason, help } = mistake;
            self.error(Syntax, &reason, &help, span)
        }
    }

    fn check_version(&self, owner: &Tokens) -> Result<(), FileError> {
        let Some(value) = owner.field("version") else {
            return Ok(());
        };
        let refuse = |kind, reason: &str, help| Err(self.error(kind, reason, help, value.span()));
        match value.whole_number() {
            Some(0) => refuse(Meaning, "there is no version 0", "versions start at 1"),
            Some(version) if version > FORMAT_VERSION.into() => {
                let reason = format!(
                    "this file has version {version}, which is newer than this game: it reads up to version {FORMAT_VERSION}"
                );
                refuse(Newer, &reason, "update turncoat")
            }
            _ => Ok(()),
        }
    }

    /// An error of meaning, at its place in the file.
    pub(crate) fn blame(&self, invalid: &Invalid) -> FileError {
        let value = document(&self.text).locate(&invalid.path);
        // The level inside an attack has a version of its own.
        let is_newer = invalid.path.last() == Some(&PathStep::Field("version"))
            && value.whole_number() > Some(FORMAT_VERSION.into());
        let kind = if is_newer { Newer } else { Meaning };
        self.error(kind, &invalid.to_string(), &invalid.help(), value.span())
    }

    /// The error for a file that looks like something other than what is `wanted`.
    fn wrong_kind(&self, wanted: Kind) -> Option<FileError> {
        const SAVING: &str = "to make an attack, open the level in the game and press s to save";
        let found = self.kind().filter(|&found| found != wanted)?;
        let help = match found {
            Kind::Attack => "`turncoat run`, `replay` and `grade` take attacks",
            Kind::Level => &format!("`turncoat play`, `check` and `solve` take levels; {SAVING}"),
            Kind::Lesson => "`turncoat play` and `check` take lessons",
            Kind::Draft => &format!("the game keeps unfinished work in drafts; {SAVING}"),
            Kind::Progress | Kind::Plan => SAVING,
            Kind::Settings | Kind::Theme => "docs/settings.md says where it goes",
        };
        let reason = format!(
            "this is {}, and {} is wanted here",
            found.noun(),
            wanted.noun()
        );
        let first = document(&self.text).next().unwrap_or_default();
        Some(self.error(WrongKind, &reason, help, first))
    }

    fn error(
        &self,
        kind: FileErrorKind,
        reason: &str,
        help: &str,
        span: Range<usize>,
    ) -> FileError {
        FileError::of_kind(kind, &self.name, reason, help).at(&self.text, span)
    }
}
