//! The tabs of the lab: what each says to a newcomer, and what it computes.

use super::dials::{Dial, Setup};
use crate::engine::Monitor;
use crate::lab::census::{Pairs, Singles};
use crate::lab::cost::Cost;
use crate::lab::hierarchy::{Fewest, Hierarchy};
use crate::lab::plot::{Body, Dot, Series};
use crate::lab::random::{Experiment, Sweep};
use crate::lab::worst::{Harm, Specimen, WorstPlacements};
use crate::lab::{MAX_K, MAX_PLAYABLE_K, N, Plot, Refusal, Sheet, Study, paper_grid};
use crate::words::plural;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Subject {
    Single,
    Pairs,
    Worst,
    Harm,
    Random,
    Collapse,
    Hierarchy,
    Cost,
}

/// A study, ready to draw.
pub(super) struct View {
    pub(super) plot: Plot,
    pub(super) findings: Vec<String>,
    pub(super) sheet: Sheet,
    /// The command line that gives the same figures.
    pub(super) command: String,
    pub(super) complete: bool,
    /// What opens in the game, or why nothing does.
    pub(super) placement: Result<Specimen, Unplayable>,
}

#[derive(Debug, thiserror::Error)]
pub(super) enum Unplayable {
    #[error("There is no placement here to play.")]
    NoPlacement,
    #[error("That grid is too large to play. Slide to a smaller one first.")]
    TooLarge,
    #[error("The source stands there. Choose another square.")]
    OnSource,
}

impl View {
    fn of(study: &impl Study, arguments: &str) -> Self {
        Self::showing((study.plot(), study.sheet()), study.findings(), arguments)
    }

    fn showing((plot, sheet): (Plot, Sheet), findings: Vec<String>, arguments: &str) -> Self {
        Self {
            plot,
            findings,
            sheet,
            command: format!("turncoat theorem {arguments}"),
            complete: true,
            placement: Err(Unplayable::NoPlacement),
        }
    }
}

impl Subject {
    pub(super) const ALL: [Self; 8] = [
        Self::Single,
        Self::Pairs,
        Self::Worst,
        Self::Harm,
        Self::Random,
        Self::Collapse,
        Self::Hierarchy,
        Self::Cost,
    ];

    pub(super) fn name(self) -> &'static str {
        [
            "One traitor",
            "Pairs",
            "Worst",
            "Harm",
            "Random",
            "Collapse",
            "Hierarchy",
            "Cost",
        ][self as usize]
    }

    /// At most two lines of the smallest window.
    pub(super) fn introduction(self) -> &'static str {
        match self {
            Self::Single => {
                "A reliable node gets the truth and no lie, whatever the traitors do. Each square shows how many of 100 nodes stay so with one traitor standing there."
            }
            Self::Pairs => {
                "Two traitors that touch can vouch for each other's lie. Others can spoil a side of their cluster: it is then incorrect, a traitor of the tier above."
            }
            Self::Worst => {
                "Theorem 2: each tier doubles the traitors that a grid can take, wherever they stand, and still keep 96% of its nodes reliable. Is any placement worse?"
            }
            Self::Harm => {
                "Theorem 2 caps the nodes that can be fooled or starved. Real attacks stay under its ceiling, and twice as many traitors as it covers take the grid."
            }
            Self::Random => {
                "Theorem 3: if one node in 100,000 is a traitor by chance, a grid of any size loses at most one in 10,000 on average. Sample some grids; lower is better."
            }
            Self::Collapse => {
                "Past the rate that Theorem 3 covers, nothing is promised. Each grid holds far longer, then falls, and the more tiers it has the more suddenly."
            }
            Self::Hierarchy => {
                "In a flat network, two traitors that touch anywhere can fool it all, and a large one is sure to have them. Tiers keep such a pair's harm in its cluster."
            }
            Self::Cost => {
                "Safety is paid for in packets: every word between two clusters is put to ten votes inside the listener. The paper does not count them; this does."
            }
        }
    }

    /// With none, the arrows move a cursor.
    pub(super) fn dials(self) -> &'static [Dial] {
        match self {
            Self::Single | Self::Pairs => &[],
            Self::Worst | Self::Collapse | Self::Cost => &[Dial::Grid(MAX_K)],
            Self::Harm => &[Dial::Budget, Dial::Grid(MAX_PLAYABLE_K)],
            Self::Random => &[Dial::Rate, Dial::Grid(MAX_K), Dial::Trials, Dial::Seed],
            Self::Hierarchy => &[Dial::Rate, Dial::Grid(MAX_K)],
        }
    }

    pub(super) fn first_setup(self) -> Setup {
        Setup::on(match self {
            Self::Worst => 2,
            Self::Collapse => 4,
            Self::Hierarchy => MAX_K,
            _ => 3,
        })
    }

    /// Whether its curves can be shown before its samples are in.
    pub(super) fn has_preview(self) -> bool {
        matches!(self, Self::Collapse | Self::Hierarchy)
    }

    /// `None` if it was stopped with nothing to show.
    pub(super) fn compute(self, setup: Setup, monitor: &Monitor) -> Result<Option<View>, Refusal> {
        let Setup {
            k,
            rate,
            trials,
            seed,
            ..
        } = setup;
        Ok(match self {
            Self::Single => Some(single(setup)),
            Self::Pairs => Some(pairs(setup)),
            Self::Worst => {
                let placement = (k <= MAX_PLAYABLE_K).then(|| Specimen::worst(k));
                let placement = placement.ok_or(Unplayable::TooLarge);
                Some(View {
                    placement,
                    ..View::of(&WorstPlacements::up_to(k)?, &format!("worst --k {k}"))
                })
            }
            Self::Harm => harm(&Harm::run(k, monitor)?, setup.budget),
            Self::Random => Experiment::on(paper_grid(k), rate, trials, seed)?
                .run(monitor)
                .ok()
                .map(|sample| {
                    let arguments = format!(
                        "random --k {k} --rate {rate:e} --trials {} --seed {seed}",
                        sample.trials
                    );
                    View {
                        complete: sample.complete,
                        ..View::of(&sample, &arguments)
                    }
                }),
            Self::Collapse => {
                let sweep = Sweep::up_to(paper_grid(k), None, seed, monitor)?;
                let view = View::of(&sweep, &format!("random --sweep --k {k}"));
                Some(View {
                    complete: sweep.complete,
                    sheet: sweep.thresholds(),
                    ..view
                })
            }
            Self::Hierarchy => {
                let study = Hierarchy::up_to(paper_grid(k), rate, seed, monitor)?;
                let view = if setup.overview {
                    View::of(&Fewest(&study), &format!("hierarchy --k {k} --fewest"))
                } else {
                    View::of(&study, &format!("hierarchy --k {k} --rate {rate:e}"))
                };
                Some(View {
                    complete: study.complete,
                    ..view
                })
            }
            Self::Cost => Some(View::of(
                &Cost::as_far_as(paper_grid(k))?,
                &format!("cost --k {k}"),
            )),
        })
    }
}

fn single(Setup { cursor, .. }: Setup) -> View {
    let singles = Singles::of_side(N);
    let placement = Specimen::lone(cursor).ok_or(Unplayable::OnSource);
    let mut view = View {
        placement,
        ..View::of(&singles, "table")
    };
    let here = singles
        .placements
        .iter()
        .filter(|single| single.at == cursor);
    view.findings.splice(
        ..0,
        here.map(|single| format!("A traitor at {cursor} leaves {} reliable.", single.reliable)),
    );
    view
}

fn pairs(
    Setup {
        cursor, overview, ..
    }: Setup,
) -> View {
    let pairs = Pairs::of_side(N);
    let shown = if overview {
        (pairs.plot(), pairs.sheet())
    } else {
        (pairs.partners(cursor), pairs.sheet_with(cursor))
    };
    let mut view = View::showing(shown, pairs.findings(), "table --pairs");
    let fatal = pairs.fatal_partners(cursor);
    view.findings.insert(
        0,
        format!(
            "With one traitor at {cursor}, {fatal} places for another make the cluster incorrect."
        ),
    );
    view
}

fn harm(study: &Harm, budget: u64) -> Option<View> {
    let best = study.attacks.get(budget as usize - 1)?;
    let placement = study.placement(budget)?;
    let mut view = View::of(study, &format!("worst --k {} --harm", study.k));
    if let Body::Chart(chart) = &mut view.plot.body {
        let chosen = Dot::at(budget as f64, best.harmed as f64);
        chart.series.push(Series::dots(
            &format!("chosen: {}", plural(budget, "traitor")),
            [chosen],
        ));
    }
    Some(View {
        findings: vec![best.verdict()],
        complete: study.complete,
        placement: Ok(placement),
        ..view
    })
}
