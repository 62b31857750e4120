//! One key, click or answer, as xterm, rxvt and the Linux console send it.
//!
//! A control character is never part of a sequence: it ends the one before, and counts itself.

use ratatui::layout::Position;

use crate::native::event::Event;
use crate::platform::{Input, Key, KeyCode, Modifiers, Mouse};

pub(super) const CTRL_C: u8 = 0x03;
pub(super) const ESC: u8 = 0x1b;
const BELL: u8 = 0x07;
const ARROWS: [KeyCode; 4] = [KeyCode::Up, KeyCode::Down, KeyCode::Right, KeyCode::Left];

/// What the first bytes mean, if anything, and how many they are. `None` asks for more.
type Parsed = Option<(Option<Event>, usize)>;

/// Whether an Esc and then these could be one sequence.
pub(super) fn may_follow_esc(bytes: &[u8]) -> bool {
    bytes.first().is_none_or(|byte| b"[O]P_".contains(byte))
}

/// With `is_final`, no more bytes will come, and there is always an answer.
pub(super) fn parse(bytes: &[u8], is_final: bool) -> Parsed {
    let whole = match bytes {
        [ESC, b'[', b'M', report @ ..] => old_mouse(report),
        [ESC, b'[', b'[', letter @ b'A'..=b'E', ..] => {
            Some((key(KeyCode::F(letter - b'A' + 1), Modifiers::NONE), 4))
        }
        [ESC] | [ESC, b'[' | b'O' | b']' | b'P' | b'_'] | [ESC, b'[', b'['] => None,
        [ESC, b'[' | b'O', b' '..=b'~', ..] => control_sequence(bytes),
        [ESC, b']', b'0'..=b'9', ..] | [ESC, b'P', b'0'..=b'9' | b'>' | b'!', ..] => {
            string(bytes, is_final)
        }
        [ESC, b'_', b'G', ..] => string(bytes, is_final),
        [ESC, ESC, b'[' | b'O', ..] => with_alt(bytes, is_final),
        // The Linux console's Shift-Tab.
        [ESC, b'\t', ..] => Some((key(KeyCode::BackTab, Modifiers::NONE), 2)),
        [ESC, ESC | CTRL_C, ..] => Some((key(KeyCode::Esc, Modifiers::NONE), 1)),
        [ESC, rest @ ..] => character(rest).map(|(letter, length)| (escaped(letter), length + 1)),
        // Some lines send both for Enter.
        [b'\r', b'\n', ..] => Some((key(KeyCode::Enter, Modifiers::NONE), 2)),
        _ => character(bytes).map(|(letter, length)| (typed(letter, Modifiers::NONE), length)),
    };
    whole.or_else(|| {
        let event = match *bytes {
            [ESC] => key(KeyCode::Esc, Modifiers::NONE),
            [ESC, byte] if byte.is_ascii() => escaped(byte.into()),
            _ => None,
        };
        is_final.then_some((event, bytes.len()))
    })
}

fn key(code: KeyCode, modifiers: Modifiers) -> Option<Event> {
    Some(Event::Input(Input::Key(Key::pressed(code, modifiers))))
}

/// rxvt and the Mac's terminals send Alt as an Esc in front of a key's own sequence. In front of
/// anything else, such as a click or a paste, the Esc is a key.
fn with_alt(bytes: &[u8], is_final: bool) -> Parsed {
    match parse(&bytes[1..], is_final)? {
        (Some(Event::Input(Input::Key(inner))), length)
            if !matches!(inner.code, KeyCode::Char(_)) =>
        {
            let held = inner.modifiers | Modifiers::ALT;
            Some((key(inner.code, held), length + 1))
        }
        _ => Some((key(KeyCode::Esc, Modifiers::NONE), 1)),
    }
}

/// Bytes that are not UTF-8 give the replacement character.
fn character(bytes: &[u8]) -> Option<(char, usize)> {
    let start = &bytes[..bytes.len().min(4)];
    match start.utf8_chunks().next()?.valid().chars().next() {
        Some(letter) => Some((letter, letter.len_utf8())),
        None => Some((
            char::REPLACEMENT_CHARACTER,
            str::from_utf8(start).err()?.error_len()?,
        )),
    }
}

fn typed(letter: char, held: Modifiers) -> Option<Event> {
    let control = |byte: u8| key(KeyCode::Char(byte.into()), held | Modifiers::CONTROL);
    match letter {
        '\r' => key(KeyCode::Enter, held),
        '\t' => key(KeyCode::Tab, held),
        '\x1b' => key(KeyCode::Esc, held),
        '\x7f' => key(KeyCode::Backspace, held),
        '\0' => control(b' '),
        '\x01'..='\x1a' => control(letter as u8 - 1 + b'a'),
        '\x1c'..='\x1f' => control(letter as u8 - 0x1c + b'4'),
        _ if letter.is_control() => None,
        _ => key(KeyCode::Char(letter), held),
    }
}

fn escaped(letter: char) -> Option<Event> {
    if letter.is_control() {
        typed(letter, Modifiers::ALT)
    } else {
        Some(Event::Escaped(letter))
    }
}

/// `ESC [` or `ESC O`, then parameters, then a final byte.
fn control_sequence(bytes: &[u8]) -> Parsed {
    let body = &bytes[2..];
    // rxvt ends a shifted key with `$`, which for other terminals comes before the end.
    let is_shifted = |at: usize| body[at] == b'$' && (1..=2).contains(&at);
    let end = (0..body.len()).find(|&at| !(b' '..b'@').contains(&body[at]) || is_shifted(at))?;
    let parameters = str::from_utf8(&body[..end]).ok()?;
    let last = body[end];
    if !last.is_ascii_graphic() {
        return Some((None, 2 + end));
    }
    let numbers = |text: &str| -> Option<Vec<u32>> {
        let fields = text
            .split(';')
            .map(|field| field.split(':').next().unwrap_or_default());
        fields
            .map(|field| {
                if field.is_empty() {
                    Some(1)
                } else {
                    field.parse().ok()
                }
            })
            .collect()
    };
    // kitty's protocol, if another program has left it on, reports the release of a key too.
    let is_release = parameters
        .split(';')
        .nth(1)
        .is_some_and(|held| held.ends_with(":3"));
    let event = match parameters.strip_prefix('<') {
        None if is_release => None,
        Some(report) => match (numbers(report).as_deref(), last) {
            (Some(&[button, x, y]), b'M' | b'm') => mouse(button, x, y, last == b'm'),
            _ => None,
        },
        None if bytes[1] == b'O' => numbers(parameters).and_then(|numbers| keypad(&numbers, last)),
        None => numbers(parameters).and_then(|numbers| named_key(&numbers, last)),
    };
    Some((event, 3 + end))
}

fn modifiers(number: u32) -> Modifiers {
    let flags = [
        Modifiers::SHIFT,
        Modifiers::ALT,
        Modifiers::CONTROL,
        Modifiers::SUPER,
    ];
    let is_held = |bit: &usize| number.saturating_sub(1) >> bit & 1 == 1;
    (0..flags.len())
        .filter(is_held)
        .map(|bit| flags[bit])
        .collect()
}

fn named_key(numbers: &[u32], last: u8) -> Option<Event> {
    let held = modifiers(numbers.get(1).copied().unwrap_or(1));
    match (numbers, last) {
        // Left on by another program, these two forms carry even Ctrl-C.
        (&[code, ..], b'u') | (&[27, _, code], b'~') => coded_key(code, held),
        (&[number, ..], b'~') => key(numbered_key(number)?, held),
        (&[number], b'$') => key(numbered_key(number)?, Modifiers::SHIFT),
        (&[number], b'^') => key(numbered_key(number)?, Modifiers::CONTROL),
        ([1], b'a'..=b'd') => key(ARROWS[usize::from(last - b'a')], Modifiers::SHIFT),
        ([1, ..], _) => key(lettered_key(last)?, held),
        _ => None,
    }
}

/// kitty gives the keys that type nothing codes in Unicode's private use area. Of those, the game
/// has a use only for the keypad's.
fn coded_key(code: u32, held: Modifiers) -> Option<Event> {
    const SIGNS: &[u8; 18] = b"0123456789./*-+\r=,";
    const MOVES: [KeyCode; 10] = [
        KeyCode::Left,
        KeyCode::Right,
        KeyCode::Up,
        KeyCode::Down,
        KeyCode::PageUp,
        KeyCode::PageDown,
        KeyCode::Home,
        KeyCode::End,
        KeyCode::Insert,
        KeyCode::Delete,
    ];
    match code {
        57_399..=57_416 => typed(SIGNS[code as usize - 57_399].into(), held),
        57_417..=57_426 => key(MOVES[code as usize - 57_417], held),
        0xe000..=0xf8ff => None,
        _ => typed(char::from_u32(code)?, held),
    }
}

/// After `ESC O`.
fn keypad(numbers: &[u32], last: u8) -> Option<Event> {
    let held = modifiers(*numbers.last()?);
    match last {
        b'M' | b'j'..=b'y' => typed((last - 0x40).into(), held),
        b'a'..=b'd' => key(ARROWS[usize::from(last - b'a')], Modifiers::CONTROL),
        _ => key(lettered_key(last)?, held),
    }
}

fn lettered_key(letter: u8) -> Option<KeyCode> {
    Some(match letter {
        b'A'..=b'D' => ARROWS[usize::from(letter - b'A')],
        b'F' => KeyCode::End,
        b'H' => KeyCode::Home,
        b'P'..=b'S' => KeyCode::F(letter - b'P' + 1),
        b'Z' => KeyCode::BackTab,
        _ => return None,
    })
}

fn numbered_key(number: u32) -> Option<KeyCode> {
    const FUNCTION_KEYS: [u32; 20] = [
        11, 12, 13, 14, 15, 17, 18, 19, 20, 21, 23, 24, 25, 26, 28, 29, 31, 32, 33, 34,
    ];
    Some(match number {
        1 | 7 => KeyCode::Home,
        2 => KeyCode::Insert,
        3 => KeyCode::Delete,
        4 | 8 => KeyCode::End,
        5 => KeyCode::PageUp,
        6 => KeyCode::PageDown,
        _ => KeyCode::F(FUNCTION_KEYS.iter().position(|&key| key == number)? as u8 + 1),
    })
}

/// Columns and rows count from 1.
fn mouse(button: u32, column: u32, row: u32, is_release: bool) -> Option<Event> {
    const HELD_KEYS: u32 = 4 | 8 | 16;
    let kind = match (button & !HELD_KEYS, is_release) {
        (0, true) | (3, _) => Mouse::Release,
        (0, false) => Mouse::Press,
        (2, false) => Mouse::RightPress,
        (32, false) => Mouse::Drag,
        (64, false) => Mouse::WheelUp,
        (65, false) => Mouse::WheelDown,
        _ => return None,
    };
    // The bound leaves screens room for their sums.
    let place = |number: u32| number.clamp(1, 10_000) as u16 - 1;
    Some(Event::Input(Input::Mouse(
        kind,
        Position::new(place(column), place(row)),
    )))
}

/// From a terminal with no decimal reports: three bytes, each 32 more than its number.
fn old_mouse(report: &[u8]) -> Parsed {
    if let Some(cut) = report.iter().take(3).position(|&byte| byte < b' ') {
        return Some((None, 3 + cut));
    }
    let [button, column, row] = report.first_chunk()?.map(|byte| u32::from(byte - b' '));
    Some((mouse(button, column, row, false), 6))
}

/// An answer to a question, which ends with a bell, with `ESC \`, or on urxvt with a bare Esc.
fn string(bytes: &[u8], is_final: bool) -> Parsed {
    let end = 2 + bytes[2..].iter().position(|&byte| byte < b' ')?;
    let answer = background(&bytes[..end]);
    match bytes[end..] {
        [ESC] if !is_final => None,
        [ESC, b'\\', ..] => Some((answer, end + 2)),
        // An answer that was cut short by the next sequence.
        [ESC, b'[' | b'O' | b']', ..] if answer.is_none() => Some((None, end)),
        [BELL | ESC, ..] => Some((answer, end + 1)),
        _ => Some((None, end)),
    }
}

/// Such as `ESC ] 11;rgb:ffff/ffff/dddd`, with one to four digits for each part.
fn background(answer: &[u8]) -> Option<Event> {
    let (_, parts) = str::from_utf8(answer)
        .ok()?
        .strip_prefix("\x1b]11;rgb")?
        .split_once(':')?;
    let share = |digits: &str| {
        let value = u16::from_str_radix(digits, 16)
            .ok()
            .filter(|_| digits.len() <= 4)?;
        Some(f64::from(value) / f64::from((1 << (4 * digits.len())) - 1))
    };
    let mut parts = parts.split('/').map(share);
    let luma = 0.299 * parts.next()?? + 0.587 * parts.next()?? + 0.114 * parts.next()??;
    Some(Event::Background {
        is_light: luma > 0.5,
    })
}
