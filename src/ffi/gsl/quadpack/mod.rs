//! The routines that GSL took from QUADPACK.
