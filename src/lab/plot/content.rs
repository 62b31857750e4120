//! What a plot shows, with nothing of how.

use super::axis::Axis;

#[derive(Clone, Debug)]
pub(crate) struct Plot {
    pub(crate) title: String,
    /// How the figures were found: what is exact, and what is sampled.
    pub(crate) note: String,
    pub(crate) body: Body,
}

#[derive(Clone, Debug)]
pub(crate) enum Body {
    Chart(Chart),
    Heat(HeatMap),
}

#[derive(Clone, Debug)]
pub(crate) struct Chart {
    pub(crate) x: Axis,
    pub(crate) y: Axis,
    /// Each has its own marker as well as its own colour. Later ones are drawn on top.
    pub(crate) series: Vec<Series>,
    pub(crate) rules: Vec<Rule>,
}

/// A vertical line with a name.
#[derive(Clone, Debug)]
pub(crate) struct Rule {
    pub(crate) x: f64,
    pub(crate) label: String,
}

#[derive(Clone, Debug)]
pub(crate) struct Series {
    pub(crate) name: String,
    pub(crate) line: Vec<(f64, f64)>,
    pub(crate) dots: Vec<Dot>,
    /// A short name and its place on the line, where lines run too close for a legend alone.
    pub(crate) tag: Option<(String, Dot)>,
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Dot {
    pub(crate) x: f64,
    pub(crate) y: f64,
    pub(crate) interval: [f64; 2],
}

impl Dot {
    pub(crate) fn at(x: f64, y: f64) -> Self {
        Self::within(x, y, [y, y])
    }

    pub(crate) fn within(x: f64, y: f64, interval: [f64; 2]) -> Self {
        Self { x, y, interval }
    }
}

impl Series {
    pub(crate) fn curve(name: &str, line: impl IntoIterator<Item = (f64, f64)>) -> Self {
        Self {
            name: name.into(),
            line: line.into_iter().collect(),
            dots: Vec::new(),
            tag: None,
        }
    }

    pub(crate) fn dots(name: &str, dots: impl IntoIterator<Item = Dot>) -> Self {
        Self::curve(name, []).with(dots)
    }

    /// A dot at each point, and a line through them.
    pub(crate) fn joined(name: &str, points: impl IntoIterator<Item = (f64, f64)>) -> Self {
        let series = Self::curve(name, points);
        Self {
            dots: series.line.iter().map(|&(x, y)| Dot::at(x, y)).collect(),
            ..series
        }
    }

    pub(crate) fn with(self, dots: impl IntoIterator<Item = Dot>) -> Self {
        Self {
            dots: dots.into_iter().collect(),
            ..self
        }
    }
}

/// A square of tiles. Each carries its value as text, so colour is never the only sign.
#[derive(Clone, Debug)]
pub(crate) struct HeatMap {
    pub(crate) side: usize,
    /// In row order.
    pub(crate) tiles: Vec<Tile>,
    pub(crate) classes: Vec<TileClass>,
}

#[derive(Clone, Debug)]
pub(crate) struct Tile {
    pub(crate) text: String,
    pub(crate) class: usize,
}

/// One entry of a heat map's legend.
#[derive(Clone, Debug)]
pub(crate) struct TileClass {
    pub(crate) sign: String,
    pub(crate) meaning: String,
    /// From 0, harmless, to 1.
    pub(crate) heat: f64,
}
