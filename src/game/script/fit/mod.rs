//! Where a recipe lies in a block, and why it does not fit if it does not.

mod fitter;
mod poses;

pub(super) use fitter::Fit;
pub(crate) use fitter::Fitter;
