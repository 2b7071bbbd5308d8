//! The one way to the integrand: it counts the calls, and screens what comes back.

use super::float::{is_finite, power_of_two, size_bits};
use super::report::Progress;
use crate::Status;
use core::ops::ControlFlow;

/// An integrand that is evaluated a batch at a time.
pub(crate) trait Integrand {
    /// Fills `f`, or asks to stop.
    fn evaluate(&mut self, x: &[f64], f: &mut [f64]) -> ControlFlow<()>;

    /// One value, or `None` to stop.
    fn at(&mut self, x: f64) -> Option<f64> {
        let mut f = [0.0];
        self.evaluate(&[x], &mut f).continue_value().map(|()| f[0])
    }

    /// The errors of the last batch, if the values are themselves integrals.
    fn errors(&self) -> &[SampleError] {
        &[]
    }

    /// Tells such an integrand how the whole stands, and what error is left for its reducible part.
    fn expect(&mut self, _so_far: &Progress, _magnitude: f64, _allowed: f64) {}

    /// Whether such an integrand knows of narrow features, which its earlier values may lack.
    fn learns(&self) -> bool {
        false
    }
}

#[derive(Clone, Copy, Default)]
pub(crate) struct SampleError {
    pub(crate) size: f64,
    /// Whether a tighter tolerance would not reduce it.
    pub(crate) is_stuck: bool,
}

/// An integrand that takes one point.
pub(crate) struct Pointwise<F>(pub(crate) F);

impl<F: FnMut(f64) -> f64> Integrand for Pointwise<F> {
    fn evaluate(&mut self, x: &[f64], f: &mut [f64]) -> ControlFlow<()> {
        // Four at a time, since the loop costs as much as a cheap integrand.
        let ((f, f_rest), (x, x_rest)) = (f[..x.len()].as_chunks_mut::<4>(), x.as_chunks::<4>());
        for (f, x) in f.iter_mut().zip(x) {
            (0..4).for_each(|k| f[k] = self.0(x[k]));
        }
        f_rest.iter_mut().zip(x_rest).for_each(|(f, &x)| *f = self.0(x));
        ControlFlow::Continue(())
    }

    fn at(&mut self, x: f64) -> Option<f64> {
        Some(self.0(x))
    }
}

/// An integrand that takes many points.
pub(crate) struct Batch<F>(pub(crate) F);

impl<F: FnMut(&[f64], &mut [f64]) -> ControlFlow<()>> Integrand for Batch<F> {
    fn evaluate(&mut self, x: &[f64], f: &mut [f64]) -> ControlFlow<()> {
        self.0(x, f)
    }
}

/// A point and the integrand's value there.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) struct Sample {
    pub(crate) x: f64,
    pub(crate) f: f64,
}

/// Below this, sums and differences of a few thousand samples cannot overflow.
const LARGEST: f64 = power_of_two(1005);
/// Stands for any sample that is NaN, infinite or too large. Unlike NaN, it can be compared
/// without a trap.
pub(crate) const UNUSABLE: f64 = f64::INFINITY;

pub(crate) struct Sampler<'a> {
    pub(crate) integrand: &'a mut dyn Integrand,
    /// Every sample is divided by two to this power.
    pub(crate) octaves_down: i32,
    /// The bits of the greatest size that needs no screening.
    greatest_plain: i64,
    pub(crate) limit: usize,
    pub(crate) evaluations: usize,
    /// How many samples were NaN or infinite.
    pub(crate) skipped: usize,
    /// Whether something finite was too large, so that scaling down may help.
    pub(crate) overflowed: bool,
    /// A tail that has died is probed no farther from zero than this. See [`is_wary`](Self::is_wary).
    pub(crate) horizon: f64,
    /// Whether the samples have errors of their own.
    pub(crate) is_inexact: bool,
}

impl<'a> Sampler<'a> {
    pub(crate) fn new(integrand: &'a mut dyn Integrand, limit: usize) -> Self {
        Self {
            integrand,
            octaves_down: 0,
            greatest_plain: size_bits(LARGEST) as i64 - 1,
            limit,
            evaluations: 0,
            skipped: 0,
            overflowed: false,
            horizon: f64::INFINITY,
            is_inexact: false,
        }
    }

    /// Whether the integrand may stop the program where a classic routine would never go: next to
    /// a limit at which it cancels, or beyond the horizon.
    pub(crate) fn is_wary(&self) -> bool {
        self.horizon < f64::INFINITY
    }

    pub(crate) fn remaining(&self) -> usize {
        self.limit - self.evaluations
    }

    /// Fills `f` with screened samples, and tells whether all are usable.
    #[inline]
    pub(crate) fn fill(&mut self, x: &[f64], f: &mut [f64]) -> Result<bool, Status> {
        self.evaluate(x, f)?;
        let margins = f.iter().fold(0, |all, &f| all | self.margin(f));
        Ok(margins >= 0 || self.screen(f))
    }

    #[inline]
    pub(crate) fn at(&mut self, x: f64) -> Result<Sample, Status> {
        self.spend(1)?;
        let mut f = [self.integrand.at(x).ok_or(Status::Cancelled)?];
        if self.needs_screening(f[0]) {
            self.screen(&mut f);
        }
        Ok(Sample { x, f: f[0] })
    }

    /// Fills `f` with whatever the integrand gives.
    #[cfg_attr(target_os = "none", inline(never))]
    #[cfg_attr(not(target_os = "none"), inline(always))]
    pub(crate) fn evaluate(&mut self, x: &[f64], f: &mut [f64]) -> Result<(), Status> {
        self.spend(x.len())?;
        self.integrand.evaluate(x, f).continue_value().ok_or(Status::Cancelled)
    }

    #[inline(always)]
    fn spend(&mut self, evaluations: usize) -> Result<(), Status> {
        if evaluations > self.remaining() {
            return Err(Status::EvaluationLimit);
        }
        self.evaluations += evaluations;
        Ok(())
    }

    /// The error of the last sample, if that was an integral.
    #[inline]
    pub(crate) fn last_error(&self) -> SampleError {
        if self.is_inexact { self.integrand.errors()[0] } else { SampleError::default() }
    }

    /// Whether samples of which this is the largest, or a NaN, cannot be used as they are.
    #[inline(always)]
    pub(crate) fn needs_screening(&self, largest: f64) -> bool {
        self.margin(largest) < 0
    }

    /// Negative for such a sample. Integers raise no trap, and their signs combine without a branch.
    #[inline(always)]
    fn margin(&self, f: f64) -> i64 {
        self.greatest_plain - size_bits(f) as i64
    }

    /// From now on, divides every sample by two to this power.
    pub(crate) fn scale_down(&mut self, octaves: i32) {
        (self.octaves_down, self.greatest_plain) = (octaves, -1);
    }

    /// Scales fresh samples, marks those that are unusable, and tells whether none is.
    #[cold]
    pub(crate) fn screen(&mut self, samples: &mut [f64]) -> bool {
        for f in &mut *samples {
            let was_finite = is_finite(*f);
            *f = power_of_two(-self.octaves_down) * if was_finite { *f } else { UNUSABLE };
            self.skipped += usize::from(!was_finite);
            if size_bits(*f) >= size_bits(LARGEST) {
                self.overflowed |= was_finite;
                *f = UNUSABLE;
            }
        }
        !samples.contains(&UNUSABLE)
    }
}
