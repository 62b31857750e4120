//! The player's records on a level, each with its medal and its par.

use ratatui::text::{Line, Span};

use crate::game::{Category, Level, Medal, Records};
use crate::ui::theme::Theme;
use crate::words::figure;

/// For each category of record, its figure and whether it was set with help.
pub(crate) type Figures = [Option<(u64, bool)>; 3];

pub(crate) fn figures(records: &Records) -> Figures {
    Category::ALL.map(|category| {
        let record = records.get(category)?;
        Some((record.value, record.attack.helped))
    })
}

pub(crate) fn medal(medal: Option<Medal>, theme: &Theme) -> Span<'static> {
    match medal {
        None => Span::styled("·", theme.dim),
        Some(Medal::Bronze) => Span::styled("○", theme.text),
        Some(Medal::Silver) => Span::styled("◐", theme.text),
        Some(Medal::Gold) => Span::styled("★", theme.strong(theme.accent)),
    }
}

/// A line for each record that is worth playing for. Those in `new` are marked.
pub(crate) fn record_lines(
    level: &Level,
    figures: Figures,
    new: &[Category],
    theme: &Theme,
) -> Vec<Line<'static>> {
    let written = figures.map(|own| own.map_or("-".into(), |(value, _)| figure(value)));
    let digits = written.iter().map(String::len).max().unwrap_or(0);
    let letters = level.score.words().len().max(8);
    let mut lines = Vec::new();
    for category in Category::shown(level) {
        let own = figures[category as usize];
        let number = &written[category as usize];
        let remark = match own {
            Some((_, true)) => Span::styled(" helped", theme.dim),
            _ if new.contains(&category) => Span::styled(" new!", theme.strong(theme.good)),
            _ => "".into(),
        };
        let par = category.par(level).map(|par| {
            let kind = match category.best(level) {
                _ if par.optimal => " (optimal)",
                // Beside the verdict's map there is no room for both a remark and the longer words.
                _ if !remark.content.is_empty() => "",
                Some(_) => " (by hand)",
                None => " (best found)",
            };
            format!("par {}{kind}", figure(par.value))
        });
        let mut unit = category.words(level);
        if number == "1" {
            unit = unit.trim_end_matches('s');
        }
        lines.push(Line::from(vec![
            medal(own.map(|(value, _)| category.medal(level, value)), theme),
            Span::styled(format!(" {number:>digits$}"), theme.strong(theme.text)),
            format!(" {unit:<letters$} ").into(),
            Span::styled(par.unwrap_or_default(), theme.dim),
            remark,
        ]));
        if let Some(best) = category.best(level) {
            let words = format!("  the record to beat is {}", figure(best.value));
            lines.push(Line::styled(words, theme.dim));
        }
    }
    lines
}
