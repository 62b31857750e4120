//! What each protocol withstands and what it costs, on a grid of any size with a central source.
//! The rivals' figures are closed forms, which the tests hold against their real runs.

use serde::Serialize;

use super::random::TierModel;
use crate::grid::{Grid, Pos, Rect};
use crate::rivals::{Contender, Scenario};

/// Past this the rivals are not played, to keep a study instant.
const PLAYED_NODES: u64 = 100_000;

/// One protocol on one grid.
#[derive(Clone, Copy, Debug, Serialize)]
pub(crate) struct Tolerance {
    pub(crate) protocol: &'static str,
    /// That harm nine tenths of all nodes from outside the source's block of the top tier.
    pub(crate) fewest_traitors: Option<u64>,
    /// Whether that attack was run. If not, the figure is carried up from the grid below.
    pub(crate) played: bool,
    /// The mean share of all nodes that random traitors are, or harm.
    pub(crate) mean_loss: f64,
}

/// For G_1 up to `largest`, each protocol in the order of [`Contender::ALL`].
pub(super) fn tolerances(largest: Grid, rate: f64) -> Vec<[Tolerance; 5]> {
    let mut fewest = [None; 5];
    let on_grid = |k| {
        let grid = Grid { k, ..largest };
        std::array::from_fn(|at| {
            let contender = Contender::ALL[at];
            let is_hierarchy = contender == Contender::Hierarchy;
            let played = k <= Grid::MAX_K && (is_hierarchy || grid.nodes() <= PLAYED_NODES);
            if played {
                fewest[at] = fewest_traitors(contender, grid);
            } else if is_hierarchy {
                fewest[at] = fewest[at].map(|below| 2 * below);
            }
            Tolerance {
                protocol: contender.key(),
                fewest_traitors: fewest[at],
                played,
                mean_loss: mean_loss(contender, grid, rate),
            }
        })
    };
    (1..=largest.k).map(on_grid).collect()
}

pub(super) fn centre(grid: Grid) -> Pos {
    let middle = (0..grid.k).map(|tier| grid.n / 2 * grid.span(tier)).sum();
    Pos::new(middle, middle)
}

/// Plays no traitor, one, a touching pair, a pair of such pairs, and so on up the tiers.
fn fewest_traitors(contender: Contender, grid: Grid) -> Option<u64> {
    let doublings = (0..=grid.k).map(|tiers| 1 << tiers);
    std::iter::once(0).chain(doublings).find(|&count| {
        let traitor = |number: u64| {
            let tiers = (0..grid.k).filter(|tier| number >> tier & 1 == 1);
            Pos::new(0, tiers.map(|tier| grid.span(tier)).sum())
        };
        let scenario = Scenario::new(grid, centre(grid), (0..count).map(traitor));
        let outcome = contender.outcome(&scenario).expect("the grid is small");
        10 * outcome.counts().harmed() >= 9 * grid.nodes()
    })
}

/// Bounds on the chance that two traitors touch somewhere on a flat grid of `side` x `side` nodes.
///
/// Above: the events "this pair is not both traitors" help each other (Harris's inequality). Below:
/// Janson's inequality, or where that is weak, the pairs of one perfect matching, which are independent.
pub(super) fn touch_chance(side: f64, rate: f64) -> [f64; 2] {
    let any_of = |pairs: f64| 0.0 - (pairs * (-rate * rate).ln_1p()).exp_m1();
    let pairs = 2.0 * (side - 1.0) * (2.0 * side - 1.0);
    // Two pairs overlap at a node with 8, 5 or 3 others round it.
    let overlaps = 28.0 * (side - 2.0).powi(2) + 10.0 * 4.0 * (side - 2.0) + 3.0 * 4.0;
    let janson = 0.0 - (overlaps * rate.powi(3) - pairs * rate.powi(2)).exp_m1();
    [
        janson.max(any_of((side * side / 2.0).floor())),
        any_of(pairs),
    ]
}

/// Each node but the source is a traitor with probability `rate`.
fn mean_loss(contender: Contender, grid: Grid, rate: f64) -> f64 {
    let nodes = grid.nodes() as f64;
    let others = nodes - 1.0;
    let all_but_the_source = others / nodes;
    let any = 0.0 - (others * (-rate).ln_1p()).exp_m1();
    let just_one = others * rate * ((others - 1.0) * (-rate).ln_1p()).exp();
    match contender {
        // Exact: without the source the grid is connected, so one lie reaches all of it.
        Contender::Flooding => any * all_but_the_source,
        // At least: the truth fills the 3 x 3 square round the source, if no traitor is there.
        Contender::LocalVote => 1.0 - 9.0 / nodes,
        // Exact: any two traitors have disjoint paths to every node. A lone one starves a corner
        // that it stands beside, which it can do in eight ways.
        Contender::TwoPaths => {
            (any - just_one).max(0.0) * all_but_the_source + just_one * (1.0 + 8.0 / others) / nodes
        }
        // An estimate on the low side: all if two touch, and else only the traitors.
        Contender::FlatZones => {
            let [touch, _] = touch_chance(grid.side().into(), rate);
            (touch + (1.0 - touch) * rate) * all_but_the_source
        }
        Contender::Hierarchy => TierModel::of_side(grid.n).loss(grid.k, rate).of_all,
    }
}

/// The messages of one broadcast under the rivals, with no traitors.
#[derive(Clone, Copy, Debug, Serialize)]
pub(crate) struct RivalPackets {
    /// Flooding's: one each way on every link.
    pub(crate) undefended_packets: u64,
    /// So few because the broadcast dies at nine nodes.
    pub(crate) local_vote_packets: u64,
    pub(crate) flat_zones_packets: u128,
    /// A lower bound, as a power of ten, since it passes every type of number.
    pub(crate) two_paths_log10_at_least: f64,
}

impl RivalPackets {
    pub(super) fn on(grid: Grid) -> Self {
        let side = u64::from(grid.side());
        let claims = 4 * side * (side - 1);
        // Each of the four links of a square of nodes lies on two rings, and is used both ways.
        let vouches = 16 * u128::from(side - 1).pow(2);
        let Pos { row, col } = centre(grid);
        let informed = Rect::square(Pos::new(row - 1, col - 1), 3).positions();
        let links = |node: Pos| {
            let is_edge = |at: u32| u64::from(at == 0 || at == grid.side() - 1);
            4 - is_edge(node.row) - is_edge(node.col)
        };
        Self {
            undefended_packets: claims,
            local_vote_packets: informed.map(links).sum(),
            flat_zones_packets: u128::from(claims) + vouches,
            // A copy takes every path. Those that never turn east may leave each column at any row.
            two_paths_log10_at_least: f64::from(col + 1) * (side as f64).log10(),
        }
    }
}

#[cfg(test)]
mod tests {
    use rand::{RngExt, SeedableRng};
    use rand_chacha::ChaCha8Rng;

    use super::*;
    use crate::engine::literal::Delivery;

    #[test]
    fn only_the_hierarchy_needs_more_traitors_as_it_grows() {
        for (row, k) in tolerances(Grid { n: 10, k: 6 }, 0.0).iter().zip(1..) {
            let fewest = row.map(|each| each.fewest_traitors);
            assert_eq!(fewest, [1, 0, 2, 2, 1 << k].map(Some), "G_{k}");
        }
    }

    #[test]
    fn the_counts_of_messages_match_the_automata() {
        for grid in [(3, 1), (4, 1), (5, 1), (10, 1), (4, 2)].map(|(n, k)| Grid { n, k }) {
            let scenario = Scenario::new(grid, centre(grid), []);
            let sent = |rival: Contender| {
                let run = rival.literally(&scenario, Delivery::Fixed);
                run.ok().map(|run| run.delivered)
            };
            let packets = RivalPackets::on(grid);
            assert_eq!(sent(Contender::Flooding), Some(packets.undefended_packets));
            assert_eq!(sent(Contender::LocalVote), Some(packets.local_vote_packets));
            assert_eq!(
                sent(Contender::FlatZones),
                Some(packets.flat_zones_packets as u64)
            );
            match sent(Contender::TwoPaths) {
                Some(sent) => assert!((sent as f64).log10() >= packets.two_paths_log10_at_least),
                None => assert!(grid.side() > 5),
            }
        }
    }

    #[test]
    fn the_mean_losses_match_sampled_runs() {
        const TRIALS: u32 = 3000;
        const RATE: f64 = 0.02;
        let grid = Grid { n: 8, k: 1 };
        let rng = &mut ChaCha8Rng::seed_from_u64(1);
        for rival in [
            Contender::Flooding,
            Contender::LocalVote,
            Contender::TwoPaths,
            Contender::FlatZones,
        ] {
            let lost = |_| {
                let others = grid.bounds().positions().filter(|&at| at != centre(grid));
                let traitors = others.filter(|_| rng.random_bool(RATE));
                let outcome = rival
                    .outcome(&Scenario::new(grid, centre(grid), traitors))
                    .unwrap();
                1.0 - outcome.counts().informed as f64 / grid.nodes() as f64
            };
            let sampled = (0..TRIALS).map(lost).sum::<f64>() / f64::from(TRIALS);
            let computed = mean_loss(rival, grid, RATE);
            assert!(
                (sampled - computed).abs() < 0.03,
                "{rival:?}: {sampled} {computed}"
            );
        }
    }

    #[test]
    fn the_bounds_hold_the_chance_found_by_listing_every_placement() {
        let at = |node: u32| Pos::new(node / 4, node % 4);
        let around = |a| {
            (0..16)
                .filter(|&b| at(a).touches(at(b)))
                .map(|b| 1u32 << b)
                .sum::<u32>()
        };
        let rings: Vec<u32> = (0..16).map(around).collect();
        let touching =
            |set: &u32| (0..16).any(|node| set >> node & 1 == 1 && set & rings[node] != 0);
        for rate in [1e-5_f64, 1e-3, 0.05, 0.5] {
            let chance = |set: u32| set.count_ones() as i32;
            let sizes = (0..1 << 16).filter(touching).map(chance);
            let exact: f64 = sizes
                .map(|size| rate.powi(size) * (1.0 - rate).powi(16 - size))
                .sum();
            let [low, high] = touch_chance(4.0, rate);
            assert!(low <= exact && exact <= high, "{low} {exact} {high}");
            assert!(
                high - low <= 20.0 * rate * exact,
                "the bounds are loose at {rate}"
            );
        }
    }
}
