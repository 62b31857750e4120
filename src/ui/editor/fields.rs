//! The rows of the editor's form, and the popup that changes each.

use super::edited::{Shared, editing};
use super::questions::{ask, number, prose};
use super::row::{Callback, Field, field};
use super::{defence, goals};
use crate::game::{Defence, Faults, Level, Measure, Verb, WrittenLevel};
use crate::ui::popup::Choose;
use crate::ui::screen::Context;
use crate::ui::widgets::paragraphs;
use crate::words::figure;

type Setter = Box<dyn Fn(&mut WrittenLevel, String)>;

fn limit(text: &str) -> Result<Option<u64>, String> {
    (!text.is_empty()).then(|| number(text)).transpose()
}

fn faults(text: &str) -> Result<Option<Faults>, String> {
    let parsed = |(rate, seed): (&str, &str)| {
        Some(Faults {
            rate: rate.parse().ok()?,
            seed: seed.trim().parse().ok()?,
        })
    };
    (!text.is_empty())
        .then(|| {
            text.split_once(' ')
                .and_then(parsed)
                .ok_or("Give a rate and a seed, like 0.001 7.".into())
        })
        .transpose()
}

/// A popup of choices, made only when it is opened.
fn menu(
    shared: &Shared,
    make: impl Fn(&Shared) -> Choose + 'static,
) -> impl Fn(&mut Context) + 'static {
    let shared = shared.clone();
    move |cx| cx.open(make(&shared))
}

pub(crate) fn fields(shared: &Shared) -> Vec<Field> {
    let level = &shared.borrow().level;
    let words = |label: &str, text: &str, set: Setter| {
        let line = paragraphs(text).join(" // ");
        field(
            label,
            &line,
            ask(
                shared,
                [
                    label,
                    "Two slashes between spaces start a new paragraph.",
                    &line,
                ],
                prose,
                set,
            ),
        )
    };
    let bound = |label: &str, most: Option<u64>, set: fn(&mut WrittenLevel, Option<u64>)| {
        let start = most.map_or_else(String::new, |most| most.to_string());
        field(
            label,
            most.map_or("no limit".into(), figure),
            ask(
                shared,
                [label, "The most allowed, or nothing for no limit.", &start],
                limit,
                set,
            ),
        )
    };
    let mut fields = vec![
        words(
            "Title",
            &level.title,
            Box::new(|level, text| level.title = text),
        ),
        words(
            "Briefing",
            &level.briefing,
            Box::new(|level, text| level.briefing = text),
        ),
        words(
            "Debriefing",
            &level.debriefing,
            Box::new(|level, text| level.debriefing = text),
        ),
        field(
            "Grid",
            format!("{} nodes", figure(level.grid().nodes())),
            menu(shared, grids),
        ),
        bound("Traitors", level.budget().traitors, |level, most| {
            level.budget.traitors = most
        }),
        bound("Packets", level.budget().packets, |level, most| {
            level.budget.packets = most
        }),
    ];
    for (index, goal) in level.goals().iter().enumerate() {
        let remove: Callback = Box::new(editing(shared, move |level| {
            drop(level.goals.remove(index))
        }));
        fields.push(Field {
            remove: Some(remove),
            ..field(
                "Goal",
                goal.sentence(),
                menu(shared, move |shared| goals::change(shared, index)),
            )
        });
    }
    fields.push(field(
        "Add a goal…",
        "",
        menu(shared, |shared| goals::add(shared, None)),
    ));
    for (index, hint) in level
        .hints
        .iter()
        .enumerate()
        .map(|(index, hint)| (index, hint.as_str()))
        .chain([(level.hints.len(), "")])
    {
        let set = move |level: &mut WrittenLevel, text: String| {
            drop(level.hints.splice(
                index..(index + 1).min(level.hints.len()),
                Some(text).filter(|text| !text.is_empty()),
            ))
        };
        let remove = (index < level.hints.len())
            .then(|| Box::new(editing(shared, move |level| set(level, String::new()))) as Callback);
        let label = if remove.is_some() {
            "Hint"
        } else {
            "Add a hint…"
        };
        fields.push(Field {
            remove,
            ..words(label, hint, Box::new(set))
        });
    }
    let drawn = level.faults.map_or_else(String::new, |faults| {
        format!("{} {}", faults.rate, faults.seed)
    });
    let quorum = level.rules().quorum.to_string();
    let set_quorum = |level: &mut WrittenLevel, lanes: Option<u64>| {
        level.protocol.quorum = lanes.map(|lanes| lanes.min(99) as u32)
    };
    fields.extend([
        field("Score by", level.score.words(), menu(shared, scores)),
        field(
            "Orders",
            level
                .verbs
                .as_ref()
                .map_or("all".into(), |verbs| format!("{} of 6", verbs.len())),
            menu(shared, verbs),
        ),
        field(
            "Control zones",
            if level.protocol.zones { "on" } else { "off" },
            editing(shared, |level| level.protocol.zones ^= true),
        ),
        field(
            "Quorum",
            &quorum,
            ask(
                shared,
                [
                    "Quorum",
                    "The lanes that must agree, or nothing for the paper's.",
                    &quorum,
                ],
                limit,
                set_quorum,
            ),
        ),
        field(
            "Random faults",
            &drawn,
            ask(
                shared,
                [
                    "Random faults",
                    "A rate and a seed, like 0.001 7, or nothing for none.",
                    &drawn,
                ],
                faults,
                |level, faults| level.faults = faults,
            ),
        ),
    ]);
    fields.extend(defence::fields(shared));
    fields
}

fn grids(shared: &Shared) -> Choose {
    (1..=crate::grid::Grid::MAX_K)
        .map(Level::sandbox)
        .fold(Choose::new("Grid"), |menu, blank| {
            let label = format!("{}: {} nodes", blank.grid(), figure(blank.grid().nodes()));
            let change = move |level: &mut WrittenLevel| {
                let goals = level
                    .goals
                    .iter()
                    .filter(|goal| goal.region.is_none())
                    .cloned()
                    .collect();
                let WrittenLevel {
                    name,
                    title,
                    briefing,
                    debriefing,
                    budget,
                    hints,
                    score,
                    ..
                } = level.clone();
                if (level.n, level.k) != (blank.n, blank.k) {
                    let defence = level.defence.map(|defence| Defence {
                        source: None,
                        ..defence
                    });
                    *level = WrittenLevel {
                        name,
                        title,
                        briefing,
                        debriefing,
                        budget,
                        hints,
                        score,
                        goals,
                        ..blank.clone().into()
                    };
                    level.defence = defence.filter(|_| !level.goals.is_empty());
                }
            };
            menu.with(
                label,
                "Another grid starts with a clear map. You can undo that.",
                editing(shared, change),
            )
        })
}

fn scores(shared: &Shared) -> Choose {
    let choice = |menu: Choose, measure: Measure| {
        menu.with(
            measure.words(),
            "",
            editing(shared, move |level| level.score = measure),
        )
    };
    Measure::ALL
        .into_iter()
        .fold(Choose::new("The first record counts"), choice)
}

fn verbs(shared: &Shared) -> Choose {
    Verb::ALL
        .into_iter()
        .fold(Choose::new("Allow or forbid"), |menu, verb| {
            let verbs: Vec<Verb> = Verb::ALL
                .into_iter()
                .filter(|&other| shared.borrow().level.allows(other) != (other == verb))
                .collect();
            let toggle = move |level: &mut WrittenLevel| {
                level.verbs = (verbs.len() < Verb::ALL.len()).then(|| verbs.clone());
            };
            menu.with(
                format!(
                    "[{}] {verb}",
                    if shared.borrow().level.allows(verb) {
                        '✓'
                    } else {
                        ' '
                    }
                ),
                "",
                editing(shared, toggle),
            )
        })
}
