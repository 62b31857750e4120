//! A cursor in a list that scrolls.

use std::ops::Range;

use ratatui::buffer::Buffer;
use ratatui::layout::{Position, Rect};
use ratatui::style::Style;
use ratatui::text::{Line, Span};

use super::{Column, cut};
use crate::platform::{Input, Mouse};
use crate::ui::actions::{Action, Offer, unlabelled};
use crate::ui::theme::Theme;

#[derive(Clone, Debug, Default)]
pub(crate) struct List {
    pub(crate) chosen: usize,
    /// The keys go elsewhere for now, so no row is shown as chosen.
    pub(crate) is_idle: bool,
    first: usize,
    area: Rect,
}

impl List {
    pub(crate) fn offers(label: &'static str) -> impl Iterator<Item = Offer> {
        let far = unlabelled(&[Action::FarUp, Action::FarDown, Action::First, Action::Last]);
        [(Action::Up, label), (Action::Down, label)]
            .into_iter()
            .chain(far)
    }

    /// False if the action is none of the list's.
    pub(crate) fn act(&mut self, action: Action, length: usize) -> bool {
        let page = usize::from(self.area.height).max(2) - 1;
        let wanted = match action {
            Action::Up => self.chosen.saturating_sub(1),
            Action::Down => self.chosen + 1,
            Action::FarUp => self.chosen.saturating_sub(page),
            Action::FarDown => self.chosen + page,
            Action::First => 0,
            Action::Last => length,
            _ => return false,
        };
        self.chosen = wanted.min(length.saturating_sub(1));
        true
    }

    /// Follows the mouse. True on a click on the row that was already chosen.
    pub(crate) fn input(&mut self, input: &Input, length: usize) -> bool {
        match *input {
            Input::Mouse(Mouse::WheelUp, _) => _ = self.act(Action::Up, length),
            Input::Mouse(Mouse::WheelDown, _) => _ = self.act(Action::Down, length),
            Input::Mouse(Mouse::Press, at) => {
                if let Some(row) = self.row_at(at).filter(|&row| row < length) {
                    return std::mem::replace(&mut self.chosen, row) == row;
                }
            }
            _ => {}
        }
        false
    }

    pub(crate) fn row_at(&self, at: Position) -> Option<usize> {
        self.area
            .contains(at)
            .then(|| self.first + usize::from(at.y - self.area.y))
    }

    /// Scrolls to keep the chosen row in `area`, and returns the rows in view.
    pub(crate) fn lay_out(&mut self, area: Rect, length: usize) -> Range<usize> {
        let height = usize::from(area.height);
        self.area = area;
        self.chosen = self.chosen.min(length.saturating_sub(1));
        let margin = usize::from(height > 4);
        self.first = self
            .first
            .min(self.chosen.saturating_sub(margin))
            .max((self.chosen + 1 + margin).saturating_sub(height));
        self.first = self.first.min(length.saturating_sub(height));
        self.first..(self.first + height).min(length)
    }

    /// `row` gives the label of each row, its style, and what stands at its right end.
    pub(crate) fn draw(
        &mut self,
        area: Rect,
        buf: &mut Buffer,
        theme: &Theme,
        length: usize,
        row: impl Fn(usize) -> (String, Style, Line<'static>),
    ) {
        let mut column = Column::new(area, buf, theme);
        let rows = self.lay_out(area, length);
        for index in rows.clone() {
            let (label, style, badge) = row(index);
            let place = column.next_row();
            let mark = match index {
                _ if index == self.chosen && !self.is_idle => "▸ ",
                _ if index == rows.start && index > 0 => "↑ ",
                _ if index + 1 == rows.end && rows.end < length => "↓ ",
                _ => "  ",
            };
            let label = cut(
                &label,
                column
                    .width()
                    .saturating_sub(2 + badge.width() + badge.width().min(1)),
            );
            column.pair(
                vec![Span::styled(mark, theme.dim), Span::styled(label, style)],
                badge,
            );
            if index == self.chosen && !self.is_idle {
                column.buf.set_style(place, theme.chosen());
            }
        }
    }
}
