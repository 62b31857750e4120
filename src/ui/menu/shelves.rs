//! What each list holds.

use std::cell::OnceCell;
use std::path::{Path, PathBuf};

use ratatui::text::{Line, Span};

use super::shelf::{Item, Shelf};
use crate::format::campaign;
use crate::game::{Attack, Category, Level, Medal};
use crate::platform::FileKind;
use crate::solver;
use crate::store::{Files, PackEntry, name_of_file};
use crate::ui::editor;
use crate::ui::play::{Opening, figures, level_key, medal, prose, record_lines};
use crate::ui::popup::{Ask, Page, Wait};
use crate::ui::screen::Context;
use crate::ui::widgets::Column;
use crate::words::{figure, plain, plural};

struct Honours {
    is_won: bool,
    /// For each record that the level shows.
    medals: Vec<Option<Medal>>,
}

fn level_item(
    label: String,
    level: Level,
    file: Option<PathBuf>,
    cx: &mut Context,
) -> (Item, Honours) {
    let key = level_key(&level, file.as_deref());
    let figures = figures(&cx.attempt(cx.home.records(&key)).unwrap_or_default());
    let is_begun = cx.home.has_draft(&key);
    let medals: Vec<Option<Medal>> = Category::shown(&level)
        .map(|category| figures[category as usize].map(|(value, _)| category.medal(&level, value)))
        .collect();
    let is_done = figures[0].is_some();
    // With no record to play for, the win itself is the only mark.
    let marks = if medals.is_empty() {
        vec![is_done.then_some(Medal::Bronze)]
    } else {
        medals.clone()
    };
    let shown = level.clone();
    let edited = level.clone();
    let edited_file = file.clone();
    let has_goals = !level.goals().is_empty();
    let details = move |column: &mut Column, cx: &Context| {
        column.heading(
            &shown.heading(),
            &format!("{} nodes", figure(shown.grid().nodes())),
        );
        let records = if has_goals {
            record_lines(&shown, figures, &[], &cx.theme)
        } else {
            Vec::new()
        };
        let words = if shown.briefing.is_empty() && !has_goals {
            "No goals and no limits. Place what you like, and see what the theorems make of it."
        } else {
            &shown.briefing
        };
        let legend = has_goals.then(|| Line::styled("★ par   ◐ near par   ○ won", cx.theme.dim));
        let resumes =
            is_begun.then(|| Line::styled("Your work on it is kept, and resumes.", cx.theme.good));
        let blank = || [Line::default()];
        let lines = blank()
            .into_iter()
            .chain(prose(words, column.width(), cx))
            .chain(blank())
            .chain(records)
            .chain(legend)
            .chain(resumes);
        lines.for_each(|line| column.line(line));
    };
    let item = Item {
        label,
        file: file.clone(),
        is_done,
        badge: Box::new(move |theme| {
            let marks = marks
                .iter()
                .filter(|_| has_goals)
                .map(|&won| medal(won, theme));
            marks.chain([Span::from(" ")]).collect()
        }),
        details: Box::new(details),
        open: Some(Box::new(move |cx| {
            Opening::Level(level.clone(), file.clone()).open(cx)
        })),
        edit: Some(Box::new(move |cx| {
            editor::open(edited.clone(), edited_file.clone(), cx)
        })),
    };
    (
        item,
        Honours {
            is_won: is_done,
            medals,
        },
    )
}

pub(crate) fn campaign(cx: &mut Context) {
    let stock = |cx: &mut Context| {
        let mut items = Vec::new();
        let mut medals = Vec::new();
        for (number, chapter) in (1..).zip(campaign::chapters()) {
            items.push(Item::heading(format!("{number}  {}", chapter.title)));
            for (place, level) in (1..).zip(&chapter.levels) {
                let (item, won) = level_item(
                    format!("{number}-{place} {}", level.heading()),
                    level.clone(),
                    None,
                    cx,
                );
                medals.push(won);
                items.push(item);
            }
        }
        items.push(Item::heading("Drills".to_owned()));
        let drills = campaign::drills().iter();
        items.extend(drills.map(|drill| level_item(drill.heading(), drill.clone(), None, cx).0));
        (items, tally(&medals))
    };
    Shelf::open("Campaign", stock, cx);
}

fn tally(levels: &[Honours]) -> String {
    let won = levels.iter().filter(|level| level.is_won).count();
    let medals = || levels.iter().flat_map(|level| &level.medals);
    let gold = medals()
        .filter(|medal| **medal == Some(Medal::Gold))
        .count();
    format!(
        "{won} of {} won · {gold} of {} ★",
        levels.len(),
        medals().count()
    )
}

/// A folder of levels, as a chapter.
pub(crate) fn open_pack(folder: PathBuf, cx: &mut Context) {
    let title = cx.files().pack_title(&folder);
    let stock = move |cx: &mut Context| {
        let mut items = Vec::new();
        let mut medals = Vec::new();
        for (place, PackEntry { path, level }) in (1..).zip(cx.files().pack(&folder)) {
            let item = match level {
                Ok(level) => {
                    let is_untitled = level.title.is_empty() && level.name.is_empty();
                    let heading = if is_untitled {
                        plain(&name_of_file(&path))
                    } else {
                        level.heading()
                    };
                    let has_goals = !level.goals().is_empty();
                    let (item, won) =
                        level_item(format!("{place} {heading}"), level, Some(path), cx);
                    medals.extend(has_goals.then_some(won));
                    item
                }
                Err(error) => {
                    let label = format!("{place} {}", plain(&name_of_file(&path)));
                    let about = format!("This cannot be played: {}", error.cause());
                    Item::new(label, about, move |cx| {
                        cx.open(Page::file_error("That cannot be opened", &error))
                    })
                }
            };
            // A pack is somebody's whole, so nothing is removed from it here.
            items.push(Item { file: None, ..item });
        }
        (items, tally(&medals))
    };
    Shelf::open(&title, stock, cx);
}

fn pack_items(files: &Files, folder: &Path) -> Vec<Item> {
    let item = |path: PathBuf| {
        let about = format!(
            "A pack of levels, to be played in order.\n\n{}",
            path.display()
        );
        Item::new(format!("{}…", files.pack_title(&path)), about, move |cx| {
            open_pack(path.clone(), cx)
        })
    };
    files.packs_in(folder).into_iter().map(item).collect()
}

pub(crate) fn sandboxes(cx: &mut Context) {
    let stock = |cx: &mut Context| {
        let label =
            |level: &Level| format!("{}  {} nodes", level.grid(), figure(level.grid().nodes()));
        (
            campaign::sandboxes()
                .map(|level| level_item(label(&level), level, None, cx).0)
                .collect(),
            String::new(),
        )
    };
    Shelf::open("Sandbox", stock, cx);
}

pub(crate) fn challenges(cx: &mut Context) {
    fn make(cx: &mut Context, level: impl FnOnce() -> Level + Send + 'static) {
        Wait::open(
            "Making a challenge, and proving that it can be won",
            cx,
            |_| Ok(level()),
            |level, cx| Opening::Level(level, None).open(cx),
        );
    }
    fn seeded(
        label: String,
        about: String,
        level: impl Fn(u64) -> Level + Copy + Send + 'static,
    ) -> Item {
        Item::new(label, about, move |cx| {
            let seed = (1 + cx.host.fresh_seed() % 99_999).to_string();
            let advice = "Take this one, or type another. The same seed resumes your work on it.";
            cx.open(Ask::new("Seed", advice, &seed, move |seed, cx| {
                let seed = seed.parse().map_err(|_| "A seed is a whole number.")?;
                make(cx, move || level(seed));
                Ok(())
            }));
        })
    }
    const SHARING: &str =
        "It is made from a seed. Give a friend the seed, and they get the same level.";
    let stock = |_: &mut Context| {
        let daily = Item::new(
            "Today's challenge",
            "One for each date, the same for everyone.",
            |cx| {
                let today = cx.host.today();
                make(cx, move || solver::daily(today));
            },
        );
        let kinds = solver::KINDS.iter().map(|kind| {
            seeded(
                kind.title.into(),
                format!("{}.\n\n{SHARING}", kind.about),
                move |seed| kind.challenge(seed),
            )
        });
        ([daily].into_iter().chain(kinds).collect(), String::new())
    };
    Shelf::open("Challenges", stock, cx);
}

fn file_item(path: PathBuf, about: &str) -> Item {
    let name = path
        .file_stem()
        .unwrap_or_default()
        .to_string_lossy()
        .into_owned();
    Item {
        file: Some(path.clone()),
        ..Item::new(name, format!("{about}\n\n{}", path.display()), move |cx| {
            open_path(&path, cx)
        })
    }
}

/// Its file is read when it is first chosen, unless that would hold the keys up.
fn attack_item(path: PathBuf, about: &str) -> Item {
    let mut item = file_item(path.clone(), about);
    let summary = OnceCell::new();
    let summarise = move |files: &Files| {
        files.metadata(&path).filter(|file| file.bytes < 1 << 20)?;
        let Attack {
            level,
            plan,
            outcome,
            ..
        } = files.read(&path).ok()?.uncompiled_attack().ok()?;
        let seen = outcome.map(|seen| {
            format!(
                ", {}. Saved with {} fooled and {} starved",
                plural(seen.packets, "packet"),
                figure(seen.torn.saturating_add(seen.captive)),
                figure(seen.starved)
            )
        });
        Some(format!(
            "{}: {}{}.",
            level.heading(),
            plural(plan.traitors.len() as u64, "traitor"),
            seen.unwrap_or_default()
        ))
    };
    let usual = item.details;
    item.details = Box::new(move |column, cx| {
        usual(column, cx);
        column.gap();
        summary
            .get_or_init(|| summarise(cx.files()))
            .iter()
            .for_each(|words| column.wrapped(words, cx.theme.strong(cx.theme.text)));
    });
    item
}

pub(crate) fn attacks(cx: &mut Context) {
    let stock = |cx: &mut Context| {
        let about = "It plays back at once. Then you can take it over: your edits go to a copy.";
        let mut items: Vec<Item> = cx
            .files()
            .ron_files(&cx.home.attacks())
            .into_iter()
            .map(|path| attack_item(path, about))
            .collect();
        let about = cx.keymap.expand("While you play, {save} saves your attack to this list. An attack from elsewhere can be opened by its path.");
        items.push(Item::new("Open another file…", about, open_file));
        (items, "newest first".into())
    };
    Shelf::open("Saved attacks", stock, cx);
}

pub(crate) fn own_levels(cx: &mut Context) {
    let stock = |cx: &mut Context| {
        let about = format!(
            "Paint regions, set budgets and goals, and test it. Levels in this folder appear here, and so does each folder of levels:\n\n{}",
            cx.home.levels().display()
        );
        let mut items = vec![Item::new("New level…", about, editor::open_new)];
        items.extend(pack_items(cx.files(), &cx.home.levels()));
        for path in cx.files().ron_files(&cx.home.levels()) {
            items.push(
                match cx.files().read(&path).and_then(|source| source.level()) {
                    Ok(level) => level_item(level.heading(), level, Some(path), cx).0,
                    Err(error) => {
                        file_item(path, &format!("This file is broken: {}", error.cause()))
                    }
                },
            );
        }
        (items, String::new())
    };
    Shelf::open("Your levels", stock, cx);
}

pub(crate) fn open_file(cx: &mut Context) {
    let here = cx.host.working_folder();
    cx.open(Ask::new(
        "Open a level, a pack or an attack",
        &format!("Type or paste its path. You are in {}", here.display()),
        "",
        |typed, cx| {
            // A file dropped on a terminal arrives quoted or escaped.
            let unquoted = shlex::split(typed)
                .and_then(|words| words.into_iter().next())
                .unwrap_or_default();
            let expanded = |text: &str| {
                text.strip_prefix("~/")
                    .zip(cx.host.home_folder())
                    .map_or_else(|| text.into(), |(rest, home)| home.join(rest))
            };
            let path = [typed, &unquoted]
                .map(expanded)
                .into_iter()
                .find(|path| {
                    cx.files()
                        .kind(path)
                        .is_some_and(|kind| kind != FileKind::Special)
                })
                .ok_or("There is no such file or folder.")?;
            open_path(&path, cx);
            Ok(())
        },
    ));
}

fn open_path(path: &Path, cx: &mut Context) {
    if cx.files().is_folder(path) {
        return open_pack(path.into(), cx);
    }
    match Opening::of_file(cx.files(), path) {
        Ok(opening) => opening.open(cx),
        Err(error) => cx.open(Page::file_error("That file cannot be opened", &error)),
    }
}
