//! The verdict's screen: what its keys and the mouse do.

use std::sync::Arc;

use ratatui::buffer::Buffer;
use ratatui::layout::Rect as Area;

use super::layout::{Scroll, VerdictLayout, leading_staircase};
use super::map::VerdictMap;
use super::prose::result;
use crate::format::campaign::Stop;
use crate::game::Term;
use crate::grid::Pos;
use crate::platform::{Input, Mouse};
use crate::ui::actions::{Action, Offer, label_if};
use crate::ui::destination::{Destination, Ending, FilmOf, Report};
use crate::ui::overview::Overview;
use crate::ui::popup::export_menu;
use crate::ui::route;
use crate::ui::run::Run;
use crate::ui::screen::{Context, Screen};
use crate::ui::widgets::header;
use crate::words::figure;

pub(crate) struct VerdictScreen {
    run: Arc<Run>,
    ending: Ending,
    has_won: bool,
    onward: Option<Stop>,
    /// The player has met the theorems, and they are about this protocol.
    has_theorems: bool,
    is_on_theorems: bool,
    /// Of the page in view.
    map: VerdictMap,
    scroll: Scroll,
    overview: Option<Overview>,
}

impl VerdictScreen {
    pub(crate) fn new(run: Arc<Run>, ending: Ending, cx: &Context) -> Self {
        let has_won = run.verdict.won() == Some(true);
        let key = ending.key.as_deref().filter(|_| has_won);
        Self {
            onward: key.and_then(|name| route::after(name, &cx.store)),
            has_theorems: run.promises.is_some() && cx.vocabulary.knows(Term::Theorem),
            is_on_theorems: false,
            map: VerdictMap::of(&run, &[], cx.vocabulary),
            run,
            ending,
            has_won,
            scroll: Scroll::default(),
            overview: None,
        }
    }

    fn turn_page(&mut self, cx: &Context) {
        self.is_on_theorems ^= true;
        let promises = self.run.promises.as_ref().filter(|_| self.is_on_theorems);
        self.map = VerdictMap::of(&self.run, promises.map_or(&[], |both| both), cx.vocabulary);
    }

    fn ask_why(&self, node: Pos, cx: &mut Context) {
        cx.go(Destination::Why(self.run.attack.clone(), node, false));
    }

    /// The harmed node that is furthest from the first traitor, or with none harmed, the furthest node.
    fn far_node(&self) -> Pos {
        let outcome = &self.run.verdict.outcome;
        let grid = self.run.verdict.outcome.grid;
        let near = outcome
            .traitors
            .any_node(grid, grid.top())
            .unwrap_or(self.run.attack.level.source);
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
        use Action::*;
        let can_scroll = self.scroll.first < self.scroll.last && !self.is_on_theorems;
        let edit = if self.ending.is_replay {
            "take over"
        } else if self.has_won {
            "improve"
        } else {
            "edit"
        };
        let (confirm, back) = match self.onward {
            Some(stop) => (route::label(stop), edit),
            None => (edit, ""),
        };
        let mut offers = vec![(Down, label_if(can_scroll, "read on")), (Confirm, confirm)];
        if self.has_won && self.ending.has_arrows_to_keep {
            offers.push((Keep, "keep as a recipe"));
        }
        offers.push((Back, label_if(!self.is_on_theorems, back)));
        if self.has_theorems {
            offers.push((
                NextTab,
                if self.is_on_theorems {
                    "this level"
                } else {
                    "theorems"
                },
            ));
        }
        let has_map = self.is_on_theorems || leading_staircase(&self.run).is_none();
        match self.map.close_up.filter(|_| has_map) {
            Some(_) if self.map.is_close => offers.push((WholeGrid, "whole grid")),
            Some(_) => offers.push((WholeGrid, "close up")),
            None => {}
        }
        offers.extend([
            (Why, "why"),
            (Pause, "film"),
            (Save, "save"),
            (Share, "share"),
            (Export, "export"),
            (Up, ""),
        ]);
        offers
    }

    fn act(&mut self, action: Action, cx: &mut Context) {
        match action {
            Action::Up => self.scroll.first = self.scroll.first.saturating_sub(2),
            Action::Down => self.scroll.first = (self.scroll.first + 2).min(self.scroll.last),
            Action::NextTab => self.turn_page(cx),
            Action::Back if self.is_on_theorems => self.turn_page(cx),
            Action::WholeGrid => self.map.is_close ^= true,
            Action::Why => self.ask_why(self.far_node(), cx),
            Action::Pause => cx.go(Destination::Film(FilmOf::Again(self.run.clone()))),
            Action::Export => cx.open(export_menu(&self.run.attack)),
            Action::Keep | Action::Save | Action::Share => cx.report(Report::Pressed(action)),
            Action::Confirm if let Some(onward) = self.onward => {
                // The level beneath closes too.
                cx.close();
                cx.close();
                route::open(onward, cx);
            }
            _ => cx.close(),
        }
    }

    fn input(&mut self, input: Input, cx: &mut Context) {
        match input {
            Input::Mouse(Mouse::WheelUp, _) => self.act(Action::Up, cx),
            Input::Mouse(Mouse::WheelDown, _) => self.act(Action::Down, cx),
            Input::Mouse(Mouse::Press, at) => {
                if let Some(node) = self.overview.and_then(|overview| overview.node_at(at)) {
                    self.ask_why(node, cx);
                }
            }
            _ => {}
        }
    }

    fn draw(&mut self, area: Area, buf: &mut Buffer, cx: &Context) {
        let body = Area {
            y: area.y + 1,
            height: area.height - 1,
            ..area
        };
        let layout = VerdictLayout {
            run: &self.run,
            ending: &self.ending,
            map: &self.map,
            cx,
        };
        self.overview = if self.is_on_theorems {
            Some(layout.draw_theorems(body, buf))
        } else {
            layout.draw(body, &mut self.scroll, buf)
        };
        // In plain letters too, for a reader that cannot see the large ones.
        let word = self.run.verdict.won().map_or(String::new(), |_| {
            format!(": {}", result(&self.run, &cx.theme).0)
        });
        let close_up = self.overview.and(self.map.window()).map(|window| {
            format!(
                "Close up: {0} x {0} nodes · ",
                figure(window.area().isqrt())
            )
        });
        let remark = format!("{}Verdict{word}", close_up.unwrap_or_default());
        let title = self.run.attack.level.heading();
        header(area, buf, &cx.theme, &title, &remark);
    }
}
