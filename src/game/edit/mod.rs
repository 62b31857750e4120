//! Changes to a plan, and their history.

mod arrows;
mod defence;
mod history;
mod library;
mod traitors;

pub(crate) use arrows::{Change, NewArrow};
pub(crate) use history::History;
pub(crate) use library::{Laying, Library};
