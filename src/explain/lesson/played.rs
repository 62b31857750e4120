//! A lesson that has been played through: every picture that it can show.

use std::sync::Arc;

use crate::explain::Diagram;
use crate::game::Level;
use crate::grid::{Cell, CellSet, NodeSet, Place, Side};

#[derive(Clone, Debug)]
pub(crate) struct Lesson {
    pub(crate) title: String,
    /// At least one.
    pub(crate) steps: Vec<Step>,
}

#[derive(Clone, Debug)]
pub(crate) struct Step {
    pub(crate) say: String,
    pub(crate) level: Arc<Level>,
    pub(crate) traitors: Arc<NodeSet>,
    /// Its picture is not the one that the step before ended on.
    pub(crate) is_cut: bool,
    pub(crate) watched: Option<Place>,
    pub(crate) ringed: Option<Place>,
    pub(crate) prediction: Option<Prediction>,
    /// The picture as the step opens.
    pub(crate) first: Frame,
    /// Each later picture, after what leads to it.
    pub(crate) rest: Vec<(Gesture, Frame)>,
}

impl Step {
    /// Frame 0 is the first.
    pub(crate) fn frame(&self, index: usize) -> &Frame {
        let later = index.checked_sub(1);
        later.map_or(&self.first, |index| &self.rest[index].1)
    }
}

#[derive(Clone, Debug)]
pub(crate) struct Prediction {
    pub(crate) choices: Vec<String>,
    /// The choice that the engine bears out.
    pub(crate) answer: usize,
}

/// What brings on the next picture.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Gesture {
    /// The player carries a packet over a link.
    Carry {
        from: Place,
        side: Side,
        is_vouch: bool,
    },
    /// The player lets the run go on by itself.
    Release,
    Rise,
    /// It follows by itself.
    Wait,
}

#[derive(Clone, Debug)]
pub(crate) struct Frame {
    pub(crate) diagram: Diagram,
    /// The members that hold a claim, and no vouch for it.
    pub(crate) unconvinced: CellSet,
    /// In a ballot, the count of each member that has some votes and no quorum.
    pub(crate) votes: Vec<(Cell, u32)>,
    /// The real nodes on the board that believe.
    pub(crate) believers: u64,
    /// No packet is still on its way.
    pub(crate) is_over: bool,
}

impl Frame {
    pub(super) fn new(diagram: Diagram, believers: u64) -> Self {
        Self {
            diagram,
            unconvinced: CellSet::EMPTY,
            votes: Vec::new(),
            believers,
            is_over: false,
        }
    }
}
