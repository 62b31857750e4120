//! A level as the search sees it: where traitors may stand, which lies to tell, and what counts.

use crate::game::{Category, Goal, Level, Measure, Plan};
use crate::grid::{Grid, NodeSet, Place, Pos, Rect};
use crate::protocol::{Rules, Value};

/// The most given traitors that get orders. If a level gives more, only those that touch another
/// do.
const HELPERS: usize = 64;
/// The lies that a search invents orders for. An attack to improve on may tell more.
const MOST_LIES: usize = 16;

pub(crate) struct Problem {
    /// Without its solution and pars, so that no part of the search can read them.
    pub(crate) level: Level,
    pub(crate) rules: Rules,
    pub(crate) grid: Grid,
    /// The records that the search is for, the weightiest first.
    pub(crate) aims: Vec<Category>,
    /// The truth, then the lies.
    pub(crate) values: Vec<Value>,
    /// How many of the lies the search tells by itself.
    pub(crate) lies: usize,
    /// The traitors that the level places itself, sorted.
    pub(crate) given: Vec<Pos>,
    pub(crate) given_set: NodeSet,
    /// The given traitors that the search gives orders to.
    pub(crate) helpers: Vec<Pos>,
    /// Disjoint rectangles that cover all the ground that is not barred, but for the source.
    pub(crate) open: Vec<Rect>,
    /// The most traitors among whom every arrest can be tried.
    most_arrestable: u64,
}

impl Problem {
    pub(crate) fn new(level: &Level, aim: Option<Category>, start: Option<&Plan>) -> Self {
        let mut level = level.clone();
        level.solution = None;
        level.par = Default::default();
        level.frontier.clear();
        let rules = level.rules();
        let grid = level.grid();
        let given = level.given_traitors();
        let aims = match aim {
            None => vec![Category::Nodes, Category::Packets],
            // With nothing to win, doing nothing would hold the other two records.
            Some(aim) if level.goals().is_empty() && aim != Category::Nodes => {
                vec![Category::Nodes, aim]
            }
            Some(aim) => vec![aim],
        };
        let (values, lies) = values(&level, start);
        let is_given = |place: Place| given.binary_search(&place.pos).is_ok();
        let is_useful =
            |&at: &Pos| given.len() <= HELPERS || grid.ring(Place::node(at)).any(is_given);
        let helpers = Vec::from_iter(given.iter().copied().filter(is_useful).take(HELPERS));
        let closed = [&level.barred[..], &[Rect::square(level.source, 1)]].concat();
        let open = open_ground(grid.bounds(), closed);
        let given_set = NodeSet::of_nodes(grid, given.iter().copied());
        let can_try = |&own: &u64| level.can_try_arrests(own, given.len() as u64);
        let most_arrestable = match level.arrests {
            0 => u64::MAX,
            _ => (1..).take_while(can_try).last().unwrap_or(0),
        };
        Self {
            most_arrestable,
            level,
            rules,
            grid,
            aims,
            values,
            lies,
            given,
            given_set,
            helpers,
            open,
        }
    }

    pub(crate) fn is_given(&self, node: Pos) -> bool {
        self.given.binary_search(&node).is_ok()
    }

    /// Whether the player may put a traitor on `node`.
    pub(crate) fn is_free(&self, node: Pos) -> bool {
        self.grid.bounds().contains(node)
            && node != self.level.source
            && !self.level.bars(node)
            && !self.is_given(node)
    }

    /// Whether the player may place all of `traitors`: each on a free node, and no two on one.
    pub(crate) fn admits(&self, traitors: &[Pos]) -> bool {
        let mut each = traitors.iter().enumerate();
        each.all(|(index, at)| self.is_free(*at) && !traitors[..index].contains(at))
    }

    pub(crate) fn open_area(&self) -> u64 {
        self.open.iter().map(|rect| rect.area()).sum()
    }

    pub(crate) fn most_traitors(&self) -> u64 {
        let budget = self.level.budget().traitors;
        budget
            .unwrap_or(u64::MAX)
            .min(self.open_area())
            .min(self.most_arrestable)
    }

    /// The player's traitors with the level's.
    pub(crate) fn all_traitors(&self, own: &[Pos]) -> NodeSet {
        let mut traitors = self.given_set.clone();
        for &at in own {
            traitors.insert(self.grid, Place::node(at));
        }
        traitors
    }

    /// The level's score, as a goal with no bounds.
    pub(crate) fn score(&self) -> Goal {
        Goal {
            count: self.level.score,
            ..Goal::default()
        }
    }

    /// Whether a goal can be lost by doing too much.
    pub(crate) fn is_capped(&self) -> bool {
        self.level.goals().iter().any(|goal| goal.at_most.is_some())
    }

    /// Whether the score or any goal counts something that `test` picks out.
    pub(crate) fn counts(&self, test: impl Fn(Measure) -> bool) -> bool {
        test(self.level.score) || self.level.goals().iter().any(|goal| test(goal.count))
    }
}

/// The values that a search works with, and how many lies it must tell. They are the truth, the
/// lies that the goals name, those of the attack to improve on, and as many more as are needed.
fn values(level: &Level, start: Option<&Plan>) -> (Vec<Value>, usize) {
    let goals = level.goals();
    let mut values = vec![Value::Truth];
    let add = |values: &mut Vec<Value>, lie| {
        if !values.contains(&lie) {
            values.push(lie);
        }
    };
    for words in goals.iter().filter_map(|goal| goal.lie.clone()) {
        add(&mut values, Value::Lie(words));
    }
    let named = values.len() - 1;
    let to_reach = || goals.iter().filter(|goal| goal.at_least.is_some());
    let wants_named = to_reach().any(|goal| goal.lie.is_some());
    let confuses =
        level.score == Measure::Confused || to_reach().any(|goal| goal.count == Measure::Confused);
    let needed = (named + usize::from(!wants_named)).max(if confuses { 2 } else { 1 });
    for words in start.map_or_else(Vec::new, Plan::lies) {
        add(&mut values, Value::Lie(words));
    }
    while values.len() <= needed {
        let spare = ["retreat", "advance"].map(String::from).into_iter();
        let mut spare = spare
            .chain((3..).map(|at| format!("lie {at}")))
            .map(|words| Value::Lie(words.into()));
        values.extend(spare.find(|lie| !values.contains(lie)));
    }
    (values, needed.min(MOST_LIES))
}

/// What is left of `bounds` round all the holes. Each piece looks only at the holes that meet it.
fn open_ground(bounds: Rect, holes: Vec<Rect>) -> Vec<Rect> {
    let mut open = Vec::new();
    let mut pieces = vec![(bounds, holes)];
    while let Some((piece, holes)) = pieces.pop() {
        let Some((&hole, others)) = holes.split_first() else {
            open.push(piece);
            continue;
        };
        for part in piece.minus(hole).into_iter().rev() {
            let meeting = others.iter().filter(|other| other.overlap(part).is_some());
            pieces.push((part, meeting.copied().collect()));
        }
    }
    open
}
