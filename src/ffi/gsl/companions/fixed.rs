//! `gsl_integration_fixed` and its workspace.

use super::families::{family_of, gsl_integration_fixed_params, gsl_integration_fixed_type};
use super::null_argument;
use crate::classic::companions::fixed::apply;
use crate::ffi::gsl::allocation::{allocate, refuse};
use crate::ffi::gsl::error::*;
use crate::ffi::gsl::{closure, gsl_function};
use crate::rules::gauss::{self, JacobiMatrix, MAX_SIZE};
use core::ffi::c_int;
use core::{ptr, slice};

#[repr(C)]
pub struct gsl_integration_fixed_workspace {
    n: usize,
    weights: *mut f64,
    x: *mut f64,
    diag: *mut f64,
    subdiag: *mut f64,
    r#type: *const gsl_integration_fixed_type,
}

/// The Gauss rule of `n` points for a weight function.
///
/// # Safety
/// `kind` must be null or valid.
#[unsafe(no_mangle)]
pub unsafe extern "C-unwind" fn gsl_integration_fixed_alloc(
    kind: *const gsl_integration_fixed_type,
    n: usize,
    a: f64,
    b: f64,
    alpha: f64,
    beta: f64,
) -> *mut gsl_integration_fixed_workspace {
    if n == 0 {
        return refuse(c"workspace size n must be at least 1", GSL_EDOM);
    }
    if n > MAX_SIZE {
        return refuse(c"n is too large: the limit is 1048576", GSL_ENOMEM);
    }
    // SAFETY: the caller vouches for `kind`.
    let Some(&gsl_integration_fixed_type { check: Some(check), init: Some(init) }) =
        (unsafe { kind.as_ref() })
    else {
        null_argument();
        return ptr::null_mut();
    };
    let mut params = gsl_integration_fixed_params { alpha, beta, a, b, ..Default::default() };
    // SAFETY: the caller vouches for the function.
    let status = unsafe { check(n, &params) };
    if status != GSL_SUCCESS {
        return refuse(c"error in integration parameters", GSL_EDOM);
    }

    let Some((workspace, items)) = allocate::<_, f64>(4 * n) else {
        return refuse(c"unable to allocate weights", GSL_ENOMEM);
    };
    let [weights, x, diag, subdiag] = [0, 1, 2, 3].map(|i| items.wrapping_add(i * n));
    // SAFETY: the block holds the header and these four separate arrays of `n`, which are
    // written before they are read.
    let [weights, nodes, diagonal, beside] = unsafe {
        *workspace = gsl_integration_fixed_workspace { n, weights, x, diag, subdiag, r#type: kind };
        [weights, x, diag, subdiag].map(|array| slice::from_raw_parts_mut(array, n))
    };

    if let Some(family) = family_of(kind) {
        let weight = params.weight(family);
        weight.recurrence(diagonal, beside);
        gauss::fill(&weight, JacobiMatrix { diagonal, beside }, nodes, weights);
        return workspace;
    }
    // The program has a family of its own.
    // SAFETY: the caller vouches for the function, and the arrays have `n` places.
    if unsafe { init(n, diagonal.as_mut_ptr(), beside.as_mut_ptr(), &mut params) } != GSL_SUCCESS {
        // SAFETY: it is one block from malloc.
        unsafe { libc::free(workspace.cast()) };
        return refuse(c"error in integration parameters", GSL_EDOM);
    }
    let mass = params.zemu * libm::pow(params.slp, params.al + params.be + 1.0);
    JacobiMatrix { diagonal, beside }.solve(mass, nodes, weights);
    gauss::place(nodes, params.shft, params.slp);
    workspace
}

/// # Safety
/// `workspace` must be null or come from [`gsl_integration_fixed_alloc`].
#[unsafe(no_mangle)]
pub unsafe extern "C" fn gsl_integration_fixed_free(
    workspace: *mut gsl_integration_fixed_workspace,
) {
    // SAFETY: it is null or one block from malloc.
    unsafe { libc::free(workspace.cast()) }
}

/// The number of points, or 0 for a null workspace.
#[unsafe(no_mangle)]
pub extern "C" fn gsl_integration_fixed_n(
    workspace: Option<&gsl_integration_fixed_workspace>,
) -> usize {
    workspace.map_or(0, |workspace| workspace.n)
}

/// The nodes, or null for a null workspace.
#[unsafe(no_mangle)]
pub extern "C" fn gsl_integration_fixed_nodes(
    workspace: Option<&gsl_integration_fixed_workspace>,
) -> *mut f64 {
    workspace.map_or(ptr::null_mut(), |workspace| workspace.x)
}

/// The weights, or null for a null workspace.
#[unsafe(no_mangle)]
pub extern "C" fn gsl_integration_fixed_weights(
    workspace: Option<&gsl_integration_fixed_workspace>,
) -> *mut f64 {
    workspace.map_or(ptr::null_mut(), |workspace| workspace.weights)
}

/// Applies the rule.
///
/// # Safety
/// Each pointer must be null or valid.
#[unsafe(no_mangle)]
pub unsafe extern "C-unwind" fn gsl_integration_fixed(
    f: *const gsl_function,
    result: *mut f64,
    workspace: Option<&gsl_integration_fixed_workspace>,
) -> c_int {
    // SAFETY: the caller vouches for `f`.
    let (Some(f), Some(rule), false) = (unsafe { closure(f) }, workspace, result.is_null()) else {
        return null_argument();
    };
    // SAFETY: both arrays have `n` numbers, and the caller vouches for `result`.
    unsafe {
        let [nodes, weights] =
            [rule.x, rule.weights].map(|array| slice::from_raw_parts(array, rule.n));
        *result = apply(f, nodes, weights);
    }
    GSL_SUCCESS
}
