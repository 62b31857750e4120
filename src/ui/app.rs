//! The whole game, as a host drives it: a stack of screens. Input goes to the top one, and a frame
//! comes out.

#[cfg(target_arch = "wasm32")]
pub(crate) mod in_page;

use std::sync::Arc;
use std::time::Duration;

use ratatui::buffer::Buffer;
use ratatui::layout::{Position, Rect};
use ratatui::style::Style;

use super::actions::{Action, EVERYWHERE, Offer};
use super::destination::{Destination, Listing};
use super::opening::Start;
use super::popup::{CARET, Page, Shared, glossary, help, open_code};
use super::saver::{Saver, show_warnings};
use super::screen::{Context, Screen};
use super::settings::{Settings, default_theme};
use super::stack::follow_requests;
use super::theme::{BUILT_IN, Theme};
use super::vocabulary::withheld;
use super::widgets::{Column, Footer, notice};
use crate::format::{Document, code};
use crate::game::Vocabulary;
use crate::platform::{
    Capabilities, Depth, Edited, Font, Host, Input, Instant, Key, KeyCode, Modifiers, Mouse,
};
use crate::store::{Files, Store, StoreError};

const LEAST_SIZE: (u16, u16) = (80, 24);

pub(crate) struct App {
    pub(crate) cx: Context,
    screens: Vec<Box<dyn Screen>>,
    saver: Saver,
    settings: Settings,
    capabilities: Capabilities,
    footer: Footer,
    too_small: bool,
    caret: Option<Position>,
}

impl App {
    pub(crate) fn new(host: Arc<dyn Host>, start: impl Into<Start>) -> Self {
        let store = Store::new(Files::new(host.storage()), host.data_folder());
        let capabilities = host.capabilities();
        let loaded = Settings::load(&store, capabilities);
        let (settings, theme, keymap) = loaded
            .clone()
            .unwrap_or_else(|_| Settings::defaults(capabilities));

        let mut cx = Context {
            theme,
            keymap,
            motion: settings.motion,
            pace: settings.pace(),
            vocabulary: Vocabulary::ALL,
            store,
            now: host.now(),
            host,
            is_covered: false,
            notice: None,
            last_pack: None,
            requests: Default::default(),
            after_editing: None,
        };
        if let Some(warning) = settings.dead_keys() {
            cx.warn(warning);
        }
        if let Err(reason) = cx.store.check_writable() {
            cx.warn(format!("You can play, but nothing will be kept: {reason}"));
        }
        cx.go(Destination::Title);
        match start.into() {
            Start::Title => {}
            Start::Play(opening) => cx.go(Destination::Play(*opening)),
            Start::Lesson(lesson) => cx.go(Destination::Lesson(lesson, None)),
            Start::Pack(folder) => cx.go(Destination::Menu(Listing::Pack(folder))),
            Start::Code(text) => open_code(text, &mut cx),
        }
        let mut screens = Vec::new();
        follow_requests(&mut screens, &mut cx);
        let mut saver = Saver::default();
        saver.poll(&mut cx);
        if let Err(error) = loaded {
            let title = "Your settings are broken, so the defaults are in use";
            screens.push(Box::new(Page::file_error(title, &error)));
        }
        Self {
            cx,
            screens,
            saver,
            settings,
            capabilities,
            footer: Footer::default(),
            too_small: false,
            caret: None,
        }
    }

    /// The last screen has closed.
    pub(crate) fn is_over(&self) -> bool {
        self.screens.is_empty()
    }

    pub(crate) fn wants_mouse(&self) -> bool {
        self.settings.wants_mouse()
    }

    /// Whether the theme depends on the terminal's background. The Linux console is never asked for
    /// it, since it would print the question.
    pub(crate) fn follows_background(&self) -> bool {
        self.settings.theme.is_none()
            && self.capabilities.depth > Depth::NoColour
            && self.capabilities.font != Font::Console
            && self.cx.theme.display.depth > Depth::NoColour
    }

    pub(crate) fn set_background(&mut self, is_light: bool) {
        self.capabilities.is_light = is_light;
        if self.follows_background() {
            self.use_theme(default_theme(self.capabilities));
        }
    }

    /// A terminal sends Alt and a letter as Esc and that letter. This takes them as the one key if that
    /// does anything, and else as two.
    pub(crate) fn keys_after_esc(&self, letter: char) -> Vec<Key> {
        let chord = Key {
            code: KeyCode::Char(letter),
            modifiers: Modifiers::ALT,
        };
        // Option and an arrow send these on macOS, and a text field moves by a word.
        let moves =
            matches!(letter, 'b' | 'f') && self.screens.last().is_some_and(|top| top.is_typing());
        if moves || self.cx.keymap.action(chord, &self.offers()).is_some() {
            vec![chord]
        } else {
            vec![Key::plain(KeyCode::Esc), Key::plain(chord.code)]
        }
    }

    /// The player's own editor has closed.
    pub(crate) fn edited(&mut self, outcome: Edited) {
        if let Some(done) = self.cx.after_editing.take() {
            done(outcome, &mut self.cx);
            self.follow_requests();
        }
    }

    /// A pasted code opens from any screen. False if the text is for the screen, as a broken code is
    /// while the player types.
    fn open_pasted(&mut self, text: &str) -> bool {
        let Some(top) = self.screens.last().filter(|_| code::is_in(text)) else {
            return false;
        };
        match Shared::read(Document::new("the code", text)) {
            // An attack opens above the work in progress, and closes back to it.
            Ok(shared @ Shared::Attacks(_)) => shared.open(&mut self.cx),
            Ok(shared @ Shared::Levels(..)) => {
                self.close_to_title();
                shared.open(&mut self.cx);
            }
            Err(_) if top.is_typing() => return false,
            Err(error) => self
                .cx
                .open(Page::file_error("That code cannot be opened", &error)),
        }
        self.follow_requests();
        true
    }

    /// Each screen saves its work as it closes. Left open, it could later save over newer work on
    /// the same level.
    fn close_to_title(&mut self) {
        self.cx.notice = None;
        while self.screens.len() > 1 {
            self.cx.close();
            self.follow_requests();
        }
    }

    pub(crate) fn input(&mut self, input: Input) {
        if matches!(&input, Input::Paste(text) if self.open_pasted(text)) {
            return;
        }
        let (Input::Key(key), Some(top)) = (&input, self.screens.last()) else {
            return self.dispatch(input);
        };
        let (key, remark) = self.cx.keymap.meant(*key, &self.offers(), top.is_typing());
        self.dispatch(Input::Key(key));
        if let Some(remark) = remark.filter(|_| self.cx.notice.is_none()) {
            self.cx.tell(remark);
        }
    }

    fn dispatch(&mut self, input: Input) {
        // Keys that act on a screen that nobody can see would do harm unseen.
        let Some(top) = self.screens.last().filter(|_| !self.too_small) else {
            return;
        };
        let action = match input {
            Input::Key(key) if top.is_typing() && writes(key) => None,
            Input::Key(key) => self.cx.keymap.action(key, &self.offers()),
            Input::Mouse(Mouse::Press, at) => self.footer.action_at(at),
            _ => None,
        };
        if !matches!(input, Input::Mouse(Mouse::Drag | Mouse::Release, _)) {
            self.cx.notice = None;
        }
        match action {
            Some(Action::Theme) => self.next_theme(),
            Some(Action::Motion) => self.toggle_motion(),
            Some(Action::Pace) => self.next_pace(),
            Some(action) => self.act(action),
            None => {
                let top = self.screens.len() - 1;
                self.screens[top].input(input, &mut self.cx);
            }
        }
        self.follow_requests();
    }

    fn act(&mut self, action: Action) {
        let offers = self.offers();
        for screen in &mut self.screens {
            screen.saw(action);
        }
        let top = self
            .screens
            .last_mut()
            .expect("a screen offered the action");
        // A popup may give the keys of help and glossary a use of its own, such as closing itself.
        let is_popups_own = top.is_popup() && top.offers().iter().any(|offer| offer.0 == action);
        match action {
            Action::Help if !is_popups_own => self.cx.open(help(&offers, &self.cx.keymap)),
            Action::Glossary if !is_popups_own => self.cx.open(glossary()),
            _ => top.act(action, &mut self.cx),
        }
    }

    /// True if there is something new to draw.
    pub(crate) fn poll(&mut self, now: Instant) -> bool {
        self.cx.now = now;
        let mut changed = false;
        let depth = self.screens.len();
        for (below, screen) in self.screens.iter_mut().enumerate() {
            self.cx.is_covered = below + 1 < depth;
            changed |= screen.poll(&mut self.cx);
        }
        self.follow_requests() | self.saver.poll(&mut self.cx) | changed
    }

    /// How soon it wants a poll even if nothing happens. `None` lets the host sleep.
    pub(crate) fn wake_in(&self) -> Option<Duration> {
        self.screens
            .iter()
            .filter_map(|screen| screen.wake_in(&self.cx))
            .chain(self.saver.wake_in(self.cx.now))
            .min()
    }

    /// Saves all that would be lost. Returns the warning, if any of that failed.
    #[cfg(any(test, target_arch = "wasm32"))]
    pub(crate) fn persist(&mut self) -> Option<String> {
        self.persist_by(|store| store.flush_finally())
    }

    /// The same, for a host that must limit its wait: `flush` writes out what the store holds.
    pub(crate) fn persist_by(
        &mut self,
        flush: impl FnOnce(Store) -> Result<(), StoreError>,
    ) -> Option<String> {
        self.cx.notice = None;
        for at in (0..self.screens.len()).rev() {
            if let Some(screen) = self.screens.get_mut(at) {
                screen.persist(&mut self.cx);
            }
            // It may have handed its work to a screen beneath, which must have that before it saves.
            self.follow_requests();
        }
        let flushed = flush(self.cx.store.clone());
        self.cx.attempt(flushed);
        show_warnings(&mut self.cx);
        self.cx
            .notice
            .as_ref()
            .filter(|notice| notice.is_warning)
            .map(|notice| notice.text.clone())
    }

    pub(crate) fn draw(&mut self, area: Rect, buf: &mut Buffer) {
        let theme = &self.cx.theme;
        buf.set_style(area, Style::new().fg(theme.text).bg(theme.background));
        self.too_small = area.width < LEAST_SIZE.0 || area.height < LEAST_SIZE.1;
        if self.too_small {
            let (width, height) = LEAST_SIZE;
            let words = format!(
                "Turncoat needs {width} x {height}. This window is {} x {}.",
                area.width, area.height
            );
            Column::new(area, buf, theme).wrapped(&words, theme.text);
        } else {
            let body = Rect {
                height: area.height - 1,
                ..area
            };
            let base = self
                .screens
                .iter()
                .rposition(|screen| !screen.is_popup())
                .unwrap_or(0);
            for screen in &mut self.screens[base..] {
                screen.draw(body, buf, &self.cx);
            }
            notice(body, buf, &self.cx);
            let row = Rect::new(area.x, body.bottom(), area.width, 1);
            let offers = self.offers().into_iter();
            let shown = Vec::from_iter(offers.map(|offer| withheld(offer, self.cx.vocabulary)));
            self.footer = Footer::draw(&shown, row, buf, &self.cx);
        }
        let font = if self.cx.theme.display.ascii {
            Font::Ascii
        } else {
            self.settings.font(self.capabilities)
        };
        self.caret = fit_to_display(buf, &self.cx.theme, font)
            .filter(|_| self.screens.last().is_some_and(|top| top.is_typing()));
    }

    /// Where typing goes in the last frame. Input methods and screen readers need the real cursor there.
    pub(crate) fn caret(&self) -> Option<Position> {
        self.caret
    }

    pub(super) fn offers(&self) -> Vec<Offer> {
        let Some(top) = self.screens.last() else {
            return Vec::new();
        };
        top.offers()
            .into_iter()
            .chain(EVERYWHERE.into_iter().filter(|_| !top.is_typing()))
            .collect()
    }

    #[cfg(test)]
    pub(super) fn depth(&self) -> usize {
        self.screens.len()
    }

    #[cfg(test)]
    pub(super) fn unwind_to(&mut self, depth: usize) {
        while self.depth() > depth {
            self.cx.close();
            self.follow_requests();
        }
    }

    #[cfg(test)]
    pub(super) fn lend<S: 'static>(&mut self) -> (&mut S, &mut Context) {
        (
            super::screen::lent(&mut self.screens).unwrap(),
            &mut self.cx,
        )
    }

    #[cfg(test)]
    pub(super) fn lent<S: 'static>(&mut self) -> Option<&mut S> {
        super::screen::lent(&mut self.screens)
    }

    fn follow_requests(&mut self) -> bool {
        follow_requests(&mut self.screens, &mut self.cx)
    }

    fn next_theme(&mut self) {
        let at = BUILT_IN.iter().position(|name| *name == self.cx.theme.name);
        let name = BUILT_IN[at.map_or(0, |at| (at + 1) % BUILT_IN.len())];
        self.use_theme(name);
        self.change_setting(format!("Theme: {name}."), move |settings| {
            settings.theme = Some(name.into())
        });
    }

    fn use_theme(&mut self, name: &str) {
        self.cx.theme = Theme::built_in(name, self.settings.display(self.capabilities))
            .expect("it is built in");
    }

    fn toggle_motion(&mut self) {
        let motion = !self.cx.motion;
        self.cx.motion = motion;
        self.change_setting(
            format!("Motion is {}.", if motion { "on" } else { "off" }),
            move |settings| settings.motion = motion,
        );
    }

    fn next_pace(&mut self) {
        let pace = self.settings.next_pace();
        self.cx.pace = pace;
        self.change_setting(format!("Pace: {pace} words a minute."), move |settings| {
            settings.pace = Some(pace)
        });
    }

    fn change_setting(
        &mut self,
        news: String,
        change: impl Fn(&mut Settings) + Send + Sync + 'static,
    ) {
        match self.settings.change(&self.cx.store, change) {
            Ok(()) => self.cx.tell(news),
            Err(caveat) => self.cx.tell(format!("{news} {caveat}")),
        }
    }
}

/// Whether a text field wants this key for itself.
fn writes(key: Key) -> bool {
    key.character().is_some() || matches!(key.code, KeyCode::Backspace | KeyCode::Delete)
}

/// Reduces every cell to the colours and signs that the display has. Returns the caret.
fn fit_to_display(buf: &mut Buffer, theme: &Theme, font: Font) -> Option<Position> {
    for cell in &mut buf.content {
        cell.fg = theme.fitted(cell.fg);
        cell.bg = theme.fitted(cell.bg);
        if let Some(glyph) = font.substitute(cell.symbol()) {
            cell.set_char(glyph);
        }
    }
    buf.content
        .iter()
        .position(|cell| cell.modifier.contains(CARET))
        .map(|at| buf.pos_of(at).into())
}
