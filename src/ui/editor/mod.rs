//! The level editor: paint on the map, fill in the fields, test, and keep the win as the solution.

mod defence;
mod edited;
mod fields;
mod goals;
mod questions;
mod row;
mod screen;

use std::path::PathBuf;

use super::popup::Ask;
use super::screen::Context;
use crate::game::{Budget, Level, Measure, Task};
use crate::store::file_stem;
use edited::EditedLevel;
use screen::Editor;

/// A level with no file of its own is edited as a copy, in the player's folder.
pub(crate) fn open(mut level: Level, file: Option<PathBuf>, cx: &mut Context) {
    let file = file.unwrap_or_else(|| {
        let path = cx
            .files()
            .unused_path(&cx.home.levels(), &file_stem(&level.heading()), "ron");
        level.name = path
            .file_stem()
            .unwrap_or_default()
            .to_string_lossy()
            .into();
        path
    });
    let editor = Editor::new(EditedLevel::open(level, file, cx));
    cx.open(editor);
}

pub(crate) fn open_new(cx: &mut Context) {
    cx.open(Ask::new(
        "A new level",
        "Its title. You can change everything afterwards.",
        "My level",
        |title, cx| {
            let budget = Budget {
                traitors: Some(2),
                packets: None,
            };
            open(
                Level {
                    title: title.into(),
                    task: Task::Sandbox { budget },
                    score: Measure::Fooled,
                    ..Level::sandbox(2)
                },
                None,
                cx,
            );
            Ok(())
        },
    ));
}
