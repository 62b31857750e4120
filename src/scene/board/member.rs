//! What a board shows of one member.

use crate::scene::colour::{Ink, Tone};

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Member {
    pub(crate) look: Look,
    /// Of the colour that its look gives it.
    pub(crate) tone: Tone,
    pub(crate) role: Role,
    /// It is the source, or holds it.
    pub(crate) is_source: bool,
    /// It has a guard on it, or in it.
    pub(crate) is_guarded: bool,
    /// It is a traitor only if the recipe that is being laid is taken.
    pub(crate) is_ghost: bool,
    /// It is being spoken of, or is on offer.
    pub(crate) is_lit: bool,
    /// Shown in its place: the key that chooses it, or the initial of its part in a story.
    pub(crate) label: Option<char>,
    /// Shown in its place, or beside its letter if it has one.
    pub(crate) note: Option<(Note, Ink)>,
}

/// What most of a member's nodes believe. A lie is known by its colour.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) enum Look {
    #[default]
    Informed,
    /// Nothing has reached it yet, in a run that is still going.
    Waiting,
    Starved,
    Torn(Ink),
    Captive(Ink),
    /// Only some of its nodes are harmed.
    Partly(Ink),
    /// In place of what it believes: whether it is in the reliable set.
    Reliable(bool),
}

/// What a member is to its own tier.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) enum Role {
    #[default]
    Clean,
    /// A block with traitors in it that is still correct.
    HoldsTraitors,
    /// A traitor, or a block that is incorrect and so counts as one.
    Traitor,
}

/// The one fact about a member that its sign shows, where several are true.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Face {
    Label(char),
    Ghost,
    Traitor,
    Source,
    HoldsTraitors,
    Guard,
    Look(Look),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Note {
    /// It holds a claim, and no vouch for it.
    LacksVouch,
    /// How many votes of a ballot it has counted.
    Votes(u32),
    /// It stands in the way, or falls short.
    Crossed,
}

impl Member {
    pub(crate) fn of(look: Look) -> Self {
        Self {
            look,
            ..Self::default()
        }
    }

    /// A waiting member, changed only so far that it has `face`.
    pub(crate) fn showing(face: Face) -> Self {
        let mut member = Self::of(Look::Waiting);
        match face {
            Face::Label(label) => member.label = Some(label),
            Face::Ghost => member.is_ghost = true,
            Face::Traitor => member.role = Role::Traitor,
            Face::Source => member.is_source = true,
            Face::HoldsTraitors => member.role = Role::HoldsTraitors,
            Face::Guard => member.is_guarded = true,
            Face::Look(look) => member.look = look,
        }
        member
    }

    pub(crate) fn face(self) -> Face {
        match (self.label, self.role) {
            (Some(label), _) => Face::Label(label),
            _ if self.is_ghost => Face::Ghost,
            (_, Role::Traitor) => Face::Traitor,
            _ if self.is_source => Face::Source,
            (_, Role::HoldsTraitors) => Face::HoldsTraitors,
            _ if self.is_guarded => Face::Guard,
            _ => Face::Look(self.look),
        }
    }

    /// Nothing sets it apart: it has no letter, no traitors and no harm.
    pub(crate) fn is_plain(self) -> bool {
        matches!(self.face(), Face::Look(look) if look.is_unharmed())
    }
}

impl Look {
    pub(crate) fn is_unharmed(self) -> bool {
        matches!(self, Self::Informed | Self::Waiting)
    }

    pub(crate) fn ink(self) -> Ink {
        match self {
            Self::Informed => Ink::Informed,
            Self::Waiting => Ink::Dim,
            Self::Starved => Ink::Starved,
            Self::Reliable(true) => Ink::Good,
            Self::Reliable(false) => Ink::Accent,
            Self::Torn(ink) | Self::Captive(ink) | Self::Partly(ink) => ink,
        }
    }
}

impl Face {
    /// The letter that stands for it, and that letter's colour.
    pub(crate) fn letter(self) -> Option<(char, Ink)> {
        match self {
            Self::Label(label) => Some((label, Ink::Accent)),
            Self::Ghost => Some(('N', Ink::Accent)),
            Self::Traitor => Some(('B', Ink::Traitor)),
            Self::Source => Some(('S', Ink::Source)),
            Self::Guard => Some(('G', Ink::Good)),
            Self::HoldsTraitors | Self::Look(_) => None,
        }
    }
}

impl Note {
    pub(crate) fn glyph(self) -> char {
        match self {
            Self::LacksVouch => '?',
            Self::Votes(votes) => digit(votes),
            Self::Crossed => '#',
        }
    }
}

/// A number in one character, as nothing wider fits on a board. Ten is `A`.
pub(crate) fn digit(number: u32) -> char {
    char::from_digit(number, 16).map_or('+', |digit| digit.to_ascii_uppercase())
}
