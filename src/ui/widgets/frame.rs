//! The parts of a screen's layout: its header, a picture beside words, and the frame of a popup.

use ratatui::buffer::Buffer;
use ratatui::layout::Constraint::{Fill, Length};
use ratatui::layout::{Layout, Margin, Position, Rect};
use ratatui::style::Style;
use ratatui::text::Span;
use ratatui::widgets::{Block, BorderType, Clear, Widget};
use unicode_width::UnicodeWidthStr;

use super::{Column, cut};
use crate::ui::theme::{Theme, mix};

/// Draws the top row of `area`, and returns the rest.
pub(crate) fn header(
    area: Rect,
    buf: &mut Buffer,
    theme: &Theme,
    title: &str,
    remark: &str,
) -> Rect {
    buf.set_style(Rect { height: 1, ..area }, Style::new().bg(theme.panel));
    let title = cut(
        title,
        usize::from(area.width).saturating_sub(remark.width() + 14),
    );
    let mut column = Column::new(area, buf, theme);
    let left = vec![
        Span::styled(" turncoat  ", theme.strong(theme.accent)),
        Span::styled(title, theme.strong(theme.text)),
    ];
    column.pair(left, Span::styled(format!("{remark} "), theme.dim));
    column.area
}

/// A picture of `width` columns and a column of words beside it, together in the middle of `area`.
pub(crate) fn beside(area: Rect, width: u16) -> (Rect, Rect) {
    const WORDS: (u16, u16) = (31, 72);
    let width = width.min(area.width.saturating_sub(WORDS.0 + 2));
    let words = area.width.saturating_sub(width + 2).min(WORDS.1);
    let x = area.x + (area.width - width - words).saturating_sub(2) / 2;
    (
        Rect { x, width, ..area },
        Rect {
            x: x + width + 1,
            width: words,
            ..area
        },
    )
}

pub(crate) fn centred(area: Rect, width: u16, height: u16) -> Rect {
    let width = width.min(area.width);
    let height = height.min(area.height);
    Rect::new(
        area.x + (area.width - width) / 2,
        area.y + (area.height - height) / 2,
        width,
        height,
    )
}

/// Fades `area`, frames a box in its middle with room for `width` x `height`, and returns that room.
pub(crate) fn popup(
    area: Rect,
    buf: &mut Buffer,
    theme: &Theme,
    title: &str,
    (width, height): (u16, u16),
) -> Rect {
    for at in area.positions() {
        let cell = &mut buf[at];
        cell.fg = mix(cell.fg, theme.background, 45);
        cell.bg = mix(cell.bg, theme.background, 45);
    }
    let frame = centred(area, width.saturating_add(4), height.saturating_add(2));
    // A sliver of the screen beside the frame would show only as stray characters.
    let band = if area.width - frame.width < 12 {
        Rect {
            x: area.x,
            width: area.width,
            ..frame
        }
    } else {
        frame
    };
    Clear.render(band, buf);
    buf.set_style(band, Style::new().bg(theme.background));
    let title = Span::styled(
        format!(
            " {} ",
            cut(title, usize::from(frame.width).saturating_sub(4))
        ),
        theme.strong(theme.accent),
    );
    let style = Style::new().fg(theme.text).bg(theme.panel);
    Block::bordered()
        .border_type(BorderType::Rounded)
        .style(style)
        .border_style(theme.accent)
        .title(title)
        .render(frame, buf);
    frame.inner(Margin::new(2, 1))
}

/// Replaces one cell. It keeps its background, unless `style` has one.
pub(crate) fn put(buf: &mut Buffer, at: Position, glyph: char, style: Style) {
    if let Some(cell) = buf.cell_mut(at) {
        cell.modifier = Default::default();
        cell.set_char(glyph).set_style(style);
    }
}

/// A screen with a board has a row for the breadcrumb, then its body, then a row for the caption.
pub(crate) fn rows_of_board(area: Rect) -> [Rect; 3] {
    Layout::vertical([Length(1), Fill(1), Length(1)]).areas(area)
}
