//! Listens to the integrand on a very fine scale, to tell its own noise from detail that is worth
//! resolving.

use super::stencil::second_differences;
use crate::Status;
use crate::reliable::float::{capped_ratio, power_of_two, resolution};
use crate::reliable::interval::Spot;
use crate::reliable::piece::{Piece, Side};
use crate::reliable::sampler::{Sample, Sampler, UNUSABLE};

/// Samples in a probe: enough that the differences of noise are not all small by chance.
const RUN: usize = 14;
/// A fourth difference of noise is about eight times the noise. Asking for a hundredth of that
/// leaves room for noise that varies over the panel, and is far above what a smooth curve gives.
const NOISE_FRACTION: f64 = 1.0 / 16.0;
/// Probes near an edge are spaced by this fraction of their distance from it. A power law then
/// leaves differences near 1e-7, yet cancellation rounds differently at each.
const EDGE_SPACING: f64 = 0.0113;
/// Cancellation sets in gradually, so its first sign is below this fraction of the integrand.
const FIRST_NOISE: f64 = power_of_two(-7);
/// An unusable stretch this small a fraction of the piece is the edge's own 0/0.
const NEGLIGIBLE_STRETCH: f64 = power_of_two(-40);

/// How the integrand varies along a run of close samples.
pub(crate) enum Texture {
    /// Erratically, with fourth differences up to this size.
    Noise(f64),
    /// Smoothly, like a wave of this many radians per unit of `x`.
    Wave(f64),
    Plain,
}

/// The texture of a run from `x` on. Noise counts only if it could leave residuals of `size`.
fn probe(sampler: &mut Sampler, x: f64, step: f64, size: f64) -> Result<Texture, Status> {
    /// The fourth differences change sign this often across one jump or front.
    const ONE_FEATURE: usize = 3;
    /// Differences this far above rounding give a frequency to a few percent.
    const CLEAR: f64 = 256.0 * f64::EPSILON;
    let points: [f64; RUN] = core::array::from_fn(|k| x + k as f64 * step);
    let mut f = [0.0; RUN];
    let highest = sampler.fill(&points, &mut f)?;
    if highest == UNUSABLE {
        return Ok(Texture::Plain);
    }
    let largest = |values: &[f64]| values.iter().fold(0.0_f64, |most, value| most.max(value.abs()));
    let second: [f64; RUN - 2] = second_differences(&f);
    let fourth: [f64; RUN - 4] = second_differences(&second);
    let jitter = largest(&fourth);

    // Differences of noise grow with their order, and those of a smooth curve shrink.
    if fourth.windows(2).all(|pair| (pair[1] - pair[0]).abs() <= jitter / 2.0) {
        let radians = libm::sqrt(capped_ratio(jitter, largest(&second)));
        let is_clear = jitter > CLEAR * highest;
        return Ok(if is_clear {
            Texture::Wave(capped_ratio(radians, step))
        } else {
            Texture::Plain
        });
    }
    let large = fourth.iter().filter(|fourth| fourth.abs() > NOISE_FRACTION * jitter);
    let signs = large.map(|fourth| fourth.is_sign_positive());
    let swings = signs.clone().zip(signs.skip(1)).filter(|(one, next)| one != next).count();
    let is_noise = swings > ONE_FEATURE && jitter > NOISE_FRACTION * size;
    Ok(if is_noise { Texture::Noise(jitter) } else { Texture::Plain })
}

/// The texture at a rough spot, on a scale that the whole budget could not resolve.
pub(crate) fn listen(sampler: &mut Sampler, piece: &Piece, spot: &Spot) -> Result<Texture, Status> {
    /// The finest scale worth resolving, as a multiple of the nodes' gap over the budget.
    const FINEST: f64 = 48.0;
    /// Faint noise is often a float's rounding, whose steps so fine a probe would fall between.
    const FINEST_IF_FAINT: f64 = 256.0;
    /// With a small budget the probe still has to be much finer than the nodes.
    const COARSEST: f64 = power_of_two(-9);
    /// Where to probe, in gaps from the spot. Noise must be heard at both, since one probe may
    /// fall on a narrow peak.
    const PLACES: [f64; 2] = [1.0 / 7.0, 3.0 / 7.0];
    let inward = (piece.left.x / 2.0 + piece.right.x / 2.0 - spot.x).signum();
    let finest = if spot.faint { FINEST_IF_FAINT } else { FINEST };
    let fraction = (finest / sampler.budget as f64).min(COARSEST);
    let step = inward * (spot.gap() * fraction).max(resolution(spot.x, spot.x));
    for place in PLACES {
        let offset = place * spot.gap();
        if offset + RUN as f64 * step.abs() >= piece.width() / 2.0 {
            return Ok(Texture::Plain);
        }
        let texture = probe(sampler, spot.x + inward * offset, step, spot.residual)?;
        match texture {
            // A probe may climb from a glimpse to where mere rounding is far larger than that was.
            Texture::Noise(jitter)
                if spot.is_glimpse && NOISE_FRACTION * NOISE_FRACTION * jitter > spot.residual =>
            {
                return Ok(Texture::Plain);
            }
            Texture::Noise(_) => {}
            _ => return Ok(texture),
        }
    }
    Ok(Texture::Noise(spot.residual))
}

/// The size of the noise's fourth differences along a run from `x` on, or zero if there is none.
pub(crate) fn jitter(sampler: &mut Sampler, x: f64, step: f64) -> Result<f64, Status> {
    Ok(if let Texture::Noise(jitter) = probe(sampler, x, step, 0.0)? { jitter } else { 0.0 })
}

/// Whether the integrand jitters by a noticeable part of `size` at this signed distance from
/// `anchor`.
pub(crate) fn is_erratic(
    sampler: &mut Sampler,
    anchor: f64,
    offset: f64,
    size: f64,
) -> Result<bool, Status> {
    /// Where to probe, as fractions of the distance. One probe may fall on a steep front, and rounding
    /// errors can fall into step with another, so it takes two to decide either way.
    const PLACES: [f64; 4] = [0.85, 0.7, 0.57, 0.47];
    let mut heard = 0;
    for (tried, place) in PLACES.into_iter().enumerate() {
        let from = place * offset;
        heard += usize::from(matches!(
            probe(sampler, anchor + from, EDGE_SPACING * from, size)?,
            Texture::Noise(_)
        ));
        if heard == 2 || heard + PLACES.len() - tried <= 2 {
            break;
        }
    }
    Ok(heard == 2)
}

/// What a walk towards an open edge finds.
pub(crate) enum Approach {
    Cancelling,
    /// A real feature, far larger at this sample than the edge's own sample shows.
    Bump(Sample),
    Real,
}

/// Whether the stray sample at an open edge is only cancellation, as in `(1 - cos x) / x^2`.
/// `typical` is the mean of `|f|`.
///
/// Towards a regular edge the integrand settles down. If what first disturbs that is erratic, or
/// if nothing does, the edge's sample is not to be believed.
pub(crate) fn approach(
    sampler: &mut Sampler,
    piece: &Piece,
    side: Side,
    first_gap: f64,
    typical: f64,
) -> Result<Approach, Status> {
    /// Each step goes this much nearer, so a slope's differences shrink twice as much as asked.
    const STRIDE: f64 = 4.0;

    let verdict = |is_cancelling| if is_cancelling { Approach::Cancelling } else { Approach::Real };
    let edge = piece.edge(side);
    let nearest = (piece.outermost(side) - edge.x).abs();
    let mut offset = side.inward() * STRIDE * first_gap.min(piece.width() / 8.0).max(nearest);
    let mut last = sampler.at(edge.x + offset)?.f;
    if last == 0.0 && edge.f != UNUSABLE {
        return Ok(Approach::Real);
    }
    let faint = FIRST_NOISE * last.abs().max(typical);
    let (mut last_change, mut total_change) = (f64::INFINITY, 0.0);
    while offset.abs() > STRIDE * nearest && last != UNUSABLE {
        offset /= STRIDE;
        let f = sampler.at(edge.x + offset)?.f;
        if f == UNUSABLE {
            return Ok(verdict(
                offset.abs() <= (NEGLIGIBLE_STRETCH * piece.width()).max(STRIDE * nearest),
            ));
        }
        let change = (f - last).abs();
        if change > last_change / 2.0 && change > 16.0 * f64::EPSILON * f.abs() {
            let is_noise = change <= faint
                && offset.abs() > STRIDE * nearest
                && is_erratic(sampler, edge.x, offset, change.max(last_change))?;
            if is_noise || edge.f == UNUSABLE || (edge.f - last).abs() > faint {
                return Ok(verdict(is_noise));
            }
            return bump_beyond(sampler, piece, side, offset, last);
        }
        (last, last_change, total_change) = (f, change, total_change + change);
    }
    Ok(verdict(last != UNUSABLE && (edge.f - last).abs() > total_change))
}

/// Walks on from where a faint disturbance begins, for as long as it grows from `level`.
fn bump_beyond(
    sampler: &mut Sampler,
    piece: &Piece,
    side: Side,
    mut offset: f64,
    level: f64,
) -> Result<Approach, Status> {
    /// A bump is this many times what the edge's sample shows.
    const LARGER: f64 = 16.0;
    let edge = piece.edge(side);
    let mut top = sampler.at(edge.x + offset)?;
    while top.f != UNUSABLE && piece.contains(edge.x + offset / 4.0) {
        offset /= 4.0;
        let next = sampler.at(edge.x + offset)?;
        if (next.f - level).abs() <= 2.0 * (top.f - level).abs() {
            break;
        }
        top = next;
    }
    let is_bump = (top.f - level).abs() > LARGER * (edge.f - level).abs();
    Ok(if is_bump { Approach::Bump(top) } else { Approach::Real })
}
