//! Reads numbers, and names the ways of writing them that could mean two things.

use std::ops::Range;

use super::letters::{is_blank, visible};
use super::mistake::Mistake;
use crate::words::{brief, figure};

const WHOLE_NUMBERS: &str = "positions and counts are whole numbers from 0";

pub(super) fn starts_number(word: &str) -> bool {
    word.starts_with(|letter: char| letter.is_numeric() || "+-.−–".contains(letter))
}

pub(super) fn whole(word: &str) -> Option<u64> {
    word.parse()
        .ok()
        .or_else(|| ron::from_str(&visible(word).collect::<String>()).ok())
}

/// A number in a file.
pub(super) struct Number<'a> {
    pub(super) text: &'a str,
    pub(super) token: Range<usize>,
    /// It is a field's value. In a position or a list, a comma between digits parts two numbers.
    pub(super) stands_alone: bool,
}

impl Number<'_> {
    fn typed(&self) -> String {
        visible(&self.text[self.token.clone()]).collect()
    }

    /// With any more digits that only commas and spaces part from it.
    fn extent(&self) -> Range<usize> {
        let goes_on = |letter: char| {
            self.stands_alone
                && letter != '\n'
                && (letter.is_ascii_digit() || ",.".contains(letter) || is_blank(letter))
        };
        let after = self.text[self.token.end..]
            .split(|letter| !goes_on(letter))
            .next()
            .unwrap_or_default();
        self.token.start
            ..self.token.end
                + after
                    .trim_end_matches(|letter: char| !letter.is_ascii_digit())
                    .len()
    }

    fn is_percentage(&self) -> bool {
        self.text[self.extent().end..]
            .trim_start_matches(is_blank)
            .starts_with(['%', '％'])
    }

    fn mistake(&self, what: &str, help: impl Into<String>) -> Mistake {
        Mistake::new(
            self.extent(),
            format!("`{}` {what}", brief(&self.text[self.extent()], 40)),
            help,
        )
    }

    pub(super) fn whole(&self, most: u64) -> Result<u64, Mistake> {
        if self.is_percentage() {
            let field = self.text[..self.token.start]
                .rsplit([',', '(', '\n'])
                .next()
                .unwrap_or_default();
            let of = if field.to_lowercase().contains("at_") {
                " of nodes"
            } else {
                ""
            };
            let reason = format!("this is a count{of}, not a percentage");
            return Err(Mistake::new(
                self.extent(),
                reason,
                "write how many, with no % sign",
            ));
        }
        match whole(&self.text[self.token.clone()]).filter(|_| self.extent() == self.token) {
            Some(number) if number <= most => Ok(number),
            _ if self.extent() == self.token
                && self.typed().bytes().all(|digit| digit.is_ascii_digit()) =>
            {
                Err(self.mistake(
                    "is too large",
                    format!("no number here can pass {}", figure(most)),
                ))
            }
            _ => Err(self.not_whole()),
        }
    }

    pub(super) fn signed(&self) -> Result<i32, Mistake> {
        let help = "write a small whole number, such as 2 or -1";
        self.typed()
            .parse()
            .map_err(|_| self.mistake("is not a number of steps", help))
    }

    fn not_whole(&self) -> Mistake {
        let typed: String = visible(&self.text[self.extent()]).collect();
        let is_separator = |letter: char| ",.'’".contains(letter) || is_blank(letter);
        let groups: Vec<&str> = typed
            .split(is_separator)
            .filter(|group| !group.is_empty())
            .collect();
        let is_digits = groups
            .iter()
            .all(|group| group.bytes().all(|digit| digit.is_ascii_digit()));
        let is_grouped =
            groups.len() > 1 && groups[groups.len() - 1].len() == 3 && !groups[0].starts_with('0');
        if is_digits && is_grouped {
            let help = format!(
                "write {}, with nothing between the digits",
                brief(&groups.concat(), 40)
            );
            return self.mistake("has a separator between its thousands", help);
        }
        match typed.parse::<f64>() {
            Ok(number) if number.fract() == 0.0 && (0.0..1e15).contains(&number) => self.mistake(
                "is not written as a whole number",
                format!("write {number}: {WHOLE_NUMBERS}"),
            ),
            Ok(number) if number < 0.0 => self.mistake("is negative", WHOLE_NUMBERS),
            _ => self.mistake("is not a whole number", WHOLE_NUMBERS),
        }
    }

    pub(super) fn fraction(&self) -> Result<f64, Mistake> {
        let pointed: String = visible(&self.text[self.extent()])
            .filter(|&letter| !is_blank(letter))
            .collect();
        let pointed = pointed.replace(',', ".");
        let usual = "write a number such as 0.003";
        if self.is_percentage() {
            // Moving the point in the text spares the number a rounding.
            let share = format!("{pointed}e-2").parse::<f64>();
            let help = share.map_or(usual.into(), |share| format!("write {share}"));
            return Err(Mistake::new(
                self.extent(),
                "this is a share from 0 to 1, not a percentage",
                help,
            ));
        }
        let is_divided = self.text[self.token.end..].starts_with('/')
            && self.text[self.token.end + 1..].starts_with(char::is_numeric);
        match ron::from_str(&self.typed()) {
            Ok(_) if is_divided => Err(self.mistake("starts a fraction", usual)),
            Ok(number) if self.extent() == self.token => Ok(number),
            _ if self.text[self.extent()].contains(',') && pointed.parse::<f64>().is_ok() => {
                Err(self.mistake(
                    "has a decimal comma",
                    format!("write {}, with a point", brief(&pointed, 40)),
                ))
            }
            _ => Err(self.mistake("is not a number", usual)),
        }
    }
}
