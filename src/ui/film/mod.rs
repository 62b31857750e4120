//! Watching an attack as a film: skip, pause, step back, or take the camera.

mod frame;
mod run;
mod screen;

#[cfg(test)]
pub(super) mod tests;

pub(crate) use run::Run;
pub(crate) use screen::FilmScreen;
