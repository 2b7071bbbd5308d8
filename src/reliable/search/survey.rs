//! Searches the stretches where the samples showed nothing.
//!
//! Samples that are all equal, or all negligible, prove nothing about what lies between them.
//! They are also the one place where the faintest foot of a narrow feature would stand out, so a
//! few more samples there are worth more than anywhere else.

use super::probe::{SHIFT, anchors, probe, scale};
use super::zeros;
use crate::Status;
use crate::reliable::float::{capped_product, exponent, power_of_two};
use crate::reliable::interval::{Interval, Next, Standing};
use crate::reliable::layout::{Extent, WIDE};
use crate::reliable::panel::frame::Frame;
use crate::reliable::sampler::Sampler;
use core::f64::consts::LOG2_E;

/// An interval with less than this fraction of the integral of `|f|` is dead: it was accepted for
/// being small, not for being resolved.
const DEAD: f64 = power_of_two(-28);
/// The fewest and most probes over the whole of a finite range. The narrower the live part, the
/// more: features come in kinds, and one narrow peak suggests another.
const FEWEST_PROBES: f64 = 64.0;
const MOST_PROBES: f64 = 512.0;
/// A Gaussian is nonzero within 38 standard deviations, so a logarithmic grid this dense finds one
/// that lies up to about 500 of them from zero.
const PROBES_PER_OCTAVE: f64 = 6.0;
/// A logarithmic grid in a wide finite stretch ends after this many octaves.
const MOST_OCTAVES: f64 = 20.0;
/// Where to probe a tail that has died, as factors of its start: at that density for seven
/// octaves, and then ever more thinly, out to 27.
const TAIL: [f64; 64] = {
    let (mut factors, mut k) = ([1.0; 64], 0);
    let (mut factor, mut excess) = (1.0, 1e-7);
    while k < factors.len() {
        factor *= 1.1225 + excess;
        (factors[k], k, excess) = (factor, k + 1, excess * 1.33);
    }
    factors
};

/// Marks the intervals in which something is found as urgent, and tells whether there were any.
/// `magnitude` is the integral of `|f|` so far.
pub(crate) fn survey(
    sampler: &mut Sampler,
    intervals: &mut [Interval],
    magnitude: f64,
    extent: Extent,
) -> Result<bool, Status> {
    if magnitude < f64::MIN_POSITIVE {
        return zeros::search(sampler, intervals, extent);
    }
    let is_dead =
        |interval: &Interval| interval.level.is_some() && interval.magnitude <= DEAD * magnitude;
    let is_quiet = |interval: &Interval| interval.flat || is_dead(interval);
    if !intervals
        .iter()
        .any(|interval| is_quiet(interval) || interval.standing == Standing::Glimpsed)
    {
        return Ok(false);
    }
    let live = intervals.iter().filter(|interval| !is_dead(interval));
    let live: f64 = live.map(|interval| extent.share(&interval.piece)).sum();
    let for_dead =
        if live > 0.0 { 1.0 / live.max(1.0 / MOST_PROBES) } else { 0.0 }.max(FEWEST_PROBES);

    let mut found = false;
    for interval in intervals {
        let next = if interval.standing == Standing::Glimpsed {
            Some(interval.next)
        } else if is_quiet(interval) && !interval.surveyed {
            let probes = if is_dead(interval) { for_dead } else { FEWEST_PROBES };
            search(sampler, interval, extent, probes)?
        } else {
            continue;
        };
        interval.surveyed = true;
        found |= interval.reopen(next);
    }
    Ok(found)
}

/// Searches one quiet interval, with its share of `probes` if the range is finite.
fn search(
    sampler: &mut Sampler,
    interval: &Interval,
    extent: Extent,
    probes: f64,
) -> Result<Option<Next>, Status> {
    let piece = interval.piece;
    if let Some(side) = piece.infinite_side() {
        let from = piece.edge(side.opposite()).x;
        return probe(sampler, interval, TAIL.len(), |k| {
            capped_product(from, TAIL[k as usize]).copysign(from)
        });
    }
    let frame = Frame::new(&piece);
    let count = match (extent.is_whole, extent.holds(&piece)) {
        (true, _) => extent.share(&piece) * probes,
        (false, true) => extent.share(&piece) * FEWEST_PROBES / 2.0,
        (false, false) => PROBES_PER_OCTAVE * 2.0 * LOG2_E * frame.factor,
    } as usize;

    // A panel's widest gap is that of an even grid with two thirds of its nodes.
    if 3 * count > 2 * interval.level.map_or(0, |level| level.degree()) {
        let place = |k: f64| {
            let u = uneven((k + SHIFT) / count as f64);
            if extent.holds(&piece) {
                piece.left.x + u * piece.width()
            } else {
                frame.point(2.0 * u - 1.0)
            }
        };
        if let Some(next) = probe(sampler, interval, count, place)? {
            return Ok(Some(next));
        }
    }

    // A range much wider than 1 may have been chosen with no thought for the features' scale.
    for (anchor, direction) in anchors(&piece).filter(|_| extent.is_whole && piece.width() > WIDE) {
        let octaves = f64::from(exponent(piece.width()) + 2).min(MOST_OCTAVES);
        let place = |k: f64| anchor + scale(direction / 4.0, (k + SHIFT) / PROBES_PER_OCTAVE);
        if let Some(next) = probe(sampler, interval, (octaves * PROBES_PER_OCTAVE) as usize, place)?
        {
            return Ok(Some(next));
        }
    }
    Ok(None)
}

/// Warps [0, 1] by a tenth, so that a grid cannot keep step with a periodic integrand.
fn uneven(u: f64) -> f64 {
    u + 0.1 * u * (1.0 - u)
}

/// The widest gap between samples in which no pulse like those in a sorted partition could hide.
/// Infinite unless there is a train of them.
pub(crate) fn gap_for_pulses(intervals: &[Interval]) -> f64 {
    /// A margin for pulses a little narrower than those seen.
    const MARGIN: f64 = 0.7;
    let jumps = intervals.iter().filter(|interval| interval.is_jump);
    let rises = |jump: &Interval| jump.piece.right.f > jump.piece.left.f;
    let pulses = jumps.clone().zip(jumps.skip(1)).filter(|(one, next)| rises(one) != rises(next));
    let half_widths = pulses.map(|(one, next)| next.lower() / 2.0 - one.upper() / 2.0);
    let (count, narrowest) =
        half_widths.fold((0, f64::MAX / 2.0), |(count, least), half| (count + 1, half.min(least)));
    if count >= 2 { 2.0 * MARGIN * narrowest } else { f64::INFINITY }
}
