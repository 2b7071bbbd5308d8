//! The estimators, the schemes and the Legendre interpolant.

mod adapt;
mod custom;
mod legendre;

use super::pointers::{Outputs, closure};
use super::quadrel_fn;
use crate::Status;
use crate::adaptive::{self, Outcome};
use crate::estimators::{Estimator, Method};
use core::ffi::{CStr, c_char, c_int, c_void};
use core::ptr;

/// How many estimators there are. Their ids run from 0, and never change.
#[unsafe(no_mangle)]
pub extern "C-unwind" fn quadrel_estimator_count() -> c_int {
    Method::all().len() as c_int
}

/// An estimator's name, in static storage, or NULL for an unknown id.
#[unsafe(no_mangle)]
pub extern "C-unwind" fn quadrel_estimator_name(estimator: c_int) -> *const c_char {
    method(estimator).map_or(ptr::null(), |method| method.c_name().as_ptr())
}

/// An estimator's id, or a negative number for an unknown name.
///
/// # Safety
/// `name` must be NULL or a string.
#[unsafe(no_mangle)]
pub unsafe extern "C-unwind" fn quadrel_estimator_from_name(name: *const c_char) -> c_int {
    // SAFETY: not null, so the caller vouches for it.
    let name = (!name.is_null()).then(|| unsafe { CStr::from_ptr(name) });
    Method::all().position(|method| Some(method.c_name()) == name).map_or(-1, |id| id as c_int)
}

/// How many doubles an estimator keeps for each panel, or 0 for an unknown id.
#[unsafe(no_mangle)]
pub extern "C-unwind" fn quadrel_estimator_memory(estimator: c_int) -> usize {
    method(estimator).map_or(0, |method| method.memory())
}

/// One application of one estimator on [a, b], with no adaptive subdivision. `error` is absolute,
/// and infinite if the estimator cannot tell. `tolerance` is absolute, may be zero, and is read
/// only by estimators that raise their degree until they meet it.
///
/// Returns 0 if an estimate was made, however large its error.
///
/// # Safety
/// `f` must be callable with `data`, `value` writable, and `error` writable or NULL.
#[unsafe(no_mangle)]
pub unsafe extern "C-unwind" fn quadrel_estimate(
    estimator: c_int,
    f: quadrel_fn,
    data: *mut c_void,
    a: f64,
    b: f64,
    tolerance: f64,
    value: *mut f64,
    error: *mut f64,
) -> c_int {
    // SAFETY: the caller vouches for the callback and the outputs.
    unsafe {
        deliver(Outputs { value, error, evals: ptr::null_mut() }, || {
            let f = closure(f, data).ok_or(Status::NullIntegrand)?;
            Ok(adaptive::estimate(&method(estimator)?, f, a, b, tolerance))
        })
    }
}

fn method(id: c_int) -> Result<Method, Status> {
    usize::try_from(id).ok().and_then(|id| Method::all().nth(id)).ok_or(Status::InvalidMethod)
}

/// Runs a computation unless its value has nowhere to go, and stores what comes of it.
///
/// # Safety
/// As for [`Outputs::store`].
unsafe fn deliver(outputs: Outputs, run: impl FnOnce() -> Result<Outcome, Status>) -> c_int {
    let result = if outputs.value.is_null() { Err(Status::NullOutput) } else { run() };
    // SAFETY: the caller vouches for the outputs.
    unsafe { outputs.store(result.unwrap_or_else(Outcome::refused)) }
}
