//! One bisection, and the signs of trouble that both drivers read from it.

use super::dialect::Dialect;
use super::local::LocalRule;
use super::partition::{Interval, Partition};
use super::{Failure, Outcome, Request};
use crate::rules::kronrod::Estimate;
use crate::rules::real::Real;

// The thresholds are QUADPACK's, and empirical.

/// A bisection stagnates if it changes the value by no more than this fraction...
const SAME_VALUE: f64 = 1e-5;
/// ...and leaves at least this fraction of the error.
const SAME_ERROR: f64 = 0.99;
/// With up to this many intervals, a growing error only means that features are being found.
pub(super) const EXPLORING: usize = 10;
/// After that, this many bisections that raise the error mean round-off.
pub(super) const MAX_WORSENED: usize = 20;
/// An interval is too narrow with its ends this many epsilons from its middle...
const NARROW_EPSILONS: f64 = 100.0;
/// ...or, around zero, this many times the smallest normal number.
const NARROW_NORMALS: f64 = 1000.0;

/// What a bisection did.
pub(super) struct Step<T> {
    pub parent: Interval<T>,
    pub left: Interval<T>,
    /// The value and error of the two parts together.
    pub value: T,
    pub error: T,
    /// Whether both errors are true estimates, rather than the cap that a rule falls back on.
    is_telling: bool,
}

impl<T: Real> Step<T> {
    /// Bisects the partition's next interval.
    #[inline(always)]
    pub fn take<D: Dialect>(rule: &mut impl LocalRule<T>, partition: &mut Partition<T, D>) -> Self {
        let parent = partition.next();
        let (middle, level) = (rule.split_point(parent.a, parent.b), parent.level + 1);
        let [first, second] = rule.parts([parent.a, middle, parent.b], level);
        let part = |a, b, Estimate { value, error, .. }| Interval { a, b, value, error, level };
        let left = part(parent.a, middle, first);
        partition.split([left, part(middle, parent.b, second)]);
        Self {
            parent,
            left,
            value: first.value + second.value,
            error: first.error + second.error,
            is_telling: first.error != first.spread && second.error != second.spread,
        }
    }

    pub fn stagnated(&self) -> bool {
        self.is_telling
            && self.error >= T::of(SAME_ERROR) * self.parent.error
            && (self.parent.value - self.value).abs() <= T::of(SAME_VALUE) * self.value.abs()
    }

    /// The same, except that a NaN counts as stagnant.
    pub fn made_no_progress(&self) -> bool {
        let has_progressed = self.error < T::of(SAME_ERROR) * self.parent.error
            || (self.parent.value - self.value).abs() > T::of(SAME_VALUE) * self.value.abs();
        self.is_telling && !has_progressed
    }

    pub fn worsened(&self) -> bool {
        self.is_telling && self.error > self.parent.error
    }

    pub fn was_too_narrow(&self) -> bool {
        let middle = self.left.b.abs() + T::of(NARROW_NORMALS) * T::MIN_POSITIVE;
        let reach = (T::ONE + T::of(NARROW_EPSILONS) * T::EPSILON) * middle;
        self.parent.a.abs() <= reach && self.parent.b.abs() <= reach
    }

    /// Brings running totals up to date.
    pub fn update(&self, total: &mut Outcome<T>) {
        total.value = total.value + self.value - self.parent.value;
        total.error = total.error + self.error - self.parent.error;
    }
}

/// What the first estimate of a whole integral allows.
pub(super) struct Opening<T> {
    pub value: T,
    pub error: T,
    pub is_accurate: bool,
    pub is_round_off: bool,
    /// Whether the limit leaves no room for a bisection.
    pub is_last: bool,
}

impl<T: Real> Opening<T> {
    /// Judges an estimate whose error is round-off if within `epsilons` of its magnitude. An error
    /// that merely equals the spread says that the rule saw nothing it could resolve.
    #[inline(always)]
    pub fn judge(first: &Estimate<T>, request: &Request<T>, epsilons: f64) -> Self {
        let &Estimate { value, error, magnitude, spread } = first;
        let bound = request.bound(value);
        Self {
            value,
            error,
            is_accurate: (error <= bound && error != spread) || error == T::ZERO,
            is_round_off: error <= T::of(epsilons) * T::EPSILON * magnitude && error > bound,
            is_last: request.limit == 1,
        }
    }

    /// The outcome, if there is to be no bisection. Fortran reports the limit even after a success.
    #[inline(always)]
    pub fn outcome<D: Dialect>(&self, partition: &Partition<T, D>) -> Option<Outcome<T>> {
        let failure = if self.is_last && !D::IS_GSL {
            Some(Failure::LimitAtOnce)
        } else if self.is_round_off {
            Some(Failure::RoundoffAtOnce)
        } else if self.is_accurate {
            None
        } else if self.is_last || partition.is_full() {
            Some(Failure::LimitAtOnce)
        } else {
            return None;
        };
        Some(Outcome { value: self.value, error: self.error, failure })
    }
}
