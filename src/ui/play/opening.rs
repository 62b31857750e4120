//! The ways into a level.

use std::path::{Path, PathBuf};

use super::autosave::Autosave;
use super::screen::Playing;
use super::state::{PlayState, Shared};
use super::{briefing, ending};
use crate::format::FileError;
use crate::game::{Attack, Level, Plan};
use crate::store::Files;
use crate::ui::actions::unknown_actions;
use crate::ui::screen::Context;

#[derive(Clone, Debug)]
pub(crate) enum Opening {
    /// With its file, if it has one, which is reloaded when it changes.
    Level(Level, Option<PathBuf>),
    /// With the name of its file, after which a fork is named.
    Replay(Attack, String),
}

impl Opening {
    /// A level or an attack, whichever the file is.
    pub(crate) fn of_file(files: &Files, path: &Path) -> Result<Self, FileError> {
        let source = files.read(path)?;
        if source.is_level() {
            Ok(Self::Level(source.level()?, Some(path.into())))
        } else {
            Ok(Self::replay(source.attack()?, path))
        }
    }

    pub(crate) fn replay(attack: Attack, file: &Path) -> Self {
        Self::Replay(
            attack,
            file.file_stem()
                .unwrap_or_default()
                .to_string_lossy()
                .into(),
        )
    }

    pub(in crate::ui) fn open(self, cx: &mut Context) {
        match self {
            Self::Level(level, file) => {
                let (autosave, plan) = Autosave::of_level(&level, file, cx);
                let is_new = plan.is_empty();
                unknown_actions(&level)
                    .into_iter()
                    .take(1)
                    .for_each(|mistake| cx.warn(format!("In this level, {mistake}")));
                let state = PlayState::open(level, plan, autosave, cx);
                cx.open(Playing::new(state.clone(), open_built_in));
                if !is_new {
                    cx.tell("Your work is as you left it. {briefing} shows the briefing.");
                } else if !state.borrow().level.briefing.is_empty() {
                    cx.open(briefing::briefing(&state));
                }
            }
            Self::Replay(
                Attack {
                    level,
                    plan,
                    outcome,
                    helped,
                },
                name,
            ) => {
                let autosave = Autosave::of_replay(&name, helped, cx);
                let state = PlayState::open(level, plan, autosave, cx);
                cx.open(Playing::new(state.clone(), open_built_in));
                cx.open(ending::film(&state, true, open_built_in, cx).replaying(outcome));
            }
        }
    }
}

/// Plays a level that is being edited. Nothing is saved: the editor reads the state afterwards.
pub(crate) fn trial(level: Level, plan: Plan, cx: &mut Context) -> Shared {
    let state = PlayState::open(level, plan, Autosave::default(), cx);
    cx.open(Playing::new(state.clone(), open_built_in));
    state
}

fn open_built_in(level: &Level, cx: &mut Context) {
    Opening::Level(level.clone(), None).open(cx);
}
