//! The algorithms of QUADPACK and GSL, written once for every front end.
//!
//! They give the classic answers, the classic mistakes included.

pub(crate) mod companions;
pub(crate) mod quadpack;

pub use crate::adaptive::Outcome;
pub use companions::api::{CquadStorage, GaussFamily, GaussRule, GaussWeight, cquad, romberg};
pub use quadpack::api::{EndFactor, KronrodRule, Oscillation, Quadpack, qng};

use crate::Status;

/// The outcome of a bad argument: the zero that the originals leave, and no bound on its error.
pub(crate) const fn refused(status: Status) -> Outcome {
    Outcome { status, value: 0.0, error: f64::INFINITY, evaluations: 0 }
}
