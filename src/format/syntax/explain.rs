//! Turns a refusal by `ron` into a place in the typed text, a cause, and what to write.

use std::ops::Range;

use ron::Error;

use super::expected::{Contents, Names, Refusal};
use super::letters::{line_and_column, spells};
use super::mend::Mender;
use super::mistake::Mistake;
use super::numbers::{Number, starts_number};
use super::quotes::{self, starts_text};
use super::tokens::{Tokens, is_name};
use crate::words::{brief, nearest, plural};

/// `mender` is at the start of the text that became `mended`.
pub(super) fn refusal(mut mender: Mender, mended: &str, refusal: Refusal) -> Mistake {
    // In `10,000` and `96%`, `ron` takes the first digits and stops at what follows them.
    let mut last_number = None;
    for _ in Tokens::new(mended).take_while(|token| token.end < refusal.at) {
        if starts_number(mender.next) {
            last_number = Some((mender.span.clone(), mender.lead()));
        } else if mender.next != "," {
            last_number = None;
        }
        mender.advance();
    }
    match refusal.error {
        Error::MissingStructField { field, .. } => {
            let help = format!("add `{field}: ...` before this bracket");
            return mender.mistake(format!("the field `{field}` is missing"), help);
        }
        Error::DuplicateStructField { field, .. } => {
            let reason = format!("the field `{field}` is given twice");
            return mender.mistake(reason, "keep one of them");
        }
        Error::Message(reason) => return mender.mistake(reason, ""),
        // The name is right, and the colon after it is missing or astray.
        Error::NoSuchStructField { expected, .. } | Error::NoSuchEnumVariant { expected, .. }
            if expected.iter().any(|name| spells(mender.next, name)) =>
        {
            mender.advance_afresh();
        }
        _ if (mender.last, mender.next) == ("(", ",")
            && mender.is_before(")")
            && matches!(mender.inside(), Contents::Tuple(..)) =>
        {
            mender.advance();
        }
        _ => {}
    }
    let mistake = last_number
        .and_then(|(token, lead)| mender.bad_number(token, lead, false))
        .unwrap_or_else(|| mender.unexpected());
    // A file that stops in mid-word is cut short, not misspelt.
    let is_last = mender.next.is_empty() || is_name(mender.next) && mender.ahead.peek().is_none();
    if is_last && mistake.span == mender.span && !mender.open.is_empty() {
        let help = format!("it is cut short, or {}", mender.unclosed());
        return mender.mistake("the file ends too soon", help);
    }
    mistake
}

impl<'a> Mender<'a> {
    /// Why the next token cannot stand where it does.
    fn unexpected(&self) -> Mistake {
        let route = self.route();
        let wanted = self.ron.wanted(&route);
        let inside = self.inside();
        let is_in_tuple = matches!(inside, Contents::Tuple(..));
        let starts_member = matches!(self.last, "(" | "[" | ",");
        let is_after_variant =
            self.last.starts_with(char::is_uppercase) && !matches!(self.last, "None");
        match wanted {
            _ if self.last == "Some" => self.not_opened(&self.ron.contents(&route)),
            Error::ExpectedComma | Error::ExpectedStructLikeEnd | Error::ExpectedOptionEnd
                if is_after_variant && self.next == "(" =>
            {
                let reason = format!("`{}` takes no brackets", self.last);
                self.mistake(reason, format!("write just {}", self.last))
            }
            Error::ExpectedStructLikeEnd | Error::ExpectedOptionEnd => self.wrong_parts(&inside),
            Error::ExpectedComma if self.next == ")" => self.wrong_parts(&inside),
            Error::ExpectedComma => self.not_parted(&inside),
            Error::ExpectedMapColon => self.expected("a colon", "a field is written `name: value`"),
            Error::NoSuchStructField { expected, .. } => self.not_a_field(&inside, expected),
            _ if starts_member && (self.next == ")" || is_in_tuple && self.is_at_field()) => {
                self.wrong_parts(&inside)
            }
            _ if starts_member && let Some(mistake) = self.left_open(&inside) => mistake,
            Error::NoSuchEnumVariant {
                expected, outer, ..
            } => self.not_a_variant(&outer.unwrap_or_default().to_lowercase(), expected),
            Error::ExpectedInteger | Error::ExpectedFloat => self.not_a_number(),
            Error::ExpectedString => self.not_text(),
            Error::ExpectedBoolean => self.expected("a yes or a no", "write true or false"),
            Error::ExpectedArray => self.not_opened(&Contents::List),
            _ => self.not_opened(&self.ron.contents(&route)),
        }
    }

    /// What the innermost bracket holds. Outside them all there is one thing, as in a list.
    fn inside(&self) -> Contents {
        match self.open.split_last() {
            Some((inner, outer)) if !inner.is_list => {
                self.ron.contents(&self.route_to(outer.len()))
            }
            _ => Contents::List,
        }
    }

    /// The next token and those after it.
    fn onwards(&self) -> Tokens<'a> {
        Tokens {
            at: self.span.start,
            ..self.ahead
        }
    }

    fn unquoted(&self) -> &str {
        self.next
            .trim_matches(|letter: char| !letter.is_alphanumeric())
    }

    fn mistake(&self, reason: impl Into<String>, help: impl Into<String>) -> Mistake {
        Mistake::new(self.span.clone(), reason, help)
    }

    /// Names the innermost bracket as one that may have been left open.
    fn unclosed(&self) -> String {
        let Some(bracket) = self.open.last() else {
            return String::new();
        };
        let [opener, closer] = brackets(bracket.is_list);
        let (line, column) = line_and_column(self.ahead.text, bracket.typed_at);
        format!("the `{opener}` at line {line}, column {column} lacks its `{closer}`")
    }

    fn expected(&self, wanted: &str, help: impl Into<String>) -> Mistake {
        let help = match self.next {
            "" => return self.mistake("the file ends too soon", "it may be cut short"),
            "{" => "this is RON, not JSON: fields go between round brackets, and their names have no quotes"
                .into(),
            ">" => "remove the `>` that quoting put before each line".into(),
            "\0" => "the file is damaged: it holds zero bytes here".into(),
            "," if self.last == "," => "remove this second comma".into(),
            _ => help.into(),
        };
        let found = brief(self.next, 40);
        self.mistake(format!("expected {wanted}, but found `{found}`"), help)
    }

    /// Where the bracket that opens `contents` belongs.
    fn not_opened(&self, contents: &Contents) -> Mistake {
        let [opener, _] = brackets(matches!(contents, Contents::List));
        match contents {
            _ if self.next == opener => self.mistake(
                "this is nested too deep: packets may nest no deeper than the grid has tiers",
                "the limit is one Vote or Cross inside a packet on G_2, and one more for each further tier",
            ),
            _ if contents.is_position() => {
                self.expected("a position", contents.form() + ", in round brackets")
            }
            Contents::Struct(name, _) if is_name(self.next) && self.is_before("(") => {
                self.expected(&format!("`{name}`"), format!("write `{name}(`, or just `(`"))
            }
            Contents::Struct(name, _) if self.open.is_empty() => self.expected(
                &format!("`{name}(`"),
                format!("the file should hold {name}(...), with its fields between the brackets"),
            ),
            _ => self.expected(&format!("`{opener}`"), contents.form()),
        }
    }

    /// A field of a struct further out shows that a bracket was left open.
    fn left_open(&self, inside: &Contents) -> Option<Mistake> {
        let (_, outer) = self.open.split_last()?;
        let has_it = |depth: usize| {
            outer[depth].has_fields
                && (self.ron.contents(&self.route_to(depth))).has_field(self.next)
        };
        if !self.is_at_field() || inside.has_field(self.next) || !(0..outer.len()).any(has_it) {
            return None;
        }
        let field = brief(self.next, 40);
        Some(self.mistake(
            format!("the field `{field}` belongs outside these brackets"),
            format!("move it out, unless {}", self.unclosed()),
        ))
    }

    /// After a member, at neither a comma nor the closing bracket.
    fn not_parted(&self, inside: &Contents) -> Mistake {
        let starts_member = match inside {
            Contents::Struct(..) => self.is_at_field(),
            _ => {
                matches!(self.next, "(" | "[")
                    || is_name(self.next) && !self.is_at_field()
                    || starts_number(self.next)
                    || starts_text(self.next)
            }
        };
        let help = match self.next {
            _ if let Some(mistake) = self.left_open(inside) => return mistake,
            _ if starts_member => {
                let help = "put one after what comes before";
                return self.mistake("a comma is missing before this", help);
            }
            ")" | "]" | "}" => format!("this bracket is one too many, or {}", self.unclosed()),
            ";" => "write `,` in place of `;`".into(),
            _ => "remove it; a note goes after // or #".into(),
        };
        let [_, closer] = brackets(matches!(inside, Contents::List));
        self.expected(&format!("a comma or `{closer}`"), help)
    }

    /// In a tuple that has too few parts, too many, or names for them.
    fn wrong_parts(&self, inside: &Contents) -> Mistake {
        let takes = match inside {
            Contents::Tuple(name, parts) if name.is_empty() => {
                format!("this takes {}", plural(*parts, "part"))
            }
            Contents::Tuple(name, parts) => format!("`{name}` takes {}", plural(*parts, "part")),
            _ => return self.not_parted(inside),
        };
        self.left_open(inside).unwrap_or_else(|| match self.next {
            ")" => self.mistake(takes + ", and has too few", inside.form()),
            _ if self.is_at_field() => self.mistake(takes + ", with no names", inside.form()),
            "]" | "" => self.not_parted(inside),
            _ => self.mistake(
                takes + ", and more follows",
                format!("{}; or {}", inside.form(), self.unclosed()),
            ),
        })
    }

    /// At a name that is none of `names`.
    fn unknown(&self, noun: &str, names: Names) -> Mistake {
        // A space or a hyphen may have split it, as in `at least`.
        let mut joined = String::new();
        for token in self.onwards().take(4) {
            joined += &self.ahead.text[token.clone()].replace('-', "");
            if let Some(name) = names.iter().find(|name| spells(&joined, name)) {
                let span = self.span.start..token.end;
                let typed = brief(&self.ahead.text[span.clone()], 40);
                let reason = format!("`{typed}` is one word");
                return Mistake::new(span, reason, format!("write {name}"));
            }
        }
        let help = match nearest(self.next, names.iter().copied()) {
            Some(name) => format!("did you mean `{name}`?"),
            None => format!("write one of: {}", names.join(", ")),
        };
        self.mistake(format!("unknown {noun} `{}`", brief(self.next, 40)), help)
    }

    fn not_a_field(&self, inside: &Contents, fields: Names) -> Mistake {
        let is_first = self.last == "(";
        let is_traitor = matches!(inside, Contents::Struct(name, _) if name == "Traitor");
        let help = match self.next {
            word if is_name(word) && !self.is_before("(") => {
                let left_open = self.left_open(inside);
                return left_open.unwrap_or_else(|| self.unknown("field", fields));
            }
            word if is_traitor && is_first && (starts_number(word) || word == "(") => {
                let words = self.onwards().take(4).map(|span| &self.ahead.text[span]);
                let numbers: Vec<&str> = words.filter(|word| starts_number(word)).collect();
                let [row, column] = numbers.try_into().unwrap_or(["3", "3"]);
                let help = format!("a traitor is (at: ({row}, {column}))");
                return self.mistake("a position alone is no traitor", help);
            }
            word if starts_text(word) && self.is_before(":") => "a name has no quotes".into(),
            _ if is_first => inside.form(),
            _ => format!(
                "write one of: {}; or {}",
                fields.join(", "),
                self.unclosed()
            ),
        };
        self.expected("the name of a field", help)
    }

    fn not_a_variant(&self, noun: &str, variants: Names) -> Mistake {
        let unquoted = self.unquoted();
        let help = match variants.iter().find(|variant| spells(unquoted, variant)) {
            _ if is_name(self.next) => return self.unknown(noun, variants),
            Some(variant) => format!("a name has no quotes: write {variant}"),
            None if starts_text(self.next) && variants.contains(&"Lie") => {
                format!("a lie is written Lie(\"{}\")", brief(unquoted, 40))
            }
            None => format!("write one of: {}", variants.join(", ")),
        };
        self.expected(&format!("the name of the {noun}"), help)
    }

    /// What is wrong with the number at `token`, which `lead` comes before in the innermost bracket.
    /// One that `ron` took can be wrong only for what follows it.
    fn bad_number(
        &self,
        token: Range<usize>,
        lead: Range<usize>,
        is_refused: bool,
    ) -> Option<Mistake> {
        let route = self.route_through(self.open.len(), lead);
        let stands_alone = matches!(self.inside(), Contents::Struct(..) | Contents::Tuple(_, 1));
        let number = Number::new(self.ahead.text, token, stands_alone);
        if self.ron.wanted(&route) == Error::ExpectedFloat {
            return (is_refused || number.runs_on() || number.is_divided())
                .then(|| number.not_a_share());
        }
        match self.ron.largest(&route) {
            Some(most) => (is_refused || number.runs_on()).then(|| number.not_a_count(most)),
            None => is_refused.then(|| number.not_steps()),
        }
    }

    fn not_a_number(&self) -> Mistake {
        let help = match self.next {
            word if starts_number(word)
                && let Some(mistake) = self.bad_number(self.span.clone(), self.lead(), true) =>
            {
                return mistake;
            }
            "(" | "[" => "write the number without these brackets".into(),
            word if starts_text(word) && starts_number(self.unquoted()) => {
                let digits = brief(self.unquoted(), 40);
                format!("a number has no quotes: write {digits}")
            }
            _ => "write it in digits".into(),
        };
        self.expected("a number", help)
    }

    fn not_text(&self) -> Mistake {
        let rest = self.onwards().rest();
        if !starts_text(self.next) {
            let words = self.onwards().as_str();
            let is_bare = words
                .starts_with(|letter: char| letter.is_alphanumeric() || letter == '#')
                && !words.contains('\n');
            let example = brief(if is_bare { words } else { "like this" }, 40);
            let help = format!("text goes between double quotes: \"{example}\"");
            return self.expected("text", help);
        }
        match quotes::length(rest) {
            None => self.mistake(
                "this text runs on to the end of the file",
                "a closing quote is missing, or the file is cut short",
            ),
            Some(length) if quotes::runs_on(&rest[length..]) => self.mistake(
                "this text runs on past its closing quote",
                "a closing quote is missing, or a quote inside the text should be written \\\"",
            ),
            Some(_) => self.mistake(
                "a backslash in this text escapes nothing",
                "inside text, a backslash is written twice",
            ),
        }
    }
}

fn brackets(is_list: bool) -> [&'static str; 2] {
    if is_list { ["[", "]"] } else { ["(", ")"] }
}
