//! CSV that a spreadsheet shows as it was meant.

use super::plain;

/// One row of CSV whose text stays text, whether a spreadsheet splits it on commas or on semicolons.
pub(crate) fn csv_row(cells: impl IntoIterator<Item = impl AsRef<str>>) -> Vec<u8> {
    let cells = cells
        .into_iter()
        .enumerate()
        .map(|(column, cell)| csv_cell(&plain(cell.as_ref()), column == 0));
    (cells.collect::<Vec<_>>().join(",") + "\n").into_bytes()
}

/// What a spreadsheet would run as a formula gets an apostrophe before it. The csv crate cannot be
/// told to quote a cell for a separator other than its own.
fn csv_cell(cell: &str, is_first: bool) -> String {
    const OTHER_SEPARATORS: [char; 2] = [';', '|'];
    let is_formula = |text: &str| {
        text.trim_start_matches(|letter: char| letter.is_whitespace() || letter == '"')
            .starts_with(['=', '+', '-', '@'])
    };
    // Split on another separator, only the first cell starts where its quotes are still obeyed.
    let parts: Vec<&str> = if is_first {
        vec![cell]
    } else {
        cell.split_inclusive(OTHER_SEPARATORS).collect()
    };
    let is_number = cell.parse::<f64>().is_ok_and(f64::is_finite);
    let mut text = String::new();
    for part in parts {
        if is_formula(part) && !is_number {
            text.push('\'');
        }
        text.push_str(part);
    }
    if text.contains([',', '"']) || text.contains(OTHER_SEPARATORS) {
        format!("\"{}\"", text.replace('"', "\"\""))
    } else {
        text
    }
}

/// Rows made by [`csv_row`], with the byte-order mark and the line ends that Excel expects.
pub(crate) fn for_excel(rows: &[u8]) -> Vec<u8> {
    format!(
        "\u{feff}{}",
        String::from_utf8_lossy(rows).replace('\n', "\r\n")
    )
    .into_bytes()
}
