//! The recipes on offer for a board or a ballot: a list of thumbnails, one of them chosen and turned.

use std::collections::BTreeMap;
use std::sync::Arc;

use ratatui::layout::Rect as Area;
use ratatui::style::Style;
use ratatui::text::{Line, Span};

use super::button::{Button, Buttons};
use crate::game::script::{Pose, Route};
use crate::game::{Laying, Recipe};
use crate::scene::board::StrokeKind;
use crate::ui::actions::{Action, Offer, label_if};
use crate::ui::refusal::Unfit;
use crate::ui::theme::Theme;
use crate::ui::widgets::Column;
use crate::ui::widgets::signs::stroke_glyphs;
use crate::words::plural;

/// The rows and columns of members in a thumbnail. A larger recipe is shrunk.
const THUMBNAIL: (i64, i64) = (4, 4);

/// A way to forge: by a recipe, or by every packet that the block's traitors can send.
pub(super) struct Method {
    pub(super) recipe: Option<Arc<Recipe>>,
    /// Its cost, and the poses of its recipe if it has one. Or why it cannot be used here.
    pub(super) fit: Result<(u64, Vec<Laying>), Unfit>,
}

#[derive(Default)]
pub(super) struct Methods {
    pub(super) list: Vec<Method>,
    pub(super) chosen: usize,
    /// Which of the chosen recipe's poses.
    pub(super) pose: usize,
}

impl Method {
    pub(super) fn layings(&self) -> &[Laying] {
        self.fit.as_ref().map_or(&[], |(_, layings)| layings)
    }
}

impl Methods {
    pub(super) fn layings(&self) -> &[Laying] {
        self.list.get(self.chosen).map_or(&[], Method::layings)
    }

    pub(super) fn laying(&self) -> Option<&Laying> {
        self.layings().get(self.pose)
    }

    pub(super) fn offers(&self) -> [Offer; 4] {
        let choose = label_if(self.list.len() > 1, "choose");
        let turn = label_if(self.layings().len() > 1, "turn it");
        [
            (Action::Up, choose),
            (Action::Down, choose),
            (Action::Left, turn),
            (Action::Right, turn),
        ]
    }

    pub(super) fn act(&mut self, action: Action) {
        let round = |at: usize, length: usize| {
            let length = length.max(1);
            let is_onwards = matches!(action, Action::Down | Action::Right);
            (at + if is_onwards { 1 } else { length - 1 }) % length
        };
        match action {
            Action::Up | Action::Down => self.choose(round(self.chosen, self.list.len())),
            _ => self.pose = round(self.pose, self.layings().len()),
        }
    }

    pub(super) fn choose(&mut self, method: usize) {
        self.chosen = method;
        self.pose = 0;
    }

    /// "Way 2 of 4", and what `words` say of that pose.
    pub(super) fn pose_words(&self, words: String) -> String {
        match (self.layings().len(), words.is_empty()) {
            (0 | 1, _) => words,
            (ways, true) => format!("way {} of {ways}: as drawn", self.pose + 1),
            (ways, false) => format!("way {} of {ways}: {words}", self.pose + 1),
        }
    }

    /// The chosen one and its neighbours, `most` in all.
    pub(super) fn draw(&self, column: &mut Column, buttons: &mut Buttons, n: u32, most: usize) {
        let theme = column.theme;
        let first =
            (self.chosen.saturating_sub(most / 2)).min(self.list.len().saturating_sub(most));
        for (index, method) in self.list.iter().enumerate().skip(first).take(most) {
            let is_chosen = index == self.chosen;
            let laying = method.layings().get(if is_chosen { self.pose } else { 0 });
            let pose = laying.and_then(|it| it.usage.pose).unwrap_or_default();
            let picture = method
                .recipe
                .as_ref()
                .map_or(Vec::new(), |recipe| thumbnail(recipe, n, pose, theme));
            let area = column.take(picture.len().max(2) as u16);
            buttons.push((area, Button::Method(index)));
            let margin = 2 * THUMBNAIL.1 as u16;
            Column::new(area, column.buf, theme).lines(picture);
            let beside = Area {
                x: area.x + margin,
                width: area.width.saturating_sub(margin),
                ..area
            };
            let mut words = Column::new(beside, column.buf, theme);
            let name = method.recipe.as_ref().map(|recipe| recipe.quoted());
            let name = name.unwrap_or("every packet".into());
            if is_chosen {
                words.text(&format!("▸ {name}"), theme.chosen());
            } else {
                words.text(&format!("  {name}"), theme.text);
            }
            let cost = method.fit.as_ref().map(|(cost, _)| plural(*cost, "packet"));
            let cost = cost.unwrap_or("does not fit".into());
            words.text(&format!("  {cost}"), theme.dim);
        }
        if self.list.len() > most {
            let place = format!("{} of {}", self.chosen + 1, self.list.len());
            column.pair("", Span::styled(place, theme.dim));
        }
    }
}

/// The members that need traitors, and at the other end of each arrow its head.
fn thumbnail(recipe: &Recipe, n: u32, pose: Pose, theme: &Theme) -> Vec<Line<'static>> {
    let mut heads = Vec::new();
    let mut forgers = Vec::new();
    for arrow in &recipe.arrows {
        let Route::Inside { from, to, centre } = arrow.route else {
            continue;
        };
        let side = pose.symmetry().side(to);
        let sender = pose.point(n, from);
        let (down, right) = side.offset();
        let receiver = (sender.0 + i64::from(down), sender.1 + i64::from(right));
        let (forger, other) = match arrow.votes {
            None => (sender, receiver),
            Some(_) => (receiver, sender),
        };
        let kind = centre.map_or(StrokeKind::Claim, |_| StrokeKind::Vouch);
        heads.push((other, stroke_glyphs(kind, side, theme).1, theme.accent));
        forgers.push((forger, 'B', theme.traitor));
    }
    let signs = [heads, forgers].concat();
    let extent = |along: fn((i64, i64)) -> i64| {
        let all = signs.iter().map(|sign| along(sign.0));
        Some((all.clone().min()?, all.max()?))
    };
    let (Some((top, bottom)), Some((left, right))) = (extent(|at| at.0), extent(|at| at.1)) else {
        return Vec::new();
    };
    let scale = 1 + ((bottom - top) / THUMBNAIL.0).max((right - left) / THUMBNAIL.1);
    let mut cells = BTreeMap::new();
    for &((row, col), glyph, colour) in &signs {
        let at = ((row - top) / scale, (col - left) / scale);
        cells.insert(at, (glyph, theme.strong(colour)));
    }
    let row = |row: i64| {
        Line::from_iter((0..=(right - left) / scale).map(|col| {
            let blank = ('·', Style::new().fg(theme.border));
            let (glyph, style) = cells.get(&(row, col)).copied().unwrap_or(blank);
            Span::styled(format!("{glyph} "), style)
        }))
    };
    (0..=(bottom - top) / scale).map(row).collect()
}
