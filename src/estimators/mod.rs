//! The error estimators of P. Gonnet, "A Review of Error Estimation in Adaptive Quadrature".
//!
//! [`Method`] lists them, [`Estimator`] admits your own, and [`crate::adaptive`] runs either.

mod arithmetic;
mod method;
mod samples;

// A folder for each family of the review, and in it a file for each estimator.
mod coefficients;
mod equal_degree;
mod finite_differences;
mod gauss_kronrod;
mod interpolants;
mod non_linear;

pub use crate::rules::legendre::Interpolant;
pub use method::Method;

use crate::rules::interpolatory::Span;

/// The most doubles that an estimator may keep for a panel.
pub const MAX_MEMORY: usize = 256;
/// The most parts that an estimator may split a panel into.
pub const MAX_PARTS: usize = 64;

/// An integrand, as an estimator sees it. It only ever returns finite numbers. Where the real one
/// does not, it returns zero, and unless that was at a limit of the range the scheme then stops.
/// The same happens when the budget runs out.
pub type Integrand<'a> = dyn FnMut(f64) -> f64 + 'a;

/// A rule with an estimate of its error, and a way to go on when that is too large.
///
/// Only [`apply`](Self::apply) is required; by default panels are bisected and nothing is reused.
///
/// ```
/// use quadrel::adaptive::{Options, integrate};
/// use quadrel::estimators::{Estimate, Estimator, Integrand, Panel};
///
/// struct MidpointAgainstTrapezoid;
///
/// impl Estimator for MidpointAgainstTrapezoid {
///     fn apply(&self, f: &mut Integrand, panel: &Panel, _: &mut [f64]) -> Estimate {
///         let (a, b) = panel.limits();
///         let midpoint = (b - a) * f(0.5 * (a + b));
///         let trapezoid = (b - a) * 0.5 * (f(a) + f(b));
///         Estimate::new(midpoint, (midpoint - trapezoid).abs())
///     }
/// }
///
/// let tolerance = quadrel::Tolerance::relative(1e-6);
/// let options = Options::default();
/// let outcome = integrate(&MidpointAgainstTrapezoid, f64::exp, 0.0, 1.0, tolerance, &options);
/// assert!((outcome.value - 1f64.exp_m1()).abs() < 1e-6);
/// ```
pub trait Estimator {
    /// Integrates over a panel. `memory` is the panel's own: NaN at first, but for what
    /// [`inherit`](Self::inherit) put there, and kept from one level to the next.
    fn apply(&self, f: &mut Integrand, panel: &Panel, memory: &mut [f64]) -> Estimate;

    /// How many doubles each panel keeps, up to [`MAX_MEMORY`].
    fn memory(&self) -> usize {
        0
    }

    /// Hands a part whatever it can reuse from its parent's memory.
    fn inherit(&self, parent: &[f64], part: Part, memory: &mut [f64]) {
        let _ = (parent, part, memory);
    }

    /// Where a part other than the first begins, as a fraction of its parent's width. If the
    /// fractions do not rise strictly between 0 and 1, the panel is left whole.
    fn start_of(&self, parent: &[f64], part: Part) -> f64 {
        let _ = parent;
        part.index as f64 / part.count as f64
    }

    /// Whether the sums over ever finer panels are to be extrapolated by the epsilon algorithm,
    /// as de Doncker does. The recursive schemes form no such sums, and refuse.
    fn extrapolates(&self) -> bool {
        false
    }

    /// A rough value of the whole integral, for the recursive schemes to measure a relative
    /// tolerance against at first. Without one they use their running total.
    fn rough_integral(&self, f: &mut Integrand, whole: &Panel) -> Option<f64> {
        let _ = (f, whole);
        None
    }
}

/// An interval that an estimator is asked about.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Panel {
    pub(crate) span: Span,
    pub(crate) tolerance: f64,
    pub(crate) level: usize,
    /// For the methods that draw random numbers.
    pub(crate) seed: u64,
}

impl Panel {
    /// The limits, finite and ascending.
    pub fn limits(&self) -> (f64, f64) {
        (self.span.a, self.span.b)
    }

    /// The panel's share of the absolute tolerance, which may be zero.
    pub fn tolerance(&self) -> f64 {
        self.tolerance
    }

    /// How often [`Next::Raise`] has been followed on this panel.
    pub fn level(&self) -> usize {
        self.level
    }
}

/// One of the parts that a panel is split into.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Part {
    /// Its place, from 0 on the left.
    pub index: usize,
    /// How many parts there are.
    pub count: usize,
}

/// What an estimator says about a panel.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Estimate {
    /// The integral.
    pub value: f64,
    /// Its absolute error: infinite if the estimator cannot tell.
    pub error: f64,
    /// What to do if the error is too large.
    pub next: Next,
}

impl Estimate {
    /// An estimate to be improved by bisection.
    pub const fn new(value: f64, error: f64) -> Self {
        Self { value, error, next: Next::Split(2) }
    }

    /// The same, to be improved in another way.
    #[must_use]
    pub const fn then(self, next: Next) -> Self {
        Self { next, ..self }
    }

    /// The same, to be improved by a higher degree if that is worth it.
    const fn raising_if(self, worthwhile: bool) -> Self {
        if worthwhile { self.then(Next::Raise) } else { self }
    }
}

/// How to improve an estimate.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Next {
    /// Apply the estimator to the same panel at the next level. From level 32 on, this bisects.
    Raise,
    /// Split the panel into so many parts, held to between 2 and [`MAX_PARTS`].
    Split(usize),
}
