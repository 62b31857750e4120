//! The key to a drawing: only the signs that are on it.

use ratatui::style::Style;
use ratatui::text::{Line, Span};

use super::drawing::{Drawing, LaneSign, Look, Member, Role, StrokeKind};
use super::ground::outline;
use super::links::{glyphs, lane_glyph};
use super::members::chip;
use crate::export::picture::Mark;
use crate::grid::Side;
use crate::ui::theme::Theme;
use crate::ui::widgets::packed;

impl Drawing {
    /// In lines of at most `width` columns, the signs that a newcomer needs most first.
    pub(crate) fn legend(&self, width: usize, theme: &Theme) -> Vec<Line<'static>> {
        let signs = [
            self.ground_signs(theme),
            self.member_signs(theme),
            self.link_signs(theme),
        ]
        .concat();
        packed(
            signs.into_iter().map(|(sign, name)| (sign, name.into())),
            width,
            theme,
        )
    }

    fn ground_signs(&self, theme: &Theme) -> Vec<(Span<'static>, &'static str)> {
        let marks = [
            (Mark::Target, "target"),
            (Mark::Spared, "to spare"),
            (Mark::Barred, "barred"),
        ]
        .into_iter();
        let shown = marks.filter(|(mark, _)| self.marked(self.block, *mark).is_some());
        let sign = |mark| {
            outline(mark, theme).map_or(Span::styled("╱", theme.dim), |(colour, line)| {
                Span::styled(String::from_iter(&line[2..4]), colour)
            })
        };
        shown.map(|(mark, name)| (sign(mark), name)).collect()
    }

    fn member_signs(&self, theme: &Theme) -> Vec<(Span<'static>, &'static str)> {
        let mut signs = Vec::new();
        for member in self
            .places()
            .iter()
            .map(|place| self.members.get(place).copied().unwrap_or_default())
        {
            let (rank, name) = match (member.role, member.look) {
                (Role::Traitor, _) if self.block.tier == 1 => (0, "traitor"),
                (Role::Traitor, _) => (0, "acts as a traitor"),
                _ if member.is_source => (1, "source"),
                (Role::HoldsTraitors, _) => (2, "holds traitors"),
                _ if member.is_guarded => (
                    11,
                    if self.block.tier == 1 {
                        "guard"
                    } else {
                        "holds guards"
                    },
                ),
                (_, Look::Torn(_)) => (3, "torn"),
                (_, Look::Captive(_)) => (4, "captive"),
                (_, Look::Starved) => (5, "starved"),
                (_, Look::Partly(_)) => (6, "part harmed"),
                (_, Look::Informed) => (7, "informed"),
                (_, Look::Waiting) => (8, "waiting"),
                (_, Look::Reliable(false)) => (3, "not reliable"),
                (_, Look::Reliable(true)) => (4, "reliable"),
            };
            let (glyph, colour, is_chip) = Member {
                label: None,
                ..member
            }
            .glyph(theme);
            signs.push((
                rank,
                Span::styled(
                    glyph.to_string(),
                    if is_chip {
                        chip(colour, theme)
                    } else {
                        colour.into()
                    },
                ),
                name,
            ));
            if let Some((note, colour)) = member.note {
                let (rank, name) = if note == '?' {
                    (9, "claim lacks its vouch")
                } else {
                    (10, "its own count of votes")
                };
                signs.push((
                    rank,
                    Span::styled(note.to_string(), theme.strong(colour)),
                    name,
                ));
            }
        }
        signs.sort_by_key(|(rank, ..)| *rank);
        signs.dedup_by_key(|(rank, ..)| *rank);
        signs
            .into_iter()
            .map(|(_, sign, name)| (sign, name))
            .collect()
    }

    fn link_signs(&self, theme: &Theme) -> Vec<(Span<'static>, &'static str)> {
        let mut signs = Vec::new();
        for (kind, name) in [
            (StrokeKind::Claim, "claim"),
            (StrokeKind::Vouch, "vouch"),
            (StrokeKind::Trail, "vouch passed on"),
        ] {
            if let Some(stroke) = self.strokes.iter().find(|stroke| stroke.kind == kind) {
                let (shaft, head) = glyphs(kind, Side::East, theme);
                signs.push((Span::styled(format!("{shaft}{head}"), stroke.colour), name));
            }
        }
        if self.strokes.iter().any(|stroke| stroke.dies) {
            signs.push((Span::styled("×", theme.strong(theme.bad)), "unheard"));
        }
        for &(.., sign) in &self.lanes {
            let name = match sign {
                LaneSign::Dead => "dead lane",
                LaneSign::Voted(_) => "real vote",
                LaneSign::Forged(_) => "forged vote",
            };
            let (glyph, style) = lane_glyph(sign, theme);
            signs.extend(
                signs
                    .iter()
                    .all(|(_, known)| *known != name)
                    .then(|| (Span::styled(glyph.to_string(), style), name)),
            );
        }
        let narrowed = self
            .narrowed
            .first()
            .map(|(_, _, lanes, _)| Span::styled(format!("─{lanes}─"), Style::new().fg(theme.dim)));
        signs.extend(narrowed.map(|sign| (sign, "lanes that work")));
        signs
    }
}
