//! cquad, Romberg's method and the Gauss rules under native names.

use super::deliver;
use crate::classic::companions::api::cquad_in;
use crate::classic::companions::cquad::{Interval, Ticket};
use crate::classic::{GaussFamily, GaussRule, GaussWeight, refused, romberg};
use crate::ffi::native::pointers::{Outputs, closure, lent};
use crate::ffi::native::quadrel_fn;
use crate::rules::gauss::MAX_SIZE;
use crate::{Status, Tolerance};
use core::ffi::{c_int, c_void};
use core::slice;

/// The doubles of `work` that each subinterval of `quadrel_classic_cquad` takes.
pub const QUADREL_CLASSIC_CQUAD_WORK_PER_INTERVAL: usize = 104;
const _: () = assert!(
    size_of::<Interval>() + size_of::<Ticket>()
        <= QUADREL_CLASSIC_CQUAD_WORK_PER_INTERVAL * size_of::<f64>()
);

/// The weight 1, from a to b.
pub const QUADREL_GAUSS_LEGENDRE: c_int = 0;
/// The weight ((b - x) (x - a))^(-1/2) on (a, b).
pub const QUADREL_GAUSS_CHEBYSHEV: c_int = 1;
/// The weight ((b - x) (x - a))^(1/2) on (a, b).
pub const QUADREL_GAUSS_CHEBYSHEV2: c_int = 2;
/// The weight ((b - x) (x - a))^alpha on (a, b).
pub const QUADREL_GAUSS_GEGENBAUER: c_int = 3;
/// The weight (b - x)^alpha (x - a)^beta on (a, b).
pub const QUADREL_GAUSS_JACOBI: c_int = 4;
/// The weight (x - a)^alpha exp(-b (x - a)) from a up.
pub const QUADREL_GAUSS_LAGUERRE: c_int = 5;
/// The weight |x - a|^alpha exp(-b (x - a)^2) on the whole line.
pub const QUADREL_GAUSS_HERMITE: c_int = 6;
/// The weight |x - (a + b) / 2|^alpha on (a, b).
pub const QUADREL_GAUSS_EXPONENTIAL: c_int = 7;
/// The weight (x - a)^alpha (x + b)^beta from a up, where alpha + beta + 2 n < 0.
pub const QUADREL_GAUSS_RATIONAL: c_int = 8;

/// GSL's cquad: doubly adaptive. It samples the limits, and passes over NaN and infinities.
///
/// `work` holds `work_len` doubles: enough for 3 subintervals at least, and 100 is usual.
/// Success means that the error estimate meets the tolerance. `error` and `evals` may be NULL.
#[unsafe(no_mangle)]
pub unsafe extern "C-unwind" fn quadrel_classic_cquad(
    f: quadrel_fn,
    data: *mut c_void,
    a: f64,
    b: f64,
    epsabs: f64,
    epsrel: f64,
    work: *mut f64,
    work_len: usize,
    value: *mut f64,
    error: *mut f64,
    evals: *mut usize,
) -> c_int {
    let count = work_len / QUADREL_CLASSIC_CQUAD_WORK_PER_INTERVAL;
    // SAFETY: the caller vouches for every pointer. `work` has room for `count` of both items,
    // which are plain numbers aligned as doubles are, and none is read before it is written.
    unsafe {
        deliver(closure(f, data), Outputs { value, error, evals }, |f| {
            if lent(work, work_len).is_none() {
                return refused(Status::InvalidStorage);
            }
            let tickets = slice::from_raw_parts_mut(work.cast(), count);
            let intervals = slice::from_raw_parts_mut(work.add(count).cast(), count);
            cquad_in(f, (a, b), Tolerance::new(epsabs, epsrel), intervals, tickets)
        })
    }
}

/// Romberg's method, for a smooth integrand, with at most 2^(levels - 1) + 1 samples.
///
/// `levels` runs from 1 to 30. Success means that the last two levels agree within the tolerance.
/// `error` and `evals` may be NULL.
#[unsafe(no_mangle)]
pub unsafe extern "C-unwind" fn quadrel_classic_romberg(
    f: quadrel_fn,
    data: *mut c_void,
    a: f64,
    b: f64,
    epsabs: f64,
    epsrel: f64,
    levels: usize,
    value: *mut f64,
    error: *mut f64,
    evals: *mut usize,
) -> c_int {
    let tolerance = Tolerance::new(epsabs, epsrel);
    // SAFETY: the caller vouches for every pointer.
    unsafe {
        deliver(closure(f, data), Outputs { value, error, evals }, |f| {
            romberg(f, a, b, tolerance, levels)
        })
    }
}

/// The Gauss rule of `n` points, from 1 to 2^20, for one of the `QUADREL_GAUSS_*` weights.
///
/// Exponents must exceed -1, but for the rational weight's beta. `nodes` and `weights` each
/// receive `n` doubles, and `work` must have room for `2 n`. Returns a `quadrel_status`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn quadrel_classic_gauss_rule(
    family: c_int,
    a: f64,
    b: f64,
    alpha: f64,
    beta: f64,
    n: usize,
    work: *mut f64,
    nodes: *mut f64,
    weights: *mut f64,
) -> c_int {
    let family = match family {
        QUADREL_GAUSS_LEGENDRE => GaussFamily::Legendre,
        QUADREL_GAUSS_CHEBYSHEV => GaussFamily::Chebyshev,
        QUADREL_GAUSS_CHEBYSHEV2 => GaussFamily::Chebyshev2,
        QUADREL_GAUSS_GEGENBAUER => GaussFamily::Gegenbauer,
        QUADREL_GAUSS_JACOBI => GaussFamily::Jacobi,
        QUADREL_GAUSS_LAGUERRE => GaussFamily::Laguerre,
        QUADREL_GAUSS_HERMITE => GaussFamily::Hermite,
        QUADREL_GAUSS_EXPONENTIAL => GaussFamily::Exponential,
        QUADREL_GAUSS_RATIONAL => GaussFamily::Rational,
        _ => return Status::InvalidOption as c_int,
    };
    let status = if nodes.is_null() || weights.is_null() {
        Status::NullOutput
    } else if n > MAX_SIZE {
        Status::InvalidSize
    } else if work.is_null() {
        Status::InvalidStorage
    } else {
        // SAFETY: none is null, so the caller vouches for their lengths.
        let [nodes, weights, work] = [(nodes, n), (weights, n), (work, 2 * n)]
            .map(|(start, length)| unsafe { slice::from_raw_parts_mut(start, length) });
        let weight = GaussWeight { family, a, b, alpha, beta };
        GaussRule::new(weight, nodes, weights, work).err().unwrap_or(Status::Success)
    };
    status as c_int
}
