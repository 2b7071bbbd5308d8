//! The C ABI: argument checks and conversions, and no numerics.

#[cfg(feature = "ffi-gsl")]
mod gsl;
#[cfg(feature = "ffi-native")]
mod native;
#[cfg(feature = "ffi-quadpack")]
mod quadpack;
