//! The one place that knows every screen.

use super::calendar::Calendar;
use super::destination::Destination;
use super::editor::Editor;
use super::film::FilmScreen;
use super::gradebook::GradebookScreen;
use super::lab::Lab;
use super::lesson::LessonScreen;
use super::menu::Menu;
use super::play::PlayScreen;
use super::screen::{Context, Screen};
use super::title::Title;
use super::verdict::VerdictScreen;
use super::vocabulary;
use super::why::{WhyScreen, why_page};
use crate::game::Vocabulary;

pub(super) fn screen_at(destination: Destination, cx: &mut Context) -> Box<dyn Screen> {
    cx.vocabulary = match &destination {
        Destination::Play(opening) => vocabulary::for_opening(opening, &cx.store),
        Destination::Calendar | Destination::Lab | Destination::Editor(..) => Vocabulary::ALL,
        _ => cx.vocabulary,
    };
    match destination {
        Destination::Title => Box::new(Title::new(cx)),
        Destination::Menu(listing) => Box::new(Menu::new(listing, cx)),
        Destination::Gradebook(class) => Box::new(GradebookScreen::new(class)),
        Destination::Calendar => Box::new(Calendar::new(cx)),
        Destination::Lab => Box::new(Lab::new(cx)),
        Destination::Play(opening) => Box::new(PlayScreen::new(opening, cx)),
        Destination::Lesson(lesson, name) => Box::new(LessonScreen::new(lesson, name, cx)),
        Destination::Editor(level, file) => Box::new(Editor::new(level, file, cx)),
        Destination::Film(of) => Box::new(FilmScreen::new(of, cx)),
        Destination::Verdict(run, ending) => Box::new(VerdictScreen::new(run, ending, cx)),
        Destination::Why(attack, node, false) if attack.level.rival.is_some() => {
            Box::new(why_page(&attack, node))
        }
        Destination::Why(attack, node, theory) => {
            Box::new(WhyScreen::new(attack, node, theory, cx))
        }
    }
}
