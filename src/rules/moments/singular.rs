//! Moments of the singular weights, by recurrences that are stable forwards.

use super::{Moments, TERMS};
use crate::rules::real::Real;

/// Minus twice the integral of T(k), from k = 1 on.
const TWICE_AREAS: [f64; TERMS] = {
    let (mut areas, mut k) = ([0.0; TERMS], 2);
    while k < TERMS {
        areas[k] = 4.0 / (k * k - 1) as f64;
        k += 2;
    }
    areas
};

/// The principal values for the weight 1 / (x - pole), given the first: the logarithm of
/// |(1 - pole) / (1 + pole)|.
#[inline]
pub(crate) fn cauchy<T: Real>(pole: T, first: T) -> Moments<T> {
    let mut moments = [first; TERMS];
    moments[1] = T::TWO + first * pole;
    for k in 1..TERMS - 1 {
        // T(k+1) = 2 (x - pole) T(k) + 2 pole T(k) - T(k-1).
        moments[k + 1] = T::TWO * pole * moments[k] - moments[k - 1] - T::of(TWICE_AREAS[k]);
    }
    moments
}

/// The moments for a singularity at one end.
#[derive(Clone, Copy)]
pub(crate) struct AlgebraicMoments<T> {
    /// Of (1 + x)^exponent, or (1 - x)^exponent at the upper end.
    pub power: Moments<T>,
    /// Of that times log((1 + x) / 2), or log((1 - x) / 2).
    pub logarithmic: Moments<T>,
}

impl<T: Real> AlgebraicMoments<T> {
    /// For the lower and the upper end. The recurrences run in step, to overlap their divisions.
    pub fn at_ends(exponents: [T; 2]) -> [Self; 2] {
        let at_one = exponents.map(|exponent| T::TWO.powf(exponent + T::ONE));
        let mut ends = [Self { power: [T::ZERO; TERMS], logarithmic: [T::ZERO; TERMS] }; 2];
        for (end, Self { power, logarithmic }) in ends.iter_mut().enumerate() {
            let (plus_one, plus_two) = (exponents[end] + T::ONE, exponents[end] + T::TWO);
            power[0] = at_one[end] / plus_one;
            power[1] = power[0] * exponents[end] / plus_two;
            logarithmic[0] = -power[0] / plus_one;
            logarithmic[1] = -(T::TWO * at_one[end]) / (plus_two * plus_two) - logarithmic[0];
        }
        for k in 2..TERMS {
            let (n, previous) = (T::of(k as f64), T::of((k - 1) as f64));
            for (end, Self { power, logarithmic }) in ends.iter_mut().enumerate() {
                let carry = n * (n - (exponents[end] + T::TWO));
                let divisor = previous * (n + (exponents[end] + T::ONE));
                power[k] = -(at_one[end] + carry * power[k - 1]) / divisor;
                // The same recurrence, differentiated with respect to the exponent.
                logarithmic[k] = -(carry * logarithmic[k - 1] - n * power[k - 1]
                    + previous * power[k])
                    / divisor;
            }
        }
        let Self { power, logarithmic } = &mut ends[1];
        for odd in (1..TERMS).step_by(2) {
            (power[odd], logarithmic[odd]) = (-power[odd], -logarithmic[odd]);
        }
        ends
    }
}
