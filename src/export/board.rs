//! Any board of a scene, as shapes.

use super::artwork::{Artwork, Point};
use super::signs::SignPainter;
use crate::grid::{Cell, CellSet, Side};
use crate::scene::board::{Stroke, StrokeKind};
use crate::scene::{Board, Mark, Palette, Sign, Tone, blend};

/// Beyond the outermost members there is room for lanes: this many links' lengths on each side.
const RIM: f32 = 1.15;

/// Where a block is drawn.
#[derive(Clone, Copy)]
pub(super) struct BoardLayout {
    pub(super) n: u32,
    pub(super) corner: Point,
    pub(super) side: f32,
}

impl BoardLayout {
    pub(super) fn pitch(self) -> f32 {
        self.side / (self.n as f32 - 1.0 + 2.0 * RIM)
    }

    pub(super) fn middle(self, cell: Cell) -> Point {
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

/// The block's own members, without those that face it.
pub(super) fn draw_board(
    board: &Board,
    layout: BoardLayout,
    palette: &Palette,
    artwork: &mut Artwork,
) {
    let mut signs = SignPainter {
        artwork,
        palette,
        pitch: layout.pitch(),
        shows_nodes: board.block.tier == 1,
    };
    let cells = CellSet::whole(layout.n);
    for cell in cells.cells() {
        for mark in Mark::OF_LEVELS {
            if board.marked(board.place(cell), mark).is_some() {
                let tint = palette.toned(mark.ink(), Tone::Faint(15));
                signs
                    .artwork
                    .tile(layout.middle(cell), layout.pitch() / 2.0, 0.0, tint);
            }
        }
    }
    draw_links(board, layout, &mut signs);
    let is_inside = |stroke: &&Stroke| board.grid.parent(stroke.from) == board.block;
    let strokes = board.strokes.iter().filter(is_inside);
    let (spread, arrows): (Vec<&Stroke>, _) = strokes.partition(|it| it.kind == StrokeKind::Spread);
    for stroke in spread {
        let ends = [0.0, 1.0]
            .map(|links| layout.towards(board.grid.cell(stroke.from), stroke.side, links));
        let colour = palette.toned(stroke.ink, stroke.tone);
        signs.stroke(stroke.kind, blend(palette.background, colour, 0.7), ends);
    }
    let narrowed = board.narrowed.iter();
    for link in narrowed.filter(|link| board.grid.parent(link.from) == board.block) {
        let at = layout.towards(board.grid.cell(link.from), link.side, 0.5);
        signs.sample(Sign::WorkingLanes(link.lanes), at);
    }
    for cell in cells.cells() {
        signs.member(board.shown(board.place(cell)), layout.middle(cell));
    }
    for arrow in arrows {
        draw_arrow(arrow, board, layout, &mut signs);
    }
}

/// The links inside the block, and the lanes of each side on which votes come in.
fn draw_links(board: &Board, layout: BoardLayout, signs: &mut SignPainter) {
    let border = signs.palette.border;
    for cell in CellSet::whole(layout.n).cells() {
        for side in Side::ALL {
            let Some(next) = cell.checked_move(layout.n, side.offset()) else {
                let ends = [0.95, 0.36].map(|links| layout.towards(cell, side, links));
                if let Some(sign) = board.lane(side, cell.lane(side)) {
                    signs.lane(sign, ends);
                } else if board.lanes.iter().any(|lane| lane.0 == side) {
                    signs.stroke(StrokeKind::Spread, border, ends);
                }
                continue;
            };
            if matches!(side, Side::East | Side::South) {
                let ends = [cell, next].map(|end| layout.middle(end));
                signs.stroke(StrokeKind::Spread, border, ends);
            }
        }
    }
}

/// On a link that has a claim too, a vouch stands beside it. An arrow that nobody hears is faint.
fn draw_arrow(arrow: &Stroke, board: &Board, layout: BoardLayout, signs: &mut SignPainter) {
    let tone = if arrow.is_unheard {
        Tone::Faint(50)
    } else {
        arrow.tone
    };
    let is_claim_beside = |other: &Stroke| {
        (other.from, other.side, other.kind) == (arrow.from, arrow.side, StrokeKind::Claim)
    };
    let is_aside = arrow.kind == StrokeKind::Vouch && board.strokes.iter().any(is_claim_beside);
    let aside = if is_aside { 0.2 * layout.pitch() } else { 0.0 };
    let ends = [0.32, 0.8].map(|links| {
        let (x, y) = layout.towards(board.grid.cell(arrow.from), arrow.side, links);
        match arrow.side {
            Side::North | Side::South => (x + aside, y),
            Side::East | Side::West => (x, y + aside),
        }
    });
    signs.stroke(arrow.kind, signs.palette.toned(arrow.ink, tone), ends);
}
