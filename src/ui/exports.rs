//! The menu that exports an attack.

use crate::engine::Monitor;
use crate::export::Format;
use crate::game::{Invalid, Level, Plan, Verdict};
use crate::store::{StoreError, file_stem};
use crate::ui::popup::{Choose, Wait};
use crate::ui::screen::Context;
use crate::ui::theme::palette;

#[derive(Debug, thiserror::Error)]
enum ExportError {
    #[error("{}", .0.reason)]
    Invalid(Invalid),
    #[error(transparent)]
    Store(StoreError),
}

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
    let mut menu = Choose::new("Export");
    for (format, label, gloss) in kinds {
        let level = level.clone();
        let plan = plan.clone();
        menu = menu.with(label, gloss, move |cx| {
            export(format, level.clone(), plan.clone(), cx)
        });
    }
    menu
}

/// What a saved attack on `level`, or an export of it, is named after.
pub(crate) fn file_name(level: &Level) -> String {
    file_stem(if level.name.is_empty() {
        "attack"
    } else {
        &level.name
    })
}

fn export(format: Format, level: Level, plan: Plan, cx: &mut Context) {
    let home = cx.home.clone();
    let palette = cx
        .theme
        .palette()
        .or_else(|| palette("dark"))
        .expect("the dark theme has colours");
    let work = move |monitor: &Monitor| {
        let adversary = match plan.adversary(&level) {
            Ok(adversary) => adversary,
            Err(invalid) => return Ok(Err(ExportError::Invalid(invalid))),
        };
        let verdict = Verdict::monitored(&level, &plan, adversary, monitor)?;
        let contents = format.render(&level, &verdict, &palette, monitor)?;
        let saved = home.export(&file_name(&level), format.extension(), &contents);
        Ok(saved.map_err(ExportError::Store))
    };
    Wait::open("Exporting", cx, work, |saved, cx| {
        if let Some(path) = cx.attempt(saved) {
            cx.tell(format!("Exported {}", path.display()));
        }
    });
}
