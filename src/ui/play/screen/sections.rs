//! The sections of the panel: which there are in each mode, and which give way in a small window.

use ratatui::buffer::Buffer;
use ratatui::layout::Rect as Area;
use ratatui::text::{Line, Span};

use super::button::Buttons;
use super::playing::{Mode, PlayScreen};
use super::tally::Tally;
use super::{caption, defence, laying, meter, panel, proof};
use crate::game::{Term, script};
use crate::scene::board::LaneSign;
use crate::scene::{Board, Ink, Legend};
use crate::ui::play::proof::Progress;
use crate::ui::play::tutor;
use crate::ui::screen::Context;
use crate::ui::theme::Theme;
use crate::ui::widgets::{Column, cut, legend_lines, wrap};
use crate::words::{capital, figure};

/// From the top down.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Section {
    Prompt,
    /// The mode in force, and what it asks for.
    Banner,
    Goals,
    Par,
    Totals,
    Calls,
    /// The rule of the protocol, on a level that is played under a rival.
    Rival,
    Census,
    Ballot,
    InHand,
    Caption,
    Legend,
}

impl Section {
    /// Whether it has a blank row above it, if there is one to spare.
    pub(super) fn stands_apart(self) -> bool {
        !matches!(self, Self::Par | Self::Totals | Self::InHand)
    }
}

impl PlayScreen {
    /// No arrow or recipe is on its way to the board.
    pub(super) fn is_at_rest(&self) -> bool {
        !matches!(self.mode, Mode::Aiming(_) | Mode::Laying(_))
    }

    /// What gives way when the panel is too short, the first first. The legend never does.
    pub(super) fn dispensable(&self) -> &'static [Section] {
        use Section::*;
        match self.mode {
            Mode::Aiming(_) | Mode::Laying(_) => &[Caption, Par, Totals, Calls, Prompt, Goals],
            Mode::Script => &[Prompt, InHand, Par, Calls, Ballot, Goals, Totals],
            _ => &[Caption, Totals, InHand, Rival, Par, Ballot],
        }
    }

    /// Each section that has something to say, with the rows that it would take in `area`.
    pub(super) fn measured(
        &self,
        board: &Board,
        has_caption: bool,
        area: Area,
        cx: &Context,
    ) -> Vec<(Section, u16)> {
        use Section::*;
        let state = &self.state;
        let is_map = matches!(self.mode, Mode::WholeGrid);
        let is_scored = matches!(state.proof.progress, Progress::Settled | Progress::Begun(_));
        let has_ballot = self.is_at_rest() && !is_map && !self.shows_reliable;
        let wanted = [
            // To obey a prompt that speaks of the cursor would move the traitor.
            (Prompt, !matches!(self.mode, Mode::Carrying(..))),
            (Banner, true),
            (Goals, true),
            (Par, is_scored && cx.vocabulary.knows(Term::Par)),
            (Totals, is_scored),
            (Calls, is_scored),
            (Rival, !is_map),
            (Census, is_map),
            (Ballot, has_ballot && cx.vocabulary.knows(Term::Ballot)),
            (InHand, has_ballot && !state.level.is_defence()),
            (Caption, has_caption && board.cursor.is_some()),
            (Legend, !is_map),
        ];
        let mut scratch = Buffer::empty(area);
        let mut measured = Vec::new();
        for (section, _) in wanted.into_iter().filter(|(_, is_wanted)| *is_wanted) {
            let mut column = Column::new(area, &mut scratch, &cx.theme);
            self.section(section, &mut column, &mut Vec::new(), board, cx);
            let rows = area.height - column.area.height;
            measured.extend((rows > 0).then_some((section, rows)));
        }
        measured
    }

    pub(super) fn section(
        &self,
        section: Section,
        column: &mut Column,
        buttons: &mut Buttons,
        board: &Board,
        cx: &Context,
    ) {
        let state = &self.state;
        match (section, &state.verdict) {
            (Section::Prompt, _) => {
                if let Some(words) = tutor::prompt(state, &self.used) {
                    panel::prompt(column, &words, cx);
                }
            }
            (Section::Banner, _) => self.mode_section(column, buttons, cx),
            (Section::Goals, verdict) => {
                let is_searching = proof::search(column, state, cx);
                if let Some(verdict) = verdict.as_ref().filter(|_| !is_searching) {
                    panel::goals(column, verdict, state, cx);
                }
            }
            (Section::Par, _) => panel::par(column, &state.level),
            (Section::Totals, Some(verdict)) => match state.level.defence() {
                Some(terms) => defence::panel(column, verdict, terms),
                None => panel::totals(column, verdict, &state.level, cx),
            },
            (Section::Calls, _) => proof::calls(column, state, cx),
            (Section::Rival, _) => {
                if let Some(rival) = state.level.rival {
                    column.heading(&capital(rival.name()), "");
                    column.wrapped(rival.rule(), column.theme.dim);
                }
            }
            (Section::Census, Some(verdict)) => {
                column.heading(&format!("{} nodes", figure(board.grid.nodes())), "");
                panel::census(column, verdict, self.shows_reliable);
            }
            (Section::Ballot, _) => {
                if let Some(tally) = Tally::of(state) {
                    tally.draw(column, buttons, state);
                }
            }
            (Section::InHand, _) => meter::in_hand(column, buttons, state, cx),
            (Section::Caption, _) => self.caption(column, board, 2),
            (Section::Legend, _) => column.lines(self.legend(board, column.width(), column.theme)),
            (Section::Totals | Section::Census, None) => {}
        }
    }

    fn mode_section(&self, column: &mut Column, buttons: &mut Buttons, cx: &Context) {
        let state = &self.state;
        let name = match &self.mode {
            Mode::Board if self.shows_reliable => {
                return panel::banner(column, "The reliable set", "{overlay} hides", cx);
            }
            Mode::Board => return,
            Mode::Aiming(aim) if aim.ballot().is_some() => "Stuffing a ballot",
            Mode::Aiming(aim) if aim.is_vouch => "Drawing a vouch",
            Mode::Aiming(_) => "Drawing a claim",
            Mode::Laying(_) => "Laying a recipe",
            Mode::Carrying(..) => "Moving a traitor",
            Mode::Script => "In the script",
            Mode::WholeGrid => "The whole grid",
        };
        panel::banner(column, name, "{back} back", cx);
        match &self.mode {
            Mode::Aiming(aim) => meter::aim(column, buttons, aim, state, cx),
            Mode::Laying(methods) => laying::panel(column, buttons, methods, state.level.n),
            Mode::Carrying(..) => {
                let words = "It goes where the cursor goes. {confirm} puts it down.";
                column.wrapped(&cx.keymap.expand(words), column.theme.text);
            }
            Mode::Board | Mode::Script | Mode::WholeGrid => {}
        }
    }

    /// The signs of the board, and those of the ballot in the panel.
    pub(super) fn legend(&self, board: &Board, width: usize, theme: &Theme) -> Vec<Line<'static>> {
        let mut legend = Legend::of_board(board);
        let has_ballot =
            self.is_at_rest() && !self.shows_reliable && board.vocabulary.knows(Term::Ballot);
        if let Some(tally) = Tally::of(&self.state).filter(|_| has_ballot) {
            legend.add_lanes(tally.signs(&self.state).into_iter().flatten());
        }
        if matches!(&self.mode, Mode::Aiming(aim) if aim.ballot().is_some()) {
            let ink = Ink::of_value(&self.state.focus.value, &self.state.lies);
            legend.add_lanes([LaneSign::Forged(ink)]);
        }
        legend_lines(&legend, width, theme)
    }

    /// What the cursor is on, in about so many `rows`.
    pub(super) fn caption(&self, column: &mut Column, board: &Board, rows: usize) {
        let state = &self.state;
        let theme = column.theme;
        let line = self.script.chosen(state.plan());
        if let Some((_, line)) = line.filter(|_| matches!(self.mode, Mode::Script)) {
            return column.wrapped(
                &cut(&line.sentence(), 2 * rows * column.width()),
                theme.text,
            );
        }
        let member = state.focus.view.member();
        let name = if member.tier == 0 {
            member.pos.to_string()
        } else {
            member.to_string()
        };
        let picked = state.focus.picked.filter(|_| self.is_at_rest());
        let words = match (state.progress(), picked) {
            (Some(share), _) if share > 0.0 => format!("scoring {:.0}%", share * 100.0),
            (_, Some(arrow)) if arrow.at.tier == 0 && state.placement.has_traitor(member.pos) => {
                let sent = script::sent_words(&state.placement.rules, arrow);
                format!("traitor · sends {sent}")
            }
            _ => {
                let room = (rows * column.width()).saturating_sub(name.len() + 1);
                caption::member_words(state, board, self.shows_reliable, room)
            }
        };
        let wrapped = wrap(&format!("{name} {words}"), column.width());
        for row in wrapped.into_iter().take(rows + 1) {
            let own = row.strip_prefix(&name).map_or(0, |_| name.len());
            column.line(vec![
                Span::styled(row[..own].to_owned(), theme.strong(theme.accent)),
                Span::styled(row[own..].to_owned(), theme.text),
            ]);
        }
    }
}
