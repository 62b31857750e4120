//! What a win is worth in a gradebook.

use std::fmt;

use serde::{Deserialize, Serialize, Serializer};

/// In hundredths, so that sums are exact.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Deserialize)]
#[serde(try_from = "f64")]
pub(crate) struct Points(u64);

impl Points {
    pub(crate) const NONE: Self = Self(0);
}

impl Default for Points {
    fn default() -> Self {
        Self(100)
    }
}

impl TryFrom<f64> for Points {
    type Error = &'static str;

    fn try_from(points: f64) -> Result<Self, Self::Error> {
        let hundredths = (points * 100.0).round();
        if (0.0..=1e6).contains(&points) && (points * 100.0 - hundredths).abs() < 1e-6 {
            Ok(Self(hundredths as u64))
        } else {
            Err("points run from 0 to 1000000, with at most two decimals")
        }
    }
}

impl Serialize for Points {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        if self.0.is_multiple_of(100) {
            serializer.serialize_u64(self.0 / 100)
        } else {
            serializer.serialize_f64(self.0 as f64 / 100.0)
        }
    }
}

impl fmt::Display for Points {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        (self.0 as f64 / 100.0).fmt(f)
    }
}

impl std::iter::Sum for Points {
    fn sum<I: Iterator<Item = Self>>(all: I) -> Self {
        Self(all.map(|points| points.0).sum())
    }
}
