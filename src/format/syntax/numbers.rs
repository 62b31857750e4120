//! Names the ways of writing a number that could mean two things, such as `10,000` and `96%`.

use std::ops::Range;

use super::letters::{is_blank, visible};
use super::mistake::Mistake;
use crate::words::{brief, figure};

const WHOLE_NUMBERS: &str = "positions and counts are whole numbers from 0";

pub(super) fn starts_number(word: &str) -> bool {
    word.starts_with(|letter: char| letter.is_numeric() || "+-.−–".contains(letter))
}

/// A number in the typed text.
pub(super) struct Number<'a> {
    text: &'a str,
    token: Range<usize>,
    /// The token, with any more digits that only commas and spaces part from it.
    extent: Range<usize>,
}

impl<'a> Number<'a> {
    /// A field's value `stands_alone`. In a position or a list, a comma between digits parts two numbers.
    pub(super) fn new(text: &'a str, token: Range<usize>, stands_alone: bool) -> Self {
        let goes_on = |letter: char| {
            stands_alone
                && letter != '\n'
                && (letter.is_ascii_digit() || ",.".contains(letter) || is_blank(letter))
        };
        let after = text[token.end..].split(|letter| !goes_on(letter)).next();
        let digits = after
            .unwrap_or_default()
            .trim_end_matches(|letter: char| !letter.is_ascii_digit());
        Self {
            text,
            extent: token.start..token.end + digits.len(),
            token,
        }
    }

    fn typed(&self) -> String {
        visible(&self.text[self.extent.clone()]).collect()
    }

    /// Whether more digits or a percent sign follow the token.
    pub(super) fn runs_on(&self) -> bool {
        self.extent != self.token || self.is_percentage()
    }

    fn is_percentage(&self) -> bool {
        self.text[self.extent.end..]
            .trim_start_matches(is_blank)
            .starts_with(['%', '％'])
    }

    pub(super) fn is_divided(&self) -> bool {
        let divisor = self.text[self.token.end..].strip_prefix('/');
        divisor.is_some_and(|divisor| divisor.starts_with(char::is_numeric))
    }

    fn mistake(&self, what: &str, help: impl Into<String>) -> Mistake {
        let typed = brief(&self.text[self.extent.clone()], 40);
        Mistake::new(self.extent.clone(), format!("`{typed}` {what}"), help)
    }

    /// Why this is no whole number from 0 to `most`.
    pub(super) fn not_a_count(&self, most: u64) -> Mistake {
        if self.is_percentage() {
            let field = self.text[..self.token.start]
                .rsplit([',', '(', '\n'])
                .next();
            let is_goal = field.is_some_and(|field| field.to_lowercase().contains("at_"));
            let of = if is_goal { " of nodes" } else { "" };
            let reason = format!("this is a count{of}, not a percentage");
            let help = "write how many, with no % sign";
            return Mistake::new(self.extent.clone(), reason, help);
        }
        let typed = self.typed();
        let is_digits = |word: &str| word.bytes().all(|digit| digit.is_ascii_digit());
        if self.extent == self.token && is_digits(&typed) {
            let help = format!("no number here can pass {}", figure(most));
            return self.mistake("is too large", help);
        }
        let groups: Vec<&str> = typed
            .split(|letter| ",.'’".contains(letter) || is_blank(letter))
            .filter(|group| !group.is_empty())
            .collect();
        let digits = groups.concat();
        let is_grouped =
            matches!(groups[..], [first, .., last] if last.len() == 3 && !first.starts_with('0'));
        if is_grouped && is_digits(&digits) {
            let digits = brief(&digits, 40);
            let help = format!("write {digits}, with nothing between the digits");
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

    /// For the rows or columns by which a recipe is moved, which may be negative.
    pub(super) fn not_steps(&self) -> Mistake {
        let help = "write a small whole number, such as 2 or -1";
        self.mistake("is not a number of steps", help)
    }

    /// Why this is no decimal fraction, such as a rate.
    pub(super) fn not_a_share(&self) -> Mistake {
        let usual = "write a number such as 0.003";
        let typed = self.typed();
        let pointed = typed.replace(is_blank, "").replace(',', ".");
        if self.is_percentage() {
            // Moving the point in the text spares the number a rounding.
            let share = format!("{pointed}e-2").parse::<f64>();
            let help = share.map_or(usual.into(), |share| format!("write {share}"));
            let reason = "this is a share from 0 to 1, not a percentage";
            Mistake::new(self.extent.clone(), reason, help)
        } else if self.is_divided() {
            self.mistake("starts a fraction", usual)
        } else if typed.contains(',') && pointed.parse::<f64>().is_ok() {
            let help = format!("write {}, with a point", brief(&pointed, 40));
            self.mistake("has a decimal comma", help)
        } else {
            self.mistake("is not a number", usual)
        }
    }
}
