//! Changes to a plan, and their history.

mod arrows;
mod bench;
mod defence;
mod error;
mod history;
mod library;
mod parts;
mod recipes;
mod traitors;

pub(crate) use arrows::{Change, NewArrow};
pub(crate) use bench::Bench;
pub(crate) use error::EditError;
pub(crate) use history::{History, Moment};
pub(crate) use library::Library;
pub(crate) use parts::Formation;
pub(crate) use recipes::Laying;
