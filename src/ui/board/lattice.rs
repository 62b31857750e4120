//! Where the members of a block stand on screen, as far apart as the pane allows. Round them stand the
//! facing members: the nearest row of each neighbouring block.

use ratatui::layout::{Position, Rect as Area};

use crate::grid::{Cell, Grid, Place, Side};

/// A column and a row of the screen, which may lie off it.
pub(super) type Point = (i32, i32);

#[derive(Clone, Copy, Debug)]
pub(crate) struct Lattice {
    pub(crate) area: Area,
    pub(super) grid: Grid,
    pub(super) block: Place,
    /// Of the block's first member.
    origin: Point,
    /// From one member to the next.
    pub(super) pitch: Point,
    /// From a member on a side to the one that faces it.
    reach: Point,
    /// False where the pane is too low to give the numbers of the columns a row of their own.
    pub(super) has_ruler_row: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Hit {
    /// Of the block, or of a facing row.
    Member(Place),
    /// The middle of the link between two.
    Link(Place, Side),
}

impl Lattice {
    /// The columns that a board of this height can use.
    pub(crate) fn width_for(n: u32, height: u16) -> u16 {
        let (pitch, reach) = Self::spacing(n, (i32::MAX, i32::from(height) - 1));
        // The narrowest board leaves room for two digits, and for more it draws its neighbours closer.
        let ruler = if pitch.1 > 2 { 5 } else { 3 };
        ((n as i32 - 1) * pitch.0 + 2 * reach.0 + 1 + ruler) as u16
    }

    /// The widest pitch that fits, and the reach that goes with it. The size is without the rulers.
    fn spacing(n: u32, (width, height): Point) -> (Point, Point) {
        let gaps = n as i32 - 1;
        let spaced = |down: i32| {
            let across = ((width - 1 - gaps * 2 * down) / 2).clamp(2, (2 * down).min(6));
            let reach = ((height - 1 - gaps * down) / 2).clamp(1, down.min(3));
            ((2 * down, down), (across, reach))
        };
        let fits = |(pitch, reach): &(Point, Point)| {
            reach.1 >= pitch.1.min(4) - 1
                && reach.0 >= pitch.0.min(6)
                && gaps * pitch.1 + 2 * reach.1 < height
        };
        (3..=6).rev().map(spaced).find(fits).unwrap_or(spaced(2))
    }

    pub(crate) fn new(grid: Grid, block: Place, area: Area) -> Self {
        // The ruler is as wide at every tier, so that a dive does not shift the board.
        let ruler = (grid.side() - 1).ilog10() as i32 + 2;
        let width = i32::from(area.width) - ruler;
        let height = i32::from(area.height) - 1;
        let gaps = grid.n as i32 - 1;
        let (pitch, reach) = Self::spacing(grid.n, (width, height));
        let has_ruler_row = gaps * pitch.1 + 2 * reach.1 < height;
        let origin = (
            i32::from(area.x) + ruler + (width - gaps * pitch.0) / 2,
            i32::from(area.y) + (height + 1 + i32::from(has_ruler_row) - gaps * pitch.1) / 2,
        );
        Self {
            area,
            grid,
            block,
            origin,
            pitch,
            reach,
            has_ruler_row,
        }
    }

    /// With room to spare, a member is a tile and not one glyph.
    pub(super) fn has_tiles(&self) -> bool {
        self.pitch.1 >= 4
    }

    /// A member's row and column in the block: -1 or N for one that faces it.
    pub(super) fn index(&self, member: Place) -> (i32, i32) {
        let n = self.grid.n as i32;
        (
            member.pos.row as i32 - self.block.pos.row as i32 * n,
            member.pos.col as i32 - self.block.pos.col as i32 * n,
        )
    }

    pub(super) fn member(&self, (row, col): (i32, i32)) -> Option<Place> {
        let first = self.grid.child(self.block, Cell::new(0, 0));
        first
            .pos
            .offset((row, col))
            .map(|pos| Place::new(first.tier, pos))
            .filter(|&place| self.grid.has(place))
    }

    pub(super) fn is_inside(&self, (row, col): (i32, i32)) -> bool {
        [row, col]
            .iter()
            .all(|at| (0..self.grid.n as i32).contains(at))
    }

    /// Inside, or in a facing row.
    pub(super) fn shows(&self, (row, col): (i32, i32)) -> bool {
        let inside = 0..self.grid.n as i32;
        let near = -1..=self.grid.n as i32;
        inside.contains(&row) && near.contains(&col) || inside.contains(&col) && near.contains(&row)
    }

    pub(super) fn point(&self, (row, col): (i32, i32)) -> Point {
        let last = self.grid.n as i32 - 1;
        let along =
            |at: i32, pitch, reach| at.clamp(0, last) * pitch + (at - at.clamp(0, last)) * reach;
        (
            self.origin.0 + along(col, self.pitch.0, self.reach.0),
            self.origin.1 + along(row, self.pitch.1, self.reach.1),
        )
    }

    /// The corner that the member at `index` shares with those below it and to its right.
    pub(super) fn corner(&self, (row, col): (i32, i32)) -> Point {
        let near = self.point((row, col));
        let far = self.point((row + 1, col + 1));
        // On the way out of the block a half rounds outwards, so that it never falls on a tile.
        let half = |near: i32, far: i32, at: i32| {
            (near + far + i32::from(at == self.grid.n as i32 - 1)) / 2
        };
        (half(near.0, far.0, col), half(near.1, far.1, row))
    }

    /// Half the width and height of the member at `index`, less its middle.
    pub(super) fn extent(&self, index: (i32, i32)) -> Point {
        if self.has_tiles() && self.is_inside(index) {
            (2, 1)
        } else {
            (0, 0)
        }
    }

    /// The cells of the link from a member towards `side`, in that order.
    pub(super) fn link(&self, from: (i32, i32), side: Side) -> Vec<Point> {
        let (down, right) = side.offset();
        let to = (from.0 + down, from.1 + right);
        if !self.shows(from) || !self.shows(to) || !(self.is_inside(from) || self.is_inside(to)) {
            return Vec::new();
        }
        let start = self.point(from);
        let end = self.point(to);
        let along = |(x, y): Point| {
            if down == 0 { x } else { y }
        };
        let steps = along(self.extent(from)) + 1
            ..(along(end) - along(start)).abs() - along(self.extent(to));
        let cells: Vec<Point> = steps
            .map(|step| (start.0 + step * right, start.1 + step * down))
            .collect();
        // With no row for it, a lane's link is drawn beside the member that faces it.
        let facing = if self.is_inside(from) { end } else { start };
        if cells.is_empty() {
            vec![(facing.0 + 1, facing.1)]
        } else {
            cells
        }
    }

    pub(super) fn position(&self, (x, y): Point) -> Option<Position> {
        Some(Position::new(x.try_into().ok()?, y.try_into().ok()?))
            .filter(|&at| self.area.contains(at))
    }

    pub(crate) fn position_of(&self, member: Place) -> Option<Position> {
        let index = self.index(member);
        self.position(self.point(index))
            .filter(|_| member.tier + 1 == self.block.tier && self.shows(index))
    }

    pub(crate) fn hit(&self, at: Position) -> Option<Hit> {
        let x = i32::from(at.x);
        let y = i32::from(at.y);
        let n = self.grid.n as i32;
        let row = (-1..=n).min_by_key(|&row| (self.point((row, 0)).1 - y).abs())?;
        let col = (-1..=n).min_by_key(|&col| (self.point((0, col)).0 - x).abs())?;
        let index = (row, col);
        let middle = self.point((row, col));
        let is_near =
            (middle.0 - x).abs() <= self.pitch.0 / 2 && (middle.1 - y).abs() <= self.pitch.1 / 2;
        let member = self
            .member(index)
            .filter(|_| is_near && self.shows(index) && self.area.contains(at))?;
        let is_beside = middle.1 == y && (middle.0 - x).abs() <= 1;
        let on_link = Side::ALL
            .into_iter()
            .find(|&side| !is_beside && self.link(index, side).contains(&(x, y)));
        Some(on_link.map_or(Hit::Member(member), |side| Hit::Link(member, side)))
    }
}

impl Hit {
    /// For a link, the nearer end.
    pub(crate) fn member(self) -> Place {
        let (Self::Member(member) | Self::Link(member, _)) = self;
        member
    }
}
