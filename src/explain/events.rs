//! The moments of a playback that are worth jumping to.

use crate::engine::Outcome;
use crate::grid::{Board, NodeSet, Place};
use crate::protocol::{Rules, Value};
use crate::words::{capital, plural};

/// Lies that get events of their own: those with the most believers.
const LIES_TOLD: usize = 4;
/// Turned blocks that are announced for each lie.
const TURNS_TOLD: u32 = 3;

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Event {
    pub(crate) frame: usize,
    pub(crate) place: Place,
    pub(crate) text: String,
}

/// Reads events off the frames, one frame at a time.
pub(super) struct Chronicle {
    rules: Rules,
    stories: Vec<Story>,
    /// Pairs of a node and a value that it has accepted, in the last frame.
    beliefs: Option<u64>,
    pub(super) events: Vec<Event>,
}

/// How far one value has come.
struct Story {
    value: Value,
    believers: NodeSet,
    in_the_end: u64,
    turned: Board,
}

impl Chronicle {
    pub(super) fn new(rules: &Rules, end: &Outcome) -> Self {
        let story = |value, believers: &NodeSet| Story {
            value,
            believers: NodeSet::default(),
            in_the_end: believers.count(rules.grid),
            turned: Board::EMPTY,
        };
        let mut stories: Vec<_> =
            end.lies.iter().map(|(words, set)| story(Value::Lie(words.clone()), set)).collect();
        stories.sort_by_key(|story| std::cmp::Reverse(story.in_the_end));
        stories.truncate(LIES_TOLD);
        stories.insert(0, story(Value::Truth, &end.truth));
        Self { rules: *rules, stories, beliefs: None, events: Vec::new() }
    }

    /// False if nothing has changed since the last frame, so that this one is not worth showing.
    pub(super) fn observe(&mut self, frame: usize, now: Outcome) -> bool {
        let sets = now.lies.iter().map(|(_, believers)| believers).chain([&now.truth]);
        let beliefs = sets.map(|set| set.count(now.grid)).sum();
        if self.beliefs.replace(beliefs) == Some(beliefs) {
            return false;
        }
        for story in &mut self.stories {
            let believers = match &story.value {
                Value::Truth => &now.truth,
                Value::Lie(words) => now.believers(words).expect("every frame lists every lie"),
            };
            story.advance(&self.rules, believers, &mut |place, text| {
                self.events.push(Event { frame, place, text })
            });
        }
        true
    }
}

impl Story {
    fn advance(&mut self, rules: &Rules, believers: &NodeSet, tell: &mut impl FnMut(Place, String)) {
        let (grid, words, is_lie) = (rules.grid, self.value.words(), self.value != Value::Truth);
        let before = std::mem::replace(&mut self.believers, believers.clone());
        let fresh = believers.minus(grid.n, &before);
        let Some(newcomer) = fresh.any_node(grid, grid.top()).map(Place::node) else { return };
        let (had, has) = (before.count(grid), believers.count(grid));
        match (had, is_lie) {
            (0, false) => tell(newcomer, "The source speaks the truth".into()),
            (0, true) => {
                tell(newcomer, format!("The first node is fooled: {} accepts {words}", newcomer.pos))
            }
            _ => {}
        }
        if grid.k > 1 {
            let abroad = |set: &NodeSet| set.touched() - Board::of(grid.cell(rules.source_at(grid.k - 1)));
            if let (None, Some(first)) = (abroad(&before).cells().next(), abroad(believers).cells().next()) {
                let block = grid.child(grid.top(), first);
                tell(
                    block,
                    format!("Quorum in {block}: {} of {} lanes vote for {words}", rules.quorum, grid.n),
                );
            }
        }
        if grid.k > 1 && is_lie {
            for member in (fresh.touched() - self.turned).cells() {
                let block = grid.child(grid.top(), member);
                let inside = believers.member(grid.n, member).count_at(grid, block.tier);
                if self.turned.count() < TURNS_TOLD && 2 * inside > grid.rect(block).area() {
                    self.turned.insert(member);
                    tell(block, format!("{} is turned: most of it believes {words}", capital(block)));
                }
            }
        }
        let front = grid.holder(newcomer.pos, grid.k - 1);
        if has == self.in_the_end {
            let text = format!("{} has spread as far as it will: {}", capital(&words), plural(has, "node"));
            tell(front, text);
        } else if 2 * had < grid.nodes() && 2 * has >= grid.nodes() {
            tell(front, format!("Half the grid believes {words}"));
        }
    }
}
