//! The polynomial through the last few samples, in Newton's form.

use crate::reliable::model::float::{
    capped_product, capped_ratio, larger, normaliser, power_of_two, smaller,
};
use crate::reliable::model::sampler::Sample;

/// Degree five follows a cubic times a smooth factor more closely than its knots disturb it.
const POINTS: usize = 6;
/// Extrapolation magnifies the samples' rounding to about this fraction of them.
const ROUNDING: f64 = 256.0 * f64::EPSILON;
/// Scaled samples and steps are held within this factor of 1, so that nothing overflows.
const RANGE: f64 = power_of_two(60);

pub(super) struct Extrapolant {
    /// The newest first, with the divided differences that start at it.
    x: [f64; POINTS],
    differences: [f64; POINTS],
    count: usize,
    /// Powers of two: the inverse of the unit of `x`, and the unit of `f`.
    per_length: f64,
    unit: f64,
    /// [`RANGE`] units of `x`.
    farthest: f64,
}

/// A value, and how far off it may be if the curve is smooth.
#[derive(Clone, Copy, Debug)]
pub(super) struct Prediction {
    pub(super) f: f64,
    /// The last term of the series.
    pub(super) truncation: f64,
    pub(super) rounding: f64,
}

impl Extrapolant {
    /// From one sample, with others to follow about `length` apart and as rough as `roughness`.
    pub(super) fn new(first: Sample, length: f64, roughness: f64) -> Self {
        let (_, unit) = normaliser(first.f.abs().max(roughness));
        let (per_length, length) = normaliser(length);
        let (x, differences, farthest) =
            ([0.0; POINTS], [0.0; POINTS], capped_product(RANGE, length));
        let mut curve = Self { x, differences, count: 0, per_length, unit, farthest };
        curve.push(first);
        curve
    }

    pub(super) fn is_full(&self) -> bool {
        self.count == POINTS
    }

    /// Adds a sample to the right of the others, in place of the oldest.
    pub(super) fn push(&mut self, Sample { x, f }: Sample) {
        let mut difference = smaller(capped_ratio(f, self.unit), RANGE).copysign(f);
        for k in 0..self.count.min(POINTS - 1) {
            let older = core::mem::replace(&mut self.differences[k], difference);
            difference = (difference - older) / larger(self.steps(x, k), 1.0 / RANGE);
        }
        self.differences[self.count.min(POINTS - 1)] = difference;
        self.x.copy_within(..POINTS - 1, 1);
        (self.x[0], self.count) = (x, (self.count + 1).min(POINTS));
    }

    pub(super) fn predict(&self, x: f64) -> Prediction {
        let [level, slope, ..] = self.differences;
        let blur = smaller(x.abs(), self.farthest) * self.per_length + self.steps(x, 0).abs();
        let rounding = ROUNDING * (level.abs() + slope.abs() * blur);
        let (mut f, mut product, mut term) = (level, 1.0, RANGE);
        for k in 1..self.count {
            product *= self.steps(x, k - 1);
            term = self.differences[k] * product;
            // A line or a cubic ends here, and further terms would only add noise.
            if k >= 2 && term.abs() <= rounding {
                break;
            }
            f += term;
        }
        let restore = |scaled: f64| capped_product(scaled, self.unit).copysign(scaled);
        Prediction { f: restore(f), truncation: restore(term.abs()), rounding: restore(rounding) }
    }

    fn steps(&self, x: f64, k: usize) -> f64 {
        larger(smaller(x - self.x[k], self.farthest), -self.farthest) * self.per_length
    }
}
