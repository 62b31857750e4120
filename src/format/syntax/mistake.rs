//! A fault in the way that a file is written, with its place.

use std::ops::Range;

#[derive(Debug)]
pub(crate) struct Mistake {
    /// In the text as it was typed.
    pub(crate) span: Range<usize>,
    pub(crate) reason: String,
    pub(crate) help: String,
}

impl Mistake {
    pub(super) fn new(
        span: Range<usize>,
        reason: impl Into<String>,
        help: impl Into<String>,
    ) -> Self {
        Self {
            span,
            reason: reason.into(),
            help: help.into(),
        }
    }
}
