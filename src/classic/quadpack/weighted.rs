//! Local rules for weighted integrands. Each uses modified Clenshaw-Curtis where its weight is
//! difficult, and the 15-point Gauss-Kronrod pair on the product elsewhere.

use super::dialect::Dialect;
use super::local::LocalRule;
use crate::rules::kronrod::{Estimate, GaussKronrod, short_estimate};
use crate::rules::moments::{self, AlgebraicMoments, Moments, Series, TERMS};
use crate::rules::real::Real;
use core::marker::PhantomData;

/// A pole within this many radii of an interval's centre is near it.
const NEAR_POLE: f64 = 1.1;
/// Up to this many radians from centre to end, a weight is not treated as oscillating.
const SLOW_PHASE: f64 = 2.0;

#[inline(always)]
fn kronrod<T: Real, D: Dialect>(mut f: impl FnMut(T) -> T, a: T, b: T) -> Estimate<T> {
    if D::IS_GSL { GaussKronrod::<7>::estimate(&mut f, a, b) } else { short_estimate(f, a, b) }
}

#[inline(always)]
fn series<T: Real, D: Dialect>(f: impl FnMut(T) -> T, a: T, b: T) -> Series<T> {
    if D::IS_GSL { Series::of(f, a, b) } else { Series::about_centre(f, a, b) }
}

/// An estimate whose error says nothing about round-off, which `spread == error` signals.
fn untelling<T: Real>(value: T, error: T) -> Estimate<T> {
    Estimate { value, error, magnitude: value.abs(), spread: error }
}

/// f(x) / (x - pole).
pub(crate) struct Cauchy<T, F, D> {
    f: F,
    pole: T,
    dialect: PhantomData<D>,
}

impl<T: Real, F, D> Cauchy<T, F, D> {
    pub fn new(f: F, pole: T) -> Self {
        Self { f, pole, dialect: PhantomData }
    }
}

impl<T: Real, F: FnMut(T) -> T, D: Dialect> LocalRule<T> for Cauchy<T, F, D> {
    fn estimate(&mut self, a: T, b: T, _level: usize) -> Estimate<T> {
        let Self { f, pole, .. } = self;
        let scaled = (T::TWO * *pole - b - a).saturating_div(b - a);
        if D::IS_GSL && scaled.abs() > T::of(NEAR_POLE) {
            return kronrod::<T, D>(|x| f(x) / (x - *pole), a, b);
        } else if !D::IS_GSL && scaled.abs() >= T::of(NEAR_POLE) {
            return kronrod::<T, D>(|x| f(x) * (T::ONE / (x - *pole)), a, b);
        }
        // Scaling can round a pole that is next to an end onto it.
        let is_on_end = scaled.abs() == T::ONE;
        let (above, below) =
            if is_on_end { (b - *pole, *pole - a) } else { (T::ONE - scaled, T::ONE + scaled) };
        let moments = moments::cauchy(scaled, above.saturating_div(below).abs().ln());
        let (value, error) = series::<T, D>(f, a, b).integrate(&moments);
        untelling(value, error)
    }

    /// Keeps the pole well inside one part.
    fn split_point(&self, a: T, b: T) -> T {
        let middle = T::HALF * (a + b);
        if self.pole > a && self.pole <= middle {
            T::HALF * (self.pole + b)
        } else if self.pole > middle && self.pole < b {
            T::HALF * (a + self.pole)
        } else {
            middle
        }
    }
}

/// The factor d^exponent, or that times log d, where d is the distance from one end.
#[derive(Clone, Copy)]
pub(crate) struct End<'a, T> {
    pub at: T,
    pub exponent: T,
    pub has_logarithm: bool,
    /// Whether the logarithm is integrated by [`Series::integrate_spliced`].
    pub is_spliced: bool,
    pub power_moments: &'a Moments<T>,
    pub logarithmic_moments: &'a Moments<T>,
}

impl<T: Real> End<'_, T> {
    fn is_singular(&self) -> bool {
        self.exponent != T::ZERO || self.has_logarithm
    }

    #[inline(always)]
    fn times(&self, factor: T, distance: T) -> T {
        self.times_logarithm(self.times_power(factor, distance), distance)
    }

    #[inline(always)]
    fn times_power(&self, factor: T, distance: T) -> T {
        if self.exponent == T::ZERO { factor } else { factor * distance.powf(self.exponent) }
    }

    #[inline(always)]
    fn times_logarithm(&self, factor: T, distance: T) -> T {
        if self.has_logarithm { factor * distance.ln() } else { factor }
    }

    /// Integrates a series against this factor, over an interval that touches the end.
    fn integrate(&self, series: &Series<T>, width: T) -> Estimate<T> {
        let scale = (T::HALF * width).powf(self.exponent + T::ONE);
        let (value, error) = series.integrate(self.power_moments);
        if !self.has_logarithm {
            return untelling(scale * value, scale * error);
        }
        // log d = log width + log(d / width).
        let outer = scale * width.ln();
        let (inner, inner_error) = if self.is_spliced {
            series.integrate_spliced(self.logarithmic_moments)
        } else {
            series.integrate(self.logarithmic_moments)
        };
        untelling(outer * value + scale * inner, (outer * error).abs() + scale * inner_error)
    }
}

/// A range, with an algebraic-logarithmic factor at each end.
#[derive(Clone, Copy)]
pub(crate) struct Ends<'a, T> {
    pub lower: End<'a, T>,
    pub upper: End<'a, T>,
}

impl<'a, T: Real> Ends<'a, T> {
    /// Each argument gives the lower end's, then the upper end's.
    pub fn new(
        range: [T; 2],
        exponents: [T; 2],
        logarithms: [bool; 2],
        moments: &'a [AlgebraicMoments<T>; 2],
    ) -> Self {
        let [lower, upper] = [0, 1].map(|end| End {
            at: range[end],
            exponent: exponents[end],
            has_logarithm: logarithms[end],
            is_spliced: false,
            power_moments: &moments[end].power,
            logarithmic_moments: &moments[end].logarithmic,
        });
        Self { lower, upper }
    }

    /// The product of both factors.
    #[inline(always)]
    pub fn at<D: Dialect>(&self, x: T) -> T {
        let Self { lower, upper } = self;
        let (below, above) = (x - lower.at, upper.at - x);
        if D::IS_GSL {
            return upper.times(lower.times(T::ONE, below), above);
        }
        let powers = upper.times_power(lower.times_power(T::ONE, below), above);
        upper.times_logarithm(lower.times_logarithm(powers, below), above)
    }

    /// With a logarithm at the lower end alone, the original mixes up its two series. That costs
    /// accuracy, which its error estimate owns up to, and it changes which intervals are bisected.
    #[cfg(feature = "ffi-quadpack")]
    pub fn with_fortran_slip(mut self) -> Self {
        self.lower.is_spliced = !self.upper.has_logarithm;
        self
    }
}

/// f(x) times the factors at both ends.
pub(crate) struct Algebraic<'a, T, F, D> {
    f: F,
    ends: &'a Ends<'a, T>,
    dialect: PhantomData<D>,
}

impl<'a, T, F, D> Algebraic<'a, T, F, D> {
    pub fn new(f: F, ends: &'a Ends<'a, T>) -> Self {
        Self { f, ends, dialect: PhantomData }
    }
}

impl<T: Real, F: FnMut(T) -> T, D: Dialect> LocalRule<T> for Algebraic<'_, T, F, D> {
    fn estimate(&mut self, a: T, b: T, _level: usize) -> Estimate<T> {
        let (f, ends @ Ends { lower, upper }) = (&mut self.f, self.ends);
        if a == lower.at && lower.is_singular() {
            let smooth = |x| upper.times(T::ONE, upper.at - x) * f(x);
            return lower.integrate(&series::<T, D>(smooth, a, b), b - a);
        }
        if b == upper.at && upper.is_singular() {
            let smooth = |x| lower.times(T::ONE, x - lower.at) * f(x);
            return upper.integrate(&series::<T, D>(smooth, a, b), b - a);
        }
        kronrod::<T, D>(|x| ends.at::<D>(x) * f(x), a, b)
    }

    fn parts(&mut self, [a, middle, b]: [T; 3], level: usize) -> [Estimate<T>; 2] {
        let parts = [self.estimate(a, middle, level), self.estimate(middle, b, level)];
        // Fortran looks for round-off only away from the ends, singular or not.
        let is_at_end = a == self.ends.lower.at || b == self.ends.upper.at;
        if !D::IS_GSL && is_at_end { parts.map(|p| untelling(p.value, p.error)) } else { parts }
    }
}

/// cos(frequency x) or sin(frequency x).
#[derive(Clone, Copy)]
pub(crate) struct Wave<T> {
    pub frequency: T,
    pub is_sine: bool,
}

impl<T: Real> Wave<T> {
    #[inline(always)]
    pub fn at(self, x: T) -> T {
        let angle = self.frequency * x;
        if self.is_sine { angle.sin() } else { angle.cos() }
    }
}

/// Whether an interval is too short to hold much oscillation.
pub(super) fn is_slow<T: Real>(frequency: T, width: T) -> bool {
    T::HALF * width * frequency <= T::of(SLOW_PHASE)
}

/// The oscillatory moments, which all intervals of one level share.
pub(crate) trait MomentTable<T> {
    /// Whether there are moments for this level.
    fn reaches(&self, level: usize) -> bool;
    /// `phase` is the frequency times the radius of that level's intervals.
    fn moments(&mut self, level: usize, phase: T) -> &Moments<T>;
}

/// Fortran's table, filled on demand: a column-major matrix with one row for each level.
pub(crate) struct MomentCache<'a, T> {
    matrix: &'a mut [T],
    /// The levels that are stored for good. The row after them is scratch.
    pub filled: usize,
    /// The row last asked for, in one piece.
    row: Moments<T>,
}

impl<'a, T: Real> MomentCache<'a, T> {
    /// `matrix` must have at least one row.
    pub fn new(matrix: &'a mut [T], filled: usize) -> Self {
        Self { filled: filled.min(matrix.len() / TERMS - 1), matrix, row: [T::ZERO; TERMS] }
    }
}

impl<T: Real> MomentTable<T> for MomentCache<'_, T> {
    fn reaches(&self, _level: usize) -> bool {
        true
    }

    fn moments(&mut self, level: usize, phase: T) -> &Moments<T> {
        let rows = self.matrix.len() / TERMS;
        if level < self.filled {
            self.row = core::array::from_fn(|k| self.matrix[k * rows + level]);
            return &self.row;
        }
        self.row = moments::oscillatory(phase);
        for (k, &moment) in self.row.iter().enumerate() {
            self.matrix[k * rows + self.filled] = moment;
        }
        self.filled += usize::from(level == self.filled && level + 1 < rows);
        &self.row
    }
}

/// f(x) times a wave.
pub(crate) struct Oscillatory<'a, T, F, D> {
    f: F,
    wave: Wave<T>,
    table: &'a mut dyn MomentTable<T>,
    dialect: PhantomData<D>,
}

impl<'a, T, F, D> Oscillatory<'a, T, F, D> {
    pub fn new(f: F, wave: Wave<T>, table: &'a mut dyn MomentTable<T>) -> Self {
        Self { f, wave, table, dialect: PhantomData }
    }
}

impl<T: Real, F: FnMut(T) -> T, D: Dialect> LocalRule<T> for Oscillatory<'_, T, F, D> {
    const IS_OSCILLATORY: bool = true;

    fn estimate(&mut self, a: T, b: T, level: usize) -> Estimate<T> {
        let (f, wave @ Wave { frequency, is_sine }) = (&mut self.f, self.wave);
        let (centre, radius) = (T::HALF * (a + b), T::HALF * (b - a));
        let (phase, slow) = (frequency * radius, T::of(SLOW_PHASE));
        if phase.abs() < slow || (!D::IS_GSL && phase.abs() == slow) {
            return kronrod::<T, D>(|x| f(x) * wave.at(x), a, b);
        }

        // The wave about the centre, by the addition theorems.
        let (cos, sin) = (radius * (centre * frequency).cos(), radius * (centre * frequency).sin());
        let (even_factor, odd_factor) = if is_sine { (sin, cos) } else { (cos, -sin) };
        let moments = self.table.moments(level, phase);
        let series = series::<T, D>(f, a, b);
        let [even, odd] = series.integrate_by_parity(moments);
        Estimate {
            value: even_factor * even.0 + odd_factor * odd.0,
            error: (even_factor * even.1).abs() + (odd_factor * odd.1).abs(),
            magnitude: series.bound() * if D::IS_GSL { radius } else { radius.abs() },
            spread: T::MAX,
        }
    }

    fn reaches(&self, level: usize) -> bool {
        self.table.reaches(level)
    }
}
