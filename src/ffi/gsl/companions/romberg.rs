//! `gsl_integration_romberg` and its workspace.

use super::null_argument;
use crate::classic::companions::romberg::{self, MAX_LEVELS};
use crate::ffi::gsl::allocation::{allocate, refuse};
use crate::ffi::gsl::error::*;
use crate::ffi::gsl::{closure, gsl_function};
use crate::{Status, Tolerance};
use core::ffi::c_int;
use core::slice;

#[repr(C)]
pub struct gsl_integration_romberg_workspace {
    n: usize,
    work1: *mut f64,
    work2: *mut f64,
}

/// Makes room for `n` levels, or for 30 if `n` is more.
#[unsafe(no_mangle)]
pub extern "C-unwind" fn gsl_integration_romberg_alloc(
    n: usize,
) -> *mut gsl_integration_romberg_workspace {
    if n == 0 {
        return refuse(c"workspace size n must be at least 1", GSL_EDOM);
    }
    let n = n.min(MAX_LEVELS);
    let Some((workspace, work1)) = allocate::<_, f64>(2 * n) else {
        return refuse(c"unable to allocate workspace", GSL_ENOMEM);
    };
    // SAFETY: the block holds the header and two rows of `n`.
    unsafe { *workspace = gsl_integration_romberg_workspace { n, work1, work2: work1.add(n) } };
    workspace
}

/// # Safety
/// `workspace` must be null or come from [`gsl_integration_romberg_alloc`].
#[unsafe(no_mangle)]
pub unsafe extern "C" fn gsl_integration_romberg_free(
    workspace: *mut gsl_integration_romberg_workspace,
) {
    // SAFETY: it is null or one block from malloc.
    unsafe { libc::free(workspace.cast()) }
}

/// Running out of levels gives `GSL_EMAXITER`, without a call to the handler.
///
/// # Safety
/// Each pointer must be null or valid, and no other call may be using the workspace.
#[unsafe(no_mangle)]
pub unsafe extern "C-unwind" fn gsl_integration_romberg(
    f: *const gsl_function,
    a: f64,
    b: f64,
    epsabs: f64,
    epsrel: f64,
    result: *mut f64,
    neval: *mut usize,
    workspace: *mut gsl_integration_romberg_workspace,
) -> c_int {
    if epsabs < 0.0 {
        return report(c"epsabs must be non-negative", GSL_EDOM);
    }
    if epsrel < 0.0 {
        return report(c"epsrel must be non-negative", GSL_EDOM);
    }
    // SAFETY: the caller vouches for both.
    let (Some(f), Some(workspace)) = (unsafe { (closure(f), workspace.as_ref()) }) else {
        return null_argument();
    };
    if result.is_null() || neval.is_null() {
        return null_argument();
    }
    if workspace.n == 0 {
        return report(c"workspace size n must be at least 1", GSL_EDOM);
    }
    // SAFETY: the row has `n` numbers, none read before it is written.
    let row = unsafe { slice::from_raw_parts_mut(workspace.work1, workspace.n) };
    let outcome = romberg::integrate(f, (a, b), Tolerance::new(epsabs, epsrel), row);
    // SAFETY: neither is null, so the caller vouches for them.
    unsafe { (*result, *neval) = (outcome.value, outcome.evaluations) };
    if outcome.status == Status::Success { GSL_SUCCESS } else { GSL_EMAXITER }
}
