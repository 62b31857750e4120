//! The lanes of a ballot whose votes a line forges. A line that names none takes the default ones.

use crate::protocol::{NoSuchLane, Rules};

/// One more than a quorum, since an impersonated voter drops its own vote, from the middle of the
/// side. Saved attacks rely on this choice.
pub(crate) fn default(rules: &Rules) -> Vec<u32> {
    let n = rules.grid.n;
    let count = (rules.quorum + 1).min(n);
    ((n - count) / 2..).take(count as usize).collect()
}

/// The `named` lanes or the default ones, each once and in order.
pub(crate) fn chosen(rules: &Rules, named: Option<&[u32]>) -> Result<Vec<u32>, NoSuchLane> {
    let n = rules.grid.n;
    let Some(named) = named else {
        return Ok(default(rules));
    };
    for &lane in named {
        NoSuchLane::check(lane, n)?;
    }
    Ok((0..n).filter(|lane| named.contains(lane)).collect())
}

/// What a line must name to choose `lanes`: nothing, if they are the default ones.
pub(crate) fn written(rules: &Rules, lanes: Vec<u32>) -> Option<Vec<u32>> {
    (lanes != default(rules)).then_some(lanes)
}
