//! The integral along one axis, whose samples are the integrand's or the slices of the next axis.

use super::landmarks::{Landmark, Landmarks, MOST};
use super::slices::Slices;
use super::{Nest, NestedReport};
use crate::Status;
use crate::reliable::integrator::{DEFAULT_BUDGET, Integrator};
use crate::reliable::model::report::Report;
use crate::reliable::model::sampler::Pointwise;

impl Nest<'_> {
    /// The integral along `axis` at the outer coordinates in hand, and its landmarks. The integrator
    /// must have a partition.
    pub(super) fn integrate(
        &mut self,
        axis: usize,
        integrator: Integrator,
        limits: [f64; 2],
        expected: &[Landmark],
    ) -> (NestedReport, Landmarks) {
        let (mut hints, cuts) =
            ([0.0; 2 * MOST], expected.iter().filter(|landmark| landmark.reach < f64::INFINITY));
        let count =
            hints.iter_mut().zip(cuts).map(|(hint, landmark)| *hint = landmark.at[0]).count();
        // The copy may borrow what is local.
        let mut integrator = Integrator { monitor: None, ..integrator };
        integrator.guide.hints = &hints[..count];
        let landmarks_of = |integrator: Integrator| {
            integrator
                .partition
                .map(|partition| Landmarks::of(partition.intervals(), expected))
                .unwrap_or_default()
        };
        if axis + 1 == self.dimensions {
            let report = self.innermost(&mut integrator, limits);
            return (report.into(), landmarks_of(integrator));
        }
        let mut slices = Slices::new(self, axis, &integrator, limits, expected);
        (integrator.budget, integrator.is_inexact) = (DEFAULT_BUDGET, true);
        let mut nested =
            NestedReport::from(integrator.run_unchecked(&mut slices, limits[0], limits[1]));
        let landmarks = slices.with_inner_coordinates(landmarks_of(integrator));
        if nested.report.result().is_err() {
            slices.trace(&mut nested, limits);
        }
        (nested, landmarks)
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
}
