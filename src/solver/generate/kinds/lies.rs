//! Kinds that are won by what the traitors send.

use crate::game::{Goal, Line, Measure, Order, Plan, Stuff, Turn, Verb};
use crate::grid::{Cell, Place, Pos, Rect, Side};
use crate::protocol::{Packet, Topic, Value};
use crate::solver::generate::goals::{at_most, fool_nobody_in, one_node};
use crate::solver::generate::sketch::{Sketch, around, rect, side_towards};
use crate::solver::model::plans::scripted;
use crate::words::figure;

fn lie(words: &str) -> Value {
    Value::Lie(words.into())
}

/// The eight nodes that touch `centre`, in row order.
fn ring(centre: Pos) -> impl Iterator<Item = Pos> {
    around(centre).positions().filter(move |&at| at != centre)
}

/// Forges the votes that make `at` hear `packet`, about the lie "retreat".
fn stuff(at: Place, side: Side, packet: Packet, lanes: Option<Vec<u32>>) -> Line {
    Line::Stuff(Stuff {
        value: lie("retreat"),
        at,
        side,
        packet,
        lanes,
        by: None,
    })
}

pub(crate) fn generals(sketch: &mut Sketch) -> Option<Plan> {
    sketch.begin(1, rect((8, 1), (9, 8)), 2, Measure::Fooled);
    let first = sketch.somewhere(rect((2, 2), (4, 7)));
    let pair = [first, sketch.one_of(&Vec::from_iter(ring(first)))?];
    // Each general, with the traitor that claims to it and the one that vouches.
    let hearers = [pair, [pair[1], pair[0]]].map(|[claimant, voucher]| {
        let generals =
            ring(claimant).filter(move |&at| claimant.distance(at) == 1 && at != voucher);
        generals.map(move |general| (general, claimant, voucher))
    });
    let hearers = sketch.some_of(hearers.into_iter().flatten(), 4);
    let mut script = Vec::new();
    let lies = ["retreat", "retreat", "advance", "advance"];
    for ((general, claimant, voucher), words) in hearers.into_iter().zip(lies) {
        if sketch.level.bars(general) {
            return None;
        }
        let along_ring = ring(claimant).find_map(|at| side_towards(voucher, at))?;
        let send = |by, side, packet| Line::By(by, Order::Send(lie(words), side, packet));
        let to_general = side_towards(claimant, general)?;
        let claim = send(claimant, to_general, Packet::Claim(Topic::Source));
        let vouch = send(voucher, along_ring, Packet::Vouch(claimant, Topic::Source));
        for line in [claim, vouch] {
            if !script.contains(&line) {
                script.push(line);
            }
        }
        sketch.add_goal(Goal {
            lie: Some(words.into()),
            ..one_node(Measure::Fooled, general).saying(format!("{general} accepts \"{words}\""))
        });
        sketch.level.barred.push(Rect::square(general, 1));
    }
    sketch.add_goal(at_most(Measure::Fooled, 4));
    sketch.level.task.limit_packets(script.len() as u64);
    sketch.level.verbs = Some(vec![Verb::Send]);
    sketch.tell(
        format!(
            "Four generals await their orders. Two must hear \"retreat\" and two \"advance\", and nobody else \
             may believe a word. You have two traitors and {} packets.",
            script.len()
        ),
        &[
            "Where can two traitors touch, and between them stand beside all four?",
            "Each general needs a claim from a neighbour, and a vouch for that neighbour, in the same lie.",
            "A vouch goes all the way round its ring, so it backs every claim that its traitor makes.",
        ],
        "Telling each listener something else is the Byzantine act. Lies neither help nor hinder each other.",
    );
    Some(scripted(&pair, script))
}

pub(crate) fn quarantine(sketch: &mut Sketch) -> Option<Plan> {
    sketch.begin(1, rect((7, 7), (8, 8)), 4, Measure::Torn);
    let mut posts = vec![Pos::new(1, sketch.between(4, 7))];
    for _ in 0..3 {
        let step = sketch.one_of(&[(2, 0), (2, -1), (2, -2), (1, -2), (0, -2)])?;
        posts.push(posts.last()?.offset(step)?);
    }
    let posts: Vec<Pos> = posts.into_iter().map(|at| sketch.turned(at)).collect();
    let liars = [rect((0, 0), (3, 3)); 2].map(|corner| sketch.somewhere(corner));
    if !liars[0].touches(liars[1]) || liars.iter().any(|at| posts.contains(at)) {
        return None;
    }
    sketch.give(liars);
    let traitors = [&liars[..], &posts].concat();
    let forge = liars.map(|at| Line::By(at, Order::Forge(lie("retreat"), Topic::Source)));
    let relay = traitors
        .iter()
        .map(|&at| Line::By(at, Order::Relay(Value::Truth)));
    let plan = scripted(&traitors, forge.into_iter().chain(relay).collect());
    let torn = Some(sketch.play(&plan)?.counts.torn).filter(|torn| (18..=40).contains(torn))?;
    sketch.hide_among(&posts, 26, sketch.turned_rect(rect((0, 0), (7, 7))));
    sketch.add_goal(Goal::at_least(Measure::Torn, torn));
    sketch.add_goal(at_most(Measure::Harmed, torn + 3));
    sketch.level.start = Some(liars[0]);
    sketch.tell(
        format!(
            "The pair at {} and {} is to run a trial of a new lie. Leave {torn} nodes torn between it and the \
             truth, and harm at most {} in all. You may add four traitors.",
            liars[0],
            liars[1],
            torn + 3
        ),
        &[
            "What would stop a lie, once it has two believers that touch?",
            "A fence of traitors, with gaps one node wide, stops every message.",
            "A traitor that relays the truth is a gate for the truth, and a post for all else.",
        ],
        "Messages never interact, so one traitor can be honest about the truth and a wall to a lie.",
    );
    Some(plan)
}

/// The cluster lies on the grid's edge, which cuts the ring round the claiming cluster. So a vouch
/// that the cluster does not pass on cannot come back to it from the other side.
pub(crate) fn two_watches(sketch: &mut Sketch) -> Option<Plan> {
    sketch.begin(2, rect((42, 12), (87, 87)), 2, Measure::Fooled);
    let grid = sketch.level.grid();
    let left = 10 * sketch.between(2, 7);
    let cluster_at = |at: (u32, u32)| grid.holder(sketch.turned(at.into()), 1);
    let [cluster, claimant, voucher] = [(0, left), (0, left + 10), (10, left)].map(cluster_at);
    let area = grid.rect(cluster);
    let says = format!("Fool 80 in {}", grid.name(cluster));
    let fool_most = Goal::at_least(Measure::Fooled, 80).within(area);
    sketch.add_goal(fool_most.saying(says));
    sketch.bar_outside(area);
    let mut script = Vec::new();
    let packets = [
        (claimant, Packet::Claim(Topic::Source)),
        (voucher, Packet::Vouch(claimant.pos, Topic::Source)),
    ];
    for (sender, packet) in packets {
        let side = side_towards(cluster.pos, sender.pos)?;
        let voter = |lane| grid.child(cluster, Cell::on_side(grid.n, side, lane)).pos;
        let first = sketch.between(1, 3);
        let count = sketch.between(3, 5);
        let sentinel = sketch.between(first, first + 6 - count);
        let region = Rect::spanning(voter(sentinel), voter(sentinel + count - 1));
        let side_name = side.to_string().to_lowercase();
        let says = format!("Fool no sentinel on its {side_name} side");
        sketch.add_goal(fool_nobody_in(region).saying(says));
        sketch.level.barred.push(region);
        let lanes = Some((first..first + 6).collect());
        script.push(stuff(cluster, side, packet, lanes));
    }
    let middle = area.centre();
    sketch.level.start = Some(middle);
    sketch.tell(
        format!(
            "Sentinels watch two borders of {}, at the very edge of the grid. Fool 80 nodes in it with two \
             traitors, and not one sentinel.",
            grid.name(cluster)
        ),
        &[
            "Which vote would a sentinel know to be forged?",
            "Forge exactly six votes, and each of those six voters counts only five.",
            "Let one row of sentinels miss the claim, and the other the vouch. Only one way round keeps the vouch from coming back.",
        ],
        "Each member runs its own copy of the cluster's program, and the copies can be made to disagree.",
    );
    Some(scripted(&[middle, middle.offset((0, 1))?], script))
}

/// Two lists of nodes in `district`: the traitors that the level gives there, and the `missing`
/// ones that would let the district be made to lie.
fn sleeper_cell(sketch: &mut Sketch, district: Rect, missing: u32) -> Option<[Vec<Pos>; 2]> {
    let corner = district.from.offset((
        10 * sketch.between(2, 7) as i32,
        10 * sketch.between(2, 5) as i32,
    ))?;
    let step = sketch.one_of(&[(0, 10), (10, 0), (10, 10), (-10, 10)])?;
    let mut pair_in = |cluster: Pos| {
        let first = cluster.offset((sketch.between(3, 6) as i32, sketch.between(3, 5) as i32))?;
        Some([first, first.offset((0, 1))?])
    };
    let [a, b] = pair_in(corner)?;
    let [c, d] = pair_in(corner.offset(step)?)?;
    let [stray, _] = pair_in(corner.offset((0, 30))?)?;
    Some(match (missing, sketch.between(0, 1)) {
        (1, _) => [vec![a, b, c], vec![d]],
        (2, 0) => [vec![a, c, stray], vec![b, d]],
        (2, _) => [vec![a, b, stray], vec![c, d]],
        _ => [vec![a, stray], vec![b, c, d]],
    })
}

pub(crate) fn conspiracy(sketch: &mut Sketch) -> Option<Plan> {
    sketch.begin(3, rect((622, 122), (877, 877)), 3, Measure::Fooled);
    let grid = sketch.level.grid();
    let top = 100 * sketch.between(1, 3);
    let left = 100 * sketch.between(1, 5);
    // What each of four districts in a row lacks. Only one pair that touch lacks as few as three.
    let lacks = sketch.one_of(&[
        [1, 2, 3, 1],
        [2, 1, 3, 1],
        [3, 1, 2, 2],
        [3, 2, 1, 3],
        [1, 2, 2, 2],
    ])?;
    let chosen = lacks.windows(2).position(|two| two[0] + two[1] == 3)?;
    let mut plan = Plan::default();
    let mut liars = Vec::new();
    for (index, missing) in lacks.into_iter().enumerate() {
        let district = Rect::square(Pos::new(top, left + 100 * index as u32), 100);
        let [asleep, recruits] = sleeper_cell(sketch, district, missing)?
            .map(|nodes| Vec::from_iter(nodes.into_iter().map(|at| sketch.turned(at))));
        if [chosen, chosen + 1].contains(&index) {
            liars.push(grid.holder(asleep[0], 2));
            plan.traitors.extend(asleep.iter().chain(&recruits));
        }
        sketch.give(asleep);
    }
    // The second district need not believe the lie, so long as it passes on a vouch for the first.
    let side = side_towards(liars[1].pos, liars[0].pos)?.flanks()[0];
    let packet = Packet::Vouch(liars[0].pos, Topic::Source);
    plan.script = vec![
        Line::Turn(Turn::new(lie("retreat"), liars[0], Topic::Source)),
        stuff(liars[1], side, packet, None),
    ];
    let ground = sketch.turned_rect(rect((top, left), (top + 99, left + 399)));
    sketch.bar_outside(ground);
    sketch.level.start = sketch.level.placed.first().copied();
    sketch.add_goal(Goal::at_least(Measure::Fooled, 980_000));
    let packets = sketch.play(&plan)?.packets;
    sketch.level.task.limit_packets(packets);
    sketch.tell(
        format!(
            "We have sleepers in four districts, and money for three more traitors. Fool 980,000 nodes, with {} \
             packets.",
            figure(packets)
        ),
        &[
            "How many more traitors does each of the four districts need, before it can be made to lie?",
            "Two nodes that touch turn a cluster, two clusters that touch a district, and two districts the grid.",
            "The packets will not stretch to turning both districts. Must the one that vouches believe the lie?",
        ],
        "A takeover is a pair of pairs of pairs. Each tier doubles the price, and chance seldom pays much of it.",
    );
    Some(plan)
}
