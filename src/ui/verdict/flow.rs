//! Sets passages of text round a picture: beside it while they fit, and then under it at full width.

use ratatui::layout::{Margin, Rect as Area};
use ratatui::style::Style;
use ratatui::text::Line;

use crate::ui::widgets::{beside, wrap};

/// Text that is kept together, and has a blank line before it.
pub(super) enum Passage {
    /// Each is wrapped by itself.
    Prose(Vec<String>, Style),
    Lines(Vec<Line<'static>>),
}

impl Passage {
    fn lines(&self, width: u16) -> Vec<Line<'static>> {
        match self {
            Self::Lines(lines) => lines.clone(),
            Self::Prose(texts, style) => {
                let rows = texts.iter().flat_map(|text| wrap(text, width.into()));
                rows.map(|row| Line::styled(row, *style)).collect()
            }
        }
    }
}

pub(super) struct Flow {
    pub(super) picture: Area,
    pub(super) side: Area,
    pub(super) side_lines: Vec<Line<'static>>,
    pub(super) foot: Area,
    /// If there are more than `foot` has rows, they scroll.
    pub(super) foot_lines: Vec<Line<'static>>,
}

impl Flow {
    /// With a picture of this width and height, and as much beside it as lets all fit in `body`.
    /// If all cannot, the text beside the picture ends with it, to leave room for scrolling.
    pub(super) fn of(body: Area, (width, height): (u16, u16), passages: &[Passage]) -> Self {
        let (left, side) = beside(body, width + 2);
        let whole = left.union(side).inner(Margin::new(1, 0));
        let whole = Area {
            width: whole.width + 1,
            ..whole
        };
        let wrapped = |width| Vec::from_iter(passages.iter().map(|passage| passage.lines(width)));
        let narrow = wrapped(side.width);
        let wide = wrapped(whole.width);
        let split_at = |split: usize| {
            let side_lines = spaced(&narrow[..split]);
            let rows = side_lines.len().min(body.height.into()) as u16;
            let top = height.max(rows + 1).min(body.height);
            Self {
                picture: Area {
                    height,
                    ..left.inner(Margin::new(1, 0))
                },
                side,
                side_lines,
                foot: Area {
                    y: body.y + top,
                    height: body.height - top,
                    ..whole
                },
                foot_lines: spaced(&wide[split..]),
            }
        };
        let flows = || (0..=passages.len()).rev().map(split_at);
        let is_level = |flow: &Self| flow.side_lines.len() <= height.into();
        let chosen = flows().find(Self::fits).or_else(|| flows().find(is_level));
        chosen.expect("nothing at all fits beside any picture")
    }

    pub(super) fn fits(&self) -> bool {
        let is_whole = |line: &Line| line.width() <= self.side.width.into();
        self.side_lines.iter().all(is_whole)
            && self.side_lines.len() <= self.side.height.into()
            && self.foot_lines.len() <= self.foot.height.into()
    }
}

fn spaced(passages: &[Vec<Line<'static>>]) -> Vec<Line<'static>> {
    let mut lines = Vec::new();
    for passage in passages.iter().filter(|passage| !passage.is_empty()) {
        lines.extend((!lines.is_empty()).then(Line::default));
        lines.extend(passage.iter().cloned());
    }
    lines
}
