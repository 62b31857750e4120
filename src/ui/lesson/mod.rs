//! The screen of a lesson, or of a chapter's ending.

mod cursor;
mod panel;
mod screen;

pub(crate) use screen::LessonScreen;
