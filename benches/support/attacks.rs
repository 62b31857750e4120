//! Seeded attack files. Two seeds share no source, cluster or pair, except by chance.

use std::collections::{BTreeMap, BTreeSet};
use std::fmt::Write;

use rand::{RngExt, SeedableRng};
use rand_chacha::ChaCha8Rng;
use turncoat::bench::Compiled;

type Node = (u32, u32);

pub(crate) const SILENT: &str = "";
pub(crate) const FLOOD: &str = r#"Flood(Lie("retreat"))"#;

fn file(
    k: u32,
    source: Node,
    traitors: impl IntoIterator<Item = (Node, impl AsRef<str>)>,
) -> String {
    let mut text = format!(
        "Attack(\n    version: 1,\n    level: (k: {k}, source: {source:?}),\n    traitors: [\n"
    );
    for (at, orders) in traitors {
        let _ = match orders.as_ref() {
            SILENT => writeln!(text, "        (at: {at:?}),"),
            orders => writeln!(text, "        (at: {at:?}, orders: [{orders}]),"),
        };
    }
    text + "    ],\n)\n"
}

fn anywhere(rng: &mut ChaCha8Rng, side: u32) -> Node {
    (rng.random_range(0..side), rng.random_range(0..side))
}

/// Two members of `block` that touch, diagonals included, and stand `margin` or more from its sides.
fn pair_in(rng: &mut ChaCha8Rng, block: Node, margin: u32) -> [Node; 2] {
    loop {
        let [a, b] = [(); 2].map(|()| anywhere(rng, 10 - 2 * margin));
        if a.0.abs_diff(b.0).max(a.1.abs_diff(b.1)) == 1 {
            return [a, b]
                .map(|(row, col)| (block.0 * 10 + margin + row, block.1 * 10 + margin + col));
        }
    }
}

fn source_apart_from(k: u32, rng: &mut ChaCha8Rng, traitors: &[Node]) -> Node {
    let mut sources = std::iter::repeat_with(|| anywhere(rng, 10_u32.pow(k)));
    sources
        .find(|node| !traitors.contains(node))
        .expect("the draws never end")
}

fn flooding(k: u32, rng: &mut ChaCha8Rng, traitors: &[Node]) -> String {
    file(
        k,
        source_apart_from(k, rng, traitors),
        traitors.iter().map(|&at| (at, FLOOD)),
    )
}

/// Traitors with no orders of their own, and more `fields` of the attack.
fn scripted(k: u32, source: Node, traitors: Vec<Node>, fields: &str) -> String {
    let placement = file(k, source, traitors.into_iter().map(|at| (at, SILENT)));
    format!("{}{fields})\n", placement.trim_end_matches(")\n"))
}

/// A flooding pair anywhere on G_2.
pub(crate) fn pair(seed: u64) -> String {
    let rng = &mut ChaCha8Rng::seed_from_u64(seed);
    let cluster = anywhere(rng, 10);
    let traitors = pair_in(rng, cluster, 0);
    flooding(2, rng, &traitors)
}

/// A pair of pairs of pairs, k deep.
fn nested_pairs(k: u32, rng: &mut ChaCha8Rng) -> Vec<Node> {
    (0..k).fold(vec![(0, 0)], |blocks, _| {
        blocks
            .into_iter()
            .flat_map(|block| pair_in(rng, block, 2))
            .collect()
    })
}

/// 2^k flooders who fool nearly all of G_k.
pub(crate) fn takeover(k: u32, seed: u64) -> String {
    let rng = &mut ChaCha8Rng::seed_from_u64(seed);
    let traitors = nested_pairs(k, rng);
    flooding(k, rng, &traitors)
}

/// Fifteen flooders on G_3, of whom any one may be arrested: two takeovers, one a traitor short.
pub(crate) fn under_arrest(seed: u64) -> String {
    let rng = &mut ChaCha8Rng::seed_from_u64(seed);
    let mut traitors = nested_pairs(3, rng);
    let apart = |other: &Vec<Node>| {
        let district = |&(row, col): &Node| (row / 100, col / 100);
        other
            .iter()
            .all(|at| traitors.iter().all(|own| district(own) != district(at)))
    };
    let second = std::iter::repeat_with(|| nested_pairs(3, rng)).find(apart);
    traitors.extend(&second.expect("the draws never end")[1..]);
    flooding(3, rng, &traitors).replacen("k: 3,", "k: 3, arrests: 1,", 1)
}

/// A takeover of G_4 by a `Turn` of each of two provinces: 878,080 packets.
pub(crate) fn takeover_by_verbs(seed: u64) -> String {
    let rng = &mut ChaCha8Rng::seed_from_u64(seed);
    let traitors = nested_pairs(4, rng);
    let turn = |(row, col): Node| {
        format!(
            r#"Turn(value: Lie("retreat"), at: Province({}, {}))"#,
            row / 1000,
            col / 1000
        )
    };
    let script = format!(
        "    script: [{}, {}],\n",
        turn(traitors[0]),
        turn(traitors[15])
    );
    scripted(4, source_apart_from(4, rng, &traitors), traitors, &script)
}

/// A takeover of G_4 by one recipe of three packets, and one of four ballots for each tier above: 65,856 packets.
pub(crate) fn takeover_by_recipes(seed: u64) -> String {
    let rng = &mut ChaCha8Rng::seed_from_u64(seed);
    let mut side_by_side = |block| {
        let mut pairs = std::iter::repeat_with(|| pair_in(rng, block, 2));
        pairs
            .find(|[a, b]| a.0 == b.0 || a.1 == b.1)
            .expect("the draws never end")
    };
    let traitors = (0..4).fold(vec![(0, 0)], |blocks, _| {
        blocks.into_iter().flat_map(&mut side_by_side).collect()
    });
    let mut recipes = String::from(
        r#"(name: "0", arrows: [Vouch(from: (4, 4), to: North, centre: (4, 5)),
            Claim(from: (4, 5), to: East), Claim(from: (4, 5), to: South)]),"#,
    );
    for (by, name) in (0..3).zip(1..) {
        let _ = write!(
            recipes,
            r#"(name: "{name}", arrows: [
            Claim(from: (4, 3), to: East, by: "{by}"), Vouch(from: (3, 4), to: South, centre: (4, 3), by: "{by}"),
            Claim(from: (4, 6), to: West, by: "{by}"), Vouch(from: (3, 5), to: South, centre: (4, 6), by: "{by}")]),"#
        );
    }
    let fields =
        format!(r#"recipes: [{recipes}], script: [Use(value: Lie("retreat"), recipe: "3")],"#);
    // The author of a topic believes nobody about it, so the source keeps clear of the two provinces.
    scripted(4, anywhere(rng, 1000), traitors, &fields)
}

fn middle(k: u32) -> Node {
    (10_u32.pow(k) * 5 / 9, 10_u32.pow(k) * 5 / 9)
}

/// `count` different nodes of G_k, drawn a few at a time.
fn drawn<const AT_ONCE: usize>(
    k: u32,
    count: usize,
    draw: impl Fn(&mut ChaCha8Rng) -> [Node; AT_ONCE],
) -> BTreeSet<Node> {
    let rng = &mut ChaCha8Rng::seed_from_u64(count as u64);
    let mut nodes = BTreeSet::new();
    while nodes.len() < count {
        nodes.extend(draw(rng).into_iter().filter(|&node| node != middle(k)));
    }
    nodes
}

/// Traitors anywhere on G_k, all with the same `orders`.
pub(crate) fn scattered(k: u32, count: usize, orders: &str) -> String {
    file(
        k,
        middle(k),
        drawn(k, count, |rng| [anywhere(rng, 10_u32.pow(k))])
            .into_iter()
            .map(|at| (at, orders)),
    )
}

/// Flooding pairs anywhere on G_3.
pub(crate) fn touching_pairs(count: usize) -> String {
    let pair = |rng: &mut ChaCha8Rng| {
        let cluster = anywhere(rng, 100);
        pair_in(rng, cluster, 0)
    };
    file(
        3,
        middle(3),
        drawn(3, 2 * count, pair).into_iter().map(|at| (at, FLOOD)),
    )
}

/// The traitors of a takeover of G_k, with a raw script.
pub(crate) fn sends(k: u32, count: usize) -> String {
    Compiled::new(&takeover(k, 0)).with_sends(count)
}

/// Each lie is flooded by a takeover of its own, among `bystanders` silent traitors on G_k.
pub(crate) fn lies(k: u32, count: usize, bystanders: usize) -> String {
    let rng = &mut ChaCha8Rng::seed_from_u64(1);
    let silent = drawn(k, bystanders, |rng| [anywhere(rng, 10_u32.pow(k))]);
    let mut traitors: BTreeMap<Node, String> =
        silent.into_iter().map(|at| (at, String::new())).collect();
    for lie in 0..count {
        for at in nested_pairs(k, rng)
            .into_iter()
            .filter(|&at| at != middle(k))
        {
            let _ = write!(
                traitors.entry(at).or_default(),
                r#"Flood(Lie("lie {lie}")), "#
            );
        }
    }
    file(k, middle(k), traitors)
}

/// A pair in every cluster of G_3, and a `Turn` of each cluster on a vote of its district.
pub(crate) fn every_cluster_turned() -> String {
    let rng = &mut ChaCha8Rng::seed_from_u64(2);
    let mut traitors = Vec::new();
    let mut script = String::from("    script: [\n");
    for (row, col) in (0..10_000).map(|cluster| (cluster / 100, cluster % 100)) {
        traitors.extend(
            pair_in(rng, (row, col), 2)
                .into_iter()
                .filter(|&at| at != middle(3)),
        );
        let side = if row < 10 { "South" } else { "North" };
        let lane = rng.random_range(0..10);
        let topic = format!("Vote({side}, {lane}, Claim(Source))");
        let _ = writeln!(
            script,
            r#"        Turn(value: Lie("retreat"), at: Cluster({row}, {col}), topic: {topic}),"#
        );
    }
    scripted(3, middle(3), traitors, &(script + "    ],\n"))
}
