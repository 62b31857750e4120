//! What the benchmarks need of the crate. None of it is promised: it may change in any release.
#![allow(missing_docs)]

use std::path::Path;
use std::time::{Duration, Instant};

use rand::SeedableRng;
use rand::seq::IndexedRandom;
use rand_chacha::ChaCha8Rng;

use crate::engine::literal::{self, Delivery};
use crate::engine::{Adversary, Monitor, folded};
use crate::format::{Document, campaign, to_ron};
use crate::game::script;
use crate::game::{Attack, Choices, Level, Line, Plan, Turn, Verdict};
use crate::grid::Place;
use crate::protocol::Value;
use crate::theory::Reliability;
use crate::ui::Opening;
use crate::ui::headless::Driver;

/// The unit L: one literal broadcast on G_2 with no traitors. Returns the packets delivered.
pub fn literal_broadcast() -> u64 {
    let run = literal::run(
        &Level::sandbox(2).rules(),
        &Adversary::default(),
        Delivery::Fixed,
    );
    run.expect("G_2 fits in memory").delivered
}

/// Parses an attack, and returns the number of its lines.
pub fn parse(text: &str) -> usize {
    read(text).plan.script.len()
}

fn read(text: &str) -> Attack {
    Document::new("benchmark", text)
        .uncompiled_attack()
        .unwrap_or_else(|error| panic!("{error}"))
}

/// For each built-in defence, the time of each answer as its solution is made, one choice at a time.
pub fn defence_answers() -> Vec<(&'static str, Vec<Duration>)> {
    let answers = |level: &'static Level| {
        let all = &level
            .solution
            .as_ref()
            .filter(|_| level.is_defence())?
            .choices;
        let guarded = |count| Choices {
            guards: all.guards[..count].to_vec(),
            ..all.clone()
        };
        let timed = |choices| {
            let started = Instant::now();
            Verdict::of(
                level,
                &Plan {
                    choices,
                    ..Plan::default()
                },
            )
            .expect("the level is valid");
            started.elapsed()
        };
        let steps = [Choices::default()]
            .into_iter()
            .chain((0..=all.guards.len()).map(guarded));
        Some((&*level.name, steps.map(timed).collect()))
    };
    campaign::levels().filter_map(answers).collect()
}

/// An attack, ready for any one stage of scoring to be run by itself.
pub struct Compiled {
    attack: Attack,
    adversary: Adversary,
}

/// How a verdict behaved when it was asked to stop.
pub struct Interrupted {
    /// From the request to stop until the work returned.
    pub delay: Duration,
    /// What the monitor showed at the request.
    pub progress: f64,
}

impl Compiled {
    pub fn new(text: &str) -> Self {
        let attack = read(text);
        let adversary = attack
            .plan
            .adversary(&attack.level)
            .expect("the attack is well-formed");
        Self { attack, adversary }
    }

    pub fn first_traitor(&self) -> (u32, u32) {
        self.attack.plan.traitors[0].into()
    }

    /// Returns the number of lies.
    pub fn compile(&self) -> usize {
        self.attack
            .plan
            .adversary(&self.attack.level)
            .expect("it compiled before")
            .lies
            .len()
    }

    /// Returns the number of nodes fooled.
    pub fn fold(&self) -> u64 {
        folded::run(&self.attack.level.rules(), &self.adversary)
            .counts()
            .fooled()
    }

    /// Returns the size of the reliable set.
    pub fn reliable(&self) -> u64 {
        Reliability::of(self.attack.level.grid(), &self.adversary.traitors).count()
    }

    /// All that follows an edit. Returns the number of nodes harmed.
    pub fn verdict(&self) -> u64 {
        Verdict::of(&self.attack.level, &self.attack.plan)
            .expect("it compiled before")
            .counts
            .harmed()
    }

    /// Starts compiling and scoring on another thread, as the game does, and stops that after `wait`.
    pub fn interrupt(&self, wait: Duration) -> Interrupted {
        let Attack { level, plan, .. } = &self.attack;
        let monitor = Monitor::default();
        let placement = level.placement(&plan.traitors).expect("it compiled before");
        std::thread::scope(|threads| {
            let work = threads.spawn(|| {
                let adversary = script::compile_monitored(&placement, &plan.script, &monitor)?
                    .expect("it compiled before");
                Verdict::monitored(level, plan, adversary, &monitor)
            });
            std::thread::sleep(wait);
            let progress = monitor.progress();
            let asked = Instant::now();
            monitor.stop();
            let _verdict = work.join().expect("the verdict does not panic");
            Interrupted {
                delay: asked.elapsed(),
                progress,
            }
        })
    }

    /// The same placement with a raw script of `count` `Send`s, which turn its clusters on random topics.
    pub fn with_sends(&self, count: usize) -> String {
        let mut attack = self.attack.clone();
        let rng = &mut ChaCha8Rng::seed_from_u64(count as u64);
        let placement = attack
            .level
            .placement(&attack.plan.traitors)
            .expect("it compiled before");
        let rules = placement.rules;
        let grid = placement.rules.grid;
        let mut script = Vec::new();
        while script.len() < count {
            let traitor = *attack
                .plan
                .traitors
                .choose(rng)
                .expect("there are traitors");
            let cluster = grid.parent(Place::node(traitor));
            let topic = *rules
                .topics(grid.parent(cluster))
                .choose(rng)
                .expect("a block has topics");
            let topic = rules.decode_topic(grid.parent(cluster), topic);
            let turn = Line::Turn(Turn::new(Value::Lie("retreat".into()), cluster, topic));
            script.extend(script::sends(&placement, &turn).expect("the topic exists there"));
        }
        script.truncate(count);
        script.sort_by_key(Line::place);
        attack.plan.traitors.sort_unstable();
        attack.plan.script = script;
        to_ron("Attack", &attack)
    }
}

/// The real game on a terminal in memory, saving to the real disk.
/// Each method waits for the work that it starts, and draws.
pub struct Game(Driver);

impl Game {
    /// At the first frame of the replay of an attack.
    pub fn replay(home: &Path, size: (u16, u16), attack: &str) -> Self {
        let mut driver = Driver::on(
            std::sync::Arc::new(crate::native::Disk),
            home,
            size,
            Some(Opening::Replay(read(attack), "benchmark".into())),
        );
        driver.settle();
        Self(driver)
    }

    /// Keys are named as in the settings, with spaces between.
    pub fn press(&mut self, keys: &str) {
        self.0.press(keys);
    }

    pub fn write(&mut self, text: &str) {
        self.0.write(text);
    }

    /// Moves the game's clock on.
    pub fn wait(&mut self, time: Duration) {
        self.0.wait(time);
    }

    pub fn draw(&mut self) {
        self.0.draw();
    }

    pub fn screen(&self) -> String {
        self.0.text()
    }
}
