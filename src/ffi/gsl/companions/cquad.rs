//! `gsl_integration_cquad` and its workspace.

use crate::classic;
use crate::classic::companions::cquad::{self, Interval, MIN_INTERVALS, Ticket};
use crate::classic::quadpack::{Failure, Outcome, Request};
use crate::ffi::gsl::allocation::{allocate, refuse};
use crate::ffi::gsl::error::*;
use crate::ffi::gsl::quadpack::address;
use crate::ffi::gsl::{closure, gsl_function, serve};
use crate::ffi::mode::{self, Origin, Problem, Served};
use crate::{Status, Tolerance};
use core::ffi::{CStr, c_int};
use core::slice;

#[repr(C)]
pub struct gsl_integration_cquad_workspace {
    size: usize,
    ivals: *mut Interval,
    heap: *mut Ticket,
}

/// Makes room for `n` intervals.
#[unsafe(no_mangle)]
pub extern "C-unwind" fn gsl_integration_cquad_workspace_alloc(
    n: usize,
) -> *mut gsl_integration_cquad_workspace {
    if n < MIN_INTERVALS {
        return refuse(c"workspace size n must be at least 3", GSL_EDOM);
    }
    let Some((workspace, items)) = allocate::<_, (Ticket, Interval)>(n) else {
        return refuse(c"failed to allocate space for the intervals", GSL_ENOMEM);
    };
    let heap = items.cast::<Ticket>();
    // SAFETY: the block holds the header, then `n` tickets, then `n` intervals.
    unsafe {
        *workspace = gsl_integration_cquad_workspace { size: n, ivals: heap.add(n).cast(), heap };
    }
    workspace
}

/// # Safety
/// `workspace` must be null or come from [`gsl_integration_cquad_workspace_alloc`].
#[unsafe(no_mangle)]
pub unsafe extern "C" fn gsl_integration_cquad_workspace_free(
    workspace: *mut gsl_integration_cquad_workspace,
) {
    // SAFETY: it is null or one block from malloc.
    unsafe { libc::free(workspace.cast()) }
}

/// Succeeds unless the integral diverges: only `abserr` shows a missed tolerance.
///
/// # Safety
/// Each pointer must be null or valid, and no other call may be using the workspace.
#[unsafe(no_mangle)]
pub unsafe extern "C-unwind" fn gsl_integration_cquad(
    f: *const gsl_function,
    a: f64,
    b: f64,
    epsabs: f64,
    epsrel: f64,
    workspace: *mut gsl_integration_cquad_workspace,
    result: *mut f64,
    abserr: *mut f64,
    nevals: *mut usize,
) -> c_int {
    // SAFETY: the caller vouches for `f`.
    let (Some(f), address) = (unsafe { (closure(f), address(f)) }) else {
        return complain(c"function pointer shouldn't be NULL", GSL_EINVAL);
    };
    if result.is_null() {
        return complain(c"result pointer shouldn't be NULL", GSL_EINVAL);
    }
    // SAFETY: the caller vouches for `workspace`.
    let Some(workspace) = (unsafe { workspace.as_ref() }) else {
        return complain(c"workspace pointer shouldn't be NULL", GSL_EINVAL);
    };
    let tolerance = Tolerance::new(epsabs, epsrel);
    if epsabs < 0.0 || epsrel < 0.0 {
        return complain(c"tolerances may not be negative", GSL_EBADTOL);
    }
    if !cquad::is_attainable(tolerance) {
        return complain(c"unreasonable accuracy requirement", GSL_EBADTOL);
    }
    if workspace.size < MIN_INTERVALS {
        return complain(c"workspace size n must be at least 3", GSL_EDOM);
    }

    // SAFETY: each array has `size` items of plain numbers, none read before it is written.
    let (intervals, tickets) = unsafe {
        let gsl_integration_cquad_workspace { size, ivals, heap } = *workspace;
        (slice::from_raw_parts_mut(ivals, size), slice::from_raw_parts_mut(heap, size))
    };
    let Served { outcome, evaluations, replacement } = if mode::is_classic() {
        let found = cquad::integrate(f, (a, b), tolerance, intervals, tickets);
        Served { outcome: claim(found), evaluations: found.evaluations, replacement: None }
    } else {
        let origin = Origin("gsl_integration_cquad");
        let request = Request { absolute: epsabs, relative: epsrel, limit: workspace.size };
        let problem = Problem::new(&origin, address, request, (a, b));
        serve(&problem, &mut { f }, |f| {
            claim(cquad::integrate(f, (a, b), tolerance, intervals, tickets))
        })
    };

    // GSL shows divergence by an infinite result, and leaves `abserr` alone. The default
    // integrator's result is finite, so there it is `abserr` that must show it.
    let has_error = replacement.is_some() || outcome.failure != Some(Failure::Divergent);
    // SAFETY: the caller vouches for the outputs that are not null.
    unsafe {
        *result = outcome.value;
        if !abserr.is_null() && has_error {
            *abserr = outcome.error;
        }
        if !nevals.is_null() {
            *nevals = evaluations;
        }
    }
    code(outcome.failure)
}

/// What GSL makes of cquad's answer: a success, unless the integral diverges.
fn claim(classic::Outcome { value, error, status, .. }: classic::Outcome) -> Outcome<f64> {
    Outcome { value, error, failure: (status == Status::Divergent).then_some(Failure::Divergent) }
}

/// Only reliable mode fails in other ways than divergence. No outcome goes to the handler.
fn code(failure: Option<Failure>) -> c_int {
    match failure {
        None => GSL_SUCCESS,
        Some(Failure::Divergent) => GSL_EDIVERGE,
        Some(Failure::Limit) => GSL_EMAXITER,
        Some(Failure::Roundoff) => GSL_EROUND,
        Some(_) => GSL_ESING,
    }
}

fn complain(reason: &CStr, code: c_int) -> c_int {
    if mode::absorbs_error() { code } else { report(reason, code) }
}
