//! The rows of the editor's form that make a level one of defence.

use super::edited::{Shared, editing};
use super::questions::{ask, number};
use super::row::{Field, field};
use crate::game::{Defence, WrittenLevel};
use crate::words::figure;

pub(super) fn offer(level: &mut WrittenLevel, change: impl FnOnce(&mut Defence)) {
    if let Some(defence) = &mut level.defence {
        change(defence);
    }
}

pub(super) fn fields(shared: &Shared) -> Vec<Field> {
    let level = &shared.borrow().level;
    let side = if level.is_defence() {
        "defends"
    } else {
        "attacks"
    };
    let mut reversed = level.clone();
    reversed.change_sides();
    let mut fields = vec![field(
        "The player",
        side,
        editing(shared, move |level| *level = reversed.clone().into()),
    )];
    let Some(defence) = level.defence() else {
        return fields;
    };
    let question = [
        "Guards",
        "The most that the player may place.",
        &defence.guards.to_string(),
    ];
    let set_guards = |level: &mut WrittenLevel, most| offer(level, |defence| defence.guards = most);
    let seat = |seats| {
        editing(shared, move |level| {
            offer(level, |defence| defence.source = seats)
        })
    };
    let anywhere = level.grid().bounds();
    let may_move = defence.source.is_some();
    let seats = match defence.source {
        None => "stays put".into(),
        Some(seats) if seats == anywhere => "sits anywhere".into(),
        Some(seats) => seats.to_string(),
    };
    fields.extend([
        field(
            "Guards",
            figure(defence.guards),
            ask(shared, question, number, set_guards),
        ),
        field("The source", seats, seat((!may_move).then_some(anywhere))),
        field(
            "Sets the quorum",
            if defence.quorum { "yes" } else { "no" },
            editing(shared, |level| {
                offer(level, |defence| defence.quorum ^= true)
            }),
        ),
    ]);
    fields
}
