//! Multiple integrals, and integrals in log space.

use super::{quadrel_options, quadrel_report, with_options};
use crate::ffi::native::pointers::closure;
use crate::ffi::native::quadrel_fn;
use crate::{Status, Tolerance};
use core::ffi::{c_int, c_void};

/// x has one coordinate for each dimension; x[0] is the outermost.
pub type quadrel_nested_fn =
    Option<unsafe extern "C-unwind" fn(x: *const f64, data: *mut c_void) -> f64>;

/// Sets the limits of x[axis], which may depend on x[0] to x[axis - 1], and may be infinite.
pub type quadrel_limits_fn = Option<
    unsafe extern "C-unwind" fn(
        axis: usize,
        x: *const f64,
        a: *mut f64,
        b: *mut f64,
        data: *mut c_void,
    ),
>;

/// Integrates f over 1 to 4 variables. The tolerance, max_evals and the monitor are those of the
/// whole; max_evals is by default 1e7, 2e8 and 1e9 in two, three and four dimensions. The other
/// options apply to x[0]. After a failure, report->trouble_at says where.
#[unsafe(no_mangle)]
pub unsafe extern "C-unwind" fn quadrel_integrate_nested(
    f: quadrel_nested_fn,
    limits: quadrel_limits_fn,
    data: *mut c_void,
    dimensions: usize,
    epsabs: f64,
    epsrel: f64,
    options: *const quadrel_options,
    report: *mut quadrel_report,
) -> c_int {
    // SAFETY: the caller vouches for every pointer that is not null, and each callback gets at
    // least as many coordinates as there are dimensions.
    unsafe {
        with_options(Tolerance::new(epsabs, epsrel), options, report, |integrator| {
            let (f, limits) =
                (f.ok_or(Status::NullIntegrand)?, limits.ok_or(Status::InvalidLimits)?);
            let limits = |outer: &[f64]| {
                // A callback may copy all of x, and one that sets no limit is refused.
                let (mut x, mut a, mut b) = ([0.0; 4], f64::NAN, f64::NAN);
                x[..outer.len()].copy_from_slice(outer);
                limits(outer.len(), x.as_ptr(), &mut a, &mut b, data);
                (a, b)
            };
            Ok(integrator.integrate_nested(|x| f(x.as_ptr(), data), limits, dimensions))
        })
    }
}

/// Sets report->value to the logarithm of the integral of exp(log_f) from a up to b, to within
/// epsrel, and report->error to the error in that logarithm. log_f may be -INFINITY for zero.
#[unsafe(no_mangle)]
pub unsafe extern "C-unwind" fn quadrel_integrate_log(
    log_f: quadrel_fn,
    data: *mut c_void,
    a: f64,
    b: f64,
    epsrel: f64,
    options: *const quadrel_options,
    report: *mut quadrel_report,
) -> c_int {
    // SAFETY: the caller vouches for every pointer that is not null.
    unsafe {
        with_options(Tolerance::relative(epsrel), options, report, |integrator| {
            Ok(integrator.integrate_log(closure(log_f, data).ok_or(Status::NullIntegrand)?, a, b))
        })
    }
}
