//! Why a node is in the paper's reliable set, or why it is not: from the tier at which it drops out,
//! down to the traitors that cause it.

use super::{Chain, WhyStep};
use crate::explain::Diagram;
use crate::grid::{Cell, CellSet, NodeSet, Place, Pos, Side};
use crate::protocol::{Rules, Value};
use crate::theory::{Reliability, Service, Standing};
use crate::words::plural;

/// Collects the steps of the answer.
struct Inquiry<'a> {
    rules: &'a Rules,
    traitors: &'a NodeSet,
    reliability: &'a Reliability,
    steps: Vec<WhyStep>,
}

/// Why `node` is in `Rel_k`, or is not.
pub(crate) fn why_reliable(
    rules: &Rules,
    traitors: &NodeSet,
    reliability: &Reliability,
    node: Pos,
) -> Chain {
    let mut inquiry = Inquiry {
        rules,
        traitors,
        reliability,
        steps: Vec::new(),
    };
    let headline = match reliability.first_unreliable(node) {
        Some(member) => {
            inquiry.falls_out(member);
            format!("Why node {node} is not reliable")
        }
        None => {
            inquiry.stays_in(node);
            if reliability.contains(rules.source) {
                format!("Why node {node} is reliable")
            } else {
                format!("Unlike the source, node {node} is reliable")
            }
        }
    };
    Chain::new(headline, &Value::Truth, inquiry.steps)
}

/// What the theory counts as traitors among the places of `tier`.
fn culprits(tier: u32) -> String {
    if tier == 0 {
        "traitors".into()
    } else {
        format!("incorrect {}s", Place::noun(tier))
    }
}

impl Inquiry<'_> {
    /// The block of `member`, with its reliable members as believers.
    fn diagram(&self, member: Place) -> Diagram {
        let block = self.rules.grid.parent(member);
        let (incorrect, standing) = self.reliability.block(block);
        let bare = Diagram::bare(self.rules, self.traitors, &Value::Truth, block);
        Diagram {
            incorrect,
            believers: standing.reliable,
            belief: "reliable",
            ..bare
        }
        .lighting([self.rules.grid.cell(member)])
    }

    fn say(&mut self, member: Place, sentence: impl ToString) -> &mut Diagram {
        self.steps
            .push(WhyStep::new(member, sentence, self.diagram(member)));
        &mut self.steps.last_mut().expect("it was just pushed").diagram
    }

    fn stays_in(&mut self, node: Pos) {
        let grid = self.rules.grid;
        for member in (0..grid.k).rev().map(|tier| grid.holder(node, tier)) {
            let noun = Place::noun(member.tier);
            let others = self.diagram(member).believers.count() - 1;
            let sentence = match others {
                0 => {
                    format!("So many {noun}s conflict here that only {member} is left in the set.")
                }
                _ => format!(
                    "{member} and {} all hear each other, and none can be mimicked.",
                    plural(others.into(), &format!("other {noun}"))
                ),
            };
            self.say(member, sentence);
            if member.tier + 1 == grid.k && !self.reliability.contains(self.rules.source) {
                let sentence = "But the source is not reliable, so Theorem 1 promises nothing.";
                self.say(self.rules.source_at(member.tier), sentence);
            }
        }
    }

    fn falls_out(&mut self, member: Place) {
        let grid = self.rules.grid;
        let noun = Place::noun(member.tier);
        if member.tier > 0 {
            let sentence =
                format!("A node is reliable only if its {noun} is, and {member} is not.");
            self.say(member, sentence);
        }
        let (faulty, _) = self.reliability.block(grid.parent(member));
        if !faulty.has(grid.cell(member)) {
            self.conflict(member);
        } else if member.tier == 0 {
            let sentence = "It is a traitor, and only correct nodes are reliable.";
            self.say(member, sentence);
        } else {
            let sentence = format!("{member} is incorrect, so the proof counts it as a traitor.");
            self.say(member, sentence);
            self.incorrect(member);
        }
    }

    /// Why `block` is not a correct macro-node: the side with the fewest reliable members, and why one
    /// of the others there is not reliable.
    fn incorrect(&mut self, block: Place) {
        let grid = self.rules.grid;
        let (faulty, standing) = self.reliability.block(block);
        let count = |side: &Side| (standing.reliable & CellSet::side(grid.n, *side)).count();
        let side = Side::ALL
            .into_iter()
            .min_by_key(count)
            .expect("a block has sides");
        let missing = CellSet::side(grid.n, side) - standing.reliable;
        let cell = (missing - faulty)
            .cells()
            .chain(missing.cells())
            .next()
            .expect("the side falls short");
        let member = grid.child(block, cell);
        let needed = Standing::needed_on_a_side(grid.n);
        let noun = Place::noun(member.tier);
        let has = count(&side);
        let sentence = format!(
            "To be correct it needs {needed} reliable {noun}s on each side, and the {side} has {has}."
        );
        self.say(member, sentence).crossed = missing;
        if !faulty.has(cell) {
            return self.conflict(member);
        }
        let sentence = format!("The rest of that side is {}.", culprits(member.tier));
        self.say(member, sentence).lit = missing;
        if member.tier > 0 {
            self.incorrect(member);
        }
    }

    /// Why a correct `member` was left out of its block's `Rel_CZP`.
    fn conflict(&mut self, member: Place) {
        let grid = self.rules.grid;
        let block = self.rules.grid.parent(member);
        let cell = self.rules.grid.cell(member);
        let (faulty, standing) = self.reliability.block(block);
        let service = Service::of(grid.n, faulty);
        let rivals = service.conflicts()[cell.index()];
        let noun = Place::noun(member.tier);
        let nearest = |cells: CellSet| {
            cells
                .cells()
                .min_by_key(|&other| grid.child(block, other).pos.distance(member.pos))
        };
        let rival = nearest(rivals & standing.reliable)
            .or(nearest(rivals))
            .expect("only a conflict removes a member");
        let others = plural(rivals.count().into(), "other");
        let sentence = format!(
            "Reliable {noun}s can all trust each other, but {member} is at odds with {others}."
        );
        let diagram = self.say(member, sentence);
        diagram.believers = rivals;
        diagram.belief = "at odds with it";
        if service.serves(rival, cell) {
            self.not_served(&service, block, cell, rival);
        } else {
            self.not_served(&service, block, rival, cell);
        }
        if member.tier > 0 {
            let culprit = grid.child(block, nearest(faulty).expect("a conflict needs a traitor"));
            let sentence = format!(
                "The nearest incorrect {noun} is {}: the proof counts it as a traitor.",
                culprit.pos
            );
            self.say(culprit, sentence);
            self.incorrect(culprit);
        }
    }

    /// Shows how traitors come between two members of `block`: by a lie in the name of `author`, or by silence.
    fn not_served(&mut self, service: &Service, block: Place, author: Cell, listener: Cell) {
        let grid = self.rules.grid;
        let (faulty, _) = self.reliability.block(block);
        let speaker = grid.child(block, author).pos;
        let hearer = grid.child(block, listener);
        let they = culprits(hearer.tier);
        let is_deceit = service.deceived[listener.index()].has(author);
        let sentence = if is_deceit {
            format!("{they} can lie to {hearer} in the name of {speaker}.")
        } else {
            format!("If {they} keep silent, {hearer} never hears {speaker}.")
        };
        let diagram = self.say(hearer, sentence);
        diagram.author = Some(author);
        diagram.role = "author";
        let accepted = if is_deceit {
            diagram.value = Value::Lie("".into());
            diagram.belief = "can be lied to";
            &service.deceived
        } else {
            diagram.belief = "hears it";
            &service.reached
        };
        let correct = (CellSet::whole(grid.n) - faulty).cells();
        diagram.believers = correct
            .filter(|cell| accepted[cell.index()].has(author))
            .collect();
    }
}
