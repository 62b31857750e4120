//! Saving the attack, and exporting pictures of it.

use super::desk::Shared;
use crate::export::Format;
use crate::files::{self, file_stem};
use crate::game::{Level, Verdict};
use crate::tui::popup::{Ask, Choose, Wait};

/// An older attack of the same name is never replaced.
pub(crate) fn ask_name(desk: Shared) -> Ask {
    let level = desk.borrow().level.clone();
    let start = stem_of(&level);
    Ask::new(
        "Save this attack as",
        "It will be under Saved attacks in the menu, and `turncoat replay` plays it.",
        &start,
        move |name, cx| {
            let desk = desk.borrow();
            let computed =
                desk.current().is_none().then(|| Verdict::of(&desk.level, desk.plan()).ok()).flatten();
            let verdict = desk.current().map(|scored| &scored.verdict).or(computed.as_ref());
            let path = files::unused_path(
                &cx.home.attacks(),
                &file_stem(name.strip_suffix(".ron").unwrap_or(name)),
                "ron",
            );
            files::save(
                &path,
                files::to_ron("Attack", &desk.keeper.attack(&desk.level, desk.plan(), verdict)),
            )?;
            cx.tell(format!("Saved {}", path.display()));
            Ok(())
        },
    )
}

pub(crate) fn exports(desk: Shared) -> Choose {
    let kinds = [
        (Format::Png, "The outcome map, as PNG", "The whole grid with a legend, for slides."),
        (Format::Svg, "The outcome map, as SVG", "The whole grid with a legend, at any size."),
        (Format::Cast, "The playback, as an asciinema cast", "`asciinema play` shows it in any terminal."),
    ];
    kinds.into_iter().fold(Choose::new("Export"), |menu, (format, label, gloss)| {
        let desk = desk.clone();
        menu.with(label, gloss, move |cx| {
            let (level, plan) = (desk.borrow().level.clone(), desk.borrow().plan().clone());
            let stem = stem_of(&level);
            let path = files::unused_path(&cx.home.exports(), &stem, format.extension());
            let work = move |watch: &_| match plan.adversary(&level) {
                Ok(adversary) => {
                    Ok(files::save(&path, format.render(&level, &adversary, watch)?).map(|()| path))
                }
                Err(fault) => Ok(Err(fault.reason)),
            };
            Wait::open("Exporting", cx, work, |saved, cx| {
                if let Some(path) = cx.attempt(saved) {
                    cx.tell(format!("Exported {}", path.display()));
                }
            });
        })
    })
}

fn stem_of(level: &Level) -> String {
    file_stem(if level.name.is_empty() { "attack" } else { &level.name })
}
