//! Clicks and drags on the screen of play, each as the keys that it stands for.

use ratatui::layout::Position;

use super::aim::AimStep;
use super::button::Button;
use super::playing::{Mode, PlayScreen, Press};
use crate::grid::{Cell, Place, Side};
use crate::platform::Mouse;
use crate::ui::actions::Action;
use crate::ui::board::Hit;
use crate::ui::screen::Context;

/// The side of `from` that `to` is on, if they are neighbours.
fn side_towards(from: Place, to: Place) -> Option<Side> {
    Side::ALL
        .into_iter()
        .find(|side| from.pos.offset(side.offset()) == Some(to.pos))
}

impl PlayScreen {
    pub(super) fn mouse(&mut self, mouse: Mouse, at: Position, cx: &mut Context) {
        let hit = self
            .state
            .focus
            .view
            .hit(at)
            .filter(|_| !matches!(self.mode, Mode::WholeGrid));
        let is_free = matches!(self.mode, Mode::Board | Mode::Script);
        let defends = self.state.level.is_defence();
        match (mouse, hit) {
            (Mouse::Drag, _) if defends => {}
            (Mouse::Release, hit) if defends => self.release_in_defence(hit.map(Hit::member), cx),
            (Mouse::Press, Some(hit)) if matches!(self.mode, Mode::Aiming(_)) => {
                self.aim_at(hit.member(), cx)
            }
            (Mouse::Press, Some(hit)) if is_free => self.press_on(hit),
            (Mouse::Press, None) => self.press_beside(at, cx),
            (Mouse::Drag, Some(hit)) => self.drag_to(hit.member(), cx),
            (Mouse::Release, hit) => self.release(hit.map(Hit::member), cx),
            (Mouse::RightPress, Some(hit)) if is_free => {
                self.press_on(hit);
                self.press = None;
                self.state.refresh();
                self.key(Action::Remove, cx);
            }
            (Mouse::RightPress, _) if matches!(self.mode, Mode::Aiming(_) | Mode::Laying(_)) => {
                self.mode = Mode::Board
            }
            (Mouse::WheelUp | Mouse::WheelDown, Some(hit)) if is_free => {
                self.mode = Mode::Board;
                self.state.focus.view.go_to(hit.member());
                self.state.refresh();
                self.key(
                    if mouse == Mouse::WheelUp {
                        Action::Dive
                    } else {
                        Action::Rise
                    },
                    cx,
                );
            }
            (Mouse::WheelUp | Mouse::WheelDown, None) if matches!(self.mode, Mode::Script) => {
                self.key(
                    if mouse == Mouse::WheelUp {
                        Action::Up
                    } else {
                        Action::Down
                    },
                    cx,
                );
            }
            _ => {}
        }
    }

    /// Picks the arrow on a link, takes a lane in hand, or moves the cursor.
    fn press_on(&mut self, hit: Hit) {
        let focus = &mut self.state.focus;
        let grid = focus.view.grid;
        let on = hit.member();
        self.mode = Mode::Board;
        self.press = None;
        if let Hit::Link(end, side) = hit {
            let ends = [Some(end), grid.neighbour(end, side)];
            let mut arrows = focus.arrows.iter().map(|arrow| arrow.hearing);
            if let Some(arrow) = arrows.find(|arrow| {
                ends.contains(&Some(arrow.at))
                    && ends.contains(&Some(arrow.sender(grid)))
                    && Some(*arrow) != focus.picked
            }) {
                return focus.pick(arrow);
            }
            if let Some((ballot, _)) = focus.about.serves(grid) {
                let is_voter = |lane: &u32| {
                    ends.contains(&Some(
                        grid.child(ballot.at, Cell::on_side(grid.n, ballot.side, *lane)),
                    ))
                };
                let is_lane = ends
                    .iter()
                    .flatten()
                    .any(|&end| grid.parent(end) != ballot.at)
                    && [side, side.opposite()].contains(&ballot.side);
                if let Some(lane) = (0..grid.n).find(is_voter).filter(|_| is_lane) {
                    return focus.take_up(ballot.vote(grid, lane));
                }
            }
        }
        self.press = Some(Press {
            on,
            was_under_cursor: on == focus.view.member(),
            through: None,
        });
        // A press on a facing row may start a drag into the block, so the walk next door waits for the release.
        if grid.parent(on) == focus.about.block {
            focus.view.go_to(on);
        }
    }

    fn press_beside(&mut self, at: Position, cx: &mut Context) {
        let button = self
            .buttons
            .iter()
            .find(|(area, _)| area.contains(at))
            .map(|(_, button)| *button);
        let state = &mut self.state;
        let crumb = state
            .focus
            .view
            .crumb_at(at)
            .filter(|_| !matches!(self.mode, Mode::WholeGrid));
        let node = self.overview.and_then(|overview| overview.node_at(at));
        match (button, &mut self.mode) {
            (Some(Button::Digit(digit)), _) => self.digit(digit, cx),
            (Some(Button::Does(action)), _) => self.key(action, cx),
            (Some(Button::Method(method)), Mode::Aiming(aim)) => match &mut aim.step {
                AimStep::Ballot(offer) if offer.methods.chosen != method => {
                    offer.choose(method, state)
                }
                _ => self.key(Action::Confirm, cx),
            },
            (Some(Button::Method(method)), Mode::Laying(methods)) if methods.chosen != method => {
                methods.choose(method)
            }
            (Some(Button::Method(_)), Mode::Laying(_)) => self.key(Action::Confirm, cx),
            (_, Mode::Aiming(_) | Mode::Laying(_) | Mode::Carrying(..)) => {}
            _ if crumb.is_some() || node.is_some() => {
                let view = &mut state.focus.view;
                view.cursor = node.unwrap_or(view.cursor);
                view.change_tier(crumb.unwrap_or(view.tier), cx);
                self.mode = Mode::Board;
            }
            _ => {
                if self.script.click(at, state) {
                    self.mode = Mode::Script;
                }
            }
        }
    }

    /// While an arrow is aimed, a click on a neighbour chooses its side, and one on a lit member its ring.
    fn aim_at(&mut self, member: Place, cx: &mut Context) {
        let (state, Mode::Aiming(aim)) = (&self.state, &mut self.mode) else {
            return;
        };
        let gesture = match aim.step {
            AimStep::Side => {
                side_towards(state.focus.view.member(), member).map(|side| aim.towards(side, state))
            }
            _ => aim.round(member, state),
        };
        if let Some(gesture) = gesture {
            self.advance(gesture, cx);
        }
    }

    /// Starts an arrow from `sender` to its neighbour `receiver`.
    fn aim_along(&mut self, (sender, receiver): (Place, Place), is_vouch: bool, cx: &mut Context) {
        let state = &mut self.state;
        state.focus.view.go_to(sender);
        state.refresh();
        self.mode = Mode::Board;
        self.aim(is_vouch, None, cx);
        self.aim_at(receiver, cx);
    }

    /// On reaching a neighbour the rings light up, since the drag may go on to one of them.
    fn drag_to(&mut self, member: Place, cx: &mut Context) {
        let Some(press) = self
            .press
            .as_mut()
            .filter(|press| press.through.is_none() && side_towards(press.on, member).is_some())
        else {
            return;
        };
        press.through = Some(member);
        let link = (press.on, member);
        let is_inside =
            |end: Place| self.state.level.grid().parent(end) == self.state.focus.about.block;
        if is_inside(link.0) && is_inside(link.1) {
            self.aim_along(link, true, cx);
            cx.notice = None;
        }
    }

    /// A second click places a guard, and the source is dragged to its seat.
    fn release_in_defence(&mut self, member: Option<Place>, cx: &mut Context) {
        let Some((press, member)) = self.press.take().zip(member) else {
            return;
        };
        let is_source = press.on == Place::node(self.state.placement.rules.source);
        self.state.focus.view.go_to(member);
        if member == press.on && press.was_under_cursor {
            let is_node = member.tier == 0;
            self.key(if is_node { Action::Place } else { Action::Dive }, cx);
        } else if member != press.on && is_source {
            self.key(Action::Seat, cx);
        }
    }

    fn release(&mut self, member: Option<Place>, cx: &mut Context) {
        let Some(Press {
            on,
            was_under_cursor,
            through,
        }) = self.press.take()
        else {
            return;
        };
        let Some(member) = member else {
            self.mode = Mode::Board;
            return;
        };
        let ring = match &mut self.mode {
            Mode::Aiming(aim) => aim.round(member, &self.state),
            _ => None,
        };
        if let Some(gesture) = ring {
            return self.advance(gesture, cx);
        }
        self.mode = Mode::Board;
        let is_traitor = on.tier == 0 && self.state.placement.has_traitor(on.pos);
        match side_towards(on, member) {
            Some(_) => self.aim_along((on, member), false, cx),
            None if member != on && is_traitor => {
                let state = &mut self.state;
                let moved = state
                    .plan()
                    .edit(&state.level)
                    .with_traitor_moved(on.pos, member.pos);
                state.edit(moved, cx);
                state.focus.view.go_to(member);
            }
            None if member == on && through.is_none() && was_under_cursor => {
                match (is_traitor, on.tier) {
                    (true, _) => self.key(Action::Orders, cx),
                    (false, 0) => self.key(Action::Place, cx),
                    (false, _) => self.key(Action::Dive, cx),
                }
            }
            None => self.state.focus.view.go_to(member),
        }
    }
}
