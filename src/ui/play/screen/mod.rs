//! The screen of play: the board, and a panel beside it.

mod aim;
mod arrest;
mod ballot;
mod button;
mod caption;
mod defence;
mod drawing;
mod footer;
mod keys;
mod labels;
mod laying;
mod layout;
mod meter;
mod methods;
mod mouse;
mod panel;
mod playing;
mod proof;
mod rivals;
mod script;
mod sections;
mod tally;

use std::sync::Arc;
use std::time::Duration;

use ratatui::buffer::Buffer;
use ratatui::layout::Rect as Area;

use crate::platform::Input;
use crate::ui::actions::{Action, Offer};
use crate::ui::destination::{Destination, Ending, Report};
use crate::ui::job::PROGRESS_PERIOD;
use crate::ui::play::autosave::attack_of;
use crate::ui::popup::share;
use crate::ui::screen::{Context, Screen};
use playing::Mode;
pub(crate) use playing::PlayScreen;

impl Screen for PlayScreen {
    fn offers(&self) -> Vec<Offer> {
        let mut offers = self.keys();
        offers.push((Action::Share, ""));
        offers
    }

    fn act(&mut self, action: Action, cx: &mut Context) {
        if action == Action::Share {
            let state = &self.state;
            let verdict = state.judged().map(|verdict| &**verdict);
            return share(&attack_of(&state.level, &state.history, verdict), cx);
        }
        self.key(action, cx);
        self.state.refresh();
    }

    fn saw(&mut self, action: Action) {
        self.used
            .extend((!self.used.contains(&action)).then_some(action));
    }

    fn input(&mut self, input: Input, cx: &mut Context) {
        self.is_leaving = false;
        match input {
            Input::Mouse(mouse, at) => self.mouse(mouse, at, cx),
            Input::Paste(_) => {
                cx.tell("Pasted text is never taken as keys. {text} opens the script as text.")
            }
            Input::Key(key) => {
                if let Some(digit) = key.digit() {
                    self.digit(digit, cx);
                }
            }
        }
        self.state.refresh();
    }

    fn poll(&mut self, cx: &mut Context) -> bool {
        let state = &mut self.state;
        let level = state.level.clone();
        let mut changed = state.poll(cx) | self.script.poll(cx);
        if let Some(rivals) = &mut self.rivals {
            changed |= rivals.poll(&state.placement, cx);
        }
        // A gesture that began on a level whose file has since changed may make no sense any more.
        if !Arc::ptr_eq(&level, &state.level) {
            self.mode = Mode::Board;
        }
        changed
    }

    fn wake_in(&self, cx: &Context) -> Option<Duration> {
        let state = &self.state;
        [
            state.progress().map(|_| PROGRESS_PERIOD),
            state.autosave.wake_in(cx.now),
            state.focus.view.wake_in(),
        ]
        .into_iter()
        .flatten()
        .min()
    }

    fn lend(&mut self) -> Option<&mut dyn std::any::Any> {
        Some(&mut self.state)
    }

    fn receive(&mut self, report: Report, cx: &mut Context) {
        match report {
            Report::Watched { run, is_replay } => {
                let state = &mut self.state;
                // The film may have judged the calls before this screen has.
                if !state.plan().choices.calls.is_empty() {
                    state
                        .autosave
                        .scored(&state.level, &state.history, &run.verdict, cx);
                }
                let autosave = &mut self.state.autosave;
                let mut new_records = std::mem::take(&mut autosave.fresh);
                new_records.retain(|&category| {
                    let best = autosave.records.get(category);
                    best.is_some_and(|record| record.value == category.figure(&run.verdict))
                });
                let ending = Ending {
                    helped: self.state.history.is_helped(),
                    key: autosave.key().map(String::from),
                    level: self.state.level.clone(),
                    has_arrows_to_keep: self.state.has_arrows_to_keep(),
                    is_replay,
                    new_records,
                };
                cx.go(Destination::Verdict(run, ending));
            }
            Report::Pressed(action) => {
                self.is_leaving = true;
                self.act(action, cx);
            }
            Report::Played { .. } => {}
        }
    }

    fn resume(&mut self, _: &mut Context) {
        self.is_leaving = false;
        self.state.refresh();
    }

    fn persist(&mut self, cx: &mut Context) {
        self.state.save(cx);
    }

    fn draw(&mut self, area: Area, buf: &mut Buffer, cx: &Context) {
        self.lay_out(area, buf, cx);
    }
}
