//! The words beside a lesson's board: one sentence, what to do, and what the signs mean.

use ratatui::text::{Line, Span};

use super::cursor::{Awaited, LessonCursor};
use crate::explain::lesson::Gesture;
use crate::grid::Side;
use crate::scene::{Ink, LessonPicture};
use crate::ui::actions::Action;
use crate::ui::board::Illustration;
use crate::ui::screen::Context;
use crate::ui::theme::Theme;
use crate::ui::widgets::{Column, List, legend_lines, prose};
use crate::words::figure;

/// The action that makes `gesture`, and its label.
pub(super) fn key_for(gesture: Gesture) -> (Action, &'static str) {
    match gesture {
        Gesture::Carry { side, is_vouch, .. } => {
            let action = match side {
                Side::North => Action::Up,
                Side::East => Action::Right,
                Side::South => Action::Down,
                Side::West => Action::Left,
            };
            let label = if is_vouch {
                "carry the vouch"
            } else {
                "carry the claim"
            };
            (action, label)
        }
        Gesture::Rise => (Action::Rise, "draw back"),
        Gesture::Release => (Action::Confirm, "let it run"),
        Gesture::Wait => (Action::Confirm, "hurry"),
    }
}

pub(super) fn draw_panel(
    cursor: &LessonCursor,
    picture: &LessonPicture,
    choices: &mut List,
    column: &mut Column,
    cx: &Context,
) {
    let theme = &cx.theme;
    let step = cursor.current();
    match cursor.judgement() {
        Some((true, answer)) => column.text(&said("Right", answer), theme.strong(theme.good)),
        Some((false, answer)) => column.text(&said("Not quite", answer), theme.strong(theme.bad)),
        None => column.gap(),
    }
    let words = prose(&step.say, column.width(), cx).into_iter();
    column.lines(words.map(|line| line.style(theme.strong(theme.text))));
    column.gap();
    let mut press = |(action, label): (Action, &str)| {
        let words = format!("▸ [{}] {label}", cx.keymap.key(action));
        column.text(&words, theme.strong(theme.accent));
    };
    match (cursor.awaited(), &step.prediction) {
        (Awaited::Prediction, Some(prediction)) => {
            let length = prediction.choices.len();
            let row = |index: usize| {
                let label = prediction.choices[index].clone();
                (label, theme.text.into(), Line::default())
            };
            choices.draw(column.take(length as u16), column.buf, theme, length, row);
        }
        (Awaited::Gesture(Gesture::Wait), _) => {}
        (Awaited::Gesture(gesture), _) => press(key_for(gesture)),
        _ => press((Action::Confirm, "go on")),
    }
    let facts = facts(cursor, picture, column.width(), theme);
    let diagram = &step.frame(cursor.frame).diagram;
    let meter_rows = if diagram.tally.is_some() { 2 } else { 0 };
    column.take(
        column
            .area
            .height
            .saturating_sub(facts.len() as u16 + meter_rows),
    );
    if diagram.tally.is_some() {
        Illustration::new(step.level.grid(), diagram, &[], theme).meter(column);
    }
    column.lines(facts);
}

fn said(judgement: &str, answer: &str) -> String {
    match answer {
        "yes" => format!("{judgement}: it does."),
        "no" => format!("{judgement}: it does not."),
        _ => format!("{judgement}: it is {answer}."),
    }
}

/// What stands at the foot of the panel: the engine's count, and the legend.
fn facts(
    cursor: &LessonCursor,
    picture: &LessonPicture,
    width: usize,
    theme: &Theme,
) -> Vec<Line<'static>> {
    let step = cursor.current();
    let frame = step.frame(cursor.frame);
    let nodes = step.level.grid().rect(frame.diagram.block).area();
    let fate = if picture.ink == Ink::Informed {
        "informed"
    } else {
        "fooled"
    };
    let mut count = Line::styled(figure(frame.believers), theme.strong(theme.of(picture.ink)));
    let rest = [
        format!(" of {} nodes {fate}", figure(nodes)),
        format!(" nodes {fate}"),
    ];
    let rest = rest
        .into_iter()
        .find(|rest| count.width() + rest.len() <= width);
    count.push_span(Span::styled(rest.unwrap_or_default(), theme.text));
    let mut lines = vec![count];
    lines.extend(legend_lines(&picture.legend, width, theme));
    lines
}
