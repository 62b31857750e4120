//! The search on a level with a `rival`, where traitors take no orders and only their places count.
//! A random walk finds good placements, and a listing of all, smallest first, proves them best.

use rand::seq::IndexedRandom;
use rand::{RngExt, SeedableRng};
use rand_chacha::ChaCha8Rng;

use super::best::Found;
use crate::engine::{Monitor, Stopped};
use crate::game::{Category, Plan, Verdict};
use crate::grid::{Pos, Side};
use crate::rivals::Contender;
use crate::solver::model::problem::Problem;

/// A rival's run visits every node, and so many of them count as one step of work.
const NODES_A_STEP: u64 = 2_000;
/// On more open ground than this, not even the single traitors could be listed.
const MOST_LISTED: u64 = 1_000_000;
/// Steps of the walk, after which it starts again from the best placement or from none.
const WALK: u64 = 60;

/// How far the goals are missed, then the records in the order of the aim. Lower is better.
type Rank = [u64; 3];

pub(super) struct PlacementSearch<'a> {
    problem: &'a Problem,
    monitor: &'a Monitor,
    on_better: &'a (dyn Fn(&Found) + Sync),
    work_left: u64,
    best: Found,
}

impl<'a> PlacementSearch<'a> {
    /// Starts from the better of no traitors and `start`, which a stop does not cut short.
    pub(super) fn new(
        problem: &'a Problem,
        start: Option<&Plan>,
        (monitor, work): (&'a Monitor, u64),
        on_better: &'a (dyn Fn(&Found) + Sync),
    ) -> Self {
        let given = start.iter().flat_map(|plan| plan.traitors.iter().copied());
        let kept = given
            .filter(|&at| problem.is_free(at))
            .take(problem.most_traitors() as usize);
        let starts = [Vec::new(), kept.collect()]
            .map(|traitors| Monitor::unstopped(|unstopped| play(problem, traitors, unstopped)));
        let best = starts.into_iter().min_by_key(|found| rank(problem, found));
        let best = best.expect("there are two");
        on_better(&best);
        Self {
            problem,
            monitor,
            on_better,
            work_left: work,
            best,
        }
    }

    pub(super) fn run(mut self, seed: u64) -> Found {
        let is_complete = self.walk_and_list(seed).is_ok();
        Found {
            optimal: is_complete && self.best.verdict.won() != Some(false),
            ..self.best
        }
    }

    /// Returns `Ok` once no placement that is left could do better at the aim.
    fn walk_and_list(&mut self, seed: u64) -> Result<(), Stopped> {
        let problem = self.problem;
        let rng = &mut ChaCha8Rng::seed_from_u64(seed);
        let mut listing = Listing::new(problem);
        let mut current = (Vec::new(), [u64::MAX; 3]);
        for step in 0.. {
            if let Some(listing) = &mut listing {
                let size = listing.chosen.len() as u64;
                let is_settled = self.best.wins()
                    && match problem.aims[0] {
                        Category::Nodes => false,
                        Category::Traitors => size >= self.best.verdict.traitors_used,
                        Category::Packets => true,
                    };
                if is_settled || size > problem.most_traitors() || listing.is_over() {
                    break;
                }
                self.offer(listing.take())?;
            }
            if step % WALK == 0 {
                let from_best = rng
                    .random_bool(0.5)
                    .then(|| self.best.plan.traitors.clone());
                current = (from_best.unwrap_or_default(), [u64::MAX; 3]);
            }
            let next = varied(problem, current.0.clone(), rng);
            let rank = self.offer(next.clone())?;
            if rank <= current.1 {
                current = (next, rank);
            }
        }
        Ok(())
    }

    fn offer(&mut self, traitors: Vec<Pos>) -> Result<Rank, Stopped> {
        let problem = self.problem;
        let cost = match problem.level.rival {
            Some(Contender::Hierarchy) => 1,
            _ => 1 + problem.grid.nodes() / NODES_A_STEP,
        };
        self.work_left = self.work_left.checked_sub(cost).ok_or(Stopped)?;
        let found = play(problem, traitors, self.monitor)?;
        let ranked = rank(problem, &found);
        if ranked < rank(problem, &self.best) {
            (self.on_better)(&found);
            self.best = found;
        }
        Ok(ranked)
    }
}

fn play(problem: &Problem, traitors: Vec<Pos>, monitor: &Monitor) -> Result<Found, Stopped> {
    let plan = Plan {
        traitors,
        ..Plan::default()
    };
    let adversary = plan
        .adversary(&problem.level)
        .expect("each stands on a free node");
    let verdict = Verdict::monitored(&problem.level, &plan, adversary, monitor)?;
    Ok(Found::unproved(plan, verdict))
}

fn rank(problem: &Problem, Found { verdict, .. }: &Found) -> Rank {
    let goals = problem.level.goals().iter().zip(&verdict.checks);
    let missed = goals
        .map(|(goal, check)| goal.shortfall(check.now))
        .fold(0, u64::saturating_add);
    let nodes = u64::MAX - verdict.score;
    if missed == 0 && problem.aims[0] == Category::Traitors {
        [missed, verdict.traitors_used, nodes]
    } else {
        [missed, nodes, verdict.traitors_used]
    }
}

/// One random change, within the level's ground and budget.
fn varied(problem: &Problem, mut traitors: Vec<Pos>, rng: &mut ChaCha8Rng) -> Vec<Pos> {
    let grid = problem.grid;
    let most = problem.most_traitors() as usize;
    if !traitors.is_empty() && rng.random_bool(0.4) {
        traitors.swap_remove(rng.random_range(0..traitors.len()));
    }
    let beside = |at: Pos, rng: &mut ChaCha8Rng| {
        at.offset((rng.random_range(-1..=1), rng.random_range(-1..=1)))
    };
    let anywhere = problem.open.choose(rng).map(|open| {
        let row = rng.random_range(open.from.row..=open.to.row);
        Pos::new(row, rng.random_range(open.from.col..=open.to.col))
    });
    let added = match rng.random_range(0..6) {
        0 => Vec::new(),
        1 => vec![anywhere],
        2 => vec![anywhere, anywhere.and_then(|at| beside(at, rng))],
        // A copy of them all, one block over, is what takes a tier of the hierarchy.
        3 => {
            let span = grid.span(rng.random_range(0..grid.k)) as i32;
            let (down, right) = Side::ALL[rng.random_range(0..4)].offset();
            traitors
                .iter()
                .map(|at| at.offset((down * span, right * span)))
                .collect()
        }
        _ => {
            let regions = problem.level.goals().iter().filter_map(|goal| goal.region);
            let mut anchors = Vec::from_iter(regions.flat_map(|region| [region.from, region.to]));
            anchors.extend(
                traitors
                    .iter()
                    .chain(&problem.helpers)
                    .chain([&problem.level.source]),
            );
            vec![anchors.choose(rng).and_then(|&at| beside(at, rng))]
        }
    };
    for at in added.into_iter().flatten() {
        if problem.is_free(at) && !traitors.contains(&at) {
            traitors.push(at);
        }
    }
    traitors.drain(..traitors.len().saturating_sub(most));
    traitors
}

/// Every set of free nodes, the smaller first.
struct Listing {
    free: Vec<Pos>,
    /// The next set, as rising places in `free`.
    chosen: Vec<usize>,
}

impl Listing {
    fn new(problem: &Problem) -> Option<Self> {
        let room: u64 = problem.open.iter().map(|open| open.area()).sum();
        let nodes = problem.open.iter().flat_map(|open| open.positions());
        (room <= MOST_LISTED).then(|| Self {
            free: nodes.filter(|&at| !problem.is_given(at)).collect(),
            chosen: Vec::new(),
        })
    }

    fn is_over(&self) -> bool {
        self.chosen.len() > self.free.len()
    }

    fn take(&mut self) -> Vec<Pos> {
        let taken = self.chosen.iter().map(|&at| self.free[at]).collect();
        let size = self.chosen.len();
        let can_rise = |&place: &usize| self.chosen[place] + size - place < self.free.len();
        match (0..size).rfind(can_rise) {
            Some(place) => {
                let first = self.chosen[place] + 1;
                self.chosen.splice(place.., first..first + size - place);
            }
            None => self.chosen = (0..=size).collect(),
        }
        taken
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::game::{Budget, Goal, Level, Measure, Task};
    use crate::grid::{Grid, Rect};
    use crate::solver::search::{SearchOptions, solve_within};

    fn level(rival: Contender, grid: Grid, fooled: u64) -> Level {
        let budget = Budget {
            traitors: Some(4),
            packets: None,
        };
        Level {
            rival: Some(rival),
            task: Task::attack(budget, vec![Goal::at_least(Measure::Fooled, fooled)]),
            ..Level::new(grid, grid.bounds().centre())
        }
    }

    fn fewest(level: &Level) -> Found {
        let options = SearchOptions::aiming_at(Category::Traitors);
        solve_within(level, &options, &Monitor::default(), 1_500)
    }

    #[test]
    fn the_fewest_traitors_are_found_and_proved() {
        for (rival, needed) in [
            (Contender::Flooding, 1),
            (Contender::TwoPaths, 2),
            (Contender::FlatZones, 2),
        ] {
            let found = fewest(&level(rival, Grid { n: 7, k: 1 }, 40));
            assert!(
                found.wins() && found.optimal && found.plan.script.is_empty(),
                "{rival:?}"
            );
            assert_eq!(found.verdict.traitors_used, needed, "{rival:?}");
        }
    }

    #[test]
    fn a_pair_of_pairs_is_found_against_the_hierarchy() {
        let mut level = level(Contender::Hierarchy, Grid { n: 10, k: 2 }, 9_000);
        level.barred.push(Rect::square(Pos::new(40, 40), 10));
        let found = fewest(&level);
        assert!(found.wins() && !found.optimal);
    }

    #[test]
    fn the_listing_gives_every_set_once() {
        let problem = Problem::new(
            &level(Contender::Flooding, Grid { n: 3, k: 1 }, 1),
            None,
            None,
        );
        let mut listing = Listing::new(&problem).unwrap();
        let mut sets = Vec::new();
        while !listing.is_over() {
            sets.push(listing.take());
        }
        assert!(sets.is_sorted_by_key(Vec::len));
        sets.sort();
        sets.dedup();
        assert_eq!(sets.len(), 1 << 8);
    }
}
