//! The words that say what the cursor is on.

use super::{defence, proof};
use crate::engine::Fate;
use crate::game::Term;
use crate::grid::NodeSet;
use crate::scene::Board;
use crate::scene::Mark;
use crate::ui::play::state::PlayState;
use crate::words::{figure, plural};

pub(super) fn overlay_words(state: &PlayState, shows_reliable: bool) -> &'static str {
    match (shows_reliable, state.placement.rules.is_standard()) {
        (false, _) => "The board shows who believes what.",
        (true, true) => {
            "The board shows the reliable set. If the source is in it, no script can harm it. {why} says why a node is not."
        }
        (true, false) => {
            "This level weakens the protocol, so the theorems are off: a reliable node can be harmed."
        }
    }
}

/// What follows the member's name, in as many parts as fit `width`.
pub(super) fn member_words(
    state: &PlayState,
    board: &Board,
    shows_reliable: bool,
    width: usize,
) -> String {
    let marks = [
        (Mark::Target, "target"),
        (Mark::Spared, "to be spared"),
        (Mark::Barred, "barred"),
    ]
    .into_iter();
    let ground = marks.filter_map(|(mark, name)| {
        board
            .marked(state.focus.view.member(), mark)
            .map(|is_whole| {
                if is_whole {
                    name.into()
                } else {
                    format!("partly {name}")
                }
            })
    });
    let own = if state.focus.view.tier == 0 {
        node_words(state, shows_reliable, board.vocabulary.knows(Term::Torn))
    } else {
        block_words(state, shows_reliable)
    };
    let ground = defence::words(state)
        .chain(ground)
        .chain(proof::words(state));
    let topic = topic_words(state).filter(|_| !shows_reliable && !state.focus.is_idle());
    let mut parts = Vec::from_iter(own.into_iter().chain(ground).chain(topic));
    while parts.len() > 1 && parts.join(" · ").chars().count() > width {
        parts.pop();
    }
    parts.join(" · ")
}

fn node_words(state: &PlayState, shows_reliable: bool, knows_torn: bool) -> Vec<String> {
    let node = state.focus.view.cursor;
    let fate = state
        .verdict
        .as_ref()
        .map(|verdict| match verdict.outcome.fate(node) {
            _ if shows_reliable && !verdict.reliability.contains(node) => "not reliable",
            _ if shows_reliable && !state.placement.rules.is_standard() => {
                "reliable, but the theorems are off"
            }
            _ if shows_reliable && !verdict.guarantees.source_reliable => {
                "reliable, but the source is not"
            }
            _ if shows_reliable => "reliable",
            Fate::Traitor => "",
            Fate::Torn | Fate::Captive if !knows_torn => "fooled",
            fate => fate.name(),
        });
    let fate = fate.unwrap_or_default();
    let words = if state.placement.has_traitor(node) {
        ["traitor", ""]
    } else if node == state.placement.rules.source {
        ["the source", if shows_reliable { fate } else { "" }]
    } else {
        [fate, ""]
    };
    words
        .into_iter()
        .filter(|words| !words.is_empty())
        .map(String::from)
        .collect()
}

fn block_words(state: &PlayState, shows_reliable: bool) -> Vec<String> {
    let grid = state.level.grid();
    let block = state.focus.view.member();
    let count = |set: &NodeSet| set.share(grid, block).count_at(grid, block.tier);
    let mut words = Vec::from_iter(
        (state.placement.rules.source_at(block.tier) == block)
            .then(|| "holds the source".to_owned()),
    );
    let traitors = count(&state.placement.traitors);
    words.extend((traitors > 0).then(|| plural(traitors, "traitor")));
    let Some(verdict) = &state.verdict else {
        return words;
    };
    words.extend(
        (!state.level.is_flat() && !verdict.reliability.block(block).1.correct)
            .then(|| "acts as a traitor".into()),
    );
    let fooled = count(&verdict.outcome.fooled);
    let starved = grid.rect(block).area()
        - count(&verdict.outcome.truth.union(&verdict.outcome.fooled))
        - count(&verdict.outcome.traitors);
    if shows_reliable {
        let reliable = count(&verdict.reliability.set);
        words.push(format!("{} reliable", figure(reliable)));
    } else if fooled + starved == 0 {
        words.push("nobody harmed".into());
    } else {
        for (nodes, harm) in [(fooled, "fooled"), (starved, "starved")] {
            words.extend((nodes > 0).then(|| format!("{} {harm}", figure(nodes))));
        }
    }
    words
}

/// How the member stands on the topic in hand. Only on the first grid does it say what is missing unasked.
fn topic_words(state: &PlayState) -> Option<String> {
    let grid = state.level.grid();
    let member = state.focus.view.member();
    let survey = state.focus.survey()?;
    if let Some((_, side)) = survey
        .doubters
        .iter()
        .find(|(doubter, _)| *doubter == grid.cell(member))
    {
        let claimant = grid.neighbour(member, *side)?.pos;
        let lack = if grid.k == 1 {
            format!(", and needs a vouch for {claimant}")
        } else {
            String::new()
        };
        return Some(format!("holds a claim from the {side}{lack}"));
    }
    let (_, side) = survey
        .believers
        .iter()
        .find(|(believer, _)| *believer == grid.cell(member))?;
    // How the truth got there is seldom the point.
    let side = side.filter(|_| survey.value == state.focus.value);
    let topic = survey
        .about
        .serves(grid)
        .map_or(survey.value.words(), |(_, lane)| {
            format!("lane {lane}'s vote")
        });
    side.map(|side| format!("took {topic} from the {side}"))
}
