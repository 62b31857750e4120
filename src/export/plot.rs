//! A plot of the lab as SVG. It is for print, so its colours are its own and not a theme's.

use super::artwork::Anchor::{End, Middle, Start};
use super::svg::{Pair, Svg, hex};
use crate::lab::Plot;
use crate::lab::plot::{Body, Chart, HeatMap};
use crate::scene::Rgb;

const WIDTH: f64 = 880.0;
const MARGIN: f64 = 28.0;
/// The plot proper lies between these heights, with the title above and the note below.
const TOP: f64 = 84.0;
const BOTTOM: f64 = 484.0;
const PAPER: Rgb = [0xff, 0xff, 0xff];
const INK: Rgb = [0x1c, 0x1f, 0x26];
const MUTED: Rgb = [0x5c, 0x63, 0x70];
const GRID_LINE: Rgb = [0xe3, 0xe6, 0xeb];
/// The left and right of a chart's field.
const LEFT: f64 = 100.0;
const RIGHT: f64 = WIDTH - 1.5 * MARGIN;
const SOLID: &str = "none";

/// Okabe and Ito's colours for colour-blind readers, then darker ones.
const COLOURS: [Rgb; 9] = [
    [0x00, 0x72, 0xb2],
    [0xd5, 0x5e, 0x00],
    [0x00, 0x9e, 0x73],
    [0x1c, 0x1f, 0x26],
    [0xcc, 0x79, 0xa7],
    [0xe6, 0x9f, 0x00],
    [0x56, 0xb4, 0xe9],
    [0x6a, 0x3d, 0x9a],
    [0x7f, 0x7f, 0x7f],
];
const DASHES: [&str; 4] = [SOLID, "8 4", "2 3", "10 3 2 3"];
/// A circle, a square, a triangle and a diamond, each drawn from its centre.
const MARKERS: [&str; 4] = [
    "m-5 0a5 5 0 1 0 10 0a5 5 0 1 0-10 0z",
    "m-4-4h8v8h-8z",
    "m0-5l5 9h-10z",
    "m0-6l6 6l-6 6l-6-6z",
];

pub(crate) fn plot_svg(plot: &Plot) -> Vec<u8> {
    let note = textwrap::wrap(&plot.note, 120);
    let note_top = match plot.body {
        Body::Chart(_) => BOTTOM + 112.0,
        Body::Heat(_) => BOTTOM + 32.0,
    };
    let height = note_top + 18.0 * note.len() as f64 + 10.0;
    let mut svg = Svg::on(PAPER, (WIDTH, height), "sans-serif", &plot.title);
    svg.text((MARGIN, 32.0), &plot.title, 21.0, INK, Start);
    match &plot.body {
        Body::Chart(chart) => draw_chart(chart, &mut svg),
        Body::Heat(map) => draw_heat(map, &mut svg),
    }
    for (at, line) in note.iter().enumerate() {
        let y = note_top + 18.0 * at as f64;
        svg.text((MARGIN, y), line, 12.0, MUTED, Start);
    }
    svg.finish()
}

/// `place` is from 0 to 1 along the axis.
fn across(place: f64) -> f64 {
    LEFT + place * (RIGHT - LEFT)
}

fn up(place: f64) -> f64 {
    BOTTOM - place * (BOTTOM - TOP)
}

fn draw_axes(chart: &Chart, svg: &mut Svg) {
    for (place, text) in chart.x.ticks(12) {
        let x = across(place);
        svg.line(&[(x, TOP), (x, BOTTOM)], GRID_LINE, 1.0, SOLID);
        svg.text((x, BOTTOM + 18.0), &text, 13.0, MUTED, Middle);
    }
    for (place, text) in chart.y.ticks(10) {
        let y = up(place);
        svg.line(&[(LEFT, y), (RIGHT, y)], GRID_LINE, 1.0, SOLID);
        svg.text((LEFT - 10.0, y), &text, 13.0, MUTED, End);
    }
    let axes = [(LEFT, TOP), (LEFT, BOTTOM), (RIGHT, BOTTOM)];
    svg.line(&axes, MUTED, 1.0, SOLID);
    svg.text((MARGIN, TOP - 22.0), &chart.y.label, 14.0, INK, Start);
    let foot = (across(0.5), BOTTOM + 44.0);
    svg.text(foot, &chart.x.label, 14.0, INK, Middle);
    for rule in &chart.rules {
        let x = across(chart.x.place(rule.x));
        svg.line(&[(x, TOP), (x, BOTTOM)], MUTED, 1.0, "4 4");
        svg.text((x + 6.0, BOTTOM - 14.0), &rule.label, 13.0, MUTED, Start);
    }
}

fn draw_chart(chart: &Chart, svg: &mut Svg) {
    draw_axes(chart, svg);
    let point = |x, y| (across(chart.x.place(x)), up(chart.y.place(y)));
    // Where the next entry of the legend goes.
    let mut left = MARGIN;
    let y = BOTTOM + 78.0;
    for (index, series) in chart.series.iter().enumerate() {
        let colour = COLOURS[index % COLOURS.len()];
        let dashes = DASHES[index % DASHES.len()];
        let line = Vec::from_iter(series.line.iter().map(|&(x, y)| point(x, y)));
        svg.line(&line, colour, 2.0, dashes);
        for dot in &series.dots {
            if dot.interval[0] < dot.interval[1] {
                let ends = dot.interval.map(|end| point(dot.x, end));
                svg.line(&ends, colour, 1.5, SOLID);
            }
            draw_marker(index, point(dot.x, dot.y), svg);
        }
        if line.len() > 1 {
            svg.line(&[(left, y), (left + 32.0, y)], colour, 2.0, dashes);
        }
        if !series.dots.is_empty() {
            draw_marker(index, (left + 16.0, y), svg);
        }
        svg.text((left + 38.0, y), &series.name, 14.0, INK, Start);
        left += 68.0 + 7.4 * series.name.len() as f64;
    }
    for (series, colour) in chart.series.iter().zip(COLOURS.into_iter().cycle()) {
        if let Some((tag, at)) = &series.tag {
            let (x, y) = point(at.x, at.y);
            svg.rect((x.round() - 6.0, y.round() - 8.0), (12.0, 16.0), PAPER);
            svg.text((x, y), tag, 14.0, colour, Middle);
        }
    }
}

/// Once the shapes run out, they come round again hollow.
fn draw_marker(series: usize, (x, y): Pair, svg: &mut Svg) {
    let colour = COLOURS[series % COLOURS.len()];
    let (fill, edge) = if series < MARKERS.len() {
        (colour, PAPER)
    } else {
        (PAPER, colour)
    };
    let outline = format!("M{x:.1} {y:.1}{}", MARKERS[series % MARKERS.len()]);
    svg.path(
        &outline,
        &format!("fill=\"{}\" stroke=\"{}\"", hex(fill), hex(edge)),
    );
}

fn draw_heat(map: &HeatMap, svg: &mut Svg) {
    let left = MARGIN + 24.0;
    let pitch = (BOTTOM - TOP) / map.side as f64;
    for at in 0..map.side {
        let middle = (at as f64 + 0.5) * pitch;
        let number = at.to_string();
        svg.text((left + middle, TOP - 12.0), &number, 13.0, MUTED, Middle);
        svg.text((left - 10.0, TOP + middle), &number, 13.0, MUTED, End);
    }
    for (at, tile) in map.tiles.iter().enumerate() {
        let corner = (
            left + (at % map.side) as f64 * pitch,
            TOP + (at / map.side) as f64 * pitch,
        );
        let heat = map.classes[tile.class].heat;
        draw_tile(corner, (pitch, pitch), &tile.text, heat, svg);
    }
    for (at, class) in map.classes.iter().enumerate() {
        let x = left + BOTTOM - TOP + 40.0;
        let y = TOP + at as f64 * 1.25 * pitch;
        draw_tile((x, y), (60.0, pitch), &class.sign, class.heat, svg);
        let beside = (x + 72.0, y + pitch / 2.0);
        svg.text(beside, &class.meaning, 15.0, INK, Start);
    }
}

fn draw_tile((x, y): Pair, (width, height): Pair, text: &str, heat: f64, svg: &mut Svg) {
    // Each is darker than the last, so the order survives in grey.
    const RAMP: [Rgb; 4] = [
        [0xee, 0xf1, 0xf5],
        [0xfb, 0xcf, 0x8b],
        [0xee, 0x85, 0x3c],
        [0x8f, 0x1d, 0x3c],
    ];
    let step = (heat * 3.0).round() as usize;
    svg.rect((x + 1.0, y + 1.0), (width - 2.0, height - 2.0), RAMP[step]);
    let middle = (x + width / 2.0, y + height / 2.0);
    let colour = if step == 3 { PAPER } else { INK };
    svg.text(middle, text, 15.0, colour, Middle);
}
