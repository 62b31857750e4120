//! The way through the campaign: its levels, with a lesson before some and an ending after each chapter.

use super::destination::Destination;
use super::opening::Opening;
use super::screen::Context;
use crate::format::campaign::{self, Stop};
use crate::store::{Store, WorkKey};

/// Whether the player has gone past a lesson or an ending: they have begun the level after it, or
/// won any later one. So no record of lessons is needed, and nobody who has played is sent back.
pub(super) fn is_passed(name: &str, store: &Store) -> bool {
    let later = campaign::route().skip_while(|stop| stop.name() != name);
    let mut levels = later
        .filter(|stop| stop.is_level())
        .map(Stop::name)
        .peekable();
    levels
        .peek()
        .is_some_and(|next| store.has_work(&WorkKey::named(next)))
        || levels.any(|level| store.has_won(level))
}

/// Where the campaign goes from the level or lesson of this name.
pub(super) fn after(name: &str, store: &Store) -> Option<Stop> {
    let mut later = campaign::route()
        .skip_while(|stop| stop.name() != name)
        .skip(1);
    later.find(|stop| stop.is_level() || !is_passed(stop.name(), store))
}

/// Opens the level of this name, by way of any lessons for it that the player has not passed.
pub(super) fn approach(level: &str, cx: &mut Context) {
    let route = Vec::from_iter(campaign::route());
    let Some(at) = route.iter().position(|stop| stop.name() == level) else {
        return;
    };
    let is_new = |stop: &&Stop| matches!(stop, Stop::Lesson(name) if !is_passed(name, &cx.store));
    let first = route[..at].iter().rev().take_while(is_new).last();
    open(*first.unwrap_or(&route[at]), cx);
}

pub(super) fn open(stop: Stop, cx: &mut Context) {
    let missing = "the route names only what is built in";
    cx.go(match stop {
        Stop::Level(name) => {
            Destination::Play(Opening::Level(campaign::find(name).expect(missing), None))
        }
        Stop::Lesson(name) | Stop::Ending(name) => {
            Destination::Lesson(campaign::lesson(name).expect(missing), Some(name))
        }
    });
}

/// What the footer calls the key that leads to `stop`.
pub(super) fn label(stop: Stop) -> &'static str {
    match stop {
        Stop::Level(_) => "next level",
        Stop::Lesson(_) => "next lesson",
        Stop::Ending(_) => "end the chapter",
    }
}
