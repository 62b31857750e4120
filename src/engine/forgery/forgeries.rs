//! All the packets that traitors forge about one value, held as a list or as a tree.

use std::hash::{Hash, Hasher};
use std::ops::{Deref, DerefMut};
use std::sync::{Arc, OnceLock};

use super::nested::Interner;
use super::tree::{Pieces, Tree};
use crate::engine::monitor::Monitor;
use crate::grid::Pos;
use crate::protocol::{Forged, Rules};

/// Derefs to a list with no repeats. One line of a script can stand for a million packets, so it is
/// compiled to a tree, which the folded engine runs as it is. The list is made only if it is read.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub(crate) struct Forgeries {
    /// Empty if there is a tree.
    list: Vec<Forged>,
    tree: Option<Arc<Unlisted>>,
}

#[derive(Debug)]
struct Unlisted {
    rules: Rules,
    tree: Tree,
    list: OnceLock<Vec<Forged>>,
}

impl PartialEq for Unlisted {
    fn eq(&self, other: &Self) -> bool {
        self.tree.sources == other.tree.sources
    }
}

impl Eq for Unlisted {}

impl Hash for Unlisted {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.tree.sources.hash(state);
    }
}

impl Forgeries {
    pub(crate) const NONE: Self = Self {
        list: Vec::new(),
        tree: None,
    };

    /// `listed` has no repeats, but may share packets with `pieces`, which come from `interner`.
    pub(crate) fn new(
        rules: &Rules,
        listed: Vec<Forged>,
        pieces: Pieces,
        interner: &mut Interner,
        monitor: &Monitor,
    ) -> Self {
        if pieces.ballots.is_empty() && pieces.sources.is_empty() {
            return listed.into();
        }
        Self::of_tree(rules, Tree::new(rules, &listed, pieces, interner, monitor))
    }

    /// Less all that `senders` forge.
    pub(in crate::engine) fn without(&self, senders: &[Pos]) -> Self {
        let stays = |forged: &Forged| !senders.contains(&forged.sender());
        match self.tree.as_deref() {
            Some(Unlisted { rules, tree, .. }) => {
                Self::of_tree(rules, tree.without(rules, senders))
            }
            None => self.list.iter().copied().filter(stays).collect(),
        }
    }

    fn of_tree(rules: &Rules, tree: Tree) -> Self {
        Self {
            list: Vec::new(),
            tree: Some(Arc::new(Unlisted {
                rules: *rules,
                tree,
                list: OnceLock::new(),
            })),
        }
    }

    /// The length of the list.
    pub(crate) fn len(&self) -> usize {
        self.tree
            .as_ref()
            .map_or(self.list.len(), |unlisted| unlisted.tree.size.entries)
    }

    pub(crate) fn is_empty(&self) -> bool {
        self.len() == 0
    }

    pub(crate) fn packets(&self) -> u64 {
        let listed = || self.list.iter().map(Forged::count).sum();
        self.tree
            .as_ref()
            .map_or_else(listed, |unlisted| unlisted.tree.size.packets)
    }

    /// If `monitor` is stopped, some packets may be missing.
    pub(in crate::engine) fn tree(&self, rules: &Rules, monitor: &Monitor) -> Tree {
        match &self.tree {
            Some(unlisted) => unlisted.tree.clone(),
            None if self.list.is_empty() => Tree::default(),
            None => Tree::new(
                rules,
                &self.list,
                Pieces::default(),
                &mut Interner::default(),
                monitor,
            ),
        }
    }
}

impl Deref for Forgeries {
    type Target = Vec<Forged>;

    fn deref(&self) -> &Vec<Forged> {
        match self.tree.as_deref() {
            Some(Unlisted { rules, tree, list }) => list.get_or_init(|| tree.list(rules)),
            None => &self.list,
        }
    }
}

impl DerefMut for Forgeries {
    fn deref_mut(&mut self) -> &mut Vec<Forged> {
        if self.tree.is_some() {
            *self = self.to_vec().into();
        }
        &mut self.list
    }
}

impl From<Vec<Forged>> for Forgeries {
    fn from(list: Vec<Forged>) -> Self {
        Self { list, tree: None }
    }
}

impl FromIterator<Forged> for Forgeries {
    fn from_iter<I: IntoIterator<Item = Forged>>(list: I) -> Self {
        Vec::from_iter(list).into()
    }
}

impl IntoIterator for Forgeries {
    type Item = Forged;
    type IntoIter = std::vec::IntoIter<Forged>;

    fn into_iter(mut self) -> Self::IntoIter {
        std::mem::take(&mut *self).into_iter()
    }
}

impl<'a> IntoIterator for &'a Forgeries {
    type Item = &'a Forged;
    type IntoIter = std::slice::Iter<'a, Forged>;

    fn into_iter(self) -> Self::IntoIter {
        self.iter()
    }
}
