//! The verdict's layout. The map is never covered: in a small window it shrinks, and the prose goes under it.

use std::collections::BTreeMap;

use ratatui::buffer::Buffer;
use ratatui::layout::{Margin, Rect as Area};
use ratatui::text::{Line, Span};

use super::staircase::Staircase;
use crate::explain::promise::Promise;
use crate::explain::words::score;
use crate::export::picture::{Class, Layers, Mark, Picture, fates, level_marks};
use crate::grid::Rect;
use crate::tui::context::Context;
use crate::tui::film::Run;
use crate::tui::overview::{Overview, mark_swatch, swatch};
use crate::tui::widgets::{Column, beside, lettering, packed, paragraphs, wrap};
use crate::words::figure;

/// From this many rows, everything fits beside the map.
const ROOMY: u16 = 34;
/// The least and most rows of the staircase.
const STAIRS: (usize, usize) = (7, 17);
/// More marks round traitors than this would hide the map.
const MOST_MARKED: usize = 64;

pub(super) struct Page<'a> {
    pub(super) run: &'a Run,
    pub(super) layers: &'a Layers,
    pub(super) records: Vec<Line<'static>>,
    pub(super) cx: &'a Context,
}

impl Page<'_> {
    pub(super) fn draw(&self, body: Area, scroll: &mut (usize, usize), buf: &mut Buffer) -> Overview {
        let theme = &self.cx.theme;
        let is_cramped = body.height < ROOMY && !(self.records.is_empty() && self.prose(1).is_empty());
        let upper = if is_cramped { Area { height: 17 + (body.height - 22) / 2, ..body } } else { body };
        let most = if is_cramped || body.height >= ROOMY { body.width - 48 } else { body.width - 38 };
        let (left, side) = beside(
            upper,
            (2 * (upper.height - 2) / 10 * 10 + 2).min(most.min(body.width * 3 / 5) / 10 * 10 + 2),
        );
        let overview = self.map(left.inner(Margin::new(1, 0)), buf);
        let mut column = Column::new(side, buf, theme);
        column.take((body.height >= ROOMY).into());
        self.banner(&mut column, is_cramped);
        let promises = self.promises(column.width());
        let prose = if is_cramped { 0 } else { self.prose(column.width()).len() };
        let staircase = Staircase::of(self.run).filter(|_| self.run.attempt.shows_theorems());
        if let Some(staircase) = staircase {
            let spare = usize::from(column.area.height)
                .saturating_sub(promises.len() + prose + 2 * usize::from(!is_cramped));
            staircase.draw(column.take(spare.clamp(STAIRS.0, STAIRS.1) as u16), column.buf, theme);
            column.take((!is_cramped).into());
        }
        // What finds no room beside the map leads the prose.
        let (shown, rest) = promises.split_at(promises.len().min(column.area.height.into()));
        shown.iter().for_each(|line| column.line(line.clone()));
        column.take((!is_cramped && !shown.is_empty()).into());
        if is_cramped {
            column.area = Area { y: upper.bottom(), height: body.height - upper.height, ..body }
                .inner(Margin::new(1, 0));
        }
        let (lines, height) = ([rest, &self.prose(column.width())].concat(), usize::from(column.area.height));
        let hidden = lines.len().saturating_sub(height);
        *scroll = (scroll.0.min(hidden), hidden);
        if scroll.0 < hidden && height > 0 {
            column.buf.set_string(
                column.area.right(),
                column.area.bottom() - 1,
                "↓",
                theme.strong(theme.accent),
            );
        }
        lines.into_iter().skip(scroll.0).for_each(|line| column.line(line));
        overview
    }

    /// The whole grid over its legend, with Theorem 1's ceiling and the traitors that it blames.
    fn map(&self, area: Area, buf: &mut Buffer) -> Overview {
        let (Run { attempt, verdict, promises: [first, second], .. }, theme) = (self.run, &self.cx.theme);
        let (mut marks, has_theorems) = (level_marks(&attempt.level), attempt.shows_theorems());
        let culprits =
            first.culprits.iter().chain(&second.culprits).take(if has_theorems { MOST_MARKED } else { 0 });
        let mut groups = BTreeMap::<_, Rect>::new();
        for &culprit in culprits {
            let (cluster, node) = (attempt.level.grid().holder(culprit, 1), Rect::square(culprit, 1));
            groups.entry(cluster).and_modify(|group| *group = group.joined(node)).or_insert(node);
        }
        marks.extend(groups.into_values().map(|group| (group, Mark::Lit)));
        let ceiling = Some(&first.unreliable).filter(|_| has_theorems && first.most_harm != Some(0));
        let present = fates(verdict.counts, true)
            .into_iter()
            .filter(|&(class, _, count)| count > 0 && class != Class::Traitor);
        let mut signs = Vec::from_iter(present.map(|(class, name, count)| {
            (
                swatch(class, theme),
                if area.width > 40 { format!("{} {name}", figure(count)) } else { name.into() },
            )
        }));
        let used = Mark::OF_LEVELS
            .into_iter()
            .chain([Mark::Lit])
            .filter(|mark| marks.iter().any(|(_, used)| used == mark));
        signs.extend(
            ceiling
                .map(|_| Mark::Ceiling)
                .into_iter()
                .chain(used)
                .map(|mark| (mark_swatch(mark, theme), mark.name().into())),
        );
        let overview = Overview::fit(attempt.level.grid(), Area { height: area.height - 2, ..area });
        overview.draw(&Picture { ceiling, ..self.run.picture(self.layers, usize::MAX, &marks) }, buf, theme);
        let under = Area {
            y: overview.area.bottom(),
            height: area.bottom() - overview.area.bottom(),
            ..overview.area
        };
        let mut column = Column::new(under, buf, theme);
        packed(signs, under.width.into(), theme).into_iter().for_each(|line| column.line(line));
        overview
    }

    fn banner(&self, column: &mut Column, is_cramped: bool) {
        let (verdict, theme) = (&self.run.verdict, &self.cx.theme);
        let (word, colour) = match verdict.won() {
            Some(true) => ("VICTORY", theme.accent),
            Some(false) => ("NOT YET", theme.dim),
            None => ("VERDICT", theme.informed),
        };
        if is_cramped {
            let harm = format!(
                " {} fooled, {} starved",
                figure(verdict.counts.fooled()),
                figure(verdict.counts.starved)
            );
            column.line(vec![
                Span::styled(format!(" {word} "), theme.strong(colour).reversed()),
                Span::styled(harm, theme.strong(theme.text)),
            ]);
        } else {
            lettering(word, theme)
                .into_iter()
                .for_each(|row| column.line(Span::styled(row, theme.strong(colour))));
            column.take((column.area.height > 24).into());
            column.wrapped(&score(verdict.counts), theme.strong(theme.text));
        }
        self.records.iter().for_each(|line| column.line(line.clone()));
        column.take((!is_cramped).into());
    }

    fn promises(&self, width: usize) -> Vec<Line<'static>> {
        let (theme, grid) = (&self.cx.theme, self.run.attempt.level.grid());
        let lines = |(number, promise): (u32, &Promise)| {
            let (name, colour) =
                (format!("Theorem {number}"), if promise.applies() { theme.source } else { theme.accent });
            let line = |words: String| match words.strip_prefix(&name) {
                Some(rest) => {
                    Line::from(vec![Span::styled(name.clone(), theme.strong(colour)), rest.to_owned().into()])
                }
                None => words.into(),
            };
            Vec::from_iter(wrap(&format!("{name} {}", promise.sentence(grid)), width).into_iter().map(line))
        };
        (1..).zip(&self.run.promises).filter(|_| self.run.attempt.shows_theorems()).flat_map(lines).collect()
    }

    /// What is not met, or the debriefing; and what a better script could do.
    fn prose(&self, width: usize) -> Vec<Line<'static>> {
        let (Run { attempt, verdict, .. }, theme) = (self.run, &self.cx.theme);
        let mut parts = Vec::from_iter(
            verdict.failures().into_iter().map(|failure| (format!("Not met: {failure}"), theme.bad)),
        );
        if verdict.won() == Some(true) {
            parts.extend(
                paragraphs(&self.cx.keymap.expand(&attempt.level.debriefing))
                    .into_iter()
                    .map(|words| (words, theme.text)),
            );
        }
        if verdict.most_harm > verdict.counts.harmed() {
            parts.push((
                format!("From where they stand, these traitors could harm {}.", figure(verdict.most_harm)),
                theme.dim,
            ));
        }
        let lines = |(words, colour): (String, _)| {
            let gap = (colour != theme.bad || !theme.is_rich()).then(Line::default);
            gap.into_iter()
                .chain(wrap(&words, width).into_iter().map(move |words| Line::styled(words, colour)))
        };
        parts.into_iter().flat_map(lines).skip_while(|line| line.width() == 0).collect()
    }
}
