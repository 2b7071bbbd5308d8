//! The running integral: from one limit to each of many others.
//!
//! One pass over the whole range serves every limit, through the polynomials of its panels. Only
//! where the running integral is far smaller than the whole, and the tolerance relative, does a
//! further pass over the shorter range follow.

use super::float::{Sum, size_bits};
use super::goal::{CAUTION, Totals};
use super::integrator::Integrator;
use super::interpolant::Antiderivative;
use super::interval::Interval;
use super::partition::Partition;
use super::report::Report;
use super::sampler::{Integrand, Pointwise, Sampler};
use super::verdict;
use super::warm::Start;
use crate::{Status, Tolerance};

/// The first pass asks this much more than the tolerance, which costs little and serves the limits
/// down to this fraction of the whole.
const FORESIGHT: f64 = 1.0 / 64.0;
/// Summing a panel's series leaves this error, relative to its integral of `|f|`.
const SERIES_ROUNDING: f64 = 8.0 * f64::EPSILON;
/// When round-off has stopped a pass, only one over this fraction of its `|f|` can do better.
const WORTHWHILE: f64 = 0.25;

impl Integrator<'_, '_> {
    /// Integrates `f` from `a` to each of `limits`, which must run away from `a` in order.
    /// Success means that every one of `values` meets the tolerance by itself.
    ///
    /// The three slices have one length. The report is that of the whole range, but has the
    /// status and the evaluations of all.
    ///
    /// ```
    /// use quadrel::{Integrator, Tolerance};
    ///
    /// let (mut values, mut errors) = ([0.0; 3], [0.0; 3]);
    /// Integrator::new(Tolerance::relative(1e-10))
    ///     .integrate_running(|x| 1.0 / x, 1.0, &[2.0, 4.0, 8.0], &mut values, &mut errors)
    ///     .result()?;
    /// assert!((values[1] - 4f64.ln()).abs() < 1e-10);
    /// # Ok::<(), quadrel::Status>(())
    /// ```
    pub fn integrate_running(
        &mut self,
        f: impl FnMut(f64) -> f64,
        a: f64,
        limits: &[f64],
        values: &mut [f64],
        errors: &mut [f64],
    ) -> Report {
        values.fill(0.0);
        errors.fill(f64::INFINITY);
        if limits.is_empty() || values.len() != limits.len() || errors.len() != limits.len() {
            return Report::immediate(Status::InvalidSize);
        }
        let last = limits[limits.len() - 1];
        if let Err(status) = self.check(a, last).and_then(|()| check_order(a, limits)) {
            return Report::immediate(status);
        }
        let tolerance = Tolerance { relative: self.tolerance.relative.min(1.0), ..self.tolerance };
        let mut table = Table { a, limits, values, errors, tolerance };
        self.with_partition(|integrator| table.fill(integrator, &mut Pointwise(f)))
    }
}

fn check_order(a: f64, limits: &[f64]) -> Result<(), Status> {
    if limits.iter().any(|&x| size_bits(x) > size_bits(f64::INFINITY)) {
        return Err(Status::InvalidLimits);
    }
    let path = || [a].into_iter().chain(limits.iter().copied());
    if path().is_sorted() || path().rev().is_sorted() { Ok(()) } else { Err(Status::InvalidPoints) }
}

struct Table<'a> {
    a: f64,
    limits: &'a [f64],
    values: &'a mut [f64],
    errors: &'a mut [f64],
    tolerance: Tolerance,
}

impl Table<'_> {
    fn fill(&mut self, mut integrator: Integrator, integrand: &mut dyn Integrand) -> Report {
        let Tolerance { absolute, relative } = self.tolerance;
        integrator.tolerance = Tolerance::new(absolute, FORESIGHT * relative);
        let (budget, mut count) = (integrator.budget, self.limits.len());
        let (mut whole, mut failure, mut skipped) = (None, None, 0);
        let mut is_final_attempt = false;
        while count > 0 {
            let pass = integrator.run_unchecked(integrand, self.a, self.limits[count - 1]);
            let mut sampler = Sampler::new(integrand, integrator.budget - pass.evaluations);
            if pass.status == Status::Cancelled {
                sampler.budget = 0;
            }
            let intervals = integrator.partition.as_deref().map_or(&[][..], Partition::intervals);
            let wanted = self.read_off(&pass, intervals, count, is_final_attempt, &mut sampler);
            integrator.budget -= pass.evaluations + sampler.evaluations;
            skipped += pass.skipped;
            whole.get_or_insert(pass);
            if !matches!(pass.status, Status::Success | Status::Roundoff) {
                failure.get_or_insert(pass);
            }
            if matches!(pass.status, Status::EvaluationLimit | Status::Cancelled) {
                break;
            }
            // The least that any limit still wanted will accept; round-off ends the pass sooner.
            let least = (0..wanted).filter(|&k| !self.is_met(k)).map(|k| self.allowed(k));
            let least = least.fold(f64::INFINITY, f64::min).max(f64::MIN_POSITIVE);
            integrator.tolerance =
                if least.is_finite() { Tolerance::absolute(least / 2.0) } else { self.tolerance };
            (count, is_final_attempt, integrator.start) = (wanted, true, Start::Cold);
        }

        let last = self.limits.len() - 1;
        let whole = whole.unwrap_or(Report::immediate(Status::InvalidSize));
        let unmet = (0..=last).find(|&k| !self.is_met(k));
        let (status, trouble) = match (unmet, failure) {
            (None, _) => (Status::Success, whole.trouble),
            (_, Some(failure)) => (failure.status, failure.trouble),
            (Some(k), None) => (Status::Roundoff, Some(self.limits[k])),
        };
        let (value, error, evaluations) =
            (self.values[last], self.errors[last], budget - integrator.budget);
        Report { status, value, error, evaluations, skipped, trouble, ..whole }
    }

    fn allowed(&self, k: usize) -> f64 {
        let size = self.values[k].abs().min(f64::MAX);
        self.tolerance.bound((size - self.errors[k]).max(0.0))
    }

    fn is_met(&self, k: usize) -> bool {
        self.errors[k] <= self.allowed(k).min(f64::MAX)
    }

    /// Enters what a pass says of the first `count` limits, and gives how many want another.
    fn read_off(
        &mut self,
        pass: &Report,
        intervals: &[Interval],
        count: usize,
        is_final_attempt: bool,
        sampler: &mut Sampler,
    ) -> usize {
        let end = self.limits[count - 1];
        let is_ascending = self.a <= end;
        let precedes = |x: f64, y: f64| if is_ascending { x < y } else { x > y };
        let is_whole = matches!(pass.status, Status::Success | Status::Roundoff);
        // Sums that overflow are left to a pass of their own.
        let is_tame = pass.magnitude < super::float::CEILING;
        let mut intervals = intervals.iter().filter(|_| is_tame);
        let mut advance = || if is_ascending { intervals.next() } else { intervals.next_back() };

        let (mut before, mut sum, mut wanted) = (Totals::default(), Sum::default(), 0);
        let (mut current, mut polynomial) = (advance(), None);
        for k in 0..count {
            let limit = self.limits[k];
            let exit = |interval: &Interval| {
                if is_ascending { interval.upper() } else { interval.lower() }
            };
            while let Some(interval) = current.filter(|&interval| !precedes(limit, exit(interval)))
            {
                before.add(interval);
                before.open += verdict::doubt(interval, !is_whole);
                sum.add(interval.value);
                (current, polynomial) = (advance(), None);
            }
            let (mut value, mut error) = (sum.total(), before.error());
            let mut magnitude = before.magnitude;
            if limit == end {
                (value, error) = (pass.value, pass.error);
            } else if !is_tame || (current.is_none() && limit != self.a) {
                error = f64::INFINITY;
            } else if let Some(interval) = current.filter(|interval| interval.piece.contains(limit))
            {
                let polynomial = polynomial
                    .get_or_insert_with(|| Antiderivative::new(interval, sampler).ok().flatten());
                let (part, part_error) =
                    part_of(interval, polynomial.as_ref(), limit, is_ascending);
                value += part;
                error += part_error + interval.error + verdict::doubt(interval, !is_whole);
                magnitude += part.abs();
            }
            if error <= self.errors[k] {
                (self.values[k], self.errors[k]) = (value, error);
            }

            let is_cautious = error <= (CAUTION * magnitude).max(CAUTION * self.tolerance.absolute);
            let may_gain = if is_whole {
                !is_final_attempt
                    || (limit != end
                        && (magnitude <= WORTHWHILE * pass.magnitude
                            || !is_tame
                            || polynomial.as_ref().is_some_and(Option::is_none)))
            } else {
                limit != end && pass.trouble.is_some_and(|trouble| precedes(limit, trouble))
            };
            if may_gain
                && !(self.is_met(k) && (is_cautious || magnitude > WORTHWHILE * pass.magnitude))
            {
                wanted = k + 1;
            }
        }
        wanted
    }
}

/// The integral over an interval up to `limit`, and the error that cutting it there adds.
fn part_of(
    interval: &Interval,
    polynomial: Option<&Antiderivative>,
    limit: f64,
    is_ascending: bool,
) -> (f64, f64) {
    let Some(polynomial) = polynomial else {
        return (interval.value / 2.0, interval.magnitude);
    };
    let from_lower = polynomial.up_to(limit);
    let part = if is_ascending { from_lower } else { interval.value + from_lower };
    (part, SERIES_ROUNDING * interval.magnitude)
}
