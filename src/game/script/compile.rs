//! From a script to what the engines are told. A verb or recipe is counted and run as a tree of
//! forgeries, and is never listed `Send` by `Send`.

use std::sync::Arc;

use rustc_hash::{FxHashMap, FxHashSet};

use super::line::{Line, Order};
use super::placement::Placement;
use super::recipe::{Symmetry, Usage};
use super::shaper::{Shaper, ShapingContext};
use crate::engine::{Adversary, Conduct, Forgeries, Monitor, Pieces, Stopped};
use crate::game::{Invalid, PathStep};
use crate::grid::Pos;
use crate::protocol::{Forged, Hearing, Slots, TopicCode, Value};
use crate::words::figure;

pub(crate) const MAX_LIES: usize = 1_000;
/// The `Forge`s, of up to 20 packets each, that the verbs of one script may unfold into.
/// Explanations list them, so this bounds their memory.
pub(crate) const MAX_FORGES: usize = 2_000_000;

/// What the lines of one script share while they are compiled.
struct Compiler<'a> {
    context: ShapingContext<'a>,
    forges: usize,
}

impl<'a> Compiler<'a> {
    fn new(placement: &'a Placement) -> Self {
        Self {
            context: ShapingContext::new(placement),
            forges: 0,
        }
    }

    fn spend(&mut self, forges: usize) -> Result<(), String> {
        self.forges = self.forges.saturating_add(forges);
        if self.forges > MAX_FORGES {
            Err(format!(
                "the verbs and recipes unfold into more than {} Forges and arrows, which is the limit",
                figure(MAX_FORGES as u64)
            ))
        } else {
            Ok(())
        }
    }
}

/// The orders about one value, with repeats merged.
#[derive(Default)]
struct Orders {
    relays: FxHashSet<Pos>,
    local: FxHashMap<(Pos, TopicCode), Slots>,
    crossing: FxHashSet<Forged>,
    pieces: Pieces,
    shaper: Shaper,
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

    /// Must see every line before [`Orders::add`] sees any.
    fn note_flood(&mut self, line: &Line) {
        if let Line::By(by, Order::Flood(_)) = line {
            self.shaper.flooders.insert(*by);
        }
    }

    fn add_ballot(
        &mut self,
        compiler: &mut Compiler,
        hearing: Hearing,
        lanes: Option<&[u32]>,
        by: Option<&Usage>,
    ) -> Result<(), String> {
        let target = compiler.context.target(hearing.at, hearing.side, lanes)?;
        let ballot = self.shaper.ballot(
            &mut compiler.context,
            target,
            by.map(|by| (by, Symmetry::default())),
        )?;
        self.pieces
            .ballots
            .extend(ballot.shape.map(|shape| (hearing, shape)));
        compiler.spend(ballot.forges)
    }

    fn add(&mut self, compiler: &mut Compiler, line: &Line) -> Result<(), String> {
        let placement = compiler.context.placement;
        let rules = &compiler.context.placement.rules;
        match line {
            Line::Off(_) => {}
            Line::By(by, order) => {
                let traitor = placement.traitor(*by)?;
                match order {
                    Order::Relay(_) => drop(self.relays.insert(*by)),
                    Order::Flood(_) => {}
                    Order::Send(_, side, packet) => {
                        self.forge(rules.forged(*by, *side, rules.encode(traitor, *side, packet)?))
                    }
                    Order::Forge(_, topic) => {
                        let topic = rules.encode_topic(rules.grid.parent(traitor), topic)?;
                        self.forge(Forged::Local {
                            by: *by,
                            topic,
                            slots: rules.slots(traitor),
                        });
                    }
                }
            }
            Line::Use(using) => {
                let about = placement.used_for(using)?;
                if let Some((hearing, lane)) = about.serves(rules.grid) {
                    return self.add_ballot(compiler, hearing, Some(&[lane]), Some(&using.by));
                }
                let source = self
                    .shaper
                    .source(&mut compiler.context, about.block, &using.by)?;
                self.pieces
                    .sources
                    .extend(source.shape.map(|shape| (about.block.tier, shape)));
                compiler.spend(source.forges)?;
            }
            Line::Stuff(stuff) => {
                self.add_ballot(
                    compiler,
                    placement.stuffed(stuff)?,
                    stuff.lanes.as_deref(),
                    stuff.by.as_ref(),
                )?;
            }
            Line::Turn(_) => {
                for below in placement.unfold(line)? {
                    self.add(compiler, &below)?;
                }
            }
        }
        Ok(())
    }

    /// The lists are sorted, so that values with the same orders have equal conducts.
    fn into_conduct(
        self,
        ShapingContext {
            placement, shapes, ..
        }: &mut ShapingContext,
        monitor: &Monitor,
    ) -> Conduct {
        let flooders = &self.shaper.flooders;
        let local = self
            .local
            .into_iter()
            .map(|((by, topic), slots)| Forged::Local { by, topic, slots });
        let listed = local
            .chain(self.crossing)
            .filter(|forged| !flooders.contains(&forged.sender()));
        Conduct {
            relays: sorted(self.relays.difference(flooders).copied()),
            floods: sorted(flooders.iter().copied()),
            forged: Forgeries::new(
                &placement.rules,
                sorted(listed),
                self.pieces,
                shapes,
                monitor,
            ),
        }
    }
}

fn sorted<T: Ord>(items: impl Iterator<Item = T>) -> Vec<T> {
    let mut items = Vec::from_iter(items);
    items.sort_unstable();
    items
}

impl Placement {
    pub(crate) fn compile<'a>(
        &self,
        script: impl IntoIterator<Item = &'a Line>,
    ) -> Result<Adversary, Invalid> {
        Monitor::unstopped(|monitor| self.compile_monitored(script, monitor))
    }

    /// Looks at `monitor` between lines, but reports no progress to it.
    pub(crate) fn compile_monitored<'a>(
        &self,
        script: impl IntoIterator<Item = &'a Line>,
        monitor: &Monitor,
    ) -> Result<Result<Adversary, Invalid>, Stopped> {
        let compiled = self.compile_all(
            script.into_iter().take_while(|_| !monitor.is_stopped()),
            monitor,
        );
        monitor.check().map(|()| compiled)
    }

    fn compile_all<'a>(
        &self,
        script: impl Iterator<Item = &'a Line>,
        monitor: &Monitor,
    ) -> Result<Adversary, Invalid> {
        // The truth first, then each lie as it first appears.
        let mut orders = vec![Orders::default()];
        let mut lies = Vec::<Arc<str>>::new();
        let mut known = FxHashMap::default();
        let mut lines = Vec::new();
        for (index, line) in script.enumerate().filter(|(_, line)| !line.is_off()) {
            let value = match line.value() {
                Value::Truth => 0,
                Value::Lie(words) => *known.entry(words).or_insert_with(|| {
                    lies.push(words.clone());
                    orders.push(Orders::default());
                    lies.len()
                }),
            };
            if value > MAX_LIES {
                let most = figure(MAX_LIES as u64);
                let reason =
                    format!("the script tells more than {most} different lies, which is the limit");
                return Err(Invalid::new(
                    [PathStep::Line(index)],
                    reason,
                    "tell fewer lies",
                ));
            }
            orders[value].note_flood(line);
            lines.push((index, line, value));
        }
        let mut compiler = Compiler::new(self);
        for (index, line, value) in lines.into_iter().take_while(|_| !monitor.is_stopped()) {
            orders[value]
                .add(&mut compiler, line)
                .map_err(|reason| Invalid::new([PathStep::Line(index)], reason, help(line)))?;
        }
        let orders = orders.into_iter().take_while(|_| !monitor.is_stopped());
        let mut conducts = orders.map(|orders| orders.into_conduct(&mut compiler.context, monitor));
        let truth = conducts.next().unwrap_or_default();
        Ok(Adversary {
            traitors: self.traitors.clone(),
            truth,
            lies: lies.into_iter().zip(conducts).collect(),
        })
    }

    /// The packets that `line` forges by itself, or why it is ill-formed.
    pub(crate) fn cost(&self, line: &Line) -> Result<u64, String> {
        let mut orders = Orders::default();
        let mut compiler = Compiler::new(self);
        orders.note_flood(line);
        orders.add(&mut compiler, line)?;
        Ok(orders
            .into_conduct(&mut compiler.context, &Monitor::default())
            .packets(&self.rules))
    }
}

fn help(line: &Line) -> &'static str {
    match line.usage() {
        Some(_) => {
            "mend the recipe under `recipes`, or this line; a recipe for blocks uses one for the tier below"
        }
        None => "change or remove this order; the game's board draws only well-formed ones",
    }
}
