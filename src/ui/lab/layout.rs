//! The lab's layout: stacked in a narrow window, and with the words beside the plot in a wide one.

use ratatui::buffer::Buffer;
use ratatui::layout::{Constraint, Layout, Margin, Rect};
use ratatui::style::Style;
use ratatui::text::Span;

use super::slider;
use super::subject::Subject;
use super::tab::Tab;
use crate::lab::N;
use crate::scene::plot;
use crate::ui::screen::Context;
use crate::ui::theme::Theme;
use crate::ui::widgets::{Column, centred, header, paint_canvas, wrap};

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

struct LabLayout<'a> {
    tab: &'a Tab,
    cx: &'a Context,
    targets: Vec<(Rect, Target)>,
}

/// Returns what the mouse can reach.
pub(super) fn draw(tab: &Tab, area: Rect, buf: &mut Buffer, cx: &Context) -> Vec<(Rect, Target)> {
    let mut layout = LabLayout {
        tab,
        cx,
        targets: Vec::new(),
    };
    let title = tab
        .view()
        .map_or(tab.subject.name(), |view| &view.plot.title);
    let rest = header(
        area,
        buf,
        &cx.theme,
        &format!("Lab: {title}"),
        &layout.status(),
    );
    let mut column = Column::new(rest.inner(Margin::new(1, 0)), buf, &cx.theme);
    layout.tabs(column.take(1), column.buf);
    if area.width >= WIDE.0 && area.height >= WIDE.1 {
        layout.wide(column)
    } else {
        layout.narrow(column)
    }
    layout.targets
}

fn emphasis(is_main_point: bool, theme: &Theme) -> Style {
    if is_main_point {
        theme.strong(theme.text)
    } else {
        theme.text.into()
    }
}

impl LabLayout<'_> {
    fn status(&self) -> String {
        match (self.tab.progress(), self.tab.view()) {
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
            let name = if subject == self.tab.subject {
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
        let dials = self.tab.subject.dials().len();
        column.wrapped(self.tab.subject.introduction(), theme.text);
        let findings = self.tab.view().map_or(&[][..], |view| &view.findings);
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
        for (row, line) in found.iter().enumerate() {
            below.text(line, emphasis(row < lead, theme));
        }
        let halves = Layout::horizontal([Constraint::Fill(1); 2]).split(column.take(sliders));
        let rows = Vec::from_iter(halves.iter().flat_map(|half| half.rows()));
        self.sliders(&rows, column.buf);
    }

    fn wide(&mut self, mut column: Column) {
        let theme = &self.cx.theme;
        let tab = self.tab;
        column.gap();
        let parts =
            Layout::horizontal([Constraint::Fill(1), Constraint::Length(SIDE_WIDTH)]).spacing(3);
        let [main, side] = parts.areas(column.area);
        let mut words = Column::new(side, column.buf, theme);
        words.heading("What this shows", "");
        words.wrapped(tab.subject.introduction(), theme.text);
        words.gap();
        if !tab.subject.dials().is_empty() {
            words.heading("Try it", "");
            let rows = Vec::from_iter(words.take(tab.subject.dials().len() as u16).rows());
            self.sliders(&rows, words.buf);
            words.gap();
        }
        let mut sheet = Vec::new();
        if let Some(view) = tab.view() {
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
        let cursor = self.tab.setup.cursor;
        let (message, colour) = match &self.tab.result {
            Some(Ok(view)) => {
                let canvas = plot::draw(
                    &view.plot,
                    area.width.into(),
                    area.height.into(),
                    theme.has_unicode(),
                );
                for (place, tile) in paint_canvas(&canvas, area, buf, theme) {
                    if tile == (cursor.row * N + cursor.col) as usize {
                        buf.set_style(place, theme.chosen());
                        buf[(place.x, place.y)].set_char('[');
                        buf[(place.right() - 1, place.y)].set_char(']');
                    }
                    self.targets.push((place, Target::Tile(tile)));
                }
                return;
            }
            Some(Err(reason)) if self.tab.progress().is_none() => (reason.to_string(), theme.bad),
            _ => ("Computing...".into(), theme.dim),
        };
        let mut middle = Column::new(centred(area, message.len().min(60) as u16, 4), buf, theme);
        middle.wrapped(&message, colour);
    }

    fn sliders(&mut self, rows: &[Rect], buf: &mut Buffer) {
        let tab = self.tab;
        for (index, (&dial, &row)) in tab.subject.dials().iter().zip(rows).enumerate() {
            let track = slider::draw(
                dial,
                &tab.setup,
                index == tab.dial,
                row,
                buf,
                &self.cx.theme,
            );
            self.targets.push((track, Target::Slider(index)));
        }
    }
}
