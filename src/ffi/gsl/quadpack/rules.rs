//! The rules by themselves. They have no status: with a null integrand they call the handler.

use super::reply::NULL_INTEGRAND;
use crate::ffi::gsl::error::{GSL_EINVAL, report};
use crate::ffi::gsl::{closure, gsl_function};
use crate::rules::kronrod::{Estimate, GaussKronrod, Order, Pair, Samples};
use crate::rules::moments::Series;
use core::ffi::c_int;
use core::slice;

/// # Safety
/// As for [`closure`].
#[inline(always)]
unsafe fn integrand(f: *const gsl_function) -> Option<impl Fn(f64) -> f64> {
    // SAFETY: the caller's contract.
    let f = unsafe { closure(f) };
    if f.is_none() {
        NULL_INTEGRAND.report();
    }
    f
}

/// # Safety
/// Each output must be null or valid for a write. They may coincide.
#[inline(always)]
unsafe fn store(Estimate { value, error, magnitude, spread }: Estimate<f64>, to: [*mut f64; 4]) {
    let [result, abserr, resabs, resasc] = to;
    for (out, item) in [(result, value), (resabs, magnitude), (resasc, spread), (abserr, error)] {
        if !out.is_null() {
            // SAFETY: the caller's contract.
            unsafe { out.write(item) }
        }
    }
}

macro_rules! pairs {
    ($($name:ident: $gauss_points:literal),*) => {$(
        /// One application of a Gauss-Kronrod pair.
        #[unsafe(no_mangle)]
        pub unsafe extern "C-unwind" fn $name(
            f: *const gsl_function,
            a: f64,
            b: f64,
            result: *mut f64,
            abserr: *mut f64,
            resabs: *mut f64,
            resasc: *mut f64,
        ) {
            // SAFETY: see the parent module's contract.
            unsafe {
                let Some(mut f) = integrand(f) else { return };
                let estimate = GaussKronrod::<$gauss_points>::estimate(&mut f, a, b);
                store(estimate, [result, abserr, resabs, resasc]);
            }
        }
    )*};
}

pairs!(gsl_integration_qk15: 7, gsl_integration_qk21: 10, gsl_integration_qk31: 15);
pairs!(gsl_integration_qk41: 20, gsl_integration_qk51: 25, gsl_integration_qk61: 30);

/// One application of the caller's pair, of `2 n - 1` points. Its samples go to `fv1` and `fv2`.
#[unsafe(no_mangle)]
pub unsafe extern "C-unwind" fn gsl_integration_qk(
    n: c_int,
    xgk: *const f64,
    wg: *const f64,
    wgk: *const f64,
    fv1: *mut [f64; 1],
    fv2: *mut [f64; 1],
    f: *const gsl_function,
    a: f64,
    b: f64,
    result: *mut f64,
    abserr: *mut f64,
    resabs: *mut f64,
    resasc: *mut f64,
) {
    if n < 1 || [xgk, wg, wgk].contains(&core::ptr::null()) || fv1.is_null() || fv2.is_null() {
        report(c"the rule has no nodes, or one of its arrays is a null pointer", GSL_EINVAL);
        return;
    }
    let n = n as usize;
    // SAFETY: see the parent module's contract; these are the arrays' lengths in GSL's manual.
    unsafe {
        let Some(mut f) = integrand(f) else { return };
        let [nodes, kronrod] = [xgk, wgk].map(|array| slice::from_raw_parts(array, n));
        let pair = Pair { nodes, kronrod, gauss: slice::from_raw_parts(wg, n / 2) };
        let [left, right] = [fv1, fv2].map(|array| slice::from_raw_parts_mut(array, n - 1));
        let samples = &mut Samples { centre: [0.0], left, right };
        let estimate = pair.apply(&mut f, (a, b), Order::GaussFirst, samples);
        store(estimate, [result, abserr, resabs, resasc]);
    }
}

/// The Chebyshev coefficients of the interpolants of degree 12 and 24.
#[unsafe(no_mangle)]
pub unsafe extern "C-unwind" fn gsl_integration_qcheb(
    f: *const gsl_function,
    a: f64,
    b: f64,
    cheb12: Option<&mut [f64; 13]>,
    cheb24: Option<&mut [f64; 25]>,
) {
    // SAFETY: see the parent module's contract.
    let Some(f) = (unsafe { integrand(f) }) else { return };
    let Series { coarse, fine } = Series::of(f, a, b);
    if let Some(cheb12) = cheb12 {
        *cheb12 = coarse;
    }
    if let Some(cheb24) = cheb24 {
        *cheb24 = fine;
    }
}
