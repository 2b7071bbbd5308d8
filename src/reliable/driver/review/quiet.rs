//! Chooses the intervals that showed nothing, and how densely each is scanned.

use crate::Status;
use crate::reliable::locate::scan::{self, zeros};
use crate::reliable::model::float::power_of_two;
use crate::reliable::model::interval::{Interval, Review, Rule, Spot, State};
use crate::reliable::model::range::Extent;
use crate::reliable::model::sampler::Sampler;

/// An interval with less than this fraction of the integral of `|f|` is dead: it was accepted for
/// being small, not for being resolved.
pub(super) const DEAD: f64 = power_of_two(-28);
/// The widest and narrowest gap of a scan, as fractions of the extent. In a dead stretch it is as
/// narrow as the live part: one narrow peak suggests another.
const SCAN_GAPS: [f64; 2] = [1.0 / 64.0, 1.0 / 512.0];

/// Scans the intervals that showed nothing, and tells whether something turned up. `magnitude` is
/// the integral of `|f|` that they are measured against.
pub(super) fn scan(
    sampler: &mut Sampler,
    intervals: &mut [Interval],
    extent: Extent,
    magnitude: f64,
) -> Result<bool, Status> {
    if magnitude < f64::MIN_POSITIVE {
        return scan_zeros(sampler, intervals, extent);
    }
    let is_dead = |interval: &Interval| {
        interval.rule != Rule::None && interval.integral.magnitude <= DEAD * magnitude
    };
    let is_quiet = |interval: &Interval| match interval.review {
        Review::Scan => true,
        Review::Due => is_dead(interval),
        Review::Passed | Review::Windowed | Review::Failed => false,
    };
    if !intervals.iter().any(is_quiet) {
        return Ok(false);
    }
    // An integrand that has shown one value, or that has tails to scan, gets half the probes.
    let widest =
        if intervals.len() == 1 || !extent.is_whole { 2.0 * SCAN_GAPS[0] } else { SCAN_GAPS[0] };
    let live = intervals.iter().filter(|interval| !is_dead(interval));
    let live: f64 = live.map(|interval| extent.share(&interval.piece)).sum();
    let for_dead =
        if extent.is_whole && live > 0.0 { live.clamp(SCAN_GAPS[1], widest) } else { widest };

    let mut found = false;
    for interval in intervals.iter_mut().filter(|interval| is_quiet(interval)) {
        let gap = extent.fraction(if is_dead(interval) { for_dead } else { widest });
        let spot = scan::interval(sampler, interval, extent, gap, magnitude)?;
        interval.review = Review::Passed;
        found |= reopen(interval, spot);
    }
    Ok(found)
}

#[inline(never)]
fn scan_zeros(
    sampler: &mut Sampler,
    intervals: &mut [Interval],
    extent: Extent,
) -> Result<bool, Status> {
    let mut found = false;
    for round in 0..zeros::ROUNDS {
        for interval in intervals.iter_mut().filter(|interval| interval.review == Review::Scan) {
            let spot = zeros::round(sampler, interval, extent, round)?;
            found |= reopen(interval, spot);
        }
        if found {
            break;
        }
    }
    Ok(found)
}

fn reopen(interval: &mut Interval, spot: Option<Spot>) -> bool {
    if let Some(spot) = spot {
        (interval.state, interval.review) = (State::Rough(spot), Review::Failed);
    }
    spot.is_some()
}
