//! Every key that a footer offers does something, on every screen that keys lead to.
//!
//! The screens are found by pressing what each offers, so a new one is tried without a word here.

use std::collections::{HashSet, VecDeque};
use std::time::{Duration, Instant};

use super::*;
use crate::platform::Input;
use crate::ui::actions::{Action, EVERYWHERE, Offer};

/// How long work in the background is waited for, at first and before giving up. Some never ends.
const PATIENCE: [Duration; 2] = [Duration::from_millis(30), Duration::from_secs(3)];
/// Of a menu, these many rows are opened.
const ROWS: usize = 9;

/// How a screen was reached, and what it offered.
#[derive(Clone)]
struct Route {
    start: fn() -> Option<Opening>,
    actions: Vec<Action>,
    offers: Vec<Offer>,
}

struct Visit {
    game: Game,
    patience: Duration,
}

impl Visit {
    fn new(start: fn() -> Option<Opening>, actions: &[Action], patience: Duration) -> Self {
        let mut visit = Self {
            game: Game::new(start()),
            patience,
        };
        actions.iter().for_each(|&action| visit.press(action));
        visit
    }

    /// Presses the key of `action`, and says whether that had any effect.
    fn changes(&mut self, action: Action) -> bool {
        // Any key at all takes a notice away.
        self.game.app.cx.notice = None;
        self.game.app.cx.after_editing = None;
        let before = self.game.draw().buffer().clone();
        self.press(action);
        let app = &self.game.app;
        app.is_over() || app.cx.after_editing.is_some() || *self.game.buffer() != before
    }

    fn press(&mut self, action: Action) {
        let Driver { app, host, .. } = &mut *self.game;
        let started = Instant::now();
        app.input(Input::Key(app.cx.keymap.key(action)));
        while started.elapsed() < self.patience {
            let was_busy = host.is_busy();
            app.poll(app.cx.now);
            if !was_busy && !host.is_busy() {
                break;
            }
            std::thread::sleep(Duration::from_micros(200));
        }
        self.game.draw();
    }
}

impl Route {
    fn visit(&self, patience: Duration) -> Option<Visit> {
        Some(Visit::new(self.start, &self.actions, patience))
            .filter(|visit| visit.game.app.offers() == self.offers)
    }

    /// At the end of a list, a key acts only after the one that shares its label.
    fn has_effect(&self, (action, label): Offer) -> bool {
        let partners = self
            .offers
            .iter()
            .filter(|offer| offer.1 == label && offer.0 != action);
        let preludes = [None]
            .into_iter()
            .chain(partners.map(|offer| Some(offer.0)));
        let acts = |patience, prelude: Option<Action>| {
            let mut visit = self.visit(patience)?;
            prelude.into_iter().for_each(|partner| visit.press(partner));
            Some(visit.changes(action))
        };
        // A screen that is gone once its work is done has nothing left to try.
        PATIENCE.into_iter().any(|patience| {
            preludes
                .clone()
                .any(|prelude| acts(patience, prelude).unwrap_or(patience == PATIENCE[1]))
        })
    }

    fn ways_on(&self) -> Vec<Vec<Action>> {
        let offers = |action| self.offers.iter().any(|offer| offer.0 == action);
        let is_menu = offers(Action::Down) && offers(Action::Confirm) && !offers(Action::FarLeft);
        let rows = (1..ROWS).filter(|_| is_menu);
        let keys = self
            .offers
            .iter()
            .filter(|offer| offer.0.direction().is_none() && !EVERYWHERE.contains(offer));
        keys.map(|offer| vec![offer.0])
            .chain(rows.map(|row| [vec![Action::Down; row], vec![Action::Confirm]].concat()))
            .collect()
    }
}

/// The offers that have no effect, each with its screen, and how many offers were tried.
fn crawl(starts: &[fn() -> Option<Opening>]) -> (Vec<String>, usize) {
    let mut seen = HashSet::new();
    let mut idle = Vec::new();
    let mut tried = 0;
    let mut ways: VecDeque<_> = starts.iter().map(|&start| (start, Vec::new())).collect();
    while let Some((start, actions)) = ways.pop_front() {
        let game = Visit::new(start, &actions, PATIENCE[0]).game;
        let route = Route {
            start,
            actions,
            offers: game.app.offers(),
        };
        // Many footers differ only by an offer that comes and goes, so each is tried once beside its first.
        let labelled = route.offers.iter().filter(|offer| !offer.1.is_empty());
        let first = labelled.clone().next();
        let new: Vec<_> = labelled
            .filter(|&&offer| seen.insert((first.copied(), offer)))
            .collect();
        for &&offer in &new {
            let keymap = &game.app.cx.keymap;
            let is_shadowed = keymap.action(keymap.key(offer.0), &route.offers) != Some(offer.0);
            if is_shadowed || !route.has_effect(offer) {
                idle.push(format!(
                    "{offer:?} after {:?} on\n{}",
                    route.actions,
                    game.text()
                ));
            }
        }
        tried += new.len();
        if !new.is_empty() {
            ways.extend(
                route
                    .ways_on()
                    .into_iter()
                    .map(|way| (start, [&route.actions[..], &way].concat())),
            );
        }
    }
    (idle, tried)
}

#[test]
fn every_key_of_every_footer_has_an_effect() {
    let (idle, tried) = crawl(&[
        || None,
        || Some(Opening::Level(trial_level(), None)),
        || Some(built_in("sandbox-g1")),
        || Some(vector("g2-five-lanes")),
    ]);
    println!("{tried} offers");
    assert!(idle.is_empty(), "{}", idle.join("\n"));
    assert!(tried > 100, "the crawl found only {tried} offers");
}
