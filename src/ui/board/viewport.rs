//! Which block is on the board, and the cursor on it. To dive is to put the member under the cursor
//! on the board, and to rise is to put there the block that holds this one.

use std::time::Duration;

use ratatui::buffer::Buffer;
use ratatui::layout::{Position, Rect as Area};
use ratatui::style::Style;
use ratatui::text::Span;
use unicode_width::UnicodeWidthStr;

use super::lattice::{Hit, Lattice};
use super::paint::BoardPainter;
use super::zoom::{FRAME_PERIOD, Zoom};
use crate::grid::{Grid, Place, Pos};
use crate::platform::Instant;
use crate::scene::Board;
use crate::ui::actions::{Action, Offer, unlabelled};
use crate::ui::screen::Context;
use crate::ui::theme::Theme;
use crate::ui::widgets::cut;

#[derive(Clone, Debug)]
pub(crate) struct Viewport {
    pub(crate) grid: Grid,
    /// A real node at every tier, so that diving after rising comes back to the same place.
    pub(crate) cursor: Pos,
    /// The tier of the members on the board. Real nodes are tier 0.
    pub(crate) tier: u32,
    /// The last frame, and where things stood in it.
    painted: Option<(Lattice, Buffer)>,
    zoom: Option<Zoom>,
    /// Each part of the breadcrumb, with the tier that a click on it rises to.
    crumbs: Vec<(Area, u32)>,
}

impl Viewport {
    pub(crate) fn new(grid: Grid, cursor: Pos, tier: u32) -> Self {
        Self {
            grid,
            cursor,
            tier,
            painted: None,
            zoom: None,
            crumbs: Vec::new(),
        }
    }

    pub(crate) fn member(&self) -> Place {
        self.grid.holder(self.cursor, self.tier)
    }

    pub(crate) fn block(&self) -> Place {
        self.grid.holder(self.cursor, self.tier + 1)
    }

    /// Puts the cursor on `member`, on the board of its tier.
    pub(crate) fn go_to(&mut self, member: Place) {
        let span = self.grid.span(member.tier);
        let corner = self.grid.rect(member).from;
        self.cursor = Pos::new(
            corner.row + self.cursor.row % span,
            corner.col + self.cursor.col % span,
        );
        self.tier = member.tier;
    }

    /// Moving, and diving and rising wherever there is a tier to go to.
    pub(crate) fn offers(&self) -> impl Iterator<Item = Offer> + use<> {
        let tiers = [
            (self.tier > 0, (Action::Dive, "dive")),
            (self.tier + 1 < self.grid.k, (Action::Rise, "rise")),
        ];
        let tiers = tiers
            .into_iter()
            .map(|(is_open, (action, label))| (action, if is_open { label } else { "" }));
        tiers
            .chain(unlabelled(&Action::ARROWS))
            .chain(unlabelled(&Action::LEAPS))
    }

    /// False if the action is none of its own.
    pub(crate) fn act(&mut self, action: Action, cx: &mut Context) -> bool {
        match (action, action.direction()) {
            (_, Some((step, leaps))) => self.walk(step, self.tier + u32::from(leaps)),
            (Action::Dive, _) if self.tier == 0 => {
                cx.tell("These are single nodes: there is nothing inside one.")
            }
            (Action::Dive, _) => self.change_tier(self.tier - 1, cx),
            (Action::Rise, _) if self.tier + 1 == self.grid.k => {
                cx.tell("This board is the whole grid: there is nothing above it.")
            }
            (Action::Rise, _) => self.change_tier(self.tier + 1, cx),
            _ => return false,
        }
        true
    }

    /// By one place of `tier`, or as far as the grid goes.
    fn walk(&mut self, (down, right): (i32, i32), tier: u32) {
        let span = self.grid.span(tier) as i32;
        let own = self.grid.span(self.tier);
        let along = |at: u32, step: i32| {
            let member = at
                .saturating_add_signed(step * span)
                .min(self.grid.side() - 1)
                / own;
            member * own + at % own
        };
        self.cursor = Pos::new(along(self.cursor.row, down), along(self.cursor.col, right));
    }

    pub(crate) fn change_tier(&mut self, tier: u32, cx: &Context) {
        if let Some((lattice, before)) = self
            .painted
            .clone()
            .filter(|_| cx.motion && tier != self.tier)
        {
            let dived_at = lattice
                .position_of(self.member())
                .filter(|_| tier < self.tier);
            self.zoom = Some(Zoom {
                before,
                dived_at,
                start: cx.now,
            });
        }
        self.tier = tier;
    }

    /// Puts `block` on the board, by a zoom if it is on another tier.
    pub(crate) fn follow(&mut self, block: Place, cx: &Context) {
        if !self.grid.rect(block).contains(self.cursor) {
            self.cursor = self.grid.rect(block).centre();
        }
        self.change_tier(block.tier - 1, cx);
    }

    /// True while the zoom needs frames.
    pub(crate) fn poll(&mut self, now: Instant) -> bool {
        let was_moving = self.zoom.is_some();
        self.zoom.take_if(|zoom| zoom.is_over(now));
        was_moving
    }

    pub(crate) fn wake_in(&self) -> Option<Duration> {
        self.zoom.as_ref().map(|_| FRAME_PERIOD)
    }

    pub(crate) fn hit(&self, at: Position) -> Option<Hit> {
        self.painted
            .as_ref()
            .filter(|(lattice, _)| lattice.block == self.block())?
            .0
            .hit(at)
    }

    pub(crate) fn crumb_at(&self, at: Position) -> Option<u32> {
        self.crumbs
            .iter()
            .find(|(place, _)| place.contains(at))
            .map(|(_, tier)| *tier)
    }

    pub(crate) fn paint(&mut self, board: &Board, area: Area, buf: &mut Buffer, cx: &Context) {
        let lattice = Lattice::new(board.grid, board.block, area.intersection(buf.area));
        let mut painter = BoardPainter {
            board,
            ground: &board.ground(),
            lattice,
            theme: &cx.theme,
            buf,
        };
        painter.links();
        painter.marks();
        painter.spread();
        painter.members();
        painter.lanes();
        painter.arrows();
        painter.rulers();
        let mut frame = Buffer::empty(lattice.area);
        for at in lattice.area.positions() {
            frame[at] = buf[at].clone();
        }
        let zoom = self
            .zoom
            .as_ref()
            .filter(|zoom| zoom.before.area == lattice.area);
        if let Some((zoom, cursor)) = zoom.zip(lattice.position_of(self.member())) {
            zoom.paint(cursor, cx.now, buf, &cx.theme);
        }
        self.painted = Some((lattice, frame));
    }

    /// The header: a title, then each block from the grid down to the one on the board.
    pub(crate) fn breadcrumb(&mut self, title: &str, row: Area, buf: &mut Buffer, theme: &Theme) {
        let grid = self.grid;
        let own = self.tier + 1;
        let crumb = |tier: u32, is_short: bool| match grid.holder(self.cursor, tier) {
            _ if tier == grid.k => "grid".to_owned(),
            block if is_short && tier > own => block.pos.to_string(),
            block => block.to_string(),
        };
        let width = |is_short| {
            (own..=grid.k)
                .map(|tier| crumb(tier, is_short).len() + 3)
                .sum::<usize>()
        };
        let remark = format!("each dot is a {} ", Place::noun(self.tier));
        let room =
            |is_short| usize::from(row.width).saturating_sub(width(is_short) + remark.len() + 3);
        let is_short = room(false) < title.width();
        let title = cut(title, room(is_short).max(10));
        buf.set_style(row, Style::new().bg(theme.panel));
        let title = Span::styled(title, theme.strong(theme.accent));
        let (mut x, _) = buf.set_span(row.x + 1, row.y, &title, row.width);
        let mut write = |x: u16, span: Span| {
            buf.set_span(x, row.y, &span, row.right().saturating_sub(x))
                .0
        };
        let mut crumbs = Vec::new();
        for tier in (own..=grid.k).rev() {
            let words = crumb(tier, is_short);
            let gap = if tier == grid.k { "   " } else { " › " };
            x = write(x, Span::styled(gap, theme.dim));
            let width = words.len() as u16;
            crumbs.push((Area { x, width, ..row }, tier - 1));
            let style = if tier == own {
                theme.strong(theme.text)
            } else {
                theme.dim.into()
            };
            x = write(x, Span::styled(words, style));
        }
        self.crumbs = crumbs;
        if usize::from(row.right().saturating_sub(x)) > remark.len() + 1 {
            buf.set_string(row.right() - remark.len() as u16, row.y, remark, theme.dim);
        }
    }
}
