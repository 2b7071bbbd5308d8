//! The logarithm of the integral of `exp(log_f)`. `docs/nested.md` explains the method.
//!
//! An outline of `log_f` finds its modes, however narrow or far. The scalar call then integrates
//! `exp(log_f - shift)` with a sample at each mode, where the shift makes the weightiest about 1.

mod envelope;
mod outline;
#[cfg(test)]
mod tests;

use super::accept;
use super::driver::{Monitor, Start};
use super::integrator::Integrator;
use super::model::float::{is_finite, larger, ln, smaller};
use super::model::guide::Guide;
use super::model::integral::Integral;
use super::model::report::{Progress, Report};
use super::model::sampler::{Batch, Sample, UNUSABLE};
use crate::{Status, Tolerance};
use core::ops::ControlFlow;
use outline::{CAPACITY, MOST_LANDMARKS, Outline};

/// A sample this far above the shift belongs to a singularity, or to a mode that the outline missed.
const HEADROOM: f64 = 690.0;
/// The logarithm of the largest double, rounded down.
const LARGEST_LOG: f64 = 709.0;
/// The most times that such a sample sends the call back to the outline.
const MOST_RESTARTS: u32 = 8;

impl Integrator<'_, '_> {
    /// The logarithm of the integral of `exp(log_f)` from `a` up to `b`, for likelihoods and
    /// partition functions that underflow or overflow. Minus infinity stands for zero.
    ///
    /// The value and its error are those of the logarithm, in the report and for the monitor.
    /// Success means that this error is within the relative tolerance. The absolute tolerance and a
    /// warm start do not apply, and a partition is left with the integral over some constant.
    ///
    /// ```
    /// use quadrel::{Integrator, Tolerance};
    ///
    /// let log_f = |x: f64| -0.5 * ((x - 1e6) / 1e-2).powi(2) - 5000.0;
    /// let report = Integrator::new(Tolerance::relative(1e-6)).integrate_log(log_f, 0.0, f64::INFINITY);
    /// let exact = (1e-2 * std::f64::consts::TAU.sqrt()).ln() - 5000.0;
    /// assert!((report.result()? - exact).abs() < 1e-6);
    /// # Ok::<(), quadrel::Status>(())
    /// ```
    pub fn integrate_log(&mut self, mut log_f: impl FnMut(f64) -> f64, a: f64, b: f64) -> Report {
        self.run_log(&mut log_f, a, b).unwrap_or_else(Report::immediate)
    }

    fn run_log(
        &mut self,
        log_f: &mut dyn FnMut(f64) -> f64,
        a: f64,
        b: f64,
    ) -> Result<Report, Status> {
        self.check(a, b)?;
        (a <= b).then_some(()).ok_or(Status::InvalidLimits)?;
        (self.tolerance.relative > 0.0).then_some(()).ok_or(Status::InvalidTolerance)?;

        let mut samples = [Sample::default(); CAPACITY];
        let mut outline = Outline::new(log_f, [a, b], self.points, self.budget, &mut samples);
        let (mut found, mut last_shift, mut restarts) = (outline.begin(), None, 0);
        loop {
            found = found.and_then(|()| outline.search());
            let shift = outline.shift();
            // Beside a singularity, a higher sample leaves the shift as it was.
            let may_restart = restarts < MOST_RESTARTS && (restarts == 0 || shift > last_shift);
            if let Err(status) = found {
                let (value, trouble, evaluations) =
                    (outline.rough_value(), outline.weightiest(), outline.evaluations);
                return Ok(Report {
                    value,
                    magnitude: value,
                    trouble,
                    evaluations,
                    ..Report::immediate(status)
                });
            }
            let (mut report, higher) = self.integrate_shifted(&mut outline, [a, b], may_restart);
            if let Some(x) = higher {
                (found, last_shift, restarts) = (outline.add(x), shift, restarts + 1);
                continue;
            }
            report = report.with_integral(logarithm(report.integral(), shift));
            if report.result().is_ok() {
                let tolerance = Tolerance::absolute(self.tolerance.relative);
                report.status =
                    accept::status(&Integral::new(0.0, report.error), tolerance, Status::Roundoff);
            }
            return Ok(Report { evaluations: outline.evaluations, ..report });
        }
    }

    /// The integral of `exp(log_f - shift)`, or else a point at which that is too large.
    fn integrate_shifted(
        &mut self,
        outline: &mut Outline,
        [a, b]: [f64; 2],
        may_restart: bool,
    ) -> (Report, Option<f64>) {
        let (known_shift, mut landmarks) = (outline.shift(), [0.0; MOST_LANDMARKS]);
        let (shift, hints) = (known_shift.unwrap_or(0.0), outline.landmarks(&mut landmarks));
        let mut monitor = self.monitor.as_mut().map(|monitor| {
            let spent = outline.evaluations;
            move |so_far: &Progress| {
                let Integral { value, error, .. } =
                    logarithm(Integral::new(so_far.value, so_far.error), known_shift);
                monitor(&Progress {
                    value,
                    error,
                    evaluations: spent + so_far.evaluations,
                    ..*so_far
                })
            }
        });
        // The logarithm's own rounding comes out of the tolerance.
        let wanted = smaller(self.tolerance.relative, 1.0);
        let relative =
            larger(wanted / (1.0 + wanted) - 2.0 * f64::EPSILON * shift.abs(), wanted / 4.0);
        let mut integrator = Integrator {
            tolerance: Tolerance::relative(relative),
            budget: self.budget - outline.evaluations,
            partition: self.partition.as_deref_mut(),
            start: Start::Cold,
            monitor: monitor.as_mut().map(|monitor| monitor as Monitor),
            guide: Guide { hints, ..Guide::NONE },
            ..*self
        };
        let mut higher = None;
        let mut shifted = Batch(|x: &[f64], f: &mut [f64]| {
            for (&x, f) in x.iter().zip(f) {
                let log_f = outline.evaluate(x);
                let excess = if is_finite(log_f) { log_f / 2.0 - shift / 2.0 } else { 0.0 };
                let is_higher =
                    is_finite(log_f) && (known_shift.is_none() || excess > HEADROOM / 2.0);
                if is_higher
                    && may_restart
                    && (known_shift.is_none() || !outline.is_beside_anchor(x))
                {
                    higher = Some(x);
                    return ControlFlow::Break(());
                }
                *f = match () {
                    () if log_f.to_bits() == f64::NEG_INFINITY.to_bits() => 0.0,
                    () if excess > LARGEST_LOG / 2.0 || !is_finite(log_f) => UNUSABLE,
                    () => libm::exp(2.0 * larger(excess, -HEADROOM)),
                };
            }
            ControlFlow::Continue(())
        });
        let report = integrator.run_unchecked(&mut shifted, a, b);
        (report, higher)
    }
}

/// The logarithm of `exp(shift)` times an integral, and the error in that.
fn logarithm(Integral { value, error, .. }: Integral, shift: Option<f64>) -> Integral {
    if value <= 0.0 {
        // With a shift, some sample was above zero, so this is an underflow.
        let error =
            if value == 0.0 && error == 0.0 && shift.is_none() { 0.0 } else { f64::INFINITY };
        return Integral { value: f64::NEG_INFINITY, error, magnitude: f64::NEG_INFINITY };
    }
    let shift = shift.unwrap_or(0.0);
    let logarithm = shift + ln(value);
    let error = if error < value / 2.0 {
        let part = smaller(error, value / 2.0) / larger(value, f64::from_bits(1));
        part / (1.0 - part) + f64::EPSILON * larger(shift.abs(), logarithm.abs())
    } else {
        f64::INFINITY
    };
    Integral { value: logarithm, error, magnitude: logarithm }
}
