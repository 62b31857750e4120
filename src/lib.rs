//! Turncoat.
#![allow(dead_code, unused_imports)]
mod engine;
mod files;
mod grid;
mod lab;
mod protocol;
mod theory;
