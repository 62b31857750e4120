//! The lab: the paper's claims, with plots and sliders.

use super::context::Context;

pub(crate) fn open(cx: &mut Context) {
    cx.warn("The lab is not built yet.");
}
