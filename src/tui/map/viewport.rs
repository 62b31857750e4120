//! Which part of the grid is on screen, how large, and where the cursor is.

use ratatui::layout::{Position, Rect as Area};

use crate::grid::{Grid, Pos, Rect};
use crate::tui::actions::{Action, Offer, unlabelled};
use crate::tui::keys::Mouse;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Zoom {
    /// Columns and rows for each node.
    Tiles(i32, i32),
    /// Nodes along the side of each half-block pixel.
    Pixels(u32),
}

const NODES: Zoom = Zoom::Tiles(2, 1);
/// Scales at which pixels line up with clusters or districts of ten.
const TIDY_SCALES: [u32; 7] = [1, 2, 5, 10, 20, 50, 100];
const SCALES: [u32; 14] = [1, 2, 3, 4, 5, 10, 15, 20, 25, 32, 40, 50, 100, 200];

/// One direction of the whole map, as if the window were endless.
#[derive(Clone, Copy)]
pub(super) struct Axis {
    cells_per_step: i32,
    nodes_per_step: u32,
    /// Nodes between the gutters that part the clusters.
    between_gutters: u32,
    side: u32,
}

impl Axis {
    pub(crate) fn cell_of(self, node: u32) -> i32 {
        (node / self.nodes_per_step) as i32 * self.cells_per_step + (node / self.between_gutters) as i32
    }

    /// The first node at `cell`, or the nearest one.
    fn node_at(self, cell: i32) -> u32 {
        let (cell, stretch) = (
            cell.max(0) as u32,
            self.between_gutters.saturating_mul(self.cells_per_step as u32).saturating_add(1),
        );
        let within =
            (cell % stretch / self.cells_per_step as u32 * self.nodes_per_step).min(self.between_gutters - 1);
        (cell / stretch * self.between_gutters + within).min(self.side - 1)
    }

    fn extent(self, from: u32, to: u32) -> i32 {
        self.cell_of(to) + self.cells_per_step - self.cell_of(from)
    }
}

#[derive(Clone, Copy, Debug)]
enum Aim {
    /// Scroll no more than it takes to see the cursor.
    Cursor,
    /// Put this node in the middle.
    Centre(Pos),
    /// Zoom in as far as shows all of this, and put it in the middle.
    Frame(Rect),
    Still,
}

#[derive(Clone, Debug)]
pub(crate) struct Viewport {
    pub(crate) grid: Grid,
    pub(crate) cursor: Pos,
    pub(super) zoom: Zoom,
    pub(super) area: Area,
    /// The cell of the whole map at the top left of `area`, as column and row.
    corner: (i32, i32),
    aim: Aim,
    /// Where a drag was last seen.
    grip: Option<Position>,
}

impl Viewport {
    pub(crate) fn new(grid: Grid, cursor: Pos) -> Self {
        let aim = if grid.k == 1 { Aim::Frame(grid.bounds()) } else { Aim::Centre(cursor) };
        Self { grid, cursor, zoom: NODES, area: Area::new(0, 0, 40, 14), corner: (0, 0), aim, grip: None }
    }

    /// The whole grid in pixels, in `area`.
    pub(crate) fn miniature(grid: Grid, area: Area) -> Self {
        let mut view = Self { area, aim: Aim::Still, ..Self::new(grid, Pos::default()) };
        view.zoom = Zoom::Pixels(view.whole_scale());
        view.lay_out(area);
        view
    }

    pub(crate) fn offers(label: &'static str) -> impl Iterator<Item = Offer> {
        Action::ARROWS.map(|arrow| (arrow, label)).into_iter().chain(unlabelled(&Action::LEAPS))
    }

    pub(crate) const ZOOMS: [Offer; 3] =
        [(Action::ZoomIn, "zoom"), (Action::ZoomOut, "zoom"), (Action::Fit, "")];

    /// False if the action is none of the map's.
    pub(crate) fn act(&mut self, action: Action) -> bool {
        self.lay_out(self.area);
        match (action, action.direction()) {
            (Action::ZoomIn, _) => self.step_zoom(-1),
            (Action::ZoomOut, _) => self.step_zoom(1),
            (Action::Fit, _) if self.shows_all() && self.grid.k > 1 => {
                (self.zoom, self.aim) = (NODES, Aim::Centre(self.cursor))
            }
            (Action::Fit, _) => self.frame(self.grid.bounds()),
            (_, Some(((down, right), far))) => {
                let (n, scale) = (self.grid.n, self.scale());
                let step = match (far, scale) {
                    (false, 1) => 1,
                    (false, _) => 2 * scale,
                    (true, _) if self.grid.k == 1 => 3,
                    (true, ..5) => n,
                    (true, _) => (n * n).max(4 * scale),
                } as i32;
                let moved = |at: u32, by: i32| at.saturating_add_signed(by * step).min(self.grid.side() - 1);
                (self.cursor, self.aim) =
                    (Pos::new(moved(self.cursor.row, down), moved(self.cursor.col, right)), Aim::Cursor);
            }
            _ => return false,
        }
        true
    }

    /// The wheel zooms, a press moves the cursor, and a drag pans.
    pub(crate) fn mouse(&mut self, mouse: Mouse, at: Position) {
        match (mouse, self.node_at(at), self.grip) {
            (Mouse::Press | Mouse::RightPress, Some(node), _) => (self.cursor, self.grip) = (node, Some(at)),
            (Mouse::WheelUp | Mouse::WheelDown, Some(node), _) => {
                self.step_zoom(if mouse == Mouse::WheelUp { -1 } else { 1 });
                // The node under the pointer stays under it.
                let (x, y) = self.screen_of(node);
                (self.corner, self.aim) =
                    ((self.corner.0 + x - i32::from(at.x), self.corner.1 + y - i32::from(at.y)), Aim::Still);
                self.cursor = node;
            }
            (Mouse::Drag, _, Some(grip)) => {
                self.corner = (
                    self.corner.0 + i32::from(grip.x) - i32::from(at.x),
                    self.corner.1 + i32::from(grip.y) - i32::from(at.y),
                );
                (self.grip, self.aim) = (Some(at), Aim::Still);
            }
            _ => self.grip = None,
        }
    }

    /// Moves the cursor, and centres on it if it is out of sight.
    pub(crate) fn go_to(&mut self, node: Pos) {
        self.cursor = node;
        self.aim = if self.visible().contains(node) { Aim::Cursor } else { Aim::Centre(node) };
    }

    pub(crate) fn frame(&mut self, region: Rect) {
        self.aim = Aim::Frame(region);
    }

    /// Brings `region` into sight, and changes nothing if it is there already.
    pub(crate) fn reveal(&mut self, region: Rect) {
        if self.visible().overlap(region) != Some(region) {
            self.aim =
                if self.fits(self.zoom, region) { Aim::Centre(region.centre()) } else { Aim::Frame(region) };
        }
    }

    pub(crate) fn lay_out(&mut self, area: Area) {
        if std::mem::replace(&mut self.area, area) != area
            && matches!(self.aim, Aim::Still | Aim::Cursor)
            && self.grid.k == 1
        {
            self.aim = Aim::Frame(self.grid.bounds());
        }
        if let Aim::Frame(region) = self.aim {
            // Beyond G_1, tiles larger than plain nodes hide too much of what is round them.
            let ladder: Vec<Zoom> =
                self.ladder().into_iter().skip_while(|&zoom| self.grid.k > 1 && zoom != NODES).collect();
            self.zoom = ladder
                .iter()
                .copied()
                .find(|&zoom| self.fits(zoom, region))
                .unwrap_or(ladder[ladder.len() - 1]);
        }
        let aim = if let Aim::Frame(region) = self.aim { Aim::Centre(region.centre()) } else { self.aim };
        let (last, [across, down]) = (self.grid.side() - 1, self.axes(self.zoom));
        let place = |axis: Axis, corner: i32, room: u16, pick: fn(Pos) -> u32| {
            let (room, cursor) = (i32::from(room), axis.cell_of(pick(self.cursor)));
            let corner = match aim {
                Aim::Centre(node) => {
                    axis.cell_of(pick(node)) + (axis.cells_per_step + 1 - room) / 2 + axis.cells_per_step / 2
                }
                Aim::Cursor => {
                    corner.min(cursor - room / 6).max(cursor + axis.cells_per_step + room / 6 - room)
                }
                _ => corner,
            };
            let spare = axis.extent(0, last) - room;
            if spare <= 0 { spare / 2 } else { corner.clamp(0, spare) }
        };
        self.corner = (
            place(across, self.corner.0, area.width, |at| at.col),
            place(down, self.corner.1, area.height, |at| at.row),
        );
        // A frame holds until the player moves, so that it follows the size of the window.
        if matches!(self.aim, Aim::Centre(_)) {
            self.aim = Aim::Still;
        }
    }

    /// Nodes along the side of the smallest thing drawn.
    pub(crate) fn scale(&self) -> u32 {
        if let Zoom::Pixels(scale) = self.zoom { scale } else { 1 }
    }

    pub(crate) fn zoom_words(&self) -> String {
        match self.zoom {
            Zoom::Tiles(..) => "nodes".into(),
            Zoom::Pixels(scale) if scale == self.grid.span(1) => "clusters".into(),
            Zoom::Pixels(scale) if scale == self.grid.span(2) => "districts".into(),
            Zoom::Pixels(scale) => format!("1:{scale}"),
        }
    }

    pub(crate) fn visible(&self) -> Rect {
        let ([across, down], (x, y), last) = (self.axes(self.zoom), self.corner, self.grid.side() - 1);
        let end = |axis: Axis, cell: i32| (axis.node_at(cell) + axis.nodes_per_step - 1).min(last);
        let to = Pos::new(
            end(down, y + i32::from(self.area.height.max(1)) - 1),
            end(across, x + i32::from(self.area.width.max(1)) - 1),
        );
        Rect { from: Pos::new(down.node_at(y), across.node_at(x)), to }
    }

    pub(crate) fn node_at(&self, at: Position) -> Option<Pos> {
        let [across, down] = self.axes(self.zoom);
        let (x, y) = (i32::from(at.x) - i32::from(self.area.x), i32::from(at.y) - i32::from(self.area.y));
        self.area
            .contains(at)
            .then(|| Pos::new(down.node_at(y + self.corner.1), across.node_at(x + self.corner.0)))
    }

    /// The node in the middle of what the cell `at` stands for.
    pub(crate) fn centre_at(&self, at: Position) -> Option<Pos> {
        let (first, last) = (self.node_at(at)?, self.grid.side() - 1);
        Some(Pos::new((first.row + self.scale()).min(last), (first.col + self.scale() / 2).min(last)))
    }

    /// The top left cell of `node`, which may lie off the screen.
    pub(super) fn screen_of(&self, node: Pos) -> (i32, i32) {
        let [across, down] = self.axes(self.zoom);
        (
            across.cell_of(node.col) - self.corner.0 + i32::from(self.area.x),
            down.cell_of(node.row) - self.corner.1 + i32::from(self.area.y),
        )
    }

    fn shows_all(&self) -> bool {
        self.fits(self.zoom, self.grid.bounds())
    }

    fn axes(&self, zoom: Zoom) -> [Axis; 2] {
        let side = self.grid.side();
        let axis = |cells_per_step, nodes_per_step, between_gutters| Axis {
            cells_per_step,
            nodes_per_step,
            between_gutters,
            side,
        };
        match zoom {
            Zoom::Tiles(width, height) => [axis(width, 1, self.grid.n), axis(height, 1, self.grid.n)],
            Zoom::Pixels(scale) => [axis(1, scale, u32::MAX), axis(1, 2 * scale, u32::MAX)],
        }
    }

    fn fits(&self, zoom: Zoom, Rect { from, to }: Rect) -> bool {
        let [across, down] = self.axes(zoom);
        across.extent(from.col, to.col) <= self.area.width.into()
            && down.extent(from.row, to.row) <= self.area.height.into()
    }

    /// The finest scale at which pixels show the whole grid.
    fn whole_scale(&self) -> u32 {
        SCALES.into_iter().find(|&scale| self.fits(Zoom::Pixels(scale), self.grid.bounds())).unwrap_or(1000)
    }

    /// From the closest zoom to the one that just shows the whole grid, or a district to a pixel.
    fn ladder(&self) -> Vec<Zoom> {
        let mut ladder = vec![Zoom::Tiles(7, 3), Zoom::Tiles(4, 2)];
        ladder.extend((self.grid.k == 1).then_some(Zoom::Tiles(3, 1)));
        ladder.push(NODES);
        if !self.fits(NODES, self.grid.bounds()) {
            let whole = self.whole_scale();
            ladder.extend(
                TIDY_SCALES.into_iter().filter(|&scale| scale < whole).chain([whole]).map(Zoom::Pixels),
            );
        }
        ladder
    }

    fn step_zoom(&mut self, by: isize) {
        let mut ladder = self.ladder();
        // One step past the whole grid, each pixel is a block of the top tier.
        let blocks = self.grid.span(self.grid.k - 1);
        ladder.extend(
            matches!(ladder[ladder.len() - 1], Zoom::Pixels(scale) if scale < blocks)
                .then_some(Zoom::Pixels(blocks)),
        );
        let at = ladder.iter().position(|&zoom| {
            zoom == self.zoom || matches!(zoom, Zoom::Pixels(scale) if scale > self.scale())
        });
        self.zoom = ladder[at.unwrap_or(ladder.len()).saturating_add_signed(by).min(ladder.len() - 1)];
        self.aim = Aim::Centre(self.cursor);
    }
}
