//! Where each part of the screen of play goes.

use ratatui::buffer::Buffer;
use ratatui::layout::{Constraint, Layout, Margin, Rect as Area};

use super::panel;
use super::playing::{Mode, PlayScreen};
use super::sections::Section;
use crate::game::Term;
use crate::scene::map::Map;
use crate::scene::{Board, Mark, level_marks};
use crate::ui::board::{Lattice, Viewport};
use crate::ui::overview::Overview;
use crate::ui::screen::Context;
use crate::ui::theme::Theme;
use crate::ui::widgets::{Column, header, rows_of_board};
use crate::words::figure;

/// The lines of the script that are sure of a row while it has the keys.
const SCRIPT_LINES: usize = 6;

impl PlayScreen {
    pub(super) fn lay_out(&mut self, area: Area, buf: &mut Buffer, cx: &Context) {
        let theme = &cx.theme;
        self.state.refresh();
        let level = self.state.level.clone();
        let [top, mut middle, foot] = rows_of_board(area);
        // A board takes two rows a member, one for its far side and one for its ruler. Where it needs
        // the caption's row for that, the caption goes into the panel.
        let is_low = u32::from(middle.height) < 2 * level.n + 2;
        middle.height += u16::from(is_low);
        let spare = area
            .width
            .saturating_sub(Lattice::width_for(level.n, middle.height));
        let [pane, mut side] = Layout::horizontal([
            Constraint::Fill(1),
            Constraint::Length(spare.clamp(32, 72).min(area.width * 9 / 20)),
        ])
        .areas(middle);
        side.width += u16::from(side.width == 32);
        let side = side.inner(Margin::new(1, u16::from(side.height > 30)));
        let mut board = self.board();
        board.limit_to(cx.vocabulary);
        let heading = level.heading();
        self.overview = None;
        self.buttons = Vec::new();
        if let Mode::WholeGrid = self.mode {
            header(area, buf, theme, &heading, "The whole grid");
            self.overview = self.picture(pane, buf, theme);
        } else {
            let inside = board.grid.rect(board.block).centre();
            let mut preview = Viewport::new(board.grid, inside, board.block.tier - 1);
            let own = &mut self.state.focus.view;
            let view = if own.block() == board.block {
                own
            } else {
                &mut preview
            };
            view.breadcrumb(&heading, top, buf, theme);
            view.paint(&board, pane, buf, cx);
        }
        self.side(&mut Column::new(side, buf, theme), &board, is_low, cx);
        if !is_low && board.cursor.is_some() {
            let mut foot = Column::new(foot.inner(Margin::new(1, 0)), buf, theme);
            self.caption(&mut foot, &board, 1);
        }
    }

    fn picture(&self, room: Area, buf: &mut Buffer, theme: &Theme) -> Option<Overview> {
        let state = &self.state;
        let grid = state.level.grid();
        let view = &state.focus.view;
        let layers = state.layers(self.shows_reliable)?;
        let frame = Some(view.block())
            .filter(|block| block.tier < grid.k)
            .map(|block| (grid.rect(block), Mark::Frame));
        let marks = Vec::from_iter(level_marks(&state.level).into_iter().chain(frame));
        let overview = Overview::fit(grid, room);
        overview.draw(
            &Map {
                marks: &marks,
                ..Map::new(
                    layers,
                    &state.placement.traitors,
                    state.placement.rules.source,
                )
            },
            buf,
            theme,
        );
        if matches!(self.mode, Mode::WholeGrid) {
            overview.draw_cursor(view.cursor, buf, theme);
        }
        Some(overview)
    }

    /// The sections from the top down, the script in what room is left, and the legend at the foot.
    fn side(&mut self, column: &mut Column, board: &Board, has_caption: bool, cx: &Context) {
        let has_keys = matches!(self.mode, Mode::Script);
        if let Some(rivals) = &self.rivals
            && matches!(self.mode, Mode::Board | Mode::WholeGrid)
        {
            rivals.draw(column, self.state.level.contender());
            column.take((column.area.height > 12).into());
            for section in [Section::Prompt, Section::Goals] {
                self.section(section, column, &mut Vec::new(), board, cx);
            }
            return;
        }
        let lines = self.state.plan().script.len().min(SCRIPT_LINES) as u16;
        let reserved = if has_keys { lines + 2 } else { 0 };
        let room = column.area.height.saturating_sub(reserved);
        let mut sections = self.measured(board, has_caption, column.area, cx);
        let total = |sections: &[(Section, u16)]| sections.iter().map(|it| it.1).sum::<u16>();
        for least in self.dispensable() {
            if total(&sections) > room {
                sections.retain(|(section, _)| section != least);
            }
        }
        let mut spare = room.saturating_sub(total(&sections));
        let first_of_foot = sections.partition_point(|(section, _)| *section < Section::Caption);
        let mut foot = sections.split_off(first_of_foot);
        let whole = column.area;
        column.area.height = whole.height.saturating_sub(total(&foot));
        let mut buttons = Vec::new();
        for (index, (section, _)) in sections.into_iter().enumerate() {
            if index > 0 && spare > 0 && section.stands_apart() {
                column.gap();
                spare -= 1;
            }
            self.section(section, column, &mut buttons, board, cx);
        }
        self.buttons = buttons;
        column.take(u16::from(spare > 2));
        if self.side_map(column, board, total(&foot)) {
            foot.clear();
        }
        let shows_script = has_keys || cx.vocabulary.knows(Term::Script) && self.is_at_rest();
        let rows = column.area.height.saturating_sub(u16::from(!has_keys));
        let rows = if shows_script { rows } else { 0 };
        self.script.draw(column, rows, &self.state, has_keys);
        let height = total(&foot).min(whole.height);
        column.area = Area {
            y: whole.bottom() - height,
            height,
            ..whole
        };
        for (section, _) in foot {
            self.section(section, column, &mut Vec::new(), board, cx);
        }
    }

    /// In a large window the whole grid stands at the foot of the panel, with the legend beside it.
    /// `below` is the rows under `column` that it then takes over. False if there is no room.
    fn side_map(&mut self, column: &mut Column, board: &Board, below: u16) -> bool {
        let theme = column.theme;
        let Area { width, height, .. } = column.area;
        let height = height + below;
        let is_wanted = self.state.level.k > 1 && !matches!(self.mode, Mode::WholeGrid);
        let Some(verdict) = self.state.verdict.clone() else {
            return false;
        };
        if !is_wanted || width < 50 || height < 22 {
            return false;
        }
        let rows = match (width, height) {
            (64.., 29..) => 20,
            (54.., _) => 15,
            _ => 10,
        };
        let area = Area {
            y: column.area.y + height - rows,
            height: rows,
            ..column.area
        };
        column.area.height = height - rows;
        let [picture, key] =
            Layout::horizontal([Constraint::Length(2 * rows), Constraint::Fill(1)])
                .spacing(2)
                .areas(area);
        self.overview = self.picture(picture, column.buf, theme);
        let mut key = Column::new(key, column.buf, theme);
        let legend = self.legend(board, key.width(), theme);
        if usize::from(rows) >= legend.len() + 7 {
            key.heading(&format!("{} nodes", figure(board.grid.nodes())), "");
            panel::census(&mut key, &verdict, self.shows_reliable);
            key.gap();
        }
        key.lines(legend);
        true
    }
}
