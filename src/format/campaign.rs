//! The levels that come with the game. `levels/2-borders/3-some-name.ron` is the third level of
//! the second chapter, and its `name` is `some-name`. The drills, in `levels/drills/`, are no part
//! of the campaign. A file whose name starts with `lesson-` is a lesson, and stands before the level
//! of its number. One that starts with `ending-` is written as a lesson too, and closes its chapter.

use std::path::Path;
use std::sync::LazyLock;

use include_dir::{Dir, File, include_dir};

use super::diagnostic::FileError;
use super::read::Document;
use crate::explain::lesson::{Lesson, WrittenLesson};
use crate::game::{Level, Vocabulary};
use crate::grid::Grid;
use crate::words::capital;

/// `build.rs` copies the levels there, without the litter that editors and file managers leave.
static FOLDER: Dir = include_dir!("$OUT_DIR/levels");

const DRILLS: &str = "drills";

pub(crate) struct Chapter {
    pub(crate) title: String,
    pub(crate) levels: Vec<Level>,
    /// Its levels, lessons and ending, in order.
    pub(crate) stops: Vec<Stop>,
}

/// One thing to play in the campaign, by its name.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Stop {
    Level(&'static str),
    Lesson(&'static str),
    Ending(&'static str),
}

impl Stop {
    fn of(file: &'static File) -> Self {
        match number_and_name(file.path()).1 {
            name if name.starts_with("lesson-") => Self::Lesson(name),
            name if name.starts_with("ending-") => Self::Ending(name),
            name => Self::Level(name),
        }
    }

    pub(crate) fn name(self) -> &'static str {
        let (Self::Level(name) | Self::Lesson(name) | Self::Ending(name)) = self;
        name
    }

    pub(crate) fn is_level(self) -> bool {
        matches!(self, Self::Level(_))
    }
}

pub(crate) fn chapters() -> &'static [Chapter] {
    static CHAPTERS: LazyLock<Vec<Chapter>> = LazyLock::new(|| {
        let chapter = |folder: &'static Dir| Chapter {
            title: title(folder.path()),
            levels: open_all(folder),
            stops: in_order(folder).map(Stop::of).collect(),
        };
        chapter_folders().map(chapter).collect()
    });
    &CHAPTERS
}

/// In the order of play.
pub(crate) fn levels() -> impl Iterator<Item = &'static Level> {
    chapters().iter().flat_map(|chapter| &chapter.levels)
}

/// Every level, lesson and ending in the order of play, found without reading any.
pub(crate) fn route() -> impl Iterator<Item = Stop> {
    route_files().map(Stop::of)
}

/// The names of [`levels`].
pub(crate) fn level_names() -> Vec<&'static str> {
    let levels = route().filter(|stop| stop.is_level());
    levels.map(Stop::name).collect()
}

/// A lesson or an ending, as it is written.
pub(crate) fn written_lesson(name: &str) -> Option<WrittenLesson> {
    lesson_file(name).map(|file| built_in(file, Document::parse))
}

/// A lesson or an ending, played through.
pub(crate) fn lesson(name: &str) -> Option<Lesson> {
    lesson_file(name).map(|file| built_in(file, Document::lesson))
}

/// All that the campaign has brought in by the time that `name` is open.
pub(crate) fn vocabulary_at(name: &str) -> Vocabulary {
    let mut known = Vocabulary::NONE;
    for file in route_files() {
        let stop = Stop::of(file);
        known = known.with(&if stop.is_level() {
            open(file).introduces
        } else {
            built_in::<WrittenLesson>(file, Document::parse).introduces
        });
        if stop.name() == name || known == Vocabulary::ALL {
            break;
        }
    }
    known
}

/// Chapter, number and chapter title, such as "3-2, Borders", for a level of the campaign. It goes by
/// the file's path, and parses nothing.
pub(crate) fn place_of(name: &str) -> Option<String> {
    let path = file(name)?.path();
    let folder = path.parent().filter(|folder| !folder.ends_with(DRILLS))?;
    let [chapter, number] = [folder, path].map(|path| number_and_name(path).0);
    Some(format!("{chapter}-{number}, {}", title(folder)))
}

/// Exercises that repeat a level of the campaign, or that luck or a plain script can win.
pub(crate) fn drills() -> &'static [Level] {
    static LEVELS: LazyLock<Vec<Level>> =
        LazyLock::new(|| FOLDER.get_dir(DRILLS).map_or_else(Vec::new, open_all));
    &LEVELS
}

pub(crate) fn sandboxes() -> impl Iterator<Item = Level> {
    (1..=Grid::MAX_K).map(Level::sandbox)
}

/// Reads only the level that is asked for.
pub(crate) fn find(name: &str) -> Option<Level> {
    file(name)
        .map(open)
        .or_else(|| sandboxes().find(|level| level.name == name))
}

pub(crate) fn names() -> Vec<String> {
    files()
        .map(|file| number_and_name(file.path()).1.into())
        .chain(sandboxes().map(|level| level.name))
        .collect()
}

/// Those of the levels and drills.
fn files() -> impl Iterator<Item = &'static File<'static>> {
    let all = FOLDER.dirs().flat_map(Dir::files);
    all.filter(|file| Stop::of(file).is_level())
}

fn lesson_file(name: &str) -> Option<&'static File<'static>> {
    route_files()
        .find(|file| matches!(Stop::of(file), Stop::Lesson(own) | Stop::Ending(own) if own == name))
}

fn chapter_folders() -> impl Iterator<Item = &'static Dir<'static>> {
    let mut folders = Vec::from_iter(FOLDER.dirs());
    folders.retain(|folder| !folder.path().ends_with(DRILLS));
    folders.sort_by_key(|folder| number_and_name(folder.path()));
    folders.into_iter()
}

fn in_order(folder: &'static Dir) -> impl Iterator<Item = &'static File<'static>> {
    let mut files = Vec::from_iter(folder.files());
    files.sort_by_key(|&file| {
        let (number, name) = number_and_name(file.path());
        (number, Stop::of(file).is_level(), name)
    });
    files.into_iter()
}

/// The files of the campaign, in the order of play.
fn route_files() -> impl Iterator<Item = &'static File<'static>> {
    chapter_folders().flat_map(in_order)
}

fn file(name: &str) -> Option<&'static File<'static>> {
    files().find(|file| number_and_name(file.path()).1 == name)
}

fn title(chapter: &Path) -> String {
    capital(number_and_name(chapter).1.replace('-', " "))
}

fn number_and_name(path: &Path) -> (u32, &str) {
    let parts = || {
        let (number, name) = path.file_stem()?.to_str()?.split_once('-')?;
        Some((number.parse().ok()?, name))
    };
    parts().expect("built-in levels are named NUMBER-NAME")
}

fn open_all(folder: &'static Dir) -> Vec<Level> {
    let levels = in_order(folder).filter(|file| Stop::of(file).is_level());
    levels.map(open).collect()
}

fn built_in<T>(file: &File, read: fn(&Document) -> Result<T, FileError>) -> T {
    Document::decode(&file.path().to_string_lossy(), file.contents())
        .and_then(|document| read(&document))
        .unwrap_or_else(|error| panic!("a built-in file is broken\n{error}"))
}

fn open(file: &File) -> Level {
    let level = built_in(file, Document::level);
    let (_, name) = number_and_name(file.path());
    assert_eq!(level.name, name, "a built-in level is named after its file");
    level
}
