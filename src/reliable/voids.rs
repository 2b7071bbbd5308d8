//! Decides whether the stretches where the integrand was unusable matter.

use super::float::{capped_product, power_of_two, resolution};
use super::goal::Totals;
use super::interval::{Interval, Standing};
use super::layout::Extent;
use super::sampler::Sampler;
use crate::Status;

/// A void below this fraction of the range, or this few doubles, is a point blurred by rounding.
const POINT_FRACTION: f64 = power_of_two(-24);
const POINT_DOUBLES: f64 = 64.0;
/// Such a void may hold this many times what its neighbours suggest.
const HIDDEN: f64 = 16.0;
/// A tail has died away if it is negligible at these fractions of the way back to the bulk.
const LOOK_BACK: [f64; 4] = [0.25, 0.17, 0.07, 0.01];
/// Negligible, as a fraction of the integral of `|f|`.
const NEGLIGIBLE: f64 = power_of_two(-30);

/// Gives each void of a sorted partition an error: infinite if it matters.
pub(super) fn weigh(
    sampler: &mut Sampler,
    intervals: &mut [Interval],
    extent: Extent,
) -> Result<(), Status> {
    let magnitude = Totals::of(intervals).magnitude;
    let is_void = |interval: &Interval| interval.standing == Standing::Void;
    let bulk = intervals.iter().max_by(|one, other| one.magnitude.total_cmp(&other.magnitude));
    let bulk = bulk
        .map_or(0.0, |bulk| bulk.lower().max(f64::MIN) / 2.0 + bulk.upper().min(f64::MAX) / 2.0);

    let mut from = 0;
    while let Some(skip) = intervals[from..].iter().position(is_void) {
        let first = from + skip;
        from = first + intervals[first..].iter().take_while(|interval| is_void(interval)).count();
        let (lower, upper) = (intervals[first].lower(), intervals[from - 1].upper());
        let before = first.checked_sub(1).map(|at| intervals[at].piece.right);
        let after = intervals.get(from).map(|interval| interval.piece.left);
        let half_width = upper / 2.0 - lower / 2.0;
        let is_point = half_width.is_finite()
            && half_width
                <= (POINT_FRACTION
                    * extent.fraction(0.5).max((bulk / 2.0 - lower.max(f64::MIN) / 2.0).abs()))
                .max(POINT_DOUBLES / 2.0 * resolution(lower, upper));

        let beside =
            [before, after].into_iter().flatten().map(|edge| edge.f.abs()).reduce(f64::max);
        intervals[first].error = match (before, after, beside) {
            (_, _, Some(f)) if is_point && f.is_finite() => {
                2.0 * HIDDEN * capped_product(f, half_width)
            }
            (Some(edge), None, _) | (None, Some(edge), _) if magnitude > 0.0 => {
                tail_error(sampler, edge.x, bulk, magnitude)?
            }
            _ => f64::INFINITY,
        };
    }
    Ok(())
}

fn tail_error(
    sampler: &mut Sampler,
    border: f64,
    bulk: f64,
    magnitude: f64,
) -> Result<f64, Status> {
    let half_way = bulk / 2.0 - border / 2.0;
    let x = LOOK_BACK.map(|fraction| border + 2.0 * fraction * half_way);
    if x.contains(&border) {
        return Ok(f64::INFINITY);
    }
    let error = 2.0 * capped_product(sampler.fill(&x, &mut [0.0; LOOK_BACK.len()])?, half_way);
    Ok(if error <= NEGLIGIBLE * magnitude { error } else { f64::INFINITY })
}

/// Takes every void to matter, when there is no way to look.
pub(super) fn condemn(intervals: &mut [Interval]) {
    for interval in intervals.iter_mut().filter(|interval| interval.standing == Standing::Void) {
        interval.error = f64::INFINITY;
    }
}
