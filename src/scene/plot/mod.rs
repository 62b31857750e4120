//! The lab's plots in character cells, for the screen and for plain text.

mod canvas;
mod chart;
mod heat;

pub(crate) use canvas::{Canvas, Pen};

use crate::lab::plot::{Body, Plot};

/// The plot and its legend. Without `unicode` it is all ASCII.
pub(crate) fn draw(plot: &Plot, width: usize, height: usize, unicode: bool) -> Canvas {
    let mut canvas = Canvas::new(width, height);
    match &plot.body {
        Body::Chart(chart) => chart::draw(chart, &mut canvas, unicode),
        Body::Heat(map) => heat::draw(map, &mut canvas),
    }
    canvas
}

#[cfg(test)]
mod tests {
    use crate::lab::census::Singles;
    use crate::lab::cost::Cost;
    use crate::lab::{N, Study, paper_grid};

    #[test]
    fn a_plot_fits_any_size_and_can_be_all_ascii() {
        let [one, nine] = [1, 9].map(|k| Cost::as_far_as(paper_grid(k)).unwrap().plot());
        for plot in [Singles::of_side(N).plot(), one, nine] {
            for width in (0..120).step_by(3) {
                for height in 0..14 {
                    let lines = super::draw(&plot, width, height, false).lines();
                    let fits = |line: &String| line.is_ascii() && line.len() <= width;
                    assert!(lines.len() <= height && lines.iter().all(fits));
                }
            }
        }
    }
}
