//! What each menu lists.

use std::cell::OnceCell;
use std::path::{Path, PathBuf};

use super::item::{Item, Kind};
use crate::explain::lesson::WrittenLesson;
use crate::format::{Document, FileError, campaign};
use crate::game::{Level, Medal, Term, Vocabulary};
use crate::solver;
use crate::store::{PackEntry, counting_order, name_of_file};
use crate::ui::destination::Listing;
use crate::ui::opening::stem_of;
use crate::ui::popup::{ask_download, hand_in, hand_out};
use crate::ui::screen::Context;
use crate::ui::{route, vocabulary};
use crate::words::{figure, plain, plural};

pub(super) struct Contents {
    pub(super) title: String,
    /// For the right end of the header.
    pub(super) remark: String,
    pub(super) items: Vec<Item>,
}

impl Contents {
    pub(super) fn of(listing: &Listing, cx: &mut Context) -> Self {
        cx.vocabulary = match listing {
            Listing::Campaign => vocabulary::reached(&cx.store),
            _ => Vocabulary::ALL,
        };
        match listing {
            Listing::Campaign => chapters(cx),
            Listing::Sandboxes => Self::new("Sandbox", "", sandboxes(cx)),
            Listing::Challenges => Self::new("Challenges", "", challenges()),
            Listing::Attacks => Self::new("Saved attacks", "newest first", attacks(cx)),
            Listing::OwnLevels => Self::new("Your levels", "", own_levels(cx)),
            Listing::Pack(folder) => pack(folder, cx),
        }
    }

    fn new(title: &str, remark: &str, items: Vec<Item>) -> Self {
        Self {
            title: title.into(),
            remark: remark.into(),
            items,
        }
    }
}

/// How many of the levels among `items` are won, and how many of their pars are met.
fn tally(items: &[Item], cx: &Context) -> String {
    let levels = items.iter().filter_map(Item::level);
    let levels = Vec::from_iter(levels.filter(|listed| listed.has_goals()));
    let won = levels.iter().filter(|listed| listed.is_won()).count();
    if !cx.vocabulary.knows(Term::Par) {
        return format!("{won} of {} won", levels.len());
    }
    let medals = Vec::from_iter(levels.iter().flat_map(|listed| listed.medals()));
    let gold = medals.iter().filter(|medal| **medal == Some(Medal::Gold));
    format!(
        "{won} of {} won · {} of {} ★",
        levels.len(),
        gold.count(),
        medals.len()
    )
}

fn chapters(cx: &mut Context) -> Contents {
    let mut items = Vec::new();
    for (number, chapter) in (1..).zip(campaign::chapters()) {
        let heading = format!("{number}  {}", chapter.title);
        items.push(Item::new(heading, "", Kind::Heading));
        let mut levels = (1..).zip(&chapter.levels);
        for &stop in &chapter.stops {
            if let Some(lesson) = campaign::written_lesson(stop.name()) {
                let kind = Kind::Lesson(stop, route::is_passed(stop.name(), &cx.store));
                items.push(lesson_item(&lesson, kind));
            } else if let Some((place, level)) = levels.next() {
                let label = format!("{number}-{place} {}", level.heading());
                items.push(Item::of_level(label, level.clone(), None, cx));
            }
        }
    }
    let remark = tally(&items, cx);
    items.push(Item::new("Drills", "", Kind::Heading));
    for drill in campaign::drills() {
        items.push(Item::of_level(drill.heading(), drill.clone(), None, cx));
    }
    Contents::new("Campaign", &remark, items)
}

fn lesson_item(lesson: &WrittenLesson, kind: Kind) -> Item {
    let steps = plural(lesson.step_count() as u64, "step");
    let about = format!("A scene of {steps}, which you work by hand. There is nothing to win.");
    Item::new(plain(&lesson.title), about, kind)
}

/// A pack belongs to its author as a whole, so none of its levels can be removed here.
fn pack(folder: &Path, cx: &mut Context) -> Contents {
    let mut items = Vec::new();
    let listed = |(path, file): (PathBuf, Document)| match file.parse() {
        Ok(lesson) => lesson_item(&lesson, Kind::Path(path)),
        Err(error) => broken(plain(&name_of_file(&path)), error),
    };
    let lessons = cx.files().lessons_in(folder);
    let mut entries = cx.files().pack(folder);
    // With a lesson in it, a folder of no levels is still a pack.
    entries.retain(|entry| lessons.is_empty() || entry.path != folder);
    let mut lessons = lessons.into_iter().peekable();
    for (place, PackEntry { path, level }) in (1..).zip(entries) {
        let is_before = |(own, _): &(PathBuf, _)| counting_order(own) < counting_order(&path);
        items.extend(std::iter::from_fn(|| lessons.next_if(is_before)).map(listed));
        let name = match &level {
            Ok(level) if !level.title.is_empty() || !level.name.is_empty() => level.heading(),
            _ => plain(&name_of_file(&path)),
        };
        let label = format!("{place} {name}");
        items.push(match level {
            Ok(level) => Item::of_level(label, level, Some(path), cx),
            Err(error) => broken(label, error),
        });
    }
    items.extend(lessons.map(listed));
    if items.iter().any(|item| item.level().is_some()) {
        items.extend(homework(folder));
        cx.last_pack = Some(folder.into());
    }
    Contents::new(&cx.files().pack_title(folder), &tally(&items, cx), items)
}

fn homework(pack: &Path) -> [Item; 4] {
    let item = |label, about, act| Item::new(label, about, Kind::OfPack(pack.into(), act));
    [
        item(
            "Hand in…",
            "One file or one code, with your best attack on each level of this pack.",
            hand_in,
        ),
        Item::new("For the teacher", "", Kind::Heading),
        item(
            "Hand it out…",
            "One file for your course site, which opens on this pack and holds no answers.",
            hand_out,
        ),
        item(
            "Mark homework…",
            "Open the zip from Moodle or Canvas, to see the gradebook and fill the site's sheet. Nothing leaves this computer.",
            |_, cx| ask_download(cx),
        ),
    ]
}

fn broken(label: String, error: FileError) -> Item {
    let about = format!("This cannot be played: {}", error.cause());
    Item::new(label, about, Kind::Broken(error))
}

fn sandboxes(cx: &mut Context) -> Vec<Item> {
    let item = |level: Level| {
        let label = format!("{}  {} nodes", level.grid(), figure(level.grid().nodes()));
        Item::of_level(label, level, None, cx)
    };
    campaign::sandboxes().map(item).collect()
}

fn challenges() -> Vec<Item> {
    let about = "One for each date, the same for everyone.";
    let mut items = vec![Item::new("Today's challenge", about, Kind::Daily)];
    let about = "The challenge of any past day, your results, and a result to paste.";
    items.push(Item::new("Calendar", about, Kind::Calendar));
    let sharing = "It is made from a seed. Give a friend the seed, and they get the same level.";
    for (index, kind) in solver::KINDS.iter().enumerate() {
        let about = format!("{}.\n\n{sharing}", kind.about);
        items.push(Item::new(kind.title, about, Kind::Challenge(index)));
    }
    items
}

fn attacks(cx: &Context) -> Vec<Item> {
    let mut items = Vec::new();
    let about = "It plays back at once. Then you can take it over: your edits go to a copy.";
    for path in cx.files().ron_files(&cx.store.attacks()) {
        let about = format!("{about}\n\n{}", path.display());
        let kind = Kind::Attack(path.clone(), OnceCell::new());
        let mut item = Item::new(stem_of(&path), about, kind);
        item.removable = Some(path);
        items.push(item);
    }
    let about = cx.keymap.expand("While you play, {save} saves your attack to this list. An attack from elsewhere can be opened by its path.");
    items.push(Item::new("Open another file…", about, Kind::AnotherFile));
    items
}

fn own_levels(cx: &mut Context) -> Vec<Item> {
    let folder = cx.store.levels();
    let at = |path: &Path, about: &str| format!("{about}\n\n{}", path.display());
    let about = "Paint regions, set budgets and goals, and test it. Levels in this folder appear here, and so does each folder of levels:";
    let mut items = vec![Item::new("New level…", at(&folder, about), Kind::NewLevel)];
    for pack in cx.files().packs_in(&folder) {
        let label = format!("{}…", cx.files().pack_title(&pack));
        let about = at(&pack, "A pack of levels, to be played in order.");
        items.push(Item::new(label, about, Kind::Path(pack)));
    }
    for path in cx.files().ron_files(&folder) {
        let mut item = match cx.files().read(&path).and_then(|document| document.level()) {
            Ok(level) => Item::of_level(level.heading(), level, Some(path.clone()), cx),
            Err(error) => {
                let about = at(&path, &format!("This file is broken: {}", error.cause()));
                Item::new(stem_of(&path), about, Kind::Path(path.clone()))
            }
        };
        item.removable = Some(path);
        items.push(item);
    }
    items
}
