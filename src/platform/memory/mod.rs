//! A host for tests and benchmarks. Its clock stands still, and it touches nothing outside the process.

mod host;
#[cfg(test)]
mod storage;

pub(crate) use host::MemoryHost;
#[cfg(test)]
pub(crate) use storage::MemoryStorage;
