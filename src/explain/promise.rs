//! What Theorems 1 and 2 promised of an attack.
//!
//! A theorem whose premise fails is *silent*, not broken. So this finds the traitors, or the rule of
//! the level, that took the premise away, and what the theorem would promise without them.

use crate::engine::{Monitor, Stopped};
use crate::game::{Term, Vocabulary};
use crate::grid::{CellSet, Grid, NodeSet, Place, Pos};
use crate::protocol::Rules;
use crate::theory::{Guarantees, Reliability, Standing, tolerated_traitors};
use crate::words::{capital, figure, plural};

/// The search for the traitors to blame stops being precise after it has looked at so many in all.
/// From then on it blames every traitor of a block.
const WORK_LIMIT: u64 = 200_000;

/// A way in which a level differs from what a theorem is about.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Departure {
    NoZones,
    Quorum(u32),
    ClusterSide(u32),
}

#[derive(Clone, Debug)]
pub(crate) struct Promise {
    pub(crate) departure: Option<Departure>,
    /// Traitors beyond the number that Theorem 2 covers: those listed last.
    pub(crate) surplus: Vec<Pos>,
    /// Traitors that make the source unreliable.
    pub(crate) culprits: Vec<Pos>,
    /// The most harm allowed, under the paper's protocol and without those traitors. Theorem 2 has no
    /// figure for clusters of another size.
    pub(crate) most_harm: Option<u64>,
    /// The nodes outside the reliable set, without those traitors.
    pub(crate) unreliable: NodeSet,
}

impl Promise {
    /// Of Theorems 1 and 2. `order` lists traitors, the first placed first; any others come before them.
    pub(crate) fn both(
        rules: &Rules,
        traitors: &NodeSet,
        order: &[Pos],
        monitor: &Monitor,
    ) -> Result<[Self; 2], Stopped> {
        let grid = rules.grid;
        let listed = NodeSet::of_nodes(grid, order.iter().copied());
        let mut covered = traitors.minus(grid.n, &listed).positions(grid);
        covered.extend(order);
        let surplus = covered.split_off(covered.len().min(tolerated_traitors(grid.k) as usize));

        let (mut second, guarantees) = Self::of(rules, NodeSet::of_nodes(grid, covered), monitor)?;
        second.surplus = surplus;
        second.most_harm = guarantees.theorem_2.value();
        if grid.n != 10 {
            second.departure = Some(Departure::ClusterSide(grid.n));
        }
        let (first, _) = Self::of(rules, traitors.clone(), monitor)?;
        Ok([first, second])
    }

    /// The promise of Theorem 1, and all that is guaranteed without its culprits.
    fn of(
        rules: &Rules,
        traitors: NodeSet,
        monitor: &Monitor,
    ) -> Result<(Self, Guarantees), Stopped> {
        let grid = rules.grid;
        let standard = Rules::standard(grid, rules.source);
        let departure = if rules.zones {
            (rules.quorum != standard.quorum).then_some(Departure::Quorum(rules.quorum))
        } else {
            Some(Departure::NoZones)
        };
        let all = traitors.count(grid);
        let (culprits, reliability) = blame(grid, rules.source, traitors, monitor)?;
        let guarantees = Guarantees::of(&standard, all - culprits.len() as u64, &reliability);
        let promise = Self {
            departure,
            surplus: Vec::new(),
            culprits,
            most_harm: guarantees.theorem_1.value(),
            unreliable: NodeSet::everything(grid.n).minus(grid.n, &reliability.set),
        };
        Ok((promise, guarantees))
    }

    /// Whether the theorem speaks of the attack as it is.
    pub(crate) fn applies(&self) -> bool {
        self.departure.is_none() && self.surplus.is_empty() && self.culprits.is_empty()
    }

    /// What follows the theorem's name, for a reader with this `vocabulary`.
    pub(crate) fn sentence(&self, grid: Grid, vocabulary: Vocabulary) -> String {
        let allowed = match self.most_harm {
            Some(0) => "no harm at all".into(),
            Some(most) => format!("at most {} harmed", figure(most)),
            None => "96% of the grid reliable".to_string(),
        };
        let tolerated = tolerated_traitors(grid.k);
        let culprits = self.culprits.len() as u64;
        let extra = format!(
            "it covers {}, not {}",
            plural(tolerated, "traitor"),
            figure(tolerated + self.surplus.len() as u64)
        );
        let protected = if vocabulary.knows(Term::Reliable) {
            "the reliable set"
        } else {
            "its protection"
        };
        let marked = format!(
            "{} put{} the source outside {protected}",
            plural(culprits, "marked traitor"),
            if culprits == 1 { "s" } else { "" }
        );
        // Each is a reason for silence, and what would remove it.
        let in_level = match self.departure {
            Some(Departure::ClusterSide(n)) => {
                return format!(
                    "is silent on clusters of {n} x {n}. With 10 x 10 it promises {allowed}."
                );
            }
            Some(Departure::NoZones) => Some((
                "this level has no control zones".into(),
                "with zones".into(),
            )),
            Some(Departure::Quorum(quorum)) => Some((
                format!("the quorum here is {quorum}"),
                format!("with a quorum of {}", grid.n / 2 + 1),
            )),
            None => None,
        };
        let in_attack = match (self.surplus.is_empty(), culprits) {
            (true, 0) => None,
            (true, 1) => Some((marked, "without it".into())),
            (true, _) => Some((marked, "without them".into())),
            (false, 0) => Some((extra, format!("with {}", figure(tolerated)))),
            (false, _) => Some((extra, "without the extra or the marked".into())),
        };
        let (reasons, remedies): (Vec<_>, Vec<_>) = in_level.into_iter().chain(in_attack).unzip();
        if reasons.is_empty() {
            return format!("held: it promised {allowed}.");
        }
        let [reasons, remedies] = [reasons, remedies].map(|parts| parts.join(", and "));
        format!(
            "is silent: {reasons}. {} it promised {allowed}.",
            capital(remedies)
        )
    }
}

/// Takes away groups of traitors until the source is reliable. Returns them, and the reliable set without them.
fn blame(
    grid: Grid,
    source: Pos,
    mut traitors: NodeSet,
    monitor: &Monitor,
) -> Result<(Vec<Pos>, Reliability), Stopped> {
    let mut culprits = Vec::new();
    let mut work = 0;
    loop {
        let reliability = Reliability::monitored(grid, &traitors, monitor)?;
        let Some(member) = reliability.first_unreliable(source) else {
            return Ok((culprits, reliability));
        };
        work += traitors.count(grid) + 100;
        let block = grid.parent(member);
        let mut group = Vec::new();
        if work > WORK_LIMIT {
            traitors.for_each_rect(grid, grid.rect(block), &mut |run| {
                group.extend(run.positions())
            });
        } else {
            let fails = |standing: Standing| !standing.reliable.has(grid.cell(member));
            add_culprits(grid, &reliability, block, source, &fails, &mut group);
        }
        traitors = traitors.minus(grid.n, &NodeSet::of_nodes(grid, group.iter().copied()));
        culprits.extend(group);
    }
}

/// Adds to `group` traitors of `block` that are enough by themselves to make it fail. Where there
/// is a choice, it keeps those nearest the source.
fn add_culprits(
    grid: Grid,
    reliability: &Reliability,
    block: Place,
    source: Pos,
    fails: &dyn Fn(Standing) -> bool,
    group: &mut Vec<Pos>,
) {
    let mut needed = reliability.block(block).0;
    let mut members = Vec::from_iter(needed.cells());
    members.sort_by_key(|&cell| grid.rect(grid.child(block, cell)).centre().distance(source));
    for without in members.into_iter().rev().map(CellSet::of) {
        if fails(Standing::of(grid.n, needed - without)) {
            needed = needed - without;
        }
    }
    for member in needed.cells().map(|cell| grid.child(block, cell)) {
        if member.tier == 0 {
            group.push(member.pos);
        } else {
            let is_incorrect = |standing: Standing| !standing.correct;
            add_culprits(grid, reliability, member, source, &is_incorrect, group);
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::engine::{Adversary, folded, test_attacks};
    use crate::format::campaign;
    use crate::game::Verdict;

    /// The promise is checked against the worst that the traitors left can do under the paper's protocol.
    fn check(rules: &Rules, traitors: &NodeSet, order: &[Pos]) -> [Promise; 2] {
        let grid = rules.grid;
        let standard = Rules::standard(rules.grid, rules.source);
        let promises = Monitor::unstopped(|monitor| Promise::both(rules, traitors, order, monitor));
        let reliability = Reliability::of(grid, traitors);
        let guarantees = Guarantees::of(rules, traitors.count(grid), &reliability);
        let ceilings = [guarantees.theorem_1, guarantees.theorem_2];
        for (promise, ceiling) in promises.iter().zip(ceilings) {
            assert_eq!(
                promise.most_harm.filter(|_| promise.applies()),
                ceiling.value()
            );
            let blamed = NodeSet::of_nodes(
                grid,
                promise.surplus.iter().chain(&promise.culprits).copied(),
            );
            assert!(blamed.minus(grid.n, traitors).is_empty());
            let rest = Adversary {
                traitors: traitors.minus(grid.n, &blamed),
                ..Adversary::default()
            };
            let harmed = folded::run(&standard, &rest.worst(&standard)).harmed();
            assert!(harmed.minus(grid.n, &promise.unreliable).is_empty());
            assert!(
                promise
                    .most_harm
                    .map_or(grid.n != 10, |most| harmed.count(grid) <= most)
            );
            let sentence = promise.sentence(grid, Vocabulary::ALL);
            let opening = if promise.applies() {
                "held"
            } else {
                "is silent"
            };
            assert!(sentence.starts_with(opening), "{sentence}");
        }
        promises
    }

    #[test]
    fn a_silent_theorem_has_a_true_promise_without_what_it_blames() {
        let mut blamed = 0;
        for (n, k, seed) in
            (0..40).flat_map(|seed| [(10, 1, seed), (10, 2, seed), (5, 2, seed), (4, 3, seed)])
        {
            let (rules, adversary) =
                test_attacks::attack_with(Grid { n, k }, seed, |rules| rules.zones = seed % 7 > 0);
            let [first, _] = check(&rules, &adversary.traitors, &[]);
            blamed += usize::from(!first.culprits.is_empty());
        }
        assert!(blamed > 30, "only {blamed} sources were unreliable");
    }

    #[test]
    fn every_solution_has_a_promise_that_held_or_what_broke_its_premise() {
        // The theorems promise nothing of a rival protocol.
        for level in campaign::levels().filter(|level| !level.is_flat()) {
            let Some(plan) = &level.solution else {
                continue;
            };
            let verdict = Verdict::of(level, plan).unwrap();
            for promise in check(&level.rules(), &verdict.adversary.traitors, &plan.traitors) {
                assert!(
                    !promise.applies() || verdict.counts.harmed() <= promise.most_harm.unwrap(),
                    "{}",
                    level.name
                );
            }
        }
    }

    #[test]
    fn only_the_pair_in_the_sources_cluster_is_blamed() {
        let rules = Rules::standard(Grid { n: 10, k: 2 }, Pos::new(55, 55));
        let order = [(11, 11), (52, 52), (52, 53), (85, 25)].map(Pos::from);
        let [first, second] = check(&rules, &NodeSet::of_nodes(rules.grid, order), &order);
        assert_eq!(
            (&first.culprits[..], first.most_harm),
            (&order[1..3], Some(3))
        );
        assert_eq!(
            second.sentence(rules.grid, Vocabulary::ALL),
            "is silent: it covers 2 traitors, not 4. With 2 it promised at most 398 harmed."
        );
    }
}
