//! Flat control zones, after Maurer and Tixeuil: rules 1 to 5 of the paper's protocol, with the
//! whole grid as one cluster.

use super::automaton::{Automaton, Outbox, Seat};
use super::mesh::{Mesh, Role};
use crate::grid::Pos;

#[derive(Clone, Copy)]
pub(super) enum Message {
    Claim,
    /// With the centre of its ring.
    Vouch(Pos),
}

#[derive(Clone, Default)]
pub(super) struct FlatZones {
    claimants: Around,
    vouched_for: Around,
    has_accepted: bool,
}

/// A set of the places round a node.
#[derive(Clone, Copy, Default)]
struct Around(u16);

impl Around {
    /// Tells whether `other` is new.
    fn insert(&mut self, seat: Seat, other: Pos) -> bool {
        let (down, right) = seat.at.offset_to(other);
        let before = self.0;
        self.0 |= 1 << (3 * down + right + 4);
        self.0 != before
    }
}

impl FlatZones {
    /// Rule 2.
    fn accept(&mut self, seat: Seat, outbox: &mut Outbox<Message>) {
        self.has_accepted = true;
        seat.tell_all(Message::Claim, outbox);
        let offsets = (-1..=1).flat_map(|down| (-1..=1).map(move |right| (down, right)));
        for centre in offsets.filter_map(|offset| seat.at.offset(offset)) {
            if centre != seat.at && seat.grid.bounds().contains(centre) {
                self.hold(seat, centre, outbox);
            }
        }
    }

    /// Rule 3.
    fn hold(&mut self, seat: Seat, centre: Pos, outbox: &mut Outbox<Message>) {
        if self.vouched_for.insert(seat, centre) {
            let on_ring = seat.neighbours().filter(|next| next.touches(centre));
            outbox.extend(on_ring.map(|next| (next, Message::Vouch(centre))));
        }
    }
}

impl Automaton for FlatZones {
    type Message = Message;

    /// Rule 1. These are all the well-formed packets that a node has, so they are also a flood.
    fn announce(seat: Seat, outbox: &mut Outbox<Message>) {
        Self::default().accept(seat, outbox);
    }

    fn receive(&mut self, seat: Seat, from: Pos, message: Message, outbox: &mut Outbox<Message>) {
        match message {
            Message::Claim => _ = self.claimants.insert(seat, from),
            Message::Vouch(centre) => self.hold(seat, centre, outbox),
        }
        // Rule 4.
        let is_from_author = matches!(message, Message::Claim) && from == seat.source;
        if !self.has_accepted && (is_from_author || self.claimants.0 & self.vouched_for.0 != 0) {
            self.accept(seat, outbox);
        }
    }

    fn has_accepted(&self) -> bool {
        self.has_accepted
    }

    /// A speaker convinces each neighbour that an unbroken arc of its ring joins to another
    /// speaker. So a new speaker matters only to itself and to the speakers round it.
    fn settle(mesh: &mut Mesh) {
        mesh.trust_the_source();
        while let Some(speaker) = mesh.next_speaker() {
            claim(mesh, speaker);
            for other in mesh.ring(speaker) {
                if mesh.roles[other] == Role::Speaker {
                    claim(mesh, other);
                }
            }
        }
    }
}

/// Convinces the neighbours of `claimant` that a vouch for it can reach.
#[inline]
fn claim(mesh: &mut Mesh, claimant: usize) {
    let [north, east, south, west] = mesh.neighbours(claimant);
    let listens = |node: usize| mesh.roles[node] == Role::Listener;
    if !(listens(north) || listens(east) || listens(south) || listens(west)) {
        return;
    }
    let ring = mesh.ring(claimant);
    let mut holders = 0u8;
    let mut listeners = 0u8;
    for (place, &node) in ring.iter().enumerate() {
        holders |= u8::from(mesh.roles[node] == Role::Speaker) << place;
        listeners |= u8::from(listens(node)) << place;
    }
    loop {
        let reached = (holders.rotate_left(1) | holders.rotate_right(1)) & listeners & !holders;
        if reached == 0 {
            break;
        }
        holders |= reached;
    }
    for place in [0, 2, 4, 6] {
        if holders >> place & 1 == 1 {
            mesh.convince(ring[place]);
        }
    }
}
