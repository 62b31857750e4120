//! Small files that ask for much, and figures that need their conditions.

use super::*;
use crate::game::{Goal, Measure, Task};

pub(super) fn fault(name: &str) -> Opening {
    Opening::of_file(&disk(), format!("tests/faults/{name}.ron").as_ref()).unwrap()
}

#[test]
fn a_flood_on_g4_is_too_long_to_unfold_by_either_key() {
    let mut game = Game::new(Some(fault("g4-flood")));
    game.press("esc tab f").sees("200,000 lines");
    game.press("F").sees("200,000 lines");
    assert_eq!(game.app.lend::<PlayState>().0.plan().script.len(), 1);
}

#[test]
fn the_script_says_how_many_packets_its_lines_share() {
    let mut plan = trial_level().solution.unwrap();
    assert!(
        !Game::trial(trial_level(), plan.clone())
            .press("tab")
            .shows("shared")
    );
    plan.script.push(plan.script[0].clone());
    Game::trial(trial_level(), plan)
        .press("tab")
        .sees("2 lines, 560 shared");
}

#[test]
fn an_edited_levels_score_follows_its_goal_unless_it_was_chosen_apart() {
    let level = |score, count| Level {
        score,
        task: Task::attack(Default::default(), vec![Goal::at_least(count, 3)]),
        ..Level::sandbox(1)
    };
    for (score, after) in [
        (Measure::Fooled, Measure::Starved),
        (Measure::Torn, Measure::Torn),
    ] {
        let mut edited = level(score, Measure::Starved);
        edited.follow_goals(&level(score, Measure::Fooled));
        assert_eq!(edited.score, after);
    }
}
