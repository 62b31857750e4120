//! Cost at ten times the size, and on attacks that nobody would make by playing.

use std::path::Path;

use turncoat::bench::Compiled;

use crate::child::{self, Usage};
use crate::support::attacks::{self, FLOOD, SILENT};
use crate::{best_of, figure, header, memory, row, time};

pub(crate) fn print(folder: &Path) {
    header(&[
        "Work",
        "Size",
        "Time",
        "Processor time",
        "Growth",
        "Peak memory",
        "Growth",
    ]);
    let series = |name: &str, sizes: &[usize], attack: &dyn Fn(usize) -> String| {
        let mut before: Option<Usage> = None;
        for &size in sizes {
            let usage = child::score(folder, &attack(size), 3);
            let slower = before.map(|before| usage.work.div_duration_f64(before.work));
            let larger = before.and_then(|before| Some(usage.peak? / before.peak?));
            let times =
                |growth: Option<f64>| growth.map_or(String::new(), |growth| format!("{growth:.1}"));
            let name = if before.is_none() { name } else { "" };
            row(&[
                name,
                &figure(size),
                &time(usage.time),
                &time(usage.work),
                &times(slower),
                &memory(usage.peak),
                &times(larger),
            ]);
            before = Some(usage);
        }
    };
    let traitors = [100, 1_000, 10_000, 100_000];
    for k in [3, 4] {
        let on = |name| format!("G_{k}: {name}");
        series(&on("scattered traitors, silent"), &traitors, &|count| {
            attacks::scattered(k, count, SILENT)
        });
        series(&on("scattered traitors, flooding"), &traitors, &|count| {
            attacks::scattered(k, count, FLOOD)
        });
        series(
            &on("`Send`s by a takeover's traitors"),
            &traitors[1..],
            &|count| attacks::sends(k, count),
        );
        series(
            &on("lies, each a takeover of its own"),
            &[1, 10, 100, 1_000],
            &|count| attacks::lies(k, count, 0),
        );
    }
}

pub(crate) fn print_cliffs(folder: &Path) {
    header(&[
        "On G_3, unless it says",
        "File",
        "Time",
        "Peak memory",
        "Progress at 1/4, 1/2, 3/4",
        "Slowest stop",
    ]);
    let cliff = |name: &str, attack: String| {
        let usage = child::score(folder, &attack, 1);
        let compiled = Compiled::new(&attack);
        let whole = best_of(2, || compiled.verdict());
        let stops = [1, 2, 3].map(|quarters| compiled.interrupt(whole * quarters / 4));
        let progress = stops
            .each_ref()
            .map(|stop| format!("{:.0}%", stop.progress * 100.0))
            .join(", ");
        let slowest = stops
            .iter()
            .map(|stop| stop.delay)
            .max()
            .unwrap_or_default();
        let size = memory(Some(attack.len() as f64 / f64::from(1 << 20)));
        row(&[
            name,
            &size,
            &time(usage.time),
            &memory(usage.peak),
            &progress,
            &time(slowest),
        ]);
    };
    cliff(
        "a tenth of the grid, silent",
        attacks::scattered(3, 100_000, SILENT),
    );
    cliff(
        "30,000 scattered flooders",
        attacks::scattered(3, 30_000, FLOOD),
    );
    cliff(
        "half of the grid, flooding",
        attacks::scattered(3, 500_000, FLOOD),
    );
    cliff("5,000 flooding pairs", attacks::touching_pairs(5_000));
    cliff(
        "1,000 takeovers among 10,000 silent traitors",
        attacks::lies(3, 1_000, 10_000),
    );
    cliff(
        "a `Turn` for each of 10,000 clusters",
        attacks::every_cluster_turned(),
    );
    cliff("56,000 `Send`s", attacks::sends(3, 56_000));
    cliff("530,000 `Send`s", attacks::sends(3, 530_000));
    cliff(
        "on G_4, 500,000 scattered flooders",
        attacks::scattered(4, 500_000, FLOOD),
    );
}
