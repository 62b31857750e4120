//! Turns, mirrors and moves a whole level, and the plans for it.
//!
//! A turn or a mirror is a symmetry of the protocol. A move is by whole blocks of the top tier, and
//! is made only where nothing comes nearer to the grid's edge, or leaves it, since the edge is weak.

use crate::game::script::{Pose, Symmetry, lanes};
use crate::game::{Level, Line, Order, Plan, Task, Usage};
use crate::grid::{Grid, Place, Pos, Rect, Side};
use crate::protocol::{Packet, Rules, Topic};

/// From this many blocks away, the edge of the grid makes no difference to a block's ring.
const MARGIN: u32 = 2;
/// The furthest move, in blocks, and how many moves that makes along one side.
const REACH: i32 = 9;
const STEPS: i32 = 2 * REACH + 1;

/// Added to the briefing, whose words cannot be turned.
const NOTICE: &str = "This board is your own: the level has been turned or moved. Where these words name a place or a direction, go by the goals and the board.";

/// Its move is counted in members of the whole grid.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) struct Motion(Pose);

impl Motion {
    /// Those that `level` can make.
    pub(super) fn all(level: &Level) -> impl Iterator<Item = Self> {
        let fits = |motion: &Self| motion.on(level).node(level.source).is_some();
        (0..).map_while(Self::numbered).filter(fits)
    }

    /// Tags hold this number, so it never changes.
    pub(super) fn number(self) -> u64 {
        let Pose {
            mirrored,
            turned,
            moved: (down, right),
        } = self.0;
        let symmetry = 4 * i32::from(mirrored) + i32::from(turned);
        ((symmetry * STEPS + down + REACH) * STEPS + right + REACH) as u64
    }

    pub(super) fn numbered(number: u64) -> Option<Self> {
        let number = i32::try_from(number).ok()?;
        let symmetry = number / (STEPS * STEPS);
        (symmetry < 8).then_some(Self(Pose {
            mirrored: symmetry >= 4,
            turned: (symmetry % 4) as u8,
            moved: (number / STEPS % STEPS - REACH, number % STEPS - REACH),
        }))
    }

    fn on(self, level: &Level) -> Mover {
        Mover {
            rules: level.rules(),
            grid: level.grid(),
            symmetry: self.0.symmetry(),
            moved: self.0.moved,
        }
    }

    /// Without the answers, or the words that could lead to them. `None` if it does not fit.
    pub(super) fn level(self, original: &Level) -> Option<Level> {
        let mover = self.on(original);
        let mut level = original.for_sharing();
        level.debriefing.clear();
        level.prompts.clear();
        level.start = None;
        if self == Self::default() {
            return Some(level);
        }
        level.briefing = format!("{}\n\n{NOTICE}", level.briefing)
            .trim_start()
            .into();
        // Only the pars are proved again.
        level.best = Default::default();
        level.frontier.clear();
        level.source = mover.node(level.source)?;
        level.placed = mover.nodes(&original.given_traitors())?;
        level.placed.sort_unstable();
        level.faults = None;
        for barred in &mut level.barred {
            *barred = mover.rect(*barred)?;
        }
        for goal in level.task.goals_mut() {
            if let Some(region) = &mut goal.region {
                *region = mover
                    .rect(*region)
                    .filter(|moved| moved.area() == region.area())?;
                goal.says = None;
            }
        }
        if let Task::Defence { powers, .. } = &mut level.task
            && let Some(seats) = &mut powers.source
        {
            *seats = mover.rect(*seats)?;
        }
        Some(level)
    }

    /// Where a line leaves a choice open, the moved line may choose otherwise, so the result must be scored.
    pub(super) fn plan(self, original: &Level, plan: &Plan) -> Option<Plan> {
        let mover = self.on(original);
        let mut moved = plan.clone();
        moved.traitors = mover.nodes(&plan.traitors)?;
        moved.choices.guards = mover.nodes(&plan.choices.guards)?;
        if let Some(seat) = &mut moved.choices.source {
            *seat = mover.node(*seat)?;
        }
        moved.script.retain(|line| !line.is_off());
        moved
            .script
            .iter_mut()
            .try_for_each(|line| mover.line(line))?;
        Some(moved)
    }
}

/// A motion on one grid. Each method gives `None` for what the motion cannot take along.
struct Mover {
    rules: Rules,
    grid: Grid,
    symmetry: Symmetry,
    moved: (i32, i32),
}

impl Mover {
    /// The places of a tier along a side of the grid.
    fn count(&self, tier: u32) -> u32 {
        self.grid.side() / self.grid.span(tier)
    }

    fn turned(&self, tier: u32, pos: Pos) -> Pos {
        let (row, col) = self.symmetry.moved((0, 0)).point(self.count(tier), pos);
        Pos::new(row as u32, col as u32)
    }

    /// A row or a column of that tier, after a move of so many `blocks`.
    fn shifted(&self, tier: u32, line: u32, blocks: i32) -> Option<u32> {
        let n = self.grid.n;
        let per_block = self.count(tier) / n;
        let from = line.checked_div(per_block)?;
        let to = from.checked_add_signed(blocks).filter(|&to| to < n)?;
        let clearance = |block: u32| [block.min(MARGIN), (n - 1).saturating_sub(block).min(MARGIN)];
        (clearance(from) == clearance(to)).then_some(to * per_block + line % per_block)
    }

    fn pos(&self, tier: u32, pos: Pos) -> Option<Pos> {
        let Pos { row, col } = self.turned(tier, pos);
        Some(Pos::new(
            self.shifted(tier, row, self.moved.0)?,
            self.shifted(tier, col, self.moved.1)?,
        ))
    }

    fn node(&self, node: Pos) -> Option<Pos> {
        self.pos(0, node)
    }

    fn nodes(&self, nodes: &[Pos]) -> Option<Vec<Pos>> {
        nodes.iter().map(|&node| self.node(node)).collect()
    }

    fn place(&self, place: Place) -> Option<Place> {
        if place == self.grid.top() {
            return Some(place);
        }
        Some(Place::new(place.tier, self.pos(place.tier, place.pos)?))
    }

    /// A side that lies on the grid's edge stays there.
    fn rect(&self, rect: Rect) -> Option<Rect> {
        let Rect { from, to } = Rect::spanning(self.turned(0, rect.from), self.turned(0, rect.to));
        let (down, right) = self.moved;
        let last = self.grid.side() - 1;
        let side = |line, edge, blocks| {
            if line == edge {
                Some(line)
            } else {
                self.shifted(0, line, blocks)
            }
        };
        Some(Rect {
            from: Pos::new(side(from.row, 0, down)?, side(from.col, 0, right)?),
            to: Pos::new(side(to.row, last, down)?, side(to.col, last, right)?),
        })
    }

    fn packet(&self, tier: u32, packet: &Packet) -> Option<Packet> {
        Some(match packet {
            Packet::Claim(topic) => Packet::Claim(self.topic(tier, topic)?),
            Packet::Vouch(centre, topic) => {
                Packet::Vouch(self.pos(tier, *centre)?, self.topic(tier, topic)?)
            }
            Packet::Cross(inner) => Packet::Cross(self.packet(tier + 1, inner)?.into()),
        })
    }

    fn topic(&self, tier: u32, topic: &Topic) -> Option<Topic> {
        let &Topic::Vote(side, lane, ref packet) = topic else {
            return Some(Topic::Source);
        };
        let lane = self.symmetry.lane(self.grid.n, side, lane);
        Some(Topic::vote(
            self.symmetry.side(side),
            lane,
            self.packet(tier + 1, packet)?,
        ))
    }

    fn lanes(&self, side: Side, named: Option<&[u32]>) -> Option<Vec<u32>> {
        let chosen = lanes::chosen(&self.rules, named).ok()?;
        Some(
            chosen
                .into_iter()
                .map(|lane| self.symmetry.lane(self.grid.n, side, lane))
                .collect(),
        )
    }

    /// Only a recipe that is laid on the whole grid moves within its block.
    fn usage(&self, usage: &mut Usage, block: Place) {
        if let Some(pose) = &mut usage.pose {
            *pose = self.symmetry.after(*pose);
            if block == self.grid.top() {
                pose.moved = (pose.moved.0 + self.moved.0, pose.moved.1 + self.moved.1);
            }
        }
    }

    fn line(&self, line: &mut Line) -> Option<()> {
        match line {
            Line::By(traitor, order) => {
                *traitor = self.node(*traitor)?;
                match order {
                    Order::Send(_, side, packet) => {
                        *side = self.symmetry.side(*side);
                        *packet = self.packet(0, packet)?;
                    }
                    Order::Forge(_, topic) => *topic = self.topic(0, topic)?,
                    Order::Flood(_) | Order::Relay(_) => {}
                }
            }
            Line::Stuff(stuff) => {
                stuff.at = self.place(stuff.at)?;
                stuff.lanes = Some(self.lanes(stuff.side, stuff.lanes.as_deref())?);
                stuff.side = self.symmetry.side(stuff.side);
                stuff.packet = self.packet(stuff.at.tier, &stuff.packet)?;
                stuff.by.iter_mut().for_each(|by| self.usage(by, stuff.at));
            }
            Line::Turn(turn) => {
                turn.at = self.place(turn.at)?;
                turn.topic = self.topic(turn.at.tier, &turn.topic)?;
                turn.claim = turn.claim.map(|side| self.symmetry.side(side));
                turn.vouch = turn.vouch.map(|side| self.symmetry.side(side));
            }
            Line::Use(using) => {
                if let Some(at) = &mut using.at {
                    *at = self.place(*at)?;
                }
                let block = using.at.unwrap_or(self.grid.top());
                using.topic = self.topic(block.tier - 1, &using.topic)?;
                self.usage(&mut using.by, block);
            }
            Line::Off(_) => {}
        }
        Some(())
    }
}
