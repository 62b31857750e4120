//! One new thing at a time: what a level may show, given how far the player has come.

use super::actions::{Action, Offer, label_if};
use super::opening::Opening;
use crate::format::campaign;
use crate::game::{Term, Vocabulary};
use crate::store::Store;

/// Everything, unless this is a level of the campaign that the player has reached in order.
pub(super) fn for_opening(opening: &Opening, store: &Store) -> Vocabulary {
    let Opening::Level(level, None) = opening else {
        return Vocabulary::ALL;
    };
    let names = campaign::level_names();
    let Some(at) = names.iter().position(|name| *name == level.name) else {
        return Vocabulary::ALL;
    };
    let last_won = names.iter().rposition(|name| store.has_won(name));
    if at > last_won.map_or(0, |won| won + 1) {
        return Vocabulary::ALL;
    }
    campaign::vocabulary_at(names[at.max(last_won.unwrap_or(0))])
}

/// What the player has met in the levels that they have won.
pub(super) fn reached(store: &Store) -> Vocabulary {
    let mut names = campaign::level_names().into_iter();
    let last_won = names.rfind(|name| store.has_won(name));
    last_won.map_or(Vocabulary::NONE, campaign::vocabulary_at)
}

/// The offer as the footer shows it. Its key works either way.
pub(super) fn withheld((action, label): Offer, vocabulary: Vocabulary) -> Offer {
    let is_known = term_of(action).is_none_or(|term| vocabulary.knows(term));
    (action, label_if(is_known, label))
}

/// What must have been met before the key of `action` is shown.
pub(super) fn term_of(action: Action) -> Option<Term> {
    use Action::*;
    Some(match action {
        Move => Term::Move,
        Why => Term::Why,
        Remove | Undo | Redo => Term::Undo,
        Call => Term::Call,
        Vouch => Term::DrawVouch,
        Orders => Term::Flood,
        NextArrow | Reaim => Term::PickArrow,
        Keep | Recipes => Term::Recipe,
        Seat => Term::Guard,
        Words => Term::Lies,
        Script | Text | Editor => Term::Script,
        Dive | Rise => Term::Cluster,
        LowerQuorum | RaiseQuorum => Term::Ballot,
        WholeGrid => Term::WholeGrid,
        Ballot | PreviousLane | NextLane => Term::Stuff,
        Overlay => Term::Reliable,
        Save | Share | Export | Workshop | Assist => Term::Tools,
        _ => return None,
    })
}
