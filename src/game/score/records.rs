//! The three separate records of a level, and medals against par.

use serde::{Deserialize, Serialize};

use crate::game::level::Pars;
use crate::game::{Attack, Level, Measure, Par, Plan, Seen, Task, Verdict};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Category {
    /// The most nodes, by the level's own measure.
    Nodes,
    /// The fewest traitors, or on a defence the fewest guards.
    Traitors,
    /// The fewest packets.
    Packets,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Medal {
    /// A win.
    Bronze,
    /// Within a factor of two of par.
    Silver,
    /// Par or better.
    Gold,
}

/// A winning attack, and its figure in one category.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct Record {
    pub(crate) value: u64,
    pub(crate) attack: Attack,
}

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields, default)]
pub(crate) struct Records {
    nodes: Option<Record>,
    traitors: Option<Record>,
    packets: Option<Record>,
}

impl Category {
    pub(crate) const ALL: [Self; 3] = [Self::Nodes, Self::Traitors, Self::Packets];

    /// Its name in files.
    pub(crate) fn field(self) -> &'static str {
        ["nodes", "traitors", "packets"][self as usize]
    }

    /// Its name among the pars of `level`.
    pub(crate) fn par_field(self, level: &Level) -> &'static str {
        match (self, &level.task) {
            (Self::Traitors, Task::Defence { .. }) => "guards",
            _ => self.field(),
        }
    }

    /// What follows its figure on the screen.
    pub(crate) fn words(self, level: &Level) -> &'static str {
        match (self, &level.task) {
            (Self::Nodes, Task::Defence { .. }) => "safe",
            (Self::Nodes, _) if level.score == Measure::Traitors => "lodged",
            (Self::Nodes, _) => level.score.words(),
            _ => self.par_field(level),
        }
    }

    fn among<'a>(self, pars: &'a Pars, task: &Task) -> Option<&'a Par> {
        match (self, task) {
            (Self::Nodes, _) => pars.nodes.as_ref(),
            (Self::Traitors, Task::Defence { .. }) => pars.guards.as_ref(),
            (Self::Traitors, _) => pars.traitors.as_ref(),
            (Self::Packets, _) => pars.packets.as_ref(),
        }
    }

    fn among_mut<'a>(self, pars: &'a mut Pars, task: &Task) -> &'a mut Option<Par> {
        match (self, task) {
            (Self::Nodes, _) => &mut pars.nodes,
            (Self::Traitors, Task::Defence { .. }) => &mut pars.guards,
            (Self::Traitors, _) => &mut pars.traitors,
            (Self::Packets, _) => &mut pars.packets,
        }
    }

    pub(crate) fn par(self, level: &Level) -> Option<&Par> {
        self.among(&level.par, &level.task)
    }

    pub(crate) fn par_mut(self, level: &mut Level) -> &mut Option<Par> {
        self.among_mut(&mut level.par, &level.task)
    }

    /// The record to beat, where the best attack known is too long to be par.
    pub(crate) fn best(self, level: &Level) -> Option<&Par> {
        self.among(&level.best, &level.task)
    }

    pub(crate) fn best_mut(self, level: &mut Level) -> &mut Option<Par> {
        self.among_mut(&mut level.best, &level.task)
    }

    /// The records worth playing for. All are kept, shown or not. A level with no par shows all three.
    pub(crate) fn shown(level: &Level) -> impl Iterator<Item = Self> {
        let has_pars = Self::ALL
            .iter()
            .any(|category| category.par(level).is_some());
        Self::ALL
            .into_iter()
            .filter(move |category| !has_pars || category.is_contest(level))
    }

    /// Whether reaching its par takes more than winning does.
    fn is_contest(self, level: &Level) -> bool {
        // On a level that scores by the most traitors, the fewest is no aim.
        if self == Self::Traitors && level.score == Measure::Traitors {
            return false;
        }
        match (self.par(level), self.worst_win(level)) {
            (None, _) => false,
            (Some(par), _) if self == Self::Packets && par.value == 0 => false,
            (Some(par), Some(worst)) => self.beats(par.value, worst),
            (Some(_), None) => true,
        }
    }

    /// The worst figure that a win can have, if the rules set one.
    fn worst_win(self, level: &Level) -> Option<u64> {
        match &level.task {
            Task::Defence { limits, powers, .. } => match self {
                Self::Nodes => {
                    let nodes = limits[0].area(level.grid()).area();
                    Some(nodes.saturating_sub(limits[0].at_most?))
                }
                Self::Traitors => Some(powers.guards),
                Self::Packets => Some(0),
            },
            Task::Sandbox { budget } | Task::Attack { budget, .. } => match self {
                Self::Nodes => level
                    .goals()
                    .iter()
                    .filter(|goal| goal.count == level.score && !goal.callable)
                    .filter_map(|goal| goal.at_least)
                    .max(),
                Self::Traitors => budget.traitors,
                Self::Packets => budget.packets,
            },
        }
    }

    /// The stored attack that stands behind the par.
    pub(crate) fn par_attack(self, level: &Level) -> Option<&Plan> {
        self.par(level)?.by.as_ref().or(level.solution.as_ref())
    }

    pub(crate) fn figure(self, verdict: &Verdict) -> u64 {
        match self {
            Self::Nodes => verdict.score,
            Self::Traitors => verdict.traitors_used,
            // The packets in the verdict on a defence are the enemy's.
            Self::Packets if verdict.reply.is_some() => 0,
            Self::Packets => verdict.packets,
        }
    }

    pub(crate) fn beats(self, value: u64, other: u64) -> bool {
        if self == Self::Nodes {
            value > other
        } else {
            value < other
        }
    }

    /// The medal for a win with this figure. Where there is no par, any win is gold.
    pub(crate) fn medal(self, level: &Level, value: u64) -> Medal {
        match self.par(level) {
            Some(par) if self.beats(par.value, value) => {
                if par.value.max(value) <= par.value.min(value).saturating_mul(2) {
                    Medal::Silver
                } else {
                    Medal::Bronze
                }
            }
            _ => Medal::Gold,
        }
    }
}

impl Record {
    /// Whether a win with this figure replaces it.
    fn yields(&self, category: Category, value: u64, helped: bool) -> bool {
        category.beats(value, self.value) || value == self.value && self.attack.helped && !helped
    }
}

impl Records {
    /// The records that one attack sets from nothing: all three if it wins, and else none.
    pub(crate) fn of(level: &Level, plan: &Plan, verdict: &Verdict, helped: bool) -> Self {
        let record = |category: Category| {
            (verdict.won() == Some(true)).then(|| Record {
                value: category.figure(verdict),
                attack: Attack {
                    level: level.without_answers(),
                    plan: plan.clone(),
                    outcome: Some(Seen::of(verdict)),
                    helped,
                },
            })
        };
        let [nodes, traitors, packets] = Category::ALL.map(record);
        Self {
            nodes,
            traitors,
            packets,
        }
    }

    pub(crate) fn get(&self, category: Category) -> Option<&Record> {
        [&self.nodes, &self.traitors, &self.packets][category as usize].as_ref()
    }

    /// Those whose attack `counts`.
    pub(crate) fn only(&self, counts: impl Fn(&Attack) -> bool) -> Self {
        let kept = |category| self.get(category).filter(|record| counts(&record.attack));
        let [nodes, traitors, packets] = Category::ALL.map(|category| kept(category).cloned());
        Self {
            nodes,
            traitors,
            packets,
        }
    }

    /// Whether [`Records::merge`] would take anything from this attack, found without copying it.
    pub(crate) fn would_improve(&self, verdict: &Verdict, helped: bool) -> bool {
        let improves = |category: Category| {
            self.get(category)
                .is_none_or(|record| record.yields(category, category.figure(verdict), helped))
        };
        verdict.won() == Some(true) && Category::ALL.into_iter().any(improves)
    }

    /// Keeps the better of each pair, and on a tie the one made without help. Returns what improved.
    pub(crate) fn merge(&mut self, other: &Self) -> Vec<Category> {
        let mut improved = Vec::new();
        let records = [&mut self.nodes, &mut self.traitors, &mut self.packets];
        for (category, mine) in Category::ALL.into_iter().zip(records) {
            if let Some(theirs) = other.get(category)
                && mine
                    .as_ref()
                    .is_none_or(|mine| mine.yields(category, theirs.value, theirs.attack.helped))
            {
                *mine = Some(theirs.clone());
                improved.push(category);
            }
        }
        improved
    }
}
