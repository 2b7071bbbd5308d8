//! The review's two schemes, for any local estimator.

mod extrapolation;
mod global;
mod outcome;
mod recursive;
mod regions;
mod sampler;
mod single;
mod tally;

pub use outcome::Outcome;
pub(crate) use regions::Storage;
pub use single::estimate;

use crate::estimators::{Estimator, Integrand, MAX_MEMORY};
use crate::rules::interpolatory::Span;
use crate::{Status, Tolerance};
use regions::Regions;
use sampler::Sampler;

/// The order in which panels are refined, and when to stop.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Scheme {
    /// Refines the panel of largest error until the errors add up to the tolerance.
    #[default]
    Global,
    /// Refines each panel until it meets a share of the tolerance in proportion to its width:
    /// `τ' = τ / 2` for a half.
    Recursive,
    /// The same with `τ' = τ / √2`, as in the review's experiments. It is then the root of the sum
    /// of the squared errors that meets the tolerance, and their sum may not.
    RecursiveSqrt,
}

/// The scheme, and the bounds on its work. Start from the default and set what you need.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Options {
    /// Global by default.
    pub scheme: Scheme,
    /// The integrand is never called more often. One million by default.
    pub max_evaluations: usize,
    /// No panel lies more splits below the whole range. 100 by default.
    pub max_depth: usize,
}

impl Options {
    /// The default bounds, for a scheme.
    pub const fn new(scheme: Scheme) -> Self {
        Self { scheme, max_evaluations: 1_000_000, max_depth: 100 }
    }
}

impl Default for Options {
    fn default() -> Self {
        Self::new(Scheme::default())
    }
}

/// Integrates `f` from `a` to `b`, both finite, keeping the panels on the heap.
///
/// ```
/// use quadrel::Tolerance;
/// use quadrel::adaptive::{Options, Scheme, integrate};
/// use quadrel::estimators::Method;
///
/// let squank = Method::from_name("lyness").unwrap();
/// let options = Options::new(Scheme::Recursive);
/// let outcome = integrate(&squank, f64::cos, 0.0, 1.0, Tolerance::relative(1e-10), &options);
/// assert!((outcome.result()? - 1f64.sin()).abs() < 1e-10);
/// # Ok::<(), quadrel::Status>(())
/// ```
#[cfg(feature = "alloc")]
pub fn integrate(
    estimator: &dyn Estimator,
    mut f: impl FnMut(f64) -> f64,
    a: f64,
    b: f64,
    tolerance: Tolerance,
    options: &Options,
) -> Outcome {
    let storage = Storage::Growing(&mut alloc::vec::Vec::new());
    integrate_on(storage, estimator, &mut f, (a, b), tolerance, options)
}

/// Integrates without allocating, keeping the panels in `storage`. See [`storage_len`].
pub fn integrate_in(
    estimator: &dyn Estimator,
    mut f: impl FnMut(f64) -> f64,
    a: f64,
    b: f64,
    tolerance: Tolerance,
    options: &Options,
    storage: &mut [f64],
) -> Outcome {
    integrate_on(Storage::Lent(storage), estimator, &mut f, (a, b), tolerance, options)
}

/// How many doubles hold so many panels, for an estimator with this [`Estimator::memory`].
///
/// The global scheme keeps every panel. The recursive ones keep at most `depth · (parts - 1) + 2`.
pub const fn storage_len(memory: usize, panels: usize) -> usize {
    memory.saturating_add(regions::OVERHEAD).saturating_mul(panels)
}

pub(crate) fn integrate_on(
    storage: Storage,
    estimator: &dyn Estimator,
    f: &mut Integrand,
    limits: (f64, f64),
    tolerance: Tolerance,
    options: &Options,
) -> Outcome {
    if !tolerance.is_valid() {
        return Outcome::refused(Status::InvalidTolerance);
    }
    if options.max_evaluations == 0 {
        return Outcome::refused(Status::InvalidOption);
    }
    if estimator.extrapolates() && options.scheme != Scheme::Global {
        return Outcome::refused(Status::InvalidMethod);
    }
    // A looser tolerance means no more than this one, and could overflow.
    let tolerance = Tolerance::new(tolerance.absolute.min(f64::MAX), tolerance.relative.min(1.0));
    oriented(estimator, f, limits, options.max_evaluations, |sampler| {
        let mut regions = Regions::new(sampler, storage)?;
        Ok(match options.scheme {
            Scheme::Global if estimator.extrapolates() => {
                extrapolation::adaptive(&mut regions, tolerance, options.max_depth)
            }
            Scheme::Global => global::run(&mut regions, tolerance, options.max_depth),
            _ => recursive::run(&mut regions, tolerance, options),
        })
    })
}

/// Checks the estimator and the limits, and runs a scheme on the latter in ascending order.
fn oriented(
    estimator: &dyn Estimator,
    f: &mut Integrand,
    (a, b): (f64, f64),
    max_evaluations: usize,
    scheme: impl FnOnce(Sampler) -> Result<Outcome, Status>,
) -> Outcome {
    let checked = || {
        let (whole, memory) = (Span::between(a, b)?, estimator.memory());
        if memory > MAX_MEMORY {
            return Err(Status::InvalidMethod);
        }
        if a == b {
            return Ok(Outcome::EMPTY_RANGE);
        }
        let outcome = scheme(Sampler::new(estimator, memory, f, whole, max_evaluations))?;
        Ok(Outcome { value: if a < b { outcome.value } else { -outcome.value }, ..outcome })
    };
    checked().unwrap_or_else(Outcome::refused)
}
