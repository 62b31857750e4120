//! The editor on screen: the board on the left, the form on the right.

use std::any::Any;
use std::path::PathBuf;
use std::time::Duration;

use ratatui::buffer::Buffer;
use ratatui::layout::{Constraint, Layout, Margin, Rect as Area};
use ratatui::text::Span;

use super::fields::Field;
use super::goals;
use super::questions::Choices;
use super::state::EditorState;
use crate::game::{Level, Plan, Task, Verdict};
use crate::grid::{NodeSet, Rect};
use crate::platform::{Input, Mouse};
use crate::scene::{Board, Legend, Mark, level_marks};
use crate::store::file_stem;
use crate::ui::actions::{Action, Offer};
use crate::ui::board::Hit;
use crate::ui::destination::{Destination, Report};
use crate::ui::job::Job;
use crate::ui::opening::{Opening, stem_of};
use crate::ui::popup::{Wait, ask_position};
use crate::ui::screen::{Context, Screen};
use crate::ui::widgets::{Column, List, cut, legend_lines, rows_of_board};

pub(crate) struct Editor {
    state: EditorState,
    form: List,
    is_in_form: bool,
    /// The next test starts from it.
    last_tried: Option<Plan>,
}

impl Editor {
    pub(crate) fn new(mut level: Level, file: Option<PathBuf>, cx: &Context) -> Self {
        let file = file.unwrap_or_else(|| {
            let stem = file_stem(&level.heading());
            let path = cx.files().unused_path(&cx.store.levels(), &stem, "ron");
            level.name = stem_of(&path);
            path
        });
        Self {
            state: EditorState::new(level, file, cx),
            form: List::default(),
            is_in_form: false,
            last_tried: None,
        }
    }

    /// The selection, or else the member under the cursor.
    fn region(&self) -> Rect {
        let EditorState { view, corner, .. } = &self.state;
        let here = view.grid.rect(view.member());
        corner.map_or(here, |corner| view.grid.rect(corner).joined(here))
    }

    fn test(&self, cx: &mut Context) {
        let level = self.state.level.clone();
        let plan = self.last_tried.clone().or(level.solution.clone());
        let plan = plan.filter(|plan| plan.adversary(&level).is_ok());
        cx.go(Destination::Play(Opening::Trial(
            level,
            plan.unwrap_or_default(),
        )));
        cx.tell("You are testing your level. Win it, then press {back} to keep the win as its solution.");
    }

    fn board(&self) -> Board {
        let EditorState { level, view, .. } = &self.state;
        let selection = self.state.corner.map(|_| self.region());
        let seats = level.defence().and_then(|powers| powers.source);
        let mut board = Board::new(level.grid(), view.block());
        board.marks = level_marks(level);
        for frame in selection.into_iter().chain(seats) {
            board.marks.push((frame, Mark::Frame));
        }
        board.cursor = (!self.is_in_form).then(|| view.member());
        let traitors = NodeSet::of_nodes(level.grid(), level.given_traitors());
        board.show_traitors(&traitors, level.source, None);
        board
    }

    fn draw_check(&self, mut column: Column, cx: &Context) {
        let theme = column.theme;
        column.heading("Check", "every change is saved");
        let (words, colour) = match self.state.problems.as_deref() {
            None => return,
            Some([]) if self.state.level.goals().is_empty() => ("No goal yet. Select a region with {select} and {paint} it as a target, or {next_tab} to the fields and add one.".into(), theme.text),
            Some([]) => ("✓ Ready to share: the solution wins, and doing nothing loses.".into(), theme.good),
            Some(problems) => {
                let problems = problems.join("; ");
                let words = format!("Not ready: {problems}. On the board, {{test}} tests it.");
                (words, theme.bad)
            }
        };
        column.wrapped(&cx.keymap.expand(&words), colour);
    }
}

impl Screen for Editor {
    fn offers(&self) -> Vec<Offer> {
        use Action::*;
        let mut offers = Vec::new();
        if self.is_in_form {
            offers.extend(List::offers("field"));
            offers.extend([(Confirm, "change"), (NextTab, "board")]);
            let field = Field::all(&self.state.level).get(self.form.chosen).copied();
            if field.is_some_and(Field::is_removable) {
                offers.push((Remove, "remove"));
            }
        } else {
            offers.extend([(Select, "select"), (Paint, "paint"), (Remove, "erase")]);
            offers.extend([(NextTab, "fields"), (Test, "test")]);
            offers.extend(self.state.view.offers());
        }
        offers.extend([(Back, "done"), (Undo, "undo"), (Save, "save")]);
        offers.extend([(GoTo, "go to"), (Redo, "")]);
        offers
    }

    fn act(&mut self, action: Action, cx: &mut Context) {
        let region = self.region();
        let state = &mut self.state;
        let form = Field::all(&state.level);
        let field = form.get(self.form.chosen).filter(|_| self.is_in_form);
        match (action, field) {
            (Action::NextTab, _) => self.is_in_form ^= true,
            (Action::Back | Action::Select, _) if state.corner.is_some() => state.corner = None,
            (Action::Back, _) => cx.close(),
            (Action::Select, _) => state.corner = Some(state.view.member()),
            (Action::Confirm, Some(field)) => field.change(state, cx),
            (Action::Remove, Some(field)) => state.change(cx, |level| field.remove(level)),
            (Action::Remove, None) => {
                state.corner = None;
                let before = state.level.clone();
                state.change(cx, |level| goals::erase(level, region));
                if state.level == before {
                    cx.tell("There is nothing to erase here.");
                }
            }
            (Action::Paint, _) => {
                state.corner = None;
                cx.open(goals::paint(&state.level, region));
            }
            (Action::Test, _) => self.test(cx),
            (Action::Undo, _) => state.undo(cx),
            (Action::Redo, _) => state.redo(cx),
            (Action::Save, _) => {
                state.save(cx);
                cx.tell(format!("Saved {}", state.file.display()));
            }
            (Action::GoTo, _) => {
                let go = |state: &mut EditorState, place| state.view.go_to(place);
                cx.open(ask_position(state.view.grid, go));
            }
            _ => {
                if !(self.is_in_form && self.form.act(action, form.len())) {
                    state.view.act(action, cx);
                }
            }
        }
    }

    fn input(&mut self, input: Input, cx: &mut Context) {
        let Input::Mouse(mouse, at) = input else {
            return;
        };
        let EditorState { view, corner, .. } = &mut self.state;
        match (mouse, view.hit(at).map(Hit::member)) {
            (Mouse::Drag, Some(member)) => {
                corner.get_or_insert(view.member());
                view.go_to(member);
            }
            (Mouse::Release, Some(_)) if corner.is_some() => self.act(Action::Paint, cx),
            (Mouse::Release, Some(_)) => {}
            (_, Some(member)) => {
                self.is_in_form = false;
                *corner = None;
                view.go_to(member);
                match mouse {
                    Mouse::WheelUp => self.act(Action::Dive, cx),
                    Mouse::WheelDown => self.act(Action::Rise, cx),
                    Mouse::RightPress => self.act(Action::Remove, cx),
                    _ => {}
                }
            }
            (Mouse::Press, None) if let Some(tier) = view.crumb_at(at) => {
                view.change_tier(tier, cx)
            }
            (_, None) => {
                self.is_in_form |= mouse == Mouse::Press;
                if self.form.input(&input, Field::all(&self.state.level).len()) {
                    self.act(Action::Confirm, cx);
                }
            }
        }
    }

    fn lend(&mut self) -> Option<&mut dyn Any> {
        Some(&mut self.state)
    }

    /// Offers to keep the plan of a test that was won.
    fn receive(&mut self, report: Report, cx: &mut Context) {
        let Report::Played { plan, is_scored } = report else {
            return;
        };
        let level = &self.state.level;
        let plan = self.last_tried.insert(Plan::clone(&plan));
        let is_quick = level.is_quick_to_score(plan);
        // A score that the test left unfinished is not wanted.
        if level.solution.as_ref() == Some(plan) || !is_scored && !is_quick {
            return;
        }
        let level = level.clone();
        let plan = plan.clone();
        if is_quick {
            return offer_solution(solved_by(level, plan), cx);
        }
        let job = Job::start(cx, move |_| Ok(solved_by(level, plan)));
        cx.open(Wait::new("Scoring", job, cx, offer_solution));
    }

    fn poll(&mut self, cx: &mut Context) -> bool {
        self.state.poll(cx)
    }

    fn wake_in(&self, _: &Context) -> Option<Duration> {
        self.state.view.wake_in()
    }

    fn persist(&mut self, cx: &mut Context) {
        if self.state.is_unsaved {
            self.state.save(cx);
        }
    }

    fn draw(&mut self, area: Area, buf: &mut Buffer, cx: &Context) {
        use Constraint::{Fill, Length};
        let theme = &cx.theme;
        let margin = Margin::new(1, 0);
        let [top, body, foot] = rows_of_board(area);
        let side = Length((area.width * 2 / 5).clamp(33, 64));
        let [pane, side] = Layout::horizontal([Fill(1), side]).areas(body);
        let [side, check] = Layout::vertical([Fill(1), Length(5)]).areas(side.inner(margin));
        let board = self.board();
        let title = format!("Level editor: {}", self.state.level.heading());
        self.state.view.breadcrumb(&title, top, buf, theme);
        self.state.view.paint(&board, pane, buf, cx);
        let legend = legend_lines(
            &Legend::of_board(&board),
            usize::from(foot.width) - 30,
            theme,
        );
        let legend = legend.into_iter().next().unwrap_or_default();
        Column::new(foot.inner(margin), buf, theme).pair(self.region().to_string(), legend);

        let mut column = Column::new(side, buf, theme);
        column.heading("Fields", "");
        let form = Field::all(&self.state.level);
        let room = column.width() - 17;
        self.form.is_idle = !self.is_in_form;
        self.form.draw(column.area, buf, theme, form.len(), |row| {
            let (label, value) = form[row].row(&self.state.level);
            let value = Span::styled(cut(&value, room), theme.dim);
            (label.into(), theme.text.into(), value.into())
        });
        self.draw_check(Column::new(check, buf, theme), cx);
    }
}

/// `level` with `plan` as its solution, if that wins.
fn solved_by(mut level: Level, plan: Plan) -> Option<Level> {
    let wins = Verdict::of(&level, &plan).ok()?.won()?;
    wins.then(|| {
        level.adopt_solution(plan);
        level
    })
}

fn offer_solution(solved: Option<Level>, cx: &mut Context) {
    let Some(solved) = solved else { return };
    let title = match solved.task {
        Task::Defence { .. } => "That defence wins",
        Task::Attack { .. } | Task::Sandbox { .. } => "That attack wins",
    };
    let gloss = "Each par goes to the best attack kept so far.";
    let menu = Choices::new(title).with_change("Keep it as the solution", gloss, |level| {
        *level = solved.into()
    });
    cx.open(menu.with_way_out("Do not keep it"));
}
