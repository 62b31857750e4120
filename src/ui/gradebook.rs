//! A marked class: a row for each student, and beside it their result on each level.

use std::any::Any;

use ratatui::buffer::Buffer;
use ratatui::layout::{Constraint, Layout, Margin, Rect};
use ratatui::text::{Line, Span};

use crate::classroom::{Marked, Row, Standing};
use crate::game::Attack;
use crate::platform::{Input, Mouse};
use crate::ui::actions::{Action, Offer, label_if};
use crate::ui::destination::{Destination, MarkedClass};
use crate::ui::opening::Opening;
use crate::ui::popup::{ask_sheet, page_of};
use crate::ui::screen::{Context, Screen};
use crate::ui::theme::Theme;
use crate::ui::widgets::{Column, List, header};
use crate::words::{csv_row, for_excel, plain, plural};

/// More levels than this scroll, to leave room for the remarks.
const LEVEL_ROWS: usize = 7;

pub(crate) struct GradebookScreen {
    class: MarkedClass,
    summary: Vec<String>,
    /// Its first row is the whole class.
    students: List,
    levels: List,
}

impl GradebookScreen {
    pub(crate) fn new(class: MarkedClass) -> Self {
        Self {
            summary: class.book.summary(),
            class,
            students: List::default(),
            levels: List::default(),
        }
    }

    fn row(&self) -> Option<&Row> {
        self.class
            .book
            .rows
            .get(self.students.chosen.checked_sub(1)?)
    }

    fn open(&self, cx: &mut Context) {
        let Some(row) = self.row() else {
            return cx.open(page_of("The whole class", self.summary.clone()));
        };
        let book = &self.class.book;
        let result = row.results[self.levels.chosen];
        let plan = result.file.and_then(|file| self.class.plans[file].clone());
        let Some((plan, scored)) = plan.zip(book.file(result).and_then(Marked::scored)) else {
            return cx.warn("There is no attack to watch on this level.");
        };
        let mut attack = Attack::new(book.levels[self.levels.chosen].clone(), plan);
        attack.helped = scored.helped;
        let name = format!("{} {}", row.student.label(), attack.level.name);
        cx.go(Destination::Play(Opening::Replay(attack, name)));
    }

    fn save(&self, cx: &mut Context) {
        let rows: Vec<u8> = self
            .class
            .book
            .cells()
            .into_iter()
            .flat_map(csv_row)
            .collect();
        let name = format!("{} gradebook", self.class.title);
        if let Some(path) = cx.attempt(cx.store.export(&name, "csv", &for_excel(&rows))) {
            cx.tell(format!("Saved {}", path.display()));
        }
    }

    fn draw_student(&mut self, column: &mut Column, theme: &Theme) {
        let book = &self.class.book;
        let row = &book.rows[self.students.chosen - 1];
        column.heading(
            &row.student.label(),
            &format!("{} of {}", row.points, book.out_of()),
        );
        column.gap();
        let count = book.levels.len();
        let area = column.take(count.min(LEVEL_ROWS) as u16);
        self.levels.draw(area, column.buf, theme, count, |level| {
            let standing = row.results[level].standing;
            let colour = match standing {
                Standing::Won => theme.good,
                Standing::Lost | Standing::Broken => theme.bad,
                Standing::Missing => theme.dim,
            };
            let badge = Line::styled(format!("{} ", standing.word()), colour);
            (book.levels[level].heading(), theme.text.into(), badge)
        });
        column.gap();
        let level = self.levels.chosen;
        column.wrapped(
            &book.account(&book.levels[level], row.results[level]),
            theme.strong(theme.text),
        );
        column.gap();
        for remark in &row.remarks {
            column.hanging(Span::styled("! ", theme.accent), remark, theme.text);
        }
    }
}

impl Screen for GradebookScreen {
    fn offers(&self) -> Vec<Offer> {
        let is_student = self.row().is_some();
        let level = label_if(is_student, "level");
        List::offers("student")
            .chain([
                (Action::Left, level),
                (Action::Right, level),
                (Action::Confirm, if is_student { "watch" } else { "read" }),
                (Action::Fill, "fill a sheet"),
                (Action::Save, "save"),
                (Action::Back, "back"),
            ])
            .collect()
    }

    fn act(&mut self, action: Action, cx: &mut Context) {
        let book = &self.class.book;
        match action {
            Action::Back => cx.close(),
            Action::Confirm => self.open(cx),
            Action::Fill => ask_sheet(cx),
            Action::Save => self.save(cx),
            Action::Left => _ = self.levels.act(Action::Up, book.levels.len()),
            Action::Right => _ = self.levels.act(Action::Down, book.levels.len()),
            _ => _ = self.students.act(action, 1 + book.rows.len()),
        }
    }

    fn input(&mut self, input: Input, cx: &mut Context) {
        let book = &self.class.book;
        let is_click = matches!(input, Input::Mouse(Mouse::Press, _)) && self.students.chosen > 0;
        if is_click && self.levels.input(&input, book.levels.len())
            || self.students.input(&input, 1 + book.rows.len())
        {
            self.open(cx);
        }
    }

    /// To a sheet that is opened over it.
    fn lend(&mut self) -> Option<&mut dyn Any> {
        Some(&mut self.class.book)
    }

    fn draw(&mut self, area: Rect, buf: &mut Buffer, cx: &Context) {
        let theme = &cx.theme;
        let book = &self.class.book;
        let title = format!("Gradebook: {}", self.class.title);
        let remark = format!(
            "{} · out of {}",
            plural(book.rows.len() as u64, "student"),
            book.out_of()
        );
        let body = header(area, buf, theme, &title, &remark).inner(Margin::new(1, 1));
        let list = Constraint::Length((area.width / 3).clamp(32, 48));
        let [list, details] = Layout::horizontal([list, Constraint::Max(80)])
            .spacing(3)
            .areas(body);
        self.students
            .draw(list, buf, theme, 1 + book.rows.len(), |index| {
                let Some(row) = index.checked_sub(1).map(|index| &book.rows[index]) else {
                    return (
                        "The whole class".into(),
                        theme.strong(theme.accent),
                        Line::default(),
                    );
                };
                let flag =
                    Span::styled(if row.remarks.is_empty() { "" } else { "!" }, theme.accent);
                let points = Span::styled(format!("{:>5} ", row.points.to_string()), theme.text);
                (
                    plain(&row.student.name),
                    theme.text.into(),
                    Line::from(vec![flag, points]),
                )
            });
        let mut column = Column::new(details, buf, theme);
        if self.students.chosen > 0 {
            return self.draw_student(&mut column, theme);
        }
        column.heading("The whole class", "! look into");
        column.gap();
        for line in &self.summary {
            match line.strip_prefix("  ") {
                Some(detail) => column.hanging("  ".into(), detail, theme.dim),
                None => column.wrapped(line, theme.text),
            }
        }
    }
}
