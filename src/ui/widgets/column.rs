//! Writes rows from the top of an area down, and drops what does not fit.

use ratatui::buffer::Buffer;
use ratatui::layout::Rect;
use ratatui::style::Style;
use ratatui::text::{Line, Span};
use unicode_width::UnicodeWidthStr;

use super::{cut, wrap};
use crate::ui::theme::Theme;

pub(crate) struct Column<'a> {
    /// What is still free.
    pub(crate) area: Rect,
    pub(crate) buf: &'a mut Buffer,
    pub(crate) theme: &'a Theme,
}

impl<'a> Column<'a> {
    pub(crate) fn new(area: Rect, buf: &'a mut Buffer, theme: &'a Theme) -> Self {
        Self {
            area: area.intersection(buf.area),
            buf,
            theme,
        }
    }

    pub(crate) fn width(&self) -> usize {
        self.area.width.into()
    }

    /// The next `rows` rows, or as many as are left, for the caller to fill.
    pub(crate) fn take(&mut self, rows: u16) -> Rect {
        let taken = Rect {
            height: rows.min(self.area.height),
            ..self.area
        };
        self.area.y += taken.height;
        self.area.height -= taken.height;
        taken
    }

    /// Where the next line will go.
    pub(crate) fn next_row(&self) -> Rect {
        Rect {
            height: 1,
            ..self.area
        }
    }

    /// A bar across the column, of which `filled` cells are lit.
    pub(crate) fn progress(&mut self, filled: usize) {
        let rest = self.width().saturating_sub(filled);
        self.line(vec![
            Span::styled("━".repeat(filled), self.theme.accent),
            Span::styled("─".repeat(rest), self.theme.border),
        ]);
    }

    pub(crate) fn gap(&mut self) {
        self.take(1);
    }

    pub(crate) fn line<'b>(&mut self, line: impl Into<Line<'b>>) {
        let row = self.take(1);
        ratatui::widgets::Widget::render(line.into(), row, self.buf);
    }

    pub(crate) fn lines<'b>(&mut self, lines: impl IntoIterator<Item = Line<'b>>) {
        for line in lines {
            self.line(line);
        }
    }

    /// One line, cut to fit.
    pub(crate) fn text(&mut self, text: &str, style: impl Into<Style>) {
        self.line(Span::styled(cut(text, self.width()), style));
    }

    pub(crate) fn wrapped(&mut self, text: &str, style: impl Into<Style>) {
        self.hanging("".into(), text, style);
    }

    /// Wraps `text` beside `mark`.
    pub(crate) fn hanging(&mut self, mark: Span, text: &str, style: impl Into<Style>) {
        let style = style.into();
        let indent = mark.width();
        for (row, words) in wrap(text, self.width().saturating_sub(indent))
            .into_iter()
            .enumerate()
        {
            let lead = if row == 0 {
                mark.clone()
            } else {
                " ".repeat(indent).into()
            };
            self.line(vec![lead, Span::styled(words, style)]);
        }
    }

    /// `left` gives way to `right`, which stands against the right edge.
    pub(crate) fn pair<'b>(&mut self, left: impl Into<Line<'b>>, right: impl Into<Line<'b>>) {
        let row = self.take(1);
        let right = right.into();
        if !row.is_empty() {
            let width = right.width().min(row.width.into()) as u16;
            self.buf.set_line(
                row.x,
                row.y,
                &left.into(),
                (row.width - width).saturating_sub(width.min(1)),
            );
            self.buf.set_line(row.right() - width, row.y, &right, width);
        }
    }

    /// A title with a rule after it, and a remark at the end of the rule.
    pub(crate) fn heading(&mut self, title: &str, remark: &str) {
        let theme = self.theme;
        let title = cut(title, self.width());
        let remark = if remark.is_empty() {
            String::new()
        } else {
            format!(
                " {}",
                cut(remark, self.width().saturating_sub(title.width() + 3))
            )
        };
        let rule = "─".repeat(
            self.width()
                .saturating_sub(title.width() + remark.width() + 1),
        );
        self.line(vec![
            Span::styled(title, theme.strong(theme.accent)),
            " ".into(),
            Span::styled(rule, theme.border),
            Span::styled(remark, theme.dim),
        ]);
    }
}
