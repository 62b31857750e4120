//! A rival protocol at work, wave by wave.

use super::played::Frame;
use crate::engine::Outcome;
use crate::explain::Diagram;
use crate::explain::probe::Probe;
use crate::grid::Place;
use crate::protocol::Value;
use crate::rivals::{Contender, Scenario};

const MOST_WAVES: usize = 40;

pub(super) struct RivalRun {
    /// At least one. The last is the end state.
    frames: Vec<Frame>,
    shown: usize,
}

impl RivalRun {
    pub(super) fn new(probe: &Probe, block: Place, rival: Contender) -> Self {
        let grid = probe.rules.grid;
        let scenario = Scenario::new(grid, probe.rules.source, probe.traitors.positions(grid));
        let waves = rival.waves(&scenario, MOST_WAVES).expect("it is a rival");
        let frame = |wave: &Outcome| {
            let believers = match probe.value {
                Value::Truth => wave.truth.share(grid, block),
                Value::Lie(_) => wave.fooled.share(grid, block),
            };
            let diagram = Diagram::of_block(probe, block).heard_by(grid, &believers);
            Frame::new(diagram, believers.count_at(grid, block.tier))
        };
        let mut frames = Vec::from_iter(waves.iter().map(frame));
        frames.dedup_by_key(|frame| frame.believers);
        frames.last_mut().expect("a run has an end").is_over = true;
        Self { frames, shown: 0 }
    }

    pub(super) fn frame(&self) -> Frame {
        self.frames[self.shown].clone()
    }

    /// The next so many waves. Past the end, the last is shown again.
    pub(super) fn advance(&mut self, waves: usize) -> Vec<Frame> {
        let last = self.frames.len() - 1;
        let first = (self.shown + 1).min(last);
        self.shown = self.shown.saturating_add(waves).min(last);
        self.frames[first..=self.shown].to_vec()
    }
}
