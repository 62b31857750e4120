//! Saving the attack under a name.

use super::autosave::attack_of;
use super::state::PlayState;
use crate::format;
use crate::game::Verdict;
use crate::ui::popup::{Ask, file_name};

/// An older attack of the same name is never replaced.
pub(crate) fn ask_name(state: &PlayState) -> Ask<PlayState> {
    let level = state.level.clone();
    let start = file_name(&level);
    Ask::<PlayState>::new(
        "Save this attack as",
        "It will be under Saved attacks in the menu, and `turncoat replay` plays it.",
        &start,
        move |state, name, cx| {
            // A proof or a crowd takes a while, and a file can do without its outcome.
            let is_quick = state.level.is_quick_to_score(state.plan());
            let computed = (state.current().is_none() && is_quick)
                .then(|| Verdict::of(&state.level, state.plan()).ok())
                .flatten();
            let verdict = state
                .judged()
                .map(|verdict| &**verdict)
                .or(computed.as_ref());
            let attack = attack_of(&state.level, &state.history, verdict);
            let name = name.strip_suffix(".ron").unwrap_or(name);
            let saved = cx
                .store
                .save_attack(name, &format::to_ron("Attack", &attack));
            let path = saved?;
            cx.tell(format!("Saved {}", path.display()));
            Ok(())
        },
    )
}
