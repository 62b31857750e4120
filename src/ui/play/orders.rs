//! The short lists beside the board: orders that are not one arrow, the lie in hand, and the ballot in hand.

use std::sync::Arc;

use rustc_hash::FxHashSet;

use super::state::PlayState;
use crate::game::script;
use crate::game::{Line, Order, Term, Turn, Verb};
use crate::grid::Side;
use crate::protocol::{Broadcast, TopicCode, Value};
use crate::ui::popup::{Ask, Choose};
use crate::ui::refusal::Refusal;
use crate::ui::screen::Context;
use crate::words::{capital, plural};

/// Each order on offer at the cursor, with its label and what it means.
fn orders(state: &PlayState) -> Vec<(String, &'static str, Vec<Line>)> {
    let rules = &state.placement.rules;
    let focus = &state.focus;
    let member = state.focus.view.member();
    let value = &focus.value;
    let mut orders = Vec::new();
    let topic = |about: Broadcast| rules.decode_topic(about.block, about.topic);
    let own = state.placement.traitors_in(member);
    let all = state.placement.traitors_in(focus.about.block);
    let mut for_traitors = |name: &str, gloss, order: Order| {
        let lines = |traitors: &[_]| {
            Vec::from_iter(
                traitors
                    .iter()
                    .map(|&traitor| Line::By(traitor, order.clone())),
            )
        };
        if all.len() > own.len() && !matches!(order, Order::Relay(_)) {
            orders.push((
                if all.len() == 2 {
                    format!("{name}: both traitors")
                } else {
                    format!("{name}: all {} traitors on this board", all.len())
                },
                gloss,
                lines(&all),
            ));
        }
        if !own.is_empty() {
            let who = if member.tier == 0 {
                "this traitor".into()
            } else {
                format!("the traitors of {member}")
            };
            orders.push((format!("{name}: {who}"), gloss, lines(&own)));
        }
    };
    for_traitors(
        "Flood",
        "Sends every packet that there is, to every neighbour.",
        Order::Flood(value.clone()),
    );
    if member.tier == 0 {
        for_traitors(
            "Forge",
            "Sends every claim and vouch about the topic in hand.",
            Order::Forge(value.clone(), topic(focus.about)),
        );
    }
    let relay = "Behaves as a correct node would, for that one value. It costs nothing.";
    for_traitors("Relay the truth", relay, Order::Relay(Value::Truth));
    if *value != Value::Truth {
        for_traitors(
            &format!("Relay {}", value.words()),
            relay,
            Order::Relay(value.clone()),
        );
    }
    let above = focus
        .about
        .above(rules.grid)
        .map(|above| (focus.about.block, above));
    for (block, about) in [(member, focus.about)]
        .into_iter()
        .chain(above)
        .filter(|(block, _)| block.tier > 0)
    {
        let turn = Line::Turn(Turn::new(value.clone(), block, topic(about)));
        let gloss =
            "Stuffs a claim and a vouch into it, by every packet that its traitors can send.";
        orders.extend(
            (!state.placement.agents(block).is_empty())
                .then(|| (format!("Turn {block}"), gloss, vec![turn])),
        );
    }
    orders.retain(|(_, _, lines)| state.level.allows(lines[0].verb()));
    orders
}

pub(super) fn list(state: &PlayState, cx: &mut Context) {
    let mut orders = orders(state);
    orders.retain(|(_, _, lines)| match lines[0].verb() {
        Verb::Forge => cx.vocabulary.knows(Term::Forge),
        Verb::Relay => cx.vocabulary.knows(Term::Relay),
        Verb::Turn => cx.vocabulary.knows(Term::Turn),
        Verb::Send | Verb::Flood | Verb::Stuff => true,
    });
    let mut menu = Choose::<PlayState>::new(format!("Orders, for {}", state.focus.value.words()));
    if orders.is_empty() {
        return cx.tell(
            if state.placement.occupied(state.focus.about.block).is_empty() {
                "Orders are for traitors, and this board has none."
            } else {
                "This level allows none of those orders here."
            },
        );
    }
    for (label, gloss, lines) in orders {
        let Ok(adversary) = script::compile(&state.placement, &lines) else {
            continue;
        };
        let packets = adversary.packets(&state.placement.rules);
        menu = menu.with(
            format!("{label} ({})", plural(packets, "packet")),
            gloss,
            move |state, cx| {
                let mut plan = (**state.plan()).clone();
                let present: FxHashSet<&Line> = state.plan().script.iter().collect();
                plan.script
                    .extend(lines.iter().filter(|line| !present.contains(line)).cloned());
                state.edit(Ok(plan), cx);
                let placement = state.placement.clone();
                let plan = state.plan().clone();
                state.focus.find_arrows(&placement, &plan);
            },
        );
    }
    cx.open(menu);
}

pub(super) fn lie_words(text: &str) -> Result<Arc<str>, Refusal> {
    match text.chars().count() {
        0 => Err(Refusal::EmptyLie),
        201.. => Err(Refusal::TooLong {
            what: "lie",
            most: 200,
        }),
        _ => Ok(text.into()),
    }
}

pub(super) fn choose_value(state: &PlayState) -> Choose<PlayState> {
    let lies = Vec::from_iter(state.lies.iter().take(20).cloned().map(Value::Lie));
    let add = |menu: Choose<PlayState>, value: Value| {
        menu.with(
            capital(value.words()),
            "The board shows it, and new arrows carry it.",
            move |state, _| state.focus.value = value.clone(),
        )
    };
    let menu = lies
        .into_iter()
        .chain([Value::Truth])
        .fold(Choose::<PlayState>::new("What is in hand"), add);
    menu.with("A new lie...", "In your own words.", |_, cx| {
        cx.open(Ask::<PlayState>::new(
            "A new lie",
            "Lies never interact: each spreads as if it were the only one.",
            "",
            move |state, words, _| lie_words(words).map(|words| state.choose_lie(words)),
        ));
    })
}

/// Every packet that the block could vote on as a part of the broadcast above it.
pub(super) fn choose_ballot(state: &PlayState, cx: &mut Context) {
    let grid = state.level.grid();
    let about = state.focus.about;
    let Some(above) = about.above(grid) else {
        return cx.tell("The whole grid holds no ballots: its one topic is the source's word.");
    };
    let block = about.block;
    let lane = about.serves(grid).map_or(grid.n / 2, |(_, lane)| lane);
    let forged = script::drawn(
        &state.placement,
        &state.plan().script,
        &state.focus.value,
        above,
    );
    let senders = Side::ALL
        .into_iter()
        .filter_map(|side| Some((grid.neighbour(block, side)?, side.opposite())));
    let mut hearings =
        Vec::from_iter(senders.flat_map(|(sender, side)| {
            script::sendable(&state.placement.rules, above, sender, side)
        }));
    let is_forged = |hearing: &_| forged.iter().any(|arrow| arrow.hearing == *hearing);
    hearings.sort_by_key(|hearing| (!is_forged(hearing), hearing.centre(grid).is_some()));
    let source = (block == state.placement.rules.source_at(block.tier)).then(|| {
        (
            "The source's own word".to_owned(),
            Broadcast {
                block,
                topic: TopicCode::SOURCE,
            },
        )
    });
    let label = |hearing| {
        format!(
            "{}{}",
            capital(script::arrow_words(&state.placement.rules, hearing)),
            if is_forged(&hearing) { " (forged)" } else { "" }
        )
    };
    let topics = source.into_iter().chain(
        hearings
            .iter()
            .map(|&hearing| (label(hearing), hearing.vote(grid, lane))),
    );
    let add = |menu: Choose<PlayState>, (label, about): (String, Broadcast)| {
        menu.with(label, "", move |state, _| state.focus.take_up(about))
    };
    cx.open(topics.fold(
        Choose::<PlayState>::new(format!("What is {block} voting on?")),
        add,
    ));
}
