//! The legend of a picture, in as few lines as it fits in.

use ratatui::text::{Line, Span};

use crate::ui::theme::Theme;

/// Each sign with its name, in lines of at most `width` columns.
pub(crate) fn packed(
    signs: impl IntoIterator<Item = (Span<'static>, String)>,
    width: usize,
    theme: &Theme,
) -> Vec<Line<'static>> {
    let mut lines: Vec<Line> = Vec::new();
    for (sign, name) in signs {
        let entry = [sign, Span::styled(format!(" {name}  "), theme.dim)];
        match lines
            .last_mut()
            .filter(|line| line.width() + entry[0].width() + entry[1].width() <= width + 2)
        {
            Some(line) => line.extend(entry),
            None => lines.push(entry.to_vec().into()),
        }
    }
    lines
}
