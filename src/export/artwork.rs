//! A list of shapes, which becomes pixels or SVG.

use crate::scene::Rgb;

/// Right and down, in pixels.
pub(super) type Point = (f32, f32);

/// The width of a letter, as a share of the text's size. The font is monospaced.
pub(super) const ADVANCE: f32 = 0.602;

#[derive(Clone, Copy, Debug)]
pub(super) enum Anchor {
    Start,
    Middle,
    End,
}

/// A rectangle with rounded corners.
#[derive(Clone, Copy, Debug)]
pub(super) struct Rounded {
    pub(super) corner: Point,
    pub(super) size: Point,
    pub(super) radius: f32,
}

impl Rounded {
    fn new(corner: Point, size: Point, radius: f32) -> Self {
        Self {
            corner,
            size,
            radius,
        }
    }

    fn square((x, y): Point, half: f32, rounding: f32) -> Self {
        let side = 2.0 * half;
        Self::new((x - half, y - half), (side, side), rounding * half)
    }
}

#[derive(Clone, Debug)]
pub(super) enum Shape {
    Box(Rounded),
    /// A hollow box, with the width of its line.
    Frame(Rounded, f32),
    /// With its width.
    Line([Point; 2], f32),
    Triangle([Point; 3]),
    Text(Text),
    /// A square of pixels: its corner, its side, and its colours row by row.
    Pixels(Point, usize, Vec<Rgb>),
}

#[derive(Clone, Debug)]
pub(super) struct Text {
    /// At the height of the line's middle.
    pub(super) at: Point,
    pub(super) words: String,
    pub(super) size: f32,
    pub(super) anchor: Anchor,
    pub(super) is_bold: bool,
}

impl Text {
    pub(super) fn new(at: Point, words: &str, size: f32, anchor: Anchor) -> Self {
        Self {
            at,
            words: crate::words::plain(words),
            size,
            anchor,
            is_bold: false,
        }
    }
}

pub(super) struct Artwork {
    pub(super) size: (u32, u32),
    pub(super) background: Rgb,
    /// Painted in order.
    pub(super) shapes: Vec<(Shape, Rgb)>,
}

impl Artwork {
    pub(super) fn add(&mut self, shape: Shape, colour: Rgb) {
        self.shapes.push((shape, colour));
    }

    pub(super) fn fill(&mut self, corner: Point, size: Point, colour: Rgb) {
        self.add(Shape::Box(Rounded::new(corner, size, 0.0)), colour);
    }

    /// A square about `middle`, with sides of twice `half`. With a `rounding` of 1 it is a disc.
    pub(super) fn tile(&mut self, middle: Point, half: f32, rounding: f32, colour: Rgb) {
        self.add(Shape::Box(Rounded::square(middle, half, rounding)), colour);
    }

    /// The outline of a [`Artwork::tile`]. The `line` is its rounding and its width.
    pub(super) fn ring(&mut self, middle: Point, half: f32, line: (f32, f32), colour: Rgb) {
        let (rounding, width) = line;
        let square = Rounded::square(middle, half, rounding);
        self.add(Shape::Frame(square, width), colour);
    }

    pub(super) fn line(&mut self, ends: [Point; 2], width: f32, colour: Rgb) {
        self.add(Shape::Line(ends, width), colour);
    }

    pub(super) fn arrow(&mut self, [from, to]: [Point; 2], width: f32, colour: Rgb) {
        let length = (to.0 - from.0).hypot(to.1 - from.1);
        let along = ((to.0 - from.0) / length, (to.1 - from.1) / length);
        let head = (2.6 * width).min(length);
        let neck = (to.0 - along.0 * head, to.1 - along.1 * head);
        let wing = |sign: f32| {
            (
                neck.0 + sign * along.1 * 1.7 * width,
                neck.1 - sign * along.0 * 1.7 * width,
            )
        };
        self.line([from, neck], width, colour);
        self.add(Shape::Triangle([to, wing(1.0), wing(-1.0)]), colour);
    }

    pub(super) fn bold(&mut self, at: Point, words: &str, size: f32, anchor: Anchor, colour: Rgb) {
        let mut text = Text::new(at, words, size, anchor);
        text.is_bold = true;
        self.add(Shape::Text(text), colour);
    }
}

impl Anchor {
    /// The share of a text that lies to the left of its anchor.
    pub(super) fn share(self) -> f32 {
        [0.0, 0.5, 1.0][self as usize]
    }
}
