//! The error that a panel inherits from samples which are themselves integrals: the sum of their
//! errors, each times its weight in the rule.

use super::float::{capped_product, power_of_two};
use super::frame::Frame;
use super::sampler::Sampler;
use crate::rules::chebyshev::Level;
use core::f64::consts::PI;

/// An inner node's weight is at most this times `pi / n` times the sine of its angle.
const WEIGHT_MARGIN: f64 = 1.1;

#[derive(Clone, Copy)]
pub(crate) struct Inherited {
    pub(crate) error: f64,
    /// The errors at the inner nodes times their sines, and those at the ends. Each level weighs these anew.
    inner: f64,
    ends: f64,
    stuck: usize,
}

impl Inherited {
    pub(crate) const NONE: Self = Self { error: 0.0, inner: 0.0, ends: 0.0, stuck: 0 };

    /// Takes in the batch just sampled, of which each sample is given as its node and its stretch.
    pub(crate) fn add(
        &mut self,
        sampler: &Sampler,
        frame: &Frame,
        level: Level,
        batch: impl Iterator<Item = (usize, f64)>,
    ) {
        let n = level.degree();
        for ((j, stretch), error) in batch.zip(sampler.integrand.errors()) {
            let term = capped_product(error.size * power_of_two(-sampler.octaves_down), stretch);
            if j == 0 || j == n {
                self.ends += term
            } else {
                self.inner += term * level.sines()[j]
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
