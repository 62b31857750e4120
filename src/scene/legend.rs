//! Every sign that a picture can bear, and the names that a legend gives them.

use std::collections::BTreeMap;

use super::board::{Board, Face, LaneSign, Look, Member, Note, StrokeKind};
use super::colour::{Ink, Tone};
use super::map::{Class, fates};
use super::marks::Mark;
use crate::engine::Counts;
use crate::explain::words::members;
use crate::explain::{Arrow, Diagram};
use crate::grid::{Pos, Rect};
use crate::words::figure;

/// The screen and the exports each draw a sign in one place, for a picture and its legend alike.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Sign {
    // On a board.
    Member(Member),
    Note(Note, Ink),
    Lit,
    Region(Mark),
    Stroke(StrokeKind, Ink, Tone),
    Unheard,
    Lane(LaneSign),
    WorkingLanes(u32),
    // On a map.
    Nodes(Class),
    MapRegion(Mark),
    /// A traitor that broke a theorem's premise.
    Blamed,
    // On the staircase.
    OwnHarm,
    Bound,
    Step,
    Unproved,
}

#[derive(Clone, Debug)]
pub(crate) struct Entry {
    pub(crate) sign: Sign,
    pub(crate) name: String,
    /// A count or a position, for a legend that is laid out as a table.
    pub(crate) detail: String,
}

/// The signs that a newcomer needs most come first, since a small window cuts the rest.
#[derive(Clone, Debug, Default)]
pub(crate) struct Legend {
    pub(crate) entries: Vec<Entry>,
}

impl Legend {
    pub(crate) fn add(&mut self, sign: Sign, name: impl Into<String>) {
        self.add_detailed(sign, name.into(), String::new());
    }

    fn add_detailed(&mut self, sign: Sign, name: String, detail: String) {
        self.entries.push(Entry { sign, name, detail });
    }

    /// The signs that are on a board in play.
    pub(crate) fn of_board(board: &Board) -> Self {
        let mut legend = Self::default();
        for mark in Mark::OF_LEVELS {
            if board.marked(board.block, mark).is_some() {
                legend.add(Sign::Region(mark), mark.name());
            }
        }
        legend.add_members(board);
        legend.add_links(board);
        legend
    }

    fn add_members(&mut self, board: &Board) {
        let mut by_rank = BTreeMap::new();
        for place in board.places() {
            let member = Member {
                label: None,
                ..board.shown(place)
            };
            let (rank, name) = ranked_name(member.face(), board.block.tier == 1);
            by_rank.entry(rank).or_insert((Sign::Member(member), name));
            if let Some((note, ink)) = member.note {
                let (rank, name) = match note {
                    Note::LacksVouch => (9, "claim lacks its vouch"),
                    Note::Votes(_) => (10, "its own count of votes"),
                    Note::Crossed => (12, "in the way"),
                };
                by_rank.entry(rank).or_insert((Sign::Note(note, ink), name));
            }
        }
        for (sign, name) in by_rank.into_values() {
            self.add(sign, name);
        }
    }

    fn add_links(&mut self, board: &Board) {
        for kind in [StrokeKind::Claim, StrokeKind::Vouch, StrokeKind::Trail] {
            if let Some(stroke) = board.strokes.iter().find(|stroke| stroke.kind == kind) {
                let sign = Sign::Stroke(kind, stroke.ink, stroke.tone);
                self.add(sign, stroke_name(kind));
            }
        }
        if board.strokes.iter().any(|stroke| stroke.is_unheard) {
            self.add(Sign::Unheard, "unheard");
        }
        for &(.., sign) in &board.lanes {
            let name = match sign {
                LaneSign::Dead => "dead lane",
                LaneSign::Voted(_) => "real vote",
                LaneSign::Forged(_) => "forged vote",
            };
            if self.entries.iter().all(|entry| entry.name != name) {
                self.add(Sign::Lane(sign), name);
            }
        }
        if let Some(link) = board.narrowed.first() {
            self.add(Sign::WorkingLanes(link.lanes), "lanes that work");
        }
    }

    /// The signs on the `board` made from `diagram`, in the words of its story, and those of `arrows`.
    /// A film gives all the arrows of a shot, so that its legend keeps still.
    pub(crate) fn of_diagram(board: &Board, diagram: &Diagram, ink: Ink, arrows: &[Arrow]) -> Self {
        let mut legend = Self::default();
        let plain = Member::of(Look::Waiting);
        legend.add(Sign::Member(plain), members(board.grid, board.block));
        let believer = Member::of(Look::believing(ink));
        legend.add(Sign::Member(believer), diagram.belief);
        let traitor = if board.block.tier == 1 {
            "traitor"
        } else if diagram.incorrect.is_empty() {
            "has traitors"
        } else {
            "incorrect"
        };
        for (face, name) in [
            (Face::Traitor, traitor),
            (Face::HoldsTraitors, "has traitors"),
            (Face::Source, "source"),
            (Face::Label(diagram.author_letter()), diagram.role),
            (Face::Look(Look::Partly(ink)), "in part"),
        ] {
            if board.members.values().any(|shown| shown.face() == face) {
                legend.add(Sign::Member(Member::showing(face)), name);
            }
        }
        for wanted in [StrokeKind::Claim, StrokeKind::Vouch] {
            let mut strokes = arrows.iter().map(|arrow| StrokeKind::of_arrow(arrow, ink));
            if let Some((kind, ink)) = strokes.find(|(kind, _)| *kind == wanted) {
                legend.add(Sign::Stroke(kind, ink, Tone::Full), stroke_name(kind));
            }
        }
        for (sign, name) in [
            (LaneSign::Forged(ink), "false vote"),
            (LaneSign::Voted(ink), "real vote"),
            (LaneSign::Dead, "not counted"),
        ] {
            if board.lanes.iter().any(|(.., shown)| *shown == sign) {
                legend.add(Sign::Lane(sign), name);
            }
        }
        if diagram.tally.is_some() {
            legend.add(Sign::Lit, "counting");
        }
        legend
    }

    /// The fates on a map, each with its number of nodes.
    pub(crate) fn of_fates(counts: Counts, is_over: bool) -> Self {
        let mut legend = Self::default();
        for (class, name, count) in fates(counts, is_over) {
            legend.add_detailed(Sign::Nodes(class), name.into(), figure(count));
        }
        legend
    }

    pub(crate) fn with_source(mut self, source: Pos) -> Self {
        let sign = Sign::Nodes(Class::Source);
        self.add_detailed(sign, "source".into(), source.to_string());
        self
    }

    /// The kinds of a level's regions that are among the `marks` of a map.
    pub(crate) fn of_regions(marks: &[(Rect, Mark)]) -> Self {
        let mut legend = Self::default();
        for mark in Mark::OF_LEVELS {
            if marks.iter().any(|(_, used)| *used == mark) {
                legend.add(Sign::MapRegion(mark), mark.name());
            }
        }
        legend
    }
}

/// The name of a member's sign, after its place in the legend.
fn ranked_name(face: Face, is_node: bool) -> (u8, &'static str) {
    match face {
        Face::Traitor if is_node => (0, "traitor"),
        Face::Traitor => (0, "acts as a traitor"),
        Face::Source => (1, "source"),
        Face::HoldsTraitors => (2, "holds traitors"),
        Face::Look(Look::Torn(_)) => (3, "torn"),
        Face::Look(Look::Reliable(false)) => (3, "not reliable"),
        Face::Look(Look::Captive(_)) => (4, "captive"),
        Face::Look(Look::Reliable(true)) => (4, "reliable"),
        Face::Look(Look::Starved) => (5, "starved"),
        Face::Look(Look::Partly(_)) => (6, "part harmed"),
        Face::Look(Look::Informed) => (7, "informed"),
        Face::Look(Look::Waiting) => (8, "waiting"),
        Face::Guard if is_node => (11, "guard"),
        Face::Guard => (11, "holds guards"),
        Face::Label(_) => (13, "on offer"),
    }
}

fn stroke_name(kind: StrokeKind) -> &'static str {
    match kind {
        StrokeKind::Spread => "spread this way",
        StrokeKind::Trail => "vouch passed on",
        StrokeKind::Vouch => "vouch",
        StrokeKind::Claim | StrokeKind::Flood => "claim",
    }
}
