//! Multiple integrals, as integrals of integrals. `docs/nested.md` explains the method.
//!
//! A slice is the integral over the inner variables at one point of the outer ones. To the axis
//! outside it, it is a sample with an error, and each panel adds those errors to its own. The
//! division of the tolerance is nearest to that of F. Fritsch, D. Kahaner and J. Lyness, "Double
//! integration using one-dimensional adaptive quadrature routines", ACM TOMS 7 (1981).

mod axis;
mod demand;
mod landmarks;
mod neighbours;
mod slices;
#[cfg(test)]
mod tests;

use super::driver::Monitor;
use super::integrator::{DEFAULT_BUDGET, Integrator};
use super::model::report::Report;
use crate::Status;

/// Each dimension multiplies the cost by 17 at the least, and mostly by 100.
const MOST_DIMENSIONS: usize = 4;
/// By dimension. Each is a few times what a jump along a curved surface takes at 1e-8, but for the
/// last, which is held to about a minute.
const DEFAULT_BUDGETS: [usize; MOST_DIMENSIONS] =
    [DEFAULT_BUDGET, 10_000_000, 200_000_000, 1_000_000_000];

/// The outcome of a multiple integral.
#[derive(Clone, Copy, Debug, PartialEq)]
#[must_use = "the value meets the tolerance only if the status says so"]
#[non_exhaustive]
pub struct NestedReport {
    /// The whole. Its subintervals, trouble and widest gap are those of the outermost variable.
    pub report: Report,
    /// After a failure, the coordinates of the trouble as far as they are known, outermost first.
    pub trouble: [Option<f64>; MOST_DIMENSIONS],
}

impl From<Report> for NestedReport {
    fn from(report: Report) -> Self {
        Self { report, trouble: [report.trouble, None, None, None] }
    }
}

/// What all the slices of one integral share.
struct Nest<'a> {
    f: &'a mut dyn FnMut(&[f64]) -> f64,
    limits: &'a mut dyn FnMut(&[f64]) -> (f64, f64),
    monitor: Option<Monitor<'a>>,
    dimensions: usize,
    /// The coordinates of the slices in hand.
    x: [f64; MOST_DIMENSIONS],
    budget: usize,
    evaluations: usize,
    /// Slices with nothing to evaluate are charged too, or there would be no end to them.
    empty_slices: usize,
    skipped: usize,
    /// Why every axis must stop at once.
    halt: Option<Status>,
    /// Whether any slice has been nonzero.
    has_mass: bool,
    /// How many slices each outer axis has taken.
    slices: [usize; MOST_DIMENSIONS - 1],
}

impl Integrator<'_, '_> {
    /// Integrates `f` over 1 to 4 variables, of which `x[0]` is the outermost. `limits` gets the
    /// variables outside one, and gives that one's limits, which may be infinite.
    ///
    /// The tolerance, the budget and the monitor are those of the whole. The budget's default is
    /// 1e7, 2e8 and 1e9 evaluations in two, three and four dimensions. The other options apply to
    /// the outermost variable.
    ///
    /// ```
    /// use quadrel::{Integrator, Tolerance};
    ///
    /// // Over the triangle 0 < y < x < 1.
    /// let limits = |outer: &[f64]| (0.0, if let [x] = outer { *x } else { 1.0 });
    /// let nested = Integrator::new(Tolerance::relative(1e-8))
    ///     .integrate_nested(|x| 1.0 / x[0].hypot(x[1]), limits, 2);
    /// assert!((nested.report.result()? - 1f64.asinh()).abs() < 1e-8);
    /// # Ok::<(), quadrel::Status>(())
    /// ```
    pub fn integrate_nested(
        &mut self,
        mut f: impl FnMut(&[f64]) -> f64,
        mut limits: impl FnMut(&[f64]) -> (f64, f64),
        dimensions: usize,
    ) -> NestedReport {
        self.run_nested(&mut f, &mut limits, dimensions)
    }

    fn run_nested(
        &mut self,
        f: &mut dyn FnMut(&[f64]) -> f64,
        limits: &mut dyn FnMut(&[f64]) -> (f64, f64),
        dimensions: usize,
    ) -> NestedReport {
        if !(1..=MOST_DIMENSIONS).contains(&dimensions) {
            return Report::immediate(Status::InvalidDimensions).into();
        }
        let (a, b) = limits(&[]);
        if dimensions == 1 {
            return self.integrate(|x| f(&[x]), a, b).into();
        }
        if let Err(status) = self.check(a, b) {
            return Report::immediate(status).into();
        }
        let budget =
            if self.is_budget_default { DEFAULT_BUDGETS[dimensions - 1] } else { self.budget };
        self.with_partition(|mut outermost| {
            let mut nest = Nest {
                f: &mut |x| f(x),
                limits: &mut |x| limits(x),
                monitor: outermost.monitor.take().map(|monitor| monitor as Monitor),
                dimensions,
                x: [0.0; MOST_DIMENSIONS],
                budget,
                evaluations: 0,
                empty_slices: 0,
                skipped: 0,
                halt: None,
                has_mass: false,
                slices: [0; MOST_DIMENSIONS - 1],
            };
            let (mut nested, _) = nest.integrate(0, outermost, [a, b], &[]);
            (nested.report.evaluations, nested.report.skipped) = (nest.evaluations, nest.skipped);
            nested
        })
    }
}
