//! The integral along one axis, whose samples are the integrand's or those of the next axis.

use super::demand::Demand;
use super::landmarks::Landmarks;
use super::{Nest, NestedReport};
use crate::reliable::integrator::{DEFAULT_BUDGET, Integrator};
use crate::reliable::model::float::{CEILING, is_finite, power_of_two};
use crate::reliable::model::guide::Guide;
use crate::reliable::model::report::{Progress, Report};
use crate::reliable::model::sampler::{Integrand, Pointwise, SampleError, UNUSABLE};
use crate::rules::chebyshev::Level;
use crate::{Status, Tolerance};
use core::ops::ControlFlow;

/// One slice in this many is searched as closely as a plain integral. The others rely on it.
const SEARCHED_EVERY: usize = 8;
/// A slice with less than this fraction of its neighbour's integral of `|f|` may have lost a
/// feature, and is searched too.
const LOST: f64 = power_of_two(-10);
/// Trouble at a limit is looked at this fraction of the way in.
const INSIDE: f64 = power_of_two(-20);
/// The most samples that a panel takes at once. Only a panel asks for their errors.
const PANEL_BATCH: usize = Level::High.degree() / 2;

impl Nest<'_> {
    /// The integral along `axis`, at the outer coordinates in hand.
    pub(super) fn integrate(
        &mut self,
        axis: usize,
        integrator: &mut Integrator,
        [a, b]: [f64; 2],
    ) -> NestedReport {
        if axis + 1 == self.dimensions {
            return self.innermost(integrator, [a, b]).into();
        }
        (integrator.budget, integrator.is_inexact) = (DEFAULT_BUDGET, true);
        let mut slices = Slices {
            nest: self,
            axis,
            sign: if a < b { 1.0 } else { -1.0 },
            demand: Demand::new([a, b], integrator.tolerance, integrator.guide.typical),
            errors: [SampleError::default(); PANEL_BATCH],
            so_far: Progress { value: 0.0, error: f64::INFINITY, evaluations: 0, intervals: 0 },
        };
        let mut nested = NestedReport::from(integrator.run_unchecked(&mut slices, a, b));
        if nested.report.result().is_err() {
            slices.trace(&mut nested, [a, b]);
        }
        nested
    }

    fn innermost(&mut self, integrator: &mut Integrator, [a, b]: [f64; 2]) -> Report {
        let left = self.budget - self.evaluations;
        integrator.budget = left.min(DEFAULT_BUDGET);
        let (f, x) = (&mut *self.f, &mut self.x[..self.dimensions]);
        let mut integrand = Pointwise(|last| {
            x[x.len() - 1] = last;
            f(x)
        });
        let report = integrator.run_unchecked(&mut integrand, a, b);
        self.evaluations += report.evaluations;
        self.skipped += report.skipped;
        self.has_mass |= report.magnitude > 0.0;
        let is_spent = report.status == Status::EvaluationLimit && left <= DEFAULT_BUDGET;
        if is_spent || report.status == Status::OutOfMemory {
            self.halt = Some(report.status);
        }
        report
    }

    /// The same, with what the neighbouring slices have shown.
    fn slice(&mut self, axis: usize, tolerance: Tolerance, typical: f64) -> NestedReport {
        let (a, b) = (self.limits)(&self.x[..axis]);
        let is_valid = Integrator::new(tolerance).check(a, b).is_ok();
        self.empty_slices += usize::from(!is_valid || a.min(b).next_up() >= a.max(b));
        if self.empty_slices > self.budget / Level::Low.degree() {
            self.halt = Some(Status::EvaluationLimit);
        }
        if !is_valid {
            return Report::immediate(Status::NotFinite).into();
        }
        let neighbours = &self.neighbours[axis - 1];
        let (mut hints, expected) = neighbours.predict(&self.x[..axis]);
        if !self.has_mass {
            hints = Landmarks::one(scattered(neighbours.seen, axis, [a, b]));
        }
        let mut is_searched = neighbours.seen.is_multiple_of(SEARCHED_EVERY);
        loop {
            let mut integrator = Integrator::new(tolerance);
            integrator.guide = Guide {
                hints: hints.as_slice(),
                magnitude_elsewhere: f64::MIN_POSITIVE,
                typical: if is_searched { 0.0 } else { typical },
            };
            let (nested, landmarks) = integrator.with_partition(|mut integrator| {
                let nested = self.integrate(axis, &mut integrator, [a, b]);
                (nested, integrator.partition.map(|partition| Landmarks::of(partition.intervals())))
            });
            let magnitude = nested.report.magnitude;
            let matters = expected > LOST * LOST * tolerance.absolute;
            let is_lost =
                magnitude < LOST * expected && (matters || magnitude == 0.0) && hints.count > 0;
            if is_searched || !is_lost || self.halt.is_some() {
                self.neighbours[axis - 1].remember(
                    &self.x[..axis],
                    magnitude,
                    landmarks.unwrap_or_default(),
                );
                return nested;
            }
            is_searched = true;
        }
    }
}

/// Point `count` of a sequence that fills a range evenly, or an infinite one on every scale. Until
/// something is found, it keeps the slices from all looking in the same places.
fn scattered(count: usize, axis: usize, [a, b]: [f64; 2]) -> f64 {
    /// The inverse powers of the root of `x^4 = x + 1`, whose multiples fill a cube evenly.
    const STRIDES: [f64; 3] = [0.819_172_513_396_164, 0.671_043_606_703_789, 0.549_700_477_901_970];
    let place = (count + 1) as f64 * STRIDES[axis - 1];
    let u = place - libm::floor(place);
    let far = |u: f64| u / ((1.0 - u) * (1.0 - u) + f64::EPSILON);
    let (are_finite, [a, b]) =
        ((is_finite(a), is_finite(b)), [a, b].map(|x| x.clamp(-CEILING, CEILING)));
    match are_finite {
        (true, true) => a * (1.0 - u) + b * u,
        (true, false) => a + far(u).copysign(b),
        (false, true) => b + far(u).copysign(a),
        (false, false) => far((2.0 * u - 1.0).abs()).copysign(u - 0.5),
    }
}

/// The integrand of an outer axis.
struct Slices<'n, 'a> {
    nest: &'n mut Nest<'a>,
    axis: usize,
    sign: f64,
    demand: Demand,
    errors: [SampleError; PANEL_BATCH],
    so_far: Progress,
}

impl Slices<'_, '_> {
    fn at(&mut self, x: f64) -> NestedReport {
        self.nest.x[self.axis] = x;
        self.nest.slice(self.axis + 1, self.demand.tolerance(x), self.demand.typical(x))
    }

    /// Finds the inner coordinates of a failure, and its cause if that lies in the slice there.
    fn trace(&mut self, nested: &mut NestedReport, [a, b]: [f64; 2]) {
        if let Some(status) = self.nest.halt {
            nested.report.status = status;
            return;
        }
        let Some(x) = nested.report.trouble.filter(|&x| is_finite(x)) else { return };
        let other = if x == a { b } else { a };
        let reach = x.abs().max(1.0);
        let inward = 2.0 * INSIDE * (other / 2.0 - x / 2.0).clamp(-reach, reach);
        let x = if x == a || x == b { x + inward } else { x };
        if x == a || x == b {
            return;
        }
        let inner = self.at(x);
        nested.trouble[1..].copy_from_slice(&inner.trouble[..inner.trouble.len() - 1]);
        let is_inherited = matches!(nested.report.status, Status::NotFinite | Status::Roundoff);
        if is_inherited && inner.report.result().is_err() && self.nest.halt.is_none() {
            nested.report.status = inner.report.status;
        }
    }

    fn tell_monitor(&mut self) {
        let Nest { monitor, evaluations, halt, .. } = &mut *self.nest;
        if let Some(monitor) = monitor.as_mut().filter(|_| self.axis == 0 && halt.is_none())
            && monitor(&Progress { evaluations: *evaluations, ..self.so_far }).is_break()
        {
            *halt = Some(Status::Cancelled);
        }
    }
}

impl Integrand for Slices<'_, '_> {
    fn evaluate(&mut self, x: &[f64], f: &mut [f64]) -> ControlFlow<()> {
        // From the middle out, so that the slices which matter most set the scale for the rest.
        let middle = x.len() / 2;
        for k in (middle..x.len()).chain((0..middle).rev()) {
            self.tell_monitor();
            let report = if self.nest.halt.is_none() {
                self.at(x[k]).report
            } else {
                return ControlFlow::Break(());
            };
            // A slice without a bound is like a NaN: harmless at a point, and fatal over a stretch.
            let is_bounded = is_finite(report.error);
            f[k] = if is_bounded { report.value } else { UNUSABLE };
            self.demand.note(x[k], if is_bounded { report.value } else { 0.0 });
            if let Some(error) = self.errors.get_mut(k) {
                *error = SampleError {
                    size: report.error.min(CEILING),
                    is_stuck: report.result().is_err(),
                };
            }
        }
        if self.nest.halt.is_none() { ControlFlow::Continue(()) } else { ControlFlow::Break(()) }
    }

    fn errors(&self) -> &[SampleError] {
        &self.errors
    }

    fn expect(&mut self, so_far: &Progress, magnitude: f64, allowed: f64) {
        self.so_far = Progress { value: self.sign * so_far.value, ..*so_far };
        self.demand.update(magnitude, allowed);
    }
}
