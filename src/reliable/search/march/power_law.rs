//! The integral beyond the last double, from a law fitted to the last few factors of distance.
//!
//! In `u = log(distance)` a power law is an exponential, and evenly spaced samples of it are a
//! geometric sequence. Two such terms also cover a power over a background, and a power times a
//! logarithm. The law must then predict samples that it was not fitted to.

use crate::reliable::float::{capped_product, capped_ratio};

/// Four samples fix two terms. One before them and two after check the law.
pub(crate) const RUNGS: usize = 7;

/// The factor between the misfit that is seen and the error that is claimed.
const SAFETY: f64 = 4.0;
/// A relative misfit that rounding alone explains.
const ROUNDING: f64 = 8.0 * f64::EPSILON;
/// Roots this close, relative to their distance from 0 and 1, count as a double one. The series
/// then errs by the fourth power of this, and the plain formula by a rounding over it.
const CLOSE: f64 = 3e-4;

/// The least relative misfit from which a trend can be read, since the fit amplifies rounding.
const LEAST_TREND: f64 = 1e-11;
/// An integrand whose exponent is this near zero is level.
const LEVEL: f64 = 0.01;
/// The share of the last two samples, an octave apart, is 1/42 for a bounded integrand.
const DIED_AWAY: f64 = 1.0 / 8.0;
/// Ratios of samples beyond this fit no law worth extrapolating, and their powers could overflow.
const WILDEST_RATIO: f64 = 1e100;

#[derive(Clone, Copy)]
pub(crate) struct Remainder {
    pub(crate) value: f64,
    pub(crate) error: f64,
}

/// Whether the samples fail to shrink, so that no integral over them exists.
pub(crate) fn diverges(g: &[f64; RUNGS]) -> bool {
    let size = |k: usize| g[k].abs();
    if keeps_sign(g) {
        (RUNGS - 3..RUNGS - 1).all(|k| size(k + 1) >= size(k) * (1.0 - ROUNDING))
    } else {
        /// An oscillation is below this fraction of its amplitude at one sample in a hundred.
        const NEAR_ZERO: f64 = 1.0 / 64.0;
        (0..RUNGS).all(|k| size(k) > 0.0 && size(RUNGS - 1) > NEAR_ZERO * size(k))
    }
}

/// The integral from the first sample onwards, of samples `step` apart in `u`.
pub(crate) fn extrapolate(g: &[f64; RUNGS], step: f64) -> Remainder {
    let unit = g[0].abs();
    let is_tame = |g: &f64| g.abs() / WILDEST_RATIO < unit && unit / WILDEST_RATIO < g.abs();
    let lawless = Remainder { value: 0.0, error: bound_without_law(g, step) };
    if !keeps_sign(g) || !g.iter().all(is_tame) {
        return lawless;
    }
    let scaled = g.map(|sample| sample / g[0]);
    let best = [one_term(&scaled), two_terms(&scaled)]
        .into_iter()
        .flatten()
        .map(|law| law.remainder(&scaled, step))
        .min_by(|one, other| one.error.total_cmp(&other.error));
    best.map_or(lawless, |best| Remainder {
        value: capped_product(best.value, unit).copysign(g[0] * best.value.signum()),
        error: capped_product(best.error, unit),
    })
}

/// Only samples an octave apart give a bound, and only if they show no sign of a singularity.
fn bound_without_law(g: &[f64; RUNGS], step: f64) -> f64 {
    let sum: f64 = g.iter().map(|g| g.abs()).sum();
    let has_died = g[RUNGS - 2].abs() + g[RUNGS - 1].abs() <= DIED_AWAY * sum;
    // As if the integrand had its largest size all the way.
    let level = g.iter().rev().fold(0.0, |level: f64, g| g.abs().max(2.0 * level));
    if step < 1.0 && (has_died || g.contains(&0.0)) {
        SAFETY * level.max(sum)
    } else {
        f64::INFINITY
    }
}

fn keeps_sign(g: &[f64; RUNGS]) -> bool {
    g.iter().all(|&g| g > 0.0) || g.iter().all(|&g| g < 0.0)
}

/// A sum of geometric sequences.
struct Law {
    predicted: [f64; RUNGS],
    /// The ratio of the term that shrinks most slowly.
    slowest: f64,
    /// The integral from the first sample on, in steps.
    integral: f64,
    terms: i32,
    /// The relative rounding error of `integral`.
    rounding: f64,
}

/// The integral of `ratio^k` over all positive `k`.
fn decay_length(ratio: f64) -> f64 {
    -1.0 / libm::log(ratio)
}

fn shrinks(ratio: f64) -> bool {
    ratio > 0.0 && ratio < 1.0
}

fn one_term(g: &[f64; RUNGS]) -> Option<Law> {
    let ratio = libm::cbrt(g[4] / g[1]);
    shrinks(ratio).then(|| {
        let mut predicted = [g[1] / ratio; RUNGS];
        (1..RUNGS).for_each(|k| predicted[k] = predicted[k - 1] * ratio);
        Law {
            predicted,
            slowest: ratio,
            integral: predicted[0] * decay_length(ratio),
            terms: 1,
            rounding: ROUNDING,
        }
    })
}

/// Prony's method: the ratios are the roots of the recurrence that the samples obey.
fn two_terms(g: &[f64; RUNGS]) -> Option<Law> {
    // When one term all but vanishes, the plain formulas cancel. Differences against a guess at
    // the other's ratio obey a recurrence whose roots are the ratios less that guess.
    let guess = (g[4] / g[3]).min(1.0);
    let mut d = [g[1], g[2], g[3], g[4]];
    for order in 1..d.len() {
        (order..d.len()).rev().for_each(|k| d[k] -= guess * d[k - 1]);
    }
    let determinant = d[1] * d[1] - d[0] * d[2];
    let numerators = [d[1] * d[2] - d[0] * d[3], d[2] * d[2] - d[1] * d[3]];
    if numerators.iter().any(|top| top.abs() >= 2.0 * determinant.abs()) {
        return None;
    }
    let [sum, product] = numerators
        .map(|top| capped_ratio(top, determinant).min(2.0).copysign(top * determinant.signum()));
    let (mean, square) = (guess + sum / 2.0, sum * sum / 4.0 - product);
    let spread = libm::sqrt(square.abs());
    let are_close = spread <= CLOSE * mean * (1.0 - mean);
    let (slow, fast) = (mean + spread, mean - spread);
    if !(shrinks(slow)
        && shrinks(fast)
        && fast > 1.0 / WILDEST_RATIO
        && (are_close || square > 0.0))
    {
        return None;
    }
    let (sum, product) = (2.0 * mean, mean * mean - square);
    let mut predicted = *g;
    predicted[0] = capped_ratio(sum * g[1] - g[2], product).min(WILDEST_RATIO);
    for k in 3..RUNGS {
        predicted[k] = sum * predicted[k - 1] - product * predicted[k - 2];
    }

    // The mean of the two decay lengths, and their divided difference. At a double root, which is
    // a logarithm's, both come from the Taylor series.
    let (level, slope) = if are_close {
        let (l, relative) =
            (decay_length(mean), capped_ratio(square, mean * mean).copysign(square));
        let level = l + relative * l * l * (l - 0.5);
        (level, capped_ratio(l * l, mean) * (1.0 + relative * (l * l - l + 1.0 / 3.0)))
    } else {
        let (long, short) = (decay_length(slow), decay_length(fast));
        ((long + short) / 2.0, capped_ratio(long - short, 2.0 * spread))
    };
    let integral = g[0] * level + (g[1] - mean * g[0]) * slope;
    let rounding = if are_close {
        8.0 * ROUNDING
    } else {
        ROUNDING * capped_ratio(mean, spread).clamp(1.0, 1.0 / f64::EPSILON)
    };
    Some(Law { predicted, slowest: slow, integral, terms: 2, rounding })
}

impl Law {
    fn remainder(&self, g: &[f64; RUNGS], step: f64) -> Remainder {
        let misfits: [f64; RUNGS] = core::array::from_fn(|k| (self.predicted[k] - g[k]).abs());
        let relative: [f64; RUNGS] = core::array::from_fn(|k| misfits[k] / g[k]);
        let worst = relative.into_iter().fold(f64::EPSILON, f64::max);
        let length = decay_length(self.slowest);
        // A last sample far below the law is no reason to think that little is extrapolated.
        let unseen = g[RUNGS - 1].max(self.predicted[RUNGS - 1]) * length;

        // A true misfit is a high difference of the error, and grows as that power of the length
        // over which it is extrapolated. Rounding only tilts the law.
        let order = 2 * self.terms - i32::from(worst <= ROUNDING);
        let growth = libm::pow(1.0 + length, f64::from(order));
        let mut error = misfits.iter().sum::<f64>() + worst.min(1.0) * growth * unseen;

        // A misfit that grows as the inverse of the distance means that the singularity lies a
        // fraction of the last distance away from where it was thought to be.
        let (before, last) = (relative[RUNGS - 2], relative[RUNGS - 1]);
        if last > LEAST_TREND && last > before * libm::exp(step.min(1.0 + step / 2.0)) * 0.75 {
            error += unseen * libm::pow(last.min(1.0), (1.0 / (length * step)).min(1.0));
        }
        // An integrand that has levelled off since the first sample is a series in the distance, whose
        // next term is the square of the first, and may fit that sample by chance.
        if (length * step - 1.0).abs() < LEVEL {
            let bend = (1.0 - capped_ratio(g[1], self.slowest)).abs().min(1.0);
            error += bend * bend * self.integral.abs();
        }
        let value = self.integral * step;
        Remainder { value, error: SAFETY * error * step + self.rounding * value.abs() }
    }
}
