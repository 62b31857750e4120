//! An animation as a GIF, in which each frame holds only the pixels that change.

use std::cmp::Reverse;

use rustc_hash::FxHashMap;

use super::animation::Animation;
use super::bitmap::Bitmap;
use super::slide::SIZE;
use crate::engine::{Monitor, Stopped};
use crate::scene::Rgb;

/// The last entry of each frame's table of colours, which stands for a pixel that does not change.
const CLEAR: u8 = 255;
/// The steps of progress that a GIF reports in all, shared out among its frames.
pub(super) const STEPS: u64 = 10_000;
const WIDTH: usize = SIZE.0 as usize;

pub(super) fn encode(animation: &Animation, monitor: &Monitor) -> Result<Vec<u8>, Stopped> {
    let frames = animation.frames();
    let mut bytes = Vec::new();
    let mut shown = Vec::new();
    let share = STEPS / frames.len() as u64;
    let in_memory = "writing to memory cannot fail";
    let mut encoder =
        gif::Encoder::new(&mut bytes, SIZE.0 as u16, SIZE.1 as u16, &[]).expect(in_memory);
    encoder.set_repeat(gif::Repeat::Infinite).expect(in_memory);
    for next in frames {
        monitor.check()?;
        let colours = Bitmap::of(&animation.draw(next)).colours();
        let frame = gif::Frame {
            delay: (next.millis / 10) as u16,
            ..change(&shown, &colours)
        };
        encoder.write_frame(&frame).expect(in_memory);
        shown = colours;
        monitor.advance(share);
    }
    drop(encoder);
    Ok(bytes)
}

/// The frame that turns `before` into `after`. Its commonest colours are exact, and the rest, which
/// are the soft edges of shapes, take the nearest of those.
fn change(before: &[Rgb], after: &[Rgb]) -> gif::Frame<'static> {
    let rows = (0..after.len() / WIDTH).map(|row| row * WIDTH..(row + 1) * WIDTH);
    let rows = rows.filter(|row| before.get(row.clone()) != after.get(row.clone()));
    let has_changed = |&at: &usize| before.get(at) != Some(&after[at]);
    let changed = Vec::from_iter(rows.flatten().filter(has_changed));
    let span = |part: fn(&usize) -> usize| {
        let least = changed.iter().map(part).min().unwrap_or(0);
        let most = changed.iter().map(part).max().unwrap_or(0);
        (least, most - least + 1)
    };
    let (left, width) = span(|at| at % WIDTH);
    let (top, height) = span(|at| at / WIDTH);
    let mut uses = FxHashMap::<Rgb, u32>::default();
    for &at in &changed {
        *uses.entry(after[at]).or_default() += 1;
    }
    let mut table = Vec::from_iter(uses.keys().copied());
    table.sort_unstable_by_key(|colour| (Reverse(uses[colour]), *colour));
    table.truncate(CLEAR.into());
    let nearest = |colour: Rgb| {
        let error = |entry: &Rgb| {
            (0..3)
                .map(|at| u32::from(entry[at].abs_diff(colour[at])).pow(2))
                .sum::<u32>()
        };
        (0..table.len())
            .min_by_key(|&entry| error(&table[entry]))
            .expect("it is in the table itself") as u8
    };
    let entries = FxHashMap::from_iter(uses.keys().map(|&colour| (colour, nearest(colour))));
    let mut pixels = vec![CLEAR; width * height];
    for &at in &changed {
        pixels[(at / WIDTH - top) * width + at % WIDTH - left] = entries[&after[at]];
    }
    table.resize(usize::from(CLEAR) + 1, Rgb::default());
    gif::Frame {
        left: left as u16,
        top: top as u16,
        width: width as u16,
        height: height as u16,
        buffer: pixels.into(),
        palette: Some(table.into_flattened()),
        transparent: Some(CLEAR),
        dispose: gif::DisposalMethod::Keep,
        ..gif::Frame::default()
    }
}
