//! How accurate the whole must be, and so how accurate the next part.

use super::float::{hypot, power_of_two};
use super::interval::{Interval, Standing};
use crate::Tolerance;

/// The error is driven below this fraction of the integral of `|f|`, however loose the tolerance.
/// A narrow peak shows only as a faint ripple in the samples, and a loose tolerance does not make
/// it any smaller.
pub(super) const CAUTION: f64 = power_of_two(-20);
/// The rounding of the weights and samples, which no spectrum shows, relative to that integral.
const SUM_ROUNDING: f64 = 2.0 * f64::EPSILON;
/// With noise of this fraction of the integral of `|f|`, more work cannot gain a useful digit.
const MOSTLY_NOISE: f64 = power_of_two(-7);
/// Running sums are formed afresh once the error has fallen by this factor, before cancellation
/// in them can matter.
const RECOUNT_FALL: f64 = power_of_two(-24);

/// Sums over the intervals.
#[derive(Clone, Copy, Default)]
pub(super) struct Totals {
    pub(super) value: f64,
    pub(super) magnitude: f64,
    /// The error that more work can reduce.
    pub(super) open: f64,
    settled: f64,
    /// Independent rounding errors, added in quadrature.
    rounding: f64,
    largest_open: f64,
}

impl Totals {
    pub(super) fn of(intervals: &[Interval]) -> Self {
        let mut totals = Self::default();
        intervals.iter().for_each(|interval| totals.add(interval));
        totals
    }

    #[inline]
    pub(super) fn add(&mut self, interval: &Interval) {
        self.value += interval.value;
        self.magnitude += interval.magnitude;
        match interval.standing {
            Standing::Rounded => self.rounding = hypot(self.rounding, interval.error),
            Standing::Settled(_) | Standing::Void => self.settled += interval.error,
            _ => self.open += interval.error,
        }
        self.largest_open = self.largest_open.max(self.open);
    }

    /// Takes out an interval that is being refined.
    #[inline]
    pub(super) fn remove(&mut self, interval: &Interval) {
        self.value -= interval.value;
        self.magnitude = (self.magnitude - interval.magnitude).max(0.0);
        self.open = (self.open - interval.error).max(0.0);
    }

    pub(super) fn are_stale(&self) -> bool {
        self.open < RECOUNT_FALL * self.largest_open
    }

    /// The error that no more work can reduce.
    #[inline]
    pub(super) fn irreducible(&self) -> f64 {
        self.settled + self.rounding + SUM_ROUNDING * self.magnitude
    }

    #[inline]
    pub(super) fn error(&self) -> f64 {
        self.open + self.irreducible()
    }

    /// The largest error that meets the tolerance, allowing for that error in the value.
    #[inline]
    pub(super) fn allowed(&self, tolerance: Tolerance) -> f64 {
        tolerance.bound((self.value.abs() - self.error()).max(0.0))
    }

    /// Whether noise has put the tolerance out of reach, and is so large that the rest of the
    /// integrand is likely to be noise too.
    pub(super) fn are_lost_in_noise(&self, tolerance: Tolerance) -> bool {
        self.settled > (MOSTLY_NOISE * self.magnitude).max(tolerance.bound(self.magnitude))
    }

    /// Whether the reducible error is small enough to stop.
    #[inline]
    pub(super) fn are_final(&self, tolerance: Tolerance) -> bool {
        let (allowed, irreducible) = (self.allowed(tolerance), self.irreducible());
        if irreducible >= allowed {
            // The tolerance is out of reach, and the value is nearly as good as it will get.
            return self.open <= irreducible / 2.0;
        }
        self.error() <= allowed && self.open <= (CAUTION * self.magnitude).max(irreducible)
    }
}

/// What the intervals now being made should achieve.
#[derive(Clone, Copy)]
pub(super) struct Goal {
    tolerance: Tolerance,
    /// The integral as far as it is known, and that of `|f|`.
    value: f64,
    magnitude: f64,
    /// Whether `value` already holds a fair estimate of the part in hand.
    complete: bool,
    irreducible: f64,
    /// The fraction of the whole error that one interval may take.
    share: f64,
}

impl Goal {
    /// For a range that one interval may cover.
    pub(super) fn whole(tolerance: Tolerance) -> Self {
        Self {
            tolerance,
            value: 0.0,
            magnitude: 0.0,
            complete: false,
            irreducible: 0.0,
            share: 1.0,
        }
    }

    /// For the intervals that replace `parent`, one of `count`.
    pub(super) fn within(
        parent: &Interval,
        totals: &Totals,
        count: usize,
        tolerance: Tolerance,
    ) -> Self {
        let complete = parent.error() < totals.value.abs() / 4.0;
        let mut known = *totals;
        if !complete {
            known.remove(parent);
        }
        Self {
            tolerance,
            value: known.value,
            magnitude: known.magnitude,
            complete,
            irreducible: known.irreducible().min(known.magnitude),
            share: 2.0 / (5 + count) as f64,
        }
    }

    pub(super) fn magnitude(&self) -> f64 {
        self.magnitude
    }

    pub(super) fn is_whole(&self) -> bool {
        self.share == 1.0
    }

    pub(super) fn count_in(&mut self, interval: &Interval) {
        if !self.complete {
            self.value += interval.value;
            self.magnitude += interval.magnitude;
        }
    }

    /// The error allowed in an interval with this integral, and this integral of `|f|`.
    #[inline]
    pub(super) fn for_part(&self, value: f64, magnitude: f64) -> f64 {
        let weight = if self.complete { 0.0 } else { 1.0 };
        let (value, magnitude) = (self.value + weight * value, self.magnitude + weight * magnitude);
        let whole = self.tolerance.bound(value).min(CAUTION * magnitude);
        self.share * whole.max(self.irreducible).max(SUM_ROUNDING * magnitude)
    }
}
