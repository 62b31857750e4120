//! The levels that homework is marked against: the teacher's, and behind those the built-in ones.

use std::path::{Path, PathBuf};
use std::sync::OnceLock;

use super::output::Failure;
use crate::format::campaign;
use crate::game::PathStep::Field;
use crate::game::{Invalid, Level, WrittenLevel};
use crate::store::pack::{self, Entry};
use crate::words::{nearest, quoted};

struct Set {
    level: Level,
    path: PathBuf,
    /// Its file gives no `name`, so it has its file's.
    is_nameless: bool,
}

pub(super) struct Syllabus {
    set: Vec<Set>,
    /// Each is read when it is first asked for.
    built_in: Vec<(String, OnceLock<Option<Level>>)>,
}

impl Syllabus {
    /// A broken or doubled level is refused, since every mark for it would be in doubt.
    pub(super) fn read(wanted: &[PathBuf]) -> Result<Self, Failure> {
        let mut set: Vec<Set> = Vec::new();
        for Entry { path, level } in wanted.iter().flat_map(|wanted| pack::find_levels(wanted)) {
            let mut level = level?;
            let is_nameless = level.name.is_empty();
            if is_nameless {
                level.name = pack::name_of_file(&path);
            }
            let twin = set.iter().find(|other| other.level.name == level.name);
            if let Some(twin) = twin.filter(|twin| !twin.level.has_rules_of(&level.clone().into()))
            {
                return Err(Failure::Refused(format!(
                    "{} and {} are both named {}, and their rules differ; give only one, or rename one",
                    twin.path.display(),
                    path.display(),
                    quoted(&level.name)
                )));
            }
            set.push(Set {
                level,
                path,
                is_nameless,
            });
        }
        Ok(Self {
            set,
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
        self.set.iter().any(|set| is_same(&set.path))
    }

    /// The real level of an attack that holds `copy`.
    pub(super) fn level_for(&self, copy: &WrittenLevel) -> Result<&Level, Invalid> {
        let name = &copy.name;
        if let Some(set) = self.set.iter().find(|set| set.level.name == *name) {
            return Ok(&set.level);
        }
        if name.is_empty() {
            return self.level_for_nameless(copy);
        }
        let built_in = self.built_in.iter().find(|(known, _)| known == name);
        built_in
            .and_then(|(_, level)| level.get_or_init(|| campaign::find(name)).as_ref())
            .ok_or_else(|| {
                let names = self
                    .set
                    .iter()
                    .map(|set| &set.level.name)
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

    /// Where only one level can be meant, it is that one.
    fn level_for_nameless(&self, copy: &WrittenLevel) -> Result<&Level, Invalid> {
        let only = |fits: &dyn Fn(&Set) -> bool| {
            let mut fitting = self
                .set
                .iter()
                .filter(|set| fits(set))
                .map(|set| &set.level);
            fitting
                .next()
                .filter(|first| fitting.all(|other| other.name == first.name))
        };
        only(&|set| set.level.has_rules_of(copy))
            .or_else(|| only(&|set| set.is_nameless))
            .ok_or_else(|| {
                let help = "add its `name` here, or score this file with `turncoat run --level`";
                Invalid::new([Field("level")], "the attack does not name its level", help)
            })
    }
}
