//! A row for each student: points, each level's result, and what to look into.

use std::collections::{HashMap, HashSet};

use serde::ser::{Serialize, SerializeMap, Serializer};

use super::assigned::AssignedLevels;
use super::finding::Unread;
use super::marking::{Mark, Marked, Marking};
use super::students::{Student, students};
use crate::game::{Level, Points};
use crate::words::{brief, listed, plain, plural};

/// The most files that one student's remarks name.
const MAX_FILE_REMARKS: usize = 8;

pub(crate) struct Gradebook {
    /// Those that were set, in order.
    pub(crate) levels: Vec<Level>,
    pub(crate) rows: Vec<Row>,
    pub(crate) marking: Marking,
}

pub(crate) struct Row {
    pub(crate) student: Student,
    pub(crate) points: Points,
    /// For each level.
    pub(crate) results: Vec<LevelResult>,
    pub(crate) remarks: Vec<String>,
}

#[derive(Clone, Copy, Default)]
pub(crate) struct LevelResult {
    pub(crate) standing: Standing,
    /// The student's best file, by its place in the marking's list.
    pub(crate) file: Option<usize>,
}

/// From worst to best.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Standing {
    #[default]
    Missing,
    Broken,
    Lost,
    Won,
}

impl Standing {
    pub(crate) fn word(self) -> &'static str {
        ["missing", "broken", "lost", "won"][self as usize]
    }
}

impl Gradebook {
    /// For a whole class.
    pub(crate) fn new(marking: Marking, assigned: &AssignedLevels) -> Self {
        Self::of(students(&marking.files), marking, assigned)
    }

    /// For files that are all one student's, however they are named.
    pub(crate) fn of_one(marking: Marking, assigned: &AssignedLevels) -> Self {
        let student = Student {
            name: String::new(),
            id: None,
            is_late: false,
            files: (0..marking.files.len()).collect(),
        };
        Self::of(vec![student], marking, assigned)
    }

    fn of(students: Vec<Student>, marking: Marking, assigned: &AssignedLevels) -> Self {
        let mut book = Self {
            levels: assigned.levels().cloned().collect(),
            rows: Vec::new(),
            marking,
        };
        book.rows = students
            .into_iter()
            .map(|student| book.row(student, assigned))
            .collect();
        book.remark_on_shared_plans();
        book
    }

    pub(crate) fn out_of(&self) -> Points {
        self.levels.iter().map(|level| level.points).sum()
    }

    /// The files that are nobody's.
    pub(crate) fn strays(&self) -> impl Iterator<Item = &Marked> {
        let owned: HashSet<&usize> = self
            .rows
            .iter()
            .flat_map(|row| &row.student.files)
            .collect();
        let files = self.marking.files.iter().enumerate();
        files
            .filter(move |(index, _)| !owned.contains(index))
            .map(|(_, file)| file)
    }

    /// The file that counts for a result.
    pub(crate) fn file(&self, result: LevelResult) -> Option<&Marked> {
        Some(&self.marking.files[result.file?])
    }

    /// Which of the levels a file is for. A broken one that does not say goes by its own name, or is
    /// for the only level.
    fn level_of(&self, file: &Marked, assigned: &AssignedLevels) -> Option<usize> {
        let mut names = self.levels.iter().map(|level| &level.name);
        match (&file.level, &file.mark) {
            (Some(name), _) => {
                let name = assigned
                    .owner(name)
                    .map_or(name.as_str(), |(level, _)| level);
                names.position(|own| own == name)
            }
            (None, Mark::Broken(_)) if self.levels.len() == 1 => Some(0),
            (None, Mark::Broken(_)) => {
                let named = names
                    .enumerate()
                    .filter(|(_, name)| file.origin.name().contains(*name));
                named
                    .max_by_key(|(_, name)| name.len())
                    .map(|(level, _)| level)
            }
            (None, _) => None,
        }
    }

    fn row(&self, student: Student, assigned: &AssignedLevels) -> Row {
        let files = &self.marking.files;
        let mut results = vec![LevelResult::default(); self.levels.len()];
        let mut remarks = Vec::new();
        let has_attempt = student.files.iter().any(|&index| files[index].is_attempt());
        for &index in &student.files {
            let file = &files[index];
            let level = self.level_of(file, assigned);
            if let Some((counts, remark)) = level.and(doubt_of_variant(file, &student, assigned)) {
                remarks.push(remark);
                if !counts {
                    continue;
                }
            }
            if let Some(best) = level.map(|level| &mut results[level])
                && best
                    .file
                    .is_none_or(|best| merit(file) > merit(&files[best]))
            {
                best.standing = merit(file).0;
                best.file = Some(index);
            }
            remarks.extend(remark_on_file(file, level.is_some(), has_attempt));
        }
        remarks.dedup();
        if remarks.len() > MAX_FILE_REMARKS {
            let more = remarks.split_off(MAX_FILE_REMARKS).len();
            remarks.push(format!("and {}", plural(more as u64, "more file")));
        }
        for (level, &result) in self.levels.iter().zip(&results) {
            if let Some(scored) = self.file(result).and_then(Marked::scored) {
                let name = plain(&level.name);
                remarks.extend(scored.edited.then(|| format!("{name}: edited")));
                remarks.extend(scored.helped.then(|| format!("{name}: helped")));
            }
        }
        remarks.extend(student.is_late.then(|| "late".into()));
        let won = self.levels.iter().zip(&results);
        let won = won.filter(|(_, result)| result.standing == Standing::Won);
        Row {
            points: won.map(|(level, _)| level.points).sum(),
            student,
            results,
            remarks,
        }
    }

    /// Only the files that count are compared, so a student is never a copy of themselves. Both sides
    /// get the remark, since the order of names does not say who copied.
    fn remark_on_shared_plans(&mut self) {
        let mut sharing = HashMap::<usize, Vec<usize>>::new();
        let mut plans = Vec::new();
        for (index, row) in self.rows.iter().enumerate() {
            for (level, &result) in row.results.iter().enumerate() {
                if let Some(scored) = self.file(result).and_then(Marked::scored) {
                    sharing
                        .entry(scored.first_with_plan)
                        .or_default()
                        .push(index);
                    plans.push((index, level, scored.first_with_plan));
                }
            }
        }
        for (index, level, plan) in plans {
            let group = &sharing[&plan];
            let others = match group.len() - 1 {
                0 => continue,
                1..=3 => {
                    let others = group.iter().filter(|&&other| other != index);
                    let others = others.map(|&other| self.rows[other].student.label());
                    listed(&others.collect::<Vec<_>>())
                }
                many => plural(many as u64, "other"),
            };
            let name = plain(&self.levels[level].name);
            self.rows[index]
                .remarks
                .push(format!("{name}: same plan as {others}"));
        }
    }

    /// A row with the keys that are promised to scripts.
    pub(crate) fn json(&self, row: &Row) -> String {
        #[derive(serde::Serialize)]
        struct Keys<'a> {
            student: &'a str,
            id: Option<&'a str>,
            points: Points,
            out_of: Points,
            levels: Standings<'a>,
            remarks: &'a [String],
        }
        let keys = Keys {
            student: &row.student.name,
            id: row.student.id.as_deref(),
            points: row.points,
            out_of: self.out_of(),
            levels: Standings(&self.levels, &row.results),
            remarks: &row.remarks,
        };
        serde_json::to_string(&keys).expect("numbers and text can be written")
    }

    /// A heading for each column, and then the cells of each row.
    pub(crate) fn cells(&self) -> Vec<Vec<String>> {
        let names = self.levels.iter().map(|level| level.name.as_str());
        let headings = ["student", "id", "points", "out_of"]
            .into_iter()
            .chain(names)
            .chain(["remarks"]);
        let out_of = self.out_of().to_string();
        let cells = |row: &Row| {
            let id = row.student.id.clone().unwrap_or_default();
            let mut cells = vec![
                row.student.name.clone(),
                id,
                row.points.to_string(),
                out_of.clone(),
            ];
            cells.extend(
                row.results
                    .iter()
                    .map(|result| result.standing.word().into()),
            );
            cells.push(row.remarks.join("; "));
            cells
        };
        std::iter::once(headings.map(String::from).collect())
            .chain(self.rows.iter().map(cells))
            .collect()
    }
}

impl Student {
    /// The name, with the ID that tells namesakes apart.
    pub(crate) fn label(&self) -> String {
        match &self.id {
            Some(id) => plain(&format!("{} ({id})", self.name)),
            None => plain(&self.name),
        }
    }
}

/// A map from each level's name to its result, in the order of the levels.
struct Standings<'a>(&'a [Level], &'a [LevelResult]);

impl Serialize for Standings<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let mut map = serializer.serialize_map(Some(self.0.len()))?;
        for (level, result) in self.0.iter().zip(self.1) {
            map.serialize_entry(&level.name, result.standing.word())?;
        }
        map.end()
    }
}

/// The greater is the better file: by its result, then the student's own work, then the cheaper.
fn merit(file: &Marked) -> (Standing, Option<impl Ord + use<>>) {
    let Some(scored) = file.scored() else {
        return (Standing::Broken, None);
    };
    let standing = if scored.won == Some(true) {
        Standing::Won
    } else {
        Standing::Lost
    };
    let faults = (
        scored.failures.len(),
        scored.helped,
        scored.edited,
        scored.traitors,
        scored.packets,
    );
    (standing, Some(std::cmp::Reverse(faults)))
}

/// Where each student has a variant, and this file is not plainly for the student's own: whether it
/// counts, and what to look into.
fn doubt_of_variant(
    file: &Marked,
    student: &Student,
    assigned: &AssignedLevels,
) -> Option<(bool, String)> {
    let class = &assigned.variants.as_ref()?.class;
    file.scored()?;
    let name = brief(file.origin.name(), 100);
    let Some((level, owner)) = assigned.owner(file.level.as_ref()?) else {
        return Some((
            false,
            format!("{name} is for the original level, and not for a variant"),
        ));
    };
    let whose = format!(
        "{name} is for the variant of {} made for {}",
        plain(level),
        class.members[owner].label()
    );
    match class.find(&student.name, student.id.as_deref()) {
        Some(member) if member == owner => None,
        Some(_) => Some((false, format!("{whose}, and does not count"))),
        // Blind marking and Gradescope give no name to check it against.
        None => Some((
            true,
            format!("{whose}; check that this is the same student"),
        )),
    }
}

/// What a teacher should know of a file. One that holds no attack matters only if no other does.
fn remark_on_file(file: &Marked, is_set: bool, has_attempt: bool) -> Option<String> {
    let name = brief(file.origin.name(), 100);
    match &file.mark {
        Mark::Scored(_) if is_set => None,
        Mark::Scored(_) => {
            let level = plain(file.level.as_deref().unwrap_or_default());
            Some(format!("{name} is for {level}, which was not set"))
        }
        Mark::Broken(error) => Some(match error.position() {
            Some((line, _)) => format!("{name} is broken at line {line}: {}", error.reason()),
            None => format!("{name} is broken: {}", error.reason()),
        }),
        Mark::NoLevel(error) => Some(format!("{name}: {}", error.reason())),
        Mark::Unread(Unread::Other | Unread::Document(_)) if has_attempt => None,
        Mark::Unread(why) => Some(format!("{name} {why}")),
    }
}
