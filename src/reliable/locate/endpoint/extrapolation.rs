//! Chooses the samples to which a power law is fitted, once the integrand can be followed no further.
//!
//! A deep window leaves little to extrapolate, but its samples are the noisiest. A shallow one
//! still feels the terms that the law leaves out. So windows are tried all along the way, and each
//! must predict every sample deeper than itself as closely as their noise allows.

use super::breakdown::{self, Breakdown};
use super::power_law::{self, WINDOW};
use super::ray::Ray;
use crate::Status;
use crate::reliable::model::float::{capped_product, capped_ratio, power_of_two, ulp};
use crate::reliable::model::integral::Integral;
use crate::reliable::model::sampler::{Sample, UNUSABLE};
use core::f64::consts::LN_2;

/// The most samples over which windows are tried: two octaves apart, they span a double's digits.
const MOST_TERMS: usize = 27;
/// The stride of the first window, in octaves, at which a fit is well conditioned.
const GOOD_STRIDE: f64 = 4.0;
/// Terms that shrink by less than this fraction in a stride converge too slowly to tell. The
/// second holds a thousand octaves deep, where no correction to a power is left.
const LEAST_SHRINKAGE: [f64; 2] = [power_of_two(-20), power_of_two(-36)];

/// The sample at which panels stop, and the integral beyond it.
#[derive(Clone, Copy, Debug)]
pub(super) struct Cutoff {
    pub(super) sample: Sample,
    pub(super) beyond: Integral,
}

impl Cutoff {
    /// Panels that reach this near have noise from the rounding of their nodes, which is corrected
    /// to first order only.
    fn cost(&self, anchor: f64) -> f64 {
        let (Sample { x, f }, distance) = (self.sample, self.sample.x - anchor);
        let shift = capped_ratio(ulp(x, 0.0), distance).min(1.0);
        self.beyond.error + shift * shift * capped_product(f, distance)
    }
}

/// The best cutoff, which may be `fallback`, or `None` if the integral diverges.
pub(super) fn best(
    ray: &mut Ray,
    mut breakdown: Breakdown,
    fallback: Cutoff,
    allowed: impl Fn(&Integral) -> f64,
) -> Result<Option<Cutoff>, Status> {
    let mut best = fallback;
    let (anchor, enough) = (ray.anchor, allowed(&Integral::ZERO));
    let is_enough = |cutoff: &Cutoff| cutoff.cost(anchor) <= allowed(&cutoff.beyond);
    // Only about zero are half octaves as exact as whole ones.
    let (span, unit) = (f64::from(breakdown.depth), if ray.anchor == 0.0 { 0.5 } else { 1.0 });
    let stride = (unit * libm::floor(span / unit / (WINDOW - 1) as f64)).min(GOOD_STRIDE);
    let mut is_shrinking = improve(ray, breakdown, stride, WINDOW, enough, &mut best)?;
    if !is_enough(&best) && breakdown.depth == ray.deepest && ray.anchor != 0.0 {
        // The integrand may round its argument, as `p * p - x * x` does near `p`.
        breakdown = breakdown::before(ray, ray.deepest)?.unwrap_or(breakdown);
    }
    if !is_enough(&best) && (is_shrinking || breakdown.noise > 0.0) {
        let span = f64::from(breakdown.depth);
        let stride = unit * libm::ceil(span / unit / (MOST_TERMS - 1) as f64).max(1.0);
        let count = (span / stride) as usize + 1;
        is_shrinking = improve(ray, breakdown, stride, count, enough, &mut best)?;
    }
    Ok((is_shrinking || is_enough(&best)).then_some(best))
}

/// Tries every window among `count` terms that end at the breakdown. Tells whether those terms
/// may shrink: if the last three keep their sign and their size, no integral exists.
fn improve(
    ray: &mut Ray,
    breakdown: Breakdown,
    stride: f64,
    count: usize,
    enough: f64,
    best: &mut Cutoff,
) -> Result<bool, Status> {
    if stride == 0.0 || count < WINDOW {
        return Ok(true);
    }
    let (mut samples, mut g) = ([Sample { x: 0.0, f: 0.0 }; MOST_TERMS], [0.0; MOST_TERMS]);
    for k in 0..count {
        let term =
            ray.term_between(f64::from(breakdown.depth) - (count - 1 - k) as f64 * stride)?;
        (samples[k], g[k]) = (term.sample, term.g);
    }
    let (step, noise) = (stride * LN_2, breakdown.noise);
    let first_usable = g.iter().rposition(|&g| g == UNUSABLE).map_or(0, |at| at + 1);
    for k in first_usable..=count - WINDOW {
        let Some((from, beyond)) = power_law::extrapolate(&g[k..count], step, noise, enough) else {
            continue;
        };
        let cutoff = Cutoff { sample: samples[k + from], beyond };
        if cutoff.cost(ray.anchor) < best.cost(ray.anchor) {
            *best = cutoff;
        }
    }
    let least = LEAST_SHRINKAGE[usize::from(ray.anchor == 0.0 && breakdown.depth == ray.deepest)];
    let holds = |pair: &[f64]| {
        pair[1].signum() == pair[0].signum()
            && pair[1] != 0.0
            && pair[1].abs() >= pair[0].abs() * (1.0 - least)
    };
    Ok(first_usable + 3 > count || !g[count - 3..count].windows(2).all(holds))
}
