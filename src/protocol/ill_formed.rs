//! The reasons why a written packet, or its topic, cannot exist where it is sent.

use crate::grid::{Grid, Place, Pos, Side};

#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
pub(crate) enum IllFormed {
    #[error("{sender} has no neighbour to the {side}: the grid ends there")]
    NoReceiver { sender: Place, side: Side },
    #[error("nothing can reach {block} from the {side}: the grid ends there")]
    NoSender { block: Place, side: Side },
    #[error(
        "a Cross must leave {}, but {receiver}, {side} of {sender}, lies inside it",
        .grid.name(.grid.parent(*.sender))
    )]
    CrossStaysInside {
        grid: Grid,
        sender: Place,
        side: Side,
        receiver: Place,
    },
    #[error("the link {side} from {sender} leaves {block}, so only a Cross may take it")]
    NeedsCross {
        sender: Place,
        side: Side,
        block: Place,
    },
    #[error("this level has no control zones, so there is no Vouch")]
    VouchWithoutZones,
    #[error(
        "a Vouch travels on the ring round its centre, but the ring of {centre} does not hold both {sender} and {receiver}"
    )]
    VouchOffItsRing {
        centre: Pos,
        sender: Place,
        receiver: Place,
    },
    #[error(
        "the topic Source exists only in {home}, which holds the source; {block} can only hear of it by a Vote"
    )]
    SourceElsewhere { home: Place, block: Place },
    #[error(
        "a Vote needs a tier above, and on {grid} the {}s are the top tier: the packet is nested too deep",
        Place::noun(.grid.k - 1)
    )]
    NestedTooDeep { grid: Grid },
    #[error(transparent)]
    Lane(#[from] NoSuchLane),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[error("there is no lane {lane}: lanes run from 0 to {}", .n - 1)]
pub(crate) struct NoSuchLane {
    lane: u32,
    n: u32,
}

impl NoSuchLane {
    pub(crate) fn check(lane: u32, n: u32) -> Result<(), Self> {
        (lane < n).then_some(()).ok_or(Self { lane, n })
    }
}
