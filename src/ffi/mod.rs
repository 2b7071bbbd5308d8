//! The C ABI: argument checks and conversions, and no numerics.

#[cfg(all(feature = "ffi-bare-metal", not(feature = "std"), not(test)))]
mod bare_metal;
#[cfg(feature = "ffi-gsl")]
mod gsl;
#[cfg(any(feature = "ffi-gsl", feature = "ffi-quadpack"))]
mod mode;
#[cfg(feature = "ffi-native")]
mod native;
#[cfg(any(feature = "ffi-gsl", feature = "ffi-quadpack"))]
mod platform;
#[cfg(feature = "ffi-quadpack")]
mod quadpack;
