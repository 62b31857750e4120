//! What the criterion benchmarks and the table of ratios share.

pub(crate) mod attacks;
pub(crate) mod peer;
