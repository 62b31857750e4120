//! Fitting text by its width on screen. Whatever comes out is safe to show.

use ratatui::text::Line;
use unicode_segmentation::UnicodeSegmentation;
use unicode_width::UnicodeWidthStr;

use crate::ui::screen::Context;
use crate::words::plain;

/// `G_2` as a word of its own becomes G₂. In a file's name it stays as it is.
fn typeset(text: &str) -> String {
    let word = |word: &str| {
        let bare = word.trim_end_matches([' ', '.', ',', ':', ';', '?', ')']);
        let tier = bare.strip_prefix("G_").filter(|tier| tier.len() == 1);
        match tier.and_then(|tier| "₀₁₂₃₄₅₆₇₈₉".chars().nth(tier.parse().ok()?))
        {
            Some(subscript) => format!("G{subscript}{}", &word[bare.len()..]),
            None => word.to_owned(),
        }
    };
    let text = plain(text);
    if text.contains("G_") {
        text.split_inclusive(' ').map(word).collect()
    } else {
        text
    }
}

/// One line of at most `width` columns, ending in `…` if it was longer.
pub(crate) fn cut(text: &str, width: usize) -> String {
    let text = typeset(&text[..text.floor_char_boundary(width * 16 + 16)]);
    if text.width() <= width {
        return text;
    }
    let mut used = 0;
    let fits = |grapheme: &&str| {
        used += grapheme.width();
        used < width
    };
    text.graphemes(true)
        .take_while(fits)
        .chain(["…"].into_iter().take(width))
        .collect()
}

/// Neither a position such as `(3, 4)` nor a number such as `1e-5` is broken.
pub(crate) fn wrap(text: &str, width: usize) -> Vec<String> {
    crate::scene::wrap(&typeset(&text[..text.floor_char_boundary(20_000)]), width)
}

/// A level's prose: a blank line starts a paragraph, and any other run of blanks is one space.
pub(crate) fn paragraphs(text: &str) -> Vec<String> {
    let lines: Vec<&str> = text.lines().map(str::trim).collect();
    lines
        .split(|line| line.is_empty())
        .filter(|lines| !lines.is_empty())
        .map(|lines| lines.join(" "))
        .collect()
}

/// A level's prose as lines, with each action that it names in braces shown as its key.
pub(crate) fn prose(text: &str, width: usize, cx: &Context) -> Vec<Line<'static>> {
    let paragraphs = paragraphs(&cx.keymap.expand(text));
    let spaced = paragraphs
        .iter()
        .flat_map(|paragraph| [String::new()].into_iter().chain(wrap(paragraph, width)));
    spaced.skip(1).map(Line::from).collect()
}
