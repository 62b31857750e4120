//! How a recipe lies in a block: mirrored, then turned, then moved.

use serde::{Deserialize, Serialize};

use crate::game::is_default;
use crate::grid::{Cell, Pos, Side};

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[serde(deny_unknown_fields, default)]
pub(crate) struct Pose {
    /// Left and right swap.
    #[serde(skip_serializing_if = "is_default")]
    pub(crate) mirrored: bool,
    /// Quarter turns clockwise, about the middle of the block.
    #[serde(skip_serializing_if = "is_default")]
    pub(crate) turned: u8,
    /// Rows down and columns right.
    #[serde(skip_serializing_if = "is_default")]
    pub(crate) moved: (i32, i32),
}

/// A pose that is not moved. The members of a block turn and mirror with it, but do not shift.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub(crate) struct Symmetry(Pose);

impl Symmetry {
    /// All eight, starting with this one. The order is part of the file format.
    pub(crate) fn all(self) -> impl Iterator<Item = Self> {
        let pose = |index: u8| Pose {
            mirrored: index >= 4,
            turned: index % 4,
            moved: (0, 0),
        };
        (0..8).map(move |index| Self(self.after(pose(index))))
    }

    /// `inner`, and then this.
    pub(crate) fn after(self, inner: Pose) -> Pose {
        let Pose {
            mirrored, turned, ..
        } = self.0;
        let turns = if mirrored {
            4 - inner.turned % 4
        } else {
            inner.turned % 4
        };
        let (down, right) = self.0.spun((inner.moved.0.into(), inner.moved.1.into()), 0);
        Pose {
            mirrored: mirrored != inner.mirrored,
            turned: (turned % 4 + turns) % 4,
            moved: (down as i32, right as i32),
        }
    }

    pub(crate) fn inverse(self) -> Self {
        self.all()
            .find(|other| other.after(self.0) == Pose::default())
            .expect("symmetries form a group")
    }

    pub(crate) fn moved(self, moved: (i32, i32)) -> Pose {
        Pose { moved, ..self.0 }
    }

    pub(crate) fn side(self, side: Side) -> Side {
        let (down, right) = side.offset();
        let offset = self.0.spun((down.into(), right.into()), 0);
        let is_it = |side: &Side| side.offset() == (offset.0 as i32, offset.1 as i32);
        Side::ALL
            .into_iter()
            .find(is_it)
            .expect("a side turns into a side")
    }

    /// Where `lane` of `side` comes to lie. A lane that does not exist stays as it is.
    pub(crate) fn lane(self, n: u32, side: Side, lane: u32) -> u32 {
        let voter = (lane < n).then(|| Cell::on_side(n, side, lane));
        let moved = voter.and_then(|voter| self.0.cell(n, Pos::new(voter.row(), voter.col())));
        moved.map_or(lane, |voter| voter.lane(self.side(side)))
    }
}

impl Pose {
    pub(crate) fn symmetry(self) -> Symmetry {
        Symmetry(Self {
            turned: self.turned % 4,
            moved: (0, 0),
            ..self
        })
    }

    /// The pose that takes a block's members back to where the recipe has them.
    pub(crate) fn inverse(self) -> Self {
        let back = self.symmetry().inverse();
        let shift = Symmetry::default().moved(self.moved);
        let (down, right) = back.after(shift).moved;
        back.moved((-down, -right))
    }

    /// Mirrors and turns within a square whose last row and column are `last`.
    fn spun(self, (row, col): (i64, i64), last: i64) -> (i64, i64) {
        let mirrored = (row, if self.mirrored { last - col } else { col });
        (0..self.turned % 4).fold(mirrored, |(row, col), _| (col, last - row))
    }

    /// Where a recipe's position comes to lie, in or out of a block of side `n`.
    pub(crate) fn point(self, n: u32, at: Pos) -> (i64, i64) {
        let (row, col) = self.spun((at.row.into(), at.col.into()), i64::from(n) - 1);
        (row + i64::from(self.moved.0), col + i64::from(self.moved.1))
    }

    pub(crate) fn cell(self, n: u32, at: Pos) -> Option<Cell> {
        let (row, col) = self.point(n, at);
        let inside = 0..i64::from(n);
        (inside.contains(&row) && inside.contains(&col)).then(|| Cell::new(row as u32, col as u32))
    }

    /// "turned, moved", or nothing for a recipe as it was drawn.
    pub(crate) fn words(self) -> String {
        let parts = [
            (self.mirrored, "mirrored"),
            (!self.turned.is_multiple_of(4), "turned"),
            (self.moved != (0, 0), "moved"),
        ];
        let words = parts
            .into_iter()
            .filter_map(|(is, word)| is.then_some(word));
        Vec::from_iter(words).join(", ")
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn poses_compose_and_invert_as_their_points_do() {
        let at = Pos::new(2, 3);
        let home = |cell: Cell| Pos::new(cell.row(), cell.col());
        for symmetry in Symmetry::default().all() {
            let inner = symmetry.moved((1, -2));
            let there = home(inner.cell(10, at).unwrap());
            assert_eq!(inner.inverse().cell(10, there).map(home), Some(at));
            for outer in Symmetry::default().all() {
                assert_eq!(
                    outer.after(inner).point(10, at),
                    outer.moved((0, 0)).point(10, there)
                );
            }
        }
    }
}
