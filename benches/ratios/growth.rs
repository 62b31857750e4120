//! Cost at ten times the size, and on attacks that nobody would make by playing.

use std::path::Path;

use turncoat::bench::Compiled;

use crate::child::{self, Usage};
use crate::support::attacks::{self, FLOOD, SILENT};
use crate::{best_of, figure, header, memory, met, row, time};

/// The most that time or memory may grow for ten times the input.
const MOST_GROWTH: f64 = 15.0;

pub(crate) fn print(folder: &Path) {
    header(&[
        "On G_3",
        "Size",
        "Time",
        "Processor time",
        "Growth",
        "Peak memory",
        "Growth",
        "At most 15 times",
    ]);
    let series = |name: &str, sizes: &[usize], attack: fn(usize) -> String| {
        let mut before: Option<Usage> = None;
        for &size in sizes {
            let usage = child::score(folder, &attack(size), 5);
            let slower = before.map(|before| usage.work.div_duration_f64(before.work));
            let larger = before.and_then(|before| Some(usage.peak? / before.peak?));
            let times = |growth: Option<f64>| growth.map_or(String::new(), |growth| format!("{growth:.1}"));
            let is_met = [slower, larger].into_iter().flatten().all(|growth| growth <= MOST_GROWTH);
            let (name, met) = if before.is_none() { (name, "") } else { ("", met(is_met)) };
            row(&[
                name,
                &figure(size),
                &time(usage.time),
                &time(usage.work),
                &times(slower),
                &memory(usage.peak),
                &times(larger),
                met,
            ]);
            before = Some(usage);
        }
    };
    let traitors = [100, 1_000, 10_000, 100_000];
    series("scattered traitors, silent", &traitors, |count| attacks::scattered(count, SILENT));
    series("scattered traitors, flooding", &traitors, |count| attacks::scattered(count, FLOOD));
    series("`Send`s by eight traitors", &[1_000, 10_000, 100_000], attacks::sends);
    series("lies, each a takeover of its own", &[1, 10, 100, 1_000], |count| attacks::lies(count, 0));
}

pub(crate) fn print_cliffs(folder: &Path) {
    header(&["On G_3", "File", "Time", "Peak memory", "Progress at 1/4, 1/2, 3/4", "Slowest stop"]);
    let cliff = |name: &str, attack: String| {
        let (usage, compiled) = (child::score(folder, &attack, 1), Compiled::new(&attack));
        let whole = best_of(2, || compiled.verdict());
        let stops = [1, 2, 3].map(|quarters| compiled.interrupt(whole * quarters / 4));
        let progress = stops.each_ref().map(|stop| format!("{:.0}%", stop.progress * 100.0)).join(", ");
        let slowest = stops.iter().map(|stop| stop.delay).max().unwrap_or_default();
        let size = memory(Some(attack.len() as f64 / f64::from(1 << 20)));
        row(&[name, &size, &time(usage.time), &memory(usage.peak), &progress, &time(slowest)]);
    };
    cliff("a tenth of the grid, silent", attacks::scattered(100_000, SILENT));
    cliff("30,000 scattered flooders", attacks::scattered(30_000, FLOOD));
    cliff("half of the grid, flooding", attacks::scattered(500_000, FLOOD));
    cliff("5,000 flooding pairs", attacks::touching_pairs(5_000));
    cliff("1,000 takeovers among 10,000 silent traitors", attacks::lies(1_000, 10_000));
    cliff("a `Turn` for each of 10,000 clusters", attacks::every_cluster_turned());
    cliff("56,000 `Send`s", attacks::sends(56_000));
    cliff("530,000 `Send`s", attacks::sends(530_000));
}
