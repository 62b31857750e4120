//! The campaign as a newcomer meets it: one new thing at a time, and each mechanism seen at work first.

use std::collections::BTreeSet;
use std::time::Duration;

use super::*;
use crate::format::campaign::Stop;
use crate::game::{Term, Vocabulary};
use crate::ui::actions::Action;
use crate::ui::vocabulary::term_of;

/// The words and signs that give each term away. An order is told by its capital from the plain verb.
const TELLS: [(Term, &str); 23] = [
    (Term::Vouch, "vouch vouches vouched ring rings zone zones"),
    (Term::Starved, "starve starves starved ○"),
    (Term::Barred, "barred"),
    (Term::Target, "target targets"),
    (Term::Call, "impossible"),
    (Term::Packet, "packet packets"),
    (Term::Flood, "Flood floods flooded orders"),
    (Term::Par, "par pars record records ★ ☆"),
    (Term::Recipe, "recipe recipes"),
    (Term::Guard, "guard guards"),
    (Term::Harmed, "harmed"),
    (Term::Script, "script scripts"),
    (Term::Torn, "torn captive ◐"),
    (Term::Relay, "Relay relays"),
    (Term::Forge, "Forge"),
    (Term::Cluster, "cluster clusters dive ▣"),
    (
        Term::Ballot,
        "ballot ballots lane lanes vote votes voter quorum",
    ),
    (Term::Tier, "tier tiers district districts G₁ G₂ G₃"),
    (Term::Stuff, "Stuff stuffed"),
    (Term::Turn, "Turn:"),
    (Term::Theorem, "theorem theorems staircase"),
    (Term::Reliable, "reliable unreliable incorrect"),
    (Term::Tools, "export"),
];

/// A walk through the campaign, which notes whatever is on screen too early.
struct Walk {
    game: Game,
    known: Vocabulary,
    at: &'static str,
    leaks: BTreeSet<String>,
}

impl Walk {
    fn press(&mut self, keys: &str) {
        for key in keys.split_whitespace() {
            self.game.press(key);
            self.read();
        }
    }

    fn read(&mut self) {
        for row in self.game.text().lines() {
            let words = row.split(|letter: char| !letter.is_alphanumeric());
            let words = Vec::from_iter(words.flat_map(|word| [word.into(), word.to_lowercase()]));
            let is_shown = |tell: &&str| {
                let is_word = tell.chars().all(char::is_alphanumeric);
                words.iter().any(|word| word == tell) || !is_word && row.contains(tell)
            };
            let unknown = TELLS.iter().filter(|(term, _)| !self.known.knows(*term));
            for tell in unknown
                .flat_map(|(_, tells)| tells.split(' '))
                .filter(is_shown)
            {
                let prefix = format!("{}: {tell:?}", self.at);
                if !self.leaks.iter().any(|leak| leak.starts_with(&prefix)) {
                    self.leaks.insert(format!("{prefix} in {:?}", row.trim()));
                }
            }
        }
    }

    fn lesson(&mut self, name: &str) {
        let written = campaign::written_lesson(name).unwrap();
        self.known = self.known.with(&written.introduces);
        self.game.sees(&written.title);
        self.read();
        let header = |game: &Game| game.text().lines().next().unwrap().to_owned();
        while header(&self.game).contains(&written.title) {
            self.read();
            self.game.press("enter");
        }
    }

    /// Reads the briefing and the hints, takes the solution, and sees the film and the verdict.
    fn level(&mut self, name: &str) {
        let level = campaign::find(name).unwrap();
        self.known = self.known.with(&level.introduces);
        assert_eq!(self.game.app.cx.vocabulary, self.known, "{name}");
        let texts = level.prompts.iter().map(|it| &it.say).chain(&level.hints);
        let texts = String::from_iter(texts.cloned());
        for (key, action) in Action::names() {
            let is_known = term_of(action).is_none_or(|term| self.known.knows(term));
            assert!(
                is_known || !texts.contains(&format!("{{{key}}}")),
                "{name}: {key}"
            );
        }
        self.game.sees(&level.heading());
        self.read();
        self.press("enter");
        self.press(&"t ".repeat(level.hints.len() + 1));
        self.press("enter");
        let depth = self.game.app.depth();
        if self.known.knows(Term::Why) {
            self.press("w down down down");
            self.game.app.unwind_to(depth);
        }
        self.game.app.cx.motion = true;
        self.press("enter");
        let is_verdict = |game: &Game| game.text().lines().last().unwrap().contains("improve");
        for _ in 0..100 {
            if is_verdict(&self.game) {
                self.game.app.cx.motion = false;
                self.game.press("enter");
                return;
            }
            self.game.wait(Duration::from_secs(3));
            self.read();
        }
        panic!("{name} came to no winning verdict:\n{}", self.game.text());
    }
}

#[test]
fn enter_leads_through_the_campaign_and_nothing_is_shown_before_it_is_brought_in() {
    let mut walk = Walk {
        game: Game::new(None),
        known: Vocabulary::NONE,
        at: "",
        leaks: BTreeSet::new(),
    };
    walk.game.press("M enter");
    for stop in campaign::route() {
        if walk.known == Vocabulary::ALL {
            break;
        }
        walk.at = stop.name();
        match stop {
            Stop::Level(name) => walk.level(name),
            Stop::Lesson(name) | Stop::Ending(name) => walk.lesson(name),
        }
    }
    assert!(
        walk.leaks.is_empty(),
        "{}",
        Vec::from_iter(walk.leaks).join("\n")
    );
    assert_eq!(walk.known, Vocabulary::ALL, "some term is never brought in");
}

fn win(game: &mut Game, level: &str) {
    let hints = campaign::find(level).unwrap().hints.len();
    game.press("enter")
        .press(&"t ".repeat(hints + 1))
        .press("enter");
}

#[test]
fn a_key_works_before_it_is_shown_and_skipping_ahead_shows_all() {
    let mut game = Game::level("loose-lips");
    assert!(!game.press("enter space").shows("undo"));
    game.press("u u").sees("nothing to undo");
    for name in ["cold-shoulder", "sandbox-g1", "cut-the-line"] {
        assert_eq!(
            Game::level(name).app.cx.vocabulary,
            Vocabulary::ALL,
            "{name}"
        );
    }
}

#[test]
fn someone_who_has_played_keeps_their_words_and_is_not_sent_back_to_a_lesson() {
    let mut game = Game::level("night-watch");
    win(&mut game, "night-watch");
    let mut game = game.restarted(Some(built_in("loose-lips")));
    assert!(game.app.cx.vocabulary.knows(Term::Guard));
    assert!(!game.app.cx.vocabulary.knows(Term::Cluster));
    win(&mut game, "loose-lips");
    game.press("enter enter").sees("next level");
    game.press("enter").sees("The cold shoulder");
}

#[test]
fn a_lesson_is_worked_by_hand_judged_taken_back_and_skipped() {
    let mut game = Game::new(None);
    game.press("enter enter").sees("1 of 16 nodes informed");
    game.press("down").sees("1 of 16");
    game.press("right").sees("2 of 16");
    game.press("right down").sees("how many of the 16");
    game.press("enter");
    assert!(!game.shows("it is 16"));
    while !game.shows("16 of 16") {
        game.wait(Duration::from_secs(1));
    }
    game.wait(Duration::from_secs(1))
        .sees("Not quite: it is 16.");
    game.press(",").sees("4 of 16").press("X").sees("Exported");
    let picture = game.data.read("exports/lesson-a-rumour-board.svg").text;
    assert!(picture.starts_with("<svg") && picture.contains("If every node"));
    game.press("M end enter").sees("Right: it is 16.");
    game.press("s").sees("Loose lips").press("enter space");
    game.restarted(None).press("enter").sees("Loose lips");
}

#[test]
fn a_prompt_is_one_paragraph_and_a_bracket_key_stands_in_quotes() {
    let text = "Level(k: 1, source: (5, 5), prompts: [(say: \"Try\n     {next_lane} {run}.\", until: Lines(9))])";
    let game = Game::playing(Document::new("prompt", text).level().unwrap());
    assert!(
        game.text().contains("Try \"]\" [enter]."),
        "{}",
        game.text()
    );
}

#[test]
fn a_lesson_from_the_glossary_comes_back_to_the_level() {
    let mut game = Game::level("loose-lips");
    let known = game.app.cx.vocabulary;
    game.press("enter d l down enter")
        .sees("A claim and its vouch");
    game.press("esc").sees("Loose lips");
    assert_eq!(game.app.cx.vocabulary, known);
}

#[test]
fn a_pack_lists_its_lessons_among_its_levels() {
    let data = DataFolder::default();
    let lesson = |title: &str, fields: &str| {
        let step = format!("(level: (k: 1, source: (5, 5)), say: \"Look here.\", {fields})");
        format!("Lesson(title: \"{title}\", steps: [{step}])")
    };
    data.write(
        "levels/week/1-look.ron",
        lesson("First look", "then: Spread"),
    );
    data.write(
        "levels/week/2-try.ron",
        "Level(title: \"Try it\", k: 1, source: (5, 5))",
    );
    data.write("levels/week/10-end.ron", lesson("Last look", "then: Rise"));
    let mut game = Game::in_folder(data.clone(), None);
    crate::ui::popup::open_path(&data.path("levels/week"), &mut game.app.cx);
    let text = game.settle().text();
    let places = ["First look", "1 Try it", "Last look"].map(|label| text.find(label).unwrap());
    assert!(places.is_sorted(), "{text}");
    game.press("M enter").sees("Look here.").press("enter");
    game.sees("100 of 100")
        .press("enter down down enter")
        .sees("no tier to rise to");
}

#[test]
fn every_step_of_every_lesson_fits_the_smallest_window() {
    for stop in campaign::route().filter(|stop| !stop.is_level()) {
        let lesson = campaign::lesson(stop.name()).unwrap();
        let mut game = Game::new(None);
        game.app.cx.go(Destination::Lesson(lesson.clone(), None));
        game.press("M down");
        for (number, step) in (1..).zip(&lesson.steps) {
            let place = format!("· {number} of {}", lesson.steps.len());
            while game.shows(&place) {
                // The legend comes last, so it is the first thing to be cut.
                let legend = crate::scene::LessonPicture::new(step, 0, true).legend;
                let last_word = step.say.split_whitespace().last().unwrap();
                game.sees(last_word);
                if step.rest.is_empty() || step.prediction.is_some() && game.shows("answer") {
                    game.sees(&legend.entries.last().unwrap().name);
                }
                game.press("enter");
            }
        }
        assert_eq!(game.app.depth(), 1, "{stop:?}");
    }
}
