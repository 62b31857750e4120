//! The script beside the board: the same arrows as sentences. Choosing in one lights the other.

use std::sync::Arc;

use ratatui::layout::{Position, Rect as Area};
use ratatui::style::Style;
use ratatui::text::Span;

use super::labels::labels;
use crate::explain::Adviser;
use crate::game::script;
use crate::game::{Line, Order, Plan, Verb};
use crate::protocol::Value;
use crate::ui::actions::{Action, Offer, unlabelled};
use crate::ui::job::Job;
use crate::ui::play::orders::lie_words;
use crate::ui::play::state::PlayState;
use crate::ui::popup::Ask;
use crate::ui::refusal::Refusal;
use crate::ui::screen::Context;
use crate::ui::widgets::{Column, List};
use crate::words::{figure, plural};

/// The most lines that one verb may be unfolded into at once.
const MAX_UNFOLDED: u64 = 200_000;

#[derive(Default)]
pub(super) struct ScriptPanel {
    list: List,
    /// What the player asked about a line.
    diagnosis: Job<String>,
}

pub(super) fn offers() -> Vec<Offer> {
    use Action::*;
    let own = [
        (Switch, "on/off"),
        (Remove, "remove"),
        (Change, "change"),
        (Script, "board"),
        (Unfold, "unfold"),
        (Why, "is it needed?"),
        (Text, "as text"),
        (Words, "reword"),
    ];
    List::offers("")
        .chain(own)
        .chain(unlabelled(&[Back, Undo, Redo, UnfoldAll, Assist, Editor]))
        .collect()
}

impl ScriptPanel {
    pub(super) fn chosen<'a>(&self, plan: &'a Plan) -> Option<(usize, &'a Line)> {
        let at = self.list.chosen.min(plan.script.len().checked_sub(1)?);
        Some((at, &plan.script[at]))
    }

    /// Starts at the line of the picked arrow.
    pub(super) fn enter(&mut self, state: &mut PlayState) {
        match state.focus.picked_arrow() {
            Some(arrow) => self.list.chosen = arrow.line,
            None => self.reveal(state),
        }
    }

    fn reveal(&self, state: &mut PlayState) {
        let plan = state.plan().clone();
        let placement = state.placement.clone();
        if let Some((_, line)) = self.chosen(&plan) {
            state.focus.look_at(&placement, line);
        }
    }

    /// False if the click was on no line.
    pub(super) fn click(&mut self, at: Position, state: &mut PlayState) -> bool {
        let Some(row) = self
            .list
            .row_at(at)
            .filter(|&row| row < state.plan().script.len())
        else {
            return false;
        };
        self.list.chosen = row;
        self.reveal(state);
        true
    }

    /// False once the script is empty.
    pub(super) fn act(&mut self, action: Action, state: &mut PlayState, cx: &mut Context) -> bool {
        let plan = state.plan().clone();
        let Some((at, line)) = self.chosen(&plan) else {
            return false;
        };
        let replacement = match action {
            Action::Switch => Some(switched(state, line)),
            Action::Unfold | Action::UnfoldAll => {
                Some(unfolded(state, line, action == Action::UnfoldAll))
            }
            Action::Remove => Some(Ok(Vec::new())),
            _ => None,
        };
        match (action, replacement) {
            (_, Some(lines)) => {
                if let Some(lines) = cx.attempt(lines) {
                    state.edit(Ok(plan.with_lines(at..at + 1, lines)), cx);
                }
            }
            (Action::Undo, _) => _ = state.undo(cx),
            (Action::Redo, _) => _ = state.redo(cx),
            (Action::Why, _) => self.diagnose(at, state, cx),
            (Action::Words, _) if *line.value() == Value::Truth => {
                cx.warn("The truth is the source's to word.")
            }
            (Action::Words, _) => cx.open(ask_rewording(line.value().clone())),
            _ => drop(self.list.act(action, plan.script.len())),
        }
        self.reveal(state);
        !state.plan().script.is_empty()
    }

    fn diagnose(&mut self, at: usize, state: &PlayState, cx: &mut Context) {
        let placement = state.placement.clone();
        let plan = state.plan().clone();
        let Some(verdict) = state.current().cloned() else {
            return cx.tell("The score is still being worked out.");
        };
        if plan.script[at].is_off() {
            return cx.tell("That line is off, so it does nothing.");
        }
        self.diagnosis = Job::start(cx, move |monitor| {
            let adviser = Adviser {
                placement: &placement,
                script: &plan.script,
                verdict: &verdict,
            };
            let number = at + 1;
            let is_idle = adviser.is_idle(at, monitor)?;
            Ok(match adviser.near_miss(at, monitor) {
                _ if !is_idle => format!(
                    "Line {number} is needed: without it, some node would end up otherwise."
                ),
                None => format!("Line {number} makes no difference."),
                Some(reason) => format!("Line {number} makes no difference: {reason}."),
            })
        });
    }

    pub(super) fn poll(&mut self, cx: &mut Context) -> bool {
        self.diagnosis.take().map(|words| cx.tell(words)).is_some()
    }

    /// In at most `rows` rows, its heading included.
    pub(super) fn draw(
        &mut self,
        column: &mut Column,
        rows: u16,
        state: &PlayState,
        has_keys: bool,
    ) {
        let theme = column.theme;
        let script = &state.plan().script;
        let lit = if has_keys {
            Some(self.list.chosen)
        } else {
            state.focus.picked_arrow().map(|arrow| arrow.line)
        };
        self.list.chosen = lit.unwrap_or(self.list.chosen);
        if rows < 2 || script.is_empty() {
            self.list.lay_out(Area::ZERO, script.len());
            return;
        }
        let mut length = plural(script.len() as u64, "line");
        if let Some(shared) = state.shared_packets() {
            length += &format!(", {} shared", figure(shared));
        }
        column.heading("Script", &length);
        let area = column.take((rows - 1).min(script.len().min(1_000) as u16));
        let mut column = Column::new(area, column.buf, theme);
        let shown = self.list.lay_out(area, script.len());
        let cost = |index: usize| {
            if script[index].is_off() {
                "off".into()
            } else {
                state.cost(index).map_or_else(String::new, figure)
            }
        };
        let costs: Vec<String> = shown.clone().map(cost).collect();
        let widest = costs.iter().map(String::len).max().unwrap_or(0);
        let room = column.width().saturating_sub(3 + widest);
        let labels = labels(script, shown.clone(), room);
        for ((index, cost), sentence) in shown.zip(costs).zip(labels) {
            let line = &script[index];
            let row = column.next_row();
            let is_lit = lit == Some(index);
            let style = if is_lit {
                theme.strong(theme.text)
            } else {
                Style::new().fg(theme.dim)
            };
            let chip = Span::styled(
                if is_lit { "▸ " } else { "▪ " },
                state.colour_of(line.value(), theme),
            );
            column.pair(
                vec![chip, Span::styled(sentence, style)],
                Span::styled(cost, theme.dim),
            );
            if is_lit && has_keys {
                column.buf.set_style(row, theme.chosen());
            }
        }
    }
}

fn unfolded(state: &PlayState, line: &Line, fully: bool) -> Result<Vec<Line>, Refusal> {
    let flood = if let Line::By(by, Order::Flood(value)) = line {
        Some((*by, value))
    } else {
        None
    };
    if !line.unfolds() && flood.is_none() {
        return Err(if line.is_off() {
            Refusal::LineIsOff
        } else {
            Refusal::DoesNotUnfold(line.verb())
        });
    }
    if (fully || !state.level.allows(Verb::Forge))
        && script::cost(&state.placement, line)? > MAX_UNFOLDED
    {
        return Err(Refusal::TooManyLines(MAX_UNFOLDED));
    }
    // A line stands for 20 packets at most, and the cost is much quicker to find than the lines.
    if let Some((by, _)) = flood
        && (script::cost(&state.placement, line)? > 20 * MAX_UNFOLDED
            || script::flood_lines(&state.placement.rules, by) as u64 > MAX_UNFOLDED)
    {
        return Err(Refusal::FloodTooLong(MAX_UNFOLDED));
    }
    let mut lines = flood.map_or_else(
        || script::unfold(&state.placement, line),
        |(by, value)| Ok(script::unfold_flood(&state.placement.rules, by, value)),
    )?;
    if fully
        || !state.level.allows(Verb::Forge) && lines.iter().any(|line| line.verb() == Verb::Forge)
    {
        lines = lines
            .iter()
            .map(|line| script::sends(&state.placement, line))
            .collect::<Result<Vec<_>, _>>()?
            .concat();
    }
    match lines.iter().find(|line| !state.level.allows(line.verb())) {
        Some(line) => Err(Refusal::UnfoldsInto(line.verb())),
        None if lines.is_empty() => Err(Refusal::UnfoldsToNothing),
        None => Ok(lines),
    }
}

fn switched(state: &PlayState, line: &Line) -> Result<Vec<Line>, Refusal> {
    let line = if line.is_off() {
        line.switched_on().clone()
    } else {
        line.clone().switched_off()
    };
    script::cost(&state.placement, &line)
        .map(|_| vec![line])
        .map_err(Refusal::StaysOff)
}

fn ask_rewording(old: Value) -> Ask<PlayState> {
    let start = if let Value::Lie(words) = &old {
        words.to_string()
    } else {
        String::new()
    };
    Ask::<PlayState>::new(
        "Reword this lie",
        "Every line that tells it will tell the new one.",
        &start,
        move |state, words, cx| {
            let mut plan: Plan = Plan::clone(state.plan());
            let words: Arc<str> = lie_words(words)?;
            plan.script
                .iter_mut()
                .map(Line::value_mut)
                .filter(|value| **value == old)
                .for_each(|value| *value = Value::Lie(words.clone()));
            state.choose_lie(words);
            state.edit(Ok(plan), cx);
            Ok(())
        },
    )
}
