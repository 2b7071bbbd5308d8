//! Modified Clenshaw-Curtis rules: Chebyshev moments of the weight functions.
//!
//! The smooth factor of an integrand is expanded in Chebyshev polynomials, and each of those is
//! integrated against the weight exactly.

mod oscillatory;
mod singular;
mod tables;

pub(crate) use oscillatory::oscillatory;
pub(crate) use singular::{AlgebraicMoments, cauchy};

use super::real::Real;
use core::array::from_fn;
use tables::COSINES;

const DEGREE: usize = 24;
const HALF: usize = DEGREE / 2;
/// The number of samples, of coefficients and of moments.
pub(crate) const TERMS: usize = DEGREE + 1;

/// The integrals over [-1, 1] of a weight times each Chebyshev polynomial.
pub(crate) type Moments<T> = [T; TERMS];

/// `WAVES[j][k]` is cos(j k pi / 24).
const WAVES: [[f64; HALF + 1]; HALF + 1] = {
    let mut waves = [[0.0; HALF + 1]; HALF + 1];
    let mut at = 0;
    while at < (HALF + 1) * (HALF + 1) {
        let (j, k) = (at / (HALF + 1), at % (HALF + 1));
        let angle = DEGREE - (j * k % (2 * DEGREE)).abs_diff(DEGREE);
        waves[j][k] = if angle <= HALF { COSINES[angle] } else { -COSINES[DEGREE - angle] };
        at += 1;
    }
    waves
};

/// The Chebyshev coefficients of the interpolants of degree 12 and 24.
pub(crate) struct Series<T> {
    pub coarse: [T; HALF + 1],
    pub fine: [T; TERMS],
}

impl<T: Real> Series<T> {
    /// Expands `f` on [a, b], sampling it at both ends.
    #[inline]
    pub fn of(f: impl FnMut(T) -> T, a: T, b: T) -> Self {
        Self::sample(f, T::HALF * (b + a), T::HALF * (b - a), (a, b))
    }

    /// The same with the ends found from the centre, so that rounding can move them.
    #[inline]
    pub fn about_centre(f: impl FnMut(T) -> T, a: T, b: T) -> Self {
        let (centre, radius) = (T::HALF * (b + a), T::HALF * (b - a));
        Self::sample(f, centre, radius, (centre - radius, centre + radius))
    }

    #[inline(always)]
    fn sample(mut f: impl FnMut(T) -> T, centre: T, radius: T, (a, b): (T, T)) -> Self {
        let mut samples = [T::ZERO; TERMS];
        samples[0] = T::HALF * f(b);
        samples[HALF] = f(centre);
        samples[DEGREE] = T::HALF * f(a);
        for j in 1..HALF {
            let offset = radius * T::of(COSINES[j]);
            samples[j] = f(centre + offset);
            samples[DEGREE - j] = f(centre - offset);
        }
        Self::from_samples(&samples)
    }

    /// From the values at cos(j pi / 24), the first and the last of them halved.
    pub fn from_samples(samples: &[T; TERMS]) -> Self {
        // Even coefficients see only the even part of f, and odd ones the odd part. The nodes
        // of even and of odd j are summed apart: the former alone give the coarse series, and
        // the sum and difference of the two give coefficients k and 24 - k of the fine one.
        let mut sums = [[T::ZERO; HALF + 1]; 2];
        let mut add = |j: usize, parts: [T; 2]| {
            for (k, sum) in sums[j % 2].iter_mut().enumerate() {
                *sum += parts[k % 2] * T::of(WAVES[j][k]);
            }
        };
        let parts = |j: usize| [samples[j] + samples[DEGREE - j], samples[j] - samples[DEGREE - j]];
        add(HALF, [samples[HALF], T::ZERO]);
        for pair in 0..HALF / 2 {
            add(2 * pair, parts(2 * pair));
            add(2 * pair + 1, parts(2 * pair + 1));
        }

        let [shared, added] = sums;
        let scale = T::of(2.0 / DEGREE as f64);
        let mut coarse = shared.map(|sum| sum * (scale + scale));
        let mut fine = [T::ZERO; TERMS];
        for k in 0..=HALF {
            fine[k] = (shared[k] + added[k]) * scale;
            fine[DEGREE - k] = (shared[k] - added[k]) * scale;
        }
        [coarse[0], coarse[HALF]] = [coarse[0] * T::HALF, coarse[HALF] * T::HALF];
        [fine[0], fine[DEGREE]] = [fine[0] * T::HALF, fine[DEGREE] * T::HALF];
        Self { coarse, fine }
    }

    /// The integral against a weight, and its distance from that of the coarse series.
    #[inline]
    pub fn integrate(&self, moments: &Moments<T>) -> (T, T) {
        let dot = |series: &[T]| series.iter().zip(moments).fold(T::ZERO, |s, (&c, &m)| s + c * m);
        let value = dot(&self.fine);
        (value, (value - dot(&self.coarse)).abs())
    }

    /// The coarse series up to its last term and the fine one from there on, with that last term
    /// counted in both; and the distance of this from the integral of the coarse series.
    pub fn integrate_spliced(&self, moments: &Moments<T>) -> (T, T) {
        let add = |sum: T, (&coefficient, &moment): (&T, &T)| sum + coefficient * moment;
        let coarse = self.coarse.iter().zip(moments).fold(T::ZERO, add);
        let value = self.fine.iter().zip(moments).skip(HALF).fold(coarse, add);
        (value, (value - coarse).abs())
    }

    /// As [`Self::integrate`], for the even and the odd terms apart.
    #[inline]
    pub fn integrate_by_parity(&self, moments: &Moments<T>) -> [(T, T); 2] {
        from_fn(|parity| {
            let dot = |series: &[T]| {
                let terms = (0..(series.len() + 1 - parity) / 2).rev().map(|i| 2 * i + parity);
                terms.fold(T::ZERO, |sum, k| sum + series[k] * moments[k])
            };
            let value = dot(&self.fine);
            (value, (value - dot(&self.coarse)).abs())
        })
    }

    /// A bound on the size of the fine interpolant.
    #[inline]
    pub fn bound(&self) -> T {
        let pair = |i: usize| self.fine[2 * i].abs() + self.fine[2 * i + 1].abs();
        (0..HALF).rev().fold(self.fine[DEGREE].abs(), |sum, i| sum + pair(i))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_chebyshev_polynomial_is_its_own_series() {
        for degree in 0..TERMS {
            let series = Series::of(|x: f64| (degree as f64 * x.acos()).cos(), -1.0, 1.0);
            let alias = degree.min(DEGREE - degree);
            for (found, expected) in [(&series.fine[..], degree), (&series.coarse[..], alias)] {
                for (k, coefficient) in found.iter().enumerate() {
                    assert!((coefficient - f64::from(k == expected)).abs() < 1e-14);
                }
            }
        }
    }
}
