//! The parts of the manual that are made from the game. `TURNCOAT_REMAKE=1 cargo test manual` remakes them.

use std::fmt::Write;
use std::fs;
use std::time::Duration;

use ratatui::buffer::{Buffer, Cell};
use ratatui::style::{Color, Modifier};

use super::*;
use crate::ui::actions::TABLE;
use crate::ui::settings::Settings;

fn is_up_to_date(path: &str, wanted: &str) {
    if std::env::var_os("TURNCOAT_REMAKE").is_some() {
        fs::write(path, wanted).unwrap();
    }
    assert!(
        fs::read_to_string(path).unwrap() == wanted,
        "{path} is stale: run TURNCOAT_REMAKE=1 cargo test manual"
    );
}

#[test]
fn the_table_of_keys_is_the_games_own() {
    let page = fs::read_to_string("docs/keys.md").unwrap();
    let mut wanted = page.split("| Keys |").next().unwrap().to_owned()
        + "| Keys | Does | Name |\n|---|---|---|\n";
    for entry in TABLE {
        writeln!(
            wanted,
            "| `{}` | {} | `{}` |",
            entry.keys.replace(' ', "` `"),
            entry.does,
            entry.name
        )
        .unwrap();
    }
    is_up_to_date("docs/keys.md", &wanted);
}

#[test]
fn the_manuals_pictures_are_real_frames() {
    let picture = |name: &str, game: &mut Driver| {
        is_up_to_date(
            &format!("docs/pictures/{name}.svg"),
            &svg(game.wait(Duration::from_secs(1)).buffer()),
        );
    };
    let mut game = Game::level("sandbox-g1");
    picture(
        "claims",
        game.press("space right space c right c down left"),
    );
    picture("vouch", game.press("v up 4"));
    game.press("y enter");
    let mut game = game.restarted(Some(built_in("sandbox-g2")));
    picture("ballot", game.press("- left c right"));
    picture("cluster", game.press("enter up v down 3 enter +"));
    picture("verdict", game.press("- enter enter"));
}

#[test]
fn the_readmes_first_picture_is_a_lesson_and_the_level_that_breaks_its_rule() {
    let mut frames = Vec::new();
    let mut film = |game: &mut Game, keys: &[&str]| {
        for keys in keys {
            frames.push(svg(game.press(keys).wait(Duration::from_secs(1)).buffer()));
        }
    };
    let mut game = Game::new(None);
    let lesson = campaign::lesson("lesson-vouches").unwrap();
    game.app.cx.go(Destination::Lesson(lesson, None));
    game.settle();
    film(
        &mut game,
        &["right down enter", "enter up right", "right down"],
    );
    // Winning the level before it keeps the screen to what a newcomer has met.
    let mut game = Game::level("the-pair");
    game.press("enter t t t enter").sees("all met");
    let mut game = game.restarted(Some(built_in("three-packets")));
    film(
        &mut game,
        &["enter space right space c right c down", "left v up 4"],
    );
    game.sees("all met");
    is_up_to_date("docs/pictures/first-hour.svg", &in_turn(&frames));
}

/// Shows each of some SVG pictures for a few seconds. A viewer that cannot animate shows the last.
fn in_turn(frames: &[String]) -> String {
    let mut film = frames[0].lines().next().unwrap().to_owned() + "\n";
    for (at, frame) in frames.iter().enumerate() {
        let turns = (0..frames.len()).map(|turn| if turn == at { "visible" } else { "hidden" });
        writeln!(
            film,
            r#"<g><animate attributeName="visibility" values="{}" dur="{}s" repeatCount="indefinite"/>{frame}</g>"#,
            Vec::from_iter(turns).join(";"),
            3 * frames.len()
        )
        .unwrap();
    }
    film + "</svg>\n"
}

#[test]
fn the_manuals_settings_and_theme_load() {
    let page = fs::read_to_string("docs/settings.md").unwrap();
    let data = DataFolder::default();
    let capabilities = Game::new(None).app.cx.host.capabilities();
    for (start, file) in [("Settings(", "settings.ron"), ("Theme(", "dusk.ron")] {
        let block = page
            .split("```ron\n")
            .filter_map(|rest| rest.split("```").next())
            .find(|block| block.starts_with(start));
        data.write(file, block.unwrap());
    }
    let (_, theme, _) = Settings::load(&data.store(), capabilities).unwrap();
    assert_eq!(theme.name, "dusk.ron");
    for page in fs::read_dir("docs")
        .unwrap()
        .filter_map(|page| fs::read_to_string(page.ok()?.path()).ok())
    {
        let blocks = page
            .split("```ron\n")
            .filter_map(|rest| rest.split("```").next());
        for block in blocks.filter(|block| block.starts_with("Settings(")) {
            data.write("settings.ron", block);
            Settings::load(&data.store(), capabilities).unwrap();
        }
    }
}

/// Block characters become rectangles, since fonts leave seams between them.
fn svg(buffer: &Buffer) -> String {
    let hex = |colour: Color| colour.to_string().to_lowercase();
    let inks = |cell: &Cell| {
        if cell.modifier.contains(Modifier::REVERSED) {
            (cell.bg, cell.fg)
        } else {
            (cell.fg, cell.bg)
        }
    };
    let block = |cell: &Cell| match cell.symbol() {
        "▀" => Some((0, 8)),
        symbol => "▁▂▃▄▅▆▇█"
            .find(symbol)
            .map(|at| (14 - at / 3 * 2, at / 3 * 2 + 2)),
    };
    let width = 8 * buffer.area.width;
    let height = 16 * buffer.area.height;
    let mut shapes = String::new();
    let mut words = String::new();
    for (row, cells) in buffer.content.chunks(buffer.area.width.into()).enumerate() {
        let mut x = 0;
        let y = 16 * row;
        for run in cells
            .chunk_by(|a, b| (inks(a), a.modifier, block(a)) == (inks(b), b.modifier, block(b)))
        {
            let (ink, paper) = inks(&run[0]);
            let length = 8 * run.len();
            let mut rect = |(top, height): (usize, usize), colour| {
                write!(
                    shapes,
                    r#"<path d="M{x} {}h{length}v{height}H{x}" fill="{}"/>"#,
                    y + top,
                    hex(colour)
                )
                .unwrap();
            };
            rect((0, 16), paper);
            let letters = (x..)
                .step_by(8)
                .zip(run)
                .filter(|(_, cell)| cell.symbol() != " ");
            let (places, text): (Vec<String>, String) = letters
                .map(|(x, cell)| (x.to_string(), cell.symbol()))
                .unzip();
            match block(&run[0]) {
                Some(part) => rect(part, ink),
                None if text.is_empty() => {}
                None => {
                    let weight = if run[0].modifier.contains(Modifier::BOLD) {
                        r#" font-weight="bold""#
                    } else {
                        ""
                    };
                    let text = text.replace('&', "&amp;").replace('<', "&lt;");
                    write!(
                        words,
                        r#"<text x="{}" y="{}" fill="{}"{weight}>{text}</text>"#,
                        places.join(" "),
                        y + 12,
                        hex(ink)
                    )
                    .unwrap();
                }
            }
            x += length;
        }
        shapes.push('\n');
        words.push('\n');
    }
    format!(
        "<svg xmlns=\"http://www.w3.org/2000/svg\" viewBox=\"0 0 {width} {height}\" width=\"{width}\" height=\"{height}\">\n\
         <g shape-rendering=\"crispEdges\">\n{shapes}</g>\n\
         <g font-family=\"DejaVu Sans Mono, Menlo, Consolas, monospace\" font-size=\"13.3\">\n{words}</g>\n</svg>\n"
    )
}
