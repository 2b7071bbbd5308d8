//! The two lineages of the algorithms.
//!
//! GSL's routines and the Fortran ones part ways in small things: when the limit is reached, which
//! intervals count as small, how a running total is rounded. Each drop-in must follow its own
//! original, so the shared code asks `D::IS_GSL` at just those places.

/// Whose conventions to follow.
pub(crate) trait Dialect {
    const IS_GSL: bool;
    /// The number of the first interval in the caller's arrays.
    const FIRST: usize;
    /// The integers in those arrays.
    type Integer: Copy + 'static;

    fn encode(count: usize) -> Self::Integer;
    fn decode(stored: Self::Integer) -> usize;

    /// `x < y`. With a NaN, GSL takes no action on this and Fortran does.
    #[inline(always)]
    fn is_below<T: PartialOrd>(x: T, y: T) -> bool {
        if Self::IS_GSL { x < y } else { !x.ge(&y) }
    }

    /// `x >= y`, likewise.
    #[inline(always)]
    fn is_not_below<T: PartialOrd>(x: T, y: T) -> bool {
        if Self::IS_GSL { x >= y } else { !x.lt(&y) }
    }
}

/// GSL 2.7.
#[cfg(feature = "ffi-gsl")]
pub(crate) struct Gsl;

#[cfg(feature = "ffi-gsl")]
impl Dialect for Gsl {
    const IS_GSL: bool = true;
    const FIRST: usize = 0;
    type Integer = usize;

    fn encode(count: usize) -> usize {
        count
    }

    fn decode(stored: usize) -> usize {
        stored
    }
}

/// The Fortran original.
#[cfg(feature = "ffi-quadpack")]
pub(crate) struct Fortran;

#[cfg(feature = "ffi-quadpack")]
impl Dialect for Fortran {
    const IS_GSL: bool = false;
    const FIRST: usize = 1;
    type Integer = i32;

    fn encode(count: usize) -> i32 {
        count as i32
    }

    fn decode(stored: i32) -> usize {
        stored as usize
    }
}

/// The native API: Fortran's behaviour, with doubles for integers so that its storage is one slice.
pub(crate) struct Native;

impl Dialect for Native {
    const IS_GSL: bool = false;
    const FIRST: usize = 0;
    type Integer = f64;

    fn encode(count: usize) -> f64 {
        count as f64
    }

    fn decode(stored: f64) -> usize {
        stored as usize
    }
}
