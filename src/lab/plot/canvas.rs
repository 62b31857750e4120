//! Character cells that say what each is for, and leave the colours to whoever shows them.

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Ink {
    Text,
    /// Axes, rules and their labels.
    Frame,
    Series(usize),
    /// Filled, by a heat from 0 to 1. With no tile it is in the legend.
    Heat {
        heat: f64,
        tile: Option<usize>,
    },
}

#[derive(Clone, Debug)]
pub(crate) struct Canvas {
    pub(super) width: usize,
    pub(super) height: usize,
    cells: Vec<(char, Ink)>,
}

impl Canvas {
    pub(super) fn new(width: usize, height: usize) -> Self {
        Self {
            width,
            height,
            cells: vec![(' ', Ink::Text); width * height],
        }
    }

    /// What falls outside is dropped.
    pub(super) fn put(&mut self, x: usize, y: usize, glyph: char, ink: Ink) {
        if x < self.width && y < self.height {
            self.cells[y * self.width + x] = (glyph, ink);
        }
    }

    pub(super) fn write(&mut self, x: usize, y: usize, text: &str, ink: Ink) {
        text.chars()
            .enumerate()
            .for_each(|(at, glyph)| self.put(x + at, y, glyph, ink));
    }

    pub(super) fn glyph(&self, x: usize, y: usize) -> char {
        if x < self.width && y < self.height {
            self.cells[y * self.width + x].0
        } else {
            ' '
        }
    }

    pub(crate) fn rows(&self) -> impl Iterator<Item = &[(char, Ink)]> {
        self.cells.chunks(self.width.max(1))
    }

    /// Plain text, with no trailing spaces or blank lines.
    pub(crate) fn lines(&self) -> Vec<String> {
        let line = |row: &[(char, Ink)]| {
            String::from_iter(row.iter().map(|cell| cell.0))
                .trim_end()
                .to_owned()
        };
        let mut lines: Vec<String> = self.rows().map(line).collect();
        while lines.pop_if(|line| line.is_empty()).is_some() {}
        lines
    }
}
