//! All that the film and the verdict show of one attack.

use std::sync::Arc;

use crate::engine::{Monitor, Stopped};
use crate::explain::film::Film;
use crate::explain::promise::Promise;
use crate::game::Verdict;
use crate::game::worst::{Reason, Ruling};
use crate::grid::{Pos, Rect};
use crate::scene::Mark;
use crate::scene::map::{Layers, Map};
use crate::ui::attempt::Attempt;
use crate::ui::screen::Context;
use crate::ui::why::Why;

pub(crate) struct Run {
    /// For a defence, the attack that answers it.
    pub(crate) attempt: Attempt,
    pub(crate) verdict: Verdict,
    pub(crate) film: Film,
    /// Of Theorems 1 and 2, once the campaign has introduced them.
    pub(crate) promises: Option<[Promise; 2]>,
    /// For each goal that is rightly called, its place in the level's list and why it cannot be met.
    pub(crate) reasons: Vec<(usize, Reason)>,
}

impl Run {
    /// The inner error is a limit that the plan has passed.
    pub(super) fn of(
        mut attempt: Attempt,
        monitor: &Monitor,
    ) -> Result<Result<Self, String>, Stopped> {
        let verdict = match attempt.plan.adversary(&attempt.level) {
            Ok(adversary) => Verdict::monitored(&attempt.level, &attempt.plan, adversary, monitor)?,
            Err(invalid) => return Ok(Err(invalid.to_string())),
        };
        if let Some(reply) = &verdict.reply {
            let level = Arc::new(reply.level.clone());
            let plan = Arc::new(reply.plan.clone());
            attempt = Attempt {
                level,
                plan,
                lies: verdict.outcome.lie_names(),
            };
        }
        let Attempt { level, plan, .. } = &attempt;
        let film = Film::of(level, &verdict, monitor)?;
        let promises = || {
            Promise::both(
                &level.rules(),
                &verdict.adversary.traitors,
                &plan.traitors,
                monitor,
            )
        };
        let promises = attempt.shows_theorems().then(promises).transpose()?;
        let right = verdict
            .rulings
            .iter()
            .filter(|(_, ruling)| *ruling == Ruling::Right);
        let reasons =
            right.map(|&(goal, _)| Ok((goal, Reason::of(level, &level.goals()[goal], monitor)?)));
        let reasons = reasons.collect::<Result<_, _>>()?;
        Ok(Ok(Self {
            attempt,
            verdict,
            film,
            promises,
            reasons,
        }))
    }

    pub(crate) fn ask_why(&self, node: Pos, cx: &mut Context) {
        let why = Why::new(self.attempt.clone(), node, false, cx);
        cx.open(if self.verdict.reply.is_some() {
            why.without_script()
        } else {
            why
        });
    }

    /// Who believes what at one frame of the timeline.
    pub(crate) fn layers(&self, moment: usize) -> Layers {
        let timeline = &self.film.timeline;
        Layers::of_outcome(
            &timeline.frame(moment),
            &self.attempt.lies,
            moment >= timeline.len() - 1,
        )
    }

    /// `layers` are those of `moment`.
    pub(crate) fn picture<'a>(
        &'a self,
        layers: &'a Layers,
        moment: usize,
        marks: &'a [(Rect, Mark)],
    ) -> Map<'a> {
        let plain = Map::new(
            layers,
            &self.verdict.outcome.traitors,
            self.attempt.level.source,
        );
        Map {
            timing: Some((&self.film.timeline, moment)),
            marks,
            ..plain
        }
    }
}
