//! The running integral: from one limit to each of many others.
//!
//! One pass over the whole range serves every limit, through the polynomials of its panels. Only
//! where the running integral is far smaller than the whole, and the tolerance relative, does a
//! further pass over the shorter range follow.

mod prefix;

use super::accept;
use super::driver::Start;
use super::integrator::Integrator;
use super::model::budget::CAUTION;
use super::model::float::size_bits;
use super::model::integral::Integral;
use super::model::partition::Partition;
use super::model::report::Report;
use super::model::sampler::{Integrand, Pointwise, Sampler};
use crate::{Status, Tolerance};
use prefix::Reader;

/// The first pass asks this much more than the tolerance, which costs little and serves the limits
/// down to this fraction of the whole.
const FORESIGHT: f64 = 1.0 / 64.0;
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
        let mut entries = Entries { a, limits, values, errors, tolerance };
        self.with_partition(|integrator| entries.fill(integrator, &mut Pointwise(f)))
    }
}

fn check_order(a: f64, limits: &[f64]) -> Result<(), Status> {
    if limits.iter().any(|&x| size_bits(x) > size_bits(f64::INFINITY)) {
        return Err(Status::InvalidLimits);
    }
    let path = || [a].into_iter().chain(limits.iter().copied());
    if path().is_sorted() || path().rev().is_sorted() { Ok(()) } else { Err(Status::InvalidPoints) }
}

struct Entries<'a> {
    a: f64,
    limits: &'a [f64],
    values: &'a mut [f64],
    errors: &'a mut [f64],
    tolerance: Tolerance,
}

impl Entries<'_> {
    fn fill(&mut self, mut integrator: Integrator, integrand: &mut dyn Integrand) -> Report {
        let Tolerance { absolute, relative } = self.tolerance;
        integrator.tolerance = Tolerance::new(absolute, FORESIGHT * relative);
        let (budget, mut count) = (integrator.budget, self.limits.len());
        let (mut whole, mut failure, mut skipped) = (None, None, 0);

        while count > 0 {
            let pass = integrator.run_unchecked(integrand, self.a, self.limits[count - 1]);
            let mut sampler = Sampler::new(integrand, integrator.budget - pass.evaluations);
            if pass.status == Status::Cancelled {
                sampler.limit = 0;
            }
            let intervals = integrator.partition.as_deref().map_or(&[][..], Partition::intervals);
            let mut reader =
                Reader::new(&pass, intervals, self.a <= self.limits[count - 1], &mut sampler);
            let wanted = self.read_off(&pass, &mut reader, count, whole.is_none());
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
            (count, integrator.start) = (wanted, Start::Cold);
        }

        let last = self.limits.len() - 1;
        let whole = whole.unwrap_or(Report::immediate(Status::InvalidSize));
        // The first limit that falls short speaks for all.
        let unmet = (0..=last).find(|&k| !self.is_met(k));
        let obstacle = failure.map_or(Status::Roundoff, |failure| failure.status);
        let status =
            accept::status(&self.integral(unmet.unwrap_or(last)), self.tolerance, obstacle);
        let trouble = unmet.map_or(whole.trouble, |k| {
            failure.map_or(Some(self.limits[k]), |failure| failure.trouble)
        });
        let (value, error, evaluations) =
            (self.values[last], self.errors[last], budget - integrator.budget);
        Report { status, value, error, evaluations, skipped, trouble, ..whole }
    }

    fn integral(&self, k: usize) -> Integral {
        Integral::new(self.values[k], self.errors[k])
    }

    fn allowed(&self, k: usize) -> f64 {
        accept::allowed(&self.integral(k), self.tolerance)
    }

    fn is_met(&self, k: usize) -> bool {
        accept::is_met(&self.integral(k), self.tolerance)
    }

    /// Enters what a pass says of the first `count` limits, and gives how many want another.
    fn read_off(
        &mut self,
        pass: &Report,
        reader: &mut Reader,
        count: usize,
        is_first: bool,
    ) -> usize {
        let end = self.limits[count - 1];
        let mut wanted = 0;
        for (k, &limit) in self.limits[..count].iter().enumerate() {
            let (part, is_guess) = if limit == end {
                (pass.integral(), false)
            } else if limit == self.a {
                (Integral::ZERO, false)
            } else {
                reader.up_to(limit)
            };
            if part.error <= self.errors[k] {
                (self.values[k], self.errors[k]) = (part.value, part.error);
            }

            // A small part of the whole has not had the whole's caution.
            let is_small = part.magnitude <= WORTHWHILE * pass.magnitude;
            let is_cautious = part.error <= CAUTION * part.magnitude.max(self.tolerance.absolute);
            let may_gain = if reader.was_cut_short {
                limit != end && pass.trouble.is_some_and(|trouble| reader.precedes(limit, trouble))
            } else {
                is_first || (limit != end && (is_small || is_guess))
            };
            if may_gain && (!self.is_met(k) || (is_small && !is_cautious)) {
                wanted = k + 1;
            }
        }
        wanted
    }
}
