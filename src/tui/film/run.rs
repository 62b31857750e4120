//! All that the film and the verdict show of one attack.

use crate::engine::{Stopped, Watch};
use crate::explain::film::Film;
use crate::explain::promise::Promise;
use crate::export::picture::{Layers, Mark, Picture};
use crate::game::Verdict;
use crate::grid::Rect;
use crate::tui::attempt::Attempt;

pub(crate) struct Run {
    pub(crate) attempt: Attempt,
    pub(crate) verdict: Verdict,
    pub(crate) film: Film,
    /// Of Theorems 1 and 2.
    pub(crate) promises: [Promise; 2],
}

impl Run {
    /// The inner error is a limit that the plan has passed.
    pub(super) fn of(attempt: Attempt, watch: &Watch) -> Result<Result<Self, String>, Stopped> {
        let Attempt { level, plan, .. } = &attempt;
        let verdict = match plan.adversary(level) {
            Ok(adversary) => Verdict::watched(level, plan, adversary, watch)?,
            Err(invalid) => return Ok(Err(invalid.reason)),
        };
        let film = Film::of(level, &verdict, watch)?;
        let promises = Promise::both(&level.rules(), &verdict.adversary.traitors, &plan.traitors, watch)?;
        Ok(Ok(Self { attempt, verdict, film, promises }))
    }

    /// Who believes what at one frame of the timeline.
    pub(crate) fn layers(&self, moment: usize) -> Layers {
        let timeline = &self.film.timeline;
        Layers::of_outcome(&timeline.frame(moment), &self.attempt.lies, moment >= timeline.len() - 1)
    }

    /// `layers` are those of `moment`.
    pub(crate) fn picture<'a>(
        &'a self,
        layers: &'a Layers,
        moment: usize,
        marks: &'a [(Rect, Mark)],
    ) -> Picture<'a> {
        let plain = Picture::new(layers, &self.verdict.outcome.traitors, self.attempt.level.source);
        Picture { timing: Some((&self.film.timeline, moment)), marks, ..plain }
    }
}
