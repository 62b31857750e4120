//! The close-up: one block's members, and the packets on their links, round by round.

mod board;
mod panel;
mod scene;
mod story;

#[cfg(test)]
mod tests;

use std::sync::Arc;
use std::time::{Duration, Instant};

use ratatui::buffer::Buffer;
use ratatui::layout::{Margin, Rect};

use self::board::Lattice;
use self::scene::Scene;
use super::actions::{Action, Offer, unlabelled};
use super::context::Context;
use super::job::Job;
use super::keys::{Input, Mouse};
use super::screen::Screen;
use super::widgets::{Column, List, header};
use crate::engine::{Adversary, Stopped, Watch, folded};
use crate::explain::{self, Aim, Subject};
use crate::game::{Fault, Plan, Stage};
use crate::grid::{Place, Pos, Side};
use crate::protocol::{Rules, TopicCode, Value};
use crate::words::capital;

const ROUND_TIME: Duration = Duration::from_millis(400);

struct CloseUp {
    rules: Rules,
    /// Empty until the first answer.
    adversary: Arc<Adversary>,
    lies: Vec<Arc<str>>,
    /// The real node under the cursor, so that it keeps its place from tier to tier.
    node: Pos,
    /// Stays on screen while the next one is computed.
    shown: Option<(Aim, explain::CloseUp)>,
    /// What the job is computing. Keys build on it, so that none is lost to a slow answer.
    wanted: Option<Aim>,
    job: Job<Result<Answer, Fault>>,
    fault: Option<Fault>,
    /// The one vote of a ballot that is shown, in place of all of them.
    lane: Option<usize>,
    round: u32,
    /// While playing, when the next round is due.
    due: Option<Instant>,
    sights: List,
    is_choosing: bool,
    lattice: Lattice,
}

struct Answer {
    adversary: Arc<Adversary>,
    aim: Aim,
    close_up: explain::CloseUp,
    lane: Option<usize>,
}

/// Opens on the cluster of `cursor`, and on the lie that is at work there if there is one.
/// A lie's colour is `theme.lie` of its place in `lies`.
pub(crate) fn open(stage: Arc<Stage>, plan: Arc<Plan>, lies: Vec<Arc<str>>, cursor: Pos, cx: &mut Context) {
    let (rules, block) = (stage.rules, stage.rules.grid.holder(cursor, 1));
    let job = Job::start(cx, move |watch| {
        let adversary = match stage.compile(&plan.script) {
            Ok(adversary) => Arc::new(adversary),
            Err(fault) => return Ok(Err(fault)),
        };
        let aim = Aim {
            value: value_at_work(&rules, &adversary, block, watch)?,
            block,
            subject: None,
            about: None,
        };
        let close_up = explain::CloseUp::of(&rules, &adversary, &aim, watch)?;
        Ok(Ok(Answer { adversary, aim, close_up, lane: None }))
    });
    let (adversary, sights, lattice) = Default::default();
    cx.open(CloseUp {
        rules,
        adversary,
        lies,
        node: cursor,
        shown: None,
        wanted: None,
        job,
        fault: None,
        lane: None,
        round: 0,
        due: None,
        sights,
        is_choosing: false,
        lattice,
    });
}

impl CloseUp {
    fn scene(&self) -> Option<Scene<'_>> {
        let (aim, close_up) = self.shown.as_ref()?;
        let lie = match &aim.value {
            Value::Truth => None,
            Value::Lie(words) => Some(self.lies.iter().position(|lie| lie == words).unwrap_or(0)),
        };
        Some(Scene {
            rules: &self.rules,
            aim,
            close_up,
            lie,
            lane: self.lane,
            round: self.round,
            node: self.node,
        })
    }

    fn look(&mut self, aim: Aim, lane: Option<usize>, cx: &Context) {
        let (rules, adversary) = (self.rules, self.adversary.clone());
        self.wanted = Some(aim.clone());
        self.job = Job::start(cx, move |watch| {
            let close_up = explain::CloseUp::of(&rules, &adversary, &aim, watch)?;
            Ok(Ok(Answer { adversary, aim, close_up, lane }))
        });
    }

    fn show(&mut self, Answer { adversary, mut aim, close_up, lane }: Answer, cx: &Context) {
        let subject = Some(close_up.sights[close_up.chosen].subject);
        (self.lane, self.sights.chosen) = (lane.filter(|_| aim.subject == subject), close_up.chosen);
        aim.subject = subject;
        (self.adversary, self.shown, self.wanted) = (adversary, Some((aim, close_up)), None);
        self.rewind(cx);
    }

    fn look_at_sight(&mut self, cx: &Context) {
        let Some((aim, close_up)) = &self.shown else { return };
        let aim = Aim { subject: Some(close_up.sights[self.sights.chosen].subject), ..aim.clone() };
        if self.sights.chosen != close_up.chosen || self.wanted.is_some() {
            self.look(aim, None, cx);
        }
    }

    fn rewind(&mut self, cx: &Context) {
        (self.round, self.due) = (0, cx.motion.then(|| cx.now + 2 * ROUND_TIME));
    }

    fn go_to(&mut self, round: u32) {
        (self.round, self.due) = (round.min(self.scene().map_or(0, |scene| scene.rounds())), None);
    }

    fn move_cursor(&mut self, (down, right): (i32, i32), block: Place) {
        let (grid, span) = (self.rules.grid, self.rules.grid.span(block.tier - 1) as i32);
        let next = self.node.offset((down * span, right * span));
        self.node = next.filter(|&next| grid.rect(block).contains(next)).unwrap_or(self.node);
    }

    fn next_value(&mut self, aim: Aim, backwards: bool, cx: &Context) {
        let values: Vec<_> = self.adversary.values().map(|(value, _)| value).collect();
        let at = values.iter().position(|value| *value == aim.value).unwrap_or(0);
        let next = (at + if backwards { values.len() - 1 } else { 1 }) % values.len();
        self.look(Aim { value: values[next].clone(), subject: None, ..aim }, None, cx);
    }

    /// To the topic that the packet on show is about.
    fn tier_up(&mut self, aim: Aim, cx: &Context) {
        let grid = self.rules.grid;
        let (subject, lane) = match aim.subject {
            Some(Subject::Packet(side, _)) if grid.sibling(aim.block, side).is_none() => {
                (aim.subject, Some(grid.cell(aim.block).lane(side)))
            }
            Some(Subject::Packet(side, packet)) => match packet.as_local(side.opposite()).1.as_vote(grid.n) {
                Some((side, lane, packet)) => (Some(Subject::Packet(side, packet)), Some(lane)),
                None => (Some(Subject::Source), None),
            },
            source => (source, None),
        };
        let aim = Aim { block: grid.parent(aim.block), subject, about: None, ..aim };
        self.look(aim, lane.map(|lane| lane as usize), cx);
    }

    /// To the packets by which the member under the cursor hears of `topic`.
    fn tier_down(&mut self, aim: Aim, topic: Option<TopicCode>, cx: &Context) {
        let block = self.rules.grid.holder(self.node, aim.block.tier - 1);
        self.look(Aim { block, subject: None, about: topic, ..aim }, None, cx);
    }

    fn aim(&self) -> Option<Aim> {
        self.wanted.clone().or_else(|| Some(self.shown.as_ref()?.0.clone()))
    }
}

/// A lie that is believed in `cluster`, or else one that is told there, or else the truth.
fn value_at_work(
    rules: &Rules,
    adversary: &Adversary,
    cluster: Place,
    watch: &Watch,
) -> Result<Value, Stopped> {
    let (outcome, area) = (folded::run_watched(rules, adversary, watch)?, rules.grid.rect(cluster));
    let believed = outcome.lies.iter().find(|(_, believers)| believers.count_in(rules.grid, area) > 0);
    let is_near = |traitor: Pos| {
        Side::ALL.into_iter().filter_map(|side| traitor.offset(side.offset())).any(|next| area.contains(next))
    };
    let told = adversary.lies.iter().find(|(_, conduct)| {
        let forgers = conduct.forged.iter().map(|forged| forged.sender());
        forgers.chain(conduct.floods.iter().copied()).any(is_near)
    });
    let lie = believed.map(|(words, _)| words).or(told.map(|(words, _)| words));
    Ok(lie.map_or(Value::Truth, |words| Value::Lie(words.clone())))
}

impl Screen for CloseUp {
    fn offers(&self) -> Vec<Offer> {
        let (Some(scene), Some(aim)) = (self.scene(), self.aim()) else {
            return vec![(Action::Back, "back")];
        };
        if self.is_choosing {
            return List::offers("choose a topic")
                .chain([(Action::Confirm, "watch it"), (Action::Back, "")])
                .collect();
        }
        let offers = [
            (true, Action::Pause, if self.due.is_some() { "pause" } else { "play" }),
            (true, Action::StepBack, "step"),
            (true, Action::Step, "step"),
            (true, Action::Back, "back"),
            (scene.close_up.sights.len() > 1, Action::Topic, "topic"),
            (scene.ballot().is_some(), Action::Lane, "lane"),
            (!self.adversary.lies.is_empty(), Action::NextTab, "value"),
            (aim.block.tier > 1, Action::ZoomIn, "tier"),
            (aim.block.tier < self.rules.grid.k, Action::ZoomOut, "tier"),
            (true, Action::NextEvent, "jump"),
            (true, Action::PreviousEvent, "jump"),
            (!self.adversary.lies.is_empty(), Action::PreviousTab, ""),
        ];
        let offers = offers.into_iter().filter(|offer| offer.0).map(|(_, action, label)| (action, label));
        let arrows = Action::ARROWS.map(|arrow| (arrow, "cursor"));
        offers.chain(arrows).chain(unlabelled(&[Action::First, Action::Last])).collect()
    }

    fn act(&mut self, action: Action, cx: &mut Context) {
        let (Some(scene), Some(aim)) = (self.scene(), self.aim()) else { return cx.close() };
        let (sights, last, block) = (scene.close_up.sights.len(), scene.rounds(), scene.aim.block);
        let (moments, topic) = (scene.moments(), (aim.block == block).then(|| scene.topic()));
        if self.is_choosing {
            self.is_choosing = self.sights.act(action, sights);
            return if self.is_choosing { self.look_at_sight(cx) } else { self.rewind(cx) };
        }
        match action {
            Action::Back => cx.close(),
            Action::Pause if self.due.is_some() => self.due = None,
            Action::Pause => {
                (self.round, self.due) =
                    (if self.round == last { 0 } else { self.round }, Some(cx.now + ROUND_TIME))
            }
            Action::StepBack => self.go_to(self.round.saturating_sub(1)),
            Action::Step => self.go_to(self.round + 1),
            Action::First => self.go_to(0),
            Action::Last => self.go_to(last),
            Action::NextEvent => {
                self.go_to(moments.into_iter().find(|&round| round > self.round).unwrap_or(last))
            }
            Action::PreviousEvent => {
                self.go_to(moments.into_iter().rfind(|&round| round < self.round).unwrap_or(0))
            }
            Action::Topic => self.is_choosing = true,
            Action::Lane => {
                self.lane = Some(self.lane.map_or(0, |lane| lane + 1))
                    .filter(|&lane| lane < self.rules.grid.n as usize);
                self.rewind(cx);
            }
            Action::NextTab | Action::PreviousTab => self.next_value(aim, action == Action::PreviousTab, cx),
            Action::ZoomOut => self.tier_up(aim, cx),
            Action::ZoomIn => self.tier_down(aim, topic, cx),
            _ => action.direction().into_iter().for_each(|(offset, _)| self.move_cursor(offset, aim.block)),
        }
    }

    fn input(&mut self, input: Input, cx: &mut Context) {
        let (Some(scene), &Input::Mouse(mouse, at)) = (self.scene(), &input) else { return };
        let (sights, grid) = (scene.close_up.sights.len(), self.rules.grid);
        let member = self.lattice.member_at(at).map(|cell| grid.child(scene.aim.block, cell));
        match (mouse, member) {
            _ if self.wanted.is_some() => {}
            (Mouse::Press, Some(member)) => self.node = grid.rect(member).centre(),
            (Mouse::Press, None) => {
                self.sights.input(&input, sights);
                self.look_at_sight(cx);
            }
            (Mouse::WheelUp, _) => self.go_to(self.round.saturating_sub(1)),
            (Mouse::WheelDown, _) => self.go_to(self.round + 1),
            _ => {}
        }
    }

    fn poll(&mut self, cx: &mut Context) -> bool {
        if let Some(answer) = self.job.take() {
            match answer {
                Ok(answer) => self.show(answer, cx),
                Err(fault) => self.fault = Some(fault),
            }
            return true;
        }
        let (Some(last), true) =
            (self.scene().map(|scene| scene.rounds()), self.due.is_some_and(|due| due <= cx.now))
        else {
            return false;
        };
        self.round = (self.round + 1).min(last);
        self.due = (self.round < last).then(|| cx.now + ROUND_TIME);
        true
    }

    fn wake_in(&self, cx: &Context) -> Option<Duration> {
        self.due.map(|due| due.saturating_duration_since(cx.now))
    }

    fn draw(&mut self, area: Rect, buf: &mut Buffer, cx: &Context) {
        let (grid, theme, mut sights) = (self.rules.grid, &cx.theme, self.sights.clone());
        let Some(scene) = self.scene() else {
            let body = header(area, buf, theme, "Close-up", "");
            let words = self.fault.as_ref().map_or("Tracing the packets…".into(), |fault| {
                format!("The script cannot be run: {fault}")
            });
            return Column::new(body.inner(Margin::new(2, 1)), buf, theme).wrapped(&words, theme.dim);
        };
        let remark = match self.wanted {
            Some(_) => "tracing…".into(),
            None => format!("{grid}  each dot is a {}", scene.noun()),
        };
        let body = header(
            area,
            buf,
            theme,
            &capital(format!("close-up of {}", grid.name(scene.aim.block))),
            &remark,
        );
        let (lattice, side) = Lattice::fitting(body, grid.n);
        board::draw(&scene, lattice, buf, theme);
        panel::draw(&scene, &mut sights, self.is_choosing, Column::new(side, buf, theme));
        (self.lattice, self.sights) = (lattice, sights);
    }
}
