//! The one way to the integrand: it keeps the budget, and screens what comes back.

use super::float::{power_of_two, size_bits};
use crate::Status;
use core::ops::ControlFlow;

/// An integrand that is evaluated a batch at a time.
pub(super) trait Integrand {
    /// Fills `f`, or asks to stop.
    fn evaluate(&mut self, x: &[f64], f: &mut [f64]) -> ControlFlow<()>;
}

/// An integrand that takes one point.
pub(super) struct Pointwise<F>(pub(super) F);

impl<F: FnMut(f64) -> f64> Integrand for Pointwise<F> {
    fn evaluate(&mut self, x: &[f64], f: &mut [f64]) -> ControlFlow<()> {
        f.iter_mut().zip(x).for_each(|(f, &x)| *f = self.0(x));
        ControlFlow::Continue(())
    }
}

/// An integrand that takes many points.
pub(super) struct Batch<F>(pub(super) F);

impl<F: FnMut(&[f64], &mut [f64]) -> ControlFlow<()>> Integrand for Batch<F> {
    fn evaluate(&mut self, x: &[f64], f: &mut [f64]) -> ControlFlow<()> {
        self.0(x, f)
    }
}

/// A point and the integrand's value there.
#[derive(Clone, Copy, Debug)]
pub(super) struct Sample {
    pub(super) x: f64,
    pub(super) f: f64,
}

/// Below this, sums and differences of a few thousand samples cannot overflow.
const LARGEST_SAMPLE: f64 = power_of_two(1005);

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

    pub(super) fn remaining(&self) -> usize {
        self.budget - self.evaluations
    }

    pub(super) fn can_afford(&self, count: usize) -> bool {
        count <= self.remaining()
    }

    /// Fills `f` with screened samples, and gives the largest absolute value among them.
    #[inline(always)]
    pub(super) fn fill(&mut self, x: &[f64], f: &mut [f64]) -> Result<f64, Status> {
        let largest =
            |f: &[f64]| f64::from_bits(f.iter().fold(0, |most, &f| size_bits(f).max(most)));
        self.evaluate(x, f)?;
        let unscreened = largest(f);
        if !self.needs_screening(unscreened) {
            return Ok(unscreened);
        }
        self.screen(f);
        Ok(largest(f))
    }

    #[inline(always)]
    pub(super) fn at(&mut self, x: f64) -> Result<Sample, Status> {
        let mut f = [0.0];
        self.fill(&[x], &mut f)?;
        Ok(Sample { x, f: f[0] })
    }

    /// Fills `f` with whatever the integrand gives.
    #[inline(always)]
    pub(super) fn evaluate(&mut self, x: &[f64], f: &mut [f64]) -> Result<(), Status> {
        if !self.can_afford(x.len()) {
            return Err(Status::EvaluationLimit);
        }
        self.evaluations += x.len();
        self.integrand.evaluate(x, f).continue_value().ok_or(Status::Cancelled)
    }

    /// Whether samples of which this is the largest, or a NaN, cannot be used as they are.
    #[inline(always)]
    pub(super) fn needs_screening(&self, largest: f64) -> bool {
        size_bits(largest) >= size_bits(LARGEST_SAMPLE) || self.unit.to_bits() != 1f64.to_bits()
    }

    /// Scales fresh samples by the unit, and marks those that are unusable.
    #[cold]
    pub(super) fn screen(&mut self, samples: &mut [f64]) {
        for f in samples {
            let finite = size_bits(*f) < size_bits(f64::INFINITY);
            *f = self.unit * if finite { *f } else { UNUSABLE };
            self.skipped += usize::from(!finite);
            if size_bits(*f) >= size_bits(LARGEST_SAMPLE) {
                self.overflowed |= finite;
                *f = UNUSABLE;
            }
        }
    }
}
