//! Probes a quiet interval on a grid, for anything that stands out.

use crate::Status;
use crate::reliable::float::{capped_product, exponent};
use crate::reliable::interval::{Interval, Next, Spot};
use crate::reliable::panel::glimpse::highest_bump;
use crate::reliable::piece::{Piece, Side};
use crate::reliable::sampler::{Sampler, UNUSABLE};

/// Shifts a grid off round numbers, at which integrands have their zeros.
pub(super) const SHIFT: f64 = core::f64::consts::FRAC_1_PI;
/// One probe that stands for this many times an interval's integral and error is a find.
const SURPRISE: f64 = 16.0;
/// Probes per call of the integrand.
const BATCH: usize = 64;

/// Samples those of `count` monotone points that lie in the interval, and gives the way to follow
/// up the first find.
pub(super) fn probe(
    sampler: &mut Sampler,
    interval: &Interval,
    count: usize,
    point: impl Fn(f64) -> f64,
) -> Result<Option<Next>, Status> {
    let piece = &interval.piece;
    let is_level = interval.flat && interval.level.is_some();
    let level = if is_level { piece.left.f } else { 0.0 };
    let least_change = (4.0 * f64::EPSILON * level.abs()).max(f64::MIN_POSITIVE);
    // The grid may run either way, so the higher edge stands for both.
    let rim = (piece.left.f - level).abs().max((piece.right.f - level).abs());
    // The sizes of a batch, after that of the probe before it and ahead of a zero.
    let (mut x, mut sizes) = ([0.0; BATCH], [rim; BATCH + 2]);
    for first in (0..count as u32).step_by(BATCH) {
        let mut taken = 0;
        for k in first..(count as u32).min(first + BATCH as u32) {
            x[taken] = point(f64::from(k));
            taken += usize::from(piece.contains(x[taken]));
        }
        if taken == 0 {
            continue;
        }
        let (x, sizes) = (&x[..taken], &mut sizes[..taken + 2]);
        sampler.fill(x, &mut sizes[1..=taken])?;
        let mut highest = 0.0;
        for size in &mut sizes[1..=taken] {
            let change = (*size - level).abs();
            *size = if change > least_change && change != UNUSABLE { change } else { 0.0 };
            highest = if *size > highest { *size } else { highest };
        }
        sizes[taken + 1] = 0.0;

        // A rise into the next batch counts too, unless it only leads up to a live edge.
        let bump = || highest_bump(sizes, |j| j < taken || sizes[j] > rim);
        // A rise need not be steep if it holds more than the whole interval was thought to.
        let too_much = SURPRISE * (interval.magnitude + interval.error);
        let is_surprise = |&j: &usize| {
            sizes[j] == highest && capped_product(highest, x[j - 1] - x[j - 2]) > too_much
        };
        let surprise = || (2..=taken).find(is_surprise).filter(|_| !is_level);
        if highest > 0.0
            && let Some(j) = bump().or_else(surprise)
        {
            return Ok(Some(Next::Zoom(spot_at(piece, x, j - 1))));
        }
        sizes[0] = sizes[taken];
    }
    Ok(None)
}

/// At the end of a batch the missing neighbour is taken to mirror the other.
fn spot_at(piece: &Piece, x: &[f64], k: usize) -> Spot {
    let (at, before, after) = (x[k], x[k.saturating_sub(1)], x[(k + 1).min(x.len() - 1)]);
    let gap = if x.len() == 1 { at.abs() } else { (at - before).abs().max((after - at).abs()) };
    Spot::glimpse(at, [at - gap.min(at - piece.left.x), at + gap.min(piece.right.x - at)])
}

/// The points about which features gather, zero and the open edges, each with a direction in
/// which the piece lies.
pub(super) fn anchors(piece: &Piece) -> impl Iterator<Item = (f64, f64)> {
    // Seen from zero, a piece narrower than its distance is no place for a logarithmic grid.
    let (low, high) = (piece.left.x, piece.right.x);
    let zero = [(high / 2.0 > low.max(0.0), 0.0, 1.0), (low / 2.0 < high.min(0.0), 0.0, -1.0)];
    let edges = Side::BOTH.map(|side| {
        let edge = piece.edge(side);
        (edge.is_open() && edge.x.is_finite() && edge.x != 0.0, edge.x, side.inward())
    });
    zero.into_iter().chain(edges).filter(|anchor| anchor.0).map(|(_, x, direction)| (x, direction))
}

/// `x * 2^octaves`, held where adding it to a limit, or doubling it, cannot overflow.
pub(super) fn scale(x: f64, octaves: f64) -> f64 {
    const FARTHEST: i32 = 960;
    let room = f64::from((FARTHEST - exponent(x)).min(FARTHEST));
    x * libm::exp2(octaves.max(-f64::from(FARTHEST)).min(room))
}
