//! No input makes the real binary panic, so this test binary plays the part, on a pseudo-terminal.

use std::io::{Read, Write};

use portable_pty::{CommandBuilder, PtySize, native_pty_system};
use ratatui::buffer::Buffer;
use ratatui::layout::Rect;

use super::*;

use crate::platform::{Input, Key};
use crate::ui::actions::{Action, Offer};
use crate::ui::app::App;
use crate::ui::job::Job;
use crate::ui::screen::{Context, Screen};

const STAGE: &str = "TURNCOAT_TEST_STAGE";

struct Bomb(Job<()>);

impl Screen for Bomb {
    fn offers(&self) -> Vec<Offer> {
        vec![(Action::Move, "armed"), (Action::Why, "")]
    }

    fn act(&mut self, action: Action, cx: &mut Context) {
        assert!(action == Action::Why, "boom on the main thread");
        self.0 = Job::start(cx, |_| panic!("boom on a worker"));
    }

    fn draw(&mut self, _: Rect, _: &mut Buffer, _: &Context) {}
}

fn play_with_a_bomb() {
    let _ = crate::native::play(|host| {
        let mut app = App::new(host, Some(built_in("sandbox-g1")));
        app.input(Input::Key(Key::parse("space").unwrap()));
        // The clipboard, too, can only be seen from the other side of a terminal.
        app.cx.host.copy("é\x07\n");
        app.cx.open(Bomb(Job::default()));
        app.poll(app.cx.now);
        app
    });
}

#[test]
fn a_panic_on_any_thread_saves_and_restores_the_terminal() {
    if std::env::var_os(STAGE).is_some() {
        return play_with_a_bomb();
    }
    for (key, message) in [
        (b"m", "boom on the main thread"),
        (b"w", "boom on a worker"),
    ] {
        let data = tempfile::tempdir().unwrap();
        let pty = native_pty_system().openpty(PtySize::default()).unwrap();
        let cooked = pty.master.get_termios();
        let mut command = CommandBuilder::new(std::env::current_exe().unwrap());
        command.args(["a_panic_on_any_thread", "--nocapture"]);
        command.env(STAGE, "1");
        command.env("TURNCOAT_HOME", data.path());
        let mut child = pty.slave.spawn_command(command).unwrap();
        let mut reader = pty.master.try_clone_reader().unwrap();
        let mut writer = pty.master.take_writer().unwrap();
        drop(pty.slave);
        let mut terminal = vt100::Parser::default();
        let mut bytes = [0; 4096];
        let mut is_lit = false;
        let mut all = Vec::new();
        while let Ok(count @ 1..) = reader.read(&mut bytes) {
            terminal.process(&bytes[..count]);
            all.extend(&bytes[..count]);
            if terminal.screen().contents().contains("armed")
                && !std::mem::replace(&mut is_lit, true)
            {
                writer.write_all(key).unwrap();
            }
        }
        assert!(String::from_utf8_lossy(&all).contains("\x1b]52;c;w6kHCg==\x07"));
        let screen = terminal.screen();
        assert_eq!(child.wait().unwrap().exit_code(), 101);
        assert!(
            screen.contents().contains(message) && screen.contents().contains("Your work is saved"),
            "{}",
            screen.contents()
        );
        assert!(!screen.alternate_screen() && !screen.bracketed_paste() && !screen.hide_cursor());
        assert_eq!(
            (screen.mouse_protocol_mode(), pty.master.get_termios()),
            (vt100::MouseProtocolMode::None, cooked)
        );
        let store = Store::new(disk(), data.path().into());
        let work = store.work(&WorkKey::named("sandbox-g1"), &Level::sandbox(1));
        assert_eq!(work.history.plan().traitors.len(), 1);
    }
}
