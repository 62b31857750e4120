//! "Why?" on a level with a rival, where there is no script to trace.

use crate::explain::why_under;
use crate::grid::Pos;
use crate::ui::popup::Page;
use crate::ui::run::ShownAttack;
use crate::ui::widgets::prose;
use crate::words::capital;

pub(crate) fn why_page(
    ShownAttack {
        level,
        plan,
        arrested,
        ..
    }: &ShownAttack,
    node: Pos,
) -> Page {
    let rival = level.contender();
    let mut at_large = plan.traitors.clone();
    at_large.retain(|at| !arrested.contains(at));
    let placement = level.placement(&at_large).expect("the plan is well-formed");
    let outcome = rival
        .outcome(&placement.scenario())
        .expect("the level is valid");
    let mut paragraphs = why_under(rival, &outcome, level.source, node);
    paragraphs.push(format!("{}: {}", capital(rival.name()), rival.rule()));
    let text = paragraphs.join("\n\n");
    Page::new("Why", move |width, cx| prose(&text, width, cx))
}
