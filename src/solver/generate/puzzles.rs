//! The kinds of challenge, and the difficulties at which each turns up.

use rand::RngExt;
use rand_chacha::ChaCha8Rng;

use crate::game::{Goal, Level, Measure};
use crate::grid::{Cell, Grid, Place, Pos, Rect, Side};
use crate::protocol::RING;
use crate::solver::model::choose::{inside, pick};

/// A level that the solver has yet to win.
pub(super) struct Puzzle {
    pub(super) level: Level,
    /// The first goal is to be raised to two thirds of the best score that the solver finds.
    pub(super) stretch: bool,
    /// The budget of packets is to be the solver's fewest, and this many per cent more.
    pub(super) slack: Option<u64>,
    /// The runs of the engine in which the solver must win it.
    pub(super) work: u64,
}

// A puzzle that is not won in its share of work is drawn again, so these decide what a seed stands for.
const LONG: u64 = 6_000;
const MEDIUM: u64 = 1_500;
const SHORT: u64 = 200;

const PAIR: &str = "Two traitors that touch, even at a corner, can vouch for each other's lies.";
const TURN: &str =
    "A cluster believes a claim from one side with a vouch from the next, each on six lanes.";
const THRIFT: &str =
    "A forged vote takes three packets, or two from a traitor that is the voter itself.";
const BESIDE: &str = "Whoever stands beside the source believes its claim with no vouch.";

/// Harder puzzles have more tiers, more goals at once, and fewer packets to spare.
pub(super) fn draw(rng: &mut ChaCha8Rng, difficulty: u32) -> Puzzle {
    let kind = rng.random_range(0..4);
    let mut dice = Dice {
        rng,
        level: Level::sandbox(1),
        stretch: false,
    };
    let (build, slack, work): (fn(&mut Dice), _, _) = match (difficulty, kind) {
        (1, 0 | 1) => (rumour, None, LONG),
        (1, 2) => (accomplice, None, LONG),
        (1, _) => (|dice| drought(dice, 1), None, LONG),
        (2, 0) => (accomplice, Some(34), LONG),
        (2, 1) => (|dice| drought(dice, 3), None, LONG),
        (2, 2) => (whisper, None, LONG),
        (2, _) => (outpost, None, MEDIUM),
        (3, 0) => (outpost, Some(200), MEDIUM),
        (3, 1) => (|dice| takeover(dice, 2), None, MEDIUM),
        (3, 2) => (sleepers, None, MEDIUM),
        (3, _) => (doubt, None, MEDIUM),
        (4, 0) => (|dice| takeover(dice, 2), Some(100), MEDIUM),
        (4, 1) => (two_tales, Some(100), MEDIUM),
        (4, 2) => (watchman, Some(100), MEDIUM),
        (4, _) => (province, None, SHORT),
        (_, 0) => (sleepers, Some(5), MEDIUM),
        (_, 1) => (|dice| takeover(dice, 3), Some(100), SHORT),
        (_, 2) => (watchman, Some(0), MEDIUM),
        (_, _) => (two_tales, Some(5), MEDIUM),
    };
    build(&mut dice);
    if slack.is_some() && dice.level.k > 1 {
        dice.level.hints.push(THRIFT.into());
    }
    Puzzle {
        level: dice.level,
        stretch: dice.stretch,
        slack,
        work,
    }
}

struct Dice<'a> {
    rng: &'a mut ChaCha8Rng,
    level: Level,
    stretch: bool,
}

impl Dice<'_> {
    /// A source in an inner member of the top tier, which is barred.
    fn begin(&mut self, k: u32, traitors: u64, score: Measure) {
        let grid = Grid { n: 10, k };
        let home = grid.rect(Place::new(k - 1, self.inner()));
        self.level = Level::new(grid, inside(self.rng, home));
        self.level.barred.extend((k > 1).then_some(home));
        self.level.task.limit_traitors(traitors);
        self.level.score = score;
    }

    fn inner(&mut self) -> Pos {
        inside(self.rng, Rect::square(Pos::new(1, 1), 8))
    }

    /// An inner member of the top tier that nothing else has claimed, nor touches the source's.
    fn vacant(&mut self) -> Place {
        loop {
            let grid = self.level.grid();
            let member = Place::new(self.level.k - 1, self.inner());
            let area = grid.rect(member);
            let source = grid.holder(self.level.source, member.tier);
            let regions = self.level.goals().iter().filter_map(|goal| goal.region);
            let mut taken = regions.chain(self.level.barred.iter().copied());
            if member != source
                && !member.pos.touches(source.pos)
                && taken.all(|rect| rect.overlap(area).is_none())
                && !self.level.placed.iter().any(|&at| area.contains(at))
            {
                return member;
            }
        }
    }

    fn bar_patches(&mut self, count: u32, size: u32) {
        for _ in 0..count {
            let corners = Rect::square(Pos::default(), self.level.grid().side() - size + 1);
            self.level
                .barred
                .push(Rect::square(inside(self.rng, corners), size));
        }
    }

    /// Adds the goal of fooling nine tenths of a vacant member, and returns that member.
    fn target(&mut self, lie: Option<&str>) -> Place {
        let member = self.vacant();
        let area = self.level.grid().rect(member);
        let goal = Goal::at_least(Measure::Fooled, area.area() * 9 / 10);
        self.level.task.add_goal(Goal {
            region: Some(area),
            lie: lie.map(Into::into),
            ..goal
        });
        self.level.start.get_or_insert(area.centre());
        member
    }

    fn spare(&mut self, region: Rect) {
        self.level.task.add_goal(Goal {
            count: Measure::Fooled,
            at_most: Some(0),
            region: Some(region),
            ..Goal::default()
        });
    }

    fn tell(&mut self, title: &str, briefing: impl Into<String>, hints: &[&str], debriefing: &str) {
        let level = &mut self.level;
        level.title = title.into();
        level.briefing = briefing.into();
        level.debriefing = debriefing.into();
        level.hints = hints.iter().map(|&hint| hint.into()).collect();
    }
}

fn rumour(dice: &mut Dice) {
    dice.begin(1, 2, Measure::Fooled);
    dice.bar_patches(4, 4);
    dice.level
        .task
        .add_goal(Goal::at_least(Measure::Fooled, 90));
    let briefing = "Much of this grid is watched. Start a rumour from the ground that is not, and fool 90 nodes.";
    dice.tell(
        "Rumour",
        briefing,
        &[PAIR, "Have both flood the same lie."],
        "A control zone stops one traitor, but not two that touch.",
    );
}

fn accomplice(dice: &mut Dice) {
    dice.begin(1, 1, Measure::Fooled);
    let friend = dice.vacant().pos;
    dice.level.placed.push(friend);
    dice.bar_patches(3, 3);
    dice.level
        .task
        .add_goal(Goal::at_least(Measure::Fooled, 90));
    let briefing = format!(
        "A traitor at {friend} awaits your orders, and you may place one more. Fool 90 nodes."
    );
    let hints = [
        PAIR,
        "A lie spreads by itself once two correct nodes that touch have accepted it.",
    ];
    dice.tell(
        "The accomplice",
        briefing,
        &hints,
        "One vouch goes all the way round a ring, so it backs every claim.",
    );
}

fn drought(dice: &mut Dice, traitors: u64) {
    dice.begin(1, traitors, Measure::Starved);
    let source = dice.level.source;
    dice.level
        .barred
        .push(Rect::square(Pos::new(source.row - 1, source.col - 1), 3));
    dice.bar_patches(2, 3);
    dice.level.task.limit_packets(0);
    dice.stretch = true;
    dice.level
        .task
        .add_goal(Goal::at_least(Measure::Starved, 3));
    let hints = [
        "A node believes a neighbour only if word also comes round that neighbour.",
        "Edges and corners have the fewest ways round.",
    ];
    let briefing = "Say nothing at all. Stand where silence alone keeps the truth from as many nodes as you can.";
    dice.tell(
        "Drought",
        briefing,
        &hints,
        "The zones that stop a lie also stop the truth, when their rings are cut.",
    );
}

fn whisper(dice: &mut Dice) {
    dice.begin(1, 2, Measure::Fooled);
    let mark = dice.vacant().pos;
    let guard = mark
        .offset(pick(dice.rng, &RING))
        .expect("the mark is an inner node");
    dice.level
        .barred
        .extend([mark, guard].map(|at| Rect::square(at, 1)));
    dice.level.task.add_goal(Goal {
        region: Some(Rect::square(mark, 1)),
        ..Goal::at_least(Measure::Fooled, 1)
    });
    dice.spare(Rect::square(guard, 1));
    let briefing =
        format!("Fool the node at {mark}. Its neighbour at {guard} must not believe a word.");
    let hints = [
        PAIR,
        "A flood tells everyone. Send one claim, and one vouch for its sender.",
    ];
    dice.tell(
        "A whisper",
        briefing,
        &hints,
        "A lone believer convinces nobody, since nobody vouches for it.",
    );
}

fn outpost(dice: &mut Dice) {
    dice.begin(2, 2, Measure::Fooled);
    let cluster = dice.target(None);
    let briefing = format!(
        "Make {cluster} believe that its neighbours have passed on a lie, and fool 90 of its nodes."
    );
    dice.tell(
        "The outpost",
        briefing,
        &[PAIR, TURN],
        "Two traitors turn a cluster, but one turned cluster is a lone liar.",
    );
}

fn takeover(dice: &mut Dice, k: u32) {
    dice.begin(k, 1 << k, Measure::Fooled);
    let grid = dice.level.grid();
    dice.bar_patches(5, 2 * grid.span(k - 1));
    dice.level
        .task
        .add_goal(Goal::at_least(Measure::Fooled, grid.nodes() * 9 / 10));
    let briefing = format!(
        "You have {} traitors, twice what the theorem allows for. Fool nine tenths of the grid.",
        1 << k
    );
    let hints = [
        "What two touching traitors do to a cluster, two touching clusters do to the tier above.",
        TURN,
        BESIDE,
    ];
    dice.tell(
        "Takeover",
        briefing,
        &hints,
        "Each doubling of the traitors buys one more tier.",
    );
}

fn sleepers(dice: &mut Dice) {
    dice.begin(2, 2, Measure::Fooled);
    let grid = dice.level.grid();
    let first = dice.vacant();
    let second = Place::new(
        1,
        first
            .pos
            .offset(pick(dice.rng, &RING))
            .expect("the first is an inner cluster"),
    );
    for index in 0..7 {
        let cluster = [first, second]
            .get(index)
            .copied()
            .unwrap_or_else(|| dice.vacant());
        dice.level.placed.push(inside(dice.rng, grid.rect(cluster)));
    }
    dice.level.placed.sort_unstable();
    dice.level
        .task
        .add_goal(Goal::at_least(Measure::Fooled, 9_000));
    let briefing = "Seven traitors lie asleep, each alone in its cluster. Place two more, and fool 9,000 nodes.";
    let hints = ["Look for two sleepers in clusters that touch.", PAIR, TURN];
    dice.tell(
        "Sleepers",
        briefing,
        &hints,
        "Scattered faults are harmless until someone chooses where the next ones fall.",
    );
}

fn doubt(dice: &mut Dice) {
    dice.begin(2, 2, Measure::Unreliable);
    dice.bar_patches(6, 30);
    dice.level.task.limit_packets(0);
    dice.stretch = true;
    dice.level
        .task
        .add_goal(Goal::at_least(Measure::Unreliable, 90));
    let briefing = "Attack the proof, not the network. With no packets, push the most nodes out of the reliable set.";
    let hints = [
        "A cluster with fewer than eight reliable nodes on a side counts as a traitor.",
        "A traitor costs the most one step in from a corner.",
    ];
    dice.tell(
        "Reasonable doubt",
        briefing,
        &hints,
        "The proof gives up on many more nodes than silence really harms.",
    );
}

fn two_tales(dice: &mut Dice) {
    dice.begin(2, 4, Measure::Fooled);
    let [first, second] = ["retreat", "advance"].map(|lie| dice.target(Some(lie)));
    dice.level.task.add_goal(Goal {
        count: Measure::Confused,
        at_most: Some(0),
        ..Goal::default()
    });
    let briefing =
        format!("Tell {first} to retreat and {second} to advance. Nobody may believe both.");
    dice.tell(
        "Two tales",
        briefing,
        &["Each lie needs a pair of its own.", TURN],
        "Values never interact: each lie pays its own way.",
    );
}

fn watchman(dice: &mut Dice) {
    dice.begin(2, 2, Measure::Fooled);
    let grid = dice.level.grid();
    let cluster = dice.target(None);
    let side = pick(dice.rng, &Side::ALL);
    let first = dice.rng.random_range(1..8);
    let [from, to] =
        [first, first + 1].map(|lane| grid.child(cluster, Cell::on_side(10, side, lane)).pos);
    dice.level.barred.push(Rect { from, to });
    dice.spare(Rect { from, to });
    let briefing =
        format!("Fool 90 nodes of {cluster}, but neither of the watchmen at {from} and {to}.");
    let hints = [
        TURN,
        "A voter never believes a forgery of its own vote.",
        "Forge exactly six votes from the watchmen's side, theirs among them.",
    ];
    dice.tell(
        "The watchmen",
        briefing,
        &hints,
        "The members of one cluster can disagree about what it has heard.",
    );
}

fn province(dice: &mut Dice) {
    dice.begin(3, 4, Measure::Fooled);
    let district = dice.target(None);
    let briefing = format!("A million nodes, and four traitors. Fool 9,000 in {district}.");
    let hints = [
        PAIR,
        "Two turned clusters that touch can forge the votes of their district.",
    ];
    dice.tell(
        "The province",
        briefing,
        &hints,
        "A district is a cluster of clusters, and falls in the same way.",
    );
}
