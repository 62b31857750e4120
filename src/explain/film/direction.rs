//! Chooses the shots of a film, and times them.

use super::shot::{Frame, Shot, Take, View};
use super::{footage, rise};
use crate::engine::{Adversary, Fate, Monitor, Outcome, Stopped};
use crate::explain::probe::Probe;
use crate::explain::why::{WhyStep, why_value};
use crate::explain::words::score;
use crate::explain::{Arrow, Diagram, Timeline};
use crate::game::{Level, Measure, Verdict};
use crate::grid::{Grid, NodeSet, Place, Pos, Rect, Side};
use crate::protocol::{Fact, Forged, Rules, Value};
use crate::words::plural;

/// In milliseconds: all the shots of blocks together, and the least and most for one of them.
const BLOCKS_TIME: u32 = 12_000;
const SHOT_TIMES: (u32, u32) = (1_800, 4_000);
const SPREAD_TIME: u32 = 3_000;
const SCORE_TIME: u32 = 1_800;
/// A shot's share of the time goes by the words of its caption, and so many more for its picture.
const PICTURE_WORDS: u32 = 4;
/// The percentage of a shot for which its last frame stays.
const HOLD: u32 = 25;

#[derive(Debug)]
pub(crate) struct Film {
    pub(crate) timeline: Timeline,
    /// Never empty.
    pub(crate) shots: Vec<Shot>,
    pub(crate) frames: Vec<Frame>,
    /// In milliseconds.
    pub(crate) length: u32,
}

/// How the attack fared, which decides where its film ends.
#[derive(Clone, Debug, Default)]
pub(super) struct Ending {
    pub(super) has_won: bool,
    /// Ground on which a goal wanted more believers, and the lie that it names.
    pub(super) missed: Option<(Rect, Option<Value>)>,
}

impl Film {
    pub(crate) fn of(level: &Level, verdict: &Verdict, monitor: &Monitor) -> Result<Self, Stopped> {
        let wants_lies = [
            Measure::Fooled,
            Measure::Torn,
            Measure::Captive,
            Measure::Harmed,
            Measure::Confused,
        ];
        let unmet = level
            .goals()
            .iter()
            .zip(&verdict.checks)
            .filter(|(_, check)| !check.met);
        let missed = unmet
            .map(|(goal, _)| goal)
            .filter(|goal| wants_lies.contains(&goal.count))
            .find(|goal| {
                goal.at_least
                    .is_some_and(|least| goal.tally(&verdict.outcome, &verdict.reliability) < least)
            });
        let missed = missed.map(|goal| {
            (
                goal.region.unwrap_or(level.grid().bounds()),
                goal.lie.clone().map(Value::Lie),
            )
        });
        let ending = Ending {
            has_won: verdict.won() == Some(true),
            missed,
        };
        Self::direct(&level.rules(), &verdict.adversary, ending, monitor)
    }

    pub(super) fn direct(
        rules: &Rules,
        adversary: &Adversary,
        ending: Ending,
        monitor: &Monitor,
    ) -> Result<Self, Stopped> {
        let timeline = Timeline::of(rules, adversary, monitor)?;
        let grid = rules.grid;
        let outcome = timeline.frame(usize::MAX);
        let strongest = outcome.lies.iter().rev().max_by_key(|(words, believers)| {
            (
                believers.count(grid),
                adversary.conduct(&Value::Lie(words.clone())).packets(rules) > 0,
            )
        });
        let lie = strongest.filter(|(_, believers)| !believers.is_empty() || !ending.has_won);
        let value = lie.map_or(Value::Truth, |(words, _)| Value::Lie(words.clone()));
        let probe = Probe::new(rules, adversary, &value, monitor);
        let mut before = Vec::new();
        let mut after = Vec::new();
        match lie
            .and_then(|(_, believers)| last_convert(&probe, believers).transpose())
            .transpose()?
        {
            Some(node) => before.extend(rise::takes(&probe, node)?),
            None => before.extend(opening(&probe, adversary)),
        }
        match (lie, ending.missed) {
            (None, _) => before.extend(obstacle(
                &probe,
                &outcome.nodes(Fate::Starved),
                grid.bounds(),
            )?),
            (Some(_), Some((ground, named))) => {
                let probe = Probe::new(rules, adversary, named.as_ref().unwrap_or(&value), monitor);
                after = obstacle(&probe, &unbelievers(&probe, &outcome), ground)?;
            }
            (Some((_, believers)), None) if 2 * believers.count(grid) < grid.nodes() => {
                let takes = obstacle(&probe, &unbelievers(&probe, &outcome), grid.bounds())?;
                if believers.is_empty() {
                    &mut after
                } else {
                    &mut before
                }
                .extend(takes);
            }
            (Some(_), None) => {}
        }
        let words = |take: &Take| take.caption.split(' ').count() as u32 + PICTURE_WORDS;
        let all_words: u32 = before.iter().chain(&after).map(words).sum();
        let timed = |take| {
            (
                (BLOCKS_TIME * words(&take) / all_words).clamp(SHOT_TIMES.0, SHOT_TIMES.1),
                take,
            )
        };
        let mut film = Self {
            timeline,
            shots: Vec::new(),
            frames: Vec::new(),
            length: 0,
        };
        before
            .into_iter()
            .map(timed)
            .for_each(|(time, take)| film.add_take(take, time));
        film.add_whole_grid(
            lie.filter(|(_, believers)| !believers.is_empty())
                .map(|_| &value),
        );
        after
            .into_iter()
            .map(timed)
            .for_each(|(time, take)| film.add_take(take, time));
        Ok(film)
    }

    fn add_shot(&mut self, caption: String, views: impl IntoIterator<Item = (View, u32)>) {
        let shot = self.shots.len();
        let first = self.frames.len();
        for (view, time) in views {
            self.frames.push(Frame {
                view,
                shot,
                start: self.length,
            });
            self.length += time.max(1);
        }
        self.shots.push(Shot {
            caption,
            frames: first..self.frames.len(),
            still: self.frames.len() - 1,
        });
    }

    fn add_take(&mut self, Take { caption, diagrams }: Take, time: u32) {
        let weights = diagrams.iter().map(|(_, weight)| weight).sum::<u32>();
        let last = diagrams.len() - 1;
        let still = self.frames.len() + footage::still(&diagrams);
        let timed = diagrams
            .into_iter()
            .enumerate()
            .map(|(index, (diagram, weight))| {
                let hold = if index == last { time * HOLD / 100 } else { 0 };
                (
                    View::Block(diagram.into()),
                    time * (100 - HOLD) / 100 * weight / weights + hold,
                )
            });
        self.add_shot(caption, timed);
        self.shots.last_mut().expect("it was just added").still = still;
    }

    fn add_whole_grid(&mut self, lie: Option<&Value>) {
        let last = self.timeline.len() - 1;
        if last > 0 {
            let caption = match lie {
                Some(lie) => format!(
                    "Now the whole grid, from the start: {} races the truth.",
                    lie.words()
                ),
                None => "Now the whole grid, from the start: the truth spreads.".into(),
            };
            self.add_shot(
                caption,
                (0..last).map(|frame| (View::Grid(frame), (SPREAD_TIME / last as u32).min(200))),
            );
            let shot = self.shots.last_mut().expect("it was just added");
            shot.still = shot.frames.start + last / 2;
        }
        self.add_shot(
            score(self.timeline.counts(last)),
            [(View::Grid(last), SCORE_TIME)],
        );
    }

    /// The frame that is on screen `time` milliseconds in.
    pub(crate) fn frame_at(&self, time: u32) -> usize {
        self.frames.partition_point(|frame| frame.start <= time) - 1
    }

    /// Those of every frame of a shot.
    pub(crate) fn arrows(&self, shot: usize) -> Vec<Arrow> {
        let frames = self.frames[self.shots[shot].frames.clone()].iter();
        frames
            .flat_map(|frame| {
                if let View::Block(diagram) = &frame.view {
                    &diagram.arrows[..]
                } else {
                    &[]
                }
            })
            .copied()
            .collect()
    }

    /// The smallest block that the film has risen from, to be where it is at `frame`.
    pub(crate) fn risen_from(&self, grid: Grid, frame: usize) -> Place {
        self.frames[..=frame]
            .iter()
            .fold(grid.top(), |lowest, frame| match &frame.view {
                View::Block(now) if now.block.tier < lowest.tier => now.block,
                View::Block(now) if grid.ancestor(lowest, now.block.tier) != now.block => now.block,
                _ => lowest,
            })
    }

    /// The frame of the timeline that the film has come to: its first until the whole grid is shown, and its last after that.
    pub(crate) fn moment(&self, frame: usize) -> usize {
        let shown = |frame: &Frame| {
            if let View::Grid(moment) = frame.view {
                Some(moment)
            } else {
                None
            }
        };
        self.frames[..=frame]
            .iter()
            .rev()
            .find_map(shown)
            .unwrap_or(0)
    }
}

/// A believer in the member of the top tier that the lie won last, so that its story covers the most ground.
fn last_convert(probe: &Probe, believers: &NodeSet) -> Result<Option<Pos>, Stopped> {
    let grid = probe.rules.grid;
    let trace = probe.source_trace(probe.rules.grid.k)?;
    let convert = |member| {
        let place = trace.place(member);
        let nodes = believers.member(grid.n, member);
        let node = nodes.any_node(grid, place)?;
        let is_most = 2 * nodes.count_at(grid, place.tier) > grid.rect(place).area();
        Some((is_most, trace.round_of(node, Fact::ACCEPTED), node))
    };
    Ok(believers
        .touched()
        .cells()
        .filter_map(convert)
        .max()
        .map(|(.., node)| node))
}

/// The correct nodes that the lie of `probe` might have fooled, and did not.
fn unbelievers(probe: &Probe, outcome: &Outcome) -> NodeSet {
    let grid = outcome.grid;
    let mut out_of_play = outcome.traitors.clone();
    out_of_play.insert(grid, Place::node(probe.rules.source));
    if let Value::Lie(words) = &probe.value {
        out_of_play.absorb(outcome.believers(words).unwrap_or(&NodeSet::default()));
    }
    NodeSet::everything(grid.n).minus(grid.n, &out_of_play)
}

/// What kept the value of `probe` from the largest stretch of `unreached` on `ground`: the end of that story.
fn obstacle(probe: &Probe, unreached: &NodeSet, ground: Rect) -> Result<Vec<Take>, Stopped> {
    let mut largest: Option<Rect> = None;
    unreached.for_each_rect(probe.rules.grid, ground, &mut |rect| {
        largest = largest
            .filter(|largest| largest.area() >= rect.area())
            .or(Some(rect));
    });
    let Some(stretch) = largest else {
        return Ok(Vec::new());
    };
    let steps = why_value(probe, stretch.centre())?.steps;
    // A count of votes that falls short is the heart of the matter. With none, the first step sets the scene.
    let is_short = |step: &WhyStep| {
        step.diagram
            .tally
            .as_ref()
            .is_some_and(|tally| tally.count() > 0)
    };
    let first =
        Some(steps.iter().position(is_short).unwrap_or(0)).filter(|at| at + 2 < steps.len());
    let shown = first
        .into_iter()
        .chain(steps.len().saturating_sub(2)..steps.len())
        .map(|at| &steps[at]);
    Ok(shown
        .map(|step| Take {
            caption: step.sentence.clone(),
            diagrams: footage::reveal(&step.diagram),
        })
        .collect())
}

/// With nobody fooled: the first traitors, and what they send.
fn opening(probe: &Probe, adversary: &Adversary) -> Option<Take> {
    let grid = probe.rules.grid;
    let conduct = probe.conduct;
    let liars = conduct
        .forged
        .iter()
        .map(Forged::sender)
        .chain(conduct.floods.iter().copied());
    let liar = liars
        .into_iter()
        .next()
        .filter(|_| probe.value != Value::Truth);
    let cluster = grid.holder(
        liar.or_else(|| adversary.traitors.any_node(grid, grid.top()))?,
        1,
    );
    let mut diagram = Diagram::of_block(probe, cluster);
    if liar.is_none() {
        let caption = format!(
            "The truth has {} to get past.",
            plural(adversary.traitors.count(grid), "traitor")
        );
        return Some(Take {
            caption,
            diagrams: vec![(diagram, 1)],
        });
    }
    let is_here = |node: &Pos| grid.rect(cluster).contains(*node);
    let cell = |node| grid.cell(Place::node(node));
    let arrow = |by, side, centre| Arrow {
        from: cell(by),
        side,
        centre,
        forged: true,
        heard: true,
    };
    for &flooder in conduct.floods.iter().filter(|node| is_here(node)) {
        let sides = Side::ALL
            .into_iter()
            .filter(|&side| grid.neighbour(Place::node(flooder), side).is_some());
        diagram
            .arrows
            .extend(sides.map(|side| arrow(flooder, side, None)));
    }
    for forged in conduct
        .forged
        .iter()
        .filter(|forged| is_here(&forged.sender()))
    {
        match *forged {
            Forged::Cross { by, side, .. } => diagram.arrows.push(arrow(by, side, None)),
            Forged::Local { by, slots, .. } => diagram.arrows.extend(slots.iter().map(|slot| {
                arrow(
                    by,
                    slot.side(),
                    slot.centre().map(|offset| cell(by).moved(offset)),
                )
            })),
        }
    }
    // One arrow on a link is enough, and a claim says more than a vouch.
    diagram
        .arrows
        .sort_by_key(|arrow| (arrow.from, arrow.side, arrow.centre));
    diagram
        .arrows
        .dedup_by_key(|arrow| (arrow.from, arrow.side));
    let caption = format!("Forged packets set out, for {}.", probe.value.words());
    Some(Take {
        caption,
        diagrams: footage::reveal(&diagram),
    })
}
