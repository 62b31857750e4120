//! A chart in character cells. Lines are Braille dots where there is Unicode.

use super::canvas::{Canvas, Pen};
use crate::lab::plot::{Chart, Series};

const BRAILLE: u32 = 0x2800;

/// Each in ASCII, and then in Unicode.
const MARKERS: [&str; 2] = ["o#x@*%v&=", "●■▲◆○□▼◇×"];
const UPRIGHT: [char; 2] = ['|', '│'];
const TICK: [char; 2] = ['+', '┤'];
const LEVEL: [char; 2] = ['-', '─'];
const FOOT: [char; 2] = ['+', '┬'];
const CORNER: [char; 2] = ['+', '└'];
const RULE: [char; 2] = [':', '┊'];

/// The cells inside the axes. The line above them holds the labels of the y axis and the rules.
struct Field<'a> {
    chart: &'a Chart,
    unicode: bool,
    left: usize,
    width: usize,
    height: usize,
}

pub(super) fn draw(chart: &Chart, canvas: &mut Canvas, unicode: bool) {
    let legend = legend_rows(chart, canvas.width);
    let height = canvas.height.saturating_sub(4 + legend.len());
    let ticks = chart.y.ticks(height.div_ceil(2).min(11));
    let left = 2 + ticks.iter().map(|(_, text)| text.len()).max().unwrap_or(0);
    let field = Field {
        chart,
        unicode,
        left,
        width: canvas.width.saturating_sub(left + 1),
        height,
    };
    if field.width < 2 || height < 2 {
        return;
    }
    field.axes(&ticks, canvas);
    field.rules(canvas);
    for (index, series) in chart.series.iter().enumerate() {
        field.line(index, series, canvas);
    }
    for (index, series) in chart.series.iter().enumerate() {
        field.markers(index, series, canvas);
    }
    for (index, series) in chart.series.iter().enumerate() {
        if let Some((tag, at)) = &series.tag {
            let (x, y) = field.point((at.x, at.y));
            canvas.write(x as usize, y as usize, tag, Pen::series(index));
        }
    }
    for (y, entries) in (height + 4..).zip(&legend) {
        for &(x, index) in entries {
            canvas.put(x, y, field.marker(index), Pen::series(index));
            canvas.write(x + 2, y, &chart.series[index].name, Pen::TEXT);
        }
    }
}

/// For each line of the legend, the column and the series of each entry.
fn legend_rows(chart: &Chart, width: usize) -> Vec<Vec<(usize, usize)>> {
    let mut rows = Vec::<Vec<_>>::new();
    let mut x = 0;
    for (index, series) in chart.series.iter().enumerate() {
        match rows.last_mut() {
            Some(row) if x + 2 + series.name.len() <= width => row.push((x, index)),
            _ => {
                x = 0;
                rows.push(vec![(0, index)]);
            }
        }
        x += series.name.len() + 4;
    }
    rows
}

impl Field<'_> {
    fn glyph<T: Copy>(&self, forms: [T; 2]) -> T {
        forms[usize::from(self.unicode)]
    }

    fn marker(&self, series: usize) -> char {
        let mut markers = self.glyph(MARKERS).chars().cycle();
        markers.nth(series).expect("a cycle never ends")
    }

    /// In cells. The ends of an axis lie in the middle of its first and last cell.
    fn x(&self, place: f64) -> f64 {
        self.left as f64 + 0.5 + place * (self.width - 1) as f64
    }

    fn y(&self, place: f64) -> f64 {
        1.5 + (1.0 - place) * (self.height - 1) as f64
    }

    fn point(&self, (x, y): (f64, f64)) -> (f64, f64) {
        (self.x(self.chart.x.place(x)), self.y(self.chart.y.place(y)))
    }

    fn axes(&self, y_ticks: &[(f64, String)], canvas: &mut Canvas) {
        let edge = self.left - 1;
        let foot = self.height + 1;
        canvas.write(0, 0, &self.chart.y.label, Pen::FRAME);
        for y in 1..foot {
            canvas.put(edge, y, self.glyph(UPRIGHT), Pen::FRAME);
        }
        let level = self.glyph(LEVEL).to_string().repeat(self.width);
        canvas.write(self.left, foot, &level, Pen::FRAME);
        canvas.put(edge, foot, self.glyph(CORNER), Pen::FRAME);
        for (place, text) in y_ticks {
            let y = self.y(*place) as usize;
            canvas.write(edge - 1 - text.len(), y, text, Pen::FRAME);
            canvas.put(edge, y, self.glyph(TICK), Pen::FRAME);
        }
        for (place, text) in self.chart.x.ticks(self.width / 6) {
            let x = self.x(place) as usize;
            canvas.put(x, foot, self.glyph(FOOT), Pen::FRAME);
            let start = x
                .saturating_sub(text.len() / 2)
                .min(canvas.width.saturating_sub(text.len()));
            canvas.write(start, foot + 1, &text, Pen::FRAME);
        }
        let label = &self.chart.x.label;
        let centred = self.left + self.width.saturating_sub(label.len()) / 2;
        canvas.write(centred, foot + 2, label, Pen::FRAME);
    }

    fn rules(&self, canvas: &mut Canvas) {
        for rule in &self.chart.rules {
            let x = self.x(self.chart.x.place(rule.x)) as usize;
            for y in 1..=self.height {
                canvas.put(x, y, self.glyph(RULE), Pen::FRAME);
            }
            let centred = x.saturating_sub(rule.label.len() / 2);
            // Where the y axis has its own label, the rule's goes beside its foot.
            if centred > self.chart.y.label.len() + 1 {
                canvas.write(centred, 0, &rule.label, Pen::FRAME)
            } else {
                canvas.write(x + 2, self.height, &rule.label, Pen::FRAME)
            }
        }
    }

    /// Points along a line, close enough together to leave no gap.
    fn trace(&self, series: &Series) -> Vec<(f64, f64)> {
        let between = |ends: &[(f64, f64)]| {
            let (x, y) = self.point(ends[0]);
            let (to_x, to_y) = self.point(ends[1]);
            let steps = (2.0 * (to_x - x).abs())
                .max(4.0 * (to_y - y).abs())
                .ceil()
                .max(1.0);
            let along = (0..=steps as u32).map(move |step| f64::from(step) / steps);
            along.map(move |part| (x + part * (to_x - x), y + part * (to_y - y)))
        };
        series.line.windows(2).flat_map(between).collect()
    }

    fn line(&self, index: usize, series: &Series, canvas: &mut Canvas) {
        for (x, y) in self.trace(series) {
            let glyph = if self.unicode {
                let dot = [[1, 2, 4, 64], [8, 16, 32, 128]][(x.fract() * 2.0) as usize]
                    [(y.fract() * 4.0) as usize];
                let known = u32::from(canvas.glyph(x as usize, y as usize));
                let dots = if known & !0xff == BRAILLE {
                    known
                } else {
                    BRAILLE
                };
                char::from_u32(dots | dot).expect("every pattern of eight dots is a character")
            } else if y.fract() < 0.35 {
                '\''
            } else {
                '.'
            };
            canvas.put(x as usize, y as usize, glyph, Pen::series(index));
        }
    }

    fn markers(&self, index: usize, series: &Series, canvas: &mut Canvas) {
        let marker = self.marker(index);
        let pen = Pen::series(index);
        // A line with no dots gets three markers, staggered from other lines', so that it needs no colour.
        let trace = if series.dots.is_empty() && series.tag.is_none() {
            self.trace(series)
        } else {
            Vec::new()
        };
        for third in 0..3 {
            if let Some(&(x, y)) = trace.get(trace.len() * (4 * third + 1 + index % 3) / 12) {
                canvas.put(x as usize, y as usize, marker, pen);
            }
        }
        for dot in &series.dots {
            let (x, y) = self.point((dot.x, dot.y));
            let [bottom, top] = dot.interval.map(|end| self.y(self.chart.y.place(end)));
            // An interval shows once it covers the middle of another cell.
            for row in top.round() as usize..bottom.round() as usize {
                canvas.put(x as usize, row, self.glyph(UPRIGHT), pen);
            }
            canvas.put(x as usize, y as usize, marker, pen);
        }
    }
}
