//! One-dimensional adaptive quadrature that does not claim a tolerance it missed.
//!
//! Start with [`integrate`]. An [`Integrator`] adds options, and batch, vector, complex, running
//! and weighted integrals. [`classic`] has the algorithms of QUADPACK and GSL, and [`estimators`]
//! and [`adaptive`] those of Gonnet's review of error estimation.
//!
//! Without its default feature `std`, the crate is `no_std` and needs no allocator.

#![no_std]

#[cfg(feature = "alloc")]
extern crate alloc;
#[cfg(any(feature = "std", test))]
extern crate std;

mod status;
mod tolerance;

// The layers. Each uses only those before it.
#[allow(unsafe_code)]
mod simd;

mod rules;

pub mod estimators;

pub mod adaptive;

pub mod classic;

mod reliable;

#[allow(unsafe_code)]
mod ffi;

pub use reliable::{
    Failure, Integrator, Interval, NestedReport, Partition, Progress, Report, Weight, integrate,
};
pub use status::Status;
pub use tolerance::Tolerance;
