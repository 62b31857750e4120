//! From a script to what the engines are told. A verb is counted in bundles, a bundle for each
//! traitor and topic, and is never listed `Send` by `Send`.

use std::sync::Arc;

use rustc_hash::{FxHashMap, FxHashSet};

use super::fit::{Fit, Fitter};
use super::line::{Line, Order, Stuff};
use super::recipe::{Symmetry, Usage};
use super::stage::Stage;
use crate::engine::{Adversary, Conduct, Stopped, Watch};
use crate::game::{Fault, Key};
use crate::grid::Pos;
use crate::protocol::{Broadcast, Forged, Hearing, Slots, TopicCode, Value};
use crate::words::figure;

pub(crate) const MAX_LIES: usize = 1_000;
/// The `Forge`s, of up to 20 packets each, that the verbs of one script may unfold into.
pub(crate) const MAX_FORGES: usize = 2_000_000;

/// What the lines of one script share while they are compiled.
struct Compiler<'a> {
    stage: &'a Stage,
    fitter: Fitter<'a>,
    forges: usize,
}

impl<'a> Compiler<'a> {
    fn new(stage: &'a Stage) -> Self {
        Self { stage, fitter: Fitter::new(stage), forges: 0 }
    }

    fn spend(&mut self, forges: usize) -> Result<(), String> {
        self.forges += forges.max(1);
        match self.forges > MAX_FORGES {
            true => Err(format!(
                "the verbs and recipes unfold into more than {} Forges and arrows, which is the limit",
                figure(MAX_FORGES as u64)
            )),
            false => Ok(()),
        }
    }
}

/// The orders about one value, with repeats merged.
#[derive(Default)]
struct Orders {
    relays: FxHashSet<Pos>,
    floods: FxHashSet<Pos>,
    local: FxHashMap<(Pos, TopicCode), Slots>,
    crossing: FxHashSet<Forged>,
}

impl Orders {
    fn forge(&mut self, forged: Forged) {
        match forged {
            Forged::Local { by, topic, slots } => {
                let bundle = self.local.entry((by, topic)).or_default();
                *bundle = bundle.or(slots);
            }
            Forged::Cross { .. } => drop(self.crossing.insert(forged)),
        }
    }

    fn add_ballot(
        &mut self,
        compiler: &mut Compiler,
        hearing: Hearing,
        lanes: Option<&[u32]>,
        (by, first): (&Usage, Symmetry),
    ) -> Result<(), String> {
        let (stage, fit) = (compiler.stage, compiler.fitter.fit_or_say(by, first, hearing.at)?);
        let mut votes = stage.lanes(lanes)?.into_iter().map(|lane| hearing.vote(stage.rules.grid, lane));
        votes.try_for_each(|vote| self.add_recipe(compiler, &fit, vote))
    }

    fn add_recipe(&mut self, compiler: &mut Compiler, fit: &Fit, about: Broadcast) -> Result<(), String> {
        let (stage, grid) = (compiler.stage, compiler.stage.rules.grid);
        compiler.spend(fit.arrows.len())?;
        for (arrow, path) in fit.arrows.iter().zip(&fit.paths) {
            match (&arrow.votes, *path) {
                (Some(votes), _) => {
                    let hearing = stage.hearing_of(arrow.shape, about)?;
                    self.add_ballot(
                        compiler,
                        hearing,
                        votes.lanes.as_deref(),
                        (&votes.by, fit.pose.symmetry()),
                    )?;
                }
                (None, Some((from, slot))) => {
                    let by = grid.child(about.block, from).pos;
                    self.forge(Forged::Local { by, topic: about.topic, slots: Slots::of(slot) });
                }
                (None, None) => {
                    let hearing = stage.hearing_of(arrow.shape, about)?;
                    let by = stage.traitor(hearing.sender(grid).pos)?.pos;
                    self.forge(Forged::Cross { by, side: hearing.side.opposite(), packet: hearing.packet });
                }
            }
        }
        Ok(())
    }

    fn add(&mut self, compiler: &mut Compiler, line: &Line) -> Result<(), String> {
        let (stage, rules) = (compiler.stage, &compiler.stage.rules);
        match line {
            Line::Off(_) => {}
            Line::By(by, order) => {
                let traitor = stage.traitor(*by)?;
                match order {
                    Order::Relay(_) => drop(self.relays.insert(*by)),
                    Order::Flood(_) => drop(self.floods.insert(*by)),
                    Order::Send(_, side, packet) => {
                        self.forge(rules.forged(*by, *side, rules.encode(traitor, *side, packet)?))
                    }
                    Order::Forge(_, topic) => {
                        let topic = rules.encode_topic(rules.grid.parent(traitor), topic)?;
                        self.forge(Forged::Local { by: *by, topic, slots: rules.slots(traitor) });
                    }
                }
            }
            Line::Use(using) => {
                let about = stage.used_for(using)?;
                let fit = compiler.fitter.fit_or_say(&using.by, Symmetry::default(), about.block)?;
                self.add_recipe(compiler, &fit, about)?;
            }
            Line::Stuff(stuff @ Stuff { by: Some(by), lanes, .. }) => {
                self.add_ballot(
                    compiler,
                    stage.stuffed(stuff)?,
                    lanes.as_deref(),
                    (by, Symmetry::default()),
                )?;
            }
            Line::Stuff(stuff) if stuff.at.tier == 1 => {
                let (packet, lanes) = (stage.stuffed(stuff)?.packet, stage.lanes(stuff.lanes.as_deref())?);
                let traitors = stage.agents(stuff.at);
                compiler.spend(traitors.len() * lanes.len())?;
                for traitor in traitors {
                    let slots = rules.slots(traitor);
                    for &lane in &lanes {
                        let topic = TopicCode::vote(rules.grid.n, stuff.side, lane, packet);
                        self.forge(Forged::Local { by: traitor.pos, topic, slots });
                    }
                }
            }
            Line::Stuff(_) | Line::Turn(_) => {
                for below in stage.unfold(line)? {
                    self.add(compiler, &below)?;
                }
            }
        }
        Ok(())
    }

    fn into_conduct(self) -> Conduct {
        let local = self.local.into_iter().map(|((by, topic), slots)| Forged::Local { by, topic, slots });
        let forged =
            local.chain(self.crossing).filter(|forged| !self.floods.contains(&forged.sender())).collect();
        let relays = self.relays.difference(&self.floods).copied().collect();
        Conduct { relays, floods: self.floods.into_iter().collect(), forged }
    }
}

impl Stage {
    pub(crate) fn compile<'a>(&self, script: impl IntoIterator<Item = &'a Line>) -> Result<Adversary, Fault> {
        Watch::unstopped(|watch| self.compile_watched(script, watch))
    }

    /// Looks at `watch` between lines, but reports no progress to it.
    pub(crate) fn compile_watched<'a>(
        &self,
        script: impl IntoIterator<Item = &'a Line>,
        watch: &Watch,
    ) -> Result<Result<Adversary, Fault>, Stopped> {
        let compiled = self.compile_all(script.into_iter().take_while(|_| !watch.is_stopped()), watch);
        watch.check().map(|()| compiled)
    }

    fn compile_all<'a>(
        &self,
        script: impl Iterator<Item = &'a Line>,
        watch: &Watch,
    ) -> Result<Adversary, Fault> {
        let (mut truth, mut compiler) = (Orders::default(), Compiler::new(self));
        let mut lies: Vec<(Arc<str>, Orders)> = Vec::new();
        let mut known = FxHashMap::default();
        for (index, line) in script.enumerate().filter(|(_, line)| !line.is_off()) {
            let orders = match line.value() {
                Value::Truth => &mut truth,
                Value::Lie(words) => {
                    let at = *known.entry(words).or_insert_with(|| {
                        lies.push((words.clone(), Orders::default()));
                        lies.len() - 1
                    });
                    if at == MAX_LIES {
                        let reason = format!(
                            "the script tells more than {} different lies, which is the limit",
                            figure(MAX_LIES as u64)
                        );
                        return Err(Fault::new([Key::Line(index)], reason, "tell fewer lies"));
                    }
                    &mut lies[at].1
                }
            };
            orders.add(&mut compiler, line).map_err(|reason| {
                let help = match line.usage() {
                    Some(_) => "mend the recipe under `recipes`, or this line; a recipe for blocks uses one for the tier below",
                    None => "change or remove this order; the game's board draws only well-formed ones",
                };
                Fault::new([Key::Line(index)], reason, help)
            })?;
        }
        let lies = lies
            .into_iter()
            .take_while(|_| !watch.is_stopped())
            .map(|(words, orders)| (words, orders.into_conduct()))
            .collect();
        Ok(Adversary { traitors: self.traitors.clone(), truth: truth.into_conduct(), lies })
    }

    /// The packets that `line` forges by itself, or why it is ill-formed.
    pub(crate) fn cost(&self, line: &Line) -> Result<u64, String> {
        let mut orders = Orders::default();
        orders.add(&mut Compiler::new(self), line)?;
        Ok(orders.into_conduct().packets(&self.rules))
    }
}
