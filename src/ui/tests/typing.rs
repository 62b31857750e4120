//! Other keyboards, keys that cannot arrive, and texts too long to type in.

use super::*;
use crate::platform::{Input, Key};
use crate::ui::actions::{Action, TABLE};
use crate::ui::keys::Keymap;

#[test]
fn another_layout_and_caps_lock_act_on_the_keys_place_or_say_why_not() {
    Game::new(None).press("в").sees("Glossary");
    Game::new(None).press("？").sees("Keys");
    Game::new(None).press("Е").sees("Theme: light");
    Game::new(None)
        .press("D")
        .sees("Glossary")
        .sees("Is Caps Lock on?");
    Game::new(None).press("ด").sees("another keyboard layout");
    Game::new(None).press("end up enter в D ด").sees("вDด");
}

#[test]
fn a_letter_with_ctrl_and_alt_is_not_that_letter() {
    let mut game = Game::level("sandbox-g1");
    game.press("space ctrl-alt-x")
        .sees("1 traitor")
        .press("ctrl-h")
        .sees("0 traitors");
}

#[test]
fn a_key_that_can_never_fire_is_reported_and_the_other_settings_are_kept() {
    let sent_as_others = ["ctrl-i", "ctrl-m", "ctrl-[", "ctrl-1", "shift-enter"];
    let dead = [
        "ctrl-l",
        "ctrl-c",
        "ctrl-z",
        "shift-1",
        "ctrl-shift-r",
        "f0",
    ];
    for key in dead
        .into_iter()
        .chain(sent_as_others.into_iter().filter(|_| cfg!(unix)))
    {
        let data = DataFolder::default();
        let keys = format!(
            r#"(action: "undo", keys: ["{key}"]), (action: "save", keys: ["{key}", "f7"])"#
        );
        data.write(
            "settings.ron",
            format!("Settings(motion: false, keys: [{keys}])"),
        );
        let mut game = Game::in_folder(data, None);
        let cx = &game
            .sees(&format!("can never fire: {key} for `undo`"))
            .app
            .cx;
        assert!(!cx.motion);
        assert_eq!(
            cx.keymap.keys(Action::Undo),
            Keymap::default().keys(Action::Undo)
        );
        assert_eq!(cx.keymap.keys(Action::Save), [Key::parse("f7").unwrap()]);
    }
    let defaults = Keymap::default();
    assert!(
        TABLE
            .iter()
            .flat_map(|entry| defaults.keys(entry.action))
            .all(|key| key.obstacle().is_none())
    );
}

#[test]
fn a_script_too_long_or_too_wide_for_the_games_editor_goes_to_the_players() {
    for filler in ["\n".repeat(66_000), " ".repeat(66_000)] {
        let mut game = Game::level("sandbox-g1");
        game.press("e")
            .sees("as text")
            .app
            .input(Input::Paste(filler + "oops("));
        let text = game
            .settle()
            .host
            .take_text_to_edit()
            .expect("the editor is wanted");
        assert!(text.contains("oops(") && text.len() > 66_000 && !game.shows("as text"));
        game.app.edited(Ok(text + "more"));
        game.settle().sees("The text is kept").press("e enter");
        assert!(
            game.host
                .take_text_to_edit()
                .is_some_and(|text| text.ends_with("more"))
        );
    }
}
