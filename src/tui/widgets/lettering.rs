//! Large letters, for the title and the verdict.

use crate::tui::theme::Theme;

/// Three pixels by five, a row to each octal digit.
fn glyph(letter: char) -> u32 {
    match letter {
        'A' => 0o25755,
        'C' => 0o34443,
        'D' => 0o65556,
        'E' => 0o74647,
        'I' => 0o72227,
        'N' => 0o75555,
        'O' => 0o25552,
        'R' => 0o65655,
        'T' => 0o72222,
        'U' => 0o55557,
        'V' => 0o55552,
        'Y' => 0o55222,
        _ => 0,
    }
}

/// Whether the pixel at `row` and `column` of `word` is inked. A letter and its gap are four columns.
pub(crate) fn is_inked(word: &str, row: usize, column: usize) -> bool {
    row < 5
        && column % 4 < 3
        && word
            .chars()
            .nth(column / 4)
            .is_some_and(|letter| glyph(letter) >> (14 - 3 * row - column % 4) & 1 == 1)
}

/// Three rows of half blocks, or in ASCII the word in a box.
pub(crate) fn lettering(word: &str, theme: &Theme) -> [String; 3] {
    if theme.display.ascii {
        let spaced: String = word.chars().flat_map(|letter| [' ', letter]).collect();
        let rule = format!("+{}+", "-".repeat(spaced.len() + 1));
        return [rule.clone(), format!("|{spaced} |"), rule];
    }
    let half = |row: usize, column| usize::from(row > 0 && is_inked(word, row - 1, column));
    [0, 2, 4].map(|row| {
        (0..4 * word.len())
            .map(|column| [' ', '▀', '▄', '█'][half(row, column) + 2 * half(row + 1, column)])
            .collect()
    })
}
