//! The help and the glossary.

use ratatui::text::{Line, Span};

use super::{Choose, Page};
use crate::format::campaign::{self, Stop};
use crate::ui::actions::{Action, Offer, TABLE};
use crate::ui::destination::Destination;
use crate::ui::keys::Keymap;
use crate::ui::widgets::{cut, wrap};
use crate::words::capital;

const GLOSSARY: &str = include_str!("../../../docs/glossary.md");
const COLUMN: usize = 38;

pub(crate) fn help(offers: &[Offer], keymap: &Keymap) -> Page {
    let offered = |action: Action| offers.iter().find(|offer| offer.0 == action);
    let among = |actions: [Action; 4]| Vec::from_iter(actions.into_iter().filter_map(offered));
    // The first or the second key of each action in a group.
    let keys = |group: &[&Offer], at: usize| -> String {
        let keys = group
            .iter()
            .filter_map(|offer| keymap.keys(offer.0).get(at));
        keys.map(ToString::to_string).collect()
    };
    let mut rows: Vec<(String, String)> = Vec::new();
    let mut arrows = among([Action::Left, Action::Right, Action::Up, Action::Down]);
    if arrows.len() == 4 && arrows.iter().all(|arrow| arrow.1 == arrows[0].1) {
        // The order of h, j, k and l.
        arrows.swap(1, 3);
    }
    // Arrows that do the same share a row, which says what they do on this screen.
    for group in arrows.chunk_by(|a, b| a.1 == b.1) {
        let does = match group[0].1 {
            "" => "Move".into(),
            label => capital(label),
        };
        rows.push((keys(group, 0), format!("{does} (or {})", keys(group, 1))));
    }
    let leaps = among(Action::LEAPS);
    if !leaps.is_empty() {
        rows.push((keys(&leaps, 1), "Leap (or shift and an arrow)".into()));
    }
    for entry in TABLE {
        if entry.action.direction().is_none() && offered(entry.action).is_some() {
            let key = keymap.key(entry.action).to_string();
            rows.push((key.replace("shift-", "s-"), entry.does.into()));
        }
    }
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
        let line = |row| rows.iter().skip(row).step_by(height).flat_map(cell);
        (0..height).map(|row| line(row).collect()).collect()
    });
    page.widest(2 * COLUMN as u16)
        .with((Action::Help, ""), |_| ())
        .with((Action::Glossary, "glossary"), |cx| cx.open(glossary()))
}

/// The word and its meaning, if `row` is a row of the manual's table of words.
fn definition(row: &str) -> Option<(&str, &str)> {
    let cells = row.strip_prefix("| **")?.strip_suffix(" |")?;
    cells.split_once("** | ")
}

/// The same text as the manual's.
pub(crate) fn glossary() -> Page {
    let page = Page::new("Glossary", |width, cx| {
        let mut lines = Vec::new();
        let style = cx.theme.strong(cx.theme.accent);
        for (mut word, meaning) in GLOSSARY.lines().filter_map(definition) {
            for words in wrap(&meaning.replace('`', ""), width - 14) {
                let lead = Span::styled(format!("{word:<14}"), style);
                lines.push(Line::from(vec![lead, words.into()]));
                word = "";
            }
        }
        lines
    });
    page.widest(100)
        .with((Action::Lessons, "lessons"), |cx| cx.open(lessons()))
        .with((Action::Glossary, ""), |_| ())
}

/// The campaign's lessons. Each comes back to where the player was.
fn lessons() -> Choose {
    let mut list = Choose::new("See it work");
    for stop in campaign::route() {
        if let Stop::Lesson(name) = stop
            && let Some(written) = campaign::written_lesson(name)
        {
            list = list.with(written.title, "", move |_, cx| {
                if let Some(lesson) = campaign::lesson(name) {
                    cx.go(Destination::Lesson(lesson, None));
                }
            });
        }
    }
    list
}
