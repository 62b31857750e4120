//! Tells a document from what people put round it: a title, a code fence, a greeting, a signature.

use super::letters::{is_blank, spells};
use super::mistake::Mistake;
use super::tokens::{Tokens, is_name};

/// What a file holds.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Kind {
    Attack,
    Level,
    Draft,
    Progress,
    Plan,
    Settings,
    Theme,
}

impl Kind {
    /// Each with its name, and the field that gives it away in a file that leaves the name out.
    const ALL: [(Self, &str, Option<&str>); 7] = [
        (Self::Attack, "Attack", Some("level")),
        (Self::Level, "Level", Some("k")),
        (Self::Draft, "Draft", Some("plan")),
        (Self::Progress, "Progress", Some("records")),
        (Self::Plan, "Plan", None),
        (Self::Settings, "Settings", None),
        (Self::Theme, "Theme", None),
    ];

    fn named(word: &str) -> Option<Self> {
        Self::ALL
            .into_iter()
            .find(|(_, name, _)| spells(word, name))
            .map(|(kind, ..)| kind)
    }

    pub(crate) fn of(document: &Tokens) -> Option<Self> {
        let has = |field: Option<&str>| field.is_some_and(|field| document.field(field).is_some());
        match document.name() {
            Some(name) => Self::named(name).filter(|_| {
                document
                    .clone()
                    .nth(1)
                    .is_none_or(|span| matches!(document.spelling(span), "(" | "[" | "{"))
            }),
            None => Self::ALL
                .into_iter()
                .find(|(.., field)| has(*field))
                .map(|(kind, ..)| kind),
        }
    }
}

/// Whether `(field:` comes next, after a name or not.
fn opens_a_struct(mut tokens: Tokens) -> bool {
    if tokens.name().is_some() {
        tokens.next();
    }
    tokens.word() == Some("(") && tokens.word().is_some_and(is_name) && tokens.word() == Some(":")
}

/// The first `Attack(field:` or the like that starts on the line at `from`, and else the line's end.
fn named_struct(from: &Tokens) -> Result<usize, usize> {
    let text = from.text;
    let mut before = ' ';
    for (offset, letter) in text[from.at..].char_indices() {
        let at = from.at + offset;
        if letter == '\n' {
            return Err(at);
        }
        if letter.is_alphabetic() && !before.is_alphanumeric() {
            let word = text[at..]
                .split(|letter: char| !letter.is_alphanumeric())
                .next()
                .unwrap_or_default();
            if Kind::named(word).is_some() && opens_a_struct(Tokens { text, at }) {
                return Ok(at);
            }
        }
        before = letter;
    }
    Err(text.len())
}

/// The tokens from where the document starts. One that names its kind is preferred, since a title
/// may hold brackets too.
pub(crate) fn document(text: &str) -> Tokens<'_> {
    let mut line = Tokens::new(text);
    let mut unnamed = None;
    let mut damaged = None;
    let mut is_in_brackets = false;
    while line.at < text.len() {
        line.skip_blanks();
        let rest = &text[line.at..];
        // Tokens are asked for only here, since a quote in prose may never close.
        let starts_well =
            rest.starts_with(|letter: char| letter.is_ascii_alphabetic() || "(（".contains(letter));
        let is_named = starts_well && line.name().and_then(Kind::named).is_some();
        if starts_well && !is_named && !is_in_brackets && opens_a_struct(line.clone()) {
            unnamed.get_or_insert(line.at);
            line.at = line.closer().map_or(text.len(), |closer| closer.end);
            continue;
        }
        let end = match named_struct(&line) {
            Ok(at) => return Tokens { text, at },
            Err(end) => end,
        };
        let prose = &text[line.at..end];
        if is_named && Kind::of(&line).is_some() || prose.starts_with('{') {
            damaged.get_or_insert(line.at);
        }
        is_in_brackets |= prose.matches(['(', '[']).count() > prose.matches([')', ']']).count();
        line.at = end;
    }
    Tokens {
        text,
        at: unnamed.or(damaged).unwrap_or(0),
    }
}

/// Words may follow a document, but nothing that could be a part of it.
pub(super) fn check_below(text: &str, end: usize) -> Result<(), Mistake> {
    let mut below = Tokens { text, at: end };
    below.skip_blanks();
    let start = below.at;
    let rest = &text[below.at..];
    let here = |at: usize| at..text.ceil_char_boundary(at + 1);
    while below.at < text.len() {
        match named_struct(&below) {
            Ok(at) => {
                let help = "a file holds one attack or one level: put this in a file of its own";
                return Err(Mistake::new(here(at), "a second one starts here", help));
            }
            Err(end) => below.at = end,
        }
        below.skip_blanks();
    }
    let is_fenced = rest.starts_with('`') || rest.starts_with("~~~");
    let is_stop = rest
        .trim_end_matches(|letter| is_blank(letter) || ",;.`".contains(letter))
        .is_empty();
    let could_belong = |line: &str| {
        let line = line.trim_start_matches(is_blank);
        let is_field = line.split_once(':').is_some_and(|(name, _)| {
            name.chars()
                .all(|letter| letter.is_ascii_lowercase() || letter == '_')
                && !name.starts_with("http")
        });
        is_field || line.starts_with([',', '(', ')', '[', ']']) || line.trim_end().ends_with("),")
    };
    if is_fenced || is_stop || !rest.lines().any(could_belong) {
        return Ok(());
    }
    let closer = text.floor_char_boundary(end.saturating_sub(1));
    Err(if rest.starts_with([')', ']']) {
        Mistake::new(here(start), "this bracket closes nothing", "remove it")
    } else {
        Mistake::new(
            here(closer),
            "this bracket ends the file's contents, but more follows",
            "there may be one closing bracket too many, here or above; else remove what follows",
        )
    })
}
