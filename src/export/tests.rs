use super::Format;
use super::animation::Animation;
use super::bitmap::Bitmap;
use crate::engine::{Fate, Monitor};
use crate::explain::film::Film;
use crate::explain::lines::explain;
use crate::format::Document;
use crate::game::{Attack, Level, Plan, Verdict};
use crate::grid::{Grid, Pos};
use crate::scene::map::{Class, Pixel};
use crate::scene::{Palette, Rgb};

fn palette() -> Palette {
    crate::ui::palette("dark").unwrap()
}

/// A pair that floods, and a third traitor that starves a corner.
fn attack(n: u32, k: u32) -> (Level, Verdict) {
    let grid = Grid { n, k };
    let level = Level {
        title: "</title><b>&\x1b\0 \u{1f600}".into(),
        ..Level::new(grid, grid.bounds().to)
    };
    let traitors = [(1, 1), (n - 2, 2), (n - 2, 3)].map(Pos::from);
    let plan = Plan::flooding(traitors.into(), "retreat");
    let verdict = Verdict::of(&level, &plan).unwrap();
    (level, verdict)
}

fn render(format: Format, (level, verdict): &(Level, Verdict)) -> Vec<u8> {
    Monitor::unstopped(|monitor| format.render(level, verdict, &palette(), monitor))
}

#[test]
fn every_node_of_a_png_has_a_shade_of_its_fate() {
    for (n, k) in [(10, 1), (5, 2)] {
        let attack = attack(n, k);
        let palette = palette();
        let mut reader = png::Decoder::new(std::io::Cursor::new(render(Format::Png, &attack)))
            .read_info()
            .unwrap();
        let mut pixels = vec![0; reader.output_buffer_size().unwrap()];
        let width = reader.next_frame(&mut pixels).unwrap().width;
        let grid = attack.0.grid();
        let mut ringed = attack.1.outcome.traitors.positions(grid);
        ringed.push(attack.0.source);
        for node in grid.bounds().positions() {
            let class = match attack.1.outcome.fate(node) {
                Fate::Traitor => continue,
                _ if node == attack.0.source => continue,
                fate => [
                    Class::Informed,
                    Class::Starved,
                    Class::Torn(0),
                    Class::Captive(0),
                ][fate as usize],
            };
            let [x, y] = [node.col, node.row].map(|at| 40 + (2 * at + 1) * 500 / grid.side());
            let seen = &pixels[3 * (y * width + x) as usize..][..3];
            let shade = |lateness, phase| {
                palette.colour(Pixel {
                    lateness,
                    phase,
                    ..Pixel::of(class)
                })
            };
            let is_shade = (0..=8)
                .any(|step| (0..=255).any(|late| shade(late, (255 * step / 8) as u8) == seen));
            // The rings round traitors and the source pass over their neighbours.
            let is_ringed = k > 1 && ringed.iter().any(|other| other.distance(node) <= 2);
            assert!(is_shade || is_ringed, "{node} on {grid}");
        }
    }
}

#[test]
fn a_title_stays_text_in_svg() {
    let svg = String::from_utf8(render(Format::Svg, &attack(10, 1))).unwrap();
    assert!(svg.contains("<title>&lt;/title&gt;&lt;b&gt;&amp;??") && !svg.contains("<b>"));
}

#[test]
fn a_gif_played_to_its_end_shows_the_last_frame_of_the_film() {
    let attack = attack(4, 2);
    let bytes = render(Format::Gif, &attack);
    let mut decoder = gif::DecodeOptions::new().read_info(&bytes[..]).unwrap();
    let width = usize::from(decoder.width());
    let mut hundredths = 0;
    let mut screen = vec![Rgb::default(); width * usize::from(decoder.height())];
    while let Some(frame) = decoder.read_next_frame().unwrap() {
        let table = frame.palette.as_ref().unwrap().as_chunks().0;
        let across = usize::from(frame.width);
        let corner = usize::from(frame.top) * width + usize::from(frame.left);
        for (at, &entry) in frame.buffer.iter().enumerate() {
            if Some(entry) != frame.transparent {
                screen[corner + at / across * width + at % across] = table[usize::from(entry)];
            }
        }
        hundredths += u32::from(frame.delay);
    }
    let (level, verdict) = &attack;
    let palette = &palette();
    let film = &Monitor::unstopped(|monitor| Film::of(level, verdict, monitor));
    let animation = Animation {
        level,
        verdict,
        film,
        palette,
    };
    let last = Bitmap::of(&animation.draw(*animation.frames().last().unwrap())).colours();
    let exact = (0..last.len()).filter(|&at| screen[at] == last[at]).count();
    assert!(exact * 100 > last.len() * 98, "{exact} pixels are exact");
    assert!(hundredths * 10 > film.length);
}

#[test]
fn each_caption_of_a_cast_stays_long_enough_to_be_read() {
    let level = Level::sandbox(1);
    // So few nodes are reached that the whole grid has hardly any frames.
    let fence = Vec::from_iter(
        level
            .grid()
            .ring(crate::grid::Place::node(level.source))
            .map(|place| place.pos),
    );
    let verdict = Verdict::of(&level, &Plan::flooding(fence, "retreat")).unwrap();
    for attack in [(level, verdict), attack(4, 2)] {
        let cast = String::from_utf8(render(Format::Asciicast, &attack)).unwrap();
        let events: Vec<(f64, String, String)> = cast
            .lines()
            .skip(1)
            .map(|line| serde_json::from_str(line).unwrap())
            .collect();
        let markers = Vec::from_iter(
            events
                .iter()
                .filter(|event| event.1 == "m")
                .chain(events.last()),
        );
        assert_eq!(markers.len(), 3);
        for pair in markers.windows(2) {
            let words = pair[0].2.split_whitespace().count() as f64;
            assert!(words * 60.0 <= 200.0 * (pair[1].0 - pair[0].0), "{pair:?}");
        }
    }
}

#[test]
fn the_film_in_the_readme_is_small_and_has_the_captions_that_the_manual_gives() {
    let film = std::fs::metadata("docs/pictures/takeover.gif").unwrap();
    assert!(film.len() < 1_500_000);
    let [attack, manual] = ["pictures/takeover.ron", "explanations.md"]
        .map(|name| std::fs::read_to_string(format!("docs/{name}")).unwrap());
    let Attack { level, plan, .. } = Document::new("takeover", &attack).attack().unwrap();
    let verdict = Verdict::of(&level, &plan).unwrap();
    let shots = Monitor::unstopped(|monitor| Film::of(&level, &verdict, monitor)).shots;
    let steps = Monitor::unstopped(|monitor| {
        explain(&level, (&plan, &[]), level.grid().bounds().to, monitor)
    })
    .chain
    .steps;
    let first_tier = steps[..4].iter().map(|step| &step.sentence);
    for sentence in shots.iter().map(|shot| &shot.caption).chain(first_tier) {
        assert!(manual.contains(sentence), "{sentence}");
    }
}
