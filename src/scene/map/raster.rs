//! What each pixel of a map shows, before it has a colour or a letter.

use super::layers::{Class, Layers};
use super::projection::{Patch, Projection};
use crate::explain::Timeline;
use crate::grid::{NodeSet, Pos, Rect};
use crate::scene::marks::Mark;

/// The share of a value's whole journey for which the nodes that it has just reached glow.
const GLOW: f32 = 0.06;

#[derive(Clone, Copy)]
pub(crate) struct Map<'a> {
    pub(crate) layers: &'a Layers,
    pub(crate) traitors: &'a NodeSet,
    pub(crate) source: Pos,
    /// A timeline and one of its frames. Each node is then shaded by when its value came.
    pub(crate) timing: Option<(&'a Timeline, usize)>,
    pub(crate) marks: &'a [(Rect, Mark)],
    /// The nodes outside the reliable set, to be outlined.
    pub(crate) ceiling: Option<&'a NodeSet>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Pixel {
    pub(crate) class: Class,
    /// How late its value came, from 0 to 255.
    pub(crate) lateness: u8,
    /// How late it came within its own block, from 0 to 255. This shows from which side each block was won.
    pub(crate) phase: u8,
    /// How recently its value came, in a run that is still going, from 0 to 255.
    pub(crate) glow: u8,
    pub(crate) seam: Seam,
    /// It is among the nodes that [`Mark::Ceiling`] goes round.
    pub(crate) is_unreliable: bool,
    pub(crate) mark: Option<Mark>,
}

/// A darker line that shows where a block ends: its last row or column of pixels.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Seam {
    None,
    /// Of a member of one of the window's largest blocks.
    Minor,
    /// Of one of the largest, where that is so few pixels wide that a dark line would be much of it.
    Tight,
    Major,
}

impl Pixel {
    pub(crate) const fn of(class: Class) -> Self {
        Self {
            class,
            lateness: 100,
            phase: 0,
            glow: 0,
            seam: Seam::None,
            is_unreliable: false,
            mark: None,
        }
    }
}

pub(crate) struct Raster {
    pub(crate) view: Projection,
    /// Row by row.
    pub(crate) pixels: Vec<Pixel>,
}

impl<'a> Map<'a> {
    /// With no times and no marks.
    pub(crate) fn new(layers: &'a Layers, traitors: &'a NodeSet, source: Pos) -> Self {
        Self {
            layers,
            traitors,
            source,
            timing: None,
            marks: &[],
            ceiling: None,
        }
    }

    pub(crate) fn raster(&self, view: Projection) -> Raster {
        let pixels = vec![Pixel::of(self.layers.base); view.width * view.height];
        let mut raster = Raster { view, pixels };
        let source = NodeSet::of_nodes(view.grid, [self.source]);
        let sets = self.layers.sets.iter().map(|(class, set)| (*class, set));
        for (class, set) in sets.chain([(Class::Traitor, self.traitors), (Class::Source, &source)])
        {
            view.cover(view.grid.top(), set, &mut |patch| {
                raster.fill(patch, |pixel| pixel.class = class)
            });
        }
        if let Some((timeline, frame)) = self.timing {
            raster.shade(timeline, frame, false);
            raster.shade(timeline, frame, true);
        }
        raster.draw_seams();
        if let Some(unreliable) = self.ceiling {
            raster.draw_ceiling(unreliable);
        }
        for &(region, mark) in self.marks {
            raster.draw_mark(region, mark);
        }
        raster
    }
}

impl Raster {
    /// The whole grid at one frame of a run, in a square of `side` pixels.
    pub(crate) fn of_frame(
        timeline: &Timeline,
        frame: usize,
        source: Pos,
        marks: &[(Rect, Mark)],
        side: usize,
    ) -> Self {
        let outcome = timeline.frame(frame);
        let layers =
            Layers::of_outcome(&outcome, &outcome.lie_names(), frame >= timeline.len() - 1);
        let map = Map {
            timing: Some((timeline, frame)),
            marks,
            ..Map::new(&layers, &outcome.traitors, source)
        };
        map.raster(Projection::whole(outcome.grid, side, side))
    }

    pub(crate) fn at(&self, x: usize, y: usize) -> Pixel {
        self.pixels[y * self.view.width + x]
    }

    fn fill(&mut self, (columns, rows): Patch, change: impl Fn(&mut Pixel)) {
        for y in rows {
            for pixel in &mut self.pixels[y * self.view.width..][columns.clone()] {
                change(pixel);
            }
        }
    }

    /// Whether a pixel shows harm that few pixels beside it share, and that a line must not hide.
    fn is_lone(&self, x: usize, y: usize) -> bool {
        let class = self.at(x, y).class;
        let Projection { width, height, .. } = self.view;
        let beside = [
            (x.wrapping_sub(1), y),
            (x + 1, y),
            (x, y.wrapping_sub(1)),
            (x, y + 1),
        ];
        let differs =
            |&(x, y): &(usize, usize)| x < width && y < height && self.at(x, y).class != class;
        class >= Class::Traitor
            || !class.is_quiet() && beside.into_iter().filter(differs).count() > 1
    }

    /// Gives the fooled pixels the time of their first lie, or else the informed ones that of the truth.
    fn shade(&mut self, timeline: &Timeline, frame: usize, by_lies: bool) {
        let view = self.view;
        let mut ticks = vec![u32::MAX; self.pixels.len()];
        let mut first = u32::MAX;
        let mut last = 0;
        let now = (frame < timeline.len() - 1).then(|| timeline.tick(frame));
        for (tick, member, believers) in timeline.arrivals(by_lies) {
            first = first.min(tick);
            last = last.max(tick);
            if now.is_some_and(|now| tick > now) {
                continue;
            }
            view.cover(member, believers, &mut |(columns, rows)| {
                for y in rows {
                    for earliest in &mut ticks[y * view.width..][columns.clone()] {
                        *earliest = tick.min(*earliest);
                    }
                }
            });
        }
        let journey = last.saturating_sub(first).max(1) as f32;
        for (pixel, tick) in self.pixels.iter_mut().zip(ticks) {
            let is_shaded = if by_lies {
                pixel.class.is_fooled()
            } else {
                pixel.class == Class::Informed
            };
            if is_shaded && tick != u32::MAX {
                pixel.lateness = (255.0 * (tick - first) as f32 / journey) as u8;
                pixel.phase = (255.0 * timeline.phase(tick)) as u8;
                let age = now
                    .and_then(|now| now.checked_sub(tick))
                    .map_or(f32::MAX, |age| age as f32);
                pixel.glow = (255.0 * (1.0 - age / (GLOW * journey).max(2.0))) as u8;
            }
        }
    }

    fn draw_seams(&mut self) {
        let view = self.view;
        let corner = self.view.window.from;
        let tiers = (0..view.grid.k)
            .rev()
            .filter(|&tier| (view.grid.span(tier) as usize) < view.nodes());
        for (is_major, tier) in [true, false].into_iter().zip(tiers) {
            let span = view.grid.span(tier);
            let has_pixels =
                |least: usize, pixels: usize| span as usize * pixels >= least * view.nodes();
            let seam = if !is_major {
                Seam::Minor
            } else if has_pixels(6, view.width) {
                Seam::Major
            } else {
                Seam::Tight
            };
            let least = if is_major { 3 } else { 5 };
            // The last pixel of each block, where a block has pixels to spare.
            let ends = |corner: u32, pixels: usize| {
                let is_roomy = has_pixels(least, pixels);
                let starts =
                    (span - corner % span) as usize..if is_roomy { view.nodes() } else { 0 };
                starts
                    .step_by(span as usize)
                    .filter_map(move |at| (at * pixels / view.nodes()).checked_sub(1))
            };
            let columns =
                ends(corner.col, view.width).flat_map(|x| (0..view.height).map(move |y| (x, y)));
            let rows =
                ends(corner.row, view.height).flat_map(|y| (0..view.width).map(move |x| (x, y)));
            for (x, y) in columns.chain(rows) {
                if self.at(x, y).seam < seam && !self.is_lone(x, y) {
                    self.pixels[y * view.width + x].seam = seam;
                }
            }
        }
    }

    fn line_width(&self) -> usize {
        1 + self.view.width / 300
    }

    fn mark(&mut self, x: usize, y: usize, mark: Mark) {
        if !self.is_lone(x, y) {
            let pixel = &mut self.pixels[y * self.view.width + x];
            pixel.mark = pixel.mark.max(Some(mark));
        }
    }

    /// `patch` with a line's width more on each side, as far as the map goes.
    fn grown(&self, (columns, rows): &Patch) -> Patch {
        let by = self.line_width();
        let Projection { width, height, .. } = self.view;
        (
            columns.start.saturating_sub(by)..width.min(columns.end + by),
            rows.start.saturating_sub(by)..height.min(rows.end + by),
        )
    }

    fn draw_mark(&mut self, region: Rect, mark: Mark) {
        let Some(patch) = self.view.patch(region) else {
            return;
        };
        let line = self.line_width();
        if mark == Mark::Barred {
            let is_small = patch.0.len() + patch.1.len() < 6;
            for y in patch.1 {
                let is_hatched = |x: &usize| is_small || ((x + y) / line).is_multiple_of(3);
                for x in patch.0.clone().filter(is_hatched) {
                    self.mark(x, y, mark);
                }
            }
            return;
        }
        let (columns, rows) = self.grown(&patch);
        for y in rows.clone() {
            let is_level = y < rows.start + line || y + line >= rows.end;
            let on_line =
                |x: &usize| is_level || *x < columns.start + line || x + line >= columns.end;
            for x in columns.clone().filter(on_line) {
                self.mark(x, y, mark);
            }
        }
    }

    fn draw_ceiling(&mut self, region: &NodeSet) {
        let view = self.view;
        let mut inside = vec![false; self.pixels.len()];
        let mut near = inside.clone();
        view.cover(view.grid.top(), region, &mut |patch| {
            for (mask, (columns, rows)) in [(&mut near, self.grown(&patch)), (&mut inside, patch)] {
                for y in rows {
                    mask[y * view.width..][columns.clone()].fill(true);
                }
            }
        });
        for at in 0..inside.len() {
            self.pixels[at].is_unreliable = inside[at];
            if near[at] && !inside[at] {
                self.mark(at % view.width, at / view.width, Mark::Ceiling);
            }
        }
    }
}
