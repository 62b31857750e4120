//! Errors of meaning, which say where in a level or attack they lie.

/// One step on the way to a part of a level or attack.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum PathStep {
    Field(&'static str),
    Item(usize),
    /// A line of a plan, counting the traitors' `orders` first and then the `script`.
    Line(usize),
}

#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{reason}")]
pub(crate) struct Invalid {
    pub(crate) path: Vec<PathStep>,
    pub(crate) reason: String,
    pub(crate) help: String,
}

impl Invalid {
    pub(crate) fn new(
        path: impl Into<Vec<PathStep>>,
        reason: impl Into<String>,
        help: impl Into<String>,
    ) -> Self {
        Self {
            path: path.into(),
            reason: reason.into(),
            help: help.into(),
        }
    }

    /// The same error, seen from the struct that holds its owner in `field`.
    pub(crate) fn within(mut self, field: &'static str) -> Self {
        self.path.insert(0, PathStep::Field(field));
        self
    }
}
