//! A cosine or sine with an exact phase, and its integrals against polynomials.

use super::saturating::product;
use crate::reliable::model::float::is_finite;
use crate::rules::moments::{TERMS, oscillatory};
use crate::rules::trigonometry::sin_cos;

/// The real part of `exp(i omega x)`, or the imaginary part.
#[derive(Clone, Copy)]
pub(super) struct Sinusoid {
    /// Not negative.
    pub(super) omega: f64,
    /// The multiples of the cosine and of the sine.
    mix: [f64; 2],
}

/// The value of a wave at a point, and a quarter of a cycle later.
type Phase = [f64; 2];

/// The phase `angle` further on.
fn advance([now, later]: Phase, angle: f64) -> Phase {
    let (sin, cos) = sin_cos(angle);
    [now * cos + later * sin, later * cos - now * sin]
}

impl Sinusoid {
    pub(super) fn cosine(omega: f64) -> Self {
        Self { omega: omega.abs(), mix: [1.0, 0.0] }
    }

    pub(super) fn sine(omega: f64) -> Self {
        Self { omega: omega.abs(), mix: [0.0, omega.signum()] }
    }

    pub(super) fn vanishes(self) -> bool {
        self.omega == 0.0 && self.mix[0] == 0.0
    }

    /// `None` if `omega * x` overflows. Its rounding error may be many cycles, and is put back.
    fn phase(self, x: f64) -> Option<Phase> {
        let angle = Some(product(self.omega, x)).filter(|&angle| is_finite(angle))?;
        Some(advance(advance(self.mix, angle), libm::fma(self.omega, x, -angle)))
    }

    /// `f` times the wave at `x`.
    pub(super) fn apply(self, f: f64, x: f64) -> f64 {
        product(f, self.phase(x).map_or(f64::INFINITY, |phase| phase[0]))
    }

    /// The radians in half of a stretch.
    pub(super) fn half_angle(self, [lower, upper]: [f64; 2]) -> f64 {
        product(self.omega, upper / 2.0 - lower / 2.0)
    }

    /// The integral over [-1, 1] of a Chebyshev series times the wave, as that runs from one of
    /// `ends` to the other. `None` if the phase overflows.
    pub(super) fn integrate(self, series: &[f64; TERMS], ends: [f64; 2]) -> Option<f64> {
        let (first, last) = (self.phase(ends[0])?, self.phase(ends[1])?);
        let angle = self.half_angle(ends);
        if angle < TERMS as f64 {
            let (centre, moments) = (advance(first, angle), oscillatory(angle));
            return Some((0..TERMS).rev().map(|k| series[k] * moments[k] * centre[k % 2]).sum());
        }
        let [at_first, at_last] = antiderivative_at_ends(series, angle);
        let dot = |one: [f64; 2], other: Phase| one[0] * other[0] + one[1] * other[1];
        Some(dot(at_last, last) - dot(at_first, first))
    }
}

/// Finds polynomials `u` and `v` such that `u w + v w'/angle` is an antiderivative of `series`
/// times a wave `w`, and gives both at -1 and at 1. The phase then enters only at the ends, where
/// it is exact. The recurrence is stable while the degree is below the angle.
fn antiderivative_at_ends(series: &[f64; TERMS], angle: f64) -> [[f64; 2]; 2] {
    let mut at_ends = [[0.0; 2]; 2];
    // The coefficients of u' and v' of this degree, and of the one above.
    let (mut slopes, mut above) = ([0.0; 2], [0.0; 2]);
    for k in (0..TERMS).rev() {
        let weight = if k == 0 { 0.5 } else { 1.0 };
        // u' - angle v = series, and v' + angle u = 0.
        let terms = [-weight * slopes[1] / angle, (weight * slopes[0] - series[k]) / angle];
        let below = [0, 1].map(|part| above[part] + (2 * k) as f64 * terms[part]);
        (slopes, above) = (below, slopes);
        for (part, term) in terms.into_iter().enumerate() {
            at_ends[0][part] += if k % 2 == 0 { term } else { -term };
            at_ends[1][part] += term;
        }
    }
    at_ends
}
