//! Captions are read as a viewer would read them, and checked against the engines and the script.

use super::{Film, View};
use crate::engine::{Adversary, Monitor, Outcome, folded};
use crate::explain::probe::Probe;
use crate::explain::strand::EndState;
use crate::explain::tests::{attacks, flooders, numbers, takeover};
use crate::explain::{Arrow, Diagram};
use crate::format::campaign;
use crate::game::{Goal, Level, Measure, Plan, Verdict};
use crate::grid::{Cell, Edge, Place, Pos, Side};
use crate::protocol::{Forged, Hearing, Rules, Slot, Value};
use crate::theory::Reliability;

/// As on a level with this goal, or on a sandbox.
fn film((rules, adversary): &(Rules, Adversary), goal: Option<Goal>) -> Film {
    let outcome = &folded::run(rules, adversary);
    let run = EndState {
        rules,
        adversary,
        outcome,
    };
    let (strands, has_failed) = match goal {
        Some(goal) => {
            let tally = goal.tally(outcome, &Reliability::of(rules.grid, &adversary.traitors));
            (run.of_goal(&goal, tally), goal.shortfall(tally) > 0)
        }
        None => (run.with_no_goal(), outcome.fooled.is_empty()),
    };
    Monitor::unstopped(|monitor| Film::direct(run, &strands, has_failed, monitor))
}

fn film_of_level(level: &Level, plan: &Plan) -> Film {
    let verdict = Verdict::of(level, plan).unwrap();
    Monitor::unstopped(|monitor| Film::of(verdict.played(level), &verdict, monitor))
}

fn captions(film: &Film) -> String {
    film.shots
        .iter()
        .map(|shot| shot.caption.clone() + "\n")
        .collect()
}

fn ends_in_a_block(film: &Film) -> bool {
    matches!(film.frames.last().unwrap().view, View::Block(_))
}

struct Referee<'a> {
    rules: &'a Rules,
    adversary: &'a Adversary,
    outcome: Outcome,
}

impl Referee<'_> {
    fn place(&self, diagram: &Diagram, cell: Cell) -> Place {
        self.rules.grid.child(diagram.block, cell)
    }

    /// A forged arrow between nodes is one that the script sends.
    fn is_scripted(&self, diagram: &Diagram, arrow: &Arrow) -> bool {
        let conduct = self.adversary.conduct(&diagram.value);
        let sender = self.place(diagram, arrow.from).pos;
        let sends = |forged: &Forged| match *forged {
            Forged::Cross { by, side, .. } => (by, side) == (sender, arrow.side),
            Forged::Local { by, slots, .. } => {
                let centre = |slot: Slot| slot.centre().map(|offset| arrow.from.moved(offset));
                by == sender
                    && slots
                        .towards(arrow.side)
                        .iter()
                        .any(|slot| centre(slot) == arrow.centre)
            }
        };
        conduct.floods.contains(&sender) || conduct.forged.iter().any(sends)
    }

    /// Whether forgeries alone make any node of `block` hear anything.
    fn is_turned(&self, value: &Value, block: Place) -> bool {
        let monitor = Monitor::default();
        let probe = Probe::new(self.rules, self.adversary, value, &monitor);
        let is_heard = |hearing| !probe.hear(hearing, &Edge::NONE).unwrap().is_empty();
        let is_turned_from = |side| Hearing::all(self.rules, block, side).any(is_heard);
        Side::ALL.into_iter().any(is_turned_from)
    }

    fn is_true_of_the_grid(&self, caption: &str) -> bool {
        let counts = self.outcome.counts();
        let all = self.rules.grid.nodes();
        let has = |words| caption.contains(words);
        match numbers(caption)[..] {
            [] => has("from the start") && has("\"") == (counts.fooled() > 0),
            [informed] => {
                has("the truth alone") && (informed, counts.harmed()) == (counts.informed, 0)
            }
            [traitors, harmed, of] if has("starve") => {
                [traitors, harmed, of, 0] == [counts.traitors, counts.starved, all, counts.fooled()]
            }
            [traitors, harmed, of] => {
                [traitors, harmed, of, 0] == [counts.traitors, counts.fooled(), all, counts.starved]
            }
            ref four => four == [counts.traitors, counts.fooled(), all, counts.starved],
        }
    }

    /// `last` is the shot's last frame.
    fn is_true_of_a_block(&self, caption: &str, last: &Diagram) -> bool {
        let rules = self.rules;
        let grid = self.rules.grid;
        let numbers = numbers(caption);
        let has = |words| caption.contains(words);
        let claim = last.arrows.iter().find(|arrow| arrow.centre.is_none());
        let vouch = last.arrows.iter().find(|arrow| arrow.centre.is_some());
        let named = |at: usize| Pos::new(numbers[at] as u32, numbers[at + 1] as u32);
        let member = |at: usize| Place::new(last.block.tier - 1, named(at));
        let believes = |cell| (last.believers | last.partial).has(cell);
        let traitors = &self.adversary.traitors;
        let is_traitor = |arrow: &Arrow| traitors.contains(grid, self.place(last, arrow.from).pos);
        let is_heeded = claim
            .and_then(|claim| claim.from.checked_move(grid.n, claim.side.offset()))
            .is_some_and(believes);
        let count = last.tally.as_ref().map(|tally| u64::from(tally.count()));
        if has("touch") {
            let claim = claim.unwrap();
            let vouch = vouch.unwrap();
            let pair = [claim, vouch].map(|arrow| self.place(last, arrow.from));
            let are_guilty = if has("Two traitors") {
                is_traitor(claim) && is_traitor(vouch)
            } else {
                pair.iter().all(|&block| self.is_turned(&last.value, block))
            };
            are_guilty
                && is_heeded
                && pair[0].pos.touches(pair[1].pos)
                && vouch.centre == Some(claim.from)
        } else if has(" of ") && has("vote") && has(" turn") {
            let is_quorum = count == Some(numbers[0]) && numbers[0] >= rules.quorum.into();
            let is_named = has(Place::noun(last.block.tier)) && numbers[1] == u64::from(grid.n);
            is_quorum && is_named && self.is_turned(&last.value, last.block)
        } else if has("counted") {
            count == Some(numbers[4])
                && numbers.last() == Some(&rules.quorum.into())
                && numbers[4] < rules.quorum.into()
        } else if has("claim is enough") {
            !rules.zones && is_heeded
        } else if has("A traitor claims") {
            is_traitor(claim.unwrap()) && is_heeded && believes(vouch.unwrap().from)
        } else if has("comes round it too") {
            is_heeded
                && self.place(last, claim.unwrap().from) == member(0)
                && vouch.unwrap().centre == Some(claim.unwrap().from)
        } else if has("on the border casts") {
            is_traitor(claim.unwrap()) && Some(claim.unwrap().from) == last.author
        } else if has("lies over the border") || has("in good faith") {
            believes(last.author.unwrap())
        } else if has("holds the source") {
            member(0) == rules.source_at(last.block.tier - 1)
        } else if caption.starts_with("So ") {
            believes(grid.cell(member(0)))
        } else if has("to get past") {
            numbers == [self.outcome.counts().traitors]
        } else if has("sets out") {
            !last.arrows.is_empty() && last.arrows.iter().all(is_traitor)
        } else if has("no vouch came") {
            self.place(last, claim.unwrap().from) == member(2)
                && !last.believers.has(grid.cell(member(0)))
                || last.block.tier > 1
        } else if has("nobody there gave one") {
            grid.ring(member(0))
                .all(|place| !believes(grid.cell(place)))
                && vouch.is_none_or(|vouch| {
                    !vouch.heard
                        || Some(vouch.from.moved(vouch.side.offset()))
                            == last.author.or(last.source)
                })
        } else if has("are cut") {
            last.crossed
                .cells()
                .all(|cell| last.traitors.has(cell) || Some(cell) == last.author.or(last.source))
        } else if has("nothing was sent") {
            u64::from(last.crossed.count()) == numbers[0]
                && count.unwrap() + numbers[0] == u64::from(grid.n)
        } else if has("cast no vote") {
            traitors.contains(grid, named(1))
                && !last.tally.as_ref().unwrap().lanes[numbers[0] as usize].1
        } else if has("kept quiet") {
            numbers[2] <= traitors.count_in(grid, grid.rect(last.block))
        } else if has("Nobody claimed") || has("was heard by anyone") || has("No claim got") {
            last.believers.is_empty()
        } else {
            // The rest say that what is lit went without, which at the nodes is all or nothing.
            let reasons = [
                "No neighbour of",
                "cut",
                "no claim came",
                "ignores",
                "never",
                "too few lanes",
                "not this one",
            ];
            reasons.into_iter().any(has)
                && (last.block.tier > 1 || !(last.lit - last.believers).is_empty())
        }
    }
}

#[test]
fn the_last_frame_is_the_score_and_every_caption_is_true_and_can_be_read() {
    let mut risen = 0;
    let mut died = 0;
    for (case, attack) in attacks(&[(10, 1, 60), (4, 2, 100), (10, 2, 12), (3, 3, 24)]).enumerate()
    {
        let (rules, adversary) = &attack;
        let goal = match case % 3 {
            0 => Some(Goal::at_least(Measure::Fooled, rules.grid.nodes())),
            1 => Some(Goal::at_least(Measure::Harmed, 1)),
            _ => None,
        };
        let film = film(&attack, goal);
        let referee = Referee {
            rules,
            adversary,
            outcome: folded::run(rules, adversary),
        };
        let end = film.moment(film.frame_at(film.length));
        assert!(film.timeline.frame(end).same(&referee.outcome));
        for (index, shot) in film.shots.iter().enumerate() {
            let words = shot.caption.split_whitespace().count() as u32;
            assert!(
                words * 60_000 <= 200 * film.time_of(index),
                "{}",
                shot.caption
            );
            let frame = &film.frames[shot.frames.end - 1];
            let is_true = match &frame.view {
                View::Grid(_) => referee.is_true_of_the_grid(&shot.caption),
                View::Block(last) => referee.is_true_of_a_block(&shot.caption, last),
            };
            assert!(is_true, "case {case}: {}\n{frame:?}", shot.caption);
        }
        for frame in &film.frames {
            let View::Block(diagram) = &frame.view else {
                continue;
            };
            let mut forged = diagram
                .arrows
                .iter()
                .filter(|arrow| arrow.forged && diagram.block.tier == 1);
            assert!(
                forged.all(|arrow| referee.is_scripted(diagram, arrow)),
                "case {case}: {diagram:?}"
            );
        }
        risen += usize::from(captions(&film).contains("border votes for"));
        died += usize::from(ends_in_a_block(&film));
    }
    assert!(
        risen > 20 && died > 20,
        "{risen} films rose, and {died} ended where a lie died"
    );
}

#[test]
fn the_takeover_rises_tier_by_tier_in_about_half_a_minute() {
    let film = film(&takeover(), None);
    assert!((24_000..32_000).contains(&film.length), "{}", film.length);
    insta::assert_snapshot!("takeover", captions(&film));
}

#[test]
fn a_failed_attack_ends_where_the_lie_died() {
    let five = flooders(2, (55, 55), &[50, 52, 54, 56, 58].map(|row| (row, 59)));
    let lone = flooders(1, (7, 7), &[(3, 3)]);
    let contained = flooders(2, (55, 55), &[(24, 24), (24, 25)]);
    let lost = Some(Goal::at_least(Measure::Fooled, 9_000));
    let films = [film(&lone, None), film(&five, None), film(&contained, lost)];
    assert!(films.iter().all(ends_in_a_block));
    insta::assert_snapshot!("failures", films.map(|film| captions(&film)).join("\n"));
}

#[test]
fn a_winning_film_leaves_out_lies_that_died_and_did_not_matter() {
    let of_solution = |name| {
        let level = campaign::find(name).unwrap();
        captions(&film_of_level(&level, level.solution.as_ref().unwrap()))
    };
    for name in ["a-quiet-word", "six-lanes", "postal-vote", "the-provinces"] {
        let told = of_solution(name);
        assert!(
            !told.contains("no vouch came") && !told.contains("needed"),
            "{name}: {told}"
        );
    }
    let silence = campaign::find("cold-shoulder").unwrap();
    let told = captions(&film_of_level(
        &silence,
        &Plan::flooding(vec![Pos::new(1, 1)], "retreat"),
    ));
    assert!(
        told.contains("are cut") && !told.contains("retreat"),
        "{told}"
    );
    // Here the goal is that the lie stops short of the sentinels.
    assert!(of_solution("sentinels").contains("counted 5 votes"));
}

#[test]
fn a_film_among_nodes_opens_on_the_first_believer() {
    // The ambassador hears a lone traitor, for whom a fooled node vouches.
    let level = campaign::find("pass-it-on").unwrap();
    let told = captions(&film_of_level(&level, level.solution.as_ref().unwrap()));
    assert!(told.starts_with("Two traitors touch"), "{told}");
}
