//! The screen that plays a run as a film: captioned shots, each of one or more frames.

use std::sync::Arc;
use std::time::Duration;

use ratatui::buffer::Buffer;
use ratatui::layout::Rect as Area;

use super::clock::Clock;
use super::frame::{FrameLayout, Hotspots};
use crate::explain::film::View;
use crate::game::{Invalid, Seen};
use crate::platform::{Input, Mouse};
use crate::scene::Legend;
use crate::ui::actions::{Action, Offer, unlabelled};
use crate::ui::board::Viewport;
use crate::ui::destination::{Destination, FilmOf, Report};
use crate::ui::job::{Job, PROGRESS_PERIOD};
use crate::ui::popup::{export_board, export_shot};
use crate::ui::run::Run;
use crate::ui::screen::{Context, Screen};
use crate::ui::widgets::{Column, header};
use crate::words::figure;

/// No more than about thirty frames a second are drawn.
const LEAST_PERIOD: Duration = Duration::from_millis(33);

pub(crate) struct FilmScreen {
    title: String,
    is_by_enemy: bool,
    /// The footer's word for closing the film.
    leave: &'static str,
    is_replay: bool,
    /// The outcome that a replay's file claims.
    claimed: Option<Seen>,
    job: Job<Result<Run, Invalid>>,
    run: Option<Arc<Run>>,
    /// The player asked for the verdict before the run was ready.
    is_skipped: bool,
    frame: usize,
    /// `None` while it is paused.
    clock: Option<Clock>,
    view: Viewport,
    /// The player moves the view, and the film does not.
    player_has_camera: bool,
    hotspots: Hotspots,
}

impl FilmScreen {
    pub(crate) fn new(of: FilmOf, cx: &mut Context) -> Self {
        let (attack, claimed, leave) = match &of {
            FilmOf::Plan(attack) => (attack, None, "edit"),
            FilmOf::Replay(attack, claimed) => (attack, *claimed, "take over"),
            FilmOf::Again(run) => (&run.attack, None, ""),
        };
        let mut screen = Self {
            title: attack.level.heading(),
            is_by_enemy: attack.is_by_enemy,
            leave,
            is_replay: matches!(of, FilmOf::Replay(..)),
            claimed,
            job: Job::default(),
            run: None,
            is_skipped: false,
            frame: 0,
            clock: None,
            view: Viewport::new(attack.level.grid(), attack.level.source, 0),
            player_has_camera: false,
            hotspots: Hotspots::default(),
        };
        match of {
            FilmOf::Again(run) => screen.begin(run, cx),
            FilmOf::Plan(attack) | FilmOf::Replay(attack, _) => {
                screen.job = Job::start(cx, |monitor| Run::of(attack, monitor));
            }
        }
        screen
    }

    fn begin(&mut self, run: Arc<Run>, cx: &mut Context) {
        if let Some(seen) = self.claimed.filter(|seen| *seen != Seen::of(&run.verdict)) {
            let fooled = seen.torn.saturating_add(seen.captive);
            let [fooled, starved, packets] = [fooled, seen.starved, seen.packets].map(figure);
            cx.warn(format!(
                "The outcome saved in this file ({fooled} fooled, {starved} starved, {packets} packets) differs from the recomputed one, which is shown."
            ));
        }
        let first = if cx.motion {
            0
        } else {
            run.film.shots[0].still
        };
        self.run = Some(run);
        self.clock = cx.motion.then(|| Clock::start(0, cx));
        self.show(first, cx);
    }

    fn show(&mut self, frame: usize, cx: &Context) {
        let Some(run) = &self.run else { return };
        self.frame = frame.min(run.film.frames.len() - 1);
        match &run.film.frames[self.frame].view {
            _ if self.player_has_camera => {}
            View::Block(diagram) => self.view.follow(diagram.block, cx),
            View::Grid(_) => {
                self.view = Viewport::new(self.view.grid, self.view.cursor, self.view.grid.k - 1)
            }
        }
    }

    fn pause_at(&mut self, frame: usize, cx: &Context) {
        self.clock = None;
        self.show(frame, cx);
    }

    fn end(&mut self, cx: &mut Context) {
        let Some(run) = self.run.clone() else {
            return self.is_skipped = true;
        };
        self.clock = None;
        let is_replay = self.is_replay;
        cx.report(Report::Watched { run, is_replay });
        cx.close();
    }

    /// The keys that do nothing until the run is ready.
    fn steer(&mut self, run: &Run, action: Action, cx: &mut Context) {
        let film = &run.film;
        let shot = run.film.frames[self.frame].shot;
        match action {
            Action::Pause if self.clock.is_some() => self.clock = None,
            Action::Pause if cx.motion => {
                let is_over = self.frame + 1 == film.frames.len();
                let frame = if is_over { 0 } else { self.frame };
                self.player_has_camera = false;
                self.clock = Some(Clock::start(film.frames[frame].start, cx));
                self.show(frame, cx);
            }
            Action::Pause | Action::Back if self.player_has_camera => {
                self.player_has_camera = false;
                self.show(self.frame, cx);
            }
            Action::StepBack => self.pause_at(self.frame.saturating_sub(1), cx),
            Action::Step => self.pause_at(self.frame + 1, cx),
            Action::First => self.pause_at(0, cx),
            Action::Export => {
                self.clock = None;
                if self.player_has_camera {
                    let layout = FrameLayout {
                        run,
                        frame: self.frame,
                        player_has_camera: true,
                        cx,
                    };
                    let board = layout.outcome(self.view.block(), film.moment(self.frame));
                    let caption = &film.shots[shot].caption;
                    export_board(
                        &run.attack.level,
                        &board,
                        &Legend::of_board(&board),
                        caption,
                        cx,
                    );
                } else {
                    export_shot(run, self.frame, cx);
                }
            }
            Action::Last => self.pause_at(usize::MAX, cx),
            // It explains the node's fate, and not its reliability.
            Action::Why => cx.go(Destination::Why(
                run.attack.clone(),
                self.view.cursor,
                false,
            )),
            _ if self.player_has_camera => drop(self.view.act(action, cx)),
            Action::Left if shot == 0 && cx.motion => self.pause_at(0, cx),
            Action::Left => self.pause_at(film.shots[shot.saturating_sub(1)].still, cx),
            Action::Right | Action::Pause if self.frame < film.shots[shot].still => {
                self.pause_at(film.shots[shot].still, cx)
            }
            Action::Right | Action::Pause => match film.shots.get(shot + 1) {
                Some(next) => self.pause_at(next.still, cx),
                None => self.end(cx),
            },
            // Dive or Rise: the player takes the camera.
            _ => {
                self.player_has_camera = true;
                self.clock = None;
            }
        }
    }
}

impl Screen for FilmScreen {
    fn offers(&self) -> Vec<Offer> {
        use Action::{Back, Confirm, Dive, First, Last, Left, Pause, Right, Rise, Step, StepBack};
        let steps = unlabelled(&[StepBack, Step, First, Last, Action::Export]);
        if self.player_has_camera {
            let own = [
                (Back, "give the camera back"),
                (Action::Why, "why"),
                (Confirm, "verdict"),
                (Pause, ""),
            ];
            return self.view.offers().chain(own).chain(steps).collect();
        }
        let pause = self.clock.map_or("go on", |_| "pause");
        let own = [
            (Pause, pause),
            (Left, "step"),
            (Right, "step"),
            (Confirm, "verdict"),
            (Action::Pace, "pace"),
            (Back, self.leave),
            (Dive, "camera"),
            (Rise, ""),
        ];
        own.into_iter().chain(steps).collect()
    }

    fn act(&mut self, action: Action, cx: &mut Context) {
        match (action, self.run.clone()) {
            (Action::Confirm, _) => self.end(cx),
            (Action::Back, _) if !self.player_has_camera => cx.close(),
            (_, Some(run)) => self.steer(&run, action, cx),
            (_, None) => {}
        }
    }

    fn input(&mut self, input: Input, cx: &mut Context) {
        let (Input::Mouse(Mouse::Press | Mouse::Drag, at), Some(run)) = (input, self.run.clone())
        else {
            return;
        };
        let Hotspots { scrubber, overview } = self.hotspots;
        if scrubber.contains(at) {
            let share = f64::from(at.x - scrubber.x) / f64::from(scrubber.width.max(2) - 1);
            let time = share * f64::from(run.film.length);
            return self.pause_at(run.film.frame_at(time as u32), cx);
        }
        let on_board = || Some(self.view.grid.rect(self.view.hit(at)?.member()).centre());
        if let Some(node) = overview
            .and_then(|overview| overview.node_at(at))
            .or_else(on_board)
        {
            self.view.cursor = node;
            self.player_has_camera = true;
            self.clock = None;
        }
    }

    fn poll(&mut self, cx: &mut Context) -> bool {
        if cx.is_covered {
            // The verdict must not come up over a page that the player is reading.
            return self.clock.take().is_some() | self.view.poll(cx.now);
        }
        let was_loading = self.job.is_running();
        let before = self.frame;
        match self.job.take().map(|run| cx.attempt(run)) {
            Some(Some(run)) => self.begin(Arc::new(run), cx),
            Some(None) => cx.close(),
            None => {}
        }
        let Some(run) = self.run.clone() else {
            return was_loading;
        };
        self.clock.take_if(|_| !cx.motion);
        let time = self.clock.as_mut().map(|clock| clock.read(cx));
        if std::mem::take(&mut self.is_skipped) || time.is_some_and(|time| time >= run.film.length)
        {
            self.end(cx);
        } else if let Some(time) = time {
            self.show(run.film.frame_at(time), cx);
        }
        self.view.poll(cx.now) || was_loading || self.frame != before
    }

    fn wake_in(&self, cx: &Context) -> Option<Duration> {
        let Some(Run { film, .. }) = self.run.as_deref() else {
            return Some(PROGRESS_PERIOD);
        };
        let next = film
            .frames
            .get(self.frame + 1)
            .map_or(film.length, |frame| frame.start);
        let due = self.clock.map(|clock| clock.due(next));
        self.view
            .wake_in()
            .or(due.map(|due| due.saturating_duration_since(cx.now).max(LEAST_PERIOD)))
    }

    fn draw(&mut self, area: Area, buf: &mut Buffer, cx: &Context) {
        let state = match (self.player_has_camera, self.clock) {
            (true, _) => "you have the camera",
            (false, Some(_)) => "playing",
            (false, None) => "paused",
        };
        let (what, work) = if self.is_by_enemy {
            ("The enemy's best attack", "Searching every attack")
        } else {
            ("Film", "Running the broadcast")
        };
        let remark = format!("{what}: {state}");
        let body = header(area, buf, &cx.theme, &self.title, &remark);
        let Some(run) = &self.run else {
            let share = self.job.progress().unwrap_or(0.0);
            let words = format!(" {work}: {:.0}%", share * 100.0);
            return Column::new(body, buf, &cx.theme).text(&words, cx.theme.dim);
        };
        self.hotspots = FrameLayout {
            run,
            frame: self.frame,
            player_has_camera: self.player_has_camera,
            cx,
        }
        .draw(&mut self.view, body, buf);
    }
}
