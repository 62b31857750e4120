//! Flooding: a node accepts whatever any neighbour tells it, and tells the others.

use super::automaton::{Automaton, Outbox, Seat};
use super::mesh::Mesh;
use crate::grid::Pos;

#[derive(Clone, Default)]
pub(super) struct Flooding {
    has_accepted: bool,
}

impl Automaton for Flooding {
    type Message = ();

    fn announce(seat: Seat, outbox: &mut Outbox<()>) {
        seat.tell_all((), outbox);
    }

    fn receive(&mut self, seat: Seat, _: Pos, (): (), outbox: &mut Outbox<()>) {
        if !self.has_accepted {
            self.has_accepted = true;
            seat.tell_all((), outbox);
        }
    }

    fn has_accepted(&self) -> bool {
        self.has_accepted
    }

    /// A value reaches all that is connected to where it starts.
    fn settle(mesh: &mut Mesh) {
        while let Some(speaker) = mesh.next_speaker() {
            for next in mesh.neighbours(speaker) {
                mesh.convince(next);
            }
        }
    }
}
