//! What there is to draw on one block: plain data. Members are named by their places.

use ratatui::style::Color;
use rustc_hash::FxHashMap;

use crate::export::picture::Mark;
use crate::grid::{Cell, CellSet, Grid, Place, Rect, Side};

#[derive(Clone, Debug)]
pub(crate) struct Drawing {
    pub(crate) grid: Grid,
    pub(crate) block: Place,
    /// The block's members and the facing row of each neighbour. One that is left out is plain.
    pub(crate) members: FxHashMap<Place, Member>,
    pub(crate) strokes: Vec<Stroke>,
    /// A lane that is left out is live.
    pub(crate) lanes: Vec<(Side, u32, LaneSign)>,
    /// The lane whose vote is in hand.
    pub(crate) voter: Option<(Side, u32)>,
    /// How many lanes still work on a link that has lost some, and whether that is a quorum.
    pub(crate) narrowed: Vec<(Place, Side, u32, bool)>,
    /// Barred, target, spared and selected ground, in real nodes.
    pub(crate) ground: Vec<(Rect, Mark)>,
    pub(crate) cursor: Option<Place>,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Member {
    pub(crate) look: Look,
    pub(crate) role: Role,
    /// It is the source, or holds it.
    pub(crate) is_source: bool,
    /// It has a guard on it, or in it.
    pub(crate) is_guarded: bool,
    /// It is being spoken of, or is on offer.
    pub(crate) is_lit: bool,
    /// Shown in its place: the key that chooses it, or a cross.
    pub(crate) label: Option<char>,
    /// Shown beside it: `?` for a claim that lacks its vouch, or a count of votes.
    pub(crate) note: Option<(char, Color)>,
}

/// What most of a member's nodes believe. A lie is known by its colour.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) enum Look {
    #[default]
    Informed,
    /// Nothing has reached it yet, in a run that is still going.
    Waiting,
    Starved,
    Torn(Color),
    Captive(Color),
    /// Only some of its nodes are harmed.
    Partly(Color),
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

/// Something on the link from a member towards one side.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Stroke {
    pub(crate) from: Place,
    pub(crate) side: Side,
    pub(crate) kind: StrokeKind,
    pub(crate) colour: Color,
    /// Nobody hears it.
    pub(crate) dies: bool,
    pub(crate) is_picked: bool,
}

/// Where several share a link, the later in this order is drawn on top.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum StrokeKind {
    /// A link that the topic spread along: coloured, with no head.
    Spread,
    /// A vouch that a correct member passed on.
    Trail,
    /// A claim that a correct member made.
    Word,
    Vouch,
    Claim,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum LaneSign {
    Dead,
    /// Its vote was cast on a packet that really came.
    Voted(Color),
    Forged(Color),
}

impl Stroke {
    pub(crate) fn new(from: Place, side: Side, kind: StrokeKind, colour: Color) -> Self {
        Self {
            from,
            side,
            kind,
            colour,
            dies: false,
            is_picked: false,
        }
    }
}

impl Drawing {
    pub(crate) fn new(grid: Grid, block: Place) -> Self {
        Self {
            grid,
            block,
            members: FxHashMap::default(),
            strokes: Vec::new(),
            lanes: Vec::new(),
            voter: None,
            narrowed: Vec::new(),
            ground: Vec::new(),
            cursor: None,
        }
    }

    pub(crate) fn member(&mut self, place: Place) -> &mut Member {
        self.members.entry(place).or_default()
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
