//! An artwork as SVG.

use std::collections::BTreeMap;

use super::artwork::{Artwork, Point, Rounded, Shape};
use super::svg::{Svg, hex};
use crate::scene::Rgb;

pub(super) fn svg(artwork: &Artwork, title: &str) -> Vec<u8> {
    let size = (artwork.size.0.into(), artwork.size.1.into());
    let fonts = "Hack, DejaVu Sans Mono, Menlo, Consolas, monospace";
    let mut svg = Svg::on(artwork.background, size, fonts, title);
    let wide = |(x, y): Point| (f64::from(x), f64::from(y));
    for (shape, colour) in &artwork.shapes {
        let colour = *colour;
        let ink = hex(colour);
        match *shape {
            Shape::Box(outline) => svg.path(&rounded(outline), &format!("fill=\"{ink}\"")),
            Shape::Frame(outline, width) => {
                let stroke = format!("fill=\"none\" stroke=\"{ink}\" stroke-width=\"{width}\"");
                svg.path(&rounded(outline), &stroke);
            }
            Shape::Line(ends, width) => svg.line(&ends.map(wide), colour, width.into(), "none"),
            Shape::Triangle(corners) => {
                let outline = corners.map(|(x, y)| format!("{x} {y}")).join("L");
                svg.path(&format!("M{outline}z"), &format!("fill=\"{ink}\""));
            }
            Shape::Text(ref text) => {
                let size = text.size.into();
                svg.text(wide(text.at), &text.words, size, colour, text.anchor);
            }
            Shape::Pixels(corner, side, ref colours) => {
                for (colour, outline) in patches(corner, side, colours) {
                    let fill = format!("fill=\"{}\" shape-rendering=\"crispEdges\"", hex(colour));
                    svg.path(&outline, &fill);
                }
            }
        }
    }
    svg.finish()
}

fn rounded(outline: Rounded) -> String {
    let (x, y) = outline.corner;
    let (width, height) = outline.size;
    let r = outline.radius;
    let across = width - 2.0 * r;
    let down = height - 2.0 * r;
    let arc = format!("a{r} {r} 0 0 1");
    format!(
        "M{} {y}h{across}{arc} {r} {r}v{down}{arc} -{r} {r}h-{across}{arc} -{r} -{r}v-{down}{arc} {r} -{r}z",
        x + r
    )
}

/// For each colour, its pixels as rectangles: runs in a row, each joined to the same run in the rows below.
fn patches((left, top): Point, side: usize, colours: &[Rgb]) -> BTreeMap<Rgb, String> {
    let mut outlines = BTreeMap::<Rgb, String>::new();
    let mut open = BTreeMap::new();
    for (y, row) in colours.chunks(side).chain([&[][..]]).enumerate() {
        let mut x = 0;
        let mut next = BTreeMap::new();
        for run in row.chunk_by(|a, b| a == b) {
            let key = (x, run.len(), run[0]);
            next.insert(key, open.remove(&key).unwrap_or(y));
            x += run.len();
        }
        for ((x, across, colour), first) in std::mem::replace(&mut open, next) {
            let x = left + x as f32;
            let from = top + first as f32;
            let down = y - first;
            *outlines.entry(colour).or_default() +=
                &format!("M{x} {from}h{across}v{down}h-{across}z");
        }
    }
    outlines
}
