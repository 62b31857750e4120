//! The brief zoom between tiers: a frame grows out of the member dived into, or shrinks into the one left.

use std::time::Duration;

use ratatui::buffer::Buffer;
use ratatui::layout::{Position, Rect as Area};
use ratatui::widgets::{Block, BorderType, Widget};

use crate::platform::Instant;
use crate::ui::theme::{Theme, mix};

const LENGTH: Duration = Duration::from_millis(220);
pub(super) const FRAME_PERIOD: Duration = Duration::from_millis(20);

#[derive(Clone, Debug)]
pub(super) struct Zoom {
    /// The pane as it last was.
    pub(super) before: Buffer,
    /// For a dive, where the member dived into stood. `None` for a rise.
    pub(super) dived_at: Option<Position>,
    pub(super) start: Instant,
}

impl Zoom {
    pub(super) fn is_over(&self, now: Instant) -> bool {
        now >= self.start + LENGTH
    }

    /// Over the new board, on which the cursor stands at `cursor`.
    pub(super) fn paint(&self, cursor: Position, now: Instant, buf: &mut Buffer, theme: &Theme) {
        let pane = self.before.area;
        let done = now
            .duration_since(self.start)
            .div_duration_f32(LENGTH)
            .min(1.0);
        let (member, size) = self
            .dived_at
            .map_or((cursor, 1.0 - done), |member| (member, done));
        let edge = |near: u16, far: u16| {
            (f32::from(near) + (f32::from(far) - f32::from(near)) * size * size).round() as u16
        };
        let left = edge(member.x.saturating_sub(2), pane.x);
        let top = edge(member.y.saturating_sub(1), pane.y);
        let right = edge(member.x + 3, pane.right());
        let bottom = edge(member.y + 2, pane.bottom());
        let frame = Area::new(
            left,
            top,
            right.saturating_sub(left),
            bottom.saturating_sub(top),
        )
        .intersection(pane);
        for at in pane
            .positions()
            .filter(|&at| frame.contains(at) != self.dived_at.is_some())
        {
            buf[at] = self.before[at].clone();
            buf[at].fg = mix(buf[at].fg, theme.background, 45);
        }
        Block::bordered()
            .border_type(BorderType::Rounded)
            .border_style(theme.accent)
            .render(frame, buf);
    }
}
