//! The title screen.

use ratatui::buffer::Buffer;
use ratatui::layout::Rect;
use ratatui::style::Style;
use ratatui::text::{Line, Span};

use super::shelves;
use crate::format::campaign;
use crate::game::Level;
use crate::platform::Input;
use crate::ui::actions::{Action, Offer};
use crate::ui::lab;
use crate::ui::play::Opening;
use crate::ui::screen::{Context, Screen};
use crate::ui::theme::{Theme, mix};
use crate::ui::widgets::{Column, List, centred, pixels};

const NAME: &str = "TURNCOAT";

type Item = (&'static str, &'static str, fn(&mut Context));

const ITEMS: [Item; 8] = [
    ("Campaign", "every level, none locked", shelves::campaign),
    ("Sandbox", "no goals, no limits", shelves::sandboxes),
    (
        "Challenges",
        "today's, and endless others",
        shelves::challenges,
    ),
    ("Lab", "test the paper's theorems", lab::open),
    ("Saved attacks", "replay, or take over", shelves::attacks),
    ("Your levels", "and the level editor", shelves::own_levels),
    ("Open a file", "a level or an attack", shelves::open_file),
    ("Quit", "", Context::close),
];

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
        let inked = row >= top
            && column >= left
            && name
                .get(column - left)
                .and_then(|pixels| pixels.get(row - top))
                == Some(&true);
        let nearness = column
            .min(columns - 1 - column)
            .min(2 * row.min(rows - 1 - row) + 1)
            .min(4) as u8;
        let (symbol, colour) = if inked {
            ("██", colour)
        } else {
            ("· ", mix(theme.background, colour, 20 + 10 * nearness))
        };
        buf.set_string(
            area.x + 2 * column as u16,
            area.y + row as u16,
            if inked || theme.is_rich() {
                symbol
            } else {
                "  "
            },
            Style::new().fg(colour),
        );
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
            (Action::Confirm, Some(level), 0) => Opening::Level(level.clone(), None).open(cx),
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
            .filter(|(_, level)| cx.home.has_records(&level.name))
            .last();
        let open = |level: &&Level| !cx.home.has_records(&level.name);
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
        let mut column = Column::new(
            centred(
                area,
                78 + 10 * spare.min((area.width - 78) / 10),
                23 + 3 * spare,
            ),
            buf,
            theme,
        );
        logo(column.take(9 + 2 * spare), column.buf, theme);
        column.line(
            Line::styled(
                "A theorem says how little harm you can do. Find out how close you can get.",
                theme.text,
            )
            .centered(),
        );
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
            (
                label.into(),
                theme.strong(theme.text),
                Span::styled(remark + " ", theme.dim).into(),
            )
        };
        self.list.draw(
            menu,
            column.buf,
            theme,
            ITEMS.len() + usize::from(next.is_some()),
            row,
        );
        column.gap();
        column.line(
            Line::styled(
                "After Maurer and Tixeuil's \"A Scalable Byzantine Grid\"",
                theme.dim,
            )
            .centered(),
        );
    }
}
