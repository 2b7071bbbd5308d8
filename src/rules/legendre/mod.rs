//! The explicit interpolant in orthonormal Legendre polynomials.

mod tables;

pub(crate) use tables::{NEWTON_NORMS, OLD_NEWTON_AT_NODES};

use super::interpolatory::{Span, clenshaw_curtis, norm};
use super::trigonometry::sin;
use crate::Status;
use core::f64::consts::{FRAC_1_SQRT_2, FRAC_PI_2, SQRT_2};
use tables::RECURRENCE;

/// The coefficients of a series, and a zero after the last for the recurrence to read.
type Series = [f64; Interpolant::MAX_POINTS + 1];
const ZERO: Series = [0.0; Interpolant::MAX_POINTS + 1];

/// A polynomial on an interval, as `g(t) = Σ c[k] p[k](t)`. The interval is mapped to `t` in
/// [-1, 1], where the Legendre polynomials `p[k]` are orthonormal.
///
/// ```
/// use quadrel::estimators::Interpolant;
///
/// let g = Interpolant::fit(f64::exp, 0.0, 2.0, 21)?;
/// assert!((g.evaluate(0.5) - 0.5f64.exp()).abs() < 1e-14);
/// assert!((g.left_half().integral() - 1f64.exp_m1()).abs() < 1e-14);
/// # Ok::<(), quadrel::Status>(())
/// ```
#[derive(Clone, Debug, PartialEq)]
pub struct Interpolant {
    span: Span,
    series: Series,
    len: usize,
}

impl Interpolant {
    /// The most points, and so coefficients.
    pub const MAX_POINTS: usize = 65;

    /// Interpolates `f` at so many Clenshaw-Curtis nodes, which include the limits.
    ///
    /// # Errors
    /// `InvalidLimits` unless `a < b` and both are finite, `InvalidSize` unless there are from 2
    /// to [`Self::MAX_POINTS`] points, and `NotFinite` if a sample is not finite or would overflow.
    pub fn fit(
        mut f: impl FnMut(f64) -> f64,
        a: f64,
        b: f64,
        points: usize,
    ) -> Result<Self, Status> {
        let span = ascending(a, b)?;
        if !(2..=Self::MAX_POINTS).contains(&points) {
            return Err(Status::InvalidSize);
        }
        let (mut nodes, mut values) = (ZERO, ZERO);
        let degree = (points - 1) as f64;
        for j in 0..points {
            nodes[j] = sin(FRAC_PI_2 * ((2.0 * j as f64 - degree) / degree));
            values[j] = f(span.at(nodes[j]));
        }
        if !span.admits(&values) {
            return Err(Status::NotFinite);
        }
        Ok(Self::through(span, &nodes[..points], &values[..points]))
    }

    /// The polynomial with these coefficients.
    ///
    /// # Errors
    /// As for [`Self::fit`], except that one coefficient is enough.
    pub fn from_coefficients(a: f64, b: f64, coefficients: &[f64]) -> Result<Self, Status> {
        let (span, len) = (ascending(a, b)?, coefficients.len());
        if !(1..=Self::MAX_POINTS).contains(&len) {
            return Err(Status::InvalidSize);
        }
        if !span.admits(coefficients) {
            return Err(Status::NotFinite);
        }
        let mut series = ZERO;
        series[..len].copy_from_slice(coefficients);
        Ok(Self { span, series, len })
    }

    /// The interpolant of values at Clenshaw-Curtis nodes. It is found as a Chebyshev series, for
    /// which there is a formula, and summed by Clenshaw's recurrence with series for numbers.
    pub(crate) fn through(span: Span, nodes: &[f64], values: &[f64]) -> Self {
        let len = values.len();
        let (mut series, mut previous) = (&mut { ZERO }, &mut { ZERO });
        for k in (0..len).rev() {
            let factor = if k == 0 { 1.0 } else { 2.0 };
            for (j, entry) in previous[..len - k].iter_mut().enumerate() {
                *entry = factor * times_t(series, j) - *entry;
            }
            let halved = if k == 0 || k == len - 1 { 0.5 } else { 1.0 };
            previous[0] += SQRT_2 * halved * clenshaw_curtis::coefficient(k, nodes, values);
            (series, previous) = (previous, series);
        }
        Self { span, series: *series, len }
    }

    /// The interval's limits.
    pub fn limits(&self) -> (f64, f64) {
        (self.span.a, self.span.b)
    }

    /// The coefficients, from degree zero up.
    pub fn coefficients(&self) -> &[f64] {
        &self.series[..self.len]
    }

    /// The polynomial's value at a point. Outside the interval it is an extrapolation.
    pub fn evaluate(&self, x: f64) -> f64 {
        self.at_node(((x - self.span.a) - (self.span.b - x)) / self.span.width())
    }

    pub(crate) fn at_node(&self, t: f64) -> f64 {
        let (mut p, mut previous, mut sum) = (FRAC_1_SQRT_2, 0.0, 0.0);
        for (k, coefficient) in self.coefficients().iter().enumerate() {
            sum += coefficient * p;
            (p, previous) = ((t * p - RECURRENCE[k] * previous) / RECURRENCE[k + 1], p);
        }
        sum
    }

    /// The integral over the interval.
    pub fn integral(&self) -> f64 {
        self.span.radius() * SQRT_2 * self.series[0]
    }

    /// The L2 norm over `t` in [-1, 1], which is that of the coefficients.
    pub fn norm(&self) -> f64 {
        norm(self.coefficients())
    }

    /// `‖c - c'‖`, for another polynomial on the same interval.
    pub(crate) fn distance(&self, other: &Self) -> f64 {
        let difference: Series = core::array::from_fn(|k| self.series[k] - other.series[k]);
        norm(&difference[..self.len.max(other.len)])
    }

    /// The same polynomial on the left half of its interval.
    pub fn left_half(&self) -> Self {
        self.restricted(self.span.halves()[0], -1.0)
    }

    /// The same polynomial on the right half of its interval.
    pub fn right_half(&self) -> Self {
        self.restricted(self.span.halves()[1], 1.0)
    }

    /// Runs the recurrence of `at_node` with the series of `(t + side) / 2` for `t`. Each `p` is
    /// then a column of the paper's matrix T.
    fn restricted(&self, span: Span, side: f64) -> Self {
        let (mut p, mut previous, mut series) = (&mut { ZERO }, &mut { ZERO }, ZERO);
        p[0] = 1.0;
        series[0] = self.series[0];
        for k in 1..self.len {
            for j in 0..=k {
                let product = 0.5 * (times_t(p, j) + side * p[j]);
                previous[j] = (product - RECURRENCE[k - 1] * previous[j]) / RECURRENCE[k];
                series[j] += self.series[k] * previous[j];
            }
            (p, previous) = (previous, p);
        }
        Self { span, series, len: self.len }
    }
}

/// Coefficient `j` of `t` times a series.
#[inline]
fn times_t(series: &Series, j: usize) -> f64 {
    let from_below = if j == 0 { 0.0 } else { RECURRENCE[j] * series[j - 1] };
    from_below + RECURRENCE[j + 1] * series[j + 1]
}

fn ascending(a: f64, b: f64) -> Result<Span, Status> {
    let span = Span::between(a, b)?;
    if span.b == a { Err(Status::InvalidLimits) } else { Ok(span) }
}
