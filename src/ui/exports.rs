//! The menu that exports an attack.

use crate::export::Format;
use crate::game::{Level, Plan, Verdict};
use crate::store::{self, file_stem};
use crate::ui::overview::palette;
use crate::ui::popup::{Choose, Wait};

/// Pictures have the colours of the theme in use, or of the dark one if it has none.
pub(crate) fn menu(level: &Level, plan: &Plan) -> Choose {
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
    kinds
        .into_iter()
        .fold(Choose::new("Export"), |menu, (format, label, gloss)| {
            let attack = (level.clone(), plan.clone());
            menu.with(label, gloss, move |cx| {
                let (level, plan) = attack.clone();
                let stem = file_stem(if level.name.is_empty() {
                    "attack"
                } else {
                    &level.name
                });
                let path = store::unused_path(&cx.home.exports(), &stem, format.extension());
                let palette = cx
                    .theme
                    .palette()
                    .or_else(|| palette("dark"))
                    .expect("the dark theme has colours");
                let work = move |monitor: &_| match plan.adversary(&level) {
                    Ok(adversary) => {
                        let verdict = Verdict::monitored(&level, &plan, adversary, monitor)?;
                        Ok(
                            store::save(&path, format.render(&level, &verdict, &palette, monitor)?)
                                .map(|()| path),
                        )
                    }
                    Err(invalid) => Ok(Err(invalid.reason)),
                };
                Wait::open("Exporting", cx, work, |saved, cx| {
                    if let Some(path) = cx.attempt(saved) {
                        cx.tell(format!("Exported {}", path.display()));
                    }
                });
            })
        })
}
