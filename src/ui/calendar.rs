//! A month of daily challenges, with the player's result on each.

use jiff::ToSpan;
use jiff::civil::{Date, date};
use ratatui::buffer::Buffer;
use ratatui::layout::{Constraint, Layout, Margin, Position, Rect};
use ratatui::text::{Line, Span};

use super::actions::{Action, Offer, unlabelled};
use super::popup::{Page, make_challenge};
use super::screen::{Context, Screen};
use super::widgets::{Column, centred, figures, header, medal, record_lines, wrap};
use crate::game::{Category, Level, Medal, Records};
use crate::platform::{Input, Mouse};
use crate::solver::{self, Kind};
use crate::words::{figure, plural};

/// Any date has a challenge, but a calendar has to start somewhere.
const EARLIEST: Date = date(2000, 1, 1);
const DAY: (u16, u16) = (5, 3);
const DETAILS_WIDTH: u16 = 40;

pub(crate) struct Calendar {
    today: Date,
    chosen: Date,
    /// For each day of the chosen month.
    records: Vec<Records>,
    streak: u64,
    /// Where each day was last drawn.
    places: Vec<(Rect, Date)>,
}

impl Calendar {
    pub(crate) fn new(cx: &Context) -> Self {
        let today = cx.host.today().max(EARLIEST);
        let mut calendar = Self {
            today,
            chosen: today,
            records: Vec::new(),
            streak: 0,
            places: Vec::new(),
        };
        calendar.read(cx);
        calendar
    }

    fn days(&self) -> impl Iterator<Item = Date> + use<> {
        let first = self.chosen.first_of_month();
        first.series(1.day()).take(first.days_in_month() as usize)
    }

    fn read(&mut self, cx: &Context) {
        let records = |day| cx.store.records_as_set(&solver::daily_name(day));
        self.records = self.days().map(records).collect();
        let is_won = |day: &Date| cx.store.has_won(&solver::daily_name(*day));
        // Today's is not missed until the day is over.
        let back = self
            .today
            .series((-1).day())
            .skip(usize::from(!is_won(&self.today)));
        self.streak = back.take_while(is_won).count() as u64;
    }

    fn choose(&mut self, day: Date, cx: &Context) {
        let before = std::mem::replace(&mut self.chosen, day.clamp(EARLIEST, self.today));
        if before.first_of_month() != self.chosen.first_of_month() {
            self.read(cx);
        }
    }

    /// The level as it was won on `day`, with the records.
    fn result(&self, day: Date) -> Option<(&Level, &Records)> {
        let records = &self.records[day.day() as usize - 1];
        Some((&records.get(Category::Nodes)?.attack.level, records))
    }

    fn draw_month(&mut self, area: Rect, buf: &mut Buffer, cx: &Context) {
        let theme = &cx.theme;
        let mut column = Column::new(area, buf, theme);
        column.heading(&self.chosen.strftime("%B %Y").to_string(), "");
        column.text(" Mon  Tue  Wed  Thu  Fri  Sat  Sun", theme.dim);
        let grid = column.area;
        let offset = self
            .chosen
            .first_of_month()
            .weekday()
            .to_monday_zero_offset() as u16;
        self.places.clear();
        for (index, day) in (offset..).zip(self.days()) {
            let (x, y) = (grid.x + index % 7 * DAY.0, grid.y + index / 7 * DAY.1);
            let place = Rect::new(x, y, DAY.0, 2).intersection(grid);
            let mut cell = Column::new(place, buf, theme);
            let style = match day.cmp(&self.today) {
                std::cmp::Ordering::Less => theme.text.into(),
                std::cmp::Ordering::Equal => theme.strong(theme.accent),
                std::cmp::Ordering::Greater => theme.dim.into(),
            };
            let mark = if day == self.chosen { '▸' } else { ' ' };
            cell.text(&format!("{mark}{:>2}", day.day()), style);
            let won = self
                .result(day)
                .map_or_else(Vec::new, |(level, records)| medals(level, records));
            let marks = won.into_iter().map(|won| medal(Some(won), theme));
            cell.line(Line::from_iter(
                std::iter::once(Span::raw(" ")).chain(marks),
            ));
            if day == self.chosen {
                buf.set_style(place, theme.chosen());
            }
            self.places.push((place, day));
        }
    }

    fn draw_details(&self, column: &mut Column, cx: &Context) {
        let theme = &cx.theme;
        let kind = Kind::of_day(self.chosen);
        column.heading(kind.title, &self.chosen.to_string());
        column.gap();
        column.wrapped(&format!("{}.", kind.about), theme.text);
        column.gap();
        match self.result(self.chosen) {
            Some((level, records)) => {
                column.lines(record_lines(level, figures(records), &[], theme))
            }
            None => column.text("Not won yet.", theme.dim),
        }
        column.gap();
        column.text("★ par   ☆ near par   ✓ won", theme.dim);
    }
}

/// One for each record that the level shows. With none to play for, the win is the only mark.
fn medals(level: &Level, records: &Records) -> Vec<Medal> {
    let medal = |category| Some(records.get(category)?.medal(category, level));
    let mut medals = Vec::from_iter(Category::shown(level).filter_map(medal));
    medals.extend(medals.is_empty().then_some(Medal::Bronze));
    medals
}

/// A result to paste. It tells how far each record is from par, and nothing of the plan.
fn boast(day: Date, level: &Level, records: &Records) -> String {
    let mut lines = vec![format!("Turncoat {day}, {}: won", Kind::of_day(day).title)];
    for category in Category::shown(level) {
        let Some((record, par)) = records.get(category).zip(category.par(level)) else {
            continue;
        };
        let sign = ["✓", "☆", "★"][record.medal(category, level) as usize];
        let gap = figure(record.value.abs_diff(par.value));
        let distance = if record.value == par.value {
            "par".into()
        } else if category.beats(record.value, par.value) {
            format!("{gap} better than par")
        } else {
            format!("{gap} off par")
        };
        let help = if record.attack.helped {
            ", with help"
        } else {
            ""
        };
        lines.push(format!(
            "{sign} {}: {distance}{help}",
            category.words(level)
        ));
    }
    if lines.len() == 1 && records.attacks().all(|attack| attack.helped) {
        lines[0] += " with help";
    }
    lines.join("\n")
}

/// The text is shown too, since a terminal may refuse to copy and not say so.
fn copy(text: String, cx: &mut Context) {
    cx.host.copy(&text);
    let page = Page::new("Copied", move |width, cx| {
        let own = text
            .lines()
            .map(|line| Line::styled(line.to_owned(), cx.theme.accent));
        let remark = "It gives no answer away. If nothing was copied, select it here.";
        let remark = wrap(remark, width)
            .into_iter()
            .map(|row| Line::styled(row, cx.theme.dim));
        own.chain([Line::default()]).chain(remark).collect()
    });
    cx.open(page.widest(64));
}

impl Screen for Calendar {
    fn offers(&self) -> Vec<Offer> {
        let mut offers = vec![(Action::Confirm, "play")];
        offers.extend(
            self.result(self.chosen)
                .map(|_| (Action::Share, "copy result")),
        );
        offers.extend(Action::ARROWS.map(|arrow| (arrow, "day")));
        offers.extend([
            (Action::FarUp, "month before"),
            (Action::FarDown, ""),
            (Action::Back, "back"),
        ]);
        offers.extend(unlabelled(&[
            Action::FarLeft,
            Action::FarRight,
            Action::Last,
        ]));
        offers
    }

    fn act(&mut self, action: Action, cx: &mut Context) {
        let day = self.chosen;
        match (action, action.direction()) {
            (_, Some(((down, right), true))) => {
                self.choose(day.saturating_add((down + right).months()), cx)
            }
            (_, Some(((down, right), false))) => {
                self.choose(day.saturating_add((7 * down + right).days()), cx)
            }
            (Action::Last, _) => self.choose(self.today, cx),
            (Action::Confirm, _) => make_challenge(cx, move || solver::daily(day)),
            (Action::Share, _) if let Some((level, records)) = self.result(day) => {
                copy(boast(day, level, records), cx);
            }
            _ => cx.close(),
        }
    }

    fn input(&mut self, input: Input, cx: &mut Context) {
        let under = |at: Position| self.places.iter().find(|(place, _)| place.contains(at));
        match input {
            Input::Mouse(Mouse::WheelUp, _) => self.act(Action::FarUp, cx),
            Input::Mouse(Mouse::WheelDown, _) => self.act(Action::FarDown, cx),
            Input::Mouse(Mouse::Press, at) => match under(at) {
                Some(&(_, day)) if day == self.chosen => self.act(Action::Confirm, cx),
                Some(&(_, day)) => self.choose(day, cx),
                None => {}
            },
            _ => {}
        }
    }

    fn resume(&mut self, cx: &mut Context) {
        self.today = cx.host.today().max(self.chosen);
        self.read(cx);
    }

    fn draw(&mut self, area: Rect, buf: &mut Buffer, cx: &Context) {
        let streak = match self.streak {
            0 => String::new(),
            days => format!("{} won in a row", plural(days, "day")),
        };
        let body = header(area, buf, &cx.theme, "Calendar", &streak).inner(Margin::new(1, 1));
        let widths = [7 * DAY.0, DETAILS_WIDTH].map(Constraint::Length);
        let [month, details] = Layout::horizontal(widths).spacing(3).areas(centred(
            body,
            7 * DAY.0 + 3 + DETAILS_WIDTH,
            2 + 6 * DAY.1,
        ));
        self.draw_month(month, buf, cx);
        self.draw_details(&mut Column::new(details, buf, &cx.theme), cx);
    }
}
