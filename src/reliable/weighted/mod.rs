//! Integrals of `f` times a singular or oscillating weight. `docs/weighted.md` explains the methods.
//!
//! Each weight divides the range into a few parts. Where the weight is tame the scalar call integrates
//! the product; elsewhere a polynomial stands in for `f`, and is integrated exactly.

mod algebraic;
mod assembly;
mod cauchy;
mod envelope;
mod filon;
mod fourier;
mod patch;
mod polynomial;
mod saturating;
mod wave;

use super::integrator::Integrator;
use super::model::float::is_finite;
use super::model::report::Report;
use crate::Status;
use algebraic::End;
use wave::Sinusoid;

/// The integrand, without its weight.
type Function<'a> = &'a mut dyn FnMut(f64) -> f64;

/// A factor of the integrand that [`Integrator::integrate_weighted`] treats exactly.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub enum Weight {
    /// `1 / (x - pole)`, as a principal value if the pole lies in the range.
    Cauchy {
        /// Any finite point but a limit.
        pole: f64,
    },
    /// `|x - a|^alpha * |b - x|^beta`, times the logarithm of either distance or both. An infinite
    /// limit must have the exponent zero and no logarithm.
    Algebraic {
        /// The exponent at `a`, above -1.
        alpha: f64,
        /// The exponent at `b`, above -1.
        beta: f64,
        /// Whether `ln |x - a|` is a factor.
        log_a: bool,
        /// Whether `ln |b - x|` is a factor.
        log_b: bool,
    },
    /// `cos(omega * x)`.
    Cosine {
        /// Any finite frequency.
        omega: f64,
    },
    /// `sin(omega * x)`.
    Sine {
        /// Any finite frequency.
        omega: f64,
    },
}

impl Weight {
    fn check(self, a: f64, b: f64) -> Result<(), Status> {
        let is_valid = match self {
            Self::Cauchy { pole } => is_finite(pole) && (a == b || (pole != a && pole != b)),
            Self::Cosine { omega } | Self::Sine { omega } => is_finite(omega),
            Self::Algebraic { alpha, beta, log_a, log_b } => {
                End::new(a, alpha, log_a).check()?;
                return End::new(b, beta, log_b).check();
            }
        };
        if is_valid { Ok(()) } else { Err(Status::InvalidWeight) }
    }
}

impl Integrator<'_, '_> {
    /// Integrates `f` times `weight` from `a` to `b`, with the promise of
    /// [`integrate`](crate::integrate): success means that the tolerance was met.
    ///
    /// The range is integrated in a few parts. Break points, the resolution and the budget hold
    /// for the whole. A monitor sees all the evaluations, but the value and error of the part in
    /// hand. A partition serves as storage and is left empty, so every start is cold.
    ///
    /// ```
    /// use quadrel::{Integrator, Tolerance, Weight};
    ///
    /// let report = Integrator::new(Tolerance::relative(1e-10))
    ///     .integrate_weighted(|x| 1.0 / x, Weight::Sine { omega: 3.0 }, 0.0, f64::INFINITY);
    /// assert!((report.result()? - std::f64::consts::FRAC_PI_2).abs() < 1e-10);
    /// # Ok::<(), quadrel::Status>(())
    /// ```
    #[inline]
    pub fn integrate_weighted(
        &mut self,
        mut f: impl FnMut(f64) -> f64,
        weight: Weight,
        a: f64,
        b: f64,
    ) -> Report {
        self.run_weighted(&mut f, weight, a, b)
    }

    fn run_weighted(&mut self, f: Function, weight: Weight, a: f64, b: f64) -> Report {
        if let Err(status) = self.check(a, b).and_then(|()| weight.check(a, b)) {
            return Report::immediate(status);
        }
        let report = assembly::settle(self, [a.min(b), a.max(b)], &mut |assembly| match weight {
            _ if a == b => Ok(()),
            Weight::Cauchy { pole } => cauchy::integrate(assembly, f, pole),
            Weight::Algebraic { alpha, beta, log_a, log_b } => {
                let (at_a, at_b) = (End::new(a, alpha, log_a), End::new(b, beta, log_b));
                algebraic::integrate(assembly, f, if a < b { [at_a, at_b] } else { [at_b, at_a] })
            }
            Weight::Cosine { omega } => fourier::integrate(assembly, f, Sinusoid::cosine(omega)),
            Weight::Sine { omega } => fourier::integrate(assembly, f, Sinusoid::sine(omega)),
        });
        Report { value: if a > b { -report.value } else { report.value }, ..report }
    }
}
