//! The text that a student typed into a course site's box, which the site saves as HTML.

/// The tags at which a line ends.
const BREAKS: [&str; 12] = [
    "br",
    "p",
    "div",
    "pre",
    "li",
    "tr",
    "h1",
    "h2",
    "h3",
    "h4",
    "title",
    "blockquote",
];

pub(super) fn is_html(name: &str, text: &str) -> bool {
    let name = name.to_lowercase();
    name.ends_with(".html") || name.ends_with(".htm") || text.trim_start().starts_with('<')
}

pub(super) fn text_of(html: &str) -> String {
    let mut parts = html.split('<');
    let mut text = String::from(parts.next().unwrap_or_default());
    for part in parts {
        let is_tag =
            part.starts_with(|first: char| first.is_ascii_alphabetic() || "/!?".contains(first));
        match part.split_once('>').filter(|_| is_tag) {
            Some((tag, after)) => {
                let mut words = tag.trim_start_matches('/').split(['/', ' ', '\n', '\t']);
                let name = words.next().unwrap_or_default().to_ascii_lowercase();
                if BREAKS.contains(&name.as_str()) && !text.ends_with('\n') {
                    text.push('\n');
                }
                text.push_str(after);
            }
            None => text.extend(["<", part]),
        }
    }
    html_escape::decode_html_entities(&text).replace('\u{a0}', " ")
}
