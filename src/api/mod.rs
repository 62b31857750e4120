//! All that other programs may rely on.

mod broadcast;
mod score;

pub use broadcast::{Broadcast, Counts, Fate, Grid, Protocol, SetupError, broadcast};
pub use score::{Error, Score, score};
