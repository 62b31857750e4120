//! Bytes in, events out, on a clock of the tests' own.

use std::env;
use std::time::{Duration, Instant};

use rand::seq::IndexedRandom;
use rand::{RngExt, SeedableRng};
use rand_chacha::ChaCha8Rng;

use super::decoder::Decoder;
use crate::native::event::Event;
use crate::platform::Input;

const SOON: Duration = Duration::from_millis(5);
const LATER: Duration = Duration::from_secs(1);

/// The events of pieces that come `gap` apart, in words.
fn decoded<'a>(pieces: impl IntoIterator<Item = &'a [u8]>, gap: Duration) -> String {
    let mut decoder = Decoder::default();
    let mut now = Instant::now();
    let mut events = Vec::new();
    for piece in pieces {
        events.extend(decoder.feed(piece, now));
        now += gap;
        events.extend(decoder.lapse(now));
    }
    events.extend(decoder.lapse(now + LATER));
    assert_eq!(decoder.deadline(), None);
    let words = events.into_iter().map(|event| match event {
        Event::Input(Input::Key(key)) => key.to_string(),
        Event::Input(Input::Paste(text)) => format!("{text:?}"),
        Event::Input(Input::Mouse(kind, at)) => format!("{kind:?}@{},{}", at.x, at.y),
        Event::Escaped(letter) => format!("esc+{letter}"),
        Event::Background { is_light } => if is_light { "light" } else { "dark" }.into(),
        other => panic!("{other:?} is not input"),
    });
    words.collect::<Vec<_>>().join(" ")
}

const SEQUENCES: [(&[u8], &str); 30] = [
    (
        b"a\xd1\x87\x7f\t\x12\0",
        "a ч backspace tab ctrl-r ctrl-space",
    ),
    (b"\x1b[A\x1bOB\x1b[1;2C\x1b[d", "↑ ↓ shift-→ shift-←"),
    (b"\x1b[H\x1bOF\x1b[1~\x1b[8~", "home end home end"),
    (
        b"\x1b[3~\x1b[5;5~\x1b[6$\x1b[Z",
        "delete ctrl-pageup shift-pagedown shift-tab",
    ),
    (
        b"\x1bOP\x1b[[B\x1b[15~\x1b[24~\x1b[1;2S",
        "F1 F2 F5 F12 shift-F4",
    ),
    (b"\x1bOM\x1bOk\x1bOq", "enter + 1"),
    (
        b"\x1b[99;5u\x1b[27;5;99~\x1b[1089;5u\x1b[99;69u",
        "ctrl-c ctrl-c ctrl-c ctrl-c",
    ),
    (
        b"\x1b[<0;3;4M\x1b[<32;5;4M\x1b[<0;5;4m",
        "Press@2,3 Drag@4,3 Release@4,3",
    ),
    (
        b"\x1b[<65;1;1M\x1b[<18;0;0M\x1b[<35;9;9M",
        "WheelDown@0,0 RightPress@0,0",
    ),
    (b"\x1b[M !\xff\x1b[M#!!", "Press@0,222 Release@0,0"),
    (b"\x1b[<0;99999999999;1Mx", "x"),
    (b"\x1b[E\x1b[I\x1b[?62;4c\x1b[12;40R\x1b[?2026;2$yx", "x"),
    (b"\x1bP>|XTerm(390)\x1b\\\x1b_Gi=1;OK\x1b\\x", "x"),
    (b"\x1b]11;rgb:ffff/ffff/dddd\x1b\\", "light"),
    (b"\x1b]11;rgb:1e/1e/2e\x07", "dark"),
    (b"\x1b]11;rgba:f/f/f/0\x07", "light"),
    (b"\x1b]10;rgb:f/f/f\x07\x1b]11;rgb://\x07", ""),
    (
        b"\x1b[200~a\r\nb\x1b[A\x03\x1b[201~x",
        "\"a\\nb\\u{1b}[A\\u{3}\" x",
    ),
    (
        b"\x1b\x1b[<0;3;4M\x1b\x1b[99;5u",
        "esc Press@2,3 esc ctrl-c",
    ),
    (b"\x1b[57428u\x1b[57441;2u\x1b[27;1;57428~x", "x"),
    (b"\x1b[57400u\x1b[57414u\x1b[57417;2u", "1 enter shift-←"),
    (b"\x1b[97;1:1u\x1b[97;1:3u\x1b[1;1:3A", "a"),
    (b"\x1b]11;rgb:ffff/ffff/ffff\x1bxO\r", "light x O enter"),
    (
        b"\x1b]11;rgb:0/0/0\x1b\x1b[B\x1b]11;rgb:f/f/f\x1b",
        "dark ↓ light",
    ),
    (b"\x1b]11;rg\x1b[B", "↓"),
    (b"\x1b\x1b", "esc esc"),
    (b"\x1b\x03", "esc ctrl-c"),
    (b"\x1b[1;\x1b[B", "↓"),
    (b"\xd1x\xc2\x9b", "\u{fffd} x"),
    (b"\x1b[201~x", "x"),
];

#[test]
fn a_sequence_means_the_same_whole_or_byte_by_byte() {
    for (bytes, meaning) in SEQUENCES {
        assert_eq!(decoded([bytes], SOON), meaning);
        assert_eq!(decoded(bytes.chunks(1), SOON), meaning);
    }
}

#[test]
fn esc_and_a_key_are_a_chord_only_in_one_piece() {
    assert_eq!(
        decoded([&b"\x1bx\x1b\x18\x1b\x7f"[..]], SOON),
        "esc+x ctrl-alt-x alt-backspace"
    );
    assert_eq!(decoded(b"\x1bx\x1b\r".chunks(1), SOON), "esc x esc enter");
    assert_eq!(
        decoded([&b"\x1b["[..], b"A", b"\x1b]", b"1"], LATER),
        "esc+[ A esc+] 1"
    );
    assert_eq!(
        decoded([&b"\x1b[1"[..], b"x", b"\x1b]11;", b"y"], LATER),
        "x y"
    );
}

#[test]
fn alt_and_shift_sent_as_an_esc_in_front_make_one_key() {
    let bytes = b"\x1b\x1b[D\x1b\x1bOA\x1b\x1b[3~\x1b\t";
    assert_eq!(
        decoded([&bytes[..]], SOON),
        "alt-← alt-↑ alt-delete shift-tab"
    );
    assert_eq!(
        decoded([&b"\x1b"[..], b"\x1b[D", b"\x1b", b"\t"], SOON),
        "esc ← esc tab"
    );
    assert_eq!(
        decoded([&b"\x1b\x1b[200~a\x1b[201~"[..]], SOON),
        "esc \"a\""
    );
}

#[test]
fn a_paste_that_stalls_is_still_text_and_one_that_never_ends_lapses() {
    assert_eq!(
        decoded([&b"\x1b[200~qq"[..], b"xx\x1b[201~u"], LATER),
        "\"qq\" \"xx\" u"
    );
    assert_eq!(decoded([&b"\x1b[200~qq"[..], b"x"], LATER), "\"qq\" x");
    // A key that is held after Ctrl-C does not put the deadline off.
    let held = [&b"\x1b[200~a\x03"[..]].into_iter().chain([&b"x"[..]; 200]);
    assert!(decoded(held, SOON).starts_with("\"a\" ctrl-c x x"));
}

/// Parts of sequences, spliced with noise and with long runs of the bytes that sequences are made of.
fn mangled(rng: &mut ChaCha8Rng) -> Vec<u8> {
    let mut bytes = Vec::new();
    for _ in 0..rng.random_range(1..7) {
        let (sample, _) = SEQUENCES.choose(rng).unwrap();
        let start = *[0, rng.random_range(0..sample.len())].choose(rng).unwrap();
        bytes.extend(&sample[start..rng.random_range(start..=sample.len())]);
        bytes.extend(rng.random_bool(0.3).then(|| rng.random::<u8>()));
        let times = *[0, 0, 0, 1, 1, 2, 12, 300].choose(rng).unwrap();
        let byte = *b"\x1b[]OPM<;:$/09fu~\\\t\xe2".choose(rng).unwrap();
        bytes.extend(std::iter::repeat_n(byte, times));
    }
    bytes
}

/// Runs for a second, or for `TURNCOAT_FUZZ_SECONDS`.
#[test]
fn no_mangled_bytes_panic_or_swallow_the_ctrl_c_that_follows_them() {
    let seconds = env::var("TURNCOAT_FUZZ_SECONDS").map_or(1, |seconds| seconds.parse().unwrap());
    let deadline = Instant::now() + Duration::from_secs(seconds);
    for seed in (0..).take_while(|&seed| seed < 5000 || Instant::now() < deadline) {
        let rng = &mut ChaCha8Rng::seed_from_u64(seed);
        let mut bytes = mangled(rng);
        bytes.push(3);
        let pieces = bytes.chunks(rng.random_range(1..40));
        let events = decoded(pieces, *[SOON, LATER].choose(rng).unwrap());
        assert!(
            events.ends_with("ctrl-c"),
            "seed {seed}: {} gave {events}",
            bytes.escape_ascii()
        );
    }
}
