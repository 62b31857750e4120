//! A moment in time. Only the host can tell the present one.

#[cfg(target_arch = "wasm32")]
mod browser;

#[cfg(target_arch = "wasm32")]
pub(crate) use browser::Instant;
#[cfg(not(target_arch = "wasm32"))]
pub(crate) use std::time::Instant;
