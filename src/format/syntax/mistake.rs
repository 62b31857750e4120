//! What is wrong with the way that a file is written.

use std::fmt;
use std::ops::Range;

#[derive(Debug, thiserror::Error)]
#[error("{reason}")]
pub(crate) struct Mistake {
    pub(crate) reason: String,
    pub(crate) help: String,
    /// serde's own errors have no place until the reader gives them one.
    pub(crate) span: Option<Range<usize>>,
}

impl Mistake {
    pub(super) fn new(
        span: Range<usize>,
        reason: impl Into<String>,
        help: impl Into<String>,
    ) -> Self {
        Self {
            reason: reason.into(),
            help: help.into(),
            span: Some(span),
        }
    }

    fn unplaced(reason: String, help: String) -> Self {
        Self {
            reason,
            help,
            span: None,
        }
    }
}

impl serde::de::Error for Mistake {
    fn custom<T: fmt::Display>(reason: T) -> Self {
        Self::unplaced(reason.to_string(), String::new())
    }

    fn missing_field(field: &'static str) -> Self {
        Self::unplaced(
            format!("the field `{field}` is missing"),
            format!("add `{field}: ...` before this bracket"),
        )
    }

    fn duplicate_field(field: &'static str) -> Self {
        Self::unplaced(
            format!("the field `{field}` is given twice"),
            "keep one of them".into(),
        )
    }
}
