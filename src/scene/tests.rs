use super::board::{Face, Look, Role};
use super::{Board, Ink, Legend, Mark, Sign, wrap};
use crate::engine::{folded, test_attacks};
use crate::grid::{Grid, Rect};

#[test]
fn a_region_is_whole_only_when_its_parts_leave_nothing_out() {
    let grid = Grid { n: 10, k: 2 };
    let barred = |parts: &[[(u32, u32); 2]]| {
        let mut board = Board::new(grid, grid.top());
        for &[from, to] in parts {
            let region = Rect::spanning(from.into(), to.into());
            board.marks.push((region, Mark::Barred));
        }
        board.marked(grid.holder((0, 0).into(), 1), Mark::Barred)
    };
    let top = [(0, 0), (5, 20)];
    let left = [(3, 0), (9, 4)];
    assert_eq!(barred(&[top, left, [(6, 5), (9, 9)]]), Some(true));
    assert_eq!(barred(&[top, left, top, [(6, 5), (9, 8)]]), Some(false));
    assert_eq!(barred(&[[(10, 0), (12, 4)]]), None);
}

#[test]
fn the_legend_of_a_board_has_the_sign_of_every_member_and_no_other() {
    let kind = |face| match face {
        Face::Look(Look::Torn(_)) => Face::Look(Look::Torn(Ink::Text)),
        Face::Look(Look::Captive(_)) => Face::Look(Look::Captive(Ink::Text)),
        Face::Look(Look::Partly(_)) => Face::Look(Look::Partly(Ink::Text)),
        face => face,
    };
    for seed in 0..20 {
        let k = 1 + seed as u32 % 2;
        let grid = Grid { n: 4, k };
        let (rules, adversary) = test_attacks::attack(grid, seed);
        let outcome = folded::run(&rules, &adversary);
        let mut board = Board::new(grid, grid.top());
        board.show_traitors(&adversary.traitors, rules.source, None);
        board.show_outcome(&outcome, &outcome.lie_names());
        let has_traitors = board.members.values().any(|it| it.role != Role::Clean);
        assert_eq!(has_traitors, !adversary.traitors.is_empty());
        let shown = Vec::from_iter(board.members.values().map(|member| kind(member.face())));
        let mut named = Vec::new();
        for entry in Legend::of_board(&board).entries {
            if let Sign::Member(member) = entry.sign {
                named.push(kind(member.face()));
            }
        }
        assert!(shown.iter().all(|face| named.contains(face)), "seed {seed}");
        assert!(named.iter().all(|face| shown.contains(face)), "seed {seed}");
    }
}

#[test]
fn a_line_is_broken_in_a_list_but_never_in_a_position() {
    assert_eq!(wrap("at (3, 4) go", 7), ["at", "(3, 4)", "go"]);
    assert_eq!(wrap("10, 20, 30", 7), ["10, 20,", "30"]);
}
