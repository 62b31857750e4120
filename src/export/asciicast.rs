//! A broadcast on the whole grid as an asciinema recording, in version 2 of that format.

use serde_json::json;
use unicode_width::UnicodeWidthChar;

use crate::engine::{Monitor, Stopped};
use crate::explain::Timeline;
use crate::explain::film::{Film, View};
use crate::explain::words::members;
use crate::game::Level;
use crate::scene::map::Raster;
use crate::scene::{Entry, Legend, Palette, Rgb, Sign, level_marks};
use crate::words::plain;

const COLUMNS: usize = 80;
const ROWS: usize = 30;
/// Pixels along a side of the grid. A character cell holds two, one above the other.
const PIXELS: usize = 50;
/// In milliseconds: about how long the frames take together, and how long the last one stays.
const DURATION: usize = 8_000;
const LAST_LOOK: usize = 2_000;
const RESET: &str = "\x1b[0m";

pub(super) fn record(
    level: &Level,
    film: &Film,
    palette: &Palette,
    monitor: &Monitor,
) -> Result<Vec<u8>, Stopped> {
    let step = (DURATION / film.timeline.len()).clamp(40, 300);
    let mut records =
        vec![json!({ "version": 2, "width": COLUMNS, "height": ROWS, "title": level.heading() })];
    let mut shown = Vec::new();
    let mut now = 0;
    let mut output = String::from("\x1b[2J\x1b[?25l");
    for (index, frame) in film.frames.iter().enumerate() {
        let View::Grid(moment) = &frame.view else {
            continue;
        };
        let shot = &film.shots[frame.shot];
        monitor.check()?;
        let seconds = now as f64 / 1000.0;
        records.extend(
            (shot.frames.start == index).then(|| json!([seconds, "m", plain(&shot.caption)])),
        );
        let mut lines = vec![
            format!("\x1b[1m{}{RESET}", fitted(&level.heading())),
            String::new(),
        ];
        lines.extend(picture(level, &film.timeline, *moment, palette));
        lines.extend([String::new(), fitted(&shot.caption)]);
        for (row, line) in lines.iter().enumerate() {
            if shown.get(row) != Some(line) {
                output += &format!("\x1b[{};1H\x1b[2K{line}", row + 1);
            }
        }
        records.push(json!([seconds, "o", std::mem::take(&mut output)]));
        shown = lines;
        // However few its frames, a caption stays as long as it does in the film.
        let share = film.time_of(frame.shot) as usize / shot.frames.len() + 1;
        now += step.max(share);
    }
    let end = (now + LAST_LOOK) as f64 / 1000.0;
    records.push(json!([end, "o", format!("\x1b[{ROWS};1H\x1b[?25h")]));
    let lines = records.iter().map(|record| format!("{record}\n"));
    Ok(String::from_iter(lines).into_bytes())
}

/// The grid, with its legend and scale beside it.
fn picture(level: &Level, timeline: &Timeline, frame: usize, palette: &Palette) -> Vec<String> {
    let grid = level.grid();
    let fates = Legend::of_fates(timeline.counts(frame), frame + 1 == timeline.len());
    let mut legend = Vec::new();
    for Entry { sign, name, detail } in fates.with_source(level.source).entries {
        if let Sign::Nodes(class) = sign {
            let colour = ink(38, palette.of_class(class));
            legend.push(format!("  {colour}██{RESET} {name:<9}{detail:>12}"));
        }
    }
    legend.extend([String::new(), "  Each square is".into()]);
    for words in members(grid, grid.top()).split_inclusive(", ") {
        legend.push(format!("  {words}"));
    }
    let raster = Raster::of_frame(timeline, frame, level.source, &level_marks(level), PIXELS);
    let row = |row: usize| {
        let mut line = String::new();
        let mut last = None;
        for cell in
            (0..PIXELS).map(|x| [0, 1].map(|half| palette.colour(raster.at(x, 2 * row + half))))
        {
            if last.replace(cell) != Some(cell) {
                line += &(ink(38, cell[0]) + &ink(48, cell[1]));
            }
            line.push('▀');
        }
        line + RESET + legend.get(row).map_or("", String::as_str)
    };
    (0..PIXELS / 2).map(row).collect()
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
