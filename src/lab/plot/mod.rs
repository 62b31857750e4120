//! What a plot shows, with nothing of how. SVG, plain text and the game all draw from this.

mod axis;
mod canvas;
mod chart;
mod heat;

pub(crate) use axis::Axis;
pub(crate) use canvas::{Canvas, Ink};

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
        Self { name: name.into(), line: line.into_iter().collect(), dots: Vec::new(), tag: None }
    }

    pub(crate) fn dots(name: &str, dots: impl IntoIterator<Item = Dot>) -> Self {
        Self::curve(name, []).with(dots)
    }

    /// A dot at each point, and a line through them.
    pub(crate) fn joined(name: &str, points: impl IntoIterator<Item = (f64, f64)>) -> Self {
        let series = Self::curve(name, points);
        Self { dots: series.line.iter().map(|&(x, y)| Dot::at(x, y)).collect(), ..series }
    }

    pub(crate) fn with(self, dots: impl IntoIterator<Item = Dot>) -> Self {
        Self { dots: dots.into_iter().collect(), ..self }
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

impl Plot {
    /// The plot and its legend in character cells. Without `unicode` it is all ASCII.
    pub(crate) fn draw(&self, width: usize, height: usize, unicode: bool) -> Canvas {
        let mut canvas = Canvas::new(width, height);
        match &self.body {
            Body::Chart(chart) => chart::draw(chart, &mut canvas, unicode),
            Body::Heat(map) => heat::draw(map, &mut canvas),
        }
        canvas
    }
}

#[cfg(test)]
mod tests {
    use crate::lab::Study;
    use crate::lab::census::Singles;
    use crate::lab::cost::Cost;

    #[test]
    fn a_plot_fits_any_size_and_can_be_all_ascii() {
        for plot in [Singles::count().plot(), Cost::up_to(1).unwrap().plot(), Cost::up_to(9).unwrap().plot()]
        {
            for (width, height) in (0..40).flat_map(|width| (0..14).map(move |height| (3 * width, height))) {
                let lines = plot.draw(width, height, false).lines();
                assert!(
                    lines.len() <= height && lines.iter().all(|line| line.is_ascii() && line.len() <= width)
                );
            }
        }
    }
}
