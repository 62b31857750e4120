//! The menu that exports an attack, and the export of what is on screen.

use super::{Choose, Wait};
use crate::engine::{Monitor, Stopped};
use crate::export::{Format, Still};
use crate::game::{Level, Verdict};
use crate::rivals::TooLarge;
use crate::scene::{Board, Comparison, Legend, Palette};
use crate::store::file_stem;
use crate::ui::job::Job;
use crate::ui::refusal::Refusal;
use crate::ui::run::{Run, ShownAttack};
use crate::ui::screen::Context;
use crate::ui::theme::palette;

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
        let render =
            move |level: &Level, verdict: &Verdict, palette: &Palette, monitor: &Monitor| {
                format.render(level, verdict, palette, monitor)
            };
        menu = menu.with(label, gloss, move |_, cx| {
            export(attack, ("", format), render, cx)
        });
    }
    if !attack.level.is_flat() {
        let attack = attack.clone();
        let render = |level: &Level, verdict: &Verdict, palette: &Palette, _: &Monitor| {
            Ok(Still::of_reliable_set(verdict.played(level), verdict, palette).svg())
        };
        let gloss = "The nodes that the paper's theorems protect.";
        menu = menu.with("The reliable set, as SVG", gloss, move |_, cx| {
            export(attack, ("-reliable", Format::Svg), render, cx)
        });
    }
    if TooLarge::check(attack.level.grid()).is_ok() {
        let attack = attack.clone();
        let render = |level: &Level, verdict: &Verdict, palette: &Palette, monitor: &Monitor| {
            let level = verdict.played(level);
            let comparison = Comparison::of(level.scenario(&verdict.adversary), monitor)?;
            Ok(Still::of_comparison(level, &comparison, palette).svg())
        };
        let gloss = "These traitors against the paper and its rivals.";
        menu = menu.with("The five protocols, as SVG", gloss, move |_, cx| {
            export(attack, ("-compared", Format::Svg), render, cx)
        });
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

/// Saves a board as SVG, with its legend.
pub(crate) fn export_board(
    level: &Level,
    board: &Board,
    legend: &Legend,
    caption: &str,
    cx: &mut Context,
) {
    let still = Still::of_board(level, board, legend, caption, &colours(cx));
    save(&still, &format!("{}-board", file_name(level)), cx);
}

/// Saves one frame of a film as SVG.
pub(crate) fn export_shot(run: &Run, frame: usize, cx: &mut Context) {
    let level = &run.attack.level;
    let still = Still::of_film(level, &run.verdict, &run.film, frame, &colours(cx));
    let shot = run.film.frames[frame].shot + 1;
    save(&still, &format!("{}-shot-{shot}", file_name(level)), cx);
}

fn save(still: &Still, name: &str, cx: &mut Context) {
    let saved = cx.store.export(name, Format::Svg.extension(), &still.svg());
    if let Some(path) = cx.attempt(saved.map_err(Refusal::Store)) {
        cx.tell(format!("Exported {}", path.display()));
    }
}

/// Those of the theme in use, or of the dark one if it has none.
fn colours(cx: &Context) -> Palette {
    let colours = cx.theme.palette().or_else(|| palette("dark"));
    colours.expect("the dark theme has colours")
}

/// Scores the attack in the background, and saves what `render` makes of it. `suffix` ends the file's name.
fn export(
    ShownAttack { level, plan, .. }: ShownAttack,
    (suffix, format): (&'static str, Format),
    render: impl FnOnce(&Level, &Verdict, &Palette, &Monitor) -> Result<Vec<u8>, Stopped>
    + Send
    + 'static,
    cx: &mut Context,
) {
    let store = cx.store.clone();
    let palette = colours(cx);
    let warning = format.font_warning(&level, &plan);
    let job = Job::start(cx, move |monitor| {
        let adversary = match plan.adversary(&level) {
            Ok(adversary) => adversary,
            Err(invalid) => return Ok(Err(Refusal::Invalid(invalid))),
        };
        let verdict = Verdict::monitored(&level, &plan, adversary, monitor)?;
        let contents = render(&level, &verdict, &palette, monitor)?;
        let saved = store.export(&(file_name(&level) + suffix), format.extension(), &contents);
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
