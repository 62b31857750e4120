//! Changes to a plan, and their history.

mod history;
mod traitors;

pub(crate) use history::History;
pub(crate) use traitors::Clipping;
