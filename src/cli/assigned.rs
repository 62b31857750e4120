//! The levels that homework is marked against: the teacher's, and behind those the built-in ones.

use std::path::{Path, PathBuf};
use std::sync::OnceLock;

use super::Failure;
use crate::format::campaign;
use crate::game::PathStep::Field;
use crate::game::{Invalid, Level, WrittenLevel};
use crate::native::files;
use crate::store::PackEntry;
use crate::words::{nearest, quoted};

/// One of the teacher's levels.
struct Assigned {
    level: Level,
    path: PathBuf,
    /// Its file gives no `name`, so it has its file's.
    is_nameless: bool,
}

pub(super) struct AssignedLevels {
    assigned: Vec<Assigned>,
    /// Each is read when it is first asked for.
    built_in: Vec<(String, OnceLock<Option<Level>>)>,
}

impl AssignedLevels {
    /// A broken or doubled level is refused, since every mark for it would be in doubt.
    pub(super) fn read(wanted: &[PathBuf]) -> Result<Self, Failure> {
        let mut assigned: Vec<Assigned> = Vec::new();
        for PackEntry { path, level } in wanted.iter().flat_map(|wanted| files::find_levels(wanted))
        {
            let mut level = level?;
            let is_nameless = level.name.is_empty();
            if is_nameless {
                level.name = files::name_of_file(&path);
            }
            let twin = assigned.iter().find(|other| other.level.name == level.name);
            if let Some(twin) = twin.filter(|twin| !twin.level.has_rules_of(&level.clone().into()))
            {
                return Err(Failure::SameName {
                    first: twin.path.clone(),
                    second: path,
                    name: level.name,
                });
            }
            assigned.push(Assigned {
                level,
                path,
                is_nameless,
            });
        }
        Ok(Self {
            assigned,
            built_in: campaign::names()
                .into_iter()
                .map(|name| (name, OnceLock::new()))
                .collect(),
        })
    }

    /// Whether this is one of the teacher's own files, lying among the homework.
    pub(super) fn has_file(&self, path: &Path) -> bool {
        let is_same = |own: &Path| {
            own.file_name() == path.file_name()
                && own.canonicalize().ok() == path.canonicalize().ok()
        };
        self.assigned.iter().any(|assigned| is_same(&assigned.path))
    }

    /// The level to mark an attack against, given the `copy` of it that the attack holds.
    pub(super) fn level_for(&self, copy: &WrittenLevel) -> Result<&Level, Invalid> {
        let name = &copy.name;
        if let Some(assigned) = self
            .assigned
            .iter()
            .find(|assigned| assigned.level.name == *name)
        {
            return Ok(&assigned.level);
        }
        if name.is_empty() {
            return self.level_for_nameless(copy);
        }
        let built_in = self.built_in.iter().find(|(known, _)| known == name);
        built_in
            .and_then(|(_, level)| level.get_or_init(|| campaign::find(name)).as_ref())
            .ok_or_else(|| {
                let names = self
                    .assigned
                    .iter()
                    .map(|assigned| &assigned.level.name)
                    .chain(self.built_in.iter().map(|(name, _)| name));
                let near = nearest(name, names.map(String::as_str))
                    .map(|near| format!("; the nearest is {}", quoted(near)));
                Invalid::new(
                    [Field("level"), Field("name")],
                    format!("there is no level named {}", quoted(name)),
                    format!("give its file with --level{}", near.unwrap_or_default()),
                )
            })
    }

    /// A copy with no name is matched to the one level that has its rules, or else to the one level
    /// that has no name either.
    fn level_for_nameless(&self, copy: &WrittenLevel) -> Result<&Level, Invalid> {
        let only = |fits: &dyn Fn(&Assigned) -> bool| {
            let mut fitting = self
                .assigned
                .iter()
                .filter(|assigned| fits(assigned))
                .map(|assigned| &assigned.level);
            fitting
                .next()
                .filter(|first| fitting.all(|other| other.name == first.name))
        };
        only(&|assigned| assigned.level.has_rules_of(copy))
            .or_else(|| only(&|assigned| assigned.is_nameless))
            .ok_or_else(|| {
                let help = "add its `name` here, or score this file with `turncoat run --level`";
                Invalid::new([Field("level")], "the attack does not name its level", help)
            })
    }
}
