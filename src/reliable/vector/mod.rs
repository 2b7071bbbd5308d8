//! Vector-valued and complex integrands, whose components share their samples.
//!
//! Each component runs through the scalar call in turn, from the partition of the one before,
//! so each has the scalar promise. The nodes then coincide, and a memo of the integrand's values
//! answers for all but the new ones.

mod memo;

use super::driver::Start;
use super::integrator::Integrator;
use super::model::float::hypot;
use super::model::report::Report;
use crate::{Status, Tolerance};
use memo::Memo;

/// Errors of this fraction of the tolerance in both parts keep their modulus within it, with a
/// margin for the error of the part that sets the scale.
const PART_SHARE: f64 = 0.7;

impl Integrator<'_, '_> {
    /// Integrates a function that fills a slice as long as `values`. Success means that every
    /// component meets the tolerance by itself.
    ///
    /// `errors` is as long as `values`, or empty. The report is that of the first component to
    /// fail or else of the one with the largest error, but counts the calls of `f` for them all.
    ///
    /// ```
    /// use quadrel::{Integrator, Tolerance};
    ///
    /// let moments = |x: f64, f: &mut [f64]| f.copy_from_slice(&[1.0, x, x * x].map(|p| p * (-x).exp()));
    /// let mut values = [0.0; 3];
    /// Integrator::new(Tolerance::relative(1e-10))
    ///     .integrate_vector(moments, 0.0, f64::INFINITY, &mut values, &mut [])
    ///     .result()?;
    /// assert!((values[2] - 2.0).abs() < 2e-10);
    /// # Ok::<(), quadrel::Status>(())
    /// ```
    pub fn integrate_vector(
        &mut self,
        mut f: impl FnMut(f64, &mut [f64]),
        a: f64,
        b: f64,
        values: &mut [f64],
        errors: &mut [f64],
    ) -> Report {
        values.fill(0.0);
        errors.fill(f64::INFINITY);
        if values.is_empty() || !(errors.is_empty() || errors.len() == values.len()) {
            return Report::immediate(Status::InvalidSize);
        }
        let tolerance = self.tolerance;
        self.share(&mut f, values.len(), (a, b), |components| {
            let mut worst: Option<Report> = None;
            for (k, value) in values.iter_mut().enumerate() {
                let report = components.integrate(k, tolerance, 0.0);
                *value = report.value;
                if let Some(error) = errors.get_mut(k) {
                    *error = report.error;
                }
                let is_worse = |worst: Report| {
                    worst.status == Status::Success
                        && (report.status != Status::Success || report.error > worst.error)
                };
                if matches!(report.status, Status::Cancelled | Status::OutOfMemory) {
                    return report;
                } else if worst.is_none_or(is_worse) {
                    worst = Some(report);
                }
            }
            worst.unwrap_or(Report::immediate(Status::InvalidSize))
        })
    }

    /// Integrates a function that gives `[real, imaginary]`. The tolerance, and the report's
    /// value and error, are in terms of the modulus.
    pub fn integrate_complex(
        &mut self,
        mut f: impl FnMut(f64) -> [f64; 2],
        a: f64,
        b: f64,
    ) -> ([f64; 2], Report) {
        let whole = self.tolerance;
        let mut value = [0.0; 2];
        let mut parts = |x: f64, parts: &mut [f64]| parts.copy_from_slice(&f(x));
        let report = self.share(&mut parts, 2, (a, b), |components| {
            let mut reports = [Report::immediate(Status::Cancelled); 2];
            // A part that is lost in round-off may be small enough beside the other.
            for part in [0, 1, 0] {
                let other = reports[1 - part];
                let scale = if other.error.is_finite() {
                    (other.value.abs() - other.error).max(0.0)
                } else {
                    0.0
                };
                let relative = whole.relative.min(1.0);
                let absolute = Tolerance { relative, ..whole }.bound(scale);
                let tolerance = Tolerance::new(PART_SHARE * absolute, PART_SHARE * relative);
                if reports[part].status != Status::Success {
                    reports[part] = components.integrate(part, tolerance, other.magnitude);
                }
                if reports[part].status == Status::Cancelled {
                    break;
                }
            }
            value = reports.map(|report| report.value);
            modulus(reports)
        });
        (value, report)
    }

    /// Lends `work` the components of `f`, and counts the evaluations that it causes.
    fn share(
        &mut self,
        f: &mut dyn FnMut(f64, &mut [f64]),
        count: usize,
        (a, b): (f64, f64),
        work: impl FnOnce(&mut Components) -> Report,
    ) -> Report {
        let memo = match self.check(a, b).and_then(|()| Memo::new(f, count, self.budget)) {
            Ok(memo) => memo,
            Err(status) => return Report::immediate(status),
        };
        self.with_partition(|integrator| {
            let mut components = Components { integrator, memo, a, b };
            let report = work(&mut components);
            Report { evaluations: components.memo.evaluations(), ..report }
        })
    }
}

fn modulus([real, imaginary]: [Report; 2]) -> Report {
    let both = |x: f64, y: f64| {
        if x.is_finite() && y.is_finite() {
            2.0 * hypot(x / 2.0, y / 2.0).min(f64::MAX / 2.0)
        } else {
            f64::INFINITY
        }
    };
    Report {
        value: both(real.value, imaginary.value),
        error: both(real.error, imaginary.error),
        magnitude: both(real.magnitude, imaginary.magnitude),
        ..if real.status == Status::Success { imaginary } else { real }
    }
}

struct Components<'a, 'p, 'f> {
    integrator: Integrator<'a, 'p>,
    memo: Memo<'f>,
    a: f64,
    b: f64,
}

impl Components<'_, '_, '_> {
    fn integrate(&mut self, component: usize, tolerance: Tolerance, elsewhere: f64) -> Report {
        self.memo.select(component);
        (self.integrator.tolerance, self.integrator.guide.magnitude_elsewhere) =
            (tolerance, elsewhere);
        let mut report = self.integrator.run_unchecked(&mut self.memo, self.a, self.b);
        if self.memo.is_exhausted() && report.status == Status::Cancelled {
            report.status = Status::EvaluationLimit;
        }
        self.integrator.start = Start::Same;
        report
    }
}
