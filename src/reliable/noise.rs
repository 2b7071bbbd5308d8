//! Tests that tell an integrand's own noise from detail that is worth resolving.

use super::float::{power_of_two, resolution};
use super::interval::Spot;
use super::piece::{Piece, Side};
use super::sampler::{Sampler, UNUSABLE};
use crate::Status;

/// Three fourth differences, so that one small by chance does not decide.
const PROBE_POINTS: usize = 7;
/// A fourth difference of noise is about eight times the noise. Asking for a hundredth of that
/// leaves room for noise that varies over the panel, and is far above what a smooth curve gives.
const NOISE_FRACTION: f64 = 1.0 / 16.0;
/// Probes near an edge are spaced by this fraction of their distance from it. A power law then
/// leaves differences near 1e-7, yet cancellation rounds differently at each.
const EDGE_SPACING: f64 = 0.0113;
/// An unusable stretch this small a fraction of the piece is the edge's own 0/0.
const NEGLIGIBLE_STRETCH: f64 = power_of_two(-40);

/// The largest fourth difference of a few samples from `x` on, or infinity if one is unusable.
fn jitter(sampler: &mut Sampler, x: f64, step: f64) -> Result<f64, Status> {
    let points: [f64; PROBE_POINTS] = core::array::from_fn(|k| x + k as f64 * step);
    let mut f = [0.0; PROBE_POINTS];
    if sampler.fill(&points, &mut f)? == UNUSABLE {
        return Ok(UNUSABLE);
    }
    let fourth = |f: &[f64]| (f[0] + f[4] - 4.0 * (f[1] + f[3]) + 6.0 * f[2]).abs();
    Ok(f.windows(5).map(fourth).fold(0.0, f64::max))
}

/// Whether a spot is just as rough on a scale that the whole budget could not resolve.
pub(super) fn is_noisy(sampler: &mut Sampler, piece: &Piece, spot: &Spot) -> Result<bool, Status> {
    /// The finest scale worth resolving, as a multiple of the nodes' gap over the budget.
    const FINEST: f64 = 128.0;
    /// With a small budget the probe still has to be much finer than the nodes.
    const COARSEST: f64 = power_of_two(-10);
    let fraction = (FINEST / sampler.budget as f64).min(COARSEST);
    let step = (spot.gap * fraction).max(resolution(spot.x, spot.x));
    // A little off the spot, lest a single jump there pass for noise.
    let toward_middle = (piece.left.x / 2.0 + piece.right.x / 2.0 - spot.x).signum();
    let from = spot.x + toward_middle * spot.gap / 7.0;
    let step = toward_middle * step;
    if !piece.contains(from) || !piece.contains(from + PROBE_POINTS as f64 * step) {
        return Ok(false);
    }
    let jitter = jitter(sampler, from, step)?;
    Ok(jitter != UNUSABLE && jitter > NOISE_FRACTION * spot.residual)
}

/// Whether the integrand jitters by a noticeable part of `size` at this signed distance from
/// `anchor`.
pub(super) fn is_erratic(
    sampler: &mut Sampler,
    anchor: f64,
    offset: f64,
    size: f64,
) -> Result<bool, Status> {
    let jitter = jitter(sampler, anchor + offset, EDGE_SPACING * offset)?;
    Ok(jitter != UNUSABLE && jitter > NOISE_FRACTION * size)
}

/// Whether the stray sample at an open edge is only cancellation, as in `(1 - cos x) / x^2`.
///
/// Towards a regular edge the integrand settles down. If what first disturbs that is erratic, or
/// if nothing does, the edge's sample is not to be believed.
pub(super) fn is_cancelling(
    sampler: &mut Sampler,
    piece: &Piece,
    side: Side,
    first_gap: f64,
) -> Result<bool, Status> {
    /// Each step goes this much nearer, so a slope's differences shrink twice as much as asked.
    const STRIDE: f64 = 4.0;
    let edge = piece.edge(side);
    let nearest = (piece.outermost(side) - edge.x).abs();
    let mut offset = side.inward() * first_gap;
    let (mut last, mut last_change) = (sampler.at(edge.x + offset)?.f, f64::INFINITY);
    while offset.abs() > STRIDE * nearest && last != UNUSABLE {
        offset /= STRIDE;
        let f = sampler.at(edge.x + offset)?.f;
        if f == UNUSABLE {
            return Ok(offset.abs() <= (NEGLIGIBLE_STRETCH * piece.width()).max(STRIDE * nearest));
        }
        let change = (f - last).abs();
        if change > last_change / 2.0 && change > 16.0 * f64::EPSILON * f.abs() {
            return is_erratic(sampler, edge.x, offset, change.max(last_change));
        }
        (last, last_change) = (f, change);
    }
    Ok(last != UNUSABLE)
}
