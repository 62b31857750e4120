//! The screen of play with the focus on the script: switch, unfold, change, copy and remove lines.

use ratatui::buffer::Buffer;
use ratatui::layout::Rect as Area;

use super::board::Board;
use super::composer::Composing;
use super::desk::{Desk, Shared};
use super::{assist, panels, text};
use crate::game::{Line, Order, Plan, Verb};
use crate::grid::Rect;
use crate::protocol::Value;
use crate::tui::actions::{Action, Offer, unlabelled};
use crate::tui::context::Context;
use crate::tui::keys::{Input, Mouse};
use crate::tui::map::{Mark, Viewport};
use crate::tui::popup::Ask;
use crate::tui::screen::Screen;
use crate::tui::widgets::{Column, List};
use crate::words::{figure, plural};

/// The most lines that one verb may be unfolded into at once.
const MAX_UNFOLDED: u64 = 200_000;

pub(crate) struct Scripting {
    desk: Shared,
}

pub(crate) const MARKS_CAPTION: &str = "* where it acts   ~ whom it names";

/// Where a line acts, and the neighbours that it names.
pub(crate) fn marks_of(desk: &Desk, line: &Line) -> Vec<(Rect, Mark)> {
    let grid = desk.level.grid();
    let mark = |(index, place)| (grid.rect(place), if index == 0 { Mark::Lit } else { Mark::Origin });
    desk.stage.places(line).into_iter().enumerate().map(mark).collect()
}

impl Scripting {
    pub(crate) fn new(desk: Shared) -> Self {
        let screen = Self { desk };
        screen.reveal();
        screen
    }

    fn reveal(&self) {
        let mut desk = self.desk.borrow_mut();
        let first = desk
            .plan()
            .script
            .get(desk.script.list.chosen)
            .and_then(|line| marks_of(&desk, line).into_iter().next());
        first.into_iter().for_each(|(region, _)| desk.view.reveal(region));
    }
}

fn unfolded(desk: &Desk, line: &Line, fully: bool) -> Result<Vec<Line>, String> {
    let flood = if let Line::By(by, Order::Flood(value)) = line { Some((*by, value)) } else { None };
    if !line.unfolds() && flood.is_none() {
        return Err(if line.is_off() {
            "Switch the line on first.".into()
        } else {
            format!("A {} does not unfold.", line.verb())
        });
    }
    if (fully || !desk.level.allows(Verb::Forge)) && desk.stage.cost(line)? > MAX_UNFOLDED {
        return Err(format!(
            "That would make more than {} lines, which is the limit. Unfold a step at a time.",
            figure(MAX_UNFOLDED)
        ));
    }
    let mut lines = flood
        .map_or_else(|| desk.stage.unfold(line), |(by, value)| Ok(desk.stage.unfold_flood(by, value)))?;
    if fully || !desk.level.allows(Verb::Forge) && lines.iter().any(|line| line.verb() == Verb::Forge) {
        lines = lines.iter().map(|line| desk.stage.sends(line)).collect::<Result<Vec<_>, _>>()?.concat();
    }
    match lines.iter().find(|line| !desk.level.allows(line.verb())) {
        Some(line) => Err(format!("That unfolds into {}, which this level does not allow.", line.verb())),
        None if lines.is_empty() => {
            Err("That line stands for no packets: it has no traitors to act for it.".into())
        }
        None => Ok(lines),
    }
}

fn switched(desk: &Desk, line: &Line) -> Result<Vec<Line>, String> {
    let line = if line.is_off() { line.switched_on().clone() } else { line.clone().switched_off() };
    desk.stage
        .cost(&line)
        .map(|_| vec![line])
        .map_err(|reason| format!("That line cannot be switched on: {reason}."))
}

fn ask_rewording(shared: Shared, old: Value) -> Ask {
    let start = if let Value::Lie(words) = &old { words.to_string() } else { String::new() };
    Ask::new(
        "Reword this lie",
        "Every line that tells it will tell the new one.",
        &start,
        move |words, cx| {
            let mut desk = shared.borrow_mut();
            let (mut plan, words): (Plan, std::sync::Arc<str>) =
                (Plan::clone(desk.plan()), super::composer::lie_words(words)?);
            plan.script
                .iter_mut()
                .map(Line::value_mut)
                .filter(|value| **value == old)
                .for_each(|value| *value = Value::Lie(words.clone()));
            desk.choose_lie(words);
            desk.edit(Ok(plan), cx);
            Ok(())
        },
    )
}

impl Screen for Scripting {
    fn offers(&self) -> Vec<Offer> {
        use Action::*;
        let own = [
            (Switch, "on/off"),
            (Unfold, "unfold"),
            (Remove, "remove"),
            (Change, "change"),
            (Script, "map"),
            (Assist, "trim"),
            (Copy, "copy"),
            (Undo, "undo"),
            (UnfoldAll, "unfold fully"),
            (Words, "reword"),
            (Text, "as text"),
        ];
        List::offers("line")
            .chain(own)
            .chain(Viewport::ZOOMS)
            .chain(unlabelled(&[Back, Redo, Editor]))
            .collect()
    }

    fn act(&mut self, action: Action, cx: &mut Context) {
        let mut desk = self.desk.borrow_mut();
        let (plan, at) =
            (desk.plan().clone(), desk.script.list.chosen.min(desk.plan().script.len().saturating_sub(1)));
        let Some(line) = plan.script.get(at) else { return cx.close() };
        let replacement = match action {
            Action::Switch => Some(switched(&desk, line)),
            Action::Unfold | Action::UnfoldAll => Some(unfolded(&desk, line, action == Action::UnfoldAll)),
            Action::Remove => Some(Ok(Vec::new())),
            Action::Copy => Some(Ok(vec![line.clone(); 2])),
            _ => None,
        };
        match (action, replacement) {
            (_, Some(lines)) => {
                desk.edit(lines.map(|lines| plan.with_lines(at..at + 1, lines)), cx);
                desk.script.list.chosen = at + usize::from(action == Action::Copy);
            }
            (Action::Back | Action::Script, _) => return cx.close(),
            (Action::Undo, _) => _ = desk.undo(cx),
            (Action::Redo, _) => _ = desk.redo(cx),
            (Action::Words, _) if *line.value() == Value::Truth => {
                cx.warn("The truth is the source's to word.")
            }
            (Action::Words, _) => cx.open(ask_rewording(self.desk.clone(), line.value().clone())),
            (Action::Change | Action::Text | Action::Editor | Action::Assist, _) => {
                drop(desk);
                return match action {
                    Action::Change => Composing::open(self.desk.clone(), Some(at), cx),
                    Action::Assist => cx.open(assist::menu(&self.desk)),
                    Action::Text => text::open(self.desk.clone(), cx),
                    _ => text::open_editor(self.desk.clone(), cx),
                };
            }
            _ if desk.script.list.act(action, plan.script.len()) => {}
            _ => {
                desk.view.act(action);
                return;
            }
        }
        if desk.plan().script.is_empty() {
            cx.close();
        }
        drop(desk);
        self.reveal();
    }

    fn input(&mut self, input: Input, cx: &mut Context) {
        let mut desk = self.desk.borrow_mut();
        let length = desk.plan().script.len();
        if matches!(input, Input::Mouse(Mouse::Press, at) if desk.view.node_at(at).is_some()) {
            return cx.close();
        }
        let again = desk.script.list.input(&input, length);
        drop(desk);
        if again { self.act(Action::Switch, cx) } else { self.reveal() }
    }

    fn draw(&mut self, area: Area, buf: &mut Buffer, cx: &Context) {
        let (desk, theme) = (&mut *self.desk.borrow_mut(), &cx.theme);
        let (plan, at) =
            (desk.plan().clone(), desk.script.list.chosen.min(desk.plan().script.len().saturating_sub(1)));
        let (line, marks) =
            (plan.script.get(at), plan.script.get(at).map_or_else(Vec::new, |line| marks_of(desk, line)));
        let extra_rows =
            (plan.script.len().min(100) as u16 + 1).saturating_sub(area.height / 5).min(area.height / 5);
        let caption = Some(MARKS_CAPTION.into());
        let panes = desk.draw(
            Board { marks, caption, hides_cursor: true, extra_rows, ..Board::default() },
            area,
            buf,
            cx,
        );
        desk.draw_script(&mut Column::new(panes.bottom, buf, theme), true, cx);
        let mut side = Column::new(panes.side, buf, theme);
        if let Some(scored) = &desk.scored {
            panels::goals(&mut side, &scored.verdict, cx);
            side.gap();
        }
        let note = desk.script.note(at);
        side.heading(
            &format!("Line {}", at + 1),
            &note.map_or_else(String::new, |note| plural(note.packets, "packet")),
        );
        side.wrapped(&line.map_or_else(String::new, Line::sentence), theme.text);
        if let Some(remark) = note.and_then(|note| note.remark()) {
            side.hanging("! ".into(), remark, theme.bad);
        }
    }
}
