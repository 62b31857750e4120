use super::choosing::wins;
use super::*;
use crate::format::{Document, campaign};
use crate::game::Verdict;

fn variants(list: &str, secret: &str) -> Variants {
    Variants::new(Class::read(&Document::new("", list)).unwrap(), secret)
}

fn deal(variants: &Variants, level: &Level) -> Deal {
    Monitor::unstopped(|monitor| variants.deal(level, monitor))
}

#[test]
fn a_turned_or_mirrored_solution_does_the_same_on_the_turned_level() {
    for name in ["lone-wolf", "six-lanes", "postal-vote", "two-faced"] {
        let level = campaign::find(name).unwrap();
        let mut plan = level.solution.clone().unwrap();
        let placement = level.placement(&plan.traitors).unwrap();
        let spelt = plan
            .script
            .iter()
            .flat_map(|line| crate::game::script::sends(&placement, line).unwrap());
        plan.script = spelt.collect();
        let counts = Verdict::of(&level, &plan).unwrap().counts;
        for symmetry in 0..8 {
            let motion = Motion::numbered(symmetry * 361 + 180).unwrap();
            let moved = Verdict::of(
                &motion.level(&level).unwrap(),
                &motion.plan(&level, &plan).unwrap(),
            );
            assert_eq!(moved.unwrap().counts, counts, "{name}, {motion:?}");
        }
    }
}

#[test]
fn each_variant_is_won_by_its_own_solution_and_by_no_other() {
    let level = campaign::find("six-lanes").unwrap();
    let original = level.solution.as_ref().unwrap();
    let variants = variants("A\nB\nC\nD\nE\nF\nG\nH\nI\nJ", "secret");
    let deal = deal(&variants, &level);
    assert_eq!(deal.distinct, 10);
    for (index, variant) in deal.levels.iter().enumerate() {
        let (_, member, motion) = variants.read(&variant.name).unwrap();
        let solution = motion.plan(&level, original).unwrap();
        let won: Vec<usize> = (0..10)
            .filter(|&other| wins(&deal.levels[other], &solution))
            .collect();
        assert_eq!((member, won), (index, vec![index]));
        assert!(!wins(variant, original) && *variant == variant.for_sharing());
        assert_eq!(
            variants.rebuild(&level, &variant.name).as_ref(),
            Some(variant)
        );
    }
}

#[test]
fn a_tag_needs_the_secret_but_not_the_order_of_the_list_and_cannot_be_edited() {
    let level = campaign::find("lone-wolf").unwrap();
    let name = deal(&variants("Ada\nBo (7)", "secret"), &level)
        .levels
        .remove(1)
        .name;
    let later = variants(
        "Identifier,Full name,Grade\nParticipant 7,Bo Yu,\nParticipant 8,Cy,",
        "secret",
    );
    assert_eq!(later.owner(&name), Some(("lone-wolf", 0)));
    assert_eq!(variants("Ada\nBo (7)", "guess").owner(&name), None);
    for at in name.len() - 16..name.len() {
        let digit = if &name[at..=at] == "0" { "1" } else { "0" };
        assert_eq!(
            later.owner(&[&name[..at], digit, &name[at + 1..]].concat()),
            None
        );
    }
}

#[test]
fn a_tag_that_a_release_handed_out_still_gives_its_board() {
    let variants = variants("Ada", "secret");
    let motion = Motion::numbered(1_985).unwrap();
    let name = variants.name(
        "moat",
        &variants.student_tag(&variants.class.members[0]),
        motion,
    );
    assert_eq!(name, "moat@ee3b8dfe6416eb7d");
    let level = Level::new(
        crate::grid::Grid { n: 10, k: 1 },
        crate::grid::Pos::new(1, 3),
    );
    assert_eq!(
        motion.level(&level).unwrap().source,
        crate::grid::Pos::new(6, 8)
    );
}
