//! The level editor.

use std::path::PathBuf;

use super::context::Context;
use crate::game::Level;

pub(crate) fn open(_level: Level, _file: Option<PathBuf>, cx: &mut Context) {
    cx.warn("The editor is not built yet.");
}

pub(crate) fn open_new(cx: &mut Context) {
    open(Level::sandbox(2), None, cx);
}
