//! From a stream of bytes, cut anywhere, to events. A sequence or a paste whose
//! end does not come in time *lapses*: it is taken as it stands.

use std::time::{Duration, Instant};

use super::sequence::{self, CTRL_C, ESC};
use crate::native::event::Event;
use crate::platform::Input;

const PASTE_START: &[u8] = b"\x1b[200~";
const PASTE_END: &[u8] = b"\x1b[201~";
/// A longer paste is cut to this, which is also the size of the largest file.
const LONGEST_PASTE: usize = 64 << 20;
/// A longer sequence is noise, and what has come of it is dropped.
const LONGEST_SEQUENCE: usize = 1 << 16;

/// How long the rest may take to come. The first is a delay on every press of Esc.
const AFTER_ESC: Duration = Duration::from_millis(40);
const IN_SEQUENCE: Duration = Duration::from_millis(200);
const IN_PASTE: Duration = Duration::from_millis(500);

#[derive(Default)]
pub(super) struct Decoder {
    /// What has come and is not yet understood.
    pending: Vec<u8>,
    paste: Option<Paste>,
    /// A paste has lapsed, and its end may still come.
    is_paste_cut: bool,
    deadline: Option<Instant>,
}

#[derive(Default)]
struct Paste {
    text: Vec<u8>,
    /// A Ctrl-C among the bytes is text if the paste ends soon, and else the player's.
    has_ctrl_c: bool,
}

fn find(bytes: &[u8], wanted: &[u8]) -> Option<usize> {
    bytes
        .windows(wanted.len())
        .position(|window| window == wanted)
}

impl Decoder {
    /// When [`Decoder::lapse`] is due, if no more bytes come.
    pub(super) fn deadline(&self) -> Option<Instant> {
        self.deadline
    }

    pub(super) fn feed(&mut self, bytes: &[u8], now: Instant) -> Vec<Event> {
        let mut events = Vec::new();
        // A terminal writes Alt and its key at once, so an Esc that came alone was a key.
        if self.paste.is_none() && self.pending == [ESC] && !sequence::may_follow_esc(bytes) {
            self.decode(true, &mut events);
        }
        if self.paste.is_none() && std::mem::take(&mut self.is_paste_cut) {
            let is_rest = find(bytes, PASTE_END).is_some() && find(bytes, PASTE_START).is_none();
            self.paste = (is_rest && !bytes.contains(&CTRL_C)).then(Paste::default);
        }
        let has_ctrl_c =
            |paste: &Option<Paste>| paste.as_ref().is_some_and(|paste| paste.has_ctrl_c);
        let fixed = self.deadline.filter(|_| has_ctrl_c(&self.paste));
        self.pending.extend(bytes);
        self.decode(false, &mut events);
        self.deadline = match (&mut self.paste, &self.pending[..]) {
            (
                Some(Paste {
                    has_ctrl_c: true, ..
                }),
                _,
            ) if fixed.is_some() => fixed,
            (Some(_), _) => Some(now + IN_PASTE),
            (None, []) => None,
            (None, [ESC]) => Some(now + AFTER_ESC),
            (None, _) => Some(now + IN_SEQUENCE),
        };
        events.extend(self.lapse(now));
        events
    }

    /// Once the deadline has passed, makes what it can of the bytes in hand.
    pub(super) fn lapse(&mut self, now: Instant) -> Vec<Event> {
        let mut events = Vec::new();
        if self.deadline.take_if(|deadline| *deadline <= now).is_none() {
            return events;
        }
        if let Some(Paste { text, has_ctrl_c }) = self.paste.take() {
            let text = text
                .split(|&byte| byte == CTRL_C)
                .next()
                .unwrap_or_default();
            events.extend((!text.is_empty()).then(|| pasted(text)));
            self.pending = if has_ctrl_c { vec![CTRL_C] } else { Vec::new() };
            self.is_paste_cut = true;
        }
        self.decode(true, &mut events);
        events
    }

    fn decode(&mut self, is_final: bool, events: &mut Vec<Event>) {
        let mut rest = &self.pending[..];
        while !rest.is_empty() {
            if let Some(paste) = &mut self.paste {
                let end = find(rest, PASTE_END);
                let begun = (1..PASTE_END.len()).find(|&count| rest.ends_with(&PASTE_END[..count]));
                let text;
                (text, rest) = rest.split_at(end.unwrap_or(rest.len() - begun.unwrap_or(0)));
                paste.has_ctrl_c |= text.contains(&CTRL_C);
                paste
                    .text
                    .extend(text.iter().take(LONGEST_PASTE - paste.text.len()));
                let Some(after) = rest.strip_prefix(PASTE_END) else {
                    break;
                };
                events.push(pasted(&paste.text));
                self.paste = None;
                rest = after;
            } else if let Some(after) = rest.strip_prefix(PASTE_START) {
                self.paste = Some(Paste::default());
                rest = after;
            } else if let Some((event, length)) = sequence::parse(rest, is_final) {
                events.extend(event);
                rest = &rest[length..];
            } else {
                break;
            }
        }
        self.pending = if rest.len() > LONGEST_SEQUENCE {
            Vec::new()
        } else {
            rest.to_vec()
        };
    }
}

fn pasted(text: &[u8]) -> Event {
    let text = String::from_utf8_lossy(text)
        .replace("\r\n", "\n")
        .replace('\r', "\n");
    Event::Input(Input::Paste(text))
}
