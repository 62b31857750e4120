//! Every sign that a picture can bear, and the names that a legend gives them.

use std::collections::BTreeMap;

use super::board::{Board, Face, LaneSign, Look, Member, Note, StrokeKind};
use super::colour::{Ink, Tone};
use super::map::{Class, fates};
use super::marks::Mark;
use crate::engine::Counts;
use crate::explain::words::members;
use crate::explain::{Arrow, Diagram};
use crate::game::{Term, Vocabulary};
use crate::grid::{Pos, Rect};
use crate::words::figure;

/// The screen and the exports each draw a sign in one place, for a picture and its legend alike.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Sign {
    // On a board.
    Member(Member),
    Note(Note, Ink),
    Lit,
    /// Ground that is not barred, on a board where most is.
    Open,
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
        legend.add_members(board);
        legend.add_links(board, &[]);
        legend.add_regions(board);
        legend.limited_to(board.vocabulary)
    }

    /// The signs on the `board` made from `diagram`, in the words of its story, and those of `arrows`.
    /// A film gives all the arrows of a shot, so that its legend keeps still.
    pub(crate) fn of_diagram(board: &Board, diagram: &Diagram, ink: Ink, arrows: &[Arrow]) -> Self {
        let mut legend = Self::default();
        let plain = Member::of(Look::Waiting);
        legend.add(Sign::Member(plain), members(board.grid, board.block));
        let believer = Member::of(Look::believing(ink));
        legend.add(Sign::Member(believer), diagram.belief);
        let has = |face| board.members.values().any(|shown| shown.face() == face);
        for face in [Face::Traitor, Face::HoldsTraitors, Face::Source] {
            if has(face) {
                let (_, name) = ranked_name(face, board.block.tier == 1);
                legend.add(Sign::Member(Member::showing(face)), name);
            }
        }
        for (face, name) in [
            (Face::Label(diagram.author_letter()), diagram.role),
            (Face::Look(Look::Partly(ink)), IN_PART),
        ] {
            if has(face) {
                legend.add(Sign::Member(Member::showing(face)), name);
            }
        }
        let coming = Vec::from_iter(arrows.iter().map(|arrow| StrokeKind::of_arrow(arrow, ink)));
        legend.add_notes(board);
        legend.add_links(board, &coming);
        legend.add_regions(board);
        legend
    }

    /// Names no fate that the player has not met. Until torn and captive are told apart, both are fooled.
    pub(crate) fn limited_to(mut self, vocabulary: Vocabulary) -> Self {
        self.entries.retain_mut(|entry| {
            let is_absent = entry.detail == "0";
            match entry.name.as_str() {
                "torn" | "captive" if !vocabulary.knows(Term::Torn) => {
                    entry.name = "fooled".into();
                    !is_absent
                }
                "starved" => vocabulary.knows(Term::Starved) || !is_absent,
                _ => true,
            }
        });
        self
    }

    fn add_members(&mut self, board: &Board) {
        let ground = board.ground();
        let mut by_rank = BTreeMap::new();
        for place in board.places() {
            let member = board.shown(place);
            let is_own = board.grid.parent(place) == board.block;
            let (rank, name) = ranked_name(member.face(), board.block.tier == 1);
            if member.is_plain() && !is_own {
                continue;
            } else if member.is_plain() && ground.receding.contains(&place) {
                by_rank.insert(u8::MAX, (Sign::Region(Mark::Barred), Mark::Barred.name()));
            } else {
                by_rank.entry(rank).or_insert((Sign::Member(member), name));
            }
        }
        for (sign, name) in by_rank.into_values() {
            self.add(sign, name);
        }
        if !ground.open.is_empty() {
            self.add(Sign::Open, board.open_name);
        }
        self.add_notes(board);
    }

    fn add_notes(&mut self, board: &Board) {
        let on_link = board
            .doubts
            .first()
            .map(|_| (Note::LacksVouch, Ink::Accent));
        for (wanted, name) in [
            (Note::LacksVouch, "lacks a vouch"),
            (Note::Crossed, "in the way"),
        ] {
            let notes = board.members.values().filter_map(|member| member.note);
            if let Some((note, ink)) = notes.chain(on_link).find(|(note, _)| *note == wanted) {
                self.add(Sign::Note(note, ink), name);
            }
        }
    }

    /// `coming` is the arrows that are named before they are drawn.
    fn add_links(&mut self, board: &Board, coming: &[(StrokeKind, Ink)]) {
        for (wanted, name) in [
            (StrokeKind::Claim, "claim"),
            (StrokeKind::Vouch, "vouch"),
            (StrokeKind::Flood, "flood"),
            (StrokeKind::Trail, "passed on"),
            (StrokeKind::Spread, "spread"),
        ] {
            let drawn = board.strokes.iter().map(|it| (it.kind, it.ink, it.tone));
            let coming = coming.iter().map(|&(kind, ink)| (kind, ink, Tone::Full));
            if let Some((kind, ink, tone)) = coming.chain(drawn).find(|it| it.0 == wanted) {
                self.add(Sign::Stroke(kind, ink, tone), name);
            }
        }
        if board.strokes.iter().any(|stroke| stroke.is_unheard) {
            self.add(Sign::Unheard, "unheard");
        }
        self.add_lanes(board.lanes.iter().map(|&(.., sign)| sign));
        if let Some(link) = board.narrowed.first() {
            self.add(Sign::WorkingLanes(link.lanes), "lanes that work");
        }
    }

    /// Each kind of sign that is not named yet.
    pub(crate) fn add_lanes(&mut self, signs: impl IntoIterator<Item = LaneSign>) {
        for sign in signs {
            let name = match sign {
                LaneSign::Dead => "lost vote",
                LaneSign::Voted(_) => "real vote",
                LaneSign::Forged(_) => "forged vote",
            };
            if self.entries.iter().all(|entry| entry.name != name) {
                self.add(Sign::Lane(sign), name);
            }
        }
    }

    fn add_regions(&mut self, board: &Board) {
        for (mark, name) in [
            (Mark::Target, Mark::Target.name()),
            (Mark::Spared, Mark::Spared.name()),
            (Mark::Frame, board.frame_name),
        ] {
            if board.marked(board.block, mark).is_some() {
                self.add(Sign::Region(mark), name);
            }
        }
        if board.members.values().any(|member| member.is_lit) {
            self.add(Sign::Lit, board.lit_name);
        }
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

const IN_PART: &str = "in part";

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
        Face::Look(Look::Partly(_)) => (6, IN_PART),
        Face::Look(Look::Informed) => (7, "informed"),
        Face::Look(Look::Waiting) => (8, "waiting"),
        Face::Guard if is_node => (11, "guard"),
        Face::Guard => (11, "holds guards"),
        Face::Ghost => (12, "new traitor"),
        Face::Label(label) if label.is_ascii_digit() => (13, "choice"),
        Face::Label(_) => (14, "voter"),
    }
}
