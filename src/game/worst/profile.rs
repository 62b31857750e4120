//! What a pattern of faulty members does to its block, as the tier above sees it.
//!
//! This is the paper's correct macro-node (Definition 3), taken for the truth and for lies apart,
//! and with the broken lanes of each side counted. So it serves any quorum.

use std::sync::{Arc, LazyLock, Mutex};

use rayon::prelude::*;
use rustc_hash::FxHashMap;

use super::question::Wrong;
use crate::grid::{Cell, CellSet, Side, subsets};
use crate::protocol::{RING, Rules};
use crate::theory::Service;

/// The patterns whose classes are remembered from one search to the next, at 16 bytes each.
const REMEMBERED: usize = 1 << 20;

/// More is worse in every field. The *core* of a block is the members that hear the truth together.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(super) struct Profile {
    /// The members outside the core, the faulty ones included.
    pub(super) lost: u8,
    /// By side, the lanes whose vote misses some of the core.
    pub(super) deaf: [u8; 4],
    /// By side, the lanes whose member is outside the core.
    pub(super) mute: [u8; 4],
    /// By side, the lanes whose member is faulty.
    pub(super) forged: [u8; 4],
    /// The faulty members can make a correct one accept a lie.
    pub(super) forges: bool,
}

impl Profile {
    /// As bad as any pattern can be.
    pub(super) fn worst(n: u32) -> Self {
        let side = [n as u8; 4];
        Self {
            lost: (n * n) as u8,
            deaf: side,
            mute: side,
            forged: side,
            forges: true,
        }
    }

    /// As bad as any of `classes`.
    pub(super) fn covering(classes: &[PatternClass]) -> Self {
        let profiles = classes.iter().map(|class| class.profile);
        profiles.fold(Self::default(), Self::join)
    }

    /// As bad as either.
    fn join(self, other: Self) -> Self {
        let most = |a: [u8; 4], b: [u8; 4]| std::array::from_fn(|side| a[side].max(b[side]));
        Self {
            lost: self.lost.max(other.lost),
            deaf: most(self.deaf, other.deaf),
            mute: most(self.mute, other.mute),
            forged: most(self.forged, other.forged),
            forges: self.forges || other.forges,
        }
    }

    /// Whether the truth crosses both ways between this block and the one on its `side`.
    pub(super) fn carries_truth(&self, rules: &Rules, side: Side, other: &Self) -> bool {
        let here = side as usize;
        let there = side.opposite() as usize;
        let broken = (self.mute[here] + other.deaf[there]).max(self.deaf[here] + other.mute[there]);
        u32::from(broken) + rules.quorum <= rules.grid.n
    }

    /// Whether too few lanes between this block and the one on its `side` are faulty to forge a packet.
    pub(super) fn stops_lies(&self, rules: &Rules, side: Side, other: &Self) -> bool {
        u32::from(self.forged[side as usize] + other.forged[side.opposite() as usize])
            < rules.quorum
    }
}

/// A set of patterns: every way to add `size` of `cells` to the `fixed` members of a block.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) struct Family {
    pub(super) n: u32,
    pub(super) zones: bool,
    pub(super) wrong: Wrong,
    /// The member that holds the source, if the block has it.
    pub(super) source: Option<Cell>,
    pub(super) fixed: CellSet,
    pub(super) cells: CellSet,
    pub(super) size: u32,
}

/// The patterns of a family that share a profile, less their fixed members.
pub(super) struct PatternClass {
    pub(super) profile: Profile,
    pub(super) patterns: Vec<CellSet>,
}

impl Family {
    /// The mildest first. The caller keeps the family to a few thousand patterns.
    pub(super) fn classes(self) -> Arc<[PatternClass]> {
        type Known = (FxHashMap<Family, Arc<[PatternClass]>>, usize);
        static KNOWN: LazyLock<Mutex<Known>> = LazyLock::new(Mutex::default);
        let known = || KNOWN.lock().expect("no thread panics with the lock held");
        if let Some(classes) = known().0.get(&self) {
            return classes.clone();
        }
        let patterns: Vec<CellSet> = subsets(self.cells.cells().collect(), self.size as usize)
            .map(CellSet::from_iter)
            .collect();
        let mut profiled: Vec<_> = patterns
            .par_iter()
            .with_min_len(256)
            .map(|&added| (self.profile(added), added))
            .collect();
        profiled.sort_by_key(|(profile, _)| *profile);
        let class = |alike: &[(Profile, CellSet)]| PatternClass {
            profile: alike[0].0,
            patterns: alike.iter().map(|(_, pattern)| *pattern).collect(),
        };
        let classes: Arc<[PatternClass]> =
            profiled.chunk_by(|a, b| a.0 == b.0).map(class).collect();
        let mut known = known();
        if known.1 > REMEMBERED {
            *known = Known::default();
        }
        known.0.insert(self, classes.clone());
        known.1 += 1 + patterns.len();
        classes
    }

    /// A value that the question does not mind is left at its best, which makes for fewer classes.
    pub(super) fn profile(&self, added: CellSet) -> Profile {
        let n = self.n;
        let faulty = self.fixed | added;
        if self.source.is_some_and(|source| faulty.has(source)) {
            return Profile::worst(n);
        }
        let by_side =
            |members: CellSet| Side::ALL.map(|side| members.lanes(n, side).count_ones() as u8);
        let mut profile = Profile {
            lost: faulty.count() as u8,
            ..Profile::default()
        };
        if self.wrong.minds_lies() {
            let touching = RING
                .iter()
                .any(|&step| !(faulty.shifted(step) & faulty).is_empty());
            profile.forges = touching || !self.zones && !faulty.is_empty();
            profile.forged = by_side(faulty);
        }
        if self.wrong.minds_truth() {
            let (core, heard) = self.core(faulty);
            profile.lost = (n * n - core.count()) as u8;
            profile.mute = by_side(CellSet::whole(n) - core);
            profile.deaf = by_side(CellSet::whole(n) - heard);
        }
        profile
    }

    /// The core, and the voters that all of it hears. Any set would do as a core; this is a large
    /// one. The truth goes no less far without control zones, so it is a core there too.
    fn core(&self, faulty: CellSet) -> (CellSet, CellSet) {
        let n = self.n;
        let whole = CellSet::whole(self.n);
        let reach = CellSet::transposed(&Service::of(n, faulty).reached);
        let border = Side::ALL
            .into_iter()
            .fold(CellSet::EMPTY, |all, side| all | CellSet::side(n, side));
        let wide = border
            .cells()
            .filter(|voter| 2 * reach[voter.index()].count() > n * n);
        let core = wide
            .chain(self.source)
            .fold(whole - faulty, |core, author| core & reach[author.index()]);
        let is_heard = |voter: &Cell| (core - reach[voter.index()]).is_empty();
        (core, (border - faulty).cells().filter(is_heard).collect())
    }
}
