//! The commands, tested through the real binary.

mod commands;
mod lab;
mod running;
mod saving;
mod solve;
mod teaching;
