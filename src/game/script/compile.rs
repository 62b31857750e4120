//! From a script to what the engines are told. A verb is counted in bundles, a bundle for each
//! traitor and topic, and is never listed `Send` by `Send`.

use std::sync::Arc;

use rustc_hash::{FxHashMap, FxHashSet};

use crate::engine::{Adversary, Conduct, Stopped, Watch};
use crate::game::{Fault, Key, Line, Order, Stage};
use crate::grid::Pos;
use crate::protocol::{Forged, Slots, TopicCode, Value};
use crate::words::figure;

pub(crate) const MAX_LIES: usize = 1_000;
/// The `Forge`s, of up to 20 packets each, that the verbs of one script may unfold into.
pub(crate) const MAX_FORGES: usize = 2_000_000;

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

    fn add(&mut self, stage: &Stage, line: &Line, forges: &mut usize) -> Result<(), String> {
        let rules = &stage.rules;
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
            Line::Stuff(stuff) if stuff.at.tier == 1 => {
                let (packet, lanes) = (stage.stuffed_packet(stuff)?, stage.lanes(stuff.lanes.as_deref())?);
                let traitors = stage.agents(stuff.at);
                *forges += (traitors.len() * lanes.len()).max(1);
                if *forges > MAX_FORGES {
                    return Err(format!(
                        "the verbs unfold into more than {} Forges, which is the limit",
                        figure(MAX_FORGES as u64)
                    ));
                }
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
                    self.add(stage, &below, forges)?;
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
        let (mut truth, mut forges) = (Orders::default(), 0);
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
            orders.add(self, line, &mut forges).map_err(|reason| {
                Fault::new(
                    [Key::Line(index)],
                    reason,
                    "change or remove this order; the game's composer offers only well-formed ones",
                )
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
        orders.add(self, line, &mut 0)?;
        Ok(orders.into_conduct().packets(&self.rules))
    }
}
