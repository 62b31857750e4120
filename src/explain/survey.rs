//! How far one broadcast gets on its board, and how each ballot stands: what the screen of play draws.

use super::probe::Probe;
use super::{Ballot, Hop, Lane, Trace};
use crate::engine::{Adversary, Stopped, Watch};
use crate::grid::{Cell, CellSet, Edge, Grid, Pos, Side};
use crate::protocol::{Broadcast, Fact, Hearing, Rules, Value};

#[derive(Debug)]
pub(crate) struct Survey {
    pub(crate) about: Broadcast,
    pub(crate) value: Value,
    /// Each member that accepted, with the side whose claim it believed. The author has none.
    pub(crate) believers: Vec<(Cell, Option<Side>)>,
    /// Each member that did not accept, with the side of a claim that lacks its vouch.
    pub(crate) doubters: Vec<(Cell, Side)>,
    /// The forged packets, each followed, if it is a vouch, by its way round the ring.
    pub(crate) trails: Vec<Hop>,
    /// The ballot that this broadcast is a vote in, and any other that was asked for.
    pub(crate) counts: Vec<Count>,
}

/// How one ballot stands in the end.
#[derive(Debug)]
pub(crate) struct Count {
    pub(crate) hearing: Hearing,
    pub(crate) lanes: Vec<Lane>,
    /// Each member that runs the protocol, and a bit for each lane whose vote it has accepted.
    pub(crate) counted: Vec<(Cell, u16)>,
}

impl Count {
    fn of(probe: &Probe, hearing: Hearing) -> Result<(Self, Ballot), Stopped> {
        let (Hearing { at, side, packet }, grid) = (hearing, probe.rules.grid);
        // Once a lie has spread, real packets come back on every lane, and would hide the votes that began it.
        let hearers = |edge: &Edge| Ok(probe.hear(at, side, packet, edge)?.count_at(grid, at.tier));
        let edge = match 2 * hearers(&Edge::NONE)? > grid.rect(at).area() {
            true => Edge::NONE,
            false => probe.final_edge(at, side, packet)?,
        };
        let ballot = Ballot::of(probe, at, side, packet, edge)?;
        let counted = |(member, node): (Cell, Pos)| {
            (
                member,
                (0..grid.n)
                    .map(|lane| u16::from(ballot.counts(lane as usize, node, u32::MAX)) << lane)
                    .sum(),
            )
        };
        let counted = listeners(probe, &ballot.votes[0]).map(counted).collect();
        Ok((
            Self {
                hearing,
                lanes: ballot.lanes.clone(),
                counted,
            },
            ballot,
        ))
    }

    /// What `member` has counted. A traitor counts nothing.
    pub(crate) fn by(&self, member: Cell) -> Option<u16> {
        self.counted
            .iter()
            .find(|(other, _)| *other == member)
            .map(|(_, lanes)| *lanes)
    }

    /// How many members have counted a quorum.
    pub(crate) fn hearers(&self, quorum: u32) -> usize {
        let counts = self.counted.iter().map(|(_, lanes)| lanes.count_ones());
        counts.filter(|&votes| votes >= quorum).count()
    }

    /// What most members have counted.
    pub(crate) fn commonest(&self) -> u16 {
        let all = || self.counted.iter().map(|(_, lanes)| *lanes);
        all()
            .max_by_key(|&lanes| (all().filter(|&other| other == lanes).count(), lanes))
            .unwrap_or(0)
    }
}

/// Each member that runs the protocol, with a node near its middle that speaks for it.
fn listeners<'a>(probe: &'a Probe, trace: &'a Trace) -> impl Iterator<Item = (Cell, Pos)> {
    let members = CellSet::whole(probe.rules.grid.n)
        .cells()
        .filter(|&member| !probe.is_deaf(trace.place(member)));
    members.map(|member| (member, probe.spokesman(trace.place(member))))
}

/// `start`, then each hop by which a correct member passed that same vouch on.
fn trail(trace: &Trace, start: Hop) -> Vec<Hop> {
    let (mut trail, mut next) = (vec![start], 0);
    while let Some(&last) = trail.get(next).filter(|_| start.centre().is_some()) {
        let follows = |hop: &&Hop| {
            last.heard
                && hop.from == last.to()
                && hop.to() != last.from
                && hop.centre() == start.centre()
        };
        trail.extend(trace.hops_in(last.round + 1).iter().filter(follows));
        next += 1;
    }
    trail
}

impl Survey {
    pub(crate) fn of(
        rules: &Rules,
        adversary: &Adversary,
        (value, about): (&Value, Broadcast),
        also: Option<Hearing>,
        watch: &Watch,
    ) -> Result<Self, Stopped> {
        let (probe, mut counts) = (Probe::new(rules, adversary, value, watch), Vec::new());
        let trace = match about.serves(rules.grid) {
            None => probe.source_trace(about.block.tier)?,
            Some((hearing, lane)) => {
                let (count, ballot) = Count::of(&probe, hearing)?;
                counts.push(count);
                ballot.votes[lane as usize].clone()
            }
        };
        if let Some(hearing) = also.filter(|also| counts.iter().all(|count| count.hearing != *also))
        {
            counts.push(Count::of(&probe, hearing)?.0);
        }
        let (mut believers, mut doubters) = (Vec::new(), Vec::new());
        for (member, node) in listeners(&probe, &trace) {
            let claimed = || {
                Side::ALL
                    .into_iter()
                    .find(|&side| trace.round_of(node, Fact::claim(side)).is_some())
            };
            match trace.round_of(node, Fact::ACCEPTED) {
                Some(_) => believers.push((member, trace.believed(node))),
                None => doubters.extend(claimed().map(|side| (member, side))),
            }
        }
        let forged = trace.hops_in(1).iter().filter(|hop| hop.forged);
        let mut trails: Vec<Hop> = forged.flat_map(|&hop| trail(&trace, hop)).collect();
        // An author drops all word of its own topic (rule 5).
        trails
            .iter_mut()
            .for_each(|hop| hop.heard &= hop.to() != trace.author);
        Ok(Self {
            about,
            value: value.clone(),
            believers,
            doubters,
            trails,
            counts,
        })
    }

    /// Whether anyone hears a forged arrow, if that is known.
    pub(crate) fn heard(&self, grid: Grid, arrow: Hearing) -> Option<bool> {
        let slot = arrow
            .slot(grid)
            .filter(|_| arrow.broadcast(grid) == self.about)?;
        let is_it = |hop: &&Hop| {
            hop.forged && (hop.from, hop.slot) == (grid.cell(arrow.sender(grid)), slot)
        };
        Some(self.trails.iter().find(is_it).is_some_and(|hop| hop.heard))
    }

    pub(crate) fn count(&self, hearing: Hearing) -> Option<&Count> {
        self.counts.iter().find(|count| count.hearing == hearing)
    }
}
