//! Turncoat is a terminal game about Byzantine fault tolerance, played against the broadcast
//! protocol of Alexandre Maurer and Sébastien Tixeuil's *A Scalable Byzantine Grid*.
//!
//! As a library it does one thing: [`score`] an attack.

mod api;
#[cfg(feature = "unstable-bench")]
#[doc(hidden)]
pub mod bench;
mod cli;
mod engine;
mod explain;
mod export;
mod files;
mod game;
mod grid;
mod lab;
mod protocol;
mod solver;
mod theory;
mod tui;
mod words;

pub use api::{Error, Score, score};

/// Runs the `turncoat` command on the arguments of this process.
pub fn main() -> std::process::ExitCode {
    cli::main()
}
