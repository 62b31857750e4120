//! A recipe, its arrows, and one use of it.

use std::hash::{DefaultHasher, Hash, Hasher};
use std::sync::Arc;

use rustc_hash::{FxHashMap, FxHashSet};

use super::Pose;
use crate::game::error::{BadRoute, Flaw, ScriptError};
use crate::grid::{Cell, Grid, Pos, Side};
use crate::protocol::{Broadcast, Hearing, Rules, Slot, Slots};
use crate::words::quoted;

/// Enough for every packet that a block's members can send, with another recipe on each lane.
const MAX_ARROWS: usize = 20_000;

/// A line holds the recipe that it uses, and that one holds those below it, so a plan needs no library.
#[derive(Debug)]
pub(crate) struct Recipe {
    pub(crate) name: Arc<str>,
    pub(crate) arrows: Vec<Arrow>,
    /// Why it cannot be used anywhere. Only a file can give it one.
    pub(crate) flaw: Option<Flaw>,
    /// The tier of the members that its arrows join.
    pub(crate) tier: u32,
    /// Whether any of its traitors stand in its block, and not all across the border.
    pub(crate) is_inside: bool,
    /// A hash of the name, the arrows and the recipes below, which makes comparing cheap.
    digest: u64,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Arrow {
    pub(crate) route: Route,
    /// Above the nodes an arrow is a ballot, and this is how its votes are forged.
    pub(crate) votes: Option<Votes>,
}

/// Where an arrow runs.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Route {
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

/// A recipe, and how it lies where it is used.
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
        let below = || arrows.iter().filter_map(Arrow::recipe);
        let flaw = if arrows.len() > MAX_ARROWS {
            Some(Flaw::TooLong {
                name: name.clone(),
                limit: MAX_ARROWS,
            })
        } else {
            below().find_map(|recipe| recipe.flaw.clone())
        };
        let tier = below().map(|recipe| recipe.tier + 1).max().unwrap_or(0);
        let is_inside = arrows.iter().any(|arrow| arrow.route != Route::Cross)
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

    /// A placeholder for a recipe that a file names but does not properly define.
    pub(super) fn flawed(name: Arc<str>, flaw: Flaw) -> Arc<Self> {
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
        let actor = |arrow: &Arrow| match (arrow.route, &arrow.votes) {
            (Route::Inside { from, .. }, None) => Some(from),
            (Route::Inside { from, to, .. }, Some(_)) => from.offset(to.offset()),
            (Route::Cross, _) => None,
        };
        FxHashSet::from_iter(self.arrows.iter().filter_map(actor)).len()
    }

    /// The recipes that its arrows use, with repeats.
    pub(crate) fn below(&self) -> impl Iterator<Item = &Arc<Self>> {
        self.arrows.iter().filter_map(Arrow::recipe)
    }

    /// Each of `recipes` and of those below them, once, with a recipe after all that it uses.
    pub(crate) fn closure<'a>(recipes: impl IntoIterator<Item = &'a Arc<Self>>) -> Vec<Arc<Self>> {
        fn visit(recipe: &Arc<Recipe>, seen: &mut FxHashSet<u64>, found: &mut Vec<Arc<Recipe>>) {
            if seen.insert(recipe.digest) {
                for below in recipe.below() {
                    visit(below, seen, found);
                }
                found.push(recipe.clone());
            }
        }
        let mut seen = FxHashSet::default();
        let mut found = Vec::new();
        for recipe in recipes {
            visit(recipe, &mut seen, &mut found);
        }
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

    /// What each of `recipes` and of those below them becomes, once `new` takes the place of `old`.
    pub(crate) fn replacing(
        recipes: &[Arc<Self>],
        old: &Arc<Self>,
        new: &Arc<Self>,
    ) -> FxHashMap<Arc<Self>, Arc<Self>> {
        let swap = |part: Arc<Self>| if part == *old { new.clone() } else { part };
        Self::rewritten(recipes, swap)
    }
}

impl Usage {
    pub(crate) fn of(recipe: Arc<Recipe>) -> Self {
        Self { recipe, pose: None }
    }

    pub(crate) fn posed(recipe: Arc<Recipe>, pose: Pose) -> Self {
        let pose = Some(pose);
        Self { recipe, pose }
    }
}

impl Route {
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

    pub(crate) fn is_vouch(self) -> bool {
        matches!(self, Self::Inside { centre, .. } if centre.is_some())
    }

    /// The hearing that an arrow of a fitted recipe stands for, once its topic is known.
    pub(crate) fn hearing(self, rules: &Rules, about: Broadcast) -> Result<Hearing, ScriptError> {
        let grid = rules.grid;
        match self.laid(grid.n, Pose::default())? {
            Some((from, slot)) => Ok(about.hearing(grid, grid.child(about.block, from), slot)),
            None => about.crossing(rules).ok_or(ScriptError::CrossWithoutVote),
        }
    }

    /// The sender and its packet in a block of side `n`. `None` for a `Cross`.
    pub(crate) fn laid(self, n: u32, pose: Pose) -> Result<Option<(Cell, Slot)>, BadRoute> {
        let Self::Inside { from, to, centre } = self else {
            return Ok(None);
        };
        let side = pose.symmetry().side(to);
        let sender = pose.cell(n, from).ok_or(BadRoute::OverTheSide)?;
        sender
            .checked_move(n, side.offset())
            .ok_or(BadRoute::OverTheSide)?;
        let Some(centre) = centre else {
            return Ok(Some((sender, Slot::claim(side))));
        };
        let vouched = pose.cell(n, centre).ok_or(BadRoute::OverTheSide)?;
        let mut slots = Slots::inside(sender, n).towards(side).iter();
        let slot = slots
            .find(|slot| slot.centre().and_then(|by| sender.checked_move(n, by)) == Some(vouched))
            .ok_or(BadRoute::OffRing { centre, from, to })?;
        Ok(Some((sender, slot)))
    }
}

impl Arrow {
    fn recipe(&self) -> Option<&Arc<Recipe>> {
        Some(&self.votes.as_ref()?.by.recipe)
    }

    /// The same arrow once its block is put in `pose`, if it still lies inside.
    /// The lanes of a `Cross` are on the side of its vote, which is not known here, so they stay.
    pub(crate) fn posed(&self, n: u32, pose: Pose) -> Result<Self, BadRoute> {
        let route = self
            .route
            .laid(n, pose)?
            .map_or(Route::Cross, |(from, slot)| Route::of(from, slot));
        let symmetry = pose.symmetry();
        let mut votes = self.votes.clone();
        if let Some(Votes { lanes, by }) = &mut votes {
            by.pose = by.pose.map(|inner| symmetry.after(inner));
            if let (Some(lanes), Route::Inside { to, .. }) = (lanes, self.route) {
                for lane in lanes.iter_mut() {
                    *lane = symmetry.lane(n, to.opposite(), *lane);
                }
                lanes.sort_unstable();
            }
        }
        Ok(Self { route, votes })
    }
}
