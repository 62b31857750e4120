//! The verdict's words, in the order that they are read.

use ratatui::style::Style;
use ratatui::text::{Line, Span};

use super::flow::Passage;
use crate::explain::promise::Promise;
use crate::explain::words::score;
use crate::game::{Category, Medal, Term};
use crate::ui::destination::Ending;
use crate::ui::run::Run;
use crate::ui::screen::Context;
use crate::ui::theme::Theme;
use crate::ui::widgets::{lettering, paragraphs, win_lines, wrap};
use crate::words::figure;

pub(super) fn result(run: &Run, theme: &Theme) -> (&'static str, Style) {
    match run.verdict.won() {
        Some(true) => ("VICTORY", theme.strong(theme.accent)),
        Some(false) => ("NOT YET", theme.strong(theme.dim)),
        None => ("VERDICT", theme.strong(theme.informed)),
    }
}

/// The result, what the plan did, the level's lesson, the figures against par, and the theorems.
pub(super) fn passages(
    run: &Run,
    ending: &Ending,
    is_lettered: bool,
    cx: &Context,
) -> Vec<Passage> {
    let theme = &cx.theme;
    let verdict = &run.verdict;
    let (word, style) = result(run, theme);
    let strong = theme.strong(theme.text);
    let mut passages = Vec::new();
    if is_lettered {
        let rows = lettering(word, theme).into_iter();
        passages.push(Passage::Lines(
            rows.map(|row| Line::styled(row, style)).collect(),
        ));
        let harm = match verdict.reply {
            Some(_) => format!("The enemy's best: {}.", harm(run)),
            None => score(verdict.counts),
        };
        passages.push(Passage::Prose(vec![harm], strong));
    } else {
        let word = Span::styled(format!(" {word} "), style.reversed());
        let harm = Span::styled(format!(" {}", harm(run)), strong);
        passages.push(Passage::Lines(vec![vec![word, harm].into()]));
    }
    let failures = verdict.failures().into_iter();
    let failures = failures.map(|failure| format!("Not met: {failure}"));
    passages.push(Passage::Prose(failures.collect(), theme.bad.into()));
    let account = (!run.account.is_empty()).then(|| run.account.join(" "));
    passages.push(Passage::Prose(Vec::from_iter(account), strong));
    let has_won = verdict.won() == Some(true);
    if has_won {
        let lesson = paragraphs(&cx.keymap.expand(&run.attack.level.debriefing)).into_iter();
        passages.extend(lesson.map(|paragraph| Passage::Prose(vec![paragraph], theme.text.into())));
    }
    let calls = run.reasons.iter().map(|(goal, reason)| {
        format!(
            "{}. {}",
            verdict.checks[*goal].text,
            reason.sentences.join(" ")
        )
    });
    passages.push(Passage::Prose(calls.collect(), theme.good.into()));
    if has_won && cx.vocabulary.knows(Term::Par) {
        let own = Category::ALL
            .map(|category| Some((category.figure(verdict), ending.helped, Medal::Bronze)));
        passages.push(Passage::Lines(win_lines(
            &ending.level,
            own,
            &ending.new_records,
            theme,
        )));
        if ending.level.is_outdone_by(verdict) {
            let words = cx.keymap.expand(
                "No attack that the game knows of is as good. {share} copies yours as a code.",
            );
            passages.push(Passage::Prose(vec![words], theme.good.into()));
        }
    }
    let could_do_more = verdict.most_harm > verdict.counts.harmed() && verdict.reply.is_none();
    if could_do_more && !has_won && cx.vocabulary.knows(Term::Harmed) {
        let more = format!(
            "From where they stand, these traitors could harm {}.",
            figure(verdict.most_harm)
        );
        passages.push(Passage::Prose(vec![more], theme.dim.into()));
    }
    passages.push(Passage::Prose(
        Vec::from_iter(against_theorems(run, cx)),
        theme.source.into(),
    ));
    passages
}

/// In a few words.
fn harm(run: &Run) -> String {
    let counts = run.verdict.counts;
    match (counts.fooled(), counts.starved) {
        (0, 0) => "all have the truth".into(),
        (0, starved) => format!("{} starved", figure(starved)),
        (fooled, 0) => format!("{} fooled", figure(fooled)),
        (fooled, starved) => format!("{} fooled, {} starved", figure(fooled), figure(starved)),
    }
}

/// Each theorem that the player has met, with its number.
fn known_promises<'a>(run: &'a Run, cx: &Context) -> impl Iterator<Item = (u32, &'a Promise)> {
    let vocabulary = cx.vocabulary;
    let theorems = [(1, Term::Reliable), (2, Term::Theorem)].into_iter();
    theorems
        .zip(run.promises.iter().flatten())
        .filter_map(move |((number, term), promise)| {
            vocabulary.knows(term).then_some((number, promise))
        })
}

/// The real harm beside the bounds of the theorems that apply, if any does.
fn against_theorems(run: &Run, cx: &Context) -> Option<String> {
    let applying = known_promises(run, cx).filter(|(_, promise)| promise.applies());
    let bounds =
        applying.filter_map(|(number, promise)| Some((number, figure(promise.most_harm?))));
    let allowed = match &Vec::from_iter(bounds)[..] {
        [] => return None,
        [(number, most)] => format!("Theorem {number} allows {most}"),
        [(_, first), (_, second), ..] if first == second => {
            format!("Theorems 1 and 2 allow {first}")
        }
        [(_, first), (_, second), ..] => {
            format!("Theorem 1 allows {first}, and Theorem 2 allows {second}")
        }
    };
    let who = if run.verdict.reply.is_some() {
        "The enemy"
    } else {
        "You"
    };
    let harmed = figure(run.verdict.counts.harmed());
    Some(format!("{who} harmed {harmed}. {allowed}."))
}

/// What each theorem promised, or what took its premise away.
pub(super) fn promises(run: &Run, width: usize, cx: &Context) -> Vec<Line<'static>> {
    let theme = &cx.theme;
    let lines = |(number, promise): (u32, &Promise)| {
        let name = format!("Theorem {number}");
        let sentence = promise.sentence(run.attack.level.grid(), cx.vocabulary);
        let style = theme.strong(if promise.applies() {
            theme.source
        } else {
            theme.accent
        });
        wrap(&format!("{name} {sentence}"), width)
            .into_iter()
            .map(move |words| match words.strip_prefix(&name) {
                Some(rest) => Line::from(vec![
                    Span::styled(name.clone(), style),
                    rest.to_owned().into(),
                ]),
                None => words.into(),
            })
    };
    known_promises(run, cx).flat_map(lines).collect()
}
