//! The rows that watch the film and ask why, on a terminal in memory.

use std::time::Duration;

use turncoat::bench::Game;

use crate::game::{WINDOW, assert_shows, replay};
use crate::{best_of, timed};

/// Each frame of the film of a takeover of G_k, from the key that steps to it until it is drawn.
fn frame_times(game: &mut Game) -> Vec<Duration> {
    let mut times = Vec::new();
    // With motion off, no frame is drawn for a zoom alone.
    game.press("M home");
    while !game.screen().contains(" traitors fool ") {
        let step = |_| {
            let time = timed(|| game.press("."));
            game.press(",");
            time
        };
        times.push((0..3).map(step).min().expect("there is a try"));
        game.press(".");
        assert!(times.len() < 1_000, "the film never comes to its score");
    }
    times
}

pub(crate) fn slowest_frame(k: u32) -> Duration {
    let (_home, mut game) = replay(k, 0, WINDOW);
    frame_times(&mut game)
        .into_iter()
        .max()
        .expect("a film has frames")
}

/// A frame of drawing the end state, of stepping through the film, and of moving the camera, on a takeover of G_k.
pub(crate) fn frames(k: u32) -> [Duration; 3] {
    let (_home, mut game) = replay(k, 0, WINDOW);
    let times = frame_times(&mut game);
    let drawing = best_of(50, || game.draw());
    game.press("+ +");
    assert_shows(&game, "you have the camera");
    let panning = best_of(5, || game.press("L L L L J J J J H H H H K K K K")) / 16;
    [
        drawing,
        times.iter().sum::<Duration>() / times.len() as u32,
        panning,
    ]
}

/// From the key that asks why the furthest node was fooled to the frame with the answer: the median of 20 takeovers.
pub(crate) fn one_why(k: u32) -> Duration {
    let ask = |seed| {
        let (_home, mut game) = replay(k, seed, WINDOW);
        game.press("enter");
        let time = timed(|| game.press("w"));
        assert_shows(&game, "believes \"");
        time
    };
    let mut times = Vec::from_iter((0..20).map(ask));
    times.sort_unstable();
    times[times.len() / 2]
}
