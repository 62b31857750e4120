//! Random play against a store that fails in every way, in the manner of TigerBeetle's simulator.
//!
//! One seed decides everything: two games' edits, wins and recipes, a teacher who moves and edits
//! two packs of levels with the same names, and the faults. The model notes only what a game was
//! told is saved. A game with a sound disk must then find all of that, and none of it on another level.

use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex};
use std::time::Duration;

use rand::{RngExt, SeedableRng};
use rand_chacha::ChaCha8Rng;

use super::{Files, Store, Work, WorkKey};
use crate::format::Document;
use crate::game::{Category, Level, Plan, Recipe, Records, Verdict};
use crate::grid::Pos;
use crate::platform::memory::MemoryStorage;
use crate::platform::{Lock, Metadata, Storage, StorageError};

const HOME: &str = "/data";
const PACKS: usize = 2;

/// One game's view of the storage.
struct Faulty {
    disk: MemoryStorage,
    faults: Mutex<Faults>,
}

#[derive(Default)]
struct Faults {
    /// The game is killed after this many more changes, and then can do nothing.
    changes_left: Option<u32>,
    /// The disk is full after this many more.
    room_left: Option<u32>,
    /// Files in this part of the data folder cannot be read.
    denied: Option<&'static str>,
}

impl Faulty {
    fn set(&self, change: impl FnOnce(&mut Faults)) {
        change(&mut self.faults.lock().unwrap());
    }

    fn change(&self) -> Result<(), StorageError> {
        let faults = &mut *self.faults.lock().unwrap();
        for left in [&mut faults.changes_left, &mut faults.room_left]
            .into_iter()
            .flatten()
        {
            *left = left
                .checked_sub(1)
                .ok_or(StorageError::Full("refused".into()))?;
        }
        Ok(())
    }
}

impl Storage for Faulty {
    fn read(&self, path: &Path, most: u64) -> Result<Vec<u8>, StorageError> {
        match self.faults.lock().unwrap().denied {
            Some(part) if path.starts_with(Path::new(HOME).join(part)) => {
                Err(StorageError::Denied("denied".into()))
            }
            _ => self.disk.read(path, most),
        }
    }

    fn write(&self, path: &Path, contents: &[u8]) -> Result<(), StorageError> {
        self.change().and_then(|()| self.disk.write(path, contents))
    }

    fn rename(&self, from: &Path, to: &Path) -> Result<(), StorageError> {
        panic!("{from:?} is sound, and must not be set aside as {to:?}")
    }

    fn remove(&self, path: &Path) -> Result<(), StorageError> {
        self.change().and_then(|()| self.disk.remove(path))
    }

    fn list(&self, folder: &Path) -> Result<Vec<PathBuf>, StorageError> {
        self.disk.list(folder)
    }

    fn metadata(&self, path: &Path) -> Result<Metadata, StorageError> {
        self.disk.metadata(path)
    }

    fn check_writable(&self, folder: &Path) -> Result<(), StorageError> {
        self.disk.check_writable(folder)
    }

    fn try_lock(&self, path: &Path, patience: Duration) -> Result<Lock, StorageError> {
        self.disk.try_lock(path, patience)
    }
}

/// What must not be lost. The number is that of the pack.
#[derive(Debug)]
enum Made {
    Plan(usize, Plan),
    Win(usize, Plan),
    Recipe(Arc<Recipe>),
}

struct Game {
    storage: Arc<Faulty>,
    store: Store,
    open: Option<(usize, Level, WorkKey, Work)>,
    /// Made, and not yet reported as saved.
    unsaved: Vec<Made>,
}

impl Game {
    fn start(disk: &MemoryStorage) -> Self {
        let storage = Arc::new(Faulty {
            disk: disk.clone(),
            faults: Mutex::default(),
        });
        Self {
            store: Store::new(Files::new(storage.clone()), HOME.into()),
            storage,
            open: None,
            unsaved: Vec::new(),
        }
    }
}

/// A pack's only level. Both packs call theirs `1.ron`, and give it the same name.
#[derive(Default)]
struct Pack {
    moves: u32,
    edits: u32,
}

struct World {
    rng: ChaCha8Rng,
    disk: MemoryStorage,
    packs: [Pack; PACKS],
    held_lock: Option<Lock>,
    saved: Vec<Made>,
    /// Makes each plan and recipe unlike any other.
    serial: u32,
}

impl World {
    fn path(&self, pack: usize) -> PathBuf {
        format!("/packs/{pack}-{}/1.ron", self.packs[pack].moves).into()
    }

    /// Writes the level's file. Every edit leaves it one that any pair wins.
    fn publish(&self, pack: usize) -> Level {
        let text = format!(
            r#"Level(name: "week", title: "Term {pack}", k: 1, source: (9, {pack}), goals: [(count: Fooled, at_least: {})])"#,
            1 + self.packs[pack].edits
        );
        self.disk.write(&self.path(pack), text.as_bytes()).unwrap();
        Document::new("", text).level().unwrap()
    }

    /// A pair of traitors, whose lie names the pack that it was made in.
    fn new_plan(&mut self, pack: usize) -> Plan {
        self.serial += 1;
        let at = Pos::new(self.rng.random_range(0..7), self.rng.random_range(0..9));
        let pair = vec![at, Pos::new(at.row, at.col + 1)];
        Plan::flooding(pair, &format!("{pack} {}", self.serial))
    }

    fn play(&mut self, game: &mut Game) {
        let choice = self.rng.random_range(0..10);
        let Some((pack, level, key, work)) = game.open.as_mut().filter(|_| choice > 1) else {
            let pack = self.rng.random_range(0..PACKS);
            let level = self.publish(pack);
            let key = game.store.key(&level, Some(&self.path(pack)));
            game.open = key.ok().map(|key| {
                game.store.remember(&key);
                let work = game.store.work(&key, &level);
                (pack, level, key, work)
            });
            return;
        };
        let plan = self.new_plan(*pack);
        match choice {
            2..=6 => {
                work.history.commit(plan.clone());
                game.store.save_work(key, work.clone());
                game.unsaved.push(Made::Plan(*pack, plan));
            }
            7 | 8 => {
                let verdict = Verdict::of(level, &plan).unwrap();
                if verdict.won() == Some(true) {
                    game.store
                        .add_records(key, Records::of(level, &plan, &verdict, false));
                    game.unsaved.push(Made::Win(*pack, plan));
                }
            }
            _ => {
                let recipe = Recipe::new(format!("r{}", self.serial).into(), Vec::new());
                game.unsaved.push(Made::Recipe(recipe.clone()));
                game.store
                    .change_library(move |library| library.keep(&recipe, false));
            }
        }
    }

    fn step(&mut self, game: &mut Game) {
        let pack = self.rng.random_range(0..PACKS);
        let few = self.rng.random_range(0..4);
        match self.rng.random_range(0..100) {
            0..50 => self.play(game),
            50..68 => {
                if game.store.flush().is_ok() {
                    self.saved.append(&mut game.unsaved);
                }
            }
            68..75 => {
                if game.store.flush_finally().is_ok() {
                    self.saved.append(&mut game.unsaved);
                }
                *game = Game::start(&self.disk);
            }
            75..80 => {
                game.storage.set(|faults| faults.changes_left = Some(few));
                let _ = game.store.flush_finally();
                *game = Game::start(&self.disk);
            }
            80..83 => game.storage.set(|faults| faults.room_left = Some(few)),
            83..86 => {
                let parts = [
                    "drafts",
                    "undo",
                    "progress",
                    "waiting",
                    "recipes.ron",
                    "known-levels.ron",
                ];
                let part = parts[self.rng.random_range(0..parts.len())];
                game.storage.set(|faults| faults.denied = Some(part));
            }
            86..90 => game.storage.set(|faults| *faults = Faults::default()),
            // Taking a lock that is already held lets it go.
            90..95 => {
                let lock = Path::new(HOME).join(".lock");
                self.held_lock = self.disk.try_lock(&lock, Duration::ZERO).ok();
            }
            95..98 => self.packs[pack].edits += 1,
            _ => {
                let _ = self.disk.remove(&self.path(pack));
                self.packs[pack].moves += 1;
            }
        }
    }

    /// What was reported as saved, and that a new game does not find.
    fn losses(&self) -> Vec<&Made> {
        let store = Game::start(&self.disk).store;
        let found = [0, 1].map(|pack| {
            let level = self.publish(pack);
            let key = store.key(&level, Some(&self.path(pack))).unwrap();
            let history = store.work(&key, &level).history;
            let mut plans = Vec::from_iter(history.past().map(|moment| moment.plan));
            plans.push(Plan::clone(history.plan()));
            let mut standing = store.standing(&key, &level);
            standing
                .judge(&level, usize::MAX, &Default::default())
                .unwrap();
            let record = standing.records.get(Category::Packets).cloned();
            let lies = plans
                .iter()
                .chain(record.iter().map(|record| &record.attack.plan));
            for lie in lies.flat_map(Plan::lies) {
                assert!(
                    lie.starts_with(&pack.to_string()),
                    "{lie} is in pack {pack}"
                );
            }
            (level, plans, record)
        });
        let library = store.library();
        assert_eq!(store.take_warnings(), [""; 0]);
        let is_kept = |made: &&Made| match made {
            Made::Plan(pack, plan) => found[*pack].1.contains(plan),
            Made::Win(pack, plan) => {
                let (level, _, record) = &found[*pack];
                let packets = Verdict::of(level, plan).unwrap().packets;
                record
                    .as_ref()
                    .is_some_and(|record| record.value <= packets)
            }
            Made::Recipe(recipe) => library.recipes().contains(recipe),
        };
        self.saved.iter().filter(|made| !is_kept(made)).collect()
    }
}

/// Runs 30 seeds, or `TURNCOAT_STORE_SEEDS`.
#[test]
fn nothing_that_was_reported_as_saved_is_lost() {
    let seeds = std::env::var("TURNCOAT_STORE_SEEDS").map_or(30, |count| count.parse().unwrap());
    let mut saved = 0;
    for seed in 0..seeds {
        let mut world = World {
            rng: ChaCha8Rng::seed_from_u64(seed),
            disk: MemoryStorage::default(),
            packs: Default::default(),
            held_lock: None,
            saved: Vec::new(),
            serial: 0,
        };
        let mut games = [Game::start(&world.disk), Game::start(&world.disk)];
        for step in 1..=120 {
            let turn = world.rng.random_range(0..games.len());
            world.step(&mut games[turn]);
            if step % 30 == 0 {
                let losses = world.losses();
                assert!(losses.is_empty(), "seed {seed}, step {step}: {losses:?}");
            }
        }
        saved += world.saved.len() as u64;
    }
    assert!(saved > 5 * seeds, "only {saved} things were saved");
}
