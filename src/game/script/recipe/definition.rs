//! A recipe, its arrows, and one use of it.

use std::hash::{DefaultHasher, Hash, Hasher};
use std::sync::Arc;

use rustc_hash::{FxHashMap, FxHashSet};

use super::{Pose, Symmetry};
use crate::grid::{Cell, Grid, Place, Pos, Side};
use crate::protocol::{Hearing, Slot, Slots};
use crate::words::quoted;

/// Every packet that a block's members can send, with another recipe on each lane.
const MAX_ARROWS: usize = 20_000;

/// A line holds the recipe that it uses, and that one holds those below it, so a plan needs no library.
#[derive(Debug)]
pub(crate) struct Recipe {
    pub(crate) name: Arc<str>,
    pub(crate) arrows: Vec<Arrow>,
    /// Why it cannot be used anywhere. Only a file can give it one.
    pub(crate) flaw: Option<String>,
    /// The tier of the members that its arrows join.
    pub(crate) tier: u32,
    /// Whether any of its traitors stand in its block, and not all across the border.
    pub(crate) is_inside: bool,
    /// Stands for the name and all below, so that comparing never unfolds it.
    digest: u64,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Arrow {
    pub(crate) shape: Shape,
    /// Above the nodes an arrow is a ballot, and this is how its votes are forged.
    pub(crate) votes: Option<Votes>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(crate) enum Shape {
    /// A claim, or a vouch for `centre`. Positions count from the block's own top left.
    Inside {
        from: Pos,
        to: Side,
        centre: Option<Pos>,
    },
    /// The `Cross` that makes the author of a vote cast it, whichever lane that is.
    Cross,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Votes {
    /// By default those of a `Stuff`.
    pub(crate) lanes: Option<Vec<u32>>,
    pub(crate) by: Usage,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Usage {
    pub(crate) recipe: Arc<Recipe>,
    /// By default the first that fits the traitors.
    pub(crate) pose: Option<Pose>,
}

impl PartialEq for Recipe {
    fn eq(&self, other: &Self) -> bool {
        self.digest == other.digest
    }
}

impl Eq for Recipe {}

impl Hash for Recipe {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.digest.hash(state);
    }
}

impl Recipe {
    pub(crate) fn new(name: Arc<str>, arrows: Vec<Arrow>) -> Arc<Self> {
        let below = || {
            arrows
                .iter()
                .filter_map(|arrow| Some(&arrow.votes.as_ref()?.by.recipe))
        };
        let flaw = if arrows.len() > MAX_ARROWS {
            Some(format!(
                "the recipe {} has more than 20,000 arrows, which is the limit",
                quoted(&name)
            ))
        } else {
            below().find_map(|recipe| recipe.flaw.clone())
        };
        let tier = below().map(|recipe| recipe.tier + 1).max().unwrap_or(0);
        let is_inside = arrows.iter().any(|arrow| arrow.shape != Shape::Cross)
            || below().any(|recipe| recipe.is_inside);
        let mut hasher = DefaultHasher::new();
        (&name, &arrows).hash(&mut hasher);
        Arc::new(Self {
            name,
            arrows,
            flaw,
            tier,
            is_inside,
            digest: hasher.finish(),
        })
    }

    /// Stands where a file names a recipe that cannot be had.
    pub(super) fn flawed(name: Arc<str>, flaw: String) -> Arc<Self> {
        let mut hasher = DefaultHasher::new();
        name.hash(&mut hasher);
        Arc::new(Self {
            name,
            arrows: Vec::new(),
            flaw: Some(flaw),
            tier: 0,
            is_inside: false,
            digest: hasher.finish(),
        })
    }

    pub(crate) fn quoted(&self) -> String {
        quoted(&self.name)
    }

    /// How many members of its block need traitors: those that send, or that hear a ballot.
    pub(crate) fn actors(&self) -> usize {
        let actor = |arrow: &Arrow| match (arrow.shape, &arrow.votes) {
            (Shape::Inside { from, .. }, None) => Some(from),
            (Shape::Inside { from, to, .. }, Some(_)) => from.offset(to.offset()),
            (Shape::Cross, _) => None,
        };
        FxHashSet::from_iter(self.arrows.iter().filter_map(actor)).len()
    }

    /// The recipes that its arrows use, with repeats.
    pub(crate) fn below(&self) -> impl Iterator<Item = &Arc<Self>> {
        self.arrows
            .iter()
            .filter_map(|arrow| Some(&arrow.votes.as_ref()?.by.recipe))
    }

    /// Each of `recipes` and of those below them, once, with a recipe after all that it uses.
    pub(crate) fn closure<'a>(recipes: impl IntoIterator<Item = &'a Arc<Self>>) -> Vec<Arc<Self>> {
        fn visit(recipe: &Arc<Recipe>, seen: &mut FxHashSet<u64>, found: &mut Vec<Arc<Recipe>>) {
            if seen.insert(recipe.digest) {
                recipe.below().for_each(|below| visit(below, seen, found));
                found.push(recipe.clone());
            }
        }
        let mut seen = FxHashSet::default();
        let mut found = Vec::new();
        recipes
            .into_iter()
            .for_each(|recipe| visit(recipe, &mut seen, &mut found));
        found
    }

    /// What each of `recipes` and of those below them becomes, when `change` is made from the bottom up.
    pub(crate) fn rewritten<'a>(
        recipes: impl IntoIterator<Item = &'a Arc<Self>>,
        mut change: impl FnMut(Arc<Self>) -> Arc<Self>,
    ) -> FxHashMap<Arc<Self>, Arc<Self>> {
        let mut new: FxHashMap<Arc<Self>, Arc<Self>> = FxHashMap::default();
        for old in Self::closure(recipes) {
            let rebuilt = if old.below().all(|below| new[below] == *below) {
                old.clone()
            } else {
                let mut arrows = old.arrows.clone();
                for votes in arrows.iter_mut().filter_map(|arrow| arrow.votes.as_mut()) {
                    votes.by.recipe = new[&votes.by.recipe].clone();
                }
                Self::new(old.name.clone(), arrows)
            };
            new.insert(old, change(rebuilt));
        }
        new
    }
}

impl Usage {
    /// "(3, 4) claims East and South", for the first node of the cluster `block` that claims.
    pub(crate) fn claim_words(&self, grid: Grid, block: Place) -> Option<String> {
        let pose = self.pose.filter(|_| block.tier == 1)?;
        let posed = self
            .recipe
            .arrows
            .iter()
            .filter_map(|arrow| arrow.posed(grid.n, pose).ok());
        let claims = Vec::from_iter(posed.filter_map(|arrow| match arrow.shape {
            Shape::Inside {
                from,
                to,
                centre: None,
            } => Some((from, to)),
            _ => None,
        }));
        let first = claims.first()?.0;
        let corner = grid.rect(block).from;
        let sides = claims.iter().filter(|(from, _)| *from == first);
        let sides = Vec::from_iter(sides.map(|(_, side)| format!("{side:?}")));
        let claimant = Pos::new(corner.row + first.row, corner.col + first.col);
        Some(format!("{claimant} claims {}", sides.join(" and ")))
    }
}

impl Shape {
    pub(crate) fn of(from: Cell, slot: Slot) -> Self {
        let at = |cell: Cell| Pos::new(cell.row(), cell.col());
        Self::Inside {
            from: at(from),
            to: slot.side(),
            centre: slot.centre().map(|by| at(from.moved(by))),
        }
    }

    pub(crate) fn of_hearing(grid: Grid, hearing: Hearing) -> Self {
        hearing.slot(grid).map_or(Self::Cross, |slot| {
            Self::of(grid.cell(hearing.sender(grid)), slot)
        })
    }

    /// The sender and its packet in a block of side `n`. `None` for a `Cross`.
    pub(crate) fn laid(self, n: u32, pose: Pose) -> Result<Option<(Cell, Slot)>, String> {
        let Self::Inside { from, to, centre } = self else {
            return Ok(None);
        };
        let (side, outside) = (pose.symmetry().side(to), || {
            "it would run over the side".to_owned()
        });
        let sender = pose.cell(n, from).ok_or_else(outside)?;
        sender.checked_move(n, side.offset()).ok_or_else(outside)?;
        let Some(written) = centre else {
            return Ok(Some((sender, Slot::claim(side))));
        };
        let centre = pose.cell(n, written).ok_or_else(outside)?;
        let names = |slot: &Slot| {
            slot.centre()
                .is_some_and(|by| sender.checked_move(n, by) == Some(centre))
        };
        let slot = Slots::open_to(sender, n, true)
            .towards(side)
            .iter()
            .find(names);
        let off_ring = || {
            format!("the ring of {written} does not hold both {from} and its neighbour to the {to}")
        };
        Ok(Some((sender, slot.ok_or_else(off_ring)?)))
    }
}

impl Arrow {
    /// The same arrow once its block is put in `pose`, if it still lies inside.
    /// The lanes of a `Cross` are on the side of its vote, which is not known here, so they stay.
    pub(crate) fn posed(&self, n: u32, pose: Pose) -> Result<Self, String> {
        let shape = self
            .shape
            .laid(n, pose)?
            .map_or(Shape::Cross, |(from, slot)| Shape::of(from, slot));
        let votes = self.votes.as_ref().map(|votes| match self.shape {
            Shape::Inside { to, .. } => votes.spun(n, to.opposite(), pose.symmetry()),
            Shape::Cross => Votes {
                by: votes.by.spun(pose.symmetry()),
                lanes: votes.lanes.clone(),
            },
        });
        Ok(Self { shape, votes })
    }
}

impl Votes {
    fn spun(&self, n: u32, side: Side, symmetry: Symmetry) -> Self {
        let lanes = self.lanes.as_ref().map(|lanes| {
            let mut lanes: Vec<u32> = lanes
                .iter()
                .map(|&lane| symmetry.lane(n, side, lane))
                .collect();
            lanes.sort_unstable();
            lanes
        });
        Self {
            lanes,
            by: self.by.spun(symmetry),
        }
    }
}

impl Usage {
    pub(crate) fn of(recipe: Arc<Recipe>) -> Self {
        Self { recipe, pose: None }
    }

    fn spun(&self, symmetry: Symmetry) -> Self {
        Self {
            recipe: self.recipe.clone(),
            pose: self.pose.map(|pose| symmetry.after(pose)),
        }
    }
}
