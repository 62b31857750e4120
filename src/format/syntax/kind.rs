//! Tells what a file holds from its first words, even if it is broken further on.

use super::letters::spells;
use super::tokens::Tokens;

/// What a file holds.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Kind {
    Attack,
    Level,
    Lesson,
    Draft,
    Progress,
    Plan,
    Settings,
    Theme,
}

impl Kind {
    /// Each with its name, and the field that gives it away in a file that leaves the name out.
    const ALL: [(Self, &str, Option<&str>); 8] = [
        (Self::Attack, "Attack", Some("level")),
        (Self::Level, "Level", Some("k")),
        (Self::Lesson, "Lesson", Some("steps")),
        (Self::Draft, "Draft", Some("plan")),
        (Self::Progress, "Progress", Some("records")),
        (Self::Plan, "Plan", None),
        (Self::Settings, "Settings", None),
        (Self::Theme, "Theme", None),
    ];

    /// Its name in a sentence.
    pub(crate) fn noun(self) -> &'static str {
        match self {
            Self::Attack => "an attack",
            Self::Level => "a level",
            Self::Lesson => "a lesson",
            Self::Draft => "a draft",
            Self::Progress => "a player's progress",
            Self::Plan => "a script without its level",
            Self::Settings => "a file of settings",
            Self::Theme => "a theme",
        }
    }

    pub(super) fn named(word: &str) -> Option<Self> {
        let (kind, ..) = Self::ALL.iter().find(|(_, name, _)| spells(word, name))?;
        Some(*kind)
    }

    pub(crate) fn of(document: &Tokens) -> Option<Self> {
        let mut tokens = document.clone();
        if let Some(name) = tokens.take_name() {
            let is_opened = matches!(tokens.peek(), None | Some("(" | "[" | "{"));
            return Self::named(name).filter(|_| is_opened);
        }
        Self::ALL
            .into_iter()
            .find(|(.., field)| field.is_some_and(|field| document.field(field).is_some()))
            .map(|(kind, ..)| kind)
    }
}
