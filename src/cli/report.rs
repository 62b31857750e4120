//! One attack's verdict in full, as `turncoat run` prints it.

use std::fmt::Write;

use crate::game::Verdict;
use crate::theory::Ceiling;
use crate::words::{figure, listed, plural};

pub(super) fn in_full(heading: &str, verdict: &Verdict, delivered: Option<u64>) -> String {
    let counts = verdict.counts;
    let guarantees = &verdict.guarantees;
    let answers = match &verdict.reply {
        Some(_) => format!(
            "{}. The worst attack has ",
            plural(verdict.traitors_used, "guard")
        ),
        None => String::new(),
    };
    let mut text = format!(
        "{heading}: {answers}{}, {} forged\n",
        plural(counts.traitors, "traitor"),
        plural(verdict.packets, "packet")
    );
    let mut line = |label: &str, number: Option<u64>, remark: &str| {
        let row = format!(
            "  {label:<16}{:>11}  {remark}",
            number.map_or("-".into(), figure)
        );
        let _ = writeln!(
            text,
            "{}",
            if label.is_empty() { "" } else { row.trim_end() }
        );
    };
    line("", None, "");
    line("informed", Some(counts.informed), "accepted only the truth");
    line("starved", Some(counts.starved), "accepted nothing");
    line("torn", Some(counts.torn), "accepted the truth and a lie");
    line("captive", Some(counts.captive), "accepted only a lie");
    line("", None, "");
    line(
        "harmed",
        Some(counts.harmed()),
        &format!("of which {} fooled", figure(counts.fooled())),
    );
    line(
        "placement max",
        Some(verdict.most_harm),
        "the most that these traitors could harm",
    );
    for (name, ceiling, scope) in [
        ("Theorem 1", &guarantees.theorem_1, "this placement"),
        ("Theorem 2", &guarantees.theorem_2, "this many traitors"),
    ] {
        match ceiling {
            Ceiling::AtMost(harm) => line(name, Some(*harm), &format!("its ceiling for {scope}")),
            Ceiling::Silent(reason) => line(name, None, reason),
        }
    }
    line(
        "reliable",
        Some(verdict.reliability.count()),
        "nodes in the paper's reliable set",
    );
    if delivered.is_some() {
        line("delivered", delivered, "packets put on real links");
    }
    if let Some(won) = verdict.won() {
        text.push('\n');
        for check in &verdict.checks {
            let _ = writeln!(
                text,
                "  [{}] {}: {}",
                if check.met { 'x' } else { ' ' },
                check.text,
                figure(check.now)
            );
        }
        if let Some(reply) = verdict
            .reply
            .as_ref()
            .filter(|reply| !reply.plan.traitors.is_empty())
        {
            let _ = writeln!(
                text,
                "\nThe enemy stands at {}.",
                listed(&reply.plan.traitors)
            );
        }
        text.push_str(if won { "\nWon.\n" } else { "\nLost.\n" });
    }
    text
}
