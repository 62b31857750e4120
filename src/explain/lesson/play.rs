//! Makes each move of a written lesson on the engine.

use std::iter::{once, repeat};
use std::sync::Arc;

use super::ballot::Voting;
use super::error::{LessonError, MAX_STEPS};
use super::played::{Frame, Gesture, Lesson, Prediction, Step};
use super::rival::RivalRun;
use super::rumour::Rumour;
use super::written::{Move, Question, View, WrittenLesson, WrittenStep};
use crate::engine::Monitor;
use crate::explain::probe::Probe;
use crate::game::PathStep::{Field, Item};
use crate::game::{Invalid, Level, Plan};
use crate::grid::{Cell, Grid, Place, Pos, Side};
use crate::protocol::Value;
use crate::rivals::Contender;
use crate::words::figure;

impl WrittenLesson {
    pub(crate) fn play(&self) -> Result<Lesson, Invalid> {
        if !(1..=MAX_STEPS).contains(&self.steps.len()) {
            return Err(LessonError::Length(self.steps.len()).at([Field("steps")]));
        }
        let mut steps = Vec::new();
        let mut level = None;
        let mut plan = Plan::default();
        for scene in self.steps.chunk_by(|_, next| !next.is_cut()) {
            if let Err(mut invalid) = play_scene(scene, &mut level, &mut plan, &mut steps) {
                invalid
                    .path
                    .splice(..0, [Field("steps"), Item(steps.len())]);
                return Err(invalid);
            }
        }
        Ok(Lesson {
            title: self.title.clone(),
            steps,
        })
    }
}

/// Plays the steps of one run. The level and the plan last until a scene names others.
fn play_scene(
    scene: &[WrittenStep],
    level: &mut Option<Arc<Level>>,
    plan: &mut Plan,
    played: &mut Vec<Step>,
) -> Result<(), Invalid> {
    let opening = &scene[0];
    if let Some(written) = opening.level.clone() {
        let checked = written.check().map_err(|invalid| invalid.within("level"))?;
        *level = Some(Arc::new(checked));
        *plan = Plan::default();
    }
    let level = level.as_ref().ok_or_else(|| LessonError::NoLevel.at([]))?;
    if let Some(attack) = &opening.attack {
        plan.clone_from(attack);
    }
    let adversary = plan.adversary(level);
    let adversary = adversary.map_err(|invalid| invalid.within("attack"))?;
    // Against a rival, every traitor lies unbidden.
    let rival = level.rival.filter(|_| level.is_flat());
    let unbidden = rival.filter(|_| !adversary.traitors.is_empty());
    let unbidden = unbidden.map(|_| Arc::from("a lie"));
    let traitors = Arc::new(adversary.traitors.clone());
    let view = opening.show.clone().unwrap_or_default();
    let first_lie = plan.lies().into_iter().next().or(unbidden).map(Value::Lie);
    let value = view.value.clone().or(first_lie).unwrap_or(Value::Truth);
    let rules = level.rules();
    let monitor = Monitor::default();
    let probe = Probe::new(&rules, &adversary, &value, &monitor);
    let at = |field| move |error: LessonError| error.at([Field(field)]);
    let mut run = Run::new(&probe, &view, rival).map_err(at("show"))?;
    for written in scene {
        let first = run.frame();
        let member = |pos| member(rules.grid, first.diagram.block, pos);
        let watched = written.watch.map(member).transpose().map_err(at("watch"))?;
        let ringed = written.ring.map(member).transpose().map_err(at("ring"))?;
        let rest = match &written.then {
            Some(then) => run.make(&probe, then).map_err(at("then"))?,
            None => Vec::new(),
        };
        let last = rest.last().map(|(_, frame)| frame);
        let predict = |question| predict(question, watched.map(|it| rules.grid.cell(it)), last);
        let prediction = written.ask.as_ref().map(predict).transpose();
        played.push(Step {
            say: written.say.clone(),
            level: level.clone(),
            traitors: traitors.clone(),
            is_cut: written.is_cut(),
            watched,
            ringed,
            prediction: prediction.map_err(at("ask"))?,
            first,
            rest,
        });
    }
    Ok(())
}

fn member(grid: Grid, block: Place, pos: Pos) -> Result<Place, LessonError> {
    let place = Place::new(block.tier - 1, pos);
    if grid.has(place) && grid.parent(place) == block {
        Ok(place)
    } else {
        Err(LessonError::OffTheBoard(pos))
    }
}

/// The choices, and the one that the `last` frame of the move bears out.
fn predict(
    question: &Question,
    watched: Option<Cell>,
    last: Option<&Frame>,
) -> Result<Prediction, LessonError> {
    let last = last.ok_or(LessonError::NothingToPredict)?;
    let yes_or_no = |is_so: bool| String::from(if is_so { "yes" } else { "no" });
    let (choices, found, expected) = match question {
        Question::Believes(expect) => {
            let watched = watched.ok_or(LessonError::NobodyWatched)?;
            let found = yes_or_no(last.diagram.believers.has(watched));
            (
                [true, false].map(yes_or_no).into(),
                found,
                yes_or_no(*expect),
            )
        }
        Question::Nodes { among, expect } => {
            let choices = Vec::from_iter(among.iter().map(|&nodes| figure(nodes)));
            (choices, figure(last.believers), figure(*expect))
        }
    };
    if found != expected {
        return Err(LessonError::OtherAnswer { found, expected });
    }
    let is_repeated = |at: usize| choices[..at].contains(&choices[at]);
    let is_fair = (2..=9).contains(&choices.len()) && !(0..choices.len()).any(is_repeated);
    match choices.iter().position(|choice| *choice == found) {
        Some(answer) if is_fair => Ok(Prediction { choices, answer }),
        _ => Err(LessonError::BadChoices),
    }
}

/// The part of a run that is on the board.
enum Run<'a> {
    Rumour(Box<Rumour<'a>>),
    Ballot(Box<Voting<'a>>),
    Rival(RivalRun),
}

type Frames = Vec<(Gesture, Frame)>;

impl<'a> Run<'a> {
    fn new(
        probe: &'a Probe<'a>,
        view: &View,
        rival: Option<Contender>,
    ) -> Result<Self, LessonError> {
        let grid = probe.rules.grid;
        let block = view.at.unwrap_or(grid.top());
        if block != grid.top() && (block.tier == 0 || !grid.has(block)) {
            return Err(LessonError::NoSuchBlock(block));
        }
        Ok(match (view.ballot, rival) {
            (Some(side), Some(_)) => return Err(LessonError::NoBallot(block, side)),
            (None, Some(rival)) => Self::Rival(RivalRun::new(probe, block, rival)),
            (Some(side), None) => Self::Ballot(Box::new(Voting::new(probe, block, side)?)),
            (None, None) => Self::Rumour(Box::new(Rumour::new(probe, block)?)),
        })
    }

    fn frame(&self) -> Frame {
        match self {
            Self::Rumour(rumour) => rumour.frame(),
            Self::Ballot(voting) => voting.frame(),
            Self::Rival(run) => run.frame(),
        }
    }

    fn make(&mut self, probe: &'a Probe<'a>, then: &Move) -> Result<Frames, LessonError> {
        let grid = probe.rules.grid;
        let block = self.frame().diagram.block;
        match (&mut *self, then) {
            (Self::Rumour(rumour), Move::Claim { from, along }) => {
                carry(rumour, grid, block, (*from, along), None)
            }
            (
                Self::Rumour(rumour),
                Move::Vouch {
                    centre,
                    from,
                    along,
                },
            ) => {
                let centre = grid.cell(member(grid, block, *centre)?);
                carry(rumour, grid, block, (*from, along), Some(centre))
            }
            (Self::Ballot(voting), Move::Lanes(lanes)) => {
                let mut frames = Vec::new();
                for &lane in lanes {
                    let (from, side) = voting.link(lane)?;
                    let is_vouch = false;
                    let gesture = Gesture::Carry {
                        from,
                        side,
                        is_vouch,
                    };
                    frames.extend(led_by(gesture, voting.cast(&[lane as usize])));
                }
                Ok(frames)
            }
            (Self::Rumour(rumour), Move::Spread) => Ok(led_by(Gesture::Release, rumour.spread())),
            (Self::Ballot(voting), Move::Spread) => {
                let lanes = voting.waiting();
                Ok(led_by(Gesture::Release, voting.cast(&lanes)))
            }
            (Self::Rival(run), Move::Wave) => Ok(led_by(Gesture::Release, run.advance(1))),
            (Self::Rival(run), Move::Spread) => {
                Ok(led_by(Gesture::Release, run.advance(usize::MAX)))
            }
            (Self::Rival(_), _) => Err(LessonError::WrongMove),
            (_, Move::Rise) if block.tier == grid.k => Err(LessonError::NoTierAbove),
            (_, Move::Rise) => {
                *self = Self::Rumour(Box::new(Rumour::new(probe, grid.parent(block))?));
                Ok(vec![(Gesture::Rise, self.frame())])
            }
            _ => Err(LessonError::WrongMove),
        }
    }
}

/// Carries a packet from a member over one link after another.
fn carry(
    rumour: &mut Rumour,
    grid: Grid,
    block: Place,
    (from, along): (Pos, &[Side]),
    centre: Option<Cell>,
) -> Result<Frames, LessonError> {
    let mut from = member(grid, block, from)?;
    let mut frames = Vec::new();
    for &side in along {
        rumour.carry(grid.cell(from), side, centre)?;
        let is_vouch = centre.is_some();
        frames.push((
            Gesture::Carry {
                from,
                side,
                is_vouch,
            },
            rumour.frame(),
        ));
        from = grid
            .sibling(from, side)
            .expect("a packet has just come there");
    }
    Ok(frames)
}

/// The player starts these frames, and the rest follow.
fn led_by(gesture: Gesture, frames: Vec<Frame>) -> Frames {
    once(gesture)
        .chain(repeat(Gesture::Wait))
        .zip(frames)
        .collect()
}
