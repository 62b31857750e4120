//! The frontier of a level: the player's own wins against the best known, by traitors and packets.

use ratatui::buffer::Buffer;
use ratatui::layout::{Constraint, Layout, Margin, Rect};
use ratatui::text::{Line, Span};

use super::state::PlayState;
use crate::game::{Level, Plan, Price, Records};
use crate::lab::plot::{Axis, Body, Chart, Dot, Plot, Series};
use crate::platform::Input;
use crate::scene::plot;
use crate::ui::actions::{Action, Offer};
use crate::ui::screen::{Context, Screen};
use crate::ui::widgets::{Column, List, header, paint_canvas};

const LIST_WIDTH: u16 = 38;
const GLOSS_ROWS: u16 = 3;

/// A point of either frontier, or of both.
struct Row {
    price: Price,
    standing: Standing,
    /// With whether it was made with help. A handout has no plans for the best known.
    plan: Option<(Plan, bool)>,
}

#[derive(Clone, Copy, PartialEq)]
enum Standing {
    /// The player's, and some known attack does better.
    Behind,
    /// The player's, and as good as the best known.
    Level,
    /// The player's, and no known attack is as good.
    Ahead,
    /// Not the player's.
    Known { proved: bool },
}

pub(super) struct Trades {
    title: String,
    rows: Vec<Row>,
    plot: Plot,
    list: List,
}

impl Trades {
    /// The level has a trade.
    pub(super) fn new(level: &Level, records: &Records) -> Self {
        let known = Vec::from_iter(level.frontier.iter().map(|point| point.price()));
        let own = records.frontier();
        let mut rows = Vec::new();
        for &(price, attack) in &own {
            let standing = if known.contains(&price) {
                Standing::Level
            } else if known.iter().any(|known| known.covers(price)) {
                Standing::Behind
            } else {
                Standing::Ahead
            };
            rows.push(Row {
                price,
                standing,
                plan: Some((attack.plan.clone(), attack.helped)),
            });
        }
        let own = Vec::from_iter(own.into_iter().map(|(price, _)| price));
        for point in level
            .frontier
            .iter()
            .filter(|point| !own.contains(&point.price()))
        {
            let plan = point.by.as_ref().or(level.solution.as_ref());
            rows.push(Row {
                price: point.price(),
                standing: Standing::Known {
                    proved: point.proved,
                },
                plan: plan
                    .filter(|_| level.solver)
                    .map(|plan| (plan.clone(), true)),
            });
        }
        rows.sort_by_key(|row| row.price);
        let mut list = List::default();
        list.chosen = rows.iter().position(Row::is_own).unwrap_or(0);
        Self {
            title: format!("{}: the frontier", level.heading()),
            plot: chart(&known, &own),
            rows,
            list,
        }
    }
}

/// A plan that wins also wins under any larger budget, so a frontier is drawn as steps.
fn chart(known: &[Price], own: &[Price]) -> Plot {
    let all = || known.iter().chain(own);
    let most = |count: fn(&Price) -> u64| all().map(count).max().unwrap_or(0) as f64;
    let fewest = all().map(|price| price.traitors).min().unwrap_or(0) as f64;
    let dots = |prices: &[Price]| {
        Vec::from_iter(
            prices
                .iter()
                .map(|price| Dot::at(price.traitors as f64, price.packets as f64)),
        )
    };
    let steps = dots(known);
    let corners = steps.windows(2).flat_map(|pair| {
        [
            (pair[0].x, pair[0].y),
            (pair[1].x, pair[0].y),
            (pair[1].x, pair[1].y),
        ]
    });
    let chart = Chart {
        x: Axis::whole(
            "traitors",
            (fewest - 1.0).max(0.0),
            most(|price| price.traitors) + 1.0,
        ),
        y: Axis::whole("packets", 0.0, most(|price| price.packets).max(1.0)),
        series: vec![
            Series::curve("best known", corners).with(dots(known)),
            Series::dots("yours", dots(own)),
        ],
        rules: Vec::new(),
    };
    Plot {
        title: String::new(),
        note: String::new(),
        body: Body::Chart(chart),
    }
}

impl Row {
    fn is_own(&self) -> bool {
        !matches!(self.standing, Standing::Known { .. })
    }

    fn badge(&self, cx: &Context) -> Line<'static> {
        let theme = &cx.theme;
        let is_helped = self.plan.as_ref().is_some_and(|(_, helped)| *helped);
        Line::from(match self.standing {
            Standing::Known { proved: true } => Span::styled("proved", theme.dim),
            Standing::Known { proved: false } => Span::styled("best known", theme.dim),
            _ if is_helped => Span::styled("helped", theme.dim),
            Standing::Behind => Span::styled("yours", theme.text),
            Standing::Level => Span::styled("yours ★", theme.strong(theme.accent)),
            Standing::Ahead => Span::styled("a record!", theme.strong(theme.good)),
        })
    }

    fn gloss(&self) -> String {
        let standing = match self.standing {
            Standing::Behind => "A known attack wins with less.",
            Standing::Level => "You have matched the best known.",
            Standing::Ahead => "No known attack wins with so little.",
            Standing::Known { proved: true } => "No attack at all wins with less.",
            Standing::Known { proved: false } => "No attack is known to win with less.",
        };
        let opening = match self.plan {
            None => "",
            Some(_) if self.is_own() => "Opening it replaces your plan, and you can undo that.",
            Some(_) => "Opening it shows how. Records made from it are marked as helped.",
        };
        format!("{standing} {opening}")
    }
}

impl Screen for Trades {
    fn offers(&self) -> Vec<Offer> {
        let open = self.rows[self.list.chosen]
            .plan
            .as_ref()
            .map(|_| (Action::Confirm, "open"));
        List::offers("choose")
            .chain(open)
            .chain([(Action::Back, "back")])
            .collect()
    }

    fn act(&mut self, action: Action, cx: &mut Context) {
        if self.list.act(action, self.rows.len()) {
            return;
        }
        cx.close();
        if action == Action::Confirm
            && let Some((plan, helped)) = self.rows[self.list.chosen].plan.clone()
        {
            cx.answer(move |state: &mut PlayState, cx| state.reopen(plan, helped, cx));
        }
    }

    fn input(&mut self, input: Input, cx: &mut Context) {
        if self.list.input(&input, self.rows.len()) && self.rows[self.list.chosen].plan.is_some() {
            self.act(Action::Confirm, cx);
        }
    }

    fn draw(&mut self, area: Rect, buf: &mut Buffer, cx: &Context) {
        let theme = &cx.theme;
        let body = header(area, buf, theme, &self.title, "fewer of both is better");
        let [body, gloss] = Layout::vertical([Constraint::Fill(1), Constraint::Length(GLOSS_ROWS)])
            .areas(body.inner(Margin::new(1, 1)));
        let [chart, list] =
            Layout::horizontal([Constraint::Fill(1), Constraint::Length(LIST_WIDTH)])
                .spacing(2)
                .areas(body);
        let canvas = plot::draw(
            &self.plot,
            chart.width.into(),
            chart.height.into(),
            theme.has_unicode(),
        );
        paint_canvas(&canvas, chart, buf, theme);
        self.list.draw(list, buf, theme, self.rows.len(), |index| {
            let row = &self.rows[index];
            let colour = if row.is_own() { theme.text } else { theme.dim };
            (row.price.to_string(), colour.into(), row.badge(cx))
        });
        let mut column = Column::new(gloss, buf, theme);
        column.gap();
        column.wrapped(&self.rows[self.list.chosen].gloss(), theme.text);
    }
}
