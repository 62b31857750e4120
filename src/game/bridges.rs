//! BRIDGE: the old forms of what other folders call. Each body is the new form.
#![allow(dead_code)]

use std::sync::Arc;

use super::script::{self, Pose};
use super::*;
use crate::engine::{Adversary, Monitor, Stopped};
use crate::grid::{Place, Pos, Rect, Side};
use crate::protocol::{Broadcast, Hearing, Value};

impl From<EditError> for String {
    fn from(error: EditError) -> Self {
        error.to_string()
    }
}
impl From<ScriptError> for String {
    fn from(error: ScriptError) -> Self {
        error.to_string()
    }
}

impl Placement {
    pub(crate) fn new(level: &Level, traitors: &[Pos]) -> Result<Self, Invalid> {
        level.placement(traitors)
    }
    pub(crate) fn compile<'a>(
        &self,
        lines: impl IntoIterator<Item = &'a Line>,
    ) -> Result<Adversary, Invalid> {
        script::compile(self, lines)
    }
    pub(crate) fn compile_monitored(
        &self,
        lines: &[Line],
        monitor: &Monitor,
    ) -> Result<Result<Adversary, Invalid>, Stopped> {
        script::compile_monitored(self, lines, monitor)
    }
    pub(crate) fn cost(&self, line: &Line) -> Result<u64, String> {
        Ok(script::cost(self, line)?)
    }
    pub(crate) fn drawn(&self, lines: &[Line], value: &Value, about: Broadcast) -> Vec<Drawn> {
        script::drawn(self, lines, value, about)
    }
    pub(crate) fn laid(
        &self,
        lines: &[Line],
        value: &Value,
        about: Broadcast,
    ) -> Vec<(usize, Arc<Recipe>, Pose)> {
        script::laid(self, lines, value, about)
    }
    pub(crate) fn folded(&self, lines: &[Line]) -> Result<Vec<Line>, String> {
        Ok(script::fold(self, lines)?)
    }
    pub(crate) fn home_of(&self, line: &Line) -> Option<Broadcast> {
        script::home_of(self, line)
    }
    pub(crate) fn broadcast_in(
        &self,
        lines: &[Line],
        value: &Value,
        from: Broadcast,
        block: Place,
    ) -> Broadcast {
        script::broadcast_in(self, lines, value, from, block)
    }
    pub(crate) fn sends(&self, line: &Line) -> Result<Vec<Line>, String> {
        Ok(script::sends(self, line)?)
    }
    pub(crate) fn unfold(&self, line: &Line) -> Result<Vec<Line>, String> {
        Ok(script::unfold(self, line)?)
    }
    pub(crate) fn unfold_flood(&self, by: Pos, value: &Value) -> Vec<Line> {
        script::unfold_flood(&self.rules, by, value)
    }
    pub(crate) fn sendable(&self, about: Broadcast, sender: Place, side: Side) -> Vec<Hearing> {
        script::sendable(&self.rules, about, sender, side)
    }
    pub(crate) fn arrow_words(&self, hearing: Hearing) -> String {
        script::arrow_words(&self.rules, hearing)
    }
    pub(crate) fn sent_words(&self, hearing: Hearing) -> String {
        script::sent_words(&self.rules, hearing)
    }
    pub(crate) fn lanes(&self, named: Option<&[u32]>) -> Result<Vec<u32>, String> {
        script::lanes::chosen(&self.rules, named).map_err(|error| error.to_string())
    }
    pub(crate) fn default_lanes(&self) -> Vec<u32> {
        script::lanes::default(&self.rules)
    }
    pub(crate) fn line_of(
        &self,
        hearing: Hearing,
        value: &Value,
        lanes: Option<Vec<u32>>,
        by: Option<Usage>,
    ) -> Line {
        Line::arrow(&self.rules, hearing, value, lanes, by)
    }
    pub(crate) fn use_of(&self, about: Broadcast, value: &Value, by: Usage) -> Line {
        Line::using(&self.rules, about, value, by)
    }
}

impl Plan {
    pub(crate) fn with_traitor(&self, level: &Level, node: Pos) -> Result<Self, String> {
        Ok(self.edit(level).with_traitors(&[node])?)
    }
    pub(crate) fn with_traitors(&self, level: &Level, nodes: &[Pos]) -> Result<Self, String> {
        Ok(self.edit(level).with_traitors(nodes)?)
    }
    pub(crate) fn without_traitors(&self, level: &Level, area: Rect) -> Result<Self, String> {
        Ok(self.edit(level).without_traitors(area)?)
    }
    pub(crate) fn with_traitor_moved(
        &self,
        level: &Level,
        from: Pos,
        to: Pos,
    ) -> Result<Self, String> {
        Ok(self.edit(level).with_traitor_moved(from, to)?)
    }
    pub(crate) fn own_traitors(&self, level: &Level, area: Rect) -> Result<Vec<Pos>, String> {
        Ok(self.edit(level).own_traitors(area)?)
    }
    pub(crate) fn with_guard(&self, level: &Level, node: Pos) -> Result<Self, String> {
        Ok(self.edit(level).with_guard(node)?)
    }
    /// The new form takes the real level.
    pub(crate) fn without_guards(&self, area: Rect) -> Result<Self, String> {
        Ok(self.edit(&Level::sandbox(1)).without_guards(area)?)
    }
    pub(crate) fn with_seat(&self, level: &Level, node: Pos) -> Result<Self, String> {
        Ok(self.edit(level).with_seat(node)?)
    }
    pub(crate) fn with_quorum(&self, level: &Level, lanes: u32) -> Result<Self, String> {
        Ok(self.edit(level).with_quorum(lanes)?)
    }
    pub(crate) fn with_change(&self, level: &Level, change: &Change) -> Result<Self, String> {
        Ok(self.edit(level).with_change(change)?)
    }
    pub(crate) fn with_recipe_changed(
        &self,
        level: &Level,
        change: &Change,
        recipe: &Arc<Recipe>,
        pose: Pose,
    ) -> Result<Self, String> {
        Ok(self.edit(level).with_recipe_changed(change, recipe, pose)?)
    }
    pub(crate) fn layings(
        &self,
        level: &Level,
        recipe: &Arc<Recipe>,
        block: Place,
        ballot: Option<(Side, &[u32])>,
    ) -> Result<Vec<Laying>, String> {
        Ok(self.edit(level).layings(recipe, block, ballot)?)
    }
    /// The new form takes the real level.
    pub(crate) fn with_recipe_kept(
        &self,
        placement: &Placement,
        value: &Value,
        about: Broadcast,
        name: Arc<str>,
    ) -> Result<(Self, Arc<Recipe>), String> {
        let rules = placement.rules;
        let mut level = Level::new(rules.grid, rules.source);
        level.protocol.zones = rules.zones;
        level.protocol.quorum = Some(rules.quorum);
        level.placed = placement.traitors.positions(rules.grid);
        Ok(self.edit(&level).with_recipe_kept(value, about, name)?)
    }
}

impl Library {
    pub(crate) fn forget(&mut self, name: &str) -> Result<(), String> {
        Ok(self.remove(name)?)
    }
}
