//! Lays the shots of a film out in time, and tells what is on screen when.

use super::footage;
use super::shot::{Frame, Shot, Take, View};
use crate::explain::words::score;
use crate::explain::{Arrow, Timeline};
use crate::grid::{Grid, Place};
use crate::protocol::Value;

/// In words a minute. No caption of a film played as it is timed passes faster than this.
pub(crate) const READING_PACE: u32 = 200;
/// In milliseconds: what a shot gets besides the time to read it, for the eye to find the picture.
const GLANCE: u32 = 600;
const SHORTEST_SHOT: u32 = 1_800;
/// In milliseconds: the longest that a picture takes to move. It then stays until its caption is read.
const LONGEST_MOTION: u32 = 3_000;
/// The least percentage of a shot for which its last frame stays.
const HOLD: u32 = 25;

/// In milliseconds.
fn time_for(caption: &str) -> u32 {
    let words = caption.split_whitespace().count() as u32;
    (GLANCE + words * 60_000 / READING_PACE).max(SHORTEST_SHOT)
}

#[derive(Debug)]
pub(crate) struct Film {
    pub(crate) timeline: Timeline,
    /// Never empty.
    pub(crate) shots: Vec<Shot>,
    pub(crate) frames: Vec<Frame>,
    /// In milliseconds.
    pub(crate) length: u32,
}

impl Film {
    /// The takes `before`, then the whole grid, then the takes `after`. `lie` is the one that spreads, if any does.
    pub(super) fn new(
        timeline: Timeline,
        before: Vec<Take>,
        lie: Option<&Value>,
        after: Vec<Take>,
    ) -> Self {
        let mut film = Self {
            timeline,
            shots: Vec::new(),
            frames: Vec::new(),
            length: 0,
        };
        for take in before {
            film.add_take(take);
        }
        film.add_whole_grid(lie);
        for take in after {
            film.add_take(take);
        }
        film
    }

    /// Each of `views` has its time, and the last stays until the caption can have been read. `still` is the place among them of the [`Shot::still`].
    fn add_shot(&mut self, caption: String, views: Vec<(View, u32)>, still: usize) {
        let shot = self.shots.len();
        let first = self.frames.len();
        let end = self.length + time_for(&caption);
        for (view, time) in views {
            self.frames.push(Frame {
                view,
                shot,
                start: self.length,
            });
            self.length += time.max(1);
        }
        self.length = self.length.max(end);
        self.shots.push(Shot {
            caption,
            frames: first..self.frames.len(),
            still: first + still,
        });
    }

    fn add_take(&mut self, Take { caption, diagrams }: Take) {
        let weights = diagrams.iter().map(|(_, weight)| weight).sum::<u32>();
        let still = footage::still(&diagrams);
        let moving = (time_for(&caption) * (100 - HOLD) / 100).min(LONGEST_MOTION);
        let timed = |(diagram, weight): (_, u32)| {
            (View::Block(Box::new(diagram)), moving * weight / weights)
        };
        let views = diagrams.into_iter().map(timed).collect();
        self.add_shot(caption, views, still);
    }

    fn add_whole_grid(&mut self, lie: Option<&Value>) {
        let last = self.timeline.len() - 1;
        if last > 0 {
            let action = lie.map_or("the truth spreads".into(), |lie| {
                format!("{} races the truth", lie.words())
            });
            let caption = format!("Now the whole grid, from the start: {action}.");
            let time = (LONGEST_MOTION / last as u32).min(200);
            let views = (0..last).map(|frame| (View::Grid(frame), time)).collect();
            self.add_shot(caption, views, last / 2);
        }
        let caption = score(self.timeline.counts(last));
        self.add_shot(caption, vec![(View::Grid(last), 0)], 0);
    }

    /// The frame that is on screen `time` milliseconds in.
    pub(crate) fn frame_at(&self, time: u32) -> usize {
        self.frames.partition_point(|frame| frame.start <= time) - 1
    }

    /// How long a shot lasts, in milliseconds.
    pub(crate) fn time_of(&self, shot: usize) -> u32 {
        let frames = &self.shots[shot].frames;
        let end = self
            .frames
            .get(frames.end)
            .map_or(self.length, |next| next.start);
        end - self.frames[frames.start].start
    }

    /// The arrows of every frame of a shot.
    pub(crate) fn arrows(&self, shot: usize) -> Vec<Arrow> {
        let mut arrows = Vec::new();
        for frame in &self.frames[self.shots[shot].frames.clone()] {
            if let View::Block(diagram) = &frame.view {
                arrows.extend(&diagram.arrows);
            }
        }
        arrows
    }

    /// The smallest block that the film has risen from, to be where it is at `frame`.
    pub(crate) fn risen_from(&self, grid: Grid, frame: usize) -> Place {
        let mut lowest = grid.top();
        for frame in &self.frames[..=frame] {
            if let View::Block(diagram) = &frame.view {
                let block = diagram.block;
                if block.tier < lowest.tier || grid.ancestor(lowest, block.tier) != block {
                    lowest = block;
                }
            }
        }
        lowest
    }

    /// The frame of the timeline that was last shown, by the film's `frame`. Before any is, that is the first.
    pub(crate) fn moment(&self, frame: usize) -> usize {
        let shown = |frame: &Frame| match frame.view {
            View::Grid(moment) => Some(moment),
            View::Block(_) => None,
        };
        self.frames[..=frame]
            .iter()
            .rev()
            .find_map(shown)
            .unwrap_or(0)
    }
}
