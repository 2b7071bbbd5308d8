//! Moments of cos(p x) and sin(p x).

use super::{DEGREE, HALF, Moments, TERMS};
use crate::rules::real::Real;
use core::array::from_fn;

/// Below this, the Bessel functions from the second on are lost in round-off.
const TINY: f64 = 1e-8;
/// From order `BASE + SLOPE |p|` on, they are below 1e-18 for every |p| up to `DEGREE`.
const ORDERS_BASE: f64 = 22.0;
const ORDERS_SLOPE: f64 = 1.7;
const MAX_ORDERS: usize = 64;

/// `PRODUCTS[j][i]` is the integral of T(j) T(k), for the `i`th k with the parity of j.
static PRODUCTS: [[f64; HALF + 1]; MAX_ORDERS] = {
    const fn half_integral(even_degree: usize) -> f64 {
        1.0 / (1.0 - (even_degree * even_degree) as f64)
    }
    let mut products = [[0.0; HALF + 1]; MAX_ORDERS];
    let mut at = 0;
    while at < MAX_ORDERS * (HALF + 1) {
        let (j, i) = (at / (HALF + 1), at % (HALF + 1));
        let k = 2 * i + j % 2;
        products[j][i] = half_integral(j + k) + half_integral(j.abs_diff(k));
        at += 1;
    }
    products
};

/// The moments of cos(p x) at even indices and of sin(p x) at odd ones; the rest vanish.
pub(crate) fn oscillatory<T: Real>(p: T) -> Moments<T> {
    let p = p.widen();
    if p.abs() <= DEGREE as f64 { by_expansion(p) } else { by_recurrence(p) }.map(T::of)
}

/// Integration by parts gives a recurrence, which is stable while the degree is below |p|.
fn by_recurrence(p: f64) -> Moments<f64> {
    let (sin, cos, reciprocal) = (Real::sin(p), Real::cos(p), 1.0 / p);
    let mut moments = [2.0 * sin / p; TERMS];
    moments[1] = 2.0 * (sin - p * cos) / (p * p);
    moments[2] = (8.0 * cos + (2.0 * p * p - 8.0) * sin / p) / (p * p);
    for k in 2..DEGREE {
        let (boundary, step) = if k % 2 == 0 { (cos, reciprocal) } else { (sin, -reciprocal) };
        let (below, above) = ((k - 1) as f64, (k + 1) as f64);
        let known = above / below * moments[k - 1] + 4.0 / below * boundary * step;
        moments[k + 1] = known + 2.0 * above * step * moments[k];
    }
    moments
}

/// Integrates the Jacobi-Anger expansion, exp(i p x) = J(0) + 2 sum of i^j J(j) T(j), by terms.
fn by_expansion(p: f64) -> Moments<f64> {
    let mut bessel = [0.0; MAX_ORDERS];
    let orders = unscaled_bessel(p, &mut bessel);
    bessel[0] *= 0.5;
    let (mut sums, mut norm) = ([[0.0; HALF + 1]; 2], 0.0);
    for pair in (0..orders.div_ceil(2)).rev() {
        let sign = if pair % 2 == 0 { 1.0 } else { -1.0 };
        for (parity, sums) in sums.iter_mut().enumerate() {
            let j = 2 * pair + parity;
            for (sum, product) in sums.iter_mut().zip(&PRODUCTS[j]) {
                *sum += sign * bessel[j] * product;
            }
        }
        // J(0) / 2 + J(2) + J(4) + ... = 1 / 2.
        norm += bessel[2 * pair];
    }
    from_fn(|k| sums[k % 2][k / 2] / norm)
}

/// A common multiple of J(0), J(1), ... at p, by Miller's backward recurrence. Returns how many.
fn unscaled_bessel(p: f64, bessel: &mut [f64; MAX_ORDERS]) -> usize {
    if p.abs() < TINY {
        (bessel[0], bessel[1]) = (1.0, 0.5 * p);
        return 2;
    }
    let highest = (ORDERS_BASE + ORDERS_SLOPE * p.abs()) as usize;
    let (mut above, mut current) = (0.0, 1.0);
    for j in (1..=highest).rev() {
        bessel[j] = current;
        (above, current) = (current, (2 * j) as f64 / p * current - above);
    }
    bessel[0] = current;
    highest + 1
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::rules::kronrod::GaussKronrod;

    #[test]
    fn moments_match_direct_quadrature() {
        for p in [0.0, 1e-9, 1e-8, 1e-3, 2.0, 6.3802, -7.5, 14.3725, 23.9, 24.0, -24.1, 90.0] {
            for (k, moment) in oscillatory(p).into_iter().enumerate() {
                let wave = if k % 2 == 0 { f64::cos } else { f64::sin };
                let mut f = |t: f64| wave(p * t.cos()) * (k as f64 * t).cos() * t.sin();
                let edge = |i: i32| core::f64::consts::PI * f64::from(i) / 8.0;
                let panel = |i| GaussKronrod::<30>::estimate(&mut f, edge(i), edge(i + 1)).value;
                let direct: f64 = (0..8).map(panel).sum();
                assert!((moment - direct).abs() < 5e-15, "p = {p}, k = {k}: {moment} {direct}");
            }
        }
    }
}
