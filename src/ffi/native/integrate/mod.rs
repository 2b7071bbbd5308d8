//! The default integrator.

mod nested;
mod options;
mod partition;
#[cfg(feature = "alloc")]
mod vector;

use super::pointers::{closure, input, output, store};
use super::quadrel_fn;
use crate::{Report, Status, Tolerance};
use core::ffi::{c_char, c_int, c_void};
use core::ops::ControlFlow;
pub(super) use options::{quadrel_options, quadrel_report, with_options};

/// Sets f[i] to the integrand at x[i], for each i below n, which is at most 128.
/// Returns 0 to go on, or anything else to stop with QUADREL_CANCELLED.
pub type quadrel_batch_fn = Option<
    unsafe extern "C-unwind" fn(n: usize, x: *const f64, f: *mut f64, data: *mut c_void) -> c_int,
>;

/// Integrates f from a to b; either may be infinite. Returns a code of quadrel_status:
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

/// quadrel_integrate with options, which may be NULL, and a full report.
#[unsafe(no_mangle)]
pub unsafe extern "C-unwind" fn quadrel_integrate_with(
    f: quadrel_fn,
    data: *mut c_void,
    a: f64,
    b: f64,
    epsabs: f64,
    epsrel: f64,
    options: *const quadrel_options,
    report: *mut quadrel_report,
) -> c_int {
    // SAFETY: the caller vouches for every pointer that is not null.
    unsafe {
        with_options(Tolerance::new(epsabs, epsrel), options, report, |integrator| {
            Ok(integrator.integrate(closure(f, data).ok_or(Status::NullIntegrand)?, a, b))
        })
    }
}

/// quadrel_integrate_with for an integrand that takes many points at once. The result has the
/// same bits.
#[unsafe(no_mangle)]
pub unsafe extern "C-unwind" fn quadrel_integrate_batch(
    f: quadrel_batch_fn,
    data: *mut c_void,
    a: f64,
    b: f64,
    epsabs: f64,
    epsrel: f64,
    options: *const quadrel_options,
    report: *mut quadrel_report,
) -> c_int {
    // SAFETY: the caller vouches for every pointer that is not null, and both slices are as long
    // as `f` is told.
    unsafe {
        with_options(Tolerance::new(epsabs, epsrel), options, report, |integrator| {
            let f = f.ok_or(Status::NullIntegrand)?;
            let batch =
                |x: &[f64], y: &mut [f64]| go_on(f(x.len(), x.as_ptr(), y.as_mut_ptr(), data));
            Ok(integrator.integrate_batch(batch, a, b))
        })
    }
}

/// Integrates f from a to each of n limits, which must run away from a in order, and fills n
/// values and n errors. 0 means that every value meets the tolerance by itself. The report is that
/// of the whole range, but has the status and the evaluations of all. The arrays must not overlap.
#[unsafe(no_mangle)]
pub unsafe extern "C-unwind" fn quadrel_integrate_running(
    f: quadrel_fn,
    data: *mut c_void,
    a: f64,
    n: usize,
    limits: *const f64,
    epsabs: f64,
    epsrel: f64,
    options: *const quadrel_options,
    values: *mut f64,
    errors: *mut f64,
    report: *mut quadrel_report,
) -> c_int {
    // SAFETY: the caller vouches for every pointer that is not null, and for `n`.
    unsafe {
        let (values, errors) = (output(values, n, 0.0), output(errors, n, f64::INFINITY));
        with_options(Tolerance::new(epsabs, epsrel), options, report, |integrator| {
            let f = closure(f, data).ok_or(Status::NullIntegrand)?;
            Ok(integrator.integrate_running(f, a, input(limits, n)?, values?, errors?))
        })
    }
}

/// A sentence that says what a status means and what to try. It lives for ever.
#[unsafe(no_mangle)]
pub extern "C" fn quadrel_status_message(status: c_int) -> *const c_char {
    let known = Status::ALL.iter().find(|&&known| known as c_int == status);
    known
        .map_or(c"This is not a Quadrel status: pass what a quadrel_ function returned.", |known| {
            known.c_message()
        })
        .as_ptr()
}

fn go_on(answer: c_int) -> ControlFlow<()> {
    if answer == 0 { ControlFlow::Continue(()) } else { ControlFlow::Break(()) }
}
