//! Clicks and drags on the main screen of play, each as the action that it stands for.

use ratatui::layout::Position;

use super::{Hand, Placing};
use crate::tui::actions::Action;
use crate::tui::context::Context;
use crate::tui::keys::Mouse;
use crate::tui::screen::Screen;

impl Placing {
    pub(super) fn mouse(&mut self, mouse: Mouse, at: Position, cx: &mut Context) {
        let shared = self.desk.clone();
        let mut desk = shared.borrow_mut();
        let (node, pressed) = (desk.view.node_at(at), self.pressed);
        if mouse == Mouse::Press {
            self.pressed = node.map(|node| (node, node == desk.view.cursor));
        }
        let action = match (mouse, node, pressed) {
            (Mouse::Press, None, _) => {
                self.minimap
                    .iter()
                    .filter_map(|minimap| minimap.centre_at(at))
                    .for_each(|node| desk.view.go_to(node));
                let Some(row) = desk.script.list.row_at(at).filter(|&row| row < desk.plan().script.len())
                else {
                    return;
                };
                desk.script.list.chosen = row;
                Action::Script
            }
            (Mouse::Drag, Some(node), Some((from, _))) if desk.stage.has_traitor(from) => {
                (self.hand, desk.view.cursor) = (Hand::Carrying(from), node);
                return;
            }
            (Mouse::Release, _, Some(_)) if matches!(self.hand, Hand::Carrying(_)) => Action::Confirm,
            (Mouse::Release, Some(node), Some((from, true))) if node == from => {
                match desk.stage.has_traitor(node) {
                    true => Action::Compose,
                    false => Action::Place,
                }
            }
            (Mouse::RightPress, Some(_), _) => {
                desk.view.mouse(mouse, at);
                Action::Remove
            }
            _ => {
                self.pressed = self.pressed.filter(|_| mouse == Mouse::Press);
                return desk.view.mouse(mouse, at);
            }
        };
        self.pressed = None;
        drop(desk);
        self.act(action, cx);
    }
}
