use super::played::{Frame, Lesson, Step};
use crate::format::Document;
use crate::format::campaign::{self, Stop};
use crate::game::{Plan, Verdict};
use crate::protocol::Value;

fn play(steps: &str) -> Result<Lesson, String> {
    let text = format!("Lesson(title: \"A test\", steps: [\n{steps}\n])");
    let played = Document::new("test", text).lesson();
    played.map_err(|error| error.to_string())
}

fn last_frame(step: &Step) -> &Frame {
    step.frame(step.rest.len())
}

/// A lesson delivers packets in an order of its own, so the folded engine referees where it ends.
#[test]
fn every_built_in_run_that_is_left_to_finish_ends_on_the_score() {
    let mut compared = 0;
    for stop in campaign::route().filter(|stop| !stop.is_level()) {
        let written = campaign::written_lesson(stop.name()).unwrap();
        let mut plan = Plan::default();
        for (written, step) in written.steps.iter().zip(&written.play().unwrap().steps) {
            if written.level.is_some() || written.attack.is_some() {
                plan = written.attack.clone().unwrap_or_default();
            }
            let frame = last_frame(step);
            if !frame.is_over || frame.diagram.block != step.level.grid().top() {
                continue;
            }
            let counts = Verdict::of(&step.level, &plan).unwrap().counts;
            let believers = match frame.diagram.value {
                Value::Truth => counts.informed + counts.torn,
                Value::Lie(_) => counts.fooled(),
            };
            assert_eq!(frame.believers, believers, "{stop:?}: {}", step.say);
            compared += 1;
        }
    }
    assert!(compared >= 20, "{compared}");
}

#[test]
fn each_chapter_has_its_ending_last_and_each_lesson_leads_to_a_level() {
    for chapter in campaign::chapters() {
        let [.., before, last] = chapter.stops[..] else {
            panic!("{} is too short", chapter.title);
        };
        assert!(matches!(last, Stop::Ending(_)), "{}", chapter.title);
        assert!(before.is_level(), "{}", chapter.title);
    }
}

#[test]
fn a_claim_waits_for_its_vouch_whichever_comes_first() {
    let start = "(level: (k: 1, n: 5, source: (2, 1)), say: \"\", then: Claim(from: (2, 1), along: [East])),";
    let claim = "(say: \"\", then: Claim(from: (2, 2), along: [East])),";
    let vouch = "(say: \"\", then: Vouch(centre: (2, 2), from: (2, 1), along: [South, East, East, North])),";
    for (steps, doubters) in [([start, claim, vouch], 1), ([start, vouch, claim], 0)] {
        let lesson = play(&steps.concat()).unwrap();
        let ends = Vec::from_iter(lesson.steps.iter().map(last_frame));
        assert_eq!(
            Vec::from_iter(ends.iter().map(|end| end.believers)),
            [2, 2, 3]
        );
        assert_eq!(ends[1].unconvinced.count(), doubters);
        assert!(ends[2].unconvinced.is_empty());
    }
}

#[test]
fn a_ballot_is_heard_at_the_quorum_of_its_level() {
    for quorum in [3, 6] {
        let lesson = play(&format!(
            "(level: (k: 2, source: (55, 55), protocol: (quorum: {quorum})), show: (at: Cluster(4, 5), ballot: South), say: \"\"), {}",
            String::from_iter((0..7).map(|lane| format!("(say: \"\", then: Lanes([{lane}])),")))
        ));
        for (votes, step) in (0..).zip(&lesson.unwrap().steps) {
            let end = last_frame(step);
            assert_eq!(end.diagram.tally.as_ref().unwrap().count(), votes);
            assert_eq!(end.believers, if votes >= quorum { 100 } else { 0 });
        }
    }
}

#[test]
fn a_rival_runs_by_its_own_rule() {
    let lesson = play(
        "(level: (k: 1, source: (5, 5), rival: LocalVote), say: \"\", then: Wave), (say: \"\", then: Spread)",
    );
    let steps = lesson.unwrap().steps;
    assert_eq!(steps[0].first.believers, 1);
    assert_eq!(
        Vec::from_iter(steps.iter().map(|step| last_frame(step).believers)),
        [5, 9]
    );
}

#[test]
fn a_step_that_cannot_be_played_is_refused_at_its_line_with_the_cause() {
    let first = "(level: (k: 2, source: (55, 55)), say: \"\"),\n";
    for (fields, cause) in [
        (
            "then: Claim(from: (5, 6), along: [East])",
            "no such packet is on its way East from (5, 6)",
        ),
        (
            "then: Vouch(centre: (0, 0), from: (5, 5), along: [East])",
            "no such packet",
        ),
        ("then: Lanes([0])", "does not suit"),
        ("then: Rise", "no tier to rise to"),
        ("watch: (10, 0)", "(10, 0) is not on the board"),
        ("show: (at: Node(1, 1))", "no block of this grid"),
        ("show: (at: Cluster(1, 1))", "does not hold the source"),
        ("show: (at: Cluster(0, 0), ballot: West)", "holds no ballot"),
        ("show: (ballot: West)", "holds no ballot"),
        (
            "show: (at: Cluster(5, 6), ballot: West), then: Lanes([1, 1])",
            "lane 1",
        ),
        (
            "show: (at: Cluster(5, 6), ballot: West), then: Lanes([10])",
            "lane 10",
        ),
        ("ask: Believes(true), then: Spread", "none is watched"),
        ("watch: (0, 0), ask: Believes(true)", "makes none"),
        (
            "watch: (0, 0), ask: Believes(false), then: Spread",
            "answer is yes, not no",
        ),
        (
            "ask: Nodes(among: [1, 2], expect: 10000), then: Spread",
            "the answer among them",
        ),
        (
            "attack: (traitors: [(at: (55, 55))])",
            "stands on the source",
        ),
        ("level: (k: 9, source: (0, 0))", "k is 9"),
    ] {
        let error = play(&format!("{first}(say: \"\", {fields})")).unwrap_err();
        assert!(
            error.contains(cause) && error.contains("test:3:"),
            "{fields}: {error}"
        );
    }
    assert!(play("").unwrap_err().contains("this has 0"));
    assert!(play("(say: \"\")").unwrap_err().contains("no grid"));
}
