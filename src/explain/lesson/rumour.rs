//! The source's word, or a lie in its name, going from member to member as the player delivers it.

use super::error::{LessonError, unstopped};
use super::played::Frame;
use crate::explain::exchange::{Exchange, InFlight};
use crate::explain::probe::Probe;
use crate::explain::trace::assemble;
use crate::explain::{Arrow, Diagram};
use crate::grid::{Cell, CellSet, Place, Side};
use crate::protocol::{Broadcast, Fact};

pub(super) struct Rumour<'a> {
    probe: &'a Probe<'a>,
    block: Place,
    exchange: Exchange<'a>,
    in_flight: Vec<InFlight>,
    /// The packets that are drawn: those carried by hand, or those of the last wave that were believed.
    arrows: Vec<Arrow>,
}

impl<'a> Rumour<'a> {
    /// In a block that holds the source, before any packet has arrived.
    pub(super) fn new(probe: &'a Probe<'a>, block: Place) -> Result<Self, LessonError> {
        if probe.rules.source_at(block.tier) != block {
            return Err(LessonError::FarFromSource(block));
        }
        let started = unstopped(probe.source_accepted(block.tier - 1));
        let mut exchange = Exchange::new(probe, Broadcast::source(block), &started);
        let mut in_flight = unstopped(exchange.forgeries());
        in_flight.extend(unstopped(exchange.collect()));
        Ok(Self {
            probe,
            block,
            exchange,
            in_flight,
            arrows: Vec::new(),
        })
    }

    /// Delivers a claim, or with a `centre` a vouch.
    pub(super) fn carry(
        &mut self,
        from: Cell,
        side: Side,
        centre: Option<Cell>,
    ) -> Result<(), LessonError> {
        let is_meant = |packet: &InFlight| {
            let arrow = arrow_of(packet);
            (arrow.from, arrow.side, arrow.centre) == (from, side, centre)
        };
        let Some(at) = self.in_flight.iter().position(is_meant) else {
            let from = self.probe.rules.grid.child(self.block, from).pos;
            return Err(LessonError::NotSent { from, side });
        };
        let packet = self.in_flight.remove(at);
        self.exchange.deliver(&packet);
        self.arrows.push(arrow_of(&packet));
        self.in_flight.extend(unstopped(self.exchange.collect()));
        Ok(())
    }

    /// Delivers everything. There is a frame for each wave that convinces anyone, and one for the end.
    pub(super) fn spread(&mut self) -> Vec<Frame> {
        let mut frames = Vec::new();
        while !self.in_flight.is_empty() {
            self.arrows.clear();
            for packet in std::mem::take(&mut self.in_flight) {
                if !self.exchange.deliver(&packet).convinced.is_empty() {
                    self.arrows.push(arrow_of(&packet));
                }
            }
            self.in_flight = unstopped(self.exchange.collect());
            if !self.arrows.is_empty() {
                frames.push(self.picture());
            }
        }
        self.arrows.clear();
        frames.push(self.frame());
        frames
    }

    pub(super) fn frame(&self) -> Frame {
        let holds = |member, fact| !self.exchange.holders(member, fact).is_empty();
        let has_claim = |member| {
            Side::ALL
                .iter()
                .any(|&side| holds(member, Fact::claim(side)))
        };
        let members = CellSet::whole(self.probe.rules.grid.n).cells();
        let unconvinced =
            members.filter(|&member| has_claim(member) && !holds(member, Fact::ACCEPTED));
        Frame {
            unconvinced: unconvinced.collect(),
            is_over: self.in_flight.is_empty(),
            ..self.picture()
        }
    }

    /// Without the doubters, who would only flicker in a wave.
    fn picture(&self) -> Frame {
        let grid = self.probe.rules.grid;
        let share = |member| {
            (
                member,
                self.exchange.holders(member, Fact::ACCEPTED).clone(),
            )
        };
        let believers = assemble(grid.n, CellSet::whole(grid.n).cells().map(share));
        let mut diagram = Diagram::of_block(self.probe, self.block).heard_by(grid, &believers);
        diagram.arrows.clone_from(&self.arrows);
        Frame::new(diagram, believers.count_at(grid, self.block.tier))
    }
}

fn arrow_of(packet: &InFlight) -> Arrow {
    Arrow {
        from: packet.from,
        side: packet.slot.side(),
        centre: packet.slot.centre().map(|offset| packet.from.moved(offset)),
        forged: packet.edge.is_none(),
        heard: !packet.heard.is_empty(),
    }
}
