//! Where things go: stacked in a narrow window, and with the words beside the plot in a wide one.

use ratatui::buffer::Buffer;
use ratatui::layout::{Constraint, Layout, Margin, Rect};
use ratatui::style::Style;
use ratatui::text::Span;

use super::paint;
use super::station::Station;
use super::subject::Subject;
use crate::lab::N;
use crate::ui::screen::Context;
use crate::ui::theme::Theme;
use crate::ui::widgets::{Column, centred, header, wrap};

/// From this size, the words stand beside the plot.
const WIDE: (u16, u16) = (124, 30);
const SIDE_WIDTH: u16 = 44;
/// Kept even when not needed, so that the plot does not jump as the words change.
const FINDING_ROWS: usize = 3;
/// A sheet shows under the plot if the plot keeps this many rows.
const LEAST_PLOT: usize = 24;

#[derive(Clone, Copy, Debug)]
pub(super) enum Target {
    Tab(usize),
    Slider(usize),
    Tile(usize),
}

struct Sketch<'a> {
    station: &'a Station,
    cx: &'a Context,
    targets: Vec<(Rect, Target)>,
}

/// Returns what the mouse can reach.
pub(super) fn draw(
    station: &Station,
    area: Rect,
    buf: &mut Buffer,
    cx: &Context,
) -> Vec<(Rect, Target)> {
    let mut sketch = Sketch {
        station,
        cx,
        targets: Vec::new(),
    };
    let title = station
        .view()
        .map_or(station.subject.name(), |view| &view.plot.title);
    let rest = header(
        area,
        buf,
        &cx.theme,
        &format!("Lab: {title}"),
        &sketch.status(),
    );
    let mut column = Column::new(rest.inner(Margin::new(1, 0)), buf, &cx.theme);
    sketch.tabs(column.take(1), column.buf);
    if area.width >= WIDE.0 && area.height >= WIDE.1 {
        sketch.wide(column)
    } else {
        sketch.narrow(column)
    }
    sketch.targets
}

fn emphasis(is_main_point: bool, theme: &Theme) -> Style {
    if is_main_point {
        theme.strong(theme.text)
    } else {
        theme.text.into()
    }
}

impl Sketch<'_> {
    fn status(&self) -> String {
        match (self.station.progress(), self.station.view()) {
            (Some(share), _) if share > 0.0 => {
                let done = (8.0 * share) as usize;
                let bar = "━".repeat(done) + &"─".repeat(8 - done);
                self.cx
                    .keymap
                    .expand(&format!("{bar} {:>3.0}%  {{pause}} stops", 100.0 * share))
            }
            (None, Some(view)) if !view.complete => "stopped early".into(),
            _ => String::new(),
        }
    }

    fn tabs(&mut self, row: Rect, buf: &mut Buffer) {
        let theme = &self.cx.theme;
        let mut x = row.x;
        for (tab, subject) in Subject::ALL.into_iter().enumerate() {
            let name = if subject == self.station.subject {
                Span::styled(format!("[{}]", subject.name()), theme.chosen())
            } else {
                Span::styled(format!(" {} ", subject.name()), theme.dim)
            };
            let place = Rect {
                x,
                width: name.width() as u16,
                ..row
            };
            buf.set_span(x, row.y, &name, place.width);
            self.targets.push((place, Target::Tab(tab)));
            x = place.right() + 1;
        }
    }

    fn narrow(&mut self, mut column: Column) {
        let theme = &self.cx.theme;
        let dials = self.station.subject.dials().len();
        column.wrapped(self.station.subject.introduction(), theme.text);
        let findings = self.station.view().map_or(&[][..], |view| &view.findings);
        let lines = |text: &String| wrap(text, column.width());
        let mut found = Vec::from_iter(findings.iter().flat_map(lines));
        let mut lead = findings.first().map_or(0, |first| lines(first).len());
        // A chart needs the rows more than the findings need a line each.
        if dials > 0 && found.len() > FINDING_ROWS {
            found = lines(&findings.join(" "));
            lead = 0;
        }
        let words = found.len().max(FINDING_ROWS) as u16;
        let sliders = dials.div_ceil(2) as u16;
        let plot = column.take(column.area.height.saturating_sub(words + sliders));
        let drop = u16::from(dials == 0 || plot.height > 20);
        self.plot(
            Rect {
                y: plot.y + drop,
                height: plot.height.saturating_sub(drop),
                ..plot
            },
            column.buf,
        );
        let mut below = Column::new(column.take(words), column.buf, theme);
        found
            .iter()
            .enumerate()
            .for_each(|(row, line)| below.text(line, emphasis(row < lead, theme)));
        let halves = Layout::horizontal([Constraint::Fill(1); 2]).split(column.take(sliders));
        let rows = Vec::from_iter(halves.iter().flat_map(|half| half.rows()));
        self.sliders(&rows, column.buf);
    }

    fn wide(&mut self, mut column: Column) {
        let theme = &self.cx.theme;
        let station = self.station;
        column.gap();
        let parts =
            Layout::horizontal([Constraint::Fill(1), Constraint::Length(SIDE_WIDTH)]).spacing(3);
        let [main, side] = parts.areas(column.area);
        let mut words = Column::new(side, column.buf, theme);
        words.heading("What this shows", "");
        words.wrapped(station.subject.introduction(), theme.text);
        words.gap();
        if !station.subject.dials().is_empty() {
            words.heading("Try it", "");
            let rows = Vec::from_iter(words.take(station.subject.dials().len() as u16).rows());
            self.sliders(&rows, words.buf);
            words.gap();
        }
        let mut sheet = Vec::new();
        if let Some(view) = station.view() {
            words.heading("Found", "");
            for (at, found) in view.findings.iter().enumerate() {
                words.hanging("• ".into(), found, emphasis(at == 0, theme));
            }
            words.gap();
            words.heading("Method", "");
            words.wrapped(&view.plot.note, theme.text);
            words.gap();
            words.wrapped(&view.command, theme.dim);
            if view.sheet.rows.len() + 3 + LEAST_PLOT <= main.height.into() {
                sheet = view.sheet.lines();
            }
        }
        let mut figures = Column::new(main, column.buf, theme);
        let below = if sheet.is_empty() {
            1
        } else {
            sheet.len() as u16 + 2
        };
        self.plot(figures.take(main.height - below), figures.buf);
        figures.gap();
        for (row, line) in sheet.iter().enumerate() {
            figures.text(
                line,
                if row == 0 {
                    theme.strong(theme.accent)
                } else {
                    theme.text.into()
                },
            );
        }
    }

    fn plot(&mut self, area: Rect, buf: &mut Buffer) {
        let theme = &self.cx.theme;
        let cursor = self.station.setup.cursor;
        let (message, colour) = match &self.station.result {
            Some(Ok(view)) => {
                let tiles = paint::plot(
                    &view.plot,
                    (cursor.row * N + cursor.col) as usize,
                    area,
                    buf,
                    theme,
                );
                return self.targets.extend(
                    tiles
                        .into_iter()
                        .map(|(place, tile)| (place, Target::Tile(tile))),
                );
            }
            Some(Err(reason)) if self.station.progress().is_none() => (reason.as_str(), theme.bad),
            _ => ("Computing...", theme.dim),
        };
        let mut middle = Column::new(centred(area, message.len().min(60) as u16, 4), buf, theme);
        middle.wrapped(message, colour);
    }

    fn sliders(&mut self, rows: &[Rect], buf: &mut Buffer) {
        let station = self.station;
        for (index, (&dial, &row)) in station.subject.dials().iter().zip(rows).enumerate() {
            let track = paint::slider(
                dial,
                &station.setup,
                index == station.dial,
                row,
                buf,
                &self.cx.theme,
            );
            self.targets.push((track, Target::Slider(index)));
        }
    }
}
