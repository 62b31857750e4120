//! The score of an attack file.

use std::fmt;

use crate::format::{Document, FileError};
use crate::game::Verdict;

/// The end state of an attack. The fields mean what the keys of `turncoat run --json` do.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Score {
    /// Traitors on the grid, before any arrest.
    pub traitors: u64,
    /// Distinct packets forged.
    pub packets: u64,
    /// Correct nodes that accepted only the truth.
    pub informed: u64,
    /// Correct nodes that accepted nothing.
    pub starved: u64,
    /// Correct nodes that accepted the truth and a lie.
    pub torn: u64,
    /// Correct nodes that accepted only lies.
    pub captive: u64,
    /// The size of the paper's reliable set.
    pub reliable: u64,
    /// Whether the source is in the reliable set, which Theorem 1 needs.
    pub source_reliable: bool,
    /// `None` with no goals and no rule broken.
    pub won: Option<bool>,
}

/// Why an attack cannot be scored. It displays as a compiler's message does, with a snippet.
#[derive(Clone, Debug)]
pub struct Error(FileError);

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.fmt(f)
    }
}

impl std::error::Error for Error {}

/// Scores the contents of an attack file, exactly, against the level embedded in it.
///
/// ```
/// let score = turncoat::score(r#"Attack(
///     version: 1,
///     level: (k: 2, source: (55, 55)),
///     traitors: [
///         (at: (14, 14), orders: [Flood(Lie("retreat"))]),
///         (at: (14, 15), orders: [Flood(Lie("retreat"))]),
///     ],
/// )"#)?;
/// assert_eq!(score.torn + score.captive, 98);
/// # Ok::<(), turncoat::Error>(())
/// ```
///
/// # Errors
///
/// If the text is not a well-formed attack.
pub fn score(attack: impl AsRef<[u8]>) -> Result<Score, Error> {
    let source = Document::decode("attack", attack.as_ref()).map_err(Error)?;
    let attack = source.uncompiled_attack().map_err(Error)?;
    let verdict = Verdict::of(&attack.level, &attack.plan)
        .map_err(|invalid| Error(source.blame(&invalid)))?;
    Ok(Score {
        traitors: verdict.planned().counts.traitors,
        packets: verdict.packets,
        informed: verdict.counts.informed,
        starved: verdict.counts.starved,
        torn: verdict.counts.torn,
        captive: verdict.counts.captive,
        reliable: verdict.reliability.count(),
        source_reliable: verdict.guarantees.source_reliable,
        won: verdict.won(),
    })
}
