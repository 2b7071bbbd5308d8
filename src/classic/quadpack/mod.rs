//! The QUADPACK algorithms.
//!
//! Every adaptive routine is a local rule (`local`, `weighted`) under one of two drivers: plain
//! bisection (`bisection`) or bisection with extrapolation (`extrapolation`). Both work in a
//! `partition` over the caller's arrays. `task` pairs them up, and `cycles` builds qawf on top.
//!
//! Comparisons are written the way round that sends a NaN where the originals send it.

pub(crate) mod api;
mod bisection;
pub(crate) mod cycles;
pub(crate) mod dialect;
mod extrapolation;
pub(crate) mod local;
pub(crate) mod partition;
pub(crate) mod ranking;
mod step;
pub(crate) mod task;
pub(crate) mod weighted;

use crate::rules::kronrod::noise;
use crate::rules::real::Real;

/// What the caller asks for, and may spend on it.
#[derive(Clone, Copy)]
pub(crate) struct Request<T> {
    pub absolute: T,
    pub relative: T,
    /// The most subintervals.
    pub limit: usize,
}

impl<T: Real> Request<T> {
    /// Whether the tolerance is purely relative, and below the round-off in any rule.
    pub fn is_unattainable(&self) -> bool {
        self.absolute <= T::ZERO && self.relative < noise()
    }

    /// The error allowed in an integral of this size.
    fn bound(&self, integral: T) -> T {
        self.absolute.larger(self.relative * integral.abs())
    }
}

/// Why a routine gave up.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Failure {
    /// The subintervals, cycles or nested rules ran out.
    Limit,
    /// The limit allows no bisection at all.
    LimitAtOnce,
    /// Bisection has stopped reducing the error.
    Roundoff,
    /// The first estimate is all round-off, and still misses the tolerance.
    RoundoffAtOnce,
    /// A subinterval is too narrow to bisect.
    BadPoint,
    /// Extrapolation has stopped improving.
    Stalled,
    Divergent,
    /// One cycle of a Fourier integral failed.
    Cycle,
    /// The table of moments has no row for so deep a bisection.
    TableDepth,
    /// None of the above, which takes a NaN or a limit that was passed before the first bisection.
    Unexplained,
}

/// A routine's best value and error, and its failure if any.
#[derive(Clone, Copy)]
pub(crate) struct Outcome<T> {
    pub value: T,
    pub error: T,
    pub failure: Option<Failure>,
}

impl<T: Real> Outcome<T> {
    pub const ZERO: Self = Self { value: T::ZERO, error: T::ZERO, failure: None };

    /// Compares relative errors, or absolute ones if either value is zero.
    fn is_worse_than(&self, value: T, error: T) -> bool {
        if self.value == T::ZERO || value == T::ZERO {
            return self.error > error;
        }
        self.error.saturating_div(self.value.abs()) > error.saturating_div(value.abs())
    }

    fn negated_if(self, negate: bool) -> Self {
        if negate { Self { value: -self.value, ..self } } else { self }
    }
}
