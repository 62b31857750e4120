//! The questions that several screens ask: where to go on the grid, and which file to open.

use std::path::{Path, PathBuf};

use super::{Ask, Page, homework, open_code};
use crate::format::{Document, code};
use crate::grid::{Grid, Place, Pos};
use crate::platform::FileKind;
use crate::store::Role;
use crate::store::is_backup;
use crate::ui::destination::{Destination, Listing};
use crate::ui::opening::Opening;
use crate::ui::refusal::Refusal;
use crate::ui::screen::Context;

/// Asks for a node or a block of `grid`.
pub(crate) fn ask_position<S: 'static>(grid: Grid, go: fn(&mut S, Place)) -> Ask<S> {
    let nouns: Vec<&str> = (1..grid.k).map(Place::noun).collect();
    let blocks = match nouns.split_last() {
        None => String::new(),
        Some((only, [])) => format!(" Or a {only}, like c 1 2."),
        Some((last, rest)) => format!(
            " Or a {} or {last}, like c 24 25 or d 2 3.",
            rest.join(", ")
        ),
    };
    let last = grid.side() - 1;
    let hint = format!("Row and column, 0 to {last}, like 4 7.{blocks}");
    Ask::new("Go to", &hint, "", move |state, text, _| {
        go(state, read_place(grid, text)?);
        Ok(())
    })
}

/// Two numbers, after the first letter of a block's noun if it is no node.
fn read_place(grid: Grid, text: &str) -> Result<Place, Refusal> {
    let is_meant = |tier: &u32| text.to_lowercase().starts_with(&Place::noun(*tier)[..1]);
    let tier = (1..Grid::MAX_K).find(is_meant).unwrap_or(0);
    let numbers: Result<Vec<u32>, _> = text
        .split(|letter: char| !letter.is_ascii_digit() && letter != '-')
        .filter(|digits| !digits.is_empty())
        .map(str::parse)
        .collect();
    let Ok(&[row, col]) = numbers.as_deref() else {
        return Err(Refusal::NotAPosition);
    };
    let place = Place::new(tier, Pos::new(row, col));
    if !grid.has(place) {
        return Err(Refusal::NoSuchPlace { grid, tier });
    }
    Ok(place)
}

pub(crate) fn ask_path(cx: &mut Context) {
    ask_file("Open a level, a pack or an attack", open_path, cx);
}

pub(crate) fn ask_download(cx: &mut Context) {
    ask_file(
        "Your course site's zip, or a folder of homework",
        homework::mark,
        cx,
    );
}

pub(crate) fn ask_sheet(cx: &mut Context) {
    ask_file(
        "Moodle's grading worksheet, or Canvas's gradebook",
        homework::fill,
        cx,
    );
}

/// What the host's own dialog picks comes to [`open_path`], which goes by the file's name.
fn ask_file(title: &str, open: fn(&Path, &mut Context), cx: &mut Context) {
    if cx.host.pick_file() {
        return;
    }
    let here = cx.host.working_folder();
    let hint = format!("Type or paste its path. You are in {}", here.display());
    cx.open(Ask::<()>::new(title, &hint, "", move |_, typed, cx| {
        match find_path(typed, cx) {
            Some(path) => open(&path, cx),
            None if code::is_in(typed) => open_code(Document::new("the code", typed), cx),
            None => return Err(Refusal::NoSuchFile),
        }
        Ok(())
    }));
}

fn find_path(typed: &str, cx: &Context) -> Option<PathBuf> {
    // A file dropped on a terminal arrives quoted or escaped.
    let unquoted = shlex::split(typed).and_then(|words| words.into_iter().next());
    let expanded = |text: &str| match text.strip_prefix("~/").zip(cx.host.home_folder()) {
        Some((rest, home)) => home.join(rest),
        None => text.into(),
    };
    let paths = [typed, &unquoted.unwrap_or_default()].map(expanded);
    paths
        .into_iter()
        .find(|path| !matches!(cx.files().kind(path), None | Some(FileKind::Special)))
}

pub(crate) fn is_sheet(path: &Path) -> bool {
    path.extension()
        .is_some_and(|ending| ending.eq_ignore_ascii_case("csv"))
}

/// Opens a level, an attack or a folder of levels, or a page that says why it cannot. A backup is
/// restored, a course site's zip is marked, and its sheet is filled.
pub(crate) fn open_path(path: &Path, cx: &mut Context) {
    if cx.files().is_folder(path) {
        return cx.go(Destination::Menu(Listing::Pack(path.into())));
    } else if Role::of(&path.to_string_lossy()) == Role::Zip {
        return homework::mark(path, cx);
    } else if is_sheet(path) {
        return homework::fill(path, cx);
    }
    let text = cx.files().read_text(path).ok();
    if let Some(backup) = text.as_ref().filter(|text| is_backup(text)) {
        match cx.store.restore(backup) {
            Ok(restored) => cx.tell(restored.to_string()),
            Err(error) => cx.warn(error),
        }
        return;
    } else if let Some(text) = text.filter(Document::is_code) {
        return open_code(text, cx);
    }
    if let Some(document) = cx.files().lesson_at(path) {
        return match document.lesson() {
            Ok(lesson) => cx.go(Destination::Lesson(lesson, None)),
            Err(error) => cx.open(Page::file_error("That lesson cannot be played", &error)),
        };
    }
    match Opening::of_file(cx.files(), path) {
        Ok(opening) => cx.go(Destination::Play(opening)),
        Err(error) => cx.open(Page::file_error("That file cannot be opened", &error)),
    }
}
