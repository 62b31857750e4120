//! A running mean, with its confidence interval.

/// The shares lost in some trials.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(super) struct Losses {
    pub(super) of_all: Moments,
    /// Against the expected number of correct nodes, which keeps the mean unbiased.
    pub(super) of_correct: Moments,
}

/// The count, mean and variation of values that lie between 0 and 1.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(super) struct Moments {
    pub(super) count: u64,
    pub(super) mean: f64,
    /// The sum of squared distances from the mean.
    squared_distances: f64,
}

impl Moments {
    pub(super) fn add(&mut self, value: f64) {
        self.merge(Self {
            count: 1,
            mean: value,
            squared_distances: 0.0,
        });
    }

    pub(super) fn merge(&mut self, other: Self) {
        let count = self.count + other.count;
        let step = other.mean - self.mean;
        let weight = other.count as f64 / count.max(1) as f64;
        self.squared_distances +=
            other.squared_distances + step * step * self.count as f64 * weight;
        self.mean += step * weight;
        self.count = count;
    }

    /// Student's 95% interval for the mean.
    ///
    /// When all values agree, that would claim certainty. The interval then allows for an outcome too
    /// rare to have been seen, of any size.
    pub(super) fn interval(self) -> [f64; 2] {
        let count = self.count as f64;
        let bounds = if self.squared_distances == 0.0 {
            let unseen = -(0.05f64.ln() / count).exp_m1();
            [
                self.mean * (1.0 - unseen),
                self.mean + unseen * (1.0 - self.mean),
            ]
        } else {
            let margin =
                student(self.count - 1) * (self.squared_distances / (count - 1.0) / count).sqrt();
            [self.mean - margin, self.mean + margin]
        };
        bounds.map(|bound| bound.clamp(0.0, 1.0))
    }
}

/// The 97.5th percentile of Student's distribution: a series in 1/`freedom`, where that converges.
fn student(freedom: u64) -> f64 {
    match freedom {
        1 => 12.706,
        2 => 4.303,
        _ => [1.589, 2.556, 2.822, 2.372, 1.96]
            .iter()
            .fold(0.0, |sum, term| sum / freedom as f64 + term),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn of(values: &[f64]) -> Moments {
        let mut moments = Moments::default();
        for &value in values {
            moments.add(value);
        }
        moments
    }

    #[test]
    fn merged_halves_give_the_textbook_interval() {
        let mut moments = of(&[0.1, 0.2]);
        moments.merge(of(&[0.3, 0.4, 0.5]));
        let [low, high] = moments.interval();
        assert!(
            (low - 0.1037).abs() < 1e-3 && (high - 0.4963).abs() < 1e-3,
            "{low} {high}"
        );
    }

    #[test]
    fn seeing_nothing_is_not_certainty() {
        let [low, high] = of(&[0.0; 1000]).interval();
        assert!(low == 0.0 && (high - 0.003).abs() < 1e-4, "{low} {high}");
    }
}
