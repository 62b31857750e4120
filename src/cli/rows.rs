//! A row for each attack, as `run` and `grade` print it: in a table, as JSON or as CSV.

use std::path::Path;

use serde::Serialize;
use serde_json::Value;
use unicode_width::UnicodeWidthStr;

use crate::format::FileError;
use crate::game::Verdict;
use crate::grid::Pos;
use crate::words::{csv_row, figure, plain, plural};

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
    /// The error is that its level is not known, which may be no fault of the file.
    #[serde(skip)]
    pub(super) lacks_level: bool,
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
    won: Option<bool>,
    most_harm: u64,
    theorem_1: Option<u64>,
    theorem_2: Option<u64>,
    failed: Vec<String>,
    /// The counts of nodes are those after this arrest.
    arrested: Vec<Pos>,
    #[serde(skip_serializing_if = "Option::is_none")]
    delivered: Option<u64>,
    /// Only for a defence. The other figures are then those of the enemy's reply.
    #[serde(skip_serializing_if = "Option::is_none")]
    guards: Option<u64>,
    /// The goals that are rightly called, numbered from 1.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    calls: Vec<usize>,
}

/// What `grade` adds to a row.
#[derive(Serialize)]
pub(super) struct Marks {
    /// The file's copy of the level, or its saved outcome, differs from the real one.
    pub(super) edited: bool,
    pub(super) helped: bool,
    /// An earlier file with the same plan.
    pub(super) same_as: Option<String>,
    /// The student for whom the level was made.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(super) variant_of: Option<String>,
    /// What the level's first goal counts, in words.
    #[serde(skip)]
    pub(super) count: String,
}

fn summary<S: serde::Serializer>(error: &Option<FileError>, to: S) -> Result<S::Ok, S::Error> {
    error.as_ref().map(FileError::summary).serialize(to)
}

impl Figures {
    pub(super) fn of(verdict: &Verdict, delivered: Option<u64>) -> Self {
        let counts = verdict.counts;
        let guarantees = &verdict.guarantees;
        Self {
            traitors: verdict.planned().counts.traitors,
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
            arrested: verdict.arrested().to_vec(),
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
        Self {
            file,
            level: None,
            figures: None,
            marks: None,
            error: None,
            lacks_level: false,
            notes: Vec::new(),
        }
    }

    pub(super) fn result(&self) -> &'static str {
        match self.figures.as_ref().map(|figures| figures.won) {
            Some(Some(true)) => "won",
            Some(Some(false)) => "lost",
            Some(None) => "-",
            None if self.lacks_level => "no level",
            None => "broken",
        }
    }

    fn remarks(&self) -> Vec<String> {
        let mut remarks = Vec::new();
        if let Some(marks) = &self.marks {
            remarks.extend(marks.edited.then(|| "edited".into()));
            remarks.extend(marks.helped.then(|| "helped".into()));
            remarks.extend(
                marks
                    .variant_of
                    .iter()
                    .map(|who| format!("variant of {who}")),
            );
            if let Some(file) = &marks.same_as {
                remarks.push(format!("same as {}", plain(file)));
            }
        }
        if let Some(figures) = &self.figures {
            remarks.extend(figures.guards.map(|guards| plural(guards, "guard")));
            remarks.extend_from_slice(&figures.failed);
        }
        if let Some(error) = &self.error {
            remarks.push(match error.position() {
                Some((line, column)) => format!("line {line}, column {column}: {}", error.cause()),
                None => error.cause(),
            });
        }
        remarks
    }
}

#[derive(Clone, Copy)]
pub(super) enum Format {
    /// The table of `run`, with the width of its column of files.
    Table {
        files: usize,
    },
    /// The table of `grade`, with the widths of its columns of words.
    Marks {
        files: usize,
        levels: usize,
        counts: usize,
    },
    Json,
    Csv {
        has_marks: bool,
    },
}

/// The width of a column that holds `names` under `title`.
pub(super) fn width(title: &str, names: impl Iterator<Item = impl AsRef<str>>) -> usize {
    names
        .map(|name| plain(name.as_ref()).width())
        .fold(title.len(), usize::max)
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
            Self::Table { files } => table_row(
                [("file", files), ("result", 6)],
                &["fooled", "harmed", "traitors", "packets"],
                "",
            ),
            Self::Marks {
                files,
                levels,
                counts,
            } => table_row(
                [
                    ("file", files),
                    ("level", levels),
                    ("result", 8),
                    ("count", counts),
                ],
                &["traitors", "packets"],
                "",
            ),
        }
    }

    pub(super) fn row(self, row: &Row) -> Vec<u8> {
        const WRITABLE: &str = "numbers and text can be written";
        let shown = |it: &Figures| [it.fooled, it.harmed, it.traitors, it.packets].map(figure);
        let figures = || row.figures.as_ref().map(shown).unwrap_or_default();
        let remarks = || row.remarks().join("; ");
        match self {
            Self::Json => [serde_json::to_vec(row).expect(WRITABLE), b"\n".into()].concat(),
            Self::Csv { has_marks } => {
                let object = serde_json::to_value(row).expect(WRITABLE);
                csv_row(Self::columns(has_marks).map(|column| cell(&object[column])))
            }
            Self::Table { files } => table_row(
                [(&*row.file, files), (row.result(), 6)],
                &figures(),
                &remarks(),
            ),
            Self::Marks {
                files,
                levels,
                counts,
            } => {
                let level = row.level.as_deref();
                let count = row.marks.as_ref().map(|marks| &*marks.count);
                let [level, count] = [level, count].map(Option::unwrap_or_default);
                let words = [
                    (&*row.file, files),
                    (level, levels),
                    (row.result(), 8),
                    (count, counts),
                ];
                table_row(words, &figures()[2..], &remarks())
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

/// Words in columns of the given widths, and then figures, of which the last are traitors and packets.
fn table_row<const N: usize>(
    words: [(&str, usize); N],
    figures: &[impl AsRef<str>],
    remark: &str,
) -> Vec<u8> {
    const WIDTHS: [usize; 4] = [10, 10, 8, 13];
    let padded = |(text, width): (&str, usize)| {
        let text = plain(text);
        format!("{text}{}", " ".repeat(width.saturating_sub(text.width())))
    };
    let figures = figures.iter().zip(&WIDTHS[WIDTHS.len() - figures.len()..]);
    let figures: String = figures
        .map(|(figure, width)| format!(" {:>width$}", figure.as_ref()))
        .collect();
    let row = format!("{}{figures}  {remark}", words.map(padded).join("  "));
    format!("{}\n", row.trim_end()).into_bytes()
}
