//! libquadrel: the `quadrel_*` functions. Their doc comments become `include/quadrel.h`.

#![allow(non_camel_case_types)]

mod classic;
mod estimators;
mod integrate;
mod pointers;
mod sized;
mod version;
mod weighted;

use core::ffi::c_void;

/// An integrand. `data` is the pointer that was passed beside it.
pub type quadrel_fn = Option<unsafe extern "C-unwind" fn(x: f64, data: *mut c_void) -> f64>;
