//! Turncoat is a terminal game about Byzantine fault tolerance, played against the broadcast
//! protocol of Alexandre Maurer and Sébastien Tixeuil's *A Scalable Byzantine Grid*.
//!
//! As a library it does two things: it runs a [`broadcast`] under any of five protocols, and it can
//! [`score`] an attack file.
//!
//! # Where the paper is in the source
//!
//! | Section | Subject | In `src/` |
//! |---|---|---|
//! | 1 | the related works | `rivals/` |
//! | 2.1 | hypotheses: asynchronous links, known senders | `protocol/mod.rs`, `engine/literal.rs` |
//! | 2.2, 2.4 | the grid network G_k (Definition 1), and the macro-node G(p) | `grid/network.rs` |
//! | 2.3 | the induction from G_k to G_(k+1) | `engine/folded/induction.rs` |
//! | 2.4 | the Control Zone Protocol (CZP) | `protocol/czp.rs` |
//! | 2.4 | the macro-channel | `protocol/macro_channel.rs` |
//! | 2.4 | the macroscopic broadcast protocol | `protocol/macroscopic.rs` |
//! | 2.4 | both, for all the nodes of a block at once | `engine/folded/step.rs`, `spread.rs` |
//! | 2.4 | a broadcast: first in the source's macro-node, then among the macro-nodes | `broadcast`, in `engine/folded/world.rs` |
//! | 3 | Byzantine nodes, here *traitors* | `engine/adversary.rs` |
//! | 3 | the reliable node set (Definition 2), `Rel_CZP`, the correct macro-node (Definition 3), `Rel_k` | a file of that name in `theory/` |
//! | 3, 4.1 | Theorems 1 and 2, as ceilings on harm | `theory/theorems.rs` |
//! | 3 | Theorem 1, tried on many pairs | `lab/reliable.rs` |
//! | 4.1 | worst-case placement | `lab/worst/` |
//! | 4.2 | random distribution: Theorem 3, and the terms of its proof | `lab/random/` |
//!
//! One argument has no code: the induction on paths that proves Theorem 1, whose conclusion is
//! asserted of every attack scored.

// Much of the crate serves only the command line, and the native build finds what nothing uses.
#![cfg_attr(target_arch = "wasm32", allow(dead_code, unused_imports))]

// In a browser's build, `rayon::` leads to this crate's root, and so to `serial`.
#[cfg(target_arch = "wasm32")]
extern crate self as rayon;
#[cfg(target_arch = "wasm32")]
use serial::{current_num_threads, join, prelude};

mod api;
#[cfg(all(feature = "unstable-bench", not(target_arch = "wasm32")))]
#[doc(hidden)]
pub mod bench;
#[cfg(target_arch = "wasm32")]
#[doc(hidden)]
pub mod browser;
mod classroom;
#[cfg(not(target_arch = "wasm32"))]
mod cli;
mod engine;
mod explain;
mod export;
mod format;
mod game;
mod grid;
mod lab;
#[cfg(not(target_arch = "wasm32"))]
mod native;
mod platform;
mod protocol;
mod rivals;
mod scene;
#[cfg(target_arch = "wasm32")]
mod serial;
mod solver;
mod store;
mod theory;
mod ui;
mod words;

pub use api::{
    Broadcast, Counts, Error, Fate, Grid, Protocol, Score, SetupError, broadcast, score,
};

/// Runs the `turncoat` command on the arguments of this process.
#[cfg(not(target_arch = "wasm32"))]
pub fn main() -> std::process::ExitCode {
    cli::main()
}
