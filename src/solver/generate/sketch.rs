//! A level in the making, with the seeded random choices that every kind of challenge draws it by.

use rand::RngExt;
use rand_chacha::ChaCha8Rng;

use crate::engine::folded;
use crate::game::{Goal, Level, Measure, Plan, Verdict};
use crate::grid::{Grid, NodeSet, Pos, Rect, Side, subsets};
use crate::solver::model::places::{inside, mirrored, pick};
use crate::solver::model::plans::{silent, wins};
use crate::theory::Reliability;

/// A kind lays its level out one way up. The sketch then turns or mirrors that layout by
/// `symmetry`, so that one kind looks different from seed to seed.
pub(super) struct Sketch<'a> {
    rng: &'a mut ChaCha8Rng,
    symmetry: u32,
    pub(super) level: Level,
}

pub(super) fn rect(from: (u32, u32), to: (u32, u32)) -> Rect {
    Rect::spanning(from.into(), to.into())
}

/// `at`, and the nodes that touch it. It stands on no edge.
pub(super) fn around(at: Pos) -> Rect {
    Rect::square(Pos::new(at.row - 1, at.col - 1), 3)
}

pub(super) fn side_towards(from: Pos, to: Pos) -> Option<Side> {
    Side::ALL
        .into_iter()
        .find(|side| from.offset(side.offset()) == Some(to))
}

/// `items` with each one left out in turn.
pub(super) fn each_without(items: &[Pos]) -> impl Iterator<Item = Vec<Pos>> {
    (0..items.len()).map(|index| [&items[..index], &items[index + 1..]].concat())
}

impl<'a> Sketch<'a> {
    pub(super) fn new(rng: &'a mut ChaCha8Rng, symmetry: u32) -> Self {
        Self {
            symmetry,
            rng,
            level: Level::sandbox(1),
        }
    }

    /// Starts an empty G_k with a budget of `traitors`, and the source somewhere in the turned
    /// `seats`.
    pub(super) fn begin(&mut self, k: u32, seats: Rect, traitors: u64, score: Measure) {
        self.level = Level::new(Grid { n: 10, k }, Pos::default());
        self.level.source = self.somewhere(seats);
        self.level.task.limit_traitors(traitors);
        self.level.score = score;
    }

    pub(super) fn add_goal(&mut self, goal: Goal) {
        self.level.task.add_goal(goal);
    }

    pub(super) fn set_goals(&mut self, goals: impl IntoIterator<Item = Goal>) {
        self.level.task.set_goals(goals.into_iter().collect());
    }

    /// Adds to the traitors that the level places itself.
    pub(super) fn give(&mut self, traitors: impl IntoIterator<Item = Pos>) {
        self.level.placed.extend(traitors);
        self.level.placed.sort_unstable();
    }

    /// Where a node of the upright layout lies on the real grid.
    pub(super) fn turned(&self, at: Pos) -> Pos {
        mirrored(self.level.grid().bounds(), self.symmetry, at)
    }

    pub(super) fn turned_rect(&self, area: Rect) -> Rect {
        Rect::spanning(self.turned(area.from), self.turned(area.to))
    }

    /// A node of the turned `area`.
    pub(super) fn somewhere(&mut self, area: Rect) -> Pos {
        let at = inside(self.rng, area);
        self.turned(at)
    }

    pub(super) fn any_seed(&mut self) -> u64 {
        self.rng.random()
    }

    pub(super) fn between(&mut self, least: u32, most: u32) -> u32 {
        self.rng.random_range(least..=most)
    }

    pub(super) fn one_of<T: Copy>(&mut self, items: &[T]) -> Option<T> {
        (!items.is_empty()).then(|| pick(self.rng, items))
    }

    /// Up to `count` of `items`, in a random order.
    pub(super) fn some_of<T>(
        &mut self,
        items: impl IntoIterator<Item = T>,
        count: usize,
    ) -> Vec<T> {
        let mut left = Vec::from_iter(items);
        (0..count.min(left.len()))
            .map(|_| left.swap_remove(self.rng.random_range(0..left.len() as u32) as usize))
            .collect()
    }

    pub(super) fn shuffled<T>(&mut self, items: impl IntoIterator<Item = T>) -> Vec<T> {
        self.some_of(items, usize::MAX)
    }

    /// The nodes of `area` on which the player may place a traitor.
    pub(super) fn open_nodes(&self, area: Rect) -> Vec<Pos> {
        let level = &self.level;
        let is_open =
            |at: &Pos| *at != level.source && !level.bars(*at) && !level.placed.contains(at);
        area.positions().filter(is_open).collect()
    }

    /// Bars all but `area`.
    pub(super) fn bar_outside(&mut self, area: Rect) {
        let margins = self.level.grid().bounds().minus(area);
        self.level.barred.extend(margins);
    }

    /// Bars every node but the `open` ones and the given traitors, in place of what was barred.
    pub(super) fn bar_all_but(&mut self, open: &[Pos]) {
        let open = [open, &self.level.placed].concat();
        let hull = open
            .iter()
            .map(|&at| Rect::square(at, 1))
            .reduce(Rect::joined)
            .expect("some is open");
        self.level.barred.clear();
        for row in hull.from.row..=hull.to.row {
            let nodes: Vec<Pos> = rect((row, hull.from.col), (row, hull.to.col))
                .positions()
                .collect();
            let runs = nodes.chunk_by(|a, b| open.contains(a) == open.contains(b));
            for run in runs.filter(|run| !open.contains(&run[0])) {
                let from = run[0];
                let to = run[run.len() - 1];
                let is_just_above = |above: &&mut Rect| {
                    (above.from.col, above.to.col, above.to.row + 1) == (from.col, to.col, row)
                };
                match self.level.barred.iter_mut().find(is_just_above) {
                    Some(above) => above.to = to,
                    None => self.level.barred.push(Rect { from, to }),
                }
            }
        }
        self.bar_outside(hull);
    }

    /// Leaves open the `needed` nodes, and `decoys` more of the open nodes of `area`.
    pub(super) fn hide_among(&mut self, needed: &[Pos], decoys: usize, area: Rect) {
        let mut others = self.open_nodes(area);
        others.retain(|at| !needed.contains(at));
        let decoys = self.some_of(others, decoys);
        self.bar_all_but(&[needed, &decoys].concat());
    }

    /// As [`Self::hide_among`], but no other choice of as many open nodes meets the goals in silence.
    pub(super) fn hide_uniquely(&mut self, answer: &[Pos], decoys: usize, area: Rect) {
        let mut open = answer.to_vec();
        let wanted = answer.len() + decoys;
        let candidates = self.shuffled(self.open_nodes(area));
        for at in candidates.into_iter().filter(|at| !answer.contains(at)) {
            let mut rivals =
                subsets(open.clone(), answer.len() - 1).map(|rest| [rest, vec![at]].concat());
            if open.len() < wanted && !rivals.any(|rival| self.meets_goals(&rival)) {
                open.push(at);
            }
        }
        self.bar_all_but(&open);
    }

    /// Whether these traitors meet the goals by silence alone, whatever the budget. No goal may
    /// count the reliable set.
    pub(super) fn meets_goals(&self, traitors: &[Pos]) -> bool {
        let Ok(adversary) = silent(traitors).adversary(&self.level) else {
            return false;
        };
        let outcome = folded::run(&self.level.rules(), &adversary);
        let unused = Reliability::of(self.level.grid(), &NodeSet::default());
        self.level
            .goals()
            .iter()
            .all(|goal| goal.shortfall(goal.tally(&outcome, &unused)) == 0)
    }

    /// `None` if the plan is ill-formed, as when a traitor has fallen on the source.
    pub(super) fn play(&self, plan: &Plan) -> Option<Verdict> {
        Verdict::of(&self.level, plan).ok()
    }

    pub(super) fn wins(&self, plan: &Plan) -> bool {
        wins(&self.level, plan)
    }

    /// Gives the level its words.
    pub(super) fn tell(&mut self, briefing: impl Into<String>, hints: &[&str], debriefing: &str) {
        self.level.briefing = briefing.into();
        self.level.debriefing = debriefing.into();
        self.level.hints = hints.iter().map(|&hint| hint.into()).collect();
    }
}
