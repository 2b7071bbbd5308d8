//! Stretches at the ends of the range where the integrand is unusable, but has died away before.

use super::quiet::DEAD;
use crate::Status;
use crate::reliable::model::float::capped_product;
use crate::reliable::model::interval::{Interval, Review, State};
use crate::reliable::model::sampler::Sampler;

/// Where the integrand must be negligible before a void, as fractions of the way back to its bulk.
const LOOK_BACK: [f64; 4] = [0.25, 0.17, 0.07, 0.01];

pub(super) fn is_void(interval: &Interval) -> bool {
    matches!(interval.state, State::Void)
}

/// Passes a void at each end of a sorted partition, if the integrand has died away before it.
#[cold]
pub(super) fn excuse(
    sampler: &mut Sampler,
    intervals: &mut [Interval],
    magnitude: f64,
) -> Result<(), Status> {
    let is_void = |interval: &&Interval| is_void(interval);
    let bulk = intervals
        .iter()
        .max_by(|one, other| one.integral.magnitude.total_cmp(&other.integral.magnitude));
    let Some(bulk) = bulk.filter(|_| magnitude > 0.0) else { return Ok(()) };
    let bulk = bulk.lower().max(f64::MIN) / 2.0 + bulk.upper().min(f64::MAX) / 2.0;
    let first = intervals.iter().take_while(is_void).count();
    let last = intervals.len() - intervals.iter().rev().take_while(is_void).count();
    for (voids, border) in
        [(0..first, intervals[first].lower()), (last..intervals.len(), intervals[last - 1].upper())]
    {
        if voids.is_empty() {
            continue;
        }
        // A narrow void is judged by what lies within a few of its widths.
        let (first, last) = (&intervals[voids.start], &intervals[voids.end - 1]);
        let (to_bulk, half_width) =
            (bulk / 2.0 - border / 2.0, last.upper() / 2.0 - first.lower() / 2.0);
        let half_way =
            to_bulk.abs().min(capped_product(half_width.min(f64::MAX), 4.0)).copysign(to_bulk);
        let (x, mut f) =
            (LOOK_BACK.map(|fraction| border + 2.0 * fraction * half_way), [0.0; LOOK_BACK.len()]);
        if x.contains(&border) || !sampler.fill(&x, &mut f)? {
            continue;
        }
        let error = f.iter().map(|&f| capped_product(f, half_way)).sum();
        if error <= DEAD * magnitude {
            intervals[voids.start].integral.error = error;
            intervals[voids].iter_mut().for_each(|void| void.review = Review::Passed);
        }
    }
    Ok(())
}
