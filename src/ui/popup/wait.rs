//! Progress of work that the player is waiting for.

use std::time::Duration;

use ratatui::buffer::Buffer;
use ratatui::layout::Rect;

use crate::platform::Instant;
use crate::ui::actions::{Action, Offer};
use crate::ui::job::{Job, PROGRESS_PERIOD};
use crate::ui::screen::{Context, Screen};
use crate::ui::widgets::{Column, popup};

const WIDTH: u16 = 60;

type Done<T> = Box<dyn FnOnce(T, &mut Context)>;
type Describe<T> = Box<dyn Fn(&T) -> String>;

pub(crate) struct Wait<T> {
    title: &'static str,
    job: Job<T>,
    newest: Option<T>,
    done: Option<Done<T>>,
    /// For work that gives its best so far when it is stopped.
    describe: Option<Describe<T>>,
    started: Instant,
    limit: Option<Duration>,
}

impl<T> Wait<T> {
    /// `done` gets the last result, once the work has ended and the popup has closed.
    pub(crate) fn new(
        title: &'static str,
        job: Job<T>,
        cx: &Context,
        done: impl FnOnce(T, &mut Context) + 'static,
    ) -> Self {
        Self {
            title,
            job,
            newest: None,
            done: Some(Box::new(done)),
            describe: None,
            started: cx.now,
            limit: None,
        }
    }

    /// The player may stop the work early, and `limit` does.
    pub(crate) fn stoppable(
        self,
        limit: Option<Duration>,
        describe: impl Fn(&T) -> String + 'static,
    ) -> Self {
        Self {
            limit,
            describe: Some(Box::new(describe)),
            ..self
        }
    }
}

impl<T> Screen for Wait<T> {
    fn offers(&self) -> Vec<Offer> {
        self.describe
            .iter()
            .map(|_| (Action::Confirm, "stop, and take the best so far"))
            .chain([(Action::Back, "cancel")])
            .collect()
    }

    fn act(&mut self, action: Action, cx: &mut Context) {
        if action == Action::Confirm {
            self.job.stop()
        } else {
            cx.close()
        }
    }

    /// No other page may open above it, since it closes the top screen when it is done.
    fn is_typing(&self) -> bool {
        true
    }

    fn is_popup(&self) -> bool {
        true
    }

    fn poll(&mut self, cx: &mut Context) -> bool {
        if let Some(limit) = self.limit
            && cx.now >= self.started + limit
        {
            self.job.stop();
        }
        self.job.take_into(&mut self.newest);
        if let Some(done) = self.done.take_if(|_| !self.job.is_running()) {
            cx.close();
            if let Some(result) = self.newest.take() {
                done(result, cx);
            }
        }
        true
    }

    fn wake_in(&self, _: &Context) -> Option<Duration> {
        Some(PROGRESS_PERIOD)
    }

    fn draw(&mut self, area: Rect, buf: &mut Buffer, cx: &Context) {
        let room = popup(area, buf, &cx.theme, self.title, (WIDTH, 4));
        let mut column = Column::new(room, buf, &cx.theme);
        let share = match self.limit {
            Some(limit) => (cx.now - self.started).div_duration_f64(limit),
            None => self.job.progress().unwrap_or(1.0),
        };
        column.gap();
        column.progress((share.min(1.0) * f64::from(WIDTH)) as usize);
        if let Some((describe, newest)) = self.describe.as_ref().zip(self.newest.as_ref()) {
            column.wrapped(&describe(newest), cx.theme.text);
        }
    }
}
