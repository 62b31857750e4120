//! The real terminal: taking it, the loop that sleeps until something happens, and giving it back.

mod events;
mod external;
mod modes;
mod torn;

use std::io::{self, BufWriter, IsTerminal, Stdout, Write};
use std::mem::ManuallyDrop;
use std::panic::{self, AssertUnwindSafe};
use std::time::Instant;

use ratatui::Terminal;
use ratatui::backend::CrosstermBackend;

use super::Opening;
use super::app::App;
use super::job::Workers;
use super::keys::{Input, Key};
use super::settings::Surroundings;
use crate::files::Home;
use events::{Event, Events};

type Screen = Terminal<CrosstermBackend<BufWriter<Stdout>>>;

/// Plays until the player quits. An error, or the warning that something was not saved, is a sentence.
pub(crate) fn run(opening: Option<Opening>) -> Result<Option<String>, String> {
    play(|workers| {
        App::new(Home::find(), Surroundings::of(|name| std::env::var(name).ok()), workers, opening)
    })
}

pub(super) fn play(make: impl FnOnce(Workers) -> App) -> Result<Option<String>, String> {
    if !io::stdin().is_terminal() || !io::stdout().is_terminal() {
        return Err("the game needs a terminal; `turncoat run` scores attacks without one".into());
    }
    let events = Events::listen().map_err(|error| format!("cannot listen to the terminal: {error}"))?;
    let (waker, mourner) = (events.sender(), events.sender());
    let mut app = make(Workers::new(move || waker.send(Event::Wake).unwrap_or_default()));
    // A panic on any thread comes here as an event, so that it is printed on a sane terminal.
    let usual_hook = panic::take_hook();
    panic::set_hook(Box::new(move |panic| {
        mourner.send(Event::Panicked(panic.to_string())).unwrap_or_default()
    }));
    let ended = panic::catch_unwind(AssertUnwindSafe(|| session(&mut app, &events)));
    let unsaved = panic::catch_unwind(AssertUnwindSafe(|| app.persist()));
    modes::leave();
    panic::set_hook(usual_hook);
    match ended.unwrap_or_else(|_| Ok(events.first_panic())) {
        Ok(Some(bug)) => {
            let fate = if matches!(unsaved, Ok(None)) {
                "Your work is saved"
            } else {
                "Your latest edits may not be saved"
            };
            let _ = writeln!(io::stderr(), "turncoat has hit a bug. {fate}.\n{bug}");
            std::process::exit(101);
        }
        // A terminal that fails has been closed, which is one way to quit.
        Ok(None) | Err(_) => Ok(unsaved.unwrap_or_default()),
    }
}

/// Returns the message of a panic on another thread, if that is what ended it.
fn session(app: &mut App, events: &Events) -> io::Result<Option<String>> {
    modes::enter()?;
    events.start_reading();
    // Dropping ratatui's terminal prints if it is gone, and that would panic.
    let mut screen = ManuallyDrop::new(Terminal::new(CrosstermBackend::new(BufWriter::with_capacity(
        1 << 16,
        io::stdout(),
    )))?);
    let mut stale = true;
    while !app.is_over() {
        if std::mem::take(&mut stale) {
            screen.draw(|frame| app.draw(frame.area(), frame.buffer_mut()))?;
        }
        // All that is waiting is handled before the next frame, so a held key stops when it is let go.
        for event in events.wait(app.wake_in()) {
            match event {
                Event::Input(Input::Key(key)) if key == Key::control('c') => return Ok(None),
                Event::Input(Input::Key(key)) if key == Key::control('z') => {
                    suspend(app, events, &mut screen)?
                }
                Event::Input(Input::Key(key)) if key == Key::control('l') => repaint(&mut screen)?,
                Event::Input(input) => {
                    app.poll(Instant::now());
                    app.input(input);
                }
                Event::Suspend => suspend(app, events, &mut screen)?,
                Event::Disturbed => {
                    modes::enter()?;
                    repaint(&mut screen)?;
                }
                Event::Quit => return Ok(None),
                Event::Panicked(bug) => return Ok(Some(bug)),
                Event::Wake => {}
            }
            stale = true;
            if let Some((text, done)) = app.cx.errand.take() {
                let edited = lend(app, events, &mut screen, || external::edit(&text))?;
                done(edited, &mut app.cx);
            }
        }
        stale |= app.poll(Instant::now());
    }
    Ok(None)
}

/// Hands the terminal back for as long as `borrower` runs.
fn lend<T>(
    app: &mut App,
    events: &Events,
    screen: &mut Screen,
    borrower: impl FnOnce() -> T,
) -> io::Result<T> {
    app.persist();
    let result = events.paused(|| {
        modes::leave();
        let result = borrower();
        modes::enter().map(|()| result)
    })?;
    repaint(screen).map(|()| result)
}

fn suspend(app: &mut App, events: &Events, screen: &mut Screen) -> io::Result<()> {
    lend(app, events, screen, events::stop_until_continued)
}

/// `Terminal::clear` would ask where the cursor is, and the answer would go to the input thread.
fn repaint(screen: &mut Screen) -> io::Result<()> {
    crossterm::queue!(screen.backend_mut(), crossterm::terminal::Clear(crossterm::terminal::ClearType::All))?;
    screen.swap_buffers();
    screen.swap_buffers();
    Ok(())
}
