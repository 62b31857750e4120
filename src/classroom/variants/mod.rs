//! A *variant* of a level for each student: the same puzzle, turned, mirrored or moved.
//!
//! Its name is the level's, then `@` and a tag. With the teacher's secret the tag tells whose the
//! variant is and how it was moved, so marking searches for nothing, and the list may be reordered.

mod choosing;
mod class;
mod motion;
#[cfg(test)]
mod tests;

use std::collections::HashMap;

use hmac_sha256::HMAC;

use crate::engine::{Monitor, Stopped};
use crate::game::Level;
use class::Member;
use motion::Motion;

pub(crate) use class::Class;

/// The hexadecimal digits of a tag: for the student, for the motion, and to check the two.
const STUDENT_DIGITS: usize = 8;
const MOTION_DIGITS: usize = 3;
const CHECK_DIGITS: usize = 5;

pub(crate) struct Variants {
    pub(crate) class: Class,
    secret: String,
    /// From the start of a tag to a place in the class.
    by_tag: HashMap<String, usize>,
}

/// One level, dealt to a class.
pub(crate) struct Deal {
    /// For each student, with no answers.
    pub(crate) levels: Vec<Level>,
    /// How many of them differ. If none can be made, all have the original's board.
    pub(crate) distinct: usize,
}

impl Variants {
    pub(crate) fn new(class: Class, secret: &str) -> Self {
        let mut variants = Self {
            class,
            secret: secret.into(),
            by_tag: HashMap::new(),
        };
        let members = variants.class.members.iter().enumerate();
        variants.by_tag = members
            .map(|(index, member)| (variants.student_tag(member), index))
            .collect();
        variants
    }

    /// A number of so many hexadecimal digits that only the secret gives. Handouts rely on it for ever.
    fn keyed(&self, words: &[&str], digits: usize) -> u64 {
        let hash = HMAC::mac(words.join("\0"), &self.secret);
        u64::from_be_bytes(hash.as_chunks().0[0]) >> (64 - 4 * digits)
    }

    fn student_tag(&self, member: &Member) -> String {
        format!(
            "{:0STUDENT_DIGITS$x}",
            self.keyed(&["student", &member.key()], STUDENT_DIGITS)
        )
    }

    fn mask(&self, level: &str, student: &str) -> u64 {
        self.keyed(&["mask", level, student], MOTION_DIGITS)
    }

    fn name(&self, level: &str, student: &str, motion: Motion) -> String {
        let masked = motion.number() ^ self.mask(level, student);
        let check = self.keyed(
            &["check", level, student, &masked.to_string()],
            CHECK_DIGITS,
        );
        format!("{level}@{student}{masked:0MOTION_DIGITS$x}{check:0CHECK_DIGITS$x}")
    }

    /// The level must have a solution that wins. Students share variants only if there are too few,
    /// and then in rotation, so that those who share are far apart on the list.
    pub(crate) fn deal(&self, level: &Level, monitor: &Monitor) -> Result<Deal, Stopped> {
        let mut motions: Vec<Motion> = Motion::all(level).collect();
        motions.sort_by_cached_key(|motion| {
            self.keyed(&["order", &level.name, &motion.number().to_string()], 16)
        });
        let mut chosen = choosing::choose(level, &motions, self.class.members.len(), monitor)?;
        let distinct = chosen.len();
        chosen.extend((distinct == 0).then(Motion::default));
        let variant = |(member, &motion): (&Member, &Motion)| Level {
            name: self.name(&level.name, &self.student_tag(member), motion),
            ..motion.level(level).expect("it was chosen")
        };
        let levels = self
            .class
            .members
            .iter()
            .zip(chosen.iter().cycle())
            .map(variant)
            .collect();
        Ok(Deal { levels, distinct })
    }

    /// For a variant's `name`: its level's name, its student's place in the class, and its motion.
    fn read<'a>(&self, name: &'a str) -> Option<(&'a str, usize, Motion)> {
        let (level, tag) = name.rsplit_once('@')?;
        let (student, rest) = tag.split_at_checked(STUDENT_DIGITS)?;
        let masked = u64::from_str_radix(rest.get(..MOTION_DIGITS)?, 16).ok()?;
        let motion = Motion::numbered(masked ^ self.mask(level, student))?;
        let member = *self.by_tag.get(student)?;
        (self.name(level, student, motion) == name).then_some((level, member, motion))
    }

    /// For a variant's `name`: its level's name, and its student's place in the class.
    pub(super) fn owner<'a>(&self, name: &'a str) -> Option<(&'a str, usize)> {
        self.read(name).map(|(level, member, _)| (level, member))
    }

    /// The variant of `level` that has this `name`.
    pub(super) fn rebuild(&self, level: &Level, name: &str) -> Option<Level> {
        let (_, _, motion) = self.read(name).filter(|(own, ..)| *own == level.name)?;
        Some(Level {
            name: name.into(),
            ..motion.level(level)?
        })
    }
}

/// Whether a name has the form of a variant's.
pub(super) fn is_variant_name(name: &str) -> bool {
    name.rsplit_once('@').is_some_and(|(_, tag)| {
        tag.len() == STUDENT_DIGITS + MOTION_DIGITS + CHECK_DIGITS
            && tag.bytes().all(|digit| digit.is_ascii_hexdigit())
    })
}
