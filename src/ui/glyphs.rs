//! Screens draw in Unicode. Where the terminal's font lacks a glyph, this finds the nearest that it has.

use unicode_normalization::UnicodeNormalization;
use unicode_width::UnicodeWidthChar;

use crate::platform::Font;

const CONSOLE_SIGNS: &str = "─│┌┐└┘├┤┬┴┼═║╔╗╚╝╠╣╦╩╬█▀▄▌▐░▒▓■·•«»←↑→↓▲▼≤≥≈±°÷";

/// For each of U+2500 to U+257F, the plain or double line that reaches the same sides.
const LINES: &str = "\
    ─═│║─═│║─═│║┌┌┌╔┐┐┐╗└└└╚┘┘┘╝├├├├├├├╠┤┤┤┤┤┤┤╣┬┬┬┬┬┬┬╦┴┴┴┴┴┴┴╩┼┼┼┼\
    ┼┼┼┼┼┼┼┼┼┼┼╬─═│║═║┌┌╔┐┐╗└└╚┘┘╝├├╠┤┤╣┬┬╦┴┴╩┼┼╬┌┐┘└/\\X─│─│═║═║─│─│";

/// A plain sign, and the rarer ones that it stands in for.
const STAND_INS: [(char, &str); 27] = [
    ('←', "↚↜↞↢↤↩↫↰↲↵↼↽⇇⇍⇐⇚⇜⇠⇤⇦⇷⇺⇽⟵⟸⟻⬅⭠"),
    ('→', "↛↝↠↣↦↪↬↱↳⇀⇁⇉⇏⇒⇛⇝⇢⇥⇨⇸⇻⇾⟶⟹⟼➔➙➛➜➝➞➟➡➢➣➤⮕⭢"),
    ('↑', "↟↥↾↿⇈⇑⇞⇡⇧⤴⬆⭡"),
    ('↓', "↡↧↴⇂⇃⇊⇓⇟⇣⇩⤵⬇⭣"),
    ('▲', "△▴▵⏶"),
    ('▼', "▽▾▿⏷"),
    ('•', "●◉⬤"),
    ('·', "∙⋅‧"),
    ('■', "▪◼◾▬▮⬛"),
    ('<', "←◀◁◂◃◄◅⏴‹«≤⟨❮"),
    ('>', "→▶▷▸▹►▻⏵›»≥⟩❯"),
    ('^', "↑▲"),
    ('v', "↓▼"),
    ('-', "─‐‑‒–—―−↔⇔⇄⇆⟷▔"),
    ('=', "═≡‖⏸"),
    ('|', "│║▏▎▕↕⇕⇅¦"),
    ('/', "░↗↙⇗⇙÷⁄∕"),
    ('\\', "↖↘⇖⇘"),
    ('_', "▁▂▃"),
    ('#', "■▣▤▥▦▧▨▩"),
    ('o', "○◌◎◯◦◇◊□▢▫◻◽☆☐°∘⬜"),
    ('+', "◐◑◒◓◧◨±⊕✚"),
    ('x', "✓✔✕✖✗✘×⊗⊘☒"),
    ('~', "≈≃∼∞"),
    ('.', "·⋯"),
    ('\'', "‘’′"),
    ('"', "“”„″"),
];

impl Font {
    fn has(self, glyph: char) -> bool {
        // Letters from U+1D00 on are mostly raised, lowered or ornate ones.
        let is_letter = || glyph.is_alphabetic() && matches!(glyph, 'À'..'ʰ' | 'Ά'..'ᴀ');
        match self {
            _ if glyph.is_ascii() => true,
            Self::Ascii => false,
            Self::Console => {
                CONSOLE_SIGNS.contains(glyph) || is_letter() && glyph.width() == Some(1)
            }
            Self::Unicode => true,
        }
    }

    /// What to draw in place of `symbol`, if it cannot be drawn itself.
    pub(crate) fn substitute(self, symbol: &str) -> Option<char> {
        if symbol.contains(char::is_control) {
            return Some('?');
        } else if symbol.chars().all(|glyph| self.has(glyph)) {
            return None;
        }
        let first = symbol.nfc().next();
        std::iter::successors(first, |&glyph| Some(plainer(glyph))).find(|&glyph| self.has(glyph))
    }
}

/// One step towards ASCII.
fn plainer(glyph: char) -> char {
    if let Some((sign, _)) = STAND_INS.iter().find(|(_, others)| others.contains(glyph)) {
        return *sign;
    }
    match glyph {
        '\u{2500}'..='\u{257f}' => LINES
            .chars()
            .nth(glyph as usize - 0x2500)
            .filter(|&line| line != glyph)
            .unwrap_or('+'),
        '█' => '#',
        '\u{2580}'..='\u{259f}' | '\u{1fb00}'..='\u{1fbff}' => '█',
        '\u{2800}' => ' ',
        // A subscript, a circled digit or an accented letter is made from a plain one.
        _ => match glyph.nfkd().next().filter(|&base| base != glyph) {
            Some('=') if glyph == '≠' => '#',
            Some(base) => base,
            None if glyph.is_alphanumeric() || glyph == char::REPLACEMENT_CHARACTER => '?',
            None => '*',
        },
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn fitted(font: Font, text: &str) -> String {
        text.chars()
            .map(|glyph| font.substitute(&glyph.to_string()).unwrap_or(glyph))
            .collect()
    }

    #[test]
    fn a_glyph_keeps_its_direction_and_its_digit() {
        let text = "★◐▸⇐▴▽ ╭━┳╮┆╯╋╲ ▀▇▂ G₂ᵏ①… é ж 広\x1b";
        assert_eq!(
            fitted(Font::Console, text),
            "*+>←▲▼ ┌═╦┐│┘╬\\ ▀█_ G2k1. é ж ??"
        );
        assert_eq!(
            fitted(Font::Ascii, text),
            "*+><^v +=++|++\\ ##_ G2k1. e ? ??"
        );
        assert_eq!(fitted(Font::Unicode, text), text.replace('\x1b', "?"));
        assert_eq!(Font::Console.substitute("e\u{301}"), Some('é'));
    }

    #[test]
    fn every_sign_has_a_stand_in() {
        assert_eq!(LINES.chars().count(), 128);
        for sign in ('\u{2010}'..='\u{2bff}').filter(|sign| !sign.is_alphanumeric()) {
            let [ascii, console] =
                [Font::Ascii, Font::Console].map(|font| fitted(font, &sign.to_string()));
            assert!(
                ascii.is_ascii() && (ascii != "?" || sign < '\u{2190}'),
                "{sign} gave {ascii}"
            );
            assert!(
                console.chars().all(|glyph| Font::Console.has(glyph)),
                "{sign} gave {console}"
            );
        }
    }
}
