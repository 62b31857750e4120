//! From the bytes that editors save to the plain text that they meant, and back.

use std::ops::Range;

use Endian::{Big, Little};

/// Why some bytes hold no text.
#[derive(Debug, thiserror::Error)]
pub(crate) enum NotText {
    #[error("this is {0}, not plain text; save it again as plain text")]
    Formatted(&'static str),
    #[error("the file is compressed; unpack it first")]
    Compressed,
    #[error("the file starts as UTF-{bits} but is damaged or cut short")]
    Damaged { bits: usize },
}

/// The bytes 0x80 to 0x9f in Windows-1252. Every other byte is the letter with its own number.
const WINDOWS_1252: [char; 32] = [
    '€', '\u{81}', '‚', 'ƒ', '„', '…', '†', '‡', 'ˆ', '‰', 'Š', '‹', 'Œ', '\u{8d}', 'Ž', '\u{8f}',
    '\u{90}', '‘', '’', '“', '”', '•', '–', '—', '˜', '™', 'š', '›', 'œ', '\u{9d}', 'ž', 'Ÿ',
];

fn windows_1252(byte: u8) -> char {
    match byte {
        0x80..0xa0 => WINDOWS_1252[usize::from(byte - 0x80)],
        _ => char::from(byte),
    }
}

#[derive(Clone, Copy)]
enum Encoding {
    /// A byte that is no part of a UTF-8 character is taken as Windows-1252.
    Utf8,
    Windows1252,
    /// UTF-16 or UTF-32, with the width of its units in bytes.
    Wide(usize, Endian),
}

#[derive(Clone, Copy)]
enum Endian {
    Little,
    Big,
}

impl Encoding {
    fn of(bytes: &[u8]) -> Self {
        let mut valid = bytes.utf8_chunks().flat_map(|chunk| chunk.valid().chars());
        // RON starts with ASCII, which gives the wide encodings away even with no mark.
        match bytes {
            [0xff, 0xfe, 0, 0, ..] | [1..0x80, 0, 0, 0, 1..0x80, ..] => Self::Wide(4, Little),
            [0, 0, 0xfe, 0xff, ..] | [0, 0, 0, 1..0x80, 0, ..] => Self::Wide(4, Big),
            [0xff, 0xfe, ..] | [1..0x80, 0, 1..0x80, 0, ..] => Self::Wide(2, Little),
            [0xfe, 0xff, ..] | [0, 1..0x80, 0, 1..0x80, ..] => Self::Wide(2, Big),
            _ if str::from_utf8(bytes).is_ok() || !valid.all(could_be_windows_1252) => Self::Utf8,
            _ => Self::Windows1252,
        }
    }

    /// Gives each letter to `take`, with the offset of its first byte.
    fn decode(self, bytes: &[u8], take: &mut dyn FnMut(usize, char)) -> Result<(), NotText> {
        let mut at = 0;
        let mut push = |letter: char, length: usize| {
            take(at, letter);
            at += length;
        };
        match self {
            Self::Windows1252 => {
                for &byte in bytes {
                    push(windows_1252(byte), 1);
                }
            }
            Self::Utf8 => {
                for chunk in bytes.utf8_chunks() {
                    for letter in chunk.valid().chars() {
                        push(letter, letter.len_utf8());
                    }
                    for &byte in chunk.invalid() {
                        push(windows_1252(byte), 1);
                    }
                }
            }
            Self::Wide(width, endian) => {
                let damaged = || NotText::Damaged { bits: 8 * width };
                let join = |number: u32, &byte: &u8| number << 8 | u32::from(byte);
                let units = bytes.chunks_exact(width).map(|unit| match endian {
                    Big => unit.iter().fold(0, join),
                    Little => unit.iter().rfold(0, join),
                });
                if width == 2 {
                    for letter in char::decode_utf16(units.map(|unit| unit as u16)) {
                        let letter = letter.map_err(|_| damaged())?;
                        push(letter, 2 * letter.len_utf16());
                    }
                } else {
                    for unit in units {
                        push(char::from_u32(unit).ok_or_else(damaged)?, width);
                    }
                }
                if at < bytes.len() {
                    return Err(damaged());
                }
            }
        }
        Ok(())
    }

    /// A letter that Windows-1252 lacks becomes RON's escape for it, since it can only be in a string.
    fn encode(self, text: &str) -> Vec<u8> {
        let mut bytes = Vec::new();
        match self {
            Self::Utf8 => bytes.extend(text.bytes()),
            Self::Windows1252 => {
                for letter in text.chars() {
                    match (0..=u8::MAX).find(|&byte| windows_1252(byte) == letter) {
                        Some(byte) => bytes.push(byte),
                        None => bytes.extend(letter.escape_unicode().to_string().bytes()),
                    }
                }
            }
            Self::Wide(width, endian) => {
                let units: Vec<u32> = if width == 2 {
                    text.encode_utf16().map(u32::from).collect()
                } else {
                    text.chars().map(u32::from).collect()
                };
                for unit in units {
                    match endian {
                        Big => bytes.extend(&unit.to_be_bytes()[4 - width..]),
                        Little => bytes.extend(&unit.to_le_bytes()[..width]),
                    }
                }
            }
        }
        bytes
    }
}

/// In Windows-1252, an accented capital and then a quote or a dash happens to be UTF-8 too: “CAFÉ”.
fn could_be_windows_1252(letter: char) -> bool {
    matches!(
        letter.encode_utf8(&mut [0; 4]).as_bytes(),
        [_] | [
            0xc6..=0xdf,
            0x85 | 0x91..=0x94 | 0x96 | 0x97 | 0xa0 | 0xab | 0xbb
        ]
    )
}

/// As [`Encoding::decode`], but with no byte-order mark, and `\n` for every kind of line end.
fn letters(bytes: &[u8], take: &mut dyn FnMut(usize, char)) -> Result<(), NotText> {
    let mut before = None;
    Encoding::of(bytes).decode(bytes, &mut |at, letter| {
        match (before, letter) {
            (None, '\u{feff}') => return,
            (Some('\r'), '\n') => {}
            (_, '\r') => take(at, '\n'),
            _ => take(at, letter),
        }
        before = Some(letter);
    })
}

pub(super) fn decode(bytes: Vec<u8>) -> Result<String, NotText> {
    match bytes[..] {
        [b'P', b'K', 3, 4, ..] if bytes.windows(5).any(|name| name == b"word/") => {
            Err(NotText::Formatted("a Word document"))
        }
        [0x1f, 0x8b, ..] | [b'P', b'K', 3, 4, ..] => Err(NotText::Compressed),
        [b'%', b'P', b'D', b'F', ..] => Err(NotText::Formatted("a PDF")),
        [b'{', b'\\', b'r', b't', b'f', ..] => Err(NotText::Formatted("rich text")),
        [0xd0, 0xcf, 0x11, 0xe0, ..] => Err(NotText::Formatted("a Word document")),
        _ if bytes.is_ascii()
            && !bytes.contains(&b'\r')
            && matches!(Encoding::of(&bytes), Encoding::Utf8) =>
        {
            Ok(String::from_utf8(bytes).expect("ASCII is UTF-8"))
        }
        _ => {
            let mut text = String::with_capacity(bytes.len());
            letters(&bytes, &mut |_, letter| text.push(letter))?;
            Ok(text)
        }
    }
}

/// Replaces `span` of the decoded text, in the file's own encoding and line ends. No other byte changes.
pub(super) fn splice(bytes: &mut Vec<u8>, span: Range<usize>, new: &str) -> Result<(), NotText> {
    let mut offset = 0;
    let mut within = bytes.len()..bytes.len();
    letters(bytes, &mut |at, letter| {
        if offset == span.start {
            within.start = at;
        }
        if offset == span.end {
            within.end = at;
        }
        offset += letter.len_utf8();
    })?;
    let encoding = Encoding::of(bytes);
    let mut as_saved = String::new();
    encoding.decode(bytes, &mut |_, letter| as_saved.push(letter))?;
    let line_end = match as_saved.find(['\r', '\n']).map(|at| &as_saved[at..]) {
        Some(rest) if rest.starts_with("\r\n") => "\r\n",
        Some(rest) => &rest[..1],
        None => "\n",
    };
    bytes.splice(within, encoding.encode(&new.replace('\n', line_end)));
    Ok(())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_byte_of_windows_1252_reads_and_writes_as_the_standard_says() {
        let bytes: Vec<u8> = (0..=u8::MAX).collect();
        let (text, _) = encoding_rs::WINDOWS_1252.decode_without_bom_handling(&bytes);
        assert_eq!(String::from_iter((0..=u8::MAX).map(windows_1252)), text);
        assert_eq!(Encoding::Windows1252.encode(&text), bytes);
        assert_eq!(Encoding::Windows1252.encode("ж"), b"\\u{436}");
    }
}
