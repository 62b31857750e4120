//! The targets, most of them in the unit L: one literal broadcast on G_2.

use std::ffi::OsString;
use std::path::Path;
use std::process::Command;
use std::time::Duration;

use serde_json::Value;

use crate::support::attacks;
use crate::support::peer::Peer;
use crate::{best_of, child, figure, game, header, memory, met, processor_clock, row, time};

const MOST_MEMORY: f64 = 64.0;

pub(crate) fn print(folder: &Path) {
    let (mut peer, mut packets, mut events) = (Peer::new(), 0, 0);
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
    header(&["Work", "Measured", "Ratio", "Target", ""]);

    let [ours, theirs] =
        [(packets, unit), (events, flood)].map(|(count, time)| count as f64 / time.as_secs_f64() / 1e6);
    row(&[
        "literal engine against simcore, packets a second",
        &format!("{ours:.0} million against {theirs:.1} million"),
        &format!("{:.1} times", ours / theirs),
        "4 times",
        met(ours >= 4.0 * theirs),
    ]);
    let in_units = |work: &str, taken: Duration, target: usize| {
        let share = unit.div_duration_f64(taken);
        let ratio =
            if share < 10.0 { format!("L / {share:.1}") } else { format!("L / {}", figure(share as usize)) };
        let goal = if target == 1 { "L".into() } else { format!("L / {}", figure(target)) };
        row(&[work, &time(taken), &ratio, &goal, met(share >= target as f64)]);
    };
    let pairs = each_of(folder, 2_000, attacks::pair, 0);
    in_units("`turncoat run --json` over 2,000 flooding pairs on G_2, an attack", pairs, 2_000);
    let takeovers = each_of(folder, 40, |seed| attacks::takeover(3, seed), 950_000);
    in_units("the same over 40 takeovers of G_3, an attack", takeovers, 50);
    in_units("one edit to a takeover of G_3, through to the frame at 200 x 60", game::one_edit(), 50);
    let trials = "theorem random --k 3 --rate 1e-5 --trials 20000 --seed 1 --json".split(' ');
    let (taken, lines) = whole_process(folder, trials.map(OsString::from).collect());
    assert_eq!(lines[0]["trials"], 20_000);
    in_units("`turncoat theorem random`, 20,000 trials on G_3 at a rate of 1e-5", taken, 1);

    let frames = game::frames(3).into_iter().zip(game::frames(2));
    for (work, (large, small)) in ["drawing", "scrubbing", "panning"].into_iter().zip(frames) {
        row(&[
            &format!("{work} G_3 against G_2, a frame"),
            &format!("{} against {}", time(large), time(small)),
            &format!("{:.2} times", large.div_duration_f64(small)),
            "2 times",
            met(large <= 2 * small),
        ]);
    }

    for (work, part) in [
        ("peak memory, playing the takeover of G_3".into(), "takeover"),
        (
            format!("peak memory after {} and {} edits to it", figure(game::EDITS / 2), figure(game::EDITS)),
            "edits",
        ),
    ] {
        let peaks: Vec<_> = child::usages(part, &[]).iter().map(|usage| usage.peak).collect();
        let measured: Vec<String> = peaks.iter().copied().map(memory).collect();
        let verdict = peaks[peaks.len() - 1].map_or("", |peak| met(peak <= MOST_MEMORY));
        row(&[&work, &measured.join(" and "), "", &format!("{MOST_MEMORY} MiB"), verdict]);
    }
}

/// The time an attack, when one process scores `count` different ones that each fool at least `fooled` nodes.
fn each_of(folder: &Path, count: u32, attack: fn(u64) -> String, fooled: u64) -> Duration {
    let mut arguments = vec![OsString::from("run"), "--json".into()];
    for seed in 0..count {
        let name = format!("{seed}.ron");
        std::fs::write(folder.join(&name), attack(seed.into())).expect("there is room for the attack");
        arguments.push(name.into());
    }
    let (taken, scores) = whole_process(folder, arguments);
    let as_meant = scores.iter().filter(|score| score["fooled"].as_u64() >= Some(fooled));
    assert_eq!(as_meant.count(), count as usize);
    taken / count
}

/// Runs the real binary. Returns its time from start to exit, and the JSON that it printed.
fn whole_process(folder: &Path, arguments: Vec<OsString>) -> (Duration, Vec<Value>) {
    let (mut command, mut printed) = (Command::new(env!("CARGO_BIN_EXE_turncoat")), Vec::new());
    command.args(arguments).current_dir(folder);
    let taken = best_of(9, || {
        let output = command.output().expect("the binary starts");
        assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
        printed = output.stdout;
    });
    let lines = serde_json::Deserializer::from_slice(&printed).into_iter().collect::<Result<_, _>>();
    (taken, lines.expect("the output is JSON"))
}
