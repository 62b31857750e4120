//! All that there is to draw on one block, as plain data.

use rustc_hash::FxHashMap;

use super::member::{Look, Member, Note};
use crate::game::{Term, Vocabulary};
use crate::grid::{Cell, CellSet, Grid, Place, Rect, Side};
use crate::scene::colour::{Ink, Tone};
use crate::scene::marks::Mark;

/// A level of very many regions must not slow a frame, so no more gaps between them are followed.
const MOST_PARTS: usize = 1_000;

#[derive(Clone, Debug)]
pub(crate) struct Board {
    pub(crate) grid: Grid,
    pub(crate) block: Place,
    /// The block's members and the facing row of each neighbour. One that is left out is plain.
    pub(crate) members: FxHashMap<Place, Member>,
    pub(crate) strokes: Vec<Stroke>,
    /// A lane is one of the N links over a side of the block. One that is left out is live.
    pub(crate) lanes: Vec<(Side, u32, LaneSign)>,
    /// Links over which a member holds a claim that lacks its vouch, where its own sign must stay.
    pub(crate) doubts: Vec<(Place, Side)>,
    pub(crate) narrowed: Vec<NarrowedLink>,
    /// The marked regions, in real nodes.
    pub(crate) marks: Vec<(Rect, Mark)>,
    pub(crate) cursor: Option<Place>,
    /// What the legend calls a [`Mark::Frame`], the members that are lit, and the open ground.
    pub(crate) frame_name: &'static str,
    pub(crate) lit_name: &'static str,
    pub(crate) open_name: &'static str,
    pub(crate) vocabulary: Vocabulary,
}

/// A link between two blocks that has lost some of its lanes.
#[derive(Clone, Copy, Debug)]
pub(crate) struct NarrowedLink {
    pub(crate) from: Place,
    pub(crate) side: Side,
    /// How many still work.
    pub(crate) lanes: u32,
    pub(crate) has_quorum: bool,
}

/// Something on the link from a member towards one side.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Stroke {
    pub(crate) from: Place,
    pub(crate) side: Side,
    pub(crate) kind: StrokeKind,
    pub(crate) ink: Ink,
    pub(crate) tone: Tone,
    pub(crate) is_unheard: bool,
    pub(crate) is_picked: bool,
}

/// Where several share a link, the later in this order is drawn on top.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum StrokeKind {
    /// A link that a value spread along: coloured, with no head.
    Spread,
    /// A vouch that a correct member passed on.
    Trail,
    /// A forged claim that the player did not draw, as in a flood.
    Flood,
    Vouch,
    Claim,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum LaneSign {
    Dead,
    /// Its vote was cast on a packet that really came.
    Voted(Ink),
    Forged(Ink),
}

impl Stroke {
    pub(crate) fn new(from: Place, side: Side, kind: StrokeKind, ink: Ink) -> Self {
        Self {
            from,
            side,
            kind,
            ink,
            tone: Tone::Full,
            is_unheard: false,
            is_picked: false,
        }
    }
}

impl Board {
    pub(crate) fn new(grid: Grid, block: Place) -> Self {
        Self {
            grid,
            block,
            members: FxHashMap::default(),
            strokes: Vec::new(),
            lanes: Vec::new(),
            doubts: Vec::new(),
            narrowed: Vec::new(),
            marks: Vec::new(),
            cursor: None,
            frame_name: "marked",
            lit_name: "marked",
            open_name: "open",
            vocabulary: Vocabulary::ALL,
        }
    }

    /// Takes off the signs that the player has not met. Call it once the board is filled.
    pub(crate) fn limit_to(&mut self, vocabulary: Vocabulary) {
        self.vocabulary = vocabulary;
        let knows_vouch = vocabulary.knows(Term::Vouch);
        for member in self.members.values_mut() {
            if let Look::Torn(ink) = member.look
                && !vocabulary.knows(Term::Torn)
            {
                member.look = Look::Captive(ink);
            }
            member
                .note
                .take_if(|(note, _)| *note == Note::LacksVouch && !knows_vouch);
        }
        if !knows_vouch {
            self.doubts.clear();
        }
        if !vocabulary.knows(Term::Ballot) {
            self.lanes.clear();
            self.narrowed.clear();
        }
    }

    /// Whether an arrow or a number stands on the link from `member` towards `side`.
    pub(crate) fn is_link_taken(&self, member: Place, side: Side) -> bool {
        let other = self.grid.neighbour(member, side);
        let is_it = |from: Place, towards: Side| {
            (from, towards) == (member, side) || (Some(from), towards.opposite()) == (other, side)
        };
        let is_arrow_on_it =
            |stroke: &Stroke| stroke.kind != StrokeKind::Spread && is_it(stroke.from, stroke.side);
        self.strokes.iter().any(is_arrow_on_it)
            || self.narrowed.iter().any(|link| is_it(link.from, link.side))
    }

    pub(crate) fn member(&mut self, place: Place) -> &mut Member {
        self.members.entry(place).or_default()
    }

    pub(crate) fn shown(&self, place: Place) -> Member {
        self.members.get(&place).copied().unwrap_or_default()
    }

    /// Of several signs on a lane, the last shows.
    pub(crate) fn lane(&self, side: Side, lane: u32) -> Option<LaneSign> {
        let mut signs = self.lanes.iter();
        Some(signs.rfind(|sign| (sign.0, sign.1) == (side, lane))?.2)
    }

    /// `None` if no node of `member` has `mark`, and else whether all have.
    pub(crate) fn marked(&self, member: Place, mark: Mark) -> Option<bool> {
        let rect = self.grid.rect(member);
        let mut unmarked = None;
        for &(region, other) in &self.marks {
            if other == mark && region.overlap(rect).is_some() {
                let parts = unmarked.unwrap_or_else(|| vec![rect]).into_iter();
                let left = parts.flat_map(|part| part.minus(region));
                unmarked = Some(left.take(MOST_PARTS).collect());
            }
        }
        unmarked.map(|parts: Vec<Rect>| parts.is_empty())
    }

    pub(crate) fn place(&self, cell: Cell) -> Place {
        self.grid.child(self.block, cell)
    }

    /// The block's own members, then those that face it.
    pub(crate) fn places(&self) -> Vec<Place> {
        let grid = self.grid;
        let n = self.grid.n;
        let facing = Side::ALL.into_iter().flat_map(|side| {
            (0..n).filter_map(move |lane| {
                grid.neighbour(self.place(Cell::on_side(n, side, lane)), side)
            })
        });
        CellSet::whole(n)
            .cells()
            .map(|cell| self.place(cell))
            .chain(facing)
            .collect()
    }
}
