//! How often a level is won by luck: the share of seeded guesses that win it.

use std::fmt;

use super::guess::Guesser;
use super::plain::PlainPlayer;
use crate::game::{Choices, Defence, Level, Plan, Task, Verdict};
use crate::grid::Pos;

const GUESSES: u64 = 500;
/// The traitors that all the guesses may hold between them, so that a crowded level gets fewer guesses.
const TRAITORS: u64 = 30_000;
/// The proofs that guessed defences may call for. Most guesses fall to an attack already seen.
const PROOFS: u64 = 40;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Luck {
    pub(crate) wins: u64,
    pub(crate) guesses: u64,
}

impl Luck {
    pub(super) fn of(level: &Level, solution: &Plan) -> Self {
        match &level.task {
            Task::Defence { powers, .. } => Self::of_defences(level, powers),
            Task::Sandbox { .. } | Task::Attack { .. } => Self::of_attacks(level, solution),
        }
    }

    /// Whether at least one guess in a hundred wins.
    pub(crate) fn is_high(self) -> bool {
        self.wins > 0 && self.wins * 100 >= self.guesses
    }

    fn of_attacks(level: &Level, solution: &Plan) -> Self {
        let mut guesser = Guesser::new(level);
        let player = PlainPlayer::new(level, solution);
        let needed = solution.traitors.len() as u64;
        // A budget far beyond the need is no limit, and nobody would spend it.
        let own = level
            .budget()
            .traitors
            .map_or(needed, |most| most.min(2 * needed + 2));
        let crowd = own + level.given_traitors().len() as u64;
        let guesses = GUESSES.min(TRAITORS / crowd.max(1));
        let pairs = level.can_forge() || level.goals().iter().any(|goal| goal.count.is_theory());
        let wins = (0..guesses).filter(|_| {
            let traitors = guesser.placement(own, pairs);
            player.wins_in_silence(&traitors) || player.winning_verb(&traitors).is_some()
        });
        Self {
            wins: wins.count() as u64,
            guesses,
        }
    }

    fn of_defences(level: &Level, defence: &Defence) -> Self {
        let mut guesser = Guesser::new(level);
        let mut luck = Self::default();
        let mut proofs = 0;
        let mut breaches: Vec<Plan> = Vec::new();
        while luck.guesses < GUESSES && proofs < PROOFS {
            let choices = guesser.defence(defence, defence.guards.min(TRAITORS / GUESSES));
            luck.guesses += 1;
            if breaches
                .iter()
                .any(|attack| breaks(level, &choices, attack))
            {
                continue;
            }
            proofs += 1;
            let plan = Plan::choosing(choices);
            let verdict = Verdict::of(level, &plan).expect("the guess is valid");
            // Each further guess would spend all of a verdict's work too.
            if verdict.checks.iter().any(|check| !check.is_settled) {
                break;
            }
            match verdict.won() {
                Some(true) => luck.wins += 1,
                _ => breaches.extend(verdict.reply.map(|reply| reply.plan.clone())),
            }
        }
        luck
    }
}

/// Whether `attack` can still be made against these choices, and passes a limit.
fn breaks(level: &Level, choices: &Choices, attack: &Plan) -> bool {
    let is_taken = |at: &Pos| choices.guards.contains(at) || choices.source == Some(*at);
    let passes_a_limit = |verdict: Verdict| {
        verdict
            .checks
            .iter()
            .any(|check| check.is_goal && !check.met)
    };
    !attack.traitors.iter().any(is_taken)
        && Verdict::of(&level.defended(choices), attack).is_ok_and(passes_a_limit)
}

impl fmt::Display for Luck {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.guesses {
            0 => f.pad("-"),
            guesses => f.pad(&format!(
                "{:.1}%",
                100.0 * self.wins as f64 / guesses as f64
            )),
        }
    }
}
