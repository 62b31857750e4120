//! `turncoat export`.

use std::path::PathBuf;

use super::output::note;
use super::progress::monitored;
use super::{Failure, Status};
use crate::engine::{Monitor, Stopped};
use crate::explain::film::Film;
use crate::export::{Format, Still};
use crate::format::FileError;
use crate::game::{Level, Verdict};
use crate::grid::Pos;
use crate::native::files;
use crate::scene::{Board, Legend, Palette, level_marks};

/// Draw an attack's outcome as PNG or SVG, its film as a GIF, or its broadcast as an asciinema cast
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  turncoat export attack.ron map.png
  turncoat export attack.ron map.svg --theme light
  turncoat export attack.ron board.svg --board 3,4
  turncoat export attack.ron shot.svg --shot 1
  turncoat export attack.ron reliable.svg --reliable
  turncoat export attack.ron film.gif
  turncoat export attack.ron replay.cast && asciinema play replay.cast")]
pub(crate) struct Args {
    /// An attack file
    attack: PathBuf,
    /// The file to write. Its ending chooses the format: .png, .svg, .gif or .cast
    out: PathBuf,
    /// The colours
    #[arg(long, default_value = "dark", value_parser = ["dark", "light", "colour-blind"])]
    theme: String,
    /// Draw the board that holds this node, in place of the whole grid
    #[arg(long, value_name = "ROW,COLUMN", group = "still", value_parser = node)]
    board: Option<Pos>,
    /// The members of that board: 0 for nodes, 1 for clusters, and so on
    #[arg(long, default_value = "0", requires = "board")]
    tier: u32,
    /// Draw this shot of the film, counted from 1
    #[arg(long, value_name = "NUMBER", group = "still")]
    shot: Option<usize>,
    /// Draw the paper's reliable set
    #[arg(long, group = "still")]
    reliable: bool,
}

#[derive(Debug, thiserror::Error)]
#[error("give a row and a column, such as 3,4")]
struct NotANode;

fn node(text: &str) -> Result<Pos, NotANode> {
    let (row, col) = text
        .trim_matches(['(', ')', ' '])
        .split_once(',')
        .ok_or(NotANode)?;
    let number = |text: &str| text.trim().parse().map_err(|_| NotANode);
    Ok(Pos::new(number(row)?, number(col)?))
}

/// The path of a single picture, whose ending is known.
#[derive(Clone)]
pub(super) struct StillFile {
    path: PathBuf,
    is_png: bool,
}

#[derive(Debug, thiserror::Error)]
#[error("a single picture's name must end in .svg or .png")]
pub(super) struct NotAStill;

impl StillFile {
    pub(super) fn named(name: &str) -> Result<Self, NotAStill> {
        Self::at(name.into())
    }

    fn at(path: PathBuf) -> Result<Self, NotAStill> {
        let ending = path.extension().unwrap_or_default();
        let is_png = ending.eq_ignore_ascii_case("png");
        if is_png || ending.eq_ignore_ascii_case("svg") {
            Ok(Self { path, is_png })
        } else {
            Err(NotAStill)
        }
    }

    pub(super) fn save(&self, still: &Still) -> Result<(), Failure> {
        let bytes = if self.is_png {
            still.png()
        } else {
            still.svg()
        };
        Ok(files::disk().save(&self.path, &bytes)?)
    }
}

/// A picture that the attack does not have.
#[derive(Debug, thiserror::Error)]
enum Missing {
    #[error("{node} is off the grid, whose rows and columns run from 0 to {last}")]
    Node { node: Pos, last: u32 },
    #[error("there is no tier {tier}: this grid's run from 0 to {last}")]
    Tier { tier: u32, last: u32 },
    #[error("there is no shot {shot}: this film's run from 1 to {last}")]
    Shot { shot: usize, last: usize },
}

impl Args {
    pub(crate) fn run(self) -> Result<Status, Failure> {
        let ending = self.out.extension().unwrap_or_default();
        let format = Format::ALL
            .into_iter()
            .find(|format| ending.eq_ignore_ascii_case(format.extension()));
        let format = format.ok_or_else(|| Failure::UnknownFormat(self.out.clone()))?;
        let source = files::read(&self.attack)?;
        let attack = source.attack()?;
        let adversary = attack
            .plan
            .adversary(&attack.level)
            .map_err(|invalid| source.blame(&invalid))?;
        let palette = crate::ui::palette(&self.theme).expect("each of those themes has colours");
        let score =
            |monitor: &_| Verdict::monitored(&attack.level, &attack.plan, adversary, monitor);
        if self.board.is_some() || self.shot.is_some() || self.reliable {
            let refusal =
                |reason: String| FileError::new(&source.name, &reason, "nothing was written");
            let file =
                StillFile::at(self.out.clone()).map_err(|error| refusal(error.to_string()))?;
            let draw = |monitor: &_| self.still(&attack.level, &score(monitor)?, &palette, monitor);
            let still = monitored(None, || "exporting".into(), draw);
            let still = still.map_err(|_| Failure::StoppedExporting)?;
            file.save(&still.map_err(|missing| refusal(missing.to_string()))?)?;
            return Ok(Status::Done);
        }
        let render =
            |monitor: &_| format.render(&attack.level, &score(monitor)?, &palette, monitor);
        let bytes = monitored(None, || "exporting".into(), render);
        let bytes = bytes.map_err(|_| Failure::StoppedExporting)?;
        files::disk().save(&self.out, &bytes)?;
        if let Some(warning) = format.font_warning(&attack.level, &attack.plan) {
            note(format_args!("warning: {warning}"));
        }
        Ok(Status::Done)
    }

    fn still(
        &self,
        level: &Level,
        verdict: &Verdict,
        palette: &Palette,
        monitor: &Monitor,
    ) -> Result<Result<Still, Missing>, Stopped> {
        let level = verdict.played(level);
        Ok(if let Some(node) = self.board {
            board(level, verdict, node, self.tier, palette)
        } else if let Some(shot) = self.shot {
            let film = Film::of(level, verdict, monitor)?;
            let last = film.shots.len();
            let found = shot.checked_sub(1).and_then(|index| film.shots.get(index));
            found
                .map(|shot| Still::of_film(level, verdict, &film, shot.still, palette))
                .ok_or(Missing::Shot { shot, last })
        } else {
            Ok(Still::of_reliable_set(level, verdict, palette))
        })
    }
}

fn board(
    level: &Level,
    verdict: &Verdict,
    node: Pos,
    tier: u32,
    palette: &Palette,
) -> Result<Still, Missing> {
    let grid = level.grid();
    if !grid.bounds().contains(node) {
        return Err(Missing::Node {
            node,
            last: grid.side() - 1,
        });
    }
    if tier >= grid.k {
        return Err(Missing::Tier {
            tier,
            last: grid.k - 1,
        });
    }
    let outcome = &verdict.outcome;
    let mut board = Board::new(grid, grid.holder(node, tier + 1));
    board.marks = level_marks(level);
    let reliability = (!level.is_flat()).then_some(&verdict.reliability);
    board.show_traitors(&outcome.traitors, level.source, reliability);
    board.show_outcome(outcome, &outcome.lie_names());
    let caption = crate::explain::words::score(verdict.counts);
    Ok(Still::of_board(
        level,
        &board,
        &Legend::of_board(&board),
        &caption,
        palette,
    ))
}
