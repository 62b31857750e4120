//! From samples to cells: tiles with letters close up, and half-block pixels from afar.

use ratatui::buffer::Buffer;
use ratatui::layout::{Position, Rect as Area};
use ratatui::style::Style;

use super::look::{Look, look};
use super::raster::{Raster, Sample};
use super::viewport::Zoom;
use super::{Class, Layers, Mark, Viewport};
use crate::grid::{NodeSet, Place, Pos, Rect, Side};
use crate::tui::theme::{Theme, mix};

pub(crate) struct Scene<'a> {
    pub(crate) layers: &'a Layers,
    pub(crate) traitors: &'a NodeSet,
    pub(crate) source: Pos,
    pub(crate) marks: Vec<(Rect, Mark)>,
    /// The cluster whose lanes are numbered.
    pub(crate) lanes: Option<Place>,
    pub(crate) shows_cursor: bool,
}

struct Canvas<'a> {
    buf: &'a mut Buffer,
    area: Area,
}

impl Canvas<'_> {
    fn put(&mut self, (x, y): (i32, i32), symbol: char, style: impl Into<Style>) {
        let at = u16::try_from(x).ok().zip(u16::try_from(y).ok()).map(Position::from);
        if let Some(cell) = at.filter(|&at| self.area.contains(at)).and_then(|at| self.buf.cell_mut(at)) {
            cell.set_char(symbol).set_style(style);
        }
    }

    fn write(&mut self, (x, y): (i32, i32), text: &str, style: Style) {
        (x..).zip(text.chars()).for_each(|(x, letter)| self.put((x, y), letter, style));
    }
}

impl Scene<'_> {
    /// The map, with a ruler above it and to its left.
    pub(crate) fn draw(&self, view: &mut Viewport, area: Area, buf: &mut Buffer, theme: &Theme) {
        let margin = (view.grid.side() - 1).to_string().len() as u16 + 2;
        view.lay_out(Area::new(
            area.x + margin,
            area.y + 1,
            area.width.saturating_sub(margin + 1),
            area.height.saturating_sub(1),
        ));
        self.paint(view, buf, theme);
        let mut canvas = Canvas { buf, area };
        rulers(view, &mut canvas, theme);
        let ((x, y), inset) =
            (view.screen_of(view.cursor), i32::from(matches!(view.zoom, Zoom::Tiles(3.., _))));
        if let Some(at) = Some(Position::new((x + inset) as u16, y as u16))
            .filter(|&at| self.shows_cursor && view.area.contains(at))
        {
            let letter =
                canvas.buf[at].symbol().chars().next().filter(|&letter| letter != '▀').unwrap_or(' ');
            // From afar, brackets would hide the cells beside the cursor, and whatever stands there.
            match view.zoom {
                Zoom::Tiles(..) => canvas.write((x + inset - 1, y), &format!("[{letter}]"), theme.chosen()),
                Zoom::Pixels(_) if canvas.buf[at].symbol() == "▀" => {
                    canvas.put((x, y), '▀', theme.chosen())
                }
                Zoom::Pixels(_) => {
                    canvas.put((x, y), if matches!(letter, ' ' | '·') { '+' } else { letter }, theme.chosen())
                }
            }
        }
    }

    /// Only the nodes.
    pub(crate) fn paint(&self, view: &Viewport, buf: &mut Buffer, theme: &Theme) {
        let (raster, mut canvas) = (Raster::of(view, self), Canvas { buf, area: view.area });
        match view.zoom {
            Zoom::Tiles(width, height) => {
                for node in raster.visible.positions() {
                    self.tile(
                        view,
                        node,
                        raster.at(node).expect("it is visible"),
                        (width, height),
                        &mut canvas,
                        theme,
                    );
                }
            }
            Zoom::Pixels(scale) => pixels(view, &raster, scale, &mut canvas, theme),
        }
    }

    /// On a minimap the source is a landmark, which traitors must not hide.
    pub(crate) fn pin_source(&self, view: &Viewport, buf: &mut Buffer, theme: &Theme) {
        let Look { letter, style, .. } =
            look(Sample { class: Class::Source, mark: None, is_barred: false }, theme, 0);
        Canvas { buf, area: view.area }.put(view.screen_of(self.source), letter, style);
    }

    fn tile(
        &self,
        view: &Viewport,
        node: Pos,
        sample: Sample,
        (width, height): (i32, i32),
        canvas: &mut Canvas,
        theme: &Theme,
    ) {
        let (grid, (x, y), Look { letter, style, .. }) =
            (view.grid, view.screen_of(node), look(sample, theme, 0));
        let sign = sample
            .mark
            .filter(|&mark| mark > Mark::Target)
            .map(Mark::sign)
            .filter(|&sign| {
                sign != letter && (sample.class < Class::Source || sample.mark >= Some(Mark::Origin))
            })
            .unwrap_or(' ');
        let hides_bar = sample.is_barred
            && sample.class <= Class::Waiting
            && matches!(sample.mark, Some(Mark::Target | Mark::Guarded));
        let chip = [' ', letter, if hides_bar { Mark::Barred.sign() } else { sign }];
        (x..).zip(&chip[usize::from(width < 3)..]).for_each(|(x, &symbol)| canvas.put((x, y), symbol, style));
        let (east, south) = (node.col + 1 < grid.side(), node.row + 1 < grid.side());
        if height > 1 {
            (3..width).filter(|_| east).for_each(|step| canvas.put((x + step, y), '─', theme.border));
            (1..height).filter(|_| south).for_each(|step| canvas.put((x + 1, y + step), '│', theme.border));
        }
        // Gutters part the clusters, and are heavier between districts.
        let border = |at: u32| (1..grid.k).filter(|&tier| (at + 1).is_multiple_of(grid.span(tier))).count();
        let (right, below) =
            (if east { border(node.col) } else { 0 }, if south { border(node.row) } else { 0 });
        let colour = |tier| if tier > 1 { theme.dim } else { theme.border };
        if right > 0 {
            (0..height)
                .for_each(|step| canvas.put((x + width, y + step), [' ', '│', '┃'][right], colour(right)));
            self.lane(view, node, Side::East, (x + width, y), canvas, theme);
        }
        if below > 0 {
            (0..width)
                .for_each(|step| canvas.put((x + step, y + height), [' ', '─', '━'][below], colour(below)));
            self.lane(view, node, Side::South, (x + i32::from(width > 2), y + height), canvas, theme);
        }
        if right > 0 && below > 0 {
            canvas.put(
                (x + width, y + height),
                [['┼', '┿'], ['╂', '╋']][right - 1][below - 1],
                colour(right.max(below)),
            );
        }
    }

    /// The number of the lane from `node` over `side`, or a cross if a traitor holds either end.
    fn lane(
        &self,
        view: &Viewport,
        node: Pos,
        side: Side,
        at: (i32, i32),
        canvas: &mut Canvas,
        theme: &Theme,
    ) {
        let (grid, ends) = (view.grid, [node, node.offset(side.offset()).expect("it lies east or south")]);
        if ends.iter().any(|&end| Some(grid.holder(end, 1)) == self.lanes) {
            match ends.iter().any(|&end| self.traitors.contains(grid, end)) {
                true => canvas.put(at, '✗', theme.strong(theme.bad)),
                false => canvas.put(
                    at,
                    char::from(b'0' + grid.cell(Place::node(node)).lane(side) as u8),
                    theme.strong(theme.accent),
                ),
            }
        }
    }
}

fn pixels(view: &Viewport, raster: &Raster, scale: u32, canvas: &mut Canvas, theme: &Theme) {
    let (grid, Rect { from, to }) = (view.grid, raster.visible);
    // A faint chequerboard shows the clusters, or from further off the districts.
    let block = (1..grid.k).map(|tier| grid.span(tier)).find(|&span| span >= 2 * scale).unwrap_or(u32::MAX);
    let sample = |node: Pos| {
        let (sample, is_odd) = (raster.at(node)?, (node.row / block + node.col / block) % 2 == 1);
        Some((sample, if is_odd && sample.class <= Class::Waiting { 5 } else { 0 }))
    };
    for row in (from.row..=to.row).step_by(2 * scale as usize) {
        let (left, y) = view.screen_of(Pos::new(row, from.col));
        for (x, col) in (left..).zip((from.col..=to.col).step_by(scale as usize)) {
            let (top, bottom) =
                (sample(Pos::new(row, col)).expect("it is visible"), sample(Pos::new(row + scale, col)));
            let chief = bottom
                .filter(|bottom| (bottom.0.class, bottom.0.mark) > (top.0.class, top.0.mark))
                .unwrap_or(top);
            let Look { letter, style, .. } = look(chief.0, theme, chief.1);
            let fill = |(sample, shade)| look(sample, theme, shade).fill;
            let is_even = bottom.is_some_and(|bottom| {
                bottom == top || bottom.0.class == top.0.class && fill(bottom) == fill(top)
            });
            if is_even || chief.0.class >= Class::Source || !theme.is_rich() {
                canvas.put(
                    (x, y),
                    if theme.is_rich() && (letter == '·' || letter == Mark::InView.sign()) {
                        ' '
                    } else {
                        letter
                    },
                    style,
                );
            } else {
                canvas.put((x, y), '▀', Style::new().fg(fill(top)).bg(bottom.map_or(theme.background, fill)));
            }
        }
    }
}

fn rulers(view: &Viewport, canvas: &mut Canvas, theme: &Theme) {
    let (Rect { from, to }, area) = (view.visible(), view.area);
    let (left, top) = view.screen_of(from);
    let (left, top, digits) =
        (left.max(area.x.into()), top.max(area.y.into()), to.col.to_string().len() as i32);
    let (inset, origin) =
        (i32::from(matches!(view.zoom, Zoom::Tiles(3.., _))), view.screen_of(Pos::default()));
    let steps = [1, 2, 5, 10, 20, 50, 100, 200, 500];
    let apart = |step: u32| view.screen_of(Pos::new(step, step));
    let across = steps
        .into_iter()
        .find(|&step| apart(step).0 - origin.0 > digits + i32::from(digits > 1))
        .unwrap_or(1000);
    let down = steps
        .into_iter()
        .find(|&step| apart(step).1 - origin.1 > i32::from(matches!(view.zoom, Zoom::Pixels(_))))
        .unwrap_or(1000);
    let style = |here: bool| {
        if here { theme.strong(theme.accent) } else { Style::new().fg(mix(theme.dim, theme.background, 25)) }
    };
    for col in (from.col.next_multiple_of(across)..=to.col).step_by(across as usize) {
        let x = view.screen_of(Pos::new(0, col)).0 + inset;
        if x >= left && x + digits <= i32::from(area.right()) + 1 {
            canvas.write((x, top - 1), &col.to_string(), style(col == view.cursor.col));
        }
    }
    for row in (from.row.next_multiple_of(down)..=to.row).step_by(down as usize) {
        let (label, y) = (row.to_string(), view.screen_of(Pos::new(row, 0)).1);
        if y >= top {
            canvas.write((left - 1 - label.len() as i32, y), &label, style(row == view.cursor.row));
        }
    }
}
