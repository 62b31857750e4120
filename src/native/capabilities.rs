//! Guesses from the environment's variables what the terminal can show.

use crate::platform::{Capabilities, Depth, Font};

/// Terminals whose names do not say that they have 256 colours.
const MODERN: [&str; 7] = [
    "kitty",
    "alacritty",
    "foot",
    "ghostty",
    "wezterm",
    "contour",
    "rio",
];

pub(super) fn guess(is_windows: bool, variable: impl Fn(&str) -> Option<String>) -> Capabilities {
    let set = |name| {
        variable(name)
            .filter(|value| !value.is_empty())
            .map(|value| value.to_lowercase())
    };
    let term = set("TERM").unwrap_or_default();
    let has_part = |wanted: &[&str]| term.split(['-', '.']).any(|part| wanted.contains(&part));
    // Such as vt100 and vt220, which have neither colour nor Unicode.
    let is_dec = term
        .strip_prefix("vt")
        .is_some_and(|model| model.starts_with(char::is_numeric));
    let is_console = has_part(&["linux", "cons25"]);
    let says_true_colour = matches!(set("COLORTERM").as_deref(), Some("truecolor" | "24bit"))
        || set("WT_SESSION").is_some()
        || is_windows;
    let depth = if is_dec || has_part(&["mono", "m"]) {
        Depth::NoColour
    } else if is_console {
        Depth::Colours16
    // GNU screen hands on the variables of the terminal round it, but not its colours.
    } else if says_true_colour && set("STY").is_none() || has_part(&["direct", "truecolor"]) {
        Depth::TrueColour
    } else if term.contains("256color") || has_part(&MODERN) {
        Depth::Colours256
    } else {
        Depth::Colours16
    };
    let locale = set("LC_ALL")
        .or_else(|| set("LC_CTYPE"))
        .or_else(|| set("LANG"));
    let is_legacy = locale.is_some_and(|locale| !locale.replace('-', "").contains("utf8"));
    // The old console window borrows no glyph from another font.
    let is_conhost =
        is_windows && term.is_empty() && set("WT_SESSION").or(set("TERM_PROGRAM")).is_none();
    let font = if is_dec || is_legacy && !is_windows {
        Font::Ascii
    } else if is_console || is_conhost {
        Font::Console
    } else {
        Font::Unicode
    };
    let is_light =
        set("COLORFGBG").is_some_and(|pair| pair.ends_with(";15") || pair.ends_with(";7"));
    Capabilities {
        depth,
        font,
        is_light,
        refuses_colour: set("NO_COLOR").is_some(),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn guessed(is_windows: bool, variables: &str) -> (Depth, Font) {
        let found = guess(is_windows, |name| {
            variables
                .split(' ')
                .find_map(|pair| Some(pair.strip_prefix(name)?.strip_prefix('=')?.into()))
        });
        (found.depth, found.font)
    }

    #[test]
    fn the_environment_says_what_the_terminal_can_show() {
        use {Depth::*, Font::*};
        for (variables, wanted) in [
            (
                "COLORTERM=truecolor LANG=en_GB.UTF-8",
                (TrueColour, Unicode),
            ),
            (
                "TERM=xterm-256color LC_ALL=C LANG=C.utf8",
                (Colours256, Ascii),
            ),
            ("TERM=vte-256color LC_CTYPE=UTF-8", (Colours256, Unicode)),
            ("TERM=xterm-kitty", (Colours256, Unicode)),
            (
                "TERM=screen.xterm-256color STY=1.pts COLORTERM=truecolor",
                (Colours256, Unicode),
            ),
            ("TERM=vte", (Colours16, Unicode)),
            ("TERM=linux COLORTERM=truecolor", (Colours16, Console)),
            ("TERM=screen.linux", (Colours16, Console)),
            ("TERM=xterm-mono", (NoColour, Unicode)),
            ("TERM=vt220", (NoColour, Ascii)),
        ] {
            assert_eq!(guessed(false, variables), wanted, "{variables}");
        }
        assert_eq!(guessed(true, ""), (TrueColour, Console));
        assert_eq!(
            guessed(true, "WT_SESSION=1 LANG=en_US"),
            (TrueColour, Unicode)
        );
    }
}
