//! Whose each file is: by the site's names, or else a folder for each student, or else a file.

use std::collections::{BTreeMap, HashSet};
use std::path::Path;

use unicode_normalization::UnicodeNormalization;

use super::marking::Marked;
use super::site_names::{self, SiteName};
use crate::store::{Role, name_of_file};

#[derive(Debug)]
pub(crate) struct Student {
    pub(crate) name: String,
    /// The course site's.
    pub(crate) id: Option<String>,
    pub(super) is_late: bool,
    /// Places in the marking's list.
    pub(crate) files: Vec<usize>,
}

/// What tells two students apart, who may share a name.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
enum Key {
    Id(String),
    /// The folders above, and the name.
    Place(Vec<String>, String),
}

struct Sorter<'a> {
    files: &'a [Marked],
    students: BTreeMap<Key, Student>,
}

/// In the order of their names. A file that lies loose in a site's download, and is no attack, is
/// nobody's.
pub(super) fn students(files: &[Marked]) -> Vec<Student> {
    let mut sorter = Sorter {
        files,
        students: BTreeMap::new(),
    };
    let mut others = Vec::new();
    for (index, Marked { origin, .. }) in files.iter().enumerate() {
        match (0..origin.parts.len()).find_map(|depth| site_names::moodle(origin.part(depth))) {
            Some(name) => sorter.add_named(name, &[index]),
            None => others.push(index),
        }
    }
    if others.len() < files.len() {
        others.retain(|&index| files[index].is_attempt() || files[index].origin.parts.len() > 2);
    }
    sorter.sort(&others, 0);
    let mut students: Vec<Student> = sorter.students.into_values().collect();
    students.sort_by_cached_key(|student| student.name.to_lowercase());
    students
}

impl<'a> Sorter<'a> {
    fn add(&mut self, key: Key, name: &str, id: Option<&str>, files: &[usize]) -> &mut Student {
        let student = self.students.entry(key).or_insert_with(|| Student {
            name: name.nfc().collect(),
            id: id.map(String::from),
            is_late: false,
            files: Vec::new(),
        });
        student.files.extend(files);
        student
    }

    fn add_named(&mut self, name: SiteName, files: &[usize]) {
        let key = match name.id {
            Some(id) => Key::Id(id.into()),
            None => Key::Place(Vec::new(), name.student.into()),
        };
        self.add(key, name.student, name.id, files).is_late |= name.is_late;
    }

    /// The files of `group`, split by the file or folder at `depth` that they are or lie in.
    fn entries(&self, group: &[usize], depth: usize) -> Vec<Vec<usize>> {
        let mut entries = BTreeMap::<&str, Vec<usize>>::new();
        for &index in group {
            if let Some(part) = self.files[index].origin.parts.get(depth) {
                entries.entry(part).or_default().push(index);
            }
        }
        entries.into_values().collect()
    }

    fn name(&self, entry: &[usize], depth: usize) -> &'a str {
        self.files[entry[0]].origin.part(depth)
    }

    fn is_folder(&self, entry: &[usize], depth: usize) -> bool {
        entry
            .iter()
            .all(|&index| self.files[index].origin.parts.len() > depth + 1)
    }

    /// Names such as `hw_1_2026_ada.ron` only look like Canvas's: there, no two files share a number.
    fn is_canvas(&self, entries: &[Vec<usize>], depth: usize) -> bool {
        let names = entries.iter().map(|entry| self.name(entry, depth));
        let names: Vec<SiteName> = names.filter_map(site_names::canvas).collect();
        let mut seen = HashSet::new();
        let mut uploads = names
            .iter()
            .filter_map(|name| Some((name.id, name.file_id?)));
        names.len() * 2 >= entries.len().max(1) && uploads.all(|upload| seen.insert(upload))
    }

    /// Whether a folder holds students, and is not itself a student's. It may be the `only` thing
    /// at its depth, as when a download is zipped again.
    fn holds_students(&self, folder: &[usize], depth: usize, is_only: bool) -> bool {
        let inside = self.entries(folder, depth + 1);
        let folders = inside
            .iter()
            .filter(|entry| self.is_folder(entry, depth + 1))
            .count();
        let mut levels = HashSet::new();
        let mut files = folder.iter().map(|&index| &self.files[index]);
        let has_each_level_once =
            files.all(|file| file.level.is_some() && levels.insert(&file.level));
        match (is_only, depth) {
            (true, 0) => true,
            (true, _) => folders > 0 || !has_each_level_once || self.is_canvas(&inside, depth + 1),
            (false, 0) => self.is_canvas(&inside, 1) || folders > 1 && !has_each_level_once,
            (false, _) => false,
        }
    }

    fn sort(&mut self, group: &[usize], depth: usize) {
        let entries = self.entries(group, depth);
        let is_canvas = self.is_canvas(&entries, depth);
        for entry in &entries {
            let name = self.name(entry, depth);
            let is_folder = self.is_folder(entry, depth);
            let first = &self.files[entry[0]];
            // The download itself could not be opened.
            if depth == 0 && Role::of(name) == Role::Zip && !is_folder && entries.len() == 1 {
                continue;
            }
            if let Some(name) = site_names::canvas(name).filter(|_| is_canvas) {
                self.add_named(name, entry);
            } else if is_folder
                && depth < MAX_WRAPPERS
                && self.holds_students(entry, depth, entries.len() == 1)
            {
                self.sort(entry, depth + 1);
            } else if !is_canvas || is_folder || first.is_attempt() {
                let name = if is_folder && Role::of(name) != Role::Zip {
                    name.into()
                } else {
                    name_of_file(Path::new(name))
                };
                let mut above = first.origin.parts[..depth].to_vec();
                if depth == 0 {
                    let typed = Path::new(&first.origin.parts[0]).parent();
                    above.extend(typed.map(|folder| folder.to_string_lossy().into()));
                }
                self.add(Key::Place(above, name.clone()), &name, None, entry);
            }
        }
    }
}

/// The most folders, one inside another, that may be wrapped round a class.
const MAX_WRAPPERS: usize = 16;
