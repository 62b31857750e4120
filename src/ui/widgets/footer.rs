//! The row of keys at the foot of every screen, and the notice above it.

use ratatui::buffer::Buffer;
use ratatui::layout::{Margin, Position, Rect};
use ratatui::style::{Modifier, Style};
use ratatui::text::{Line, Span};
use ratatui::widgets::{Clear, Widget};

use super::{Column, wrap};
use crate::ui::actions::{Action, Offer};
use crate::ui::screen::Context;

/// Where each key was drawn, since a click on it does the same.
#[derive(Default)]
pub(crate) struct Footer(Vec<(Rect, Action)>);

impl Footer {
    pub(crate) fn draw(offers: &[Offer], row: Rect, buf: &mut Buffer, cx: &Context) -> Self {
        let theme = &cx.theme;
        let mut footer = Self::default();
        buf.set_style(row, Style::new().bg(theme.panel));
        let item = |group: &[Offer]| {
            let keys: Vec<String> = group
                .iter()
                .map(|(action, _)| cx.keymap.key(*action).to_string())
                .collect();
            let keys = keys.join(if keys.iter().any(|key| key.is_ascii()) {
                "/"
            } else {
                ""
            });
            Line::from(vec![
                Span::styled(keys, theme.strong(theme.accent)),
                Span::styled(format!(" {}", group[0].1), theme.dim),
            ])
        };
        let mut put = |x: u16, line: Line, action| {
            let place = Rect {
                x,
                width: line.width() as u16,
                ..row
            };
            line.render(place, buf);
            footer.0.push((place, action));
        };
        let mut end = row.right() - 1;
        if offers.contains(&(Action::Help, "")) {
            let help = item(&[(Action::Help, "help")]);
            end -= help.width() as u16;
            put(end, help, Action::Help);
            end -= 2;
        }
        let mut x = row.x + 1;
        for group in offers
            .chunk_by(|a, b| a.1 == b.1)
            .filter(|group| !group[0].1.is_empty())
        {
            let line = item(group);
            let start = x;
            if x + line.width() as u16 <= end {
                x += line.width() as u16 + 2;
                put(start, line, group[0].0);
            }
        }
        footer
    }

    pub(crate) fn action_at(&self, at: Position) -> Option<Action> {
        self.0
            .iter()
            .find(|(place, _)| place.contains(at))
            .map(|(_, action)| *action)
    }
}

/// Over the last rows of `area`.
pub(crate) fn notice(area: Rect, buf: &mut Buffer, cx: &Context) {
    let Some(notice) = &cx.notice else {
        return;
    };
    let theme = &cx.theme;
    let text = cx.keymap.expand(&notice.text);
    let height = wrap(&text, usize::from(area.width) - 4).len().min(4) as u16;
    let place = Rect {
        y: area.bottom() - height,
        height,
        ..area
    };
    let (colour, mark) = if notice.is_warning {
        (theme.bad, "! ")
    } else {
        (theme.good, "› ")
    };
    Clear.render(place, buf);
    buf.set_style(
        place,
        Style::new()
            .fg(colour)
            .bg(theme.background)
            .add_modifier(Modifier::REVERSED),
    );
    Column::new(place.inner(Margin::new(1, 0)), buf, theme).hanging(
        mark.into(),
        &text,
        Style::new(),
    );
}
