//! Edits to a defence. Each keeps to what the level offers, or says why not.

use crate::game::{Budget, Choices, Defence, Goal, Level, Plan, Task};
use crate::grid::{Pos, Rect};
use crate::words::plural;

impl Plan {
    pub(crate) fn with_guard(&self, level: &Level, node: Pos) -> Result<Self, String> {
        let most = level.defence().map_or(0, |defence| defence.guards);
        match () {
            () if most == 0 => Err("This level gives you no guards.".into()),
            () if level.bars(node) => Err(format!("{node} is barred, so it needs no guard.")),
            () if node == self.choices.source.unwrap_or(level.source) => {
                Err("The source is never a traitor, so it needs no guard.".into())
            }
            () if level.given_traitors().contains(&node) => {
                Err("That traitor came with the level, and no guard can shift it.".into())
            }
            () if self.choices.guards_used() >= most => Err(format!(
                "You have {}. Take one away first.",
                plural(most, "guard")
            )),
            () => self.choosing(level, self.choices.with_guard_switched(node)),
        }
    }

    pub(crate) fn without_guards(&self, area: Rect) -> Result<Self, String> {
        let mut plan = self.clone();
        plan.choices.guards.retain(|&guard| !area.contains(guard));
        if plan == *self {
            Err("None of your guards is there.".into())
        } else {
            Ok(plan)
        }
    }

    /// The source relieves a guard that stands on its new seat.
    pub(crate) fn with_seat(&self, level: &Level, node: Pos) -> Result<Self, String> {
        let source = Some(node).filter(|&node| node != level.source);
        match level.defence().and_then(|defence| defence.source) {
            None => Err("On this level the source stays where it is.".into()),
            Some(seats) if source.is_some() && !seats.contains(node) => {
                Err(format!("The source may sit only in {seats}."))
            }
            Some(_) => {
                let guards = self
                    .choices
                    .guards
                    .iter()
                    .copied()
                    .filter(|&guard| guard != node)
                    .collect();
                self.choosing(
                    level,
                    Choices {
                        source,
                        guards,
                        ..self.choices.clone()
                    },
                )
            }
        }
    }

    pub(crate) fn with_quorum(&self, level: &Level, lanes: u32) -> Result<Self, String> {
        let quorum = Some(lanes).filter(|&lanes| lanes != level.rules().quorum);
        match () {
            () if !level.defence().is_some_and(|defence| defence.quorum) => {
                Err("On this level the quorum stays as it is.".into())
            }
            () if !(1..=level.n).contains(&lanes) => {
                Err(format!("The quorum is from 1 to {}.", level.n))
            }
            () => self.choosing(
                level,
                Choices {
                    quorum,
                    ..self.choices.clone()
                },
            ),
        }
    }

    fn choosing(&self, level: &Level, choices: Choices) -> Result<Self, String> {
        level
            .validate_choices(&choices)
            .map_err(|invalid| format!("That cannot be: {}.", invalid.reason))?;
        Ok(Self {
            choices,
            ..self.clone()
        })
    }
}

impl Level {
    /// Turns an attack into the defence against it, or back: each goal for harm becomes the limit
    /// just short of it. What the other kind of level cannot have is dropped.
    pub(crate) fn change_sides(&mut self) {
        if let Task::Defence { limits, .. } = &self.task {
            let past = |limit: &Goal| Goal {
                at_least: limit.at_most.map(|most| most.saturating_add(1)),
                at_most: None,
                says: None,
                ..limit.clone()
            };
            self.task = Task::attack(self.budget(), limits.iter().map(past).collect());
            return;
        }
        let short_of = |goal: &Goal| {
            Some(Goal {
                count: goal.count,
                region: goal.region,
                at_most: Some(goal.at_least?.saturating_sub(1)),
                ..Goal::default()
            })
        };
        let provable = self.goals().iter().filter(|goal| goal.has_worst_case());
        let mut limits: Vec<Goal> = provable.filter_map(short_of).collect();
        if limits.is_empty() {
            limits.push(Goal {
                at_most: Some(0),
                ..Goal::default()
            });
        }
        let enemy = Budget {
            traitors: self.budget().traitors.or(Some(2)),
            packets: (!self.can_forge()).then_some(0),
        };
        let powers = Defence {
            guards: 4,
            ..Defence::default()
        };
        self.verbs = None;
        self.task = Task::attack(enemy, limits)
            .into_defence(powers)
            .expect("it has a budget and a limit");
    }
}
