//! The search when every sample so far is zero: ever denser grids, until one finds something or
//! the integrand has earned belief.

use super::probe::{SHIFT, anchors, probe, scale};
use crate::Status;
use crate::reliable::interval::{Interval, Next};
use crate::reliable::layout::Extent;
use crate::reliable::sampler::Sampler;

/// The search doubles its density in each round but the first.
const ROUNDS: u32 = 7;
/// The probes of all rounds together: evenly over the finite part of the range,
const EVEN: usize = 1024;
/// on a logarithmic grid from distance 1 down to an edge, and up from it,
const INWARD: usize = 128;
const OUTWARD: usize = 512;
/// and up from zero. An infinite range gives no hint of scale, so it gets as many down to zero.
const FROM_ZERO: usize = 4096;
/// Half of a logarithmic grid's probes fall within this many octaves of distance 1.
const CROWDED_OCTAVES: f64 = 6.0;

/// Marks the intervals in which something is found as urgent, and tells whether there were any.
pub(super) fn search(
    sampler: &mut Sampler,
    intervals: &mut [Interval],
    extent: Extent,
) -> Result<bool, Status> {
    for round in 0..ROUNDS {
        let mut found = false;
        for interval in intervals.iter_mut().filter(|interval| interval.flat && !interval.surveyed)
        {
            let next = search_once(sampler, interval, extent, round)?;
            found |= interval.reopen(next);
        }
        if found {
            return Ok(true);
        }
    }
    Ok(false)
}

fn search_once(
    sampler: &mut Sampler,
    interval: &Interval,
    extent: Extent,
    round: u32,
) -> Result<Option<Next>, Status> {
    // Each round probes midway between the points of those before.
    let offset = if round == 0 { SHIFT } else { (SHIFT * f64::from(1 << (round - 1)) + 0.5) % 1.0 };
    let mut grid = |total: usize, place: &dyn Fn(f64) -> f64| {
        let count = (total >> (ROUNDS - round.max(1))).max(1);
        probe(sampler, interval, count, |k| place((k + offset) / count as f64))
    };
    let piece = interval.piece;
    let mut next = None;
    if extent.holds(&piece) {
        next = grid((EVEN as f64 * extent.share(&piece)) as usize, &|u| {
            piece.left.x + u * piece.width()
        })?;
    }
    for (anchor, direction) in anchors(&piece) {
        let far_edge = if direction > 0.0 { piece.right.x } else { piece.left.x };
        let unit = direction * (far_edge - anchor).abs().min(1.0);
        let outward = if anchor == 0.0 { FROM_ZERO } else { OUTWARD };
        let inward = if anchor == 0.0 && !extent.is_whole { FROM_ZERO } else { INWARD };
        for (total, sign) in [(outward, 1.0), (inward, -1.0)] {
            if next.is_none() && (sign < 0.0 || unit.abs() == 1.0) {
                let octaves = |u: f64| sign * 1.5 * CROWDED_OCTAVES * u / (1.0 - u * u);
                next = grid(total, &|u| anchor + scale(unit, octaves(u)))?;
            }
        }
    }
    Ok(next)
}
