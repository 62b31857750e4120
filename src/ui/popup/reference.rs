//! The help and the glossary.

use ratatui::text::{Line, Span};

use super::Page;
use crate::ui::actions::{Action, Offer, TABLE};
use crate::ui::keys::Keymap;
use crate::ui::widgets::{cut, wrap};
use crate::words::capital;

const GLOSSARY: &str = include_str!("../../../docs/glossary.md");
const COLUMN: usize = 38;

pub(crate) fn help(offers: &[Offer], keymap: &Keymap) -> Page {
    let offered = |action: Action| offers.iter().find(|offer| offer.0 == action);
    let mut rows: Vec<(String, String)> = Vec::new();
    // Arrows that do the same share a row, which says what they do on this screen.
    let mut arrows: Vec<Offer> = [Action::Left, Action::Right, Action::Up, Action::Down]
        .into_iter()
        .filter_map(offered)
        .copied()
        .collect();
    if arrows.len() == 4 && arrows.iter().all(|arrow| arrow.1 == arrows[0].1) {
        // The order of h, j, k and l.
        arrows.swap(1, 3);
    }
    let keys = |group: &[Offer], at: usize| -> String {
        group
            .iter()
            .filter_map(|offer| Some(keymap.keys(offer.0).get(at)?.to_string()))
            .collect()
    };
    for group in arrows.chunk_by(|a, b| a.1 == b.1) {
        let does = if group[0].1.is_empty() {
            "move"
        } else {
            group[0].1
        };
        rows.push((
            keys(group, 0),
            format!("{} (or {})", capital(does), keys(group, 1)),
        ));
    }
    let leaps: Vec<Offer> = Action::LEAPS
        .into_iter()
        .filter_map(offered)
        .copied()
        .collect();
    rows.extend(
        (!leaps.is_empty()).then(|| (keys(&leaps, 1), "Leap (or shift and an arrow)".into())),
    );
    let others = TABLE
        .iter()
        .filter(|entry| entry.action.direction().is_none() && offered(entry.action).is_some());
    rows.extend(others.map(|entry| {
        (
            keymap.key(entry.action).to_string().replace("shift-", "s-"),
            entry.does.into(),
        )
    }));
    rows.push(("^C".into(), "Quit at once; nothing is lost".into()));
    let page = Page::new("Keys", move |width, cx| {
        let height = rows
            .len()
            .div_ceil((width / COLUMN).clamp(1, rows.len().div_ceil(12)));
        let cell = |(key, does): &(String, String)| {
            [
                Span::styled(format!("{key:>5} "), cx.theme.strong(cx.theme.accent)),
                format!("{:<1$}", cut(does, COLUMN - 6), COLUMN - 6).into(),
            ]
        };
        (0..height)
            .map(|row| {
                rows.iter()
                    .skip(row)
                    .step_by(height)
                    .flat_map(cell)
                    .collect()
            })
            .collect()
    });
    page.widest(2 * COLUMN as u16)
        .with((Action::Help, ""), |_| ())
        .with((Action::Glossary, "glossary"), |cx| cx.open(glossary()))
}

/// The same text as the manual's.
pub(crate) fn glossary() -> Page {
    let page = Page::new("Glossary", |width, cx| {
        let mut lines = Vec::new();
        for (word, meaning) in GLOSSARY.lines().filter_map(|row| {
            row.strip_prefix("| **")?
                .strip_suffix(" |")?
                .split_once("** | ")
        }) {
            for (row, words) in wrap(&meaning.replace('`', ""), width - 14)
                .into_iter()
                .enumerate()
            {
                let word = Span::styled(
                    format!("{:<14}", if row == 0 { word } else { "" }),
                    cx.theme.strong(cx.theme.accent),
                );
                lines.push(Line::from(vec![word, words.into()]));
            }
        }
        lines
    });
    page.widest(100).with((Action::Glossary, ""), |_| ())
}
