//! A class list: a student on each line, or a course site's own sheet.

use std::collections::{HashMap, HashSet};

use crate::classroom::sheet::{Sheet, letters};
use crate::format::{Document, FileError};
use crate::words::{plain, quoted};

pub(crate) struct Class {
    pub(crate) members: Vec<Member>,
    by_name: HashMap<Vec<char>, Vec<usize>>,
    by_id: HashMap<String, usize>,
}

pub(crate) struct Member {
    pub(crate) name: String,
    pub(crate) id: Option<String>,
}

impl Member {
    /// `Ada Lovelace`, or `Ada Lovelace (101)`.
    fn of_line(line: &str) -> Self {
        let with_id = line
            .strip_suffix(')')
            .and_then(|line| line.rsplit_once('('));
        Self {
            name: with_id.map_or(line, |(name, _)| name.trim_end()).into(),
            id: with_id.map(|(_, id)| id.trim().into()),
        }
    }

    /// What a student's variants follow from.
    pub(super) fn key(&self) -> String {
        self.id.clone().unwrap_or_else(|| letters(&self.name))
    }

    pub(crate) fn label(&self) -> String {
        match &self.id {
            Some(id) => plain(format!("{} ({id})", self.name).trim_start()),
            None => plain(&self.name),
        }
    }
}

/// The same for `Ada Lovelace` and Canvas's `lovelaceada`.
fn sorted_letters(name: &str) -> Vec<char> {
    let mut sorted: Vec<char> = letters(name).chars().collect();
    sorted.sort_unstable();
    sorted
}

impl Class {
    pub(crate) fn read(list: &Document) -> Result<Self, FileError> {
        let sheet = Sheet::read(list.text.clone().into_bytes())
            .ok()
            .filter(Sheet::has_several_columns);
        let members: Vec<Member> = match sheet {
            Some(sheet) => sheet
                .class()
                .map(|(id, name)| Member {
                    name,
                    id: Some(id.into()),
                })
                .collect(),
            None => {
                let lines = list.text.lines().map(str::trim);
                lines
                    .filter(|line| !line.is_empty())
                    .map(Member::of_line)
                    .collect()
            }
        };
        let mut keys = HashSet::new();
        if members.is_empty() {
            return Err(FileError::new(
                &list.name,
                "the class list is empty",
                "write a student on each line",
            ));
        } else if let Some(twin) = members.iter().find(|member| !keys.insert(member.key())) {
            let reason = format!("{} is on the class list twice", quoted(&twin.label()));
            let help = "give namesakes their IDs from the course site, as in `Ada Lovelace (101)`";
            return Err(FileError::new(&list.name, &reason, help));
        }
        let mut by_name = HashMap::<_, Vec<usize>>::new();
        let mut by_id = HashMap::new();
        for (index, member) in members.iter().enumerate() {
            by_name
                .entry(sorted_letters(&member.name))
                .or_default()
                .push(index);
            by_id.extend(member.id.clone().map(|id| (id, index)));
        }
        by_name.remove(&Vec::new());
        Ok(Self {
            members,
            by_name,
            by_id,
        })
    }

    /// The name counts first, since Moodle's IDs differ from one assignment to the next.
    pub(in crate::classroom) fn find(&self, name: &str, id: Option<&str>) -> Option<usize> {
        let alike = self
            .by_name
            .get(&sorted_letters(name))
            .map_or(&[][..], Vec::as_slice);
        let mut exact = alike
            .iter()
            .filter(|&&index| letters(&self.members[index].name) == letters(name));
        match (alike, exact.next(), exact.next()) {
            (&[only], ..) | (_, Some(&only), None) => Some(only),
            _ => self.by_id.get(id?).copied(),
        }
    }
}
