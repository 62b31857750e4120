//! Labels for the lines of the script in a narrow list, such that lines that differ never look alike.

use std::ops::Range;

use crate::game::Line;
use crate::protocol::Value;
use crate::ui::widgets::cut;

/// A label of at most `room` columns for each of the lines that are `shown`.
pub(super) fn labels(script: &[Line], shown: Range<usize>, room: usize) -> Vec<String> {
    let values = script.iter().map(Line::value);
    let mut lies = values.filter(|value| **value != Value::Truth);
    let first = lies.next();
    let has_several_lies = lies.take(1_000).any(|lie| Some(lie) != first);
    let summary = |line: &Line| {
        let summary = match line.value() {
            lie @ Value::Lie(_) if has_several_lies => {
                format!("{} {}", cut(&lie.words(), 9), line.summary())
            }
            _ => line.summary(),
        };
        if summary.chars().count() > room {
            cut(&summary.replace("vouch for", "vouch"), room)
        } else {
            cut(&summary, room)
        }
    };
    let lines = &script[shown];
    let plain = Vec::from_iter(lines.iter().map(summary));
    let full = Vec::from_iter(lines.iter().map(in_full));
    let label = |at: usize| {
        let twins = (0..lines.len()).filter(|&other| plain[other] == plain[at]);
        let parts_at = |other: usize| {
            let shared = full[at].iter().zip(&full[other]);
            (full[at] != full[other]).then(|| shared.take_while(|(a, b)| a == b).count())
        };
        let mut partings = Vec::from_iter(twins.filter_map(parts_at));
        partings.sort_unstable();
        partings.dedup();
        if partings.is_empty() {
            return plain[at].clone();
        }
        // Each word that tells it from a twin, after the word that says what it is: "lanes 1-5".
        let mut kept = Vec::from_iter(partings.iter().flat_map(|&at| [at.saturating_sub(1), at]));
        kept.dedup();
        let words = |places: &[usize]| {
            Vec::from_iter(
                places
                    .iter()
                    .filter_map(|&word| full[at].get(word).cloned()),
            )
            .join(" ")
        };
        let mut tail = words(&kept);
        if tail.chars().count() + 8 > room {
            tail = cut(&words(&partings), room);
        }
        let head = cut(&plain[at], room.saturating_sub(tail.chars().count() + 1));
        format!("{head} {tail}").trim().to_owned()
    };
    (0..lines.len()).map(label).collect()
}

/// The words of all that a line says. A position is one word.
fn in_full(line: &Line) -> Vec<String> {
    let mut sentence = line.sentence();
    if let Some(pose) = line.usage().and_then(|usage| usage.pose) {
        let mirrored = if pose.mirrored { "mirrored" } else { "plain" };
        let (down, right) = pose.moved;
        sentence += &format!(
            " laid {mirrored} turned {} moved ({down}, {right})",
            pose.turned
        );
    }
    let mut words: Vec<String> = Vec::new();
    for word in sentence.split(' ') {
        match words.last_mut() {
            Some(last) if last.starts_with('(') && !last.contains(')') => {
                *last += &format!(", {word}")
            }
            _ => words.push(word.trim_end_matches([',', ':']).into()),
        }
    }
    words
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::format::campaign;

    #[test]
    fn lines_that_differ_never_look_alike() {
        let mut mended = 0;
        for level in campaign::levels() {
            let pars = crate::game::Category::ALL.map(|category| category.par_attack(level));
            for plan in pars.into_iter().flatten().chain(&level.solution) {
                let lines = &plan.script[..plan.script.len().min(20)];
                let labels = labels(lines, 0..lines.len(), 25);
                for (at, label) in labels.iter().enumerate() {
                    assert!(label.chars().count() <= 25, "{label}");
                    for other in (0..at).filter(|&other| lines[other] != lines[at]) {
                        assert_ne!(*label, labels[other], "{}: {labels:#?}", level.name);
                        mended += usize::from(lines[at].summary() == lines[other].summary());
                    }
                }
            }
        }
        assert!(mended > 0, "no two lines had the same summary");
    }
}
