//! The reliable set and the paper's theorems.
//!
//! Nothing here calls an engine or shares its shortcuts, so the theorems can referee the engines.

mod guarantee;
mod reliable;
mod standing;

pub(crate) use guarantee::{Ceiling, Guarantees, tolerated_harm, tolerated_traitors};
pub(crate) use reliable::Reliability;
pub(crate) use standing::{Service, Standing};
