//! What is asked of a slice, given what the axis outside it may spend.
//!
//! With the error `E` to spend on an integral whose `|g|` integrates to `M`, the slice at `x` may err by
//!
//! ```text
//! max(RELATIVE_SHARE * E / M * |g(x)|, ABSOLUTE_SHARE * E * density(x))
//! ```
//!
//! where the density integrates to 1. Cancellation makes the first term tight, and the second
//! makes a slice cheap if it cannot matter. These are only aims: the errors that come back are
//! what is counted.

use crate::Tolerance;
use crate::reliable::model::budget::{CAUTION, bounded};
use crate::reliable::model::float::{
    CEILING, capped_product, capped_ratio, half_distance, is_finite, larger, smaller,
};

/// Together these leave the axis itself five twelfths of the error.
const RELATIVE_SHARE: f64 = 1.0 / 3.0;
const ABSOLUTE_SHARE: f64 = 1.0 / 4.0;
/// Before any panel is done, a slice is taken to hold for this fraction of the way to a limit.
const FIRST_GUESS: f64 = 1.0 / 8.0;

pub(super) struct Demand {
    /// Ascending.
    limits: [f64; 2],
    tolerance: Tolerance,
    /// If this axis is itself a slice, the integral of `|g|` that its kind has as a rule.
    typical: f64,
    magnitude: f64,
    allowed: f64,
    is_guess: bool,
}

impl Demand {
    pub(super) fn new([a, b]: [f64; 2], tolerance: Tolerance, typical: f64) -> Self {
        let tolerance = bounded(tolerance);
        let (limits, allowed) = ([a.min(b), a.max(b)], tolerance.absolute);
        Self { limits, tolerance, typical, magnitude: 0.0, allowed, is_guess: true }
    }

    /// Takes in the driver's estimate of the whole.
    pub(super) fn update(&mut self, magnitude: f64, allowed: f64) {
        if magnitude > 0.0 {
            (self.magnitude, self.allowed) = (magnitude.min(CEILING), allowed.min(CEILING));
            self.is_guess = false;
        }
    }

    /// Takes in a slice, for want of such an estimate.
    pub(super) fn note(&mut self, x: f64, value: f64) {
        if self.is_guess {
            let room = self.limits.iter().map(|limit| half_distance(*limit, x));
            let reach = room.fold(0.5 + x.abs() / 2.0, smaller);
            self.magnitude =
                larger(self.magnitude, capped_product(value, 2.0 * FIRST_GUESS * reach));
            self.allowed = self.tolerance.bound(self.magnitude);
        }
    }

    pub(super) fn tolerance(&self, x: f64) -> Tolerance {
        // However loose the tolerance, the review reopens any interval with more error than this.
        let scale = larger(self.magnitude, self.typical);
        let allowed =
            if scale > 0.0 { smaller(self.allowed, CAUTION * scale) } else { self.allowed };
        let relative = if self.is_guess {
            self.tolerance.relative
        } else {
            capped_ratio(allowed, self.magnitude)
        };
        Tolerance::new(
            larger(ABSOLUTE_SHARE * self.spread(allowed, x), f64::MIN_POSITIVE),
            RELATIVE_SHARE * smaller(relative, CAUTION),
        )
    }

    /// The integral of `|f|` that a slice would have if all were alike. It is never zero.
    pub(super) fn typical(&self, x: f64) -> f64 {
        larger(self.spread(larger(self.magnitude, self.typical), x), f64::MIN_POSITIVE)
    }

    /// `total` times the density, which is even in a finite range and falls as `1 / x^2` in any other.
    fn spread(&self, total: f64, x: f64) -> f64 {
        let [lower, upper] = self.limits;
        if is_finite(lower) && is_finite(upper) {
            return capped_ratio(total / 2.0, upper / 2.0 - lower / 2.0);
        }
        let origin = self.limits.into_iter().find(|&limit| is_finite(limit)).unwrap_or(0.0);
        let scale = 0.25 + origin.abs() / 4.0;
        let distance = scale + (x / 4.0 - origin / 4.0).abs();
        capped_ratio(total * (scale / distance), distance) / 8.0
    }
}
