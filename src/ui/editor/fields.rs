//! The rows of the editor's form: what each shows, and how it is changed.

use super::goals::{self, change_powers};
use super::questions::{Choices, Question, ask, faults, limit, number, prose};
use super::state::EditorState;
use crate::game::{Defence, Level, Measure, Task, Verb, WrittenLevel};
use crate::grid::Grid;
use crate::rivals::Contender;
use crate::ui::screen::Context;
use crate::ui::widgets::paragraphs;
use crate::words::figure;

#[derive(Clone, Copy)]
pub(super) enum Field {
    Title,
    Briefing,
    Debriefing,
    Grid,
    Traitors,
    Packets,
    Arrests,
    Goal(usize),
    NewGoal,
    Hint(usize),
    NewHint,
    Score,
    Rival,
    Orders,
    Zones,
    Quorum,
    Faults,
    /// Whether the player attacks or defends. The fields after it are a defence's alone.
    Side,
    Guards,
    Seat,
    SetsQuorum,
}

impl Field {
    /// The form for `level`, from top to bottom.
    pub(super) fn all(level: &Level) -> Vec<Self> {
        use Field::*;
        let mut fields = vec![Title, Briefing, Debriefing, Grid, Traitors, Packets];
        fields.extend((0..level.goals().len()).map(Goal).chain([NewGoal]));
        fields.extend((0..level.hints.len()).map(Hint).chain([NewHint]));
        fields.push(Score);
        fields.extend((!level.is_defence()).then_some(Arrests));
        if level.rival.is_some() {
            fields.extend([Rival, Faults]);
        } else {
            fields.extend([Orders, Zones, Quorum, Faults, Side]);
            fields.extend((!level.is_defence()).then_some(Rival));
        }
        if let Task::Defence { .. } = level.task {
            fields.extend([Guards, Seat, SetsQuorum]);
        }
        fields
    }

    /// Its label, and its value in `level`.
    pub(super) fn row(self, level: &Level) -> (&'static str, String) {
        let on_one_line = |text: &str| paragraphs(text).join(" // ");
        let most = |most: Option<u64>| most.map_or("no limit".into(), figure);
        let either = |is_so, so: &str, not: &str| if is_so { so } else { not }.to_owned();
        let powers = level.defence().unwrap_or_default();
        match self {
            Self::Title => ("Title", on_one_line(&level.title)),
            Self::Briefing => ("Briefing", on_one_line(&level.briefing)),
            Self::Debriefing => ("Debriefing", on_one_line(&level.debriefing)),
            Self::Grid => ("Grid", format!("{} nodes", figure(level.grid().nodes()))),
            Self::Traitors => ("Traitors", most(level.budget().traitors)),
            Self::Packets => ("Packets", most(level.budget().packets)),
            Self::Arrests => ("Arrests", figure(level.arrests)),
            Self::Goal(index) => ("Goal", level.goals()[index].sentence()),
            Self::NewGoal => ("Add a goal…", String::new()),
            Self::Hint(index) => ("Hint", on_one_line(&level.hints[index])),
            Self::NewHint => ("Add a hint…", String::new()),
            Self::Score => ("Score by", level.score.words().into()),
            Self::Orders => match &level.verbs {
                Some(verbs) => ("Orders", format!("{} of 6", verbs.len())),
                None => ("Orders", "all".into()),
            },
            Self::Rival => ("Rival", level.rival.map_or("none".into(), Contender::name)),
            Self::Zones => ("Control zones", either(level.protocol.zones, "on", "off")),
            Self::Quorum => ("Quorum", level.rules().quorum.to_string()),
            Self::Faults => match level.faults {
                Some(faults) => ("Random faults", format!("{} {}", faults.rate, faults.seed)),
                None => ("Random faults", String::new()),
            },
            Self::Side => (
                "The player",
                either(level.is_defence(), "defends", "attacks"),
            ),
            Self::Guards => ("Guards", figure(powers.guards)),
            Self::Seat => match powers.source {
                None => ("The source", "stays put".into()),
                Some(seats) if seats == level.grid().bounds() => {
                    ("The source", "sits anywhere".into())
                }
                Some(seats) => ("The source", seats.to_string()),
            },
            Self::SetsQuorum => ("Sets the quorum", either(powers.quorum, "yes", "no")),
        }
    }

    pub(super) fn is_removable(self) -> bool {
        matches!(self, Self::Goal(_) | Self::Hint(_))
    }

    pub(super) fn remove(self, level: &mut WrittenLevel) {
        match self {
            Self::Goal(index) => drop(level.goals.remove(index)),
            Self::Hint(index) => drop(level.hints.remove(index)),
            _ => {}
        }
    }

    /// Switches a field that has two values, and opens a popup for any other.
    pub(super) fn change(self, state: &mut EditorState, cx: &mut Context) {
        let level = &state.level;
        let (label, value) = self.row(level);
        let text = [
            label,
            "Two slashes between spaces start a new paragraph.",
            &value,
        ];
        match self {
            Self::Title => cx.open(ask(text, prose, |level, text| level.title = text)),
            Self::Briefing => cx.open(ask(text, prose, |level, text| level.briefing = text)),
            Self::Debriefing => cx.open(ask(text, prose, |level, text| level.debriefing = text)),
            Self::Grid => cx.open(grids()),
            Self::Traitors => cx.open(ask_budget(label, level.budget().traitors, |level, most| {
                level.budget.traitors = most
            })),
            Self::Packets => cx.open(ask_budget(label, level.budget().packets, |level, most| {
                level.budget.packets = most
            })),
            Self::Arrests => {
                let hint = "The plan must win whichever traitors are arrested, up to this many.";
                cx.open(ask(
                    [label, hint, &level.arrests.to_string()],
                    limit,
                    |level, most| level.arrests = most.unwrap_or(0).try_into().unwrap_or(u32::MAX),
                ));
            }
            Self::Goal(index) => cx.open(goals::change(&level.goals()[index], index)),
            Self::NewGoal => cx.open(goals::add(None)),
            Self::Hint(index) => cx.open(ask(text, prose, move |level, hint| {
                level
                    .hints
                    .splice(index..=index, (!hint.is_empty()).then_some(hint));
            })),
            Self::NewHint => cx.open(ask(text, prose, |level, hint| {
                level.hints.extend((!hint.is_empty()).then_some(hint))
            })),
            Self::Score => cx.open(scores()),
            Self::Orders => cx.open(verbs(level)),
            Self::Rival => cx.open(rivals()),
            Self::Zones => state.change(cx, |level| level.protocol.zones ^= true),
            Self::Quorum => {
                let hint = "The lanes that must agree, or nothing for the paper's.";
                cx.open(ask([label, hint, &value], limit, |level, lanes| {
                    level.protocol.quorum = lanes.map(|lanes| lanes.min(99) as u32)
                }));
            }
            Self::Faults => {
                let hint = "A rate and a seed, like 0.001 7, or nothing for none.";
                cx.open(ask([label, hint, &value], faults, |level, faults| {
                    level.faults = faults
                }));
            }
            Self::Side => {
                let mut reversed = level.clone();
                reversed.change_sides();
                state.change(cx, |level| *level = reversed.into());
            }
            Self::Guards => {
                let hint = "The most that the player may place.";
                let start = level.defence().unwrap_or_default().guards.to_string();
                cx.open(ask([label, hint, &start], number, |level, most| {
                    change_powers(level, |powers| powers.guards = most)
                }));
            }
            Self::Seat => {
                let anywhere = Some(level.grid().bounds());
                state.change(cx, |level| {
                    change_powers(level, |powers| powers.source = powers.source.xor(anywhere))
                });
            }
            Self::SetsQuorum => state.change(cx, |level| {
                change_powers(level, |powers| powers.quorum ^= true)
            }),
        }
    }
}

fn ask_budget(label: &str, most: Option<u64>, set: fn(&mut WrittenLevel, Option<u64>)) -> Question {
    let hint = "The most allowed, or nothing for no limit.";
    let start = most.map_or_else(String::new, |most| most.to_string());
    ask([label, hint, &start], limit, set)
}

fn grids() -> Choices {
    let mut menu = Choices::new("Grid");
    for blank in (1..=Grid::MAX_K).map(Level::sandbox) {
        let label = format!("{}: {} nodes", blank.grid(), figure(blank.grid().nodes()));
        let gloss = "Another grid starts with a clear map. You can undo that.";
        menu = menu.with_change(&label, gloss, |level| move_to_grid(level, blank.into()));
    }
    menu
}

/// Keeps what names no place on the old grid.
fn move_to_grid(level: &mut WrittenLevel, blank: WrittenLevel) {
    if (level.n, level.k) == (blank.n, blank.k) {
        return;
    }
    let mut old = level.clone();
    old.goals.retain(|goal| goal.region.is_none());
    let defence = old.defence.filter(|_| !old.goals.is_empty());
    *level = WrittenLevel {
        name: old.name,
        title: old.title,
        briefing: old.briefing,
        debriefing: old.debriefing,
        budget: old.budget,
        arrests: old.arrests,
        hints: old.hints,
        score: old.score,
        rival: old.rival,
        goals: old.goals,
        defence: defence.map(|powers| Defence {
            source: None,
            ..powers
        }),
        ..blank
    };
}

fn rivals() -> Choices {
    let gloss = "The paper's protocol, with traitors that take orders.";
    let mut menu = Choices::new("Rival").with_change("none", gloss, |level| level.rival = None);
    for rival in Contender::ALL {
        menu = menu.with_change(&rival.name(), rival.rule(), move |level| {
            level.rival = Some(rival);
            level.protocol = Default::default();
            level.verbs = None;
        });
    }
    menu
}

fn scores() -> Choices {
    let mut menu = Choices::new("The first record counts");
    for measure in Measure::ALL {
        menu = menu.with_change(measure.words(), "", move |level| level.score = measure);
    }
    menu
}

fn verbs(level: &Level) -> Choices {
    let mut menu = Choices::new("Allow or forbid");
    for verb in Verb::ALL {
        let mut verbs = Verb::ALL.to_vec();
        verbs.retain(|&other| level.allows(other) != (other == verb));
        let mark = if level.allows(verb) { '✓' } else { ' ' };
        menu = menu.with_change(&format!("[{mark}] {verb}"), "", |level| {
            level.verbs = (verbs.len() < Verb::ALL.len()).then_some(verbs)
        });
    }
    menu
}
