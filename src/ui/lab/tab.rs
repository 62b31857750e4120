//! One tab of the lab: its settings, its newest result, and the job that computes the next.

use super::dials::Setup;
use super::subject::{Subject, View};
use crate::engine::Monitor;
use crate::grid::Pos;
use crate::lab::{N, Refusal};
use crate::ui::actions::Action;
use crate::ui::destination::Destination;
use crate::ui::job::Job;
use crate::ui::opening::Opening;
use crate::ui::screen::Context;

#[derive(Debug, thiserror::Error)]
pub(super) enum NoResult {
    #[error("Not run: {0}.")]
    Refused(Refusal),
    #[error("Stopped before there was a result. Move a slider to start again.")]
    Stopped,
}

pub(super) struct Tab {
    pub(super) subject: Subject,
    pub(super) setup: Setup,
    /// The slider that the arrows move.
    pub(super) dial: usize,
    /// The last result stays up while the next is computed.
    pub(super) result: Option<Result<View, NoResult>>,
    job: Job<Result<View, NoResult>>,
    /// The player has asked to play a placement that is still being computed.
    wants_to_play: bool,
}

impl Tab {
    pub(super) fn new(subject: Subject) -> Self {
        Self {
            subject,
            setup: subject.first_setup(),
            dial: 0,
            result: None,
            job: Job::default(),
            wants_to_play: false,
        }
    }

    pub(super) fn view(&self) -> Option<&View> {
        self.result.as_ref()?.as_ref().ok()
    }

    pub(super) fn progress(&self) -> Option<f64> {
        self.job.progress()
    }

    /// Nothing is computed for a tab until it is first seen.
    pub(super) fn visit(&mut self, cx: &Context) {
        if self.result.is_none() && !self.job.is_running() {
            self.compute(cx);
        }
    }

    pub(super) fn act(&mut self, action: Action, cx: &mut Context) {
        let dials = self.subject.dials();
        let mut setup = self.setup;
        match (action, action.direction(), dials.get(self.dial)) {
            (Action::Stop, ..) => self.job.stop(),
            (Action::Confirm, ..) if self.job.is_running() => self.wants_to_play = true,
            (Action::Confirm, ..) => self.play(cx),
            (Action::View, ..) => setup.overview = !setup.overview,
            (Action::First, _, Some(dial)) => dial.set(&mut setup, 0),
            (Action::Last, _, Some(dial)) => dial.set(&mut setup, usize::MAX),
            (_, Some(((0, right), _)), Some(dial)) => {
                dial.set(
                    &mut setup,
                    dial.stops(&self.setup)
                        .0
                        .saturating_add_signed(right as isize),
                );
            }
            (_, Some(((down, _), _)), Some(_)) => {
                self.dial =
                    (self.dial + dials.len()).saturating_add_signed(down as isize) % dials.len();
            }
            (_, Some((step, _)), None) => {
                setup.cursor = setup
                    .cursor
                    .offset(step)
                    .filter(|to| to.row.max(to.col) < N)
                    .unwrap_or(setup.cursor);
            }
            _ => {}
        }
        self.change(setup, cx);
    }

    /// `along` is from 0 to 1, or past the end.
    pub(super) fn drag(&mut self, dial: usize, along: f64, cx: &Context) {
        let slider = self.subject.dials()[dial];
        let mut setup = self.setup;
        slider.set(
            &mut setup,
            (along * slider.stops(&self.setup).1 as f64).round() as usize,
        );
        self.dial = dial;
        self.change(setup, cx);
    }

    pub(super) fn point_at(&mut self, tile: usize, cx: &Context) {
        self.change(
            Setup {
                cursor: Pos::new(tile as u32 / N, tile as u32 % N),
                ..self.setup
            },
            cx,
        );
    }

    /// True if there is something new to draw.
    pub(super) fn poll(&mut self, cx: &mut Context) -> bool {
        let was_running = self.job.is_running();
        if let Some(result) = self.job.take() {
            self.result = Some(result);
        }
        if !self.job.is_running() && std::mem::take(&mut self.wants_to_play) {
            self.play(cx);
        }
        was_running
    }

    fn change(&mut self, setup: Setup, cx: &Context) {
        if std::mem::replace(&mut self.setup, setup) != setup {
            self.compute(cx);
        }
    }

    fn compute(&mut self, cx: &Context) {
        let subject = self.subject;
        let setup = self.setup;
        let result = move |monitor: &Monitor| {
            let view = subject.compute(setup, monitor).map_err(NoResult::Refused)?;
            view.ok_or(NoResult::Stopped)
        };
        self.job = Job::stream(cx, move |monitor, report| {
            if subject.has_preview() {
                let without_samples = Monitor::default();
                without_samples.stop();
                report(result(&without_samples));
            }
            report(result(monitor));
        });
    }

    fn play(&self, cx: &mut Context) {
        match self.view().map(|view| &view.placement) {
            Some(Ok(placement)) => cx.go(Destination::Play(Opening::Replay(
                placement.attack(),
                "lab".into(),
            ))),
            Some(Err(reason)) => cx.warn(reason.to_string()),
            None => cx.warn("There is no result here yet."),
        }
    }
}
