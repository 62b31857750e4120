//! Draws one dial of the lab as a slider: its name, its track and its value.

use ratatui::buffer::Buffer;
use ratatui::layout::Rect;
use ratatui::text::{Line, Span};

use super::dials::{Dial, Setup};
use crate::ui::theme::Theme;
use crate::ui::widgets::cut;

/// The columns before a slider's track, and after it.
const NAME_WIDTH: u16 = 11;
const VALUE_WIDTH: u16 = 11;

/// Returns where its track was drawn.
pub(super) fn draw(
    dial: Dial,
    setup: &Setup,
    chosen: bool,
    row: Rect,
    buf: &mut Buffer,
    theme: &Theme,
) -> Rect {
    let (name, value) = dial.reading(setup);
    let (at, last) = dial.stops(setup);
    let track = Rect {
        x: row.x + NAME_WIDTH,
        width: row.width.saturating_sub(NAME_WIDTH + VALUE_WIDTH),
        ..row
    };
    let length = usize::from(track.width.saturating_sub(1));
    let before = (length * at + last / 2) / last;
    let (mark, colour) = if chosen {
        ('›', theme.accent)
    } else {
        (' ', theme.dim)
    };
    let line = Line::from(vec![
        Span::styled(
            format!("{mark} {name:<9}"),
            if chosen {
                theme.strong(colour)
            } else {
                colour.into()
            },
        ),
        Span::styled("━".repeat(before) + "●", colour),
        Span::styled("─".repeat(length - before), theme.border),
        Span::styled(
            cut(&format!(" {value}"), VALUE_WIDTH.into()),
            theme.strong(theme.text),
        ),
    ]);
    buf.set_line(row.x, row.y, &line, row.width);
    track
}
