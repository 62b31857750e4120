//! The three separate records of a level, and medals against par.

use serde::{Deserialize, Serialize};

use crate::game::level::Pars;
use crate::game::{Attack, Level, Measure, Par, Plan, Price, Seen, Task, Verdict};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Category {
    /// The most nodes, by the level's own measure.
    Nodes,
    /// The fewest traitors, or on a defence the fewest guards.
    Traitors,
    /// The fewest packets.
    Packets,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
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
    /// The medal of a record that this one replaced, where a kinder par made it the better one.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    kept: Option<Medal>,
}

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields, default)]
pub(crate) struct Records {
    nodes: Option<Record>,
    traitors: Option<Record>,
    packets: Option<Record>,
    /// On a level with a trade, the wins that no other beats on both traitors and packets.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    trades: Vec<Attack>,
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

impl Level {
    /// Whether a win beats the best known: in some record, or by passing the frontier.
    pub(crate) fn is_outdone_by(&self, win: &Verdict) -> bool {
        let beats = |category: Category| {
            let known = category.best(self).or(category.par(self));
            known.is_some_and(|known| category.beats(category.figure(win), known.value))
        };
        let is_covered = self
            .frontier
            .iter()
            .any(|point| point.price().covers(win.price()));
        Category::ALL.into_iter().any(beats) || self.has_trade() && !is_covered
    }
}

impl Record {
    /// The best medal under the par of `level`, or under any that the player has played against. So
    /// a changed par never takes one away.
    pub(crate) fn medal(&self, category: Category, level: &Level) -> Medal {
        self.earned(category).max(category.medal(level, self.value))
    }

    /// The medal by the pars as they stood. An attack keeps those of its day.
    pub(crate) fn earned(&self, category: Category) -> Medal {
        let own = category.medal(&self.attack.level, self.value);
        self.kept.map_or(own, |kept| kept.max(own))
    }

    /// Whether a win with this figure replaces it.
    fn yields(&self, category: Category, value: u64, helped: bool) -> bool {
        category.beats(value, self.value) || value == self.value && self.attack.helped && !helped
    }
}

impl Records {
    /// The records that one attack sets from nothing: all three if it wins, and else none.
    pub(crate) fn of(level: &Level, plan: &Plan, verdict: &Verdict, helped: bool) -> Self {
        let win = (verdict.won() == Some(true)).then(|| Attack {
            level: level.without_answers(),
            plan: plan.clone(),
            outcome: Some(Seen::of(verdict)),
            helped,
        });
        let record = |category: Category| {
            Some(Record {
                value: category.figure(verdict),
                attack: win.clone()?,
                kept: None,
            })
        };
        let [nodes, traitors, packets] = Category::ALL.map(record);
        Self {
            nodes,
            traitors,
            packets,
            trades: Vec::from_iter(win.filter(|_| level.has_trade())),
        }
    }

    pub(crate) fn get(&self, category: Category) -> Option<&Record> {
        [&self.nodes, &self.traitors, &self.packets][category as usize].as_ref()
    }

    /// Every attack that is kept, with repeats.
    pub(crate) fn attacks(&self) -> impl Iterator<Item = &Attack> {
        let records = Category::ALL
            .into_iter()
            .filter_map(|category| self.get(category));
        self.trades
            .iter()
            .chain(records.map(|record| &record.attack))
    }

    /// The player's own frontier, from the fewest traitors up.
    pub(crate) fn frontier(&self) -> Vec<(Price, &Attack)> {
        unbeaten(self.attacks())
    }

    pub(crate) fn has_trades(&self) -> bool {
        !self.trades.is_empty()
    }

    /// Whether this attack would be a new point of the player's frontier, on a level that has one.
    pub(crate) fn would_trade(&self, level: &Level, verdict: &Verdict, helped: bool) -> bool {
        let price = verdict.price();
        let stands = |(own, attack): &(Price, &Attack)| {
            own.covers(price) && (*own != price || helped || !attack.helped)
        };
        level.has_trade() && verdict.won() == Some(true) && !self.frontier().iter().any(stands)
    }

    /// Those whose attack `counts`.
    pub(crate) fn only(&self, counts: impl Fn(&Attack) -> bool) -> Self {
        let kept = |category| self.get(category).filter(|record| counts(&record.attack));
        let [nodes, traitors, packets] = Category::ALL.map(|category| kept(category).cloned());
        Self {
            nodes,
            traitors,
            packets,
            trades: self
                .trades
                .iter()
                .filter(|attack| counts(attack))
                .cloned()
                .collect(),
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
        if self.has_trades() || other.has_trades() {
            let both = unbeaten(self.attacks().chain(other.attacks())).into_iter();
            self.trades = both.map(|(_, attack)| attack.clone()).collect();
        }
        let mut improved = Vec::new();
        let records = [&mut self.nodes, &mut self.traitors, &mut self.packets];
        for (category, mine) in Category::ALL.into_iter().zip(records) {
            let Some(theirs) = other.get(category) else {
                continue;
            };
            let earned = mine
                .iter()
                .chain([theirs])
                .map(|record| record.earned(category))
                .max();
            if mine
                .as_ref()
                .is_none_or(|mine| mine.yields(category, theirs.value, theirs.attack.helped))
            {
                *mine = Some(theirs.clone());
                improved.push(category);
            }
            if let Some(mine) = mine
                && earned > Some(mine.earned(category))
            {
                mine.kept = earned;
            }
        }
        improved
    }
}

/// The `wins` that no other beats. Of two at one price, one made without help stays.
fn unbeaten<'a>(wins: impl Iterator<Item = &'a Attack>) -> Vec<(Price, &'a Attack)> {
    let priced = |attack: &'a Attack| {
        let price = Price {
            traitors: attack.level.own_traitors(&attack.plan).len() as u64,
            packets: attack.outcome?.packets,
        };
        Some((price, attack))
    };
    let mut wins = Vec::from_iter(wins.filter_map(priced));
    wins.sort_by_key(|(_, attack)| attack.helped);
    Price::unbeaten(wins, |(price, _)| *price)
}
