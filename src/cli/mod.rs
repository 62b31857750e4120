//! The command line: one file for each command.

mod backup;
mod challenge;
mod check;
mod class_list;
mod compare;
mod export;
mod failure;
mod frontier;
mod grade;
mod handout;
mod keep;
mod manual;
mod output;
mod play;
mod progress;
mod report;
mod rows;
mod run;
mod share;
mod solve;
mod stale;
mod theorem;

use std::process::ExitCode;

use clap::{CommandFactory, Parser, Subcommand};

use crate::game::worst::Work;
use failure::{Failure, Status};

/// Be the adversary: place traitors on a grid of up to 100 million nodes, script their lies, and see
/// how many correct nodes the real protocol lets you fool.
///
/// With no command, opens the game.
#[derive(Parser)]
#[command(
    name = "turncoat",
    version,
    max_term_width = 100,
    after_help = "\
Examples:
  turncoat
  turncoat play sandbox-g2
  turncoat run attack.ron --json

A file named - is standard input.
Exit status: 0 when the work was done, won or lost; 1 when a check failed; 2 for unusable input.
TURNCOAT_HOME, when set, is the folder for progress, settings and saved attacks."
)]
struct Cli {
    #[command(subcommand)]
    command: Option<Command>,
    /// Give the proofs of calls and defences N times the usual work
    #[arg(long, global = true, value_name = "N", value_parser = clap::value_parser!(u64).range(1..=1_000_000))]
    work: Option<u64>,
}

#[derive(Subcommand)]
enum Command {
    Play(play::Play),
    Replay(play::Replay),
    Run(run::Args),
    Compare(compare::Args),
    Check(check::Args),
    Solve(solve::Args),
    Handout(handout::Args),
    Grade(grade::Args),
    Share(share::Args),
    Challenge(challenge::Args),
    Theorem(theorem::Args),
    Export(export::Args),
    Backup(backup::Backup),
    Restore(backup::Restore),
    Completions(manual::Completions),
    Man(manual::Man),
}

pub(crate) fn main() -> ExitCode {
    // A Windows shell leaves `*.ron` for the program to expand.
    let cli = Cli::parse_from(wild::args_os());
    Work::multiply(cli.work.unwrap_or(1));
    #[cfg(unix)]
    crate::native::heed_memory_cap(matches!(
        cli.command,
        Some(Command::Run(_) | Command::Grade(_))
    ));
    let done = match cli.command {
        None => play::menu(),
        Some(Command::Play(args)) => args.run(),
        Some(Command::Replay(args)) => args.run(),
        Some(Command::Run(args)) => args.run(),
        Some(Command::Compare(args)) => args.run(),
        Some(Command::Check(args)) => args.run(),
        Some(Command::Solve(args)) => args.run(),
        Some(Command::Handout(args)) => args.run(),
        Some(Command::Grade(args)) => args.run(),
        Some(Command::Share(args)) => args.run(),
        Some(Command::Challenge(args)) => args.run(),
        Some(Command::Theorem(args)) => args.run(),
        Some(Command::Export(args)) => args.run(),
        Some(Command::Backup(args)) => args.run(),
        Some(Command::Restore(args)) => args.run(),
        Some(Command::Completions(args)) => args.run(Cli::command()),
        Some(Command::Man(args)) => args.run(Cli::command()),
    };
    ExitCode::from(done.unwrap_or_else(Failure::report) as u8)
}
