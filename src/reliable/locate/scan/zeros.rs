//! The scan when every sample so far is zero: ever denser grids, until one finds something or the
//! integrand has earned belief.

use super::{anchors, probe};
use crate::Status;
use crate::reliable::model::float::{CEILING, capped_ratio, exponent};
use crate::reliable::model::interval::{Interval, Spot};
use crate::reliable::model::range::Extent;
use crate::reliable::model::sampler::Sampler;
use core::f64::consts::FRAC_1_PI;
use libm::exp2;

/// The scan doubles its density in each round but the first.
pub(crate) const ROUNDS: u32 = 7;
/// The probes of all rounds together: evenly over the finite part of the range,
const EVEN: usize = 1024;
/// on a logarithmic grid between an edge and distance 1, and four times as many beyond that,
const NEAR_EDGE: usize = 128;
/// and on each of those grids about zero, where they give an infinite range its only scale.
const ABOUT_ZERO: usize = 4096;
/// Within this distance, the even grid's gaps are at most a fiftieth of a unit.
const FEW_UNITS: f64 = 20.0;
/// Half of a logarithmic grid's probes fall within this many octaves of distance 1.
const CROWDED_OCTAVES: f64 = 6.0;

/// The first sample that is not zero in one round.
pub(crate) fn round(
    sampler: &mut Sampler,
    interval: &mut Interval,
    extent: Extent,
    round: u32,
) -> Result<Option<Spot>, Status> {
    // Each round probes midway between the points of those before, and off round numbers.
    let shifted =
        FRAC_1_PI * f64::from(1 << round.saturating_sub(1)) + 0.5 * f64::from(round.min(1));
    let offset = shifted - libm::floor(shifted);
    let count = |total: usize| (total >> (ROUNDS - round.max(1))).max(1) as u32;
    let mut grid = |total: usize, place: &dyn Fn(f64) -> f64| {
        let count = count(total);
        let points = (0..count).map(|k| place((f64::from(k) + offset) / f64::from(count)));
        probe(sampler, interval, 0.0, points)
    };
    let piece = interval.piece;
    let (mut spot, even) = (None, (EVEN as f64 * extent.share(&piece)) as usize);
    if extent.holds(&piece) {
        spot = grid(even, &|u| piece.left.x + u * piece.width())?;
    }
    for (anchor, direction) in anchors(&piece) {
        let far_edge = if direction > 0.0 { piece.right.x } else { piece.left.x };
        let unit = (far_edge - anchor).abs().min(1.0);
        // Over a few units, the even grid is as good as one that thins out.
        let is_vast = !extent.is_whole || (far_edge / 2.0 - anchor / 2.0).abs() > FEW_UNITS / 2.0;
        let outward = match (is_vast, anchor == 0.0) {
            (false, _) => NEAR_EDGE,
            (true, false) => 4 * NEAR_EDGE,
            (true, true) => ABOUT_ZERO,
        };
        let inward = if anchor == 0.0 && !extent.is_whole { ABOUT_ZERO } else { NEAR_EDGE };
        for (total, sign) in [(outward, 1.0), (inward, -1.0)] {
            if spot.is_none() && (sign < 0.0 || unit == 1.0) {
                let farthest = f64::from(exponent(CEILING));
                let octaves = |u: f64| (1.5 * CROWDED_OCTAVES * u / (1.0 - u * u)).min(farthest);
                spot = grid(total, &|u| anchor + direction * unit * exp2(sign * octaves(u)))?;
            }
        }
    }
    if round > 0 && spot.is_none() && extent.holds(&piece) {
        // Counts that were rounded down leave the rounds' grids a little out of step.
        interval.gap = interval.gap.min(capped_ratio(1.0, f64::from(count(even))) as f32);
    }
    Ok(spot)
}
