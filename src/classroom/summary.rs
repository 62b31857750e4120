//! How the class did on each level.

use super::gradebook::{Gradebook, Standing};
use super::marking::{Marked, Scored};
use crate::game::{Category, Level};
use crate::words::{figure, plain};

impl Gradebook {
    /// For each level a line, and below it indented lines of detail.
    pub(crate) fn summary(&self) -> Vec<String> {
        let levels = self.levels.iter().enumerate();
        levels
            .flat_map(|(index, level)| self.level_summary(index, level))
            .collect()
    }

    fn level_summary(&self, index: usize, level: &Level) -> Vec<String> {
        let with = |standing| -> Vec<Option<&Scored>> {
            let results = self.rows.iter().map(|row| row.results[index]);
            let results = results.filter(|result| result.standing == standing);
            results
                .map(|result| self.file(result).and_then(Marked::scored))
                .collect()
        };
        let won = with(Standing::Won);
        let mut first = format!(
            "{}: {} of {} won",
            plain(&level.name),
            figure(won.len() as u64),
            figure(self.rows.len() as u64)
        );
        for standing in [Standing::Lost, Standing::Broken, Standing::Missing] {
            let count = with(standing).len() as u64;
            if count > 0 {
                first += &format!(", {} {}", figure(count), standing.word());
            }
        }
        let mut lines = vec![first];
        if level.goals().is_empty() {
            lines.push("  it has no goals, so nobody can win it".into());
        }
        let winners = || won.iter().flatten();
        lines.extend(spread(
            level,
            Category::Traitors,
            winners().map(|win| win.traitors).collect(),
        ));
        if !level.is_defence() {
            lines.extend(spread(
                level,
                Category::Packets,
                winners().map(|win| win.packets).collect(),
            ));
        }
        let lost = with(Standing::Lost);
        let misses = |goal| {
            lost.iter()
                .flatten()
                .filter(|loss| loss.missed.contains(&goal))
                .count()
        };
        if let Some(goal) = (0..level.goals().len())
            .rev()
            .max_by_key(|&goal| misses(goal))
            && misses(goal) > 0
        {
            let sentence = level.goals()[goal].sentence();
            lines.push(format!(
                "  most missed, by {}: {sentence}",
                figure(misses(goal) as u64)
            ));
        }
        lines
    }
}

/// The winners' figures against par.
fn spread(level: &Level, category: Category, mut figures: Vec<u64>) -> Option<String> {
    figures.sort_unstable();
    let least = *figures.first()?;
    let most = *figures.last()?;
    let mut line = format!("  {}: {}", category.words(level), figure(least));
    if most > least {
        let median = figures[(figures.len() - 1) / 2];
        line += &format!(" to {}, median {}", figure(most), figure(median));
    }
    if let Some(par) = category.par(level) {
        let reached = figures.partition_point(|&own| own <= par.value) as u64;
        line += &format!(
            "; par {}, reached by {}",
            figure(par.value),
            figure(reached)
        );
    }
    Some(line)
}
