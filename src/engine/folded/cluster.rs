//! A cluster with traitors in it or forged packets coming at it.

use std::cell::{OnceCell, RefCell};
use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::bitboard::Wave;
use super::region::Block;
use crate::engine::Watch;
use crate::grid::{Board, Cell, Edge, Grid, NodeSet, Pos, Side};
use crate::protocol::{PacketCode, Rules, Slots, TopicCode};

/// Patterns remembered by each thread, at up to about 2 KiB each.
const PATTERN_LIMIT: usize = 4096;
/// Answers remembered for each side of a pattern.
const ANSWER_LIMIT: usize = 12;

/// How a cluster treats every topic that no `Send` names. That depends only on who follows the
/// rules and who floods, so clusters that look alike share it, from one run to the next.
struct Pattern {
    rules: Rules,
    followers: Board,
    flooders: Board,
    /// By side and lane, whom the vote reaches when its voter is silent, and when it votes.
    votes: [OnceCell<[[Board; 2]; 10]>; 4],
    /// By side, who hears a packet that comes in on these lanes.
    answers: [RefCell<Vec<(u16, Board)>>; 4],
}

impl Pattern {
    fn shared(rules: &Rules, followers: Board, flooders: Board) -> Rc<Self> {
        thread_local! {
            static PATTERNS: RefCell<FxHashMap<(Rules, Board, Board), Rc<Pattern>>> = RefCell::default();
        }
        // Votes look the same wherever the source is, and on any G_k.
        let rules = Rules { source: Pos::default(), grid: Grid { k: 1, ..rules.grid }, ..*rules };
        PATTERNS.with_borrow_mut(|patterns| {
            if patterns.len() >= PATTERN_LIMIT {
                patterns.clear();
            }
            let (votes, answers) = Default::default();
            let new = || Rc::new(Self { rules, followers, flooders, votes, answers });
            patterns.entry((rules, followers, flooders)).or_insert_with(new).clone()
        })
    }

    fn spread(&self, author: Cell, started: bool, forged: &[(Cell, Slots)]) -> Board {
        let started = if started { Board::of(author) & self.followers } else { Board::EMPTY };
        let mut wave = Wave::new(&self.rules, self.followers, self.flooders | started, author);
        for &(sender, slots) in forged {
            slots.iter().for_each(|slot| wave.inject(sender, slot));
        }
        wave.settle() & self.followers
    }

    fn votes(&self, side: Side) -> &[[Board; 2]; 10] {
        self.votes[side as usize].get_or_init(|| {
            let n = self.rules.grid.n;
            let mut votes = [[Board::EMPTY; 2]; 10];
            for lane in 0..n {
                votes[lane as usize] =
                    [false, true].map(|started| self.spread(Cell::on_side(n, side, lane), started, &[]));
            }
            votes
        })
    }

    fn hear(&self, side: Side, lanes: u16) -> Board {
        let mut answers = self.answers[side as usize].borrow_mut();
        if let Some(&(_, heard)) = answers.iter().find(|(known, _)| *known == lanes) {
            return heard;
        }
        let votes =
            self.votes(side).iter().enumerate().map(|(lane, vote)| vote[usize::from(lanes >> lane & 1)]);
        let heard = Board::in_at_least(self.rules.quorum, votes);
        if answers.len() < ANSWER_LIMIT {
            answers.push((lanes, heard));
        }
        heard
    }
}

/// What `Send`s do to the votes on one packet from one side.
#[derive(Default)]
struct Tampering {
    /// Lanes on which a traitor next door sends it.
    lanes: u16,
    /// By lane, the claims and vouches forged for that lane's vote.
    votes: Vec<(u32, Cell, Slots)>,
    /// The last answer, since a packet is usually asked about again on the same lanes.
    last: std::cell::Cell<Option<(u16, Board)>>,
}

#[derive(Default)]
pub(crate) struct Cluster {
    /// Traitors that do not relay.
    pub(crate) deaf: Board,
    pub(crate) flooders: Board,
    /// By side, the lanes that face a flooder next door.
    pub(crate) flooded_lanes: [u16; 4],
    forged_source: Vec<(Cell, Slots)>,
    tampered: FxHashMap<(Side, PacketCode), Tampering>,
    pattern: OnceCell<Rc<Pattern>>,
    restless: OnceCell<bool>,
}

impl Cluster {
    pub(crate) fn forge(&mut self, n: u32, sender: Cell, topic: TopicCode, slots: Slots) {
        match topic.as_vote(n) {
            None => self.forged_source.push((sender, slots)),
            Some((side, lane, packet)) => {
                self.tampered.entry((side, packet)).or_default().votes.push((lane, sender, slots));
            }
        }
    }

    pub(crate) fn smuggle(&mut self, side: Side, lane: u32, packet: PacketCode) {
        self.tampered.entry((side, packet)).or_default().lanes |= 1 << lane;
    }

    fn pattern(&self, rules: &Rules) -> &Pattern {
        self.pattern
            .get_or_init(|| Pattern::shared(rules, Board::whole(rules.grid.n) - self.deaf, self.flooders))
    }

    /// Who accepts `Source`, in the cluster that holds the source.
    pub(crate) fn spread_source(&self, rules: &Rules, started: bool) -> Board {
        self.pattern(rules).spread(rules.author(0, TopicCode::SOURCE), started, &self.forged_source)
    }

    fn hear_tampered(&self, rules: &Rules, side: Side, lanes: u16, tampering: &Tampering) -> Board {
        let lanes = lanes | tampering.lanes;
        if let Some((_, heard)) = tampering.last.get().filter(|(known, _)| *known == lanes) {
            return heard;
        }
        let (pattern, n) = (self.pattern(rules), rules.grid.n);
        let mut forged = Vec::new();
        let votes = (0..n).map(|lane| {
            let started = lanes >> lane & 1 == 1;
            let plain = pattern.votes(side)[lane as usize][usize::from(started)];
            forged.clear();
            forged.extend(tampering.votes.iter().filter(|vote| vote.0 == lane).map(|vote| (vote.1, vote.2)));
            // Forgeries cannot add to a vote that everyone accepts anyway.
            match forged.is_empty() || plain == pattern.followers {
                true => plain,
                false => pattern.spread(Cell::on_side(n, side, lane), started, &forged),
            }
        });
        let heard = Board::in_at_least(rules.quorum, votes);
        tampering.last.set(Some((lanes, heard)));
        heard
    }
}

impl Block for Cluster {
    type Members = Board;
    type Heard = Board;
    const TIER: u32 = 1;

    #[inline]
    fn hear(&self, rules: &Rules, side: Side, packet: PacketCode, edge: Edge, _: &Watch) -> Board {
        let lanes = edge.lanes() | self.flooded_lanes[side as usize];
        match self.tampered.get(&(side, packet)) {
            None => self.pattern(rules).hear(side, lanes),
            Some(tampering) => self.hear_tampered(rules, side, lanes, tampering),
        }
    }

    fn is_restless(&self, rules: &Rules) -> bool {
        *self.restless.get_or_init(|| {
            let unprompted =
                |side: Side| !self.pattern(rules).hear(side, self.flooded_lanes[side as usize]).is_empty();
            let flooded = !self.flooders.is_empty() || self.flooded_lanes != [0; 4];
            !self.tampered.is_empty() || flooded && Side::ALL.into_iter().any(unprompted)
        })
    }

    fn clean_hears(rules: &Rules, edge: Edge) -> bool {
        edge.lanes().count_ones() >= rules.quorum
    }

    fn edge(n: u32, members: &Board, side: Side) -> Edge {
        Edge::of_lanes(members.lanes(n, side))
    }

    fn nodes(members: Board) -> NodeSet {
        members.into()
    }
}
