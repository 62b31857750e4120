//! One frame of the film: a block or the whole grid, with its caption beside it.

use ratatui::buffer::Buffer;
use ratatui::layout::Rect as Area;
use ratatui::text::{Line, Span};

use crate::explain::film::View;
use crate::explain::words::{ladder, members};
use crate::game::Term;
use crate::grid::Place;
use crate::scene::{Board, Entry, Legend, Mark, level_marks};
use crate::ui::board::{Illustration, Lattice, Viewport};
use crate::ui::overview::Overview;
use crate::ui::run::Run;
use crate::ui::screen::Context;
use crate::ui::widgets::{Column, beside, legend_lines, sample};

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
    /// The player has taken over from the film the choice of which block is in view.
    pub(super) player_has_camera: bool,
    pub(super) cx: &'a Context,
}

impl FrameLayout<'_> {
    pub(super) fn draw(&self, view: &mut Viewport, body: Area, buf: &mut Buffer) -> Hotspots {
        let Run { attack, film, .. } = self.run;
        let theme = &self.cx.theme;
        let grid = attack.level.grid();
        let frame = &film.frames[self.frame];
        let moment = film.moment(self.frame);
        let (pane, side) = beside(
            body,
            Lattice::width_for(grid.n, body.height).max(2 * body.height - 2),
        );
        let illustration = match &frame.view {
            View::Block(diagram) if diagram.block == view.block() => {
                Some(Illustration::new(grid, diagram, &attack.lies, theme))
            }
            _ => None,
        };
        let mut board = match &illustration {
            Some(illustration) => Some(illustration.board.clone()),
            None => self
                .player_has_camera
                .then(|| self.outcome(view.block(), moment)),
        };
        let mut overview = None;
        if let Some(board) = &mut board {
            if let Some(reply) = &self.run.verdict.reply {
                board.show_guards(&reply.guards);
            }
            board.cursor = self.player_has_camera.then(|| view.member());
            view.paint(board, pane, buf, self.cx);
        } else {
            overview = Some(self.overview(pane, moment, None, buf));
        }
        let mut column = Column::new(side, buf, theme);
        column.take((body.height > 30).into());
        let scrubber = self.scrubber(&mut column);
        column.gap();
        let foot = column.area.y + CAPTION_ROWS;
        column.wrapped(&film.shots[frame.shot].caption, theme.strong(theme.text));
        column.take(foot.saturating_sub(column.area.y).max(1));
        let Some(board) = board else {
            self.counts(moment, &mut column);
            return Hotspots { scrubber, overview };
        };
        let mut meter = Column::new(column.take(METER_ROWS), column.buf, theme);
        if let Some(illustration) = &illustration {
            illustration.meter(&mut meter);
        }
        if grid.k > 1 {
            self.ladder(view.block(), &mut column);
        }
        let legend = match &illustration {
            Some(illustration) => illustration.legend(&film.arrows(frame.shot), column.width()),
            None => legend_lines(&Legend::of_board(&board), column.width(), theme),
        };
        let room = column.take(column.area.height.saturating_sub(legend.len() as u16));
        column.lines(legend);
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
        let Run { film, verdict, .. } = self.run;
        let attack = &self.run.attack;
        let theme = &self.cx.theme;
        let grid = attack.level.grid();
        let lowest = if self.player_has_camera {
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
        let grid = self.run.attack.level.grid();
        column.area.width = column.area.width.min(TABLE_WIDTH);
        let legend = Legend::of_fates(timeline.counts(moment), moment + 1 == timeline.len());
        let vocabulary = self.cx.vocabulary;
        for Entry { sign, name, detail } in legend.limited_to(vocabulary).entries {
            let colour = if detail == "0" { theme.dim } else { theme.text };
            column.pair(
                vec![sample(sign, theme), format!(" {name}").into()],
                Span::styled(detail, colour),
            );
        }
        column.gap();
        if vocabulary.knows(Term::Torn) {
            column.wrapped("Torn: the truth and a lie.", theme.dim);
            column.wrapped("Captive: only a lie.", theme.dim);
            column.gap();
        }
        let member = members(grid, grid.top());
        column.wrapped(&format!("Each square is {member}."), theme.dim);
    }

    /// A block that the film is not on, as the whole grid has it at `moment`.
    pub(super) fn outcome(&self, block: Place, moment: usize) -> Board {
        let Run { film, verdict, .. } = self.run;
        let attack = &self.run.attack;
        let mut board = Board::new(attack.level.grid(), block);
        board.show_outcome(&film.timeline.frame(moment), &attack.lies);
        if moment + 1 < film.timeline.len() {
            board.show_waiting();
        }
        board.show_traitors(
            &verdict.outcome.traitors,
            attack.level.source,
            (!attack.level.is_flat()).then_some(&verdict.reliability),
        );
        board.limit_to(self.cx.vocabulary);
        board
    }

    fn overview(
        &self,
        room: Area,
        moment: usize,
        in_view: Option<Place>,
        buf: &mut Buffer,
    ) -> Overview {
        let level = &self.run.attack.level;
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
        let place = column.next_row();
        let at = |x: u16| {
            film.frame_at(
                (u64::from(x) * u64::from(film.length) / u64::from(place.width.max(2) - 1)) as u32,
            )
        };
        let cell = |x: u16| {
            if film.frames[at(x)].shot != film.frames[at(x + 1)].shot {
                Span::from(" ")
            } else if at(x) <= self.frame {
                Span::styled("━", theme.accent)
            } else {
                Span::styled("─", theme.border)
            }
        };
        column.line(Line::from_iter((0..place.width).map(cell)));
        place
    }
}
