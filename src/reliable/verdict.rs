//! Turns the final partition into a report. Success is decided here, and nowhere else.

use super::float::{exponent, power_of_two};
use super::goal::Totals;
use super::interval::{Interval, Standing};
use super::report::Report;
use super::sampler::Sampler;
use crate::adaptive::sum::Sum;
use crate::{Status, Tolerance};

/// When the work is cut short, a spike that was never explored may hide this many times its
/// estimate. With the 2^10 already in that, it covers a Lorentzian 1e-10 as wide as its panel.
const UNEXPLORED_SPIKE: f64 = power_of_two(20);

/// The report for a first panel that leaves nothing to do.
#[inline]
pub(super) fn of_easy(
    interval: &Interval,
    tolerance: Tolerance,
    sampler: &Sampler,
) -> Option<Report> {
    let mut totals = Totals::default();
    totals.add(interval);
    let is_easy = matches!(interval.standing, Standing::Open | Standing::Rounded)
        && !interval.flat
        && sampler.unit == 1.0
        && totals.error() <= totals.allowed(tolerance)
        && totals.are_final(tolerance);
    is_easy.then(|| Report {
        value: totals.value,
        error: totals.error(),
        magnitude: totals.magnitude,
        evaluations: sampler.evaluations,
        intervals: 1,
        ..Report::immediate(Status::Success)
    })
}

/// The report for a partition whose refinement ended with `outcome`.
pub(super) fn of(
    intervals: &[Interval],
    outcome: Result<(), Status>,
    tolerance: Tolerance,
    sampler: &Sampler,
) -> Report {
    let mut totals = Totals::of(intervals);
    let mut sum = Sum::default();
    intervals.iter().for_each(|interval| sum.add(interval.value));
    totals.value = sum.total();

    let doubt = |interval: &Interval| doubt(interval, outcome.is_err());
    totals.open += intervals.iter().map(doubt).sum::<f64>();
    if outcome.is_err() && totals.magnitude == 0.0 {
        totals.open = f64::INFINITY;
    }

    let is_met = totals.error() <= totals.allowed(tolerance);
    let blame = |interval: &Interval| interval.error + doubt(interval);
    let worst = || intervals.iter().max_by(|one, other| blame(one).total_cmp(&blame(other)));
    let (mut status, culprit) = match outcome {
        Ok(()) if is_met => (Status::Success, narrowest(intervals)),
        Err(Status::Divergent) => {
            let diverges = Standing::Settled(Status::Divergent);
            (Status::Divergent, intervals.iter().find(|interval| interval.standing == diverges))
        }
        Err(status) => (status, worst()),
        Ok(()) => {
            let status = match worst().map(|worst| worst.standing) {
                Some(Standing::Settled(status)) => status,
                Some(Standing::Void) if sampler.skipped > 0 || sampler.overflowed => {
                    Status::NotFinite
                }
                _ => Status::Roundoff,
            };
            (status, worst())
        }
    };
    let value = restore(totals.value, sampler.unit);
    if value.is_infinite() {
        status = Status::NotFinite;
    }
    Report {
        status,
        value,
        error: if value.is_infinite() {
            f64::INFINITY
        } else {
            restore(totals.error(), sampler.unit)
        },
        magnitude: restore(totals.magnitude, sampler.unit),
        evaluations: sampler.evaluations,
        skipped: sampler.skipped,
        intervals: intervals.len(),
        trouble: culprit.map(Interval::trouble),
    }
}

/// What an interval may hide beyond its estimated error.
pub(super) fn doubt(interval: &Interval, was_cut_short: bool) -> f64 {
    match interval.standing {
        Standing::Urgent => f64::INFINITY,
        Standing::Glimpsed if was_cut_short => f64::INFINITY,
        Standing::Spiked if was_cut_short => UNEXPLORED_SPIKE * interval.error,
        // A tail that has died away may yet hold a second feature.
        _ if was_cut_short
            && interval.flat
            && !interval.surveyed
            && interval.piece.infinite_side().is_some() =>
        {
            f64::INFINITY
        }
        _ => 0.0,
    }
}

fn narrowest(intervals: &[Interval]) -> Option<&Interval> {
    let width = |interval: &Interval| interval.piece.width();
    intervals
        .iter()
        .min_by(|one, other| width(one).total_cmp(&width(other)))
        .filter(|_| intervals.len() > 1)
}

/// Undoes the sampler's unit, giving infinity without a trap if the result is too large.
pub(super) fn restore(scaled: f64, unit: f64) -> f64 {
    let fits = exponent(scaled) - exponent(unit) < f64::MAX_EXP;
    (if fits { scaled } else { f64::INFINITY.copysign(scaled) }) / unit
}
