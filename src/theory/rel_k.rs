//! `Rel_k` (section 3), the reliable node set of G_k, which Theorem 1 is about:
//!
//! - `Rel_1 = Rel_CZP`;
//! - `Rel_(k+1)(Corr)` is the union of `Rel_CZP(Corr(p))` over each p of `Rel_k(Corr')`, where `Corr'`
//!   is the correct macro-nodes.
//!
//! Unrolled, a node is in it if the node and each block round it are in the `Rel_CZP` of their own
//! grid. It is built that way, from the traitors alone, so that the size of the grid does not matter.

use rustc_hash::FxHashMap;

use super::correct_macro_node::Standing;
use crate::engine::{Monitor, Stopped};
use crate::grid::{CellSet, Grid, NodeSet, Place, Pos};

/// Steps of progress for each member of the top block that holds traitors. The folded engine counts
/// as many for each value, and takes about as long.
const STEPS_A_PART: u64 = 4;

/// The theory's view of one placement.
#[derive(Clone, Debug)]
pub(crate) struct Reliability {
    grid: Grid,
    /// For each block that has any, its faulty members: traitors, or incorrect blocks.
    faulty: FxHashMap<Place, (CellSet, Standing)>,
    /// `Rel_k`.
    pub(crate) set: NodeSet,
}

impl Reliability {
    /// `traitors` is built node by node.
    pub(crate) fn of(grid: Grid, traitors: &NodeSet) -> Self {
        Self::surveyed(grid, traitors, None).expect("there is no monitor to stop it")
    }

    /// Advances `monitor` by [`Reliability::steps`], which the caller announces.
    pub(crate) fn monitored(
        grid: Grid,
        traitors: &NodeSet,
        monitor: &Monitor,
    ) -> Result<Self, Stopped> {
        Self::surveyed(grid, traitors, Some(monitor))
    }

    pub(crate) fn steps(traitors: &NodeSet) -> u64 {
        STEPS_A_PART * traitors.parts().len() as u64
    }

    fn surveyed(
        grid: Grid,
        traitors: &NodeSet,
        monitor: Option<&Monitor>,
    ) -> Result<Self, Stopped> {
        let mut reliability = Self {
            grid,
            faulty: FxHashMap::default(),
            set: NodeSet::default(),
        };
        reliability.set = reliability.rel_k(grid.top(), traitors, monitor)?.0;
        Ok(reliability)
    }

    /// `Rel_k` of `block` taken as a G_k of its own, and whether it is a correct macro-node.
    fn rel_k(
        &mut self,
        block: Place,
        traitors: &NodeSet,
        monitor: Option<&Monitor>,
    ) -> Result<(NodeSet, bool), Stopped> {
        // All members but `Corr'`.
        let mut faulty = traitors.whole();
        let mut parts = Vec::with_capacity(traitors.parts().len());
        for (cell, inside) in traitors.parts() {
            if let Some(monitor) = monitor {
                monitor.check()?;
                monitor.advance(if block.tier == self.grid.k {
                    STEPS_A_PART
                } else {
                    0
                });
            }
            match self.rel_k(
                self.grid.child(block, *cell),
                inside,
                monitor.filter(|_| block.tier > 2),
            )? {
                (part, true) => parts.push((*cell, part)),
                (_, false) => faulty.insert(*cell),
            }
        }
        let standing = Standing::of(self.grid.n, faulty);
        if !faulty.is_empty() {
            self.faulty.insert(block, (faulty, standing));
        }
        parts.retain(|(cell, _)| standing.reliable.has(*cell));
        Ok((
            NodeSet::new(standing.reliable - traitors.touched(), parts),
            standing.correct,
        ))
    }

    pub(crate) fn count(&self) -> u64 {
        self.set.count(self.grid)
    }

    pub(crate) fn contains(&self, node: Pos) -> bool {
        self.set.contains(self.grid, node)
    }

    /// The members of `block` that count as traitors of their tier, and what they leave of it.
    pub(crate) fn block(&self, block: Place) -> (CellSet, Standing) {
        let clean = Standing {
            reliable: CellSet::whole(self.grid.n),
            correct: true,
        };
        self.faulty
            .get(&block)
            .copied()
            .unwrap_or((CellSet::EMPTY, clean))
    }

    /// The smallest of `node` and the blocks round it that is outside the `Rel_CZP` of its own grid.
    pub(crate) fn first_unreliable(&self, node: Pos) -> Option<Place> {
        let grid = self.grid;
        (0..grid.k)
            .map(|tier| grid.holder(node, tier))
            .find(|&member| {
                let (_, standing) = self.block(grid.parent(member));
                !standing.reliable.has(grid.cell(member))
            })
    }

    /// The blocks of `tier` that are not correct macro-nodes, in no order.
    pub(crate) fn incorrect(&self, tier: u32) -> impl Iterator<Item = Place> {
        let is_block = move |block: &Place| block.tier == tier && tier < self.grid.k;
        self.faulty
            .iter()
            .filter(move |(block, (_, standing))| is_block(block) && !standing.correct)
            .map(|(block, _)| *block)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::engine::{Adversary, folded, test_attacks};
    use crate::protocol::Rules;

    /// Checks Theorem 1 against the worst script for a placement, and returns the nodes harmed. The
    /// theorem needs the paper's protocol and a reliable source, so any other source is moved.
    fn check_placement(rules: &Rules, adversary: &Adversary, seed: u64) -> NodeSet {
        let grid = rules.grid;
        let reliability = Reliability::of(grid, &adversary.traitors);
        let source = Some(rules.source)
            .filter(|&source| reliability.contains(source))
            .or_else(|| reliability.set.any_node(grid, grid.top()))
            .expect("some node is reliable");
        let rules = Rules::standard(grid, source);
        let harmed = folded::run(&rules, &adversary.worst(&rules)).harmed();
        assert!(
            harmed.intersection(&reliability.set).is_empty(),
            "seed {seed} of {rules:?}"
        );
        harmed
    }

    #[test]
    fn theorem_1_no_reliable_node_is_harmed_when_the_source_is_reliable() {
        let mut harmful = 0;
        for (n, k, attacks) in [(10, 1, 300), (5, 2, 300), (10, 2, 150), (5, 3, 20)] {
            for seed in 0..attacks {
                let (rules, adversary) = test_attacks::attack(Grid { n, k }, seed);
                let reliability = Reliability::of(rules.grid, &adversary.traitors);
                if reliability.contains(rules.source) {
                    for adversary in [adversary.worst(&rules), adversary] {
                        let harmed = folded::run(&rules, &adversary).harmed();
                        assert!(
                            harmed.intersection(&reliability.set).is_empty(),
                            "seed {seed} of {rules:?}"
                        );
                        harmful += usize::from(!harmed.is_empty());
                    }
                }
            }
        }
        assert!(
            harmful > 100,
            "only {harmful} attacks put the theorem to the test"
        );
    }

    /// No script harms a node that silence and a flood spare, so this covers them all.
    #[test]
    fn theorem_1_holds_on_g4() {
        let mut tiers_reached = [0; 4];
        for (n, seed) in (0..150).flat_map(|seed| [(10, seed), (5, seed)]) {
            let (rules, adversary) = test_attacks::flood(Grid { n, k: 4 }, seed);
            let harmed = check_placement(&rules, &adversary, seed);
            let blocks = harmed.count(rules.grid).max(1) * 2;
            tiers_reached[(blocks.ilog(u64::from(n * n)) as usize).min(3)] += 1;
        }
        assert!(
            tiers_reached.iter().all(|&attacks| attacks > 0),
            "harm by tier: {tiers_reached:?}"
        );
    }

    #[test]
    fn theorem_1_holds_on_g4_under_scripts_of_verbs_and_recipes() {
        let mut fooling = 0;
        for seed in 0..150 {
            let mut attack = crate::game::test_plans::attack(Grid { n: 10, k: 4 }, seed);
            let rules = attack.level.rules();
            let adversary = loop {
                match attack.plan.adversary(&attack.level) {
                    Ok(adversary) => break adversary,
                    Err(error) => assert!(
                        error.to_string().contains("which is the limit"),
                        "{error:?}"
                    ),
                }
                attack
                    .plan
                    .script
                    .pop()
                    .expect("an empty script is within the limit");
            };
            check_placement(&rules, &adversary, seed);
            let outcome = folded::run(&rules, &adversary);
            let worst = folded::run(&rules, &adversary.worst(&rules)).harmed();
            assert!(outcome.harmed().minus(10, &worst).is_empty(), "seed {seed}");
            let reliability = Reliability::of(rules.grid, &adversary.traitors);
            if rules.is_standard() && reliability.contains(rules.source) {
                assert!(
                    outcome.harmed().intersection(&reliability.set).is_empty(),
                    "seed {seed}"
                );
                fooling += usize::from(!outcome.fooled.is_empty());
            }
        }
        assert!(fooling > 10, "only {fooling} scripts fooled anyone");
    }
}
