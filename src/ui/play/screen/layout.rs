//! Where each part of the screen of play goes.

use ratatui::buffer::Buffer;
use ratatui::layout::{Constraint, Layout, Margin, Rect as Area};
use ratatui::text::Span;

use super::playing::{Mode, PlayScreen};
use super::{caption, defence, meter, panel, proof};
use crate::game::script;
use crate::scene::map::Map;
use crate::scene::{Board, Legend, Mark, level_marks};
use crate::ui::board::Lattice;
use crate::ui::overview::Overview;
use crate::ui::play::state::PlayState;
use crate::ui::play::tutor;
use crate::ui::screen::Context;
use crate::ui::theme::Theme;
use crate::ui::widgets::{Column, cut, header, legend_lines, rows_of_board};
use crate::words::figure;

impl PlayScreen {
    pub(super) fn lay_out(&mut self, area: Area, buf: &mut Buffer, cx: &Context) {
        let theme = &cx.theme;
        self.state.refresh();
        let state = &self.state;
        let [top, middle, foot] = rows_of_board(area);
        let spare = area
            .width
            .saturating_sub(Lattice::width_for(state.level.n, middle.height));
        let [pane, side] = Layout::horizontal([
            Constraint::Fill(1),
            Constraint::Length(spare.clamp(33, 72).min(area.width * 9 / 20)),
        ])
        .areas(middle);
        let board = self.board(state);
        let heading = state.level.heading();
        self.overview = None;
        self.buttons = Vec::new();
        if let Mode::WholeGrid = self.mode {
            header(area, buf, theme, &heading, "The whole grid");
            self.overview = self.picture(pane, buf, theme);
        } else {
            self.state.focus.view.breadcrumb(&heading, top, buf, theme);
            self.state.focus.view.paint(&board, pane, buf, cx);
        }
        self.side(
            &mut Column::new(
                side.inner(Margin::new(1, u16::from(side.height > 30))),
                buf,
                theme,
            ),
            &board,
            cx,
        );
        self.caption(
            &mut Column::new(foot.inner(Margin::new(1, 0)), buf, theme),
            &board,
            &self.state,
        );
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

    /// The most urgent first: what does not fit is left out.
    fn side(&mut self, column: &mut Column, board: &Board, cx: &Context) {
        let state = &self.state;
        let theme = column.theme;
        let is_tall = column.area.height > 28;
        let gap =
            |column: &mut Column| _ = column.take(u16::from(is_tall || column.area.height > 12));
        let prompt = tutor::prompt(state, &self.used);
        if let Some(words) = prompt
            .filter(|_| is_tall || !matches!(&self.mode, Mode::Aiming(aim) if aim.is_at_ballot()))
        {
            panel::prompt(column, &words, cx);
            gap(column);
        }
        if let Mode::Aiming(aim) = &self.mode {
            meter::aim(column, &mut self.buttons, aim, state);
            column.gap();
        }
        if proof::search(column, state, cx) {
            return;
        }
        let Some(verdict) = &state.verdict else {
            return;
        };
        panel::goals(column, verdict, cx);
        match state.level.defence() {
            Some(terms) => defence::panel(column, verdict, terms),
            None => panel::totals(column, verdict),
        }
        proof::calls(column, state, cx);
        gap(column);
        match self.mode {
            Mode::WholeGrid => {
                column.heading(&format!("{} nodes", figure(state.level.grid().nodes())), "");
                return panel::census(column, verdict, self.shows_reliable);
            }
            Mode::Aiming(_) => {}
            _ if self.shows_reliable || state.level.is_defence() => {}
            _ => {
                let before = column.area.height;
                meter::in_hand(column, &mut self.buttons, state, cx);
                (column.area.height < before).then(|| gap(column));
            }
        }
        if state.level.k > 1 && column.area.width >= 50 && column.area.height >= 22 {
            let rows = if column.area.height >= 29 && column.area.width >= 64 {
                20
            } else if column.area.width >= 54 {
                15
            } else {
                10
            };
            let area = Area {
                y: column.area.bottom() - rows,
                height: rows,
                ..column.area
            };
            column.area.height -= rows + 1;
            let [picture, key] =
                Layout::horizontal([Constraint::Length(2 * rows), Constraint::Fill(1)])
                    .spacing(2)
                    .areas(area);
            self.overview = self.picture(picture, column.buf, theme);
            let mut key = Column::new(key, column.buf, theme);
            key.heading(&format!("{} nodes", figure(state.level.grid().nodes())), "");
            panel::census(&mut key, verdict, self.shows_reliable);
            key.gap();
            key.lines(legend_lines(&Legend::of_board(board), key.width(), theme));
            return self.script.draw(
                column,
                column.area.height,
                state,
                matches!(self.mode, Mode::Script),
            );
        }
        let legend = legend_lines(&Legend::of_board(board), column.width(), theme);
        let has_keys = matches!(self.mode, Mode::Script);
        let key_rows = (legend.len() as u16).min(column.area.height.saturating_sub(if has_keys {
            12
        } else if state.plan().script.is_empty() {
            0
        } else {
            4
        }));
        self.script
            .draw(column, column.area.height - key_rows, state, has_keys);
        column.take(column.area.height - key_rows);
        column.lines(legend);
    }

    fn caption(&self, column: &mut Column, board: &Board, state: &PlayState) {
        let theme = column.theme;
        let member = state.focus.view.member();
        if let Some((_, line)) = self
            .script
            .chosen(state.plan())
            .filter(|_| matches!(self.mode, Mode::Script))
        {
            return column.text(&line.sentence(), theme.text);
        }
        let name = if member.tier == 0 {
            format!("{} ", member.pos)
        } else {
            format!("{member} ")
        };
        let words = match state
            .focus
            .picked
            .filter(|_| !matches!(self.mode, Mode::Aiming(_)))
        {
            Some(arrow) if arrow.at.tier == 0 && state.placement.has_traitor(member.pos) => {
                format!(
                    "traitor · sends {}",
                    script::sent_words(&state.placement.rules, arrow)
                )
            }
            _ => caption::member_words(
                state,
                board,
                self.shows_reliable,
                column.width() - name.len(),
            ),
        };
        let progress = state
            .progress()
            .filter(|&share| share > 0.0)
            .map_or_else(String::new, |share| {
                format!("scoring {:.0}%", share * 100.0)
            });
        let words = cut(
            &words,
            column.width().saturating_sub(name.len() + progress.len()),
        );
        column.pair(
            vec![
                Span::styled(name, theme.strong(theme.text)),
                Span::styled(words, theme.dim),
            ],
            Span::styled(progress, theme.accent),
        );
    }
}
