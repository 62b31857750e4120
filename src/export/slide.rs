//! The layout that a picture and a film share: a square for the grid, and a column of words beside it.

use super::artwork::{ADVANCE, Anchor, Artwork, Point, Shape, Text};
use super::signs::SignPainter;
use crate::explain::Timeline;
use crate::explain::words::members;
use crate::game::Level;
use crate::grid::{NodeSet, Rect};
use crate::scene::map::{Class, Map, Pixel, Projection, Raster};
use crate::scene::{Entry, Legend, Mark, Palette, Rgb, Sign, blend, level_marks, wrap};
use crate::words::{brief, figure};

/// In units. A unit is one pixel in a film, and two in a still picture.
pub(super) const SIZE: Point = (960.0, 540.0);
pub(super) const MARGIN: f32 = 20.0;
pub(super) const SQUARE: f32 = 500.0;
/// The left and right of the column.
pub(super) const COLUMN: (f32, f32) = (552.0, 932.0);
/// More rings round traitors than this would hide the grid.
const MOST_RINGS: u64 = 300;

pub(super) struct Slide<'a> {
    pub(super) artwork: Artwork,
    level: &'a Level,
    palette: &'a Palette,
    /// Pixels to a unit.
    scale: f32,
}

impl<'a> Slide<'a> {
    pub(super) fn new(level: &'a Level, palette: &'a Palette, scale: f32) -> Self {
        let size = ((SIZE.0 * scale) as u32, (SIZE.1 * scale) as u32);
        Self {
            artwork: Artwork {
                size,
                background: palette.background,
                shapes: Vec::new(),
            },
            level,
            palette,
            scale,
        }
    }

    fn at(&self, (x, y): Point) -> Point {
        (x * self.scale, y * self.scale)
    }

    pub(super) fn label(&mut self, at: Point, words: &str, size: f32, colour: Rgb) {
        let text = Text::new(self.at(at), words, size * self.scale, Anchor::Start);
        self.artwork.add(Shape::Text(text), colour);
    }

    /// Against the right of the column.
    pub(super) fn right_label(&mut self, y: f32, words: &str, size: f32, colour: Rgb) {
        let at = self.at((COLUMN.1, y));
        let text = Text::new(at, words, size * self.scale, Anchor::End);
        self.artwork.add(Shape::Text(text), colour);
    }

    /// A sign for a legend, as large as it would be on a board whose links are `pitch` long.
    pub(super) fn add_sample(&mut self, sign: Sign, at: Point, pitch: f32, shows_nodes: bool) {
        let at = self.at(at);
        let mut signs = SignPainter {
            artwork: &mut self.artwork,
            palette: self.palette,
            pitch: pitch * self.scale,
            shows_nodes,
        };
        signs.sample(sign, at);
    }

    /// Wrapped to the column, and smaller if it would otherwise pass `lines`.
    fn paragraph(&mut self, top: f32, text: &str, (largest, lines): (f32, f32), colour: Rgb) {
        let text = crate::words::plain(text);
        let wrapped = |size: f32| {
            let columns = (COLUMN.1 - COLUMN.0) / ADVANCE / size;
            wrap(text.trim(), columns as usize)
        };
        let mut sizes = (6..=largest as u8).rev().map(f32::from);
        let size = sizes
            .find(|&size| wrapped(size).len() as f32 * size <= lines * largest)
            .unwrap_or(6.0);
        for (row, line) in wrapped(size).iter().enumerate() {
            let at = self.at((COLUMN.0, top + (row as f32 + 0.5) * 1.35 * size));
            self.artwork
                .bold(at, line, size * self.scale, Anchor::Start, colour);
        }
    }

    /// The title and the caption, and the game's name at the foot.
    pub(super) fn add_words(&mut self, caption: &str) {
        let palette = self.palette;
        let title = brief(&self.level.heading(), 70);
        self.paragraph(MARGIN, &title, (18.0, 1.0), palette.accent);
        self.paragraph(88.0, caption, (24.0, 4.0), palette.text);
        let credit = "Turncoat · Maurer and Tixeuil's Byzantine grid";
        let faint = blend(palette.dim, palette.background, 0.2);
        self.label((COLUMN.0, SIZE.1 - MARGIN - 6.0), credit, 12.0, faint);
    }

    pub(super) fn add_subtitle(&mut self, words: &str) {
        self.label((COLUMN.0, 58.0), words, 14.0, self.palette.dim);
    }

    /// A square of `side` units, showing the whole grid at one frame of `timeline`.
    pub(super) fn add_grid(
        &mut self,
        (corner, side): (Point, f32),
        timeline: &Timeline,
        frame: usize,
        marks: &[(Rect, Mark)],
    ) {
        let pixels = (side * self.scale) as usize;
        let raster = Raster::of_frame(timeline, frame, self.level.source, marks, pixels);
        self.add_raster(corner, &raster, &timeline.frame(frame).traitors);
    }

    /// A square of `side` units, showing any map of the whole grid.
    pub(super) fn add_map(&mut self, (corner, side): (Point, f32), map: &Map) {
        let pixels = (side * self.scale) as usize;
        let raster = map.raster(Projection::whole(self.level.grid(), pixels, pixels));
        self.add_raster(corner, &raster, map.traitors);
    }

    fn add_raster(&mut self, corner: Point, raster: &Raster, traitors: &NodeSet) {
        let palette = self.palette;
        let corner = self.at(corner);
        let side = raster.view.width as f32;
        let colours = raster
            .pixels
            .chunk_by(|a, b| a == b)
            .flat_map(|run| std::iter::repeat_n(palette.colour(run[0]), run.len()))
            .collect();
        let pixels = Shape::Pixels(corner, side as usize, colours);
        self.artwork.add(pixels, palette.background);
        self.point_out(corner, side, traitors);
    }

    /// Letters on the traitors and the source, or rings round them where a node is too small.
    fn point_out(&mut self, corner: Point, side: f32, traitors: &NodeSet) {
        let grid = self.level.grid();
        let palette = self.palette;
        let pitch = side / grid.side() as f32;
        let along = |index: u32| (index as f32 + 0.5) * pitch;
        let few = (traitors.count(grid) <= MOST_RINGS).then(|| traitors.positions(grid));
        let traitors = few
            .into_iter()
            .flatten()
            .map(|traitor| (traitor, "B", palette.traitor));
        let mut ringed: Vec<Point> = Vec::new();
        for (node, letter, colour) in traitors.chain([(self.level.source, "S", palette.source)]) {
            let at = (corner.0 + along(node.col), corner.1 + along(node.row));
            // Traitors that are close together share a ring.
            let is_near = |other: &Point| (other.0 - at.0).hypot(other.1 - at.1) < side / 85.0;
            if pitch >= 12.0 {
                self.artwork
                    .bold(at, letter, 0.55 * pitch, Anchor::Middle, palette.background);
            } else if letter == "S" || !ringed.iter().any(is_near) {
                ringed.push(at);
                let line = (1.0, (side / 300.0).max(1.0));
                self.artwork
                    .ring(at, pitch / 2.0 + side / 70.0, line, colour);
            }
        }
    }

    /// The grid in the large square, with its legend and scale.
    pub(super) fn add_whole_grid(&mut self, timeline: &Timeline, frame: usize) {
        let grid = self.level.grid();
        let marks = level_marks(self.level);
        self.add_grid(((MARGIN, MARGIN), SQUARE), timeline, frame, &marks);
        self.add_subtitle(&format!("{0} x {0} nodes", figure(grid.side())));
        let is_cluster = grid.k == 1;
        let Palette { text, dim, .. } = *self.palette;
        let fates = Legend::of_fates(timeline.counts(frame), frame >= timeline.len() - 1);
        let fates = fates.with_source(self.level.source);
        for (row, entry) in fates.entries.iter().enumerate() {
            let y = 246.0 + 26.0 * row as f32;
            self.add_sample(entry.sign, (COLUMN.0 + 8.0, y), 32.0, is_cluster);
            self.label((COLUMN.0 + 28.0, y), &entry.name, 15.0, text);
            if let Sign::Nodes(class) = entry.sign {
                self.label((COLUMN.0 + 116.0, y), class.belief(), 12.0, dim);
            }
            self.right_label(y, &entry.detail, 15.0, text);
        }
        for (index, Entry { sign, name, .. }) in
            Legend::of_regions(&marks).entries.iter().enumerate()
        {
            let x = COLUMN.0 + 126.0 * index as f32;
            self.add_sample(*sign, (x + 8.0, 402.0), 32.0, is_cluster);
            self.label((x + 28.0, 402.0), name, 15.0, text);
        }
        self.add_scales(if timeline.counts(usize::MAX).fooled() > 0 {
            Class::Torn(0)
        } else {
            Class::Informed
        });
    }

    /// Two scales: one of time, in the shades of `class`, and one of distance.
    fn add_scales(&mut self, class: Class) {
        let grid = self.level.grid();
        let dim = self.palette.dim;
        let steps = 19_u8;
        let step = (COLUMN.1 - COLUMN.0) / f32::from(steps);
        for at in 0..steps {
            let colour = self.palette.colour(Pixel {
                lateness: at * 14,
                ..Pixel::of(class)
            });
            let corner = self.at((COLUMN.0 + step * f32::from(at), 428.0));
            self.artwork.fill(corner, self.at((step, 8.0)), colour);
        }
        let arrived = if class.is_fooled() {
            "the lie came early"
        } else {
            "the truth came early"
        };
        self.label((COLUMN.0, 448.0), arrived, 12.0, dim);
        self.right_label(448.0, "late", 12.0, dim);
        let y = 480.0;
        let right = COLUMN.0 + SQUARE / grid.n as f32;
        for (from, to) in [
            ((COLUMN.0, y), (right, y)),
            ((COLUMN.0, y - 4.0), (COLUMN.0, y + 4.0)),
            ((right, y - 4.0), (right, y + 4.0)),
        ] {
            self.artwork
                .line([self.at(from), self.at(to)], 1.5 * self.scale, dim);
        }
        self.label((right + 12.0, y), &members(grid, grid.top()), 12.0, dim);
    }
}
