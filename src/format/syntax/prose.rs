//! Finds the *document*, the RON in a file, among the prose that people put round it: a title, a
//! code fence, a greeting, a signature.

use super::kind::Kind;
use super::letters::is_blank;
use super::mistake::Mistake;
use super::tokens::Tokens;

/// How the text at some place starts, after a name if it has one.
#[derive(PartialEq)]
enum Opening {
    /// `(field:`
    Struct,
    /// Any other opening bracket, or the end of the file.
    Damaged,
    Prose,
}

/// A search for the start of a document.
struct Search<'a> {
    text: &'a str,
    /// The bytes that it may still look ahead. Prose needs a few times the file's length. Without a
    /// limit, a file in which each line opens a comment would be read again from each line.
    allowance: usize,
}

impl<'a> Search<'a> {
    fn new(text: &'a str) -> Self {
        Self {
            text,
            allowance: text.len().saturating_mul(8),
        }
    }

    fn opening(&mut self, at: usize) -> Opening {
        if self.allowance == 0 {
            return Opening::Prose;
        }
        let text = self.text;
        let mut tokens = Tokens { text, at };
        tokens.take_name();
        let opening = if tokens.take_mark("(") {
            let has_field = tokens.take_name().is_some() && tokens.take_mark(":");
            if has_field {
                Opening::Struct
            } else {
                Opening::Damaged
            }
        } else if matches!(tokens.peek(), None | Some("[" | "{")) {
            Opening::Damaged
        } else {
            Opening::Prose
        };
        self.allowance = self.allowance.saturating_sub(tokens.at - at);
        opening
    }

    /// The offset of the first `Attack(field:` or the like that starts within `line`.
    fn named_struct(&mut self, line: &str, line_at: usize) -> Option<usize> {
        let mut before = ' ';
        for (offset, letter) in line.char_indices() {
            let is_latin = letter.is_ascii_alphabetic() || matches!(letter, 'Ａ'..='ｚ');
            if is_latin && !before.is_alphanumeric() {
                let mut words = line[offset..].split(|letter: char| !letter.is_alphanumeric());
                let is_kind = words.next().and_then(Kind::named).is_some();
                if is_kind && self.opening(line_at + offset) == Opening::Struct {
                    return Some(line_at + offset);
                }
            }
            before = letter;
        }
        None
    }
}

/// The tokens from where the document starts. One that names its kind is preferred, since a title
/// may hold brackets too.
pub(crate) fn document(text: &str) -> Tokens<'_> {
    let mut search = Search::new(text);
    let mut tokens = Tokens::new(text);
    let mut unnamed = None;
    let mut damaged = None;
    let mut is_in_brackets = false;
    while tokens.at < text.len() {
        tokens.skip_blanks();
        let starts_well = |letter: char| letter.is_ascii_alphabetic() || "(（".contains(letter);
        let opening = if tokens.rest().starts_with(starts_well) {
            search.opening(tokens.at)
        } else {
            Opening::Prose
        };
        let is_named = tokens.clone().take_name().and_then(Kind::named).is_some();
        if opening == Opening::Struct && !is_named && !is_in_brackets {
            unnamed.get_or_insert(tokens.at);
            tokens.at = tokens.closer().map_or(text.len(), |closer| closer.end);
            continue;
        }
        let line = tokens.rest_of_line();
        if let Some(at) = search.named_struct(line, tokens.at) {
            return Tokens { text, at };
        }
        if is_named && opening != Opening::Prose || line.starts_with('{') {
            damaged.get_or_insert(tokens.at);
        }
        is_in_brackets |= line.matches(['(', '[']).count() > line.matches([')', ']']).count();
        tokens.at += line.len();
    }
    Tokens {
        text,
        at: unnamed.or(damaged).unwrap_or(0),
    }
}

/// Prose may follow a document, which stops at `end`, but nothing that could be a part of it.
pub(super) fn check_below(text: &str, end: usize) -> Result<(), Mistake> {
    let mut below = Tokens { text, at: end };
    below.skip_blanks();
    let start = below.at;
    let rest = below.rest();
    let here = |at: usize| at..text.ceil_char_boundary(at + 1);
    let mut search = Search::new(text);
    while below.at < text.len() {
        let line = below.rest_of_line();
        if let Some(at) = search.named_struct(line, below.at) {
            let help = "a file holds one attack or one level: put this in a file of its own";
            return Err(Mistake::new(here(at), "a second one starts here", help));
        }
        below.at += line.len();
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
