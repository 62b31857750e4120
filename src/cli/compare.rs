//! `turncoat compare`: one placement under the paper's protocol and its four rivals.

use std::path::PathBuf;

use clap::builder::{PossibleValuesParser, TypedValueParser};
use serde::Serialize;

use super::export::StillFile;
use super::output::print;
use super::{Failure, Status};
use crate::engine::literal::Delivery;
use crate::engine::{Monitor, Outcome};
use crate::export::Still;
use crate::format::FileError;
use crate::game::worst::Reply;
use crate::game::{Attack, Plan};
use crate::native::files;
use crate::rivals::{Contender, Scenario, TooLarge};
use crate::scene::map::{Layers, Map, Projection};
use crate::scene::{Comparison, Panel};
use crate::words::{figure, plural};

/// Letters along the side of a map. Five such maps fit in 80 columns.
const MAP_SIDE: u32 = 14;

/// Score one placement under the paper's protocol and the four that it argues against
///
/// The protocols are flooding, local voting, two disjoint paths, flat control zones and the paper's
/// hierarchy. The file's orders and its level's protocol are ignored: every traitor, the level's
/// included, is silent on the truth and does all it can for one lie. Every figure is exact. The four
/// rivals take grids of up to 2,000,000 nodes.
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  turncoat compare attack.ron
  turncoat compare attack.ron --json
  turncoat compare attack.ron --picture five.svg
  turncoat compare attack.ron --protocol flat_zones --literal")]
pub(crate) struct Args {
    /// An attack file; - is standard input
    attack: PathBuf,
    /// One JSON object a line, a line for each protocol
    #[arg(long)]
    json: bool,
    /// Only this protocol; may be given several times
    #[arg(long, value_parser = PossibleValuesParser::new(Contender::ALL.map(Contender::key)).map(named))]
    protocol: Vec<Contender>,
    /// Pass every message, and count them. The result is the same. two_paths takes at most 25 nodes
    #[arg(long)]
    literal: bool,
    /// Also save the maps side by side, as .svg or .png
    #[arg(long, value_name = "FILE", value_parser = StillFile::named)]
    picture: Option<StillFile>,
}

fn named(key: String) -> Contender {
    let found = Contender::ALL.into_iter().find(|each| each.key() == key);
    found.expect("clap has checked the name")
}

#[derive(Serialize)]
struct Row {
    protocol: &'static str,
    informed: u64,
    starved: u64,
    torn: u64,
    captive: u64,
    fooled: u64,
    harmed: u64,
    traitors: u64,
    #[serde(skip_serializing_if = "Option::is_none")]
    delivered: Option<u64>,
    #[serde(skip)]
    outcome: Outcome,
    #[serde(skip)]
    contender: Contender,
}

impl Args {
    pub(crate) fn run(self) -> Result<Status, Failure> {
        let file = files::read(&self.attack)?;
        let Attack {
            mut level,
            mut plan,
            ..
        } = file.uncompiled_attack()?;
        if level.is_defence() {
            plan.adversary(&level)
                .map_err(|invalid| file.blame(&invalid))?;
            let reply = Monitor::unstopped(|monitor| Reply::to(&level, &plan.choices, monitor));
            level = reply.level;
            plan = reply.plan;
        }
        let placed = Plan {
            traitors: plan.traitors,
            ..Plan::default()
        };
        let adversary = placed.adversary(&level);
        let scenario = level.scenario(&adversary.map_err(|invalid| file.blame(&invalid))?);
        let wanted = Contender::ALL
            .into_iter()
            .filter(|each| self.protocol.is_empty() || self.protocol.contains(each));
        let rows: Result<Vec<Row>, TooLarge> =
            wanted.map(|each| self.row(each, &scenario)).collect();
        let rows = rows.map_err(|refusal| {
            let help = match refusal {
                TooLarge::Flat { .. } => "use a smaller grid, or --protocol hierarchy",
                _ => "leave out --literal, or choose others with --protocol",
            };
            FileError::new(&file.name, &refusal.to_string(), help)
        })?;
        if let Some(picture) = &self.picture {
            let panels = rows
                .iter()
                .map(|row| Panel::new(row.contender, &row.outcome));
            let comparison = Comparison {
                scenario: scenario.clone(),
                panels: panels.collect(),
            };
            let palette = crate::ui::palette("dark").expect("that theme has colours");
            picture.save(&Still::of_comparison(&level, &comparison, &palette))?;
        }
        if self.json {
            let line = |row| serde_json::to_string(row).expect("keys are plain") + "\n";
            print(String::from_iter(rows.iter().map(line)))?;
        } else {
            let parts = [heading(&scenario), table(&rows), maps(&scenario, &rows)];
            print(parts.join("\n"))?;
        }
        Ok(Status::Done)
    }

    fn row(&self, contender: Contender, scenario: &Scenario) -> Result<Row, TooLarge> {
        let (outcome, delivered) = if self.literal {
            let run = contender.literally(scenario, Delivery::Fixed)?;
            (run.outcome, Some(run.delivered))
        } else {
            (contender.outcome(scenario)?, None)
        };
        let counts = outcome.counts();
        Ok(Row {
            protocol: contender.key(),
            informed: counts.informed,
            starved: counts.starved,
            torn: counts.torn,
            captive: counts.captive,
            fooled: counts.fooled(),
            harmed: counts.harmed(),
            traitors: counts.traitors,
            delivered,
            outcome,
            contender,
        })
    }
}

fn heading(scenario: &Scenario) -> String {
    let grid = scenario.grid;
    format!(
        "{} on {grid} ({}), with the source at {}.\n",
        plural(scenario.traitors.count(grid), "traitor"),
        plural(grid.nodes(), "node"),
        scenario.source
    )
}

fn table(rows: &[Row]) -> String {
    let headings = ["informed", "starved", "torn", "captive", "fooled", "harmed"];
    let mut lines = vec![("protocol", Vec::from(headings.map(String::from)))];
    if rows.iter().any(|row| row.delivered.is_some()) {
        lines[0].1.push("messages".into());
    }
    for row in rows {
        let counts = [
            row.informed,
            row.starved,
            row.torn,
            row.captive,
            row.fooled,
            row.harmed,
        ];
        let cells = counts.into_iter().chain(row.delivered).map(figure);
        lines.push((row.protocol, cells.collect()));
    }
    let width = |column: usize| lines.iter().map(|line| line.1[column].len()).max();
    let mut text = String::new();
    for (name, cells) in &lines {
        text += &format!("{name:10}");
        for (column, cell) in cells.iter().enumerate() {
            text += &format!("  {cell:>0$}", width(column).unwrap_or(0));
        }
        text += "\n";
    }
    text
}

fn maps(scenario: &Scenario, rows: &[Row]) -> String {
    let side = scenario.grid.side().min(MAP_SIDE) as usize;
    let mut lines = vec![String::new(); 1 + side];
    for row in rows {
        let layers = Layers::of_outcome(&row.outcome, &[], true);
        let map = Map::new(&layers, &scenario.traitors, scenario.source);
        let raster = map.raster(Projection::whole(scenario.grid, side, side));
        let letters = |y| String::from_iter((0..side).map(|x| raster.at(x, y).class.letter()));
        let column = std::iter::once(row.protocol.into()).chain((0..side).map(letters));
        for (line, part) in lines.iter_mut().zip(column) {
            *line += &format!("{part:0$}  ", MAP_SIDE as usize).replace('·', ".");
        }
    }
    lines.push(". informed  s starved  t torn  c captive  B traitor  S source".into());
    if scenario.grid.side() > MAP_SIDE {
        lines.push("A letter stands for many nodes, and shows the worst among them.".into());
    }
    String::from_iter(lines.iter().map(|line| format!("{}\n", line.trim_end())))
}
