//! One block and one topic, with the real packets on their links.

use std::sync::Arc;

use super::context::Context;
use crate::game::{Plan, Stage};
use crate::grid::Pos;

/// Opens on the block round `cursor`. A lie's colour is `theme.lie` of its place in `lies`.
pub(crate) fn open(
    _stage: Arc<Stage>,
    _plan: Arc<Plan>,
    _lies: Vec<Arc<str>>,
    _cursor: Pos,
    cx: &mut Context,
) {
    cx.warn("The close-up is not built yet.");
}
