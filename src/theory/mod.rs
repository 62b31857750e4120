//! Sections 3 and 4 of the paper: the view of an observer who knows where the traitors stand. Each
//! file is named for what it defines, and builds on the one before: [`reliable_node_set`],
//! [`conflicts`], [`rel_czp`], [`correct_macro_node`], [`rel_k`] and [`theorems`].
//!
//! Nothing here calls an engine or shares its shortcuts, so the theorems can referee the engines.

mod conflicts;
mod correct_macro_node;
mod rel_czp;
mod rel_k;
mod reliable_node_set;
mod theorems;

pub(crate) use correct_macro_node::Standing;
pub(crate) use rel_k::Reliability;
pub(crate) use reliable_node_set::Service;
pub(crate) use theorems::{Ceiling, Guarantees, tolerated_harm, tolerated_traitors};
