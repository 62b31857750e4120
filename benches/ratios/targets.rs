//! The targets, most of them in the unit L: one literal broadcast on G_2.

use std::ffi::OsString;
use std::path::Path;
use std::process::Command;
use std::time::Duration;

use serde_json::Value;

use crate::support::attacks;
use crate::support::peer::Peer;
use crate::{best_of, child, figure, film, game, header, memory, processor_clock, row, time};

const THIS_BUILD: &str = env!("CARGO_BIN_EXE_turncoat");

pub(crate) fn print(folder: &Path) {
    let unit = print_the_unit();
    print_batches(folder, unit);
    print_edits(unit);
    print_trials(folder, unit);
    print_comparisons(folder, unit);
    print_film(unit);
    print_memory();
}

/// L, the processor time of one literal broadcast on G_2.
#[derive(Clone, Copy)]
struct Unit(Duration);

impl Unit {
    /// A row for work that must take at most L / `bar`.
    fn row(self, work: &str, taken: Duration, bar: usize) {
        let share = self.0.div_duration_f64(taken);
        let ratio = if share < 10.0 {
            format!("L / {share:.1}")
        } else {
            format!("L / {}", figure(share as usize))
        };
        let bar = if bar == 1 {
            "L".into()
        } else {
            format!("L / {}", figure(bar))
        };
        row(&[work, &time(taken), &ratio, &bar]);
    }
}

/// Measures L, and starts the table with the literal engine against its peer.
fn print_the_unit() -> Unit {
    let mut peer = Peer::new();
    let mut packets = 0;
    let mut events = 0;
    // By the wall clock a busy machine would stretch L, and so flatter every row.
    let broadcast = |_| {
        let clock = processor_clock();
        packets = turncoat::bench::literal_broadcast();
        clock()
    };
    let unit = (0..9).map(broadcast).min().expect("there is a try");
    let flood = best_of(200, || events = peer.flood());
    let cores = std::thread::available_parallelism().map_or(1, usize::from);
    println!(
        "L is {} for {} packets, on a machine of {cores} cores.\n",
        time(unit),
        figure(packets as usize)
    );
    header(&["Work", "Measured", "Ratio", "Bar"]);

    let [ours, theirs] = [(packets, unit), (events, flood)]
        .map(|(count, time)| count as f64 / time.as_secs_f64() / 1e6);
    row(&[
        "literal engine against simcore, packets a second",
        &format!("{ours:.0} million against {theirs:.1} million"),
        &format!("{:.1} times", ours / theirs),
        "4 times",
    ]);
    Unit(unit)
}

fn print_batches(folder: &Path, unit: Unit) {
    // Returns the arguments that score the attacks, each of which must fool at least `fooled` nodes.
    let batch = |work: &str, count: u32, attack: fn(u64) -> String, fooled: u64, bar: usize| {
        let arguments = write_batch(folder, count, attack);
        let (taken, scores) = whole_process(THIS_BUILD.as_ref(), folder, &arguments, 9);
        let enough = scores
            .iter()
            .filter(|score| score["fooled"].as_u64() >= Some(fooled));
        assert_eq!(enough.count(), count as usize);
        unit.row(work, taken / count, bar);
        arguments
    };
    let work = "`turncoat run --json` over 2,000 flooding pairs on G_2, an attack";
    let pairs = batch(work, 2_000, attacks::pair, 0, 2_000);
    against_the_release(folder, &pairs, 2_000);
    let work = "the same over 40 takeovers of G_3";
    let takeovers = batch(work, 40, |seed| attacks::takeover(3, seed), 950_000, 50);
    against_the_release(folder, &takeovers, 40);
    // The first release stops at G_3.
    let on_g4 = |work, attack| batch(work, 40, attack, 95_000_000, 50);
    on_g4("the same over 40 takeovers of G_4, by floods", |seed| {
        attacks::takeover(4, seed)
    });
    on_g4("the same by `Turn`s", attacks::takeover_by_verbs);
    on_g4("the same by recipes", attacks::takeover_by_recipes);
}

fn print_edits(unit: Unit) {
    let on_g3 = game::one_edit(9, |seed| attacks::takeover(3, seed));
    unit.row(
        "one edit to a takeover of G_3, through to the frame at 200 x 60",
        on_g3,
        50,
    );
    let by_floods = game::one_edit(17, |seed| attacks::takeover(4, seed));
    unit.row("the same on G_4, by floods", by_floods, 20);
    let by_recipes = game::one_edit(17, attacks::takeover_by_recipes);
    unit.row("the same by recipes", by_recipes, 50);
    let arrested = game::one_edit(16, attacks::under_arrest);
    unit.row(
        "the same on G_3, with 16 traitors and one arrest",
        arrested,
        10,
    );
}

fn print_trials(folder: &Path, unit: Unit) {
    let command = "theorem random --k 3 --rate 1e-5 --trials 20000 --seed 1 --json";
    let arguments = Vec::from_iter(command.split(' ').map(OsString::from));
    let (taken, lines) = whole_process(THIS_BUILD.as_ref(), folder, &arguments, 9);
    assert_eq!(lines[0]["trials"], 20_000);
    let work = "`turncoat theorem random`, 20,000 trials on G_3 at a rate of 1e-5";
    unit.row(work, taken, 1);
}

fn print_comparisons(folder: &Path, unit: Unit) {
    let file = folder.join("compared.ron");
    let compare = |attack: String| {
        std::fs::write(&file, attack).expect("there is room for the attack");
        let arguments = ["compare".into(), "--json".into(), file.clone().into()];
        let (taken, lines) = whole_process(THIS_BUILD.as_ref(), folder, &arguments, 9);
        // Both values then cross the whole grid, which is the most work.
        assert!(lines[3]["torn"].as_u64() > lines[3]["informed"].as_u64());
        taken
    };
    let on_g2 = compare(attacks::takeover(2, 0));
    unit.row("`turncoat compare` on a takeover of G_2", on_g2, 10);
    let on_g3 = compare(attacks::takeover(3, 0));
    let ratio = format!("{:.2} L", on_g3.div_duration_f64(unit.0));
    row(&["the same on G_3", &time(on_g3), &ratio, "5 L"]);
    let growth = format!("{:.0} times", on_g3.div_duration_f64(on_g2));
    row(&[
        "G_3 against G_2, with 100 times the nodes",
        "",
        &growth,
        "100 times",
    ]);
    let usages = child::usages("command", &["compare".as_ref(), "--json".as_ref(), &file]);
    row(&[
        "its peak memory on G_3",
        &memory(usages[0].peak),
        "",
        "128 MiB",
    ]);
}

fn print_film(unit: Unit) {
    let work = "the slowest frame of the film of a takeover of G_3, at 200 x 60";
    unit.row(work, film::slowest_frame(3), 50);
    let work = "\"why\" at its furthest node, through to the frame";
    unit.row(work, film::one_why(3), 10);
    let frames = film::frames(4).into_iter().zip(film::frames(2));
    for (work, (large, small)) in ["drawing", "stepping through", "panning"]
        .into_iter()
        .zip(frames)
    {
        row(&[
            &format!("{work} G_4 against G_2, a frame"),
            &format!("{} against {}", time(large), time(small)),
            &format!("{:.2} times", large.div_duration_f64(small)),
            "2 times",
        ]);
    }
}

fn print_memory() {
    let peak_row = |work: &str, part| {
        let usages = child::usages(part, &[]);
        let peaks = Vec::from_iter(usages.iter().map(|usage| memory(usage.peak)));
        row(&[work, &peaks.join(" and "), "", "64 MiB"]);
    };
    peak_row("peak memory, playing the takeover of G_4", "takeover");
    let [half, all] = [game::EDITS / 2, game::EDITS].map(figure);
    peak_row(
        &format!("peak memory after {half} and {all} edits to it"),
        "edits",
    );
}

/// Writes `count` different attacks, and returns the arguments that score them.
fn write_batch(folder: &Path, count: u32, attack: fn(u64) -> String) -> Vec<OsString> {
    let mut arguments = vec![OsString::from("run"), "--json".into()];
    for seed in 0..count {
        let name = format!("{seed}.ron");
        std::fs::write(folder.join(&name), attack(seed.into()))
            .expect("there is room for the attack");
        arguments.push(name.into());
    }
    arguments
}

/// If `TURNCOAT_RELEASE` names the binary of the first release, a row that compares the two.
/// They take turns, so that a change in the machine's load falls on both.
fn against_the_release(folder: &Path, arguments: &[OsString], count: u32) {
    let Some(release) = std::env::var_os("TURNCOAT_RELEASE") else {
        return;
    };
    let mut best = [Duration::MAX; 2];
    for _ in 0..15 {
        for (binary, best) in [THIS_BUILD.as_ref(), Path::new(&release)]
            .into_iter()
            .zip(&mut best)
        {
            *best = whole_process(binary, folder, arguments, 1).0.min(*best);
        }
    }
    let ratio = best[0].div_duration_f64(best[1]);
    row(&[
        "the same against the first release",
        &format!(
            "{} against {}",
            time(best[0] / count),
            time(best[1] / count)
        ),
        &format!("{ratio:.2} times"),
        "1.25 times",
    ]);
}

/// Runs a real binary. Returns its least time from start to exit, and the JSON that it printed.
fn whole_process(
    binary: &Path,
    folder: &Path,
    arguments: &[OsString],
    tries: u32,
) -> (Duration, Vec<Value>) {
    let mut command = Command::new(binary);
    let mut printed = Vec::new();
    command.args(arguments).current_dir(folder);
    let taken = best_of(tries, || {
        let output = command.output().expect("the binary starts");
        assert!(
            output.status.success(),
            "{}",
            String::from_utf8_lossy(&output.stderr)
        );
        printed = output.stdout;
    });
    let lines = serde_json::Deserializer::from_slice(&printed)
        .into_iter()
        .collect::<Result<_, _>>();
    (taken, lines.expect("the output is JSON"))
}
