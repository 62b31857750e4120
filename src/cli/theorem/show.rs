//! One study as text, JSON, CSV or SVG.

use std::path::PathBuf;

use serde::Serialize;

use crate::cli::Failure;
use crate::cli::output::{note, print};
use crate::export;
use crate::lab::plot::Body;
use crate::lab::{Plot, Sheet, Study};
use crate::native::files;
use crate::scene;
use crate::words::csv_row;

const WIDTH: usize = 79;

#[derive(clap::Args)]
#[command(next_help_heading = "Output")]
pub(super) struct Output {
    /// One JSON object, on one line
    #[arg(long, conflicts_with = "csv")]
    json: bool,
    /// A header and rows, with every digit
    #[arg(long)]
    csv: bool,
    /// Also save the plot as SVG
    #[arg(long, value_name = "FILE", value_parser = svg_path)]
    svg: Option<PathBuf>,
}

impl Output {
    /// For a study whose text is its findings, its sheet and its plot.
    pub(super) fn whole(&self, study: &(impl Study + Serialize)) -> Result<(), Failure> {
        self.show(study, study, || {
            vec![findings(study), study.sheet().lines(), drawn(&study.plot())]
        })
    }

    /// `study` gives the CSV and the SVG, and `text` gives paragraphs.
    pub(super) fn show(
        &self,
        study: &impl Study,
        json: &impl Serialize,
        text: impl FnOnce() -> Vec<Vec<String>>,
    ) -> Result<(), Failure> {
        // Neither a bad path nor a closed pipe may lose the other half of a long run.
        let saved = self.svg.as_ref().map_or(Ok(()), |path| {
            files::disk().save(path, &export::plot_svg(&study.plot()))
        });
        let printed = print(match self {
            Self { json: true, .. } => {
                (serde_json::to_string(json).expect("keys are plain") + "\n").into()
            }
            Self { csv: true, .. } => csv(&study.sheet()),
            _ => Vec::from_iter(text().iter().map(|lines| lines.join("\n") + "\n"))
                .join("\n")
                .into(),
        });
        saved?;
        printed
    }
}

fn csv(sheet: &Sheet) -> Vec<u8> {
    let rows = sheet
        .rows
        .iter()
        .flat_map(|row| csv_row(row.iter().map(|datum| datum.exact())));
    csv_row(sheet.columns.iter().map(|(key, _)| key))
        .into_iter()
        .chain(rows)
        .collect()
}

fn wrapped(text: &str) -> Vec<String> {
    let options =
        textwrap::Options::new(WIDTH).word_splitter(textwrap::WordSplitter::NoHyphenation);
    textwrap::wrap(text, options)
        .into_iter()
        .map(String::from)
        .collect()
}

pub(super) fn findings(study: &impl Study) -> Vec<String> {
    study
        .findings()
        .iter()
        .flat_map(|finding| wrapped(finding))
        .collect()
}

pub(super) fn drawn(plot: &Plot) -> Vec<String> {
    let height = if matches!(plot.body, Body::Heat(_)) {
        11
    } else {
        18
    };
    [
        vec![plot.title.clone()],
        scene::plot::draw(plot, WIDTH, height, false).lines(),
        wrapped(&plot.note),
    ]
    .concat()
}

pub(super) fn note_if_stopped(complete: bool) {
    if !complete {
        note("note: stopped early; these are the results so far");
    }
}

#[derive(Debug, thiserror::Error)]
#[error("the file's name must end in .svg")]
struct NotSvg;

/// A slip of the shell's completion must not put a picture in the place of an attack.
fn svg_path(text: &str) -> Result<PathBuf, NotSvg> {
    let path = PathBuf::from(text);
    if path
        .extension()
        .is_none_or(|ending| ending.eq_ignore_ascii_case("svg"))
    {
        Ok(path)
    } else {
        Err(NotSvg)
    }
}
