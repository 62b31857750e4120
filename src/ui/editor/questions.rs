//! The editor's typed questions, and how their answers are read.

use std::rc::Rc;

use super::edited::Shared;
use crate::game::WrittenLevel;
use crate::ui::popup::Ask;
use crate::ui::screen::Context;

/// Asks for a line of text, which `parse` turns into what `set` stores.
pub(crate) fn ask<T>(
    shared: &Shared,
    [title, hint, start]: [&str; 3],
    parse: fn(&str) -> Result<T, String>,
    set: impl Fn(&mut WrittenLevel, T) + 'static,
) -> impl Fn(&mut Context) + 'static
where
    T: 'static,
{
    let shared = shared.clone();
    let words = [title, hint, start].map(String::from);
    let set = Rc::new(set);
    move |cx| {
        let shared = shared.clone();
        let set = set.clone();
        cx.open(Ask::new(
            &words[0],
            &words[1],
            &words[2],
            move |text, cx| {
                let value = parse(text)?;
                shared.borrow_mut().change(cx, |level| set(level, value))
            },
        ));
    }
}

/// On one line, two slashes stand for the gap between paragraphs.
pub(crate) fn prose(text: &str) -> Result<String, String> {
    Ok(text.split(" // ").collect::<Vec<_>>().join("\n\n"))
}

pub(crate) fn number(text: &str) -> Result<u64, String> {
    text.replace([',', '_'], "")
        .parse()
        .map_err(|_| "Give a whole number.".into())
}
