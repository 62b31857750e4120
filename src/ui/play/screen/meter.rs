//! The part of the panel about what is in hand: the arrow being aimed, or a ballot against its quorum.

use ratatui::layout::Rect as Area;
use ratatui::style::Style;
use ratatui::text::Span;

use super::aim::{Aim, AimStep};
use super::ballot::BallotOffer;
use super::playing::Button;
use crate::explain::Lane;
use crate::game::Origin;
use crate::game::script;
use crate::grid::Place;
use crate::protocol::Hearing;
use crate::scene::board::digit;
use crate::ui::actions::Action;
use crate::ui::play::state::PlayState;
use crate::ui::screen::Context;
use crate::ui::widgets::{Column, cut};
use crate::words::{capital, figure, plural};

type Buttons = Vec<(Area, Button)>;

/// A row of lane numbers over a row of signs. A click on either switches the lane.
fn lanes(
    column: &mut Column,
    buttons: &mut Buttons,
    in_hand: Option<u32>,
    signs: Vec<Span<'static>>,
) {
    let theme = column.theme;
    let area = column.take(2);
    let pitch = (area.width / signs.len() as u16).min(3);
    for (lane, sign) in (0..).zip(signs) {
        let place = Area {
            x: area.x + lane as u16 * pitch,
            width: pitch,
            ..area
        };
        let mut cell = Column::new(place, column.buf, theme);
        let style = if in_hand == Some(lane) {
            theme.chosen()
        } else {
            Style::new().fg(theme.dim)
        };
        cell.line(vec![
            " ".into(),
            Span::styled(digit(lane).to_string(), style),
        ]);
        cell.line(vec![" ".into(), sign]);
        buttons.push((place, Button::Digit(lane)));
    }
}

pub(super) fn aim(column: &mut Column, buttons: &mut Buttons, aim: &Aim, state: &PlayState) {
    let theme = column.theme;
    let member = state.focus.view.member();
    let kind = if aim.is_vouch { "vouch" } else { "claim" };
    match &aim.step {
        AimStep::Side => {
            column.heading(&format!("Aim a {kind}"), &state.focus.value.words());
            let question = match member.tier {
                0 => "Which way does it go?".to_owned(),
                _ => format!(
                    "Traitors inside {member} will make it hear a {kind}. Which side should that seem to come from?"
                ),
            };
            column.wrapped(&question, theme.text);
        }
        AimStep::Ring(rings, lit) => {
            column.heading("Vouch for whom?", "");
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
    let colour = state.colour_of(&state.focus.value, column.theme);
    column.heading("Stuff a ballot", "");
    column.wrapped(
        &capital(script::arrow_words(&state.placement.rules, offer.hearing)),
        theme.text,
    );
    let sign = |lane| {
        if offer.lanes.contains(&lane) {
            Span::styled("!", theme.strong(colour))
        } else {
            Span::styled("·", theme.dim)
        }
    };
    lanes(
        column,
        buttons,
        None,
        (0..state.level.n).map(sign).collect(),
    );
    column.text(
        &format!(
            "0-{} switch lanes. Quorum: {}",
            state.level.n - 1,
            state.placement.rules.quorum
        ),
        theme.dim,
    );
    let first = offer
        .chosen
        .saturating_sub(2)
        .min(offer.methods.len().saturating_sub(4));
    for (index, method) in offer.methods.iter().enumerate().skip(first).take(4) {
        buttons.push((column.next_row(), Button::Method(index)));
        let cost = match &method.fit {
            Ok((packets, _)) => Some(plural(*packets, "packet"))
                .filter(|cost| method.name.len() + cost.len() + 6 <= column.width())
                .unwrap_or_else(|| figure(*packets)),
            Err(_) => "cannot".into(),
        };
        let (mark, style) = if index == offer.chosen {
            ('▸', theme.strong(theme.accent))
        } else {
            (' ', Style::new().fg(theme.dim))
        };
        let name = cut(
            &format!("{mark} by {}", method.name),
            column.width().saturating_sub(cost.len() + 1),
        );
        column.pair(Span::styled(name, style), Span::styled(cost, style));
    }
    match offer.remark(state.level.grid()) {
        Ok(remark) if remark.is_empty() => {}
        Ok(remark) => column.wrapped(&capital(remark), theme.dim),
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

/// The picked arrow, or else the topic in hand, with the ballot that it belongs to.
pub(super) fn in_hand(column: &mut Column, buttons: &mut Buttons, state: &PlayState, cx: &Context) {
    let theme = column.theme;
    let grid = state.level.grid();
    let focus = &state.focus;
    if focus.is_idle() {
        return;
    }
    if let Some(ballot) = focus.ballot() {
        count(column, buttons, ballot, state);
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
            if let Some(Origin::Recipe(recipe, _)) = focus.arrows.first().map(|arrow| &arrow.origin)
            {
                column.text(&format!("Forged by {}", recipe.quoted()), theme.dim);
            }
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

fn count(column: &mut Column, buttons: &mut Buttons, ballot: Hearing, state: &PlayState) {
    let theme = column.theme;
    let grid = state.level.grid();
    let focus = &state.focus;
    let colour = state.colour_of(&focus.shown, theme);
    let quorum = state.placement.rules.quorum;
    column.heading(
        &if ballot.at == focus.about.block {
            "Ballot".into()
        } else {
            format!("Ballot in {}", ballot.at.pos)
        },
        &focus.shown.words(),
    );
    column.wrapped(
        &capital(script::arrow_words(&state.placement.rules, ballot)),
        theme.text,
    );
    let count = focus.survey().and_then(|survey| survey.count(ballot));
    let own = count
        .filter(|_| ballot.at == focus.about.block)
        .and_then(|count| count.by(grid.cell(focus.view.member())));
    let counted = own.or(count.map(|count| count.commonest())).unwrap_or(0);
    let sign = |lane: u32| match (
        count.map(|count| count.lanes[lane as usize]),
        counted >> lane & 1 == 1,
    ) {
        (Some(Lane::Forged | Lane::Smuggled), true) => Span::styled("!", theme.strong(colour)),
        (Some(Lane::Sent), true) => Span::styled("+", theme.strong(colour)),
        (None | Some(Lane::Empty), _) => Span::styled("·", theme.dim),
        _ => Span::styled("×", theme.bad),
    };
    let in_hand = focus
        .about
        .serves(grid)
        .filter(|(own, _)| *own == ballot)
        .map(|(_, lane)| lane);
    lanes(column, buttons, in_hand, (0..grid.n).map(sign).collect());
    let votes = counted.count_ones();
    let who = if own.is_some() {
        "It counts"
    } else {
        "Most count"
    };
    let hearers = count.map_or(0, |count| count.hearers(quorum));
    let verdict = if votes >= quorum {
        Span::styled("heard", theme.strong(colour))
    } else if own.is_none() && hearers > 0 {
        Span::styled(format!("{hearers} heard"), theme.strong(colour))
    } else {
        Span::styled("unheard", theme.dim)
    };
    column.pair(
        vec![
            format!("{who} ").into(),
            Span::styled(votes.to_string(), theme.strong(theme.text)),
            format!(", need {quorum}").into(),
        ],
        verdict,
    );
}
