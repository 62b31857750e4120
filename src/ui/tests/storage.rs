//! Settings, samples of each stored format, and a data folder that fails.

use std::fs;

use super::*;
use crate::game::{Category, Seen, Verdict, audit};
use crate::platform::StorageError;

fn with_settings(text: &str) -> Game {
    let data = DataFolder::default();
    data.write("settings.ron", text);
    Game::in_folder(data, Some(built_in("sandbox-g1")))
}

/// These files stay as they are for ever. A new version adds a folder beside theirs.
#[test]
fn what_version_1_stored_opens_whole() {
    let samples = Path::new("tests/formats/v1");
    let data = DataFolder::default();
    for file in [
        "settings.ron",
        "dusk.ron",
        "progress/sample.ron",
        "drafts/sample.ron",
    ] {
        data.write(file, fs::read(samples.join(file)).unwrap());
    }
    let level = disk()
        .read(&samples.join("level.ron"))
        .unwrap()
        .level()
        .unwrap();
    assert!(audit(&level).is_empty());
    assert_eq!(
        (
            level.given_traitors().len(),
            level.goals().len(),
            level.prompts.len(),
            level.hints.len()
        ),
        (5, 3, 5, 1)
    );
    for (file, lines) in [("attack.ron", 8), ("attack-g3.ron", 2)] {
        let attack = disk().read(&samples.join(file)).unwrap().attack().unwrap();
        assert_eq!(
            attack.outcome,
            Some(Seen::of(&Verdict::of(&attack.level, &attack.plan).unwrap()))
        );
        assert_eq!(attack.plan.script.len(), lines);
    }
    let won =
        "Level(name: \"sample\", k: 1, source: (7, 7), goals: [(count: Fooled, at_least: 90)])";
    let records = data.records(&Document::new("won", won).level().unwrap());
    assert_eq!(
        Category::ALL.map(|category| records.get(category).map(|record| record.value)),
        [Some(97), Some(2), Some(40)]
    );
    let mut game = Game::in_folder(data, Some(Opening::Level(level, None)));
    assert_eq!(
        (&*game.app.cx.theme.name, game.app.cx.motion),
        ("dusk.ron", false)
    );
    game.press("f2")
        .sees("nothing to undo")
        .press("tab")
        .sees("floods \"flee\"")
        .press("e enter")
        .sees("half a thought");
}

#[test]
fn broken_settings_are_reported_and_left_alone() {
    let cases = [
        ("Settings(motoin: false)", "did you mean `motion`?"),
        ("Settings(theme: \"drak\")", "there is no theme"),
        ("Settings(theme: \"gone.ron\")", "cannot read it"),
        (
            "Settings(keys: [(action: \"udno\", keys: [\"f2\"])])",
            "did you mean `undo`?",
        ),
        (
            "Settings(keys: [(action: \"undo\", keys: [\"hyper-q\"])])",
            "needs one usable key",
        ),
        (
            "Settings(keys: [(action: \"undo\", keys: [\"f5\"]), (action: \"save\", keys: [\"f5\"])])",
            "also the key of",
        ),
        ("Settings(version: 2, sound: true)", "newer than this game"),
    ];
    for (text, words) in cases {
        let mut game = with_settings(text);
        assert!(
            game.resize(200, 24)
                .sees("settings are broken")
                .sees(words)
                .press("enter T")
                .shows("To keep this")
        );
        assert_eq!(game.data.read("settings.ron").text, text);
    }
}

#[test]
fn a_rebound_key_shows_in_the_footer_the_help_and_the_prompts() {
    let mut game = with_settings("Settings(keys: [(action: \"place\", keys: [\"f5\"])])");
    game.sees("F5 place")
        .press("c")
        .sees("press [F5] to place")
        .press("space")
        .sees("0 traitors")
        .press("f5")
        .sees("1 traitor");
    game.press("?").sees("F5 Place a traitor");
}

#[test]
fn the_theme_and_motion_keys_are_remembered() {
    let mut game = Game::new(None);
    game.press("T M");
    let mut game = game.restarted(Some(built_in("sandbox-g1")));
    assert_eq!(game.app.cx.theme.name, "light");
    game.press("enter").sees("Film: paused");
}

#[test]
fn with_no_usable_folder_the_game_plays_and_says_that_it_cannot_save() {
    let data = DataFolder::default();
    data.0
        .refuse_changes(Some(StorageError::Denied("denied".into())));
    let mut game = Game::in_folder(data, Some(built_in("sandbox-g2")));
    game.sees("nothing will be kept")
        .press("space right space f end enter")
        .sees("torn 98")
        .press("s enter")
        .sees("cannot save");
    assert!(
        game.app
            .persist()
            .is_some_and(|warning| warning.contains("cannot save"))
    );
}

#[test]
fn two_games_keep_each_others_settings() {
    let mut first = Game::new(None);
    let mut second = Game::in_folder(first.data.clone(), None);
    first.press("T");
    second.press("M");
    let third = first.restarted(None);
    assert_eq!(
        (&*third.app.cx.theme.name, third.app.cx.motion),
        ("light", false)
    );
}

#[test]
fn settings_that_the_first_release_wrote_can_still_be_changed() {
    let written = "Settings(\n    version: 1,\n    theme: \"light\",\n    colours: None,\n    ascii: None,\n    motion: true,\n    keys: [],\n)\n";
    let mut game = with_settings(written);
    game.press("M");
    assert!(!game.restarted(None).app.cx.motion);
}

#[test]
fn no_saved_attack_holds_its_levels_answers_or_takes_the_name_of_a_device() {
    let mut game = won_game();
    for name in ["CON", "nul.ron", "com1"] {
        game.press("s").write(name).press("enter").sees("Saved");
    }
    game.app.persist();
    let files = [
        "attacks/con-1.ron",
        "attacks/nul-1.ron",
        "attacks/com1-1.ron",
        "progress/trial.ron",
    ];
    for file in files {
        let text = game.data.read(file).text;
        assert!(
            text.contains("Ballot stuffing") && text.contains("par:"),
            "{text}"
        );
        assert!(
            ["solution", "hints", "by:"]
                .iter()
                .all(|field| !text.contains(field)),
            "{text}"
        );
    }
}

#[test]
fn an_older_save_that_holds_the_answers_still_opens() {
    let text = r#"Attack(version: 1, traitors: [(at: (3, 3))], level: (k: 1, source: (7, 7), title: "Old",
        hints: ["Touch."], solution: (traitors: [(at: (4, 4))]), par: (packets: (value: 0, by: ()))))"#;
    let attack = Document::new("old", text).attack().unwrap();
    assert!(attack.level.solution.is_some() && attack.level.hints == ["Touch."]);
    let written = crate::format::to_ron("Attack", &attack);
    assert!(
        ["solution", "hints", "by:"]
            .iter()
            .all(|field| !written.contains(field)),
        "{written}"
    );
    Game::new(Some(Opening::Replay(attack, "old".into()))).sees("Old");
}
