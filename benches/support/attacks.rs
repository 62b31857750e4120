//! Seeded attack files. Two seeds share no source, cluster or pair, except by chance.

use std::collections::BTreeSet;
use std::fmt::Write;

use rand::{RngExt, SeedableRng};
use rand_chacha::ChaCha8Rng;
use turncoat::bench::Compiled;

type Node = (u32, u32);

pub(crate) const SILENT: &str = "";
pub(crate) const FLOOD: &str = r#"Flood(Lie("retreat"))"#;

fn file(k: u32, source: Node, traitors: impl IntoIterator<Item = (Node, impl AsRef<str>)>) -> String {
    let mut text =
        format!("Attack(\n    version: 1,\n    level: (k: {k}, source: {source:?}),\n    traitors: [\n");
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
            return [a, b].map(|(row, col)| (block.0 * 10 + margin + row, block.1 * 10 + margin + col));
        }
    }
}

fn flooding(k: u32, rng: &mut ChaCha8Rng, traitors: &[Node]) -> String {
    let mut sources = std::iter::repeat_with(|| anywhere(rng, 10_u32.pow(k)));
    let source = sources.find(|node| !traitors.contains(node)).expect("the draws never end");
    file(k, source, traitors.iter().map(|&at| (at, FLOOD)))
}

/// A flooding pair anywhere on G_2.
pub(crate) fn pair(seed: u64) -> String {
    let rng = &mut ChaCha8Rng::seed_from_u64(seed);
    let cluster = anywhere(rng, 10);
    let traitors = pair_in(rng, cluster, 0);
    flooding(2, rng, &traitors)
}

/// A pair of pairs, and on G_3 a pair of those.
fn nested_pairs(k: u32, rng: &mut ChaCha8Rng) -> Vec<Node> {
    (0..k)
        .fold(vec![(0, 0)], |blocks, _| blocks.into_iter().flat_map(|block| pair_in(rng, block, 2)).collect())
}

/// 2^k flooders who fool nearly all of G_k.
pub(crate) fn takeover(k: u32, seed: u64) -> String {
    let rng = &mut ChaCha8Rng::seed_from_u64(seed);
    let traitors = nested_pairs(k, rng);
    flooding(k, rng, &traitors)
}

const SOURCE: Node = (555, 555);

/// `count` different nodes of G_3, drawn a few at a time.
fn drawn<const AT_ONCE: usize>(
    count: usize,
    draw: impl Fn(&mut ChaCha8Rng) -> [Node; AT_ONCE],
) -> BTreeSet<Node> {
    let (rng, mut nodes) = (&mut ChaCha8Rng::seed_from_u64(count as u64), BTreeSet::new());
    while nodes.len() < count {
        nodes.extend(draw(rng).into_iter().filter(|&node| node != SOURCE));
    }
    nodes
}

/// Traitors anywhere on G_3, all with the same `orders`.
pub(crate) fn scattered(count: usize, orders: &str) -> String {
    file(3, SOURCE, drawn(count, |rng| [anywhere(rng, 1000)]).into_iter().map(|at| (at, orders)))
}

/// Flooding pairs anywhere on G_3.
pub(crate) fn touching_pairs(count: usize) -> String {
    let pair = |rng: &mut ChaCha8Rng| {
        let cluster = anywhere(rng, 100);
        pair_in(rng, cluster, 0)
    };
    file(3, SOURCE, drawn(2 * count, pair).into_iter().map(|at| (at, FLOOD)))
}

/// The eight traitors of a takeover of G_3, with a raw script.
pub(crate) fn sends(count: usize) -> String {
    Compiled::new(&takeover(3, 0)).with_sends(count)
}

/// Each lie is flooded by a takeover of its own, among `bystanders` silent traitors on G_3.
pub(crate) fn lies(count: usize, bystanders: usize) -> String {
    let rng = &mut ChaCha8Rng::seed_from_u64(1);
    let silent = drawn(bystanders, |rng| [anywhere(rng, 1000)]).into_iter().map(|at| (at, String::new()));
    let mut traitors: std::collections::BTreeMap<Node, String> = silent.collect();
    for lie in 0..count {
        for at in nested_pairs(3, rng).into_iter().filter(|&at| at != SOURCE) {
            let _ = write!(traitors.entry(at).or_default(), r#"Flood(Lie("lie {lie}")), "#);
        }
    }
    file(3, SOURCE, traitors)
}

/// A pair in every cluster of G_3, and a `Turn` of each cluster on a vote of its district.
pub(crate) fn every_cluster_turned() -> String {
    let rng = &mut ChaCha8Rng::seed_from_u64(2);
    let (mut traitors, mut script) = (Vec::new(), String::from("    script: [\n"));
    for (row, col) in (0..10_000).map(|cluster| (cluster / 100, cluster % 100)) {
        traitors.extend(pair_in(rng, (row, col), 2).into_iter().filter(|&at| at != SOURCE));
        let (side, lane) = (if row < 10 { "South" } else { "North" }, rng.random_range(0..10));
        let topic = format!("Vote({side}, {lane}, Claim(Source))");
        let _ = writeln!(
            script,
            r#"        Turn(value: Lie("retreat"), at: Cluster({row}, {col}), topic: {topic}),"#
        );
    }
    let placement = file(3, SOURCE, traitors.into_iter().map(|at| (at, SILENT)));
    format!("{}{script}    ],\n)\n", placement.trim_end_matches(")\n"))
}
