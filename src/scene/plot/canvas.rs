//! Character cells that say what each is for, and leave the colours to whoever shows them.

use crate::scene::colour::{Ink, Tone};

/// How a cell is coloured.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Pen {
    Plain(Ink),
    Bold(Ink),
    /// A bar of harm, in the colour of the first lie.
    Bar(Tone),
    /// Text over such a bar.
    OnBar(Tone),
    BoldOnBar(Tone),
    /// Filled by a heat from 0 to 1. It has the number of its tile, unless it is in the legend.
    Heat(f64, Option<usize>),
}

impl Pen {
    pub(crate) const TEXT: Self = Self::Plain(Ink::Text);
    /// Axes, rules and their labels.
    pub(crate) const FRAME: Self = Self::Plain(Ink::Dim);

    pub(super) fn series(index: usize) -> Self {
        let inks = [
            Ink::Informed,
            Ink::Lie(0),
            Ink::Good,
            Ink::Text,
            Ink::Lie(1),
            Ink::Accent,
        ];
        Self::Plain(inks[index % inks.len()])
    }
}

#[derive(Clone, Debug)]
pub(crate) struct Canvas {
    pub(crate) width: usize,
    pub(super) height: usize,
    cells: Vec<(char, Pen)>,
}

impl Canvas {
    pub(crate) fn new(width: usize, height: usize) -> Self {
        Self {
            width,
            height,
            cells: vec![(' ', Pen::TEXT); width * height],
        }
    }

    /// What falls outside is dropped.
    pub(crate) fn put(&mut self, x: usize, y: usize, glyph: char, pen: Pen) {
        if x < self.width && y < self.height {
            self.cells[y * self.width + x] = (glyph, pen);
        }
    }

    pub(crate) fn write(&mut self, x: usize, y: usize, text: &str, pen: Pen) {
        for (x, glyph) in (x..).zip(text.chars()) {
            self.put(x, y, glyph, pen);
        }
    }

    pub(crate) fn glyph(&self, x: usize, y: usize) -> char {
        if x < self.width && y < self.height {
            self.cells[y * self.width + x].0
        } else {
            ' '
        }
    }

    pub(crate) fn rows(&self) -> impl Iterator<Item = &[(char, Pen)]> {
        self.cells.chunks(self.width.max(1))
    }

    /// Plain text, with no trailing spaces or blank lines.
    pub(crate) fn lines(&self) -> Vec<String> {
        let line = |row: &[(char, Pen)]| {
            String::from_iter(row.iter().map(|cell| cell.0))
                .trim_end()
                .to_owned()
        };
        let mut lines: Vec<String> = self.rows().map(line).collect();
        while lines.pop_if(|line| line.is_empty()).is_some() {}
        lines
    }
}
