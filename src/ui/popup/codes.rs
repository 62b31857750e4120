//! Codes in the game: copying one, and opening what one holds.

use std::path::{Path, PathBuf};

use ratatui::text::Line;

use super::{Choose, Page};
use crate::format::{self, Document, FileError, Kind, code};
use crate::game::{Attack, Level};
use crate::store::{StoreError, file_stem};
use crate::ui::destination::{Destination, Listing};
use crate::ui::opening::Opening;
use crate::ui::screen::Context;
use crate::ui::widgets::wrap;

/// The most of a code that is shown. A longer one is saved as well.
const MOST_SHOWN: usize = 1_000;

pub(crate) fn share(attack: &Attack, cx: &mut Context) {
    let about = "Anyone can paste it into the game, to watch this attack and take it over.";
    let code = code::of_attack(attack);
    copy_code(&cx.host.link(&code), code, about, cx);
}

/// Copies the `code`, or a link to it. The code is shown too, since a terminal may refuse to copy and not say so.
pub(super) fn copy_code(copied: &str, code: String, about: &'static str, cx: &mut Context) {
    cx.host.copy(copied);
    let title = if copied == code {
        "Copied as a code"
    } else {
        "Copied as a link"
    };
    let saved = (code.len() > MOST_SHOWN).then(|| cx.store.export("code", "txt", code.as_bytes()));
    let fallback = match saved.and_then(|saved| cx.attempt(saved)) {
        Some(path) => format!(
            "It is too long to show whole, so it is also in {}",
            path.display()
        ),
        None => {
            "If nothing was copied, select it here. Hold Shift if the game takes the mouse.".into()
        }
    };
    let page =
        Page::new(title, move |width, cx| {
            let mut lines = vec![Line::default()];
            lines.extend(wrap(about, width).into_iter().map(Line::from));
            lines.push(Line::default());
            let shown = code.as_bytes()[..code.len().min(MOST_SHOWN)].chunks(width);
            lines.extend(shown.map(|row| {
                Line::styled(String::from_utf8_lossy(row).into_owned(), cx.theme.accent)
            }));
            lines.push(Line::default());
            lines.extend(
                wrap(&fallback, width)
                    .into_iter()
                    .map(|row| Line::styled(row, cx.theme.dim)),
            );
            lines
        });
    // Else a selection of several rows would take in the board beside them.
    cx.open(page.widest(u16::MAX));
}

/// `text` holds a code, sound or not.
pub(crate) fn open_code(text: Document, cx: &mut Context) {
    match Shared::read(text) {
        Ok(shared) => shared.open(cx),
        Err(error) => cx.open(Page::file_error("That code cannot be opened", &error)),
    }
}

/// What the codes in some text hold.
pub(crate) enum Shared {
    Attacks(Vec<Attack>),
    /// With the name of their pack, if they came as one.
    Levels(Vec<Level>, Option<String>),
}

impl Shared {
    pub(crate) fn read(text: Document) -> Result<Self, FileError> {
        let documents = text.unpacked()?;
        Ok(if documents[0].kind() == Some(Kind::Level) {
            let levels: Result<_, _> = documents.iter().map(Document::level).collect();
            Self::Levels(levels?, code::pack_name(&documents[0]))
        } else {
            Self::Attacks(
                documents
                    .iter()
                    .map(Document::attack)
                    .collect::<Result<_, _>>()?,
            )
        })
    }

    pub(crate) fn open(self, cx: &mut Context) {
        let watch = |attack: Attack, cx: &mut Context| {
            let name = format!("shared-{}", file_stem(&attack.level.name));
            cx.go(Destination::Play(Opening::Replay(attack, name)));
        };
        match self {
            Self::Attacks(mut attacks) if attacks.len() == 1 => watch(attacks.remove(0), cx),
            Self::Attacks(attacks) => {
                let add = |menu: Choose, attack: Attack| {
                    menu.with(attack.level.heading(), "", move |_, cx| watch(attack, cx))
                };
                cx.open(
                    attacks
                        .into_iter()
                        .fold(Choose::new("Watch which attack?"), add),
                );
            }
            Self::Levels(mut levels, None) if levels.len() == 1 => {
                let level = levels.remove(0);
                let text = format::to_ron("Level", &level);
                let place = |name: &str| vec![(PathBuf::from(format!("{name}.ron")), text.clone())];
                let (name, kept) = keep(&level.heading(), &place, cx);
                cx.attempt(kept);
                let file = cx.store.levels().join(format!("{name}.ron"));
                cx.go(Destination::Play(Opening::Level(level, Some(file))));
            }
            Self::Levels(levels, pack) => {
                let place = |name: &str| {
                    let file = |(number, level): (u32, &Level)| {
                        let file = format!("{number}-{}.ron", file_stem(&level.name));
                        (Path::new(name).join(file), format::to_ron("Level", level))
                    };
                    (1..).zip(&levels).map(file).collect()
                };
                let (name, kept) = keep(pack.as_deref().unwrap_or("shared"), &place, cx);
                if cx.attempt(kept).is_some() {
                    cx.go(Destination::Menu(Listing::Pack(
                        cx.store.levels().join(name),
                    )));
                }
            }
        }
    }
}

/// Puts levels among the player's own, under a name like `wanted`, which it returns. `place` gives
/// their files for a name. A second visit finds the same files, and nothing else is ever replaced.
fn keep(
    wanted: &str,
    place: &dyn Fn(&str) -> Vec<(PathBuf, String)>,
    cx: &Context,
) -> (String, Result<(), StoreError>) {
    let root = cx.store.levels();
    let files = cx.files();
    let stem = file_stem(wanted);
    for name in std::iter::once(stem.clone()).chain((2..).map(|number| format!("{stem}-{number}")))
    {
        let wanted = place(&name);
        let is_there = |(path, text): &(PathBuf, String)| {
            files
                .read(&root.join(path))
                .is_ok_and(|old| old.text == *text)
        };
        let is_taken = |(path, _): &(PathBuf, String)| {
            path.iter()
                .next()
                .is_some_and(|first| files.exists(&root.join(first)))
        };
        if wanted.iter().all(is_there) {
            return (name, Ok(()));
        } else if !wanted.iter().any(is_taken) {
            let written = wanted
                .iter()
                .try_for_each(|(path, text)| files.overwrite(&root.join(path), text.as_bytes()));
            return (name, written);
        }
    }
    unreachable!("a folder holds only so many files")
}
