//! Nothing that the player has made is lost.

use std::time::Duration;

use super::*;
use crate::game::Category;
use crate::platform::Input;

const AUTUMN: &str = include_str!("../../../tests/faults/autumn/1.ron");
const SPRING: &str = include_str!("../../../tests/faults/spring/1.ron");

impl DataFolder {
    /// Writes a level file, and starts a game on it.
    fn play(&self, name: &str, text: &str) -> Game {
        self.write(name, text);
        let opening = Opening::of_file(&self.files(), &self.path(name)).unwrap();
        Game::in_folder(self.clone(), Some(opening))
    }
}

impl Game {
    fn plan(&mut self) -> Plan {
        Plan::clone(self.app.lend::<PlayState>().0.plan())
    }

    fn traitors(&mut self) -> usize {
        self.plan().traitors.len()
    }

    fn quit(&mut self) {
        assert_eq!(self.app.persist(), None);
    }

    /// Types a whole plan through the player's own editor.
    fn type_plan(&mut self, text: &str) -> &mut Self {
        self.script_text();
        self.app.edited(Ok(text.into()));
        self.settle();
        self
    }

    fn script_text(&mut self) -> String {
        self.press("E").host.take_text_to_edit().unwrap()
    }

    fn win(&mut self) -> &mut Self {
        let flood = "orders: [Flood(Lie(\"flee\"))]";
        self.type_plan(&format!(
            "(traitors: [(at: (4, 4), {flood}), (at: (4, 5), {flood})])"
        ))
    }

    /// Whether the briefing shows a record.
    fn has_star(&mut self) -> bool {
        let has_star = self.press("b").shows("★");
        self.press("esc");
        has_star
    }
}

#[test]
fn levels_of_one_name_share_nothing_and_keep_their_work_when_moved_or_edited() {
    for name in ["", "name: \"week\", "] {
        let [autumn, spring] =
            [AUTUMN, SPRING].map(|text| text.replace("title", &format!("{name}title")));
        let data = DataFolder::default();
        data.play("autumn/1.ron", &autumn).win().quit();
        let mut game = data.play("spring/1.ron", &spring);
        assert!(game.traitors() == 0 && !game.has_star());
        game.press("space");
        game.quit();
        data.0.remove(&data.path("autumn/1.ron")).unwrap();
        let mut game = data.play("old/fall/1.ron", &autumn);
        assert!(game.traitors() == 2 && game.has_star());
        let mut game = data.play("old/fall/1.ron", &autumn.replace("Autumn", "Fall"));
        assert!(game.traitors() == 2 && game.has_star());
        assert_eq!(data.play("spring/1.ron", &spring).traitors(), 1);
    }
}

#[test]
fn what_a_release_stored_under_a_shared_name_is_found_and_left_whole() {
    let data = DataFolder::default();
    data.play("autumn/1.ron", AUTUMN).win().quit();
    let old = DataFolder::default();
    for folder in ["drafts", "progress"] {
        old.write(
            &format!("{folder}/own-1.ron"),
            data.read(&data.list(folder)[0]).text,
        );
    }
    let draft = old.read("drafts/own-1.ron").text;
    let mut game = old.play("spring/1.ron", SPRING);
    assert!(game.traitors() == 0 && !game.has_star());
    let mut game = old.play("autumn/1.ron", AUTUMN);
    assert!(game.traitors() == 2 && game.has_star());
    game.go_to("0 0").press("space");
    game.quit();
    assert_eq!(old.play("autumn/1.ron", AUTUMN).traitors(), 3);
    assert_eq!(old.read("drafts/own-1.ron").text, draft);
}

#[test]
fn a_record_counts_only_while_its_attack_wins_and_the_attack_is_kept() {
    let data = DataFolder::default();
    let mut game = data.play("1.ron", AUTUMN);
    game.win().press("u");
    game.quit();
    for (least, wins) in [(99, false), (50, true), (99, false), (3, true)] {
        let text = AUTUMN.replace("at_least: 3", &format!("at_least: {least}"));
        let mut game = data.play("1.ron", &text);
        assert_eq!(game.has_star(), wins, "{least}");
        let level = data.read("1.ron").level().unwrap();
        let key = data.store().key(&level, Some(&data.path("1.ron"))).unwrap();
        let listed = data.store().records(&key, &level);
        assert_eq!(listed.get(Category::Nodes).is_some(), wins);
    }
}

#[test]
fn a_plan_that_an_edit_of_the_level_has_spoilt_comes_back_with_the_level() {
    let data = DataFolder::default();
    data.play("1.ron", AUTUMN).win().quit();
    let mut game = data.play("1.ron", &AUTUMN.replace("(7, 7)", "(4, 4)"));
    game.sees("does not fit").press("u space");
    assert_eq!(game.traitors(), 1);
    game.quit();
    let mut game = data.play("1.ron", AUTUMN);
    game.press("u u");
    assert_eq!(game.traitors(), 2);
}

#[test]
fn undo_and_redo_outlast_a_quit_the_solution_and_a_fresh_start() {
    let opening = || Some(Opening::Level(trial_level(), None));
    let mut game = Game::new(opening());
    game.press("enter down down space");
    let own = game.plan();
    game.press("t t t enter").sees("torn 98");
    let (state, cx) = game.app.lend::<PlayState>();
    state.start_afresh(cx);
    assert!(!state.is_helped());
    let mut game = game.restarted(opening());
    game.press("enter u").sees("torn 98");
    assert!(game.app.lend::<PlayState>().0.is_helped());
    game.press("u");
    assert_eq!(game.plan(), own);
    let mut game = game.restarted(opening());
    let redo = game.app.cx.keymap.key(crate::ui::actions::Action::Redo);
    game.app.input(Input::Key(redo));
    game.settle().sees("torn 98");
}

#[test]
fn two_games_on_one_level_leave_a_way_back_to_both_plans() {
    let data = DataFolder::default();
    let mut first = data.play("1.ron", AUTUMN);
    let mut second = data.play("1.ron", AUTUMN);
    first.win().quit();
    second.press("space");
    second.quit();
    let mut third = data.play("1.ron", AUTUMN);
    assert_eq!(third.plan(), second.plan());
    third.press("u");
    assert_eq!(third.plan(), first.plan());
}

#[test]
fn a_file_of_a_newer_release_stays_where_it_is_and_the_player_is_told() {
    for folder in ["drafts", "undo", "progress"] {
        let data = DataFolder::default();
        let file = format!("{folder}/trial.ron");
        data.write(&file, "(version: 2, more: true)");
        let mut game = Game::in_folder(data, Some(Opening::Level(trial_level(), None)));
        game.sees("newer release");
        game.press("enter space right space f end enter")
            .sees("torn 98");
        assert!(game.app.persist().unwrap().contains("left as it is"));
        assert_eq!(game.data.read(&file).text, "(version: 2, more: true)");
        assert!(
            !game
                .data
                .files()
                .exists(&game.data.path(&(file + ".unreadable")))
        );
    }
}

#[test]
fn under_another_games_lock_play_goes_on_and_is_saved_later_or_on_quitting() {
    let data = DataFolder::default();
    let lock = || {
        data.0
            .try_lock(&data.path(".lock"), Duration::ZERO)
            .unwrap()
    };
    let held = lock();
    let mut game = data.play("1.ron", AUTUMN);
    game.win();
    for _ in 0..4 {
        game.wait(Duration::from_secs(1));
    }
    game.sees("another game has locked");
    drop(held);
    game.wait(Duration::from_secs(1)).sees("saved now");
    assert_eq!(data.play("1.ron", AUTUMN).traitors(), 2);
    let _held = lock();
    game.go_to("0 0").press("space");
    game.quit();
    assert_eq!(data.play("1.ron", AUTUMN).traitors(), 3);
}

#[test]
fn comments_in_the_library_stay_beside_their_recipes() {
    let data = DataFolder::default();
    let typed = "// Mine.\nLibrary(\n    version: 1,\n    recipes: [\n        // The first.\n        (name: \"poke\", arrows: [Claim(from: (3, 4), to: East)]), // Short.\n";
    data.write("recipes.ron", format!("{typed}    ],\n)\n// The end.\n"));
    let store = data.store();
    let arrows = store.library().recipes()[0].arrows.clone();
    let new = crate::game::Recipe::new("prod".into(), arrows);
    store.change_library(move |library| library.keep(&new, true));
    store.flush().unwrap();
    let text = data.read("recipes.ron").text;
    assert!(
        text.starts_with(typed) && text.ends_with("// The end.\n"),
        "{text}"
    );
    assert_eq!(data.store().library().recipes().len(), 2);
    store.change_library(|library| library.remove("poke").unwrap());
    store.flush().unwrap();
    let text = data.read("recipes.ron").text;
    assert!(
        ["Mine", "The first", "Short", "The end"]
            .iter()
            .all(|words| text.contains(words))
    );
    assert_eq!(data.store().library().recipes().len(), 1);
}

#[test]
fn a_typed_script_keeps_its_comments_and_a_recipe_that_it_does_not_use_yet() {
    let data = DataFolder::default();
    let mut game = data.play("1.ron", AUTUMN);
    let recipe = "(name: \"later\", arrows: [Claim(from: (3, 4), to: East)])";
    game.type_plan(&format!(
        "(\n  traitors: [(at: (0, 0))], // My corner.\n  recipes: [{recipe}],\n)"
    ));
    game.go_to("5 5").press("space s enter");
    game.quit();
    assert!(data.read(&data.list("attacks")[0]).text.contains(recipe));
    let text = data.play("1.ron", AUTUMN).script_text();
    assert!(
        ["// My corner.", recipe, "(5, 5)"]
            .iter()
            .all(|part| text.contains(part)),
        "{text}"
    );
}
