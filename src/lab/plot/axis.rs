//! Where a value lies along a side of a chart, and which values get a label.

use crate::grid::Grid;
use crate::lab::figures::percent;
use crate::words::figure;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Scale {
    /// The ends are exponents of ten.
    Log,
    Whole,
    Share,
    Grids,
}

#[derive(Clone, Debug)]
pub(crate) struct Axis {
    pub(crate) label: String,
    scale: Scale,
    low: f64,
    high: f64,
}

impl Axis {
    fn new(label: &str, scale: Scale, low: f64, high: f64) -> Self {
        Self {
            label: label.into(),
            scale,
            low,
            high,
        }
    }

    /// Widened to whole powers of ten.
    pub(crate) fn log(label: &str, low: f64, high: f64) -> Self {
        let low = (low.log10() + 1e-9).floor();
        let high = (high.log10() - 1e-9).ceil();
        Self::new(label, Scale::Log, low, high.max(low + 1.0))
    }

    pub(crate) fn whole(label: &str, low: f64, high: f64) -> Self {
        Self::new(label, Scale::Whole, low, high)
    }

    pub(crate) fn share(label: &str) -> Self {
        Self::new(label, Scale::Share, 0.0, 1.0)
    }

    /// G_1 up to this one.
    pub(crate) fn grids(Grid { n, k }: Grid) -> Self {
        let label = format!("size of the grid: G_k has {}^k nodes", n * n);
        Self::new(&label, Scale::Grids, 0.75, f64::from(k) + 0.25)
    }

    /// From 0 to 1. A value past an end, such as 0 on a log axis, lies on that end.
    pub(crate) fn place(&self, value: f64) -> f64 {
        let value = if self.scale == Scale::Log {
            value.max(0.0).log10()
        } else {
            value
        };
        ((value - self.low) / (self.high - self.low)).clamp(0.0, 1.0)
    }

    /// At most `most` round values, as their place and their text.
    pub(crate) fn ticks(&self, most: usize) -> Vec<(f64, String)> {
        let steps: &[f64] = match self.scale {
            Scale::Share => &[0.25, 0.5, 1.0],
            _ => &[
                1.0, 2.0, 3.0, 4.0, 5.0, 10.0, 20.0, 50.0, 100.0, 200.0, 500.0, 1000.0,
            ],
        };
        let multiples =
            |step: f64| (self.low / step).ceil() as i32..=(self.high / step).floor() as i32;
        let Some(&step) = steps.iter().find(|&&step| multiples(step).count() <= most) else {
            return Vec::new();
        };
        let tick = |multiple: i32| {
            let value = f64::from(multiple) * step;
            let text = match self.scale {
                Scale::Log if self.low >= 0.0 && self.high <= 6.0 => {
                    figure(10u64.pow(value as u32))
                }
                Scale::Log if value == 0.0 => "1".into(),
                Scale::Log => format!("1e{value}"),
                Scale::Whole => figure(value as u64),
                Scale::Share => percent(value),
                Scale::Grids => format!("G_{value}"),
            };
            ((value - self.low) / (self.high - self.low), text)
        };
        multiples(step).map(tick).collect()
    }
}
