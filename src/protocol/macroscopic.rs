//! The *macroscopic broadcast protocol* (section 2.4): every node of G(p) runs a copy of the program
//! of p, with the macro-channels for its links. That copy runs one of the tier above, and so on.

use super::node::{Address, Carried, Nodes, Transit};
use super::{PacketCode, Slots, TopicCode, czp};

impl Nodes {
    /// The paper's first modification: what the program of p sends to q is added to `Sen_q`.
    pub(super) fn act_as_copy(
        &mut self,
        at: Address,
        tier: u32,
        topic: TopicCode,
        sends: Slots,
        out: &mut Vec<Transit>,
    ) {
        if sends.is_empty() {
            return;
        }
        let copy = self.rules.grid.holder(self.position(at), tier);
        for slot in sends.and(self.rules.slots(copy)).iter() {
            let side = slot.side();
            let packet = PacketCode::local(slot, topic);
            self.send_over_border(at, Carried { tier, side, packet }, out);
        }
        if czp::has_accepted(sends) {
            self.on_accepting(at, tier, topic, out);
        }
    }

    /// The second modification: what is added to `Rec_q` is what the program of p receives from q.
    fn receive_as_copy(&mut self, at: Address, heard: Carried, out: &mut Vec<Transit>) {
        let Carried { tier, side, packet } = heard;
        let grid = self.rules.grid;
        let copy = grid.holder(self.position(at), tier);
        if grid.sibling(copy, side).is_none() {
            return self.vote(at, heard, out);
        }
        let (slot, topic) = packet.as_local(side.opposite());
        let sends = self.learn(at, tier, grid.cell(copy), topic, slot.teaches());
        self.act_as_copy(at, tier, topic, sends, out);
    }

    /// Passes what is accepted at `tier` to the copy one tier up.
    pub(super) fn on_accepting(
        &mut self,
        at: Address,
        tier: u32,
        topic: TopicCode,
        out: &mut Vec<Transit>,
    ) {
        let grid = self.rules.grid;
        match topic.as_vote(grid.n) {
            Some((side, _, packet)) => {
                if self.count_vote(at, Carried { tier, side, packet }) {
                    let tier = tier + 1;
                    self.receive_as_copy(at, Carried { tier, side, packet }, out);
                }
            }
            // Rule 9: s broadcasts in G(p), and then G(p) in G_(k+1). At the top the node has accepted the value.
            None if tier + 1 == grid.k => self.accepted.push(self.position(at)),
            None => self.broadcast(at, tier + 1, TopicCode::SOURCE, out),
        }
    }
}
