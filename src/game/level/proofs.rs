//! What makes valid a level that is scored by proof, and the calls or the defence made on it.

use super::definition::Level;
use super::goal::{Goal, Measure, validate_region};
use super::task::Task;
use crate::game::PathStep::{Field, Item};
use crate::game::script::{Choices, off_the_grid};
use crate::game::{Invalid, Verb};
use crate::grid::Rect;
use crate::words::figure;

const MAX_GUARDS: usize = 10_000;

impl Goal {
    /// Whether one script, silence on the truth with a flood of a lie, gives the most of its count.
    pub(crate) fn has_worst_case(&self) -> bool {
        use Measure::{Captive, Fooled, Harmed, Starved};
        matches!(self.count, Harmed | Fooled | Starved | Captive) && self.lie.is_none()
    }
}

impl Level {
    pub(crate) fn has_calls(&self) -> bool {
        self.goals().iter().any(|goal| goal.callable)
    }

    /// The level that the enemy attacks: the guards are barred ground, and the seat and quorum are set.
    pub(crate) fn defended(&self, choices: &Choices) -> Self {
        let mut level = Self {
            task: Task::attack(self.budget(), self.goals().to_vec()),
            solution: None,
            par: Default::default(),
            ..self.clone()
        };
        level
            .barred
            .extend(choices.guards.iter().map(|&guard| Rect::square(guard, 1)));
        level.source = choices.source.unwrap_or(self.source);
        level.protocol.quorum = choices.quorum.or(self.protocol.quorum);
        level
    }

    pub(super) fn validate_proofs(&self) -> Result<(), Invalid> {
        if let Some(seats) = self.defence().and_then(|defence| defence.source) {
            validate_region(self.grid(), seats, &[Field("defence"), Field("source")])?;
        }
        let (unused, used) = match self.defence() {
            Some(_) => (&self.par.traitors, "guards"),
            None => (&self.par.guards, "traitors"),
        };
        if unused.is_some() {
            let reason = format!("this level keeps a record of {used}");
            return Err(Invalid::new(
                [Field("par")],
                reason,
                format!("name that par `{used}`"),
            ));
        }
        for (index, goal) in self.goals().iter().enumerate() {
            let refuse =
                |reason: &str, help| Err(Invalid::new([Field("goals"), Item(index)], reason, help));
            if self.is_defence() && (goal.at_least.is_some() || goal.callable) {
                return refuse(
                    "on a level of defence, a goal is a limit on harm",
                    "give it only at_most",
                );
            }
            if goal.callable && goal.at_most.is_some() {
                return refuse(
                    "a goal that can be called asks for harm",
                    "give it only at_least",
                );
            }
            if (goal.callable || self.is_defence()) && !goal.has_worst_case() {
                let help = "count Harmed, Fooled, Starved or Captive, and name no lie";
                return refuse("the worst case of this count cannot be proved", help);
            }
        }
        if !self.is_defence() && !self.has_calls() || !self.can_forge() {
            return Ok(());
        }
        if self.budget().packets.is_some() {
            let reason =
                "calls and defences are proved for every script, so packets cannot be rationed";
            return Err(Invalid::new(
                [Field("budget"), Field("packets")],
                reason,
                "leave it out, or make it 0",
            ));
        }
        if self.allows(Verb::Send) || self.allows(Verb::Flood) {
            Ok(())
        } else {
            Err(Invalid::new(
                [Field("verbs")],
                "calls and defences are proved for every script, which these verbs cannot write",
                "allow Send or Flood",
            ))
        }
    }

    /// Refuses choices that mean nothing. Those that only break the level's limits are scored, and lose.
    pub(crate) fn validate_choices(&self, choices: &Choices) -> Result<(), Invalid> {
        let grid = self.grid();
        let goals = self.goals().len();
        if let Some(index) = choices
            .calls
            .iter()
            .position(|call| !(1..=goals).contains(call))
        {
            let reason = format!("there is no goal {} to call", choices.calls[index]);
            let help = format!("goals are numbered from 1, and the level has {goals}");
            return Err(Invalid::new([Field("calls"), Item(index)], reason, help));
        }
        if choices.guards.len() > MAX_GUARDS {
            let reason = format!("the guards pass the limit of {}", figure(MAX_GUARDS as u64));
            return Err(Invalid::new([Field("guards")], reason, "place fewer"));
        }
        for (index, &guard) in choices.guards.iter().enumerate() {
            off_the_grid(grid, "the guard", guard, [Field("guards"), Item(index)])?;
        }
        if let Some(quorum) = choices
            .quorum
            .filter(|quorum| !(1..=self.n).contains(quorum))
        {
            let reason = format!("the quorum is {quorum}, but must be from 1 to {}", self.n);
            return Err(Invalid::new(
                [Field("quorum")],
                reason,
                "leave it out for the level's own",
            ));
        }
        let Some(seat) = choices.source else {
            return Ok(());
        };
        off_the_grid(grid, "the source", seat, [Field("source")])?;
        if self.given_traitors().contains(&seat) {
            Err(Invalid::new(
                [Field("source")],
                format!("a traitor stands at {seat}"),
                "seat the source elsewhere",
            ))
        } else {
            Ok(())
        }
    }
}
