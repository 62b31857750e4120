//! The player's records on a level, each with its medal and its par.

use ratatui::text::{Line, Span};

use crate::game::{Category, Level, Medal, Records};
use crate::ui::theme::Theme;
use crate::words::figure;

/// For each category of record, its figure, whether it was set with help, and the medal that it had
/// earned under earlier pars.
pub(crate) type Figures = [Option<(u64, bool, Medal)>; 3];

pub(crate) fn figures(records: &Records) -> Figures {
    Category::ALL.map(|category| {
        let record = records.get(category)?;
        Some((record.value, record.attack.helped, record.earned(category)))
    })
}

pub(crate) fn medal(medal: Option<Medal>, theme: &Theme) -> Span<'static> {
    match medal {
        None => Span::styled("·", theme.dim),
        Some(Medal::Bronze) => Span::styled("✓", theme.text),
        Some(Medal::Silver) => Span::styled("☆", theme.text),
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
    lines_of(
        level,
        &Vec::from_iter(Category::shown(level)),
        figures,
        new,
        theme,
    )
}

/// The same for one win. It also has each par that the win beats, and if none is a contest, them all.
pub(crate) fn win_lines(
    level: &Level,
    figures: Figures,
    new: &[Category],
    theme: &Theme,
) -> Vec<Line<'static>> {
    let contests = Vec::from_iter(Category::shown(level));
    let is_told = |category: &Category| {
        let has_par = category.par(level).is_some();
        contests.contains(category)
            || has_par && contests.is_empty()
            || beaten(level, *category, figures).is_some()
    };
    let told = Vec::from_iter(Category::ALL.into_iter().filter(is_told));
    lines_of(level, &told, figures, new, theme)
}

/// The best figure that the level knows of, if the player's is better.
fn beaten(level: &Level, category: Category, figures: Figures) -> Option<u64> {
    let known = category.best(level).or(category.par(level))?.value;
    let (own, ..) = figures[category as usize]?;
    category.beats(own, known).then_some(known)
}

fn lines_of(
    level: &Level,
    categories: &[Category],
    figures: Figures,
    new: &[Category],
    theme: &Theme,
) -> Vec<Line<'static>> {
    let written = figures.map(|own| own.map_or("-".into(), |(value, ..)| figure(value)));
    let digits = written.iter().map(String::len).max().unwrap_or(0);
    let letters = level.score.words().len().max(8);
    let mut lines = Vec::new();
    for &category in categories {
        let own = figures[category as usize];
        let number = &written[category as usize];
        let remark = match own {
            Some((_, true, _)) => Span::styled(" helped", theme.dim),
            _ if new.contains(&category) => Span::styled(" new!", theme.strong(theme.good)),
            _ => "".into(),
        };
        let par = category.par(level).map(|par| {
            let kind = match category.best(level) {
                // Beside the verdict's map there is no room for both a remark and the kind of par.
                _ if !remark.content.is_empty() => "",
                _ if par.optimal => " (optimal)",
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
            medal(
                own.map(|(value, _, earned)| earned.max(category.medal(level, value))),
                theme,
            ),
            Span::styled(format!(" {number:>digits$}"), theme.strong(theme.text)),
            format!(" {unit:<letters$} ").into(),
            Span::styled(par.unwrap_or_default(), theme.dim),
            remark,
        ]));
        if let Some(known) = beaten(level, category, figures) {
            let words = format!("  beats the best known, {}!", figure(known));
            lines.push(Line::styled(words, theme.strong(theme.good)));
        } else if let Some(best) = category.best(level) {
            let words = format!("  the record to beat is {}", figure(best.value));
            lines.push(Line::styled(words, theme.dim));
        }
    }
    lines
}
