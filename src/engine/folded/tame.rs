//! Which dirty clusters of a district can stand in its wave as single nodes.

use super::cluster::Cluster;
use super::region::{Block, Region};
use super::spread::Cast;
use crate::grid::{Board, Cell, Edge, Side};
use crate::protocol::Rules;

/// A cluster's usual members are those who hear a packet that comes in on every lane. It is tame
/// if just they hear each neighbour's usual members, and unprompted either they or nobody do.
pub(super) fn cast(rules: &Rules, clusters: &Region<Cluster>) -> Cast<Board> {
    let n = rules.grid.n;
    let every_lane = Edge::WHOLE.lanes(n);
    let neighbours = |cell: Cell| {
        Side::ALL.into_iter().filter_map(move |side| Some((side, cell.checked_move(n, side.offset())?)))
    };
    let mut cast = Cast::untamed(rules, clusters);
    for (cell, cluster) in clusters.blocks() {
        let heard = |lanes| neighbours(*cell).map(move |(side, _)| cluster.hear_unnamed(rules, side, lanes));
        let usual = heard(every_lane).next().expect("a district is at least three wide");
        cast.usual.push(usual);
        if usual.is_empty() {
            continue;
        }
        if !cast.restless.has(*cell) || heard(0).all(Board::is_empty) {
            cast.listeners.insert(*cell);
        } else if heard(0).all(|unprompted| unprompted == usual) {
            cast.speakers.insert(*cell);
        }
    }
    let candidates = cast.listeners | cast.speakers;
    for ((cell, cluster), &usual) in clusters.blocks().iter().zip(&cast.usual) {
        let keeps_step = |(side, next): (Side, Cell)| match clusters.get(next) {
            None => {
                Cluster::clean_hears(rules, &Cluster::edge(n, &usual, side))
                    && cluster.hear_unnamed(rules, side, every_lane) == usual
            }
            // What a wild neighbour sends is checked when it comes.
            Some(_) if !candidates.has(next) => true,
            Some(_) => {
                let lanes = cast.usual[clusters.index(next)].lanes(n, side.opposite());
                cluster.hear_unnamed(rules, side, lanes) == usual
            }
        };
        if candidates.has(*cell) && !neighbours(*cell).all(keeps_step) {
            cast.listeners = cast.listeners - Board::of(*cell);
            cast.speakers = cast.speakers - Board::of(*cell);
        }
    }
    cast
}
