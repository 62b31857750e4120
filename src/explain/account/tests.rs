//! Accounts are read as a player would read them, and checked against the plan and the engine.

use super::account;
use super::summary::tell;
use crate::engine::{Monitor, folded};
use crate::explain::strand::{EndState, Strand};
use crate::explain::tests::{attacks, numbers};
use crate::format::campaign;
use crate::game::{Level, Line, Order, Plan, Verdict};
use crate::grid::{Place, Pos, Side};
use crate::protocol::{Packet, Topic, Value};
use crate::rivals::Contender;

fn told(level: &Level, plan: &Plan) -> String {
    let verdict = Verdict::of(level, plan).unwrap();
    let level = verdict.played(level);
    Monitor::unstopped(|monitor| account(level, &plan.choices, &verdict, monitor)).join(" ")
}

fn flooding(traitors: &[(u32, u32)]) -> Plan {
    Plan::flooding(traitors.iter().copied().map(Pos::from).collect(), "retreat")
}

#[test]
fn every_account_of_a_lie_names_real_traitors_real_believers_and_a_real_quorum() {
    let mut pairs = 0;
    let mut ballots = 0;
    for (rules, adversary) in attacks(&[(10, 1, 80), (4, 2, 120), (10, 2, 8), (3, 3, 16)]) {
        let grid = rules.grid;
        let outcome = folded::run(&rules, &adversary);
        let run = EndState {
            rules: &rules,
            adversary: &adversary,
            outcome: &outcome,
        };
        for strand in run.with_no_goal() {
            let sentences = Monitor::unstopped(|monitor| tell(run, &strand, false, monitor));
            assert!(!sentences.is_empty(), "{strand:?}");
            let Strand::Reached(lie, _) = &strand else {
                continue;
            };
            let believers = run.believers(lie);
            let said = numbers(&sentences[0]);
            let pos = |at: usize| Pos::new(said[at] as u32, said[at + 1] as u32);
            let conduct = adversary.conduct(lie);
            let lies = |node: Pos| {
                conduct.floods.contains(&node)
                    || conduct.forged.iter().any(|sent| sent.sender() == node)
            };
            if sentences[0].contains("touch") {
                assert!(
                    lies(pos(0)) && lies(pos(2)) && pos(0).touches(pos(2)),
                    "{sentences:?}"
                );
                assert_eq!(pos(0).distance(pos(4)), 1, "{sentences:?}");
                assert!(
                    believers.contains(grid, pos(4)) || conduct.relays.contains(&pos(4)),
                    "{sentences:?}"
                );
                pairs += 1;
            } else if sentences[0].contains("into a ballot") {
                assert!(
                    said[0] >= said[1] && said[1] == u64::from(rules.quorum),
                    "{sentences:?}"
                );
                let tier = 1 + u32::from(sentences[0].contains("district"));
                assert!(
                    said[2] <= grid.rect(Place::new(tier, pos(3))).area(),
                    "{sentences:?}"
                );
                ballots += 1;
            } else {
                assert!(!rules.zones && lies(pos(0)), "{sentences:?}");
            }
            if grid.k == 1 {
                let spread = numbers(&sentences[1]).iter().sum::<u64>();
                let first = u64::from(!sentences[1].starts_with("In all"));
                assert_eq!(first + spread, believers.count(grid), "{sentences:?}");
            }
        }
    }
    assert!(
        pairs > 10 && ballots > 10,
        "{pairs} pairs and {ballots} ballots"
    );
}

#[test]
fn two_wins_of_one_level_each_have_their_own_account() {
    let level = campaign::find("six-lanes").unwrap();
    let border = [(50, 59), (52, 59), (54, 59), (56, 59), (58, 59), (53, 60)];
    let over_the_border = told(&level, &flooding(&border));
    assert!(
        over_the_border.contains("1 cast by a traitor and 5 cast by honest voters"),
        "{over_the_border}"
    );
    let within = told(&level, &flooding(&[(54, 64), (54, 65)]));
    assert!(
        within.contains("forged in honest voters' names"),
        "{within}"
    );
}

#[test]
fn a_win_by_silence_says_nothing_of_a_lie_that_died() {
    let level = campaign::find("cold-shoulder").unwrap();
    let told = told(&level, &flooding(&[(1, 1)]));
    assert!(
        told.contains("cut, by") && !told.contains("retreat"),
        "{told}"
    );
}

#[test]
fn a_loss_is_told_what_it_lacked() {
    let pair = campaign::find("the-pair").unwrap();
    let mut plan = flooding(&[(3, 3), (3, 4)]);
    plan.script.clear();
    assert!(told(&pair, &plan).contains("No traitor told the lie"));
    let claim = Order::Send(
        Value::Lie("retreat".into()),
        Side::West,
        Packet::Claim(Topic::Source),
    );
    plan.script.push(Line::By(Pos::new(3, 3), claim));
    assert!(
        told(&pair, &plan)
            .contains("(3, 2) heard traitor (3, 3) claim \"retreat\", but no vouch came")
    );
    let silence = campaign::find("cold-shoulder").unwrap();
    assert!(told(&silence, &flooding(&[(4, 4)])).starts_with("The truth still gets through"));
    let six = campaign::find("six-lanes").unwrap();
    let five = told(&six, &flooding(&[50, 52, 54, 56, 58].map(|row| (row, 59))));
    assert!(
        five.contains("counted 5 votes") && five.contains("needed 6"),
        "{five}"
    );
}

#[test]
fn under_a_rival_the_account_gives_the_rivals_own_rule() {
    let mut level = campaign::find("the-pair").unwrap();
    level.rival = Some(Contender::TwoPaths);
    let mut plan = flooding(&[(2, 2), (6, 6)]);
    plan.script.clear();
    let won = told(&level, &plan);
    assert!(
        won.contains("two routes") && !won.contains("vouch"),
        "{won}"
    );
    plan.traitors.pop();
    assert!(told(&level, &plan).contains("no two separate routes"));
}

#[test]
fn a_winning_defence_is_told_its_bound_and_not_the_harm_that_is_left() {
    let level = campaign::find("night-watch").unwrap();
    let won = told(&level, level.solution.as_ref().unwrap());
    assert!(
        won.ends_with("no attack can leave more than 1 harmed."),
        "{won}"
    );
    let lost = told(&level, &Plan::default());
    assert!(
        lost.contains("changed nothing") && lost.contains("no vouch came"),
        "{lost}"
    );
}
