//! `turncoat theorem worst`: Theorem 2's worst placement, and the harm of real attacks.

use std::path::PathBuf;

use serde::Serialize;

use super::args::{Side, any_k};
use super::show::{Output, drawn, findings, note_if_stopped};
use crate::cli::Failure;
use crate::cli::output::{note, print};
use crate::cli::progress::monitored;
use crate::engine::Monitor;
use crate::format;
use crate::lab::worst::{Enumeration, Harm, Specimen, WorstPlacements};
use crate::lab::{MAX_K, MAX_PLAYABLE_K, Plot, Sheet, Study, check_attack};
use crate::native::files;
use crate::solver;

/// The grid of the attacks, unless one that can be played is named.
const USUAL_K: u32 = 3;

/// Theorem 2: the worst that 2^(k-1) traitors can do
///
/// Builds the worst placement on each grid up to G_k and computes its reliable set, searches G_1 and
/// G_2 completely, and sets the theorem's ceiling against the harm that attacks really do.
#[derive(clap::Args)]
#[command(
    allow_negative_numbers = true,
    mut_arg("n", |n| n.requires("search").conflicts_with_all(["attack", "prove", "harm"])),
    after_help = "\
Examples:
  turncoat theorem worst
  turncoat theorem worst --k 2 --harm --csv
  turncoat theorem worst --k 3 --attack worst.ron && turncoat replay worst.ron
  turncoat theorem worst --k 2 --budget 3 --attack three.ron
  turncoat theorem worst --search --n 8
  turncoat theorem worst --k 2 --prove"
)]
pub(super) struct Args {
    /// The largest grid, 1 to 9. Attacks are played up to G_4 [default: 9, and 3 for attacks]
    #[arg(long, short, value_parser = any_k())]
    k: Option<u32>,
    /// Only the harm against the budget
    #[arg(long, conflicts_with = "search")]
    harm: bool,
    /// Only the complete search, of G_2 or with --k 1 of G_1
    #[arg(long)]
    search: bool,
    #[command(flatten)]
    side: Side,
    /// Also save the worst placement on G_k as an attack file
    #[arg(long, value_name = "FILE")]
    attack: Option<PathBuf>,
    /// Save the most harmful attack known with this many traitors instead, from 1 to 2^k
    #[arg(long, requires = "attack", value_name = "TRAITORS")]
    budget: Option<u64>,
    /// Prove the worst case of each budget again, up to G_k, and print it as assets/staircase.ron has it
    #[arg(long, conflicts_with_all = ["harm", "search", "attack", "json", "csv", "svg"])]
    prove: bool,
    #[command(flatten)]
    output: Output,
}

#[derive(Serialize)]
struct PlacementsAndHarm {
    #[serde(flatten)]
    worst: WorstPlacements,
    harm: Harm,
}

impl Study for PlacementsAndHarm {
    fn findings(&self) -> Vec<String> {
        self.worst.findings()
    }

    fn sheet(&self) -> Sheet {
        self.worst.sheet()
    }

    fn plot(&self) -> Plot {
        self.harm.plot()
    }
}

impl Args {
    fn show_search(&self, search: &Enumeration) -> Result<(), Failure> {
        if let Some(asked) = self.k.filter(|&asked| asked > search.k) {
            note(format_args!(
                "G_{asked} is too large to search completely, so this is the search of G_{}",
                search.k
            ));
        }
        self.output.whole(search)
    }

    pub(super) fn run(self) -> Result<(), Failure> {
        let played = self.harm || self.prove || self.attack.is_some();
        let k = self.k.unwrap_or(if played { USUAL_K } else { MAX_K });
        if played {
            check_attack(k, self.budget.unwrap_or(1))?;
        }
        if self.prove {
            return prove(k);
        }
        if self.search && self.attack.is_none() {
            return self.show_search(&Enumeration::up_to(self.side.grid(k)));
        }
        let harm_k = if k <= MAX_PLAYABLE_K { k } else { USUAL_K };
        let harm = monitored(
            None,
            || "playing attacks".into(),
            |monitor| Harm::run(harm_k, monitor),
        )?;
        note_if_stopped(harm.complete);
        if let Some(path) = &self.attack {
            let specimen = match self.budget {
                Some(budget) => harm.placement(budget).ok_or(Failure::StoppedBeforeBudget)?,
                None => Specimen::worst(k),
            };
            files::disk().save(
                path,
                format::to_ron("Attack", &specimen.attack()).as_bytes(),
            )?;
        }
        if self.harm {
            return self.output.whole(&harm);
        }
        let worst = WorstPlacements::up_to(k)?;
        if let Some(search) = worst.searches.last().filter(|_| self.search) {
            return self.show_search(search);
        }
        let both = PlacementsAndHarm { worst, harm };
        self.output.show(&both, &both, || {
            let harm = &both.harm;
            vec![
                findings(&both),
                both.sheet().lines(),
                findings(harm),
                harm.sheet().lines(),
                drawn(&both.plot()),
            ]
        })
    }
}

fn prove(k: u32) -> Result<(), Failure> {
    let work = |monitor: &Monitor| solver::prove_staircases(k, monitor);
    let grids = monitored(None, || "proving".into(), work).map_err(|_| Failure::StoppedProving)?;
    let layout = ron::ser::PrettyConfig::new().depth_limit(2).new_line("\n");
    print(ron::ser::to_string_pretty(&grids, layout).expect("steps are plain data") + "\n")
}
