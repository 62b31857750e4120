//! What a plan did and why it worked, or did not, in a few sentences. Each is read off the real run,
//! so it is true of this plan and not only of the one that the level's author had in mind.

mod lie;
mod summary;
mod truth;

#[cfg(test)]
mod tests;

pub(crate) use summary::account;
