//! libquadrel: the `quadrel_*` functions. Their doc comments become `include/quadrel.h`.

#![allow(non_camel_case_types)]

mod classic;
mod companions;
mod estimators;
mod integrate;
mod weighted;

use core::ffi::c_void;

/// An integrand. `data` is the pointer that was passed beside it.
pub type quadrel_fn = Option<unsafe extern "C-unwind" fn(x: f64, data: *mut c_void) -> f64>;

/// A C integrand as a closure, or `None` if it is null.
///
/// # Safety
/// `f` must be safe to call with `data` for as long as the closure is used.
unsafe fn closure(f: quadrel_fn, data: *mut c_void) -> Option<impl Fn(f64) -> f64 + Copy> {
    // SAFETY: the caller vouches for the pair.
    f.map(|f| move |x| unsafe { f(x, data) })
}

/// Stores an optional output.
///
/// # Safety
/// `out` must be null or valid for a write.
unsafe fn store<T>(out: *mut T, value: T) {
    if !out.is_null() {
        // SAFETY: not null, so the caller vouches for it.
        unsafe { out.write(value) }
    }
}
