//! Why a node is outside the reliable set, and why a block is not correct, in plain words.

use super::{Reliability, Service, Standing};
use crate::grid::{Board, Cell, Grid, Place, Pos, Side};
use crate::words::plural;

/// Sentences, each with the place that it speaks of.
pub(crate) type Reasons = Vec<(Place, String)>;

/// `None` for a node of `Rel_k`. Otherwise the lowest tier at which it falls out, and how.
pub(crate) fn why_unreliable(grid: Grid, reliability: &Reliability, node: Pos) -> Option<Reasons> {
    let is_out = |member: &Place| !reliability.block(grid.parent(*member)).1.reliable.has(grid.cell(*member));
    let member = (0..grid.k).map(|tier| grid.holder(node, tier)).find(is_out)?;
    let (faulty, standing) = reliability.block(grid.parent(member));
    let mut reasons = Vec::new();
    if member.tier > 0 {
        let sentence = format!(
            "Node {node} is reliable within its own cluster, but it counts only if {member} is reliable too."
        );
        reasons.push((Place::node(node), sentence));
    }
    match (faulty.has(grid.cell(member)), member.tier) {
        (true, 0) => reasons.push((
            member,
            format!("Node {node} is a traitor, and the reliable set holds only correct nodes."),
        )),
        (true, _) => reasons.extend(why_incorrect(grid, reliability, member)?),
        (false, _) => reasons.extend(conflict(grid, member, faulty, standing)),
    }
    Some(reasons)
}

/// `None` for a correct cluster or district. Otherwise each side that falls short, and who is to blame.
pub(crate) fn why_incorrect(grid: Grid, reliability: &Reliability, block: Place) -> Option<Reasons> {
    let (faulty, standing) = reliability.block(block);
    if standing.correct || block.tier == grid.k {
        return None;
    }
    let (needed, noun) = (Standing::needed_on_a_side(grid.n), Place::noun(block.tier - 1));
    let rule = format!(
        "To be correct, {block} needs {needed} reliable {noun}s on each side. It is not, so the proof counts it as a traitor."
    );
    let mut reasons = vec![(block, rule)];
    let count = |side| standing.reliable.lanes(grid.n, side).count_ones();
    let short: Vec<_> = Side::ALL.into_iter().filter(|&side| count(side) < needed).collect();
    let counts: Vec<_> = short.iter().map(|&side| format!("{side} has {}", count(side))).collect();
    reasons.push((block, format!("Of the {needed} needed, {}.", counts.join(", "))));
    let on_side = (0..grid.n).map(|lane| Cell::on_side(grid.n, short[0], lane));
    match on_side.into_iter().find(|cell| !(standing.reliable | faulty).has(*cell)) {
        Some(cell) => reasons.extend(conflict(grid, grid.child(block, cell), faulty, standing)),
        None => reasons.push((
            block,
            format!("The rest of the {} side is {}s.", short[0], culprit_noun(block.tier - 1)),
        )),
    }
    Some(reasons)
}

fn culprit_noun(tier: u32) -> String {
    if tier == 0 { "traitor".into() } else { format!("incorrect {}", Place::noun(tier)) }
}

/// Why a correct `member` was left out of its block's `Rel_CZP`.
fn conflict(grid: Grid, member: Place, faulty: Board, standing: Standing) -> Reasons {
    let (block, cell, service) = (grid.parent(member), grid.cell(member), Service::of(grid.n, faulty));
    let (rivals, noun) = (service.conflicts()[cell.index()], Place::noun(member.tier));
    let nearest = |cells: Board| {
        cells.cells().map(|cell| grid.child(block, cell)).min_by_key(|place| place.pos.distance(member.pos))
    };
    let rival =
        nearest(rivals & standing.reliable).or(nearest(rivals)).expect("only a conflict removes a member");
    let (other, culprits) = (grid.cell(rival), culprit_noun(member.tier));
    let how = if service.deceived[cell.index()].has(other) {
        format!("The {culprits}s can make {member} accept a lie in the name of {rival}.")
    } else if !service.reached[cell.index()].has(other) {
        format!("With silence alone, {culprits}s can keep a broadcast by {rival} from {member}.")
    } else if service.deceived[other.index()].has(cell) {
        format!("The {culprits}s can make {rival} accept a lie in the name of {member}.")
    } else {
        format!("With silence alone, {culprits}s can keep a broadcast by {member} from {rival}.")
    };
    let (count, culprit) = (rivals.count(), nearest(faulty).expect("a conflict needs a traitor"));
    let others = plural(count.into(), &format!("other {noun}"));
    vec![
        (
            member,
            format!(
                "Reliable {noun}s must all be able to trust each other, and {member} is in conflict with {others} of {}.",
                grid.name(block)
            ),
        ),
        (rival, how),
        (culprit, format!("The nearest {culprits} is {}.", culprit.pos)),
    ]
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::engine::random;
    use crate::grid::NodeSet;

    #[test]
    fn there_is_a_reason_exactly_for_what_is_unreliable_or_incorrect() {
        for (n, k, seed) in (0..30).flat_map(|seed| [(10, 1, seed), (5, 2, seed), (4, 3, seed)]) {
            let (grid, (_, adversary)) = (Grid { n, k }, random::attack(Grid { n, k }, seed));
            let reliability = Reliability::of(grid, &adversary.traitors);
            for node in grid.bounds().positions().step_by(grid.nodes() as usize / 23) {
                assert_eq!(why_unreliable(grid, &reliability, node).is_none(), reliability.contains(node));
                let cluster = grid.holder(node, 1);
                let is_incorrect = reliability.incorrect(1).any(|block| block == cluster);
                assert_eq!(why_incorrect(grid, &reliability, cluster).is_some(), is_incorrect);
            }
        }
    }

    #[test]
    fn a_pair_in_cluster_1_1_costs_the_corner_cluster_its_place() {
        let grid = Grid { n: 10, k: 2 };
        let reliability =
            Reliability::of(grid, &NodeSet::of_nodes(grid, [(14, 14), (14, 15)].map(Pos::from)));
        let corner = why_unreliable(grid, &reliability, Pos::new(0, 0)).unwrap();
        assert_eq!(corner.last().unwrap().1, "The nearest incorrect cluster is (1, 1).");
        let cluster = why_incorrect(grid, &reliability, Place::new(1, Pos::new(1, 1))).unwrap();
        assert!(cluster[1].1.starts_with("Of the 8 needed, North has 0"), "{cluster:?}");
    }
}
