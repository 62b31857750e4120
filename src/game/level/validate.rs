//! What makes a level valid.

use super::definition::Pars;
use crate::game::PathStep::{Field, Item};
use crate::game::script::off_the_grid;
use crate::game::{Faults, Level};
use crate::game::{Invalid, MAX_TRAITORS};

use crate::grid::Grid;
use crate::words::figure;

const MAX_BARRED: usize = 10_000;
const MAX_GOALS: usize = 1_000;

impl Level {
    /// The grid, and all that stands on it. The later checks assume that this one has passed.
    pub(super) fn validate_board(&self) -> Result<(), Invalid> {
        let refuse =
            |field, reason: String, help: &str| Err(Invalid::new([Field(field)], reason, help));
        let Self { k, n, .. } = *self;
        if !(1..=Grid::MAX_K).contains(&k) {
            return refuse(
                "k",
                format!("k is {k}, but must be from 1 to {}", Grid::MAX_K),
                "k: 2 is 10,000 nodes, k: 3 a million, and k: 4 a hundred million",
            );
        }
        if !(3..=10).contains(&n) {
            return refuse(
                "n",
                format!("n is {n}, but must be from 3 to 10"),
                "leave n out for the paper's clusters of 10 x 10",
            );
        }
        if let Some(quorum) = self
            .protocol
            .quorum
            .filter(|quorum| !(1..=n).contains(quorum))
        {
            let reason =
                format!("the quorum is {quorum}, but must be from 1 to {n}, the number of lanes");
            return Err(Invalid::new(
                [Field("protocol"), Field("quorum")],
                reason,
                "leave it out for the paper's quorum",
            ));
        }
        for (field, count, limit) in [
            ("barred", self.barred.len(), MAX_BARRED),
            ("goals", self.goals().len(), MAX_GOALS),
        ] {
            if count > limit {
                let reason = format!(
                    "`{field}` lists {}, past the limit of {}",
                    figure(count as u64),
                    figure(limit as u64)
                );
                return refuse(field, reason, "one region can cover many nodes");
            }
        }
        self.validate_places()?;
        if let Some(Faults { rate, .. }) = self.faults {
            let most = (MAX_TRAITORS as f64 * 0.8 / self.grid().nodes() as f64).min(1.0);
            if !(0.0..=most).contains(&rate) {
                // Debug, unlike Display, does not write 1e300 out in full.
                let reason =
                    format!("the rate is {rate:?}, but on this grid must be from 0 to {most}");
                return Err(Invalid::new(
                    [Field("faults"), Field("rate")],
                    reason,
                    "it is each node's chance of being a traitor, such as 0.001",
                ));
            }
        }
        for (index, goal) in self.goals().iter().enumerate() {
            goal.validate(self.grid()).map_err(|mut invalid| {
                invalid.path.splice(0..0, [Field("goals"), Item(index)]);
                invalid
            })?;
        }
        Ok(())
    }

    fn validate_places(&self) -> Result<(), Invalid> {
        let grid = self.grid();
        off_the_grid(grid, "the source", self.source, [Field("source")])?;
        off_the_grid(
            grid,
            "the start",
            self.start.unwrap_or_default(),
            [Field("start")],
        )?;
        for (index, &region) in self.barred.iter().enumerate() {
            super::goal::validate_region(grid, region, &[Field("barred"), Item(index)])?;
        }
        crate::game::script::post(&self.rules(), &self.placed, "placed").map(drop)
    }

    /// Whether they are well formed. Whether they win is for [`crate::game::audit`].
    pub(super) fn validate_answers(&self) -> Result<(), Invalid> {
        if let Some(solution) = &self.solution {
            solution
                .adversary(self)
                .map_err(|invalid| invalid.within("solution"))?;
        }
        for (
            field,
            Pars {
                nodes,
                traitors,
                guards,
                packets,
            },
        ) in [("par", &self.par), ("best", &self.best)]
        {
            for (record, par) in [
                ("nodes", nodes),
                ("traitors", traitors),
                ("guards", guards),
                ("packets", packets),
            ] {
                if let Some(plan) = par.as_ref().and_then(|par| par.by.as_ref()) {
                    plan.adversary(self)
                        .map_err(|invalid| invalid.within("by").within(record).within(field))?;
                }
            }
        }
        Ok(())
    }
}
