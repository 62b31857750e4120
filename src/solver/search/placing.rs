//! Random choices of where traitors stand: a fresh *formation*, and a *shift* of an existing one.
//!
//! The odds favour what tends to work: traitors that touch, near the source, a goal or a corner.

use rand::RngExt;
use rand::seq::SliceRandom;
use rand_chacha::ChaCha8Rng;

use crate::grid::{Cell, Place, Pos, Rect, Side};
use crate::protocol::RING;
use crate::solver::model::places::{inside, mirrored, pick};
use crate::solver::model::problem::Problem;

/// How often a random choice is tried before any free ground will do.
const DRAWS: u32 = 24;

/// `at`, moved by `span` steps. Past the first row or column it wraps far off the grid, where no
/// node is free.
fn stepped(at: Pos, (down, right): (i32, i32), span: u32) -> Pos {
    Pos::new(
        at.row.wrapping_add_signed(down * span as i32),
        at.col.wrapping_add_signed(right * span as i32),
    )
}

impl Problem {
    /// A node that matters to the level, barred or not.
    fn landmark(&self, rng: &mut ChaCha8Rng) -> Pos {
        let goals = self.level.goals().iter();
        let regions: Vec<Rect> = goals.filter_map(|goal| goal.region).collect();
        let bounds = self.grid.bounds();
        match rng.random_range(0..10) {
            0..5 if !regions.is_empty() => {
                let region = pick(rng, &regions);
                inside(rng, region)
            }
            0..2 | 5 if !self.given.is_empty() => pick(rng, &self.given),
            0..3 | 6 => self.level.source,
            3..6 | 7 => mirrored(bounds, rng.random_range(0..4), bounds.from),
            _ => self.anywhere(rng),
        }
    }

    /// A node of the open ground, if there is any.
    fn anywhere(&self, rng: &mut ChaCha8Rng) -> Pos {
        let rect = if self.open.is_empty() {
            self.grid.bounds()
        } else {
            pick(rng, &self.open)
        };
        inside(rng, rect)
    }

    /// A node at a landmark, or in the node, cluster or district next to it. It is free if luck allows.
    pub(super) fn spot(&self, rng: &mut ChaCha8Rng) -> Pos {
        let landmark = self.landmark(rng);
        for _ in 0..DRAWS {
            let tier = rng.random_range(0..self.grid.k);
            let step = if rng.random_ratio(1, 4) {
                (0, 0)
            } else {
                pick(rng, &RING)
            };
            let near = stepped(landmark, step, self.grid.span(tier));
            if self.grid.bounds().contains(near) {
                let spot = inside(rng, self.grid.rect(self.grid.holder(near, tier)));
                if self.is_free(spot) {
                    return spot;
                }
            }
        }
        self.anywhere(rng)
    }

    /// Up to `count` traitors on free ground, in one formation or several.
    pub(super) fn formation(&self, rng: &mut ChaCha8Rng, count: usize) -> Vec<Pos> {
        let mut traitors = Vec::new();
        let in_squads = rng.random_ratio(1, 4);
        let loose = rng.random();
        // Sometimes the traitors are shared out among the regions of the goals.
        let mut targets: Vec<Rect> = Vec::new();
        if rng.random_ratio(1, 3) {
            let goals = self.level.goals().iter();
            targets.extend(goals.filter_map(|goal| goal.at_least.and(goal.region)));
        }
        for draw in 0..DRAWS + 2 * count as u32 {
            let left = count - traitors.len();
            if left == 0 {
                break;
            }
            let (size, spot) = match targets.pop() {
                Some(region) => (left.div_ceil(targets.len() + 1), inside(rng, region)),
                None if in_squads => (left.min(pick(rng, &[1, 2, 2, 2, 3, 4])), self.spot(rng)),
                None => (left, self.spot(rng)),
            };
            let squad =
                if loose && self.grid.k > 1 && size >= self.rules.quorum as usize && rng.random() {
                    self.siege(rng, spot, size)
                } else {
                    self.squad(rng, self.grid.top(), spot, size, loose)
                };
            if draw >= DRAWS / 2 || self.admits(&squad) {
                for at in squad {
                    if self.is_free(at) && !traitors.contains(&at) {
                        traitors.push(at);
                    }
                }
            }
        }
        traitors
    }

    /// `count` traitors in `block`, starting at `first`, laid out as in the paper's induction: two
    /// members that touch, each holding a squad of the tier below. A `loose` squad may also split
    /// unevenly, scatter, or stand in a line.
    fn squad(
        &self,
        rng: &mut ChaCha8Rng,
        block: Place,
        first: Pos,
        count: usize,
        loose: bool,
    ) -> Vec<Pos> {
        let grid = self.grid;
        let tier = block.tier - 1;
        let mut out = Vec::new();
        let roll = |rng: &mut ChaCha8Rng| if loose { rng.random_range(0..5) } else { 4 };
        let share = match roll(rng) {
            _ if tier == 0 => 1,
            0 => count,
            1 => rng.random_range(1..=count as u32) as usize,
            2 => count.div_ceil(2),
            _ if count < 2 << tier && self.rules.zones => count,
            _ => 1 << tier,
        };
        let pattern = roll(rng);
        let heading = pick(rng, &RING);
        let mut cell = grid.cell(grid.holder(first, tier));
        let mut seats = if rng.random_ratio(2, 5) {
            self.cheap_seats(rng, block)
        } else {
            Vec::new()
        };
        for placed in (0..count).step_by(share) {
            cell = seats.pop().unwrap_or(cell);
            let member = grid.child(block, cell);
            let area = grid.rect(member);
            let first = if placed == 0 && area.contains(first) {
                first
            } else {
                inside(rng, area)
            };
            match tier {
                0 => out.push(first),
                _ => out.extend(self.squad(rng, member, first, share.min(count - placed), loose)),
            }
            let step = |rng: &mut ChaCha8Rng| match pattern {
                0 => heading,
                1 | 2 => (rng.random_range(-3..=3), rng.random_range(-3..=3)),
                _ => pick(rng, &RING),
            };
            cell = (0..DRAWS)
                .find_map(|_| cell.checked_move(grid.n, step(rng)))
                .unwrap_or(cell);
        }
        out
    }

    /// Two members that touch, and from which a lie takes fewer packets: those beside the source,
    /// whose claims need no vouch, or those on a border, which are voters themselves.
    fn cheap_seats(&self, rng: &mut ChaCha8Rng, block: Place) -> Vec<Cell> {
        let grid = self.grid;
        let side = pick(rng, &Side::ALL);
        if block == self.rules.source_at(block.tier) {
            let source = grid.cell(self.rules.source_at(block.tier - 1));
            let beside = [side, pick(rng, &side.flanks())]
                .map(|side| source.checked_move(grid.n, side.offset()));
            return beside.into_iter().flatten().collect();
        }
        let lane = rng.random_range(1..grid.n);
        let inward = Cell::on_side(grid.n, side, lane).moved(side.opposite().offset());
        let second = if rng.random_ratio(1, 3) {
            inward
        } else {
            Cell::on_side(grid.n, side, lane)
        };
        vec![second, Cell::on_side(grid.n, side, lane - 1)]
    }

    /// Traitors that outvote a cluster's border: a quorum on or facing one side, then a quorum at
    /// the next. It prefers a side with room for a quorum, and leaves out nodes that are not free.
    fn siege(&self, rng: &mut ChaCha8Rng, spot: Pos, count: usize) -> Vec<Pos> {
        let grid = self.grid;
        let quorum = self.rules.quorum as usize;
        let near = if rng.random() {
            self.landmark(rng)
        } else {
            spot
        };
        let cluster = grid.holder(near, 1);
        let mut posts = Vec::new();
        for _ in 0..DRAWS {
            let first_side = rng.random_range(0..4u32);
            let quarters_outside = pick(rng, &[0, 2, 2, 4, 4]);
            let mut lanes: Vec<u32> = (0..grid.n).collect();
            lanes.shuffle(rng);
            let post = |index: usize| {
                let side = Side::ALL[(first_side as usize + index / quorum) % 4];
                let voter = grid.child(cluster, Cell::on_side(grid.n, side, lanes[index % quorum]));
                let is_outside = rng.random_ratio(quarters_outside, 4);
                stepped(voter.pos, side.offset(), is_outside.into())
            };
            posts = (0..count).map(post).collect();
            if self.admits(&posts[..quorum]) {
                break;
            }
        }
        posts.retain(|&at| self.is_free(at));
        posts
    }

    /// Moves one of `traitors`, or all that share a cluster or district with it. They keep their order
    /// in the list. The result may be one that the level does not admit.
    pub(super) fn shift(&self, rng: &mut ChaCha8Rng, traitors: &mut [Pos]) {
        let grid = self.grid;
        let index = rng.random_range(0..traitors.len() as u32) as usize;
        let block = grid.holder(traitors[index], rng.random_range(1..=grid.k));
        let area = grid.rect(block);
        let other = pick(rng, traitors);
        let mut members = traitors.to_vec();
        members.retain(|&at| area.contains(at));
        let mut each = |change: &mut dyn FnMut(Pos) -> Pos| {
            for at in traitors.iter_mut().filter(|at| area.contains(**at)) {
                *at = change(*at);
            }
        };
        match rng.random_range(0..22) {
            20.. => {
                // Flush against a side of the block, where the members are voters themselves.
                let side = pick(rng, &Side::ALL);
                let span = grid.span(block.tier - 1);
                let voter = grid.child(block, Cell::on_side(grid.n, side, 0)).pos;
                let gap = |at: &Pos| {
                    let (down, right) = grid.holder(*at, block.tier - 1).pos.offset_to(voter);
                    (down * side.offset().0 + right * side.offset().1) as u32
                };
                let gap = members.iter().map(gap).min().unwrap_or(0);
                each(&mut |at| stepped(at, side.offset(), gap * span));
            }
            0..3 => {
                let step = pick(rng, &RING);
                let span = grid.span(rng.random_range(0..=block.tier.min(grid.k - 1)));
                each(&mut |at| stepped(at, step, span));
            }
            3..6 => {
                // The pattern keeps its seats in the blocks of one tier, and those blocks move.
                let tier = rng.random_range(0..=block.tier.min(grid.k - 1));
                let symmetry = if rng.random() {
                    0
                } else {
                    rng.random_range(0..8)
                };
                let from = grid.holder(mirrored(area, symmetry, pick(rng, &members)), tier);
                let step = from.pos.offset_to(grid.holder(self.spot(rng), tier).pos);
                each(&mut |at| stepped(mirrored(area, symmetry, at), step, grid.span(tier)));
            }
            6..8 => {
                let symmetry = rng.random_range(1..8);
                each(&mut |at| mirrored(area, symmetry, at));
            }
            8 => {
                let first = inside(rng, area);
                let loose = rng.random();
                let mut squad = self.squad(rng, block, first, members.len(), loose);
                each(&mut |at| squad.pop().unwrap_or(at));
            }
            9 => traitors[index] = self.spot(rng),
            10 => traitors[index] = stepped(other, pick(rng, &RING), 1),
            11 => traitors[index] = inside(rng, grid.rect(grid.holder(other, 1))),
            12..15 => traitors[index] = inside(rng, grid.rect(grid.holder(traitors[index], 1))),
            _ => traitors[index] = stepped(traitors[index], pick(rng, &RING), 1),
        }
    }
}
