//! Kinds that are played against the proof: their goals count the reliable set.

use crate::game::{Goal, Measure, Plan};
use crate::grid::{Pos, Rect};
use crate::solver::generate::goals::{at_most, exactly};
use crate::solver::generate::sketch::{Sketch, rect};
use crate::solver::model::plans::silent;
use crate::words::{figure, plural};

/// Fillings of the cluster that are scored. The fullest sets the goal.
const FILLINGS: u32 = 4;

pub(crate) fn lodgers(sketch: &mut Sketch) -> Option<Plan> {
    sketch.begin(2, rect((62, 12), (87, 87)), 20, Measure::Traitors);
    let grid = sketch.level.grid();
    let cluster = grid.holder(sketch.somewhere(rect((10, 10), (39, 89))), 1);
    let area = grid.rect(cluster);
    let middle = Rect::square(area.from.offset((2, 2))?, 6);
    let lodgers = sketch.some_of(area.positions(), 2);
    sketch.give(lodgers);
    sketch.hide_among(&[], 70, area);
    sketch.level.task.limit_packets(0);
    let says = format!("Keep {} correct", grid.name(cluster));
    let keep_correct = at_most(Measure::IncorrectClusters, 0).saying(says);
    sketch.add_goal(keep_correct.clone());
    if !sketch.wins(&Plan::default()) {
        return None;
    }
    let mut filling = || {
        let mut nodes = sketch.shuffled(sketch.open_nodes(area));
        let mut lodged = Vec::new();
        nodes.sort_by_key(|&at| !middle.contains(at));
        for at in nodes {
            let has_room = lodged.iter().all(|other| !at.touches(*other));
            if has_room && sketch.wins(&silent(&[&lodged[..], &[at]].concat())) {
                lodged.push(at);
            }
        }
        lodged
    };
    let lodged = (0..FILLINGS)
        .map(|_| filling())
        .max_by_key(Vec::len)
        .filter(|lodged| lodged.len() >= 8)?;
    let all = lodged.len() as u64 + 2;
    let says = format!("Lodge {all} traitors in all");
    let lodge = Goal::at_least(Measure::Traitors, all).saying(says);
    sketch.set_goals([lodge, keep_correct]);
    sketch.level.start = Some(area.centre());
    sketch.tell(
        format!(
            "Two of ours already lodge in {}. Bring them up to {all}, all silent, and keep the cluster correct: \
             each of its sides must keep 8 reliable nodes.",
            grid.name(cluster)
        ),
        &[
            "Which nodes does the definition of a correct cluster never look at?",
            "Let no two touch, and leave the border nodes a corridor two nodes wide to talk along.",
            "Each side can spare two nodes.",
        ],
        "Theorem 2 allows for the worst placement. Most placements of far more traitors cost almost nothing.",
    );
    Some(silent(&lodged))
}

pub(crate) fn invoice(sketch: &mut Sketch) -> Option<Plan> {
    let clusters = sketch.between(1, 2);
    let nodes = sketch.between(1, 2);
    let budget = u64::from(4 + 2 * clusters + nodes);
    sketch.begin(3, rect((722, 722), (777, 777)), budget, Measure::Unreliable);
    sketch.level.task.limit_packets(0);
    // Where a faulty member costs its block one, two and four members.
    let mut seat = |span: u32| {
        sketch
            .one_of(&[(4, 4), (1, 4), (1, 1)])
            .map(|(row, col)| (row * span, col * span))
    };
    let (row, col) = seat(100)?;
    let mut traitors = Vec::from([44, 45, 54, 55].map(|across| Pos::new(row + 44, col + across)));
    for district in 0..clusters {
        let (row, col) = seat(10)?;
        traitors.extend(
            [4, 5].map(|across| Pos::new(300 + row + 4, 600 + 100 * district + col + across)),
        );
    }
    for district in 0..nodes {
        let (row, col) = seat(1)?;
        traitors.push(Pos::new(640 + row, 340 + 100 * district + col));
    }
    let plan = silent(&Vec::from_iter(
        traitors.into_iter().map(|at| sketch.turned(at)),
    ));
    let grid = sketch.level.grid();
    let reliable = sketch.play(&plan)?.reliability.count();
    sketch.add_goal(exactly(Measure::Reliable, reliable));
    sketch.tell(
        format!(
            "The auditors were told that we cost the reliable set exactly {} nodes, our own included. Make it \
             true, with {} and no packets.",
            figure(grid.nodes() - reliable),
            plural(budget, "traitor")
        ),
        &[
            "How many districts, clusters and single nodes does the figure come to?",
            "A faulty member costs its block one member in the open, two a step in from an edge, and four a step in from a corner.",
            "Two traitors that touch make a cluster incorrect, and two such clusters that touch a district.",
        ],
        "The reliable set is worked out tier by tier, by one rule, so its size reads like a bill.",
    );
    Some(plan)
}
