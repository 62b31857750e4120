//! Which broadcast the board should show, for a line or for a block, and what can be drawn in it.

use super::drawn::drawn;
use super::line::Line;
use super::placement::Placement;
use super::unfold::{DEFAULT_SIDES, unfold};
use crate::grid::{Place, Side};
use crate::protocol::{Broadcast, Hearing, Rules, Slot, Value};

/// The first broadcast that `line` draws an arrow in. An order about every topic has none.
pub(crate) fn home_of(placement: &Placement, line: &Line) -> Option<Broadcast> {
    match line.switched_on() {
        turn @ Line::Turn(_) => home_of(placement, unfold(placement, turn).ok()?.first()?),
        line => line.broadcast(placement).ok()?,
    }
}

/// What to show in `block` on coming from the board of `from`: a part of the same broadcast where it can be.
pub(crate) fn broadcast_in(
    placement: &Placement,
    script: &[Line],
    value: &Value,
    from: Broadcast,
    block: Place,
) -> Broadcast {
    let grid = placement.rules.grid;
    let holds_block =
        |outer: Place| outer.tier >= block.tier && grid.ancestor(block, outer.tier) == outer;
    let mut about = from
        .upwards(grid)
        .find(|about| holds_block(about.block))
        .expect("the whole grid holds every block");
    while about.block != block {
        let member = grid.ancestor(block, about.block.tier - 1);
        about = forged_part(placement, script, value, about, member)
            .unwrap_or_else(|| honest_part(&placement.rules, about, member));
    }
    about
}

/// A broadcast inside `member` that the script forges in, and if it can be, one that serves `above`.
fn forged_part(
    placement: &Placement,
    script: &[Line],
    value: &Value,
    above: Broadcast,
    member: Place,
) -> Option<Broadcast> {
    let grid = placement.rules.grid;
    let arrows = drawn(placement, script, value, above);
    if let Some(arrow) = arrows.iter().find(|arrow| arrow.hearing.at == member) {
        let lane = arrow.lanes.first().copied().unwrap_or(grid.n / 2);
        return Some(arrow.hearing.vote(grid, lane));
    }
    script
        .iter()
        .filter(|line| line.value() == value && line.is_near(grid, member))
        .filter_map(|line| home_of(placement, line))
        .flat_map(|home| home.upwards(grid))
        .find(|home| home.block == member)
}

/// The middle lane's vote on the packet by which `member` would first hear of `above`.
fn honest_part(rules: &Rules, above: Broadcast, member: Place) -> Broadcast {
    let grid = rules.grid;
    let author = above.author(rules);
    if author == member {
        return match above.crossing(rules) {
            Some(crossing) => crossing.vote(grid, grid.n / 2),
            None => Broadcast::source(member),
        };
    }
    let (sender, side) = DEFAULT_SIDES
        .into_iter()
        .filter_map(|side| Some((grid.sibling(member, side)?, side)))
        .min_by_key(|(sender, _)| sender.pos.distance(author.pos))
        .expect("a block is at least three wide");
    let claim = above.hearing(grid, sender, Slot::claim(side.opposite()));
    claim.vote(grid, grid.n / 2)
}

/// The claim, then the vouches, that `sender` can send towards `side` for `about` or for what it is part of.
pub(crate) fn sendable(rules: &Rules, about: Broadcast, sender: Place, side: Side) -> Vec<Hearing> {
    let grid = rules.grid;
    let Some(at) = grid.neighbour(sender, side) else {
        return Vec::new();
    };
    // Over a side it is a `Cross`, which carries the packet of the first tier at which the two are siblings.
    let tier = (sender.tier..grid.k)
        .find(|&tier| grid.ancestor(sender, tier + 1) == grid.ancestor(at, tier + 1));
    let speaker = grid.ancestor(sender, tier.expect("the whole grid holds both"));
    let Some(about) = about
        .upwards(grid)
        .find(|about| about.block == grid.parent(speaker))
    else {
        return Vec::new();
    };
    let slots = rules.slots(speaker).towards(side);
    let hearings = about.hearings(grid, speaker, slots).into_iter();
    hearings.map(|hearing| Hearing { at, ..hearing }).collect()
}
