//! The game as a player meets it, on a terminal in memory.
