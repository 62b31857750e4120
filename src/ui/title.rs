//! The title screen.

use ratatui::buffer::Buffer;
use ratatui::layout::Rect;
use ratatui::style::Style;
use ratatui::text::{Line, Span};

use crate::format::campaign;
use crate::game::Level;
use crate::platform::Input;
use crate::ui::actions::{Action, Offer};
use crate::ui::destination::{Destination, Listing};
use crate::ui::popup::ask_path;
use crate::ui::route;
use crate::ui::screen::{Context, Screen};
use crate::ui::theme::{Theme, mix};
use crate::ui::widgets::{Column, List, centred, pixels};

const NAME: &str = "TURNCOAT";

/// Each row's label and remark, and what it does.
type Item = (&'static str, &'static str, fn(&mut Context));

const ITEMS: [Item; 8] = [
    ("Campaign", "every level, none locked", |cx| {
        list(Listing::Campaign, cx)
    }),
    ("Sandbox", "no goals, no limits", |cx| {
        list(Listing::Sandboxes, cx)
    }),
    ("Challenges", "today's, and endless others", |cx| {
        list(Listing::Challenges, cx)
    }),
    ("Lab", "test the paper's theorems", |cx| {
        cx.go(Destination::Lab)
    }),
    ("Saved attacks", "replay, or take over", |cx| {
        list(Listing::Attacks, cx)
    }),
    ("Your levels", "and the level editor", |cx| {
        list(Listing::OwnLevels, cx)
    }),
    ("Open a file", "a level or an attack", ask_path),
    ("Quit", "", Context::close),
];

fn list(listing: Listing, cx: &mut Context) {
    cx.go(Destination::Menu(listing));
}

pub(crate) struct Title {
    list: List,
    /// The first level that is not yet won.
    next: Option<&'static Level>,
    is_first_visit: bool,
}

impl Title {
    pub(crate) fn new(cx: &mut Context) -> Self {
        let mut title = Self {
            list: List::default(),
            next: None,
            is_first_visit: true,
        };
        title.resume(cx);
        title
    }

    fn length(&self) -> usize {
        ITEMS.len() + usize::from(self.next.is_some())
    }
}

/// The name on a grid of nodes, which turns from the colour of the truth to that of a lie.
fn logo(area: Rect, buf: &mut Buffer, theme: &Theme) {
    let columns = usize::from(area.width / 2);
    let rows = usize::from(area.height);
    let name = pixels(NAME);
    let left = (columns - name.len()) / 2;
    let top = (rows - 5) / 2;
    for (row, column) in (0..rows).flat_map(|row| (0..columns).map(move |column| (row, column))) {
        let turned = ((column + row / 2) as i32 - left as i32 - 10) * 8;
        let colour = mix(theme.informed, theme.lie(0), turned.clamp(0, 100) as u8);
        let pixel = || {
            name.get(column.checked_sub(left)?)?
                .get(row.checked_sub(top)?)
        };
        let inked = pixel() == Some(&true);
        let nearness = column
            .min(columns - 1 - column)
            .min(2 * row.min(rows - 1 - row) + 1)
            .min(4) as u8;
        let faint = mix(theme.background, colour, 20 + 10 * nearness);
        let dot = if theme.is_rich() { "· " } else { "  " };
        let (symbol, colour) = if inked {
            ("██", colour)
        } else {
            (dot, faint)
        };
        let x = area.x + 2 * column as u16;
        buf.set_string(x, area.y + row as u16, symbol, Style::new().fg(colour));
    }
}

impl Screen for Title {
    fn offers(&self) -> Vec<Offer> {
        List::offers("choose")
            .chain([
                (Action::Confirm, "open"),
                (Action::Quit, "quit"),
                (Action::Back, ""),
                (Action::Theme, "theme"),
                (Action::Glossary, "glossary"),
            ])
            .collect()
    }

    fn act(&mut self, action: Action, cx: &mut Context) {
        match (action, self.next, self.list.chosen) {
            (Action::Quit, ..) => cx.close(),
            // One Esc too many must not end the game.
            (Action::Back, ..) => self.list.chosen = self.length() - 1,
            (Action::Confirm, Some(level), 0) => route::approach(&level.name, cx),
            (Action::Confirm, next, chosen) => ITEMS[chosen - usize::from(next.is_some())].2(cx),
            _ => drop(self.list.act(action, self.length())),
        }
    }

    fn input(&mut self, input: Input, cx: &mut Context) {
        if self.list.input(&input, self.length()) {
            self.act(Action::Confirm, cx);
        }
    }

    fn resume(&mut self, cx: &mut Context) {
        let last_won = campaign::levels()
            .enumerate()
            .filter(|(_, level)| cx.store.has_won(&level.name))
            .last();
        let open = |level: &&Level| !cx.store.has_won(&level.name);
        self.next = campaign::levels()
            .skip(last_won.map_or(0, |(at, _)| at))
            .find(open)
            .or_else(|| campaign::levels().find(open));
        self.is_first_visit = last_won.is_none();
        self.list.chosen = self.list.chosen.min(self.length() - 1);
    }

    fn draw(&mut self, area: Rect, buf: &mut Buffer, cx: &Context) {
        let theme = &cx.theme;
        let spare = (area.height - 23).min(12) / 4;
        let width = 78 + 10 * spare.min((area.width - 78) / 10);
        let mut column = Column::new(centred(area, width, 23 + 3 * spare), buf, theme);
        logo(column.take(9 + 2 * spare), column.buf, theme);
        let motto = "A theorem says how little harm you can do. Find out how close you can get.";
        column.line(Line::styled(motto, theme.text).centered());
        column.take(1 + spare);
        let menu = centred(column.take(10), 52, 10);
        let next = self.next;
        let first = self.is_first_visit;
        let row = |index: usize| {
            let (label, remark) = match (next, index) {
                (Some(level), 0) => (if first { "Start" } else { "Continue" }, level.heading()),
                _ => {
                    let (label, remark, _) = ITEMS[index - usize::from(next.is_some())];
                    (label, remark.into())
                }
            };
            let remark = Span::styled(remark + " ", theme.dim);
            (label.into(), theme.strong(theme.text), remark.into())
        };
        self.list.draw(menu, column.buf, theme, self.length(), row);
        column.gap();
        let credit = "After Maurer and Tixeuil's \"A Scalable Byzantine Grid\"";
        column.line(Line::styled(credit, theme.dim).centered());
    }
}
