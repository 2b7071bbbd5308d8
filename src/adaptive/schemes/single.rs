//! One application of an estimator, with no adaptive subdivision.

use super::{Outcome, extrapolation, oriented};
use crate::Status;
use crate::estimators::{Estimator, MAX_MEMORY, Next};
use crate::tolerance::is_bound;

/// Applies an estimator to the interval from `a` to `b`, both finite.
///
/// `tolerance` is absolute and may be zero. An estimator that can raise its degree does so until
/// it meets the tolerance or would rather split; one that extrapolates doubles its equal panels,
/// from 4 up to 64. `Success` says that an estimate was made, however large its error.
///
/// ```
/// use quadrel::{adaptive::estimate, estimators::Method};
///
/// let kuncir = Method::from_name("kuncir").unwrap();
/// let outcome = estimate(&kuncir, |x| x.powi(4), 0.0, 1.0, 0.0);
/// assert!((outcome.error / (outcome.value - 0.2) - 15.0).abs() < 1e-9);
/// ```
pub fn estimate(
    estimator: &dyn Estimator,
    mut f: impl FnMut(f64) -> f64,
    a: f64,
    b: f64,
    tolerance: f64,
) -> Outcome {
    if !is_bound(tolerance) {
        return Outcome::refused(Status::InvalidTolerance);
    }
    oriented(estimator, &mut f, (a, b), usize::MAX, |mut sampler| {
        let estimate = if estimator.extrapolates() {
            extrapolation::uniform(&mut sampler, tolerance)
        } else {
            let (memory, mut level) = (&mut [f64::NAN; MAX_MEMORY][..sampler.memory], 0);
            loop {
                let estimate = sampler.apply(sampler.whole, level, tolerance, memory);
                let is_final = estimate.next != Next::Raise || sampler.failure.is_some();
                if is_final || estimate.error <= tolerance {
                    break estimate;
                }
                level += 1;
            }
        };
        Ok(sampler.outcome(estimate.value, estimate.error, Status::Success))
    })
}
