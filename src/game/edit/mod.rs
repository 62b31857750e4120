//! Changes to a plan, and their history.

mod arrows;
mod defence;
mod error;
mod history;
mod library;
mod recipes;
mod traitors;

pub(crate) use arrows::{Change, NewArrow};
pub(crate) use error::EditError;
pub(crate) use history::{History, Moment};
pub(crate) use library::Library;
pub(crate) use recipes::Laying;
