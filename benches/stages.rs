//! Each stage of scoring by itself, for finding which one a change has moved.

mod support;

use std::time::Duration;

use criterion::{BenchmarkId, Criterion, SamplingMode, Throughput};
use support::attacks::{self, FLOOD, SILENT};
use support::peer::Peer;
use turncoat::bench::{self, Compiled};

/// Writes an attack file, from a seed or a size.
type Maker<T> = fn(T) -> String;

fn packets(criterion: &mut Criterion) {
    let mut group = criterion.benchmark_group("packets");
    group.sampling_mode(SamplingMode::Flat);
    group.throughput(Throughput::Elements(bench::literal_broadcast()));
    group.bench_function("literal engine", |bencher| {
        bencher.iter(bench::literal_broadcast)
    });
    let mut peer = Peer::new();
    group.throughput(Throughput::Elements(peer.flood()));
    group.bench_function("simcore", |bencher| bencher.iter(|| peer.flood()));
}

/// Each iteration takes the next of many attacks, as a search does.
fn small_attacks(criterion: &mut Criterion) {
    let kinds: [(&str, Maker<u64>); 7] = [
        ("G_2 pair", attacks::pair),
        ("G_2 takeover", |seed| attacks::takeover(2, seed)),
        ("G_3 takeover", |seed| attacks::takeover(3, seed)),
        ("G_3 takeover with an arrest", attacks::under_arrest),
        ("G_4 takeover", |seed| attacks::takeover(4, seed)),
        ("G_4 takeover by verbs", attacks::takeover_by_verbs),
        ("G_4 takeover by recipes", attacks::takeover_by_recipes),
    ];
    for (name, attack) in kinds {
        let attacks: Vec<Compiled> = (0..2_000)
            .map(|seed| Compiled::new(&attack(seed)))
            .collect();
        let mut group = criterion.benchmark_group(name);
        let mut attacks = attacks.iter().cycle();
        group.bench_function("fold", |bencher| {
            bencher.iter(|| attacks.next().map(Compiled::fold))
        });
        group.bench_function("verdict", |bencher| {
            bencher.iter(|| attacks.next().map(Compiled::verdict))
        });
    }
}

fn large_attacks(criterion: &mut Criterion) {
    let kinds: [(&str, usize, Maker<usize>); 6] = [
        ("silent", 10_000, |count| {
            attacks::scattered(3, count, SILENT)
        }),
        ("flooding", 10_000, |count| {
            attacks::scattered(3, count, FLOOD)
        }),
        ("pairs", 1_000, attacks::touching_pairs),
        ("sends", 10_000, |count| attacks::sends(3, count)),
        ("turns", 10_000, |_| attacks::every_cluster_turned()),
        ("lies", 100, |count| attacks::lies(3, count, 0)),
    ];
    for (name, count, attack) in kinds {
        let text = attack(count);
        let compiled = Compiled::new(&text);
        let mut group = criterion.benchmark_group(name);
        let id = |stage| BenchmarkId::new(stage, count);
        group.sampling_mode(SamplingMode::Flat);
        group.bench_function(id("parse"), |bencher| bencher.iter(|| bench::parse(&text)));
        group.bench_function(id("compile"), |bencher| bencher.iter(|| compiled.compile()));
        group.bench_function(id("fold"), |bencher| bencher.iter(|| compiled.fold()));
        group.bench_function(id("reliable set"), |bencher| {
            bencher.iter(|| compiled.reliable())
        });
    }
}

fn main() {
    let mut criterion = Criterion::default()
        .sample_size(10)
        .warm_up_time(Duration::from_millis(300))
        .measurement_time(Duration::from_secs(1))
        .configure_from_args();
    packets(&mut criterion);
    small_attacks(&mut criterion);
    large_attacks(&mut criterion);
    criterion.final_summary();
}
