//! A level and an attack as the solver sees them, and how one attack ranks against another.

pub(super) mod calls;
pub(super) mod compiled;
pub(super) mod lines;
pub(super) mod places;
pub(super) mod plans;
pub(super) mod problem;
pub(super) mod scorer;
