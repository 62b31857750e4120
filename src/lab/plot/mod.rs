//! Plots: their [`content`], which SVG, plain text and the game all draw from, and its drawing in character cells.

mod axis;
mod canvas;
mod chart;
mod content;
mod heat;

pub(crate) use axis::Axis;
pub(crate) use canvas::{Canvas, Ink};
pub(crate) use content::{Body, Chart, Dot, HeatMap, Plot, Rule, Series, Tile, TileClass};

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
        for plot in [
            Singles::count().plot(),
            Cost::up_to(1).unwrap().plot(),
            Cost::up_to(9).unwrap().plot(),
        ] {
            for (width, height) in
                (0..40).flat_map(|width| (0..14).map(move |height| (3 * width, height)))
            {
                let lines = plot.draw(width, height, false).lines();
                assert!(
                    lines.len() <= height
                        && lines
                            .iter()
                            .all(|line| line.is_ascii() && line.len() <= width)
                );
            }
        }
    }
}
