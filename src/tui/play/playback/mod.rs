//! Watching the broadcast: play, pause, step, scrub, and jump between events.

mod chart;

use std::sync::Arc;
use std::time::{Duration, Instant};

use ratatui::buffer::Buffer;
use ratatui::layout::{Position, Rect as Area};

use super::board::Board;
use super::desk::{Scored, Shared};
use super::{panels, verdict};
use crate::explain::Timeline;
use crate::game::Seen;
use crate::grid::Rect;
use crate::tui::actions::{Action, Offer, unlabelled};
use crate::tui::context::Context;
use crate::tui::job::{Job, PROGRESS_PERIOD};
use crate::tui::keys::{Input, Mouse};
use crate::tui::map::{Layers, Mark, Viewport};
use crate::tui::screen::Screen;
use crate::tui::widgets::Column;
use crate::words::figure;

const RUN_TIME: Duration = Duration::from_millis(4000);
/// The end state stays in view this long before the verdict covers it.
const LAST_LOOK: Duration = Duration::from_millis(700);
const SPEEDS: [f64; 6] = [0.25, 0.5, 1.0, 2.0, 4.0, 8.0];

pub(crate) struct Playback {
    desk: Shared,
    /// The player's own view, to go back to.
    view: Viewport,
    is_replay: bool,
    /// What the file says that the outcome was.
    seen: Option<Seen>,
    job: Job<Timeline>,
    run: Option<Run>,
    is_playing: bool,
    wants_verdict: bool,
    speed: usize,
    /// When the frame on screen came up.
    since: Instant,
    scrubber: Area,
}

struct Run {
    timeline: Timeline,
    frame: usize,
    layers: Layers,
}

impl Run {
    fn is_over(&self) -> bool {
        self.frame + 1 == self.timeline.len()
    }
}

impl Playback {
    pub(crate) fn run(desk: Shared, cx: &Context) -> Self {
        let view = desk.borrow().view.clone();
        Self {
            desk,
            view,
            is_replay: false,
            seen: None,
            job: Job::default(),
            run: None,
            is_playing: cx.motion,
            wants_verdict: !cx.motion,
            speed: 2,
            since: cx.now,
            scrubber: Area::default(),
        }
    }

    pub(crate) fn replay(desk: Shared, seen: Option<Seen>, cx: &Context) -> Self {
        Self { is_replay: true, seen, wants_verdict: false, ..Self::run(desk, cx) }
    }

    fn begin(&mut self, scored: Arc<Scored>, cx: &mut Context) {
        if let Some(seen) = self.seen.filter(|seen| *seen != Seen::of(&scored.verdict)) {
            cx.warn(format!(
                "The outcome saved in this file ({} fooled, {} starved, {} packets) differs from the recomputed one, which is shown.",
                figure(seen.torn.saturating_add(seen.captive)), figure(seen.starved), figure(seen.packets)
            ));
        }
        let mut desk = self.desk.borrow_mut();
        let (rules, outcome) = (desk.stage.rules, &scored.verdict.outcome);
        let mut story = Rect::square(rules.source, 1);
        for set in [&outcome.harmed(), &outcome.traitors] {
            set.for_each_rect(rules.grid, rules.grid.bounds(), &mut |rect| story = story.joined(rect));
        }
        desk.view.frame(if rules.grid.k == 1 { rules.grid.bounds() } else { story });
        self.job = Job::start(cx, move |watch| Timeline::of(&rules, &scored.verdict.adversary, watch));
    }

    fn show(&mut self, frame: usize) {
        let Some(run) = &mut self.run else { return };
        run.frame = frame.min(run.timeline.len() - 1);
        run.layers =
            Layers::of_outcome(&run.timeline.frame(run.frame), &self.desk.borrow().lies, run.is_over());
    }

    fn frame_time(&self, run: &Run) -> Duration {
        match run.is_over() {
            true => LAST_LOOK,
            false => (RUN_TIME / run.timeline.len() as u32)
                .min(Duration::from_millis(200))
                .div_f64(SPEEDS[self.speed]),
        }
    }

    fn scrub(&mut self, at: Position) {
        let length = self.run.as_ref().map_or(1, |run| run.timeline.len());
        self.is_playing = false;
        self.show(
            usize::from(at.x.saturating_sub(self.scrubber.x)) * (length - 1)
                / usize::from(self.scrubber.width.max(2) - 1),
        );
    }
}

impl Screen for Playback {
    fn offers(&self) -> Vec<Offer> {
        use Action::*;
        let own = [
            (Pause, if self.is_playing { "pause" } else { "play" }),
            (Left, "step"),
            (Right, "step"),
            (Confirm, "verdict"),
            (Back, if self.is_replay { "take over" } else { "edit" }),
            (NextEvent, "event"),
            (Up, "speed"),
            (Down, "speed"),
        ];
        own.into_iter()
            .chain(Viewport::ZOOMS)
            .chain(unlabelled(&[StepBack, Step, PreviousEvent, First, Last]))
            .chain(unlabelled(&Action::LEAPS))
            .collect()
    }

    fn act(&mut self, action: Action, cx: &mut Context) {
        let (frame, length) = self.run.as_ref().map_or((0, 1), |run| (run.frame, run.timeline.len()));
        let events = || self.run.iter().flat_map(|run| run.timeline.events()).map(|event| event.frame);
        let jump = match action {
            Action::Left | Action::StepBack => Some(frame.saturating_sub(1)),
            Action::Right | Action::Step => Some(frame + 1),
            Action::First => Some(0),
            Action::Last | Action::Confirm => Some(length),
            Action::NextEvent => Some(events().find(|&at| at > frame).unwrap_or(length)),
            Action::PreviousEvent => Some(events().rfind(|&at| at < frame).unwrap_or(0)),
            _ => None,
        };
        self.since = cx.now;
        match (action, jump) {
            (_, Some(frame)) => {
                (self.is_playing, self.wants_verdict) = (false, action == Action::Confirm);
                self.show(frame);
            }
            (Action::Pause, _) => {
                self.is_playing = !self.is_playing;
                if self.is_playing && frame + 1 == length {
                    self.show(0);
                }
            }
            (Action::Up, _) => self.speed = (self.speed + 1).min(SPEEDS.len() - 1),
            (Action::Down, _) => self.speed = self.speed.saturating_sub(1),
            (Action::Back, _) => cx.close(),
            _ => drop(self.desk.borrow_mut().view.act(action)),
        }
    }

    fn input(&mut self, input: Input, _: &mut Context) {
        match input {
            Input::Mouse(Mouse::Press | Mouse::Drag, at) if self.scrubber.contains(at) => self.scrub(at),
            Input::Mouse(mouse, at) => self.desk.borrow_mut().view.mouse(mouse, at),
            _ => {}
        }
    }

    fn poll(&mut self, cx: &mut Context) -> bool {
        let Some(scored) = self.desk.borrow().current().cloned() else { return false };
        let mut changed = self.job.is_running();
        if let Some(timeline) = self.job.take() {
            (self.run, self.since) = (Some(Run { timeline, frame: 0, layers: Layers::blank() }), cx.now);
            self.show(if self.is_playing { 0 } else { usize::MAX });
        } else if self.run.is_none() && !self.job.is_running() {
            self.begin(scored.clone(), cx);
        }
        if let Some(run) = self.run.as_ref().filter(|_| self.is_playing) {
            let (time, last) = (self.frame_time(run), run.timeline.len() - 1);
            let steps = cx.now.saturating_duration_since(self.since).div_duration_f64(time) as usize;
            if steps > 0 {
                (self.is_playing, self.wants_verdict) = (run.frame < last, run.frame == last);
                self.since =
                    if run.frame + steps >= last { cx.now } else { self.since + time * steps as u32 };
                self.show(run.frame + steps);
                changed = true;
            }
        }
        if std::mem::take(&mut self.wants_verdict) {
            cx.open(verdict::page(&self.desk, scored, self.is_replay));
        }
        changed
    }

    fn wake_in(&self, cx: &Context) -> Option<Duration> {
        match &self.run {
            None => Some(PROGRESS_PERIOD),
            // No more than about sixty frames a second are drawn, however fast the run is played.
            Some(run) => self.is_playing.then(|| {
                (self.since + self.frame_time(run))
                    .saturating_duration_since(cx.now)
                    .max(Duration::from_millis(16))
            }),
        }
    }

    fn saw(&mut self, action: Action) {
        // The verdict must not come up over a page that the player is reading.
        self.is_playing &= !matches!(action, Action::Help | Action::Glossary);
    }

    fn persist(&mut self, _: &mut Context) {
        self.desk.borrow_mut().view = self.view.clone();
    }

    fn draw(&mut self, area: Area, buf: &mut Buffer, cx: &Context) {
        let (shared, theme) = (self.desk.clone(), &cx.theme);
        let (desk, waiting) = (&mut *shared.borrow_mut(), Layers::waiting());
        let grid = desk.level.grid();
        let now = self
            .run
            .iter()
            .flat_map(|run| run.timeline.events().iter().filter(|event| event.frame == run.frame));
        let marks = now
            .filter(|event| !self.is_playing && event.place.tier < grid.k)
            .map(|event| (grid.rect(event.place), Mark::Lit))
            .collect();
        let caption = match self.run {
            Some(_) => "One real order of delivery, of many.".into(),
            None => format!("Running the broadcast: {:.0}%", self.job.progress().unwrap_or(0.0) * 100.0),
        };
        let layers = Some(self.run.as_ref().map_or(&waiting, |run| &run.layers));
        let panes = desk.draw(
            Board { layers, marks, caption: Some(caption), hides_cursor: true, ..Board::default() },
            area,
            buf,
            cx,
        );
        if let Some(run) = &self.run {
            let mut side = Column::new(panes.side, buf, theme);
            desk.census(&mut side, panels::fates(run.timeline.counts(run.frame), run.is_over()), &run.layers);
            side.gap();
            chart::draw_events(&mut side, run);
        }
        self.draw_chart(&mut Column::new(panes.bottom, buf, theme));
    }
}
