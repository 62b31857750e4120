//! The page at the end of a run: won or lost, the records, and the harm against the theorems.

use std::sync::Arc;

use ratatui::text::{Line, Span};

use super::briefing::{prose, record_lines};
use super::desk::{Scored, Shared};
use super::opening::{Opening, next_level};
use super::{panels, saving};
use crate::files::campaign;
use crate::game::{Category, Level, Verdict};
use crate::tui::actions::Action;
use crate::tui::context::Context;
use crate::tui::popup::Page;
use crate::tui::widgets::{lettering, wrap};
use crate::words::{figure, plural};

const EPILOGUE: &str = "
    You have toppled a million nodes, and never once broken a theorem.

    One traitor is helpless, because a claim needs a vouch. Two that touch spoil one cluster, which is then a
    lone traitor one tier up, and helpless again. So each tier doubles the traitors that you need, and they must
    stand just so. Random faults almost never do, which is why the grid can grow for ever.

    The pars are still there to beat. The Lab tests the theorems themselves, and there is a new challenge each day.
";

/// It opens above the playback, which is above the desk's main screen.
pub(crate) fn page(shared: &Shared, scored: Arc<Scored>, is_replay: bool) -> Page {
    let mut desk = shared.borrow_mut();
    let (level, won, helped) = (desk.level.clone(), scored.verdict.won(), desk.keeper.helped);
    let fresh = std::mem::take(&mut desk.keeper.fresh);
    let fresh: Vec<Category> = fresh
        .into_iter()
        .filter(|&category| {
            desk.keeper
                .records
                .get(category)
                .is_some_and(|record| record.value == category.figure(&scored.verdict))
        })
        .collect();
    let next = desk.keeper.key().and_then(next_level).filter(|_| won == Some(true));
    let is_finale = won == Some(true)
        && next.is_none()
        && campaign::levels().last().is_some_and(|last| Some(&*last.name) == desk.keeper.key());
    let page = Page::new(level.heading(), move |width, cx| {
        lines(&level, &scored.verdict, (&fresh, helped), width, cx)
    })
    .widest(84)
    .confirm("");
    let edit = if is_replay {
        "take over"
    } else if won == Some(true) {
        "improve"
    } else {
        "edit"
    };
    let page = match next {
        Some(next) => page.with((Action::Confirm, "next level"), move |cx| {
            cx.close();
            cx.close();
            Opening::Level(next.clone(), None).open(cx);
        }),
        None if is_finale => page.with((Action::Confirm, "the end"), |cx| {
            cx.close();
            cx.close();
            cx.open(Page::new("The end of the campaign", |width, cx| prose(EPILOGUE, width, cx)));
        }),
        None => page.with((Action::Confirm, edit), Context::close),
    };
    let desk = shared.clone();
    page.with((Action::Back, if next.is_some() || is_finale { edit } else { "" }), Context::close)
        .with((Action::Pause, "timeline"), |_| ())
        .with((Action::Save, "save"), move |cx| {
            cx.close();
            cx.open(saving::ask_name(desk.clone()));
        })
}

fn lines(
    level: &Level,
    verdict: &Verdict,
    (fresh, helped): (&[Category], bool),
    width: usize,
    cx: &Context,
) -> Vec<Line<'static>> {
    let (theme, counts, won) = (&cx.theme, verdict.counts, verdict.won());
    let (word, colour) = match won {
        Some(true) => ("VICTORY", theme.accent),
        Some(false) => ("NOT YET", theme.dim),
        None => ("VERDICT", theme.informed),
    };
    let figures =
        Category::ALL.map(|category| Some((category.figure(verdict), helped)).filter(|_| won == Some(true)));
    let beside: Vec<Line> = match won {
        Some(true) => record_lines(level, figures, fresh, theme),
        _ => {
            [(counts.fooled(), "fooled"), (counts.traitors, "traitors"), (verdict.packets, "packets forged")]
                .map(|(count, name)| {
                    Line::from(vec![
                        Span::styled(format!("{:>11} ", figure(count)), theme.strong(theme.text)),
                        name.into(),
                    ])
                })
                .into()
        }
    };
    let banner = lettering(word, theme).into_iter().zip(beside);
    let mut lines: Vec<Line> = banner
        .map(|(letters, rest)| {
            [Span::styled(format!("{letters:<29}"), theme.strong(colour))].into_iter().chain(rest).collect()
        })
        .collect();
    let tally = format!(
        "{} harmed: {} torn, {} captive, {} starved. {} informed.",
        plural(counts.harmed(), "node"),
        figure(counts.torn),
        figure(counts.captive),
        figure(counts.starved),
        figure(counts.informed)
    );
    lines.push(Line::default());
    lines.extend(wrap(&tally, width).into_iter().map(|words| Line::styled(words, theme.strong(theme.text))));
    lines.extend(panels::harm_rows(verdict, width, theme, wrap));
    if won == Some(true) && !level.debriefing.is_empty() {
        lines.push(Line::default());
        lines.extend(prose(&level.debriefing, width, cx));
    }
    lines.extend((won == Some(false)).then(Line::default));
    let failures =
        verdict.failures().into_iter().flat_map(|failure| wrap(&format!("Not met: {failure}"), width));
    lines.extend(failures.map(|words| Line::styled(words, theme.bad)));
    lines
}
