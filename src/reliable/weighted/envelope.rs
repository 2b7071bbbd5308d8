//! What `f` is divided by before the scalar call resolves it for a wave.

use super::saturating::quotient;
use crate::reliable::model::float::power_of_two;

/// A stretch that reaches this many times farther from zero than it starts is given an envelope.
const LONG: f64 = power_of_two(10);

/// `1 + |x| / scale`. On a long stretch the scalar call resolves `f` over this, which is integrable
/// just when `f` decays, and weighs each octave as the integral against a wave does.
#[derive(Clone, Copy, PartialEq)]
pub(super) struct Envelope {
    scale: f64,
}

impl Envelope {
    pub(super) const FLAT: Self = Self { scale: f64::INFINITY };

    /// For a stretch on one side of zero. It is flat within `least_scale` of that.
    pub(super) fn over([lower, upper]: [f64; 2], least_scale: f64) -> Self {
        let scale = lower.abs().min(upper.abs()).max(least_scale);
        let is_long = lower.abs().max(upper.abs()) / LONG > scale;
        if is_long { Self { scale } } else { Self::FLAT }
    }

    pub(super) fn is_flat(self) -> bool {
        self == Self::FLAT
    }

    pub(super) fn at(self, x: f64) -> f64 {
        1.0 + if self.is_flat() { 0.0 } else { quotient(x.abs(), self.scale).min(f64::MAX / 2.0) }
    }

    pub(super) fn highest(self, [lower, upper]: [f64; 2]) -> f64 {
        self.at(lower).max(self.at(upper))
    }
}
