//! Which file uses which, with each name followed through re-exports to the file that defines it.

use std::collections::{BTreeMap, BTreeSet};

/// A module's path from the crate's root.
pub(crate) type Module = Vec<String>;

#[derive(Default)]
struct Source {
    /// What each `use` calls a thing, and its path as written.
    imports: BTreeMap<String, Module>,
    /// Every path that it imports or spells out, but not those that it only re-exports.
    paths: Vec<Module>,
}

pub(crate) struct Imports(BTreeMap<Module, Source>);

impl Imports {
    /// Takes each module's code, without its comments.
    pub(crate) fn of(modules: impl IntoIterator<Item = (Module, String)>) -> Self {
        Self(
            modules
                .into_iter()
                .map(|(module, code)| (module, read(&code)))
                .collect(),
        )
    }

    /// Each circle among the files and subfolders of one folder, as the imports that close it.
    /// A folder's `mod.rs` is one of its files.
    pub(crate) fn circles(&self) -> Vec<String> {
        let mut edges: BTreeMap<(Module, Module), String> = BTreeMap::new();
        for (user, source) in &self.0 {
            for path in &source.paths {
                let Some(used) = self.resolve(user, path) else {
                    continue;
                };
                let shared = user.iter().zip(&used).take_while(|(a, b)| a == b).count();
                let [from, to] =
                    [user, &used].map(|module| &module[..module.len().min(shared + 1)]);
                if from != to {
                    let example = format!("{} uses {}", user.join("/"), path.join("::"));
                    edges.entry((from.into(), to.into())).or_insert(example);
                }
            }
        }
        let leads_to = |start: &Module, end: &Module| {
            let mut seen = BTreeSet::new();
            let mut open = vec![start];
            while let Some(at) = open.pop() {
                let next = edges
                    .keys()
                    .filter(|(from, _)| from == at)
                    .map(|(_, to)| to);
                open.extend(next.filter(|&to| seen.insert(to)));
            }
            seen.contains(end)
        };
        let in_circles = edges.iter().filter(|((from, to), _)| leads_to(to, from));
        in_circles
            .map(|((_, to), example)| format!("{example}, in {}", to.join("/")))
            .collect()
    }

    /// The module that defines what `path` names in `module`. `None` if it is not of this crate.
    fn resolve(&self, module: &Module, path: &[String]) -> Option<Module> {
        let mut at = module.clone();
        for (step, name) in path.iter().enumerate() {
            let child = [&at[..], std::slice::from_ref(name)].concat();
            match name.as_str() {
                "crate" => at.clear(),
                "super" => drop(at.pop()),
                "self" => {}
                _ if self.0.contains_key(&child) => at = child,
                _ => match self
                    .0
                    .get(&at)?
                    .imports
                    .get(name)
                    .filter(|import| import[0] != *name)
                {
                    Some(import) => {
                        return self.resolve(&at, &[import, &path[step + 1..]].concat());
                    }
                    None => return (step > 0).then_some(at),
                },
            }
        }
        Some(at)
    }
}

/// `code` with each `pub(..)` as a plain `pub`, since the path in a visibility is no import.
fn without_visibilities(code: &str) -> String {
    let mut pieces = code.split("pub(");
    let first = pieces.next().into_iter();
    first
        .chain(pieces.map(|piece| piece.split_once(')').map_or(piece, |(_, rest)| rest)))
        .collect::<Vec<_>>()
        .join("pub")
}

fn read(code: &str) -> Source {
    let code = without_visibilities(code).replace("pub use ", "pub_use ");
    let spaced = ["::", "{", "}", ",", ";"]
        .iter()
        .fold(code, |code, mark| code.replace(mark, &format!(" {mark} ")));
    let is_break = |letter: char| !letter.is_alphanumeric() && !"_:{},;".contains(letter);
    let mut tokens = spaced
        .split(is_break)
        .filter(|token| !token.is_empty())
        .peekable();
    let mut source = Source::default();
    // The paths that the open braces of a `use` continue, if this is one.
    let mut prefixes = Vec::<Module>::new();
    let mut is_import = false;
    let mut is_export = false;
    while let Some(token) = tokens.next() {
        match token {
            "use" => is_import = tokens.peek().is_some_and(|next| *next != "{"),
            "pub_use" => (is_import, is_export) = (true, true),
            ";" => (prefixes, is_import, is_export) = (Vec::new(), false, false),
            "}" => drop(prefixes.pop()),
            "{" | "," | "::" => {}
            first => {
                let mut path = prefixes.last().cloned().unwrap_or_default();
                path.extend((first != "self" || path.is_empty()).then(|| first.to_owned()));
                while tokens.next_if_eq(&"::").is_some() {
                    path.extend(
                        tokens
                            .next_if(|next| !"{};,".contains(next))
                            .map(String::from),
                    );
                }
                if is_import && tokens.next_if_eq(&"{").is_some() {
                    prefixes.push(path);
                } else if path.len() > 1 {
                    if is_import {
                        let alias = tokens.next_if_eq(&"as").and_then(|_| tokens.next());
                        source
                            .imports
                            .insert(alias.unwrap_or(&path[path.len() - 1]).into(), path.clone());
                    }
                    source.paths.extend((!is_export).then_some(path));
                }
            }
        }
    }
    source
}

#[test]
fn a_circle_is_found_through_re_exports_and_subfolders() {
    let circles = |last: &str| {
        let modules = [
            (
                "top",
                "mod a; mod b; pub use a::{A, Other as Renamed}; pub(crate) use b::B; struct Own(b::B);",
            ),
            (
                "top/a",
                "use std::fmt; use super::{B, b::{self}}; pub struct A;",
            ),
            ("top/b", "mod inner; pub use inner::B;"),
            ("top/b/inner", last),
        ];
        let module =
            |(path, code): (&str, &str)| (path.split('/').map(String::from).collect(), code.into());
        Imports::of(modules.map(module)).circles().len()
    };
    assert_eq!(circles("use std::fmt; pub struct B;"), 0);
    assert_eq!(circles("use crate::top::Renamed; pub struct B;"), 2);
    assert_eq!(circles("pub struct B(Vec<super::super::A>);"), 2);
    assert_eq!(circles("pub struct B(crate::top::Own);"), 2);
    assert_eq!(circles("pub(in crate::top) struct B;"), 0);
}
