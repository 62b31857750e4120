//! The panels of a playback: outcomes over time, and the events so far.

use super::{Playback, Run, SPEEDS};
use crate::engine::Counts;
use crate::explain::Event;
use crate::tui::widgets::{Column, wrap};
use ratatui::layout::Rect as Area;
use ratatui::text::Span;
use ratatui::widgets::{Sparkline, Widget};

type Tally = fn(Counts) -> u64;

impl Playback {
    pub(super) fn draw_chart(&mut self, column: &mut Column) {
        let (theme, Some(Run { timeline, frame, .. })) = (column.theme, &self.run) else { return };
        let state = if self.is_playing { "▶ playing" } else { "paused" };
        column.heading(
            "Timeline",
            &format!("{state} · speed x{} · step {frame} of {}", SPEEDS[self.speed], timeline.len() - 1),
        );
        let (width, last) = (column.area.width.saturating_sub(10), timeline.len() - 1);
        let frame_at = |x: u16| usize::from(x) * last / usize::from(width - 1);
        let cell_of = |frame: usize| (0..width).rev().find(|&x| frame_at(x) <= frame).unwrap_or(0);
        let now = cell_of(*frame);
        let rows = (column.area.height.saturating_sub(1) / 2).max(1);
        let series: [(&str, Tally, _); 2] = [
            ("informed", |counts| counts.informed, theme.informed),
            ("fooled", Counts::fooled, theme.lie(0)),
        ];
        let (eighths, nodes) = (8 * u64::from(rows), self.view.grid.nodes());
        let inset = |area: Area| Area { x: area.x + 10, width, ..area };
        for (name, count, colour) in series {
            // Both rows have the whole grid as their scale, and anything above nothing shows.
            let height = |count: u64| (count * eighths).div_ceil(nodes);
            let (area, values) =
                (column.take(rows), (0..width).map(|x| height(count(timeline.counts(frame_at(x))))));
            Span::styled(name, theme.dim).render(
                Area { y: area.bottom().saturating_sub(1), height: area.height.min(1), ..area },
                column.buf,
            );
            Sparkline::default()
                .max(eighths)
                .data(values.collect::<Vec<_>>())
                .style(theme.border)
                .render(inset(area), column.buf);
            column.buf.set_style(Area { width: now + 1, ..inset(area) }, colour);
        }
        let row = column.take(1);
        self.scrubber = Area { y: row.y.saturating_sub(2 * rows), height: 2 * rows + 1, ..inset(row) };
        let mut track: Vec<Span> = (0..width)
            .map(|x| if x < now { Span::styled("━", theme.accent) } else { Span::styled("─", theme.border) })
            .collect();
        timeline
            .events()
            .iter()
            .for_each(|event| track[usize::from(cell_of(event.frame))] = Span::styled("◇", theme.text));
        track[usize::from(now)] = Span::styled("●", theme.strong(theme.accent));
        ratatui::text::Line::from(track).render(inset(row), column.buf);
    }
}

/// The newest events that fit, the last of them bright.
pub(super) fn draw_events(column: &mut Column, run: &Run) {
    let theme = column.theme;
    column.heading("Events", "");
    let past =
        &run.timeline.events()[..run.timeline.events().partition_point(|event| event.frame <= run.frame)];
    let mut room = usize::from(column.area.height);
    let fits = |event: &&Event| {
        room.checked_sub(wrap(&event.text, column.width() - 2).len()).map(|left| room = left).is_some()
    };
    let shown = past.iter().rev().take_while(fits).count();
    for (index, event) in past.iter().enumerate().skip(past.len() - shown) {
        column.hanging(
            Span::styled("◇ ", theme.accent),
            &event.text,
            if index + 1 == past.len() { theme.text } else { theme.dim },
        );
    }
}
