//! The state of play: the level, the plan with its history, and the newest score.

use std::cell::{OnceCell, RefCell};
use std::sync::Arc;

use ratatui::style::Color;
use rustc_hash::FxHashMap;

use super::autosave::Autosave;
use super::focus::Focus;
use super::proof::{Progress, Proof};
use super::stake::{Situation, Stake};
use crate::engine::Adversary;
use crate::game::script;
use crate::game::{
    EditError, History, Invalid, Level, Library, Placement, Plan, Recipe, Task, Verdict,
};
use crate::protocol::{Broadcast, TopicCode, Value};
use crate::scene::map::Layers;
use crate::ui::job::Job;
use crate::ui::refusal::Refusal;
use crate::ui::run::ShownAttack;
use crate::ui::screen::Context;
use crate::ui::theme::Theme;

const FIRST_LIE: &str = "retreat";
/// Nobody adds up the costs of a longer script than this, and each takes a while to find.
const MOST_ADDED_UP: usize = 60;

pub(crate) struct PlayState {
    pub(crate) level: Arc<Level>,
    pub(crate) placement: Arc<Placement>,
    pub(super) history: History,
    /// Every lie that has come up, in the order that gives them their colours.
    pub(crate) lies: Vec<Arc<str>>,
    pub(crate) focus: Focus,
    pub(super) autosave: Autosave,
    pub(crate) library: Library,
    /// The plan's recipes before its last change, so that the library can follow an edit to one.
    recipes: Vec<Arc<Recipe>>,
    /// The board on which the player has chosen to change the recipe itself.
    pub(super) editing: Option<Broadcast>,
    /// It stays on screen until the next one is ready.
    pub(crate) verdict: Option<Arc<Verdict>>,
    /// The verdict that counts. Under arrests, the board may show the one before the arrest instead.
    pub(super) counted: Option<Arc<Verdict>>,
    pub(super) shows_arrest: bool,
    /// Its picture, and that of its reliable set, made when first drawn.
    layers: [OnceCell<Layers>; 2],
    /// The packets of each line that has been in view.
    costs: RefCell<FxHashMap<usize, Option<u64>>>,
    /// The error is a limit that the plan has passed.
    scoring: Job<Result<Verdict, Invalid>>,
    is_current: bool,
    pub(super) proof: Proof,
    pub(super) stake: Stake,
    pub(super) hints_read: usize,
}

impl PlayState {
    pub(super) fn open(
        level: Level,
        history: History,
        autosave: Autosave,
        cx: &mut Context,
    ) -> Self {
        let plan = history.plan().clone();
        let mut lies: Vec<Arc<str>> = Vec::new();
        add_lies(
            &mut lies,
            level
                .goals()
                .iter()
                .filter_map(|goal| goal.lie.clone())
                .chain(plan.lies()),
        );
        lies.extend(lies.is_empty().then(|| FIRST_LIE.into()));
        let placement = level
            .placement(&plan.traitors)
            .expect("the plan was checked");
        let mut state = Self {
            focus: Focus::new(&level, &placement, &plan, Value::Lie(lies[0].clone())),
            placement: Arc::new(placement),
            level: Arc::new(level),
            recipes: plan.recipes(),
            history,
            lies,
            autosave,
            library: cx.store.library(),
            editing: None,
            verdict: None,
            counted: None,
            shows_arrest: false,
            layers: Default::default(),
            costs: RefCell::default(),
            scoring: Job::default(),
            is_current: false,
            proof: Proof::default(),
            stake: Stake::default(),
            hints_read: 0,
        };
        state.place_enemy();
        state.refresh();
        state.rescore(cx);
        state
    }

    /// Brings the board up to date with the cursor and the plan.
    pub(super) fn refresh(&mut self) {
        self.focus.refresh(&self.placement, self.history.plan());
        self.editing
            .take_if(|board| board.block != self.focus.about.block);
    }

    /// Puts the newest verdict on the board: before the worst arrest, unless the player asks to see that.
    pub(super) fn show_verdict(&mut self) {
        let before = self
            .counted
            .as_ref()
            .and_then(|verdict| verdict.arrest.as_ref());
        let before = before
            .filter(|_| !self.shows_arrest)
            .map(|arrest| &arrest.before);
        self.verdict = before.or(self.counted.as_ref()).cloned();
        self.layers = Default::default();
    }

    pub(super) fn layers(&self, is_reliable_set: bool) -> Option<&Layers> {
        let verdict = self.verdict.as_ref()?;
        Some(self.layers[usize::from(is_reliable_set)].get_or_init(|| {
            if is_reliable_set {
                Layers::of_reliable_set(verdict.outcome.grid, &verdict.reliability)
            } else {
                Layers::of_outcome(&verdict.outcome, &self.lies, true)
            }
        }))
    }

    pub(super) fn cost(&self, line: usize) -> Option<u64> {
        *self
            .costs
            .borrow_mut()
            .entry(line)
            .or_insert_with(|| script::cost(&self.placement, &self.plan().script[line]).ok())
    }

    /// The packets that are counted in the cost of more than one line, though each is forged once.
    pub(super) fn shared_packets(&self) -> Option<u64> {
        let script = &self.plan().script;
        let total = self
            .current()
            .filter(|_| script.len() <= MOST_ADDED_UP)?
            .packets;
        let on = (0..script.len()).filter(|&line| !script[line].is_off());
        let sum: u64 = on.filter_map(|line| self.cost(line)).sum();
        sum.checked_sub(total).filter(|&shared| shared > 0)
    }

    /// Makes the change here and on disk, where another game may have made changes of its own.
    pub(super) fn change_library<T>(
        &mut self,
        cx: &mut Context,
        change: impl Fn(&mut Library) -> T + Send + Sync + 'static,
    ) -> T {
        self.library = cx.store.library();
        let result = change(&mut self.library);
        cx.store
            .change_library(move |library| drop(change(library)));
        result
    }

    /// An edit to one of the player's own recipes, or its undoing, reaches the library.
    fn follow_recipes(&mut self, cx: &mut Context) {
        let before = std::mem::replace(&mut self.recipes, self.history.plan().recipes());
        for new in self
            .recipes
            .clone()
            .iter()
            .filter(|new| !before.contains(new))
        {
            let is_edited = |old: &&Arc<Recipe>| {
                old.name == new.name
                    && !self.recipes.contains(old)
                    && self.library.recipes().contains(old)
            };
            if let Some(old) = before.iter().find(is_edited) {
                let [old, new] = [old, new].map(Arc::clone);
                self.change_library(cx, move |library| library.replace(&old, &new));
            }
        }
    }

    pub(crate) fn plan(&self) -> &Arc<Plan> {
        self.history.plan()
    }

    pub(crate) fn attack(&self) -> ShownAttack {
        ShownAttack {
            level: self.level.clone(),
            plan: self.plan().clone(),
            lies: self.lies.clone(),
            arrested: self
                .verdict
                .as_ref()
                .filter(|_| self.is_current)
                .map_or_else(Vec::new, |shown| shown.arrested().to_vec()),
            is_by_enemy: self.level.is_defence(),
        }
    }

    /// The score of the plan as it is now, once that is known.
    pub(crate) fn current(&self) -> Option<&Arc<Verdict>> {
        self.counted.as_ref().filter(|_| self.is_current)
    }

    pub(super) fn has_pending_calls(&self) -> bool {
        let mut calls = self.plan().choices.calls.iter();
        calls.any(|call| !self.proof.run_calls.contains(call))
    }

    /// The score of the whole plan, its calls included.
    pub(super) fn judged(&self) -> Option<&Arc<Verdict>> {
        self.current().filter(|_| !self.has_pending_calls())
    }

    /// From 0 to 1, while a score is being computed.
    pub(crate) fn progress(&self) -> Option<f64> {
        self.scoring.progress().filter(|_| !self.is_current)
    }

    /// Makes the edit, or shows why it was refused. True if it was made.
    pub(crate) fn edit(&mut self, plan: Result<Plan, EditError>, cx: &mut Context) -> bool {
        let Some(plan) = cx.attempt(plan) else {
            return false;
        };
        let staged = self
            .level
            .placement(&plan.traitors)
            .map(|placement| (placement, plan));
        let Some((placement, plan)) = cx.attempt(staged) else {
            return false;
        };
        if self.history.commit(plan) {
            self.changed_to(placement, cx);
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

    /// Takes the plan as typed. If that no longer tells the lie in hand, one that it does tell is taken up.
    pub(super) fn retype(&mut self, plan: Plan, cx: &mut Context) {
        if self.edit(Ok(plan), cx) && self.focus.shown != self.focus.value {
            self.focus
                .look_at_plan(&self.placement, self.history.plan());
        }
    }

    /// Takes a plan that is not the player's own work.
    pub(crate) fn accept_help(&mut self, plan: Plan, cx: &mut Context) {
        let is_new = plan != **self.plan();
        self.adopt(plan, cx);
        self.note_help(is_new, cx);
    }

    /// Takes a plan from a record or the workshop, with its mark of help.
    pub(super) fn reopen(&mut self, plan: Plan, was_helped: bool, cx: &mut Context) {
        self.adopt(plan, cx);
        self.note_help(was_helped, cx);
    }

    /// Whether the solver or the solution had a hand in the plan.
    pub(crate) fn is_helped(&self) -> bool {
        self.history.is_helped()
    }

    /// Marks the plan as it is now, and all that grows from it, if it `was_helped`.
    pub(crate) fn note_help(&mut self, was_helped: bool, cx: &mut Context) {
        if was_helped && !self.is_helped() {
            self.history.set_helped(true);
            self.autosave.edited(cx);
        }
    }

    /// Takes a whole new plan, and looks at it.
    pub(crate) fn adopt(&mut self, plan: Plan, cx: &mut Context) {
        // Its recipes are no edit of the player's, whatever their names.
        self.recipes.clear();
        if let Err(invalid) = plan.adversary(&self.level) {
            cx.warn(format!("That does not fit this level: {invalid}"));
        } else if self.edit(Ok(plan), cx) {
            self.focus
                .look_at_plan(&self.placement, self.history.plan());
        }
    }

    /// Clears the grid, and forgets any help. Undoing that brings back the mark with the plan.
    pub(crate) fn start_afresh(&mut self, cx: &mut Context) {
        self.edit(Ok(Plan::default()), cx);
        if self.is_helped() {
            self.history.set_helped(false);
            self.autosave.edited(cx);
        }
    }

    /// False if there is nothing to undo.
    pub(crate) fn undo(&mut self, cx: &mut Context) -> bool {
        let has_stepped = self
            .history
            .undo(&|plan| plan.adversary(&self.level).is_ok());
        self.follow_step(has_stepped, "undo", cx)
    }

    pub(crate) fn redo(&mut self, cx: &mut Context) -> bool {
        let has_stepped = self
            .history
            .redo(&|plan| plan.adversary(&self.level).is_ok());
        self.follow_step(has_stepped, "redo", cx)
    }

    fn follow_step(&mut self, has_stepped: bool, verb: &str, cx: &mut Context) -> bool {
        if has_stepped {
            self.changed(cx)
        } else {
            cx.tell(format!("There is nothing to {verb}."))
        }
        has_stepped
    }

    /// Makes `words` the lie in hand.
    pub(crate) fn choose_lie(&mut self, words: Arc<str>) {
        add_lies(&mut self.lies, [words.clone()]);
        self.focus.value = Value::Lie(words);
    }

    pub(crate) fn colour_of(&self, value: &Value, theme: &Theme) -> Color {
        match value {
            Value::Truth => theme.informed,
            Value::Lie(words) => {
                theme.lie(self.lies.iter().position(|lie| lie == words).unwrap_or(0))
            }
        }
    }

    fn changed(&mut self, cx: &mut Context) {
        let placement = self
            .level
            .placement(&self.plan().traitors)
            .expect("every plan in the history was checked");
        self.changed_to(placement, cx);
    }

    fn changed_to(&mut self, placement: Placement, cx: &mut Context) {
        self.placement = Arc::new(placement);
        self.place_enemy();
        add_lies(&mut self.lies, self.history.plan().lies());
        self.autosave.edited(cx);
        self.follow_recipes(cx);
        self.costs.get_mut().clear();
        self.refresh();
        self.rescore(cx);
    }

    /// On a level of defence, the traitors on the board are the enemy's.
    fn place_enemy(&mut self) {
        if let Some(placement) = self.proof.placement(&self.level, self.history.plan()) {
            self.placement = Arc::new(placement);
        }
    }

    /// Leaves the plan with no score at all, since an older one would pass for its own.
    pub(super) fn stop_scoring(&mut self) {
        (self.scoring, self.verdict, self.counted, self.proof) = Default::default();
        self.proof.progress = Progress::Stopped;
        self.place_enemy();
    }

    pub(super) fn rescore(&mut self, cx: &Context) {
        let plan = self.proof.judged_part(self.plan());
        self.proof.begin(&self.level, &plan, cx.now);
        let level = self.level.clone();
        let placement = self.placement.clone();
        self.scoring = Job::start(cx, move |monitor| {
            let compiled = match level.task {
                Task::Defence { .. } => Ok(Adversary::default()),
                Task::Attack { .. } | Task::Sandbox { .. } => {
                    script::compile_monitored(&placement, &plan.script, monitor)?
                }
            };
            match compiled {
                Ok(adversary) => Verdict::monitored(&level, &plan, adversary, monitor).map(Ok),
                Err(invalid) => Ok(Err(invalid)),
            }
        });
        self.is_current = false;
    }

    pub(super) fn poll(&mut self, cx: &mut Context) -> bool {
        let mut changed =
            self.reload(cx) | self.progress().is_some() | self.focus.view.poll(cx.now);
        match self.scoring.take() {
            Some(Ok(verdict)) => {
                if !self.has_pending_calls() {
                    self.autosave
                        .scored(&self.level, &self.history, &verdict, cx);
                }
                self.proof.settle(&self.level, &verdict, cx);
                self.place_enemy();
                self.counted = Some(Arc::new(verdict));
                self.show_verdict();
                self.is_current = true;
            }
            Some(Err(limit)) => {
                self.undo(cx);
                cx.warn(format!("That edit was undone: {limit}."));
            }
            None => {}
        }
        self.refresh();
        changed |= self.proof.poll(cx.now) | self.autosave.poll(cx);
        changed |= self.focus.poll(
            &self.placement,
            // A survey follows the packets of a script, which a level with a rival does not have.
            self.verdict
                .as_ref()
                .filter(|_| self.is_current && self.level.rival.is_none()),
            cx,
        );
        changed |= self.stake.poll(self.situation(), cx);
        if self.autosave.is_due(cx.now) {
            self.save(cx);
        }
        changed
    }

    fn situation(&self) -> Option<Situation> {
        let grid = self.level.grid();
        Some(Situation {
            verdict: self.current()?.clone(),
            level: self.level.clone(),
            placement: self.placement.clone(),
            plan: self.plan().clone(),
            in_hand: self.focus.value.clone(),
            here: grid.holder(self.focus.view.cursor, grid.k - 1),
        })
    }

    pub(super) fn save(&mut self, cx: &mut Context) {
        let verdict = self.judged().cloned();
        self.autosave
            .save(&self.level, &self.history, verdict.as_deref(), cx);
    }

    fn reload(&mut self, cx: &mut Context) -> bool {
        let fitting = |level: Level| match self.history.plan().adversary(&level) {
            Ok(_) if level.grid() == self.level.grid() => Ok(level),
            Ok(_) => Err(Refusal::OtherGrid),
            Err(invalid) => Err(Refusal::PlanOutdated(invalid)),
        };
        let Some(reloaded) = self.autosave.reloaded(cx.files()) else {
            return false;
        };
        if let Some(level) =
            cx.attempt(reloaded.map_err(Refusal::BrokenLevelFile).and_then(fitting))
        {
            self.history.doubt();
            self.autosave.follow_level(&level, cx);
            self.level = Arc::new(level);
            self.proof = Proof::default();
            // With the source moved, the topic in hand may no longer exist.
            self.focus.about = Broadcast {
                block: self.level.grid().top(),
                topic: TopicCode::SOURCE,
            };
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
