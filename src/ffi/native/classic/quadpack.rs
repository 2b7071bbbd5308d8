//! QUADPACK's algorithms under native names.

use super::deliver;
use crate::classic::{EndFactor, KronrodRule, Oscillation, Quadpack, qng, refused};
use crate::ffi::native::pointers::{Outputs, closure, input, lent};
use crate::ffi::native::quadrel_fn;
use crate::ffi::native::weighted::{QUADREL_COSINE, QUADREL_SINE, logarithms};
use crate::{Status, Tolerance};
use core::ffi::{c_int, c_void};

/// The doubles of `work` that each subinterval of a `quadrel_classic_qa*` routine takes.
pub const QUADREL_CLASSIC_WORK_PER_INTERVAL: usize = 8;
const _: () = assert!(QUADREL_CLASSIC_WORK_PER_INTERVAL == Quadpack::PER_INTERVAL);

/// The algorithms on the caller's array, which they refuse if it is unusable.
///
/// # Safety
/// As for [`lent`].
unsafe fn quadpack<'a>(work: *mut f64, work_len: usize) -> Quadpack<'a> {
    // SAFETY: the caller vouches for the array.
    Quadpack::new(unsafe { lent(work, work_len) }.unwrap_or_default())
}

fn oscillation(omega: f64, wave: c_int) -> Option<Oscillation> {
    match wave {
        QUADREL_COSINE => Some(Oscillation::Cosine { omega }),
        QUADREL_SINE => Some(Oscillation::Sine { omega }),
        _ => None,
    }
}

/// QUADPACK's qng: nested rules of up to 87 points, for a smooth integrand.
///
/// Like every `quadrel_classic_q*` routine it returns a `quadrel_status`, where success means only
/// that the classic error estimate meets the tolerance. `error` and `evals` may be NULL.
#[unsafe(no_mangle)]
pub unsafe extern "C-unwind" fn quadrel_classic_qng(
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
    // SAFETY: the caller vouches for every pointer.
    unsafe {
        deliver(closure(f, data), Outputs { value, error, evals }, |f| {
            qng(f, a, b, Tolerance::new(epsabs, epsrel))
        })
    }
}

/// QUADPACK's qag: adaptive bisection, with a rule of 15, 21, 31, 41, 51 or 61 `nodes`.
///
/// Here and below, `work` holds `work_len` doubles, which limits the number of subintervals.
#[unsafe(no_mangle)]
pub unsafe extern "C-unwind" fn quadrel_classic_qag(
    f: quadrel_fn,
    data: *mut c_void,
    a: f64,
    b: f64,
    nodes: c_int,
    epsabs: f64,
    epsrel: f64,
    work: *mut f64,
    work_len: usize,
    value: *mut f64,
    error: *mut f64,
    evals: *mut usize,
) -> c_int {
    let tolerance = Tolerance::new(epsabs, epsrel);
    // SAFETY: the caller vouches for every pointer.
    unsafe {
        deliver(closure(f, data), Outputs { value, error, evals }, |f| {
            use KronrodRule::*;
            let rules = [
                (15, Points15),
                (21, Points21),
                (31, Points31),
                (41, Points41),
                (51, Points51),
                (61, Points61),
            ];
            match rules.into_iter().find(|&(size, _)| size == nodes) {
                Some((_, rule)) => quadpack(work, work_len).qag(f, a, b, rule, tolerance),
                None => refused(Status::InvalidOption),
            }
        })
    }
}

/// QUADPACK's qags: adaptive bisection with extrapolation, for integrable singularities.
#[unsafe(no_mangle)]
pub unsafe extern "C-unwind" fn quadrel_classic_qags(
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
    // SAFETY: the caller vouches for every pointer.
    unsafe {
        deliver(closure(f, data), Outputs { value, error, evals }, |f| {
            quadpack(work, work_len).qags(f, a, b, Tolerance::new(epsabs, epsrel))
        })
    }
}

/// QUADPACK's qagp: qags, given `npoints` points between `a` and `b` where `f` is rough.
#[unsafe(no_mangle)]
pub unsafe extern "C-unwind" fn quadrel_classic_qagp(
    f: quadrel_fn,
    data: *mut c_void,
    a: f64,
    b: f64,
    points: *const f64,
    npoints: usize,
    epsabs: f64,
    epsrel: f64,
    work: *mut f64,
    work_len: usize,
    value: *mut f64,
    error: *mut f64,
    evals: *mut usize,
) -> c_int {
    let tolerance = Tolerance::new(epsabs, epsrel);
    // SAFETY: the caller vouches for every pointer.
    unsafe {
        deliver(closure(f, data), Outputs { value, error, evals }, |f| {
            match input(points, npoints) {
                Ok(points) => quadpack(work, work_len).qagp(f, a, b, points, tolerance),
                Err(_) => refused(Status::InvalidPoints),
            }
        })
    }
}

/// QUADPACK's qagi: qags where `a` is -INFINITY, `b` is INFINITY, or both.
#[unsafe(no_mangle)]
pub unsafe extern "C-unwind" fn quadrel_classic_qagi(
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
    // SAFETY: the caller vouches for every pointer.
    unsafe {
        deliver(closure(f, data), Outputs { value, error, evals }, |f| {
            quadpack(work, work_len).qagi(f, a, b, Tolerance::new(epsabs, epsrel))
        })
    }
}

/// QUADPACK's qawc: the Cauchy principal value of f(x) / (x - pole).
#[unsafe(no_mangle)]
pub unsafe extern "C-unwind" fn quadrel_classic_qawc(
    f: quadrel_fn,
    data: *mut c_void,
    a: f64,
    b: f64,
    pole: f64,
    epsabs: f64,
    epsrel: f64,
    work: *mut f64,
    work_len: usize,
    value: *mut f64,
    error: *mut f64,
    evals: *mut usize,
) -> c_int {
    // SAFETY: the caller vouches for every pointer.
    unsafe {
        deliver(closure(f, data), Outputs { value, error, evals }, |f| {
            quadpack(work, work_len).qawc(f, a, b, pole, Tolerance::new(epsabs, epsrel))
        })
    }
}

/// QUADPACK's qaws: f(x) (x - a)^alpha (b - x)^beta, where `logs` is 0, `QUADREL_LOG_A`,
/// `QUADREL_LOG_B` or their sum. It needs a < b, and both exponents above -1.
#[unsafe(no_mangle)]
pub unsafe extern "C-unwind" fn quadrel_classic_qaws(
    f: quadrel_fn,
    data: *mut c_void,
    a: f64,
    b: f64,
    alpha: f64,
    beta: f64,
    logs: c_int,
    epsabs: f64,
    epsrel: f64,
    work: *mut f64,
    work_len: usize,
    value: *mut f64,
    error: *mut f64,
    evals: *mut usize,
) -> c_int {
    let tolerance = Tolerance::new(epsabs, epsrel);
    // SAFETY: the caller vouches for every pointer.
    unsafe {
        deliver(closure(f, data), Outputs { value, error, evals }, |f| {
            let Some([log_a, log_b]) = logarithms(logs) else {
                return refused(Status::InvalidWeight);
            };
            let factor = |p, log| if log { EndFactor::PowerLog(p) } else { EndFactor::Power(p) };
            quadpack(work, work_len).qaws(
                f,
                a,
                b,
                [factor(alpha, log_a), factor(beta, log_b)],
                tolerance,
            )
        })
    }
}

/// QUADPACK's qawo: f(x) cos(omega x) or f(x) sin(omega x), as `wave` is `QUADREL_COSINE` or
/// `QUADREL_SINE`.
#[unsafe(no_mangle)]
pub unsafe extern "C-unwind" fn quadrel_classic_qawo(
    f: quadrel_fn,
    data: *mut c_void,
    a: f64,
    b: f64,
    omega: f64,
    wave: c_int,
    epsabs: f64,
    epsrel: f64,
    work: *mut f64,
    work_len: usize,
    value: *mut f64,
    error: *mut f64,
    evals: *mut usize,
) -> c_int {
    let tolerance = Tolerance::new(epsabs, epsrel);
    // SAFETY: the caller vouches for every pointer.
    unsafe {
        deliver(closure(f, data), Outputs { value, error, evals }, |f| {
            match oscillation(omega, wave) {
                Some(wave) => quadpack(work, work_len).qawo(f, a, b, wave, tolerance),
                None => refused(Status::InvalidWeight),
            }
        })
    }
}

/// QUADPACK's qawf: qawo's integrand from `a` to infinity, to an absolute tolerance.
#[unsafe(no_mangle)]
pub unsafe extern "C-unwind" fn quadrel_classic_qawf(
    f: quadrel_fn,
    data: *mut c_void,
    a: f64,
    omega: f64,
    wave: c_int,
    epsabs: f64,
    work: *mut f64,
    work_len: usize,
    value: *mut f64,
    error: *mut f64,
    evals: *mut usize,
) -> c_int {
    // SAFETY: the caller vouches for every pointer.
    unsafe {
        deliver(closure(f, data), Outputs { value, error, evals }, |f| {
            match oscillation(omega, wave) {
                Some(wave) => quadpack(work, work_len).qawf(f, a, wave, epsabs),
                None => refused(Status::InvalidWeight),
            }
        })
    }
}
