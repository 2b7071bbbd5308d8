//! The default integrator.

use super::{closure, quadrel_fn, store};
use crate::{Report, Status, Tolerance};
use core::ffi::{c_int, c_void};

/// Integrates f from a to b; either may be infinite. Returns a quadrel_status:
/// 0 means |value - integral| <= max(epsabs, epsrel * |integral|).
/// f is never called at a or b. error and evals may be NULL.
#[unsafe(no_mangle)]
pub unsafe extern "C-unwind" fn quadrel_integrate(
    f: quadrel_fn,
    data: *mut c_void,
    a: f64,
    b: f64,
    epsabs: f64,
    epsrel: f64,
    value: *mut f64,
    error: *mut f64,
    evals: *mut usize,
) -> c_int {
    // SAFETY: the caller vouches for `f` and `data`.
    let report = match unsafe { closure(f, data) } {
        None => Report::immediate(Status::NullIntegrand),
        Some(_) if value.is_null() => Report::immediate(Status::NullOutput),
        Some(f) => crate::integrate(f, a, b, Tolerance::new(epsabs, epsrel)),
    };
    // SAFETY: the caller passes null or valid outputs.
    unsafe {
        store(value, report.value);
        store(error, report.error);
        store(evals, report.evaluations);
    }
    report.status as c_int
}
