//! What the engines are told about the traitors: the paper's Byzantine nodes (section 3). Every other
//! node is *correct*, so the paper's `Corr` is all that is not in [`Adversary::traitors`].

use std::sync::Arc;

use super::forgery::Forgeries;
use crate::grid::{Grid, NodeSet, Pos};
use crate::protocol::{Forged, Rules, Value};

/// What the traitors do about one value. Nothing is listed twice, and a flooder lists nothing else.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub(crate) struct Conduct {
    /// The traitors that also behave as correct nodes.
    pub(crate) relays: Vec<Pos>,
    /// The traitors that send every well-formed packet to every neighbour.
    pub(crate) floods: Vec<Pos>,
    pub(crate) forged: Forgeries,
}

impl Conduct {
    pub(crate) fn packets(&self, rules: &Rules) -> u64 {
        rules.floods_size(&self.floods) + self.forged.packets()
    }

    /// Less all that the traitors at `gone` do.
    pub(crate) fn without(&self, gone: &[Pos]) -> Self {
        let rest = |all: &[Pos]| {
            all.iter()
                .copied()
                .filter(|at| !gone.contains(at))
                .collect()
        };
        Self {
            relays: rest(&self.relays),
            floods: rest(&self.floods),
            forged: self.forged.without(gone),
        }
    }

    /// Whether the single packet `packet` is among those forged or flooded.
    pub(crate) fn sends(&self, packet: Forged) -> bool {
        let covers = |entry: &Forged| match (*entry, packet) {
            (Forged::Local { by, topic, slots }, Forged::Local { slots: one, .. }) => {
                let slots = slots.and(one);
                packet == Forged::Local { by, topic, slots }
            }
            _ => *entry == packet,
        };
        self.floods.contains(&packet.sender()) || self.forged.iter().any(covers)
    }
}

/// The traitors, and all that they do.
#[derive(Clone, Debug, Default)]
pub(crate) struct Adversary {
    /// Built node by node, so that no whole block stands for its nodes.
    pub(crate) traitors: NodeSet,
    pub(crate) truth: Conduct,
    pub(crate) lies: Vec<(Arc<str>, Conduct)>,
}

impl Adversary {
    /// Silence on the truth and a flood of one lie: nothing harms more from the same placement.
    pub(crate) fn worst(&self, rules: &Rules) -> Self {
        let lie = ("".into(), self.all_flooding(rules));
        Self {
            traitors: self.traitors.clone(),
            truth: Conduct::default(),
            lies: vec![lie],
        }
    }

    /// With correct nodes in the place of the traitors at `gone`. The others do just as before.
    pub(crate) fn without(&self, grid: Grid, gone: &[Pos]) -> Self {
        let mut traitors = self.traitors.positions(grid);
        traitors.retain(|at| !gone.contains(at));
        let lies = self.lies.iter();
        Self {
            traitors: NodeSet::of_nodes(grid, traitors),
            truth: self.truth.without(gone),
            lies: lies
                .map(|(words, lie)| (words.clone(), lie.without(gone)))
                .collect(),
        }
    }

    pub(super) fn all_flooding(&self, rules: &Rules) -> Conduct {
        Conduct {
            floods: self.traitors.positions(rules.grid),
            ..Conduct::default()
        }
    }

    /// Whether this adversary already does what [`Adversary::worst`] would.
    pub(crate) fn is_worst(&self, rules: &Rules) -> bool {
        self.truth == Conduct::default()
            && (self.traitors.is_empty() || self.flooded_by_all(rules).is_some())
    }

    /// The place in `lies` of one that every traitor floods.
    pub(super) fn flooded_by_all(&self, rules: &Rules) -> Option<usize> {
        let traitors = self.traitors.count(rules.grid);
        self.lies
            .iter()
            .position(|(_, lie)| lie.floods.len() as u64 == traitors)
    }

    /// The truth first, then each lie.
    pub(crate) fn values(&self) -> impl Iterator<Item = (Value, &Conduct)> {
        let lies = self
            .lies
            .iter()
            .map(|(words, conduct)| (Value::Lie(words.clone()), conduct));
        std::iter::once((Value::Truth, &self.truth)).chain(lies)
    }

    pub(crate) fn conduct(&self, value: &Value) -> &Conduct {
        static SILENCE: Conduct = Conduct {
            relays: Vec::new(),
            floods: Vec::new(),
            forged: Forgeries::NONE,
        };
        match value {
            Value::Truth => &self.truth,
            Value::Lie(words) => self
                .lies
                .iter()
                .find(|(lie, _)| lie == words)
                .map_or(&SILENCE, |(_, lie)| lie),
        }
    }

    /// Distinct packets forged. Relayed packets are free.
    pub(crate) fn packets(&self, rules: &Rules) -> u64 {
        self.values()
            .map(|(_, conduct)| conduct.packets(rules))
            .sum()
    }
}
