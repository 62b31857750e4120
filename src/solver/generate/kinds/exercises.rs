//! The exercises of difficulties 1 to 5. They are drawn with no answer, which the solver then finds.

use Tightening::{Nothing, Packets, RaiseGoal};

use crate::game::{Goal, Measure};
use crate::grid::{Cell, Grid, Place, Pos, Rect, Side};
use crate::protocol::RING;
use crate::solver::generate::goals::{at_most, fool_nobody_in, one_node};
use crate::solver::generate::sketch::{Sketch, around};

/// How a level is made harder, once the solver has shown what can be done on it.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Tightening {
    Nothing,
    /// The first goal rises to two thirds of the solver's best score.
    RaiseGoal,
    /// The budget of packets becomes the solver's fewest, and this many per cent more.
    Packets(u64),
}

pub(crate) struct Exercise {
    pub(crate) tightening: Tightening,
    /// The runs of the engine in which the solver must win, or else the level is drawn again.
    pub(crate) work: u64,
}

const LONG: u64 = 6_000;
const MEDIUM: u64 = 1_500;
const SHORT: u64 = 200;

const PAIR: &str = "Two traitors that touch, even at a corner, can vouch for each other's lies.";
const TURN: &str =
    "A cluster believes a claim from one side with a vouch from the next, each on six lanes.";
const THRIFT: &str =
    "A forged vote takes three packets, or two from a traitor that is the voter itself.";
const BESIDE: &str = "Whoever stands beside the source believes its claim with no vouch.";

impl Exercise {
    /// Draws one of the four exercises of `difficulty`. Harder ones have more tiers, more goals at
    /// once, and fewer packets to spare.
    pub(crate) fn draw(sketch: &mut Sketch, difficulty: u32) -> Self {
        let (draw, tightening, work): (fn(&mut Sketch), _, _) =
            match (difficulty, sketch.between(0, 3)) {
                (1, 0 | 1) => (rumour, Nothing, LONG),
                (1, 2) => (accomplice, Nothing, LONG),
                (1, _) => (|sketch| drought(sketch, 1), RaiseGoal, LONG),
                (2, 0) => (accomplice, Packets(34), LONG),
                (2, 1) => (|sketch| drought(sketch, 3), RaiseGoal, LONG),
                (2, 2) => (whisper, Nothing, LONG),
                (2, _) => (outpost, Nothing, MEDIUM),
                (3, 0) => (outpost, Packets(200), MEDIUM),
                (3, 1) => (|sketch| takeover(sketch, 2), Nothing, MEDIUM),
                (3, 2) => (sleepers, Nothing, MEDIUM),
                (3, _) => (doubt, RaiseGoal, MEDIUM),
                (4, 0) => (|sketch| takeover(sketch, 2), Packets(100), MEDIUM),
                (4, 1) => (two_tales, Packets(100), MEDIUM),
                (4, 2) => (watchman, Packets(100), MEDIUM),
                (4, _) => (province, Nothing, SHORT),
                (_, 0) => (sleepers, Packets(5), MEDIUM),
                (_, 1) => (|sketch| takeover(sketch, 3), Packets(100), SHORT),
                (_, 2) => (watchman, Packets(0), MEDIUM),
                (_, _) => (two_tales, Packets(5), MEDIUM),
            };

        draw(sketch);
        if matches!(tightening, Packets(_)) && sketch.level.k > 1 {
            sketch.level.hints.push(THRIFT.into());
        }
        Self { tightening, work }
    }
}

/// Starts on G_k, with the source in a member of the top tier that is barred and on no edge.
fn begin(sketch: &mut Sketch, title: &str, k: u32, traitors: u64, score: Measure) {
    let home = Grid { n: 10, k }.rect(inner_member(sketch, k));
    sketch.begin(k, home, traitors, score);
    sketch.level.title = title.into();
    sketch.level.barred.extend((k > 1).then_some(home));
}

/// A member of the top tier of G_k that is on no edge.
fn inner_member(sketch: &mut Sketch, k: u32) -> Place {
    Place::new(k - 1, sketch.somewhere(Rect::square(Pos::new(1, 1), 8)))
}

/// An inner member that holds no goal, barred node or traitor, and does not touch the source's.
fn vacant_member(sketch: &mut Sketch) -> Place {
    let grid = sketch.level.grid();
    loop {
        let member = inner_member(sketch, grid.k);
        let level = &sketch.level;
        let area = grid.rect(member);
        let source = grid.holder(level.source, member.tier);
        let regions = level.goals().iter().filter_map(|goal| goal.region);
        let mut taken = regions.chain(level.barred.iter().copied());
        if member != source
            && !member.pos.touches(source.pos)
            && taken.all(|rect| rect.overlap(area).is_none())
            && !level.placed.iter().any(|&at| area.contains(at))
        {
            return member;
        }
    }
}

/// One of the eight members that touch an inner one.
fn touching(sketch: &mut Sketch, inner: Pos) -> Pos {
    let step = sketch.one_of(&RING);
    step.and_then(|step| inner.offset(step))
        .expect("an inner member has a whole ring")
}

fn bar_squares(sketch: &mut Sketch, count: u32, size: u32) {
    let corners = Rect::square(Pos::default(), sketch.level.grid().side() - size + 1);
    for _ in 0..count {
        let corner = sketch.somewhere(corners);
        sketch.level.barred.push(Rect::square(corner, size));
    }
}

/// Adds the goal of fooling nine tenths of a vacant member, and returns that member.
fn add_target(sketch: &mut Sketch, lie: Option<&str>) -> Place {
    let member = vacant_member(sketch);
    let area = sketch.level.grid().rect(member);
    let mut goal = Goal::at_least(Measure::Fooled, area.area() * 9 / 10).within(area);
    goal.lie = lie.map(Into::into);
    sketch.add_goal(goal);
    sketch.level.start.get_or_insert(area.centre());
    member
}

fn rumour(sketch: &mut Sketch) {
    begin(sketch, "Rumour", 1, 2, Measure::Fooled);
    bar_squares(sketch, 4, 4);
    sketch.add_goal(Goal::at_least(Measure::Fooled, 90));
    let briefing = "Much of this grid is watched. Start a rumour from the ground that is not, and fool 90 nodes.";
    sketch.tell(
        briefing,
        &[PAIR, "Have both flood the same lie."],
        "A control zone stops one traitor, but not two that touch.",
    );
}

fn accomplice(sketch: &mut Sketch) {
    begin(sketch, "The accomplice", 1, 1, Measure::Fooled);
    let friend = vacant_member(sketch).pos;
    sketch.level.placed.push(friend);
    bar_squares(sketch, 3, 3);
    sketch.add_goal(Goal::at_least(Measure::Fooled, 90));
    let briefing = format!(
        "A traitor at {friend} awaits your orders, and you may place one more. Fool 90 nodes."
    );
    let hints = [
        PAIR,
        "A lie spreads by itself once two correct nodes that touch have accepted it.",
    ];
    sketch.tell(
        briefing,
        &hints,
        "One vouch goes all the way round a ring, so it backs every claim.",
    );
}

fn drought(sketch: &mut Sketch, traitors: u64) {
    begin(sketch, "Drought", 1, traitors, Measure::Starved);
    sketch.level.barred.push(around(sketch.level.source));
    bar_squares(sketch, 2, 3);
    sketch.level.task.limit_packets(0);
    sketch.add_goal(Goal::at_least(Measure::Starved, 3));
    let hints = [
        "A node believes a neighbour only if word also comes round that neighbour.",
        "Edges and corners have the fewest ways round.",
    ];
    let briefing = "Say nothing at all. Stand where silence alone keeps the truth from as many nodes as you can.";
    sketch.tell(
        briefing,
        &hints,
        "The zones that stop a lie also stop the truth, when their rings are cut.",
    );
}

fn whisper(sketch: &mut Sketch) {
    begin(sketch, "A whisper", 1, 2, Measure::Fooled);
    let mark = vacant_member(sketch).pos;
    let guard = touching(sketch, mark);
    let both = [mark, guard].map(|at| Rect::square(at, 1));
    sketch.level.barred.extend(both);
    sketch.add_goal(one_node(Measure::Fooled, mark));
    sketch.add_goal(fool_nobody_in(Rect::square(guard, 1)));
    let briefing =
        format!("Fool the node at {mark}. Its neighbour at {guard} must not believe a word.");
    let hints = [
        PAIR,
        "A flood tells everyone. Send one claim, and one vouch for its sender.",
    ];
    sketch.tell(
        briefing,
        &hints,
        "A lone believer convinces nobody, since nobody vouches for it.",
    );
}

fn outpost(sketch: &mut Sketch) {
    begin(sketch, "The outpost", 2, 2, Measure::Fooled);
    let cluster = add_target(sketch, None);
    let briefing = format!(
        "Make {cluster} believe that its neighbours have passed on a lie, and fool 90 of its nodes."
    );
    sketch.tell(
        briefing,
        &[PAIR, TURN],
        "Two traitors turn a cluster, but one turned cluster is a lone liar.",
    );
}

fn takeover(sketch: &mut Sketch, k: u32) {
    begin(sketch, "Takeover", k, 1 << k, Measure::Fooled);
    let grid = sketch.level.grid();
    bar_squares(sketch, 5, 2 * grid.span(k - 1));
    sketch.add_goal(Goal::at_least(Measure::Fooled, grid.nodes() * 9 / 10));
    let briefing = format!(
        "You have {} traitors, twice what the theorem allows for. Fool nine tenths of the grid.",
        1 << k
    );
    let hints = [
        "What two touching traitors do to a cluster, two touching clusters do to the tier above.",
        TURN,
        BESIDE,
    ];
    sketch.tell(
        briefing,
        &hints,
        "Each doubling of the traitors buys one more tier.",
    );
}

fn sleepers(sketch: &mut Sketch) {
    begin(sketch, "Sleepers", 2, 2, Measure::Fooled);
    let grid = sketch.level.grid();
    let first = vacant_member(sketch);
    let second = Place::new(1, touching(sketch, first.pos));
    for index in 0..7 {
        let cluster = match index {
            0 => first,
            1 => second,
            _ => vacant_member(sketch),
        };
        let sleeper = sketch.somewhere(grid.rect(cluster));
        sketch.give([sleeper]);
    }
    sketch.add_goal(Goal::at_least(Measure::Fooled, 9_000));
    let briefing = "Seven traitors lie asleep, each alone in its cluster. Place two more, and fool 9,000 nodes.";
    let hints = ["Look for two sleepers in clusters that touch.", PAIR, TURN];
    sketch.tell(
        briefing,
        &hints,
        "Scattered faults are harmless until someone chooses where the next ones fall.",
    );
}

fn doubt(sketch: &mut Sketch) {
    begin(sketch, "Reasonable doubt", 2, 2, Measure::Unreliable);
    bar_squares(sketch, 6, 30);
    sketch.level.task.limit_packets(0);
    sketch.add_goal(Goal::at_least(Measure::Unreliable, 90));
    let briefing = "Attack the proof, not the network. With no packets, push the most nodes out of the reliable set.";
    let hints = [
        "A cluster with fewer than eight reliable nodes on a side counts as a traitor.",
        "A traitor costs the most one step in from a corner.",
    ];
    sketch.tell(
        briefing,
        &hints,
        "The proof gives up on many more nodes than silence really harms.",
    );
}

fn two_tales(sketch: &mut Sketch) {
    begin(sketch, "Two tales", 2, 4, Measure::Fooled);
    let [first, second] = ["retreat", "advance"].map(|lie| add_target(sketch, Some(lie)));
    sketch.add_goal(at_most(Measure::Confused, 0));
    let briefing =
        format!("Tell {first} to retreat and {second} to advance. Nobody may believe both.");
    sketch.tell(
        briefing,
        &["Each lie needs a pair of its own.", TURN],
        "Values never interact: each lie pays its own way.",
    );
}

fn watchman(sketch: &mut Sketch) {
    begin(sketch, "The watchmen", 2, 2, Measure::Fooled);
    let grid = sketch.level.grid();
    let cluster = add_target(sketch, None);
    let side = sketch.one_of(&Side::ALL).expect("there are four sides");
    let first = sketch.between(1, 7);
    let [from, to] =
        [first, first + 1].map(|lane| grid.child(cluster, Cell::on_side(10, side, lane)).pos);
    sketch.level.barred.push(Rect { from, to });
    sketch.add_goal(fool_nobody_in(Rect { from, to }));
    let briefing =
        format!("Fool 90 nodes of {cluster}, but neither of the watchmen at {from} and {to}.");
    let hints = [
        TURN,
        "A voter never believes a forgery of its own vote.",
        "Forge exactly six votes from the watchmen's side, theirs among them.",
    ];
    sketch.tell(
        briefing,
        &hints,
        "The members of one cluster can disagree about what it has heard.",
    );
}

fn province(sketch: &mut Sketch) {
    begin(sketch, "The province", 3, 4, Measure::Fooled);
    let district = add_target(sketch, None);
    let briefing = format!("A million nodes, and four traitors. Fool 9,000 in {district}.");
    let hints = [
        PAIR,
        "Two turned clusters that touch can forge the votes of their district.",
    ];
    sketch.tell(
        briefing,
        &hints,
        "A district is a cluster of clusters, and falls in the same way.",
    );
}
