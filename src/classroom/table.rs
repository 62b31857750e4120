//! A CSV file whose cells can be replaced with no other byte changed, which the csv crate cannot do.

use std::ops::Range;

use crate::format::Document;

pub(super) struct Table {
    /// As saved, except that UTF-16 is held as UTF-8.
    bytes: Vec<u8>,
    utf_16: Option<ByteOrder>,
    pub(super) separator: u8,
    /// Without blank lines.
    pub(super) rows: Vec<Vec<Cell>>,
}

pub(super) struct Cell {
    /// Without its quotes, or blanks round it.
    pub(super) text: String,
    span: Range<usize>,
}

#[derive(Clone, Copy)]
enum ByteOrder {
    LowFirst,
    HighFirst,
}

#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
pub(crate) enum TableError {
    #[error("it is not a CSV file; download it again, or save it as CSV")]
    NotCsv,
    #[error("it is cut short or damaged: a quotation mark in row {0} is never closed")]
    OpenQuote(usize),
    #[error("it is empty")]
    Empty,
}

impl Table {
    pub(super) fn read(mut bytes: Vec<u8>) -> Result<Self, TableError> {
        let utf_16 = match bytes[..] {
            [0xff, 0xfe, ..] => Some(ByteOrder::LowFirst),
            [0xfe, 0xff, ..] => Some(ByteOrder::HighFirst),
            _ => None,
        };
        if let Some(order) = utf_16 {
            let units = bytes.as_chunks().0.iter().map(|&pair| match order {
                ByteOrder::LowFirst => u16::from_le_bytes(pair),
                ByteOrder::HighFirst => u16::from_be_bytes(pair),
            });
            let text: Result<String, _> = char::decode_utf16(units).collect();
            bytes = text.map_err(|_| TableError::NotCsv)?.into_bytes();
        }
        if bytes.contains(&0) || bytes.starts_with(b"PK\x03\x04") {
            return Err(TableError::NotCsv);
        }
        let mut start = if bytes.starts_with("\u{feff}".as_bytes()) {
            3
        } else {
            0
        };
        let separator = match bytes[start..] {
            // A line that tells Excel the separator.
            [b's', b'e', b'p', b'=', separator, ..] => {
                start += 5;
                separator
            }
            _ => separator_of(&bytes[start..]),
        };
        let rows = split(&bytes, start, separator)?;
        if rows.is_empty() {
            return Err(TableError::Empty);
        }
        Ok(Self {
            bytes,
            utf_16,
            separator,
            rows,
        })
    }

    /// The text of a cell, which is blank if the row is too short to have it.
    pub(super) fn text(&self, row: usize, column: usize) -> &str {
        self.rows[row].get(column).map_or("", |cell| &cell.text)
    }

    /// The file with new text in one `column` of some rows, which are given in order. The text must
    /// hold no quotation mark.
    pub(super) fn with_cells(&self, column: usize, changes: &[(usize, String)]) -> Vec<u8> {
        let mut new = Vec::new();
        let mut copied = 0;
        for (row, text) in changes {
            let row = &self.rows[*row];
            let end = row[row.len() - 1].span.end;
            let span = row.get(column).map_or(end..end, |cell| cell.span.clone());
            new.extend(&self.bytes[copied..span.start]);
            new.extend(std::iter::repeat_n(
                self.separator,
                (column + 1).saturating_sub(row.len()),
            ));
            if self.bytes[span.clone()].starts_with(b"\"")
                || text.as_bytes().contains(&self.separator)
            {
                new.extend(format!("\"{text}\"").bytes());
            } else {
                new.extend(text.bytes());
            }
            copied = span.end;
        }
        new.extend(&self.bytes[copied..]);
        let Some(order) = self.utf_16 else {
            return new;
        };
        let bytes = |unit: u16| match order {
            ByteOrder::LowFirst => unit.to_le_bytes(),
            ByteOrder::HighFirst => unit.to_be_bytes(),
        };
        String::from_utf8_lossy(&new)
            .encode_utf16()
            .flat_map(bytes)
            .collect()
    }
}

/// The separator that stands most often in the first line, outside quotes.
fn separator_of(bytes: &[u8]) -> u8 {
    let mut lines = bytes
        .trim_ascii_start()
        .split(|byte| b"\r\n".contains(byte));
    let unquoted = lines
        .next()
        .unwrap_or_default()
        .split(|&byte| byte == b'"')
        .step_by(2)
        .flatten();
    let count = |separator: &u8| unquoted.clone().filter(|&byte| byte == separator).count();
    (*b":|\t;,")
        .into_iter()
        .max_by_key(count)
        .expect("there are some")
}

fn split(bytes: &[u8], first: usize, separator: u8) -> Result<Vec<Vec<Cell>>, TableError> {
    let mut rows = Vec::new();
    let mut row = Vec::new();
    let mut is_in_quotes = false;
    let mut start = first;
    for at in first..=bytes.len() {
        let byte = bytes.get(at).copied().unwrap_or(b'\n');
        // Only a cell that starts with a quotation mark is quoted.
        if byte == b'"' && bytes[start] == b'"' {
            is_in_quotes = !is_in_quotes;
        } else if !is_in_quotes && [separator, b'\r', b'\n'].contains(&byte) {
            row.push(Cell {
                text: cell_text(&bytes[start..at]),
                span: start..at,
            });
            start = at + 1;
            if byte != separator {
                let row = std::mem::take(&mut row);
                rows.extend(row.iter().any(|cell| !cell.text.is_empty()).then_some(row));
            }
        }
    }
    if is_in_quotes {
        return Err(TableError::OpenQuote(rows.len() + 1));
    }
    Ok(rows)
}

fn cell_text(bytes: &[u8]) -> String {
    let text = match str::from_utf8(bytes) {
        Ok(text) => text.into(),
        Err(_) => Document::decode("", bytes)
            .map(|read| read.text)
            .unwrap_or_default(),
    };
    let quoted = text
        .trim_end()
        .strip_prefix('"')
        .and_then(|text| text.strip_suffix('"'));
    quoted.unwrap_or(&text).replace("\"\"", "\"").trim().into()
}
