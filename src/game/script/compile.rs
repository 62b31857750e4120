//! From a script to what the engines are told. A verb or recipe is counted and run as a tree of
//! forgeries, and is never listed `Send` by `Send`.

use std::sync::Arc;

use rustc_hash::{FxHashMap, FxHashSet};

use super::address::broadcast;
use super::line::{Line, Order};
use super::nest::{Ballot, Nester, Shared};
use super::placement::Placement;
use super::recipe::{Symmetry, Usage};
use super::unfold::unfold;
use crate::engine::{Adversary, Conduct, Forgeries, Monitor, Pieces, Stopped};
use crate::game::{Cause, Invalid, PathStep, ScriptError};
use crate::grid::Pos;
use crate::protocol::{Forged, Hearing, Slots, TopicCode, Value};

const MAX_LIES: usize = 1_000;
/// The `Forge`s, of up to 20 packets each, that the verbs of one script may unfold into.
/// Explanations list them, so this bounds their memory.
const MAX_FORGES: usize = 2_000_000;

pub(crate) fn compile<'a>(
    placement: &Placement,
    script: impl IntoIterator<Item = &'a Line>,
) -> Result<Adversary, Invalid> {
    Compiler::new(placement).script(&mut script.into_iter(), &Monitor::default())
}

/// Looks at `monitor` between lines, but reports no progress to it.
pub(crate) fn compile_monitored(
    placement: &Placement,
    script: &[Line],
    monitor: &Monitor,
) -> Result<Result<Adversary, Invalid>, Stopped> {
    let compiled = Compiler::new(placement).script(&mut script.iter(), monitor);
    monitor.check().map(|()| compiled)
}

/// The packets that `line` forges by itself, or why it is ill-formed.
pub(crate) fn cost(placement: &Placement, line: &Line) -> Result<u64, ScriptError> {
    let mut compiler = Compiler::new(placement);
    let mut orders = Orders::default();
    orders.note_flood(line);
    compiler.add(&mut orders, line)?;
    Ok(compiler
        .conduct(orders, &Monitor::default())
        .packets(&placement.rules))
}

/// The orders about one value, with repeats merged.
#[derive(Default)]
struct Orders {
    relays: FxHashSet<Pos>,
    local: FxHashMap<(Pos, TopicCode), Slots>,
    crossing: FxHashSet<Forged>,
    pieces: Pieces,
    nester: Nester,
}

impl Orders {
    fn forge(&mut self, forged: Forged) {
        if let Forged::Local { by, topic, slots } = forged {
            let bundle = self.local.entry((by, topic)).or_default();
            *bundle = bundle.or(slots);
        } else {
            self.crossing.insert(forged);
        }
    }

    /// Must see every line before [`Compiler::add`] sees any.
    fn note_flood(&mut self, line: &Line) {
        if let Line::By(by, Order::Flood(_)) = line {
            self.nester.flooders.insert(*by);
        }
    }
}

struct Compiler<'a> {
    shared: Shared<'a>,
    /// Counts towards [`MAX_FORGES`].
    forges: usize,
}

impl<'a> Compiler<'a> {
    fn new(placement: &'a Placement) -> Self {
        Self {
            shared: Shared::new(placement),
            forges: 0,
        }
    }

    /// If `monitor` is stopped, the result is incomplete.
    fn script(
        mut self,
        script: &mut dyn Iterator<Item = &Line>,
        monitor: &Monitor,
    ) -> Result<Adversary, Invalid> {
        // The truth first, then each lie as it first appears.
        let mut orders = vec![Orders::default()];
        let mut lies = Vec::<Arc<str>>::new();
        let mut known = FxHashMap::default();
        let mut lines = Vec::new();
        let script = script.take_while(|_| !monitor.is_stopped()).enumerate();
        for (index, line) in script.filter(|(_, line)| !line.is_off()) {
            let value = match line.value() {
                Value::Truth => 0,
                Value::Lie(words) => *known.entry(words).or_insert_with(|| {
                    lies.push(words.clone());
                    orders.push(Orders::default());
                    lies.len()
                }),
            };
            if value > MAX_LIES {
                return Err(Cause::TooManyLies { limit: MAX_LIES }.at([PathStep::Line(index)]));
            }
            orders[value].note_flood(line);
            lines.push((index, line, value));
        }
        for (index, line, value) in lines.into_iter().take_while(|_| !monitor.is_stopped()) {
            if let Err(error) = self.add(&mut orders[value], line) {
                let cause = match line.usage() {
                    Some(_) => Cause::Recipe(error),
                    None => Cause::Order(error),
                };
                return Err(cause.at([PathStep::Line(index)]));
            }
        }
        let traitors = self.shared.placement.traitors.clone();
        let orders = orders.into_iter().take_while(|_| !monitor.is_stopped());
        let mut conducts = orders.map(|orders| self.conduct(orders, monitor));
        Ok(Adversary {
            traitors,
            truth: conducts.next().unwrap_or_default(),
            lies: lies.into_iter().zip(conducts).collect(),
        })
    }

    fn add(&mut self, orders: &mut Orders, line: &Line) -> Result<(), ScriptError> {
        let placement = self.shared.placement;
        let rules = &placement.rules;
        match line {
            Line::Off(_) => {}
            &Line::By(by, ref order) => {
                let traitor = placement.traitor(by)?;
                match order {
                    Order::Flood(_) => {}
                    Order::Relay(_) => {
                        orders.relays.insert(by);
                    }
                    Order::Send(_, side, packet) => {
                        let packet = rules.encode(traitor, *side, packet)?;
                        orders.forge(rules.forged(by, *side, packet));
                    }
                    Order::Forge(_, topic) => {
                        let topic = broadcast(rules, rules.grid.parent(traitor), topic)?.topic;
                        let slots = rules.slots(traitor);
                        orders.forge(Forged::Local { by, topic, slots });
                    }
                }
            }
            Line::Use(using) => {
                let about = using.broadcast(rules)?;
                if let Some((hearing, lane)) = about.serves(rules.grid) {
                    return self.add_ballot(orders, hearing, Some(&[lane]), Some(&using.by));
                }
                let block = about.block;
                let branch = orders.nester.source(&mut self.shared, block, &using.by)?;
                if let Some(forgery) = branch.forgery {
                    orders.pieces.sources.push((block.tier, forgery));
                }
                self.spend(branch.forges)?;
            }
            Line::Stuff(stuff) => {
                let hearing = stuff.hearing(rules)?;
                self.add_ballot(orders, hearing, stuff.lanes.as_deref(), stuff.by.as_ref())?;
            }
            Line::Turn(_) => {
                for below in unfold(placement, line)? {
                    self.add(orders, &below)?;
                }
            }
        }
        Ok(())
    }

    fn add_ballot(
        &mut self,
        orders: &mut Orders,
        hearing: Hearing,
        lanes: Option<&[u32]>,
        by: Option<&Usage>,
    ) -> Result<(), ScriptError> {
        let rules = &self.shared.placement.rules;
        let ballot = Ballot::new(rules, hearing.at, hearing.side, lanes)?;
        let by = by.map(|by| (by, Symmetry::default()));
        let branch = orders.nester.stuff(&mut self.shared, ballot, by)?;
        if let Some(forgery) = branch.forgery {
            orders.pieces.ballots.push((hearing, forgery));
        }
        self.spend(branch.forges)
    }

    fn spend(&mut self, forges: usize) -> Result<(), ScriptError> {
        self.forges = self.forges.saturating_add(forges);
        if self.forges > MAX_FORGES {
            return Err(ScriptError::TooManyForges { limit: MAX_FORGES });
        }
        Ok(())
    }

    /// The lists are sorted, so that values with the same orders have equal conducts.
    fn conduct(&mut self, orders: Orders, monitor: &Monitor) -> Conduct {
        let rules = &self.shared.placement.rules;
        let flooders = &orders.nester.flooders;
        let listed = orders
            .local
            .into_iter()
            .map(|((by, topic), slots)| Forged::Local { by, topic, slots })
            .chain(orders.crossing)
            .filter(|forged| !flooders.contains(&forged.sender()));
        let interner = &mut self.shared.interner;
        Conduct {
            relays: sorted(orders.relays.difference(flooders).copied()),
            floods: sorted(flooders.iter().copied()),
            forged: Forgeries::new(rules, sorted(listed), orders.pieces, interner, monitor),
        }
    }
}

fn sorted<T: Ord>(items: impl Iterator<Item = T>) -> Vec<T> {
    let mut items = Vec::from_iter(items);
    items.sort_unstable();
    items
}
