//! The options of the default integrator, and its scalar calls.

use super::accept;
use super::driver::{self, First, Job, Monitor, STACK_INTERVALS, Start};
use super::model::budget::bounded;
use super::model::float::{is_finite, power_of_two, size_bits};
use super::model::guide::Guide;
use super::model::interval::Interval;
use super::model::partition::Partition;
use super::model::range::Range;
use super::model::report::{Progress, Report};
use super::model::sampler::{Batch, Integrand, Pointwise, Sampler};
use crate::{Status, Tolerance};
use core::fmt;
use core::ops::ControlFlow;

/// Enough for a table of 10,000 even cells, with storage that stays under 2 MB.
pub(super) const DEFAULT_BUDGET: usize = 200_000;
/// After an overflow, a second attempt scales the integrand down by this many octaves. That leaves
/// as much room below as it makes above.
const OCTAVES_DOWN: i32 = 512;

/// Integrates `f` from `a` to `b`. Success means that the tolerance was met.
///
/// Either limit may be infinite, and `f` is never called at one. Jumps, kinks, peaks and
/// integrable singularities need no hint, though a spike that touches no sample cannot be seen:
/// give an [`Integrator`] a break point or a resolution for that.
///
/// ```
/// use quadrel::{Tolerance, integrate};
///
/// let report = integrate(|x| x.ln() / x.sqrt(), 0.0, 1.0, Tolerance::relative(1e-10));
/// assert!((report.result()? + 4.0).abs() < 4e-10);
/// # Ok::<(), quadrel::Status>(())
/// ```
#[inline]
pub fn integrate(f: impl FnMut(f64) -> f64, a: f64, b: f64, tolerance: Tolerance) -> Report {
    with_no_options(&mut Pointwise(f), a, b, tolerance)
}

/// With the options known, an easy integral takes a tenth less time.
fn with_no_options(integrand: &mut dyn Integrand, a: f64, b: f64, tolerance: Tolerance) -> Report {
    let mut integrator = Integrator::new(tolerance);
    match integrator.check(a, b) {
        Ok(()) => integrator.run_in_line(integrand, a, b),
        Err(status) => Report::immediate(status),
    }
}

/// The default integrator, with options.
///
/// ```
/// use quadrel::{Integrator, Tolerance};
///
/// let line = |x: f64| 1.0 + 1e6 * (-(1e6 * (x - 0.3)).powi(2)).exp();
/// let report = Integrator::new(Tolerance::relative(1e-9))
///     .break_points(&[0.3])
///     .max_evaluations(10_000)
///     .integrate(line, 0.0, 1.0);
/// assert!((report.result()? - 1.0 - std::f64::consts::PI.sqrt()).abs() < 1e-8);
/// # Ok::<(), quadrel::Status>(())
/// ```
pub struct Integrator<'a, 'p> {
    pub(super) tolerance: Tolerance,
    pub(super) points: &'a [f64],
    pub(super) budget: usize,
    pub(super) is_budget_default: bool,
    pub(super) resolution: f64,
    pub(super) partition: Option<&'a mut Partition<'p>>,
    pub(super) start: Start,
    pub(super) monitor: Option<Monitor<'a>>,
    pub(super) guide: Guide<'a>,
    pub(super) horizon: f64,
    pub(super) is_inexact: bool,
}

impl<'a, 'p> Integrator<'a, 'p> {
    /// An integrator with no break points, a budget of 200,000 evaluations and its own storage.
    pub const fn new(tolerance: Tolerance) -> Self {
        Self {
            tolerance,
            points: &[],
            budget: DEFAULT_BUDGET,
            is_budget_default: true,
            resolution: f64::INFINITY,
            partition: None,
            start: Start::Cold,
            monitor: None,
            guide: Guide::NONE,
            horizon: f64::INFINITY,
            is_inexact: false,
        }
    }

    /// Points of the range, in any order, at which the integrand is rough or has a narrow
    /// feature. It is sampled right beside them, and never at them.
    #[must_use]
    pub fn break_points(self, points: &'a [f64]) -> Self {
        Self { points, ..self }
    }

    /// The most evaluations to spend. Storage on the heap grows in proportion.
    #[must_use]
    pub fn max_evaluations(self, budget: usize) -> Self {
        Self { budget, is_budget_default: false, ..self }
    }

    /// The widest gap to leave between samples, so that no feature this wide goes unseen. In an
    /// infinite range it holds out to the last break point.
    #[must_use]
    pub fn resolution(self, resolution: f64) -> Self {
        Self { resolution, ..self }
    }

    /// Works in `partition`, and leaves the final subintervals there.
    #[must_use]
    pub fn partition<'q>(self, partition: &'a mut Partition<'q>) -> Integrator<'a, 'q> {
        let Self { tolerance, points, budget, resolution, start, monitor, .. } = self;
        let Self { is_budget_default, guide, horizon, is_inexact, .. } = self;
        let partition = Some(partition);
        Integrator {
            tolerance,
            points,
            budget,
            resolution,
            partition,
            start,
            monitor,
            is_budget_default,
            guide,
            horizon,
            is_inexact,
        }
    }

    /// Starts from the subintervals that the last integral left in the [`partition`](Self::partition),
    /// which saves finding the same features again in a sweep over a parameter. The start is cold
    /// if the limits or break points differ, or the last integral failed or cost more than a cold one.
    #[must_use]
    pub fn warm_start(self) -> Self {
        Self { start: Start::Warm, ..self }
    }

    /// Calls `monitor` before each subdivision. If it breaks, the status is
    /// [`Cancelled`](Status::Cancelled).
    #[must_use]
    pub fn monitor(self, monitor: &'a mut dyn FnMut(&Progress) -> ControlFlow<()>) -> Self {
        Self { monitor: Some(monitor), ..self }
    }

    /// For an integrand that was written for a routine which keeps away from the limits: tests each
    /// limit for cancellation before sampling next to it, and probes a tail that has died only out
    /// to `horizon`. If this is a slice of an outer integral, zeros and subnormal numbers are no
    /// surprise, and are believed at once.
    #[cfg(any(feature = "ffi-gsl", feature = "ffi-quadpack"))]
    pub(crate) fn for_legacy_integrand(mut self, horizon: f64, is_slice: bool) -> Self {
        if is_slice {
            self.tolerance.absolute = self.tolerance.absolute.max(f64::MIN_POSITIVE / f64::EPSILON);
            self.guide.magnitude_elsewhere = f64::MIN_POSITIVE;
        }
        Self { horizon: horizon.min(f64::MAX), ..self }
    }

    /// Integrates `f` from `a` to `b`, as [`integrate`] does.
    #[inline]
    pub fn integrate(&mut self, f: impl FnMut(f64) -> f64, a: f64, b: f64) -> Report {
        self.run(&mut Pointwise(f), a, b)
    }

    /// Integrates a function that fills its second argument with the values at the points in its
    /// first, at most 128 at a time. If it breaks, the status is [`Cancelled`](Status::Cancelled).
    /// The result has the same bits as that of [`integrate`](Self::integrate).
    pub fn integrate_batch(
        &mut self,
        f: impl FnMut(&[f64], &mut [f64]) -> ControlFlow<()>,
        a: f64,
        b: f64,
    ) -> Report {
        self.run(&mut Batch(f), a, b)
    }

    /// Names the first bad argument. Bits are tested first: comparing a NaN would raise a trap.
    #[inline]
    pub(super) fn check(&self, a: f64, b: f64) -> Result<(), Status> {
        if !is_number(a) || !is_number(b) {
            return Err(Status::InvalidLimits);
        }
        if !self.tolerance.is_valid() {
            return Err(Status::InvalidTolerance);
        }
        if !self.points.is_empty() && !are_between(self.points, a, b) {
            return Err(Status::InvalidPoints);
        }
        if !(1..=f64::INFINITY.to_bits()).contains(&self.resolution.to_bits()) {
            return Err(Status::InvalidOption);
        }
        Ok(())
    }

    fn run(&mut self, integrand: &mut dyn Integrand, a: f64, b: f64) -> Report {
        match self.check(a, b) {
            Ok(()) => self.run_unchecked(integrand, a, b),
            Err(status) => Report::immediate(status),
        }
    }

    /// Hands `work` a copy that surely has a partition, for a call made of several integrals.
    pub(super) fn with_partition<T>(&mut self, work: impl FnOnce(Integrator) -> T) -> T {
        let monitor = self.monitor.as_mut().map(|monitor| &mut **monitor as Monitor);
        let copy = Integrator { partition: None, monitor, ..*self };
        match self.partition.as_deref_mut() {
            Some(partition) => work(copy.partition(partition)),
            None => work(
                copy.partition(&mut Partition::spilling(&mut [Interval::EMPTY; STACK_INTERVALS])),
            ),
        }
    }

    pub(super) fn run_unchecked(
        &mut self,
        integrand: &mut dyn Integrand,
        a: f64,
        b: f64,
    ) -> Report {
        self.run_in_line(integrand, a, b)
    }

    #[cfg_attr(not(target_os = "none"), inline(always))]
    fn run_in_line(&mut self, integrand: &mut dyn Integrand, a: f64, b: f64) -> Report {
        let (sign, lower, upper) = if a < b { (1.0, a, b) } else { (-1.0, b, a) };
        let range = Range { lower, upper, points: self.points };
        let mut sampler = Sampler::new(integrand, self.budget);
        let mut first = First::untried();
        let is_plain = self.resolution == f64::INFINITY
            && self.partition.is_none()
            && self.guide.hints.is_empty()
            && self.horizon == f64::INFINITY
            && !self.is_inexact;
        if is_plain
            && let Some(piece) = range.as_piece()
            && let Some(report) = first.attempt(piece, bounded(self.tolerance), &mut sampler)
        {
            return Report { value: sign * report.value, ..report };
        }
        self.subdivide(range, sign, &mut sampler, &mut first)
    }

    #[inline(never)]
    fn subdivide(
        &mut self,
        range: Range,
        sign: f64,
        sampler: &mut Sampler,
        first: &mut First,
    ) -> Report {
        if range.lower == range.upper {
            self.partition.iter_mut().for_each(|partition| partition.truncate(0));
            return accept::EMPTY_RANGE;
        }
        let mut signed_monitor = self.monitor.as_mut().map(|monitor| {
            move |progress: &Progress| {
                monitor(&Progress { value: sign * progress.value, ..*progress })
            }
        });
        let mut job = Job {
            range,
            tolerance: bounded(self.tolerance),
            resolution: self.resolution,
            monitor: signed_monitor.as_mut().map(|monitor| monitor as Monitor),
            start: self.start,
            guide: self.guide,
            is_window: false,
        };
        (sampler.horizon, sampler.is_inexact) = (self.horizon, self.is_inexact);
        let mut report = driver::run(&mut job, sampler, first, self.partition.as_deref_mut());
        if sampler.overflowed && report.result().is_err_and(|status| status != Status::Cancelled) {
            sampler.scale_down(OCTAVES_DOWN);
            job.tolerance.absolute =
                self.tolerance.absolute.min(f64::MAX) * power_of_two(-OCTAVES_DOWN);
            job.start = Start::Cold;
            report = driver::run(&mut job, sampler, first, self.partition.as_deref_mut());
            report = report.with_integral(report.integral().scaled(OCTAVES_DOWN));
            if !is_finite(report.value) {
                (report.status, report.error) = (Status::NotFinite, f64::INFINITY);
            }
        }
        if let Some(partition) = &mut self.partition {
            for Interval { integral, .. } in partition.as_mut_slice() {
                *integral = integral.scaled(sampler.octaves_down);
                integral.value *= sign;
            }
        }
        report.value *= sign;
        report
    }
}

fn is_number(x: f64) -> bool {
    size_bits(x) <= size_bits(f64::INFINITY)
}

#[inline(never)]
fn are_between(points: &[f64], a: f64, b: f64) -> bool {
    points.iter().all(|&x| is_number(x)) && points.iter().all(|x| (a.min(b)..=a.max(b)).contains(x))
}

impl fmt::Debug for Integrator<'_, '_> {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        out.debug_struct("Integrator")
            .field("tolerance", &self.tolerance)
            .field("break_points", &self.points)
            .field("max_evaluations", &self.budget)
            .field("resolution", &self.resolution)
            .field("start", &self.start)
            .finish_non_exhaustive()
    }
}
