//! The explicit Legendre interpolant, with its coefficients in the caller's array.

use crate::Status;
use crate::estimators::Interpolant;
use crate::ffi::native::pointers::closure;
use crate::ffi::native::quadrel_fn;
use crate::rules::interpolatory::is_within;
use core::ffi::{c_int, c_void};
use core::slice;

/// Interpolates `f` at `n` Clenshaw-Curtis nodes of [a, b], where a < b and n is from 2 to 65.
/// The result is the sum of c[k] p_k(t), with [a, b] mapped to t in [-1, 1], where the Legendre
/// polynomials p_k are orthonormal.
///
/// # Safety
/// `f` must be callable with `data`, and `c` have room for `n` doubles.
#[unsafe(no_mangle)]
pub unsafe extern "C-unwind" fn quadrel_legendre_fit(
    f: quadrel_fn,
    data: *mut c_void,
    a: f64,
    b: f64,
    n: usize,
    c: *mut f64,
) -> c_int {
    // SAFETY: the caller vouches for the callback and the output.
    unsafe {
        let fit = || Interpolant::fit(closure(f, data).ok_or(Status::NullIntegrand)?, a, b, n);
        compute_into(c, fit, |g| write(&g, c))
    }
}

/// The value at `x` in [a, b] of the polynomial with `n` coefficients `c`.
///
/// # Safety
/// `c` must hold `n` doubles, and `value` be writable.
#[unsafe(no_mangle)]
pub unsafe extern "C-unwind" fn quadrel_legendre_evaluate(
    n: usize,
    c: *const f64,
    a: f64,
    b: f64,
    x: f64,
    value: *mut f64,
) -> c_int {
    // SAFETY: the caller vouches for the coefficients and the output.
    unsafe {
        let evaluate = || {
            let g = read(n, c, a, b)?;
            let x = if is_within(x, f64::MAX) { x } else { f64::MAX };
            if (a..=b).contains(&x) { Ok(g.evaluate(x)) } else { Err(Status::InvalidPoints) }
        };
        compute_into(value, evaluate, |y| value.write(y))
    }
}

/// The integral over [a, b] of the polynomial with `n` coefficients `c`.
///
/// # Safety
/// `c` must hold `n` doubles, and `value` be writable.
#[unsafe(no_mangle)]
pub unsafe extern "C-unwind" fn quadrel_legendre_integrate(
    n: usize,
    c: *const f64,
    a: f64,
    b: f64,
    value: *mut f64,
) -> c_int {
    // SAFETY: the caller vouches for the coefficients and the output.
    unsafe { compute_into(value, || read(n, c, a, b), |g| value.write(g.integral())) }
}

/// The coefficients of the same polynomial on the left half of its interval, or on the right half
/// if `right` is not zero.
///
/// # Safety
/// `c` must hold `n` doubles, and `half` have room for as many. They may be the same array.
#[unsafe(no_mangle)]
pub unsafe extern "C-unwind" fn quadrel_legendre_restrict(
    n: usize,
    c: *const f64,
    right: c_int,
    half: *mut f64,
) -> c_int {
    let restrict = if right == 0 { Interpolant::left_half } else { Interpolant::right_half };
    // SAFETY: the caller vouches for the coefficients and the output.
    unsafe { compute_into(half, || read(n, c, -1.0, 1.0), |g| write(&restrict(&g), half)) }
}

/// The L2 norm over t in [-1, 1] of the polynomial with `n` coefficients `c`.
///
/// # Safety
/// `c` must hold `n` doubles, and `value` be writable.
#[unsafe(no_mangle)]
pub unsafe extern "C-unwind" fn quadrel_legendre_norm(
    n: usize,
    c: *const f64,
    value: *mut f64,
) -> c_int {
    // SAFETY: the caller vouches for the coefficients and the output.
    unsafe { compute_into(value, || read(n, c, -1.0, 1.0), |g| value.write(g.norm())) }
}

/// Computes a result and stores it, unless there is no output or the computation fails.
fn compute_into<T>(
    output: *mut f64,
    compute: impl FnOnce() -> Result<T, Status>,
    store: impl FnOnce(T),
) -> c_int {
    let result = if output.is_null() { Err(Status::NullOutput) } else { compute().map(store) };
    result.err().unwrap_or(Status::Success) as c_int
}

/// # Safety
/// `c` must be null or hold `n` doubles.
unsafe fn read(n: usize, c: *const f64, a: f64, b: f64) -> Result<Interpolant, Status> {
    if c.is_null() || n > Interpolant::MAX_POINTS {
        return Err(Status::InvalidSize);
    }
    // SAFETY: not null, so the caller vouches for it.
    Interpolant::from_coefficients(a, b, unsafe { slice::from_raw_parts(c, n) })
}

/// # Safety
/// `c` must have room for the coefficients.
unsafe fn write(g: &Interpolant, c: *mut f64) {
    // SAFETY: the caller vouches for it, and the source is our own.
    unsafe { c.copy_from_nonoverlapping(g.coefficients().as_ptr(), g.coefficients().len()) }
}
