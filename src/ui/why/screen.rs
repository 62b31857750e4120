//! The why screen's keys: they walk along a chain of reasons, and dive a tier when asked.

use ratatui::buffer::Buffer;
use ratatui::layout::Rect as Area;

use super::panel::Panel;
use crate::engine::{Monitor, Stopped};
use crate::explain::lines::{Explanation, explain};
use crate::explain::why_reliable;
use crate::game::worst::Reply;
use crate::game::{Level, Plan, Task, Term};
use crate::grid::Pos;
use crate::platform::{Input, Mouse};
use crate::scene::{Board, Ink, Legend};
use crate::theory::Reliability;
use crate::ui::actions::{Action, Offer, label_if, unlabelled};
use crate::ui::board::{Illustration, Lattice, Viewport};
use crate::ui::job::Job;
use crate::ui::popup::export_board;
use crate::ui::run::ShownAttack;
use crate::ui::screen::{Context, Screen};
use crate::ui::widgets::{Column, beside, header};

pub(crate) struct WhyScreen {
    attack: ShownAttack,
    node: Pos,
    /// The question is whether the node is reliable, and not what became of it.
    is_theory: bool,
    /// The player has met the reliable set, and so may ask either question.
    offers_theory: bool,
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
fn ask(attack: &ShownAttack, node: Pos, is_theory: bool, cx: &Context) -> Job<Explanation> {
    let ShownAttack {
        level,
        plan,
        arrested,
        ..
    } = attack.clone();
    Job::start(cx, move |monitor| {
        let reply = match level.task {
            Task::Defence { .. } => Some(Reply::to(&level, &plan.choices, monitor)?),
            Task::Attack { .. } | Task::Sandbox { .. } => None,
        };
        let (level, plan) = reply
            .as_ref()
            .map_or((&*level, &*plan), |reply| (&reply.level, &reply.plan));
        if is_theory {
            reliability(level, (plan, &arrested), node, monitor)
        } else {
            explain(level, (plan, &arrested), node, monitor)
        }
    })
}

/// Why `node` is in the reliable set, or is not.
fn reliability(
    level: &Level,
    (plan, arrested): (&Plan, &[Pos]),
    node: Pos,
    monitor: &Monitor,
) -> Result<Explanation, Stopped> {
    let mut at_large = plan.traitors.clone();
    at_large.retain(|at| !arrested.contains(at));
    let placement = level.placement(&at_large).expect("the plan is well-formed");
    let reliability = Reliability::monitored(level.grid(), &placement.traitors, monitor)?;
    let chain = why_reliable(&placement.rules, &placement.traitors, &reliability, node);
    Ok(Explanation {
        senders: vec![None; chain.steps.len()],
        chain,
        lines: Vec::new(),
        minimal: true,
    })
}

impl WhyScreen {
    pub(crate) fn new(attack: ShownAttack, node: Pos, is_theory: bool, cx: &Context) -> Self {
        let view = Viewport::new(attack.level.grid(), node, 0);
        let job = ask(&attack, node, is_theory, cx);
        Self {
            attack,
            node,
            is_theory,
            offers_theory: cx.vocabulary.knows(Term::Reliable),
            job,
            answer: None,
            step: 0,
            other_step: 0,
            view,
            rows: Vec::new(),
        }
    }

    /// The steps of the tier in view, and how many there are on all tiers.
    fn stay(&self) -> (std::ops::Range<usize>, usize) {
        self.answer.as_ref().map_or((0..1, 1), |answer| {
            (answer.chain.stay(self.step), answer.chain.steps.len())
        })
    }

    fn export(&self, cx: &mut Context) {
        let Some(answer) = &self.answer else { return };
        let step = &answer.chain.steps[self.step];
        let level = &self.attack.level;
        let ink = Ink::of_value(&step.diagram.value, &self.attack.lies);
        let board = Board::of_diagram(level.grid(), &step.diagram, ink, true);
        let legend = Legend::of_diagram(&board, &step.diagram, ink, &step.diagram.arrows);
        export_board(level, &board, &legend, &step.sentence, cx);
    }

    fn go_to(&mut self, step: usize, cx: &Context) {
        let Some(answer) = &self.answer else { return };
        self.step = step;
        self.view.follow(answer.chain.steps[step].diagram.block, cx);
    }
}

impl Screen for WhyScreen {
    fn offers(&self) -> Vec<Offer> {
        use Action::*;
        let (stay, all) = self.stay();
        let onward = if self.step + 1 < stay.end {
            "next"
        } else if stay.end < all {
            "dive"
        } else {
            "done"
        };
        let mut offers = vec![
            (Confirm, onward),
            (Up, label_if(self.step > 0, "back")),
            (Rise, label_if(stay.start > 0, "rise")),
        ];
        if self.offers_theory {
            let other = if self.is_theory {
                "its fate"
            } else {
                "is it reliable?"
            };
            offers.push((NextTab, other));
        }
        offers.push((Back, "close"));
        offers.extend(unlabelled(&[
            Down, Left, Right, Dive, First, Last, Why, Export,
        ]));
        offers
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
                cx.tell("That is all here. {confirm} dives in.")
            }
            Action::Down | Action::Right => cx.tell("That is the last step."),
            Action::Up | Action::Left => self.go_to(self.step.saturating_sub(1), cx),
            Action::Dive => self.go_to(stay.end.min(all - 1), cx),
            Action::Rise => self.go_to(stay.start.saturating_sub(1), cx),
            Action::First => self.go_to(0, cx),
            Action::Last => self.go_to(all - 1, cx),
            Action::Export => self.export(cx),
            Action::NextTab => {
                self.is_theory = !self.is_theory;
                std::mem::swap(&mut self.step, &mut self.other_step);
                self.answer = None;
                self.job = ask(&self.attack, self.node, self.is_theory, cx);
            }
            _ => cx.close(),
        }
    }

    fn input(&mut self, input: Input, cx: &mut Context) {
        match input {
            Input::Mouse(Mouse::WheelUp, _) => self.act(Action::Up, cx),
            Input::Mouse(Mouse::WheelDown, _) => self.act(Action::Down, cx),
            Input::Mouse(Mouse::Press, at) => {
                if let Some(&(_, step)) = self.rows.iter().find(|(row, _)| row.contains(at)) {
                    self.go_to(step, cx);
                }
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
        let level = &self.attack.level;
        let Some(answer) = &self.answer else {
            let body = header(area, buf, theme, "Why", "");
            return Column::new(body, buf, theme).text(" Tracing the run…", theme.dim);
        };
        let body = header(area, buf, theme, &answer.chain.headline, "");
        let (pane, side) = beside(body, Lattice::width_for(level.n, body.height));
        let diagram = &answer.chain.steps[self.step].diagram;
        let illustration = Illustration::new(level.grid(), diagram, &self.attack.lies, theme);
        self.view.paint(&illustration.board, pane, buf, cx);
        let panel = Panel {
            attack: &self.attack,
            answer,
            step: self.step,
            illustration,
            cx,
        };
        let mut column = Column::new(side, buf, theme);
        column.take((body.height > 30).into());
        self.rows = panel.draw(column);
    }
}
