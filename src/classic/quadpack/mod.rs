//! The QUADPACK algorithms.

pub(crate) mod api;
