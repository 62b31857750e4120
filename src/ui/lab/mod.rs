//! The lab: the paper's claims, with plots and sliders.

mod dials;
mod layout;
mod slider;
mod subject;
mod tab;
#[cfg(test)]
mod tests;

use std::time::Duration;

use ratatui::buffer::Buffer;
use ratatui::layout::Rect;
use ratatui::text::Line;

use super::actions::{Action, Offer, unlabelled};
use super::job::PROGRESS_PERIOD;
use super::popup::Page;
use super::screen::{Context, Screen};
use super::widgets::wrap;
use crate::export;
use crate::platform::{Input, Mouse};
use layout::Target;
use subject::{Subject, View};
use tab::Tab;

pub(crate) struct Lab {
    tabs: Vec<Tab>,
    current: usize,
    /// What the mouse can reach in the last frame.
    targets: Vec<(Rect, Target)>,
    /// The slider that is being dragged, and its track.
    held: Option<(usize, Rect)>,
}

impl Lab {
    pub(crate) fn new(cx: &Context) -> Self {
        let mut lab = Self {
            tabs: Subject::ALL.map(Tab::new).into(),
            current: 0,
            targets: Vec::new(),
            held: None,
        };
        lab.turn_to(0, cx);
        lab
    }

    fn turn_to(&mut self, tab: usize, cx: &Context) {
        self.current = tab % self.tabs.len();
        self.held = None;
        // Several clicks can come before the next frame, and the old tab's sliders are gone.
        self.targets
            .retain(|(_, target)| matches!(target, Target::Tab(_)));
        self.tabs[self.current].visit(cx);
    }
}

impl Screen for Lab {
    fn offers(&self) -> Vec<Offer> {
        let tab = &self.tabs[self.current];
        let mut offers = Vec::from_iter(tab.progress().map(|_| (Action::Stop, "")));
        offers.push((Action::NextTab, "study"));
        match tab.subject.dials().len() {
            0 => offers.extend(Action::ARROWS.map(|arrow| (arrow, "move"))),
            dials => {
                offers.extend([(Action::Left, "slide"), (Action::Right, "slide")]);
                if dials > 1 {
                    offers.extend([(Action::Up, "slider"), (Action::Down, "slider")]);
                }
                offers.extend(unlabelled(&[Action::First, Action::Last]));
            }
        }
        match tab.subject {
            Subject::Single | Subject::Worst | Subject::Harm => {
                offers.push((Action::Confirm, "play"))
            }
            Subject::Pairs => offers.push((Action::View, "view")),
            Subject::Hierarchy => offers.push((Action::View, "fewest")),
            _ => {}
        }
        offers.extend([
            (Action::Figures, "figures"),
            (Action::Export, "SVG"),
            (Action::Back, "back"),
        ]);
        offers.push((Action::PreviousTab, ""));
        offers
    }

    fn act(&mut self, action: Action, cx: &mut Context) {
        let tab = &mut self.tabs[self.current];
        match (action, tab.view()) {
            (Action::Back, _) => cx.close(),
            (Action::NextTab, _) => self.turn_to(self.current + 1, cx),
            (Action::PreviousTab, _) => self.turn_to(self.current + self.tabs.len() - 1, cx),
            (Action::Figures, Some(view)) => cx.open(figures(view)),
            (Action::Export, Some(view)) => save_plot(view, cx),
            (Action::Figures | Action::Export, None) => cx.warn("There is no result here yet."),
            _ => tab.act(action, cx),
        }
    }

    fn input(&mut self, input: Input, cx: &mut Context) {
        let Input::Mouse(mouse, at) = input else {
            return;
        };
        let tab = &mut self.tabs[self.current];
        let target = self.targets.iter().find(|(area, _)| area.contains(at));
        match (mouse, target.copied()) {
            (Mouse::Press, Some((_, Target::Tab(tab)))) => self.turn_to(tab, cx),
            (Mouse::Press, Some((track, Target::Slider(dial)))) => self.held = Some((dial, track)),
            (Mouse::Press | Mouse::Drag, Some((_, Target::Tile(tile)))) => tab.point_at(tile, cx),
            (Mouse::Press | Mouse::Release, _) => self.held = None,
            (Mouse::WheelUp, _) => tab.act(Action::Right, cx),
            (Mouse::WheelDown, _) => tab.act(Action::Left, cx),
            _ => {}
        }
        if let (Mouse::Press | Mouse::Drag, Some((dial, track))) = (mouse, self.held) {
            let along = f64::from(at.x.saturating_sub(track.x)) / f64::from(track.width.max(2) - 1);
            self.tabs[self.current].drag(dial, along, cx);
        }
    }

    fn poll(&mut self, cx: &mut Context) -> bool {
        let mut has_news = false;
        for tab in &mut self.tabs {
            has_news |= tab.poll(cx);
        }
        has_news
    }

    fn wake_in(&self, _: &Context) -> Option<Duration> {
        self.tabs[self.current].progress().map(|_| PROGRESS_PERIOD)
    }

    fn draw(&mut self, area: Rect, buf: &mut Buffer, cx: &Context) {
        self.targets = layout::draw(&self.tabs[self.current], area, buf, cx);
    }
}

/// The method, the command that gives the same, and every row.
fn figures(view: &View) -> Page {
    let note = view.plot.note.clone();
    let command = view.command.clone();
    let rows = view.sheet.lines();
    let page = Page::new(view.plot.title.clone(), move |width, cx| {
        let prose = |text: &str, colour| {
            wrap(text, width)
                .into_iter()
                .map(move |line| Line::styled(line, colour))
        };
        let mut lines =
            Vec::from_iter(prose(&note, cx.theme.text).chain(prose(&command, cx.theme.dim)));
        lines.extend([
            Line::default(),
            Line::styled(rows[0].clone(), cx.theme.strong(cx.theme.accent)),
        ]);
        lines.extend(rows[1..].iter().cloned().map(Line::from));
        lines
    });
    page.widest(76)
}

fn save_plot(view: &View, cx: &mut Context) {
    let svg = export::plot_svg(&view.plot);
    let saved = cx.store.export(&view.plot.title, "svg", &svg);
    if let Some(path) = cx.attempt(saved) {
        cx.tell(format!("Exported {}", path.display()));
    }
}
