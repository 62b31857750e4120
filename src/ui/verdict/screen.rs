//! The verdict's screen: what its keys and the mouse do.

use std::sync::Arc;

use ratatui::buffer::Buffer;
use ratatui::layout::Rect as Area;
use ratatui::text::Line;

use super::layout::{Scroll, VerdictLayout, result};
use super::map::VerdictMap;
use crate::grid::Pos;
use crate::platform::{Input, Mouse};
use crate::ui::actions::{Action, Offer};
use crate::ui::exports;
use crate::ui::film::{FilmScreen, Run};
use crate::ui::overview::Overview;
use crate::ui::screen::{Context, Screen};
use crate::ui::theme::Theme;
use crate::ui::widgets::header;
use crate::words::figure;

type Records = Box<dyn Fn(&Theme) -> Vec<Line<'static>>>;
type Exit = Box<dyn Fn(&mut Context)>;

pub(crate) struct VerdictScreen {
    run: Arc<Run>,
    map: VerdictMap,
    records: Records,
    exits: Vec<(Offer, Exit)>,
    scroll: Scroll,
    overview: Option<Overview>,
}

impl VerdictScreen {
    /// `records` are the lines that stand under a victory.
    pub(crate) fn new(
        run: Arc<Run>,
        records: impl Fn(&Theme) -> Vec<Line<'static>> + 'static,
    ) -> Self {
        let map = VerdictMap::of(&run);
        let records = Box::new(records);
        Self {
            run,
            map,
            records,
            exits: Vec::new(),
            scroll: Scroll::default(),
            overview: None,
        }
    }

    /// Adds a key that leaves the screen. It has no such key of its own.
    pub(crate) fn with(mut self, offer: Offer, then: impl Fn(&mut Context) + 'static) -> Self {
        self.exits.push((offer, Box::new(then)));
        self
    }

    /// The harmed node that is furthest from the first traitor, or with none harmed, the furthest node.
    fn far_node(&self) -> Pos {
        let outcome = &self.run.verdict.outcome;
        let grid = self.run.verdict.outcome.grid;
        let near = outcome
            .traitors
            .any_node(grid, grid.top())
            .unwrap_or(self.run.attempt.level.source);
        let mut furthest = None;
        for set in [
            outcome.fooled.clone(),
            outcome.harmed(),
            outcome.truth.clone(),
        ] {
            set.for_each_rect(grid, grid.bounds(), &mut |rect| {
                furthest = furthest
                    .into_iter()
                    .chain([rect.from, rect.to])
                    .max_by_key(|node| node.distance(near));
            });
            if furthest.is_some() {
                break;
            }
        }
        furthest.unwrap_or(near)
    }
}

impl Screen for VerdictScreen {
    fn offers(&self) -> Vec<Offer> {
        let more = (
            Action::Down,
            if self.scroll.first < self.scroll.last {
                "read on"
            } else {
                ""
            },
        );
        let own = [
            (Action::Why, "why"),
            (Action::Pause, "film"),
            (Action::Export, "export"),
            (Action::Up, ""),
        ];
        let zoom = (
            Action::WholeGrid,
            if self.map.is_close {
                "whole grid"
            } else {
                "close up"
            },
        );
        let exits = self.exits.iter().map(|(offer, _)| *offer);
        [more]
            .into_iter()
            .chain(exits)
            .chain(self.map.close_up.map(|_| zoom))
            .chain(own)
            .collect()
    }

    fn act(&mut self, action: Action, cx: &mut Context) {
        let attempt = &self.run.attempt;
        match action {
            Action::Up => self.scroll.first = self.scroll.first.saturating_sub(2),
            Action::Down => self.scroll.first = (self.scroll.first + 2).min(self.scroll.last),
            Action::WholeGrid => self.map.is_close ^= true,
            Action::Why => self.run.ask_why(self.far_node(), cx),
            Action::Pause => FilmScreen::again(self.run.clone(), cx),
            Action::Export => cx.open(exports::menu(&attempt.level, &attempt.plan)),
            _ => {
                for (_, exit) in self.exits.iter().filter(|(offer, _)| offer.0 == action) {
                    exit(cx);
                }
            }
        }
    }

    fn input(&mut self, input: Input, cx: &mut Context) {
        match input {
            Input::Mouse(Mouse::WheelUp, _) => self.act(Action::Up, cx),
            Input::Mouse(Mouse::WheelDown, _) => self.act(Action::Down, cx),
            Input::Mouse(Mouse::Press, at) => {
                if let Some(node) = self.overview.and_then(|overview| overview.node_at(at)) {
                    self.run.ask_why(node, cx);
                }
            }
            _ => {}
        }
    }

    fn draw(&mut self, area: Area, buf: &mut Buffer, cx: &Context) {
        // In plain letters too, for a reader that cannot see the large ones.
        let word = self.run.verdict.won().map_or(String::new(), |_| {
            format!(": {}", result(&self.run, &cx.theme).0)
        });
        let close_up = self.map.window().map(|window| {
            format!(
                "Close up: {0} x {0} nodes · ",
                figure(window.area().isqrt())
            )
        });
        let remark = format!("{}Verdict{word}", close_up.unwrap_or_default());
        let body = header(
            area,
            buf,
            &cx.theme,
            &self.run.attempt.level.heading(),
            &remark,
        );
        let layout = VerdictLayout {
            run: &self.run,
            map: &self.map,
            records: (self.records)(&cx.theme),
            cx,
        };
        self.overview = Some(layout.draw(body, &mut self.scroll, buf));
    }
}
