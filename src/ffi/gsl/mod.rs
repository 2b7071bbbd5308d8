//! libquadrel_gsl: GSL's `gsl_integration_*` functions, with GSL's layouts and status codes.

#![allow(non_camel_case_types)]

mod allocation;
mod companions;
mod error;
mod quadpack;

use crate::classic::quadpack::Outcome;
use crate::ffi::mode::{self, Function, Problem, Served};
use core::ffi::c_void;

/// GSL's integrand: a function and its parameters.
#[derive(Clone, Copy)]
#[repr(C)]
pub struct gsl_function {
    function: Option<unsafe extern "C-unwind" fn(x: f64, params: *mut c_void) -> f64>,
    params: *mut c_void,
}

/// A GSL integrand as a closure, or `None` if it or its function is null.
///
/// # Safety
/// `f` must be null or valid, and its function safe to call for as long as the closure is used.
unsafe fn closure(f: *const gsl_function) -> Option<impl Fn(f64) -> f64 + Copy> {
    // SAFETY: the caller vouches for a non-null `f`.
    let gsl_function { function, params } = *unsafe { f.as_ref() }?;
    // SAFETY: the caller vouches for the pair.
    function.map(|function| move |x| unsafe { function(x, params) })
}

/// [`mode::serve`], with the errors that libgsl raises in the integrand brought to its notice.
fn serve(
    problem: &Problem<f64>,
    f: Function<f64>,
    classic: impl FnOnce(Function<f64>) -> Outcome<f64>,
) -> Served<f64> {
    error::intercept();
    mode::serve(problem, f, classic)
}
