//! The composer: choose from what makes sense at the cursor, and see the effect before confirming.

use std::sync::Arc;

use ratatui::buffer::Buffer;
use ratatui::layout::Rect as Area;
use ratatui::text::Span;

use super::board::Board;
use super::desk::{Desk, Scored, Shared};
use super::script::{MARKS_CAPTION, marks_of};
use crate::game::advice::Adviser;
use crate::game::compose::{Composer, Question};
use crate::game::{Line, Plan};
use crate::protocol::Value;
use crate::tui::actions::{Action, Offer, unlabelled};
use crate::tui::context::Context;
use crate::tui::job::Job;
use crate::tui::keys::Input;
use crate::tui::map::Viewport;
use crate::tui::popup::Ask;
use crate::tui::screen::Screen;
use crate::tui::widgets::{Column, List, cut, wrap};
use crate::words::{figure, plural};

pub(crate) struct Composing {
    desk: Shared,
    /// The line that the new ones replace.
    replacing: Option<usize>,
    answers: Vec<usize>,
    question: Question,
    list: List,
    /// What the chosen answer leads to.
    lines: Vec<Line>,
    trying: Job<Option<Effect>>,
    effect: Option<Effect>,
}

struct Effect {
    scored: Scored,
    near_miss: Option<String>,
}

pub(crate) fn lie_words(words: &str) -> Result<Arc<str>, String> {
    if words.is_empty() { Err("A lie needs some words.".into()) } else { Ok(words.into()) }
}

pub(crate) fn ask_lie(desk: Shared) -> Ask {
    Ask::new(
        "A new lie",
        "What should the nodes believe that the source said? Your next lines will tell it.",
        "",
        move |words, _| lie_words(words).map(|words| desk.borrow_mut().choose_lie(words)),
    )
}

fn composer(desk: &Desk) -> Composer<'_> {
    Composer { level: &desk.level, stage: &desk.stage, cursor: desk.view.cursor, value: &desk.value }
}

impl Composing {
    pub(crate) fn open(shared: Shared, replacing: Option<usize>, cx: &mut Context) {
        let mut desk = shared.borrow_mut();
        if let Some(line) = replacing.map(|at| desk.plan().script[at].clone()) {
            let (grid, place) = (desk.level.grid(), line.place());
            let cursor = if grid.has(place) {
                desk.stage.traitor_in(place).unwrap_or(desk.view.cursor)
            } else {
                desk.view.cursor
            };
            desk.view.go_to(cursor);
            desk.value = line.value().clone();
        }
        let question = composer(&desk).compose(&[]).expect_err("the first question is always asked");
        if question.choices.is_empty() {
            return cx.warn(match desk.stage.has_traitor(desk.view.cursor) {
                true => "On this level that traitor can do nothing but keep silent.",
                false if desk.stage.traitors.is_empty() => {
                    "A lie needs a liar. Press {place} to place a traitor."
                }
                false => {
                    "Nobody here can lie. Put the cursor on a traitor: {next_traitor} jumps to the next."
                }
            });
        }
        // A change starts from the kind of line that is there, in its most detailed form.
        let old = replacing.map(|at| &desk.plan().script[at]);
        let is_alike = |&row: &usize| {
            old.is_some_and(|old| matches!(&composer(&desk).preview(&[row])[..], [new] if (new.verb(), new.place()) == (old.verb(), old.place())))
        };
        let list = List::at((0..question.choices.len()).rfind(is_alike).unwrap_or(0));
        drop(desk);
        let mut screen = Self {
            desk: shared,
            replacing,
            answers: Vec::new(),
            question,
            list,
            lines: Vec::new(),
            trying: Job::default(),
            effect: None,
        };
        screen.try_out(cx);
        cx.open(screen);
    }

    fn plan_with(&self, desk: &Desk, lines: Vec<Line>) -> (Plan, usize) {
        let at = self.replacing.unwrap_or(usize::MAX).min(desk.plan().script.len());
        let end = (at + usize::from(self.replacing.is_some())).min(desk.plan().script.len());
        (desk.plan().with_lines(at..end, lines), at)
    }

    fn try_out(&mut self, cx: &Context) {
        let desk = self.desk.borrow();
        self.lines = composer(&desk).preview(&[&self.answers[..], &[self.list.chosen]].concat());
        let ((plan, at), count) = (self.plan_with(&desk, self.lines.clone()), self.lines.len());
        let (level, stage, lies) = (desk.level.clone(), desk.stage.clone(), desk.lies.clone());
        self.trying = Job::start(cx, move |watch| {
            let effect = |scored: Scored| {
                let adviser = Adviser { stage: &stage, script: &plan.script, verdict: &scored.verdict };
                Effect {
                    near_miss: (at..at + count).find_map(|index| adviser.near_miss(index, watch)),
                    scored,
                }
            };
            Ok(Scored::of(&level, &stage, &plan, &lies, watch)?.ok().map(effect))
        });
    }

    /// Moves on to the question that the answers lead to, or ends with their lines.
    /// `row` says where in that question the cursor starts.
    fn advance(&mut self, row: impl FnOnce(&Question) -> usize, cx: &mut Context) {
        let mut desk = self.desk.borrow_mut();
        match composer(&desk).compose(&self.answers) {
            Ok(mut lines) => {
                let script = &desk.plan().script;
                lines.retain(|line| {
                    script.iter().enumerate().all(|(at, old)| old != line || Some(at) == self.replacing)
                });
                if lines.is_empty() {
                    cx.tell("The script says that already.");
                    return cx.close();
                }

                let (count, (plan, at)) = (lines.len(), self.plan_with(&desk, lines));
                desk.edit(Ok(plan), cx);
                desk.script.list.chosen = at + count - 1;
                cx.close();
            }
            Err(question) => {
                drop(desk);
                self.list = List::at(row(&question).min(question.choices.len().saturating_sub(1)));
                self.question = question;
                self.try_out(cx);
            }
        }
    }

    fn draw_effect(&self, column: &mut Column, desk: &Desk) {
        let theme = column.theme;
        column.heading("Preview", "the map shows the effect");
        let rows = usize::from(column.area.height).saturating_sub(1);
        let sentences: Vec<String> =
            self.lines.iter().take(rows).flat_map(|line| wrap(&line.sentence(), column.width())).collect();
        sentences.iter().take(rows).for_each(|words| column.text(words, theme.text));
        let (Some(Effect { scored, near_miss }), Some(before)) = (&self.effect, &desk.scored) else { return };
        let (before, after) = (&before.verdict, &scored.verdict);
        let harm = match (before.counts.fooled(), after.counts.fooled()) {
            (was, now) if was != now || before.counts.harmed() == after.counts.harmed() => {
                format!("fooled {} → {}", figure(was), figure(now))
            }
            _ => format!("harmed {} → {}", figure(before.counts.harmed()), figure(after.counts.harmed())),
        };
        let cost = format!(
            "{}{}",
            if after.packets < before.packets { '-' } else { '+' },
            plural(after.packets.abs_diff(before.packets), "packet")
        );
        let broken = after
            .checks
            .iter()
            .find(|check| !check.met && !check.is_goal)
            .map(|check| format!("breaks: {}", check.text));
        let (remark, colour) = match near_miss.clone().or(broken) {
            _ if after.won() == Some(true) => ("this wins".into(), theme.good),
            remark => (remark.unwrap_or_default(), theme.text),
        };
        column.line(vec![
            Span::styled(format!("{harm}   {cost}   "), theme.strong(theme.accent)),
            Span::styled(remark, theme.strong(colour)),
        ]);
    }
}

impl Screen for Composing {
    fn offers(&self) -> Vec<Offer> {
        let own = [
            (Action::Confirm, "pick"),
            (Action::Back, "back"),
            (Action::NextTab, "other lie"),
            (Action::Words, "new lie"),
        ];
        List::offers("choose")
            .chain(own)
            .chain(Viewport::ZOOMS)
            .chain(unlabelled(&[Action::PreviousTab]))
            .collect()
    }

    fn act(&mut self, action: Action, cx: &mut Context) {
        match action {
            Action::Confirm => {
                let (before, chosen) = (self.question.clone(), self.list.chosen);
                self.answers.push(chosen);
                // A question that is asked again, as when picking lanes, goes on from the next choice.
                let row = |next: &Question| {
                    let mut choices = next.choices.iter();
                    choices
                        .position(|choice| {
                            next.text == before.text && Some(choice) == before.choices.get(chosen + 1)
                        })
                        .unwrap_or(0)
                };
                self.advance(row, cx);
            }
            Action::Back => match self.answers.pop() {
                Some(chosen) => self.advance(|_| chosen, cx),
                None => cx.close(),
            },
            Action::NextTab | Action::PreviousTab => {
                let mut desk = self.desk.borrow_mut();
                let values: Vec<Value> =
                    desk.lies.iter().cloned().map(Value::Lie).chain([Value::Truth]).collect();
                let at = values.iter().position(|value| *value == desk.value).unwrap_or(0);
                desk.value = values
                    [(at + if action == Action::NextTab { 1 } else { values.len() - 1 }) % values.len()]
                .clone();
                drop(desk);
                self.resume(cx);
            }
            Action::Words => cx.open(ask_lie(self.desk.clone())),
            Action::Up if self.list.chosen == 0 => self.act(Action::Last, cx),
            Action::Down if self.list.chosen + 1 == self.question.choices.len() => {
                self.act(Action::First, cx)
            }
            _ if self.list.act(action, self.question.choices.len()) => self.try_out(cx),
            _ => drop(self.desk.borrow_mut().view.act(action)),
        }
    }

    fn input(&mut self, input: Input, cx: &mut Context) {
        let before = self.list.chosen;
        if self.list.input(&input, self.question.choices.len()) {
            self.act(Action::Confirm, cx);
        } else if self.list.chosen != before {
            self.try_out(cx);
        }
    }

    fn resume(&mut self, cx: &mut Context) {
        let chosen = self.list.chosen;
        self.advance(|_| chosen, cx);
    }

    fn poll(&mut self, _: &mut Context) -> bool {
        self.trying.take().map(|effect| self.effect = effect).is_some()
    }

    fn draw(&mut self, area: Area, buf: &mut Buffer, cx: &Context) {
        let (desk, theme) = (&mut *self.desk.borrow_mut(), &cx.theme);
        let marks = self.lines.iter().flat_map(|line| marks_of(desk, line)).collect();
        let layers = self.effect.as_ref().map(|effect| &effect.scored.layers);
        let caption = Some(MARKS_CAPTION.into());
        let panes = desk.draw(Board { layers, marks, caption, ..Board::default() }, area, buf, cx);
        self.draw_effect(&mut Column::new(panes.bottom, buf, theme), desk);
        let mut side = Column::new(panes.side, buf, theme);
        side.heading(if self.replacing.is_some() { "Change the line" } else { "Compose" }, "");
        let words = cut(&desk.value.words(), side.width().saturating_sub(8));
        side.line(vec![
            Span::styled("Telling ", theme.dim),
            Span::styled(words, theme.strong(desk.colour_of(&desk.value, cx))),
        ]);
        side.wrapped(&self.question.text, theme.strong(theme.text));
        let choices = &self.question.choices;
        let rows = side.take((choices.len() as u16).min(side.area.height.saturating_sub(5)));
        self.list.draw(rows, side.buf, theme, choices.len(), |index| {
            (choices[index].label.clone(), theme.text.into(), "".into())
        });
        side.gap();
        side.wrapped(choices.get(self.list.chosen).map_or("", |choice| choice.gloss), theme.dim);
    }
}
