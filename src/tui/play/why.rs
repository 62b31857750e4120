//! Walks, on the map, the chain of reasons for one node's fate, or for its place in the theory.

use ratatui::buffer::Buffer;
use ratatui::layout::Rect as Area;
use ratatui::text::Span;

use super::board::Board;
use super::desk::Shared;
use crate::engine::{Stopped, Watch};
use crate::explain::lines::{Explanation, explain};
use crate::game::{Level, Plan, Stage};
use crate::grid::{Place, Pos, Rect};
use crate::theory::Reliability;
use crate::tui::actions::{Action, Offer, unlabelled};
use crate::tui::context::Context;
use crate::tui::job::Job;
use crate::tui::keys::Input;
use crate::tui::map::{Mark, Viewport};
use crate::tui::screen::Screen;
use crate::tui::widgets::{Column, List};

struct Step {
    place: Place,
    /// Where the word came from, and what it passed on the way.
    trail: Vec<Place>,
    sentence: String,
    line: Option<usize>,
}

struct Story {
    headline: String,
    steps: Vec<Step>,
    /// The lines of the script that are enough by themselves.
    lines: Vec<usize>,
    /// The search for fewer lines was cut short.
    has_spares: bool,
}

pub(crate) struct Why {
    desk: Shared,
    view: Viewport,
    is_theory: bool,
    job: Job<Story>,
    story: Option<Story>,
    list: List,
}

fn fate(level: &Level, plan: &Plan, node: Pos, watch: &Watch) -> Result<Story, Stopped> {
    let Explanation { chain, senders, lines, minimal } = explain(level, plan, node, watch)?;
    let steps = chain.steps.into_iter().zip(senders);
    let steps = steps.map(|(step, line)| Step {
        place: step.place,
        trail: Vec::new(),
        sentence: step.sentence,
        line,
    });
    Ok(Story { headline: chain.headline, steps: steps.collect(), lines, has_spares: !minimal })
}

fn standing(stage: &Stage, node: Pos) -> Story {
    let reliability = Reliability::of(stage.rules.grid, &stage.traitors);
    let crate::explain::Chain { headline, steps, .. } =
        crate::explain::why_reliable(&stage.rules, &stage.traitors, &reliability, node);
    let steps = steps.into_iter().map(|step| Step {
        place: step.place,
        trail: Vec::new(),
        sentence: step.sentence,
        line: None,
    });
    Story { headline, steps: steps.collect(), lines: Vec::new(), has_spares: false }
}

impl Why {
    pub(crate) fn open(desk: Shared, cx: &mut Context) {
        let (view, is_theory) = (desk.borrow().view.clone(), desk.borrow().overlay.is_theory());
        let mut screen =
            Self { desk, view, is_theory, job: Job::default(), story: None, list: List::default() };
        screen.ask(cx);
        cx.open(screen);
    }

    fn ask(&mut self, cx: &Context) {
        let desk = self.desk.borrow();
        let (level, stage, plan, node, is_theory) =
            (desk.level.clone(), desk.stage.clone(), desk.plan().clone(), self.view.cursor, self.is_theory);
        self.job = Job::start(cx, move |watch| {
            if is_theory { Ok(standing(&stage, node)) } else { fate(&level, &plan, node, watch) }
        });
        (self.story, self.list) = (None, List::default());
    }

    fn step(&self) -> Option<&Step> {
        self.story.as_ref()?.steps.get(self.list.chosen)
    }

    fn look_at_step(&self) {
        let (Some(step), mut desk) = (self.step(), self.desk.borrow_mut()) else { return };
        let grid = desk.level.grid();
        // A single node is shown in its cluster.
        let region = |place: &Place| grid.rect(if place.tier == 0 { grid.parent(*place) } else { *place });
        desk.view.cursor = grid.rect(step.place).centre();
        desk.view.frame(step.trail.iter().map(region).fold(region(&step.place), Rect::joined));
    }
}

impl Screen for Why {
    fn offers(&self) -> Vec<Offer> {
        let own = [
            (Action::NextTab, if self.is_theory { "its fate" } else { "is it reliable?" }),
            (Action::Back, "done"),
            (Action::CloseUp, "close-up"),
            (Action::GoTo, "stay here"),
        ];
        List::offers("walk the chain")
            .chain(own)
            .chain(Viewport::ZOOMS)
            .chain(unlabelled(&[Action::Confirm, Action::Why]))
            .collect()
    }

    fn act(&mut self, action: Action, cx: &mut Context) {
        let length = self.story.as_ref().map_or(0, |story| story.steps.len());
        match action {
            Action::Confirm if self.list.chosen + 1 < length => self.act(Action::Down, cx),
            Action::Back | Action::Why | Action::Confirm => cx.close(),
            Action::GoTo => {
                self.view = self.desk.borrow().view.clone();
                cx.close();
            }
            Action::CloseUp => self.desk.borrow().open_close_up(cx),
            Action::NextTab => {
                self.is_theory = !self.is_theory;
                self.ask(cx);
            }
            _ if self.list.act(action, length) => self.look_at_step(),
            _ => drop(self.desk.borrow_mut().view.act(action)),
        }
    }

    fn input(&mut self, input: Input, _: &mut Context) {
        self.list.input(&input, self.story.as_ref().map_or(0, |story| story.steps.len()));
        self.look_at_step();
    }

    fn poll(&mut self, _: &mut Context) -> bool {
        let Some(story) = self.job.take() else { return false };
        self.story = Some(story);
        self.look_at_step();
        true
    }

    fn persist(&mut self, _: &mut Context) {
        self.desk.borrow_mut().view = self.view.clone();
    }

    fn draw(&mut self, area: Area, buf: &mut Buffer, cx: &Context) {
        let (desk, theme) = (&mut *self.desk.borrow_mut(), &cx.theme);
        let grid = desk.level.grid();
        let marks = self
            .step()
            .iter()
            .flat_map(|step| {
                step.trail.iter().map(|&place| (place, Mark::Origin)).chain([(step.place, Mark::Lit)])
            })
            .map(|(place, mark)| (grid.rect(place), mark))
            .collect();
        let hides_cursor = self.step().is_none_or(|step| step.place.tier > 0);
        let caption = Some("* this step   ~ where it came from".into());
        let panes = desk.draw(
            Board { marks, caption, hides_cursor, extra_rows: 1, ..Board::default() },
            area,
            buf,
            cx,
        );
        let mut side = Column::new(panes.side, buf, theme);
        let (Some(story), Some(step)) = (&self.story, self.step()) else {
            side.heading("Why", "");
            return side.text("Tracing the run…", theme.dim);
        };
        side.heading("Why", &format!("step {} of {}", self.list.chosen + 1, story.steps.len()));
        side.wrapped(&story.headline, theme.strong(theme.text));
        side.gap();
        side.wrapped(&step.sentence, theme.text);
        if let Some((index, line)) = step.line.and_then(|index| Some((index, desk.plan().script.get(index)?)))
        {
            side.gap();
            side.wrapped(&format!("Sent by line {}: {}", index + 1, line.sentence()), theme.accent);
        }
        let numbers: Vec<String> = story.lines.iter().take(40).map(|index| (index + 1).to_string()).collect();
        let remark = match &numbers[..] {
            [] => String::new(),
            _ if story.has_spares => {
                format!("{} script lines are enough, and fewer may be", story.lines.len())
            }
            [only] => format!("script line {only} is enough to fool it"),
            _ if numbers.len() > 8 => {
                format!("{} script lines are enough to fool it: {}", story.lines.len(), numbers.join(", "))
            }
            _ => format!("script lines {} are enough to fool it", numbers.join(", ")),
        };
        let mut bottom = Column::new(panes.bottom, buf, theme);
        bottom.heading("The chain", &remark);
        let row = |index: usize| {
            let badge = story.steps[index].line.map_or_else(String::new, |line| format!("line {}", line + 1));
            (
                format!("{} {}", index + 1, story.steps[index].sentence),
                theme.text.into(),
                Span::styled(badge, theme.accent).into(),
            )
        };
        self.list.draw(bottom.area, buf, theme, story.steps.len(), row);
    }
}
