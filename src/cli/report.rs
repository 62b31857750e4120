//! One attack's verdict in full, as `turncoat run` prints it.

use crate::game::Verdict;
use crate::theory::Ceiling;
use crate::words::{figure, listed, plural};

pub(super) fn in_full(
    heading: &str,
    verdict: &Verdict,
    is_standard: bool,
    delivered: Option<u64>,
) -> String {
    let counts = verdict.counts;
    let mut title = format!("{heading}: ");
    if verdict.reply.is_some() {
        let guards = plural(verdict.traitors_used, "guard");
        title += &format!("{guards}. The worst attack has ");
    }
    let traitors = plural(verdict.planned().counts.traitors, "traitor");
    let packets = plural(verdict.packets, "packet");
    let arrest = match verdict.arrested() {
        [] => String::new(),
        arrested => format!(
            "\nThe arrest that hurts most is that of {}. After it:",
            listed(arrested)
        ),
    };
    let fooled = format!("of which {} fooled", figure(counts.fooled()));
    let guarantees = &verdict.guarantees;
    let mut lines = vec![
        format!("{title}{traitors}, {packets} forged{arrest}\n"),
        count("informed", counts.informed, "accepted only the truth"),
        count("starved", counts.starved, "accepted nothing"),
        count("torn", counts.torn, "accepted the truth and a lie"),
        count("captive", counts.captive, "accepted only a lie"),
        String::new(),
        count("harmed", counts.harmed(), &fooled),
        count(
            "placement max",
            verdict.most_harm,
            "the most that these traitors could harm",
        ),
        ceiling("Theorem 1", &guarantees.theorem_1, "this placement"),
        ceiling("Theorem 2", &guarantees.theorem_2, "this many traitors"),
        if is_standard {
            count(
                "reliable",
                verdict.reliability.count(),
                "nodes in the paper's reliable set",
            )
        } else {
            row(
                "reliable",
                "-",
                "Only the paper's protocol has a reliable set.",
            )
        },
    ];
    lines.extend(delivered.map(|sent| count("delivered", sent, "packets put on real links")));
    if let Some(won) = verdict.won() {
        lines.push(String::new());
        for check in &verdict.checks {
            let mark = if check.met { 'x' } else { ' ' };
            lines.push(format!("  [{mark}] {}: {}", check.text, figure(check.now)));
        }
        if let Some(reply) = &verdict.reply
            && !reply.plan.traitors.is_empty()
        {
            let nodes = listed(&reply.plan.traitors);
            lines.push(format!("\nThe enemy stands at {nodes}."));
        }
        let result = if verdict.is_unsettled() {
            "It is not settled, and so not won. --work 10 allows ten times the work."
        } else if won {
            "Won."
        } else {
            "Lost."
        };
        lines.push(format!("\n{result}"));
    }
    lines.join("\n") + "\n"
}

fn row(label: &str, number: &str, remark: &str) -> String {
    format!("  {label:<16}{number:>11}  {remark}")
}

fn count(label: &str, number: u64, remark: &str) -> String {
    row(label, &figure(number), remark)
}

fn ceiling(theorem: &str, ceiling: &Ceiling, scope: &str) -> String {
    match ceiling {
        Ceiling::AtMost(harm) => count(theorem, *harm, &format!("its ceiling for {scope}")),
        Ceiling::Silent(reason) => row(theorem, "-", &reason.to_string()),
    }
}
