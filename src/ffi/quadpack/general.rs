//! The integrators for an integrand with no weight.
//!
//! A driver packs its arrays in `work` and `iwork` and calls `xerror`; its "e" twin does neither.

use super::arguments::{In, Integrand, Out};
use super::arrays::{Intervals, has_room};
use super::call::{Answer, Call, Outputs};
use super::{at_least, xerror};
use crate::classic::quadpack::local::Infinite;
use crate::classic::quadpack::task::{Task, sort_points};
use crate::ffi::mode;
use crate::rules::real::Real;
use core::cell::Cell;
use core::slice;

/// The range that `inf` names.
pub(super) fn infinite<T>(bound: T, inf: i32) -> Option<Infinite<T>> {
    match inf {
        1 => Some(Infinite::Above(bound)),
        -1 => Some(Infinite::Below(bound)),
        2 => Some(Infinite::WholeLine),
        _ => None,
    }
}

/// qagp's arrays of `npts2` items: the break points, those and the ends sorted, and `ndin`.
struct Points<T> {
    npts2: i32,
    points: *const T,
    pts: *mut T,
    ndin: *mut i32,
}

impl<T: Real> Points<T> {
    /// # Safety
    /// As for [`Call`], and these arrays too must be as large as they say.
    unsafe fn integrate(
        self,
        call: &Call<T>,
        (a, b): (T, T),
        intervals: Intervals<T>,
    ) -> Option<Answer<T>> {
        let count = at_least(self.npts2, 2)?;
        // SAFETY: the caller's contract. With no break points their array is not looked at.
        unsafe {
            if count > 2 {
                // The two may be one array.
                self.points.copy_to(self.pts.add(1), count - 2);
            }
            let points = slice::from_raw_parts_mut(self.pts, count);
            if !sort_points((a, b), points) {
                return intervals.refuse((a, b));
            }
            // In reliable mode no piece gets a first estimate.
            self.ndin.write_bytes(0, if mode::is_reliable() { count - 1 } else { 0 });
            let unresolved = &mut |piece, flag: bool| self.ndin.add(piece).write(flag.into());
            call.adaptive(Task::Qagp { points, is_reversed: a > b, unresolved }, intervals)
        }
    }
}

routines! {
    /// The nested rules of up to 87 points, with no bisection.
    fn dqng_ | qng_(
        f: Integrand<T>, a: In<T>, b: In<T>, epsabs: In<T>, epsrel: In<T>,
        result: Out<T>, abserr: Out<T>, neval: Out<i32>, ier: Out<i32>,
    ) {
        let call = Call::new(NAME, f, epsabs, epsrel);
        let ier = Outputs(result, abserr, neval, ier, &Cell::new(0))
            .deliver(|| call.nested((a, b)));
        xerror::report(NAME, ier);
    }

    /// Adaptive bisection, with the Gauss-Kronrod pair that `key` picks.
    fn dqag_ | qag_(
        f: Integrand<T>, a: In<T>, b: In<T>, epsabs: In<T>, epsrel: In<T>, key: In<i32>,
        result: Out<T>, abserr: Out<T>, neval: Out<i32>, ier: Out<i32>,
        limit: In<i32>, lenw: In<i32>, last: Out<i32>, iwork: *mut i32, work: *mut T,
    ) {
        let call = Call::new(NAME, f, epsabs, epsrel);
        let ier = Outputs(result, abserr, neval, ier, last).deliver(|| {
            let intervals = Intervals::packed(limit, lenw, iwork, work)?;
            call.adaptive(Task::Qag { a, b, key }, intervals)
        });
        xerror::report(NAME, ier);
    }

    fn dqage_ | qage_(
        f: Integrand<T>, a: In<T>, b: In<T>, epsabs: In<T>, epsrel: In<T>, key: In<i32>,
        limit: In<i32>, result: Out<T>, abserr: Out<T>, neval: Out<i32>, ier: Out<i32>,
        alist: *mut T, blist: *mut T, rlist: *mut T, elist: *mut T, iord: *mut i32, last: Out<i32>,
    ) {
        let call = Call::new(NAME, f, epsabs, epsrel);
        Outputs(result, abserr, neval, ier, last).deliver(|| {
            let intervals = Intervals::new(limit, [alist, blist, rlist, elist], iord)?;
            call.adaptive(Task::Qag { a, b, key }, intervals)
        });
    }

    /// Adaptive bisection with extrapolation.
    fn dqags_ | qags_(
        f: Integrand<T>, a: In<T>, b: In<T>, epsabs: In<T>, epsrel: In<T>,
        result: Out<T>, abserr: Out<T>, neval: Out<i32>, ier: Out<i32>,
        limit: In<i32>, lenw: In<i32>, last: Out<i32>, iwork: *mut i32, work: *mut T,
    ) {
        let call = Call::new(NAME, f, epsabs, epsrel);
        let ier = Outputs(result, abserr, neval, ier, last).deliver(|| {
            let intervals = Intervals::packed(limit, lenw, iwork, work)?;
            call.adaptive(Task::Qags { a, b }, intervals)
        });
        xerror::report(NAME, ier);
    }

    fn dqagse_ | qagse_(
        f: Integrand<T>, a: In<T>, b: In<T>, epsabs: In<T>, epsrel: In<T>, limit: In<i32>,
        result: Out<T>, abserr: Out<T>, neval: Out<i32>, ier: Out<i32>,
        alist: *mut T, blist: *mut T, rlist: *mut T, elist: *mut T, iord: *mut i32, last: Out<i32>,
    ) {
        let call = Call::new(NAME, f, epsabs, epsrel);
        Outputs(result, abserr, neval, ier, last).deliver(|| {
            let intervals = Intervals::new(limit, [alist, blist, rlist, elist], iord)?;
            call.adaptive(Task::Qags { a, b }, intervals)
        });
    }

    /// qags over an infinite range.
    fn dqagi_ | qagi_(
        f: Integrand<T>, bound: In<T>, inf: In<i32>, epsabs: In<T>, epsrel: In<T>,
        result: Out<T>, abserr: Out<T>, neval: Out<i32>, ier: Out<i32>,
        limit: In<i32>, lenw: In<i32>, last: Out<i32>, iwork: *mut i32, work: *mut T,
    ) {
        let call = Call::new(NAME, f, epsabs, epsrel);
        let ier = Outputs(result, abserr, neval, ier, last).deliver(|| {
            let intervals = Intervals::packed(limit, lenw, iwork, work)?;
            call.adaptive(Task::Qagi(infinite(bound, inf)?), intervals)
        });
        xerror::report(NAME, ier);
    }

    fn dqagie_ | qagie_(
        f: Integrand<T>, bound: In<T>, inf: In<i32>, epsabs: In<T>, epsrel: In<T>, limit: In<i32>,
        result: Out<T>, abserr: Out<T>, neval: Out<i32>, ier: Out<i32>,
        alist: *mut T, blist: *mut T, rlist: *mut T, elist: *mut T, iord: *mut i32, last: Out<i32>,
    ) {
        let call = Call::new(NAME, f, epsabs, epsrel);
        Outputs(result, abserr, neval, ier, last).deliver(|| {
            let intervals = Intervals::new(limit, [alist, blist, rlist, elist], iord)?;
            call.adaptive(Task::Qagi(infinite(bound, inf)?), intervals)
        });
    }

    /// qags with break points.
    fn dqagp_ | qagp_(
        f: Integrand<T>, a: In<T>, b: In<T>, npts2: In<i32>, points: *const T, epsabs: In<T>,
        epsrel: In<T>, result: Out<T>, abserr: Out<T>, neval: Out<i32>, ier: Out<i32>,
        leniw: In<i32>, lenw: In<i32>, last: Out<i32>, iwork: *mut i32, work: *mut T,
    ) {
        let call = Call::new(NAME, f, epsabs, epsrel);
        let ier = Outputs(result, abserr, neval, ier, last).deliver(|| {
            let limit = leniw.checked_sub(npts2)? / 2;
            at_least(limit, at_least(npts2, 2)? - 1)?;
            has_room(leniw, lenw, -i64::from(npts2))?;
            let (intervals, ndin, pts) = Intervals::packed_with_levels(limit, iwork, work)?;
            let points = Points { npts2, points, pts, ndin };
            points.integrate(&call, (a, b), intervals)
        });
        xerror::report(NAME, ier);
    }

    fn dqagpe_ | qagpe_(
        f: Integrand<T>, a: In<T>, b: In<T>, npts2: In<i32>, points: *const T, epsabs: In<T>,
        epsrel: In<T>, limit: In<i32>, result: Out<T>, abserr: Out<T>, neval: Out<i32>,
        ier: Out<i32>, alist: *mut T, blist: *mut T, rlist: *mut T, elist: *mut T, pts: *mut T,
        iord: *mut i32, level: *mut i32, ndin: *mut i32, last: Out<i32>,
    ) {
        let call = Call::new(NAME, f, epsabs, epsrel);
        Outputs(result, abserr, neval, ier, last).deliver(|| {
            let intervals = Intervals::new(limit, [alist, blist, rlist, elist], iord)?;
            let points = Points { npts2, points, pts, ndin };
            points.integrate(&call, (a, b), intervals.with_levels(level))
        });
    }
}
