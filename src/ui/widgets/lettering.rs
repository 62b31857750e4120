//! Large letters, for the title and the verdict.

use crate::ui::theme::Theme;

/// Columns of five pixels, from the left, with the top pixel in the highest bit.
fn glyph(letter: char) -> &'static [u8] {
    match letter {
        'A' => &[0b01111, 0b10100, 0b01111],
        'C' => &[0b11111, 0b10001, 0b10001],
        'D' => &[0b11111, 0b10001, 0b01110],
        'E' => &[0b11111, 0b10101, 0b10001],
        'I' => &[0b10001, 0b11111, 0b10001],
        'N' => &[0b11111, 0b01000, 0b00100, 0b11111],
        'O' => &[0b11111, 0b10001, 0b11111],
        'R' => &[0b11111, 0b10100, 0b01011],
        'T' => &[0b10000, 0b11111, 0b10000],
        'U' => &[0b11111, 0b00001, 0b11111],
        'V' => &[0b11110, 0b00001, 0b11110],
        'Y' => &[0b11000, 0b00111, 0b11000],
        _ => &[0],
    }
}

/// For each column of `word`, whether each of its five pixels is inked.
pub(crate) fn pixels(word: &str) -> Vec<[bool; 5]> {
    let columns = word
        .chars()
        .flat_map(|letter| [0].iter().chain(glyph(letter)))
        .skip(1);
    columns
        .map(|column| std::array::from_fn(|row| column >> (4 - row) & 1 == 1))
        .collect()
}

/// Three rows of half blocks, or in ASCII the word in a box.
pub(crate) fn lettering(word: &str, theme: &Theme) -> [String; 3] {
    if theme.display.ascii {
        let spaced: String = word.chars().flat_map(|letter| [' ', letter]).collect();
        let rule = format!("+{}+", "-".repeat(spaced.len() + 1));
        return [rule.clone(), format!("|{spaced} |"), rule];
    }
    let block = |row: usize, column: &[bool; 5]| {
        [' ', '▀', '▄', '█'][usize::from(row > 0 && column[row - 1]) + 2 * usize::from(column[row])]
    };
    [0, 2, 4].map(|row| {
        pixels(word)
            .iter()
            .map(|column| block(row, column))
            .collect()
    })
}
