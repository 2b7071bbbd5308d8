//! Running totals over a changing set of panels.

use crate::adaptive::sum::Sum;
use crate::estimators::Estimate;

/// No total is claimed to be better than this, relative to the magnitudes of its terms.
const ROUND_OFF: f64 = 2.0 * f64::EPSILON;
/// A compensated sum holds some 106 bits. Once it has fallen by 60, it should be formed afresh.
const STALE: f64 = 1.0 / (1u64 << 60) as f64;

/// A sum of terms that are not negative, and the most that it has been.
#[derive(Clone, Copy, Default)]
struct Watched {
    sum: Sum,
    peak: f64,
}

impl Watched {
    fn add(&mut self, term: f64) {
        self.sum.add(term);
        self.peak = self.peak.max(self.sum.total());
    }

    fn is_stale(self) -> bool {
        self.sum.total() < STALE * self.peak
    }
}

#[derive(Clone, Copy, Default)]
pub(super) struct Tally {
    value: Sum,
    magnitude: Watched,
    finite_error: Watched,
    /// Infinite errors are counted, since they could not be subtracted.
    infinite_errors: isize,
}

impl Tally {
    pub fn add(&mut self, estimate: Estimate) {
        self.change(estimate, 1);
    }

    pub fn remove(&mut self, estimate: Estimate) {
        self.change(estimate, -1);
    }

    fn change(&mut self, Estimate { value, error, .. }: Estimate, count: isize) {
        let (sign, is_infinite) = (count as f64, error == f64::INFINITY);
        self.value.add(sign * value);
        self.magnitude.add(sign * value.abs());
        // By a mask, or the compiler may form inf - inf ahead of the test and raise a trap.
        let finite = f64::from_bits(error.to_bits() * u64::from(!is_infinite));
        self.finite_error.add(sign * finite);
        self.infinite_errors += count * isize::from(is_infinite);
    }

    pub fn value(&self) -> f64 {
        self.value.total()
    }

    pub fn error(&self) -> f64 {
        if self.infinite_errors > 0 { f64::INFINITY } else { self.finite_error() }
    }

    pub fn finite_error(&self) -> f64 {
        self.finite_error.sum.total().max(0.0)
    }

    /// The least error that the value may be said to have.
    pub fn round_off(&self) -> f64 {
        ROUND_OFF * self.magnitude.sum.total()
    }

    pub fn is_stale(&self) -> bool {
        self.magnitude.is_stale() || self.finite_error.is_stale()
    }
}
