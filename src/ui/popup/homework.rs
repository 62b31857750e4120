//! A pack's round trip: the teacher hands it out, a student hands it in, and the teacher marks it.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use ratatui::text::Line;

use super::codes::copy_code;
use super::{Choose, Page, Wait};
use crate::classroom::{AssignedLevels, Download, Gradebook, Mark, Sheet, SheetError};
use crate::engine::Stopped;
use crate::format::{FileError, code};
use crate::game::{Attack, Category, Level, Plan};
use crate::store::{PackEntry, file_stem, name_of_file};
use crate::ui::destination::{Destination, MarkedClass};
use crate::ui::job::Job;
use crate::ui::screen::Context;
use crate::ui::widgets::wrap;
use crate::words::{capital, listed, plain, plural};

/// A page of paragraphs. One that starts with blanks keeps them on each of its lines.
pub(crate) fn page_of(title: &str, paragraphs: Vec<String>) -> Page {
    Page::new(title, move |width, _| {
        let mut lines = vec![Line::default()];
        for paragraph in &paragraphs {
            let words = paragraph.trim_start();
            let indent = &paragraph[..paragraph.len() - words.len()];
            let rows = wrap(words, width - indent.len()).into_iter();
            lines.extend(rows.map(|row| Line::from(format!("{indent}{row}"))));
        }
        lines.push(Line::default());
        lines
    })
}

/// Attacks are matched to their level by its name, so homework always has one.
fn named(mut level: Level, file: &Path) -> Level {
    if level.name.is_empty() {
        level.name = name_of_file(file);
    }
    level
}

pub(crate) fn hand_out(pack: &Path, cx: &mut Context) {
    let entries = cx.files().pack(pack).into_iter();
    let levels = entries.map(|PackEntry { path, level }| Ok(named(level?, &path).for_sharing()));
    let levels: Vec<Level> = match levels.collect() {
        Ok(levels) => levels,
        Err(error) => return cx.open(Page::file_error("Mend this level first", &error)),
    };
    let name = file_stem(&cx.files().pack_title(pack));
    let save = |solver: bool| {
        let mut levels = levels.clone();
        let name = name.clone();
        move |_: &mut (), cx: &mut Context| {
            levels.iter_mut().for_each(|level| level.solver &= solver);
            let code = code::of_pack(&name, &levels);
            let (ending, contents, advice) = match cx.host.page_opening(&code) {
                Some(page) => (
                    "html",
                    page,
                    "It is the whole game, and opens on this pack.",
                ),
                None => ("txt", code.into_bytes(), "Students open it in the game."),
            };
            if let Some(path) = cx.attempt(cx.store.export(&name, ending, &contents)) {
                cx.tell(format!("Saved {}. {advice}", path.display()));
            }
        }
    };
    cx.open(
        Choose::new("Hand it out")
            .intro("One file for your course site, with no solutions, par plans or hints.")
            .with(
                "With the solver off",
                "The game offers no nudge and no search.",
                save(false),
            )
            .with(
                "With the solver on",
                "An attack made with it says so.",
                save(true),
            ),
    );
}

/// The player's own win if there is one, else a helped one, else the work in progress.
fn best_attack(level: Level, file: &Path, cx: &mut Context) -> Option<(Attack, bool)> {
    let key = cx.attempt(cx.store.key(&level, Some(file)))?;
    let records = cx.store.records(&key, &level);
    let wins = [Category::Packets, Category::Traitors, Category::Nodes]
        .map(|category| records.get(category));
    let win = wins
        .into_iter()
        .flatten()
        .min_by_key(|record| record.attack.helped);
    let (plan, helped) = match win {
        Some(record) => (record.attack.plan.clone(), record.attack.helped),
        None => {
            let history = cx.store.work(&key, &level).history;
            (Plan::clone(history.plan()), history.is_helped())
        }
    };
    let mut attack = Attack::new(named(level, file), plan);
    attack.helped = helped;
    (!attack.plan.is_empty() || win.is_some()).then_some((attack, win.is_some()))
}

pub(crate) fn hand_in(pack: &Path, cx: &mut Context) {
    let mut attacks = Vec::new();
    let mut not_won = Vec::new();
    let entries = cx.files().pack(pack);
    let count = entries.len();
    for PackEntry { path, level } in entries {
        let heading = level
            .as_ref()
            .map_or_else(|_| plain(&name_of_file(&path)), Level::heading);
        let best = level.ok().and_then(|level| best_attack(level, &path, cx));
        not_won.extend(
            best.as_ref()
                .is_none_or(|(_, is_won)| !is_won)
                .then_some(heading),
        );
        attacks.extend(best.map(|(attack, _)| attack));
    }
    if attacks.is_empty() {
        return cx.warn("There is nothing to hand in yet. Play a level first.");
    }
    let mut intro = format!(
        "You have won {} of {}.",
        count - not_won.len(),
        plural(count as u64, "level")
    );
    if !not_won.is_empty() {
        intro += &format!(" Not yet won: {}.", listed(&not_won));
    }
    let code = code::of_attacks(&attacks);
    let title = cx.files().pack_title(pack);
    let text = format!("Turncoat homework: {title}\n{intro}\n\n{code}\n");
    let save = move |_: &mut (), cx: &mut Context| {
        let saved = cx
            .store
            .export(&format!("{title} homework"), "txt", text.as_bytes());
        if let Some(path) = cx.attempt(saved) {
            cx.tell(format!(
                "Saved {}. Upload it to your course site.",
                path.display()
            ));
        }
    };
    let about =
        "It holds your best attack on each level. Paste it into your course site's text box.";
    cx.open(
        Choose::new("Hand in")
            .intro(&intro)
            .with(
                "Save it as a file",
                "One file, with your best attack on each level.",
                save,
            )
            .with(
                "Copy it as a code",
                "For your course site's text box.",
                move |_, cx| copy_code(&code.clone(), code, about, cx),
            ),
    );
}

/// Marks a download against the pack that was opened last, or else one of the player's own.
pub(super) fn mark(download: &Path, cx: &mut Context) {
    let packs = match &cx.last_pack {
        Some(pack) => vec![pack.clone()],
        None => cx.files().packs_in(&cx.store.levels()),
    };
    match &packs[..] {
        [] => cx.open(page_of(
            "Which levels did you set?",
            vec!["Open your folder of levels first. Then open the download again, to mark it against them.".into()],
        )),
        [pack] => mark_against(download, pack, cx),
        _ => {
            let mut menu = Choose::<()>::new("Mark it against which levels?");
            for pack in packs {
                let download = download.to_owned();
                menu = menu.with(cx.files().pack_title(&pack), "", move |_, cx| mark_against(&download, &pack, cx));
            }
            cx.open(menu);
        }
    }
}

fn mark_against(path: &Path, pack: &Path, cx: &mut Context) {
    const REFUSED: &str = "That cannot be marked";
    let levels = match AssignedLevels::new(cx.files().pack(pack)) {
        Ok(levels) => levels,
        Err(error) => return cx.open(page_of(REFUSED, vec![plain(&error.to_string())])),
    };
    let title = cx.files().pack_title(pack);
    let mut download = Download::new(cx.files().clone());
    let path: PathBuf = path.into();
    let job = Job::start(cx, move |monitor| {
        download.add(&path, &|_| false);
        let (marking, plans) = download.mark(&levels, |plan, _| plan, monitor);
        if marking.unreached > 0 {
            return Err(Stopped);
        }
        let book = Arc::new(Gradebook::new(marking, &levels));
        Ok(MarkedClass { title, book, plans })
    });
    cx.open(Wait::new("Marking", job, cx, |class: MarkedClass, cx| {
        if !class.book.rows.is_empty() {
            return cx.go(Destination::Gradebook(class));
        }
        cx.open(match class.book.strays().next().map(|file| &file.mark) {
            Some(Mark::Broken(error)) => Page::file_error(REFUSED, error),
            _ => page_of(REFUSED, vec!["It holds nobody's homework.".into()]),
        });
    }));
}

/// Fills a sheet from the gradebook that is open.
pub(super) fn fill(sheet: &Path, cx: &mut Context) {
    let sheet = sheet.to_owned();
    cx.warn("To fill a sheet, open your course site's zip first.");
    cx.answer(move |book: &mut Arc<Gradebook>, cx| {
        cx.notice = None;
        fill_column(sheet, book.clone(), None, cx);
    });
}

fn fill_column(path: PathBuf, book: Arc<Gradebook>, column: Option<String>, cx: &mut Context) {
    let refuse = |cause: &dyn std::error::Error, cx: &mut Context| {
        let error = FileError::new(&path.to_string_lossy(), &cause.to_string(), "");
        cx.open(Page::file_error("That sheet cannot be filled", &error));
    };
    let bytes = match cx.files().read_bytes(&path) {
        Ok(bytes) => bytes,
        Err(error) => return refuse(&error, cx),
    };
    match Sheet::read(bytes).and_then(|sheet| sheet.fill(&book, column.as_deref())) {
        Ok(filled) => {
            let name = format!("filled {}", name_of_file(&path));
            if let Some(saved) = cx.attempt(cx.store.export(&name, "csv", &filled.bytes)) {
                let mut paragraphs = vec![format!("Saved {}, ready to upload.", saved.display())];
                paragraphs.extend(
                    filled
                        .notes
                        .iter()
                        .rev()
                        .map(|note| format!("{}.", capital(note))),
                );
                cx.open(page_of("The sheet is filled", paragraphs));
            }
        }
        Err(SheetError::WhichColumn(headings)) => {
            let mut menu = Choose::<()>::new("Which column takes the marks?");
            for heading in headings {
                let path = path.clone();
                let book = book.clone();
                menu = menu.with(plain(&heading), "", move |_, cx| {
                    fill_column(path, book, Some(heading), cx)
                });
            }
            cx.open(menu);
        }
        Err(error) => refuse(&error, cx),
    }
}
