//! Searches for attacks.
