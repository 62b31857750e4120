//! The one interface of the rivals, and the two ways to run any of them.

use rand::{RngExt, SeedableRng};
use rand_chacha::ChaCha8Rng;

use super::mesh::Mesh;
use super::scenario::{LIE, Scenario};
use crate::engine::Outcome;
use crate::engine::literal::{Delivery, LiteralRun};
use crate::grid::{Grid, NodeSet, Place, Pos, Side};

/// All that a node knows before any message comes.
#[derive(Clone, Copy)]
pub(super) struct Seat {
    pub(super) at: Pos,
    pub(super) source: Pos,
    pub(super) grid: Grid,
}

/// Messages to send, each with its receiver.
pub(super) type Outbox<M> = Vec<(Pos, M)>;

impl Seat {
    pub(super) fn neighbours(self) -> impl Iterator<Item = Pos> {
        let next = move |side| self.grid.neighbour(Place::node(self.at), side);
        Side::ALL.into_iter().filter_map(next).map(|next| next.pos)
    }

    pub(super) fn tell_all<M: Copy>(self, message: M, outbox: &mut Outbox<M>) {
        outbox.extend(self.neighbours().map(|next| (next, message)));
    }

    /// Its place in row order.
    pub(super) fn number(self, node: Pos) -> usize {
        (node.row * self.grid.side() + node.col) as usize
    }
}

/// One correct node's state for one value, under one protocol.
pub(super) trait Automaton: Clone + Default {
    type Message: Copy;

    /// The largest grid on which every message can be passed.
    const MAX_LITERAL_NODES: u64 = 1_000_000;

    /// What the source sends to start the truth. A traitor can do no better for a lie than to send
    /// the same: all that it could add would tell its neighbours nothing more.
    fn announce(seat: Seat, outbox: &mut Outbox<Self::Message>);

    fn receive(
        &mut self,
        seat: Seat,
        from: Pos,
        message: Self::Message,
        outbox: &mut Outbox<Self::Message>,
    );

    fn has_accepted(&self) -> bool;

    /// Convinces exactly the nodes that would come to accept, in time linear in the nodes.
    fn settle(mesh: &mut Mesh);
}

fn outcome(scenario: &Scenario, [truth, lie]: [NodeSet; 2]) -> Outcome {
    let lies = vec![(LIE.into(), lie)];
    Outcome::new(scenario.grid, &scenario.traitors, &truth, lies)
}

/// The end state, with no message passed.
pub(super) fn settled(scenario: &Scenario, settle: fn(&mut Mesh)) -> Outcome {
    let believers = |is_truth| {
        let mut mesh = Mesh::new(scenario, is_truth);
        settle(&mut mesh);
        mesh.speakers()
    };
    outcome(scenario, [true, false].map(believers))
}

/// The same, round by round, with the rounds grouped into at most `most` steps after the first.
pub(super) fn waves(scenario: &Scenario, settle: fn(&mut Mesh), most: usize) -> Vec<Outcome> {
    let rounds = [true, false].map(|is_truth| {
        let mut mesh = Mesh::new(scenario, is_truth);
        settle(&mut mesh);
        mesh.into_rounds()
    });
    let longest = rounds[0].len().max(rounds[1].len());
    let step = longest.div_ceil(most);
    let mut meshes = [true, false].map(|is_truth| Mesh::new(scenario, is_truth));
    let mut wave = |first: usize, count: usize| {
        let believers = [0, 1].map(|value| {
            for &node in rounds[value].iter().skip(first).take(count).flatten() {
                meshes[value].convince(node as usize);
            }
            meshes[value].speakers()
        });
        outcome(scenario, believers)
    };
    let mut waves = vec![wave(0, 1)];
    waves.extend((1..longest).step_by(step).map(|first| wave(first, step)));
    waves
}

/// The referee: every message, one at a time.
pub(super) fn delivered<A: Automaton>(scenario: &Scenario, delivery: Delivery) -> LiteralRun {
    let traitors = scenario.traitors.positions(scenario.grid);
    let (mut truth, honest) = spread::<A>(scenario, &[scenario.source], delivery);
    truth.insert(scenario.grid, Place::node(scenario.source));
    let (lie, forged) = spread::<A>(scenario, &traitors, delivery);
    LiteralRun {
        outcome: outcome(scenario, [truth, lie]),
        delivered: honest + forged,
    }
}

/// The correct nodes that accept what `origins` announce, and the messages that it takes.
fn spread<A: Automaton>(
    scenario: &Scenario,
    origins: &[Pos],
    delivery: Delivery,
) -> (NodeSet, u64) {
    let Scenario { grid, source, .. } = *scenario;
    let seat = |at| Seat { at, source, grid };
    let mut rng = match delivery {
        Delivery::Fixed => None,
        Delivery::Random(seed) => Some(ChaCha8Rng::seed_from_u64(seed)),
    };
    let mut nodes = vec![A::default(); grid.nodes() as usize];
    let mut outbox = Vec::new();
    let mut in_flight = Vec::new();
    for &origin in origins {
        A::announce(seat(origin), &mut outbox);
        in_flight.extend(outbox.drain(..).map(|sent| (origin, sent)));
    }
    let mut messages = 0;
    while let Some(last) = in_flight.len().checked_sub(1) {
        let next = rng.as_mut().map_or(last, |rng| rng.random_range(0..=last));
        let (from, (to, message)) = in_flight.swap_remove(next);
        messages += 1;
        if to != source && !scenario.traitors.contains(grid, to) {
            nodes[seat(to).number(to)].receive(seat(to), from, message, &mut outbox);
            in_flight.extend(outbox.drain(..).map(|sent| (to, sent)));
        }
    }
    let all = grid.bounds().positions().zip(nodes);
    let accepting = all.filter_map(|(at, node)| node.has_accepted().then_some(at));
    (NodeSet::of_nodes(grid, accepting), messages)
}
