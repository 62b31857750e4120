//! What the keys, the mouse and the clock do in a lesson.

use std::time::Duration;

use ratatui::buffer::Buffer;
use ratatui::layout::Rect as Area;

use super::cursor::{Awaited, LessonCursor};
use super::panel::{draw_panel, key_for};
use crate::explain::lesson::{Gesture, Lesson, Step};
use crate::game::Level;
use crate::grid::Place;
use crate::platform::{Input, Instant, Mouse};
use crate::scene::LessonPicture;
use crate::ui::actions::{Action, Offer, label_if, unlabelled};
use crate::ui::board::{Lattice, Viewport};
use crate::ui::popup::export_board;
use crate::ui::route;
use crate::ui::screen::{Context, Screen};
use crate::ui::widgets::{Column, List, beside, header, paragraphs};

const FRAME_PERIOD: Duration = Duration::from_millis(130);

pub(crate) struct LessonScreen {
    cursor: LessonCursor,
    /// Its name in the campaign, if its end leads on to what follows it there.
    leads_on: Option<&'static str>,
    choices: List,
    view: Viewport,
    /// When the picture last changed.
    shown_at: Instant,
}

impl LessonScreen {
    pub(crate) fn new(lesson: Lesson, leads_on: Option<&'static str>, cx: &Context) -> Self {
        Self {
            view: viewport(&lesson.steps[0], 0),
            cursor: LessonCursor::new(lesson),
            leads_on,
            choices: List::default(),
            shown_at: cx.now,
        }
    }

    fn choice_count(&self) -> usize {
        let prediction = self.cursor.current().prediction.as_ref();
        prediction.map_or(0, |prediction| prediction.choices.len())
    }

    fn finish(&self, cx: &mut Context) {
        cx.close();
        if let Some(next) = self.leads_on.and_then(|name| route::after(name, &cx.store)) {
            route::open(next, cx);
        }
    }

    fn hurry(&mut self) {
        while self.cursor.is_moving() {
            self.cursor.advance();
        }
    }

    /// Does what the lesson is waiting for.
    fn go_on(&mut self, cx: &mut Context) {
        match self.cursor.awaited() {
            Awaited::Prediction => {
                self.cursor.predict(self.choices.chosen);
                self.choices = List::default();
            }
            Awaited::Gesture(Gesture::Wait) => self.hurry(),
            _ if self.cursor.advance() => {}
            _ => return self.finish(cx),
        }
        if !cx.motion {
            self.hurry();
        }
        self.follow(cx);
    }

    /// A change of tier on the same grid is a zoom.
    fn follow(&mut self, cx: &Context) {
        let step = self.cursor.current();
        if self.view.grid == step.level.grid() {
            self.view.follow(block(step, self.cursor.frame), cx);
        } else {
            self.view = viewport(step, self.cursor.frame);
        }
        self.shown_at = cx.now;
    }

    /// The gesture that the player is to make next, if a move that is playing is all that stands before it.
    fn coming_gesture(&self) -> Option<Gesture> {
        let step = self.cursor.current();
        let gestures = step.rest[self.cursor.frame..].iter().map(|(it, _)| *it);
        let mut own = gestures.filter(|gesture| *gesture != Gesture::Wait);
        own.next().filter(|_| step.prediction.is_none())
    }
}

fn block(step: &Step, frame: usize) -> Place {
    step.frame(frame).diagram.block
}

fn viewport(step: &Step, frame: usize) -> Viewport {
    let grid = step.level.grid();
    let block = block(step, frame);
    Viewport::new(grid, grid.rect(block).centre(), block.tier - 1)
}

impl Screen for LessonScreen {
    fn offers(&self) -> Vec<Offer> {
        use Action::*;
        let cursor = &self.cursor;
        let mut offers = match (cursor.awaited(), self.coming_gesture()) {
            (Awaited::Prediction, _) => {
                Vec::from_iter(List::offers("choose").chain([(Confirm, "answer")]))
            }
            (_, Some(gesture)) => vec![key_for(gesture)],
            (Awaited::Gesture(gesture), None) => vec![key_for(gesture)],
            (Awaited::Next, None) => vec![(Confirm, "go on")],
        };
        if offers.iter().all(|offer| offer.0 != Confirm) {
            offers.push((Confirm, ""));
        }
        let has_begun = cursor.step > 0 || cursor.frame > 0;
        offers.push((StepBack, label_if(has_begun, "step back")));
        offers.extend(self.leads_on.map(|_| (Skip, "skip")));
        offers.push((Back, "leave"));
        offers.extend(unlabelled(&[Undo, Export]));
        offers
    }

    fn act(&mut self, action: Action, cx: &mut Context) {
        let is_asking = self.cursor.awaited() == Awaited::Prediction;
        match action {
            Action::Back => cx.close(),
            Action::Skip => self.finish(cx),
            Action::StepBack | Action::Undo => {
                self.cursor.go_back();
                self.follow(cx);
            }
            Action::Export => {
                let step = self.cursor.current();
                let picture = LessonPicture::new(step, self.cursor.frame, true);
                let level = Level {
                    name: self.cursor.lesson.title.clone(),
                    title: self.cursor.lesson.title.clone(),
                    ..Level::clone(&step.level)
                };
                let caption = paragraphs(&cx.keymap.expand(&step.say)).join(" ");
                export_board(&level, &picture.board, &picture.legend, &caption, cx);
            }
            Action::Confirm => self.go_on(cx),
            _ if is_asking => _ = self.choices.act(action, self.choice_count()),
            // A quick hand need not wait for the last vote to spread.
            _ => {
                self.hurry();
                self.go_on(cx);
            }
        }
    }

    fn input(&mut self, input: Input, cx: &mut Context) {
        let goes_on = if self.cursor.awaited() == Awaited::Prediction {
            self.choices.input(&input, self.choice_count())
        } else {
            matches!(input, Input::Mouse(Mouse::Press, _))
        };
        if goes_on {
            self.go_on(cx);
        }
    }

    fn poll(&mut self, cx: &mut Context) -> bool {
        let is_due = self.cursor.is_moving() && cx.now >= self.shown_at + FRAME_PERIOD;
        if is_due {
            self.cursor.advance();
            self.follow(cx);
        }
        self.view.poll(cx.now) | is_due
    }

    fn wake_in(&self, cx: &Context) -> Option<Duration> {
        let left = (self.shown_at + FRAME_PERIOD).saturating_duration_since(cx.now);
        let next_frame = self.cursor.is_moving().then_some(left);
        next_frame.into_iter().chain(self.view.wake_in()).min()
    }

    fn draw(&mut self, area: Area, buf: &mut Buffer, cx: &Context) {
        let theme = &cx.theme;
        let cursor = &self.cursor;
        let step = cursor.current();
        let picture = LessonPicture::new(step, cursor.frame, theme.is_rich());
        let remark = format!(
            "each dot is a {} · {} of {}",
            Place::noun(picture.board.block.tier - 1),
            cursor.step + 1,
            cursor.lesson.steps.len()
        );
        let body = header(area, buf, theme, &cursor.lesson.title, &remark);
        let width = Lattice::width_for(step.level.n, body.height);
        let (board, words) = beside(body, width);
        self.view.paint(&picture.board, board, buf, cx);
        let mut column = Column::new(words, buf, theme);
        draw_panel(cursor, &picture, &mut self.choices, &mut column, cx);
    }
}
