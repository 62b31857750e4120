//! The forms in which `turncoat run` prints a score.

use std::fmt::Write;
use std::path::Path;

use serde::Serialize;
use unicode_width::UnicodeWidthStr;

use super::output::csv_row;
use crate::files::FileError;
use crate::game::Verdict;
use crate::theory::Ceiling;
use crate::words::{figure, plain, plural};

pub(crate) struct Scored {
    pub(crate) heading: String,
    pub(crate) verdict: Verdict,
    pub(crate) delivered: Option<u64>,
}

#[derive(Clone, Copy)]
pub(crate) enum Format {
    Verdict,
    Table { name_width: usize },
    Json,
    Csv,
    Map,
}

/// These keys are promised to scripts: add, but never rename or remove.
#[derive(Serialize)]
struct Json<'a> {
    file: &'a str,
    traitors: u64,
    packets: u64,
    informed: u64,
    starved: u64,
    torn: u64,
    captive: u64,
    fooled: u64,
    harmed: u64,
    reliable: u64,
    source_reliable: bool,
    won: Option<bool>,
    most_harm: u64,
    theorem_1: Option<u64>,
    theorem_2: Option<u64>,
    failed: Vec<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    delivered: Option<u64>,
}

const CSV_COLUMNS: [&str; 17] = [
    "file",
    "won",
    "traitors",
    "packets",
    "informed",
    "starved",
    "torn",
    "captive",
    "fooled",
    "harmed",
    "reliable",
    "source_reliable",
    "most_harm",
    "theorem_1",
    "theorem_2",
    "failed",
    "error",
];

impl Format {
    pub(crate) fn name_width(path: &Path) -> usize {
        plain(&path.to_string_lossy()).width().max("file".len())
    }

    pub(crate) fn header(self) -> Vec<u8> {
        match self {
            Self::Csv => csv_row(CSV_COLUMNS),
            Self::Table { name_width } => table_row(
                "file",
                name_width,
                "result",
                ["fooled", "harmed", "traitors", "packets"].map(String::from),
                "",
            ),
            _ => Vec::new(),
        }
    }

    pub(crate) fn row(self, path: &Path, scored: Result<&Scored, &FileError>) -> Vec<u8> {
        let file = &*path.to_string_lossy();
        let object = || {
            match scored {
                Ok(scored) => serde_json::to_vec(&json(file, scored)),
                Err(error) => {
                    serde_json::to_vec(&serde_json::json!({ "file": file, "error": error.summary() }))
                }
            }
            .expect("numbers and text can be written")
        };
        match (self, scored) {
            (Self::Json, _) => [object(), b"\n".into()].concat(),
            (Self::Csv, _) => {
                let object: serde_json::Value =
                    serde_json::from_slice(&object()).expect("it was just written");
                csv_row(CSV_COLUMNS.map(|column| cell(&object[column])))
            }
            (Self::Table { name_width }, Ok(Scored { verdict, .. })) => {
                let figures = [
                    verdict.counts.fooled(),
                    verdict.counts.harmed(),
                    verdict.counts.traitors,
                    verdict.packets,
                ];
                let result = verdict.won().map_or("-", |won| if won { "won" } else { "lost" });
                table_row(file, name_width, result, figures.map(figure), &verdict.failures().join("; "))
            }
            (Self::Table { name_width }, Err(error)) => {
                table_row(file, name_width, "broken", Default::default(), error.reason())
            }
            (Self::Map, Ok(scored)) => scored.verdict.outcome.map(),
            (Self::Verdict, Ok(scored)) => in_full(scored).into_bytes(),
            (Self::Map | Self::Verdict, Err(_)) => Vec::new(),
        }
    }
}

fn json<'a>(file: &'a str, Scored { verdict, delivered, .. }: &Scored) -> Json<'a> {
    let (counts, guarantees) = (verdict.counts, &verdict.guarantees);
    Json {
        file,
        traitors: counts.traitors,
        packets: verdict.packets,
        informed: counts.informed,
        starved: counts.starved,
        torn: counts.torn,
        captive: counts.captive,
        fooled: counts.fooled(),
        harmed: counts.harmed(),
        reliable: verdict.reliability.count(),
        source_reliable: guarantees.source_reliable,
        won: verdict.won(),
        most_harm: verdict.most_harm,
        theorem_1: guarantees.theorem_1.value(),
        theorem_2: guarantees.theorem_2.value(),
        failed: verdict.failures(),
        delivered: *delivered,
    }
}

fn cell(value: &serde_json::Value) -> String {
    match value {
        serde_json::Value::Null => String::new(),
        serde_json::Value::String(text) => text.clone(),
        serde_json::Value::Array(items) => items.iter().map(cell).collect::<Vec<_>>().join("; "),
        other => other.to_string(),
    }
}

fn table_row(
    file: &str,
    name_width: usize,
    result: &str,
    [a, b, c, d]: [String; 4],
    remark: &str,
) -> Vec<u8> {
    let file = plain(file);
    let padding = " ".repeat(name_width.saturating_sub(file.width()));
    let row = format!("{file}{padding}  {result:<6} {a:>9} {b:>9} {c:>8} {d:>11}  {remark}");
    format!("{}\n", row.trim_end()).into_bytes()
}

fn in_full(Scored { heading, verdict, delivered }: &Scored) -> String {
    let (counts, guarantees) = (verdict.counts, &verdict.guarantees);
    let mut text = format!(
        "{heading}: {}, {} forged\n",
        plural(counts.traitors, "traitor"),
        plural(verdict.packets, "packet")
    );
    let mut line = |label: &str, number: Option<u64>, remark: &str| {
        let row = format!("  {label:<16}{:>11}  {remark}", number.map_or("-".into(), figure));
        let _ = writeln!(text, "{}", if label.is_empty() { "" } else { row.trim_end() });
    };
    line("", None, "");
    line("informed", Some(counts.informed), "accepted only the truth");
    line("starved", Some(counts.starved), "accepted nothing");
    line("torn", Some(counts.torn), "accepted the truth and a lie");
    line("captive", Some(counts.captive), "accepted only a lie");
    line("", None, "");
    line("harmed", Some(counts.harmed()), &format!("of which {} fooled", figure(counts.fooled())));
    line("placement max", Some(verdict.most_harm), "the most that these traitors could harm");
    for (name, ceiling, scope) in [
        ("Theorem 1", &guarantees.theorem_1, "this placement"),
        ("Theorem 2", &guarantees.theorem_2, "this many traitors"),
    ] {
        match ceiling {
            Ceiling::AtMost(harm) => line(name, Some(*harm), &format!("its ceiling for {scope}")),
            Ceiling::Silent(reason) => line(name, None, reason),
        }
    }
    line("reliable", Some(verdict.reliability.count()), "nodes in the paper's reliable set");
    if delivered.is_some() {
        line("delivered", *delivered, "packets put on real links");
    }
    if let Some(won) = verdict.won() {
        text.push('\n');
        for check in &verdict.checks {
            let _ = writeln!(
                text,
                "  [{}] {}: {}",
                if check.met { 'x' } else { ' ' },
                check.text,
                figure(check.now)
            );
        }
        text.push_str(if won { "\nWon.\n" } else { "\nLost.\n" });
    }
    text
}
