//! Where the player is in a lesson, and what it is waiting for.

use crate::explain::lesson::{Gesture, Lesson, Step};

pub(super) struct LessonCursor {
    pub(super) lesson: Lesson,
    pub(super) step: usize,
    pub(super) frame: usize,
    /// The step that the player last made a prediction in, and their choice.
    guess: Option<(usize, usize)>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Awaited {
    Prediction,
    /// [`Gesture::Wait`] needs only time.
    Gesture(Gesture),
    /// The step has been read.
    Next,
}

impl LessonCursor {
    pub(super) fn new(lesson: Lesson) -> Self {
        Self {
            lesson,
            step: 0,
            frame: 0,
            guess: None,
        }
    }

    pub(super) fn current(&self) -> &Step {
        &self.lesson.steps[self.step]
    }

    pub(super) fn awaited(&self) -> Awaited {
        let step = self.current();
        match (step.rest.get(self.frame), &step.prediction) {
            (None, _) => Awaited::Next,
            (Some((gesture, _)), None) => Awaited::Gesture(*gesture),
            (Some(_), Some(_)) if self.frame == 0 => Awaited::Prediction,
            // Once the player has predicted, the move makes itself.
            (Some(_), Some(_)) => Awaited::Gesture(Gesture::Wait),
        }
    }

    pub(super) fn is_moving(&self) -> bool {
        self.awaited() == Awaited::Gesture(Gesture::Wait)
    }

    pub(super) fn predict(&mut self, choice: usize) {
        self.guess = Some((self.step, choice));
        self.advance();
    }

    /// Whether the player was right, and the engine's answer, from the end of the move until the next one.
    pub(super) fn judgement(&self) -> Option<(bool, &str)> {
        let (asked_in, choice) = self.guess?;
        let is_due = if asked_in == self.step {
            self.awaited() == Awaited::Next
        } else {
            asked_in + 1 == self.step && self.frame == 0 && !self.current().is_cut
        };
        let prediction = self.lesson.steps[asked_in].prediction.as_ref()?;
        let answer = prediction.answer;
        is_due.then(|| (choice == answer, &*prediction.choices[answer]))
    }

    /// One picture on. A move leads straight to the next step's words, unless those have another
    /// picture. False at the end of the lesson.
    pub(super) fn advance(&mut self) -> bool {
        let frames = self.current().rest.len();
        let was_over = self.frame == frames;
        self.frame = frames.min(self.frame + 1);
        match self.lesson.steps.get(self.step + 1) {
            None => return !was_over,
            Some(next) if was_over || self.frame == frames && !next.is_cut => {
                self.step += 1;
                self.frame = 0;
            }
            Some(_) => {}
        }
        true
    }

    /// To the start of this step, or from there to the start of the one before.
    pub(super) fn go_back(&mut self) {
        if self.frame == 0 {
            self.step = self.step.saturating_sub(1);
        }
        self.frame = 0;
        self.guess = None;
    }
}
