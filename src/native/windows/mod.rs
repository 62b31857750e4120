//! A Windows console, through crossterm. What needs no console is tested on every system.

mod burst;
#[cfg(windows)]
mod device;

#[cfg(windows)]
pub(super) use device::Device;
