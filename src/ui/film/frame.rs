//! One frame of the film: a block or the whole grid, with its caption beside it.

use ratatui::buffer::Buffer;
use ratatui::layout::Rect as Area;
use ratatui::text::{Line, Span};

use super::Run;
use crate::explain::film::View;
use crate::explain::words::{ladder, members};
use crate::export::picture::{Mark, fates, level_marks};
use crate::grid::Place;
use crate::ui::board::{Drawing, Illustration, Lattice, Viewport};
use crate::ui::overview::{Overview, swatch};
use crate::ui::screen::Context;
use crate::ui::widgets::{Column, beside};
use crate::words::figure;

/// The rows kept for a caption, so that what is under it keeps still.
const CAPTION_ROWS: u16 = 5;
/// The same for a count of votes.
const METER_ROWS: u16 = 3;
/// In a wider table the eye would lose its way from a name to its figure.
const TABLE_WIDTH: u16 = 40;

/// What a click can land on, besides the board.
#[derive(Clone, Copy, Default)]
pub(super) struct Hotspots {
    pub(super) scrubber: Area,
    pub(super) overview: Option<Overview>,
}

pub(super) struct FrameLayout<'a> {
    pub(super) run: &'a Run,
    pub(super) frame: usize,
    pub(super) has_camera: bool,
    pub(super) cx: &'a Context,
}

impl FrameLayout<'_> {
    pub(super) fn draw(&self, view: &mut Viewport, body: Area, buf: &mut Buffer) -> Hotspots {
        let Run { attempt, film, .. } = self.run;
        let theme = &self.cx.theme;
        let grid = attempt.level.grid();
        let frame = &film.frames[self.frame];
        let moment = film.moment(self.frame);
        let (placement, side) = beside(
            body,
            Lattice::width_for(grid.n, body.height).max(2 * body.height - 2),
        );
        let diagram = if let View::Block(diagram) = &frame.view {
            Some(&**diagram)
        } else {
            None
        };
        let illustration = diagram.filter(|diagram| diagram.block == view.block());
        let illustration =
            illustration.map(|diagram| Illustration::new(grid, diagram, &attempt.lies, theme));
        let mut drawing = illustration
            .as_ref()
            .map(Illustration::drawing)
            .or_else(|| self.has_camera.then(|| self.outcome(view.block(), moment)));
        if let Some((drawing, reply)) = drawing.as_mut().zip(self.run.verdict.reply.as_ref()) {
            drawing.show_guards(&reply.guards);
        }
        let mut overview = None;
        match &drawing {
            Some(drawing) => view.paint(
                &Drawing {
                    cursor: self.has_camera.then(|| view.member()),
                    ..drawing.clone()
                },
                placement,
                buf,
                self.cx,
            ),
            None => overview = Some(self.overview(placement, moment, None, buf)),
        }
        let mut column = Column::new(side, buf, theme);
        column.take((body.height > 30).into());
        let scrubber = self.scrubber(&mut column);
        column.gap();
        let foot = column.area.y + CAPTION_ROWS;
        column.wrapped(&film.shots[frame.shot].caption, theme.strong(theme.text));
        column.take(foot.saturating_sub(column.area.y).max(1));
        let Some(drawing) = drawing else {
            self.counts(moment, &mut column);
            return Hotspots { scrubber, overview };
        };
        let mut meter = Column::new(column.take(METER_ROWS), column.buf, theme);
        illustration
            .iter()
            .for_each(|illustration| illustration.meter(&mut meter));
        if grid.k > 1 {
            self.ladder(view.block(), &mut column);
        }
        let legend = match &illustration {
            Some(illustration) => illustration.legend(&film.arrows(frame.shot), column.width()),
            None => drawing.legend(column.width(), theme),
        };
        let room = column.take(column.area.height.saturating_sub(legend.len() as u16));
        legend.into_iter().for_each(|line| column.line(line));
        // A smaller picture of the whole grid would show nothing but letters.
        let rows = (room.height.saturating_sub(1).min(room.width / 2).min(25)) / 5 * 5;
        if grid.k > 1 && rows >= 10 {
            let room = Area {
                height: rows,
                width: 2 * rows,
                ..room
            };
            overview = Some(self.overview(room, moment, Some(view.block()), buf));
        }
        Hotspots { scrubber, overview }
    }

    /// The tiers that the film rises through, each with its traitors, and the one in view lit.
    fn ladder(&self, in_view: Place, column: &mut Column) {
        let Run {
            attempt,
            film,
            verdict,
            ..
        } = self.run;
        let theme = &self.cx.theme;
        let grid = attempt.level.grid();
        let lowest = if self.has_camera {
            in_view
        } else {
            film.risen_from(grid, self.frame)
        };
        let mut rungs = Column::new(column.take(grid.k as u16 + 1), column.buf, theme);
        rungs.area.width = rungs.area.width.min(TABLE_WIDTH);
        for (block, traitors) in ladder(grid, &verdict.outcome.traitors, lowest)
            .into_iter()
            .rev()
        {
            let (sign, style) = if block == in_view {
                ('▸', theme.strong(theme.accent))
            } else {
                (' ', theme.dim.into())
            };
            rungs.pair(
                Span::styled(format!("{sign} {}", grid.name(block)), style),
                Span::styled(traitors, style),
            );
        }
    }

    /// The legend of the whole grid, which counts as the film goes.
    fn counts(&self, moment: usize, column: &mut Column) {
        let timeline = &self.run.film.timeline;
        let theme = &self.cx.theme;
        let grid = self.run.attempt.level.grid();
        column.area.width = column.area.width.min(TABLE_WIDTH);
        for (class, name, count) in fates(timeline.counts(moment), moment + 1 == timeline.len()) {
            let count = Span::styled(
                figure(count),
                if count > 0 { theme.text } else { theme.dim },
            );
            column.pair(vec![swatch(class, theme), format!(" {name}").into()], count);
        }
        column.gap();
        column.wrapped("Torn: the truth and a lie.", theme.dim);
        column.wrapped("Captive: only a lie.", theme.dim);
        column.gap();
        let member = members(grid, grid.top());
        column.wrapped(&format!("Each square is {member}."), theme.dim);
    }

    /// A block that the film is not on, as the whole grid has it at `moment`.
    fn outcome(&self, block: Place, moment: usize) -> Drawing {
        let Run {
            attempt,
            film,
            verdict,
            ..
        } = self.run;
        let mut drawing = Drawing::new(attempt.level.grid(), block);
        drawing.show_outcome(&film.timeline.frame(moment), &attempt.lies, &self.cx.theme);
        if moment + 1 < film.timeline.len() {
            drawing.show_waiting(&self.cx.theme);
        }
        drawing.show_traitors(
            &verdict.outcome.traitors,
            attempt.level.source,
            Some(&verdict.reliability),
        );
        drawing
    }

    fn overview(
        &self,
        room: Area,
        moment: usize,
        in_view: Option<Place>,
        buf: &mut Buffer,
    ) -> Overview {
        let level = &self.run.attempt.level;
        let layers = self.run.layers(moment);
        let marks = match in_view {
            Some(block) => Vec::from_iter(
                (block.tier < level.k).then(|| (level.grid().rect(block), Mark::Frame)),
            ),
            None => level_marks(level),
        };
        let overview = Overview::fit(level.grid(), room);
        overview.draw(
            &self.run.picture(&layers, moment, &marks),
            buf,
            &self.cx.theme,
        );
        overview
    }

    /// A stretch for each shot, lit as far as the film has come.
    fn scrubber(&self, column: &mut Column) -> Area {
        let film = &self.run.film;
        let theme = &self.cx.theme;
        let place = Area {
            height: 1,
            ..column.area
        };
        let at = |x: u16| {
            film.frame_at(
                (u64::from(x) * u64::from(film.length) / u64::from(place.width.max(2) - 1)) as u32,
            )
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
