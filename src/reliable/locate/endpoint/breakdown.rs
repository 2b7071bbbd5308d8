//! Where an integrand's own arithmetic gives out, by overflow, underflow or cancellation.
//!
//! Each can leave exactly zero, as a true cut-off does. Cancellation is noisy before it leaves
//! nothing, and overflow comes only far out.

use super::STEEPEST_POWER;
use super::extrapolation::Cutoff;
use super::ray::{Ray, Term, fall};
use crate::Status;
use crate::reliable::locate::noise::Probe;
use crate::reliable::model::float::{exponent, larger, power_of_two};
use crate::reliable::model::integral::Integral;
use crate::reliable::model::sampler::UNUSABLE;

/// From `2^FAR` on a fifth power overflows, so a sudden zero is taken for one over infinity. From
/// `2^NEAR` on it is if the integrand turns unusable farther out, and is a true cut-off if not.
const FAR: i32 = 200;
const NEAR: i32 = 40;
/// Where to look for noise, in octaves before cancellation leaves nothing. At one of these, a
/// difference that vanishes as any power from the twelfth to the first has a few thousand values.
const LOOK_BACK: [i32; 7] = [1, 0, 2, 4, 8, 12, 16];
/// A steep power is noisy at the first of those alone, where one probe in a few hundred happens to
/// be smooth. So that is tried again, at this fraction of its distance.
const SECOND_LOOK: (i32, f64) = (LOOK_BACK[0], 0.97);
/// Relative noise above this is cancellation, and no curvature.
const NOISY: f64 = power_of_two(-22);
/// Cancellation takes this many octaves to grow out of rounding. Steps that come sooner are a true
/// staircase, and an unusable stretch that does is a gap in the integrand's domain.
pub(super) const ONSET: i32 = 20;

/// The greatest depth at which the integrand can be believed, and its relative noise there.
#[derive(Clone, Copy, Debug)]
pub(super) struct Breakdown {
    pub(super) depth: i32,
    pub(super) noise: f64,
}

/// The breakdown at this depth, if the integrand is noisy there.
pub(super) fn at(ray: &mut Ray, depth: i32) -> Result<Option<Breakdown>, Status> {
    probe(ray, depth, 1.0)
}

fn probe(ray: &mut Ray, depth: i32, fraction: f64) -> Result<Option<Breakdown>, Status> {
    // Slices that cannot matter are only known roughly, which is no cancellation.
    if ray.sampler.is_inexact && ray.is_outward {
        return Ok(None);
    }
    let offset = fraction * ray.offset(depth);
    let noise = Probe::beside(ray.sampler, ray.anchor, offset)?.relative_noise();
    Ok((noise > NOISY).then_some(Breakdown { depth, noise }))
}

/// Whether noise sets in long before the doubles run out. A difference that vanishes as a third or
/// higher power soon leaves nothing but noise, and its quotient then seems to diverge.
pub(super) fn comes_early(ray: &mut Ray) -> Result<bool, Status> {
    /// Between two of these, no difference up to the sixth power goes from clean to swamped.
    const DEPTHS: [i32; 5] = [4, 7, 10, 13, 17];
    for depth in DEPTHS {
        if depth < ray.deepest && at(ray, depth)?.is_some() {
            return Ok(true);
        }
    }
    Ok(false)
}

/// The breakdown through noise a little before this depth, if there is one.
pub(super) fn before(ray: &mut Ray, depth: i32) -> Result<Option<Breakdown>, Status> {
    let places = LOOK_BACK.into_iter().map(|octaves| (octaves, 1.0)).chain([SECOND_LOOK]);
    for (octaves, fraction) in places.filter(|&(octaves, _)| octaves < depth) {
        if let Some(breakdown) = probe(ray, depth - octaves, fraction)? {
            return Ok(Some(breakdown));
        }
    }
    Ok(None)
}

#[derive(Clone, Copy, Debug)]
pub(super) enum Ending {
    /// With a cutoff that needs no extrapolation, if there is one.
    Breakdown(Breakdown, Option<Cutoff>),
    /// The integrand truly ends after this term, or is negligible there.
    After(Term),
}

/// How the integrand ends between a good term and one that is zero or unusable.
pub(super) fn between(
    ray: &mut Ray,
    [mut good, bad]: [Term; 2],
    negligible: f64,
) -> Result<Ending, Status> {
    let (is_unusable, mut bad) = (bad.g == UNUSABLE, bad.depth);
    let is_inward = !ray.is_outward;
    let matters = |term: &Term| (is_unusable && is_inward) || term.g.abs() > negligible;
    while bad - good.depth > 1 && matters(&good) {
        let middle = ray.term(good.depth.midpoint(bad))?;
        if middle.g == UNUSABLE || middle.g == 0.0 { bad = middle.depth } else { good = middle }
    }
    if !matters(&good) {
        return Ok(Ending::After(good));
    }
    let fallen = exponent(ray.highest) - exponent(good.g) + good.depth;
    let is_late = good.depth >= ONSET || (ray.is_outward && fallen >= ONSET);
    if (is_late || is_unusable)
        && let Some(breakdown) = before(ray, good.depth)?
    {
        let is_tail = ray.is_outward && !is_unusable;
        let bounded = if is_tail { past_exponential(ray, &good, breakdown)? } else { None };
        return Ok(Ending::Breakdown(breakdown, bounded));
    }
    let is_overflow =
        if is_unusable { good.depth >= ONSET } else { overflows_to_zero(ray, &good)? };
    let breakdown = Breakdown { depth: good.depth, noise: 0.0 };
    Ok(if is_overflow { Ending::Breakdown(breakdown, None) } else { Ending::After(good) })
}

/// The cutoff at the first zero of a tail that falls faster than any power, as `log(1 + exp(-x))`
/// does. No law fits it, but what rounding has cut off is no more than the noise before that.
fn past_exponential(
    ray: &mut Ray,
    last: &Term,
    noisy: Breakdown,
) -> Result<Option<Cutoff>, Status> {
    /// An exponential's rate grows by 1.41 in half an octave, and a power's by 1.2 through rounding.
    const STEEPENING: f64 = 1.25;
    /// The noise may grow on the way to the cut, and a probe may show a tenth of it.
    const NOISE_MARGIN: f64 = 16.0;
    let [first, middle] = [1.0, 0.5].map(|back| ray.term_between(f64::from(last.depth) - back));
    let [first, middle] = [first?.g, middle?.g];
    if first == UNUSABLE || middle == UNUSABLE {
        return Ok(None);
    }
    let [earlier, later] =
        [(first, middle), (middle, last.g)].map(|(from, to)| 2.0 * fall(from, to));
    if later < larger(STEEPEST_POWER, STEEPENING * earlier) {
        return Ok(None);
    }
    let error = NOISE_MARGIN * noisy.noise * ray.term(noisy.depth)?.g.abs();
    Ok(Some(Cutoff { sample: ray.term(last.depth + 1)?.sample, beyond: Integral::new(0.0, error) }))
}

/// Whether a tail that drops to zero after this term does so through an overflow inside it.
fn overflows_to_zero(ray: &mut Ray, last: &Term) -> Result<bool, Status> {
    let place = exponent(last.distance);
    // A tail that is truly dying has begun to fall an octave before.
    if !ray.is_outward || place < NEAR || last.g.abs() < ray.term(last.depth - 1)?.g.abs() / 4.0 {
        return Ok(false);
    }
    let is_underflow = exponent(last.sample.f) < f64::MIN_EXP + NEAR;
    Ok(place >= FAR || is_underflow || ray.term(ray.deepest)?.g == UNUSABLE)
}
