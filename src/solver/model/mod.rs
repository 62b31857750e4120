//! A level and an attack as the solver sees them, and how one attack ranks against another.

pub(super) mod calls;
pub(super) mod choose;
pub(super) mod lines;
pub(super) mod problem;
pub(super) mod scheme;
pub(super) mod scorer;
