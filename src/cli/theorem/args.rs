//! The arguments that several studies share.

use clap::builder::RangedI64ValueParser;

use crate::grid::Grid;
use crate::lab::MAX_K;

/// Reads `--k` as a signed number, so that a negative one is also told the limits.
pub(super) fn any_k() -> RangedI64ValueParser<u32> {
    RangedI64ValueParser::new().range(1..=i64::from(MAX_K))
}

#[derive(clap::Args)]
pub(super) struct Side {
    /// The nodes along a cluster's side, 3 to 10. The paper's N is 10
    #[arg(long, short, default_value = "10", value_parser = RangedI64ValueParser::<u32>::new().range(3..=i64::from(Grid::MAX_N)))]
    pub(super) n: u32,
}

impl Side {
    pub(super) fn grid(&self, k: u32) -> Grid {
        Grid { n: self.n, k }
    }
}
