//! Finds codes in text that mail, chat or a web page has wrapped, quoted and escaped.

use std::collections::HashSet;

use super::error::CodeError;
use super::packing::{self, HEADER_LETTERS, Header, VERSION, WORD};

/// A line of a wrapped code is at least this long, and a word of the prose after it is shorter.
const SHORTEST_LINE: usize = 20;

/// A place where `turncoat1.` or the like stands.
struct Start {
    at: usize,
    after: usize,
    version: u32,
    /// A line ends within it, so it may be prose.
    is_broken: bool,
}

/// The text of each code, in order.
pub(super) fn unpack_all(text: &str) -> Vec<Result<String, CodeError>> {
    // The codes of one text share the limit of one file.
    let mut texts = Vec::new();
    let mut room = packing::MAX_BYTES;
    for read in bodies(text) {
        let text = read.and_then(|body| packing::unpack(&body, room));
        room -= text.as_ref().map_or(0, |text| text.len() as u64);
        let is_too_large = matches!(text, Err(CodeError::TooLarge(_)));
        texts.push(text);
        if is_too_large {
            break;
        }
    }
    texts
}

/// The letters of each code's body. One that stands twice, as in a link and its label, counts once.
pub(super) fn bodies(text: &str) -> Vec<Result<Vec<u8>, CodeError>> {
    let text = unescape(text);
    let starts: Vec<Start> = text
        .match_indices(['t', 'T'])
        .filter_map(|(at, _)| Start::read(&text, at))
        .collect();
    let ends = starts.iter().skip(1).map(|next| next.at);
    let mut found = Vec::new();
    for (start, end) in starts.iter().zip(ends.chain([text.len()])) {
        let words = words(&text[start.after..end]);
        let letters = words.clone().flat_map(str::bytes).filter(is_letter);
        let head: Vec<u8> = letters.clone().take(HEADER_LETTERS).collect();
        let header = Header::read(&head).filter(|_| start.version == VERSION);
        let first_word = text[start.after..end].bytes().take_while(is_letter).count();
        let read = match header {
            Some(header) => {
                let body: Vec<u8> = letters.skip(HEADER_LETTERS).take(header.letters).collect();
                if header.fits(&body) {
                    Ok(body)
                } else {
                    Err(diagnose(header, words))
                }
            }
            // Prose, or the name of a file such as `turncoat1.ron`.
            None if start.is_broken => continue,
            None if first_word < HEADER_LETTERS && is_prose(&text[start.after..end]) => continue,
            None if start.version > VERSION => Err(CodeError::TooNew(start.version)),
            None if head.len() < HEADER_LETTERS => Err(CodeError::CutAtStart),
            None => Err(CodeError::Mistyped),
        };
        found.push((header, read));
    }
    let whole = found.iter().filter(|(_, read)| read.is_ok());
    let whole: HashSet<Option<Header>> = whole.map(|(header, _)| *header).collect();
    let mut seen = HashSet::new();
    found.retain(|(header, read)| {
        let is_best = read.is_ok() || !whole.contains(header);
        is_best && (header.is_none() || seen.insert(*header))
    });
    found.into_iter().map(|(_, read)| read).collect()
}

/// Whether what follows `turncoat1.` is a file's ending or the next sentence.
fn is_prose(rest: &str) -> bool {
    let word = rest
        .split(|letter: char| !letter.is_ascii_alphanumeric())
        .next();
    let word = word.unwrap_or_default().to_ascii_lowercase();
    ["ron", "txt", "html", "zip", "pdf", "csv"].contains(&word.as_str())
        || rest.starts_with(' ') && !rest.trim().is_empty()
}

impl Start {
    fn read(text: &str, at: usize) -> Option<Self> {
        let mut is_broken = false;
        let mut is_in_break = false;
        let mut rest = text[at..].bytes().zip(at + 1..).filter(|(byte, _)| {
            is_in_break = b"\r\n".contains(byte) || is_in_break && b"> \t".contains(byte);
            is_broken |= is_in_break;
            !is_in_break
        });
        for wanted in WORD.bytes() {
            rest.next()
                .filter(|(byte, _)| byte.to_ascii_lowercase() == wanted)?;
        }
        let mut version = 0_u32;
        let after = loop {
            match rest.next()? {
                (digit @ b'0'..=b'9', _) => {
                    version = version
                        .checked_mul(10)?
                        .checked_add((digit - b'0').into())?;
                }
                (b'.', after) if version > 0 => break after,
                _ => return None,
            }
        };
        Some(Self {
            at,
            after,
            version,
            is_broken,
        })
    }
}

fn is_letter(byte: &u8) -> bool {
    byte.is_ascii_alphanumeric() || b"-_".contains(byte)
}

/// What stands between blanks, quotation marks and HTML's tags.
fn words(text: &str) -> impl Iterator<Item = &str> + Clone {
    let after_tag = |(index, part)| match index {
        0 => part,
        _ => str::split_once(part, '>').map_or(part, |(_, after)| after),
    };
    text.split('<')
        .enumerate()
        .map(after_tag)
        .flat_map(|part| part.split(|letter: char| letter.is_whitespace() || letter == '"'))
        .filter(|word| word.bytes().any(|byte| is_letter(&byte)))
}

/// Why the `words` after a sound header are not its code.
fn diagnose<'a>(header: Header, words: impl Iterator<Item = &'a str>) -> CodeError {
    let wanted = HEADER_LETTERS.saturating_add(header.letters);
    let mut letters = Vec::new();
    for word in words {
        let own: Vec<u8> = word.bytes().filter(is_letter).collect();
        let is_last_line = letters.len() + own.len() == wanted;
        if letters.len() >= HEADER_LETTERS && own.len() < SHORTEST_LINE && !is_last_line {
            break;
        }
        letters.extend(own);
    }
    if letters.len() < wanted && packing::is_unfinished(&letters[HEADER_LETTERS..]) {
        CodeError::Cut(wanted - letters.len())
    } else {
        CodeError::Mistyped
    }
}

/// Undoes the escapes of HTML, of links (which a mail filter may wrap in another link) and of mail,
/// and the dashes of a word processor.
fn unescape(text: &str) -> String {
    let text = html_escape::decode_html_entities(text);
    let mut plain = String::with_capacity(text.len());
    let mut rest = &*text;
    while let Some(at) = rest.find(['%', '=', '\\', '–', '—']) {
        plain.push_str(&rest[..at]);
        let mut letters = rest[at..].chars();
        let sign = letters.next().expect("it was found there");
        rest = letters.as_str();
        match sign {
            '–' => plain.push('-'),
            '—' => plain.push_str("--"),
            '\\' => {}
            '=' if rest.starts_with(['\r', '\n']) => rest = rest.trim_start_matches(['\r', '\n']),
            _ => {
                let digits = rest.trim_start_matches("25");
                let byte = digits
                    .get(..2)
                    .and_then(|hex| u8::from_str_radix(hex, 16).ok());
                plain.push(byte.filter(u8::is_ascii).map_or(' ', char::from));
                rest = if byte.is_some() { &digits[2..] } else { rest };
            }
        }
    }
    plain + rest
}
