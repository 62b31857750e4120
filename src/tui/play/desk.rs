//! The state of play: the level, the plan with its history, and the newest score.

use std::cell::RefCell;
use std::rc::Rc;
use std::sync::Arc;

use super::keeper::Keeper;
use super::overlay::Overlay;
use super::script_panel::ScriptPanel;
use crate::engine::{Stopped, Watch};
use crate::game::{History, Level, Plan, Stage, Verdict};
use crate::grid::Pos;
use crate::protocol::Value;
use crate::tui::attempt::Attempt;
use crate::tui::close_up;
use crate::tui::context::Context;
use crate::tui::job::Job;
use crate::tui::map::{Layers, Viewport};

const FIRST_LIE: &str = "retreat";

pub(crate) type Shared = Rc<RefCell<Desk>>;

/// A verdict, ready to paint.
pub(crate) struct Scored {
    pub(crate) verdict: Verdict,
    pub(crate) layers: Layers,
}

impl Scored {
    /// The inner error is a limit that the plan has passed.
    pub(crate) fn of(
        level: &Level,
        stage: &Stage,
        plan: &Plan,
        lies: &[Arc<str>],
        watch: &Watch,
    ) -> Result<Result<Self, String>, Stopped> {
        let adversary = match stage.compile_watched(&plan.script, watch)? {
            Ok(adversary) => adversary,
            Err(fault) => return Ok(Err(fault.reason)),
        };
        let verdict = Verdict::watched(level, plan, adversary, watch)?;
        Ok(Ok(Self { layers: Layers::of_outcome(&verdict.outcome, lies, true), verdict }))
    }
}

pub(crate) struct Desk {
    pub(crate) level: Arc<Level>,
    pub(crate) stage: Arc<Stage>,
    history: History,
    /// Every lie that has come up, in the order that gives them their colours.
    pub(crate) lies: Vec<Arc<str>>,
    /// What the next line will be about.
    pub(crate) value: Value,
    pub(crate) view: Viewport,
    pub(super) overlay: Overlay,
    pub(super) script: ScriptPanel,
    pub(super) keeper: Keeper,
    /// It stays on screen until the next one is ready.
    pub(crate) scored: Option<Arc<Scored>>,
    scoring: Job<Result<Scored, String>>,
    is_current: bool,
}

impl Desk {
    pub(super) fn open(level: Level, plan: Plan, keeper: Keeper, cx: &mut Context) -> Shared {
        let mut lies: Vec<Arc<str>> = Vec::new();
        add_lies(&mut lies, level.goals.iter().filter_map(|goal| goal.lie.clone()).chain(plan.lies()));
        lies.extend(lies.is_empty().then(|| FIRST_LIE.into()));
        let start = plan.traitors.first().copied().or(level.start).unwrap_or_else(|| default_start(&level));
        let mut desk = Self {
            stage: Arc::new(Stage::new(&level, &plan.traitors).expect("the plan was checked")),
            view: Viewport::new(level.grid(), start),
            level: Arc::new(level),
            history: History::new(plan),
            value: Value::Lie(lies[0].clone()),
            lies,
            overlay: Overlay::default(),
            script: ScriptPanel::default(),
            keeper,
            scored: None,
            scoring: Job::default(),
            is_current: false,
        };
        desk.rescore(cx);
        Rc::new(RefCell::new(desk))
    }

    pub(crate) fn plan(&self) -> &Arc<Plan> {
        self.history.plan()
    }

    pub(crate) fn attempt(&self) -> Attempt {
        Attempt { level: self.level.clone(), plan: self.plan().clone(), lies: self.lies.clone() }
    }

    /// The score of the plan as it is now, once that is known.
    pub(crate) fn current(&self) -> Option<&Arc<Scored>> {
        self.scored.as_ref().filter(|_| self.is_current)
    }

    /// From 0 to 1, while a score is being computed.
    pub(crate) fn progress(&self) -> Option<f64> {
        self.scoring.progress().filter(|_| !self.is_current)
    }

    /// Makes the edit, or shows why it was refused. True if it was made.
    pub(crate) fn edit(&mut self, plan: Result<Plan, String>, cx: &mut Context) -> bool {
        let staged = plan.and_then(|plan| {
            Ok((Stage::new(&self.level, &plan.traitors).map_err(|fault| fault.reason)?, plan))
        });
        let Some((stage, plan)) = cx.attempt(staged) else { return false };
        if self.history.commit(plan) {
            self.changed_to(stage, cx);
        }
        true
    }

    /// Makes `plan` the one edit since `before`, in place of any other.
    pub(crate) fn amend(&mut self, before: &Plan, plan: Plan, cx: &mut Context) {
        if **self.plan() != *before {
            self.history.retract();
        }
        self.history.commit(plan);
        self.changed(cx);
    }

    /// Takes a plan that is not the player's own work.
    pub(crate) fn accept_help(&mut self, plan: Plan, cx: &mut Context) {
        self.keeper.helped |= plan != **self.plan();
        self.adopt(plan, cx);
    }

    /// Takes a whole new plan, and looks at it.
    pub(crate) fn adopt(&mut self, plan: Plan, cx: &mut Context) {
        let checked = plan
            .adversary(&self.level)
            .map(|_| plan)
            .map_err(|fault| format!("That does not fit this level: {fault}"));
        if self.edit(checked, cx) {
            self.view.go_to(self.plan().traitors.first().copied().unwrap_or(self.view.cursor));
        }
    }

    /// Clears the grid. Help is forgotten only together with the history that could bring it back.
    pub(crate) fn start_afresh(&mut self, cx: &mut Context) {
        self.edit(Ok(Plan::default()), cx);
        if std::mem::take(&mut self.keeper.helped) {
            self.history = History::default();
            self.keeper.edited(cx);
        }
    }

    /// False if there is nothing to undo.
    pub(crate) fn undo(&mut self, cx: &mut Context) -> bool {
        let stepped = self.history.undo();
        if stepped {
            self.changed(cx)
        } else {
            cx.tell("There is nothing to undo.")
        }
        stepped
    }

    pub(crate) fn redo(&mut self, cx: &mut Context) -> bool {
        let stepped = self.history.redo();
        if stepped {
            self.changed(cx)
        } else {
            cx.tell("There is nothing to redo.")
        }
        stepped
    }

    /// Makes `words` the lie of the next line.
    pub(crate) fn choose_lie(&mut self, words: Arc<str>) {
        add_lies(&mut self.lies, [words.clone()]);
        self.value = Value::Lie(words);
    }

    pub(crate) fn colour_of(&self, value: &Value, cx: &Context) -> ratatui::style::Color {
        match value {
            Value::Truth => cx.theme.informed,
            Value::Lie(words) => cx.theme.lie(self.lies.iter().position(|lie| lie == words).unwrap_or(0)),
        }
    }

    pub(super) fn open_close_up(&self, cx: &mut Context) {
        close_up::open(self.stage.clone(), self.plan().clone(), self.lies.clone(), self.view.cursor, cx);
    }

    fn changed(&mut self, cx: &mut Context) {
        let stage =
            Stage::new(&self.level, &self.plan().traitors).expect("every plan in the history was checked");
        self.changed_to(stage, cx);
    }

    fn changed_to(&mut self, stage: Stage, cx: &mut Context) {
        self.stage = Arc::new(stage);
        add_lies(&mut self.lies, self.history.plan().lies());
        self.keeper.edited(cx);
        self.rescore(cx);
    }

    fn rescore(&mut self, cx: &Context) {
        let (level, stage, plan, lies) =
            (self.level.clone(), self.stage.clone(), self.plan().clone(), self.lies.clone());
        self.scoring = Job::start(cx, move |watch| Scored::of(&level, &stage, &plan, &lies, watch));
        self.is_current = false;
        self.script.forget();
    }

    pub(super) fn poll(&mut self, cx: &mut Context) -> bool {
        let mut changed = self.reload(cx) | self.progress().is_some();
        match self.scoring.take() {
            Some(Ok(scored)) => {
                self.keeper.scored(&self.level, self.history.plan(), &scored.verdict, cx.now);
                self.overlay.forget();
                (self.scored, self.is_current) = (Some(Arc::new(scored)), true);
            }
            Some(Err(limit)) => {
                self.undo(cx);
                cx.warn(format!("That edit was undone: {limit}."));
            }
            None => {}
        }
        if let Some(scored) = self.current().cloned() {
            changed |= self.script.poll(&self.stage, self.history.plan(), &scored, cx);
        }
        if self.keeper.is_due(cx.now) {
            self.save(cx);
            changed |= cx.notice.is_some();
        }
        changed
    }

    pub(super) fn save(&mut self, cx: &mut Context) {
        let scored = self.current().cloned();
        self.keeper.save(&self.level, self.history.plan(), scored.as_ref().map(|scored| &scored.verdict), cx);
    }

    fn reload(&mut self, cx: &mut Context) -> bool {
        let fitting = |level: Level| match self.history.plan().adversary(&level) {
            Ok(_) if level.grid() == self.level.grid() => Ok(level),
            Ok(_) => Err("The level file now has another grid. Leave and open it again to play that.".into()),
            Err(fault) => Err(format!(
                "The level file has changed, but your plan does not fit it: {fault}. Mend that and save the file again."
            )),
        };
        let Some(reloaded) = self.keeper.reloaded() else { return false };
        if let Some(level) = cx.attempt(reloaded.map_err(|error| error.summary()).and_then(fitting)) {
            // Older plans were checked against the old source and the old traitors only.
            if level.rules() != self.level.rules() || level.given_traitors() != self.level.given_traitors() {
                self.history = History::new(Plan::clone(self.plan()));
            }
            self.level = Arc::new(level);
            self.changed(cx);
            cx.notice = None;
            cx.tell("The level file changed, and was reloaded.");
        }
        true
    }
}

/// A lie that is known keeps its place, and so its colour.
fn add_lies(known: &mut Vec<Arc<str>>, lies: impl IntoIterator<Item = Arc<str>>) {
    for lie in lies {
        if !known.contains(&lie) {
            known.push(lie);
        }
    }
}

/// Inside a cluster, some way from the source.
fn default_start(level: &Level) -> Pos {
    let (grid, at) = (level.grid(), |tier| level.grid().span(tier) * (level.n * 2 / 5));
    let offset: u32 =
        (0..grid.k).map(|tier| if tier + 1 == grid.k && tier > 0 { grid.span(tier) } else { at(tier) }).sum();
    Pos::new(offset, offset)
}
