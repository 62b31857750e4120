//! Changes some fields of a file that a person wrote, and leaves every other byte as it was.

use std::ops::Range;

use serde::Serialize;
use serde::de::DeserializeOwned;

use super::layout::{HEADER, compact, lay_out};
use super::read::Document;
use super::syntax::{Member, Tokens, document};
use super::text::{self, NotText};
use crate::game::Level;

/// Why a level file was left as it was.
#[derive(Debug, thiserror::Error)]
pub(crate) enum RewriteError {
    #[error("it has changed since it was read")]
    Changed,
    #[error("the changes do not fit the way that it is written")]
    DoesNotFit,
    #[error(transparent)]
    NotText(#[from] NotText),
}

/// A change to one field.
struct Change<'a> {
    /// The fields that lead to its struct from the top of the file.
    within: Vec<&'a str>,
    /// Empty for an item that is added to a list.
    name: &'a str,
    /// As compact RON. `None` removes the field.
    value: Option<&'a str>,
}

/// A span of the file's text, and what takes its place.
type Replacement = (Range<usize>, String);

/// Turns the bytes of a level file from `old` into `new`.
pub(crate) fn rewrite_level(
    mut bytes: Vec<u8>,
    old: &Level,
    new: &Level,
) -> Result<Vec<u8>, RewriteError> {
    let holds = |bytes: &[u8], level: &Level| {
        Document::decode("", bytes)
            .and_then(|file| file.level())
            .is_ok_and(|read| read == *level)
    };
    if !holds(&bytes, old) {
        return Err(RewriteError::Changed);
    }
    let [before, after] = [old, new].map(compact);
    apply(&mut bytes, &before, &after)?;
    if !holds(&bytes, new) {
        return Err(RewriteError::DoesNotFit);
    }
    Ok(bytes)
}

/// `value` as text, with the comments that `old` has. Where `old` cannot be changed to hold it, they
/// go above `fresh`, which is the value as the game writes it.
pub(crate) fn keeping_comments<T: Serialize + DeserializeOwned>(
    old: &str,
    value: &T,
    fresh: String,
) -> String {
    let comments = comments_in(old);
    if comments.is_empty() {
        return fresh;
    }
    let held = |text: &str| Some(compact(&Document::new("", text).parse::<T>().ok()?));
    let in_place = || {
        let after = compact(value);
        let mut bytes = old.into();
        apply(&mut bytes, &held(old)?, &after).ok()?;
        let text = text::decode(bytes).ok()?;
        (held(&text)? == after).then_some(text)
    };
    in_place().unwrap_or_else(|| comments.join("\n") + "\n" + &fresh)
}

/// Comments that follow each other come as one.
pub(crate) fn comments_in(text: &str) -> Vec<String> {
    let mut end = 0;
    let tokens = Tokens::new(text).chain(std::iter::once(text.len()..text.len()));
    let gaps = tokens.map(|token| &text[std::mem::replace(&mut end, token.end)..token.start]);
    gaps.filter(|gap| !gap.trim().is_empty())
        .map(|gap| gap.replace(HEADER.trim_end(), "").trim().to_owned())
        .filter(|gap| !gap.is_empty())
        .collect()
}

/// Makes a file that holds the compact value `before` hold `after`.
fn apply(bytes: &mut Vec<u8>, before: &str, after: &str) -> Result<(), NotText> {
    for change in &changes(&Tokens::new(before), &Tokens::new(after), &[]) {
        let text = text::decode(bytes.clone())?;
        for (span, new) in replacements(&text, change).into_iter().rev() {
            text::splice(bytes, span, &new)?;
        }
    }
    Ok(())
}

/// The items that the list `new` has after those of `old`, if it starts with them all.
fn added_items<'a>(old: &Tokens<'a>, new: &Tokens<'a>) -> Option<Vec<&'a str>> {
    let start = old.as_str().strip_suffix(']')?;
    new.as_str().strip_prefix(start)?.strip_prefix(',')?;
    let added = new.members().skip(old.members().count());
    Some(added.map(|item| item.value.as_str()).collect())
}

/// What turns the struct `old` into `new`. Both are reached through the fields `within`.
fn changes<'a>(old: &Tokens<'a>, new: &Tokens<'a>, within: &[&'a str]) -> Vec<Change<'a>> {
    let fields = |owner: &Tokens<'a>| {
        owner
            .members()
            .filter_map(|member| Some((member.name?, member.value)))
    };
    let is_struct =
        |value: &Tokens<'a>| value.as_str().starts_with('(') && fields(value).next().is_some();
    let change = |name, value| Change {
        within: within.into(),
        name,
        value,
    };
    let mut found = Vec::new();
    for (name, value) in fields(new) {
        match old.field(name) {
            Some(was) if was.as_str() == value.as_str() => {}
            Some(was) if is_struct(&was) && is_struct(&value) => {
                found.extend(changes(&was, &value, &[within, &[name]].concat()));
            }
            Some(was) if let ([], Some(added)) = (within, added_items(&was, &value)) => {
                found.extend(added.into_iter().map(|item| Change {
                    within: vec![name],
                    name: "",
                    value: Some(item),
                }));
            }
            _ => found.push(change(name, Some(value.as_str()))),
        }
    }
    let gone = fields(old).filter(|(name, _)| new.field(name).is_none());
    found.extend(gone.map(|(name, _)| change(name, None)));
    found
}

/// The replacements that make one change, in the order of the text.
fn replacements(text: &str, change: &Change) -> Vec<Replacement> {
    let mut within = change.within.iter();
    let Some(owner) = within.try_fold(document(text), |owner, name| owner.field(name)) else {
        return Vec::new();
    };
    match (owner.member(change.name), change.value) {
        (Some(member), Some(value)) => {
            let span = member.value.span();
            let indent = indent(text, member.start);
            let before = line_before(text, span.start);
            let lead = before.to_owned() + &comments(text, span.clone(), indent);
            let laid = lay_out(&lead, value, indent, false);
            vec![(span, laid[before.len()..].into())]
        }
        (Some(member), None) => vec![removal(text, &member)],
        (None, Some(value)) => {
            insertion(text, &owner, change.name, value, change.within.is_empty())
                .unwrap_or_default()
        }
        (None, None) => Vec::new(),
    }
}

fn line_before(text: &str, at: usize) -> &str {
    text[..at].rsplit('\n').next().unwrap_or_default()
}

fn indent(text: &str, at: usize) -> &str {
    let line = line_before(text, at);
    &line[..line.len() - line.trim_start().len()]
}

/// The comments in `span`, each ending its line. They outlive the value that they stood in.
fn comments(text: &str, span: Range<usize>, indent: &str) -> String {
    let part = &text[span];
    let mut end = 0;
    let gaps = Tokens::new(part)
        .map(|token| part[std::mem::replace(&mut end, token.end)..token.start].trim());
    gaps.filter(|gap| !gap.is_empty())
        .map(|comment| format!("{comment}\n{indent}"))
        .collect()
}

/// Takes out a field with its comma and the blanks before it, or its whole line if it has one to itself.
fn removal(text: &str, member: &Member) -> Replacement {
    let start = member.start;
    let lead = line_before(text, member.start);
    let end = member.value.comma().unwrap_or(member.value.span()).end;
    let kept = comments(text, start..end, indent(text, start));
    let is_first_on_line = lead.trim().is_empty();
    let span = if kept.is_empty() && !is_first_on_line {
        start - (lead.len() - lead.trim_end().len())..end
    } else if kept.is_empty() && text[end..].starts_with('\n') {
        start - lead.len()..end + 1
    } else {
        start..end
    };
    (span, kept)
}

/// A new field goes last. It gets a line of its own in the outermost struct (`is_top`), and in one
/// whose closing bracket starts a line.
fn insertion(
    text: &str,
    owner: &Tokens,
    name: &str,
    value: &str,
    is_top: bool,
) -> Option<Vec<Replacement>> {
    let closer = owner.closer()?.start;
    let last = owner.members().last();
    let starts_line = |at| line_before(text, at).trim().is_empty();
    let indent = match owner.members().find(|member| starts_line(member.start)) {
        Some(member) => indent(text, member.start).into(),
        None => format!("{}    ", indent(text, closer)),
    };
    let label = if name.is_empty() {
        String::new()
    } else {
        format!("{name}: ")
    };
    let own_line = lay_out(&format!("{indent}{label}"), value, &indent, false);
    let end = last.as_ref().map_or(closer, |last| last.value.span().end);
    if starts_line(closer) {
        let comma = last
            .filter(|last| last.value.comma().is_none())
            .map(|_| (end..end, ",".into()));
        let line = closer - line_before(text, closer).len();
        let field = (line..line, own_line + ",\n");
        return Some(comma.into_iter().chain([field]).collect());
    }
    let comma = if last.is_some() { "," } else { "" };
    let new = if is_top {
        format!("{comma}\n{own_line}")
    } else {
        let before = line_before(text, end);
        let lead = format!("{before}{comma} {label}");
        lay_out(&lead, value, self::indent(text, end), false)[before.len()..].into()
    };
    Some(vec![(end..end, new)])
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::format::tests::level_in;
    use crate::format::{campaign, to_ron};
    use crate::game::{Par, Plan};
    use crate::grid::Pos;

    /// The file, after `change` is made to the level that it holds.
    fn rewritten(bytes: &[u8], change: impl FnOnce(&mut Level)) -> Vec<u8> {
        let old = level_in(bytes);
        let mut new = old.clone();
        change(&mut new);
        rewrite_level(bytes.into(), &old, &new).unwrap()
    }

    fn answer(level: &mut Level) {
        level.solution = Some(Plan {
            traitors: vec![Pos::new(1, 1)],
            ..Plan::default()
        });
        level.par.nodes = Some(Par {
            value: 3,
            optimal: true,
            by: None,
        });
    }

    #[test]
    fn only_what_changed_is_written_and_every_comment_stays() {
        let before = "Week 1\n```\nlevel(\n  k: 1,  source: (7,7),\n  Solution: (traitors: [ # corner\n (at: (0, 0))]),\n  par: (\n    nodes: ( value: 1 /* low */,\n      by: (traitors: []),\n    ),\n    packets: (value: 0x0) // none\n  ),\n)\n```";
        let after = "Week 1\n```\nlevel(\n  k: 1,  source: (7,7),\n  Solution: (traitors: # corner\n  [(at: (1, 1))]),\n  par: (\n    nodes: ( value: 3 /* low */,\n      optimal: true,\n    ),\n    packets: (value: 0x0) // none\n  ),\n)\n```";
        assert_eq!(
            String::from_utf8(rewritten(before.as_bytes(), answer)).unwrap(),
            after
        );
    }

    #[test]
    fn a_file_keeps_its_encoding_and_its_line_ends() {
        let before = "// café\r\nLevel(k: 1, source: (7, 7))\r\n";
        let after = "// café\r\nLevel(k: 1, source: (7, 7),\r\n    solution: (traitors: [(at: (1, 1))]),\r\n    par: (nodes: (value: 3, optimal: true)))\r\n";
        let encodings: [fn(&str) -> Vec<u8>; 3] = [
            |text| format!("\u{feff}{text}").into_bytes(),
            |text| {
                format!("\u{feff}{text}")
                    .encode_utf16()
                    .flat_map(u16::to_le_bytes)
                    .collect()
            },
            |text| encoding_rs::WINDOWS_1252.encode(text).0.into(),
        ];
        for encode in encodings {
            assert_eq!(rewritten(&encode(before), answer), encode(after));
        }
    }

    #[test]
    fn the_answers_of_every_built_in_level_can_be_taken_out_and_put_back() {
        for level in campaign::levels() {
            let bare = rewritten(to_ron("Level", level).as_bytes(), |level| {
                *level = level.without_answers()
            });
            let text = String::from_utf8_lossy(&bare);
            assert!(!text.contains("solution: ("), "{}", level.name);
            let whole = rewritten(&bare, |bare| *bare = level.clone());
            assert_eq!(&level_in(whole), level);
        }
    }
}
