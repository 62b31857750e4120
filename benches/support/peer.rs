//! The peer: simcore, a general discrete-event simulator, on a far simpler protocol.

use std::cell::RefCell;
use std::rc::Rc;

use serde::Serialize;
use simcore::{Event, EventHandler, Id, Simulation, SimulationContext};

const SIDE: u32 = 100;

#[derive(Clone, Serialize)]
struct Rumour {
    round: u32,
}

/// Passes each rumour on to its neighbours, once.
struct Node {
    context: SimulationContext,
    neighbours: Vec<Id>,
    heard: u32,
}

impl EventHandler for Node {
    fn on(&mut self, event: Event) {
        let round = event
            .data
            .downcast_ref::<Rumour>()
            .expect("there is no other event")
            .round;
        if round > self.heard {
            self.heard = round;
            for &neighbour in &self.neighbours {
                self.context.emit_ordered(Rumour { round }, neighbour, 1.0);
            }
        }
    }
}

/// A 100 x 100 grid. Building it is not part of a flood's time.
pub(crate) struct Peer {
    simulation: Simulation,
    starter: SimulationContext,
    round: u32,
}

impl Peer {
    pub(crate) fn new() -> Self {
        let mut simulation = Simulation::new(0);
        for id in 0..SIDE * SIDE {
            let row = id / SIDE;
            let col = id % SIDE;
            let name = id.to_string();
            let around = [
                (row.wrapping_sub(1), col),
                (row, col + 1),
                (row + 1, col),
                (row, col.wrapping_sub(1)),
            ];
            let on_the_grid = around
                .into_iter()
                .filter(|&(row, col)| row < SIDE && col < SIDE);
            let neighbours = on_the_grid.map(|(row, col)| row * SIDE + col).collect();
            let node = Node {
                context: simulation.create_context(&name),
                neighbours,
                heard: 0,
            };
            assert_eq!(
                simulation.add_handler(&name, Rc::new(RefCell::new(node))),
                id
            );
        }
        Self {
            starter: simulation.create_context("starter"),
            simulation,
            round: 0,
        }
    }

    /// One plain flood. Returns the packets delivered.
    pub(crate) fn flood(&mut self) -> u64 {
        let before = self.simulation.event_count();
        self.round += 1;
        self.starter
            .emit_ordered(Rumour { round: self.round }, 55 * SIDE + 55, 1.0);
        self.simulation.step_until_no_events();
        let packets = self.simulation.event_count() - before;
        assert_eq!(
            packets,
            u64::from(1 + 4 * SIDE * (SIDE - 1)),
            "each link carries it once each way"
        );
        packets
    }
}
