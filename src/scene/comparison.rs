//! One placement under all five protocols, as a map and its counts for each.

use super::legend::{Legend, Sign};
use super::map::{Class, Layers, Map, fates};
use crate::engine::{Counts, Monitor, Outcome, Stopped};
use crate::rivals::{Contender, Scenario};

pub(crate) struct Comparison {
    pub(crate) scenario: Scenario,
    pub(crate) panels: Vec<Panel>,
}

pub(crate) struct Panel {
    pub(crate) contender: Contender,
    pub(crate) counts: Counts,
    layers: Layers,
}

impl Panel {
    pub(crate) fn new(contender: Contender, outcome: &Outcome) -> Self {
        Self {
            contender,
            counts: outcome.counts(),
            layers: Layers::of_outcome(outcome, &outcome.lie_names(), true),
        }
    }
}

impl Comparison {
    /// The grid has passed [`crate::rivals::TooLarge::check`].
    pub(crate) fn of(scenario: Scenario, monitor: &Monitor) -> Result<Self, Stopped> {
        let panel = |each: Contender| Ok(Panel::new(each, &each.monitored(&scenario, monitor)?));
        let panels = Contender::ALL
            .into_iter()
            .map(panel)
            .collect::<Result<_, _>>()?;
        Ok(Self { scenario, panels })
    }

    pub(crate) fn map<'a>(&'a self, panel: &'a Panel) -> Map<'a> {
        Map::new(&panel.layers, &self.scenario.traitors, self.scenario.source)
    }

    /// The fates that are on any of the maps.
    pub(crate) fn legend(&self) -> Legend {
        let mut legend = Legend::default();
        for (at, (class, name, _)) in fates(Counts::default(), true).into_iter().enumerate() {
            if self
                .panels
                .iter()
                .any(|panel| fates(panel.counts, true)[at].2 > 0)
            {
                legend.add(Sign::Nodes(class), name);
            }
        }
        legend.add(Sign::Nodes(Class::Source), "source");
        legend
    }
}
