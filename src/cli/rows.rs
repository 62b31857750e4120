//! A row for each attack, as `run` and `grade` print it: in a table, as JSON or as CSV.

use std::path::Path;

use serde::Serialize;
use serde_json::Value;
use unicode_width::UnicodeWidthStr;

use super::output::csv_row;
use crate::files::FileError;
use crate::game::Verdict;
use crate::words::{figure, plain, plural};

/// Columns are promised to keep their places, so new ones go last.
const COLUMNS: [&str; 18] = [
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
    "level",
];
const MARK_COLUMNS: [&str; 3] = ["edited", "helped", "same_as"];
const CHOICE_COLUMNS: [&str; 2] = ["guards", "calls"];

/// These keys are promised to scripts: add, but never rename or remove.
#[derive(Serialize)]
pub(super) struct Row {
    pub(super) file: String,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(super) level: Option<String>,
    #[serde(flatten)]
    pub(super) figures: Option<Figures>,
    #[serde(flatten)]
    pub(super) marks: Option<Marks>,
    #[serde(skip_serializing_if = "Option::is_none", serialize_with = "summary")]
    pub(super) error: Option<FileError>,
    /// For standard error.
    #[serde(skip)]
    pub(super) notes: Vec<String>,
}

#[derive(Serialize)]
pub(super) struct Figures {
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
    pub(super) won: Option<bool>,
    most_harm: u64,
    theorem_1: Option<u64>,
    theorem_2: Option<u64>,
    failed: Vec<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    delivered: Option<u64>,
    /// Only for a defence. The other figures are then those of the enemy's reply.
    #[serde(skip_serializing_if = "Option::is_none")]
    guards: Option<u64>,
    /// The goals that are rightly called, numbered from 1.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    calls: Vec<usize>,
}

#[derive(Serialize)]
pub(super) struct Marks {
    pub(super) edited: bool,
    pub(super) helped: bool,
    pub(super) same_as: Option<String>,
}

fn summary<S: serde::Serializer>(error: &Option<FileError>, to: S) -> Result<S::Ok, S::Error> {
    error.as_ref().map(FileError::summary).serialize(to)
}

impl Figures {
    pub(super) fn of(verdict: &Verdict, delivered: Option<u64>) -> Self {
        let (counts, guarantees) = (verdict.counts, &verdict.guarantees);
        Self {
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
            delivered,
            guards: verdict.reply.as_ref().map(|_| verdict.traitors_used),
            calls: verdict.right_calls().map(|index| index + 1).collect(),
        }
    }
}

impl Row {
    /// With nothing known yet.
    pub(super) fn new(path: &Path) -> Self {
        let file = path.to_string_lossy().into();
        Self { file, level: None, figures: None, marks: None, error: None, notes: Vec::new() }
    }

    fn remarks(&self) -> Vec<String> {
        let marks = self.marks.iter().flat_map(|Marks { edited, helped, same_as }| {
            let copy = same_as.as_ref().map(|file| format!("same as {}", plain(file)));
            [edited.then(|| "edited".into()), helped.then(|| "helped".into()), copy]
        });
        let error = self.error.iter().map(|error| match error.position() {
            Some((line, column)) => format!("line {line}, column {column}: {}", error.cause()),
            None => error.cause(),
        });
        let failed = self.figures.iter().flat_map(|figures| figures.failed.clone());
        let guards = self.figures.iter().filter_map(|figures| Some(plural(figures.guards?, "guard")));
        marks.flatten().chain(guards).chain(failed).chain(error).collect()
    }
}

#[derive(Clone, Copy)]
pub(super) enum Format {
    /// With the widths of the columns of files and levels. Only marks show their level.
    Table {
        files: usize,
        levels: Option<usize>,
    },
    Json,
    Csv {
        has_marks: bool,
    },
}

/// Of a column that holds `names` under `title`.
pub(super) fn width(title: &str, names: impl Iterator<Item = impl AsRef<str>>) -> usize {
    names.map(|name| plain(name.as_ref()).width()).fold(title.len(), usize::max)
}

impl Format {
    fn columns(has_marks: bool) -> impl Iterator<Item = &'static str> {
        let marks = MARK_COLUMNS.into_iter().filter(move |_| has_marks);
        COLUMNS.into_iter().chain(marks).chain(CHOICE_COLUMNS)
    }

    pub(super) fn header(self) -> Vec<u8> {
        match self {
            Self::Json => Vec::new(),
            Self::Csv { has_marks } => csv_row(Self::columns(has_marks)),
            Self::Table { files, levels } => table_row(
                [("file", Some(files)), ("level", levels)],
                "result",
                ["fooled", "harmed", "traitors", "packets"].map(String::from),
                "",
            ),
        }
    }

    pub(super) fn row(self, row: &Row) -> Vec<u8> {
        const WRITABLE: &str = "numbers and text can be written";
        match self {
            Self::Json => [serde_json::to_vec(row).expect(WRITABLE), b"\n".into()].concat(),
            Self::Csv { has_marks } => {
                let object = serde_json::to_value(row).expect(WRITABLE);
                csv_row(Self::columns(has_marks).map(|column| cell(&object[column])))
            }
            Self::Table { files, levels } => {
                let (result, figures) = row.figures.as_ref().map_or(("broken", Default::default()), |it| {
                    let result = it.won.map_or("-", |won| if won { "won" } else { "lost" });
                    (result, [it.fooled, it.harmed, it.traitors, it.packets].map(figure))
                });
                let names = [(&*row.file, Some(files)), (row.level.as_deref().unwrap_or_default(), levels)];
                table_row(names, result, figures, &row.remarks().join("; "))
            }
        }
    }
}

fn cell(value: &Value) -> String {
    match value {
        Value::Null => String::new(),
        Value::String(text) => text.clone(),
        Value::Array(items) => items.iter().map(cell).collect::<Vec<_>>().join("; "),
        other => other.to_string(),
    }
}

fn table_row(
    names: [(&str, Option<usize>); 2],
    result: &str,
    [a, b, c, d]: [String; 4],
    remark: &str,
) -> Vec<u8> {
    let padded = |(name, width): (&str, Option<usize>)| {
        let name = plain(name);
        Some(format!("{name}{}  ", " ".repeat(width?.saturating_sub(name.width()))))
    };
    let names: String = names.into_iter().filter_map(padded).collect();
    let row = format!("{names}{result:<6} {a:>10} {b:>10} {c:>8} {d:>13}  {remark}");
    format!("{}\n", row.trim_end()).into_bytes()
}
