//! Modified Clenshaw-Curtis rules: Chebyshev moments of the weight functions.
//!
//! The smooth factor of an integrand is expanded in Chebyshev polynomials, and each of those is
//! integrated against the weight exactly.

mod oscillatory;
mod singular;
mod tables;
mod transform;

pub(crate) use oscillatory::oscillatory;
pub(crate) use singular::{AlgebraicMoments, cauchy};

use super::real::Real;
use core::array::from_fn;
use tables::{COSINES, SHORT_COSINES};
use transform::cosine_sums;

const DEGREE: usize = 24;
const HALF: usize = DEGREE / 2;
/// The number of samples, of coefficients and of moments.
pub(crate) const TERMS: usize = DEGREE + 1;

/// The integrals over [-1, 1] of a weight times each Chebyshev polynomial.
pub(crate) type Moments<T> = [T; TERMS];

/// The Chebyshev coefficients of the interpolants of degree 12 and 24.
pub(crate) struct Series<T> {
    pub coarse: [T; HALF + 1],
    pub fine: [T; TERMS],
}

impl<T: Real> Series<T> {
    /// Expands `f` on [a, b], sampling it where GSL does: at both ends exactly.
    #[inline]
    pub fn of(f: impl FnMut(T) -> T, a: T, b: T) -> Self {
        Self::sample(f, T::HALF * (b + a), T::HALF * (b - a), (a, b), &SHORT_COSINES)
    }

    /// The same as Fortran does it: the ends are found from the centre, and rounding can move them.
    #[inline]
    pub fn about_centre(f: impl FnMut(T) -> T, a: T, b: T) -> Self {
        let (centre, radius) = (T::HALF * (b + a), T::HALF * (b - a));
        Self::sample(f, centre, radius, (centre - radius, centre + radius), &COSINES)
    }

    #[inline(always)]
    fn sample(
        mut f: impl FnMut(T) -> T,
        centre: T,
        radius: T,
        (a, b): (T, T),
        nodes: &[f64; HALF + 1],
    ) -> Self {
        let mut samples = [T::ZERO; TERMS];
        samples[0] = T::HALF * f(b);
        samples[HALF] = f(centre);
        samples[DEGREE] = T::HALF * f(a);
        for j in 1..HALF {
            let offset = radius * T::of(nodes[j]);
            samples[j] = f(centre + offset);
            samples[DEGREE - j] = f(centre - offset);
        }
        Self::transform(&samples, nodes)
    }

    /// From the values at cos(j pi / 24), the first and the last of them halved.
    pub fn from_samples(samples: &[T; TERMS]) -> Self {
        Self::transform(samples, &COSINES)
    }

    #[inline(always)]
    fn transform(samples: &[T; TERMS], cosines: &[f64; HALF + 1]) -> Self {
        // The nodes of even j alone give the coarse series. With those of odd j, by a sum and a
        // difference, they give coefficients k and 24 - k of the fine one.
        let (even, odd) = cosine_sums(samples, cosines);
        let scale = T::of(2.0 / DEGREE as f64);
        let mut coarse = even.map(|sum| sum * (scale + scale));
        let mut fine = [even[HALF] * scale; TERMS];
        for k in 0..HALF {
            (fine[k], fine[DEGREE - k]) = ((even[k] + odd[k]) * scale, (even[k] - odd[k]) * scale);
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
