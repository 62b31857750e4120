//! Breaks a caption into lines.

const NO_BREAK: &str = "\u{a0}";

/// Neither a position such as `(3, 4)` nor a number such as `1e-5` is broken.
pub(crate) fn wrap(text: &str, width: usize) -> Vec<String> {
    let is_digit = |letter: char| letter.is_ascii_digit();
    let mut glued = String::new();
    for part in text.replace(NO_BREAK, " ").split_inclusive(", ") {
        let follows_row = glued
            .strip_suffix(", ")
            .is_some_and(|row| row.ends_with(is_digit));
        if follows_row && part.trim_start_matches(is_digit).starts_with(')') {
            glued.pop();
            glued += NO_BREAK;
        }
        glued += part;
    }
    let options =
        textwrap::Options::new(width.max(1)).word_splitter(textwrap::WordSplitter::NoHyphenation);
    textwrap::wrap(&glued, options)
        .iter()
        .map(|line| line.replace(NO_BREAK, " "))
        .collect()
}
