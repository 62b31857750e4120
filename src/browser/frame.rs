//! A drawn screen, as the page's script paints it.

use ratatui::buffer::{Buffer, Cell};
use ratatui::style::{Color, Modifier};
use serde::Serialize;
use unicode_width::UnicodeWidthStr;

use crate::ui::app::in_page::OfferedKey;

#[derive(Serialize)]
#[serde(rename_all = "camelCase")]
pub(super) struct Frame<'a> {
    /// Those that have changed, each with its number.
    pub(super) rows: Vec<(usize, Vec<PaintedCell<'a>>)>,
    /// The column and row where typing goes.
    pub(super) caret: Option<(u16, u16)>,
    pub(super) is_typing: bool,
    pub(super) offers: Vec<OfferedKey>,
    /// In milliseconds.
    pub(super) wake_in: Option<f64>,
    pub(super) is_over: bool,
}

/// Its sign, its ink and its paper as `0xRRGGBB`, and whether it is bold. The sign is empty where
/// that of the cell before covers it.
#[derive(Serialize)]
pub(super) struct PaintedCell<'a>(&'a str, u32, u32, bool);

/// The rows of `new` that differ from those of `old`. A theme with no colours gets black and white.
pub(super) fn changed_rows<'a>(
    old: &Buffer,
    new: &'a Buffer,
    is_light: bool,
) -> Vec<(usize, Vec<PaintedCell<'a>>)> {
    let width = usize::from(new.area.width).max(1);
    let is_kept = |number: usize, row: &[Cell]| {
        old.area == new.area && old.content[number * width..][..width] == *row
    };
    let rows = new.content.chunks(width).enumerate();
    rows.filter(|(number, row)| !is_kept(*number, row))
        .map(|(number, row)| (number, painted(row, is_light)))
        .collect()
}

fn painted(row: &[Cell], is_light: bool) -> Vec<PaintedCell<'_>> {
    let usual_paper = if is_light { 0xff_ffff } else { 0 };
    let mut cells: Vec<PaintedCell> = Vec::with_capacity(row.len());
    for cell in row {
        if let Some(&PaintedCell(sign, ink, paper, _)) = cells.last()
            && sign.width() > 1
        {
            cells.push(PaintedCell("", ink, paper, false));
            continue;
        }
        let mut ink = rgb(cell.fg).unwrap_or(usual_paper ^ 0xff_ffff);
        let mut paper = rgb(cell.bg).unwrap_or(usual_paper);
        if cell.modifier.contains(Modifier::REVERSED) {
            std::mem::swap(&mut ink, &mut paper);
        }
        let is_bold = cell.modifier.contains(Modifier::BOLD);
        cells.push(PaintedCell(cell.symbol(), ink, paper, is_bold));
    }
    cells
}

/// The page has no settings file that could ask for fewer colours, so there is no palette.
fn rgb(colour: Color) -> Option<u32> {
    match colour {
        Color::Rgb(red, green, blue) => Some(u32::from_be_bytes([0, red, green, blue])),
        _ => None,
    }
}
