//! The routines that GSL adds to QUADPACK's: cquad, Romberg and the fixed rules.

pub(crate) mod api;
pub(crate) mod cquad;
pub(crate) mod fixed;
pub(crate) mod romberg;
