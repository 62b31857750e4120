//! Who believes what, at the end of a run or at some moment of it.

use std::sync::Arc;

use crate::grid::{Grid, NodeSet, Pos, Rect};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Fate {
    /// Accepted only the truth.
    Informed,
    /// Accepted nothing.
    Starved,
    /// Accepted the truth and a lie.
    Torn,
    /// Accepted only lies.
    Captive,
    Traitor,
}

impl Fate {
    pub(crate) const ALL: [Self; 5] = [
        Self::Informed,
        Self::Starved,
        Self::Torn,
        Self::Captive,
        Self::Traitor,
    ];

    pub(crate) fn letter(self) -> u8 {
        b".stcB"[self as usize]
    }

    pub(crate) fn name(self) -> &'static str {
        ["informed", "starved", "torn", "captive", "traitor"][self as usize]
    }
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Counts {
    pub(crate) informed: u64,
    pub(crate) starved: u64,
    pub(crate) torn: u64,
    pub(crate) captive: u64,
    pub(crate) traitors: u64,
}

impl Counts {
    pub(crate) fn fooled(self) -> u64 {
        self.torn + self.captive
    }

    pub(crate) fn harmed(self) -> u64 {
        self.fooled() + self.starved
    }
}

/// The correct nodes that have accepted each value. Traitors are in no set but their own.
#[derive(Clone, Debug)]
pub(crate) struct Outcome {
    pub(crate) grid: Grid,
    pub(crate) traitors: NodeSet,
    pub(crate) truth: NodeSet,
    pub(crate) lies: Vec<(Arc<str>, NodeSet)>,
    /// The union of the lies.
    pub(crate) fooled: NodeSet,
}

impl Outcome {
    /// Takes who accepted each value, relaying traitors included.
    pub(crate) fn new(
        grid: Grid,
        traitors: &NodeSet,
        truth: &NodeSet,
        mut lies: Vec<(Arc<str>, NodeSet)>,
    ) -> Self {
        let mut fooled = NodeSet::default();
        for (_, believers) in &mut lies {
            *believers = believers.minus(grid.n, traitors);
            fooled.absorb(believers);
        }
        Self {
            grid,
            traitors: traitors.clone(),
            truth: truth.minus(grid.n, traitors),
            lies,
            fooled,
        }
    }

    pub(crate) fn fate(&self, node: Pos) -> Fate {
        let has = |set: &NodeSet| set.contains(self.grid, node);
        match (has(&self.truth), has(&self.fooled)) {
            (true, false) => Fate::Informed,
            (true, true) => Fate::Torn,
            (false, true) => Fate::Captive,
            (false, false) if has(&self.traitors) => Fate::Traitor,
            (false, false) => Fate::Starved,
        }
    }

    pub(crate) fn nodes(&self, fate: Fate) -> NodeSet {
        let n = self.grid.n;
        match fate {
            Fate::Informed => self.truth.minus(n, &self.fooled),
            Fate::Starved => NodeSet::everything(n)
                .minus(n, &self.truth.union(&self.fooled).union(&self.traitors)),
            Fate::Torn => self.truth.intersection(&self.fooled),
            Fate::Captive => self.fooled.minus(n, &self.truth),
            Fate::Traitor => self.traitors.clone(),
        }
    }

    pub(crate) fn harmed(&self) -> NodeSet {
        self.nodes(Fate::Starved).union(&self.fooled)
    }

    pub(crate) fn believers(&self, lie: &str) -> Option<&NodeSet> {
        self.lies
            .iter()
            .find(|(words, _)| **words == *lie)
            .map(|(_, believers)| believers)
    }

    pub(crate) fn counts(&self) -> Counts {
        let [truth, fooled, traitors] =
            [&self.truth, &self.fooled, &self.traitors].map(|set| set.count(self.grid));
        let torn = self.nodes(Fate::Torn).count(self.grid);
        let informed = truth - torn;
        let captive = fooled - torn;
        Counts {
            informed,
            starved: self.grid.nodes() - informed - fooled - traitors,
            torn,
            captive,
            traitors,
        }
    }

    /// Whether every node believes the same in both. A lie that nobody believes does not count.
    #[cfg(test)]
    pub(crate) fn same(&self, other: &Self) -> bool {
        let n = self.grid.n;
        let nobody = NodeSet::default();
        let agrees = |a: &Self, b: &Self| {
            a.lies
                .iter()
                .all(|(lie, set)| set.same(n, b.believers(lie).unwrap_or(&nobody)))
        };
        self.truth.same(n, &other.truth) && agrees(self, other) && agrees(other, self)
    }

    /// A line for each row and a letter for each node, some whole lines at a time: the map of G_4 is 100 MB.
    pub(crate) fn map_bands(&self) -> impl Iterator<Item = Vec<u8>> + use<> {
        const BAND_BYTES: u32 = 1 << 20;
        let grid = self.grid;
        let side = self.grid.side();
        let height = BAND_BYTES / side;
        let fates = Fate::ALL.map(|fate| (fate.letter(), self.nodes(fate)));
        (0..side).step_by(height as usize).map(move |top| {
            let rows = height.min(side - top);
            let clip = Rect {
                from: Pos::new(top, 0),
                to: Pos::new(top + rows - 1, side - 1),
            };
            let mut band = vec![b'\n'; (rows * (side + 1)) as usize];
            for (letter, nodes) in &fates {
                nodes.for_each_rect(grid, clip, &mut |Rect { from, to }| {
                    for start in (from.row..=to.row).map(|row| (row - top) * (side + 1)) {
                        band[(start + from.col) as usize..=(start + to.col) as usize].fill(*letter);
                    }
                });
            }
            band
        })
    }

    #[cfg(test)]
    pub(crate) fn map(&self) -> Vec<u8> {
        self.map_bands().collect::<Vec<_>>().concat()
    }
}
