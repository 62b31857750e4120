use ratatui::buffer::Buffer;
use ratatui::layout::Rect as Area;
use ratatui::style::Color;

use super::Overview;
use crate::engine::{folded, test_attacks};
use crate::grid::{Grid, NodeSet, Pos, Rect};
use crate::platform::Depth;
use crate::scene::map::{Class, Layers, Map, Pixel};
use crate::scene::{Mark, Rgb};
use crate::ui::theme::{BUILT_IN, Display, Theme};
use crate::ui::widgets::map_cell::shade;

fn theme(name: &str) -> Theme {
    Theme::built_in(
        name,
        Display {
            depth: Depth::TrueColour,
            ascii: false,
        },
    )
    .unwrap()
}

fn drawn(map: &Map, grid: Grid, theme: &Theme) -> (Overview, Buffer) {
    let mut buf = Buffer::empty(Area::new(0, 0, 44, 21));
    let overview = Overview::fit(grid, buf.area);
    overview.draw(map, &mut buf, theme);
    (overview, buf)
}

#[test]
fn a_lone_harmed_node_among_a_million_shows_in_every_theme_and_under_any_mark() {
    let grid = Grid { n: 10, k: 3 };
    let nobody = NodeSet::default();
    let source = Pos::new(555, 555);
    let marks = [
        (Rect::square(Pos::new(100, 100), 100), Mark::Target),
        (grid.bounds(), Mark::Barred),
    ];
    let everyone = NodeSet::everything(10);
    for (name, victim) in BUILT_IN
        .into_iter()
        .flat_map(|name| [(name, (99, 99)), (name, (999, 0))])
    {
        let frames = [NodeSet::of_nodes(grid, [victim.into()]), nobody.clone()].map(|starved| {
            let outcome = crate::engine::Outcome::new(
                grid,
                &nobody,
                &everyone.minus(10, &starved),
                Vec::new(),
            );
            let layers = Layers::of_outcome(&outcome, &[], true);
            drawn(
                &Map {
                    marks: &marks,
                    ..Map::new(&layers, &nobody, source)
                },
                grid,
                &theme(name),
            )
        });
        let at = frames[0].0.cell_of(victim.into()).unwrap();
        assert_ne!(frames[0].1[at], frames[1].1[at], "{name}");
    }
}

#[test]
fn pixels_have_no_letters_but_the_traitors_and_the_source_and_a_click_finds_them() {
    for (seed, (n, k)) in (0..).zip([(10, 1), (3, 1), (7, 2), (10, 2), (4, 3)]) {
        let (rules, adversary) = test_attacks::attack(Grid { n, k }, seed);
        let layers = Layers::of_outcome(&folded::run(&rules, &adversary), &[], true);
        let map = Map::new(&layers, &adversary.traitors, rules.source);
        let (overview, buf) = drawn(&map, rules.grid, &theme("dark"));
        assert!(
            overview
                .area
                .positions()
                .all(|at| "▀BS".contains(buf[at].symbol()))
        );
        for traitor in adversary.traitors.positions(rules.grid) {
            let at = overview.cell_of(traitor).unwrap();
            assert_ne!(buf[at].symbol(), "▀");
            assert_eq!(overview.cell_of(overview.node_at(at).unwrap()), Some(at));
        }
    }
}

#[test]
fn fates_differ_in_brightness_however_early_or_late() {
    let luma = |[red, green, blue]: Rgb| {
        0.299 * f32::from(red) + 0.587 * f32::from(green) + 0.114 * f32::from(blue)
    };
    for (name, palette) in BUILT_IN
        .into_iter()
        .filter_map(|name| Some((name, theme(name).palette()?)))
    {
        let contrasts = [
            Class::Informed,
            Class::Torn(0),
            Class::Captive(0),
            Class::Starved,
        ]
        .map(|class| {
            let contrast = |lateness| {
                luma(palette.colour(Pixel {
                    lateness,
                    phase: lateness,
                    ..Pixel::of(class)
                })) - luma(palette.background)
            };
            let all = (0..=255).map(|lateness| contrast(lateness).abs());
            (
                all.clone().fold(f32::MAX, f32::min),
                all.fold(0.0, f32::max),
            )
        });
        assert!(
            contrasts.windows(2).all(|pair| pair[0].1 + 4.0 < pair[1].0),
            "{name}: {contrasts:?}"
        );
    }
}

#[test]
fn among_256_colours_a_lie_keeps_its_hue_however_late_it_came() {
    for name in ["dark", "light", "colour-blind"] {
        let theme = Theme::built_in(
            name,
            Display {
                depth: Depth::Colours256,
                ascii: false,
            },
        )
        .unwrap();
        let shown = |pixel| theme.fitted(shade(pixel, &theme.palette().unwrap(), &theme));
        for lateness in 0..=255 {
            let torn = shown(Pixel {
                lateness,
                ..Pixel::of(Class::Torn(0))
            });
            let Color::Indexed(index @ 16..232) = torn else {
                panic!("{name}: {torn} is a grey")
            };
            let [red, green, blue] = [36, 6, 1].map(|unit| (index - 16) / unit % 6);
            assert!(red >= green.min(blue) + 2, "{name}: {torn} is dull");
        }
    }
}
