//! How a study refuses what it cannot do.

use clap::builder::RangedI64ValueParser;

use crate::cli::Failure;
use crate::lab::{MAX_K, Refusal};

impl From<Refusal> for Failure {
    fn from(refusal: Refusal) -> Self {
        Self::Refused(refusal.to_string())
    }
}

/// Reads a signed number, so that a negative one is also told the limits.
pub(super) fn any_k() -> RangedI64ValueParser<u32> {
    RangedI64ValueParser::new().range(1..=i64::from(MAX_K))
}
