//! The five maps in the panel: what the plan's placement would do under each protocol.

use std::sync::Arc;

use ratatui::layout::Rect as Area;

use crate::game::Placement;
use crate::rivals::Contender;
use crate::scene::Comparison;
use crate::ui::job::Job;
use crate::ui::overview::Overview;
use crate::ui::screen::Context;
use crate::ui::widgets::{Column, legend_lines};
use crate::words::figure;

/// The width of the longest name, and of the smallest map.
const LEAST_SIDE: u16 = 10;

#[derive(Default)]
pub(super) struct RivalsPanel {
    asked: Option<Arc<Placement>>,
    job: Job<Comparison>,
    /// It stays on screen until the next is ready.
    shown: Option<Comparison>,
}

impl RivalsPanel {
    /// Follows `placement`. True if there is something new to draw.
    pub(super) fn poll(&mut self, placement: &Arc<Placement>, cx: &Context) -> bool {
        let arrived = self.job.take_into(&mut self.shown);
        if self
            .asked
            .as_ref()
            .is_none_or(|asked| !Arc::ptr_eq(asked, placement))
        {
            self.asked = Some(placement.clone());
            let scenario = placement.scenario();
            self.job = Job::start(cx, move |monitor| Comparison::of(scenario, monitor));
        }
        arrived
    }

    /// `played` is the level's own protocol, whose name is lit.
    pub(super) fn draw(&self, column: &mut Column, played: Contender) {
        let theme = column.theme;
        column.heading(
            "Most harmed from here",
            if self.job.is_running() { "..." } else { "" },
        );
        let Some(comparison) = &self.shown else {
            return;
        };
        let legend = legend_lines(&comparison.legend(), column.width(), theme);
        // The margin of the panel is borrowed, without which three maps would not fit 80 columns.
        let width = column.area.width + 1;
        let height = column.area.height.saturating_sub(legend.len() as u16);
        let side_with = |across: u16| {
            let rows = (height / 5_u16.div_ceil(across)).saturating_sub(2);
            (((width + 1) / across).saturating_sub(1)).min(2 * rows) / LEAST_SIDE * LEAST_SIDE
        };
        let across = if side_with(5) >= side_with(3).max(LEAST_SIDE) {
            5
        } else {
            3
        };
        let side = side_with(across).max(LEAST_SIDE);
        for panels in comparison.panels.chunks(across.into()) {
            let row = column.take(side / 2 + 2);
            let left = row.x - u16::from(across * (side + 1) - 1 > row.width);
            for (at, panel) in (0..).zip(panels) {
                let area = Area {
                    x: left + at * (side + 1),
                    width: side,
                    ..row
                };
                let mut tile = Column::new(area.intersection(column.buf.area), column.buf, theme);
                let colour = if panel.contender == played {
                    theme.accent
                } else {
                    theme.text
                };
                tile.text(&panel.contender.name(), theme.strong(colour));
                let room = tile.take(side / 2);
                Overview::fit(comparison.scenario.grid, room).draw(
                    &comparison.map(panel),
                    tile.buf,
                    theme,
                );
                tile.text(&figure(panel.counts.harmed()), theme.text);
            }
        }
        column.lines(legend);
    }
}
