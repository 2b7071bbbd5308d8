//! The nine classical weight functions: their domains, recurrences and integrals.

use crate::rules::real::Real;
use Family::*;
use core::f64::consts::PI;

/// The form of a weight function, in the parameters of a [`Weight`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Family {
    /// 1, from `a` to `b`.
    Legendre,
    /// `((b - x) (x - a))^(-1/2)` on `(a, b)`.
    Chebyshev,
    /// `((b - x) (x - a))^(1/2)` on `(a, b)`.
    Chebyshev2,
    /// `((b - x) (x - a))^alpha` on `(a, b)`.
    Gegenbauer,
    /// `(b - x)^alpha (x - a)^beta` on `(a, b)`.
    Jacobi,
    /// `(x - a)^alpha exp(-b (x - a))` from `a` up.
    Laguerre,
    /// `|x - a|^alpha exp(-b (x - a)^2)` on the whole line.
    Hermite,
    /// `|x - (a + b) / 2|^alpha` on `(a, b)`.
    Exponential,
    /// `(x - a)^alpha (x + b)^beta` from `a` up.
    Rational,
}

/// A weight function. The parameters that its family does not name are ignored.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Weight {
    /// The form of the function.
    pub family: Family,
    /// The lower limit, or for [`Family::Hermite`] the centre.
    pub a: f64,
    /// The upper limit, or on an infinite range the parameter of the decay.
    pub b: f64,
    /// The first exponent, above -1.
    pub alpha: f64,
    /// The second exponent: above -1 for [`Family::Jacobi`], and for a [`Family::Rational`] rule
    /// of `n` points below `-alpha - 2 n`.
    pub beta: f64,
}

/// Why a weight has no rule.
#[derive(Clone, Copy)]
pub(crate) enum Fault {
    NotFinite,
    EmptyRange,
    ReversedRange,
    NoDecay,
    Alpha,
    AlphaOrBeta,
    TooFewMoments,
    PoleInRange,
}

/// The gamma function overflows a little beyond this.
const MAX_GAMMA_ARGUMENT: f64 = 170.0;

/// Up to here its logarithm is too small to cost digits, and is several times quicker to find.
const SMALL_GAMMA_ARGUMENT: f64 = 12.0;

impl Weight {
    /// Whether a rule of this size exists. The order of the tests is GSL's.
    pub(crate) fn check(&self, size: usize) -> Result<(), Fault> {
        let (family, a, b) = (self.family, self.a, self.b);
        let (alpha, beta) = self.exponents();
        let require = |holds: bool, fault| if holds { Ok(()) } else { Err(fault) };
        let is_finite = |x: f64| x.abs().to_bits() < f64::INFINITY.to_bits();
        require([a, b, alpha, beta].into_iter().all(is_finite), Fault::NotFinite)?;

        if let Laguerre | Hermite = family {
            require(b > 0.0, Fault::NoDecay)?;
        } else {
            require((0.5 * b - 0.5 * a).abs() > 0.5 * f64::EPSILON, Fault::EmptyRange)?;
            require(a < b || matches!(family, Legendre | Rational), Fault::ReversedRange)?;
        }
        require(family != Jacobi || alpha.min(beta) > -1.0, Fault::AlphaOrBeta)?;
        require(alpha > -1.0, Fault::Alpha)?;
        if family == Rational {
            require(alpha + beta + 2.0 * (size as f64) < 0.0, Fault::TooFewMoments)?;
            require(a > -b, Fault::PoleInRange)?;
        }
        Ok(())
    }

    /// The powers of the weight's two algebraic factors.
    pub(crate) fn exponents(&self) -> (f64, f64) {
        match self.family {
            Legendre => (0.0, 0.0),
            Chebyshev => (-0.5, -0.5),
            Chebyshev2 => (0.5, 0.5),
            Gegenbauer => (self.alpha, self.alpha),
            Jacobi | Rational => (self.alpha, self.beta),
            Laguerre | Hermite | Exponential => (self.alpha, 0.0),
        }
    }

    /// Each family has a standard variable `t`, with `x = shift + scale * t`.
    pub(crate) fn shift(&self) -> f64 {
        match self.family {
            Laguerre | Hermite | Rational => self.a,
            _ => 0.5 * self.a + 0.5 * self.b,
        }
    }

    pub(crate) fn scale(&self) -> f64 {
        match self.family {
            Laguerre => 1.0 / self.b,
            Hermite => 1.0 / Real::sqrt(self.b),
            Rational => self.a + self.b,
            _ => 0.5 * self.b - 0.5 * self.a,
        }
    }

    /// The integral of the weight, were this its scale.
    pub(crate) fn mass(&self, scale: f64) -> f64 {
        let (alpha, beta) = self.exponents();
        let (p, q) = (alpha + 1.0, beta + 1.0);
        match self.family {
            Legendre => 2.0 * scale,
            Chebyshev => PI,
            Chebyshev2 => 0.5 * PI * scale * scale,
            Gegenbauer | Jacobi => gamma_product(p, Some(q), 2.0 * scale, p + beta),
            Laguerre => gamma_product(p, None, scale, p),
            Hermite => gamma_product(0.5 * p, None, scale, p),
            Exponential => 2.0 / p * Real::powf(scale, p),
            Rational => gamma_product(p, Some(-p - beta), scale, p + beta),
        }
    }

    /// Fills in the recurrence of the orthonormal polynomials in the standard variable.
    pub(crate) fn recurrence(&self, diagonal: &mut [f64], beside: &mut [f64]) {
        let (alpha, beta) = self.exponents();
        let size = diagonal.len();
        for (i, (diagonal, beside)) in diagonal.iter_mut().zip(beside).enumerate() {
            let (k, next) = (i as f64, i as f64 + 1.0);
            let bumped = if i % 2 == 0 { next + alpha } else { next };
            let (middle, square) = match self.family {
                Legendre => (0.0, next * next / (4.0 * next * next - 1.0)),
                Laguerre => (k + next + alpha, next * (next + alpha)),
                Hermite => (0.0, 0.5 * bumped),
                Exponential => {
                    let odd = k + next + alpha;
                    (0.0, bumped / odd * (bumped / (odd + 2.0)))
                }
                Rational => {
                    let chain = Chain { alpha, beta };
                    // The weight may have too few moments for a polynomial beyond the last.
                    let square = if i + 1 < size { chain.up(k) * chain.down(next) } else { 0.0 };
                    (-chain.up(k) - chain.down(k), square)
                }
                Chebyshev | Chebyshev2 | Gegenbauer | Jacobi => {
                    let chain = Chain { alpha, beta };
                    let taper =
                        if i == 0 { 1.0 } else { (alpha + beta) / nonzero(chain.sum(k + k)) };
                    let middle = (beta - alpha) / chain.sum(next + next) * taper;
                    (middle, 4.0 * chain.up(k) * chain.down(next))
                }
            };
            (*diagonal, *beside) = (middle, Real::sqrt(square));
        }
    }
}

/// The continued fraction of the weight `t^alpha (1 - t)^beta`. Its Jacobi matrix has
/// `up(k) + down(k)` on the diagonal, and the root of `up(k) down(k + 1)` beside it.
struct Chain {
    alpha: f64,
    beta: f64,
}

impl Chain {
    /// `k + alpha + beta`, with no cancellation when both exponents are near -1.
    fn sum(&self, k: f64) -> f64 {
        (self.alpha + 1.0) + (self.beta + 1.0) + (k - 2.0)
    }

    fn up(&self, k: f64) -> f64 {
        let first = (k + 1.0 + self.alpha) / self.sum(2.0 * k + 2.0);
        // At k = 0 the second factor is 1, but may read 0 / 0.
        first * nonzero(self.sum(k + 1.0)) / nonzero(self.sum(2.0 * k + 1.0))
    }

    fn down(&self, k: f64) -> f64 {
        k / nonzero(self.sum(2.0 * k)) * (k + self.beta) / nonzero(self.sum(2.0 * k + 1.0))
    }
}

/// Guards a divisor by its value: a guard by a branch may be compiled into a speculative
/// division, and that into a trap.
fn nonzero(x: f64) -> f64 {
    if x == 0.0 { 1.0 } else { x }
}

/// `base^power` times the gamma function of `p`, or with a `q` the beta function of both.
fn gamma_product(p: f64, q: Option<f64>, base: f64, power: f64) -> f64 {
    let sum = p + q.unwrap_or(0.0);
    let binades = power.abs() * (f64::from(libm::ilogb(base)).abs() + 1.0);
    let in_range = sum < MAX_GAMMA_ARGUMENT && binades < f64::from(f64::MAX_EXP);
    if in_range && sum > SMALL_GAMMA_ARGUMENT {
        let rest = q.map_or(1.0, |q| libm::tgamma(q) / libm::tgamma(sum));
        return libm::tgamma(p) * rest * Real::powf(base, power);
    }
    let logarithm = libm::lgamma(p) + q.map_or(0.0, |q| libm::lgamma(q) - libm::lgamma(sum));
    if in_range {
        libm::exp(logarithm) * Real::powf(base, power)
    } else {
        libm::exp(logarithm + power * Real::ln(base))
    }
}
