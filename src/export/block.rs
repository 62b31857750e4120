//! A diagram of one block, as shapes.

use super::artwork::{Anchor, Artwork, Point};
use super::picture::{Palette, Rgb, blend};
use crate::explain::{Arrow, Diagram, Lane, Tally};
use crate::grid::{Cell, CellSet, Side};

/// Beyond the outermost members there is room for lanes: this many links' lengths on each side.
const RIM: f32 = 1.15;

/// Where a block is drawn.
#[derive(Clone, Copy)]
pub(super) struct BlockLayout {
    pub(super) n: u32,
    pub(super) corner: Point,
    pub(super) side: f32,
}

impl BlockLayout {
    fn pitch(self) -> f32 {
        self.side / (self.n as f32 - 1.0 + 2.0 * RIM)
    }

    fn middle(self, cell: Cell) -> Point {
        let along = |at: u32| (at as f32 + RIM) * self.pitch();
        (
            self.corner.0 + along(cell.col()),
            self.corner.1 + along(cell.row()),
        )
    }

    /// So many links' lengths from `cell` towards `side`.
    fn towards(self, cell: Cell, side: Side, links: f32) -> Point {
        let (x, y) = self.middle(cell);
        let (down, right) = side.offset();
        (
            x + right as f32 * links * self.pitch(),
            y + down as f32 * links * self.pitch(),
        )
    }

    /// The square of a member that is a block itself.
    pub(super) fn member(self, cell: Cell) -> Self {
        let (x, y) = self.middle(cell);
        let radius = 0.27 * self.pitch();
        Self {
            corner: (x - radius, y - radius),
            side: 2.0 * radius,
            ..self
        }
    }
}

pub(super) struct BlockPainter<'a> {
    pub(super) artwork: &'a mut Artwork,
    pub(super) palette: &'a Palette,
    pub(super) layout: BlockLayout,
    /// The colour of the diagram's value.
    pub(super) ink: Rgb,
}

impl BlockPainter<'_> {
    pub(super) fn draw(&mut self, diagram: &Diagram) {
        let layout = self.layout;
        let cells = CellSet::whole(self.layout.n);
        for (cell, side) in cells
            .cells()
            .flat_map(|cell| [(cell, Side::East), (cell, Side::South)])
        {
            if let Some(next) = cell.checked_move(layout.n, side.offset()) {
                let is_won = diagram.believers.has(cell) && diagram.believers.has(next);
                let colour = if is_won {
                    blend(self.palette.background, self.ink, 0.35)
                } else {
                    self.palette.border
                };
                self.artwork.line(
                    layout.middle(cell),
                    layout.middle(next),
                    0.04 * layout.pitch(),
                    colour,
                );
            }
        }
        diagram.tally.iter().for_each(|tally| self.lanes(tally));
        cells.cells().for_each(|cell| self.member(diagram, cell));
        diagram
            .arrows
            .iter()
            .for_each(|arrow| self.arrow(arrow, diagram));
    }

    fn member(&mut self, diagram: &Diagram, cell: Cell) {
        let palette = self.palette;
        let pitch = self.layout.pitch();
        let middle = self.layout.middle(cell);
        let is_node = diagram.block.tier == 1;
        let has_traitors = diagram.traitors.has(cell);
        let (radius, rounding) = if is_node {
            (0.19 * pitch, 1.0)
        } else {
            (0.27 * pitch, 0.3)
        };
        let idle = blend(palette.background, palette.dim, 0.3);
        let fill = match (diagram.believers.has(cell), diagram.partial.has(cell)) {
            _ if has_traitors && is_node => palette.traitor,
            _ if diagram.source == Some(cell) => palette.source,
            (true, _) => blend(
                palette.background,
                self.ink,
                if has_traitors { 1.0 } else { 0.8 },
            ),
            (false, true) => blend(idle, self.ink, 0.4),
            (false, false) => idle,
        };
        let letter = match () {
            () if diagram.source == Some(cell) => "S".into(),
            () if has_traitors => "B".into(),
            () if diagram.authors(self.layout.n).has(cell) => diagram.author_letter().to_string(),
            () => String::new(),
        };
        let radius = if letter.is_empty() {
            radius
        } else {
            0.29 * pitch
        };
        self.artwork.tile(middle, radius, rounding, fill);
        let is_pale = fill == palette.traitor || fill == palette.source;
        if has_traitors && !is_node {
            self.artwork
                .ring(middle, radius, (rounding, 0.05 * pitch), palette.traitor);
        }
        if pitch > 12.0 && pitch < 400.0 {
            self.artwork.bold(
                middle,
                &letter,
                0.38 * pitch,
                Anchor::Middle,
                if is_pale {
                    palette.background
                } else {
                    palette.traitor
                },
            );
        }
        if diagram.lit.has(cell) {
            self.artwork.ring(
                middle,
                radius + 0.1 * pitch,
                (rounding, 0.04 * pitch),
                palette.text,
            );
        }
        if diagram.crossed.has(cell) {
            self.cross(middle, radius + 0.04 * pitch);
        }
    }

    fn cross(&mut self, (x, y): Point, reach: f32) {
        for slope in [reach, -reach] {
            self.artwork.line(
                (x - reach, y - slope),
                (x + reach, y + slope),
                0.06 * self.layout.pitch(),
                self.palette.bad,
            );
        }
    }

    /// A claim has the colour of its value, and a vouch the accent. On a link that has both, they stand side by side.
    fn arrow(&mut self, arrow: &Arrow, diagram: &Diagram) {
        let layout = self.layout;
        let palette = self.palette;
        let colour = if arrow.centre.is_some() {
            palette.accent
        } else {
            blend(self.ink, palette.text, 0.3)
        };
        let colour = if arrow.heard {
            colour
        } else {
            blend(colour, palette.background, 0.5)
        };
        let shares_link = |other: &Arrow| {
            (other.from, other.side) == (arrow.from, arrow.side) && other.centre.is_none()
        };
        let aside = if arrow.centre.is_some() && diagram.arrows.iter().any(shares_link) {
            0.2 * layout.pitch()
        } else {
            0.0
        };
        let [from, to] = [0.32, 0.8].map(|links| layout.towards(arrow.from, arrow.side, links));
        let moved = |(x, y): Point| {
            if from.0 == to.0 {
                (x + aside, y)
            } else {
                (x, y + aside)
            }
        };
        self.artwork
            .arrow(moved(from), moved(to), 0.1 * layout.pitch(), colour);
    }

    fn lanes(&mut self, tally: &Tally) {
        let layout = self.layout;
        let palette = self.palette;
        for (lane, &(kind, is_counted)) in (0..).zip(&tally.lanes) {
            let voter = Cell::on_side(layout.n, tally.side, lane);
            let [outer, inner] = [0.95, 0.36].map(|links| layout.towards(voter, tally.side, links));
            match (kind, is_counted) {
                (_, true) => self
                    .artwork
                    .arrow(outer, inner, 0.12 * layout.pitch(), self.ink),
                (Lane::Empty, _) => {
                    self.artwork
                        .line(outer, inner, 0.04 * layout.pitch(), palette.border)
                }
                _ => self.cross(
                    layout.towards(voter, tally.side, 0.7),
                    0.13 * layout.pitch(),
                ),
            }
        }
    }
}
