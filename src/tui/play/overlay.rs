//! What the map shows of the nodes, and the line that describes the one under the cursor.

use std::cell::OnceCell;

use super::desk::{Desk, Scored};
use crate::engine::Fate;
use crate::grid::{Cell, Place, Side};
use crate::tui::map::{Layers, Mark, level_marks};

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) enum Kind {
    #[default]
    Outcome,
    Reliable,
    Correct,
    Lanes,
    Ring,
}

#[derive(Default)]
pub(crate) struct Overlay {
    pub(crate) kind: Kind,
    layers: OnceCell<Layers>,
}

impl Overlay {
    /// G_1 has neither clusters nor lanes.
    pub(crate) fn next(&mut self, k: u32) {
        self.kind = match self.kind {
            Kind::Outcome => Kind::Reliable,
            Kind::Reliable if k > 1 => Kind::Correct,
            Kind::Correct => Kind::Lanes,
            Kind::Reliable | Kind::Lanes => Kind::Ring,
            Kind::Ring => Kind::Outcome,
        };
        self.forget();
    }

    pub(crate) fn forget(&mut self) {
        self.layers.take();
    }

    pub(crate) fn name(&self) -> &'static str {
        ["outcome", "reliable set", "correct clusters", "lanes", "ring"][self.kind as usize]
    }

    pub(crate) fn explanation(&self) -> &'static str {
        [
            "Overlay: who ends up believing what.",
            "Overlay: the reliable set. No script can harm it, provided that the source is in it too. An x is outside; {why} says why.",
            "Overlay: a # cluster is not correct, and counts as a traitor one tier up; {why} says why.",
            "Overlay: the lanes round the cursor's cluster. A cross is a lane with a traitor at one end.",
            "Overlay: the ring round the cursor. A vouch for this node must travel along it.",
        ][self.kind as usize]
    }

    pub(crate) fn is_theory(&self) -> bool {
        matches!(self.kind, Kind::Reliable | Kind::Correct)
    }

    pub(crate) fn layers<'a>(&'a self, scored: &'a Scored) -> &'a Layers {
        let (grid, reliability) = (scored.verdict.outcome.grid, &scored.verdict.reliability);
        match self.kind {
            Kind::Reliable => self.layers.get_or_init(|| Layers::of_reliable_set(grid, reliability)),
            Kind::Correct => self.layers.get_or_init(|| Layers::of_correct_blocks(grid, reliability)),
            _ => &scored.layers,
        }
    }
}

impl Desk {
    /// What the overlay has to say of the node under the cursor.
    pub(super) fn cursor_words(&self) -> String {
        let (grid, node) = (self.level.grid(), self.view.cursor);
        let (cluster, verdict) = (grid.holder(node, 1), self.scored.as_ref().map(|scored| &scored.verdict));
        let what = match (self.overlay.kind, verdict) {
            (Kind::Lanes, _) => return self.open_lanes(cluster),
            (Kind::Correct, Some(verdict)) => {
                let correct = verdict.reliability.block(cluster).1.correct;
                return format!("{cluster} is {}", if correct { "correct" } else { "not correct" });
            }
            _ if self.stage.has_traitor(node) => "traitor",
            _ if node == self.level.source => "the source",
            (Kind::Reliable, Some(verdict)) if verdict.reliability.contains(node) => {
                if verdict.guarantees.source_reliable {
                    "reliable"
                } else {
                    "reliable, but the source is not"
                }
            }
            (Kind::Reliable, Some(_)) => "not reliable",
            (_, verdict) => verdict
                .map(|verdict| verdict.outcome.fate(node))
                .filter(|&fate| fate != Fate::Traitor)
                .map_or("", Fate::name),
        };
        let barred = match level_marks(&self.level)
            .into_iter()
            .filter(|(region, _)| region.contains(node))
            .map(|(_, mark)| mark)
            .min()
        {
            Some(Mark::Barred) => ", barred",
            Some(Mark::Target) => ", target",
            Some(_) => ", to be spared",
            None => "",
        };
        let holders: String = (1..grid.k).map(|tier| format!(" · {}", grid.holder(node, tier))).collect();
        format!("{what}{barred}{holders}")
    }

    fn open_lanes(&self, cluster: Place) -> String {
        let grid = self.level.grid();
        let count = |side: Side| {
            let next = grid.neighbour(cluster, side)?;
            let is_held = |block, side, lane| {
                self.stage.has_traitor(grid.child(block, Cell::on_side(grid.n, side, lane)).pos)
            };
            let open = (0..grid.n)
                .filter(|&lane| !is_held(cluster, side, lane) && !is_held(next, side.opposite(), lane))
                .count();
            Some(format!("{}{open} ", &side.to_string()[..1]))
        };
        format!(
            "open {}· quorum {}",
            Side::ALL.into_iter().filter_map(count).collect::<String>(),
            self.stage.rules.quorum
        )
    }
}
