//! "Why?" on a level with a rival, where there is no script to trace.

use crate::explain::why_under;
use crate::grid::Pos;
use crate::ui::popup::Page;
use crate::ui::run::ShownAttack;
use crate::ui::widgets::prose;
use crate::words::capital;

pub(crate) fn why_page(ShownAttack { level, plan, .. }: &ShownAttack, node: Pos) -> Page {
    let rival = level.contender();
    let placement = level
        .placement(&plan.traitors)
        .expect("the plan is well-formed");
    let outcome = rival
        .outcome(&placement.scenario())
        .expect("the level is valid");
    let mut paragraphs = why_under(rival, &outcome, level.source, node);
    paragraphs.push(format!("{}: {}", capital(rival.name()), rival.rule()));
    let text = paragraphs.join("\n\n");
    Page::new("Why", move |width, cx| prose(&text, width, cx))
}
