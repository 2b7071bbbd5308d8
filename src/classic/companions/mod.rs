//! The routines that GSL adds to QUADPACK's: cquad, Romberg and the fixed rules.

pub(crate) mod api;
pub(crate) mod cquad;
pub(crate) mod fixed;
pub(crate) mod romberg;

use crate::Status;

/// How cquad or Romberg's method ended.
#[derive(Clone, Copy)]
pub(crate) struct Outcome {
    pub(crate) value: f64,
    pub(crate) error: f64,
    pub(crate) evaluations: usize,
    pub(crate) status: Status,
}
