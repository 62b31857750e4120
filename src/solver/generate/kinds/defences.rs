//! Kinds in which the player defends. The open ground is drawn at random, and a complete search then
//! finds how few guards make it safe.

use std::ops::RangeInclusive;

use crate::engine::Monitor;
use crate::game::{Category, Defence, Measure, Par, Plan};
use crate::grid::Pos;
use crate::solver::generate::goals::at_most;
use crate::solver::generate::sketch::{Sketch, around, rect};
use crate::solver::search::{SearchOptions, solve_within};
use crate::words::plural;

/// Far more than any of these searches needs, so that the level depends on the true number of
/// guards and not on how far a search gets.
const WORK: u64 = 3_000_000;

/// The defence with the fewest guards, if their number is `wanted`. The level allows `spare` more.
fn fewest_guards(sketch: &mut Sketch, wanted: RangeInclusive<u64>, spare: u64) -> Option<Plan> {
    let powers = sketch.level.defence().unwrap_or_default();
    let with_guards = |guards| Defence { guards, ..powers };
    defend(sketch, with_guards(*wanted.end()));
    let search = SearchOptions::aiming_at(Category::Traitors);
    let found = solve_within(&sketch.level, &search, &Monitor::default(), WORK);
    let value = Some(found.verdict.traitors_used)
        .filter(|guards| found.optimal && wanted.contains(guards))?;
    defend(sketch, with_guards(value + spare));
    sketch.level.par.guards = Some(Par {
        value,
        optimal: true,
        by: None,
    });
    Some(found.plan)
}

fn defend(sketch: &mut Sketch, powers: Defence) {
    let task = sketch.level.task.clone().into_defence(powers);
    sketch.level.task = task.expect("the enemy and the limits are drawn first");
}

fn guards(sketch: &Sketch) -> String {
    plural(sketch.level.defence().unwrap_or_default().guards, "guard")
}

pub(crate) fn curfew(sketch: &mut Sketch) -> Option<Plan> {
    sketch.begin(1, rect((8, 2), (8, 7)), 2, Measure::Fooled);
    sketch.hide_among(&[], 22, sketch.turned_rect(rect((0, 1), (6, 8))));
    sketch.add_goal(at_most(Measure::Fooled, 0));
    let plan = fewest_guards(sketch, 7..=10, 1)?;
    sketch.tell(
        format!(
            "Tonight you defend. The enemy has two traitors, who may stand on any open node that you leave \
             unguarded. With {}, see that nobody can be fooled.",
            guards(sketch)
        ),
        &[
            "What must be true of two traitors, before they can start a lie?",
            "Where an open node touches only one other, guard that other.",
        ],
        "One traitor cannot start a lie, nor can two that stand apart. Only the touching pairs needed guards.",
    );
    Some(plan)
}

pub(crate) fn breakwater(sketch: &mut Sketch) -> Option<Plan> {
    const LIMIT: u64 = 9;
    sketch.begin(1, rect((2, 2), (4, 4)), 3, Measure::Starved);
    sketch.level.task.limit_packets(0);
    sketch.level.barred.push(around(sketch.level.source));
    sketch.hide_among(&[], 24, sketch.level.grid().bounds());
    sketch.add_goal(at_most(Measure::Starved, LIMIT));
    let plan = fewest_guards(sketch, 4..=6, 0)?;
    sketch.tell(
        format!(
            "The enemy has three traitors and no packets. With {}, see that it can never starve more than \
             {LIMIT} nodes.",
            guards(sketch)
        ),
        &[
            "Which open nodes does the enemy come back to, in fence after fence?",
            "A fence must reach an edge at both ends, and few open nodes are near enough to one.",
        ],
        "A defence is safe only when no placement at all gets through, which takes a complete search to show.",
    );
    Some(plan)
}

pub(crate) fn customs(sketch: &mut Sketch) -> Option<Plan> {
    let enemies = sketch.between(5, 6);
    sketch.begin(2, rect((3, 15), (6, 17)), enemies.into(), Measure::Harmed);
    let grid = sketch.level.grid();
    let border = sketch.turned_rect(rect((0, 8), (9, 11)));
    let mut open: Vec<Pos> = Vec::new();
    for at in sketch.shuffled(border.positions()) {
        // A pair could forge every vote, whatever the quorum.
        let pairs_with =
            |other: Pos| at.touches(other) && grid.holder(at, 1) == grid.holder(other, 1);
        if !open.iter().copied().any(pairs_with) {
            open.push(at);
        }
    }
    sketch.bar_all_but(&open);
    sketch.set_goals([at_most(Measure::Fooled, 0), at_most(Measure::Starved, 40)]);
    let powers = Defence {
        quorum: true,
        ..Defence::default()
    };
    defend(sketch, powers);
    sketch.level.start = Some(border.centre());
    let plan = fewest_guards(sketch, 3..=5, 0)?;
    sketch.tell(
        format!(
            "A corner cluster hangs on one border, and the enemy has {enemies} traitors to put there. Set the \
             quorum and place {}, so that nobody can be fooled and at most 40 starved.",
            guards(sketch)
        ),
        &[
            "Which lanes can the enemy make lie, and which can it only silence?",
            "The lanes that can lie must be fewer than the quorum. Those that cannot be silenced must reach it.",
            "A lane has two ends, and a traitor one step behind an end silences it too.",
        ],
        "A low quorum can be forged, and a high one silenced. The paper's majority leaves room for both.",
    );
    Some(plan)
}

pub(crate) fn marches(sketch: &mut Sketch) -> Option<Plan> {
    /// The open nodes of a camp. These take one, one, two, two and three guards to leave no pair.
    const CAMPS: [&[(u32, u32)]; 5] = [
        &[(4, 4), (5, 5)],
        &[(4, 3), (4, 4), (5, 5)],
        &[(4, 4), (4, 5), (5, 4)],
        &[(3, 3), (4, 4), (4, 5), (5, 6)],
        &[(4, 4), (4, 5), (5, 4), (5, 5)],
    ];
    sketch.begin(2, rect((72, 22), (87, 77)), 4, Measure::Fooled);
    let mut open = Vec::new();
    for cluster in sketch.some_of(rect((1, 3), (3, 6)).positions(), 6) {
        let nodes = sketch.one_of(&CAMPS)?.iter();
        open.extend(nodes.map(|(row, col)| {
            sketch.turned(Pos::new(10 * cluster.row + row, 10 * cluster.col + col))
        }));
    }
    sketch.bar_all_but(&open);
    sketch.add_goal(at_most(Measure::Fooled, 200));
    sketch.level.start = open.first().copied();
    let plan = fewest_guards(sketch, 4..=6, 0)?;
    sketch.tell(
        format!(
            "The enemy has four traitors, and open ground in six clusters. You cannot save them all. With {}, \
             see that it never fools more than 200 nodes.",
            guards(sketch)
        ),
        &[
            "Which of the six clusters could you afford to lose, even two at a time?",
            "A lying cluster is a lone liar, until another touches it.",
            "Price each cluster by the guards that leave no two of its open nodes touching.",
        ],
        "Clusters obey the rules of nodes, so the same defence serves at every tier: let no two bad ones touch.",
    );
    Some(plan)
}
