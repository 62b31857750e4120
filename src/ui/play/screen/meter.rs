//! The part of the panel about what is in hand: the arrow being aimed, or the one that is picked.

use ratatui::layout::Rect as Area;
use ratatui::style::Style;
use ratatui::text::Span;

use super::aim::{Aim, AimStep};
use super::ballot::BallotOffer;
use super::button::{Button, Buttons};
use super::tally::{against_quorum, lanes};
use crate::game::{Origin, Term, script};
use crate::grid::Place;
use crate::scene::Ink;
use crate::scene::board::LaneSign;
use crate::ui::actions::Action;
use crate::ui::play::state::PlayState;
use crate::ui::screen::Context;
use crate::ui::widgets::Column;
use crate::words::{capital, figure, plural};

pub(super) fn aim(
    column: &mut Column,
    buttons: &mut Buttons,
    aim: &Aim,
    state: &PlayState,
    cx: &Context,
) {
    let theme = column.theme;
    let member = state.focus.view.member();
    match &aim.step {
        AimStep::Side => {
            let value = capital(state.focus.value.words());
            let question = format!("{value} starts at {}. Which way does it go?", member.pos);
            column.wrapped(&question, theme.text);
            let served = state.focus.about.serves(state.level.grid());
            if member.tier > 0 {
                let noun = Place::noun(member.tier);
                let words = format!("Traitors in the {noun} where it ends will forge it.");
                column.wrapped(&words, theme.dim);
            } else if let Some((_, lane)) = served.filter(|_| cx.vocabulary.knows(Term::Stuff)) {
                let words = format!("Inside this cluster, it forges the vote of lane {lane}.");
                column.wrapped(&words, theme.dim);
            }
        }
        AimStep::Ring(rings, lit) => {
            column.text("Vouch for whom?", theme.text);
            for (number, (_, centre)) in (1..).zip(rings) {
                buttons.push((column.next_row(), Button::Digit(number)));
                let style = if number as usize == lit + 1 {
                    theme.strong(theme.text)
                } else {
                    Style::new().fg(theme.dim)
                };
                column.line(vec![
                    Span::styled(format!("{number} "), theme.strong(theme.accent)),
                    Span::styled(centre.to_string(), style),
                    Span::styled(
                        if state.focus.has_claim_by(*centre) || state.focus.has_believer(*centre) {
                            ", who claims"
                        } else {
                            ""
                        },
                        theme.dim,
                    ),
                ]);
            }
            column.wrapped("Press its number. A vouch travels round the one it names, so this link can carry only these.", theme.dim);
        }
        AimStep::Ballot(offer) => offered(column, buttons, offer, state),
    }
}

fn offered(column: &mut Column, buttons: &mut Buttons, offer: &BallotOffer, state: &PlayState) {
    let theme = column.theme;
    let rules = &state.placement.rules;
    let value = &state.focus.value;
    let ballot = offer.hearing;
    let words = capital(script::arrow_words(rules, ballot));
    column.wrapped(&words, theme.text);
    let forged = LaneSign::Forged(Ink::of_value(value, &state.lies));
    let sign = |lane| offer.lanes.contains(&lane).then_some(forged);
    let signs = Vec::from_iter((0..rules.grid.n).map(sign));
    buttons.extend(lanes(column, None, &signs));
    let votes = offer.lanes.len() as u32;
    let words = format!("{}, need {}", plural(votes.into(), "lane"), rules.quorum);
    against_quorum(column, votes, state.colour_of(value, theme), &words, state);
    let keys = format!("Keys 0-{} switch lanes.", rules.grid.n - 1);
    column.text(&keys, theme.dim);
    offer.methods.draw(column, buttons, rules.grid.n, 2);
    let is_occupied = |block| !state.placement.occupied(block).is_empty();
    let sender = ballot.sender(rules.grid);
    match offer.remark() {
        Ok(remark) if remark.is_empty() => {}
        Ok(remark) => column.wrapped(&capital(remark), theme.dim),
        Err(_) if is_occupied(sender) && !is_occupied(ballot.at) => {
            let words = format!(
                "No traitor is in {}. For {} to hear it, start next door and point there.",
                ballot.at.pos, sender.pos
            );
            column.wrapped(&words, theme.bad)
        }
        Err(reason) => column.wrapped(&reason.to_string(), theme.bad),
    }
    if let Some((total, most)) = offer
        .total
        .zip(state.level.budget().packets)
        .filter(|(total, most)| total > most)
    {
        column.hanging(
            "! ".into(),
            &format!(
                "That makes {}, past the budget of {}.",
                figure(total),
                figure(most)
            ),
            theme.bad,
        );
    }
}

/// How the picked arrow is forged, or else whose vote the board shows.
pub(super) fn in_hand(column: &mut Column, buttons: &mut Buttons, state: &PlayState, cx: &Context) {
    let theme = column.theme;
    let grid = state.level.grid();
    let focus = &state.focus;
    if focus.is_idle() || focus.view.grid.k > 1 && !cx.vocabulary.knows(Term::Stuff) {
        return;
    }
    let Some(arrow) = focus
        .picked_arrow()
        .filter(|arrow| arrow.hearing.at.tier > 0 || focus.ballot().is_none())
    else {
        if let Some((_, lane)) = focus
            .about
            .serves(grid)
            .filter(|(ballot, _)| Some(*ballot) == focus.ballot())
        {
            let row = column.next_row();
            let keys = [Action::PreviousLane, Action::NextLane]
                .map(|action| cx.keymap.key(action).to_string());
            let key = |key: &String| Span::styled(key.clone(), theme.strong(theme.accent));
            let words = |words: &str| Span::styled(words.to_owned(), theme.dim);
            let shown = format!("Showing lane {lane}");
            column.line(vec![
                shown.into(),
                "  ".into(),
                key(&keys[0]),
                words(" back  "),
                key(&keys[1]),
                words(" next"),
            ]);
            let button = |x: u16| Area {
                x: row.x + x,
                width: 7,
                ..row
            };
            buttons.extend([
                (button(16), Button::Does(Action::PreviousLane)),
                (button(24), Button::Does(Action::NextLane)),
            ]);
        }
        return;
    };
    let recipe = match (&arrow.by, &arrow.origin) {
        (Some(by), _) => format!("Each vote by {}", by.recipe.quoted()),
        (None, Origin::Recipe(recipe, _)) => format!("An arrow of {}", recipe.quoted()),
        (None, Origin::Below) => {
            format!("Drawn inside this {}", Place::noun(arrow.hearing.at.tier))
        }
        (None, _) if arrow.hearing.at.tier > 0 => "Each vote by every packet".into(),
        (None, _) => return,
    };
    column.text(&recipe, theme.dim);
    if let Some((ballot, lane)) = arrow
        .hearing
        .broadcast(grid)
        .serves(grid)
        .filter(|_| focus.view.tier > 0)
    {
        let words = format!("For the {}'s lane {lane}", Place::noun(ballot.at.tier));
        column.text(&words, theme.dim);
    }
}
