//! The legend of a board, a map or a chart, in as few lines as it fits in.

use ratatui::style::Style;
use ratatui::text::{Line, Span};

use super::map_cell::{blamed, lettered, shade};
use super::signs::{
    MemberGlyph, barred_glyph, lane_glyph, lit_tint, open_tint, outline_glyphs, stroke_glyphs,
    unheard_glyph,
};
use crate::grid::Side;
use crate::scene::map::{Class, Pixel};
use crate::scene::{Entry, Ink, Legend, Mark, Sign, Staircase};
use crate::ui::theme::Theme;

/// Each sign with its name, in lines of at most `width` columns.
pub(crate) fn legend_lines(legend: &Legend, width: usize, theme: &Theme) -> Vec<Line<'static>> {
    let mut lines: Vec<Line> = Vec::new();
    for Entry { sign, name, .. } in &legend.entries {
        let entry = [
            sample(*sign, theme),
            Span::styled(format!(" {name}  "), theme.dim),
        ];
        let needed = entry[0].width() + entry[1].width();
        let has_room = |line: &&mut Line| line.width() + needed <= width + 2;
        match lines.iter_mut().find(has_room) {
            Some(line) => line.extend(entry),
            None => lines.push(entry.to_vec().into()),
        }
    }
    lines
}

/// A few columns that look as `sign` does in its picture.
pub(crate) fn sample(sign: Sign, theme: &Theme) -> Span<'static> {
    let cell = |(glyph, style): (char, Style)| Span::styled(glyph.to_string(), style);
    match sign {
        Sign::Member(member) => {
            let sign = MemberGlyph::of(member, theme);
            cell((sign.glyph, sign.style(theme)))
        }
        Sign::Note(note, ink) => cell((note.glyph(), theme.strong(theme.of(ink)))),
        Sign::Lit if theme.is_rich() => Span::styled("  ", Style::new().bg(lit_tint(theme))),
        Sign::Lit => Span::styled("()", theme.accent),
        Sign::Open if theme.is_rich() => Span::styled("  ", Style::new().bg(open_tint(theme))),
        Sign::Open => Span::styled("{}", theme.strong(theme.text)),
        Sign::Region(Mark::Barred) => cell(barred_glyph(theme)),
        Sign::Region(mark) => {
            let corners = outline_glyphs(mark, theme).map(|line| String::from_iter(&line[2..4]));
            Span::styled(corners.unwrap_or_default(), theme.of(mark.ink()))
        }
        Sign::Stroke(kind, ink, tone) => {
            let (shaft, head) = stroke_glyphs(kind, Side::East, theme);
            Span::styled(format!("{shaft}{head}"), theme.toned(ink, tone))
        }
        Sign::Unheard => cell(unheard_glyph(theme)),
        Sign::Lane(lane) => cell(lane_glyph(lane, theme)),
        Sign::WorkingLanes(lanes) => Span::styled(format!("─{lanes}─"), theme.dim),
        Sign::Nodes(class) => map_sample(class, None, theme),
        Sign::MapRegion(mark) => map_sample(Class::Informed, Some(mark), theme),
        Sign::Blamed => cell(blamed(theme)),
        Sign::OwnHarm => cell((Staircase::OWN, theme.strong(theme.text))),
        Sign::Bound => Span::styled("━", theme.source),
        Sign::Step => Span::styled("█", theme.toned(Ink::Lie(0), Staircase::STEP)),
        Sign::Unproved => Span::styled("?", theme.dim),
    }
}

fn map_sample(class: Class, mark: Option<Mark>, theme: &Theme) -> Span<'static> {
    let pixel = Pixel {
        mark,
        ..Pixel::of(class)
    };
    let (letter, style) = lettered(pixel, theme);
    if class >= Class::Traitor {
        return Span::styled(format!("{letter} "), style);
    }
    let Some(palette) = theme.pixel_palette() else {
        return Span::styled(format!("{letter}{letter}"), style);
    };
    let glyphs = match mark {
        None => "██",
        Some(Mark::Barred) => "▀▄",
        Some(_) => "━━",
    };
    Span::styled(glyphs, shade(pixel, &palette, theme))
}
