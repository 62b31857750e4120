//! An artwork as pixels. The font is built in, so the result is the same on every machine.

use ab_glyph::{Font, FontRef, point};
use tiny_skia::{FillRule, LineCap, Paint, Path, PathBuilder, Pixmap, Stroke, Transform};

use super::artwork::{ADVANCE, Artwork, Point, Shape};
use super::picture::{Rgb, blend};

pub(super) struct Bitmap(Pixmap);

impl Bitmap {
    pub(super) fn of(artwork: &Artwork) -> Self {
        let mut bitmap =
            Self(Pixmap::new(artwork.size.0, artwork.size.1).expect("an artwork has a size"));
        let [red, green, blue] = artwork.background;
        bitmap
            .0
            .fill(tiny_skia::Color::from_rgba8(red, green, blue, 255));
        let font =
            FontRef::try_from_slice(epaint_default_fonts::HACK_REGULAR).expect("the font is sound");
        artwork
            .shapes
            .iter()
            .for_each(|(shape, colour)| bitmap.draw(shape, *colour, &font));
        bitmap
    }

    /// Row by row.
    pub(super) fn colours(&self) -> Vec<Rgb> {
        self.0
            .pixels()
            .iter()
            .map(|pixel| [pixel.red(), pixel.green(), pixel.blue()])
            .collect()
    }

    fn draw(&mut self, shape: &Shape, colour: Rgb, font: &FontRef) {
        let (path, stroke) = match *shape {
            Shape::Box {
                corner,
                size,
                rounding,
            } => (rounded(corner, size, rounding), None),
            Shape::Frame {
                corner,
                size,
                rounding,
                width,
            } => (rounded(corner, size, rounding), Some(width)),
            Shape::Line { ends, width } => (through(&ends), Some(width)),
            Shape::Triangle(corners) => (through(&corners), None),
            Shape::Text {
                at,
                ref text,
                size,
                anchor,
                is_bold,
            } => {
                let left = at.0 - text.chars().count() as f32 * ADVANCE * size * anchor.share();
                let strokes = [0.0, size / 28.0]
                    .into_iter()
                    .take(1 + usize::from(is_bold));
                return strokes
                    .for_each(|shift| self.write((left + shift, at.1), text, size, colour, font));
            }
            Shape::Pixels {
                corner,
                side,
                ref colours,
            } => {
                let left = corner.0 as i32;
                let top = corner.1 as i32;
                for (at, &colour) in colours.iter().enumerate() {
                    self.dab(
                        left + (at % side) as i32,
                        top + (at / side) as i32,
                        colour,
                        1.0,
                    );
                }
                return;
            }
        };
        let (Some(path), mut paint) = (path, Paint::default()) else {
            return;
        };
        paint.set_color_rgba8(colour[0], colour[1], colour[2], 255);
        match stroke.map(|width| Stroke {
            width,
            line_cap: LineCap::Round,
            ..Stroke::default()
        }) {
            Some(stroke) => self
                .0
                .stroke_path(&path, &paint, &stroke, Transform::identity(), None),
            None => self.0.fill_path(
                &path,
                &paint,
                FillRule::Winding,
                Transform::identity(),
                None,
            ),
        }
    }

    fn write(&mut self, (left, middle): Point, text: &str, size: f32, colour: Rgb, font: &FontRef) {
        let scale = size * font.height_unscaled() / font.units_per_em().expect("the font is sound");
        for (index, letter) in text.chars().enumerate() {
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
            glyph.draw(|x, y, cover| {
                self.dab(
                    corner.x as i32 + x as i32,
                    corner.y as i32 + y as i32,
                    colour,
                    cover,
                )
            });
        }
    }

    fn dab(&mut self, x: i32, y: i32, colour: Rgb, cover: f32) {
        let width = self.0.width() as i32;
        let height = self.0.height() as i32;
        if (0..width).contains(&x) && (0..height).contains(&y) {
            let pixel = &mut self.0.data_mut()[4 * (y * width + x) as usize..][..3];
            pixel.copy_from_slice(&blend(
                [pixel[0], pixel[1], pixel[2]],
                colour,
                cover.min(1.0),
            ));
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
    points[1..].iter().for_each(|&(x, y)| path.line_to(x, y));
    path.finish()
}

fn rounded((left, top): Point, (width, height): Point, radius: f32) -> Option<Path> {
    // How far a cubic's handles fall short of the corner, for a quarter of a circle.
    let right = left + width;
    let bottom = top + height;
    let short = 0.448 * radius;
    let mut path = PathBuilder::new();
    path.move_to(left + radius, top);
    path.line_to(right - radius, top);
    path.cubic_to(right - short, top, right, top + short, right, top + radius);
    path.line_to(right, bottom - radius);
    path.cubic_to(
        right,
        bottom - short,
        right - short,
        bottom,
        right - radius,
        bottom,
    );
    path.line_to(left + radius, bottom);
    path.cubic_to(
        left + short,
        bottom,
        left,
        bottom - short,
        left,
        bottom - radius,
    );
    path.line_to(left, top + radius);
    path.cubic_to(left, top + short, left + short, top, left + radius, top);
    path.close();
    path.finish()
}
