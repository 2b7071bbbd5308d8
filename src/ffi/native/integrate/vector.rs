//! Vector-valued and complex integrands.

use super::{quadrel_options, quadrel_report, with_options};
use crate::ffi::native::pointers::output;
use crate::{Status, Tolerance};
use core::ffi::{c_int, c_void};

/// Sets f[k] to the integrand's kth component at x, for each k below n.
pub type quadrel_vector_fn =
    Option<unsafe extern "C-unwind" fn(x: f64, n: usize, f: *mut f64, data: *mut c_void)>;

/// Integrates n components that share their samples, and fills n values and, unless it is NULL,
/// n errors. 0 means that every component meets the tolerance by itself. The report is that of the
/// first component to fail or else of the one with the largest error, but counts all calls of f.
#[unsafe(no_mangle)]
pub unsafe extern "C-unwind" fn quadrel_integrate_vector(
    f: quadrel_vector_fn,
    data: *mut c_void,
    n: usize,
    a: f64,
    b: f64,
    epsabs: f64,
    epsrel: f64,
    options: *const quadrel_options,
    values: *mut f64,
    errors: *mut f64,
    report: *mut quadrel_report,
) -> c_int {
    // SAFETY: the caller vouches for every pointer that is not null, and for `n`.
    unsafe {
        let values = output(values, n, 0.0);
        let errors =
            if errors.is_null() { Ok(&mut [][..]) } else { output(errors, n, f64::INFINITY) };
        with_options(Tolerance::new(epsabs, epsrel), options, report, |integrator| {
            let f = f.ok_or(Status::NullIntegrand)?;
            let vector = |x: f64, y: &mut [f64]| f(x, y.len(), y.as_mut_ptr(), data);
            Ok(integrator.integrate_vector(vector, a, b, values?, errors?))
        })
    }
}

/// Integrates a complex function: f is called with n = 2 for the real and imaginary parts, and
/// parts gets both, laid out as a double complex is. The tolerance, and the report's value
/// and error, are in terms of the modulus.
#[unsafe(no_mangle)]
pub unsafe extern "C-unwind" fn quadrel_integrate_complex(
    f: quadrel_vector_fn,
    data: *mut c_void,
    a: f64,
    b: f64,
    epsabs: f64,
    epsrel: f64,
    options: *const quadrel_options,
    parts: *mut f64,
    report: *mut quadrel_report,
) -> c_int {
    // SAFETY: the caller vouches for every pointer that is not null.
    unsafe {
        let value = output(parts, 2, 0.0);
        with_options(Tolerance::new(epsabs, epsrel), options, report, |integrator| {
            let (f, value) = (f.ok_or(Status::NullIntegrand)?, value?);
            let complex = |x: f64| {
                let mut parts = [0.0; 2];
                f(x, parts.len(), parts.as_mut_ptr(), data);
                parts
            };
            let (parts, report) = integrator.integrate_complex(complex, a, b);
            value.copy_from_slice(&parts);
            Ok(report)
        })
    }
}
