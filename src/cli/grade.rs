//! `turncoat grade`: marks students' work against the teacher's levels.

use std::collections::HashSet;
use std::path::{Path, PathBuf};

use unicode_width::UnicodeWidthStr;

use super::class_list::ClassList;
use super::output::{note, print, shown};
use super::progress::monitored;
use super::rows::{self, Figures, Format, Marks, Row};
use super::{Failure, Status};
use crate::classroom::{AssignedLevels, Download, Gradebook, Mark, Marked, Marking, Sheet, Unread};
use crate::format::FileError;
use crate::native::files;
use crate::words::{brief, csv_row, figure, for_excel, plain, plural};

/// Mark homework: a course site's zip, attack files, and folders of them at any depth
///
/// Each attack is scored against your level of the same name, or else the built-in one, and never
/// against the copy inside it. Attacks and codes are found in files, in students' own zips and in the
/// site's text box. A broken attack gets a row that says why, the rest are still marked, and the exit
/// status is 2.
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  turncoat grade download.zip --level my-pack --gradebook
  turncoat grade download.zip --level my-pack --fill sheet.csv > filled.csv
  turncoat grade homework --level my-level.ron --csv > marks.csv")]
pub(crate) struct Args {
    /// Zip archives, attack files, and folders that hold them
    #[arg(required = true, value_name = "PATH")]
    paths: Vec<PathBuf>,
    /// A level that you set, or a folder of them; give it any number of times
    #[arg(long = "level", value_name = "LEVEL")]
    levels: Vec<PathBuf>,
    /// A row for each student, in place of each file; only the levels given with --level count
    #[arg(long, requires = "levels")]
    gradebook: bool,
    /// Print this Moodle grading worksheet or Canvas gradebook with the points filled in
    #[arg(long, value_name = "SHEET", group = "format", requires = "levels")]
    fill: Option<PathBuf>,
    /// The heading of the sheet's column that takes the points
    #[arg(long, value_name = "NAME", requires = "fill")]
    column: Option<String>,
    /// Print Gradescope's results.json for one student's files
    #[arg(long, group = "format", requires = "levels")]
    gradescope: bool,
    /// One JSON object a line, a line for each row
    #[arg(long, group = "format")]
    json: bool,
    /// A header, and then the rows
    #[arg(long, group = "format")]
    csv: bool,
    /// As --csv, with the byte-order mark and line ends that a spreadsheet expects
    #[arg(long, conflicts_with_all = ["json", "fill", "gradescope"])]
    excel: bool,
    #[command(flatten)]
    class: ClassList,
}

impl Args {
    pub(crate) fn run(self) -> Result<Status, Failure> {
        let entries: Vec<_> = self
            .levels
            .iter()
            .flat_map(|wanted| files::find_levels(wanted))
            .collect();
        let own: Vec<PathBuf> = entries
            .iter()
            .map(|entry| entry.path.clone())
            .chain(self.fill.clone())
            .chain(self.class.path())
            .collect();
        let mut levels = AssignedLevels::new(entries)?;
        levels.variants = self.class.variants()?;
        let sheet = self.fill.as_deref().map(read_sheet).transpose()?;
        let download = self.download(&own);
        let message = format!("marking {}", plural(download.file_count() as u64, "file"));
        let (marking, figures) = monitored(
            None,
            || message.clone(),
            |monitor| download.mark(&levels, |_, verdict| Figures::of(verdict, None), monitor),
        );
        let is_by_file = !self.gradebook && !self.gradescope && sheet.is_none();
        let stopped =
            (marking.unreached > 0).then_some(Failure::StoppedMarking(marking.unreached as u64));
        if is_by_file {
            let status = self.print_files(&Gradebook::new(marking, &levels), &levels, figures);
            return stopped.map_or(status, Err);
        } else if let Some(stopped) = stopped {
            // Marks for half a class would look like marks for all of it.
            return Err(stopped);
        } else if self.gradescope {
            return print(Gradebook::of_one(marking, &levels).gradescope()).map(|()| Status::Done);
        }
        let book = Gradebook::new(marking, &levels);
        for file in book.strays() {
            match &file.mark {
                Mark::Broken(error) => note(error),
                _ => note(format_args!(
                    "note: {} is nobody's homework",
                    shown(&file.origin.path)
                )),
            }
        }
        if book.rows.is_empty() {
            return Err(Failure::NothingToMark);
        }
        match &sheet {
            Some(sheet) => self.print_sheet(sheet, &book)?,
            None => self.print_gradebook(&book)?,
        }
        book.summary().iter().for_each(note);
        Ok(status(&book.marking))
    }

    /// The teacher's `own` files may lie among the homework.
    fn download(&self, own: &[PathBuf]) -> Download {
        let is_own = |path: &Path| {
            own.iter().any(|own| {
                own.file_name() == path.file_name()
                    && own.canonicalize().ok() == path.canonicalize().ok()
            })
        };
        let mut download = Download::new(files::disk());
        for path in &self.paths {
            if files::is_standard_input(path) || files::is_code(path) {
                let name = PathBuf::from(brief(&path.to_string_lossy(), 60));
                download.add_text(&name, files::read_text(path));
            } else {
                download.add(path, &is_own);
            }
        }
        download
    }

    fn print_rows(&self, text: Vec<u8>) -> Result<(), Failure> {
        print(if self.excel { for_excel(&text) } else { text })
    }

    fn print_gradebook(&self, book: &Gradebook) -> Result<(), Failure> {
        if self.json {
            print(
                book.rows
                    .iter()
                    .map(|row| book.json(row) + "\n")
                    .collect::<String>(),
            )
        } else if self.csv || self.excel {
            self.print_rows(book.cells().into_iter().flat_map(csv_row).collect())
        } else {
            print(aligned(&book.cells()))
        }
    }

    fn print_sheet(&self, sheet: &Sheet, book: &Gradebook) -> Result<(), Failure> {
        let filled = sheet.fill(book, self.column.as_deref()).map_err(|error| {
            let help = if error.wants_column() {
                "name one with --column"
            } else {
                ""
            };
            sheet_error(
                self.fill.as_deref().expect("the sheet came from there"),
                &error,
                help,
            )
        })?;
        print(filled.bytes)?;
        for row in book.rows.iter().filter(|row| !row.remarks.is_empty()) {
            note(format_args!(
                "{}: {}",
                row.student.label(),
                row.remarks.join("; ")
            ));
        }
        filled
            .notes
            .iter()
            .for_each(|text| note(format_args!("note: {text}")));
        Ok(())
    }

    fn print_files(
        &self,
        book: &Gradebook,
        levels: &AssignedLevels,
        figures: Vec<Option<Figures>>,
    ) -> Result<Status, Failure> {
        let listing = Listing::of(book, levels, figures);
        if listing.rows.is_empty() {
            listing.notes.iter().for_each(note);
            return Err(Failure::NothingToMark);
        }
        let format = self.format(&listing.rows);
        let mut text = format.header();
        text.extend(listing.rows.iter().flat_map(|row| format.row(row)));
        self.print_rows(text)?;
        listing
            .rows
            .iter()
            .flat_map(|row| &row.notes)
            .for_each(note);
        listing.notes.iter().chain(&book.summary()).for_each(note);
        note(listing.tally());
        let has_error = listing.rows.iter().any(|row| row.error.is_some());
        Ok(if has_error {
            Status::Unusable
        } else {
            status(&book.marking)
        })
    }

    fn format(&self, rows: &[Row]) -> Format {
        if self.json {
            Format::Json
        } else if self.csv || self.excel {
            Format::Csv { has_marks: true }
        } else {
            Format::Marks {
                files: rows::width("file", rows.iter().map(|row| &row.file)),
                levels: rows::width("level", rows.iter().flat_map(|row| &row.level)),
                counts: rows::width(
                    "count",
                    rows.iter().flat_map(|row| Some(&row.marks.as_ref()?.count)),
                ),
            }
        }
    }
}

fn status(marking: &Marking) -> Status {
    if marking.files.iter().any(Marked::is_faulty) {
        Status::Unusable
    } else {
        Status::Done
    }
}

fn sheet_error(path: &Path, error: &dyn std::error::Error, help: &str) -> Failure {
    let reason = format!("cannot fill this sheet: {error}");
    FileError::new(&path.to_string_lossy(), &reason, help).into()
}

fn read_sheet(path: &Path) -> Result<Sheet, Failure> {
    Sheet::read(files::read_bytes(path)?).map_err(|error| sheet_error(path, &error, ""))
}

/// Rows of cells as a table.
fn aligned(rows: &[Vec<String>]) -> String {
    let widths: Vec<usize> = (0..rows[0].len())
        .map(|column| rows::width("", rows.iter().map(|row| &row[column])))
        .collect();
    let line = |row: &Vec<String>| {
        let mut line = String::new();
        for (cell, width) in row.iter().zip(&widths) {
            let cell = plain(cell);
            line.extend([&*cell, &" ".repeat(width + 2 - cell.width())]);
        }
        format!("{}\n", line.trim_end())
    };
    rows.iter().map(line).collect()
}

/// A row for each attack, and a note on each file that may hide one.
struct Listing {
    rows: Vec<Row>,
    notes: Vec<String>,
    passed_over: usize,
}

impl Listing {
    /// Homework may be typed in a word processor. Such a file gets a row if its student has no attack
    /// beside it, and is otherwise named. A PDF is named only if there is no attack beside it.
    fn of(book: &Gradebook, levels: &AssignedLevels, figures: Vec<Option<Figures>>) -> Self {
        let files = &book.marking.files;
        let mut places: Vec<_> = files
            .iter()
            .map(|file| (file.origin.path.parent(), None))
            .collect();
        for row in &book.rows {
            row.student
                .files
                .iter()
                .for_each(|&file| places[file].1 = row.student.id.as_ref());
        }
        let with_attacks = places
            .iter()
            .zip(files)
            .filter(|(_, file)| file.is_attempt());
        let with_attacks: HashSet<_> = with_attacks.map(|(place, _)| place).collect();
        let mut listing = Self {
            rows: Vec::new(),
            notes: Vec::new(),
            passed_over: book.marking.litter,
        };
        for (index, (file, figures)) in files.iter().zip(figures).enumerate() {
            let is_alone = !with_attacks.contains(&places[index]);
            let is_pdf = file.origin.name().to_lowercase().ends_with(".pdf");
            let mut row = Row::new(&file.origin.path);
            row.level = file.level.clone();
            row.figures = figures;
            match &file.mark {
                Mark::Scored(scored) => {
                    let first = Some(scored.first_with_plan).filter(|&first| first != index);
                    row.marks = Some(Marks {
                        edited: scored.edited,
                        helped: scored.helped,
                        same_as: first
                            .map(|first| files[first].origin.path.to_string_lossy().into()),
                        variant_of: file
                            .level
                            .as_ref()
                            .and_then(|name| levels.owner_label(name)),
                        count: scored.count.clone(),
                    });
                    row.notes = scored.warnings.clone();
                }
                Mark::Broken(error) | Mark::NoLevel(error) => {
                    row.error = Some(error.clone());
                    row.lacks_level = matches!(file.mark, Mark::NoLevel(_));
                }
                Mark::Unread(Unread::Document(error)) if is_alone && !is_pdf => {
                    row.error = Some(error.clone());
                }
                Mark::Unread(why) => {
                    let is_litter = match why {
                        Unread::Other => !is_alone || places[index].1.is_none(),
                        Unread::Document(_) => is_pdf && !is_alone,
                        Unread::Archive(_) | Unread::File(_) => false,
                    };
                    if is_litter {
                        listing.passed_over += 1;
                    } else {
                        listing
                            .notes
                            .push(format!("note: {} {why}", shown(&file.origin.path)));
                    }
                    continue;
                }
            }
            listing.rows.push(row);
        }
        listing
    }

    fn tally(&self) -> String {
        let count = |result| {
            self.rows
                .iter()
                .filter(|row| row.result() == result)
                .count()
        };
        let kinds = [
            (count("won"), "won"),
            (count("lost"), "lost"),
            (count("-"), "with no goals"),
            (count("broken"), "broken"),
            (count("no level"), "for a level that --level did not give"),
        ];
        let kinds = kinds.iter().filter(|(count, _)| *count > 0);
        let kinds: Vec<String> = kinds
            .map(|(count, kind)| format!("{} {kind}", figure(*count as u64)))
            .collect();
        let litter = match self.passed_over {
            0 => String::new(),
            count => format!("; passed over {}", plural(count as u64, "other file")),
        };
        format!(
            "marked {}: {}{litter}",
            plural(self.rows.len() as u64, "file"),
            kinds.join(", ")
        )
    }
}
