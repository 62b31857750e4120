//! RON in and out, diagnostics, saves and exports.

pub(crate) mod export;
