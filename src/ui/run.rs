//! An attack and its run, as the film, the verdict and the why screen are given them.

use std::sync::Arc;

use crate::engine::{Monitor, Stopped};
use crate::explain::account;
use crate::explain::film::Film;
use crate::explain::promise::Promise;
use crate::game::worst::Reason;
use crate::game::{Invalid, Level, Plan, Verdict};
use crate::grid::{Pos, Rect};
use crate::scene::Mark;
use crate::scene::map::{Layers, Map};

/// An attack, cheap to hand from screen to screen. Its plan is well-formed.
#[derive(Clone)]
pub(crate) struct ShownAttack {
    pub(crate) level: Arc<Level>,
    pub(crate) plan: Arc<Plan>,
    /// In the order that gives them their colours.
    pub(crate) lies: Vec<Arc<str>>,
    /// The traitors that are missing from the outcome on show. Questions are about that outcome.
    pub(crate) arrested: Vec<Pos>,
    /// The player defends, so what is shown is the enemy's best attack, whose script they never see.
    pub(crate) is_by_enemy: bool,
}

pub(crate) struct Run {
    /// For a defence, the attack that answers it.
    pub(crate) attack: ShownAttack,
    pub(crate) verdict: Verdict,
    pub(crate) film: Film,
    /// What the plan did, and why it worked or did not.
    pub(crate) account: Vec<String>,
    /// Of Theorems 1 and 2, which say nothing of a rival protocol.
    pub(crate) promises: Option<[Promise; 2]>,
    /// For each goal that is rightly called, its place in the level's list and why it cannot be met.
    pub(crate) reasons: Vec<(usize, Reason)>,
}

impl Run {
    /// The inner error is a limit that the plan has passed.
    pub(super) fn of(
        mut attack: ShownAttack,
        monitor: &Monitor,
    ) -> Result<Result<Self, Invalid>, Stopped> {
        let verdict = match attack.plan.adversary(&attack.level) {
            Ok(adversary) => Verdict::monitored(&attack.level, &attack.plan, adversary, monitor)?,
            Err(invalid) => return Ok(Err(invalid)),
        };
        attack.arrested = verdict.arrested().to_vec();
        let own_plan = attack.plan.clone();
        if let Some(reply) = &verdict.reply {
            attack.level = Arc::new(reply.level.clone());
            attack.plan = Arc::new(reply.plan.clone());
            attack.lies = verdict.outcome.lie_names();
        }
        let ShownAttack { level, plan, .. } = &attack;
        let film = Film::of(level, &verdict, monitor)?;
        let account = account(level, &own_plan.choices, &verdict, monitor)?;
        let traitors = &verdict.adversary.traitors;
        let mut order = plan.traitors.clone();
        order.retain(|traitor| !verdict.arrested().contains(traitor));
        let promises = || Promise::both(&level.rules(), traitors, &order, monitor);
        let promises = level.rival.is_none().then(promises).transpose()?;
        let reasons = reasons_for(level, verdict.right_calls(), monitor)?;
        Ok(Ok(Self {
            attack,
            verdict,
            film,
            account,
            promises,
            reasons,
        }))
    }

    /// Who believes what at one frame of the timeline.
    pub(crate) fn layers(&self, moment: usize) -> Layers {
        let timeline = &self.film.timeline;
        Layers::of_outcome(
            &timeline.frame(moment),
            &self.attack.lies,
            moment >= timeline.len() - 1,
        )
    }

    /// The map of the whole grid. `layers` are those of `moment`.
    pub(crate) fn picture<'a>(
        &'a self,
        layers: &'a Layers,
        moment: usize,
        marks: &'a [(Rect, Mark)],
    ) -> Map<'a> {
        let traitors = &self.verdict.outcome.traitors;
        Map {
            timing: Some((&self.film.timeline, moment)),
            marks,
            ..Map::new(layers, traitors, self.attack.level.source)
        }
    }
}

/// Why each of these goals cannot be met. A goal is given by its place in the level's list.
pub(super) fn reasons_for(
    level: &Level,
    goals: impl IntoIterator<Item = usize>,
    monitor: &Monitor,
) -> Result<Vec<(usize, Reason)>, Stopped> {
    let reason = |goal| Ok((goal, Reason::of(level, &level.goals()[goal], monitor)?));
    goals.into_iter().map(reason).collect()
}
