//! The step of the induction: N x N macro-nodes run the macroscopic broadcast protocol among
//! themselves (section 2.4), and so are a macro-node in their turn. This is G_(k+1) from G_k.

use std::cell::{OnceCell, RefCell};
use std::rc::Rc;

use super::macro_node::{DirtyBlocks, MacroNode, Memo, RunContext, clean_block_hears};
use super::roles::{Reach, Roles};
use super::spread::Spread;
use crate::engine::forgery::{ForgedBallot, ForgedTopic, Interned};
use crate::grid::{Cell, CellSet, Edge, Grid, NodeSet, SetAddress, Side};
use crate::protocol::Rules;

/// The sets that one block remembers, so that equal ones share their memory.
const RECENT_SETS: usize = 8;
/// Finding the roles of so many dirty clusters costs about as much as running one as a split member.
const FEW_MEMBERS: usize = 4;

/// A voter, the nodes in it that start the vote, and what is forged for the vote.
type Vote = (Cell, SetAddress, Option<Interned<ForgedTopic>>);

pub(super) struct BlockOfBlocks<M> {
    pub(super) tier: u32,
    pub(super) dirty: DirtyBlocks<M>,
    hears_unprompted: OnceCell<bool>,
    roles: OnceCell<Roles>,
    votes: Memo<Vote, Rc<Reach>>,
    heard: Memo<(Side, Edge, Option<Interned<ForgedBallot>>), NodeSet>,
    recent_sets: RefCell<Vec<NodeSet>>,
}

impl<M: MacroNode> BlockOfBlocks<M> {
    /// The macroscopic broadcast: who accepts a topic, when the nodes `started` of its `author`
    /// start it. Calls `progress` when a packet first reaches a side of a dirty member.
    pub(super) fn broadcast(
        &self,
        run: RunContext,
        author: Cell,
        started: &NodeSet,
        forged: Option<&ForgedTopic>,
        progress: &dyn Fn(),
    ) -> NodeSet {
        // Finding the members' roles holds ballots in each dirty one. For a single topic, that pays only
        // if they are clusters, and if they are few or the topic is likely to reach them all.
        let is_few = self.dirty.blocks().len() <= FEW_MEMBERS;
        let all_split;
        let roles = if self.tier == 2 && (is_few || !started.is_empty()) {
            self.roles(run)
        } else {
            all_split = Roles::all_split(run.rules, &self.dirty);
            &all_split
        };
        let spread = Spread::new(run, self.tier, &self.dirty, roles, author, forged);
        let reach = spread
            .reporting(progress)
            .run(started, |speaks| roles.unhindered(run.rules, speaks));
        roles.nodes(&self.dirty, reach)
    }

    fn roles(&self, run: RunContext) -> &Roles {
        self.roles
            .get_or_init(|| Roles::of(run, self.tier, &self.dirty))
    }

    /// The macro-channel. Each member of `Border(q)` that hears the packet broadcasts a vote, and a
    /// node receives the packet once it has accepted a quorum of the votes.
    fn ballot(
        &self,
        run: RunContext,
        side: Side,
        edge: &Edge,
        forged: Option<&ForgedBallot>,
    ) -> NodeSet {
        let n = run.rules.grid.n;
        // Steps 1 and 2: the packet crosses `edge`, and its hearers start their votes.
        let hearers = |lane| match self.dirty.get(Cell::on_side(n, side, lane)) {
            Some(voter) => voter.hear(
                run,
                side,
                edge.part(lane),
                forged.and_then(|forged| forged.voter(lane)),
            ),
            None => clean_block_hears(run.rules, edge.part(lane)),
        };
        let started: Vec<NodeSet> = (0..n).map(hearers).collect();
        let has_forged_votes = forged.is_some_and(|forged| !forged.votes.is_empty());
        if started.iter().all(NodeSet::is_empty)
            && !has_forged_votes
            && !self.may_hear_unprompted(run.rules)
        {
            return NodeSet::default();
        }
        let roles = self.roles(run);
        let as_nodes = (!has_forged_votes)
            .then(|| roles.hear_as_nodes(run.rules, &self.dirty, side, &started));
        let reach = as_nodes.flatten().unwrap_or_else(|| {
            let vote = |(lane, started)| {
                self.vote(
                    run,
                    roles,
                    (side, lane),
                    started,
                    forged.and_then(|forged| forged.vote(lane)),
                )
            };
            self.count(
                run.rules,
                roles,
                &(0..n).zip(started).map(vote).collect::<Vec<_>>(),
            )
        });
        roles.nodes(&self.dirty, reach)
    }

    /// The macro-channel's step 2: who accepts the vote of one lane.
    fn vote(
        &self,
        run: RunContext,
        roles: &Roles,
        (side, lane): (Side, u32),
        started: NodeSet,
        forged: Option<&Interned<ForgedTopic>>,
    ) -> Rc<Reach> {
        let voter = Cell::on_side(run.rules.grid.n, side, lane);
        let key = (voter, SetAddress::of(started.clone()), forged.cloned());
        let spread = || {
            let spread = Spread::new(
                run,
                self.tier,
                &self.dirty,
                roles,
                voter,
                forged.map(|forged| &**forged),
            );
            Rc::new(spread.run(&started, |speaks| {
                roles.vote_as_nodes(run.rules, side, lane, speaks)
            }))
        };
        self.votes
            .borrow_mut()
            .entry(key)
            .or_insert_with(spread)
            .clone()
    }

    /// The macro-channel's step 3: who has accepted a quorum of `votes`.
    fn count(&self, rules: &Rules, roles: &Roles, votes: &[Rc<Reach>]) -> Reach {
        let odd: CellSet = votes
            .iter()
            .flat_map(|vote| &vote.odd)
            .map(|(cell, _)| *cell)
            .collect();
        let usual = CellSet::in_at_least(rules.quorum, votes.iter().map(|vote| vote.usual)) - odd;
        let mut reach = Reach {
            usual,
            odd: Vec::new(),
        };
        let mut unread = [0; Grid::MAX_N as usize];
        let nobody = NodeSet::default();
        for cell in odd.cells() {
            let usual = roles.usual(&self.dirty, cell);
            let mut shares = [&nobody; Grid::MAX_N as usize];
            for ((vote, unread), share) in votes.iter().zip(&mut unread).zip(&mut shares) {
                match vote.odd.get(*unread) {
                    Some((next, nodes)) if *next == cell => {
                        *share = nodes;
                        *unread += 1;
                    }
                    _ if vote.usual.has(cell) => *share = usual,
                    _ => {}
                }
            }
            match NodeSet::in_at_least(rules.grid.n, rules.quorum, &shares) {
                heard if heard.is_empty() => {}
                heard if heard.is_written_as(usual) => reach.usual.insert(cell),
                heard => reach.odd.push((cell, heard)),
            }
        }
        reach
    }
}

impl<M: MacroNode> MacroNode for BlockOfBlocks<M> {
    fn hear(
        &self,
        run: RunContext,
        side: Side,
        edge: &Edge,
        forged: Option<&Interned<ForgedBallot>>,
    ) -> NodeSet {
        let is_quiet = edge.is_none() && forged.is_none() && !self.may_hear_unprompted(run.rules);
        if is_quiet || run.monitor.is_stopped() {
            return NodeSet::default();
        }
        let hold_ballot =
            || self.share(self.ballot(run, side, edge, forged.map(|forged| &**forged)));
        self.heard
            .borrow_mut()
            .entry((side, edge.clone(), forged.cloned()))
            .or_insert_with(hold_ballot)
            .clone()
    }

    fn may_hear_unprompted(&self, rules: &Rules) -> bool {
        let any = || {
            self.dirty
                .blocks()
                .iter()
                .any(|(_, member)| member.may_hear_unprompted(rules))
        };
        *self.hears_unprompted.get_or_init(any)
    }
}

/// A copy is made in order to be changed, so it takes none of the answers with it.
impl<M: Clone> Clone for BlockOfBlocks<M> {
    fn clone(&self) -> Self {
        Self::new(self.tier, self.dirty.clone())
    }
}

impl<M> BlockOfBlocks<M> {
    pub(super) fn new(tier: u32, dirty: DirtyBlocks<M>) -> Self {
        Self {
            tier,
            dirty,
            hears_unprompted: OnceCell::new(),
            roles: OnceCell::new(),
            votes: Memo::default(),
            heard: Memo::default(),
            recent_sets: RefCell::default(),
        }
    }

    /// `set`, or a recent one that is equal, which the tier above can then compare by address.
    pub(super) fn share(&self, set: NodeSet) -> NodeSet {
        let mut recent = self.recent_sets.borrow_mut();
        if let Some(equal) = recent.iter().find(|known| known.is_written_as(&set)) {
            return equal.clone();
        }
        recent.truncate(RECENT_SETS - 1);
        recent.insert(0, set.clone());
        set
    }
}
