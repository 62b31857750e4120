//! Theorem 1, which is about every pair of nodes in `Rel_k`: whichever of them broadcasts, each of
//! the others accepts the truth and no lie. The theory names the set, and the engine tries to break it.

use rand::seq::IndexedRandom;
use rand::{RngExt, SeedableRng};
use rand_chacha::ChaCha8Rng;
use rayon::prelude::*;
use serde::Serialize;

use super::limits::{check_playable, check_quorum, check_trials};
use super::plot::{Axis, Body, Chart, Series};
use super::{Datum, Plot, Refusal, Sheet, Study};
use crate::engine::{Adversary, Monitor, folded};
use crate::grid::{Grid, NodeSet, Pos};
use crate::protocol::Rules;
use crate::theory::Reliability;
use crate::words::{figure, plural};

/// On grids up to this size, every reliable node takes a turn as the source.
const EVERY_SOURCE_NODES: u64 = 1_000;
const SAMPLED_SOURCES: usize = 12;

#[derive(Clone, Copy, Debug, Default, Serialize)]
pub(crate) struct Tally {
    pub(crate) placements: u64,
    /// Broadcasts, each against the worst script.
    pub(crate) sources: u64,
    /// Broadcasts that harmed some node, and so put the theorem to a test.
    pub(crate) harmful: u64,
    /// A source and another reliable node.
    pub(crate) pairs: u64,
    /// Pairs whose second node was harmed.
    pub(crate) violations: u64,
}

impl Tally {
    fn plus(self, other: Self) -> Self {
        Self {
            placements: self.placements + other.placements,
            sources: self.sources + other.sources,
            harmful: self.harmful + other.harmful,
            pairs: self.pairs + other.pairs,
            violations: self.violations + other.violations,
        }
    }
}

#[derive(Clone, Debug, Serialize)]
pub(crate) struct GridTally {
    pub(crate) k: u32,
    pub(crate) every_source: bool,
    #[serde(flatten)]
    pub(crate) tally: Tally,
}

#[derive(Clone, Debug, Serialize)]
pub(crate) struct ReliablePairs {
    pub(crate) n: u32,
    pub(crate) quorum: u32,
    /// Whether the quorum is the paper's, without which the theorem promises nothing.
    pub(crate) theorem_applies: bool,
    pub(crate) seed: u64,
    pub(crate) complete: bool,
    #[serde(flatten)]
    pub(crate) total: Tally,
    pub(crate) grids: Vec<GridTally>,
}

impl ReliablePairs {
    /// Tries so many `placements` on each of G_1 up to `largest`.
    pub(crate) fn run(
        largest: Grid,
        quorum: Option<u32>,
        placements: u64,
        seed: u64,
        monitor: &Monitor,
    ) -> Result<Self, Refusal> {
        check_playable(largest.k)?;
        check_trials(placements)?;
        let standard = Rules::standard(largest, Pos::default()).quorum;
        let quorum = quorum.unwrap_or(standard);
        check_quorum(quorum, largest.n)?;
        monitor.expect(placements * u64::from(largest.k));
        let on_grid = |k| {
            let grid = Grid { k, ..largest };
            let trial = |number: u64| {
                monitor.check().ok()?;
                let mut rng = ChaCha8Rng::seed_from_u64(seed);
                rng.set_stream(number * u64::from(Grid::MAX_K) + u64::from(k));
                let tally = try_placement(grid, quorum, &mut rng);
                monitor.advance(1);
                Some(tally)
            };
            let tallies = (0..placements).into_par_iter().map(trial).while_some();
            GridTally {
                k,
                every_source: grid.nodes() <= EVERY_SOURCE_NODES,
                tally: tallies.reduce(Tally::default, Tally::plus),
            }
        };
        let grids: Vec<GridTally> = (1..=largest.k).map(on_grid).collect();
        Ok(Self {
            n: largest.n,
            quorum,
            theorem_applies: quorum == standard,
            seed,
            complete: !monitor.is_stopped(),
            total: (grids.iter()).fold(Tally::default(), |sum, grid| sum.plus(grid.tally)),
            grids,
        })
    }
}

fn try_placement(grid: Grid, quorum: u32, rng: &mut ChaCha8Rng) -> Tally {
    let traitors = knots(grid, rng);
    let silent = Adversary {
        traitors: NodeSet::of_nodes(grid, traitors.iter().copied()),
        ..Adversary::default()
    };
    let reliability = Reliability::of(grid, &silent.traitors);
    let mut sources: Vec<Pos> = if grid.nodes() <= EVERY_SOURCE_NODES {
        grid.bounds().positions().collect()
    } else {
        // At every distance from the traitors, since a source beside them is the likeliest to fail.
        let source = |_| {
            let traitor = *traitors.choose(rng).expect("there is a knot");
            let reach = grid.span(rng.random_range(1..=grid.k));
            near(grid, traitor, reach, rng)
        };
        (0..SAMPLED_SOURCES).map(source).collect()
    };
    sources.retain(|&source| reliability.contains(source));
    sources.sort_unstable();
    sources.dedup();
    let mut tally = Tally {
        placements: 1,
        ..Tally::default()
    };
    for source in sources {
        let rules = Rules {
            quorum,
            ..Rules::standard(grid, source)
        };
        let harmed = folded::run(&rules, &silent.worst(&rules)).harmed();
        tally.sources += 1;
        tally.harmful += u64::from(!harmed.is_empty());
        tally.pairs += reliability.count() - 1;
        tally.violations += harmed.intersection(&reliability.set).count(grid);
    }
    tally
}

/// A few knots of traitors. Each doubles at every tier up to one drawn at random, often closely
/// enough to take a block, since scattered traitors would harm nobody.
fn knots(grid: Grid, rng: &mut ChaCha8Rng) -> Vec<Pos> {
    let mut traitors = Vec::new();
    for _ in 0..rng.random_range(1..=4) {
        let mut knot = vec![near(grid, Pos::default(), grid.side(), rng)];
        for tier in 0..rng.random_range(0..grid.k) {
            let reach = if rng.random_bool(0.8) { 1 } else { 2 };
            let step =
                |rng: &mut ChaCha8Rng| rng.random_range(-reach..=reach) * grid.span(tier) as i32;
            let offset = (step(rng), step(rng));
            let copies = knot.iter().filter_map(|traitor| traitor.offset(offset));
            let copies = Vec::from_iter(copies.filter(|&copy| grid.bounds().contains(copy)));
            knot.extend(copies);
        }
        traitors.extend(knot);
    }
    traitors
}

/// A node at most `reach` rows and columns from `centre`.
fn near(grid: Grid, centre: Pos, reach: u32, rng: &mut ChaCha8Rng) -> Pos {
    let [row, col] = [centre.row, centre.col]
        .map(|at| rng.random_range(at.saturating_sub(reach)..=(at + reach).min(grid.side() - 1)));
    Pos::new(row, col)
}

impl Study for ReliablePairs {
    fn findings(&self) -> Vec<String> {
        let total = self.total;
        let mut findings = vec![
            format!(
                "Of {} of reliable nodes, {} failed to hear the truth alone.",
                plural(total.pairs, "pair"),
                if total.violations == 0 {
                    "none".into()
                } else {
                    figure(total.violations)
                }
            ),
            format!(
                "They come from {} against the worst script, of which {} harmed some node.",
                plural(total.sources, "broadcast"),
                figure(total.harmful)
            ),
        ];
        if !self.theorem_applies {
            findings.push(format!(
                "A quorum of {} is not the paper's, so Theorem 1 promises nothing here.",
                self.quorum
            ));
        }
        findings
    }

    fn sheet(&self) -> Sheet {
        let row = |grid: &GridTally| {
            let Tally {
                placements,
                sources,
                harmful,
                pairs,
                violations,
            } = grid.tally;
            let counts = [placements, sources, harmful, pairs, violations].map(Datum::count);
            [
                &[Datum::count(grid.k), Datum::Flag(grid.every_source)],
                &counts[..],
            ]
            .concat()
        };
        Sheet {
            columns: &[
                ("k", "k"),
                ("every_source", "every source"),
                ("placements", "placements"),
                ("sources", "sources"),
                ("harmful", "harmful"),
                ("pairs", "pairs"),
                ("violations", "violations"),
            ],
            rows: self.grids.iter().map(row).collect(),
        }
    }

    fn plot(&self) -> Plot {
        let series = |name, count: fn(Tally) -> u64| {
            let points = self
                .grids
                .iter()
                .map(|grid| (grid.k.into(), count(grid.tally) as f64));
            Series::joined(name, points.filter(|&(_, count)| count > 0.0))
        };
        let violations = if self.total.violations == 0 {
            "violations: none"
        } else {
            "violations"
        };
        Plot {
            title: "Theorem 1, pair by pair".into(),
            note: "Placements are sampled. Each broadcast is exact, and checks every reliable receiver.".into(),
            body: Body::Chart(Chart {
                x: Axis::grids(Grid { n: self.n, k: self.grids.len() as u32 }),
                y: Axis::log("pairs", 1.0, self.total.pairs.max(10) as f64),
                series: vec![
                    series("tried", |tally| tally.pairs),
                    series(violations, |tally| tally.violations),
                ],
                rules: Vec::new(),
            }),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn tried(quorum: Option<u32>) -> ReliablePairs {
        ReliablePairs::run(Grid { n: 10, k: 3 }, quorum, 12, 1, &Monitor::default()).unwrap()
    }

    #[test]
    fn no_pair_fails_although_the_attacks_do_harm() {
        for grid in tried(None).grids {
            let tally = grid.tally;
            assert!(
                tally.violations == 0 && tally.harmful > 0 && tally.pairs > 0,
                "{grid:?}"
            );
        }
    }

    #[test]
    fn a_quorum_too_low_or_too_high_is_caught() {
        for quorum in [1, 10] {
            let study = tried(Some(quorum));
            assert!(
                study.total.violations > 0 && !study.theorem_applies,
                "{study:?}"
            );
        }
    }
}
