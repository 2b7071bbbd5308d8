//! Tests that tell an integrand's own noise from detail that is worth resolving.

use super::float::{power_of_two, resolution};
use super::interval::Spot;
use super::piece::{Piece, Side};
use super::sampler::{Sampler, UNUSABLE};
use super::zoom::second_differences;
use crate::Status;

/// Samples in a probe: enough that the differences of noise are not all small by chance.
const RUN: usize = 14;
/// A fourth difference of noise is about eight times the noise. Asking for a hundredth of that
/// leaves room for noise that varies over the panel, and is far above what a smooth curve gives.
const NOISE_FRACTION: f64 = 1.0 / 16.0;
/// Differences this many times a panel's residual belong to a feature that the probe fell on.
const NOT_NOISE: f64 = 256.0;
/// Probes near an edge are spaced by this fraction of their distance from it. A power law then
/// leaves differences near 1e-7, yet cancellation rounds differently at each.
const EDGE_SPACING: f64 = 0.0113;
/// Cancellation sets in gradually, so its first sign is below this fraction of the integrand.
const FIRST_NOISE: f64 = power_of_two(-7);
/// An unusable stretch this small a fraction of the piece is the edge's own 0/0.
const NEGLIGIBLE_STRETCH: f64 = power_of_two(-40);

/// The size of the fourth differences of a run of samples from `x` on, if they are erratic all
/// along it, and otherwise zero.
fn jitter(sampler: &mut Sampler, x: f64, step: f64) -> Result<f64, Status> {
    /// One jump disturbs this many fourth differences.
    const ONE_JUMP: usize = 4;
    let points: [f64; RUN] = core::array::from_fn(|k| x + k as f64 * step);
    let mut f = [0.0; RUN];
    if sampler.fill(&points, &mut f)? == UNUSABLE {
        return Ok(0.0);
    }
    let fourth: [f64; RUN - 4] = second_differences(&second_differences::<{ RUN - 2 }>(&f));
    let size = fourth.iter().fold(0.0_f64, |size, fourth| size.max(fourth.abs()));
    // Differences of noise grow with their order, and those of a smooth curve shrink.
    let grows = fourth.windows(2).any(|pair| (pair[1] - pair[0]).abs() > size);
    let is_large = |fourth: &f64| fourth.abs() > NOISE_FRACTION * size;
    let spread = fourth.iter().position(is_large).zip(fourth.iter().rposition(is_large));
    Ok(if grows && spread.is_some_and(|(first, last)| last - first >= ONE_JUMP) {
        size
    } else {
        0.0
    })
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
    if !piece.contains(from) || !piece.contains(from + RUN as f64 * step) {
        return Ok(false);
    }
    let jitter = jitter(sampler, from, step)?;
    Ok(jitter > NOISE_FRACTION * spot.residual && jitter < NOT_NOISE * spot.residual)
}

/// Whether the integrand jitters by a noticeable part of `size` at this signed distance from
/// `anchor`.
pub(super) fn is_erratic(
    sampler: &mut Sampler,
    anchor: f64,
    offset: f64,
    size: f64,
) -> Result<bool, Status> {
    Ok(jitter(sampler, anchor + offset, EDGE_SPACING * offset)? > NOISE_FRACTION * size)
}

/// Whether the stray sample at an open edge is only cancellation, as in `(1 - cos x) / x^2`.
///
/// Towards a regular edge the integrand settles down. If what first disturbs that is erratic, or
/// if nothing does, the edge's sample is not to be believed. `typical` is the mean of `|f|`.
pub(super) fn is_cancelling(
    sampler: &mut Sampler,
    piece: &Piece,
    side: Side,
    first_gap: f64,
    typical: f64,
) -> Result<bool, Status> {
    /// Each step goes this much nearer, so a slope's differences shrink twice as much as asked.
    const STRIDE: f64 = 4.0;
    /// Rounding errors can fall into step with an even probe, so a lasting disturbance is probed again.
    const CHANCES: u32 = 4;
    let edge = piece.edge(side);
    let nearest = (piece.outermost(side) - edge.x).abs();
    let mut offset = side.inward() * STRIDE * first_gap.min(piece.width() / 8.0).max(nearest);
    let (mut total_change, mut chances) = (0.0, CHANCES);
    let (mut last, mut last_change) = (sampler.at(edge.x + offset)?.f, f64::INFINITY);
    let faint = FIRST_NOISE * last.abs().max(typical);
    while offset.abs() > STRIDE * nearest && last != UNUSABLE {
        offset /= STRIDE;
        let f = sampler.at(edge.x + offset)?.f;
        if f == UNUSABLE {
            return Ok(offset.abs() <= (NEGLIGIBLE_STRETCH * piece.width()).max(STRIDE * nearest));
        }
        let change = (f - last).abs();
        if change > last_change / 2.0 && change > 16.0 * f64::EPSILON * f.abs() {
            if change > faint || chances == 0 {
                return Ok(false);
            }
            if is_erratic(sampler, edge.x, offset, change.max(last_change))? {
                return Ok(true);
            }
            chances -= 1;
        } else if chances < CHANCES {
            return Ok(false);
        }
        (last, last_change, total_change) = (f, change, total_change + change);
    }
    Ok(last != UNUSABLE && (edge.f - last).abs() > total_change)
}
