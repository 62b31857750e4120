//! A diagram of the film or of an explanation on screen: its board, its count of votes and its legend.

use std::sync::Arc;

use ratatui::text::{Line, Span};

use crate::explain::{Arrow, Diagram};
use crate::grid::Grid;
use crate::scene::{Board, Ink, Legend};
use crate::ui::theme::Theme;
use crate::ui::widgets::{Column, legend_lines};

pub(crate) struct Illustration<'a> {
    pub(crate) board: Board,
    diagram: &'a Diagram,
    theme: &'a Theme,
    /// Of the diagram's value.
    ink: Ink,
}

impl<'a> Illustration<'a> {
    /// Each lie takes its colour from its place in `lies`.
    pub(crate) fn new(
        grid: Grid,
        diagram: &'a Diagram,
        lies: &[Arc<str>],
        theme: &'a Theme,
    ) -> Self {
        let ink = Ink::of_value(&diagram.value, lies);
        let board = Board::of_diagram(grid, diagram, ink, theme.is_rich());
        Self {
            board,
            diagram,
            theme,
            ink,
        }
    }

    /// The votes counted against the quorum, if it shows a ballot.
    pub(crate) fn meter(&self, column: &mut Column) {
        let Some(tally) = &self.diagram.tally else {
            return;
        };
        let theme = self.theme;
        let width = (column.width().saturating_sub(2) / tally.lanes.len()).clamp(2, 5) - 1;
        let mut line = Line::default();
        for vote in 1..=tally.lanes.len() as u32 {
            line.push_span(if vote <= tally.count() {
                Span::styled("█".repeat(width), theme.of(self.ink))
            } else {
                Span::styled("░".repeat(width), theme.border)
            });
            let gap = if vote == tally.quorum { "┃" } else { " " };
            line.push_span(Span::styled(gap, theme.strong(theme.text)));
        }
        column.line(line);
        column.text(&tally.words(), theme.text);
    }

    /// The signs that are on the board, and those of `arrows`.
    pub(crate) fn legend(&self, arrows: &[Arrow], width: usize) -> Vec<Line<'static>> {
        let legend = Legend::of_diagram(&self.board, self.diagram, self.ink, arrows);
        legend_lines(&legend, width, self.theme)
    }
}
