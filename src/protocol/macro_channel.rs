//! The *macro-channel* (section 2.4), rules 6 to 8: how a packet gets from the macro-node G(p) to
//! its neighbour G(q), as if they were two nodes with a link.

use super::TopicCode;
use super::node::{Address, Carried, Nodes, Transit};

impl Nodes {
    /// Step 1, rule 6: the nodes of `Border(p)` send what is in `Sen_q` to their neighbour in `Border(q)`.
    pub(super) fn send_over_border(&self, at: Address, sent: Carried, out: &mut Vec<Transit>) {
        let Carried { tier, side, packet } = sent;
        let grid = self.rules.grid;
        let host = self.position(at);
        // A copy two tiers up has a host that has a host, so the test is the same at every depth.
        let leaves = |next| grid.holder(next, tier) != grid.holder(host, tier);
        if host.offset(side.offset()).is_some_and(leaves) {
            out.push(self.transit(host, side, packet));
        }
    }

    /// Step 2, rule 7: a node of `Border(q)` broadcasts in G(q) what it receives, as its vote.
    pub(super) fn vote(&mut self, at: Address, heard: Carried, out: &mut Vec<Transit>) {
        let Carried { tier, side, packet } = heard;
        let grid = self.rules.grid;
        let lane = grid.cell(grid.holder(self.position(at), tier)).lane(side);
        self.broadcast(at, tier, TopicCode::vote(grid.n, side, lane, packet), out);
    }

    /// Step 3, rule 8: a node adds the packet to `Rec_p` once it has accepted more than N/2 votes
    /// for it. True for the vote that makes the quorum.
    pub(super) fn count_vote(&mut self, at: Address, heard: Carried) -> bool {
        let tally = self.tally(at, heard);
        *tally += 1;
        u32::from(*tally) == self.rules.quorum
    }
}
