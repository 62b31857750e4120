//! Walks a chain of reasons, and dives a tier when asked.

use ratatui::buffer::Buffer;
use ratatui::layout::Rect as Area;

use super::panel::Panel;
use crate::engine::{Monitor, Stopped};
use crate::explain::lines::{Explanation, explain};
use crate::explain::why_reliable;
use crate::game::worst::Reply;
use crate::game::{Level, Placement, Plan};
use crate::grid::Pos;
use crate::platform::{Input, Mouse};
use crate::theory::Reliability;
use crate::ui::actions::{Action, Offer, unlabelled};
use crate::ui::attempt::Attempt;
use crate::ui::board::{Illustration, Lattice, Viewport};
use crate::ui::job::Job;
use crate::ui::screen::{Context, Screen};
use crate::ui::widgets::{Column, beside, header};

pub(crate) struct Why {
    attempt: Attempt,
    node: Pos,
    is_theory: bool,
    has_script: bool,
    job: Job<Explanation>,
    answer: Option<Explanation>,
    step: usize,
    /// Where the reader was in the answer to the other question.
    other_step: usize,
    view: Viewport,
    /// Where each step's sentence was drawn.
    rows: Vec<(Area, usize)>,
}

/// A defence is asked about the attack that answers it.
fn ask(attempt: &Attempt, node: Pos, is_theory: bool, cx: &Context) -> Job<Explanation> {
    let Attempt { level, plan, .. } = attempt.clone();
    Job::start(cx, move |monitor| {
        let reply = level
            .defence()
            .map(|_| Reply::to(&level, &plan.choices, monitor))
            .transpose()?;
        let (level, plan) = reply
            .as_ref()
            .map_or((&*level, &*plan), |reply| (&reply.level, &reply.plan));
        if is_theory {
            standing(level, plan, node, monitor)
        } else {
            explain(level, plan, node, monitor)
        }
    })
}

fn standing(
    level: &Level,
    plan: &Plan,
    node: Pos,
    monitor: &Monitor,
) -> Result<Explanation, Stopped> {
    let Placement {
        rules, traitors, ..
    } = level
        .placement(&plan.traitors)
        .expect("the plan is well-formed");
    let chain = why_reliable(
        &rules,
        &traitors,
        &Reliability::monitored(rules.grid, &traitors, monitor)?,
        node,
    );
    Ok(Explanation {
        senders: vec![None; chain.steps.len()],
        chain,
        lines: Vec::new(),
        minimal: true,
    })
}

impl Why {
    /// With `is_theory`, it first asks whether `node` is reliable.
    pub(crate) fn open(attempt: Attempt, node: Pos, is_theory: bool, cx: &mut Context) {
        cx.open(Self::new(attempt, node, is_theory, cx));
    }

    pub(crate) fn new(attempt: Attempt, node: Pos, is_theory: bool, cx: &Context) -> Self {
        let view = Viewport::new(attempt.level.grid(), node, 0);
        let job = ask(&attempt, node, is_theory, cx);
        let has_script = !attempt.level.is_defence();
        Self {
            attempt,
            node,
            is_theory,
            has_script,
            job,
            answer: None,
            step: 0,
            other_step: 0,
            view,
            rows: Vec::new(),
        }
    }

    /// For the enemy's attack, whose lines the player has never seen.
    pub(crate) fn without_script(self) -> Self {
        Self {
            has_script: false,
            ..self
        }
    }

    /// The steps of the tier in view, and how many there are on all tiers.
    fn stay(&self) -> (std::ops::Range<usize>, usize) {
        self.answer.as_ref().map_or((0..1, 1), |answer| {
            (answer.chain.stay(self.step), answer.chain.steps.len())
        })
    }

    fn go_to(&mut self, step: usize, cx: &Context) {
        let Some(answer) = &self.answer else { return };
        self.step = step;
        self.view.follow(answer.chain.steps[step].diagram.block, cx);
    }
}

impl Screen for Why {
    fn offers(&self) -> Vec<Offer> {
        let (stay, all) = self.stay();
        let label = |is_open: bool, label| if is_open { label } else { "" };
        let onward = match (self.step + 1 < stay.end, stay.end < all) {
            (true, _) => "next",
            (false, true) => "dive",
            (false, false) => "done",
        };
        let theory = (
            Action::NextTab,
            if self.is_theory {
                "its fate"
            } else {
                "is it reliable?"
            },
        );
        [
            (Action::Confirm, onward),
            (Action::Up, label(self.step > 0, "back")),
            (Action::Rise, label(stay.start > 0, "rise")),
        ]
        .into_iter()
        .chain(Some(theory).filter(|_| self.attempt.shows_theorems()))
        .chain([(Action::Back, "close")])
        .chain(unlabelled(&[
            Action::Down,
            Action::Left,
            Action::Right,
            Action::Dive,
            Action::First,
            Action::Last,
            Action::Why,
        ]))
        .collect()
    }

    fn act(&mut self, action: Action, cx: &mut Context) {
        let (stay, all) = self.stay();
        match action {
            Action::Confirm if self.step + 1 < all => self.go_to(self.step + 1, cx),
            Action::Confirm if self.answer.is_none() => {}
            Action::Down | Action::Right if self.step + 1 < stay.end => {
                self.go_to(self.step + 1, cx)
            }
            Action::Down | Action::Right if stay.end < all => {
                cx.tell("That is all on this tier. {confirm} dives to the next.")
            }
            Action::Down | Action::Right => cx.tell("That is the last step."),
            Action::Up | Action::Left => self.go_to(self.step.saturating_sub(1), cx),
            Action::Dive => self.go_to(stay.end.min(all - 1), cx),
            Action::Rise => self.go_to(stay.start.saturating_sub(1), cx),
            Action::First => self.go_to(0, cx),
            Action::Last => self.go_to(all - 1, cx),
            Action::NextTab => {
                self.is_theory = !self.is_theory;
                std::mem::swap(&mut self.step, &mut self.other_step);
                self.answer = None;
                self.job = ask(&self.attempt, self.node, self.is_theory, cx);
            }
            _ => cx.close(),
        }
    }

    fn input(&mut self, input: Input, cx: &mut Context) {
        match input {
            Input::Mouse(Mouse::WheelUp, _) => self.act(Action::Up, cx),
            Input::Mouse(Mouse::WheelDown, _) => self.act(Action::Down, cx),
            Input::Mouse(Mouse::Press, at) => {
                let step = self
                    .rows
                    .iter()
                    .find(|(row, _)| row.contains(at))
                    .map(|(_, step)| *step);
                step.into_iter().for_each(|step| self.go_to(step, cx));
            }
            _ => {}
        }
    }

    fn poll(&mut self, cx: &mut Context) -> bool {
        let Some(answer) = self.job.take() else {
            return self.view.poll(cx.now);
        };
        self.answer = Some(answer);
        self.rows = Vec::new();
        self.go_to(self.step, cx);
        true
    }

    fn wake_in(&self, _: &Context) -> Option<std::time::Duration> {
        self.view.wake_in()
    }

    fn draw(&mut self, area: Area, buf: &mut Buffer, cx: &Context) {
        let theme = &cx.theme;
        let level = &self.attempt.level;
        let Some(answer) = &self.answer else {
            let body = header(area, buf, theme, "Why", "");
            return Column::new(body, buf, theme).text(" Tracing the run…", theme.dim);
        };
        let body = header(area, buf, theme, &answer.chain.headline, "");
        let (placement, side) = beside(body, Lattice::width_for(level.n, body.height));
        let diagram = &answer.chain.steps[self.step].diagram;
        let illustration = Illustration::new(level.grid(), diagram, &self.attempt.lies, theme);
        self.view.paint(&illustration.board, placement, buf, cx);
        let panel = Panel {
            attempt: &self.attempt,
            answer,
            step: self.step,
            has_script: self.has_script,
            illustration,
            cx,
        };
        let mut column = Column::new(side, buf, theme);
        column.take((body.height > 30).into());
        self.rows = panel.draw(column);
    }
}
