//! The one table of actions, which feeds the keys, the footer, the help and `docs/keys.md`.

use crate::game::{Cue, Level};
use crate::words::quoted;

pub(crate) struct Entry {
    pub(crate) action: Action,
    /// Settings and tutorial prompts use it, so it never changes.
    pub(crate) name: &'static str,
    /// The default keys, with spaces between. The first is the one shown.
    pub(crate) keys: &'static str,
    pub(crate) does: &'static str,
}

macro_rules! actions {
    ($($action:ident $name:literal $keys:literal $does:literal)*) => {
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
        pub(crate) enum Action { $($action),* }

        pub(crate) const TABLE: &[Entry] = &[$(Entry { action: Action::$action, name: $name, keys: $keys, does: $does }),*];
    };
}

actions! {
    Left "left" "left h" "Move left"
    Up "up" "up k" "Move up"
    Down "down" "down j" "Move down"
    Right "right" "right l" "Move right"
    FarLeft "far_left" "shift-left H" "Next door, to the left"
    FarUp "far_up" "shift-up K pageup" "Next door above, or a page up"
    FarDown "far_down" "shift-down J pagedown" "Next door below, or a page down"
    FarRight "far_right" "shift-right L" "Next door, to the right"
    First "first" "home" "Go to the first"
    Last "last" "end" "Go to the last"
    Confirm "confirm" "enter" "Choose, or go on"
    Back "back" "esc q" "Go back; your work is kept"
    Quit "quit" "q" "Quit"
    NextTab "next_tab" "tab" "Next tab, pane or lie"
    PreviousTab "previous_tab" "shift-tab" "Previous tab or lie"
    Place "place" "space" "Place a traitor or a guard"
    Remove "remove" "x delete backspace" "Remove what is picked or here"
    Move "move" "m" "Move a traitor"
    Claim "claim" "c" "Draw a claim"
    Vouch "vouch" "v" "Draw a vouch"
    NextArrow "next_arrow" "." "Pick the next arrow on the board"
    Reaim "reaim" "C" "Change the picked arrow"
    Orders "orders" "f" "Flood, Relay, Forge or Turn"
    Keep "keep" "y" "Keep the arrows as a recipe"
    Recipes "recipes" "p" "Lay a recipe on the board"
    PreviousLane "previous_lane" "[" "Show the previous lane's vote"
    NextLane "next_lane" "]" "Show the next lane's vote"
    Ballot "ballot" "B" "Choose the ballot in hand"
    Call "call" "i" "Call a target impossible"
    Seat "seat" "m" "Seat the source here"
    LowerQuorum "lower_quorum" "< ," "Lower the quorum"
    RaiseQuorum "raise_quorum" "> ." "Raise the quorum"
    Run "run" "enter" "Run the broadcast"
    Why "why" "w" "Why did this node end up so?"
    Dive "dive" "+ = z" "Dive into this block"
    Rise "rise" "- _" "Rise to the tier above"
    WholeGrid "whole_grid" "g" "The whole grid, or the board"
    Overlay "overlay" "o" "The reliable set, or the outcome"
    Compare "compare" "R" "This plan under all five protocols"
    GoTo "go_to" "/" "Go to a position"
    Source "source" "S" "Go to the source"
    NextTraitor "next_traitor" "n" "Next traitor"
    PreviousTraitor "previous_traitor" "N" "Previous traitor"
    Select "select" "v" "Start or drop a selection"
    Undo "undo" "u" "Undo"
    Redo "redo" "r ctrl-r" "Redo"
    Script "script" "tab" "Between the board and the script"
    Change "change" "enter" "Change the line"
    Switch "switch" "space" "Switch the line off or on"
    Unfold "unfold" "f" "Unfold the verb one step"
    UnfoldAll "unfold_all" "F" "Unfold the verb down to Sends"
    Words "words" "\"" "Choose a lie, or word a new one"
    Text "text" "e" "Edit the script as text"
    Editor "editor" "E" "Edit the script in $EDITOR"
    Pause "pause" "space" "Play or pause"
    Pace "pace" "P" "The film's pace"
    StepBack "step_back" "," "One step back"
    Step "step" "." "One step on"
    NextEvent "next_event" "n" "Next notable event"
    PreviousEvent "previous_event" "N" "Previous notable event"
    Skip "skip" "s" "Skip this lesson"
    Stop "stop" "space" "Stop the lab's sampling"
    View "view" "o" "The other view"
    Figures "figures" "i" "The figures, and their command"
    Briefing "briefing" "b" "The briefing and the pars"
    Hint "hint" "t" "A hint, and at last the solution"
    Assist "assist" "a" "The solver, and your records"
    Arrest "arrest" "A" "The board after the worst arrest, or before"
    Frontier "frontier" "F" "Your wins, by traitors and packets"
    Workshop "workshop" "W" "Whole ballots, formations, and the bench"
    Save "save" "s ctrl-s" "Save"
    Export "export" "X" "Export a picture or a recording"
    Share "share" "Y" "Copy the attack as a code, or a result"
    Fill "fill" "f" "Fill a course site's sheet"
    Edit "edit" "e" "Open in the level editor"
    Paint "paint" "space" "Paint the node or selection"
    Test "test" "enter" "Test the level by playing it"
    Help "help" "? f1" "Every key of this screen"
    Glossary "glossary" "d" "Definitions of the game's words"
    Lessons "lessons" "l" "The lessons, from the glossary"
    Theme "theme" "T" "Next theme"
    Motion "motion" "M" "Motion on or off"
}

/// Names that settings and levels may still use, and the action that now does the job. A stored binding
/// goes with the job only where the action is the same one under a new name.
const FORMER_NAMES: [(&str, Action, bool); 10] = [
    ("compose", Action::Orders, true),
    ("zoom_in", Action::Dive, true),
    ("zoom_out", Action::Rise, true),
    ("fit", Action::WholeGrid, true),
    ("copy", Action::Keep, true),
    ("stamp", Action::Recipes, true),
    ("inspect", Action::Dive, false),
    ("close_up", Action::Dive, false),
    ("topic", Action::Ballot, false),
    ("lane", Action::NextLane, false),
];

/// An action that a screen takes, with its label in the footer. With no label it is only in the help.
/// Neighbours with the same label share one place in the footer.
pub(crate) type Offer = (Action, &'static str);

/// What every screen takes, unless it is taking text.
pub(crate) const EVERYWHERE: [Offer; 4] = [
    (Action::Help, ""),
    (Action::Glossary, ""),
    (Action::Theme, ""),
    (Action::Motion, ""),
];

pub(crate) fn unlabelled(actions: &[Action]) -> impl Iterator<Item = Offer> {
    actions.iter().map(|&action| (action, ""))
}

/// An offer with no label still has its key, but stays out of the footer.
pub(crate) fn label_if(is_shown: bool, label: &'static str) -> &'static str {
    if is_shown { label } else { "" }
}

impl Action {
    pub(crate) const ARROWS: [Self; 4] = [Self::Left, Self::Up, Self::Down, Self::Right];
    pub(crate) const LEAPS: [Self; 4] = [Self::FarLeft, Self::FarUp, Self::FarDown, Self::FarRight];

    pub(crate) fn named(name: &str) -> Option<Self> {
        Self::names()
            .find(|(known, _)| *known == name)
            .map(|(_, action)| action)
    }

    /// Every name that a file may use, with its action.
    pub(crate) fn names() -> impl Iterator<Item = (&'static str, Self)> {
        let former = FORMER_NAMES.iter().map(|&(name, action, _)| (name, action));
        TABLE
            .iter()
            .map(|entry| (entry.name, entry.action))
            .chain(former)
    }

    /// Whether `name` is that of an action which is gone, so that keys stored for it bind nothing.
    pub(crate) fn is_retired(name: &str) -> bool {
        FORMER_NAMES
            .iter()
            .any(|&(former, _, keeps_keys)| former == name && !keeps_keys)
    }

    /// For a name that is no action's.
    pub(crate) fn suggestion(name: &str) -> String {
        crate::words::nearest(name, TABLE.iter().map(|entry| entry.name))
            .map_or("docs/keys.md lists the actions".into(), |near| {
                format!("did you mean `{near}`?")
            })
    }

    /// For an arrow or a leap: the rows down and columns right, and whether it leaps.
    pub(crate) fn direction(self) -> Option<((i32, i32), bool)> {
        let at = Self::ARROWS
            .iter()
            .chain(&Self::LEAPS)
            .position(|&action| action == self)?;
        Some(([(0, -1), (-1, 0), (1, 0), (0, 1)][at % 4], at >= 4))
    }
}

/// A sentence for each name in a level's words or prompts that is no action's.
pub(crate) fn unknown_actions(level: &Level) -> Vec<String> {
    let texts = level
        .prompts
        .iter()
        .map(|prompt| &prompt.say)
        .chain(&level.hints)
        .chain([&level.briefing, &level.debriefing]);
    let braced = texts.flat_map(|text| {
        text.split('{')
            .skip(1)
            .filter_map(|rest| Some(rest.split_once('}')?.0))
    });
    let braced = braced.filter(|name| {
        !name.is_empty()
            && name
                .chars()
                .all(|letter| letter.is_alphabetic() || letter == '_')
    });
    let awaited = level.prompts.iter().filter_map(|prompt| {
        if let Cue::Used(name) = &prompt.until {
            Some(name.as_str())
        } else {
            None
        }
    });
    let complaint = |name: &str| {
        format!(
            "there is no action {}: {}",
            quoted(name),
            Action::suggestion(name)
        )
    };
    braced
        .chain(awaited)
        .filter(|name| Action::named(name).is_none())
        .map(complaint)
        .collect()
}
