//! The verdict's sentences, wrapped to a width.

use ratatui::text::{Line, Span};

use crate::explain::promise::Promise;
use crate::ui::run::Run;
use crate::ui::screen::Context;
use crate::ui::theme::Theme;
use crate::ui::widgets::{paragraphs, wrap};
use crate::words::figure;

/// What each theorem promised, or what took its premise away.
pub(super) fn promises(run: &Run, width: usize, theme: &Theme) -> Vec<Line<'static>> {
    let lines = |(number, promise): (u32, &Promise)| {
        let name = format!("Theorem {number}");
        let sentence = promise.sentence(run.attack.level.grid());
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
    (1..)
        .zip(run.promises.iter().flatten())
        .flat_map(lines)
        .collect()
}

/// What is not met, why each right call is right, the debriefing, and what a better script could do.
pub(super) fn remarks(run: &Run, width: usize, cx: &Context) -> Vec<Line<'static>> {
    let Run {
        attack,
        verdict,
        reasons,
        ..
    } = run;
    let theme = &cx.theme;
    let failures = verdict
        .failures()
        .into_iter()
        .map(|failure| format!("Not met: {failure}"));
    let calls = reasons.iter().map(|(goal, reason)| {
        format!(
            "{}. {}",
            verdict.checks[*goal].text,
            reason.sentences.join(" ")
        )
    });
    let mut sections = vec![
        (Vec::from_iter(failures), theme.bad),
        (calls.collect(), theme.good),
    ];
    if verdict.won() == Some(true) {
        let debriefing = paragraphs(&cx.keymap.expand(&attack.level.debriefing));
        sections.extend(
            debriefing
                .into_iter()
                .map(|paragraph| (vec![paragraph], theme.text)),
        );
    }
    if verdict.most_harm > verdict.counts.harmed() && verdict.reply.is_none() {
        let more = format!(
            "From where they stand, these traitors could harm {}.",
            figure(verdict.most_harm)
        );
        sections.push((vec![more], theme.dim));
    }
    let mut lines = Vec::new();
    for (sentences, colour) in sections
        .into_iter()
        .filter(|(sentences, _)| !sentences.is_empty())
    {
        lines.extend((!lines.is_empty()).then(Line::default));
        let rows = sentences.iter().flat_map(|sentence| wrap(sentence, width));
        lines.extend(rows.map(|words| Line::styled(words, colour)));
    }
    lines
}
