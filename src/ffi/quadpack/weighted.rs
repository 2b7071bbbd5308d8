//! The integrators for a weighted integrand, each as a driver and its "e" twin.

use super::arguments::{In, Integrand, Out};
use super::arrays::{Intervals, has_room, moment_cache, moments_length};
use super::call::{Answer, Call, CycleLog, Outputs};
use super::{at_least, xerror};
use crate::classic::quadpack::task::Task;
use crate::classic::quadpack::weighted::{Ends, Wave};
use crate::rules::moments::AlgebraicMoments;
use crate::rules::real::Real;

/// The wave that `integr` names.
fn wave<T>(frequency: T, integr: i32) -> Option<Wave<T>> {
    matches!(integr, 1 | 2).then_some(Wave { frequency, is_sine: integr == 2 })
}

/// Whether `integr` puts a logarithm at the lower and at the upper end.
pub(super) fn logarithms(integr: i32) -> [bool; 2] {
    [integr == 2 || integr == 4, integr >= 3]
}

/// # Safety
/// As for [`Call`].
unsafe fn algebraic<T: Real>(
    call: &Call<T>,
    range: [T; 2],
    (exponents, integr): ([T; 2], i32),
    intervals: Intervals<T>,
) -> Option<Answer<T>> {
    if !matches!(integr, 1..=4) || exponents.iter().any(|&exponent| exponent <= -T::ONE) {
        // SAFETY: the caller's contract.
        return unsafe { intervals.refuse(range.into()) };
    }
    let moments = AlgebraicMoments::at_ends(exponents);
    let ends = Ends::new(range, exponents, logarithms(integr), &moments).with_fortran_slip();
    // SAFETY: the caller's contract.
    unsafe { call.adaptive(Task::Qaws(ends), intervals) }
}

routines! {
    /// The principal value of f(x) / (x - c).
    fn dqawc_ | qawc_(
        f: Integrand<T>, a: In<T>, b: In<T>, c: In<T>, epsabs: In<T>, epsrel: In<T>,
        result: Out<T>, abserr: Out<T>, neval: Out<i32>, ier: Out<i32>,
        limit: In<i32>, lenw: In<i32>, last: Out<i32>, iwork: *mut i32, work: *mut T,
    ) {
        let call = Call::new(NAME, f, epsabs, epsrel);
        let ier = Outputs(result, abserr, neval, ier, last).deliver(|| {
            let intervals = Intervals::packed(limit, lenw, iwork, work)?;
            call.adaptive(Task::Qawc { a, b, pole: c }, intervals)
        });
        xerror::report(NAME, ier);
    }

    fn dqawce_ | qawce_(
        f: Integrand<T>, a: In<T>, b: In<T>, c: In<T>, epsabs: In<T>, epsrel: In<T>, limit: In<i32>,
        result: Out<T>, abserr: Out<T>, neval: Out<i32>, ier: Out<i32>,
        alist: *mut T, blist: *mut T, rlist: *mut T, elist: *mut T, iord: *mut i32, last: Out<i32>,
    ) {
        let call = Call::new(NAME, f, epsabs, epsrel);
        Outputs(result, abserr, neval, ier, last).deliver(|| {
            let intervals = Intervals::new(limit, [alist, blist, rlist, elist], iord)?;
            call.adaptive(Task::Qawc { a, b, pole: c }, intervals)
        });
    }

    /// With algebraic-logarithmic singularities at the ends.
    fn dqaws_ | qaws_(
        f: Integrand<T>, a: In<T>, b: In<T>, alfa: In<T>, beta: In<T>, integr: In<i32>,
        epsabs: In<T>, epsrel: In<T>, result: Out<T>, abserr: Out<T>, neval: Out<i32>,
        ier: Out<i32>, limit: In<i32>, lenw: In<i32>, last: Out<i32>, iwork: *mut i32, work: *mut T,
    ) {
        let call = Call::new(NAME, f, epsabs, epsrel);
        let ier = Outputs(result, abserr, neval, ier, last).deliver(|| {
            let intervals = Intervals::packed(limit, lenw, iwork, work)?;
            algebraic(&call, [a, b], ([alfa, beta], integr), intervals)
        });
        xerror::report(NAME, ier);
    }

    fn dqawse_ | qawse_(
        f: Integrand<T>, a: In<T>, b: In<T>, alfa: In<T>, beta: In<T>, integr: In<i32>,
        epsabs: In<T>, epsrel: In<T>, limit: In<i32>, result: Out<T>, abserr: Out<T>,
        neval: Out<i32>, ier: Out<i32>, alist: *mut T, blist: *mut T, rlist: *mut T, elist: *mut T,
        iord: *mut i32, last: Out<i32>,
    ) {
        let call = Call::new(NAME, f, epsabs, epsrel);
        Outputs(result, abserr, neval, ier, last).deliver(|| {
            let intervals = Intervals::new(limit, [alist, blist, rlist, elist], iord)?;
            algebraic(&call, [a, b], ([alfa, beta], integr), intervals)
        });
    }

    /// With a sine or cosine.
    fn dqawo_ | qawo_(
        f: Integrand<T>, a: In<T>, b: In<T>, omega: In<T>, integr: In<i32>, epsabs: In<T>,
        epsrel: In<T>, result: Out<T>, abserr: Out<T>, neval: Out<i32>, ier: Out<i32>,
        leniw: In<i32>, maxp1: In<i32>, lenw: In<i32>, last: Out<i32>, iwork: *mut i32,
        work: *mut T,
    ) {
        let call = Call::new(NAME, f, epsabs, epsrel);
        let ier = Outputs(result, abserr, neval, ier, last).deliver(|| {
            has_room(leniw, lenw, moments_length(maxp1))?;
            let (intervals, _, chebmo) = Intervals::packed_with_levels(leniw / 2, iwork, work)?;
            let table = &mut moment_cache(chebmo, maxp1, 0)?;
            let wave = wave(omega, integr).or_else(|| intervals.refuse((a, b)))?;
            let task = Task::Qawo { a, b, wave, table };
            call.adaptive(task, intervals)
        });
        xerror::report(NAME, ier);
    }

    fn dqawoe_ | qawoe_(
        f: Integrand<T>, a: In<T>, b: In<T>, omega: In<T>, integr: In<i32>, epsabs: In<T>,
        epsrel: In<T>, limit: In<i32>, icall: In<i32>, maxp1: In<i32>, result: Out<T>,
        abserr: Out<T>, neval: Out<i32>, ier: Out<i32>, last: Out<i32>, alist: *mut T,
        blist: *mut T, rlist: *mut T, elist: *mut T, iord: *mut i32, nnlog: *mut i32,
        momcom: Out<i32>, chebmo: *mut T,
    ) {
        let call = Call::new(NAME, f, epsabs, epsrel);
        Outputs(result, abserr, neval, ier, last).deliver(|| {
            let intervals = Intervals::new(limit, [alist, blist, rlist, elist], iord)?;
            let intervals = intervals.with_levels(nnlog);
            let wave = wave(omega, integr).or_else(|| intervals.refuse((a, b)))?;
            let known = if icall > 1 { momcom.get() } else { 0 };
            let mut cache = moment_cache(chebmo, maxp1, known)?;
            let task = Task::Qawo { a, b, wave, table: &mut cache };
            let answer = call.adaptive(task, intervals);
            momcom.set(cache.filled as i32);
            answer
        });
    }

    /// With a sine or cosine, from `a` up.
    fn dqawf_ | qawf_(
        f: Integrand<T>, a: In<T>, omega: In<T>, integr: In<i32>, epsabs: In<T>,
        result: Out<T>, abserr: Out<T>, neval: Out<i32>, ier: Out<i32>,
        limlst: In<i32>, lst: Out<i32>, leniw: In<i32>, maxp1: In<i32>, lenw: In<i32>,
        iwork: *mut i32, work: *mut T,
    ) {
        let call = Call::new(NAME, f, epsabs, 0.0);
        let ier = Outputs(result, abserr, neval, ier, lst).deliver(|| {
            has_room(leniw, lenw, moments_length(maxp1))?;
            let (cycles, limit) = (at_least(limlst, 0)?, leniw.checked_sub(limlst)? / 2);
            let [values, errors, work] = [0, 1, 2].map(|k| work.wrapping_add(k * cycles));
            let log = CycleLog { limit: cycles, values, errors, codes: iwork };
            let (intervals, _, chebmo) =
                Intervals::packed_with_levels(limit, iwork.wrapping_add(cycles), work)?;
            let moments = moment_cache(chebmo, maxp1, 0)?;
            call.fourier((a, wave(omega, integr)?), log, intervals, moments)
        });
        xerror::report(NAME, ier);
    }

    fn dqawfe_ | qawfe_(
        f: Integrand<T>, a: In<T>, omega: In<T>, integr: In<i32>, epsabs: In<T>,
        limlst: In<i32>, limit: In<i32>, maxp1: In<i32>,
        result: Out<T>, abserr: Out<T>, neval: Out<i32>, ier: Out<i32>,
        rslst: *mut T, erlst: *mut T, ierlst: *mut i32, lst: Out<i32>,
        alist: *mut T, blist: *mut T, rlist: *mut T, elist: *mut T,
        iord: *mut i32, nnlog: *mut i32, chebmo: *mut T,
    ) {
        let call = Call::new(NAME, f, epsabs, 0.0);
        Outputs(result, abserr, neval, ier, lst).deliver(|| {
            let cycles = at_least(limlst, 0)?;
            let log = CycleLog { limit: cycles, values: rslst, errors: erlst, codes: ierlst };
            let intervals = Intervals::new(limit, [alist, blist, rlist, elist], iord)?;
            let intervals = intervals.with_levels(nnlog);
            let moments = moment_cache(chebmo, maxp1, 0)?;
            call.fourier((a, wave(omega, integr)?), log, intervals, moments)
        });
    }
}
