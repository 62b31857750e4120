//! The commands, tested through the real binary.

mod classroom;
mod commands;
mod compare;
mod conditions;
mod embedding;
mod g4;
mod lab;
mod manual;
mod running;
mod saving;
mod solve;
mod teaching;
mod vectors;
