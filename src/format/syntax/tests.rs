//! Files as people type them: what is plain is read, and what is not is explained.

use proptest::prelude::*;
use rand::seq::IndexedRandom;
use rand::{RngExt, SeedableRng};
use rand_chacha::ChaCha8Rng;

use super::{Tokens, parse_as_typed};
use crate::format::tests::{caret, level_in, read, seeded};
use crate::format::{Document, campaign, to_ron};
use crate::game::{Attack, Seen, Verdict, WrittenLevel, test_plans};
use crate::grid::Grid;

const ABOVE: [&str; 9] = [
    "",
    "Homework 1\n\n",
    "```ron\n",
    "# My attack (second try\n",
    "Name: Ada O'Neil (group B)\nLevel 3: \"the moat\n-----\n",
    "Attack (part 2)\n(due: Friday)\n",
    "Here's what I got:\n\n~~~\n",
    "Answer: ",
    "Домашка №1 🙂\n",
];
const BELOW: [&str; 7] = [
    "",
    "```",
    "\n```\n\nIt wins (I think): 97!",
    "\nThanks, Ada",
    ";",
    "\u{1a}",
    "\0\0\0",
];
const BLANKS: [&str; 10] = [
    "\u{a0}",
    "\u{200b}",
    "\u{202f}",
    "\u{3000}",
    "\u{feff}",
    "\u{2028}",
    "\t",
    " # it's ) \"so\n",
    "// (\n",
    "/* ] */",
];
const QUOTES: [[char; 2]; 8] = [
    ['"', '"'],
    ['“', '”'],
    ['”', '”'],
    ['„', '“'],
    ['«', '»'],
    ['“', '"'],
    ['"', '”'],
    ['‘', '’'],
];

/// `text` as it might come back from a chat window or a word processor.
pub(super) fn retyped(text: &str, rng: &mut ChaCha8Rng) -> String {
    let mut out = String::from(*ABOVE.choose(rng).unwrap());
    let mut end = 0;
    let quotes = *QUOTES.choose(rng).unwrap();
    for (index, span) in Tokens::new(text).enumerate() {
        out += &text[std::mem::replace(&mut end, span.end)..span.start];
        if rng.random_bool(0.2) {
            out += BLANKS.choose(rng).unwrap();
        }
        let token = &text[span];
        out += &match (token.strip_prefix('"'), rng.random_range(0..6)) {
            (Some(words), _) => {
                // Text with quotes or apostrophes of its own can have only the usual pairs.
                let has_quotes = words[..words.len() - 1].contains(['"', '\'']);
                let [open, close] = *[QUOTES[0], if has_quotes { QUOTES[1] } else { quotes }]
                    .choose(rng)
                    .unwrap();
                format!("{open}{}{close}", &words[..words.len() - 1])
            }
            (None, 0) => token.to_lowercase(),
            (None, 1) => token.to_uppercase(),
            (None, 2) if token.len() > 2 && index > 0 => {
                format!("{}\u{ad}{}", &token[..2], &token[2..])
            }
            (None, 2) => token
                .replace(',', "，")
                .replace(':', "：")
                .replace(')', "）"),
            _ => token.into(),
        };
    }
    out + "\n" + BELOW.choose(rng).unwrap()
}

pub(super) fn sample(seed: u64) -> Attack {
    let k = 1 + (seed % 3) as u32;
    test_plans::attack(Grid { n: 4, k }, seed)
}

proptest! {
    #![proptest_config(seeded(13, 300))]

    #[test]
    fn a_retyped_attack_gets_the_same_score(seed: u64) {
        let written = to_ron("Attack", &sample(seed));
        let clean = Document::new("a.ron", &*written).attack().unwrap();
        let text = retyped(&written, &mut ChaCha8Rng::seed_from_u64(seed));
        let read = Document::new("a.ron", &*text).attack().map_err(|error| TestCaseError::fail(format!("{error}\n{text}")))?;
        let score = |attack: &Attack| Seen::of(&Verdict::of(&attack.level, &attack.plan).unwrap());
        prop_assert_eq!(score(&read), score(&clean));
        prop_assert_eq!(read, clean);
    }
}

proptest! {
    #![proptest_config(seeded(13, 3000))]

    #[test]
    fn a_mangled_file_gets_a_short_message_at_a_real_place(seed in 0..60_u64, mangling: u64) {
        let rng = &mut ChaCha8Rng::seed_from_u64(mangling);
        let mut letters: Vec<char> = retyped(&to_ron("Attack", &sample(seed)), rng).chars().collect();
        let junk: Vec<char> = "()[]{},:\"'“”‘#/*\\%.-r0é\u{200b}\n`（\0".chars().collect();
        for _ in 0..rng.random_range(1..4) {
            let at = rng.random_range(0..=letters.len());
            let end = letters.len().min(at + [0, 1, 1, 9, usize::MAX / 2].choose(rng).unwrap());
            letters.splice(at..end, junk.choose(rng).copied().filter(|_| rng.random_bool(0.6)));
        }
        let text = String::from_iter(letters);
        if let Err(error) = Document::new("a.ron", &*text).attack() {
            let message = error.to_string();
            prop_assert!(message.len() < 1200 && !message.contains("identifier"), "{message}");
            let (line, column) = error.position().unwrap_or((1, 1));
            prop_assert!(text.split('\n').nth(line - 1).is_some_and(|line| line.chars().count() + 1 >= column));
        }
    }
}

#[test]
fn every_built_in_level_reads_as_ron_reads_it_however_it_is_retyped() {
    let rng = &mut ChaCha8Rng::seed_from_u64(1);
    for level in campaign::levels() {
        let text = to_ron("Level", level);
        let written = parse_as_typed::<WrittenLevel>(&text).unwrap();
        assert_eq!(written, level.clone().into());
        assert_eq!(&level_in(retyped(&text, rng)), level);
    }
}

fn title(fields: &str) -> String {
    level_in(format!("Level(k: 1, source: (7, 7), {fields})")).title
}

#[test]
fn a_name_takes_the_spelling_of_its_place() {
    let clean = "Attack(version: 1, level: Level(k: 1, source: (7, 7), goals: [(count: Fooled, at_least: 1)]),
        traitors: [(at: (3, 3), orders: [Forge(Truth, Source)])])";
    for typed in [clean.to_uppercase().replace('_', ""), clean.to_lowercase()] {
        assert_eq!(read(&typed).unwrap(), read(clean).unwrap());
    }
}

#[test]
fn a_file_that_a_highlighter_has_coloured_reads_as_the_plain_one() {
    let plain = to_ron("Attack", &sample(1));
    let coloured = Tokens::new(&plain).map(|span| format!("\x1b[38;5;70m{}\x1b[0m", &plain[span]));
    let coloured: String = coloured.collect();
    assert_eq!(read(&coloured).unwrap(), read(&plain).unwrap());
}

#[test]
fn text_inside_a_string_is_never_changed() {
    let words = "“Go”,\u{a0}he\u{200b} said # north // TRUE ``` it’s";
    for (open, close) in [('"', '"'), ('“', '”')] {
        assert_eq!(title(&format!("TITLE: {open}{words}{close}")), words);
    }
    assert_eq!(title("title: 'the boys' own'"), "the boys' own");
    assert_eq!(title("title: “say \\“no\\””"), "say \"no\"");
}

#[test]
fn what_is_not_plain_gets_its_cause_its_place_and_what_to_write() {
    // `^` stands before the place.
    let levels = [
        ("budget: (packets: ^10,000)", "write 10000"),
        (
            "budget: (packets: ^1 000 000, traitors: 2)",
            "write 1000000",
        ),
        ("budget: (packets: ^10'000)", "write 10000"),
        ("budget: (packets: ^10.000)", "write 10000"),
        ("budget: (packets: ^1e4)", "write 10000"),
        ("budget: (packets: ^-1)", "is negative"),
        ("budget: (packets: ^\"9\")", "no quotes: write 9"),
        ("n: ^99999999999", "too large"),
        ("faults: (rate: ^0,003, seed: 1)", "write 0.003"),
        ("faults: (rate: ^0.3 %, seed: 1)", "write 0.003"),
        ("faults: (rate: ^1/100, seed: 1)", "fraction"),
        ("faults: (rate: ^1.41, seed: 1)", "the rate is 1.41,"),
        (
            "goals: [(count: Fooled, at_least: ^96%)]",
            "a count of nodes, not a percentage",
        ),
        ("goals: [(count: Fooled, ^at least: 9)]", "write at_least"),
        ("goals: [(count: Fooled, ^At-Most: 9)]", "write at_most"),
        (
            "goals: [(count: ^Incorrect Clusters, at_least: 9)]",
            "write IncorrectClusters",
        ),
        (
            "goals: [(count: ^\"fooled\", at_least: 9)]",
            "no quotes: write Fooled",
        ),
        ("goals: ^(count: Fooled, at_least: 9)", "square brackets"),
        (
            "goals: [(count: Fooled, at_least: 9), ^title: \"a\"",
            "lacks its `]`",
        ),
        ("start: ^[7, 7]", "a position is (row, column)"),
        ("start: (^row: 7, col: 7)", "a position is (row, column)"),
        ("start: (7^)", "too few"),
        ("start: (7, 7, ^7)", "a position is (row, column)"),
        ("start: (7^; 7)", "in place of `;`"),
        ("budget: (traitors: 2, ^title: \"a\"", "lacks its `)`"),
        ("budget: (^2, 60)", "(traitors: ..., packets: ...)"),
        ("title: ^The moat", "\"The moat\""),
        ("title: ^\"say \"no\" now\"", "written \\\""),
        ("title: ^\"C:\\docs\"", "written twice"),
        ("title: “a” ^name: “b”", "a comma is missing"),
        ("n: 10,^, title: \"a\"", "second comma"),
        ("protocol: (zones: ^no)", "true or false"),
        ("^\"n\": 4", "no quotes"),
        ("budget: (traitors: some ^2)", "write Some(...)"),
        ("start: (,^)", "too few"),
        ("n ^= 4", "expected a colon"),
        ("n: 4, ^N: 4", "given twice"),
        ("version: ^2 // note\n", "newer than this game"),
        ("VERSION: ^0x2", "newer than this game"),
        (
            "solution: (traitors: [(^3, 4)])",
            "a traitor is (at: (3, 4))",
        ),
        (
            "solution: (traitors: [(at: (3, 4), orders: [Flood(Truth^())])])",
            "write just Truth",
        ),
        (
            "# é\nTITLE:\u{a0}“é”,\u{200b} START: ^(7, 70)",
            "off the grid",
        ),
    ];
    let files = [
        (
            "Homework\n```\nLevel(k: 1, source: (7, 7), ^sorce: 1)\n```",
            "did you mean `source`?",
        ),
        (
            "Level(k: 1, source: (7, 7)^),\n n: 4)",
            "one closing bracket too many",
        ),
        ("Level(k: 1, source: (7, 7))^)", "closes nothing"),
        (
            "Level(k: 1, source: (7, 7))\nor\n^Level(k: 2, source: (7, 7))",
            "a second one",
        ),
        ("Level(k: 1, ^sour", "cut short"),
        ("```\nLevel(k: 1, source: (7,^\n```", "cut short"),
        ("^Levle(k: 1, source: (7, 7))", "write `Level(`"),
        ("^{\"k\": 1}", "not JSON"),
        ("> Level(k: 1,\n^> source: (7, 7))", "quoting"),
        ("^Draft(version: 1, plan: ())", "this is a draft"),
    ];
    let levels =
        levels.map(|(fields, words)| (format!("Level(k: 1, source: (7, 7), {fields})"), words));
    let cases = levels
        .into_iter()
        .chain(files.map(|(text, words)| (text.into(), words)));
    let wrong = cases.filter_map(|(text, words)| {
        let document = Document::new("a.ron", text.replace('^', ""));
        let error = document.level().expect_err(&text);
        let blames_a_comma =
            error.cause().contains("comma is missing") && !words.contains("comma is missing");
        let is_right =
            error.cause().contains(words) && error.position() == caret(&text) && !blames_a_comma;
        (!is_right).then(|| format!("{text}\n{error}\n"))
    });
    assert_eq!(wrong.collect::<String>(), "");
}

#[test]
fn a_node_given_for_a_cluster_is_told_its_cluster() {
    let text = r#"Attack(version: 1, level: (k: 2, source: (55, 55)), script: [Turn(value: Truth, at: Cluster(14, 24))])"#;
    let error = read(text).unwrap_err();
    assert!(
        error.cause().contains("node (14, 24) is in Cluster(1, 2)"),
        "{error}"
    );
}

#[test]
fn a_stray_legacy_byte_spoils_nothing_else_and_a_legacy_file_stays_legacy() {
    let title = |bytes: &[u8]| level_in(bytes).title;
    let file = "Level(k: 1, source: (7, 7), title: “CAFÉ”)";
    assert_eq!(title(&[file.as_bytes(), b" // caf\xe9"].concat()), "CAFÉ");
    assert_eq!(title(&encoding_rs::WINDOWS_1252.encode(file).0), "CAFÉ");
    let utf32 = file.chars().flat_map(|it| u32::from(it).to_be_bytes());
    assert_eq!(title(&Vec::from_iter(utf32)), "CAFÉ");
    assert_eq!(title(b"Level(k: 1, source: (7, 7), title: \"a\0\")"), "a\0");
}
