//! Local voting, after Koo, and Bhandari and Vaidya: a node accepts what the source tells it
//! directly, or two neighbours do. It then tells its own neighbours.

use super::automaton::{Automaton, Outbox, Seat};
use super::mesh::{Mesh, Role};
use crate::grid::Pos;

#[derive(Clone, Default)]
pub(super) struct LocalVote {
    first_voter: Option<Pos>,
    has_accepted: bool,
}

impl Automaton for LocalVote {
    type Message = ();

    fn announce(seat: Seat, outbox: &mut Outbox<()>) {
        seat.tell_all((), outbox);
    }

    fn receive(&mut self, seat: Seat, from: Pos, (): (), outbox: &mut Outbox<()>) {
        let is_second_voter = *self.first_voter.get_or_insert(from) != from;
        if !self.has_accepted && (from == seat.source || is_second_voter) {
            self.has_accepted = true;
            seat.tell_all((), outbox);
        }
    }

    fn has_accepted(&self) -> bool {
        self.has_accepted
    }

    /// Only a new speaker can give a node its second vote.
    fn settle(mesh: &mut Mesh) {
        mesh.trust_the_source();
        while let Some(speaker) = mesh.next_speaker() {
            for next in mesh.neighbours(speaker) {
                if mesh.roles[next] == Role::Listener && votes(mesh, next) >= 2 {
                    mesh.convince(next);
                }
            }
        }
    }
}

fn votes(mesh: &Mesh, node: usize) -> usize {
    let roles = mesh.neighbours(node).map(|voter| mesh.roles[voter]);
    roles.iter().filter(|&&role| role == Role::Speaker).count()
}
