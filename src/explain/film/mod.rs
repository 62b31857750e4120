//! A run as a film: it starts at the traitors, rises a tier with each block that they turn, and ends on
//! the whole grid. Every shot is cut from a real order of delivery.

mod direction;
mod footage;
mod rise;
mod shot;

#[cfg(test)]
mod tests;

pub(crate) use direction::Film;
pub(crate) use shot::View;
