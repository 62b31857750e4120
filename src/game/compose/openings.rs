//! The first question: what can be done from the cursor.

use super::Composer;
use crate::game::Verb;
use crate::grid::{Place, Pos, Side};
use crate::protocol::Value;

const FORGE: &str = "Each acts as if the source had said it, and vouches for the others.";
const FLOOD: &str = "Every packet there is, to every neighbour. Nothing is stronger, and nothing costs more.";

#[derive(Clone, Copy)]
pub(super) enum Opening {
    Turn(Place),
    TurnInDetail(Place),
    Stuff(Place),
    ForgeTogether,
    ForgeInHuddle,
    Forge,
    Flood,
    FloodTogether,
    Send,
    CrossTogether(Side),
    Relay,
    RelayTruth,
}

impl Composer<'_> {
    /// The biggest thing that can be done from here comes first.
    pub(super) fn openings(&self) -> Vec<(String, &'static str, Opening)> {
        let (rules, grid) = (&self.stage.rules, self.stage.rules.grid);
        let mut openings = Vec::new();
        let mut offer = |verb, label: String, gloss, opening| {
            if self.level.allows(verb) {
                openings.push((label, gloss, opening));
            }
        };
        for at in (1..grid.k).rev().map(|tier| grid.holder(self.cursor, tier)) {
            if self.stage.agents(at).is_empty() {
                continue;
            }
            if grid.parent(at) == rules.source_at(at.tier + 1) {
                offer(
                    Verb::Turn,
                    format!("Turn {at}"),
                    if at == rules.source_at(at.tier) {
                        "It holds the source, so its own members start the lie in the source's name."
                    } else {
                        "It accepts the lie, on a forged claim from one neighbour and a forged vouch from another."
                    },
                    Opening::Turn(at),
                );
            }
            offer(
                Verb::Stuff,
                format!("Stuff {at}..."),
                "It hears one packet that its neighbour never sent, on forged votes.",
                Opening::Stuff(at),
            );
            offer(
                Verb::Turn,
                format!("Turn the {} in detail...", Place::noun(at.tier)),
                "Choose what it accepts, which neighbours seem to speak, and on which lanes.",
                Opening::TurnInDetail(at),
            );
        }
        let home = grid.holder(self.cursor, 1);
        let traitors = self.stage.agents(home).len();
        let all =
            if traitors == 2 { "both traitors".into() } else { format!("all {traitors} traitors here") };
        if traitors > 1 {
            if home == rules.source_at(1) {
                let huddle = self.huddle().len();
                if (2..traitors).contains(&huddle) {
                    offer(
                        Verb::Forge,
                        format!("Forge: the {huddle} that touch here"),
                        FORGE,
                        Opening::ForgeInHuddle,
                    );
                }
                offer(Verb::Forge, format!("Forge: {all}"), FORGE, Opening::ForgeTogether);
            }
            offer(Verb::Flood, format!("Flood: {all}"), FLOOD, Opening::FloodTogether);
        }
        if self.stage.has_traitor(self.cursor) {
            let more = if grid.k > 1 { "..." } else { "" };
            offer(Verb::Flood, format!("Flood from {}", self.cursor), FLOOD, Opening::Flood);
            offer(
                Verb::Forge,
                format!("Forge at {}{more}", self.cursor),
                "All that a node sends when it accepts: a claim to each neighbour, a vouch on each ring.",
                Opening::Forge,
            );
            offer(
                Verb::Send,
                "Send one packet...".into(),
                "The finest tool: one packet to one neighbour.",
                Opening::Send,
            );
            for side in Side::ALL {
                let senders = self.on_border(side);
                if senders.len() > 1 && senders.contains(&self.cursor) {
                    let gloss = "Each traitor on this border sends the same packet over its own lane.";
                    offer(
                        Verb::Send,
                        format!("Send {side} on {} lanes...", senders.len()),
                        gloss,
                        Opening::CrossTogether(side),
                    );
                }
            }
            offer(
                Verb::Relay,
                "Relay the truth".into(),
                "It passes the truth on as a correct node would. Relayed packets are free.",
                Opening::RelayTruth,
            );
            if *self.value != Value::Truth {
                offer(
                    Verb::Relay,
                    "Relay the lie".into(),
                    "It passes the lie on once it is convinced, as a correct node would, for free.",
                    Opening::Relay,
                );
            }
        }
        openings
    }

    /// The traitor at the cursor, and those of its cluster that touch it.
    pub(super) fn huddle(&self) -> Vec<Pos> {
        let traitors = self
            .stage
            .agents(self.stage.rules.grid.holder(self.cursor, 1))
            .into_iter()
            .map(|traitor| traitor.pos);
        traitors
            .filter(|&at| {
                self.stage.has_traitor(self.cursor) && (at == self.cursor || at.touches(self.cursor))
            })
            .collect()
    }

    /// The traitors of the cursor's cluster that face another cluster over `side`.
    pub(super) fn on_border(&self, side: Side) -> Vec<Pos> {
        let grid = self.stage.rules.grid;
        let faces = |traitor: &Place| grid.faces_out(*traitor, side);
        self.stage
            .agents(grid.holder(self.cursor, 1))
            .into_iter()
            .filter(faces)
            .map(|traitor| traitor.pos)
            .collect()
    }
}
