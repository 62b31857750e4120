//! Scores every attack of a download against the teacher's levels.

use std::collections::HashMap;
use std::hash::RandomState;

use super::assigned::AssignedLevels;
use super::batch::{self, Scheduling, TooHeavy};
use super::download::{Download, Item, Origin};
use super::finding::{Finder, Found, Unread};
use crate::engine::Monitor;
use crate::format::{self, Document, FileError};
use crate::game::{Attack, Level, Plan, Seen, Verdict, WrittenLevel};
use crate::words::{figure, plain};

/// What became of a download.
pub(crate) struct Marking {
    /// In the order of their paths. A file with several attacks stands once for each.
    pub(crate) files: Vec<Marked>,
    /// How many of the systems' own files were passed over.
    pub(crate) litter: usize,
    /// How many files were not reached, because the work was stopped.
    pub(crate) unreached: usize,
}

pub(crate) struct Marked {
    pub(crate) origin: Origin,
    /// The level that it was marked against, or that a broken file names.
    pub(crate) level: Option<String>,
    pub(crate) mark: Mark,
}

pub(crate) enum Mark {
    Scored(Box<Scored>),
    Broken(FileError),
    /// Its level is not known, which may be no fault of the file.
    NoLevel(FileError),
    Unread(Unread),
}

pub(crate) struct Scored {
    pub(crate) won: Option<bool>,
    /// On a defence, guards.
    pub(crate) traitors: u64,
    pub(crate) packets: u64,
    /// What the level's first goal counts, in words.
    pub(crate) count: String,
    /// Each goal or rule that is not met, with its count.
    pub(crate) failures: Vec<String>,
    /// The places in the level's list of the goals that are not met.
    pub(super) missed: Vec<usize>,
    /// The file's copy of the level, or its saved outcome, differs from the real one.
    pub(crate) edited: bool,
    pub(crate) helped: bool,
    /// The first file with the same plan for this level, which may be this one.
    pub(crate) first_with_plan: usize,
    pub(crate) warnings: Vec<String>,
    /// Equal plans have equal fingerprints.
    fingerprint: u64,
}

impl Marked {
    pub(crate) fn scored(&self) -> Option<&Scored> {
        match &self.mark {
            Mark::Scored(scored) => Some(scored),
            _ => None,
        }
    }

    /// Whether it is an attack, or was meant to be one.
    pub(crate) fn is_attempt(&self) -> bool {
        !matches!(self.mark, Mark::Unread(_))
    }

    /// Whether something in it could not be read.
    pub(crate) fn is_faulty(&self) -> bool {
        match &self.mark {
            Mark::Scored(_) => false,
            Mark::Broken(_) | Mark::NoLevel(_) => true,
            Mark::Unread(why) => why.is_fault(),
        }
    }
}

impl Download {
    /// Beside each file of the marking stands what `keep` took from its plan and verdict, if it was scored.
    pub(crate) fn mark<K: Send>(
        mut self,
        levels: &AssignedLevels,
        keep: fn(Plan, &Verdict) -> K,
        monitor: &Monitor,
    ) -> (Marking, Vec<Option<K>>) {
        self.sort();
        // With a secret key, nobody can craft a plan that passes for another's.
        let hasher = RandomState::new();
        let work = |item: &Item, scheduling| {
            let mut marked = Vec::new();
            let mut take = |origin: &Origin, found: Found| {
                let mut kept = None;
                let (level, mark) = match found {
                    Found::Attack(document, attack) => {
                        let mut keep = |plan, verdict: &Verdict| kept = Some(keep(plan, verdict));
                        mark(document, *attack, levels, scheduling, &hasher, &mut keep)?
                    }
                    Found::Broken(error, level) => (level, Mark::Broken(error)),
                    Found::Unread(why) => (None, Mark::Unread(why)),
                };
                let origin = origin.clone();
                marked.push((
                    Marked {
                        origin,
                        level,
                        mark,
                    },
                    kept,
                ));
                Ok(())
            };
            Finder::search(&self.files, item, scheduling, &mut take)?;
            Ok(marked)
        };
        let mut marking = Marking {
            files: Vec::new(),
            litter: self.litter,
            unreached: self.items.len(),
        };
        let mut all_kept = Vec::new();
        let mut first_with = HashMap::new();
        monitor.expect(self.items.len() as u64);
        for marked in batch::in_order(&self.items, &work) {
            for (mut file, kept) in marked {
                if let Mark::Scored(scored) = &mut file.mark {
                    let plan = (file.level.clone(), scored.fingerprint);
                    scored.first_with_plan = *first_with.entry(plan).or_insert(marking.files.len());
                }
                marking.files.push(file);
                all_kept.push(kept);
            }
            marking.unreached -= 1;
            monitor.advance(1);
            if monitor.check().is_err() {
                break;
            }
        }
        (marking, all_kept)
    }
}

/// The name of the level that was used, and the mark.
fn mark(
    document: &Document,
    attack: Attack<WrittenLevel>,
    levels: &AssignedLevels,
    scheduling: Scheduling,
    hasher: &RandomState,
    keep: &mut dyn FnMut(Plan, &Verdict),
) -> Result<(Option<String>, Mark), TooHeavy> {
    let level = match levels.level_for(&attack.level) {
        Ok(level) => level,
        Err(invalid) => return Ok((None, Mark::NoLevel(document.blame(&invalid)))),
    };
    let level = &*level;
    scheduling.admit(level, &attack.plan)?;
    let mark = match Verdict::of(level, &attack.plan) {
        Ok(verdict) => {
            let scored = Scored::of(&document.name, level, &attack, &verdict, hasher);
            keep(attack.plan, &verdict);
            Mark::Scored(Box::new(scored))
        }
        Err(invalid) => Mark::Broken(document.blame(&invalid)),
    };
    Ok((Some(level.name.clone()), mark))
}

impl Scored {
    fn of(
        file: &str,
        level: &Level,
        attack: &Attack<WrittenLevel>,
        verdict: &Verdict,
        hasher: &RandomState,
    ) -> Self {
        let (count, measure) = match level.goals().first() {
            Some(goal) => (verdict.checks[0].now, goal.count),
            None => (verdict.score, level.score),
        };
        let is_misreported = attack.outcome.is_some_and(|seen| seen != Seen::of(verdict));
        Self {
            won: verdict.won(),
            traitors: verdict.traitors_used,
            packets: verdict.packets,
            count: format!("{} {}", figure(count), measure.words()),
            failures: verdict.failures(),
            missed: (0..level.goals().len())
                .filter(|&goal| !verdict.checks[goal].met)
                .collect(),
            edited: is_misreported || !level.has_rules_of(&attack.level),
            helped: attack.helped,
            first_with_plan: 0,
            warnings: format::lookalike_lies(level, &attack.plan)
                .map(|warning| format!("warning: {}: {warning}", plain(file)))
                .into_iter()
                .collect(),
            fingerprint: level.fingerprint(
                &attack.plan.choices,
                &verdict.planned().adversary,
                hasher,
            ),
        }
    }
}
