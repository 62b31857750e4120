//! The workshop's list of parts, with the price of the chosen one and the levels that use it.

use std::sync::Arc;

use ratatui::buffer::Buffer;
use ratatui::layout::{Constraint, Layout, Margin, Rect};
use ratatui::text::Span;

use super::deeds;
use super::savings::{Appraised, Refit, wins};
use crate::game::{Attack, Formation, Level, Library, Recipe};
use crate::grid::Place;
use crate::platform::Input;
use crate::protocol::Hearing;
use crate::ui::actions::{Action, Offer, label_if};
use crate::ui::job::Job;
use crate::ui::play::state::PlayState;
use crate::ui::screen::{Context, Screen};
use crate::ui::widgets::{Column, List, cut, header};
use crate::words::{figure, plural, quoted};

#[derive(Clone)]
enum Row {
    KeepBallot(Hearing),
    KeepFormation(Place),
    Recipe(Arc<Recipe>),
    Formation(Formation),
}

pub(crate) struct Workshop {
    /// What can be kept from the board beneath.
    keepable: Vec<Row>,
    library: Library,
    wins: Arc<[(&'static Level, u64, Attack)]>,
    rows: Vec<Row>,
    list: List,
    /// Of the chosen recipe, once that is known.
    appraised: Option<Arc<Appraised>>,
    appraising: Job<Arc<Appraised>>,
}

impl Workshop {
    pub(crate) fn new(state: &PlayState, cx: &mut Context) -> Self {
        let block = state.focus.view.block();
        let ballot = state.focus.picked.filter(|picked| picked.at.tier > 0);
        let own = state.plan().edit(&state.level).formation(block, "".into());
        let keepable = [
            ballot.map(Row::KeepBallot),
            own.ok().map(|_| Row::KeepFormation(block)),
        ];
        let mut workshop = Self {
            keepable: keepable.into_iter().flatten().collect(),
            library: Library::default(),
            wins: Arc::new([]),
            rows: Vec::new(),
            list: List::default(),
            appraised: None,
            appraising: Job::default(),
        };
        workshop.resume(cx);
        workshop
    }

    fn appraise(&mut self, cx: &Context) {
        (self.appraised, self.appraising) = Default::default();
        if let Some(Row::Recipe(recipe)) = self.rows.get(self.list.chosen).cloned() {
            let wins = self.wins.clone();
            let is_helped = self.library.is_helped(&recipe);
            self.appraising = Job::start(cx, move |monitor| {
                Appraised::of(&recipe, is_helped, &wins, monitor).map(Arc::new)
            });
        }
    }

    fn draw_recipe(&self, recipe: &Recipe, column: &mut Column) {
        let theme = column.theme;
        let (kind, noun) = match recipe.ballot_side() {
            Some(_) => ("A whole ballot", Place::noun(recipe.tier)),
            None => ("One vote", Place::noun(recipe.tier + 1)),
        };
        column.text(&format!("{kind} of a {noun}."), theme.text);
        let Some(appraised) = &self.appraised else {
            return;
        };
        match &appraised.bench {
            Ok(bench) => {
                let traitors = plural(bench.plan.traitors.len() as u64, "traitor");
                let price = format!("{traitors}, {}", plural(bench.packets, "packet"));
                column.text(&price, theme.strong(theme.text));
            }
            Err(refusal) => column.wrapped(&format!("It fits no bench: {refusal}"), theme.bad),
        }
        column.gap();
        if appraised.uses.is_empty() {
            return column.wrapped("None of your records for packets uses it yet.", theme.dim);
        }
        column.heading("In your records", "packets");
        for used in &appraised.uses {
            let now = figure(used.packets);
            let change = match used.refit {
                Refit::Same => Span::styled(now, theme.text),
                Refit::Fails => Span::styled(format!("{now}, would lose"), theme.bad),
                Refit::Wins(packets, _) if packets < used.packets => Span::styled(
                    format!("{now} → {}", figure(packets)),
                    theme.strong(theme.good),
                ),
                Refit::Wins(packets, _) => {
                    Span::styled(format!("{now} → {}", figure(packets)), theme.dim)
                }
            };
            let title = cut(
                &used.level.heading(),
                column.width().saturating_sub(change.width() + 1),
            );
            column.pair(title, change);
        }
    }
}

impl Row {
    fn label(&self) -> String {
        match self {
            Self::KeepBallot(_) => "Keep the picked ballot…".into(),
            Self::KeepFormation(_) => "Keep these traitors…".into(),
            Self::Recipe(recipe) => recipe.quoted(),
            Self::Formation(formation) => quoted(&formation.name),
        }
    }
}

impl Screen for Workshop {
    fn offers(&self) -> Vec<Offer> {
        let open = (!self.rows.is_empty()).then_some((Action::Confirm, "use it"));
        List::offers(label_if(self.rows.len() > 1, "choose"))
            .chain(open)
            .chain([(Action::Back, "back")])
            .collect()
    }

    fn act(&mut self, action: Action, cx: &mut Context) {
        if self.list.act(action, self.rows.len()) {
            return self.appraise(cx);
        }
        let Some(row) = self
            .rows
            .get(self.list.chosen)
            .filter(|_| action == Action::Confirm)
            .cloned()
        else {
            return cx.close();
        };
        let appraised = self.appraised.clone();
        cx.answer(move |state: &mut PlayState, cx| {
            // The bench may have changed it.
            state.library = cx.store.library();
            match row {
                Row::KeepBallot(ballot) => cx.open(deeds::keep_ballot(ballot, state)),
                Row::KeepFormation(block) => cx.open(deeds::keep_formation(block, state)),
                Row::Recipe(recipe) => {
                    cx.open(deeds::with_recipe(&recipe, appraised.as_deref(), state))
                }
                Row::Formation(formation) => cx.open(deeds::with_formation(&formation, state)),
            }
        });
    }

    fn input(&mut self, input: Input, cx: &mut Context) {
        let before = self.list.chosen;
        if self.list.input(&input, self.rows.len()) {
            self.act(Action::Confirm, cx);
        } else if self.list.chosen != before {
            self.appraise(cx);
        }
    }

    fn poll(&mut self, _: &mut Context) -> bool {
        self.appraising.take_into(&mut self.appraised)
    }

    fn resume(&mut self, cx: &mut Context) {
        self.library = cx.store.library();
        self.wins = wins(&cx.store).into();
        let recipes = self
            .library
            .recipes()
            .iter()
            .rev()
            .cloned()
            .map(Row::Recipe);
        let formations = self
            .library
            .formations()
            .iter()
            .rev()
            .cloned()
            .map(Row::Formation);
        self.rows = self
            .keepable
            .iter()
            .cloned()
            .chain(formations)
            .chain(recipes)
            .collect();
        self.list.chosen = self.list.chosen.min(self.rows.len().saturating_sub(1));
        self.appraise(cx);
    }

    fn draw(&mut self, area: Rect, buf: &mut Buffer, cx: &Context) {
        let theme = &cx.theme;
        let body = header(area, buf, theme, "Workshop", "").inner(Margin::new(1, 1));
        let [list, details] = Layout::horizontal([Constraint::Length(32), Constraint::Max(60)])
            .spacing(3)
            .areas(body);
        self.list.draw(list, buf, theme, self.rows.len(), |index| {
            (self.rows[index].label(), theme.text.into(), "".into())
        });
        let Some(row) = self.rows.get(self.list.chosen) else {
            let words = "Nothing is kept yet. Come here with traitors on the board, or with a ballot picked, to keep them. Your recipes are here too.";
            return Column::new(body, buf, theme).wrapped(words, theme.text);
        };
        let mut column = Column::new(details, buf, theme);
        column.heading(&row.label(), "");
        column.gap();
        let words = match row {
            Row::Recipe(recipe) => return self.draw_recipe(recipe, &mut column),
            Row::KeepBallot(_) => "Keeps every lane of it, each with its own arrows. Another ballot can then be forged in the same way, from any side.".into(),
            Row::KeepFormation(_) => "Keeps where your traitors stand on this board, without their orders. They can then be placed again, turned any way.".into(),
            Row::Formation(formation) => format!(
                "A formation of {}, for a block {} nodes wide. It is placed in the one that holds the cursor.",
                plural(formation.traitors.len() as u64, "traitor"),
                figure(formation.span)
            ),
        };
        column.wrapped(&words, theme.text);
    }
}
