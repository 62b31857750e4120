//! Peak memory belongs to a process, so this program starts itself again for each such figure.

use std::ffi::OsStr;
use std::fmt::Debug;
use std::path::Path;
use std::process::{Command, ExitCode};
use std::time::{Duration, Instant};

use crate::{game, processor_clock};

/// Names the work that a child is to do, which is its *part*.
const PART: &str = "TURNCOAT_BENCH_PART";

/// What a child had used by some point of its work.
#[derive(Clone, Copy)]
pub(crate) struct Usage {
    pub(crate) time: Duration,
    /// On all cores together.
    pub(crate) work: Duration,
    /// Peak resident memory in MiB, which only Linux tells.
    pub(crate) peak: Option<f64>,
}

/// In a child, does its part and returns its status.
pub(crate) fn play_part() -> Option<ExitCode> {
    let part = std::env::var(PART).ok()?;
    let clock = processor_clock();
    let started = Instant::now();
    let report = || {
        let [time, work] = [started.elapsed(), clock()].map(|time| time.as_secs_f64());
        let status = std::fs::read_to_string("/proc/self/status").unwrap_or_default();
        let peak = status
            .lines()
            .find_map(|line| line.strip_prefix("VmHWM:")?.split_whitespace().next());
        eprintln!("{time} {work} {}", peak.unwrap_or("-"));
    };
    let mut status = ExitCode::SUCCESS;
    match part.as_str() {
        "takeover" => game::play_the_takeover(),
        "edits" => game::edit_on_and_on(report),
        _ => status = turncoat::main(),
    }
    report();
    Some(status)
}

/// The standard output and standard error of a child that plays `part`. On Linux it has 2 GiB of
/// address space.
fn start(part: &str, arguments: &[impl AsRef<OsStr> + Debug]) -> [String; 2] {
    let itself = std::env::current_exe().expect("a program knows its own path");
    let mut command = Command::new(if cfg!(target_os = "linux") {
        Path::new("sh")
    } else {
        &itself
    });
    if cfg!(target_os = "linux") {
        command
            .args(["-c", r#"ulimit -v 2097152 && exec "$0" "$@""#])
            .arg(&itself);
    }
    let output = command
        .args(arguments)
        .env(PART, part)
        .output()
        .expect("the child starts");
    let reports = String::from_utf8_lossy(&output.stderr);
    assert!(
        output.status.success(),
        "{part} {arguments:?} failed: {reports}"
    );
    [
        String::from_utf8_lossy(&output.stdout).into(),
        reports.into(),
    ]
}

fn usage(report: &str) -> Usage {
    let read = || {
        let mut figures = report.split(' ').map(|figure| figure.parse::<f64>().ok());
        let time = Duration::from_secs_f64(figures.next()??);
        let work = Duration::from_secs_f64(figures.next()??);
        Some(Usage {
            time,
            work,
            peak: figures.next()?.map(|kibibytes| kibibytes / 1024.0),
        })
    };
    read().unwrap_or_else(|| panic!("the child said: {report}"))
}

/// Each report of a child that plays `part`.
pub(crate) fn usages(part: &str, arguments: &[&Path]) -> Vec<Usage> {
    let [_, reports] = start(part, arguments);
    reports.lines().map(usage).collect()
}

/// What a command used, and what it printed. It may write notes of its own.
pub(crate) fn command(arguments: &[impl AsRef<OsStr> + Debug]) -> (Usage, String) {
    let [printed, notes] = start("command", arguments);
    (usage(notes.lines().last().unwrap_or_default()), printed)
}

/// `turncoat run` on one attack, from reading its arguments to printing the verdict: the fastest of some tries.
pub(crate) fn score(folder: &Path, attack: &str, tries: u32) -> Usage {
    let file = folder.join("attack.ron");
    std::fs::write(&file, attack).expect("there is room for the attack");
    let runs =
        (0..tries).flat_map(|_| usages("command", &["run".as_ref(), "--json".as_ref(), &file]));
    runs.min_by_key(|usage| usage.work).expect("there is a try")
}
