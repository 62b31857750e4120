//! From the bytes that editors save to the plain text that they meant, and back.

use std::ops::Range;

use encoding_rs::WINDOWS_1252;

#[derive(Clone, Copy)]
enum Encoding {
    /// A byte that is no part of a UTF-8 character is taken as Windows-1252.
    Utf8,
    Windows1252,
    /// UTF-16 or UTF-32.
    Wide {
        width: usize,
        is_big_endian: bool,
    },
}

impl Encoding {
    fn of(bytes: &[u8]) -> Self {
        let wide = |width, is_big_endian| Self::Wide {
            width,
            is_big_endian,
        };
        // RON starts with ASCII, which gives the wide encodings away even with no mark.
        match bytes {
            [0xff, 0xfe, 0, 0, ..] | [1..0x80, 0, 0, 0, 1..0x80, ..] => wide(4, false),
            [0, 0, 0xfe, 0xff, ..] | [0, 0, 0, 1..0x80, 0, ..] => wide(4, true),
            [0xff, 0xfe, ..] | [1..0x80, 0, 1..0x80, 0, ..] => wide(2, false),
            [0xfe, 0xff, ..] | [0, 1..0x80, 0, 1..0x80, ..] => wide(2, true),
            _ if str::from_utf8(bytes).is_ok() => Self::Utf8,
            _ if bytes
                .utf8_chunks()
                .flat_map(|chunk| chunk.valid().chars())
                .all(could_be_windows_1252) =>
            {
                Self::Windows1252
            }
            _ => Self::Utf8,
        }
    }

    /// Gives each letter to `take`, with the offset of its first byte.
    fn decode(self, bytes: &[u8], mut take: impl FnMut(usize, char)) -> Result<(), String> {
        let legacy = |byte: u8| match byte {
            0x80..0xa0 => WINDOWS_1252
                .decode_without_bom_handling(&[byte])
                .0
                .chars()
                .next()
                .unwrap_or('?'),
            _ => char::from(byte),
        };
        let mut at = 0;
        match self {
            Self::Windows1252 => (0..)
                .zip(bytes)
                .for_each(|(at, &byte)| take(at, legacy(byte))),
            Self::Utf8 => bytes.utf8_chunks().for_each(|chunk| {
                chunk
                    .valid()
                    .char_indices()
                    .for_each(|(offset, letter)| take(at + offset, letter));
                at += chunk.valid().len();
                (at..)
                    .zip(chunk.invalid())
                    .for_each(|(at, &byte)| take(at, legacy(byte)));
                at += chunk.invalid().len();
            }),
            Self::Wide {
                width,
                is_big_endian,
            } => {
                let join = |number: u32, &byte: &u8| number << 8 | u32::from(byte);
                let units = bytes.chunks_exact(width).map(|unit| {
                    if is_big_endian {
                        unit.iter().fold(0, join)
                    } else {
                        unit.iter().rfold(0, join)
                    }
                });
                let letters: Box<dyn Iterator<Item = Option<char>>> = match width {
                    2 => {
                        Box::new(char::decode_utf16(units.map(|unit| unit as u16)).map(Result::ok))
                    }
                    _ => Box::new(units.map(char::from_u32)),
                };
                for letter in letters.map_while(|letter| letter) {
                    take(at, letter);
                    at += width.max(2 * letter.len_utf16());
                }
                if at < bytes.len() {
                    return Err(format!(
                        "the file starts as UTF-{} but is damaged or cut short",
                        8 * width
                    ));
                }
            }
        }
        Ok(())
    }

    /// Outside a comment only a string holds more than ASCII, so an escape serves for what has no code.
    fn encode(self, text: &str) -> Vec<u8> {
        let mut bytes = Vec::new();
        for letter in text.chars() {
            let utf8 = &*letter.encode_utf8(&mut [0; 4]).to_owned();
            match self {
                Self::Utf8 => bytes.extend(utf8.bytes()),
                Self::Windows1252 => match WINDOWS_1252.encode(utf8) {
                    (coded, _, false) => bytes.extend(&*coded),
                    _ => bytes.extend(letter.escape_unicode().to_string().bytes()),
                },
                Self::Wide {
                    width,
                    is_big_endian,
                } => {
                    let units = if width == 2 {
                        utf8.encode_utf16().map(u32::from).collect()
                    } else {
                        vec![letter.into()]
                    };
                    for unit in units {
                        if is_big_endian {
                            bytes.extend(&unit.to_be_bytes()[4 - width..])
                        } else {
                            bytes.extend(&unit.to_le_bytes()[..width])
                        }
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

/// The letters of the text: with no byte-order mark, and `\n` for every kind of line end.
fn letters(bytes: &[u8], mut take: impl FnMut(usize, char)) -> Result<(), String> {
    let mut before = None;
    Encoding::of(bytes).decode(bytes, |at, letter| {
        match (before, letter) {
            (None, '\u{feff}') => return,
            (Some('\r'), '\n') => {}
            (_, '\r') => take(at, '\n'),
            _ => take(at, letter),
        }
        before = Some(letter);
    })
}

pub(crate) fn decode(bytes: Vec<u8>) -> Result<String, String> {
    let not_text = |what| {
        Err(format!(
            "this is {what}, not plain text; save it again as plain text"
        ))
    };
    match bytes[..] {
        [b'P', b'K', 3, 4, ..] if bytes.windows(5).any(|name| name == b"word/") => {
            not_text("a Word document")
        }
        [0x1f, 0x8b, ..] | [b'P', b'K', 3, 4, ..] => {
            Err("the file is compressed; unpack it first".into())
        }
        [b'%', b'P', b'D', b'F', ..] => not_text("a PDF"),
        [b'{', b'\\', b'r', b't', b'f', ..] => not_text("rich text"),
        [0xd0, 0xcf, 0x11, 0xe0, ..] => not_text("a Word document"),
        _ if bytes.is_ascii()
            && !bytes.contains(&b'\r')
            && matches!(Encoding::of(&bytes), Encoding::Utf8) =>
        {
            Ok(String::from_utf8(bytes).expect("ASCII is UTF-8"))
        }
        _ => {
            let mut text = String::with_capacity(bytes.len());
            letters(&bytes, |_, letter| text.push(letter)).map(|()| text)
        }
    }
}

/// Replaces `span` of the decoded text, in the file's own encoding and line ends. No other byte changes.
pub(crate) fn splice(bytes: &mut Vec<u8>, span: Range<usize>, new: &str) -> Result<(), String> {
    let mut offset = 0;
    let mut within = bytes.len()..bytes.len();
    letters(bytes, |at, letter| {
        within.start = if offset == span.start {
            at
        } else {
            within.start
        };
        within.end = if offset == span.end { at } else { within.end };
        offset += letter.len_utf8();
    })?;
    let encoding = Encoding::of(bytes);
    let mut line_end = String::new();
    let mut is_past_first_line = false;
    encoding.decode(bytes, |_, letter| match letter {
        '\r' | '\n' if !is_past_first_line && !line_end.contains([letter, '\n']) => {
            line_end.push(letter)
        }
        _ => is_past_first_line |= !line_end.is_empty(),
    })?;
    let new = if line_end.is_empty() {
        new.into()
    } else {
        new.replace('\n', &line_end)
    };
    bytes.splice(within, encoding.encode(&new));
    Ok(())
}
