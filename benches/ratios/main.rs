//! Prints the tables of `docs/performance.md`, in Markdown. Every target is a ratio within this run.
//!
//! An argument picks tables by name: `targets`, `growth`, `cliffs`, `batches`, `class` or `proofs`.

mod batches;
mod child;
mod class;
mod film;
mod game;
mod growth;
mod proofs;
#[path = "../support/mod.rs"]
mod support;
mod targets;

use std::process::ExitCode;
use std::time::{Duration, Instant};

fn main() -> ExitCode {
    if let Some(status) = child::play_part() {
        return status;
    }
    // `cargo test --benches` runs this with no `--bench`, and in a build too slow to mean anything.
    if !std::env::args().any(|argument| argument == "--bench") {
        return ExitCode::SUCCESS;
    }
    let wanted: Vec<String> = std::env::args()
        .skip(1)
        .filter(|argument| !argument.starts_with('-'))
        .collect();
    let folder = tempfile::tempdir().expect("there is room for the attack files");
    let tables = [
        ("targets", targets::print as fn(&_)),
        ("growth", growth::print),
        ("cliffs", growth::print_cliffs),
        ("batches", batches::print),
        ("class", class::print),
        ("proofs", proofs::print),
    ];
    for (name, print) in tables {
        if wanted.is_empty() || wanted.iter().any(|wanted| wanted == name) {
            print(folder.path());
            println!();
        }
    }
    ExitCode::SUCCESS
}

fn timed<T>(work: impl FnOnce() -> T) -> Duration {
    let started = Instant::now();
    std::hint::black_box(work());
    started.elapsed()
}

/// The least of some timings, since whatever else the machine does can only add to one.
fn best_of<T>(tries: u32, mut work: impl FnMut() -> T) -> Duration {
    (0..tries)
        .map(|_| timed(&mut work))
        .min()
        .expect("there is a try")
}

/// The processor time that the living threads of this process have had, which only Linux tells.
fn processor_time() -> Option<Duration> {
    // The kernel brings a thread's figure up to date when it gives way.
    std::thread::yield_now();
    let of_thread = |thread: std::io::Result<std::fs::DirEntry>| {
        let figures = std::fs::read_to_string(thread.ok()?.path().join("schedstat")).ok()?;
        Some(Duration::from_nanos(
            figures.split(' ').next()?.parse().ok()?,
        ))
    };
    std::fs::read_dir("/proc/self/task")
        .ok()?
        .map(of_thread)
        .sum()
}

/// Measures processor time, or failing that the time that passes.
fn processor_clock() -> impl Fn() -> Duration {
    let before = processor_time().filter(|time| !time.is_zero());
    let started = Instant::now();
    move || {
        before
            .zip(processor_time())
            .map_or(started.elapsed(), |(before, now)| {
                now.saturating_sub(before)
            })
    }
}

fn header(columns: &[&str]) {
    row(columns);
    println!("|{}", "---|".repeat(columns.len()));
}

fn row(cells: &[&str]) {
    println!("| {} |", cells.join(" | "));
}

/// With commas between the thousands.
fn figure(number: usize) -> String {
    match number {
        ..1000 => number.to_string(),
        _ => format!("{},{:03}", figure(number / 1000), number % 1000),
    }
}

fn time(time: Duration) -> String {
    match time.as_secs_f64() {
        seconds @ ..1e-3 => format!("{:.0} µs", seconds * 1e6),
        seconds @ ..1e-2 => format!("{:.1} ms", seconds * 1e3),
        seconds @ ..1.0 => format!("{:.0} ms", seconds * 1e3),
        seconds => format!("{seconds:.1} s"),
    }
}

fn memory(mebibytes: Option<f64>) -> String {
    mebibytes.map_or("not measured".into(), |mebibytes| {
        format!("{mebibytes:.1} MiB")
    })
}
