//! Turncoat.
#![allow(dead_code, unused_imports)]
mod engine;
mod grid;
mod protocol;
mod theory;
