//! Copies a plot's character cells to the screen, in the theme's colours.

use ratatui::buffer::Buffer;
use ratatui::layout::Rect;
use ratatui::style::Style;

use crate::platform::Depth;
use crate::scene::Ink;
use crate::scene::plot::{Canvas, Pen};
use crate::ui::theme::{Theme, mix};

/// Returns where each row of each tile of a heat map was drawn, with the tile's number.
pub(crate) fn paint_canvas(
    canvas: &Canvas,
    area: Rect,
    buf: &mut Buffer,
    theme: &Theme,
) -> Vec<(Rect, usize)> {
    let mut tiles = Vec::new();
    for (y, row) in (area.y..).zip(canvas.rows()) {
        let mut x = area.x;
        for run in row.chunk_by(|a, b| a.1 == b.1) {
            let pen = run[0].1;
            let text = String::from_iter(run.iter().map(|cell| cell.0));
            buf.set_string(x, y, text, style(pen, theme));
            if let Pen::Heat(_, Some(tile)) = pen {
                tiles.push((Rect::new(x, y, run.len() as u16, 1), tile));
            }
            x += run.len() as u16;
        }
    }
    tiles
}

fn style(pen: Pen, theme: &Theme) -> Style {
    let bar = |tone| theme.toned(Ink::Lie(0), tone);
    match pen {
        Pen::Plain(ink) => theme.of(ink).into(),
        Pen::Bold(ink) => theme.strong(theme.of(ink)),
        Pen::Bar(tone) => bar(tone).into(),
        Pen::OnBar(tone) if theme.is_rich() => Style::new().fg(theme.traitor).bg(bar(tone)),
        Pen::OnBar(tone) => Style::new().fg(bar(tone)).reversed(),
        Pen::BoldOnBar(tone) => style(Pen::OnBar(tone), theme).bold(),
        Pen::Heat(heat, _) => heat_style(heat, theme),
    }
}

/// No fill is of middling strength, where neither light nor dark text could be read.
fn heat_style(heat: f64, theme: &Theme) -> Style {
    let has_fills = theme.display.depth >= Depth::Colours256;
    let fill = |percent: f64| mix(theme.panel, theme.bad, percent as u8);
    match heat {
        ..0.6 if has_fills => Style::new().fg(theme.text).bg(fill(70.0 * heat)),
        _ if has_fills => theme.strong(theme.background).bg(fill(40.0 + 60.0 * heat)),
        0.0 => Style::new(),
        ..0.6 => theme.strong(theme.bad),
        _ => theme.strong(theme.bad).reversed(),
    }
}
