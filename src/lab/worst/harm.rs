//! Theorem 2's ceiling against the harm that the protocol really suffers, budget by budget.

use serde::Serialize;

use super::placement::{NEAR_CORNER, Placement, Shape};
use crate::engine::{Counts, Stopped, Watch, folded};
use crate::grid::Pos;
use crate::lab::limits::require;
use crate::lab::plot::{Axis, Body, Chart, Rule, Series};
use crate::lab::{Datum, MAX_PLAYABLE_K, Plot, Refusal, Sheet, Study, paper_grid};
use crate::theory::{Guarantees, tolerated_traitors};
use crate::words::figure;
use crate::words::plural;

/// The members of the top tier that take one shape each, far from each other and from the source.
const HOMES: [Pos; 4] = [NEAR_CORNER, Pos::new(1, 7), Pos::new(7, 1), Pos::new(7, 7)];

/// The best attack known for one budget.
#[derive(Clone, Debug, Serialize)]
pub(crate) struct Best {
    pub(crate) budget: u64,
    pub(crate) harmed: u64,
    pub(crate) fooled: u64,
    pub(crate) starved: u64,
    /// The most harm that Theorem 2 allows, while it applies.
    pub(crate) ceiling: Option<u64>,
    pub(crate) at: Vec<Pos>,
}

#[derive(Clone, Debug, Serialize)]
pub(crate) struct Harm {
    pub(crate) k: u32,
    pub(crate) complete: bool,
    /// From one traitor to the 2^k that take the grid.
    pub(crate) attacks: Vec<Best>,
}

/// A placement, the shapes that it is made of, and what it does.
type Candidate = (Placement, Vec<Shape>, Counts);

impl Harm {
    /// For each budget, tries each shape beside the best shapes for the rest of the budget.
    pub(crate) fn run(k: u32, watch: &Watch) -> Result<Self, Refusal> {
        Self::check(k, 1)?;
        let shapes: Vec<Shape> = (0..=k).map(Shape::pairs).chain([Shape::triple()]).collect();
        let (mut made_of, mut attacks) = (vec![Vec::new()], Vec::new());
        watch.expect(1 << k);
        for budget in 1..=1 << k {
            let Ok((placement, parts, counts)) = strongest(k, &shapes, &made_of, watch) else { break };
            let ceiling =
                Guarantees::of(&placement.rules(), budget, &placement.reliability()).theorem_2.value();
            let (harmed, fooled, starved) = (counts.harmed(), counts.fooled(), counts.starved);
            attacks.push(Best { budget, harmed, fooled, starved, ceiling, at: placement.traitors });
            made_of.push(parts);
            watch.advance(1);
        }
        Ok(Self { k, complete: attacks.len() == 1 << k, attacks })
    }

    /// Whether the study has an attack of `budget` traitors on G_k.
    pub(crate) fn check(k: u32, budget: u64) -> Result<(), Refusal> {
        require((1..=MAX_PLAYABLE_K).contains(&k), || {
            format!(
                "attacks are played on G_1 to G_{MAX_PLAYABLE_K}: k must be from 1 to {MAX_PLAYABLE_K}, not {k}"
            )
        })?;
        require((1..=1 << k).contains(&budget), || {
            format!("on G_{k} the budget must be from 1 to {}, which takes the grid, not {budget}", 1 << k)
        })
    }

    pub(crate) fn placement(&self, budget: u64) -> Option<Placement> {
        let best = self.attacks.iter().find(|best| best.budget == budget)?;
        Some(Placement { grid: paper_grid(self.k), traitors: best.at.clone() })
    }
}

/// `made_of` holds the best shapes for each smaller budget, from 0.
fn strongest(k: u32, shapes: &[Shape], made_of: &[Vec<Shape>], watch: &Watch) -> Result<Candidate, Stopped> {
    let (budget, mut best) = (made_of.len(), None::<Candidate>);
    for shape in shapes.iter().filter(|shape| shape.traitors.len() <= budget) {
        watch.check()?;
        let parts = [std::slice::from_ref(shape), &made_of[budget - shape.traitors.len()]].concat();
        let traitors = parts.iter().zip(HOMES).flat_map(|(part, home)| part.placed(k, home)).collect();
        let placement = Placement { grid: paper_grid(k), traitors };
        let counts = folded::run(&placement.rules(), &placement.adversary()).counts();
        let stronger = best.as_ref().is_none_or(|(.., known)| counts.harmed() > known.harmed());
        if counts.traitors == budget as u64 && stronger {
            best = Some((placement, parts, counts));
        }
    }
    Ok(best.expect("some shapes add up to every budget"))
}

impl Best {
    pub(crate) fn verdict(&self) -> String {
        let theorem = match self.ceiling {
            Some(ceiling) => format!("Theorem 2 allows {}", figure(ceiling)),
            None => "Theorem 2 no longer applies".into(),
        };
        let (traitors, harmed) = (plural(self.budget, "traitor"), plural(self.harmed, "node"));
        format!("With {traitors}, the best attack known harms {harmed}; {theorem}.")
    }
}

impl Study for Harm {
    fn findings(&self) -> Vec<String> {
        let notable =
            |best: &&Best| [1, 2].map(|times| times * tolerated_traitors(self.k)).contains(&best.budget);
        self.attacks.iter().filter(notable).map(Best::verdict).collect()
    }

    fn sheet(&self) -> Sheet {
        let row = |best: &Best| {
            let counts =
                [self.k.into(), best.budget, best.fooled, best.starved, best.harmed].map(Datum::count);
            counts.into_iter().chain([best.ceiling.map_or(Datum::Blank, Datum::count)]).collect()
        };
        Sheet {
            columns: &[
                ("k", ""),
                ("budget", "traitors"),
                ("fooled", "fooled"),
                ("starved", "starved"),
                ("harmed", "harmed"),
                ("ceiling", "ceiling"),
            ],
            rows: self.attacks.iter().map(row).collect(),
        }
    }

    fn plot(&self) -> Plot {
        let series = |name: &str, nodes: fn(&Best) -> Option<u64>| {
            let point = |best: &Best| Some((best.budget as f64, nodes(best)? as f64));
            Series::joined(name, self.attacks.iter().filter_map(point))
        };
        Plot {
            title: format!("Harm on G_{}, proved and done", self.k),
            note: "Each harm is exact, but a better attack may exist. The source is at the centre, and the traitors keep out of its cluster (on G_3, its district).".into(),
            body: Body::Chart(Chart {
                x: Axis::whole("traitors", 0.5, f64::from(1 << self.k) + 0.5),
                y: Axis::log("nodes harmed", 1.0, paper_grid(self.k).nodes() as f64),
                series: vec![
                    series("best attack known", |best| Some(best.harmed)),
                    series("Theorem 2's ceiling", |best| best.ceiling),
                ],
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
        let records: [&[u64]; 3] =
            [&[3, 97], &[3, 98, 397, 9896], &[3, 98, 397, 9996, 9999, 10_094, 10_393, 989_992]];
        for (k, records) in (1..).zip(records) {
            let harm = Harm::run(k, &Watch::default()).unwrap();
            assert_eq!(harm.attacks.len(), records.len());
            for (best, &record) in harm.attacks.iter().zip(records) {
                assert!((record..=best.ceiling.unwrap_or(u64::MAX)).contains(&best.harmed), "{best:?}");
                assert_eq!(best.ceiling.is_some(), best.budget <= tolerated_traitors(k));
            }
        }
    }
}
