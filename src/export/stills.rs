//! Single pictures for a lecture: a board, a shot of the film, the reliable set, or five protocols.

use super::animation::Animation;
use super::artwork::Artwork;
use super::bitmap::Bitmap;
use super::board::{BoardLayout, draw_board};
use super::slide::{COLUMN, MARGIN, SIZE, SQUARE, Slide};
use super::vector;
use crate::explain::film::Film;
use crate::game::{Level, Verdict};
use crate::grid::Cell;
use crate::scene::map::{Class, Layers, Map};
use crate::scene::{Board, Comparison, Legend, Palette, Sign, level_marks, wrap};
use crate::words::{brief, capital, figure, plural};

/// Pixels to a unit of the slide, for 1,920 x 1,080.
const SCALE: f32 = 2.0;

/// A finished picture, with its legend.
pub(crate) struct Still {
    artwork: Artwork,
    title: String,
}

impl Still {
    fn of(slide: Slide, level: &Level) -> Self {
        Self {
            artwork: slide.artwork,
            title: level.heading(),
        }
    }

    pub(crate) fn svg(&self) -> Vec<u8> {
        vector::svg(&self.artwork, &self.title)
    }

    pub(crate) fn png(&self) -> Vec<u8> {
        Bitmap::of(&self.artwork).png(&self.title)
    }

    /// Any board, as the game or a lesson shows it.
    pub(crate) fn of_board(
        level: &Level,
        board: &Board,
        legend: &Legend,
        caption: &str,
        palette: &Palette,
    ) -> Self {
        let mut slide = Slide::new(level, palette, SCALE);
        let layout = BoardLayout {
            n: board.grid.n,
            corner: (MARGIN * SCALE, MARGIN * SCALE),
            side: SQUARE * SCALE,
        };
        draw_board(board, layout, palette, &mut slide.artwork);
        // The rulers of the game: each member's row and column on the grid of its tier.
        let pitch = layout.pitch() / SCALE;
        for step in 0..board.grid.n {
            let cell = Cell::new(step, step);
            let at = board.place(cell).pos;
            let (x, y) = layout.middle(cell);
            let column = at.col.to_string();
            slide.label(
                (x / SCALE - 3.3 * column.len() as f32, MARGIN - 6.0),
                &column,
                11.0,
                palette.dim,
            );
            slide.label(
                (MARGIN - 0.25 * pitch.min(48.0), y / SCALE),
                &at.row.to_string(),
                11.0,
                palette.dim,
            );
        }
        slide.add_subtitle(&capital(board.grid.name(board.block)));
        slide.add_words(caption);
        add_legend(&mut slide, legend, board.block.tier == 1, palette);
        Self::of(slide, level)
    }

    /// One `frame` of a film, with its caption.
    pub(crate) fn of_film(
        level: &Level,
        verdict: &Verdict,
        film: &Film,
        frame: usize,
        palette: &Palette,
    ) -> Self {
        let animation = Animation {
            level,
            verdict,
            film,
            palette,
        };
        Self {
            artwork: animation.still(frame),
            title: level.heading(),
        }
    }

    pub(crate) fn of_reliable_set(level: &Level, verdict: &Verdict, palette: &Palette) -> Self {
        let grid = level.grid();
        let layers = Layers::of_reliable_set(grid, &verdict.reliability);
        let marks = level_marks(level);
        let map = Map {
            marks: &marks,
            ..Map::new(&layers, &verdict.outcome.traitors, level.source)
        };
        let mut slide = Slide::new(level, palette, SCALE);
        slide.add_map(((MARGIN, MARGIN), SQUARE), &map);
        slide.add_subtitle(&format!(
            "The reliable set of {0} x {0} nodes",
            figure(grid.side())
        ));
        slide.add_words(if !level.is_the_papers() {
            "This is the set of the paper's protocol, which this level does not run."
        } else if verdict.guarantees.source_reliable {
            "The source is reliable, so no script can harm a reliable node."
        } else {
            "The source is not reliable, so Theorem 1 promises nothing."
        });
        let reliable = verdict.reliability.count();
        let traitors = verdict.counts.traitors;
        let mut legend = Legend::default();
        for (class, name, count) in [
            (Class::Reliable, "reliable", reliable),
            (
                Class::Unreliable,
                "not reliable",
                grid.nodes() - reliable - traitors,
            ),
            (Class::Traitor, "traitors", traitors),
        ] {
            legend.add(Sign::Nodes(class), name);
            legend.entries.last_mut().expect("it was just added").detail = figure(count);
        }
        let mut legend = legend.with_source(level.source);
        legend.entries.extend(Legend::of_regions(&marks).entries);
        add_legend(&mut slide, &legend, grid.k == 1, palette);
        Self::of(slide, level)
    }

    /// The maps in a row, each over its counts and its rule.
    pub(crate) fn of_comparison(level: &Level, comparison: &Comparison, palette: &Palette) -> Self {
        const SIDE: f32 = 170.0;
        const STEP: f32 = (SIZE.0 - 2.0 * MARGIN - SIDE) / 4.0;
        let grid = level.grid();
        let mut slide = Slide::new(level, palette, SCALE);
        slide.label(
            (MARGIN, 32.0),
            &brief(&level.heading(), 70),
            20.0,
            palette.accent,
        );
        let traitors = plural(comparison.scenario.traitors.count(grid), "traitor");
        let nodes = figure(grid.nodes());
        let subtitle =
            format!("The worst that {traitors} can do to {nodes} nodes, under each protocol");
        slide.label((MARGIN, 62.0), &subtitle, 14.0, palette.dim);
        for (index, panel) in comparison.panels.iter().enumerate() {
            let x = MARGIN + STEP * index as f32;
            slide.label(
                (x, 108.0),
                &capital(panel.contender.name()),
                17.0,
                palette.text,
            );
            slide.add_map(((x, 126.0), SIDE), &comparison.map(panel));
            let counts = [
                (panel.counts.fooled(), "fooled"),
                (panel.counts.starved, "starved"),
            ];
            for (y, (count, name)) in [318.0, 340.0].into_iter().zip(counts) {
                let colour = if count > 0 { palette.text } else { palette.dim };
                slide.label((x, y), &format!("{} {name}", figure(count)), 15.0, colour);
            }
            for (row, line) in wrap(panel.contender.rule(), 25).iter().enumerate() {
                slide.label((x, 372.0 + 16.0 * row as f32), line, 11.0, palette.dim);
            }
        }
        for (index, entry) in comparison.legend().entries.iter().enumerate() {
            let x = MARGIN + 150.0 * index as f32;
            slide.add_sample(entry.sign, (x + 8.0, 486.0), 32.0, grid.k == 1);
            slide.label((x + 26.0, 486.0), &entry.name, 15.0, palette.text);
            if let Sign::Nodes(class) = entry.sign {
                slide.label((x + 26.0, 504.0), class.belief(), 10.0, palette.dim);
            }
        }
        Self::of(slide, level)
    }
}

/// Under the caption. The rows close up when there are many.
fn add_legend(slide: &mut Slide, legend: &Legend, shows_nodes: bool, palette: &Palette) {
    const TOP: f32 = 240.0;
    let step = (260.0 / legend.entries.len() as f32).min(26.0);
    let size = (0.75 * step).min(15.0);
    for (row, entry) in legend.entries.iter().enumerate() {
        let y = TOP + step * row as f32;
        slide.add_sample(entry.sign, (COLUMN.0 + 10.0, y), 1.25 * step, shows_nodes);
        slide.label((COLUMN.0 + 34.0, y), &entry.name, size, palette.text);
        slide.right_label(y, &entry.detail, size, palette.text);
    }
}
