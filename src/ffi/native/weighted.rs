//! The default integrator with a weight.

use super::integrate::{quadrel_options, quadrel_report, with_options};
use super::pointers::closure;
use super::quadrel_fn;
use crate::{Status, Tolerance, Weight};
use core::ffi::{c_int, c_void};

/// For a `logs` argument: log|x - a| is a factor of the weight.
pub const QUADREL_LOG_A: c_int = 1;
/// For a `logs` argument: log|b - x| is a factor of the weight.
pub const QUADREL_LOG_B: c_int = 2;
/// For a `wave` argument: the weight is cos(omega x).
pub const QUADREL_COSINE: c_int = 0;
/// For a `wave` argument: the weight is sin(omega x).
pub const QUADREL_SINE: c_int = 1;

/// quadrel_integrate_with for f(x) / (x - pole), as a principal value if the pole lies in the
/// range. It may lie anywhere but on a limit. In this call and the other weighted ones, a monitor
/// sees the value and error of the part in hand, and a partition serves only as storage.
#[unsafe(no_mangle)]
pub unsafe extern "C-unwind" fn quadrel_integrate_cauchy(
    f: quadrel_fn,
    data: *mut c_void,
    a: f64,
    b: f64,
    pole: f64,
    epsabs: f64,
    epsrel: f64,
    options: *const quadrel_options,
    report: *mut quadrel_report,
) -> c_int {
    let (weight, tolerance) = (Some(Weight::Cauchy { pole }), Tolerance::new(epsabs, epsrel));
    // SAFETY: the caller vouches for every pointer that is not null.
    unsafe { run(closure(f, data), weight, [a, b], tolerance, options, report) }
}

/// quadrel_integrate_with for f(x) |x - a|^alpha |b - x|^beta, with both exponents above -1.
/// logs is 0, QUADREL_LOG_A, QUADREL_LOG_B or their sum. An infinite limit must have the exponent
/// 0 and no logarithm.
#[unsafe(no_mangle)]
pub unsafe extern "C-unwind" fn quadrel_integrate_algebraic(
    f: quadrel_fn,
    data: *mut c_void,
    a: f64,
    b: f64,
    alpha: f64,
    beta: f64,
    logs: c_int,
    epsabs: f64,
    epsrel: f64,
    options: *const quadrel_options,
    report: *mut quadrel_report,
) -> c_int {
    let weight =
        logarithms(logs).map(|[log_a, log_b]| Weight::Algebraic { alpha, beta, log_a, log_b });
    // SAFETY: the caller vouches for every pointer that is not null.
    unsafe {
        run(closure(f, data), weight, [a, b], Tolerance::new(epsabs, epsrel), options, report)
    }
}

/// quadrel_integrate_with for f(x) cos(omega x) or f(x) sin(omega x), as wave is QUADREL_COSINE or
/// QUADREL_SINE. The cost does not grow with omega. Towards an infinite limit f must decay, if
/// only slowly.
#[unsafe(no_mangle)]
pub unsafe extern "C-unwind" fn quadrel_integrate_fourier(
    f: quadrel_fn,
    data: *mut c_void,
    a: f64,
    b: f64,
    omega: f64,
    wave: c_int,
    epsabs: f64,
    epsrel: f64,
    options: *const quadrel_options,
    report: *mut quadrel_report,
) -> c_int {
    let weight = match wave {
        QUADREL_COSINE => Some(Weight::Cosine { omega }),
        QUADREL_SINE => Some(Weight::Sine { omega }),
        _ => None,
    };
    // SAFETY: the caller vouches for every pointer that is not null.
    unsafe {
        run(closure(f, data), weight, [a, b], Tolerance::new(epsabs, epsrel), options, report)
    }
}

/// Whether there is a logarithm at each limit, or `None` if `logs` has an unknown bit.
pub(super) fn logarithms(logs: c_int) -> Option<[bool; 2]> {
    let is_known = logs & !(QUADREL_LOG_A | QUADREL_LOG_B) == 0;
    is_known.then_some([logs & QUADREL_LOG_A != 0, logs & QUADREL_LOG_B != 0])
}

/// # Safety
/// As for [`with_options`].
unsafe fn run(
    f: Option<impl Fn(f64) -> f64>,
    weight: Option<Weight>,
    [a, b]: [f64; 2],
    tolerance: Tolerance,
    options: *const quadrel_options,
    report: *mut quadrel_report,
) -> c_int {
    // SAFETY: the caller vouches for the options and the report.
    unsafe {
        with_options(tolerance, options, report, |integrator| {
            let f = f.ok_or(Status::NullIntegrand)?;
            Ok(integrator.integrate_weighted(f, weight.ok_or(Status::InvalidWeight)?, a, b))
        })
    }
}
