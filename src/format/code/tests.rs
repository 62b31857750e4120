use super::*;
use crate::game::{Category, Seen};

/// A code that a release made. It must open for ever.
const SAMPLE: &str = include_str!("../../../tests/formats/v1/attack-code.txt");

fn attack() -> Attack {
    let level = campaign::find("the-cell").unwrap();
    Attack::new(level.clone().for_sharing(), level.solution.unwrap())
}

fn open(text: &str) -> Result<Attack, CodeError> {
    let mut found = find("", text);
    assert_eq!(found.len(), 1, "{text}");
    Ok(found.remove(0)?[0].attack().unwrap())
}

fn wrapped(text: &str, width: usize, gap: &str) -> String {
    let lines = text.as_bytes().chunks(width);
    Vec::from_iter(lines.map(|line| str::from_utf8(line).unwrap())).join(gap)
}

#[test]
fn the_stored_sample_opens() {
    let opened = find("", SAMPLE);
    let attacks = opened
        .iter()
        .map(|code| code.as_ref().unwrap()[0].attack().unwrap());
    let read: Vec<_> = attacks
        .map(|attack| (attack.level.k, attack.plan.traitors.len()))
        .collect();
    assert_eq!(read, [(2, 2), (2, 3)]);
    let file = Document::new("", include_str!("../../../tests/formats/v1/attack.ron"));
    assert_eq!(
        opened[1].as_ref().unwrap()[0].attack().unwrap(),
        file.attack().unwrap()
    );
}

#[test]
fn every_par_plan_comes_back_from_its_code_which_is_at_most_600_characters_unless_spelt_out() {
    let outcome = Seen {
        informed: 12_345_678,
        starved: 90_123,
        torn: 87_654_321,
        captive: 4_567,
        packets: 890_123,
    };
    for level in campaign::levels().chain(campaign::drills()) {
        let pars =
            Category::ALL.map(|category| category.par(level).and_then(|par| par.by.as_ref()));
        for plan in pars.into_iter().flatten().chain(&level.solution) {
            let mut attack = Attack::new(level.clone().for_sharing(), plan.clone());
            attack.outcome = Some(outcome);
            attack.helped = true;
            let code = of_attack(&attack);
            // A few drills have a par that the solver wrote as hundreds of single packets.
            let is_spelt_out = campaign::place_of(&level.name).is_none() && plan.script.len() > 150;
            assert!(
                is_spelt_out || code.len() <= 600,
                "{}: {}",
                level.name,
                code.len()
            );
            let opened = find("", &code).remove(0).unwrap();
            assert_eq!(opened[0].uncompiled_attack().unwrap(), attack);
        }
    }
}

#[test]
fn a_changed_built_in_level_travels_whole() {
    let mut attack = attack();
    attack.level.task.limit_packets(7);
    attack.level.briefing = "Two\nlines".into();
    assert_eq!(open(&of_attack(&attack)), Ok(attack));
}

#[test]
fn a_code_is_found_however_it_was_wrapped_quoted_or_escaped() {
    let attack = attack();
    let code = of_attack(&attack);
    let escaped = |form: fn(u8) -> String| -> String {
        let sign = |byte: u8| {
            if b"._-".contains(&byte) {
                form(byte)
            } else {
                char::from(byte).into()
            }
        };
        code.bytes().map(sign).collect()
    };
    let mut texts = vec![
        format!("Hi,\nsee turncoat1.ron or ({code}). Thanks, Ada"),
        format!("{code}\nRegards"),
        format!("<a href=\"t.html#{code}\">t.html#{}…</a>", &code[..40]),
        format!(
            "?url=t.html%23{}&data=1",
            escaped(|byte| format!("%{byte:02X}"))
        ),
        format!("%2523{}", escaped(|byte| format!("%25{byte:02x}"))),
        escaped(|byte| format!("={byte:02X}")),
        escaped(|byte| format!("&#{byte};")),
        escaped(|byte| format!("\\{}", char::from(byte))),
    ];
    for gap in ["\r\n", "\n> > ", "=\n"] {
        texts.extend([7, 10, 72].map(|width| wrapped(&code, width, gap)));
    }
    for gap in [
        " ",
        "<wbr>",
        "</p>\n<p class=\"x\">",
        "%0A",
        "&shy;",
        "\u{200b}",
    ] {
        texts.push(wrapped(&code, 30, gap));
    }
    for text in texts {
        assert_eq!(open(&text).as_ref(), Ok(&attack), "{text}");
    }
    assert!(
        find(
            "",
            "Turncoat 1. Play turncoat1.ron in turncoat1. It is fun."
        )
        .is_empty()
    );
}

#[test]
fn every_cut_is_called_a_cut_and_every_wrong_letter_a_slip() {
    let code = of_attack(&attack());
    let open = |text: &str| search::unpack_all(text).remove(0);
    for at in 10..code.len() {
        let cut = if at < 22 {
            CodeError::CutAtStart
        } else {
            CodeError::Cut(code.len() - at)
        };
        assert_eq!(open(&code[..at]), Err(cut));
        let wrong = if &code[at..=at] == "A" { "B" } else { "A" };
        let slip = [&code[..at], wrong, &code[at + 1..]].concat();
        assert_eq!(open(&slip), Err(CodeError::Mistyped), "{at}");
    }
    let with_prose = format!(
        "{}\n{}",
        &code[..60],
        "and here is more of my mail ".repeat(30)
    );
    assert_eq!(open(&with_prose), Err(CodeError::Cut(code.len() - 60)));
}

#[test]
fn a_code_that_is_too_new_or_too_large_says_so() {
    let code = of_attack(&attack());
    assert_eq!(
        open(&code.replace("turncoat1", "turncoat12")),
        Err(CodeError::TooNew(12))
    );
    let unknown = packing::pack(r#"Attack(version:1,level:"yet-to-come")"#);
    assert_eq!(
        open(&unknown),
        Err(CodeError::UnknownLevel("yet-to-come".into()))
    );
    let many = packing::pack(&"x\n".repeat(MAX_DOCUMENTS + 1));
    assert_eq!(open(&many), Err(CodeError::TooMany(MAX_DOCUMENTS)));
    let body = &packing::pack(&" ".repeat(5_000))[22..];
    assert!(packing::unpack(body.as_bytes(), 5_000).is_ok());
    assert!(matches!(
        packing::unpack(body.as_bytes(), 4_999),
        Err(CodeError::TooLarge(_))
    ));
}

#[test]
fn a_stored_file_that_quotes_a_code_is_read_as_itself() {
    let code = of_attack(&attack());
    for text in [
        format!("Backup(version: 1, lie: \"{code}\")"),
        format!("Mine\nLevel(title: \"{code}\")"),
    ] {
        assert_eq!(
            Document::new("", &text).unpacked_alone().unwrap().text,
            text
        );
    }
}
