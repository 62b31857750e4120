//! Watching an attack as a film: skip, pause, step back, or take the camera.

mod clock;
mod frame;
mod screen;

#[cfg(test)]
pub(super) mod tests;

pub(crate) use screen::FilmScreen;
