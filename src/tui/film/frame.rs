//! One frame of the film: a block or the whole grid, with its caption beside it.

use ratatui::buffer::Buffer;
use ratatui::layout::Rect as Area;
use ratatui::text::{Line, Span};

use super::Run;
use crate::explain::film::View;
use crate::explain::words::{census, members};
use crate::export::picture::{Mark, fates, level_marks};
use crate::grid::Place;
use crate::tui::board::{Drawing, Illustration, Lattice, Viewport};
use crate::tui::context::Context;
use crate::tui::overview::{Overview, swatch};
use crate::tui::widgets::{Column, beside};
use crate::words::figure;

/// The rows kept for a caption, so that what is under it keeps still.
const CAPTION_ROWS: u16 = 5;

/// What a click can land on, besides the board.
#[derive(Clone, Copy, Default)]
pub(super) struct Hotspots {
    pub(super) scrubber: Area,
    pub(super) overview: Option<Overview>,
}

pub(super) struct Still<'a> {
    pub(super) run: &'a Run,
    pub(super) frame: usize,
    pub(super) has_camera: bool,
    pub(super) cx: &'a Context,
}

impl Still<'_> {
    pub(super) fn draw(&self, view: &mut Viewport, body: Area, buf: &mut Buffer) -> Hotspots {
        let (Run { attempt, film, verdict, .. }, theme) = (self.run, &self.cx.theme);
        let (grid, frame, moment) = (attempt.level.grid(), &film.frames[self.frame], film.moment(self.frame));
        let (stage, side) = beside(body, Lattice::width_for(grid.n, body.height).max(2 * body.height - 2));
        let diagram = if let View::Block(diagram) = &frame.view { Some(&**diagram) } else { None };
        let illustration = diagram.filter(|diagram| diagram.block == view.block());
        let illustration = illustration.map(|diagram| Illustration::new(grid, diagram, &attempt.lies, theme));
        let drawing = illustration
            .as_ref()
            .map(Illustration::drawing)
            .or_else(|| self.has_camera.then(|| self.outcome(view.block(), moment)));
        let mut overview = None;
        match &drawing {
            Some(drawing) => view.paint(
                &Drawing { cursor: self.has_camera.then(|| view.member()), ..drawing.clone() },
                stage,
                buf,
                self.cx,
            ),
            None => overview = Some(self.overview(stage, moment, None, buf)),
        }
        let mut column = Column::new(side, buf, theme);
        column.wrapped(
            &census(grid, &verdict.outcome.traitors, view.block()).replace(", with", ":"),
            theme.accent,
        );
        let scrubber = self.scrubber(&mut column);
        column.gap();
        let foot = column.area.y + CAPTION_ROWS;
        column.wrapped(&film.shots[frame.shot].caption, theme.strong(theme.text));
        column.take(foot.saturating_sub(column.area.y).max(1));
        let key = match (&illustration, &drawing) {
            (Some(illustration), _) => {
                let foot = column.area.y + 3;
                illustration.meter(&mut column);
                column.take(foot - column.area.y);
                illustration.key(attempt.level.protocol.zones, column.width())
            }
            (None, Some(drawing)) => drawing.legend(column.width(), theme),
            (None, None) => {
                for (class, name, count) in
                    fates(film.timeline.counts(moment), moment + 1 == film.timeline.len())
                {
                    let count = Span::styled(figure(count), if count > 0 { theme.text } else { theme.dim });
                    column.pair(vec![swatch(class, theme), format!(" {name}").into()], count);
                }
                column.gap();
                column.wrapped(
                    &format!(
                        "Each square is {}. Torn: believes the truth and a lie.",
                        members(grid, grid.top())
                    ),
                    theme.dim,
                );
                Vec::new()
            }
        };
        let room = column.take(column.area.height.saturating_sub(key.len() as u16));
        key.into_iter().for_each(|line| column.line(line));
        if drawing.is_some() && grid.k > 1 && room.height > 5 {
            let room = Area {
                height: (room.height - 1).min(20),
                width: room.width.min(2 * room.height - 2).min(40),
                ..room
            };
            overview = Some(self.overview(room, moment, Some(view.block()), buf));
        }
        Hotspots { scrubber, overview }
    }

    /// A block that the film is not on, as the whole grid has it at `moment`.
    fn outcome(&self, block: Place, moment: usize) -> Drawing {
        let Run { attempt, film, verdict, .. } = self.run;
        let mut drawing = Drawing::new(attempt.level.grid(), block);
        drawing.show_outcome(&film.timeline.frame(moment), &attempt.lies, &self.cx.theme);
        if moment + 1 < film.timeline.len() {
            drawing.show_waiting(&self.cx.theme);
        }
        drawing.show_traitors(&verdict.outcome.traitors, attempt.level.source, Some(&verdict.reliability));
        drawing
    }

    fn overview(&self, room: Area, moment: usize, in_view: Option<Place>, buf: &mut Buffer) -> Overview {
        let (level, layers) = (&self.run.attempt.level, self.run.layers(moment));
        let marks = match in_view {
            Some(block) => {
                Vec::from_iter((block.tier < level.k).then(|| (level.grid().rect(block), Mark::Lit)))
            }
            None => level_marks(level),
        };
        let overview = Overview::fit(level.grid(), room);
        overview.draw(&self.run.picture(&layers, moment, &marks), buf, &self.cx.theme);
        overview
    }

    /// A stretch for each shot, lit as far as the film has come.
    fn scrubber(&self, column: &mut Column) -> Area {
        let (film, theme, place) = (&self.run.film, &self.cx.theme, Area { height: 1, ..column.area });
        let at = |x: u16| {
            film.frame_at((u64::from(x) * u64::from(film.length) / u64::from(place.width.max(2) - 1)) as u32)
        };
        let cell = |x: u16| match at(x) <= self.frame {
            _ if film.frames[at(x)].shot != film.frames[at(x + 1)].shot => Span::from(" "),
            true => Span::styled("━", theme.accent),
            false => Span::styled("─", theme.border),
        };
        column.line(Line::from_iter((0..place.width).map(cell)));
        place
    }
}
