//! The one way to the integrand: it keeps the budget, and screens what comes back.

use super::float::{CEILING, size_bits};
use crate::Status;
use core::ops::ControlFlow;

/// An integrand that is evaluated a batch at a time.
pub(super) trait Integrand {
    /// Fills `f` and gives the largest [`size_bits`] in it, or `None` to stop.
    fn evaluate(&mut self, x: &[f64], f: &mut [f64]) -> Option<u64>;
}

/// An integrand that takes one point.
pub(super) struct Pointwise<F>(pub(super) F);

impl<F: FnMut(f64) -> f64> Integrand for Pointwise<F> {
    fn evaluate(&mut self, x: &[f64], f: &mut [f64]) -> Option<u64> {
        let mut largest = 0;
        for (f, &x) in f.iter_mut().zip(x) {
            *f = self.0(x);
            largest = largest.max(size_bits(*f));
        }
        Some(largest)
    }
}

/// An integrand that takes many points, and may ask to stop.
pub(super) struct Batch<F>(pub(super) F);

impl<F: FnMut(&[f64], &mut [f64]) -> ControlFlow<()>> Integrand for Batch<F> {
    fn evaluate(&mut self, x: &[f64], f: &mut [f64]) -> Option<u64> {
        self.0(x, f).continue_value()?;
        Some(largest_bits(f))
    }
}

pub(super) fn largest_bits(f: &[f64]) -> u64 {
    f.iter().map(|&f| size_bits(f)).max().unwrap_or(0)
}

/// A point and the integrand's value there.
#[derive(Clone, Copy, Debug)]
pub(super) struct Sample {
    pub(super) x: f64,
    pub(super) f: f64,
}

/// Stands for any sample that is NaN, infinite or too large. Unlike NaN, it can be compared
/// without a trap.
pub(super) const UNUSABLE: f64 = f64::INFINITY;

pub(super) struct Sampler<'a> {
    integrand: &'a mut dyn Integrand,
    /// A power of two that multiplies every sample.
    pub(super) unit: f64,
    pub(super) budget: usize,
    pub(super) evaluations: usize,
    /// How many samples were NaN or infinite.
    pub(super) skipped: usize,
    /// Whether something finite was too large, so that a smaller unit may help.
    pub(super) overflowed: bool,
}

impl<'a> Sampler<'a> {
    pub(super) fn new(integrand: &'a mut dyn Integrand, budget: usize) -> Self {
        Self { integrand, unit: 1.0, budget, evaluations: 0, skipped: 0, overflowed: false }
    }

    pub(super) fn can_afford(&self, count: usize) -> bool {
        count <= self.budget - self.evaluations
    }

    /// Fills `f`, and gives the largest absolute value in it.
    #[inline]
    pub(super) fn fill(&mut self, x: &[f64], f: &mut [f64]) -> Result<f64, Status> {
        if !self.can_afford(x.len()) {
            return Err(Status::EvaluationLimit);
        }
        self.evaluations += x.len();
        let largest = self.integrand.evaluate(x, f).ok_or(Status::Cancelled)?;
        if largest < size_bits(CEILING) && self.unit == 1.0 {
            return Ok(f64::from_bits(largest));
        }
        Ok(self.screen(f))
    }

    #[inline]
    pub(super) fn at(&mut self, x: f64) -> Result<Sample, Status> {
        let mut f = [0.0];
        self.fill(&[x], &mut f)?;
        Ok(Sample { x, f: f[0] })
    }

    #[cold]
    fn screen(&mut self, samples: &mut [f64]) -> f64 {
        for f in &mut *samples {
            let finite = size_bits(*f) < size_bits(f64::INFINITY);
            *f = self.unit * if finite { *f } else { UNUSABLE };
            self.skipped += usize::from(!finite);
            if size_bits(*f) >= size_bits(CEILING) {
                self.overflowed |= finite;
                *f = UNUSABLE;
            }
        }
        f64::from_bits(largest_bits(samples))
    }
}
