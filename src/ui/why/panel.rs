//! The steps so far, in words. The one in hand is never cut: the others give way to it.

use ratatui::layout::Rect as Area;
use ratatui::style::Style;
use ratatui::text::Span;

use crate::explain::lines::Explanation;
use crate::ui::attempt::Attempt;
use crate::ui::board::Illustration;
use crate::ui::screen::Context;
use crate::ui::widgets::{Column, wrap};
use crate::words::{capital, figure};

pub(super) struct Panel<'a> {
    pub(super) attempt: &'a Attempt,
    pub(super) answer: &'a Explanation,
    pub(super) step: usize,
    pub(super) has_script: bool,
    pub(super) illustration: Illustration<'a>,
    pub(super) cx: &'a Context,
}

impl Panel<'_> {
    /// Returns where each step was drawn.
    pub(super) fn draw(&self, mut column: Column) -> Vec<(Area, usize)> {
        let theme = &self.cx.theme;
        let chain = &self.answer.chain;
        let level = &self.attempt.level;
        let width = column.width();
        let block = |index: usize| chain.steps[index].diagram.block;
        let is_first = |index: usize| index == 0 || block(index - 1) != block(index);
        let legend = self
            .illustration
            .legend(&chain.steps[self.step].diagram.arrows, width);
        let remarks = self.remarks();
        let height = |text: &str| wrap(text, width.saturating_sub(2)).len() + 1;
        let meter = if chain.steps[self.step].diagram.tally.is_some() {
            3
        } else {
            0
        };
        let kept =
            legend.len() + meter + remarks.iter().map(|remark| height(remark)).sum::<usize>();
        let room = usize::from(column.area.height).saturating_sub(kept);
        let rows = |first: usize| {
            let step = |index: usize| {
                height(&chain.steps[index].sentence)
                    + usize::from(index == first || is_first(index))
            };
            (first..=self.step).map(step).sum::<usize>()
        };
        let first = (0..self.step)
            .find(|&first| rows(first) <= room)
            .unwrap_or(self.step);
        let mut drawn = Vec::new();
        for index in first..=self.step {
            let stay = chain.stay(index);
            let step = &chain.steps[index];
            if index == first || is_first(index) {
                let progress = format!("{} of {}", self.step + 1 - stay.start, stay.len());
                let place = capital(level.grid().name(step.diagram.block));
                column.heading(
                    &place,
                    if !(index + 1..=self.step).any(is_first) {
                        &progress
                    } else {
                        ""
                    },
                );
            }
            let top = column.area;
            let [mark, style] = if index == self.step {
                [theme.strong(theme.accent), theme.strong(theme.text)]
            } else {
                [Style::new().fg(theme.dim); 2]
            };
            column.hanging(
                Span::styled(format!("{} ", index + 1 - stay.start), mark),
                &step.sentence,
                style,
            );
            drawn.push((
                Area {
                    height: column.area.y - top.y,
                    ..top
                },
                index,
            ));
            column.gap();
        }
        self.illustration.meter(&mut column);
        column.take(meter.min(1) as u16);
        for remark in &remarks {
            column.hanging(Span::styled("› ", theme.accent), remark, theme.accent);
            column.gap();
        }
        column.take(column.area.height.saturating_sub(legend.len() as u16));
        legend.into_iter().for_each(|line| column.line(line));
        drawn
    }

    /// The line that sends the step's packet, and what comes next.
    fn remarks(&self) -> Vec<String> {
        let Explanation {
            chain,
            senders,
            lines,
            minimal,
        } = self.answer;
        let mut remarks = Vec::from_iter(
            senders[self.step]
                .filter(|_| self.has_script)
                .map(|line| format!("Line {} of the script sends it.", line + 1)),
        );
        let numbers = Vec::from_iter(
            lines
                .iter()
                .filter(|_| self.has_script)
                .take(9)
                .map(|line| (line + 1).to_string()),
        );
        match (chain.steps.get(self.step + 1), &numbers[..]) {
            (Some(next), _) if chain.stay(self.step).end == self.step + 1 => {
                let block = self.attempt.level.grid().name(next.diagram.block);
                remarks.push(
                    self.cx
                        .keymap
                        .expand(&format!("How? {{confirm}} dives into {block}.")),
                );
            }
            (Some(_), _) | (None, []) => {}
            (None, [only]) => {
                remarks.push(format!("Line {only} alone is enough to fool the node."))
            }
            (None, few) if few.len() < 9 && *minimal => remarks.push(format!(
                "Lines {} are enough to fool the node.",
                few.join(", ")
            )),
            (None, _) => remarks.push(format!(
                "{} lines are enough to fool the node.",
                figure(lines.len() as u64)
            )),
        }
        remarks
    }
}
