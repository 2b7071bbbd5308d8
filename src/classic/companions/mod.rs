//! The routines that GSL adds to QUADPACK's: cquad, Romberg and the fixed rules.

pub(crate) mod api;
