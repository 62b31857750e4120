//! What a student meets: a pack, a handout, and settings typed by hand.

use super::{DataFolder, Game};
use crate::ui::destination::{Destination, Listing};

fn handout(name: &str) -> String {
    format!(
        r#"Level(name: "{name}", k: 1, source: (5, 5), start: (1, 1), goals: [(count: Starved, at_least: 3)],
            par: (nodes: (value: 3), traitors: (value: 1), packets: (value: 0)))"#
    )
}

#[test]
fn a_pack_opens_as_a_chapter_in_order_and_keeps_its_progress() {
    let data = DataFolder::default();
    let pack = data.path("week-1");
    for (file, text) in [
        ("10-b.ron", handout("keep")),
        ("2-a.ron", handout("moat")),
        ("11-c.ron", "Level(".into()),
    ] {
        data.write(&format!("week-1/{file}"), text);
    }
    let open = |game: &mut Game| {
        game.app
            .cx
            .go(Destination::Menu(Listing::Pack(pack.clone())));
        game.press("f12");
    };
    let mut game = Game::in_folder(data, None);
    open(&mut game);
    game.sees("Week 1")
        .sees("1 moat")
        .sees("2 keep")
        .sees("3 11-c")
        .sees("0 of 2 won");
    game.press("enter space");
    let mut game = game.restarted(None);
    open(&mut game);
    game.sees("1 of 2 won · 2 of 4 ★")
        .press("down")
        .sees("This cannot be played");
}

#[test]
fn settings_and_themes_are_read_as_people_type_them() {
    let data = DataFolder::default();
    let theme = include_str!("../../../assets/themes/light.ron")
        .replace("\"#", "“#")
        .replace('"', "”");
    data.write("mine.ron", format!("My theme\n{}", theme.to_uppercase()));
    let settings = "# mine\nsettings(Theme:\u{a0}‘mine.ron’, colours: colours256, motion: False)";
    data.write("settings.ron", settings);
    let game = Game::in_folder(data, None);
    assert_eq!(
        (game.app.cx.theme.name.as_str(), game.app.cx.motion),
        ("mine.ron", false)
    );
}
