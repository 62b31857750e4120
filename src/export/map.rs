//! The outcome of an attack as a picture. One scene of boxes and labels becomes either PNG or SVG.

use super::svg::{Anchor, Svg, hex};
use super::{INK, MUTED, PAPER, Rgb, font};
use crate::engine::{Fate, Outcome};
use crate::grid::{Pos, Rect};
use crate::words::figure;

const MARGIN: u32 = 24;
const LEGEND_WIDTH: u32 = 250;
/// Nodes are whole pixels, as many as fit in this.
const MAP_SIDE: u32 = 1000;
/// A node smaller than this gets a frame, if it is a traitor or the source.
const VISIBLE: u32 = 6;
/// More frames than this would hide the map.
const MOST_FRAMES: u64 = 500;
/// Of each fate, and then of the source.
const MEANINGS: [&str; 6] = [
    "the truth only",
    "no value at all",
    "truth and a lie",
    "a lie only",
    "lies or is silent",
    "starts the truth",
];
const BORDER: Rgb = [0xb9, 0xc0, 0xcb];
pub(super) const SOURCE: Rgb = [0x00, 0x84, 0x5c];

/// They differ in lightness as well as hue, so they survive grey print and colour blindness.
pub(super) fn colour(fate: Fate) -> Rgb {
    match fate {
        Fate::Informed => [0xe9, 0xed, 0xf2],
        Fate::Starved => [0x3f, 0x87, 0xc9],
        Fate::Torn => [0xf5, 0xb0, 0x41],
        Fate::Captive => [0xa8, 0x1e, 0x4d],
        Fate::Traitor => [0x00, 0x00, 0x00],
    }
}

/// Left, top, width and height, in pixels.
type Area = [u32; 4];

struct Scene {
    width: u32,
    height: u32,
    /// Painted in order.
    layers: Vec<(Rgb, Vec<Area>)>,
    labels: Vec<Label>,
}

struct Label {
    /// The top left corner.
    at: (u32, u32),
    /// Pixels to a dot of the font.
    scale: u32,
    colour: Rgb,
    text: String,
}

fn frame([x, y, width, height]: Area, gap: u32, thickness: u32) -> [Area; 4] {
    let out = gap + thickness;
    let (x, y, width, height) = (x - out, y - out, width + 2 * out, height + 2 * out);
    let (right, bottom) = (x + width - thickness, y + height - thickness);
    [
        [x, y, width, thickness],
        [x, bottom, width, thickness],
        [x, y, thickness, height],
        [right, y, thickness, height],
    ]
}

impl Scene {
    fn of(outcome: &Outcome, source: Pos) -> Self {
        let grid = outcome.grid;
        let scale = MAP_SIDE / grid.side();
        let side = scale * grid.side();
        let area = |Rect { from, to }| {
            let (columns, rows) = (to.col - from.col + 1, to.row - from.row + 1);
            [MARGIN + from.col * scale, MARGIN + from.row * scale, columns * scale, rows * scale]
        };
        let areas = |fate| {
            let mut areas = Vec::new();
            outcome.nodes(fate).for_each_rect(grid, grid.bounds(), &mut |rect| areas.push(area(rect)));
            areas
        };
        let borders = |tier| {
            let lines = (1..grid.span(grid.k - tier)).map(|at| MARGIN + at * grid.span(tier) * scale);
            Vec::from_iter(lines.flat_map(|at| [[at, MARGIN, 1, side], [MARGIN, at, side, 1]]))
        };
        let (whole, home) = (area(grid.bounds()), area(Rect::square(source, 1)));
        let mut layers = vec![(colour(Fate::Informed), vec![whole])];
        let harmed = [Fate::Starved, Fate::Torn, Fate::Captive].map(|fate| (colour(fate), areas(fate)));
        // A border would hide a node that is one pixel wide, so there it goes underneath.
        if scale < VISIBLE {
            layers.push((BORDER, borders(grid.k - 1)));
        }
        layers.extend(harmed);
        layers.extend([(colour(Fate::Traitor), areas(Fate::Traitor)), (SOURCE, vec![home])]);
        if scale >= VISIBLE {
            layers.push((BORDER, borders(grid.k - 1)));
        } else if outcome.counts().traitors <= MOST_FRAMES {
            let frames = areas(Fate::Traitor).into_iter().flat_map(|traitor| frame(traitor, 3, 1));
            layers.push((colour(Fate::Traitor), frames.collect()));
        }
        // The frame also tells the source from the fates by shape.
        layers.push((SOURCE, frame(home, 4, 3).into()));
        layers.push((MUTED, frame(whole, 0, 1).into()));
        let (width, height) = (side + 3 * MARGIN + LEGEND_WIDTH, side + 2 * MARGIN);
        let mut scene = Self { width, height, layers, labels: Vec::new() };
        scene.add_legend(side + 2 * MARGIN, outcome, source);
        scene
    }

    fn add_legend(&mut self, x: u32, outcome: &Outcome, source: Pos) {
        let nodes = |fate| figure(outcome.nodes(fate).count(outcome.grid));
        let fates = Fate::ALL.map(|fate| (colour(fate), fate.name(), nodes(fate)));
        let entries = fates.into_iter().chain([(SOURCE, "source", source.to_string())]);
        for ((y, meaning), (fill, name, detail)) in (MARGIN + 4..).step_by(110).zip(MEANINGS).zip(entries) {
            let (swatch, edge) = match fill {
                SOURCE => ([x + 7, y + 7, 18, 18], (SOURCE, frame([x + 7, y + 7, 18, 18], 4, 3).into())),
                _ => ([x, y, 32, 32], (MUTED, frame([x, y, 32, 32], 0, 1).into())),
            };
            self.layers.extend([(fill, vec![swatch]), edge]);
            let lines = [(0, 3, INK, name.into()), (29, 2, MUTED, meaning.into()), (52, 3, INK, detail)];
            self.labels.extend(lines.map(|(down, scale, colour, text)| Label {
                at: (x + 46, y + down),
                scale,
                colour,
                text,
            }));
        }
    }
}

/// The map, with a legend that counts each fate. `title` goes in the file's metadata.
pub(super) fn png(outcome: &Outcome, source: Pos, title: &str) -> Vec<u8> {
    let Scene { width, height, layers, labels } = Scene::of(outcome, source);
    let mut pixels = vec![PAPER; (width * height) as usize];
    let mut fill = |[x, y, across, down]: Area, colour| {
        (y..y + down).for_each(|row| pixels[(row * width + x) as usize..][..across as usize].fill(colour));
    };
    for (colour, areas) in layers {
        areas.into_iter().for_each(|area| fill(area, colour));
    }
    for Label { at: (x, y), scale, colour, text } in labels {
        for (column, row) in font::dots(&text) {
            fill([x + column * scale, y + row * scale, scale, scale], colour);
        }
    }
    let mut bytes = Vec::new();
    let mut encoder = png::Encoder::new(&mut bytes, width, height);
    encoder.set_color(png::ColorType::Rgb);
    let written =
        encoder.add_itxt_chunk("Title".into(), title.replace(char::is_control, " ")).and_then(|()| {
            let mut writer = encoder.write_header()?;
            writer.write_image_data(pixels.as_flattened())?;
            writer.finish()
        });
    written.expect("the picture has the size that its header gives");
    bytes
}

/// The same picture as [`png()`].
pub(super) fn svg(outcome: &Outcome, source: Pos, title: &str) -> Vec<u8> {
    let Scene { width, height, layers, labels } = Scene::of(outcome, source);
    let mut svg = Svg::new(width.into(), height.into(), title);
    for (colour, areas) in layers.iter().filter(|(_, areas)| !areas.is_empty()) {
        let outline = areas.iter().map(|[x, y, across, down]| format!("M{x} {y}h{across}v{down}h-{across}z"));
        svg.path(&String::from_iter(outline), &format!("fill=\"{}\"", hex(*colour)));
    }
    for Label { at: (x, y), scale, colour, text } in labels {
        svg.text(
            (x.into(), (y + font::HEIGHT * scale / 2).into()),
            &text,
            f64::from(2 + 8 * scale),
            colour,
            Anchor::Start,
        );
    }
    svg.finish()
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::engine::{folded, random};
    use crate::grid::Grid;

    #[test]
    fn every_node_of_a_png_has_the_colour_of_its_fate() {
        for (seed, (n, k)) in (0..).zip([(10, 1), (3, 1), (10, 2), (7, 2), (4, 3)]) {
            let (rules, adversary) = random::attack(Grid { n, k }, seed);
            let outcome = folded::run(&rules, &adversary);
            let bytes = std::io::Cursor::new(png(&outcome, rules.source, "\0 \u{1f600}"));
            let mut reader = png::Decoder::new(bytes).read_info().unwrap();
            let mut pixels = vec![0; reader.output_buffer_size().unwrap()];
            let width = reader.next_frame(&mut pixels).unwrap().width;
            let scale = MAP_SIDE / rules.grid.side();
            for node in rules.grid.bounds().positions().filter(|node| node.distance(rules.source) > 2) {
                let [x, y] = [node.col, node.row].map(|at| MARGIN + at * scale + scale / 2);
                assert_eq!(pixels[3 * (y * width + x) as usize..][..3], colour(outcome.fate(node)), "{node}");
            }
        }
    }

    #[test]
    fn a_title_stays_text_in_svg() {
        let (rules, adversary) = random::attack(Grid { n: 10, k: 1 }, 0);
        let svg = svg(&folded::run(&rules, &adversary), rules.source, "</title><b>&\x1b");
        assert!(String::from_utf8(svg).unwrap().contains("<title>&lt;/title&gt;&lt;b&gt;&amp;?</title>"));
    }
}
