//! A plot of the lab as SVG.

use super::artwork::Anchor;
use super::picture::Rgb;
use super::svg::{Svg, hex};
use crate::lab::Plot;
use crate::lab::plot::{Body, Chart, HeatMap};

const WIDTH: f64 = 880.0;
const MARGIN: f64 = 28.0;
/// The plot proper lies between these heights, with the title above and the note below.
const TOP: f64 = 84.0;
const BOTTOM: f64 = 484.0;
const PAPER: Rgb = [0xff, 0xff, 0xff];
const INK: Rgb = [0x1c, 0x1f, 0x26];
const MUTED: Rgb = [0x5c, 0x63, 0x70];
const GRID_LINE: Rgb = [0xe3, 0xe6, 0xeb];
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
    let note_top = BOTTOM
        + if matches!(plot.body, Body::Chart(_)) {
            112.0
        } else {
            32.0
        };
    let mut svg = Svg::on(
        PAPER,
        (WIDTH, note_top + 18.0 * note.len() as f64 + 10.0),
        "sans-serif",
        &plot.title,
    );
    svg.text((MARGIN, 32.0), &plot.title, 21.0, INK, Anchor::Start);
    match &plot.body {
        Body::Chart(chart) => draw_chart(chart, &mut svg),
        Body::Heat(map) => draw_heat(map, &mut svg),
    }
    for (at, line) in note.iter().enumerate() {
        svg.text(
            (MARGIN, note_top + 18.0 * at as f64),
            line,
            12.0,
            MUTED,
            Anchor::Start,
        );
    }
    svg.finish()
}

fn draw_chart(chart: &Chart, svg: &mut Svg) {
    let left = 100.0;
    let right = WIDTH - 1.5 * MARGIN;
    let x = |place: f64| left + place * (right - left);
    let y = |place: f64| BOTTOM - place * (BOTTOM - TOP);
    let point = |across, up| (x(chart.x.place(across)), y(chart.y.place(up)));
    for (place, text) in chart.x.ticks(12) {
        svg.line(
            &[(x(place), TOP), (x(place), BOTTOM)],
            GRID_LINE,
            1.0,
            SOLID,
        );
        svg.text(
            (x(place), BOTTOM + 18.0),
            &text,
            13.0,
            MUTED,
            Anchor::Middle,
        );
    }
    for (place, text) in chart.y.ticks(10) {
        svg.line(
            &[(left, y(place)), (right, y(place))],
            GRID_LINE,
            1.0,
            SOLID,
        );
        svg.text((left - 10.0, y(place)), &text, 13.0, MUTED, Anchor::End);
    }
    svg.line(
        &[(left, TOP), (left, BOTTOM), (right, BOTTOM)],
        MUTED,
        1.0,
        SOLID,
    );
    svg.text(
        (MARGIN, TOP - 22.0),
        &chart.y.label,
        14.0,
        INK,
        Anchor::Start,
    );
    svg.text(
        (x(0.5), BOTTOM + 44.0),
        &chart.x.label,
        14.0,
        INK,
        Anchor::Middle,
    );
    for rule in &chart.rules {
        let at = x(chart.x.place(rule.x));
        svg.line(&[(at, TOP), (at, BOTTOM)], MUTED, 1.0, "4 4");
        svg.text(
            (at + 6.0, BOTTOM - 14.0),
            &rule.label,
            13.0,
            MUTED,
            Anchor::Start,
        );
    }
    let mut legend = MARGIN;
    for (index, series) in chart.series.iter().enumerate() {
        let colour = COLOURS[index % COLOURS.len()];
        let dashes = DASHES[index % DASHES.len()];
        svg.line(
            &Vec::from_iter(series.line.iter().map(|&(across, up)| point(across, up))),
            colour,
            2.0,
            dashes,
        );
        for dot in &series.dots {
            if dot.interval[0] < dot.interval[1] {
                svg.line(
                    &dot.interval.map(|end| point(dot.x, end)),
                    colour,
                    1.5,
                    SOLID,
                );
            }
            draw_marker(index, point(dot.x, dot.y), svg);
        }
        let middle = BOTTOM + 78.0;
        if series.line.len() > 1 {
            svg.line(
                &[(legend, middle), (legend + 32.0, middle)],
                colour,
                2.0,
                dashes,
            );
        }
        if !series.dots.is_empty() {
            draw_marker(index, (legend + 16.0, middle), svg);
        }
        svg.text(
            (legend + 38.0, middle),
            &series.name,
            14.0,
            INK,
            Anchor::Start,
        );
        legend += 68.0 + 7.4 * series.name.len() as f64;
    }
    for (series, colour) in chart.series.iter().zip(COLOURS.into_iter().cycle()) {
        if let Some((tag, at)) = &series.tag {
            let (x, y) = point(at.x, at.y);
            svg.rect((x.round() - 6.0, y.round() - 8.0), (12.0, 16.0), PAPER);
            svg.text((x, y), tag, 14.0, colour, Anchor::Middle);
        }
    }
}

/// Once the shapes run out, they come round again hollow.
fn draw_marker(series: usize, (x, y): (f64, f64), svg: &mut Svg) {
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
        svg.text(
            (left + middle, TOP - 12.0),
            &at.to_string(),
            13.0,
            MUTED,
            Anchor::Middle,
        );
        svg.text(
            (left - 10.0, TOP + middle),
            &at.to_string(),
            13.0,
            MUTED,
            Anchor::End,
        );
    }
    for (at, tile) in map.tiles.iter().enumerate() {
        let corner = (
            left + (at % map.side) as f64 * pitch,
            TOP + (at / map.side) as f64 * pitch,
        );
        draw_tile(
            corner,
            (pitch, pitch),
            &tile.text,
            map.classes[tile.class].heat,
            svg,
        );
    }
    for (at, class) in map.classes.iter().enumerate() {
        let x = left + BOTTOM - TOP + 40.0;
        let y = TOP + at as f64 * 1.25 * pitch;
        draw_tile((x, y), (60.0, pitch), &class.sign, class.heat, svg);
        svg.text(
            (x + 72.0, y + pitch / 2.0),
            &class.meaning,
            15.0,
            INK,
            Anchor::Start,
        );
    }
}

fn draw_tile(
    (x, y): (f64, f64),
    (width, height): (f64, f64),
    text: &str,
    heat: f64,
    svg: &mut Svg,
) {
    // Each is darker than the last, so the order survives in grey.
    const RAMP: [Rgb; 4] = [
        [0xee, 0xf1, 0xf5],
        [0xfb, 0xcf, 0x8b],
        [0xee, 0x85, 0x3c],
        [0x8f, 0x1d, 0x3c],
    ];
    let step = (heat * 3.0).round() as usize;
    svg.rect((x + 1.0, y + 1.0), (width - 2.0, height - 2.0), RAMP[step]);
    svg.text(
        (x + width / 2.0, y + height / 2.0),
        text,
        15.0,
        if step == 3 { PAPER } else { INK },
        Anchor::Middle,
    );
}
