//! Why a node ended up as it did, on a level where the traitors take no orders.

use crate::engine::{Fate, Outcome};
use crate::grid::{NodeSet, Place, Pos, Side};
use crate::rivals::Contender;
use crate::words::listed;

/// A sentence on the node's fate, then one on the truth and one on the lie.
pub(crate) fn why_under(
    rival: Contender,
    outcome: &Outcome,
    source: Pos,
    node: Pos,
) -> Vec<String> {
    let fate = outcome.fate(node);
    if fate == Fate::Traitor {
        return vec![format!(
            "{node} is a traitor. It hides the truth, and does all it can for a lie."
        )];
    }
    if node == source {
        return vec![format!(
            "{node} is the source. It knows the truth, and drops all that it hears."
        )];
    }
    let grid = outcome.grid;
    let neighbours = Side::ALL.map(|side| grid.neighbour(Place::node(node), side));
    let reason = |value: &str, starts: &str, believers: &NodeSet, tellers: &NodeSet| {
        let told = neighbours.iter().flatten().map(|next| next.pos);
        let told = Vec::from_iter(told.filter(|&next| tellers.contains(grid, next)));
        let accepts = believers.contains(grid, node);
        let is_direct = told.contains(&source);
        let why = match (rival, accepts) {
            (Contender::Hierarchy, true) if grid.k > 1 => {
                "as far as it can tell, its whole cluster does".into()
            }
            (Contender::Hierarchy, false) if grid.k > 1 => {
                "it has no sign that its cluster does".into()
            }
            (_, true) if is_direct => "the source is its neighbour".into(),
            (Contender::TwoPaths, true) => {
                format!("two routes from {starts} reach it, with no node in common")
            }
            (Contender::TwoPaths, false) => format!("it has no two separate routes from {starts}"),
            (_, false) if told.is_empty() => "no neighbour tells it so".into(),
            (Contender::LocalVote, false) => format!("only {} tells it so", told[0]),
            (Contender::Flooding | Contender::LocalVote, _) => {
                format!("it hears so from {}", listed(&told))
            }
            (_, true) => "a neighbour claims it, and a vouch for that neighbour came round".into(),
            (_, false) => format!(
                "it hears so from {}, but no vouch comes round",
                listed(&told)
            ),
        };
        let verb = if accepts {
            "accepts"
        } else {
            "does not accept"
        };
        format!("It {verb} {value}: {why}.")
    };
    let liars = outcome.fooled.union(&outcome.traitors);
    vec![
        format!("{node} is {}.", fate.name()),
        reason("the truth", "the source", &outcome.truth, &outcome.truth),
        reason("the lie", "different traitors", &outcome.fooled, &liars),
    ]
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::grid::Grid;
    use crate::rivals::Scenario;

    #[test]
    fn a_lone_traitors_neighbour_is_told_what_each_rule_lacks() {
        let scenario = Scenario::new(Grid { n: 10, k: 1 }, Pos::new(7, 7), [Pos::new(3, 3)]);
        let of_the_lie = |rival: Contender| {
            let outcome = rival.outcome(&scenario).unwrap();
            why_under(rival, &outcome, scenario.source, Pos::new(3, 4)).remove(2)
        };
        assert!(of_the_lie(Contender::Flooding).starts_with("It accepts the lie"));
        assert!(of_the_lie(Contender::LocalVote).contains("only (3, 3) tells"));
        assert!(of_the_lie(Contender::TwoPaths).contains("no two separate routes"));
        assert!(of_the_lie(Contender::FlatZones).contains("from (3, 3), but no vouch"));
    }
}
