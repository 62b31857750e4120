//! Whole files: their errors, their encodings, and that what is written reads back the same.

use proptest::prelude::*;
use proptest::test_runner::{Config, RngSeed};

use super::*;
use crate::game::{Attack, Goal, Level, Measure, Verdict, script, test_plans};
use crate::grid::Grid;

const ATTACK: &str = r#"Attack(
    version: 1,
    level: (k: 1, source: (7, 7), title: "Café
closed", budget: (traitors: Some(2), packets: 9)),
    traitors: [
        /* the /* first */ one */ (at: (3, 3), orders: [Send(Lie("é, ]"), North, Vouch((3, 4), Source))]),
        (at: (3, 4), orders: [
            Relay(Truth), // (free)
            Send(Lie("é, ]"), East, Claim(Source)),
        ]),
    ],
    script: [By((3, 4), Send(Lie(r"é, ]"), South, Claim(Source)))],
)
"#;

pub(super) fn read(text: &str) -> Result<Attack, FileError> {
    Document::new("a.ron", text).attack()
}

pub(super) fn level_in(bytes: impl AsRef<[u8]>) -> Level {
    let level = Document::decode("a.ron", bytes.as_ref()).and_then(|document| document.level());
    level.unwrap_or_else(|error| panic!("{error}\n{}", String::from_utf8_lossy(bytes.as_ref())))
}

/// The line and column of the `^` in `text`.
pub(super) fn caret(text: &str) -> Option<(usize, usize)> {
    let (before, _) = text.split_once('^')?;
    Some((
        before.split('\n').count(),
        before.rsplit('\n').next()?.chars().count() + 1,
    ))
}

pub(super) fn seeded(seed: u64, cases: u32) -> Config {
    Config {
        cases,
        rng_seed: RngSeed::Fixed(seed),
        failure_persistence: None,
        ..Config::default()
    }
}

#[test]
fn each_mistake_gets_its_place_its_reason_and_a_suggestion() {
    // Each row is: what is right | what is typed instead | the reason | the help.
    // `^` stands before the place of the error.
    let cases = [
        "East, | ^eats, | unknown side `eats` | did you mean `East`?",
        "source: | ^sorce: | unknown field `sorce` | did you mean `source`?",
        "k: 1, | k: 1, ^k: 1, | given twice | keep one",
        "k: 1, | k: ^5, | must be from 1 to 4 | 10,000",
        r#"Send(Lie("é, ]"), North, Vouch((3, 4) | ^Send(Lie("é, ]"), North, Vouch((9, 9) | ring of (9, 9) | change or remove"#,
        "(at: (3, 4) | (at: ^(3, 40) | off the grid | 0 to 9",
        "(at: (3, 4) | (at: ^(3, 3) | two traitors | once",
        "(at: (3, 4) | (at: ^(7, 7) | on the source | move",
        r#"Send(Lie("é, ]"), East, Claim(Source) | ^Send(Lie("é, ]"), East, Cross(Claim(Source)) | a Cross must leave | change"#,
        "By((3, 4) | ^By((5, 5) | no traitor stands | change",
        "version: 1, | novel: 1, version: ^2, | newer than this game | update",
        "k: 1, | novel: 1, version: ^2, k: 1, | newer than this game | update",
        "k: 1, | k ^= 1, | colon | `name: value`",
        "(at: (3, 4) | (at: (^3.0, 4) | not written as a whole number | write 3",
        r#"Relay(Truth) | Relay(^"a") | name of the value | Lie("a")"#,
        r#"Relay(Truth) | Relay(Lie(^"a)) | runs on | closing quote"#,
        "Attack( | ^Level( | this is a level | turncoat play",
        ", // (free)\n            Send |  // (free)\n            ^Send | a comma is missing | put one",
    ];
    read(ATTACK).unwrap();
    for case in cases {
        let [right, wrong, reason, help] = Vec::from_iter(case.split(" | ")).try_into().unwrap();
        let text = ATTACK.replacen(right, wrong, 1);
        let error = read(&text.replace('^', "")).unwrap_err();
        assert!(error.reason().contains(reason), "{wrong}: {error}");
        assert!(error.help().contains(help), "{wrong}: {error}");
        assert_eq!(error.position(), caret(&text), "{error}");
    }
    let error = Document::new("a.ron", ATTACK).level().unwrap_err();
    assert!(error.help().contains("turncoat run"));
}

#[test]
fn a_newer_version_is_refused_as_such_however_it_is_written() {
    let files = [
        "Attack(version: 2, level: (k: 1, source: (7, 7)))",
        "Attack(version: 2u32, level: (k: 1, source: (7, 7)))",
        "Attack(version: +0b1_0u32, level: (k: 1, source: (7, 7)))",
        "Attack(r#version: 2, level: (k: 1, source: (7, 7)))",
        "r#Attack(r#level: (k: 1, source: (7, 7)), version: 2)",
        "Attack(version: 1, level: (r#version: 2u32, k: 1, source: (7, 7)))",
        "Attack(version: 1, level: (version: 2, novel: 1))",
    ];
    for text in files {
        let error = read(text).unwrap_err();
        assert_eq!(error.kind(), FileErrorKind::Newer, "{error}");
    }
    read("r#Attack(r#version: 1u32, level: (k: 1, source: (7, 7)))").unwrap();
}

#[test]
fn an_error_says_what_kind_it_is() {
    let files: [(&[u8], _); 6] = [
        (b"%PDF", FileErrorKind::NotText),
        (b"// later", FileErrorKind::Empty),
        (b"Level(k: 1)", FileErrorKind::WrongKind),
        (b"Attack(version: 1", FileErrorKind::Syntax),
        (b"Attack(version: 0)", FileErrorKind::Meaning),
        (
            b"Attack(version: 1, level: (k: 9, source: (7, 7)))",
            FileErrorKind::Meaning,
        ),
    ];
    for (bytes, kind) in files {
        let read = Document::decode("a.ron", bytes).and_then(|document| document.attack());
        assert_eq!(read.unwrap_err().kind(), kind);
    }
}

#[test]
fn a_huge_line_or_a_deep_packet_gets_a_short_message() {
    let long = format!(
        "Attack(version: 1, level: (title: \"{0}\", {0}: 1))",
        "x".repeat(1 << 20)
    );
    let deep = ATTACK.replace("Claim(Source)", &"Cross(".repeat(100_000));
    let escapes = ATTACK.replace("Relay(Truth)", "Relay(\u{1b}[2J)");
    for (text, reason) in [
        (long, "unknown field"),
        (deep, "nested too deep"),
        (escapes, "expected the name"),
    ] {
        let message = read(&text).unwrap_err().to_string();
        assert!(
            message.len() < 700 && message.contains(reason) && !message.contains('\u{1b}'),
            "{message}"
        );
    }
}

#[test]
fn other_encodings_and_line_ends_read_as_the_clean_file() {
    let utf16 = |text: String, bytes: fn(u16) -> [u8; 2]| {
        text.encode_utf16().flat_map(bytes).collect::<Vec<u8>>()
    };
    let marked = format!("\u{feff}{ATTACK}");
    let crlf = ATTACK.replace('\n', "\r\n");
    let variants = [
        encoding_rs::WINDOWS_1252.encode(&crlf).0.into_owned(),
        utf16(marked.clone(), u16::to_le_bytes),
        utf16(marked.clone(), u16::to_be_bytes),
        utf16(crlf.clone(), u16::to_le_bytes),
        marked.into_bytes(),
        ATTACK.replace('\n', "\r").into_bytes(),
    ];
    for bytes in variants {
        assert_eq!(
            Document::decode("a.ron", &bytes).unwrap().attack().unwrap(),
            read(ATTACK).unwrap()
        );
    }
}

#[test]
fn plain_ron_reads_what_the_game_writes() {
    for level in campaign::levels() {
        let read: crate::game::WrittenLevel = ron::from_str(&to_ron("Level", level)).unwrap();
        assert_eq!(read, level.clone().into());
    }
}

#[test]
fn a_file_is_known_as_the_games_own_with_or_without_its_header() {
    let attack = read(ATTACK).unwrap();
    for text in [
        to_ron("Attack", &attack),
        to_headless_ron("Attack", &attack),
    ] {
        assert!(is_as_written(&text, "Attack", &attack));
        assert!(!is_as_written(&(text + "// mine"), "Attack", &attack));
    }
}

#[test]
fn every_built_in_level_survives_a_write_and_a_read() {
    for level in campaign::levels().chain(campaign::drills()) {
        assert_eq!(&level_in(to_ron("Level", level)), level);
    }
}

proptest! {
    #![proptest_config(seeded(7, 200))]

    #[test]
    fn every_attack_and_level_survives_a_write_and_a_read(seed: u64, k in 1..=3_u32, words in "(.|[\\\\'\"\n\r\0]){0,30}", rate in 0.0..0.01) {
        let mut attack = test_plans::attack(Grid { n: 4, k }, seed);
        attack.level.solution = Some(attack.plan.clone());
        attack.level.faults = Some(crate::game::Faults { rate, seed });
        attack.level.task.set_goals(vec![Goal { lie: Some(words.as_str().into()), ..Goal::at_least(Measure::Fooled, seed) }]);
        attack.level.title = words;
        let source = |text: String| Document::decode("a.ron", text.as_bytes()).unwrap();
        prop_assert_eq!(&source(to_ron("Level", &attack.level)).level().unwrap(), &attack.level);
        let read = source(to_ron("Attack", &attack)).attack().unwrap();
        attack.level.solution = None;
        prop_assert_eq!(read, attack);
    }

    #[test]
    fn recipes_that_share_a_name_stay_apart_in_a_file(seed: u64, k in 1..=3_u32) {
        let attack = test_plans::with_names(Grid { n: 4, k }, seed, 2);
        let read = read(&to_ron("Attack", &attack)).unwrap();
        let [before, after] = [attack, read].map(|attack| {
            let placement = attack.level.placement(&attack.plan.traitors).unwrap();
            Vec::from_iter(attack.plan.script.iter().map(|line| script::sends(&placement, line.switched_on())))
        });
        prop_assert_eq!(before, after);
    }
}

proptest! {
    #![proptest_config(seeded(7, 3000))]

    #[test]
    fn a_damaged_file_gives_a_short_error_or_a_score(
        seed in 0..40_u64,
        changes in prop::collection::vec((any::<prop::sample::Index>(), prop_oneof![any::<u8>(), b'0'..=b'9', b'"'..=b'/']), 0..3),
        cut in prop::option::weighted(0.2, any::<prop::sample::Index>()),
    ) {
        let mut bytes = match seed {
            0..8 => ATTACK.into(),
            _ => to_ron("Attack", &test_plans::attack(Grid { n: 4, k: 1 + seed as u32 % 3 }, seed)).into_bytes(),
        };
        for (at, byte) in changes {
            *at.get_mut(&mut bytes) = byte;
        }
        bytes.truncate(cut.map_or(usize::MAX, |at| at.index(bytes.len())));
        match Document::decode("a.ron", &bytes).and_then(|source| source.attack()) {
            Ok(attack) => prop_assert!(Verdict::of(&attack.level, &attack.plan).is_ok()),
            Err(error) => prop_assert!(error.to_string().len() < 1000 && error.to_string().contains("a.ron")),
        }
    }
}
