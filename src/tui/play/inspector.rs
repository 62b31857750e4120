//! The panel on what the node, cluster or district under the cursor heard, holds and accepted.

use std::sync::{Arc, Weak};

use super::desk::{Desk, Scored};
use crate::explain;
use crate::grid::{Place, Pos, Rect};
use crate::tui::context::Context;
use crate::tui::job::Job;
use crate::tui::widgets::Column;

#[derive(Default)]
pub(crate) struct Inspector {
    tier: Option<u32>,
    asked: Option<(u32, Pos, Weak<Scored>)>,
    job: Job<Vec<String>>,
    lines: Vec<String>,
}

impl Inspector {
    /// Up a tier, and after the last, shut.
    pub(crate) fn next(&mut self, k: u32) {
        *self = Self {
            tier: Some(self.tier.map_or(0, |tier| tier + 1)).filter(|&tier| tier < k),
            ..Self::default()
        };
    }

    pub(crate) fn is_open(&self) -> bool {
        self.tier.is_some()
    }

    pub(crate) fn region(&self, desk: &Desk) -> Option<Rect> {
        let grid = desk.level.grid();
        self.tier.filter(|&tier| tier > 0).map(|tier| grid.rect(grid.holder(desk.view.cursor, tier)))
    }

    pub(crate) fn poll(&mut self, desk: &Desk, cx: &Context) -> bool {
        let (Some(tier), Some(scored), node) = (self.tier, desk.current(), desk.view.cursor) else {
            return false;
        };
        let is_asked = |(was, at, of): &(u32, Pos, Weak<Scored>)| {
            (*was, *at) == (tier, node) && of.ptr_eq(&Arc::downgrade(scored))
        };
        if !self.asked.as_ref().is_some_and(is_asked) {
            self.asked = Some((tier, node, Arc::downgrade(scored)));
            let (rules, scored) = (desk.stage.rules, scored.clone());
            self.job = Job::start(cx, move |watch| {
                explain::inspect(
                    &rules,
                    &scored.verdict.adversary,
                    rules.grid.holder(node, tier),
                    node,
                    watch,
                )
            });
        }
        self.job.take().map(|lines| self.lines = lines).is_some()
    }

    pub(crate) fn draw(&self, column: &mut Column, desk: &Desk, cx: &Context) {
        let (theme, tier) = (column.theme, self.tier.unwrap_or(0));
        let next = if tier + 1 < desk.level.k { Place::noun(tier + 1) } else { "shut" };
        column.heading(
            &format!("Inspect {}", Place::noun(tier)),
            &cx.keymap.expand(&format!("{{inspect}} {next}")),
        );
        for line in &self.lines {
            match line.strip_prefix("  ") {
                Some(detail) => column.hanging(" ".into(), detail, theme.dim),
                None => column.wrapped(line, theme.text),
            }
        }
    }
}
