//! The kinds of challenge that have names. Each is drawn together with its answer, so what a seed
//! stands for does not hang on how far a search gets.

mod defences;
mod lies;
mod pars;
mod reliable_set;
mod silence;
mod sketch;
mod table;

#[cfg(test)]
mod tests;

pub(crate) use table::Kind;
