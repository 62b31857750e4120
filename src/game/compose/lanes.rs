//! Choosing the lanes and sides of a verb, by trying which reach the most nodes.

use super::{Answers, Composer, Question};
use crate::engine::Watch;
use crate::game::advice::hearers;
use crate::game::script::lane_words;
use crate::game::{Line, Stuff, Turn, Verb};
use crate::grid::Side;
use crate::words::plural;

impl Composer<'_> {
    pub(super) fn with_lanes(&self, line: Line, answers: &mut Answers) -> Result<Line, Question> {
        let (n, quorum, usual) =
            (self.stage.rules.grid.n, self.stage.rules.quorum, self.stage.default_lanes().len() as u32);
        let counts = (1..=usual).rev().chain(usual + 1..=n).map(|count| {
            let gloss = match count.cmp(&quorum) {
                std::cmp::Ordering::Greater => {
                    "Past the quorum, so even a voter who ignores the vote in its own name hears enough."
                }
                std::cmp::Ordering::Equal => {
                    "Just the quorum. The impersonated voters ignore their own votes, and fall one short."
                }
                std::cmp::Ordering::Less => "Short of the quorum, unless other lanes really carry it.",
            };
            (plural(count.into(), "lane"), gloss, Some(count))
        });
        let mut choices: Vec<_> = counts.collect();
        choices.insert(1, ("Pick them one by one...".into(), "Choose whose votes to forge.", None));
        let Some(count) = answers.ask("On how many lanes?", choices)? else {
            let mut lanes = Vec::new();
            loop {
                let done = (!lanes.is_empty()).then(|| (format!("Done: {}", lane_words(&lanes)), "", None));
                let left = (0..n)
                    .filter(|lane| !lanes.contains(lane))
                    .map(|lane| (format!("Add lane {lane}"), "", Some(lane)));
                let Some(lane) = answers.ask("Which lanes?", done.into_iter().chain(left).collect())? else {
                    return Ok(on_lanes(&line, lanes));
                };
                lanes.push(lane);
                lanes.sort_unstable();
            }
        };
        // At a bare quorum or below, whose votes are forged is the player's puzzle and not the menu's.
        Ok(self.best(
            self.windows(count)
                .take(if count > quorum { usize::MAX } else { 1 })
                .map(|lanes| on_lanes(&line, lanes)),
        ))
    }

    /// Every run of `count` lanes, the middle one first.
    fn windows(&self, count: u32) -> impl Iterator<Item = Vec<u32>> {
        let spare = self.stage.rules.grid.n - count;
        [spare / 2].into_iter().chain(0..=spare).map(move |first| (first..first + count).collect())
    }

    /// The plain `turn`, unless other sides or lanes reach more of the cluster.
    pub(super) fn best_turn(&self, turn: Turn) -> Line {
        let sides = Side::ALL.into_iter().flat_map(|claim| claim.flanks().map(|vouch| (claim, vouch)));
        let turns = sides.map(|(claim, vouch)| Turn {
            claim: Some(claim),
            vouch: self.stage.rules.zones.then_some(vouch),
            ..turn.clone()
        });
        let turns = turns.filter(|turn| self.stage.turn_sides(turn).is_ok()).map(Line::Turn);
        let usual = self.stage.default_lanes().len() as u32;
        let detailed = turns.flat_map(|turn| self.windows(usual).map(move |lanes| on_lanes(&turn, lanes)));
        self.best([Line::Turn(turn.clone())].into_iter().chain(detailed))
    }

    /// The first of the lines that reach the most nodes. For a district, which is slower to try, the first.
    fn best(&self, mut lines: impl Iterator<Item = Line>) -> Line {
        let first = lines.next().expect("there is always a plain choice");
        if first.place().tier > 1 {
            return first;
        }
        let stage = self.stage.only(first.place());
        let reach = |line: &Line| {
            let adversary = stage.compile([line]).expect("only well-formed lines are offered");
            let parts = if line.verb() == Verb::Turn {
                stage.unfold(line).unwrap_or_default()
            } else {
                vec![line.clone()]
            };
            let heard = parts.iter().filter_map(|part| match part {
                Line::Stuff(stuff) => {
                    Some(hearers(&stage.rules, &adversary, stuff, &Watch::default()).whole())
                }
                _ => None,
            });
            heard.reduce(|claim, vouch| claim & vouch).unwrap_or_default().count()
        };
        [first]
            .into_iter()
            .chain(lines)
            .min_by_key(|line| std::cmp::Reverse(reach(line)))
            .expect("there is a first")
    }
}

fn on_lanes(line: &Line, chosen: Vec<u32>) -> Line {
    let mut line = line.clone();
    if let Line::Stuff(Stuff { lanes, .. }) | Line::Turn(Turn { lanes, .. }) = &mut line {
        *lanes = Some(chosen);
    }
    line
}
