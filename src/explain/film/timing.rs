//! Lays the shots of a film out in time, and tells what is on screen when.

use super::footage;
use super::shot::{Frame, Shot, Take, View};
use crate::explain::words::score;
use crate::explain::{Arrow, Timeline};
use crate::grid::{Grid, Place};
use crate::protocol::Value;

/// In milliseconds: all the shots of blocks together, and the least and most for one of them.
const BLOCKS_TIME: u32 = 12_000;
const SHORTEST_SHOT: u32 = 1_800;
const LONGEST_SHOT: u32 = 4_000;
/// In milliseconds: the run on the whole grid, and the score after it.
const SPREAD_TIME: u32 = 3_000;
const SCORE_TIME: u32 = 1_800;
/// A shot's share of the time goes by the words of its caption, and so many more for its picture.
const PICTURE_WORDS: u32 = 4;
/// The percentage of a shot for which its last frame stays.
const HOLD: u32 = 25;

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
        let words = |take: &Take| take.caption.split(' ').count() as u32 + PICTURE_WORDS;
        let all_words: u32 = before.iter().chain(&after).map(words).sum();
        let add_takes = |film: &mut Self, takes: Vec<Take>| {
            for take in takes {
                let time = BLOCKS_TIME * words(&take) / all_words;
                film.add_take(take, time.clamp(SHORTEST_SHOT, LONGEST_SHOT));
            }
        };
        let mut film = Self {
            timeline,
            shots: Vec::new(),
            frames: Vec::new(),
            length: 0,
        };
        add_takes(&mut film, before);
        film.add_whole_grid(lie);
        add_takes(&mut film, after);
        film
    }

    /// Each of `views` has its time. `still` is the place among them of the [`Shot::still`].
    fn add_shot(&mut self, caption: String, views: Vec<(View, u32)>, still: usize) {
        let shot = self.shots.len();
        let first = self.frames.len();
        for (view, time) in views {
            self.frames.push(Frame {
                view,
                shot,
                start: self.length,
            });
            self.length += time.max(1);
        }
        self.shots.push(Shot {
            caption,
            frames: first..self.frames.len(),
            still: first + still,
        });
    }

    fn add_take(&mut self, Take { caption, diagrams }: Take, time: u32) {
        let weights = diagrams.iter().map(|(_, weight)| weight).sum::<u32>();
        let still = footage::still(&diagrams);
        let moving = time * (100 - HOLD) / 100;
        let timed = |(diagram, weight): (_, u32)| {
            (View::Block(Box::new(diagram)), moving * weight / weights)
        };
        let mut views = Vec::from_iter(diagrams.into_iter().map(timed));
        views.last_mut().expect("a take has a diagram").1 += time * HOLD / 100;
        self.add_shot(caption, views, still);
    }

    fn add_whole_grid(&mut self, lie: Option<&Value>) {
        let last = self.timeline.len() - 1;
        if last > 0 {
            let action = lie.map_or("the truth spreads".into(), |lie| {
                format!("{} races the truth", lie.words())
            });
            let caption = format!("Now the whole grid, from the start: {action}.");
            let time = (SPREAD_TIME / last as u32).min(200);
            let views = (0..last).map(|frame| (View::Grid(frame), time)).collect();
            self.add_shot(caption, views, last / 2);
        }
        let caption = score(self.timeline.counts(last));
        self.add_shot(caption, vec![(View::Grid(last), SCORE_TIME)], 0);
    }

    /// The frame that is on screen `time` milliseconds in.
    pub(crate) fn frame_at(&self, time: u32) -> usize {
        self.frames.partition_point(|frame| frame.start <= time) - 1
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
