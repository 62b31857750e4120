//! The real binary on a pseudo-terminal.
#![cfg(unix)]

mod endings;
mod input;
mod jobs;
mod output;
mod play;
mod pty;
mod routes;
mod saves;
mod storm;
