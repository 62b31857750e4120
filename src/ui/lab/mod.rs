//! The lab: the paper's claims, with plots and sliders.

mod dials;
mod layout;
mod paint;
mod station;
mod subject;
#[cfg(test)]
mod tests;

use std::time::Duration;

use ratatui::buffer::Buffer;
use ratatui::layout::Rect;
use ratatui::text::Line;

use super::actions::{Action, Offer, unlabelled};
use super::job::PROGRESS_PERIOD;
use super::keys::{Input, Mouse};
use super::popup::Page;
use super::screen::{Context, Screen};
use super::widgets::wrap;
use crate::export;
use crate::store;
use layout::Target;
use station::Station;
use subject::{Subject, View};

pub(crate) fn open(cx: &mut Context) {
    let mut lab = Lab {
        stations: Subject::ALL.map(Station::new).into(),
        tab: 0,
        targets: Vec::new(),
        held: None,
    };
    lab.turn_to(0, cx);
    cx.open(lab);
}

struct Lab {
    stations: Vec<Station>,
    tab: usize,
    /// What the mouse can reach in the last frame.
    targets: Vec<(Rect, Target)>,
    /// The slider that is being dragged, and its track.
    held: Option<(usize, Rect)>,
}

impl Lab {
    fn turn_to(&mut self, tab: usize, cx: &Context) {
        self.tab = tab % self.stations.len();
        self.held = None;
        // Several clicks can come before the next frame, and the old tab's sliders are gone.
        self.targets
            .retain(|(_, target)| matches!(target, Target::Tab(_)));
        self.stations[self.tab].visit(cx);
    }
}

impl Screen for Lab {
    fn offers(&self) -> Vec<Offer> {
        let station = &self.stations[self.tab];
        let mut offers = Vec::from_iter(station.progress().map(|_| (Action::Stop, "")));
        offers.push((Action::NextTab, "study"));
        match station.subject.dials().len() {
            0 => offers.extend(Action::ARROWS.map(|arrow| (arrow, "move"))),
            dials => {
                offers.extend([(Action::Left, "slide"), (Action::Right, "slide")]);
                offers.extend(
                    [(Action::Up, "slider"), (Action::Down, "slider")]
                        .into_iter()
                        .filter(|_| dials > 1),
                );
                offers.extend(unlabelled(&[Action::First, Action::Last]));
            }
        }
        match station.subject {
            Subject::Single | Subject::Worst | Subject::Harm => {
                offers.push((Action::Confirm, "play"))
            }
            Subject::Pairs => offers.push((Action::View, "view")),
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
        let station = &mut self.stations[self.tab];
        match (action, station.view()) {
            (Action::Back, _) => cx.close(),
            (Action::NextTab, _) => self.turn_to(self.tab + 1, cx),
            (Action::PreviousTab, _) => self.turn_to(self.tab + self.stations.len() - 1, cx),
            (Action::Figures, Some(view)) => cx.open(figures(view)),
            (Action::Export, Some(view)) => save_plot(view, cx),
            (Action::Figures | Action::Export, None) => cx.warn("There is no result here yet."),
            _ => station.act(action, cx),
        }
    }

    fn input(&mut self, input: Input, cx: &mut Context) {
        let Input::Mouse(mouse, at) = input else {
            return;
        };
        let station = &mut self.stations[self.tab];
        match (
            mouse,
            self.targets
                .iter()
                .find(|(area, _)| area.contains(at))
                .copied(),
        ) {
            (Mouse::Press, Some((_, Target::Tab(tab)))) => self.turn_to(tab, cx),
            (Mouse::Press, Some((track, Target::Slider(dial)))) => self.held = Some((dial, track)),
            (Mouse::Press | Mouse::Drag, Some((_, Target::Tile(tile)))) => {
                station.point_at(tile, cx)
            }
            (Mouse::Press | Mouse::Release, _) => self.held = None,
            (Mouse::WheelUp, _) => station.act(Action::Right, cx),
            (Mouse::WheelDown, _) => station.act(Action::Left, cx),
            _ => {}
        }
        if let (Mouse::Press | Mouse::Drag, Some((dial, track))) = (mouse, self.held) {
            let along = f64::from(at.x.saturating_sub(track.x)) / f64::from(track.width.max(2) - 1);
            self.stations[self.tab].drag(dial, along, cx);
        }
    }

    fn poll(&mut self, cx: &mut Context) -> bool {
        self.stations
            .iter_mut()
            .fold(false, |changed, station| station.poll(cx) | changed)
    }

    fn wake_in(&self, _: &Context) -> Option<Duration> {
        self.stations[self.tab].progress().map(|_| PROGRESS_PERIOD)
    }

    fn draw(&mut self, area: Rect, buf: &mut Buffer, cx: &Context) {
        self.targets = layout::draw(&self.stations[self.tab], area, buf, cx);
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
    let path = store::unused_path(
        &cx.home.exports(),
        &store::file_stem(&view.plot.title),
        "svg",
    );
    if cx
        .attempt(store::save(&path, export::plot_svg(&view.plot)))
        .is_some()
    {
        cx.tell(format!("Exported {}", path.display()));
    }
}
