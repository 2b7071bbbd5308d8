//! Stage 5, accept: the only place where success is granted, for the scalar call and for every
//! call built on it.
//!
//! The test allows for the error in the value that sets a relative tolerance:
//!
//! ```text
//! error <= max(epsabs, epsrel * (|value| - error))
//! ```
//!
//! It is QUADPACK's test with that one change; see R. Piessens, E. de Doncker-Kapenga,
//! C. Überhuber and D. Kahaner, *QUADPACK* (1983).

#[cfg(test)]
mod tests;

use super::model::budget::Totals;
use super::model::float::{is_finite, larger, power_of_two, smaller};
use super::model::integral::Integral;
use super::model::interval::{Contrast, Interval, Review, State};
use super::model::report::Report;
use crate::adaptive::sum::Sum;
use crate::{Status, Tolerance};

/// When the work is cut short, a rough spot that was never explored may hide this many times its
/// error. With the inflation already in that, it covers a Lorentzian 1e-10 as wide as its panel.
const UNEXPLORED: f64 = power_of_two(20);

/// The report of an integral over no range at all.
pub(super) const EMPTY_RANGE: Report = Report::immediate(Status::Success);

/// The largest error that meets the tolerance.
#[inline]
pub(super) fn allowed(integral: &Integral, tolerance: Tolerance) -> f64 {
    let least = larger(smaller(integral.value.abs(), f64::MAX) - integral.error, 0.0);
    smaller(tolerance.bound(least), f64::MAX)
}

#[inline]
pub(super) fn is_met(integral: &Integral, tolerance: Tolerance) -> bool {
    is_finite(integral.value) && integral.error <= allowed(integral, tolerance)
}

/// Success if the tolerance is met, and otherwise `obstacle`.
#[inline]
pub(super) fn status(integral: &Integral, tolerance: Tolerance, obstacle: Status) -> Status {
    if is_met(integral, tolerance) { Status::Success } else { obstacle }
}

/// The report for a range that one panel covers, if that meets the tolerance. The caller adds the
/// count of samples and their widest gap.
#[inline]
pub(super) fn one_panel(integral: Integral, tolerance: Tolerance) -> Option<Report> {
    is_met(&integral, tolerance)
        .then(|| Report { intervals: 1, ..EMPTY_RANGE }.with_integral(integral))
}

/// The report for a partition whose refinement ended with `outcome`, but for the counts of samples.
pub(super) fn report(
    intervals: &[Interval],
    totals: &Totals,
    outcome: Result<(), Status>,
    tolerance: Tolerance,
) -> Report {
    let mut integral = totals.integral();
    let (mut sum, mut widest_gap) = (Sum::default(), 0.0);
    let doubt = |interval: &Interval| doubt(interval, outcome.is_err());
    for interval in intervals {
        sum.add(interval.integral.value);
        integral.error += doubt(interval);
        widest_gap = larger(widest_gap, interval.widest_gap());
    }
    integral.value = sum.total();
    if outcome.is_err() && integral.magnitude == 0.0 {
        integral.error = f64::INFINITY;
    }

    let status = outcome.err().unwrap_or_else(|| status(&integral, tolerance, Status::Roundoff));
    let culprit = match status {
        Status::Success if intervals.len() == 1 => None,
        Status::Success => greatest(intervals, &|interval| -interval.piece.width()),
        Status::Divergent => intervals.iter().find(|interval| interval.diverges()),
        _ => greatest(intervals, &|interval| interval.integral.error + doubt(interval)),
    };
    let status = match (status, culprit.map(|culprit| culprit.state)) {
        (Status::Roundoff, Some(State::Stuck { reason, .. })) => reason,
        (Status::Roundoff, Some(State::Void)) => Status::NotFinite,
        _ => status,
    };
    let trouble = culprit.map(Interval::trouble);
    let widest_gap = if intervals.is_empty() { f64::INFINITY } else { widest_gap };
    let report = Report { status, intervals: intervals.len(), trouble, widest_gap, ..EMPTY_RANGE };
    report.with_integral(integral)
}

/// What an interval may hide beyond its estimated error.
pub(super) fn doubt(interval: &Interval, was_cut_short: bool) -> f64 {
    match interval.state {
        _ if interval.is_urgent() => f64::INFINITY,
        State::Void if interval.review != Review::Passed => f64::INFINITY,
        _ if !was_cut_short => 0.0,
        State::Rough(spot) if spot.contrast == Contrast::Outlier => f64::INFINITY,
        State::Rough(_) => UNEXPLORED * interval.integral.error,
        _ if interval.review == Review::Scan => f64::INFINITY,
        _ => 0.0,
    }
}

fn greatest<'a>(intervals: &'a [Interval], key: &dyn Fn(&Interval) -> f64) -> Option<&'a Interval> {
    intervals.iter().max_by(|one, other| key(one).total_cmp(&key(other)))
}
