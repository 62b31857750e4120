//! What all screens share.

pub(crate) use super::screen::{Context, Request};
