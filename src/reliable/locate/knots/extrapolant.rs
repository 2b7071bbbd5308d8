//! The polynomial through the last few samples, in Newton's form.

use crate::reliable::model::float::{capped_product, capped_ratio, normaliser, power_of_two};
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
    /// The units of `x` and of `f`.
    length: f64,
    unit: f64,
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
        let mut curve =
            Self { x: [0.0; POINTS], differences: [0.0; POINTS], count: 0, length, unit };
        curve.push(first);
        curve
    }

    pub(super) fn is_full(&self) -> bool {
        self.count == POINTS
    }

    /// Adds a sample to the right of the others, in place of the oldest.
    pub(super) fn push(&mut self, Sample { x, f }: Sample) {
        let mut difference = capped_ratio(f, self.unit).min(RANGE).copysign(f);
        for k in 0..self.count.min(POINTS - 1) {
            let older = core::mem::replace(&mut self.differences[k], difference);
            difference = (difference - older) / self.steps(x, k).max(1.0 / RANGE);
        }
        self.differences[self.count.min(POINTS - 1)] = difference;
        self.x.copy_within(..POINTS - 1, 1);
        (self.x[0], self.count) = (x, (self.count + 1).min(POINTS));
    }

    pub(super) fn predict(&self, x: f64) -> Prediction {
        let [level, slope, ..] = self.differences;
        let blur = capped_ratio(x, self.length).min(RANGE) + self.steps(x, 0).abs();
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
        capped_ratio(x - self.x[k], self.length).min(RANGE).copysign(x - self.x[k])
    }
}
