//! Beside the board: what is on show, the round, the lanes, and the legend.

use ratatui::layout::Rect;
use ratatui::style::Style;
use ratatui::text::{Line, Span};

use super::board::{claim_arrow, lane_sign, traitor_style, vouch_arrow};
use super::scene::{Scene, State};
use super::story;
use crate::explain::{Ballot, Hop, Lane};
use crate::grid::Side;
use crate::tui::theme::{Theme, mix};
use crate::tui::widgets::{Column, List, cut, wrap};
use crate::words::capital;

/// From this height on, sections get room to breathe and the topics are always listed.
const ROOMY: u16 = 42;
/// Past this width, a topic and its verdict fit on one row.
const WIDE: usize = 50;

pub(crate) fn draw(scene: &Scene, sights: &mut List, is_choosing: bool, mut column: Column) {
    let (theme, is_roomy) = (column.theme, column.area.height >= ROOMY);
    let (close_up, gap) = (scene.close_up, u16::from(is_roomy));
    let count = close_up.sights.len();
    let value = Span::styled(
        cut(&capital(scene.aim.value.words()), column.width() - 12),
        theme.strong(scene.colour(theme)),
    );
    column.pair(value, Span::styled(format!("topic {}/{count}", close_up.chosen + 1), theme.dim));
    if is_choosing && !(is_roomy && column.width() > WIDE) {
        return list(scene, sights, column.area.height, &mut column);
    }
    sights.lay_out(Rect::ZERO, count);
    let sight = &close_up.sights[close_up.chosen];
    let title = match (scene.ballot(), scene.lane) {
        (None, _) => sight.label.clone(),
        (Some(_), None) => format!("{}: {}", sight.label, sight.verdict),
        (Some(_), Some(lane)) => format!("Lane {lane}'s vote. {}", sight.label),
    };
    column.wrapped(&title, theme.strong(theme.text));
    column.take(gap);
    column.heading(&format!("Round {}", scene.round), &format!("of {}", scene.rounds()));
    progress(scene, 1 + 2 * gap, &mut column);
    column.take(gap);
    padded(&story::round(scene), 3, &mut column);
    let states = scene.states();
    let (_, state) =
        *states.iter().find(|(member, _)| *member == scene.cursor()).expect("the cursor is on a member");
    column.heading(&capital(scene.place(scene.cursor())), "");
    padded(
        &story::cursor(scene, state),
        if scene.ballot().is_some() && scene.lane.is_none() { 2 } else { 3 },
        &mut column,
    );
    if let Some(ballot) = scene.ballot().filter(|_| is_roomy || scene.lane.is_none()) {
        lanes(scene, ballot, state, &mut column);
        column.take(gap);
    }
    legend(scene, &mut column);
    column.take(gap);
    let rule = story::rule(scene);
    if usize::from(column.area.height) > wrap(&rule, column.width()).len() {
        column.heading("The rule", "");
        column.wrapped(&rule, theme.dim);
        column.gap();
    }
    if is_roomy && column.width() > WIDE && count > 1 {
        column.heading("Topics", if is_choosing { "choosing" } else { "" });
        list(scene, sights, column.area.height.saturating_sub(1), &mut column);
    }
}

/// Takes at least `rows`, so that what follows does not jump from round to round.
fn padded(text: &str, rows: u16, column: &mut Column) {
    let used = wrap(text, column.width()).len() as u16;
    column.wrapped(text, column.theme.text);
    column.take(rows.saturating_sub(used));
}

fn list(scene: &Scene, sights: &mut List, rows: u16, column: &mut Column) {
    let (theme, all) = (column.theme, &scene.close_up.sights);
    let is_wide = column.width() > WIDE;
    let row = |index: usize| {
        let verdict = Span::styled(if is_wide { all[index].verdict } else { "" }, theme.dim);
        (
            all[index].label.replace(" from the ", if is_wide { " from the " } else { ", " }),
            theme.text.into(),
            verdict.into(),
        )
    };
    sights.draw(
        column.take(if is_wide { rows } else { rows.saturating_sub(4) }),
        column.buf,
        theme,
        all.len(),
        row,
    );
    if !is_wide {
        column.gap();
        column.wrapped(
            &format!("{}: {}", all[sights.chosen].label, all[sights.chosen].verdict),
            theme.strong(theme.text),
        );
    }
}

/// The share of members convinced, round by round, as far as the present.
fn progress(scene: &Scene, rows: u16, column: &mut Column) {
    let (theme, conversions, width) = (column.theme, scene.conversions(), column.width() as u32);
    let (last, everyone) = (scene.rounds(), scene.listeners().count().max(1));
    for row in (0..u32::from(rows)).rev() {
        let bar = |x: u32| {
            let round = x * (last + 1) / width;
            let convinced = conversions.partition_point(|&when| when <= round) as u32;
            let eighths = (convinced * 8 * u32::from(rows) / everyone).max(1).saturating_sub(8 * row).min(8);
            let sign = [" ", "▁", "▂", "▃", "▄", "▅", "▆", "▇", "█"][eighths as usize];
            match (round <= scene.round, theme.is_rich()) {
                (true, _) => Span::styled(sign, scene.colour(theme)),
                (false, true) => Span::styled(sign, mix(theme.background, theme.border, 70)),
                (false, false) => Span::styled(if row == 0 { "·" } else { " " }, theme.dim),
            }
        };
        column.line(Line::from_iter((0..width).map(bar)));
    }
}

/// What came on each lane, which votes the cursor has counted, and how far that is from a quorum.
fn lanes(scene: &Scene, ballot: &Ballot, state: State, column: &mut Column) {
    let (theme, colour, witness) = (column.theme, scene.colour(column.theme), scene.witness(scene.cursor()));
    let (n, quorum) = (ballot.lanes.len(), scene.rules.quorum as usize);
    let cell = ((column.width() - 9) / n).min(4);
    let mut row = |name: &str, sign: &dyn Fn(usize) -> (String, Style)| {
        let signs = (0..n).map(sign).map(|(sign, style)| Span::styled(format!("{sign:<cell$}"), style));
        column.line(Line::from_iter(
            std::iter::once(Span::styled(format!("{name:<8}"), theme.dim)).chain(signs),
        ));
    };
    row("lane", &|lane| {
        (lane.to_string(), if scene.lane == Some(lane) { theme.chosen() } else { theme.dim.into() })
    });
    row("came", &|lane| {
        let (sign, style) = lane_sign(ballot.lanes[lane], ballot.side, scene, theme);
        (sign.into(), style)
    });
    if state == State::Traitor {
        column.take(2);
        return;
    }
    row("counted", &|lane| match ballot.counts(lane, witness, scene.round) {
        true => ("●".into(), theme.strong(colour)),
        false => ("·".into(), theme.dim.into()),
    });
    let tally = ballot.tally(witness, scene.round) as usize;
    let fill = |lanes: std::ops::Range<usize>| {
        lanes.map(move |lane| {
            if lane < tally {
                Span::styled("█".repeat(cell), colour)
            } else {
                Span::styled("░".repeat(cell), theme.border)
            }
        })
    };
    let name = Span::styled(
        format!("{:<8}", if tally >= quorum { "quorum".into() } else { format!("{tally} of {quorum}") }),
        theme.strong(if tally >= quorum { colour } else { theme.text }),
    );
    let post = Span::styled("┃", theme.strong(theme.accent));
    column.line(Line::from_iter(
        [name].into_iter().chain(fill(0..quorum)).chain([post]).chain(fill(quorum..n)),
    ));
}

fn legend(scene: &Scene, column: &mut Column) {
    let theme = column.theme;
    column.heading("Legend", "");
    let mut line = Line::default();
    for (sign, style, meaning) in keys(scene, theme) {
        let entry = [Span::styled(sign, style), Span::styled(format!(" {meaning}  "), theme.dim)];
        if line.width() + entry[0].width() + entry[1].width() > column.width() + 2 {
            column.line(std::mem::take(&mut line));
        }
        line.extend(entry);
    }
    column.line(line);
}

/// The signs that this scene can show.
fn keys(scene: &Scene, theme: &Theme) -> Vec<(&'static str, Style, &'static str)> {
    let (value, is_single, are_nodes) =
        (theme.strong(scene.colour(theme)), scene.single().is_some(), scene.are_nodes());
    let (is_tainted, zones) = (!scene.close_up.tainted.is_empty(), scene.rules.zones);
    let lanes = scene.ballot().map_or(&[][..], |ballot| &ballot.lanes);
    let any_hop = |test: fn(&Hop) -> bool| scene.traces().iter().any(|trace| trace.hops.iter().any(test));
    let is_forged = lanes.contains(&Lane::Smuggled) || any_hop(|hop| hop.forged);
    let is_lost = lanes.contains(&Lane::Lost) || !are_nodes && any_hop(|hop| !hop.heard);
    let keys = [
        (true, claim_arrow(Side::East), value, if is_single { "claim" } else { "vote" }),
        (is_single && zones, vouch_arrow(Side::East, theme), theme.strong(theme.accent), "vouch"),
        (is_forged, "!", theme.strong(theme.traitor), "forged"),
        (is_lost, "×", theme.strong(theme.starved), "lost"),
        (!is_single, "3", theme.strong(theme.text), "votes so far"),
        (true, "●", value, if is_single { "accepted" } else { "quorum" }),
        (is_single && zones, "○", theme.strong(theme.text), "needs a vouch"),
        (is_tainted && !are_nodes, "◐", value, "in part"),
        (is_single && scene.ballot().is_none(), "S", theme.strong(theme.source), "source"),
        (scene.lane.is_some(), "V", theme.strong(theme.source), "voter"),
        (is_tainted && are_nodes, "B", traitor_style(theme), "traitor"),
        (is_tainted && !are_nodes, "( )", theme.strong(theme.traitor), "traitors inside"),
        (is_single, "━", value, "believed from"),
    ];
    keys.into_iter().filter(|key| key.0).map(|(_, sign, style, meaning)| (sign, style, meaning)).collect()
}
