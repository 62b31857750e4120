//! The layout that the screens of play share: header, banner, map, a side panel and a bottom panel.

use ratatui::buffer::Buffer;
use ratatui::layout::{Constraint, Layout, Margin, Rect as Area};
use ratatui::style::Style;
use ratatui::text::Span;

use super::desk::Desk;
use super::overlay::Kind;
use crate::grid::{Place, Rect};
use crate::tui::context::Context;
use crate::tui::map::{Layers, Mark, Scene, level_marks};
use crate::tui::theme::mix;
use crate::tui::widgets::{Column, cut, header};

/// What one screen wants of the shared layout.
#[derive(Default)]
pub(crate) struct Board<'a> {
    /// In place of the overlay's.
    pub(crate) layers: Option<&'a Layers>,
    pub(crate) marks: Vec<(Rect, Mark)>,
    /// A prompt, under the header.
    pub(crate) banner: Option<String>,
    /// In place of the words on the node under the cursor.
    pub(crate) caption: Option<String>,
    pub(crate) hides_cursor: bool,
    /// Rows for the bottom panel beyond the usual.
    pub(crate) extra_rows: u16,
}

/// What is left for the screen to fill.
pub(crate) struct Panes {
    pub(crate) side: Area,
    pub(crate) bottom: Area,
}

impl Desk {
    pub(super) fn draw(&mut self, board: Board, area: Area, buf: &mut Buffer, cx: &Context) -> Panes {
        let (theme, grid, cursor) = (&cx.theme, self.level.grid(), self.view.cursor);
        let banner_rows = board.banner.as_ref().map_or(0, |_| if area.width < 130 { 2 } else { 1 });
        let bottom_rows = (area.height / 5).min(12) + board.extra_rows;
        let rows = [
            Constraint::Length(1),
            Constraint::Length(banner_rows),
            Constraint::Fill(1),
            Constraint::Length(bottom_rows),
        ];
        let [top, banner, middle, bottom] = Layout::vertical(rows).areas(area);
        let [left, side] = Layout::horizontal([
            Constraint::Fill(1),
            Constraint::Length((area.width * 3 / 10).clamp(36, 48)),
        ])
        .areas(middle);
        let [map, caption] = Layout::vertical([Constraint::Fill(1), Constraint::Length(1)]).areas(left);

        let blank = Layers::blank();
        let layers = board
            .layers
            .or(self.scored.as_deref().map(|scored| self.overlay.layers(scored)))
            .unwrap_or(&blank);
        let mut marks = [level_marks(&self.level), board.marks].concat();
        let ring = grid.ring(Place::node(cursor)).filter(|_| self.overlay.kind == Kind::Ring);
        marks.extend(ring.map(|node| (grid.rect(node), Mark::Ring)));
        let lanes = (self.overlay.kind == Kind::Lanes).then(|| grid.holder(cursor, 1));
        let scene = Scene {
            layers,
            traitors: &self.stage.traitors,
            source: self.level.source,
            marks,
            lanes,
            shows_cursor: !board.hides_cursor,
        };
        scene.draw(&mut self.view, map, buf, theme);

        let remark = match self.progress().filter(|&share| share > 0.0) {
            Some(share) => format!("scoring {:.0}%", share * 100.0),
            None => format!("{grid} · zoom: {} · {}", self.view.zoom_words(), self.overlay.name()),
        };
        header(top, buf, theme, &self.level.heading(), &remark);
        if let Some(words) = board.banner {
            buf.set_style(banner, Style::new().bg(mix(theme.background, theme.accent, 16)));
            let mut column = Column::new(banner.inner(Margin::new(1, 0)), buf, theme);
            column.hanging(
                Span::styled("» ", theme.strong(theme.accent)),
                &cx.keymap.expand(&words),
                theme.strong(theme.text),
            );
        }
        let mut column = Column::new(caption.inner(Margin::new(1, 0)), buf, theme);
        match board.caption {
            Some(words) => column.text(&words, theme.text),
            None => {
                let at = format!("{cursor} ");
                let words = cut(&self.cursor_words(), column.width().saturating_sub(at.len()));
                column.line(vec![Span::styled(at, theme.strong(theme.text)), Span::styled(words, theme.dim)]);
            }
        }
        Panes { side: side.inner(Margin::new(1, 0)), bottom: bottom.inner(Margin::new(1, 0)) }
    }
}
