//! The levels that homework is marked against: the teacher's, and behind those the built-in ones.

use std::borrow::Cow;
use std::path::PathBuf;
use std::sync::OnceLock;

use super::variants::{Variants, is_variant_name};
use crate::format::{FileError, campaign};
use crate::game::PathStep::Field;
use crate::game::{Invalid, Level, WrittenLevel};
use crate::store::{PackEntry, name_of_file};
use crate::words::{brief, nearest, quoted};

#[derive(Debug, thiserror::Error)]
pub(crate) enum AssignError {
    #[error("{}", .0.summary())]
    Broken(FileError),
    #[error(
        "{} and {} are both named {}, and their rules differ; give only one, or rename one",
        .first.display(), .second.display(), quoted(.name)
    )]
    SameName {
        first: PathBuf,
        second: PathBuf,
        name: String,
    },
}

/// One of the teacher's levels.
struct Assigned {
    level: Level,
    path: PathBuf,
    /// Its file gives no `name`, so it has its file's.
    is_nameless: bool,
}

pub(crate) struct AssignedLevels {
    assigned: Vec<Assigned>,
    /// If each student has a variant of their own.
    pub(crate) variants: Option<Variants>,
    /// Each is read when it is first asked for.
    built_in: Vec<(String, OnceLock<Option<Level>>)>,
}

impl AssignedLevels {
    /// A broken or doubled level is refused, since every mark for it would be in doubt.
    pub(crate) fn new(entries: Vec<PackEntry>) -> Result<Self, AssignError> {
        let mut assigned: Vec<Assigned> = Vec::new();
        for PackEntry { path, level } in entries {
            let mut level = level.map_err(AssignError::Broken)?;
            let is_nameless = level.name.is_empty();
            if is_nameless && path.as_os_str() != "-" {
                level.name = name_of_file(&path);
            }
            let twin = assigned.iter().find(|other| other.level.name == level.name);
            match twin {
                Some(twin) if twin.level.has_rules_of(&level.clone().into()) => continue,
                Some(twin) => {
                    return Err(AssignError::SameName {
                        first: twin.path.clone(),
                        second: path,
                        name: level.name,
                    });
                }
                None => {}
            }
            assigned.push(Assigned {
                level,
                path,
                is_nameless,
            });
        }
        Ok(Self {
            assigned,
            variants: None,
            built_in: campaign::names()
                .into_iter()
                .map(|name| (name, OnceLock::new()))
                .collect(),
        })
    }

    /// The teacher's, in the order that they were given.
    pub(crate) fn levels(&self) -> impl Iterator<Item = &Level> {
        self.assigned.iter().map(|assigned| &assigned.level)
    }

    /// The level to mark an attack against, given the `copy` of it that the attack holds.
    pub(super) fn level_for(&self, copy: &WrittenLevel) -> Result<Cow<'_, Level>, Invalid> {
        let plain = self.plain_level_for(copy).map(Cow::Borrowed);
        if plain.is_ok() || !is_variant_name(&copy.name) {
            return plain;
        }
        let rebuilt = |variants: &Variants| {
            self.levels()
                .find_map(|level| variants.rebuild(level, &copy.name))
        };
        let variant = self.variants.as_ref().and_then(rebuilt);
        variant.map(Cow::Owned).ok_or_else(|| {
            let reason = match self.variants {
                Some(_) => {
                    "is not a variant that these levels, this class list and this secret give"
                }
                None => {
                    "is a student's own variant, which only the class list and the secret can mark"
                }
            };
            let help = "give the --class and --secret that you handed it out with";
            Invalid::new(
                [Field("level"), Field("name")],
                format!("{} {reason}", brief(&copy.name, 80)),
                help,
            )
        })
    }

    /// For the name of a variant, that of its level and its student's place in the class.
    pub(crate) fn owner<'a>(&self, name: &'a str) -> Option<(&'a str, usize)> {
        self.variants.as_ref()?.owner(name)
    }

    /// Whose variant has this name.
    pub(crate) fn owner_label(&self, name: &str) -> Option<String> {
        Some(self.variants.as_ref()?.class.members[self.owner(name)?.1].label())
    }

    fn plain_level_for(&self, copy: &WrittenLevel) -> Result<&Level, Invalid> {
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
