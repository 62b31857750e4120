//! Theorem 2's ceiling against the harm that the protocol really suffers, budget by budget.

use serde::Serialize;

use super::specimen::Specimen;
use crate::engine::{Monitor, folded};
use crate::grid::Pos;
use crate::lab::limits::check_attack;
use crate::lab::plot::{Axis, Body, Chart, Dot, Rule, Series};
use crate::lab::{Datum, Plot, Refusal, Sheet, Study, paper_grid};
use crate::solver::{Stair, staircase};
use crate::theory::{Guarantees, tolerated_traitors};
use crate::words::{figure, plural};

/// The best attack known for one budget.
#[derive(Clone, Debug, Serialize)]
pub(crate) struct BestAttack {
    pub(crate) budget: u64,
    pub(crate) harmed: u64,
    pub(crate) fooled: u64,
    pub(crate) starved: u64,
    /// The most harm that Theorem 2 allows, while it applies.
    pub(crate) ceiling: Option<u64>,
    pub(crate) at: Vec<Pos>,
    /// The solver has proved that no attack harms more than this.
    pub(crate) proved_ceiling: u64,
    /// The attack reaches that ceiling.
    pub(crate) proved: bool,
    #[serde(skip)]
    k: u32,
}

#[derive(Clone, Debug, Serialize)]
pub(crate) struct Harm {
    pub(crate) k: u32,
    pub(crate) complete: bool,
    /// From one traitor to the 2^k that take the grid.
    pub(crate) attacks: Vec<BestAttack>,
}

impl Harm {
    /// Plays the solver's stored attack for each budget.
    pub(crate) fn run(k: u32, monitor: &Monitor) -> Result<Self, Refusal> {
        check_attack(k, 1)?;
        let steps = staircase(paper_grid(k));
        monitor.expect(steps.len() as u64);
        let mut attacks = Vec::new();
        for step in steps.iter().take_while(|_| !monitor.is_stopped()) {
            attacks.push(BestAttack::of(k, step));
            monitor.advance(1);
        }
        Ok(Self {
            k,
            complete: attacks.len() == steps.len(),
            attacks,
        })
    }

    pub(crate) fn placement(&self, budget: u64) -> Option<Specimen> {
        let best = self.attacks.iter().find(|best| best.budget == budget)?;
        Some(Specimen {
            grid: paper_grid(self.k),
            traitors: best.at.clone(),
        })
    }
}

impl BestAttack {
    fn of(k: u32, step: &Stair) -> Self {
        let placement = Specimen {
            grid: paper_grid(k),
            traitors: step.traitors.clone(),
        };
        let counts = folded::run(&placement.rules(), &placement.adversary()).counts();
        Self {
            budget: step.budget,
            harmed: counts.harmed(),
            fooled: counts.fooled(),
            starved: counts.starved,
            ceiling: Guarantees::of(&placement.rules(), step.budget, &placement.reliability())
                .theorem_2
                .value(),
            at: placement.traitors,
            proved_ceiling: step.ceiling,
            proved: step.is_proved(),
            k,
        }
    }

    pub(crate) fn verdict(&self) -> String {
        let theorem = match self.ceiling {
            Some(ceiling) => format!("Theorem 2 allows {}", figure(ceiling)),
            None => "Theorem 2 no longer applies".into(),
        };
        // Beside the source, two traitors fool nearly the whole of any grid.
        let side = paper_grid(self.k).side() / paper_grid(self.k).n;
        let condition = match side {
            1 => "and a central source".into(),
            _ => format!("outside the central source's {side} x {side} block"),
        };
        let traitors = format!("{} {condition}", plural(self.budget, "traitor"));
        let harmed = plural(self.harmed, "node");
        if self.proved {
            format!("With {traitors}, the worst attack harms {harmed}, as proved; {theorem}.")
        } else {
            format!(
                "With {traitors}, an attack harms {harmed}, and none more than {}; {theorem}.",
                figure(self.proved_ceiling)
            )
        }
    }
}

impl Study for Harm {
    fn findings(&self) -> Vec<String> {
        let notable = |best: &&BestAttack| {
            [1, 2]
                .map(|times| times * tolerated_traitors(self.k))
                .contains(&best.budget)
        };
        self.attacks
            .iter()
            .filter(notable)
            .map(BestAttack::verdict)
            .collect()
    }

    fn sheet(&self) -> Sheet {
        let row = |best: &BestAttack| {
            let counts = [
                self.k.into(),
                best.budget,
                best.fooled,
                best.starved,
                best.harmed,
            ]
            .map(Datum::count);
            let ceilings = [
                best.ceiling.map_or(Datum::Blank, Datum::count),
                Datum::count(best.proved_ceiling),
            ];
            counts.into_iter().chain(ceilings).collect()
        };
        Sheet {
            columns: &[
                ("k", ""),
                ("budget", "traitors"),
                ("fooled", "fooled"),
                ("starved", "starved"),
                ("harmed", "harmed"),
                ("ceiling", "Theorem 2"),
                ("proved_ceiling", "proved"),
            ],
            rows: self.attacks.iter().map(row).collect(),
        }
    }

    fn plot(&self) -> Plot {
        let series = |name: &str, nodes: fn(&BestAttack) -> Option<u64>| {
            let point = |best: &BestAttack| Some((best.budget as f64, nodes(best)? as f64));
            Series::joined(name, self.attacks.iter().filter_map(point))
        };
        let dots = |name: &str, nodes: fn(&BestAttack) -> Option<u64>| {
            let dot = |best: &BestAttack| Some(Dot::at(best.budget as f64, nodes(best)? as f64));
            Series::dots(name, self.attacks.iter().filter_map(dot))
        };
        Plot {
            title: format!("Harm on G_{}, proved and done", self.k),
            note: "The solver has searched every placement for each proved step. The source is at the centre, and the traitors keep out of its member of the top tier.".into(),
            body: Body::Chart(Chart {
                x: Axis::whole("traitors", 0.5, f64::from(1 << self.k) + 0.5),
                y: Axis::log("nodes harmed", 1.0, paper_grid(self.k).nodes() as f64),
                series: vec![
                    series("best attack known", |best| Some(best.harmed)),
                    series("Theorem 2's ceiling", |best| best.ceiling),
                    dots("proved the worst", |best| best.proved.then_some(best.harmed)),
                    dots("least ceiling proved", |best| (!best.proved).then_some(best.proved_ceiling)),
                ]
                .into_iter()
                .filter(|series| !series.dots.is_empty())
                .collect(),
                rules: vec![Rule { x: tolerated_traitors(self.k) as f64 + 0.5, label: "Theorem 2 ends".into() }],
            }),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_attacks_match_the_known_records_and_respect_the_ceiling() {
        let records: [&[u64]; 3] = [
            &[3, 97],
            &[3, 98, 397, 9896],
            &[3, 98, 397, 9996, 9999, 10_094, 10_393, 989_992],
        ];
        for (k, records) in (1..).zip(records) {
            let harm = Harm::run(k, &Monitor::default()).unwrap();
            assert_eq!(harm.attacks.len(), records.len());
            for (best, &record) in harm.attacks.iter().zip(records) {
                assert!(
                    (record..=best.ceiling.unwrap_or(u64::MAX)).contains(&best.harmed),
                    "{best:?}"
                );
                assert_eq!(
                    best.harmed,
                    staircase(paper_grid(k))[best.budget as usize - 1].harmed
                );
                assert_eq!(best.ceiling.is_some(), best.budget <= tolerated_traitors(k));
            }
        }
    }
}
