//! A plot, a slider and their words, in the theme's colours.

use ratatui::buffer::Buffer;
use ratatui::layout::Rect;
use ratatui::style::Style;
use ratatui::text::{Line, Span};

use super::dials::{Dial, Setup};
use crate::lab::Plot;
use crate::lab::plot::Ink;
use crate::ui::theme::{Depth, Theme, mix};
use crate::ui::widgets::cut;

/// The columns before a slider's track, and after it.
const NAME_WIDTH: u16 = 11;
const VALUE_WIDTH: u16 = 11;

fn style(ink: Ink, theme: &Theme) -> Style {
    match ink {
        Ink::Text => theme.text.into(),
        Ink::Frame => theme.dim.into(),
        Ink::Series(index) => {
            let colours = [
                theme.informed,
                theme.lie(0),
                theme.good,
                theme.text,
                theme.lie(1),
                theme.accent,
            ];
            colours[index % colours.len()].into()
        }
        Ink::Heat { heat, .. } if theme.display.depth < Depth::Colours256 => match heat {
            0.0 => Style::new(),
            ..0.6 => theme.strong(theme.bad),
            _ => theme.strong(theme.bad).reversed(),
        },
        // No fill is of middling strength, where neither colour of text could be read.
        Ink::Heat {
            heat: heat @ ..0.6, ..
        } => Style::new()
            .fg(theme.text)
            .bg(mix(theme.panel, theme.bad, (70.0 * heat) as u8)),
        Ink::Heat { heat, .. } => theme.strong(theme.background).bg(mix(
            theme.panel,
            theme.bad,
            (40.0 + 60.0 * heat) as u8,
        )),
    }
}

/// Returns where each row of each tile was drawn. The tile at `cursor` gets brackets.
pub(super) fn plot(
    plot: &Plot,
    cursor: usize,
    area: Rect,
    buf: &mut Buffer,
    theme: &Theme,
) -> Vec<(Rect, usize)> {
    let canvas = plot.draw(area.width.into(), area.height.into(), !theme.display.ascii);
    let mut tiles = Vec::new();
    for (y, row) in (area.y..).zip(canvas.rows()) {
        let mut x = area.x;
        for run in row.chunk_by(|a, b| a.1 == b.1) {
            let ink = run[0].1;
            let place = Rect::new(x, y, run.len() as u16, 1);
            buf.set_string(
                x,
                y,
                String::from_iter(run.iter().map(|cell| cell.0)),
                style(ink, theme),
            );
            if let Ink::Heat {
                tile: Some(tile), ..
            } = ink
            {
                tiles.push((place, tile));
                if tile == cursor {
                    buf.set_style(place, theme.chosen());
                    buf[(x, y)].set_char('[');
                    buf[(place.right() - 1, y)].set_char(']');
                }
            }
            x = place.right();
        }
    }
    tiles
}

/// Returns where its track was drawn.
pub(super) fn slider(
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
