//! The argument that several studies share.

use clap::builder::RangedI64ValueParser;

use crate::lab::MAX_K;

/// Reads `--k` as a signed number, so that a negative one is also told the limits.
pub(super) fn any_k() -> RangedI64ValueParser<u32> {
    RangedI64ValueParser::new().range(1..=i64::from(MAX_K))
}
