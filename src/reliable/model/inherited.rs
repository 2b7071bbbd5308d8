//! The error that a panel inherits from samples which are themselves integrals: the sum of their
//! errors, each times its weight in the rule.

use super::float::{capped_product, power_of_two};
use super::frame::Frame;
use super::sampler::Sampler;
use crate::rules::chebyshev::{Level, Samples};
use core::f64::consts::PI;
use core::ops::Range;

/// An inner node's weight is at most this times `pi / n` times the sine of its angle.
const WEIGHT_MARGIN: f64 = 1.1;

#[derive(Clone, Copy, Default)]
pub(crate) struct Inherited {
    pub(crate) error: f64,
    /// The errors at the inner nodes times their sines, and those at the ends. Each level weighs these anew.
    inner: f64,
    ends: f64,
    stuck: usize,
}

impl Inherited {
    /// Takes in the batch just sampled, which is stored at `batch`.
    #[cold]
    pub(crate) fn add(
        &mut self,
        sampler: &Sampler,
        frame: &Frame,
        level: Level,
        batch: Range<usize>,
        stretches: &Samples,
    ) {
        let (n, errors) = (level.degree(), sampler.integrand.errors());
        for j in (0..=n).filter(|&j| batch.contains(&level.slot(j))) {
            let error = errors[level.slot(j) - batch.start];
            let size = error.size * power_of_two(-sampler.octaves_down);
            let term = capped_product(size, stretches[level.slot(j)]);
            if j == 0 || j == n {
                self.ends += term
            } else {
                self.inner += term * level.sine(j)
            }
            self.stuck += usize::from(error.is_stuck);
        }
        let n = n as f64;
        self.error =
            frame.factor * (WEIGHT_MARGIN * PI / n * self.inner + self.ends / (n * n - 1.0));
    }

    /// Whether most samples are as good as they can be. If only a few are, subdivision shrinks their weight.
    pub(crate) fn is_stuck(&self, level: Level) -> bool {
        2 * self.stuck > level.degree()
    }
}
