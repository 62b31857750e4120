//! A broadcast as an asciinema recording, in version 2 of that format.

use serde_json::json;
use unicode_width::UnicodeWidthChar;

use super::Rgb;
use super::map::{SOURCE, colour};
use crate::engine::{Adversary, Fate, Outcome, Stopped, Watch};
use crate::explain::Timeline;
use crate::grid::{Pos, Rect};
use crate::protocol::Rules;
use crate::words::{figure, plain};

const COLUMNS: usize = 80;
const ROWS: usize = 30;
/// The most pixels along a side of the map. A character cell holds two, one above the other.
const PIXELS: u32 = 50;
/// In milliseconds: about how long the frames take together, and the pause to read an event.
const DURATION: usize = 10_000;
const PAUSE: usize = 900;
const RESET: &str = "\x1b[0m";

pub(super) fn record(
    rules: &Rules,
    adversary: &Adversary,
    title: &str,
    watch: &Watch,
) -> Result<Vec<u8>, Stopped> {
    let timeline = Timeline::of(rules, adversary, watch)?;
    let step = (DURATION / timeline.len()).clamp(40, 300);
    let mut records = vec![json!({ "version": 2, "width": COLUMNS, "height": ROWS, "title": title })];
    let (mut shown, mut caption, mut now) = (Vec::new(), "", 0);
    let mut output = String::from("\x1b[2J\x1b[?25l");
    for frame in 0..timeline.len() {
        watch.check()?;
        let (seconds, mut wait) = (now as f64 / 1000.0, step);
        for event in timeline.events().iter().filter(|event| event.frame == frame) {
            records.push(json!([seconds, "m", plain(&event.text)]));
            (caption, wait) = (&event.text, step + PAUSE);
        }
        let lines = screen(&timeline.frame(frame), rules.source, title, caption);
        for (row, line) in lines.iter().enumerate().filter(|(row, line)| shown.get(*row) != Some(*line)) {
            output += &format!("\x1b[{};1H\x1b[2K{line}", row + 1);
        }
        records.push(json!([seconds, "o", std::mem::take(&mut output)]));
        (shown, now) = (lines, now + wait);
    }
    records.push(json!([(now + 2 * PAUSE) as f64 / 1000.0, "o", format!("\x1b[{ROWS};1H\x1b[?25h")]));
    Ok(records.iter().flat_map(|record| format!("{record}\n").into_bytes()).collect())
}

fn screen(outcome: &Outcome, source: Pos, title: &str, caption: &str) -> Vec<String> {
    let nodes = |fate| figure(outcome.nodes(fate).count(outcome.grid));
    let entry = |fill, name: &str, detail| format!("  {}██{RESET} {name:<9}{detail:>11}", ink(38, fill));
    let fates = Fate::ALL.map(|fate| entry(colour(fate), fate.name(), nodes(fate)));
    let legend = Vec::from_iter(fates.into_iter().chain([entry(SOURCE, "source", source.to_string())]));
    let mut lines = vec![format!("\x1b[1m{}{RESET}", fitted(title)), String::new()];
    for (row, pair) in pixels(outcome, source).chunks(2).enumerate() {
        let (mut line, mut last) = (String::new(), None);
        for cell in pair[0].iter().zip(&pair[pair.len() - 1]) {
            if last.replace(cell) != Some(cell) {
                line += &(ink(38, *cell.0) + &ink(48, *cell.1));
            }
            line.push('▀');
        }
        let beside = legend.get(row / 2).filter(|_| row % 2 == 0);
        lines.push(line + RESET + beside.map_or("", String::as_str));
    }
    lines.extend([String::new(), fitted(caption)]);
    lines
}

/// Where many nodes share a pixel, the worst fate shows, so that no traitor or victim vanishes.
fn pixels(outcome: &Outcome, source: Pos) -> Vec<Vec<Rgb>> {
    let grid = outcome.grid;
    let (grow, shrink) = ((PIXELS / grid.side()).max(1), grid.side().div_ceil(PIXELS));
    let span =
        |from: u32, to: u32| (from * grow / shrink) as usize..((to + 1) * grow).div_ceil(shrink) as usize;
    let side = span(0, grid.side() - 1).end;
    let mut pixels = vec![vec![colour(Fate::Informed); side]; side];
    let mut paint = |Rect { from, to }, fill| {
        pixels[span(from.row, to.row)].iter_mut().for_each(|row| row[span(from.col, to.col)].fill(fill));
    };
    for fate in [Fate::Starved, Fate::Torn, Fate::Captive, Fate::Traitor] {
        outcome.nodes(fate).for_each_rect(grid, grid.bounds(), &mut |rect| paint(rect, colour(fate)));
    }
    paint(Rect::square(source, 1), SOURCE);
    pixels
}

/// `layer` is 38 for the glyph, and 48 for its background.
fn ink(layer: u8, [red, green, blue]: Rgb) -> String {
    format!("\x1b[{layer};2;{red};{green};{blue}m")
}

/// Text from a file as one harmless line.
fn fitted(text: &str) -> String {
    let mut width = 0;
    let fits = |glyph: &char| {
        width += glyph.width().unwrap_or(0);
        width <= COLUMNS
    };
    plain(text).chars().take_while(fits).collect()
}
