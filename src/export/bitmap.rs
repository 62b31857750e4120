//! An artwork as pixels. The font is built in, so the result is the same on every machine.

use ab_glyph::{Font, FontRef, point};
use tiny_skia::{FillRule, LineCap, Paint, Path, PathBuilder, Pixmap, Stroke, Transform};

use super::artwork::{ADVANCE, Artwork, Point, Rounded, Shape, Text};
use crate::scene::{Rgb, blend};

pub(super) struct Bitmap(Pixmap);

fn font() -> FontRef<'static> {
    FontRef::try_from_slice(epaint_default_fonts::HACK_REGULAR).expect("the font is sound")
}

/// The characters of `text` that are drawn as `?`, each once.
pub(super) fn missing_letters(text: &str) -> String {
    let font = font();
    let mut missing = String::new();
    for letter in text.chars().filter(|&letter| font.glyph_id(letter).0 == 0) {
        if !missing.contains(letter) {
            missing.push(letter);
        }
    }
    missing
}

impl Bitmap {
    pub(super) fn of(artwork: &Artwork) -> Self {
        let (width, height) = artwork.size;
        let mut pixels = Pixmap::new(width, height).expect("an artwork has a size");
        let [red, green, blue] = artwork.background;
        pixels.fill(tiny_skia::Color::from_rgba8(red, green, blue, 255));
        let mut bitmap = Self(pixels);
        let font = font();
        for (shape, colour) in &artwork.shapes {
            bitmap.draw(shape, *colour, &font);
        }
        bitmap
    }

    /// Row by row.
    pub(super) fn colours(&self) -> Vec<Rgb> {
        let (pixels, _) = self.0.data().as_chunks::<4>();
        pixels.iter().map(|&[colour @ .., _]| colour).collect()
    }

    fn draw(&mut self, shape: &Shape, colour: Rgb, font: &FontRef) {
        match *shape {
            Shape::Box(outline) => self.paint(rounded(outline), None, colour),
            Shape::Frame(outline, width) => self.paint(rounded(outline), Some(width), colour),
            Shape::Line(ends, width) => self.paint(through(&ends), Some(width), colour),
            Shape::Triangle(corners) => self.paint(through(&corners), None, colour),
            Shape::Text(ref text) => {
                self.write(text, 0.0, colour, font);
                // The font has one weight, so bold is the same text again, a little to the right.
                if text.is_bold {
                    self.write(text, text.size / 28.0, colour, font);
                }
            }
            Shape::Pixels(corner, side, ref colours) => {
                for (y, row) in (corner.1 as i32..).zip(colours.chunks(side)) {
                    for (x, &colour) in (corner.0 as i32..).zip(row) {
                        self.dab(x, y, colour, 1.0);
                    }
                }
            }
        }
    }

    /// Draws a line of `width` along `path`, or with none fills it.
    fn paint(&mut self, path: Option<Path>, width: Option<f32>, [red, green, blue]: Rgb) {
        let Some(path) = path else { return };
        let mut paint = Paint::default();
        paint.set_color_rgba8(red, green, blue, 255);
        let as_is = Transform::identity();
        if let Some(width) = width {
            let stroke = Stroke {
                width,
                line_cap: LineCap::Round,
                ..Stroke::default()
            };
            self.0.stroke_path(&path, &paint, &stroke, as_is, None);
        } else {
            self.0
                .fill_path(&path, &paint, FillRule::Winding, as_is, None);
        }
    }

    fn write(&mut self, text: &Text, shift: f32, colour: Rgb, font: &FontRef) {
        let size = text.size;
        let (x, middle) = text.at;
        let left =
            x - text.words.chars().count() as f32 * ADVANCE * size * text.anchor.share() + shift;
        let scale = size * font.height_unscaled() / font.units_per_em().expect("the font is sound");
        for (index, letter) in text.words.chars().enumerate() {
            let id = Some(font.glyph_id(letter))
                .filter(|id| id.0 != 0)
                .unwrap_or(font.glyph_id('?'));
            let at = point(
                left + index as f32 * ADVANCE * size,
                (middle + 0.35 * size).round(),
            );
            let Some(glyph) = font.outline_glyph(id.with_scale_and_position(scale, at)) else {
                continue;
            };
            let corner = glyph.px_bounds().min;
            let [left, top] = [corner.x, corner.y].map(|at| at as i32);
            glyph.draw(|x, y, cover| self.dab(left + x as i32, top + y as i32, colour, cover));
        }
    }

    /// Covers one pixel with so much of `colour`, from 0 to 1.
    fn dab(&mut self, x: i32, y: i32, colour: Rgb, cover: f32) {
        let width = self.0.width() as i32;
        let height = self.0.height() as i32;
        if (0..width).contains(&x) && (0..height).contains(&y) {
            let pixel = &mut self.0.data_mut()[4 * (y * width + x) as usize..][..3];
            let under = [pixel[0], pixel[1], pixel[2]];
            pixel.copy_from_slice(&blend(under, colour, cover.min(1.0)));
        }
    }

    /// `title` goes in the file's metadata.
    pub(super) fn png(&self, title: &str) -> Vec<u8> {
        let mut bytes = Vec::new();
        let mut encoder = png::Encoder::new(&mut bytes, self.0.width(), self.0.height());
        encoder.set_color(png::ColorType::Rgb);
        let written = encoder
            .add_itxt_chunk("Title".into(), crate::words::plain(title))
            .and_then(|()| {
                let mut writer = encoder.write_header()?;
                writer.write_image_data(self.colours().as_flattened())?;
                writer.finish()
            });
        written.expect("the picture has the size that its header gives");
        bytes
    }
}

fn through(points: &[Point]) -> Option<Path> {
    let mut path = PathBuilder::new();
    path.move_to(points[0].0, points[0].1);
    for &(x, y) in &points[1..] {
        path.line_to(x, y);
    }
    path.finish()
}

fn rounded(outline: Rounded) -> Option<Path> {
    let (left, top) = outline.corner;
    let right = left + outline.size.0;
    let bottom = top + outline.size.1;
    let r = outline.radius;
    // How far a cubic's handles fall short of the corner, for a quarter of a circle.
    let gap = 0.448 * r;
    let mut path = PathBuilder::new();
    path.move_to(left + r, top);
    path.line_to(right - r, top);
    path.cubic_to(right - gap, top, right, top + gap, right, top + r);
    path.line_to(right, bottom - r);
    path.cubic_to(right, bottom - gap, right - gap, bottom, right - r, bottom);
    path.line_to(left + r, bottom);
    path.cubic_to(left + gap, bottom, left, bottom - gap, left, bottom - r);
    path.line_to(left, top + r);
    path.cubic_to(left, top + gap, left + gap, top, left + r, top);
    path.close();
    path.finish()
}
