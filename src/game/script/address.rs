//! Between a line as it is written and what it is addressed to: a [`Hearing`], which is one packet
//! at its receiver, or a [`Broadcast`], which is one topic in one block.

use super::line::{Line, Order, Stuff, Use};
use super::placement::Placement;
use super::recipe::Usage;
use crate::game::ScriptError;
use crate::grid::{Grid, Place, Pos};
use crate::protocol::{Broadcast, Forged, Hearing, Rules, Topic, TopicCode, Value};

impl Line {
    /// The line that is one arrow: a `Send` among nodes, and a `Stuff` above them.
    pub(crate) fn arrow(
        rules: &Rules,
        hearing: Hearing,
        value: &Value,
        lanes: Option<Vec<u32>>,
        by: Option<Usage>,
    ) -> Self {
        let Hearing { at, side, packet } = hearing;
        let value = value.clone();
        let packet = rules.decode_incoming(at, side, packet);
        if at.tier == 0 {
            let sender = hearing.sender(rules.grid).pos;
            return Self::By(sender, Order::Send(value, side.opposite(), packet));
        }
        Self::Stuff(Stuff {
            value,
            at,
            side,
            packet,
            lanes,
            by,
        })
    }

    /// The line that uses a recipe in one broadcast.
    pub(crate) fn using(rules: &Rules, about: Broadcast, value: &Value, by: Usage) -> Self {
        Self::Use(Use {
            value: value.clone(),
            at: Some(about.block).filter(|block| block.tier < rules.grid.k),
            topic: rules.decode_topic(about.block, about.topic),
            by,
        })
    }

    /// The inverse of [`Line::arrow`]: `None` for a line that is not one arrow.
    pub(crate) fn hearing(&self, placement: &Placement) -> Result<Option<Hearing>, ScriptError> {
        let rules = &placement.rules;
        match self {
            Self::By(by, Order::Send(_, side, packet)) => {
                let sender = placement.traitor(*by)?;
                let packet = rules.encode(sender, *side, packet)?;
                Ok(Some(Hearing::sent(rules.grid, sender, *side, packet)))
            }
            Self::Stuff(stuff) => stuff.hearing(rules).map(Some),
            _ => Ok(None),
        }
    }

    /// The one broadcast that its arrows are in. A `Flood`, a `Relay` and a `Turn` have none.
    pub(super) fn broadcast(
        &self,
        placement: &Placement,
    ) -> Result<Option<Broadcast>, ScriptError> {
        let rules = &placement.rules;
        match self {
            Self::By(by, Order::Forge(_, topic)) => {
                let cluster = rules.grid.parent(placement.traitor(*by)?);
                broadcast(rules, cluster, topic).map(Some)
            }
            Self::Use(using) => using.broadcast(rules).map(Some),
            _ => Ok(self
                .hearing(placement)?
                .map(|hearing| hearing.broadcast(rules.grid))),
        }
    }

    /// Whether it can put a packet on a link into `block` or inside it.
    pub(super) fn is_near(&self, grid: Grid, block: Place) -> bool {
        let place = match self {
            Self::By(by, Order::Send(_, side, _)) => {
                by.offset(side.offset()).map_or(self.place(), Place::node)
            }
            Self::Use(using) => using.at.unwrap_or(grid.top()),
            _ => self.place(),
        };
        !self.is_off() && grid.rect(place).overlap(grid.rect(block)).is_some()
    }
}

impl Stuff {
    pub(super) fn hearing(&self, rules: &Rules) -> Result<Hearing, ScriptError> {
        let at = inner_block(rules.grid, self.at)?;
        let side = self.side;
        let packet = rules.encode_incoming(at, side, &self.packet)?;
        Ok(Hearing { at, side, packet })
    }
}

impl Use {
    pub(super) fn broadcast(&self, rules: &Rules) -> Result<Broadcast, ScriptError> {
        let top = rules.grid.top();
        let block = match self.at {
            Some(at) if at != top => inner_block(rules.grid, at)?,
            _ => top,
        };
        broadcast(rules, block, &self.topic)
    }
}

/// The broadcast of `topic` among the members of `block`.
pub(super) fn broadcast(
    rules: &Rules,
    block: Place,
    topic: &Topic,
) -> Result<Broadcast, ScriptError> {
    let topic = rules.encode_topic(block, topic)?;
    Ok(Broadcast { block, topic })
}

/// Every packet that the node `by` can send about `topic`.
pub(super) fn forged_hearings(rules: &Rules, by: Pos, topic: TopicCode) -> Vec<Hearing> {
    let slots = rules.slots(Place::node(by));
    Hearing::of_forged(rules.grid, Forged::Local { by, topic, slots })
}

/// `at`, if it is a block of the grid that is larger than a node and smaller than the whole.
pub(super) fn inner_block(grid: Grid, at: Place) -> Result<Place, ScriptError> {
    let tier = at.tier;
    if tier == 0 {
        Err(ScriptError::NotABlock)
    } else if tier >= grid.k {
        Err(ScriptError::NoSuchTier { grid, tier })
    } else if grid.has(at) {
        Ok(at)
    } else if grid.bounds().contains(at.pos) {
        let holder = grid.holder(at.pos, tier).pos;
        Err(ScriptError::NodeForBlock { at, holder })
    } else {
        Err(ScriptError::OffTheGrid(at))
    }
}

impl Broadcast {
    /// The ballot that this is a vote in, with its lane; then the one that that is a vote in; and so on up.
    pub(in crate::game) fn ballots_served(
        self,
        grid: Grid,
    ) -> impl Iterator<Item = (Hearing, u32)> {
        std::iter::successors(self.serves(grid), move |(ballot, _)| {
            ballot.broadcast(grid).serves(grid)
        })
    }

    /// Whether this is `other`, or a vote that counts towards a packet of `other` at any remove.
    pub(in crate::game) fn leads_to(self, grid: Grid, other: Self) -> bool {
        self == other
            || self
                .ballots_served(grid)
                .any(|(ballot, _)| ballot.broadcast(grid) == other)
    }

    /// This broadcast, then the one a tier up that it is a part of, and so on.
    pub(super) fn upwards(self, grid: Grid) -> impl Iterator<Item = Self> {
        std::iter::successors(Some(self), move |below| below.above(grid))
    }
}
