//! The functions that the page's script calls in the WebAssembly module, and those that it lends.
//!
//! They only pass bytes and pointers between the script and `turncoat::browser`.

#![cfg(target_arch = "wasm32")]

use turncoat::browser::{self, Game, Page, Task};

mod page {
    #[link(wasm_import_module = "page")]
    unsafe extern "C" {
        /// Milliseconds, from any origin.
        pub safe fn now() -> f64;
        /// May suspend the task that calls it. `web/build` names it to Asyncify.
        pub safe fn pause();
        /// Returns the length of the answer, which `receive` then copies.
        pub fn ask(json: *const u8, json_length: usize, body: *const u8, length: usize) -> usize;
        pub fn receive(into: *mut u8);
        pub fn reply(json: *const u8, length: usize);
    }
}

/// The `length` bytes that the script holds ready.
fn received(length: usize) -> Vec<u8> {
    let mut bytes = vec![0; length];
    // SAFETY: the script copies as many bytes as it announced.
    unsafe { page::receive(bytes.as_mut_ptr()) };
    bytes
}

fn ask(json: &[u8], body: &[u8]) -> Vec<u8> {
    // SAFETY: the script only reads the two slices.
    received(unsafe { page::ask(json.as_ptr(), json.len(), body.as_ptr(), body.len()) })
}

#[unsafe(no_mangle)]
extern "C" fn new_game() -> Box<Game> {
    browser::connect(Page {
        now: || page::now(),
        pause: || page::pause(),
        ask,
    });
    Box::new(Game::start())
}

#[unsafe(no_mangle)]
extern "C" fn handle(game: &mut Game, length: usize) {
    let json = game.handle(&received(length));
    // SAFETY: the script only reads the slice.
    unsafe { page::reply(json.as_ptr(), json.len()) };
}

#[unsafe(no_mangle)]
extern "C" fn next_task() -> Option<Box<Task>> {
    browser::next_task().map(Box::new)
}

#[unsafe(no_mangle)]
extern "C" fn run_task(task: Box<Task>) {
    task();
}

/// Memory for a task's stack. The script reuses it, and never gives it back.
#[unsafe(no_mangle)]
extern "C" fn reserve(bytes: usize) -> *mut u128 {
    let memory = Box::<[u128]>::new_uninit_slice(bytes.div_ceil(size_of::<u128>()));
    Box::into_raw(memory).cast()
}
