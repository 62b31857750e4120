//! A heat map in character cells, with its legend beside it.

use super::{Canvas, HeatMap, Ink};

/// Room for the row numbers.
const MARGIN: usize = 2;
const GAP: usize = 3;

pub(super) fn draw(map: &HeatMap, canvas: &mut Canvas) {
    let sign = 2 + map
        .classes
        .iter()
        .map(|class| class.sign.len())
        .max()
        .unwrap_or(0)
        .max(2);
    let legend = sign
        + 1
        + map
            .classes
            .iter()
            .map(|class| class.meaning.len())
            .max()
            .unwrap_or(0);
    let tall = (canvas.height.saturating_sub(1) / map.side).clamp(1, 4);
    let wide =
        (canvas.width.saturating_sub(MARGIN + GAP + legend) / map.side).clamp(3, 2 + 2 * tall);
    for at in 0..map.side {
        canvas.write(
            MARGIN + at * wide,
            0,
            &format!("{:^wide$}", format!("{at:>2}")),
            Ink::Frame,
        );
        canvas.write(
            0,
            1 + at * tall + (tall - 1) / 2,
            &at.to_string(),
            Ink::Frame,
        );
    }
    for (at, tile) in map.tiles.iter().enumerate() {
        let x = MARGIN + at % map.side * wide;
        let y = 1 + at / map.side * tall;
        for line in 0..tall {
            let text = format!(
                "{:>2}",
                if line == (tall - 1) / 2 {
                    &tile.text
                } else {
                    ""
                }
            );
            canvas.write(
                x,
                y + line,
                &format!("{text:^wide$}"),
                Ink::Heat {
                    heat: map.classes[tile.class].heat,
                    tile: Some(at),
                },
            );
        }
    }
    for (at, class) in map.classes.iter().enumerate() {
        let x = MARGIN + map.side * wide + GAP;
        let y = 1 + 2 * at;
        canvas.write(
            x,
            y,
            &format!("{:^sign$}", format!("{:>2}", class.sign)),
            Ink::Heat {
                heat: class.heat,
                tile: None,
            },
        );
        canvas.write(x + sign + 1, y, &class.meaning, Ink::Text);
    }
}
