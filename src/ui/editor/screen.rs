//! The editor on screen: the board on the left, the form on the right.

use ratatui::buffer::Buffer;
use ratatui::layout::{Constraint, Layout, Margin, Rect as Area};
use ratatui::text::Span;

use super::edited::{Shared, editing};
use super::fields::fields;
use super::goals;
use crate::game::{Plan, Verdict};
use crate::grid::{NodeSet, Place, Rect};
use crate::platform::{Input, Mouse};
use crate::scene::{Board, Legend, Mark, level_marks};
use crate::ui::actions::{Action, Offer, unlabelled};
use crate::ui::board::{Hit, Viewport};
use crate::ui::play;
use crate::ui::popup::{Choose, ask_position};
use crate::ui::screen::{Context, Screen};
use crate::ui::widgets::{Column, List, cut, legend_lines};

pub(crate) struct Editor {
    edited: Shared,
    view: Viewport,
    /// Set by the go-to popup.
    destination: std::rc::Rc<std::cell::Cell<Option<Place>>>,
    corner: Option<Place>,
    form: List,
    is_in_form: bool,
    /// The test that is being played above this screen.
    trial: Option<play::Shared>,
    last_tried: Option<Plan>,
}

impl Editor {
    pub(crate) fn new(edited: Shared) -> Self {
        let level = edited.borrow().level.clone();
        let view = Viewport::new(
            level.grid(),
            level.start.unwrap_or(level.source),
            level.k - 1,
        );
        Self {
            edited,
            view,
            destination: Default::default(),
            corner: None,
            form: List::default(),
            is_in_form: false,
            trial: None,
            last_tried: None,
        }
    }

    fn region(&self) -> Rect {
        let grid = self.view.grid;
        let member = self.view.member();
        grid.rect(self.corner.unwrap_or(member))
            .joined(grid.rect(member))
    }

    fn test(&mut self, cx: &mut Context) {
        let level = self.edited.borrow().level.clone();
        let plan = self
            .last_tried
            .clone()
            .or(level.solution.clone())
            .filter(|plan| plan.adversary(&level).is_ok());
        self.trial = Some(play::trial(level, plan.unwrap_or_default(), cx));
        cx.tell("You are testing your level. Win it, then press {back} to keep the win as its solution.");
    }

    fn follow_grid(&mut self) {
        let level = &self.edited.borrow().level;
        if level.grid() != self.view.grid {
            self.view = Viewport::new(level.grid(), level.source, level.k - 1);
            self.corner = None;
        }
    }
}

impl Screen for Editor {
    fn offers(&self) -> Vec<Offer> {
        use Action::*;
        let own: Vec<Offer> = if self.is_in_form {
            List::offers("field")
                .chain([(Confirm, "change"), (NextTab, "board")])
                .chain(
                    fields(&self.edited)
                        .get(self.form.chosen)
                        .and_then(|field| field.remove.as_ref())
                        .map(|_| (Remove, "remove")),
                )
                .collect()
        } else {
            [
                (Select, "select"),
                (Paint, "paint"),
                (Remove, "erase"),
                (NextTab, "fields"),
                (Test, "test"),
            ]
            .into_iter()
            .chain(self.view.offers())
            .collect()
        };
        let shared = [
            (Back, "done"),
            (Undo, "undo"),
            (Save, "save"),
            (GoTo, "go to"),
        ];
        own.into_iter()
            .chain(shared)
            .chain(unlabelled(&[Redo]))
            .collect()
    }

    fn act(&mut self, action: Action, cx: &mut Context) {
        let region = self.region();
        let form = fields(&self.edited);
        match action {
            Action::NextTab => self.is_in_form ^= true,
            Action::Back | Action::Select if self.corner.is_some() => self.corner = None,
            Action::Back => cx.close(),
            Action::Select => self.corner = Some(self.view.member()),
            Action::Remove if self.is_in_form => form
                .get(self.form.chosen)
                .iter()
                .flat_map(|field| &field.remove)
                .for_each(|remove| remove(cx)),
            Action::Paint | Action::Remove => {
                self.corner = None;
                match action {
                    Action::Paint => cx.open(goals::paint(&self.edited, region)),
                    _ => {
                        let before = self.edited.borrow().level.clone();
                        editing(&self.edited, move |level| goals::erase(level, region))(cx);
                        if self.edited.borrow().level == before {
                            cx.tell("There is nothing to erase here.");
                        }
                    }
                }
            }
            Action::Confirm => form
                .get(self.form.chosen)
                .iter()
                .for_each(|field| (field.change)(cx)),
            Action::Test => self.test(cx),
            Action::Undo | Action::Redo => {
                self.edited.borrow_mut().step(action == Action::Undo, cx)
            }
            Action::Save => {
                self.edited.borrow_mut().save(cx);
                cx.tell(format!("Saved {}", self.edited.borrow().file.display()));
            }
            Action::GoTo => {
                let destination = self.destination.clone();
                cx.open(ask_position(self.view.grid, move |node| {
                    destination.set(Some(node))
                }));
            }
            _ if self.is_in_form && self.form.act(action, form.len()) => {}
            _ => _ = self.view.act(action, cx),
        }
        self.follow_grid();
    }

    fn input(&mut self, input: Input, cx: &mut Context) {
        let Input::Mouse(mouse, at) = input else {
            return;
        };
        match (mouse, self.view.hit(at).map(Hit::member)) {
            (Mouse::Drag, Some(member)) => {
                self.corner = self.corner.or(Some(self.view.member()));
                self.view.go_to(member);
            }
            (Mouse::Release, Some(_)) if self.corner.is_some() => self.act(Action::Paint, cx),
            (Mouse::Release, Some(_)) => {}
            (_, Some(member)) => {
                self.is_in_form = false;
                self.corner = None;
                self.view.go_to(member);
                match mouse {
                    Mouse::WheelUp => self.act(Action::Dive, cx),
                    Mouse::WheelDown => self.act(Action::Rise, cx),
                    Mouse::RightPress => self.act(Action::Remove, cx),
                    _ => {}
                }
            }
            (Mouse::Press, None) if let Some(tier) = self.view.crumb_at(at) => {
                self.view.change_tier(tier, cx)
            }
            (_, None) => {
                self.is_in_form |= mouse == Mouse::Press;
                if self.form.input(&input, fields(&self.edited).len()) {
                    self.act(Action::Confirm, cx);
                }
            }
        }
    }

    fn resume(&mut self, cx: &mut Context) {
        self.follow_grid();
        self.destination
            .take()
            .into_iter()
            .for_each(|node| self.view.go_to(node));
        let Some(state) = self.trial.take() else {
            return;
        };
        let level = self.edited.borrow().level.clone();
        let plan = Plan::clone(state.borrow().plan());
        // A proof that was left unfinished would hold up the screen.
        let is_unproved =
            state.borrow().current().is_none() && (level.is_defence() || level.has_calls());
        self.last_tried = Some(plan.clone());
        if level.solution.as_ref() != Some(&plan)
            && !is_unproved
            && Verdict::of(&level, &plan).is_ok_and(|verdict| verdict.won() == Some(true))
        {
            let mut solved = level.clone();
            solved.adopt_solution(plan);
            let keep = editing(&self.edited, move |level| *level = solved.clone().into());
            cx.open(
                Choose::new(if level.is_defence() {
                    "That defence wins"
                } else {
                    "That attack wins"
                })
                .with(
                    "Keep it as the solution",
                    "Each par goes to the best attack kept so far.",
                    keep,
                )
                .with("Do not keep it", "", |_| ()),
            );
        }
    }

    fn poll(&mut self, cx: &mut Context) -> bool {
        self.edited.borrow_mut().poll() | self.view.poll(cx.now)
    }

    fn wake_in(&self, _: &Context) -> Option<std::time::Duration> {
        self.view.wake_in()
    }

    fn persist(&mut self, cx: &mut Context) {
        if self.edited.borrow().is_unsaved() {
            self.edited.borrow_mut().save(cx);
        }
    }

    fn draw(&mut self, area: Area, buf: &mut Buffer, cx: &Context) {
        self.follow_grid();
        let theme = &cx.theme;
        let form = fields(&self.edited);
        let edited = self.edited.borrow();
        let level = &edited.level;
        let [top, body, foot] = Layout::vertical([
            Constraint::Length(1),
            Constraint::Fill(1),
            Constraint::Length(1),
        ])
        .areas(area);
        let [pane, side] = Layout::horizontal([
            Constraint::Fill(1),
            Constraint::Length((area.width * 2 / 5).clamp(33, 64)),
        ])
        .areas(body);
        let [side, status] =
            Layout::vertical([Constraint::Fill(1), Constraint::Length(5)]).areas(side);
        let mut board = Board::new(level.grid(), self.view.block());
        board.marks = level_marks(level)
            .into_iter()
            .chain(self.corner.map(|_| (self.region(), Mark::Frame)))
            .collect();
        board.marks.extend(
            level
                .defence()
                .and_then(|defence| defence.source)
                .map(|seats| (seats, Mark::Frame)),
        );
        board.cursor = (!self.is_in_form).then(|| self.view.member());
        board.show_traitors(
            &NodeSet::of_nodes(level.grid(), level.given_traitors()),
            level.source,
            None,
        );
        self.view.breadcrumb(
            &format!("Level editor: {}", level.heading()),
            top,
            buf,
            theme,
        );
        self.view.paint(&board, pane, buf, cx);
        let key = legend_lines(
            &Legend::of_board(&board),
            usize::from(foot.width) - 30,
            theme,
        )
        .into_iter()
        .next()
        .unwrap_or_default();
        Column::new(foot.inner(Margin::new(1, 0)), buf, theme).pair(self.region().to_string(), key);

        let mut column = Column::new(side.inner(Margin::new(1, 0)), buf, theme);
        column.heading("Fields", "");
        self.form.is_idle = !self.is_in_form;
        let room = column.width() - 17;
        let row = |index: usize| {
            (
                form[index].label.clone(),
                theme.text.into(),
                Span::styled(cut(&form[index].value, room), theme.dim).into(),
            )
        };
        self.form.draw(column.area, buf, theme, form.len(), row);

        let mut column = Column::new(status.inner(Margin::new(1, 0)), buf, theme);
        column.heading("Check", "every change is saved");
        match edited.problems.as_deref() {
            None => {}
            Some([]) if level.goals().is_empty() => column.wrapped(&cx.keymap.expand("No goal yet. Select a region with {select} and {paint} it as a target, or {next_tab} to the fields and add one."), theme.text),
            Some([]) => {
                column.wrapped("✓ Ready to share: the solution wins, and doing nothing loses.", theme.good)
            }
            Some(problems) => column.wrapped(
                &cx.keymap
                    .expand(&format!("Not ready: {}. On the board, {{test}} tests it.", problems.join("; "))),
                theme.bad,
            ),
        }
    }
}
