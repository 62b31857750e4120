//! The steps of an explanation so far, in words. Earlier ones are left out so that the newest is whole.

use ratatui::layout::Rect as Area;
use ratatui::style::Style;
use ratatui::text::Span;

use crate::explain::lines::Explanation;
use crate::game::Term;
use crate::ui::board::Illustration;
use crate::ui::run::ShownAttack;
use crate::ui::screen::Context;
use crate::ui::widgets::{Column, wrap};
use crate::words::{capital, figure};

pub(super) struct Panel<'a> {
    pub(super) attack: &'a ShownAttack,
    pub(super) answer: &'a Explanation,
    pub(super) step: usize,
    pub(super) illustration: Illustration<'a>,
    pub(super) cx: &'a Context,
}

impl Panel<'_> {
    /// Returns where each step was drawn.
    pub(super) fn draw(&self, mut column: Column) -> Vec<(Area, usize)> {
        let theme = &self.cx.theme;
        let chain = &self.answer.chain;
        let level = &self.attack.level;
        let width = column.width();
        let block = |index: usize| chain.steps[index].diagram.block;
        let is_first = |index: usize| index == 0 || block(index - 1) != block(index);
        let legend = self
            .illustration
            .legend(&chain.steps[self.step].diagram.arrows, width);
        let remarks = self.remarks();
        let height = |text: &str| wrap(text, width.saturating_sub(2)).len() + 1;
        let has_meter = chain.steps[self.step].diagram.tally.is_some();
        let meter = if has_meter { 3 } else { 0 };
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
                let is_in_view = !(index + 1..=self.step).any(is_first);
                column.heading(&place, if is_in_view { &progress } else { "" });
            }
            let top = column.area;
            let [mark, style] = if index == self.step {
                [theme.strong(theme.accent), theme.strong(theme.text)]
            } else {
                [Style::new().fg(theme.dim); 2]
            };
            let number = Span::styled(format!("{} ", index + 1 - stay.start), mark);
            column.hanging(number, &step.sentence, style);
            let height = column.area.y - top.y;
            drawn.push((Area { height, ..top }, index));
            column.gap();
        }
        self.illustration.meter(&mut column);
        column.take(has_meter.into());
        for remark in &remarks {
            column.hanging(Span::styled("› ", theme.accent), remark, theme.accent);
            column.gap();
        }
        column.take(column.area.height.saturating_sub(legend.len() as u16));
        column.lines(legend);
        drawn
    }

    /// The line that sends the step's packet, and what comes next.
    fn remarks(&self) -> Vec<String> {
        let chain = &self.answer.chain;
        let has_script = !self.attack.is_by_enemy && self.cx.vocabulary.knows(Term::Script);
        let mut remarks = Vec::new();
        if let Some(line) = self.answer.senders[self.step].filter(|_| has_script) {
            remarks.push(format!("Line {} of the script sends it.", line + 1));
        }
        match chain.steps.get(self.step + 1) {
            Some(next) if chain.stay(self.step).end == self.step + 1 => {
                let block = self.attack.level.grid().name(next.diagram.block);
                let words = format!("How? {{confirm}} dives into {block}.");
                remarks.push(self.cx.keymap.expand(&words));
            }
            None if has_script => remarks.extend(self.enough()),
            _ => {}
        }
        remarks
    }

    /// Which lines of the script are enough to fool the node.
    fn enough(&self) -> Option<String> {
        let lines = match &self.answer.lines[..] {
            [] => return None,
            [only] => format!("Line {} alone is", only + 1),
            few if few.len() < 9 && self.answer.minimal => {
                let numbers = Vec::from_iter(few.iter().map(|line| (line + 1).to_string()));
                format!("Lines {} are", numbers.join(", "))
            }
            many => format!("{} lines are", figure(many.len() as u64)),
        };
        Some(format!("{lines} enough to fool the node."))
    }
}
