//! Two disjoint paths, after Dolev, and Nesterenko and Tixeuil: a node accepts what the source
//! tells it directly, or what has come over two paths that share no node but their ends.

use super::automaton::{Automaton, Outbox, Seat};
use super::mesh::{Mesh, Role};
use crate::grid::Pos;

/// The nodes that a copy has passed since the source, a bit for each.
type Path = u32;

#[derive(Clone, Default)]
pub(super) struct TwoPaths {
    /// The paths heard so far, but for those that hold all of an earlier one.
    heard: Vec<Path>,
    has_accepted: bool,
}

impl Automaton for TwoPaths {
    type Message = Path;

    /// A copy travels every path that does not cross itself. On 6 x 6 nodes those are tens of millions.
    const MAX_LITERAL_NODES: u64 = 25;

    /// A traitor may forge any path, but the empty one meets the fewest others.
    fn announce(seat: Seat, outbox: &mut Outbox<Path>) {
        seat.tell_all(0, outbox);
    }

    fn receive(&mut self, seat: Seat, from: Pos, mut path: Path, outbox: &mut Outbox<Path>) {
        if from == seat.source {
            self.has_accepted = true;
        } else {
            path |= 1 << seat.number(from);
        }
        if path & 1 << seat.number(seat.at) != 0 {
            return;
        }
        self.has_accepted |= self.heard.iter().any(|other| other & path == 0);
        if !self.has_accepted && self.heard.iter().all(|other| other & !path != 0) {
            self.heard.push(path);
        }
        seat.tell_all(path, outbox);
    }

    fn has_accepted(&self) -> bool {
        self.has_accepted
    }

    /// Join a root to each node where a path can begin: the source's neighbours for the truth, and
    /// the traitors for a lie. Two disjoint paths to a node are then a cycle through it and the
    /// root, so the nodes that accept are those of the root's biconnected components.
    fn settle(mesh: &mut Mesh) {
        mesh.trust_the_source();
        let visits = search(mesh);
        let mut accepts = vec![false; mesh.roles.len()];
        // A parent comes before its children, and cuts off those that cannot climb above it.
        for visit in &visits[1..] {
            let parent = visits[visit.parent as usize].node as usize;
            accepts[visit.node as usize] =
                visit.parent == 0 || visit.low < visit.parent && accepts[parent];
        }
        // Each has a path of such nodes from where the value starts, so the nearest can go first.
        while let Some(speaker) = mesh.next_speaker() {
            for next in mesh.neighbours(speaker) {
                if accepts[next] {
                    mesh.convince(next);
                }
            }
        }
    }
}

/// A node of a depth-first search. Visits are numbered in order, from the root's 0.
#[derive(Default)]
struct Visit {
    node: u32,
    parent: u32,
    /// The earliest visit that this one or any below it has a link to.
    low: u32,
    neighbours_tried: u8,
}

/// Hopcroft and Tarjan's search, with no recursion, since a path can be a million nodes long.
fn search(mesh: &Mesh) -> Vec<Visit> {
    const UNSEEN: u32 = 0;
    let mut numbers = vec![UNSEEN; mesh.roles.len()];
    let mut visits = Vec::with_capacity(mesh.roles.len());
    visits.push(Visit::default());
    let enter = |visits: &mut Vec<Visit>, node: usize, parent: u32| {
        let number = visits.len() as u32;
        // So far only the entries speak, and each has a link to the root.
        let is_entry = mesh.roles[node] == Role::Speaker;
        visits.push(Visit {
            node: node as u32,
            parent,
            low: if is_entry { 0 } else { number },
            neighbours_tried: 0,
        });
        number
    };
    for entry in mesh.others() {
        if numbers[entry] != UNSEEN {
            continue;
        }
        let mut current = enter(&mut visits, entry, 0);
        numbers[entry] = current;
        while current != 0 {
            let visit = &mut visits[current as usize];
            let neighbours = mesh.neighbours(visit.node as usize);
            // East and west first, which keeps the search in the cache.
            let Some(&side) = [1, 3, 2, 0].get(usize::from(visit.neighbours_tried)) else {
                let Visit { parent, low, .. } = *visit;
                let above = &mut visits[parent as usize];
                above.low = above.low.min(low);
                current = parent;
                continue;
            };
            visit.neighbours_tried += 1;
            let next: usize = neighbours[side];
            if numbers[next] != UNSEEN {
                visit.low = visit.low.min(numbers[next]);
            } else if mesh.roles[next] != Role::Wall && Some(next) != mesh.source {
                current = enter(&mut visits, next, current);
                numbers[next] = current;
            }
        }
    }
    visits
}
