//! The members as a lattice, with packets on the links between them.

use std::collections::BTreeMap;

use ratatui::buffer::Buffer;
use ratatui::layout::{Position, Rect};
use ratatui::style::{Modifier, Style};

use super::scene::{Scene, State};
use crate::explain::{Hop, Lane};
use crate::grid::{Board, Cell, Side};
use crate::protocol::RING;
use crate::tui::theme::{Theme, mix};

/// Columns left of the first member: a row's number, and an arrow for its lane.
const MARGIN: u16 = 7;
const LEAST_PANEL: u16 = 31;
const WIDEST_PANEL: u16 = 62;

/// Where the members stand on screen.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Lattice {
    n: u32,
    origin: Position,
    /// Rows from one member to the next. Columns are twice as many.
    pitch: u16,
}

impl Lattice {
    /// The largest that leaves room for the panel, and that room.
    pub(crate) fn fitting(area: Rect, n: u32) -> (Self, Rect) {
        let links = n as u16 - 1;
        let pitch =
            ((area.height - 4) / links).min((area.width - LEAST_PANEL - MARGIN - 6) / (2 * links)).min(6);
        let (width, height) = (MARGIN + 2 * pitch * links + 5, pitch * links + 4);
        let panel = (area.width - width - 1).min(WIDEST_PANEL);
        let spare = (area.width - width - 1 - panel) / 3;
        let origin = Position::new(area.x + spare + MARGIN, area.y + (area.height - height) / 2 + 2);
        let top = u16::from(area.height > 26);
        (
            Self { n, origin, pitch },
            Rect::new(area.x + width + 2 * spare, area.y + top, panel, area.height - top),
        )
    }

    fn at(self, member: Cell) -> (i32, i32) {
        let (row, col) = (member.row() as u16 * self.pitch, member.col() as u16 * 2 * self.pitch);
        ((self.origin.x + col).into(), (self.origin.y + row).into())
    }

    /// The screen cells of the link from `member` towards `side`, the nearest first.
    fn link(self, member: Cell, side: Side) -> Vec<(i32, i32)> {
        let ((x, y), (down, right)) = (self.at(member), side.offset());
        let length = i32::from(if down == 0 { 2 * self.pitch } else { self.pitch });
        (1..length).map(|step| (x + step * right, y + step * down)).collect()
    }

    pub(crate) fn member_at(self, at: Position) -> Option<Cell> {
        let row = (at.y + self.pitch / 2).checked_sub(self.origin.y)?.checked_div(self.pitch)?;
        let col = (at.x + self.pitch).checked_sub(self.origin.x)? / (2 * self.pitch);
        (u32::from(row.max(col)) < self.n).then(|| Cell::new(row.into(), col.into()))
    }
}

pub(crate) fn claim_arrow(side: Side) -> &'static str {
    ["▲", "▶", "▼", "◀"][side as usize]
}

/// In ASCII an arrow would look like a claim.
pub(crate) fn vouch_arrow(side: Side, theme: &Theme) -> &'static str {
    if theme.display.ascii { "~" } else { ["↑", "→", "↓", "←"][side as usize] }
}

/// The sign of what is behind a lane's vote, for a packet that comes in over `side`.
pub(crate) fn lane_sign(lane: Lane, side: Side, scene: &Scene, theme: &Theme) -> (&'static str, Style) {
    match lane {
        Lane::Sent => (claim_arrow(side.opposite()), theme.strong(scene.colour(theme))),
        Lane::Smuggled | Lane::Forged => ("!", theme.strong(theme.traitor)),
        Lane::Lost => ("×", theme.strong(theme.starved)),
        Lane::Empty => ("·", theme.dim.into()),
    }
}

pub(crate) fn traitor_style(theme: &Theme) -> Style {
    theme.strong(theme.traitor).bg(theme.background).add_modifier(Modifier::REVERSED)
}

pub(crate) fn draw(scene: &Scene, lattice: Lattice, buf: &mut Buffer, theme: &Theme) {
    let states = scene.states();
    let mut painter = Painter { scene, lattice, buf, theme };
    if theme.is_rich() {
        painter.glow(&states);
    }
    painter.margins();
    painter.links(&states);
    painter.members(&states);
    painter.packets();
}

struct Painter<'a> {
    scene: &'a Scene<'a>,
    lattice: Lattice,
    buf: &'a mut Buffer,
    theme: &'a Theme,
}

impl Painter<'_> {
    fn put(&mut self, (x, y): (i32, i32), text: &str, style: impl Into<Style>) {
        self.buf.set_string(x as u16, y as u16, text, style);
    }

    /// Tints the background by how convinced the members around are, brightest at the front.
    fn glow(&mut self, states: &[(Cell, State)]) {
        let (scene, Lattice { n, origin, pitch }) = (self.scene, self.lattice);
        let strength = |&(member, state): &(Cell, State)| match state {
            State::Convinced if scene.convinced_in(member) == Some(scene.round) => 34,
            State::Convinced => 17,
            State::Split => 9,
            State::Counting(lanes) => 12 * lanes / scene.rules.quorum,
            _ => 0,
        };
        let strengths: Vec<u32> = states.iter().map(strength).collect();
        let (tall, wide) = (u32::from(pitch), 2 * u32::from(pitch));
        let at = |row: u32, col: u32| strengths[(row.min(n - 1) * n + col.min(n - 1)) as usize];
        for y in 0..=(n - 1) * tall {
            for shifted in 0..=(n - 1) * wide + 2 {
                let x = shifted.saturating_sub(1).min((n - 1) * wide);
                let across = |row| at(row, x / wide) * (wide - x % wide) + at(row, x / wide + 1) * (x % wide);
                let percent = (across(y / tall) * (tall - y % tall) + across(y / tall + 1) * (y % tall))
                    / (tall * wide);
                let tint = mix(self.theme.background, scene.colour(self.theme), percent as u8);
                self.buf[(origin.x + shifted as u16 - 1, origin.y + y as u16)].bg = tint;
            }
        }
    }

    /// The numbers of the rows and columns, and what came in on each lane.
    fn margins(&mut self) {
        let (scene, theme, cursor) = (self.scene, self.theme, self.scene.cursor());
        let style = |is_cursor| if is_cursor { theme.strong(theme.accent) } else { theme.dim.into() };
        for index in 0..self.lattice.n {
            let (pos, (x, y)) =
                (scene.place(Cell::new(index, index)).pos, self.lattice.at(Cell::new(index, index)));
            let (left, top) = self.lattice.at(Cell::new(0, 0));
            self.put((left - i32::from(MARGIN), y), &format!("{:>4}", pos.row), style(index == cursor.row()));
            let number = pos.col.to_string();
            self.put((x - number.len() as i32 / 2, top - 2), &number, style(index == cursor.col()));
        }
        let Some(ballot) = scene.ballot() else { return };
        for (index, &lane) in
            ballot.lanes.iter().enumerate().filter(|(index, _)| scene.lane.is_none_or(|lane| lane == *index))
        {
            let ((x, y), (down, right)) = (self.lattice.at(ballot.votes[index].author), ballot.side.offset());
            let (sign, style) = lane_sign(lane, ballot.side, scene, theme);
            self.put((x + 2 * right, y + down), sign, style);
        }
    }

    fn link(&mut self, member: Cell, side: Side, [upright, level]: [&str; 2], style: Style) {
        for at in self.lattice.link(member, side) {
            self.put(at, if side.offset().0 == 0 { level } else { upright }, style);
        }
    }

    /// All links faintly, those on which a member was convinced in colour, and the ring that the cursor waits on.
    fn links(&mut self, states: &[(Cell, State)]) {
        let (scene, theme, n) = (self.scene, self.theme, self.lattice.n);
        // Without shades of colour, idle links would drown the packets.
        for member in Board::whole(n).cells().filter(|_| theme.is_rich()) {
            for side in [Side::East, Side::South]
                .into_iter()
                .filter(|side| member.checked_move(n, side.offset()).is_some())
            {
                self.link(member, side, ["│", "─"], theme.border.into());
            }
        }
        let Some(trace) = scene.single() else { return };
        for &(member, state) in states {
            if let (State::Convinced, Some(side)) = (state, trace.believed(scene.witness(member))) {
                self.link(member, side, ["┃", "━"], mix(theme.border, scene.colour(theme), 60).into());
            }
        }
        let Some(&(member, State::Doubting(side))) =
            states.iter().find(|(member, _)| *member == scene.cursor())
        else {
            return;
        };
        let on_ring = |at: usize| member.moved(side.offset()).checked_move(n, RING[at % 8]);
        for at in 0..8 {
            if let (Some(from), Some(_)) = (on_ring(at), on_ring(at + 1)) {
                self.link(from, Side::ALL[(at + 3) / 2 % 4], ["┆", "┄"], theme.strong(theme.accent));
            }
        }
    }

    fn members(&mut self, states: &[(Cell, State)]) {
        let (scene, theme, colour) = (self.scene, self.theme, self.scene.colour(self.theme));
        let author = scene.single().map(|trace| trace.author);
        for &(member, state) in states {
            let (sign, style) = match state {
                State::Traitor => ("B".into(), traitor_style(theme)),
                _ if author == Some(member) => {
                    (if scene.ballot().is_some() { "V" } else { "S" }.into(), theme.strong(theme.source))
                }
                State::Unaware => ("·".into(), theme.strong(theme.dim)),
                State::Doubting(_) => ("○".into(), theme.strong(theme.text)),
                State::Counting(lanes) => (lanes.to_string(), theme.strong(mix(theme.text, colour, 30))),
                State::Split => ("◐".into(), theme.strong(colour)),
                State::Convinced => ("●".into(), theme.strong(colour)),
            };
            let (x, y) = self.lattice.at(member);
            let sides =
                match (member == scene.cursor(), scene.close_up.tainted.has(member) && !scene.are_nodes()) {
                    (true, _) => Some((["[", "]"], theme.strong(theme.accent))),
                    (false, true) => Some((["(", ")"], theme.strong(theme.traitor))),
                    (false, false) => (self.lattice.pitch > 2).then_some(([" ", " "], style)),
                };
            if let Some(([left, right], style)) = sides {
                self.put((x - 1, y), left, style);
                self.put((x + 1, y), right, style);
            }
            self.put((x, y), &sign, style);
        }
    }

    /// An arrow for the most telling packet each way on each link. A whole ballot has too many vouches to draw.
    fn packets(&mut self) {
        let (scene, theme) = (self.scene, self.theme);
        let is_news = |hop: Hop| {
            scene.listeners().has(hop.to())
                && scene.convinced_in(hop.to()).is_none_or(|round| round >= scene.round)
        };
        let weight = |hop: &Hop| (hop.forged, hop.centre().is_none(), is_news(*hop));
        let mut hops: Vec<_> = scene
            .hops()
            .filter(|hop| scene.single().is_some() || hop.forged || hop.centre().is_none())
            .collect();
        hops.sort_by_cached_key(weight);
        let strongest: BTreeMap<_, _> =
            hops.into_iter().map(|hop| ((hop.from, hop.slot.side()), hop)).collect();
        for (&(from, side), hop) in &strongest {
            let (cells, is_level) = (self.lattice.link(from, side), side.offset().0 == 0);
            let back = strongest.get(&(hop.to(), side.opposite()));
            let inset = usize::from(cells.len() > 3);
            let (mut x, y) = cells[cells.len() - 1 - inset];
            // A link of one cell has room for one arrow, so the other stands beside it.
            if cells.len() == 1 && back.is_some_and(|back| (weight(back), back.from) > (weight(hop), from)) {
                x -= 1;
            }
            // Brackets keep their cell, and the arrow moves back along the link.
            let is_bracketed =
                hop.to() == scene.cursor() || !scene.are_nodes() && scene.close_up.tainted.has(hop.to());
            let step = side.offset().1;
            if is_level && inset == 0 && is_bracketed {
                x -= step;
            }
            let (sign, colour) = match hop.centre() {
                _ if !hop.heard && !scene.are_nodes() => ("×", theme.starved),
                None => (claim_arrow(side), scene.colour(theme)),
                Some(_) => (vouch_arrow(side, theme), theme.accent),
            };
            if hop.forged {
                let mark = match (is_level, inset == 0 && is_bracketed) {
                    (true, true) => (x, y - 1),
                    (true, false) => (x - step, y),
                    (false, _) => (x + 1, y),
                };
                self.put(mark, "!", theme.strong(theme.traitor));
            }
            let style = match (hop.forged, is_news(*hop)) {
                (true, _) => theme.strong(theme.traitor),
                (false, true) => theme.strong(colour),
                (false, false) if !theme.is_rich() => colour.into(),
                (false, false) => mix(theme.border, colour, 50).into(),
            };
            self.put((x, y), sign, style);
        }
    }
}
