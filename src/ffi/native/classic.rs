//! QUADPACK's algorithms under native names.

#![allow(clippy::missing_safety_doc, reason = "the doc comments are the C header's")]

use super::{closure, quadrel_fn, store};
use crate::classic::{EndFactor, KronrodRule, Oscillation, Quadpack, QuadpackResult, qng};
use crate::{Status, Tolerance};
use core::ffi::{c_int, c_void};
use core::slice;

/// The doubles of `work` that each subinterval of a `quadrel_classic_qa*` routine takes.
pub const QUADREL_CLASSIC_WORK_PER_INTERVAL: usize = 8;
const _: () = assert!(QUADREL_CLASSIC_WORK_PER_INTERVAL == Quadpack::PER_INTERVAL);

/// The arguments that every routine has: the integrand, `work` and its length, and the outputs.
struct Call<F>(Option<F>, (*mut f64, usize), (*mut f64, *mut f64, *mut usize));

impl<F> Call<F> {
    /// # Safety
    /// Each pointer must be null or valid.
    unsafe fn run(self, integrate: impl FnOnce(&mut Quadpack, F) -> QuadpackResult) -> c_int {
        let Self(f, (work, work_len), (value, error, evals)) = self;
        // SAFETY: the caller's contract.
        unsafe {
            let is_lent = !work.is_null() && work.is_aligned() && fits(work_len);
            let storage = if is_lent { slice::from_raw_parts_mut(work, work_len) } else { &mut [] };
            let result = match f {
                None => QuadpackResult::refused(Status::NullIntegrand),
                Some(_) if value.is_null() => QuadpackResult::refused(Status::NullOutput),
                Some(f) => integrate(&mut Quadpack::new(storage), f),
            };
            store(value, result.value);
            store(error, result.error);
            store(evals, result.evaluations);
            result.status as c_int
        }
    }
}

/// Whether there can be an array of this many doubles.
fn fits(count: usize) -> bool {
    count <= isize::MAX as usize / size_of::<f64>()
}

fn oscillation(omega: f64, sine: c_int) -> Oscillation {
    if sine != 0 { Oscillation::Sin(omega) } else { Oscillation::Cos(omega) }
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
        let call = Call(closure(f, data), (core::ptr::null_mut(), 0), (value, error, evals));
        call.run(|_, f| qng(f, a, b, Tolerance::new(epsabs, epsrel)))
    }
}

/// QUADPACK's qag: adaptive bisection, with a rule of 15, 21, 31, 41, 51 or 61 `points`.
///
/// Here and below, `work` holds `work_len` doubles, which limits the number of subintervals.
#[unsafe(no_mangle)]
pub unsafe extern "C-unwind" fn quadrel_classic_qag(
    f: quadrel_fn,
    data: *mut c_void,
    a: f64,
    b: f64,
    points: c_int,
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
        let call = Call(closure(f, data), (work, work_len), (value, error, evals));
        call.run(|quadpack, f| {
            use KronrodRule::*;
            let rules = [
                (15, Points15),
                (21, Points21),
                (31, Points31),
                (41, Points41),
                (51, Points51),
                (61, Points61),
            ];
            match rules.into_iter().find(|&(size, _)| size == points) {
                Some((_, rule)) => quadpack.qag(f, a, b, rule, tolerance),
                None => QuadpackResult::refused(Status::InvalidOption),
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
        let call = Call(closure(f, data), (work, work_len), (value, error, evals));
        call.run(|quadpack, f| quadpack.qags(f, a, b, Tolerance::new(epsabs, epsrel)))
    }
}

/// QUADPACK's qagp: qags, given `count` points between `a` and `b` where `f` is rough.
#[unsafe(no_mangle)]
pub unsafe extern "C-unwind" fn quadrel_classic_qagp(
    f: quadrel_fn,
    data: *mut c_void,
    a: f64,
    b: f64,
    points: *const f64,
    count: usize,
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
        let call = Call(closure(f, data), (work, work_len), (value, error, evals));
        call.run(|quadpack, f| match count {
            0 => quadpack.qagp(f, a, b, &[], tolerance),
            _ if points.is_null() || !fits(count) => QuadpackResult::refused(Status::InvalidPoints),
            _ => quadpack.qagp(f, a, b, slice::from_raw_parts(points, count), tolerance),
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
        let call = Call(closure(f, data), (work, work_len), (value, error, evals));
        call.run(|quadpack, f| quadpack.qagi(f, a, b, Tolerance::new(epsabs, epsrel)))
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
        let call = Call(closure(f, data), (work, work_len), (value, error, evals));
        call.run(|quadpack, f| quadpack.qawc(f, a, b, pole, Tolerance::new(epsabs, epsrel)))
    }
}

/// QUADPACK's qaws: f(x) (x - a)^alpha (b - x)^beta, times log(x - a) if `log_a` is not 0 and
/// log(b - x) if `log_b` is not 0. It needs a < b, and both exponents above -1.
#[unsafe(no_mangle)]
pub unsafe extern "C-unwind" fn quadrel_classic_qaws(
    f: quadrel_fn,
    data: *mut c_void,
    a: f64,
    b: f64,
    alpha: f64,
    beta: f64,
    log_a: c_int,
    log_b: c_int,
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
        let call = Call(closure(f, data), (work, work_len), (value, error, evals));
        call.run(|quadpack, f| {
            let factor =
                |p, log| if log != 0 { EndFactor::PowerLog(p) } else { EndFactor::Power(p) };
            quadpack.qaws(f, a, b, [factor(alpha, log_a), factor(beta, log_b)], tolerance)
        })
    }
}

/// QUADPACK's qawo: f(x) cos(omega x), or f(x) sin(omega x) if `sine` is not 0.
#[unsafe(no_mangle)]
pub unsafe extern "C-unwind" fn quadrel_classic_qawo(
    f: quadrel_fn,
    data: *mut c_void,
    a: f64,
    b: f64,
    omega: f64,
    sine: c_int,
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
        let call = Call(closure(f, data), (work, work_len), (value, error, evals));
        call.run(|quadpack, f| quadpack.qawo(f, a, b, oscillation(omega, sine), tolerance))
    }
}

/// QUADPACK's qawf: qawo's integrand from `a` to infinity, to an absolute tolerance.
#[unsafe(no_mangle)]
pub unsafe extern "C-unwind" fn quadrel_classic_qawf(
    f: quadrel_fn,
    data: *mut c_void,
    a: f64,
    omega: f64,
    sine: c_int,
    epsabs: f64,
    work: *mut f64,
    work_len: usize,
    value: *mut f64,
    error: *mut f64,
    evals: *mut usize,
) -> c_int {
    // SAFETY: the caller vouches for every pointer.
    unsafe {
        let call = Call(closure(f, data), (work, work_len), (value, error, evals));
        call.run(|quadpack, f| quadpack.qawf(f, a, oscillation(omega, sine), epsabs))
    }
}
