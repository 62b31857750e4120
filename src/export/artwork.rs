//! A list of shapes, which becomes pixels or SVG.

use super::picture::Rgb;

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

#[derive(Clone, Debug)]
pub(super) enum Shape {
    Box {
        corner: Point,
        size: Point,
        rounding: f32,
    },
    /// A hollow box.
    Frame {
        corner: Point,
        size: Point,
        rounding: f32,
        width: f32,
    },
    Line {
        ends: [Point; 2],
        width: f32,
    },
    Triangle([Point; 3]),
    /// `at` is at the height of the line's middle.
    Text {
        at: Point,
        text: String,
        size: f32,
        anchor: Anchor,
        is_bold: bool,
    },
    /// A square of pixels, row by row.
    Pixels {
        corner: Point,
        side: usize,
        colours: Vec<Rgb>,
    },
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
        self.add(
            Shape::Box {
                corner,
                size,
                rounding: 0.0,
            },
            colour,
        );
    }

    /// A square about `middle`. With a `rounding` of 1 it is a disc.
    pub(super) fn tile(&mut self, middle: Point, radius: f32, rounding: f32, colour: Rgb) {
        let corner = (middle.0 - radius, middle.1 - radius);
        let size = (2.0 * radius, 2.0 * radius);
        self.add(
            Shape::Box {
                corner,
                size,
                rounding: rounding * radius,
            },
            colour,
        );
    }

    /// The outline of a [`Artwork::tile`].
    pub(super) fn ring(
        &mut self,
        middle: Point,
        radius: f32,
        (rounding, width): (f32, f32),
        colour: Rgb,
    ) {
        let corner = (middle.0 - radius, middle.1 - radius);
        let size = (2.0 * radius, 2.0 * radius);
        self.add(
            Shape::Frame {
                corner,
                size,
                rounding: rounding * radius,
                width,
            },
            colour,
        );
    }

    pub(super) fn line(&mut self, from: Point, to: Point, width: f32, colour: Rgb) {
        self.add(
            Shape::Line {
                ends: [from, to],
                width,
            },
            colour,
        );
    }

    pub(super) fn arrow(&mut self, from: Point, to: Point, width: f32, colour: Rgb) {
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
        self.line(from, neck, width, colour);
        self.add(Shape::Triangle([to, wing(1.0), wing(-1.0)]), colour);
    }

    pub(super) fn text(&mut self, at: Point, text: &str, size: f32, anchor: Anchor, colour: Rgb) {
        self.add(
            Shape::Text {
                at,
                text: crate::words::plain(text),
                size,
                anchor,
                is_bold: false,
            },
            colour,
        );
    }

    pub(super) fn bold(&mut self, at: Point, text: &str, size: f32, anchor: Anchor, colour: Rgb) {
        self.add(
            Shape::Text {
                at,
                text: crate::words::plain(text),
                size,
                anchor,
                is_bold: true,
            },
            colour,
        );
    }
}

impl Anchor {
    /// The share of a text that lies to the left of its anchor.
    pub(super) fn share(self) -> f32 {
        [0.0, 0.5, 1.0][self as usize]
    }
}
