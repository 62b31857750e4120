//! The few SVG elements that the pictures use. All text is escaped here.

use super::artwork::Anchor;
use crate::scene::Rgb;

pub(super) struct Svg(String);

/// A point or a size: across, then down.
pub(super) type Pair = (f64, f64);

pub(super) fn hex([red, green, blue]: Rgb) -> String {
    format!("#{red:02x}{green:02x}{blue:02x}")
}

/// XML has no way to write most control characters, even escaped.
fn escaped(text: &str) -> String {
    crate::words::plain(text)
        .replace('&', "&amp;")
        .replace('<', "&lt;")
        .replace('>', "&gt;")
}

impl Svg {
    pub(super) fn on(background: Rgb, (width, height): Pair, font: &str, title: &str) -> Self {
        let mut svg = Self(format!(
            "<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"{width}\" height=\"{height}\" viewBox=\"0 0 {width} {height}\" font-family=\"{font}\" role=\"img\">\n<title>{}</title>\n",
            escaped(title)
        ));
        svg.rect((0.0, 0.0), (width, height), background);
        svg
    }

    pub(super) fn rect(&mut self, (x, y): Pair, (width, height): Pair, fill: Rgb) {
        let fill = hex(fill);
        self.0 += &format!(
            "<rect x=\"{x}\" y=\"{y}\" width=\"{width}\" height=\"{height}\" fill=\"{fill}\"/>\n"
        );
    }

    /// `attributes` is markup, and never text from outside.
    pub(super) fn path(&mut self, outline: &str, attributes: &str) {
        self.0 += &format!("<path d=\"{outline}\" {attributes}/>\n");
    }

    pub(super) fn line(&mut self, points: &[(f64, f64)], colour: Rgb, width: f64, dashes: &str) {
        if points.len() > 1 {
            let steps = Vec::from_iter(points.iter().map(|(x, y)| format!("{x:.1} {y:.1}")));
            let colour = hex(colour);
            let stroke = format!(
                "fill=\"none\" stroke=\"{colour}\" stroke-width=\"{width}\" stroke-dasharray=\"{dashes}\""
            );
            self.path(&format!("M{}", steps.join("L")), &stroke);
        }
    }

    /// `y` is the middle of the line.
    pub(super) fn text(
        &mut self,
        (x, y): Pair,
        text: &str,
        size: f64,
        colour: Rgb,
        anchor: Anchor,
    ) {
        let anchor = ["start", "middle", "end"][anchor as usize];
        self.0 += &format!(
            "<text x=\"{x:.1}\" y=\"{:.1}\" font-size=\"{size}\" fill=\"{}\" text-anchor=\"{anchor}\">{}</text>\n",
            y + 0.35 * size,
            hex(colour),
            escaped(text)
        );
    }

    pub(super) fn finish(self) -> Vec<u8> {
        (self.0 + "</svg>\n").into_bytes()
    }
}
