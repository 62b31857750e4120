//! The film of an attack, as an artwork for each frame. Between tiers it zooms.

use super::artwork::Artwork;
use super::board::{BoardLayout, draw_board};
use super::slide::{COLUMN, MARGIN, SIZE, SQUARE, Slide};
use crate::explain::film::{Film, View};
use crate::explain::words::ladder;
use crate::explain::{Diagram, Tally};
use crate::game::{Level, Verdict};
use crate::grid::Place;
use crate::scene::{Board, Entry, Ink, Legend, Mark, Palette, Rgb, blend};
use crate::words::capital;

/// In milliseconds: the time between frames, that of a rise or dive, and the pause before the film starts again.
const PERIOD: u32 = 60;
const ZOOM_TIME: u32 = 660;
const LAST_LOOK: u32 = 2_000;

/// What is on screen for a while.
#[derive(Clone, Copy)]
pub(super) struct AnimationFrame {
    frame: usize,
    /// How far the camera has come from the frame before, if it is on its way.
    zoom: Option<f32>,
    pub(super) millis: u32,
}

pub(super) struct Animation<'a> {
    pub(super) level: &'a Level,
    pub(super) verdict: &'a Verdict,
    pub(super) film: &'a Film,
    pub(super) palette: &'a Palette,
}

impl Animation<'_> {
    pub(super) fn frames(&self) -> Vec<AnimationFrame> {
        let mut frames: Vec<AnimationFrame> = Vec::new();
        for time in (0..self.film.length).step_by(PERIOD as usize) {
            let frame = self.film.frame_at(time);
            if let Some(last) = frames.last_mut().filter(|last| last.frame == frame) {
                last.millis += PERIOD;
                continue;
            }
            let steps = if self.nested(frame).is_some() {
                ZOOM_TIME / PERIOD
            } else {
                1
            };
            frames.extend((1..=steps).map(|step| AnimationFrame {
                frame,
                zoom: (step < steps).then(|| step as f32 / steps as f32),
                millis: PERIOD,
            }));
        }
        frames.last_mut().expect("a film has frames").millis += LAST_LOOK;
        frames
    }

    /// If `frame` opens a shot one tier from the last: the inner diagram, the outer one, and whether it rises.
    fn nested(&self, frame: usize) -> Option<(&Diagram, &Diagram, bool)> {
        let grid = self.level.grid();
        let frames = &self.film.frames;
        let last = self.film.shots[frames[frame].shot]
            .frames
            .start
            .checked_sub(1)?;
        let is_first = frames[frame].start < frames[last + 1].start + PERIOD;
        let (View::Block(before), View::Block(now), true) =
            (&frames[last].view, &frames[frame].view, is_first)
        else {
            return None;
        };
        let holds = |outer: &Diagram, inner: &Diagram| grid.parent(inner.block) == outer.block;
        (holds(now, before).then_some((&**before, &**now, true)))
            .or(holds(before, now).then_some((now, before, false)))
    }

    /// One frame of the film, at rest.
    pub(super) fn still(&self, frame: usize) -> Artwork {
        self.draw(AnimationFrame {
            frame,
            zoom: None,
            millis: 0,
        })
    }

    pub(super) fn draw(&self, AnimationFrame { frame, zoom, .. }: AnimationFrame) -> Artwork {
        let film = self.film;
        let mut slide = Slide::new(self.level, self.palette, 1.0);
        let whole = BoardLayout {
            n: self.level.n,
            corner: (MARGIN, MARGIN),
            side: SQUARE,
        };
        match (&film.frames[frame].view, zoom.zip(self.nested(frame))) {
            (View::Grid(moment), _) => slide.add_whole_grid(&film.timeline, *moment),
            (View::Block(diagram), zoom) => {
                if let Some((progress, (inner, outer, rises))) = zoom {
                    let height = if rises { progress } else { 1.0 - progress };
                    self.paint_zoom([inner, outer], whole, height, &mut slide.artwork);
                } else {
                    self.paint(diagram, whole, &mut slide.artwork);
                }
                self.add_column(diagram, frame, &mut slide);
            }
        }
        let shot = film.frames[frame].shot;
        slide.add_words(&film.shots[shot].caption);
        let step = (COLUMN.1 - COLUMN.0 + 4.0) / film.shots.len() as f32;
        for index in 0..film.shots.len() {
            let colour = if index <= shot {
                self.palette.accent
            } else {
                self.palette.border
            };
            let x = (COLUMN.0 + step * index as f32).round();
            let size = (step.round() - 4.0, 2.0);
            slide.artwork.fill((x, 74.0), size, colour);
        }
        slide.artwork
    }

    fn ink(&self, diagram: &Diagram) -> Ink {
        Ink::of_value(&diagram.value, &self.verdict.outcome.lie_names())
    }

    fn board(&self, diagram: &Diagram) -> Board {
        Board::of_diagram(self.level.grid(), diagram, self.ink(diagram), true)
    }

    fn paint(&self, diagram: &Diagram, layout: BoardLayout, artwork: &mut Artwork) {
        draw_board(&self.board(diagram), layout, self.palette, artwork);
    }

    /// At a `height` of 0 the inner block fills the square, and at 1 it is one member of the outer.
    fn paint_zoom(
        &self,
        [inner, outer]: [&Diagram; 2],
        whole: BoardLayout,
        height: f32,
        artwork: &mut Artwork,
    ) {
        let cell = self.level.grid().cell(inner.block);
        let background = self.palette.background;
        let inset = whole.member(cell);
        let eased = height * height * (3.0 - 2.0 * height);
        let most = whole.side / inset.side;
        let scale = most.powf(1.0 - eased);
        let shift = |corner: f32, inset: f32| {
            corner - (inset - corner) * most * (scale - 1.0) / (most - 1.0)
        };
        let corner = (
            shift(whole.corner.0, inset.corner.0),
            shift(whole.corner.1, inset.corner.1),
        );
        let layout = BoardLayout {
            corner,
            side: whole.side * scale,
            ..whole
        };
        self.paint(outer, layout, artwork);
        let inset = layout.member(cell);
        if inset.side > 40.0 {
            let (left, top) = inset.corner;
            let middle = (left + inset.side / 2.0, top + inset.side / 2.0);
            let tint = blend(background, self.palette.of(self.ink(inner)), 0.5 * eased);
            artwork.tile(middle, inset.side * 0.535, 0.25, tint);
            self.paint(inner, inset, artwork);
        }
        // The outer block overflows its square, so the rest of the slide is painted over.
        let far = MARGIN + SQUARE;
        let margins = [
            ((0.0, 0.0), (MARGIN, SIZE.1)),
            ((0.0, 0.0), (SIZE.0, MARGIN)),
            ((far, 0.0), SIZE),
            ((0.0, far), SIZE),
        ];
        for (corner, size) in margins {
            artwork.fill(corner, size, background);
        }
    }

    /// Where the block is, what its signs mean, and its count of votes.
    fn add_column(&self, diagram: &Diagram, frame: usize, slide: &mut Slide) {
        let grid = self.level.grid();
        let ink = self.ink(diagram);
        slide.add_subtitle(&capital(grid.name(diagram.block)));
        self.add_ladder(diagram.block, frame, slide);
        let in_view = (diagram.block != grid.top()).then(|| (grid.rect(diagram.block), Mark::Lit));
        let square = ((COLUMN.0, 350.0), 140.0);
        let moment = self.film.moment(frame);
        slide.add_grid(square, &self.film.timeline, moment, in_view.as_slice());
        let arrows = self.film.arrows(self.film.frames[frame].shot);
        let legend = Legend::of_diagram(&self.board(diagram), diagram, ink, &arrows);
        self.add_legend(&legend, diagram.block.tier == 1, slide);
        if let Some(tally) = &diagram.tally {
            self.add_tally(tally, self.palette.of(ink), slide);
        }
    }

    /// Beside the small map. The rows close up when there are many.
    fn add_legend(&self, legend: &Legend, shows_nodes: bool, slide: &mut Slide) {
        let x = COLUMN.0 + 182.0;
        let step = (150.0 / legend.entries.len() as f32).min(19.0);
        let size = step.min(13.0);
        let mut y = 350.0;
        for Entry { sign, name, .. } in &legend.entries {
            slide.add_sample(*sign, (x, y), 1.5 * step, shows_nodes);
            // What follows a comma, such as the size of a block, has a dim row of its own.
            for (words, colour) in name
                .splitn(2, ", ")
                .zip([self.palette.text, self.palette.dim])
            {
                slide.label((x + 22.0, y), words, size, colour);
                y += step;
            }
        }
    }

    /// The tiers side by side, each with its traitors, and the one in view lit.
    fn add_ladder(&self, in_view: Place, frame: usize, slide: &mut Slide) {
        let grid = self.level.grid();
        let palette = self.palette;
        let step = (COLUMN.1 - COLUMN.0 + 6.0) / grid.k as f32;
        let traitors = &self.verdict.outcome.traitors;
        let rungs = ladder(grid, traitors, self.film.risen_from(grid, frame));
        for (block, traitors) in rungs.into_iter().filter(|_| grid.k > 1) {
            let x = (COLUMN.0 + step * (block.tier - 1) as f32).round();
            let [bar, words] = if block == in_view {
                [palette.accent; 2]
            } else {
                [palette.border, palette.dim]
            };
            let noun = if block == grid.top() {
                "grid"
            } else {
                Place::noun(block.tier)
            };
            slide.artwork.fill((x, 296.0), (3.0, 36.0), bar);
            slide.label((x + 9.0, 305.0), noun, 13.0, words);
            slide.label((x + 9.0, 323.0), &traitors, 13.0_f32.min(step / 7.5), words);
        }
    }

    fn add_tally(&self, tally: &Tally, ink: Rgb, slide: &mut Slide) {
        let palette = self.palette;
        let step = (COLUMN.1 - COLUMN.0) / tally.lanes.len() as f32;
        let y = 240.0;
        for vote in 0..tally.lanes.len() as u32 {
            let colour = if vote < tally.count() {
                ink
            } else {
                blend(palette.background, palette.border, 0.7)
            };
            let x = (COLUMN.0 + step * vote as f32).round();
            let size = (step.round() - 6.0, 24.0);
            slide.artwork.fill((x, y - 12.0), size, colour);
        }
        let quorum = (COLUMN.0 + step * tally.quorum as f32).round() - 3.0;
        slide
            .artwork
            .line([(quorum, y - 19.0), (quorum, y + 19.0)], 2.0, palette.text);
        slide.label((COLUMN.0, y + 31.0), &tally.words(), 14.0, palette.text);
    }
}
