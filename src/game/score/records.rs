//! The three separate records of a level, and medals against par.

use serde::{Deserialize, Serialize};

use crate::game::{Attack, Goal, Level, Measure, Par, Plan, Seen, Verdict};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Category {
    /// The most nodes, by the level's own measure.
    Nodes,
    /// The fewest traitors.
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
        if self == Self::Traitors && level.is_defence() {
            "guards"
        } else {
            self.field()
        }
    }

    pub(crate) fn words(self, level: &Level) -> &'static str {
        match (self, level.score) {
            (Self::Nodes, _) if level.is_defence() => "safe",
            (Self::Nodes, Measure::Traitors) => "lodged",
            (Self::Nodes, score) => score.words(),
            _ => self.par_field(level),
        }
    }

    pub(crate) fn par(self, level: &Level) -> Option<&Par> {
        let pieces = if level.is_defence() {
            &level.par.guards
        } else {
            &level.par.traitors
        };
        [&level.par.nodes, pieces, &level.par.packets][self as usize].as_ref()
    }

    /// The record to beat, where the best attack known is too long to be par.
    pub(crate) fn best(self, level: &Level) -> Option<&Par> {
        let pieces = if level.is_defence() {
            &level.best.guards
        } else {
            &level.best.traitors
        };
        [&level.best.nodes, pieces, &level.best.packets][self as usize].as_ref()
    }

    pub(crate) fn best_mut(self, level: &mut Level) -> &mut Option<Par> {
        match self {
            Self::Nodes => &mut level.best.nodes,
            Self::Traitors if level.is_defence() => &mut level.best.guards,
            Self::Traitors => &mut level.best.traitors,
            Self::Packets => &mut level.best.packets,
        }
    }

    /// The records worth playing for. All are kept, shown or not. A level with no par shows all three.
    pub(crate) fn shown(level: &Level) -> impl Iterator<Item = Self> {
        let has_pars = Self::ALL
            .iter()
            .any(|category| category.par(level).is_some());
        let fights = |category| category == Self::Traitors && level.score == Measure::Traitors;
        let is_contest = move |category: &Self| !category.is_free(level) && !fights(*category);
        Self::ALL
            .into_iter()
            .filter(move |category| !has_pars || is_contest(category))
    }

    /// Whether the rules alone make every win reach par, or silence does.
    fn is_free(self, level: &Level) -> bool {
        let Some(par) = self.par(level) else {
            return true;
        };
        let forced = match (self, &level.defence()) {
            (Self::Nodes, Some(_)) => {
                let area = |goal: &Goal| goal.region.unwrap_or(level.grid().bounds()).area();
                level
                    .goals()
                    .first()
                    .and_then(|goal| Some(area(goal).saturating_sub(goal.at_most?)))
            }
            (Self::Nodes, None) => {
                let goals = level
                    .goals()
                    .iter()
                    .filter(|goal| goal.count == level.score && !goal.callable);
                goals.filter_map(|goal| goal.at_least).max()
            }
            (Self::Traitors, Some(defence)) => Some(defence.guards),
            (Self::Traitors, None) => level.budget().traitors,
            (Self::Packets, None) if par.value > 0 => level.budget().packets,
            (Self::Packets, _) => Some(0),
        };
        forced.is_some_and(|forced| !self.beats(par.value, forced))
    }

    /// The stored attack that stands behind the par.
    pub(crate) fn par_attack(self, level: &Level) -> Option<&Plan> {
        self.par(level)?.by.as_ref().or(level.solution.as_ref())
    }

    pub(crate) fn par_mut(self, level: &mut Level) -> &mut Option<Par> {
        match self {
            Self::Nodes => &mut level.par.nodes,
            Self::Traitors if level.is_defence() => &mut level.par.guards,
            Self::Traitors => &mut level.par.traitors,
            Self::Packets => &mut level.par.packets,
        }
    }

    pub(crate) fn figure(self, verdict: &Verdict) -> u64 {
        // The packets in the verdict on a defence are the enemy's.
        let packets = if verdict.reply.is_some() {
            0
        } else {
            verdict.packets
        };
        [verdict.score, verdict.traitors_used, packets][self as usize]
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
        for (category, mine) in
            Category::ALL
                .into_iter()
                .zip([&mut self.nodes, &mut self.traitors, &mut self.packets])
        {
            let Some(theirs) = other.get(category) else {
                continue;
            };
            if mine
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
