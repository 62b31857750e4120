//! The real binary on a pseudo-terminal.
#![cfg(unix)]

mod endings;
mod play;
mod pty;
mod saves;
