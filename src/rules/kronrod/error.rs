//! QUADPACK's error estimate for a pair of rules.

use crate::rules::real::Real;

/// QUADPACK's empirical safety factor on the difference of two rules.
const SAFETY: f64 = 200.0;

/// QUADPACK's error for an interval, from the difference of two rules on it.
///
/// The difference, relative to the `spread`, is raised to the power 3/2 on the view that the
/// higher rule converges that much faster. The result is at most the spread, and at least the
/// round-off in `magnitude`.
#[inline(always)]
pub(crate) fn quadpack_error<T: Real>(difference: T, magnitude: T, spread: T) -> T {
    let mut error = difference.abs();
    // Clamped, not guarded: the compiler may divide ahead of a test, and 0 / 0 would trap.
    let inflated = T::of(SAFETY) * error;
    let capped = if inflated < spread { inflated } else { spread };
    let ratio = capped / spread.larger(T::MIN_POSITIVE * T::EPSILON);
    if spread != T::ZERO {
        error = capped * ratio.sqrt();
    }
    if magnitude > T::MIN_POSITIVE / noise() {
        error = (noise::<T>() * magnitude).larger(error);
    }
    error
}

/// The same, but sparing the division and the root where round-off is sure to be the answer. That
/// is usual for a whole integral. Among the parts of a bisection the test is too hard to predict.
#[inline(always)]
pub(super) fn likely_round_off<T: Real>(difference: T, magnitude: T, spread: T) -> T {
    /// Up to this many times the round-off will do, if the power 3/2 shrinks it by more than that.
    const EXCESS: f64 = 1000.0;
    const SMALL_RATIO: f64 = 0.5 / (EXCESS * EXCESS);
    let (inflated, round_off) = (T::of(SAFETY) * difference.abs(), noise::<T>() * magnitude);
    let is_small = inflated <= T::of(EXCESS) * round_off && inflated <= T::of(SMALL_RATIO) * spread;
    if is_small && magnitude > T::MIN_POSITIVE / noise() {
        return round_off;
    }
    quadpack_error(difference, magnitude, spread)
}

/// The relative round-off that QUADPACK allows a rule's sum.
#[inline(always)]
pub(crate) fn noise<T: Real>() -> T {
    T::of(50.0) * T::EPSILON
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_error_lies_between_round_off_and_spread() {
        assert_eq!(quadpack_error(1.0, 1.0, 3.0), 3.0);
        assert_eq!(quadpack_error(-1.0, 1.0, 800.0), 100.0);
        assert_eq!(quadpack_error(0.0, 2.0, 1.0), 100.0 * f64::EPSILON);
    }

    #[test]
    fn the_short_cut_changes_no_error() {
        let sizes = || (0..400).map(|k| 0.9f64.powi(k)).chain([0.0]);
        for scale in [1e-300, 1e-290, 1.0, 1e300] {
            for (difference, spread) in sizes().flat_map(|d| sizes().map(move |s| (d, s))) {
                let (difference, spread) = (difference * scale, spread * scale);
                let expected = quadpack_error(difference, scale, spread);
                assert_eq!(likely_round_off(difference, scale, spread), expected);
            }
        }
    }
}
