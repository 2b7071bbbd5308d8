//! The one record for a value and its error.

use super::float::scaled;

/// An estimate of the integral over some stretch.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) struct Integral {
    pub(crate) value: f64,
    /// Absolute, and infinite if nothing bounds it.
    pub(crate) error: f64,
    /// The integral of `|f|`.
    pub(crate) magnitude: f64,
}

impl Integral {
    pub(crate) const ZERO: Self = Self::new(0.0, 0.0);
    pub(crate) const UNKNOWN: Self = Self::new(0.0, f64::INFINITY);

    /// That of an integrand which keeps its sign.
    pub(crate) const fn new(value: f64, error: f64) -> Self {
        Self { value, error, magnitude: value.abs() }
    }

    pub(crate) fn scaled(self, octaves: i32) -> Self {
        let [value, error, magnitude] =
            [self.value, self.error, self.magnitude].map(|part| scaled(part, octaves));
        Self { value, error, magnitude }
    }
}
