//! Which members of a board recede because they are barred, and which stand out because they are open.

use rustc_hash::FxHashSet;

use super::content::Board;
use crate::grid::{CellSet, Place};
use crate::scene::marks::Mark;

#[derive(Debug, Default)]
pub(crate) struct Ground {
    pub(crate) receding: FxHashSet<Place>,
    /// Empty unless most of the block is barred: where most is open, there is nothing to point out.
    pub(crate) open: Vec<Place>,
}

impl Board {
    pub(crate) fn ground(&self) -> Ground {
        if self.marks.iter().all(|(_, mark)| *mark != Mark::Barred) {
            return Ground::default();
        }
        let is_barred = |place: &Place| self.marked(*place, Mark::Barred) == Some(true);
        let mut receding: FxHashSet<Place> = self.places().into_iter().filter(is_barred).collect();
        let n = self.grid.n;
        let members = CellSet::whole(n).cells().map(|cell| self.place(cell));
        let mut open = Vec::from_iter(members.filter(|place| !receding.contains(place)));
        if 2 * open.len() as u32 > n * n {
            open.clear();
        }
        // A target does not recede, unless it is a wide one that nothing else would show to be barred.
        receding.retain(|&place| {
            let is_wanted = [Mark::Target, Mark::Spared]
                .into_iter()
                .any(|mark| self.marked(place, mark).is_some());
            let is_unharmed = self.shown(place).look.is_unharmed();
            let is_alone = self.marks.contains(&(self.grid.rect(place), Mark::Target));
            !is_wanted || is_unharmed && open.is_empty() && !is_alone
        });
        Ground { receding, open }
    }
}
