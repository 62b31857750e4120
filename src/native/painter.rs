//! From a frame to the escape codes that bring the terminal up to date.
//!
//! ratatui's own backend writes the sixteen colours as `38;5;N`, which the terminals that have only
//! sixteen do not know, and it believes a terminal that says it has no size.

use std::fmt::{self, Write};

use crossterm::Command;
use crossterm::cursor::{Hide, MoveTo, Show};
use crossterm::terminal::{Clear, ClearType};
use ratatui::buffer::{Buffer, Cell};
use ratatui::layout::{Position, Rect};
use ratatui::style::{Color, Modifier};

const PLAIN: &str = "\x1b[0m";

const MODIFIERS: [(Modifier, u8); 6] = [
    (Modifier::BOLD, 1),
    (Modifier::DIM, 2),
    (Modifier::ITALIC, 3),
    (Modifier::UNDERLINED, 4),
    (Modifier::REVERSED, 7),
    (Modifier::CROSSED_OUT, 9),
];

#[derive(Default)]
pub(super) struct Painter {
    /// What the terminal shows. It has no area while that is not known.
    shown: Buffer,
    next: Buffer,
}

impl Painter {
    /// The next frame is painted whole.
    pub(super) fn forget(&mut self) {
        self.shown.resize(Rect::ZERO);
    }

    /// `draw` fills the buffer, and returns the place of the caret if there is one.
    pub(super) fn frame(
        &mut self,
        area: Rect,
        draw: impl FnOnce(&mut Buffer) -> Option<Position>,
    ) -> String {
        self.next.resize(area);
        self.next.reset();
        let caret = draw(&mut self.next);
        let mut codes = String::new();
        self.write(caret, &mut codes)
            .expect("a string takes any text");
        std::mem::swap(&mut self.shown, &mut self.next);
        codes
    }

    fn write(&mut self, caret: Option<Position>, codes: &mut String) -> fmt::Result {
        Hide.write_ansi(codes)?;
        if self.shown.area != self.next.area {
            codes.push_str(PLAIN);
            Clear(ClearType::All).write_ansi(codes)?;
            self.shown = Buffer::empty(self.next.area);
        }
        let mut last = &Cell::EMPTY;
        let mut cursor = None;
        for (x, y, cell) in self.shown.diff(&self.next) {
            if cursor != Some((x, y)) {
                MoveTo(x, y).write_ansi(codes)?;
            }
            restyle(last, cell, codes)?;
            codes.push_str(cell.symbol());
            last = cell;
            cursor = Some((x + 1, y));
        }
        codes.push_str(PLAIN);
        if let Some(Position { x, y }) = caret {
            MoveTo(x, y).write_ansi(codes)?;
            Show.write_ansi(codes)?;
        }
        Ok(())
    }
}

fn restyle(last: &Cell, cell: &Cell, codes: &mut String) -> fmt::Result {
    let mut colours = (last.fg, last.bg);
    if last.modifier != cell.modifier {
        codes.push_str(PLAIN);
        colours = (Color::Reset, Color::Reset);
        for (_, code) in MODIFIERS
            .iter()
            .filter(|(flag, _)| cell.modifier.contains(*flag))
        {
            write!(codes, "\x1b[{code}m")?;
        }
    }
    if colours.0 != cell.fg {
        set_colour(30, cell.fg, codes)?;
    }
    if colours.1 != cell.bg {
        set_colour(40, cell.bg, codes)?;
    }
    Ok(())
}

/// `base` is 30 for the text and 40 for its background.
fn set_colour(base: u8, colour: Color, codes: &mut String) -> fmt::Result {
    let offset = match colour {
        Color::Rgb(r, g, b) => return write!(codes, "\x1b[{};2;{r};{g};{b}m", base + 8),
        Color::Indexed(index) => return write!(codes, "\x1b[{};5;{index}m", base + 8),
        Color::Black => 0,
        Color::Red => 1,
        Color::Green => 2,
        Color::Yellow => 3,
        Color::Blue => 4,
        Color::Magenta => 5,
        Color::Cyan => 6,
        Color::Gray => 7,
        Color::Reset => 9,
        Color::DarkGray => 60,
        Color::LightRed => 61,
        Color::LightGreen => 62,
        Color::LightYellow => 63,
        Color::LightBlue => 64,
        Color::LightMagenta => 65,
        Color::LightCyan => 66,
        Color::White => 67,
    };
    write!(codes, "\x1b[{}m", base + offset)
}

#[cfg(test)]
mod tests {
    use rand::seq::IndexedRandom;
    use rand::{RngExt, SeedableRng};
    use rand_chacha::ChaCha8Rng;
    use ratatui::style::Style;

    use super::*;

    #[test]
    fn after_any_frames_a_terminal_shows_the_last() {
        let colours = [
            (Color::Reset, vt100::Color::Default),
            (Color::Red, vt100::Color::Idx(1)),
            (Color::LightBlue, vt100::Color::Idx(12)),
            (Color::Indexed(200), vt100::Color::Idx(200)),
            (Color::Rgb(1, 2, 3), vt100::Color::Rgb(1, 2, 3)),
        ];
        let told = |colour| colours.iter().find(|pair| pair.0 == colour).unwrap().1;
        let flags = [
            Modifier::empty(),
            Modifier::BOLD,
            Modifier::BOLD | Modifier::REVERSED,
        ];
        let rng = &mut ChaCha8Rng::seed_from_u64(1);
        let area = Rect::new(0, 0, 12, 4);
        let [rows, columns] = [area.height, area.width].map(|length| length.try_into().unwrap());
        let mut painter = Painter::default();
        let mut terminal = vt100::Parser::new(rows, columns, 0);
        let mut wanted = Buffer::empty(area);
        for _ in 0..500 {
            let at = Position::new(rng.random_range(0..12), rng.random_range(0..4));
            let [fg, bg] = [(); 2].map(|()| colours.choose(rng).unwrap().0);
            let style = Style::reset()
                .fg(fg)
                .bg(bg)
                .add_modifier(*flags.choose(rng).unwrap());
            wanted.set_string(
                at.x,
                at.y,
                ["a", "─★", "some words"].choose(rng).unwrap(),
                style,
            );
            if rng.random_bool(0.1) {
                terminal.process(b"\x1b[1;31mlitter");
                painter.forget();
            }
            let caret = rng.random_bool(0.5).then_some(at);
            let codes = painter.frame(area, |buf| {
                buf.clone_from(&wanted);
                caret
            });
            terminal.process(codes.as_bytes());
            let screen = terminal.screen();
            assert_eq!(caret.is_none(), screen.hide_cursor());
            assert!(caret.is_none() || screen.cursor_position() == (at.y, at.x));
            for at in area.positions() {
                let cell = &wanted[at];
                let seen = screen.cell(at.y, at.x).unwrap();
                assert_eq!(seen.contents().trim(), cell.symbol().trim());
                assert_eq!(
                    (seen.fgcolor(), seen.bgcolor()),
                    (told(cell.fg), told(cell.bg))
                );
                assert_eq!(seen.bold(), cell.modifier.contains(Modifier::BOLD));
                assert_eq!(seen.inverse(), cell.modifier.contains(Modifier::REVERSED));
            }
        }
    }
}
