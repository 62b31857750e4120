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

/// Its row's name, the number of attacks, their maker, the least that each fools, and the target's share of L.
type Batch = (&'static str, u32, fn(u64) -> String, u64, usize);

pub(crate) fn print(folder: &Path) {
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
    let in_units = |work: &str, taken: Duration, target: usize| {
        let share = unit.div_duration_f64(taken);
        let ratio = if share < 10.0 {
            format!("L / {share:.1}")
        } else {
            format!("L / {}", figure(share as usize))
        };
        let goal = if target == 1 {
            "L".into()
        } else {
            format!("L / {}", figure(target))
        };
        row(&[work, &time(taken), &ratio, &goal]);
    };
    let batches: [Batch; 5] = [
        (
            "`turncoat run --json` over 2,000 flooding pairs on G_2, an attack",
            2_000,
            attacks::pair,
            0,
            2_000,
        ),
        (
            "the same over 40 takeovers of G_3",
            40,
            |seed| attacks::takeover(3, seed),
            950_000,
            50,
        ),
        (
            "the same over 40 takeovers of G_4, by floods",
            40,
            |seed| attacks::takeover(4, seed),
            95_000_000,
            50,
        ),
        (
            "the same by `Turn`s",
            40,
            attacks::takeover_by_verbs,
            95_000_000,
            50,
        ),
        (
            "the same by recipes",
            40,
            attacks::takeover_by_recipes,
            95_000_000,
            50,
        ),
    ];
    for (at, (work, count, attack, fooled, target)) in batches.into_iter().enumerate() {
        let arguments = write_batch(folder, count, attack);
        let (taken, scores) = whole_process(THIS_BUILD.as_ref(), folder, &arguments, 9);
        assert_eq!(
            scores
                .iter()
                .filter(|score| score["fooled"].as_u64() >= Some(fooled))
                .count(),
            count as usize
        );
        in_units(work, taken / count, target);
        // The first release stops at G_3.
        if let Some(release) = std::env::var_os("TURNCOAT_RELEASE").filter(|_| at < 2) {
            against_the_release(release.as_ref(), folder, &arguments, count);
        }
    }
    let edit = game::one_edit(3, |seed| attacks::takeover(3, seed));
    in_units(
        "one edit to a takeover of G_3, through to the frame at 200 x 60",
        edit,
        50,
    );
    in_units(
        "the same on G_4, by floods",
        game::one_edit(4, |seed| attacks::takeover(4, seed)),
        20,
    );
    in_units(
        "the same by recipes",
        game::one_edit(4, attacks::takeover_by_recipes),
        20,
    );
    let trials = "theorem random --k 3 --rate 1e-5 --trials 20000 --seed 1 --json".split(' ');
    let (taken, lines) = whole_process(
        THIS_BUILD.as_ref(),
        folder,
        &Vec::from_iter(trials.map(OsString::from)),
        9,
    );
    assert_eq!(lines[0]["trials"], 20_000);
    in_units(
        "`turncoat theorem random`, 20,000 trials on G_3 at a rate of 1e-5",
        taken,
        1,
    );

    in_units(
        "the slowest frame of the film of a takeover of G_3, at 200 x 60",
        film::slowest_frame(3),
        50,
    );
    in_units(
        "\"why\" at its furthest node, through to the frame",
        film::one_why(3),
        10,
    );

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

    for (work, part) in [
        (
            "peak memory, playing the takeover of G_4".into(),
            "takeover",
        ),
        (
            format!(
                "peak memory after {} and {} edits to it",
                figure(game::EDITS / 2),
                figure(game::EDITS)
            ),
            "edits",
        ),
    ] {
        let peaks: Vec<_> = child::usages(part, &[])
            .iter()
            .map(|usage| usage.peak)
            .collect();
        let measured: Vec<String> = peaks.iter().copied().map(memory).collect();
        row(&[&work, &measured.join(" and "), "", "64 MiB"]);
    }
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

/// The two binaries take turns, so that a change in the machine's load falls on both.
fn against_the_release(release: &Path, folder: &Path, arguments: &[OsString], count: u32) {
    let mut best = [Duration::MAX; 2];
    for _ in 0..15 {
        for (binary, best) in [THIS_BUILD.as_ref(), release].into_iter().zip(&mut best) {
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
