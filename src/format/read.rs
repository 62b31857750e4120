//! Reads attacks, levels and plans, and finds the place of whatever is wrong with them.

use serde::de::DeserializeOwned;

use super::diagnostic::FileError;
use super::syntax::{self, Kind, Mistake, Tokens, document};
use super::text;
use crate::game::{Attack, FORMAT_VERSION, Invalid, Level, Plan, WrittenLevel};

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
        let text = text::decode(bytes).map_err(|reason| FileError::new(name, &reason, ""))?;
        Ok(Self::new(name, text))
    }

    /// What this looks like. It may still be broken.
    pub(crate) fn kind(&self) -> Option<Kind> {
        Kind::of(&document(&self.text))
    }

    /// Whether this is a `kind`, and not just prose that starts with that word.
    pub(crate) fn is_plainly(&self, kind: Kind) -> bool {
        self.kind() == Some(kind)
            && document(&self.text)
                .members()
                .next()
                .is_some_and(|first| first.name.is_some())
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
        self.expect(Kind::Attack, "an attack")?;
        self.parse()
    }

    /// The name of the level inside an attack, even one that is broken further on.
    pub(crate) fn level_name(&self) -> Option<String> {
        syntax::parse_value(document(&self.text).field("level")?.field("name")?)
    }

    pub(crate) fn level(&self) -> Result<Level, FileError> {
        self.expect(Kind::Level, "a level")?;
        let written: WrittenLevel = self.parse()?;
        written.check().map_err(|invalid| self.blame(&invalid))
    }

    /// A script that is typed in the game has no title: what stands above it was meant to be in it.
    pub(crate) fn plan(&self, level: &Level) -> Result<Plan, FileError> {
        let first = Tokens::new(&self.text).next();
        if let Some(first) =
            first.filter(|first| document(&self.text).next().as_ref() != Some(first))
        {
            let help = "move it between the brackets, or put // before it";
            return Err(
                FileError::new(&self.name, "this stands above the script", help)
                    .at(&self.text, first),
            );
        }
        let plan: Plan = self.parse()?;
        plan.adversary(level)
            .map_err(|invalid| self.blame(&invalid))?;
        Ok(plan)
    }

    /// Any of the stored formats. A `version` that this game does not know is reported before all else.
    pub(crate) fn parse<T: DeserializeOwned>(&self) -> Result<T, FileError> {
        let tokens = document(&self.text);
        if tokens.clone().next().is_none() {
            let reason = if self.text.trim().is_empty() {
                "the file is empty"
            } else {
                "the file holds only comments"
            };
            return Err(FileError::new(
                &self.name,
                reason,
                "docs/formats.md shows what it should hold",
            ));
        }
        self.check_version(&tokens)?;
        syntax::parse(&self.text).or_else(|Mistake { reason, help, span }| {
            tokens
                .field("level")
                .map_or(Ok(()), |level| self.check_version(&level))?;
            Err(match self.kind() {
                None if self.text.contains('\0') => FileError::new(
                    &self.name,
                    "this is not a text file: it holds zero bytes",
                    "",
                ),
                _ => FileError::new(&self.name, &reason, &help)
                    .at(&self.text, span.unwrap_or_default()),
            })
        })
    }

    fn check_version(&self, owner: &Tokens) -> Result<(), FileError> {
        let Some(value) = owner.field("version") else {
            return Ok(());
        };
        let (reason, help) = match value.whole_number() {
            Some(0) => ("there is no version 0".into(), "versions start at 1"),
            Some(version) if version > FORMAT_VERSION.into() => (
                format!(
                    "this file has version {version}, which is newer than this game: it reads up to version {FORMAT_VERSION}"
                ),
                "update turncoat",
            ),
            _ => return Ok(()),
        };
        Err(FileError::new(&self.name, &reason, help).at(&self.text, value.span()))
    }

    /// An error of meaning, at its place in the file.
    pub(crate) fn blame(&self, invalid: &Invalid) -> FileError {
        FileError::new(&self.name, &invalid.reason, &invalid.help)
            .at(&self.text, document(&self.text).locate(&invalid.path))
    }

    fn expect(&self, kind: Kind, wanted: &str) -> Result<(), FileError> {
        const SAVING: &str = "to make an attack, open the level in the game and press s to save";
        let (found, help) = match self.kind().filter(|&found| found != kind) {
            None => return Ok(()),
            Some(Kind::Attack) => (
                "an attack",
                "`turncoat run`, `replay` and `grade` take attacks".into(),
            ),
            Some(Kind::Level) => (
                "a level",
                format!("`turncoat play`, `check` and `solve` take levels; {SAVING}"),
            ),
            Some(Kind::Draft) => (
                "a draft",
                format!("the game keeps unfinished work in drafts; {SAVING}"),
            ),
            Some(Kind::Progress) => ("a player's progress", SAVING.into()),
            Some(Kind::Plan) => ("a script without its level", SAVING.into()),
            Some(Kind::Settings) => (
                "a file of settings",
                "docs/settings.md says where it goes".into(),
            ),
            Some(Kind::Theme) => ("a theme", "docs/settings.md says where it goes".into()),
        };
        Err(FileError::new(
            &self.name,
            &format!("this is {found}, and {wanted} is wanted here"),
            &help,
        )
        .at(&self.text, document(&self.text).next().unwrap_or_default()))
    }
}
