//! The integral beyond the last good sample, from a law fitted to the last factors of distance.
//!
//! In `u = log(distance)` a power law is an exponential, and evenly spaced samples of it are a
//! geometric sequence. Three laws are tried:
//!
//! - A power times a smooth function. The slope of `log g` then tends to the exponent as a power
//!   series in the distance, and Richardson's method finds the limit.
//! - A logarithm plus a smooth function, as `log(1 - cos x)` is. With no exponent to find, it loses
//!   far less to noise.
//! - The sum of two powers, which includes a power times a logarithm. Prony's method finds them, as
//!   the epsilon algorithm of qags does implicitly.
//!
//! Each is fitted to five samples, and must then predict all the others.

use crate::reliable::model::float::{capped_product, capped_ratio, ln};
use crate::reliable::model::integral::Integral;

/// The samples to which a law is fitted, and two more that measure its misfit.
const FITTED: usize = 5;
pub(super) const WINDOW: usize = FITTED + 2;

/// The factor between the misfit that is seen and the error that is claimed.
const SAFETY: f64 = 4.0;
/// A relative misfit that rounding alone explains.
const ROUNDING: f64 = 8.0 * f64::EPSILON;
/// Noise may reach this many times what one probe shows.
const NOISE_MARGIN: f64 = 16.0;
/// The least relative misfit that can show a singularity to be misplaced: a fit amplifies rounding.
const LEAST_SHIFT: f64 = 1e-11;
/// Roots this close, relative to their distance from 0 and 1, count as a double one. The series
/// then errs by the fourth power of this, and the plain formula by a rounding over it.
const CLOSE: f64 = 3e-4;
/// Ratios of samples beyond this fit no law worth extrapolating, and their powers could overflow.
const WILDEST_RATIO: f64 = 1e100;

/// The integral from one of the samples onwards, and which. They are at least [`WINDOW`], `step`
/// apart in `u`. The last has the relative noise `noise`, and each before it less by its distance.
/// The first law whose error is `enough` is taken, and otherwise the best.
pub(super) fn extrapolate(
    g: &[f64],
    step: f64,
    noise: f64,
    enough: f64,
) -> Option<(usize, Integral)> {
    let unit = g[0].abs();
    let is_tame = |sample: &f64| {
        sample.abs() / WILDEST_RATIO < unit
            && unit / WILDEST_RATIO < sample.abs()
            && sample.signum() == g[0].signum()
    };
    if !g.iter().all(is_tame) {
        return None;
    }
    let window = core::array::from_fn(|k| capped_ratio(g[k], g[0]));
    // An early start leaves the remainder room for a whole window, should it be sampled again.
    let (q, mut least, mut best) = (libm::exp(-step), f64::INFINITY, (0, 0.0));
    for shape in 0..6 {
        let law = match shape {
            0 => smooth_factor(&window, step, q, 0),
            1 => two_terms(&window),
            2 => smooth_factor(&window, step, q, FITTED - 1),
            3 => smooth_factor(&window, step, 0.0, FITTED - 1),
            4 => logarithm(&window, step, 1.0),
            _ => logarithm(&window, step, 2.0),
        };
        let Some((error, law)) = law.map(|law| (law.error(g, step, noise), law)) else { continue };
        if error < least {
            (least, best) = (error, (law.from, law.integral * step));
        }
        if capped_product(error, unit) <= enough {
            break;
        }
    }
    let (from, value) = best;
    let value = capped_product(value, unit).copysign(g[0] * value.signum());
    (least < f64::INFINITY).then(|| (from, Integral::new(value, capped_product(least, unit))))
}

/// A law for the samples, in units of the first.
struct Law {
    /// The samples after the fitted ones obey `g[k] = sum * g[k - 1] - product * g[k - 2]`, from
    /// the two that end the window.
    predicted: [f64; 2],
    sum: f64,
    product: f64,
    /// The steps in which the slowest term shrinks by `e`.
    length: f64,
    /// A misfit is a difference of this order of what the law leaves out.
    order: i32,
    /// The integral in steps from sample `from` on, and the error in it that the fit itself shows.
    from: usize,
    integral: f64,
    own_error: f64,
}

/// The integral of `ratio^k` over all positive `k`.
fn decay_length(ratio: f64) -> f64 {
    -1.0 / ln(ratio)
}

fn shrinks(ratio: f64) -> bool {
    ratio > 0.0 && ratio < 1.0
}

/// The factor's terms shrink by the powers of `q` in a step. With `q` zero it is a plain power.
fn smooth_factor(g: &[f64; FITTED], step: f64, q: f64, from: usize) -> Option<Law> {
    // The slopes are the limit plus geometric sequences with the ratios q, q^2 and q^3.
    let slopes: [f64; 4] = core::array::from_fn(|k| ln(g[k + 1] / g[k]));
    let eliminate = |near: f64, far: f64, ratio: f64| far + (far - near) * ratio / (1.0 - ratio);
    let once: [f64; 3] = core::array::from_fn(|k| eliminate(slopes[k], slopes[k + 1], q));
    let twice = [0, 1].map(|k| eliminate(once[k], once[k + 1], q * q));
    let limit = eliminate(twice[0], twice[1], q * q * q);
    // From the last sample on, `log g` has `first * q^k + second * q^(2 k)` beyond a line.
    let second = (once[2] - limit) * q * q * q / (1.0 - q * q);
    let first = (limit - slopes[3]) * q / (1.0 - q) - second * (1.0 + q) / q.max(f64::EPSILON);
    // The same terms at the sample where the integral starts.
    let back = (from..FITTED - 1).fold(1.0, |back, _| back / q.max(f64::EPSILON));
    let (linear, square) = (first * back, second * back * back);
    let bend = linear.abs() + libm::sqrt(square.abs());
    if !(-100.0..-f64::EPSILON).contains(&limit) || bend > 0.5 {
        return None;
    }
    let line = |k: usize| g[4] * libm::exp((k as f64 - 4.0) * limit - first - second);
    let at = |k: usize, q: f64| line(k) * libm::exp(first * q + second * q * q);
    let (ratio, length) = (libm::exp(limit), -1.0 / limit);
    let term = |order: f64| 1.0 / (order * step - limit);
    let integral =
        line(from) * (length + linear * term(1.0) + (square + linear * linear / 2.0) * term(2.0));
    let left_out = (line(from) * libm::exp(linear + square) - g[from]).abs();
    Some(Law {
        predicted: [at(5, q), at(6, q * q)],
        sum: ratio * (1.0 + q),
        product: ratio * ratio * q,
        length,
        order: 2,
        from,
        integral,
        own_error: left_out + (bend * bend * bend + ROUNDING) * integral,
    })
}

/// The smooth function has the powers of the distance that are multiples of `least`.
fn logarithm(g: &[f64; FITTED], step: f64, least: f64) -> Option<Law> {
    /// Over longer steps than this the powers underflow, and none is needed.
    const LONGEST: f64 = 8.0;
    if step > LONGEST {
        return None;
    }
    let q = libm::exp(-step);
    let f: [f64; FITTED] = core::array::from_fn(|k| g[k] * libm::exp(k as f64 * step));
    // Second differences leave three geometric sequences, each of which is found by removing the others.
    let s: [f64; 3] = core::array::from_fn(|k| f[k] - 2.0 * f[k + 1] + f[k + 2]);
    let ratios = [1.0, 2.0, 3.0].map(|multiple| libm::exp(-multiple * least * step));
    let sizes: [f64; 3] = core::array::from_fn(|j| {
        let [r, a, b] = [0, 1, 2].map(|k| ratios[(j + k) % 3]);
        (s[2] - (a + b) * s[1] + a * b * s[0]) / ((r - a) * (r - b) * (1.0 - r) * (1.0 - r))
    });
    if sizes.iter().any(|size| size.abs() > 0.5) {
        return None;
    }
    let smooth = |k: f64| (0..3).map(|j| sizes[j] * libm::pow(ratios[j], k)).sum::<f64>();
    let [level, next] = [3, 4].map(|k| f[k] - smooth(k as f64));
    let line = |k: f64| level + (k - 3.0) * (next - level);
    // The integral starts at the middle sample, where the higher powers are small.
    let at_middle = |size: usize, ratio: usize| sizes[size] * ratios[ratio] * ratios[ratio];
    let powers = (0..3).map(|j| at_middle(j, j) / (1.0 + (j + 1) as f64 * least)).sum::<f64>();
    let integral = q * q * (line(2.0) + (next - level) / step + powers) / step;
    let doubt = (at_middle(2, 1).abs() + at_middle(1, 2).abs()) / 16.0;
    Some(Law {
        predicted: [5.0, 6.0].map(|k| (line(k) + smooth(k)) * libm::exp(-k * step)),
        sum: 2.0 * q,
        product: q * q,
        length: 1.0 / step,
        order: 3,
        from: 2,
        integral,
        own_error: q * q * doubt / step + ROUNDING * integral.abs(),
    })
}

/// Prony's method: the ratios are the roots of the recurrence that the samples obey.
fn two_terms(g: &[f64; FITTED]) -> Option<Law> {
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
    let first = capped_ratio(sum * g[1] - g[2], product).min(WILDEST_RATIO);
    let next = sum * g[4] - product * g[3];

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
    Some(Law {
        predicted: [next, sum * next - product * g[4]],
        sum,
        product,
        length: decay_length(slow),
        order: 4,
        from: 0,
        integral,
        own_error: SAFETY * (first - 1.0).abs() + rounding * integral.abs(),
    })
}

impl Law {
    /// The error that the misfits imply, in units of the first sample.
    fn error(&self, g: &[f64], step: f64, noise: f64) -> f64 {
        let noise_at =
            |k: usize| NOISE_MARGIN * noise * libm::exp(-step * (g.len() - 1 - k) as f64);
        let [mut predicted, mut next] = self.predicted;
        let (mut error, mut worst, mut excess, mut size) = (0.0, 0.0_f64, 0.0, 0.0);
        for (k, sample) in
            g.iter().map(|&sample| capped_ratio(sample, g[0])).enumerate().skip(FITTED)
        {
            // A sample far below the law is no reason to think that little is extrapolated.
            size = sample.max(predicted.abs());
            let misfit = (predicted - sample).abs() / size;
            excess = (misfit - noise_at(k) - ROUNDING).max(0.0);
            error += excess * size;
            if k < WINDOW {
                worst = worst.max(
                    misfit.min(excess + noise_at(FITTED - 1) / 4.0 + ROUNDING)
                        / (k + 1 - FITTED) as f64,
                );
            }
            if k == WINDOW - 1 {
                // What the law leaves out grows as a power of the length over which it is
                // extrapolated. Rounding only tilts it.
                let order = self.order - i32::from(worst <= ROUNDING);
                let growth = (1..order).fold(self.length, |growth, _| growth * (1.0 + self.length));
                let unseen = size.max(capped_ratio(g[FITTED - 1], g[0])) * self.length;
                // Rounded samples may lie on a law exactly, by chance.
                error += worst.max(f64::EPSILON).max(noise_at(FITTED - 1) / NOISE_MARGIN / 8.0)
                    * growth
                    * unseen;
            }
            (predicted, next) = (next, self.sum * next - self.product * predicted);
        }
        // A last sample off the law may mean that the singularity lies that fraction of the last
        // distance away from where it was thought to be.
        if excess > LEAST_SHIFT {
            error += size
                * self.length
                * libm::pow(excess.min(1.0), (1.0 / (self.length * step)).min(1.0));
        }
        (SAFETY * error + self.own_error) * step
    }
}
