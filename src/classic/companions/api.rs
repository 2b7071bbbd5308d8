//! The Rust front end.

use super::cquad::{Interval, MIN_INTERVALS, Ticket, is_attainable};
use super::fixed;
use super::romberg::MAX_LEVELS;
use crate::classic::{Outcome, refused};
use crate::rules::gauss::{self, Fault, JacobiMatrix, MAX_SIZE};
use crate::{Status, Tolerance};

pub use crate::rules::gauss::{Family as GaussFamily, Weight as GaussWeight};

/// Room for [`cquad`] to keep `N` intervals, at 832 bytes each. It needs 3, and 100 is usual.
#[derive(Clone, Debug)]
pub struct CquadStorage<const N: usize> {
    intervals: [Interval; N],
    tickets: [Ticket; N],
}

impl<const N: usize> CquadStorage<N> {
    /// Storage for any number of calls, one after another.
    pub const fn new() -> Self {
        Self { intervals: [Interval::EMPTY; N], tickets: [Ticket::BLANK; N] }
    }
}

impl<const N: usize> Default for CquadStorage<N> {
    fn default() -> Self {
        Self::new()
    }
}

/// Gonnet's doubly adaptive scheme. It samples the limits, and passes over NaN and infinities.
///
/// ```
/// use quadrel::Tolerance;
/// use quadrel::classic::{CquadStorage, cquad};
///
/// let mut storage = CquadStorage::<100>::new();
/// let outcome = cquad(f64::ln, 0.0, 1.0, Tolerance::relative(1e-10), &mut storage);
/// assert!((outcome.result()? + 1.0).abs() < 1e-10);
/// # Ok::<(), quadrel::Status>(())
/// ```
pub fn cquad<const N: usize>(
    f: impl FnMut(f64) -> f64,
    a: f64,
    b: f64,
    tolerance: Tolerance,
    storage: &mut CquadStorage<N>,
) -> Outcome {
    cquad_in(f, (a, b), tolerance, &mut storage.intervals, &mut storage.tickets)
}

/// [`cquad`], on two slices of one length.
pub(crate) fn cquad_in(
    f: impl FnMut(f64) -> f64,
    range: (f64, f64),
    tolerance: Tolerance,
    intervals: &mut [Interval],
    tickets: &mut [Ticket],
) -> Outcome {
    let refusal = if !is_finite(range) {
        Status::InvalidLimits
    } else if !(tolerance.is_valid() && is_attainable(tolerance)) {
        Status::InvalidTolerance
    } else if intervals.len() < MIN_INTERVALS {
        Status::InvalidStorage
    } else {
        return publish(super::cquad::integrate(f, range, tolerance, intervals, tickets));
    };
    refused(refusal)
}

/// Romberg's method, for a smooth `f`. It calls `f` at most `2^(levels - 1) + 1` times, the
/// limits included. `levels` runs from 1 to 30.
pub fn romberg(
    f: impl FnMut(f64) -> f64,
    a: f64,
    b: f64,
    tolerance: Tolerance,
    levels: usize,
) -> Outcome {
    let refusal = if !is_finite((a, b)) {
        Status::InvalidLimits
    } else if !tolerance.is_valid() {
        Status::InvalidTolerance
    } else if !(1..=MAX_LEVELS).contains(&levels) {
        Status::InvalidSize
    } else {
        let row = &mut [0.0; MAX_LEVELS][..levels];
        return publish(super::romberg::integrate(f, (a, b), tolerance, row));
    };
    refused(refusal)
}

fn is_finite((a, b): (f64, f64)) -> bool {
    a.is_finite() && b.is_finite()
}

/// Blames a value that is not finite on the integrand, unless divergence explains it.
fn publish(outcome: Outcome) -> Outcome {
    let is_explained = outcome.value.is_finite() || outcome.status == Status::Divergent;
    if is_explained { outcome } else { Outcome { status: Status::NotFinite, ..outcome } }
}

/// A Gauss rule: with `n` points it is exact for its weight times any polynomial below degree `2n`.
///
/// ```
/// use quadrel::classic::{GaussRule, GaussWeight, GaussFamily};
///
/// // exp(-x), from 0 up.
/// let family = GaussFamily::Laguerre;
/// let weight = GaussWeight { family, a: 0.0, b: 1.0, alpha: 0.0, beta: 0.0 };
/// let (mut nodes, mut weights, mut work) = ([0.0; 3], [0.0; 3], [0.0; 6]);
/// let rule = GaussRule::new(weight, &mut nodes, &mut weights, &mut work)?;
/// assert!((rule.integrate(|x| x.powi(5)) - 120.0).abs() < 1e-12);
/// # Ok::<(), quadrel::Status>(())
/// ```
#[derive(Clone, Copy, Debug)]
pub struct GaussRule<'a> {
    nodes: &'a [f64],
    weights: &'a [f64],
}

impl<'a> GaussRule<'a> {
    /// Fills in `nodes` and `weights`, which must have one length, from 1 to 2^20.
    /// `work` must be at least twice as long.
    pub fn new(
        weight: GaussWeight,
        nodes: &'a mut [f64],
        weights: &'a mut [f64],
        work: &mut [f64],
    ) -> Result<Self, Status> {
        let size = nodes.len();
        if !(1..=MAX_SIZE).contains(&size) || weights.len() != size {
            return Err(Status::InvalidSize);
        }
        let work = work.get_mut(..2 * size).ok_or(Status::InvalidStorage)?;
        weight.check(size).map_err(|fault| match fault {
            Fault::EmptyRange | Fault::ReversedRange => Status::InvalidLimits,
            Fault::NotFinite if !is_finite((weight.a, weight.b)) => Status::InvalidLimits,
            _ => Status::InvalidWeight,
        })?;
        let (diagonal, beside) = work.split_at_mut(size);
        weight.recurrence(diagonal, beside);
        gauss::fill(&weight, JacobiMatrix { diagonal, beside }, nodes, weights);
        if weights.iter().chain(&*nodes).all(|number| number.is_finite()) {
            Ok(Self { nodes, weights })
        } else {
            Err(Status::NotFinite)
        }
    }

    /// The nodes, in order from `a`.
    pub fn nodes(&self) -> &'a [f64] {
        self.nodes
    }

    /// The weight of each node.
    pub fn weights(&self) -> &'a [f64] {
        self.weights
    }

    /// The rule's value for the integral of `f` times the weight function.
    pub fn integrate(&self, f: impl FnMut(f64) -> f64) -> f64 {
        fixed::apply(f, self.nodes, self.weights)
    }
}
