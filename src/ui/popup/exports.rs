//! The menu that exports an attack.

use super::{Choose, Wait};
use crate::export::Format;
use crate::game::{Level, Verdict};
use crate::store::file_stem;
use crate::ui::job::Job;
use crate::ui::refusal::Refusal;
use crate::ui::run::ShownAttack;
use crate::ui::screen::Context;
use crate::ui::theme::palette;

/// Pictures have the colours of the theme in use, or of the dark one if it has none.
pub(crate) fn export_menu(attack: &ShownAttack) -> Choose {
    let kinds = [
        (
            Format::Png,
            "The whole grid, as PNG",
            "With a title, a legend and a scale, for slides.",
        ),
        (
            Format::Svg,
            "The whole grid, as SVG",
            "The same picture, at any size.",
        ),
        (
            Format::Gif,
            "The film, as GIF",
            "From the first forged packet to the whole grid.",
        ),
        (
            Format::Asciicast,
            "The broadcast, as an asciinema cast",
            "`asciinema play` shows it in any terminal.",
        ),
    ];
    let mut menu = Choose::new("Export");
    for (format, label, gloss) in kinds {
        let attack = attack.clone();
        menu = menu.with(label, gloss, move |_, cx| export(format, attack, cx));
    }
    menu
}

/// What a saved attack on `level`, or an export of it, is named after.
pub(crate) fn file_name(level: &Level) -> String {
    match &*level.name {
        "" => "attack".into(),
        name => file_stem(name),
    }
}

fn export(format: Format, ShownAttack { level, plan, .. }: ShownAttack, cx: &mut Context) {
    let store = cx.store.clone();
    let palette = cx.theme.palette().or_else(|| palette("dark"));
    let palette = palette.expect("the dark theme has colours");
    let warning = format.font_warning(&level, &plan);
    let job = Job::start(cx, move |monitor| {
        let adversary = match plan.adversary(&level) {
            Ok(adversary) => adversary,
            Err(invalid) => return Ok(Err(Refusal::Invalid(invalid))),
        };
        let verdict = Verdict::monitored(&level, &plan, adversary, monitor)?;
        let contents = format.render(&level, &verdict, &palette, monitor)?;
        let saved = store.export(&file_name(&level), format.extension(), &contents);
        Ok(saved.map_err(Refusal::Store))
    });
    cx.open(Wait::new("Exporting", job, cx, |saved, cx| {
        if let Some(path) = cx.attempt(saved) {
            match warning {
                Some(warning) => cx.warn(format!("Exported {}, but {warning}.", path.display())),
                None => cx.tell(format!("Exported {}", path.display())),
            }
        }
    }));
}
