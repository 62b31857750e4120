//! The parts of a film: shots, their frames, and what a frame shows.

use crate::explain::Diagram;

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum View {
    Block(Box<Diagram>),
    /// The whole grid, at this frame of the timeline.
    Grid(usize),
}

#[derive(Clone, Debug)]
pub(crate) struct Frame {
    pub(crate) view: View,
    /// The shot that it is part of.
    pub(crate) shot: usize,
    /// Milliseconds from the start of the film.
    pub(crate) start: u32,
}

/// The frames under one caption.
#[derive(Clone, Debug)]
pub(crate) struct Shot {
    pub(crate) caption: String,
    pub(crate) frames: std::ops::Range<usize>,
    /// The frame that is shown for the whole shot when animation is off.
    pub(crate) still: usize,
}

/// A shot that has yet to be timed.
pub(super) struct Take {
    pub(super) caption: String,
    /// Never empty. Each has a weight, which is its share of the time.
    pub(super) diagrams: Vec<(Diagram, u32)>,
}
