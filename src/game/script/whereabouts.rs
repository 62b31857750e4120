//! Finds traitors, and the board that a line or a block is best seen on.

use super::line::Line;
use super::placement::Placement;
use crate::grid::{Place, Pos, Side};
use crate::protocol::{Broadcast, Hearing, Slot, TopicCode, Value};

impl Placement {
    /// The next place of `from`'s tier with a traitor in it, in row order, or the one before.
    pub(crate) fn traitor_after(&self, from: Place, forwards: bool) -> Option<Pos> {
        let grid = self.rules.grid;
        let traitors = self.traitors.positions(self.rules.grid).into_iter();
        let holder = |at: Pos| grid.holder(at, from.tier);
        if forwards {
            traitors.min_by_key(|&at| (holder(at) <= from, holder(at), at))
        } else {
            traitors.max_by_key(|&at| (holder(at) < from, holder(at), at))
        }
    }

    pub(crate) fn traitors_in(&self, place: Place) -> Vec<Pos> {
        let grid = self.rules.grid;
        let mut found = Vec::new();
        self.traitors
            .for_each_rect(grid, grid.rect(place), &mut |rect| {
                found.extend(rect.positions())
            });
        found
    }

    /// The first broadcast that `line` draws an arrow in. An order about every topic has none.
    pub(crate) fn home_of(&self, line: &Line) -> Option<Broadcast> {
        let nowhere = Broadcast {
            block: Place::node(Pos::default()),
            topic: TopicCode::SOURCE,
        };
        match line.switched_on() {
            turn @ Line::Turn(_) => self.home_of(self.unfold(turn).ok()?.first()?),
            line => self.broadcast_of(line, nowhere).ok()?,
        }
    }

    /// What to show in `block` on coming from the board of `from`: a part of the same broadcast where it can be.
    pub(crate) fn broadcast_in(
        &self,
        script: &[Line],
        value: &Value,
        from: Broadcast,
        block: Place,
    ) -> Broadcast {
        let grid = self.rules.grid;
        let mut about = from;
        while about.block.tier < block.tier || grid.ancestor(block, about.block.tier) != about.block
        {
            about = about.above(grid).expect("the whole grid holds every block");
        }
        while about.block != block {
            about = self.part_of(
                script,
                value,
                about,
                grid.ancestor(block, about.block.tier - 1),
            );
        }
        about
    }

    /// What `member` does for `above`: what the script forges there, or else its vote on an honest claim.
    fn part_of(
        &self,
        script: &[Line],
        value: &Value,
        above: Broadcast,
        member: Place,
    ) -> Broadcast {
        let rules = &self.rules;
        let grid = self.rules.grid;
        if let Some(arrow) = self
            .drawn(script, value, above)
            .iter()
            .find(|arrow| arrow.hearing.at == member)
        {
            return arrow
                .hearing
                .vote(grid, arrow.lanes.first().copied().unwrap_or(grid.n / 2));
        }
        let near = script
            .iter()
            .filter(|line| line.value() == value && self.is_near(line, member));
        let mut homes = near
            .filter_map(|line| self.home_of(line))
            .flat_map(|home| std::iter::successors(Some(home), |below| below.above(grid)));
        if let Some(forged) = homes.find(|home| home.block == member) {
            return forged;
        }
        let author = above.author(rules);
        if author == member {
            let source = Broadcast {
                block: member,
                topic: TopicCode::SOURCE,
            };
            return above
                .crossing(rules)
                .map_or(source, |crossing| crossing.vote(grid, grid.n / 2));
        }
        let sides = [Side::West, Side::North, Side::East, Side::South].into_iter();
        let senders = sides.filter_map(|side| Some((grid.sibling(member, side)?, side)));
        let (sender, side) = senders
            .min_by_key(|(sender, _)| sender.pos.distance(author.pos))
            .expect("a block is at least three wide");
        above
            .hearing(grid, sender, Slot::claim(side.opposite()))
            .vote(grid, grid.n / 2)
    }

    /// The claim, then the vouches, that `sender` can send towards `side` for `about` or for what it is part of.
    pub(crate) fn sendable(&self, about: Broadcast, sender: Place, side: Side) -> Vec<Hearing> {
        let grid = self.rules.grid;
        let Some(at) = grid.neighbour(sender, side) else {
            return Vec::new();
        };
        // Over a side it is a `Cross`, which carries the packet of the first tier at which the two are siblings.
        let tier = (sender.tier..grid.k)
            .find(|&tier| grid.ancestor(sender, tier + 1) == grid.ancestor(at, tier + 1));
        let speaker = grid.ancestor(sender, tier.expect("the whole grid holds both"));
        let mut chain = std::iter::successors(Some(about), |below| below.above(grid));
        let Some(about) = chain.find(|about| about.block == grid.parent(speaker)) else {
            return Vec::new();
        };
        let sent = |slot: Slot| Hearing {
            at,
            ..about.hearing(grid, speaker, slot)
        };
        self.rules
            .slots(speaker)
            .towards(side)
            .iter()
            .map(sent)
            .collect()
    }
}
