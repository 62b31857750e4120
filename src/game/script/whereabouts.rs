//! Finds traitors, and the places that a line speaks of, for the map to point at.

use crate::game::{Line, Order, Stage};
use crate::grid::{Place, Pos};

impl Stage {
    /// The next traitor in row order, or the one before, going round at the end.
    pub(crate) fn traitor_after(&self, node: Pos, forwards: bool) -> Option<Pos> {
        let traitors = self.traitors.positions(self.rules.grid).into_iter();
        if forwards {
            traitors.min_by_key(|&at| (at <= node, at))
        } else {
            traitors.max_by_key(|&at| (at < node, at))
        }
    }

    pub(crate) fn traitor_in(&self, place: Place) -> Option<Pos> {
        let (grid, mut found) = (self.rules.grid, None);
        self.traitors.for_each_rect(grid, grid.rect(place), &mut |rect| found = found.or(Some(rect.from)));
        found
    }

    /// Where `line` acts, then the neighbours that it sends to or speaks for. None if it is ill-formed.
    pub(crate) fn places(&self, line: &Line) -> Vec<Place> {
        let (grid, at) = (self.rules.grid, line.place());
        let sides = match line.switched_on() {
            _ if !grid.has(at) => return Vec::new(),
            Line::By(_, Order::Send(_, side, _)) => [Some(*side), None],
            Line::Stuff(stuff) => [Some(stuff.side), None],
            Line::Turn(turn) if self.author(at, &turn.topic) != Ok(at) => {
                self.turn_sides(turn).map_or([None; 2], |(claim, vouch)| [Some(claim), vouch])
            }
            _ => [None; 2],
        };
        [at].into_iter().chain(sides.into_iter().filter_map(|side| grid.neighbour(at, side?))).collect()
    }
}
