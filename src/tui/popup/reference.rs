//! The help and the glossary.

use ratatui::text::{Line, Span};

use super::Page;
use crate::tui::actions::{Action, Offer, TABLE};
use crate::tui::keys::Keymap;
use crate::tui::widgets::{cut, wrap};

const GLOSSARY: &str = include_str!("../../../docs/glossary.md");
const COLUMN: usize = 38;

pub(crate) fn help(offers: &[Offer], keymap: &Keymap) -> Page {
    let offered = |action: Action| offers.iter().find(|offer| offer.0 == action);
    let first_keys = |actions: [Action; 4]| {
        let keys = |at: usize| {
            actions
                .into_iter()
                .filter_map(|action| Some(keymap.keys(offered(action)?.0).get(at)?.to_string()))
                .collect::<String>()
        };
        (keys(0), keys(1))
    };
    let mut rows: Vec<(String, String)> = Vec::new();
    let ((arrows, letters), (_, capitals)) = (first_keys(Action::ARROWS), first_keys(Action::LEAPS));
    rows.extend((!arrows.is_empty()).then(|| (arrows, format!("Move (or {letters})"))));
    rows.extend((!capitals.is_empty()).then(|| (capitals, "Leap (or shift and an arrow)".into())));
    let others =
        TABLE.iter().filter(|entry| entry.action.direction().is_none() && offered(entry.action).is_some());
    rows.extend(
        others.map(|entry| (keymap.key(entry.action).to_string().replace("shift-", "s-"), entry.does.into())),
    );
    rows.push(("^C".into(), "Quit at once; nothing is lost".into()));
    let page = Page::new("Keys", move |width, cx| {
        let height = rows.len().div_ceil((width / COLUMN).clamp(1, rows.len().div_ceil(12)));
        let cell = |(key, does): &(String, String)| {
            [
                Span::styled(format!("{key:>5} "), cx.theme.strong(cx.theme.accent)),
                format!("{:<1$}", cut(does, COLUMN - 6), COLUMN - 6).into(),
            ]
        };
        (0..height).map(|row| rows.iter().skip(row).step_by(height).flat_map(cell).collect()).collect()
    });
    page.widest(2 * COLUMN as u16)
        .with((Action::Help, ""), |_| ())
        .with((Action::Glossary, "glossary"), |cx| cx.open(glossary()))
}

/// The same text as the manual's.
pub(crate) fn glossary() -> Page {
    let page = Page::new("Glossary", |width, cx| {
        let mut lines = Vec::new();
        for (word, meaning) in GLOSSARY
            .lines()
            .filter_map(|row| row.strip_prefix("| **")?.strip_suffix(" |")?.split_once("** | "))
        {
            for (row, words) in wrap(&meaning.replace('`', ""), width - 14).into_iter().enumerate() {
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
