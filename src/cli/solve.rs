//! `turncoat solve`: runs the solver on a level for a limited time.

use std::path::PathBuf;
use std::sync::Mutex;
use std::time::{Duration, Instant};

use clap::ValueEnum;

use super::keep::{self, Searched};
use super::output::{note, print};
use super::progress::monitored;
use super::{Failure, Status, frontier};
use crate::engine::Monitor;
use crate::format;
use crate::game::{Attack, Category, Level, Plan, Seen, Verdict};
use crate::native::files;
use crate::solver::{self, Found, SearchOptions};
use crate::words::{figure, plural};

/// Search for an attack on a level, and print it as an attack file
///
/// The search goes for the goals, then the level's score, then the fewest packets. It never reads the
/// level's solution. Standard error ends with "optimal" if it proved that nothing does better, and
/// else with "best found", after the least ceiling that it proved. Ctrl-C prints the best so far. The exit status is 0, won or lost.
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  turncoat solve the-pair
  turncoat solve my-level.ron --seconds 60 --aim packets > attack.ron
  turncoat solve my-level.ron --keep
  turncoat solve my-level.ron --frontier --seconds 60
  turncoat solve my-level.ron --from attack.ron --seed 7
  turncoat solve my-level.ron --from attack.ron --trim")]
pub(crate) struct Args {
    /// A built-in level, or a level file
    level: PathBuf,
    /// Stop after this long, if the search is not complete by then
    #[arg(long, value_name = "T", default_value = "10", value_parser = seconds, allow_negative_numbers = true)]
    seconds: Duration,
    /// Draw the search's random choices from S
    #[arg(long, value_name = "S", default_value_t = 0)]
    seed: u64,
    /// Win, and then go for this record alone
    #[arg(long, value_enum)]
    aim: Option<Aim>,
    /// Start from the traitors and script of this attack file
    #[arg(long, value_name = "ATTACK")]
    from: Option<PathBuf>,
    /// Do not search: only drop the packets that the attack given by --from can spare
    #[arg(long, requires = "from", conflicts_with_all = ["aim", "seed"])]
    trim: bool,
    /// Write the solution and pars into the level's file, and leave the rest of it as it is
    #[arg(long, conflicts_with = "trim")]
    keep: bool,
    /// List the wins that no other found beats on both traitors and packets; --keep stores them
    #[arg(long, conflicts_with_all = ["aim", "from"])]
    frontier: bool,
    /// With --frontier: one JSON object a line, a line for each win, with the text of its attack file
    #[arg(long, requires = "frontier")]
    json: bool,
}

#[derive(Clone, Copy, ValueEnum)]
enum Aim {
    /// The most nodes, by the level's own measure
    Nodes,
    /// The fewest traitors
    Traitors,
    /// The fewest packets
    Packets,
}

pub(super) fn seconds(text: &str) -> Result<Duration, &'static str> {
    let seconds = text.parse().ok().filter(|&seconds: &f64| seconds > 0.0);
    seconds
        .and_then(|seconds| Duration::try_from_secs_f64(seconds).ok())
        .ok_or("give a number of seconds above 0, such as 10 or 0.5")
}

impl Args {
    pub(crate) fn run(self) -> Result<Status, Failure> {
        if self.keep {
            keep::check_target(&self.level)?;
        }
        let level = files::find_level(&self.level)?;
        if self.frontier {
            let points = frontier::search(&level, self.seed, self.seconds)?;
            frontier::show(&level, &points, self.json)?;
            if self.keep {
                keep::write_frontier(&self.level, &level, &points)?;
            }
            return Ok(Status::Done);
        }
        let start = self.start(&level)?;
        let Found {
            plan,
            verdict,
            optimal,
            ceiling,
        } = match start {
            Some(plan) if self.trim => self.trim(&level, &plan)?,
            start if self.keep => self.search_and_keep(&level, start)?,
            start => self.search(&level, self.aim(), start, self.seconds),
        };
        let outcome = Some(Seen::of(&verdict));
        print(format::to_ron(
            "Attack",
            &Attack {
                level: level.without_answers(),
                plan,
                outcome,
                helped: true,
            },
        ))?;
        for failure in verdict.failures() {
            note(format_args!("not met: {failure}"));
        }
        if let Some(ceiling) = ceiling.filter(|_| !optimal) {
            let rest = if verdict.score == ceiling {
                ""
            } else {
                ", and the true best lies between that and this one"
            };
            let ceiling = figure(ceiling);
            let measure = level.score.words();
            note(format_args!(
                "proved: no attack passes {ceiling} {measure}{rest}"
            ));
        }
        note(format_args!(
            "{}: {}",
            summary(&level, &verdict),
            if optimal { "optimal" } else { "best found" }
        ));
        Ok(Status::Done)
    }

    fn start(&self, level: &Level) -> Result<Option<Plan>, Failure> {
        let Some(path) = &self.from else {
            return Ok(None);
        };
        let source = files::read(path)?;
        let plan = source.unchecked_attack()?.plan;
        plan.adversary(level)
            .map_err(|invalid| source.blame(&invalid))?;
        Ok(Some(plan))
    }

    fn aim(&self) -> Option<Category> {
        self.aim.map(|aim| match aim {
            Aim::Nodes => Category::Nodes,
            Aim::Traitors => Category::Traitors,
            Aim::Packets => Category::Packets,
        })
    }

    /// Searches, and writes the result into the level's file. With no aim given, a search for each
    /// record shares the time. Returns the first find that wins.
    fn search_and_keep(&self, level: &Level, mut start: Option<Plan>) -> Result<Found, Failure> {
        let mut aims = vec![self.aim()];
        if self.aim.is_none() && !level.goals().is_empty() {
            aims.push(Some(Category::Traitors));
            aims.extend((!level.is_defence()).then_some(Some(Category::Packets)));
        }
        let began = Instant::now();
        let mut searches = Vec::new();
        for (done, &aim) in aims.iter().enumerate() {
            let share = self.seconds.saturating_sub(began.elapsed()) / (aims.len() - done) as u32;
            let found = self.search(level, aim, start, share);
            start = Some(found.plan.clone());
            searches.push(Searched {
                category: aim.unwrap_or(Category::Nodes),
                found,
            });
            if super::progress::was_interrupted() {
                break;
            }
        }
        keep::write(&self.level, level, &searches)?;
        let first_win = searches.iter().position(|search| search.found.wins());
        Ok(searches.swap_remove(first_win.unwrap_or(0)).found)
    }

    fn search(
        &self,
        level: &Level,
        aim: Option<Category>,
        start: Option<Plan>,
        time: Duration,
    ) -> Found {
        let search = SearchOptions {
            seed: self.seed,
            aim,
            start,
        };
        let latest = Mutex::new(String::new());
        let latest = || latest.lock().expect("no thread panics over a message");
        let on_better = |found: &Found| *latest() = summary(level, &found.verdict);
        monitored(
            Some(time),
            || latest().clone(),
            |monitor| solver::solve(level, &search, monitor, &on_better),
        )
    }

    fn trim(&self, level: &Level, plan: &Plan) -> Result<Found, Failure> {
        let work = |monitor: &Monitor| (solver::trim(level, plan, monitor), monitor.is_stopped());
        let (plan, stopped) = monitored(Some(self.seconds), || "trimming".into(), work);
        if stopped {
            note(
                "note: the trim was stopped, so more packets may be spare; --seconds gives it longer",
            );
        }
        let verdict = Verdict::of(level, &plan).expect("a trimmed plan is well-formed");
        match verdict
            .checks
            .iter()
            .find(|check| !check.is_goal && !check.met)
        {
            Some(limit) => Err(Failure::OverLimit {
                limit: limit.text.clone(),
                has: limit.now,
            }),
            None => Ok(Found::unproved(plan, verdict)),
        }
    }
}

fn summary(level: &Level, verdict: &Verdict) -> String {
    let result = verdict
        .won()
        .map_or("", |won| if won { "won, " } else { "lost, " });
    if let Some(reply) = &verdict.reply {
        let harm = figure(reply.worst[0].ceiling);
        let guards = plural(verdict.traitors_used, "guard");
        return format!(
            "{result}at most {harm} {}, {guards}",
            level.goals()[0].count.words()
        );
    }
    format!(
        "{result}{} {}, {}, {}",
        figure(verdict.score),
        level.score.words(),
        plural(verdict.traitors_used, "traitor"),
        plural(verdict.packets, "packet")
    )
}
