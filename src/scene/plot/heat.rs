//! A heat map in character cells, with its legend beside it.

use super::canvas::{Canvas, Pen};
use crate::lab::plot::HeatMap;

/// Room for the row numbers.
const MARGIN: usize = 2;
const GAP: usize = 3;

pub(super) fn draw(map: &HeatMap, canvas: &mut Canvas) {
    let mut sign_width = 4;
    let mut meaning_width = 0;
    for class in &map.classes {
        sign_width = sign_width.max(2 + class.sign.len());
        meaning_width = meaning_width.max(class.meaning.len());
    }
    let room = canvas
        .width
        .saturating_sub(MARGIN + GAP + sign_width + 1 + meaning_width);
    let tall = (canvas.height.saturating_sub(1) / map.side).clamp(1, 4);
    let wide = (room / map.side).clamp(3, 2 + 2 * tall);
    let middle = (tall - 1) / 2;
    for at in 0..map.side {
        let number = at.to_string();
        canvas.write(MARGIN + at * wide, 0, &padded(&number, wide), Pen::FRAME);
        canvas.write(0, 1 + at * tall + middle, &number, Pen::FRAME);
    }
    for (at, tile) in map.tiles.iter().enumerate() {
        let x = MARGIN + at % map.side * wide;
        let y = 1 + at / map.side * tall;
        let pen = Pen::Heat(map.classes[tile.class].heat, Some(at));
        for line in 0..tall {
            let text = if line == middle { &tile.text } else { "" };
            canvas.write(x, y + line, &padded(text, wide), pen);
        }
    }
    for (at, class) in map.classes.iter().enumerate() {
        let x = MARGIN + map.side * wide + GAP;
        let y = 1 + 2 * at;
        let sign = padded(&class.sign, sign_width);
        canvas.write(x, y, &sign, Pen::Heat(class.heat, None));
        canvas.write(x + sign_width + 1, y, &class.meaning, Pen::TEXT);
    }
}

/// In the middle of `width` columns, with numbers of one digit and of two ending in the same column.
fn padded(text: &str, width: usize) -> String {
    format!("{:^width$}", format!("{text:>2}"))
}
