//! Adds up the parts of a weighted integral, and asks more of them if they cancel.

use super::Function;
use super::saturating::{plus, sum};
use crate::reliable::accept;
use crate::reliable::driver::{Monitor, Start};
use crate::reliable::integrator::Integrator;
use crate::reliable::model::float::{CEILING, is_finite};
use crate::reliable::model::integral::Integral;
use crate::reliable::model::range::Range;
use crate::reliable::model::report::{Progress, Report};
use crate::reliable::model::sampler::Pointwise;
use crate::{Status, Tolerance};

/// The fraction of the tolerance that one part may take. There are three as a rule, and they
/// seldom use all of it.
const SHARE: f64 = 1.0 / 4.0;
/// The second pass knows the size of the integral, unless the first lost it all to cancellation.
const PASSES: usize = 4;

/// A part of the integral.
#[derive(Clone, Copy, Default)]
pub(super) struct Part {
    pub(super) integral: Integral,
    pub(super) intervals: usize,
    pub(super) widest_gap: f64,
    /// Why a tighter tolerance would not reduce the error, if it would not.
    pub(super) obstacle: Option<Status>,
    pub(super) trouble: Option<f64>,
}

impl From<Report> for Part {
    fn from(report: Report) -> Self {
        let Report { intervals, widest_gap, trouble, .. } = report;
        let (integral, obstacle) = (report.integral(), report.result().err());
        Self { integral, intervals, widest_gap, obstacle, trouble }
    }
}

/// One pass over an ascending range.
pub(super) struct Assembly<'l, 'a, 'p> {
    integrator: &'l mut Integrator<'a, 'p>,
    pub(super) range: [f64; 2],
    /// What each part should meet.
    pub(super) tolerance: Tolerance,
    evaluations: usize,
    skipped: usize,
    parts: usize,
    total: Part,
    /// The error of the parts that met no obstacle.
    reducible: f64,
    /// The part with the largest error, among those that met an obstacle if any did.
    culprit: Part,
}

/// Runs `pass` until its parts add up to the integrator's tolerance, or cannot.
pub(super) fn settle(
    integrator: &mut Integrator,
    range: [f64; 2],
    pass: &mut dyn FnMut(&mut Assembly) -> Result<(), Status>,
) -> Report {
    let Tolerance { absolute, relative } = integrator.tolerance;
    let whole = Tolerance::new(absolute.min(CEILING), relative.min(1.0));
    let mut tolerance = Tolerance::new(SHARE * whole.absolute, SHARE * whole.relative);
    let mut best = Report::immediate(Status::Roundoff);
    for _ in 0..PASSES {
        let mut assembly = Assembly::new(integrator, range, tolerance, &best);
        let outcome = pass(&mut assembly);
        let report = assembly.report(outcome, whole);
        let Report { status, evaluations, skipped, .. } = report;
        // A pass that saw more than the last overrules it, even with a larger error.
        let agrees = sum(report.value, -best.value).abs() <= sum(report.error, best.error);
        let is_worse = report.error > best.error && agrees && status != Status::Divergent;
        best = if is_worse { Report { status, evaluations, skipped, ..best } } else { report };

        let allowed = whole.bound(report.value.abs().min(f64::MAX));
        let wanted = allowed / (2 * assembly.parts.max(2)) as f64;
        let may_gain = is_finite(report.error)
            && assembly.reducible > (report.error / 2.0).min(allowed / 2.0)
            && tolerance != Tolerance::absolute(wanted);
        if status != Status::Roundoff || !may_gain {
            break;
        }
        tolerance = Tolerance::absolute(wanted);
    }
    integrator.partition.iter_mut().for_each(|partition| partition.truncate(0));
    best
}

impl<'l, 'a, 'p> Assembly<'l, 'a, 'p> {
    fn new(
        integrator: &'l mut Integrator<'a, 'p>,
        range: [f64; 2],
        tolerance: Tolerance,
        &Report { evaluations, skipped, .. }: &Report,
    ) -> Self {
        let (parts, total, reducible, culprit) = Default::default();
        Self {
            integrator,
            range,
            tolerance,
            evaluations,
            skipped,
            parts,
            total,
            reducible,
            culprit,
        }
    }

    pub(super) fn points(&self) -> &[f64] {
        self.integrator.points
    }

    pub(super) fn resolution(&self) -> f64 {
        self.integrator.resolution
    }

    /// What one more part may take of the error allowed in the parts so far and this one.
    pub(super) fn allowed(&self, value: f64) -> f64 {
        self.tolerance.bound(sum(self.total.integral.value, value).abs().min(f64::MAX))
    }

    /// The stretch over which a resolution holds.
    pub(super) fn resolved_stretch(&self) -> [f64; 2] {
        let [lower, upper] = self.range;
        if is_finite(self.resolution()) {
            let extent = Range { lower, upper, points: self.points() }.extent();
            [extent.least, extent.greatest]
        } else {
            self.range
        }
    }

    /// The distance from `x` to the nearest break point other than itself.
    pub(super) fn clearance(&self, x: f64) -> f64 {
        let others = self.points().iter().filter(|&&point| point != x);
        others.map(|&point| sum(point, -x).abs()).fold(f64::INFINITY, f64::min)
    }

    /// One sample, which is `None` if it is not finite or too large to work with.
    pub(super) fn sample(&mut self, f: Function, x: f64) -> Result<Option<f64>, Status> {
        if self.evaluations >= self.integrator.budget {
            return Err(Status::EvaluationLimit);
        }
        let sample = f(x);
        self.spend(1, usize::from(!is_finite(sample)));
        Ok(Some(sample).filter(|sample| sample.abs().total_cmp(&CEILING).is_lt()))
    }

    pub(super) fn spend(&mut self, evaluations: usize, skipped: usize) {
        self.evaluations += evaluations;
        self.skipped += skipped;
    }

    /// Hands `work` an integrator for one part, with what is left of the budget.
    pub(super) fn delegate<T>(
        &mut self,
        [lower, upper]: [f64; 2],
        work: impl FnOnce(Integrator) -> T,
    ) -> T {
        let [from, to] = self.resolved_stretch();
        let is_resolved = lower < to && from < upper;
        let (spent, whole) = (self.evaluations, &mut *self.integrator);
        let mut monitor = whole.monitor.as_mut().map(|monitor| {
            move |progress: &Progress| {
                monitor(&Progress { evaluations: spent + progress.evaluations, ..*progress })
            }
        });
        let mut part = Integrator::new(self.tolerance)
            .break_points(whole.points)
            .max_evaluations(whole.budget - spent)
            .resolution(if is_resolved { whole.resolution } else { f64::INFINITY });
        part.monitor = monitor.as_mut().map(|monitor| monitor as Monitor);
        part.start = Start::Cold;
        part.guide.magnitude_elsewhere = self.total.integral.magnitude.min(CEILING);
        part.horizon = whole.horizon;
        match whole.partition.as_deref_mut() {
            Some(partition) => work(part.partition(partition)),
            None => work(part),
        }
    }

    /// Enters the scalar call's integral of `product` over `range`, if that is not empty.
    pub(super) fn integrate(&mut self, product: Function, range: [f64; 2]) -> Result<(), Status> {
        let [lower, upper] = range;
        if lower >= upper {
            return Ok(());
        }
        let report = self
            .delegate(range, |mut part| part.run_unchecked(&mut Pointwise(product), lower, upper));
        self.spend(report.evaluations, report.skipped);
        self.enter(report.into())
    }

    /// Adds a part, and fails if that leaves no point in going on.
    pub(super) fn enter(&mut self, part: Part) -> Result<(), Status> {
        let total = &mut self.total;
        total.integral = plus(total.integral, part.integral);
        total.widest_gap = total.widest_gap.max(part.widest_gap);
        total.intervals += part.intervals;
        self.parts += 1;
        if part.obstacle.is_none() {
            self.reducible = sum(self.reducible, part.integral.error);
        }
        let ends_pass = matches!(part.obstacle, Some(Status::Divergent | Status::Cancelled));
        let blame = |part: &Part| (part.obstacle.is_some(), part.integral.error);
        if ends_pass || blame(&part) >= blame(&self.culprit) {
            self.culprit = part;
        }
        part.obstacle.filter(|_| ends_pass).map_or(Ok(()), Err)
    }

    fn report(&self, outcome: Result<(), Status>, tolerance: Tolerance) -> Report {
        let Part { mut integral, intervals, widest_gap, .. } = self.total;
        let outcome = outcome.and(is_finite(integral.value).then_some(()).ok_or(Status::NotFinite));
        let unknown =
            if outcome.is_ok() { f64::EPSILON * integral.value.abs() } else { f64::INFINITY };
        integral.error = sum(integral.error, unknown);
        let obstacle = self.culprit.obstacle.unwrap_or(Status::Roundoff);
        let status =
            outcome.err().unwrap_or_else(|| accept::status(&integral, tolerance, obstacle));
        let (evaluations, skipped, trouble) =
            (self.evaluations, self.skipped, self.culprit.trouble);
        let Integral { value, error, magnitude } = integral;
        Report {
            status,
            value,
            error,
            magnitude,
            evaluations,
            skipped,
            intervals,
            trouble,
            widest_gap,
        }
    }
}
