//! The script under the map: a sentence a line, with its cost and what is wrong with it.

use std::ops::Range;
use std::sync::Arc;

use ratatui::text::{Line, Span};
use rustc_hash::FxHashMap;

use super::desk::{Desk, Scored};
use crate::engine::{Stopped, Watch};
use crate::game::advice::Adviser;
use crate::game::{Plan, Stage};
use crate::tui::context::Context;
use crate::tui::job::Job;
use crate::tui::widgets::{Column, List, cut};
use crate::words::{figure, plural};

#[derive(Clone, Debug)]
pub(crate) struct Note {
    pub(crate) packets: u64,
    pub(crate) near_miss: Option<String>,
    pub(crate) is_idle: bool,
}

impl Note {
    pub(crate) fn of(adviser: &Adviser, index: usize, watch: &Watch) -> Result<Self, Stopped> {
        let line = &adviser.script[index];
        let (near_miss, is_idle) =
            (adviser.near_miss(index, watch), !line.is_off() && adviser.is_idle(index, watch)?);
        // An order that does some good has not failed, whatever it falls short of by itself.
        let near_miss =
            near_miss.filter(|_| is_idle || line.place().tier > 0 && adviser.verdict.won() != Some(true));
        watch.check().map(|()| Self {
            packets: adviser.stage.cost(line.switched_on()).unwrap_or(0),
            near_miss,
            is_idle,
        })
    }

    pub(crate) fn remark(&self) -> Option<&str> {
        self.near_miss.as_deref().or(self.is_idle.then_some("makes no difference"))
    }
}

/// Each note costs a run, so only the lines in view get one.
#[derive(Default)]
pub(crate) struct ScriptPanel {
    pub(crate) list: List,
    notes: FxHashMap<usize, Note>,
    rows: usize,
    asked: Range<usize>,
    job: Job<Vec<(usize, Note)>>,
}

impl ScriptPanel {
    pub(crate) fn forget(&mut self) {
        *self = Self { list: self.list.clone(), rows: self.rows, ..Self::default() };
    }

    pub(crate) fn note(&self, index: usize) -> Option<&Note> {
        self.notes.get(&index)
    }

    pub(crate) fn poll(
        &mut self,
        stage: &Arc<Stage>,
        plan: &Arc<Plan>,
        scored: &Arc<Scored>,
        cx: &Context,
    ) -> bool {
        let arrived = self.job.take().map(|notes| self.notes.extend(notes)).is_some();
        // Wherever the list scrolls to show the chosen line, the rows in view are among these.
        let (chosen, rows) = (self.list.chosen.min(plan.script.len()), self.rows.max(8));
        let wanted = chosen.saturating_sub(rows)..(chosen + rows).min(plan.script.len());
        if wanted != self.asked {
            self.asked = wanted.clone();
            let mut missing: Vec<usize> = wanted.filter(|index| !self.notes.contains_key(index)).collect();
            missing.sort_by_key(|index| index.abs_diff(chosen));
            let (stage, plan, scored) = (stage.clone(), plan.clone(), scored.clone());
            self.job = Job::stream(cx, move |watch, report| {
                let (adviser, mut notes) =
                    (Adviser { stage: &stage, script: &plan.script, verdict: &scored.verdict }, Vec::new());
                for index in missing {
                    let Ok(note) = Note::of(&adviser, index, watch) else { return };
                    notes.push((index, note));
                    report(notes.clone());
                }
            });
        }
        arrived
    }
}

impl Desk {
    pub(super) fn draw_script(&mut self, column: &mut Column, has_focus: bool, cx: &Context) {
        let (theme, plan) = (column.theme, self.plan().clone());
        let packets = self.scored.as_ref().map_or(0, |scored| scored.verdict.packets);
        let totals = format!("{}, {}", plural(plan.script.len() as u64, "line"), plural(packets, "packet"));
        column.heading("Script", if plan.script.is_empty() { "" } else { &totals });
        if plan.script.is_empty() {
            let advice = match self.stage.traitors.is_empty() {
                true => "Move with the arrow keys, and press {place} to place a traitor.",
                false => "Your traitors are silent. With the cursor on one, {compose} composes a lie.",
            };
            column.wrapped(&cx.keymap.expand(advice), theme.dim);
        }
        self.script.rows = column.area.height.into();
        let digits = plan.script.len().to_string().len();
        for index in self.script.list.lay_out(column.area, plan.script.len()) {
            let (line, note, row) = (
                &plan.script[index],
                self.script.note(index),
                ratatui::layout::Rect { height: 1, ..column.area },
            );
            let is_chosen = has_focus && index == self.script.list.chosen;
            let remark = match note {
                _ if line.is_off() => Span::styled("off  ", theme.dim),
                Some(Note { near_miss: Some(words), .. }) => Span::styled(format!("{words}  "), theme.bad),
                Some(Note { is_idle: true, .. }) => Span::styled("makes no difference  ", theme.dim),
                _ => "".into(),
            };
            let cost = note.map_or_else(String::new, |note| figure(note.packets));
            let right = Line::from(vec![remark, Span::styled(format!("{cost:>3}"), theme.dim)]);
            let number = format!("{}{:>digits$} ", if is_chosen { '▸' } else { ' ' }, index + 1);
            let sentence = cut(&line.sentence(), column.width().saturating_sub(digits + 5 + right.width()));
            let (chip, colour) = if line.is_off() { ("□ ", theme.dim) } else { ("■ ", theme.text) };
            column.pair(
                vec![
                    Span::styled(number, theme.dim),
                    Span::styled(chip, self.colour_of(line.value(), cx)),
                    Span::styled(sentence, colour),
                ],
                right,
            );
            if is_chosen {
                column.buf.set_style(row, theme.chosen());
            }
        }
    }
}
