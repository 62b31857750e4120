//! Who accepts each vote in a block, and who hears each packet, when no single packets are forged.
//!
//! That depends only on the block's *pattern*: which members follow the rules, and which flood. So
//! blocks with the same pattern share their answers, from one run to the next.

use std::cell::{OnceCell, RefCell};
use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::wave::Wave;
use crate::grid::{Cell, CellSet, Grid, Pos, Side};
use crate::protocol::{Rules, Slots};

/// Patterns remembered by each thread, at about 2 KiB each.
const PATTERN_LIMIT: usize = 4096;
/// Answers remembered for each side of a pattern. A new one replaces the oldest.
const ANSWERS: usize = 4;

/// By side and lane, who accepts that lane's vote.
type Votes = [[CellSet; 10]; 4];

pub(super) struct Pattern {
    rules: Rules,
    pub(super) followers: CellSet,
    flooders: CellSet,
    /// The flooders, and whom they convince with no help from the author.
    fooled: CellSet,
    /// When the voter votes, and when it does not. A traitor does what it does in both.
    cast: OnceCell<Box<Votes>>,
    withheld: OnceCell<Box<Votes>>,
    answers: RefCell<[Answers; 4]>,
}

/// Who hears a packet that comes in on these lanes.
#[derive(Clone, Copy)]
struct Answers {
    lanes: [u16; ANSWERS],
    heard: [CellSet; ANSWERS],
    oldest: usize,
}

impl Pattern {
    pub(super) fn shared(rules: &Rules, followers: CellSet, flooders: CellSet) -> Rc<Self> {
        thread_local! {
            static PATTERNS: RefCell<FxHashMap<(Rules, CellSet, CellSet), Rc<Pattern>>> = RefCell::default();
        }
        // Votes look the same wherever the source is, and on any G_k.
        let rules = Rules {
            source: Pos::default(),
            grid: Grid { k: 1, ..rules.grid },
            ..*rules
        };
        PATTERNS.with_borrow_mut(|patterns| {
            if patterns.len() >= PATTERN_LIMIT {
                patterns.clear();
            }
            let new = || Rc::new(Self::new(rules, followers, flooders));
            patterns
                .entry((rules, followers, flooders))
                .or_insert_with(new)
                .clone()
        })
    }

    fn new(rules: Rules, followers: CellSet, flooders: CellSet) -> Self {
        let fooled = Wave::unsigned(&rules, followers, flooders).settle();
        let none = Answers {
            lanes: [u16::MAX; ANSWERS],
            heard: [CellSet::EMPTY; ANSWERS],
            oldest: 0,
        };

        Self {
            rules,
            followers,
            flooders,
            fooled,
            cast: OnceCell::new(),
            withheld: OnceCell::new(),
            answers: RefCell::new([none; 4]),
        }
    }

    /// Who accepts a topic by `author`, given some who are `known` to, and the packets forged for it.
    pub(super) fn spread(
        &self,
        author: Cell,
        started: bool,
        known: CellSet,
        forged: impl IntoIterator<Item = (Cell, Slots)>,
    ) -> CellSet {
        let started = if started {
            CellSet::of(author) & self.followers
        } else {
            CellSet::EMPTY
        };
        let mut wave = Wave::new(
            &self.rules,
            self.followers,
            self.flooders | started | known,
            author,
        );
        for (sender, slots) in forged {
            for slot in slots.iter() {
                wave.inject(sender, slot);
            }
        }
        wave.settle() & self.followers
    }

    /// Who accepts the vote of `lane`, by whether its voter has `started` it.
    #[inline]
    pub(super) fn vote(&self, side: Side, lane: u32, started: bool) -> CellSet {
        let votes = if started {
            self.cast()
        } else if self.flooders.is_empty() {
            return CellSet::EMPTY;
        } else {
            self.withheld.get_or_init(|| self.withheld_votes())
        };
        votes[side as usize][lane as usize]
    }

    /// Who hears a packet that comes in over `side` on `lanes`, a bit for each.
    #[inline]
    pub(super) fn hear(&self, side: Side, lanes: u16) -> CellSet {
        let answers = &mut self.answers.borrow_mut()[side as usize];
        match answers.lanes.iter().position(|&known| known == lanes) {
            Some(at) => answers.heard[at],
            None => self.count(answers, side, lanes),
        }
    }

    fn count(&self, answers: &mut Answers, side: Side, lanes: u16) -> CellSet {
        let votes =
            (0..self.rules.grid.n).map(|lane| self.vote(side, lane, lanes >> lane & 1 == 1));
        let heard = CellSet::in_at_least(self.rules.quorum, votes);
        let at = answers.oldest;
        answers.lanes[at] = lanes;
        answers.heard[at] = heard;
        answers.oldest = (at + 1) % ANSWERS;
        heard
    }

    fn cast(&self) -> &Votes {
        self.cast.get_or_init(|| self.cast_votes())
    }

    /// An author counts only until its neighbours have accepted: from that seed on, every vote
    /// spreads by the same rule. So a vote that has covered another's seed reaches all that the other
    /// does, and going round the block, each is a few steps from the one before.
    fn cast_votes(&self) -> Box<Votes> {
        let n = self.rules.grid.n;
        let mut votes = Box::new([[self.fooled & self.followers; 10]; 4]);
        let fresh = Wave::unsigned(&self.rules, self.followers, self.fooled);
        let mut recent = [(self.fooled, self.fooled); 4];
        for side in Side::ALL {
            for step in 0..n {
                let lane = if matches!(side, Side::North | Side::East) {
                    step
                } else {
                    n - 1 - step
                };
                let voter =
                    CellSet::of(Cell::on_side(n, side, lane)) & (self.followers | self.flooders);
                if voter.is_empty() {
                    continue;
                }
                let beside = Side::ALL
                    .into_iter()
                    .fold(voter, |near, side| near | voter.shifted(side.offset()));
                let seed = beside & self.followers;
                let mut wave = fresh.clone();
                wave.assume(seed);
                let reach = settle_by_way_of(&mut wave, &recent, self.followers);
                recent.rotate_right(1);
                recent[0] = (seed, reach);
                votes[side as usize][lane as usize] = reach & self.followers;
            }
        }
        votes
    }

    /// A voter that keeps silent is a gap in what the flooders can reach. Whom they convince with the whole
    /// side missing, they convince with one voter missing, so each lane starts from there.
    fn withheld_votes(&self) -> Box<Votes> {
        let n = self.rules.grid.n;
        let mut votes = Box::new([[self.fooled & self.followers; 10]; 4]);
        for side in Side::ALL {
            let voters = (0..n).map(|lane| Cell::on_side(n, side, lane));
            let inland = OnceCell::new();
            for (lane, voter) in voters.enumerate() {
                if self.flooders.has(voter) {
                    votes[side as usize][lane] = self.cast()[side as usize][lane];
                } else if self.followers.has(voter) && self.fooled != self.flooders {
                    let inland = *inland.get_or_init(|| {
                        Wave::unsigned(
                            &self.rules,
                            self.followers - CellSet::side(n, side),
                            self.flooders,
                        )
                        .settle()
                    });
                    let mut wave = Wave::new(&self.rules, self.followers, inland, voter);
                    while wave.speakers() != self.fooled - CellSet::of(voter) && wave.step() {}
                    votes[side as usize][lane] = wave.speakers() & self.followers;
                }
            }
        }
        votes
    }
}

/// Settles an unsigned wave, given where some other seeds have led.
fn settle_by_way_of(wave: &mut Wave, known: &[(CellSet, CellSet)], followers: CellSet) -> CellSet {
    loop {
        for &(seed, reach) in known {
            if (seed - wave.speakers()).is_empty() {
                wave.assume(reach);
                if wave.speakers() == reach {
                    return reach;
                }
            }
        }
        if (followers - wave.speakers()).is_empty() || !wave.step() {
            return wave.speakers();
        }
    }
}

#[cfg(test)]
mod tests {
    use rand::{RngExt, SeedableRng};
    use rand_chacha::ChaCha8Rng;

    use super::*;

    #[test]
    fn votes_that_build_on_each_other_match_votes_run_from_nothing() {
        let mut rng = ChaCha8Rng::seed_from_u64(3);
        for _ in 0..1500 {
            let n = rng.random_range(3..=10);
            let rules = Rules {
                zones: rng.random_bool(0.9),
                ..Rules::standard(Grid { n, k: 1 }, Pos::default())
            };
            let density = rng.random_range(0.0..0.2);
            let flooding = rng.random();
            let traitors: CellSet = CellSet::whole(n)
                .cells()
                .filter(|_| rng.random_bool(density))
                .collect();
            let flooders = traitors
                .cells()
                .filter(|_| rng.random_bool(flooding))
                .collect();
            let pattern = Pattern::new(rules, CellSet::whole(n) - traitors, flooders);
            for (side, started) in Side::ALL
                .into_iter()
                .flat_map(|side| [(side, false), (side, true)])
            {
                for lane in 0..n {
                    let slow =
                        pattern.spread(Cell::on_side(n, side, lane), started, CellSet::EMPTY, []);
                    assert_eq!(
                        pattern.vote(side, lane, started),
                        slow,
                        "{traitors:?} {flooders:?}"
                    );
                }
            }
        }
    }
}
