//! A terminal sends the letter and not the key. This finds the key, for layouts with no Latin letters.

/// The three rows of letters on a US keyboard, and the key before the digits.
const PLACES: &str = "qwertyuiop[]asdfghjkl;'zxcvbnm,.`";

/// The same keys on other layouts. A space is a key that gives no letter of its own.
const LAYOUTS: [&str; 6] = [
    // Russian, and where Ukrainian and Belarusian differ from it.
    "йцукенгшщзхъфывапролджэячсмитьбюё",
    "        ў  ї і                  ґ",
    // Greek, Hebrew, Arabic and Korean.
    " ςερτυθιοπ  ασδφγηξκλ  ζχψωβνμ",
    "  קראטוןםפ  שדגכעיחלךף זסבהנמצתץ",
    "ضصثقفغعهخحجدشسيبلاتنمكطئءؤر ىةوزذ",
    "ㅂㅈㄷㄱㅅㅛㅕㅑㅐㅔ  ㅁㄴㅇㄹㅎㅗㅓㅏㅣ  ㅋㅌㅊㅍㅠㅜㅡ",
];

/// What the key that typed `letter` types on a US keyboard.
pub(crate) fn latin(letter: char) -> Option<char> {
    match letter {
        _ if letter.is_ascii() => Some(letter),
        // Chinese and Japanese input methods give the wide forms of ASCII.
        '\u{3000}' => Some(' '),
        '！'..='～' => char::from_u32(letter as u32 - '！' as u32 + '!' as u32),
        _ => {
            let small = letter.to_lowercase().next()?;
            let at = LAYOUTS
                .iter()
                .find_map(|keys| keys.chars().position(|key| key == small))?;
            let place = PLACES.chars().nth(at)?;
            Some(if small == letter {
                place
            } else {
                place.to_ascii_uppercase()
            })
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_row_of_each_layout_starts_and_ends_on_its_key() {
        let places = |text: &str| {
            text.chars()
                .map(|key| latin(key).unwrap_or('*'))
                .collect::<String>()
        };
        assert_eq!(places("йзфдяьюЧіїў"), "qpalzm.Xs]o");
        assert_eq!(places("ςπαλζμΧ"), "wpalzmX");
        assert_eq!(places("קפשךזצ"), "epalzm");
        assert_eq!(places("ضحشمئة"), "qpalzm");
        assert_eq!(places("ㅂㅔㅁㅣㅋㅡ"), "qpalzm");
        assert_eq!(places("ｘ？\u{3000}é"), "x? *");
    }
}
