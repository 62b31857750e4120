//! One row of a menu: how it looks, and what opening it does.

use std::cell::OnceCell;
use std::path::{Path, PathBuf};

use ratatui::text::Line;

use crate::format::FileError;
use crate::format::campaign::Stop;
use crate::game::{Budget, Category, Level, Measure, Medal, Task, Term};
use crate::solver;
use crate::store::Files;
use crate::ui::destination::Destination;
use crate::ui::opening::Opening;
use crate::ui::popup::{Ask, Page, ask_path, make_challenge, open_path};
use crate::ui::refusal::Refusal;
use crate::ui::route;
use crate::ui::screen::Context;
use crate::ui::widgets::{Column, Figures, figures, medal, prose, record_lines};
use crate::words::{figure, plural};

/// A larger attack is not summarised, since reading it would hold the keys up.
const LARGEST_SUMMARISED: u64 = 1 << 20;

pub(super) struct Item {
    pub(super) label: String,
    /// Shown beside the list. A level shows its briefing instead.
    about: String,
    kind: Kind,
    /// The player's own file, which can be removed from here.
    pub(super) removable: Option<PathBuf>,
}

pub(super) enum Kind {
    Heading,
    Level(Box<ListedLevel>),
    /// A lesson or an ending of the campaign, and whether the player has gone past it.
    Lesson(Stop, bool),
    /// A file or a folder, which is read when it is opened.
    Path(PathBuf),
    /// With its summary, once the cursor has been on it.
    Attack(PathBuf, OnceCell<Option<String>>),
    Broken(FileError),
    Daily,
    Calendar,
    /// By its place among the solver's kinds of challenge.
    Challenge(usize),
    NewLevel,
    AnotherFile,
    /// Something to do with the pack in this folder.
    OfPack(PathBuf, fn(&Path, &mut Context)),
}

/// A level, with the player's progress on it.
pub(super) struct ListedLevel {
    pub(super) level: Level,
    pub(super) file: Option<PathBuf>,
    figures: Figures,
    has_draft: bool,
}

impl Item {
    pub(super) fn new(label: impl Into<String>, about: impl Into<String>, kind: Kind) -> Self {
        Self {
            label: label.into(),
            about: about.into(),
            kind,
            removable: None,
        }
    }

    pub(super) fn of_level(
        label: String,
        level: Level,
        file: Option<PathBuf>,
        cx: &mut Context,
    ) -> Self {
        let key = cx.attempt(cx.store.key(&level, file.as_deref()));
        let records = key.as_ref().map(|key| cx.store.records(key, &level));
        let listed = ListedLevel {
            level,
            file,
            figures: figures(&records.unwrap_or_default()),
            has_draft: key.is_some_and(|key| cx.store.has_work(&key)),
        };
        Self::new(label, "", Kind::Level(Box::new(listed)))
    }

    pub(super) fn level(&self) -> Option<&ListedLevel> {
        match &self.kind {
            Kind::Level(listed) => Some(listed),
            _ => None,
        }
    }

    pub(super) fn is_heading(&self) -> bool {
        matches!(self.kind, Kind::Heading)
    }

    pub(super) fn is_won(&self) -> bool {
        matches!(self.kind, Kind::Lesson(_, true)) || self.level().is_some_and(ListedLevel::is_won)
    }

    pub(super) fn open(&self, cx: &mut Context) {
        match &self.kind {
            Kind::Heading => {}
            Kind::Level(listed) => {
                let opening = Opening::Level(listed.level.clone(), listed.file.clone());
                cx.go(Destination::Play(opening));
            }
            Kind::Lesson(stop, _) => route::open(*stop, cx),
            Kind::Path(path) | Kind::Attack(path, _) => open_path(path, cx),
            Kind::Broken(error) => cx.open(Page::file_error("That cannot be opened", error)),
            Kind::Daily => {
                let today = cx.host.today();
                make_challenge(cx, move || solver::daily(today));
            }
            Kind::Calendar => cx.go(Destination::Calendar),
            Kind::Challenge(kind) => cx.open(ask_seed(*kind, cx)),
            Kind::NewLevel => cx.open(ask_title()),
            Kind::AnotherFile => ask_path(cx),
            Kind::OfPack(folder, act) => act(folder, cx),
        }
    }

    pub(super) fn draw_details(&self, column: &mut Column, cx: &Context) {
        if let Some(listed) = self.level() {
            return listed.draw_details(column, cx);
        }
        column.heading(&self.label, "");
        column.gap();
        for paragraph in self.about.lines() {
            column.wrapped(paragraph, cx.theme.text);
        }
        if let Kind::Attack(path, summary) = &self.kind
            && let Some(words) = summary.get_or_init(|| summarise(path, cx.files()))
        {
            column.gap();
            column.wrapped(words, cx.theme.strong(cx.theme.text));
        }
    }
}

impl ListedLevel {
    pub(super) fn has_goals(&self) -> bool {
        !self.level.goals().is_empty()
    }

    pub(super) fn is_won(&self) -> bool {
        self.figures[0].is_some()
    }

    /// One for each record that the level shows.
    pub(super) fn medals(&self) -> Vec<Option<Medal>> {
        let medal = |category: Category| {
            let (value, _, earned) = self.figures[category as usize]?;
            Some(earned.max(category.medal(&self.level, value)))
        };
        Category::shown(&self.level).map(medal).collect()
    }

    /// What stands at the right end of its row.
    pub(super) fn badge(&self, cx: &Context) -> Line<'static> {
        let theme = &cx.theme;
        let mut medals = self.medals();
        if !self.has_goals() {
            medals.clear();
        } else if medals.is_empty() || !cx.vocabulary.knows(Term::Par) {
            // With no record to play for, the win itself is the only mark.
            medals = vec![self.is_won().then_some(Medal::Bronze)];
        }
        let marks = medals.into_iter().map(|won| medal(won, theme));
        marks.chain([" ".into()]).collect()
    }

    fn draw_details(&self, column: &mut Column, cx: &Context) {
        let level = &self.level;
        let size = format!("{} nodes", figure(level.grid().nodes()));
        let words = if level.briefing.is_empty() && !self.has_goals() {
            "No goals and no limits. Place what you like, and see what the theorems make of it."
        } else {
            &level.briefing
        };
        column.heading(&level.heading(), &size);
        column.gap();
        column.lines(prose(words, column.width(), cx));
        column.gap();
        if self.has_goals() && cx.vocabulary.knows(Term::Par) {
            column.lines(record_lines(level, self.figures, &[], &cx.theme));
            column.line(Line::styled("★ par   ☆ near par   ✓ won", cx.theme.dim));
        }
        if self.has_draft {
            let words = "Your work on it is kept, and resumes.";
            column.line(Line::styled(words, cx.theme.good));
        }
    }
}

fn summarise(attack: &Path, files: &Files) -> Option<String> {
    if files.metadata(attack)?.bytes >= LARGEST_SUMMARISED {
        return None;
    }
    let attack = files.read(attack).ok()?.uncompiled_attack().ok()?;
    let traitors = plural(attack.plan.traitors.len() as u64, "traitor");
    let outcome = attack.outcome.map_or_else(String::new, |seen| {
        format!(
            ", {}. Saved with {} fooled and {} starved",
            plural(seen.packets, "packet"),
            figure(seen.torn.saturating_add(seen.captive)),
            figure(seen.starved)
        )
    });
    Some(format!("{}: {traitors}{outcome}.", attack.level.heading()))
}

fn ask_seed(kind: usize, cx: &Context) -> Ask {
    let start = (1 + cx.host.fresh_seed() % 99_999).to_string();
    let hint = "Take this one, or type another. The same seed resumes your work on it.";
    Ask::new("Seed", hint, &start, move |_, seed, cx| {
        let seed = seed.parse().map_err(|_| Refusal::NotASeed)?;
        make_challenge(cx, move || solver::KINDS[kind].challenge(seed));
        Ok(())
    })
}

fn ask_title() -> Ask {
    let hint = "Its title. You can change everything afterwards.";
    Ask::new("A new level", hint, "My level", |_, title, cx| {
        let budget = Budget {
            traitors: Some(2),
            packets: None,
        };
        let level = Level {
            title: title.into(),
            task: Task::Sandbox { budget },
            score: Measure::Fooled,
            ..Level::sandbox(2)
        };
        cx.go(Destination::Editor(level, None));
        Ok(())
    })
}
