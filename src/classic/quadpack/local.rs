//! What the drivers need of a rule, and the rules for an unweighted integrand.

use crate::rules::kronrod::{Estimate, GaussKronrod};
use crate::rules::real::Real;

/// An integrand and the means to estimate its integral over a subinterval.
pub(crate) trait LocalRule<T: Real> {
    const IS_OSCILLATORY: bool = false;

    /// `level` counts the bisections that led to [a, b].
    fn estimate(&mut self, a: T, b: T, level: usize) -> Estimate<T>;

    /// Estimates for the two parts of a bisection.
    #[inline(always)]
    fn parts(&mut self, [a, middle, b]: [T; 3], level: usize) -> [Estimate<T>; 2] {
        [self.estimate(a, middle, level), self.estimate(middle, b, level)]
    }

    #[inline(always)]
    fn split_point(&self, a: T, b: T) -> T {
        T::HALF * (a + b)
    }

    /// Whether the rule can be applied at this level.
    #[inline(always)]
    fn reaches(&self, _level: usize) -> bool {
        true
    }
}

/// An integrand under the Gauss-Kronrod pair with `N` Gauss points.
pub(crate) struct Kronrod<F, const N: usize, const INWARDS: bool = false>(pub F);

impl<T: Real, F: FnMut(T) -> T, const N: usize, const INWARDS: bool> LocalRule<T>
    for Kronrod<F, N, INWARDS>
{
    #[inline(always)]
    fn estimate(&mut self, a: T, b: T, _level: usize) -> Estimate<T> {
        GaussKronrod::<N>::whole::<T, INWARDS>(&mut self.0, a, b)
    }

    #[inline(always)]
    fn parts(&mut self, [a, middle, b]: [T; 3], _level: usize) -> [Estimate<T>; 2] {
        GaussKronrod::<N>::parts::<T, INWARDS>(&mut self.0, [a, middle, b])
    }
}

/// An infinite range.
#[derive(Clone, Copy)]
pub(crate) enum Infinite<T> {
    Above(T),
    Below(T),
    WholeLine,
}

impl<T: Real> Infinite<T> {
    /// The integrand on (0, 1] that has the same integral, with x at (1 - t) / t from the bound.
    #[inline(always)]
    pub fn map(self, mut f: impl FnMut(T) -> T) -> impl FnMut(T) -> T {
        move |t| {
            let distance = (T::ONE - t) / t;
            let y = match self {
                Self::Above(bound) => f(bound + distance),
                Self::Below(bound) => f(bound - distance),
                Self::WholeLine => f(distance) + f(-distance),
            };
            y / t / t
        }
    }
}
