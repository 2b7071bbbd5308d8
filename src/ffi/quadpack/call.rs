//! Argument checks, and QUADPACK's code for each outcome.
//!
//! Every integral goes through [`Call::nested`], [`Call::adaptive`] or [`Call::fourier`], and its
//! answer comes back through [`Outputs::deliver`]. Only then does a driver call `xerror`.

use super::arrays::Intervals;
use super::{Integrand, Out, closure};
use crate::classic::quadpack::cycles::Cycles;
use crate::classic::quadpack::dialect::Fortran;
use crate::classic::quadpack::task::{self, Task, counted};
use crate::classic::quadpack::weighted::{MomentCache, Wave};
use crate::classic::quadpack::{Failure, Outcome, Request};
use crate::rules::real::Real;

/// `ier` for bad input.
pub(super) const INVALID: i32 = 6;
/// Extrapolation needs this many cycles.
const MIN_CYCLES: usize = 3;

fn ier(failure: Option<Failure>) -> i32 {
    match failure {
        None => 0,
        Some(Failure::Limit | Failure::LimitAtOnce | Failure::TableDepth) => 1,
        Some(Failure::Roundoff | Failure::RoundoffAtOnce) => 2,
        Some(Failure::BadPoint | Failure::Unexplained) => 3,
        Some(Failure::Stalled) => 4,
        Some(Failure::Divergent) => 5,
        Some(Failure::Cycle) => 7,
    }
}

/// What a routine found. In its place, `None` means bad input.
pub(super) struct Answer<T> {
    outcome: Outcome<T>,
    evaluations: usize,
    /// The intervals or cycles used.
    last: usize,
}

/// `result`, `abserr`, `neval`, `ier`, and `last` or `lst`.
pub(super) struct Outputs<'a, T>(
    pub Out<'a, T>,
    pub Out<'a, T>,
    pub Out<'a, i32>,
    pub Out<'a, i32>,
    pub Out<'a, i32>,
);

impl<T: Real> Outputs<'_, T> {
    /// Stores the answer, or zeros for bad input, and returns `ier`.
    #[inline(always)]
    pub fn deliver(self, integrate: impl FnOnce() -> Option<Answer<T>>) -> i32 {
        let answer = integrate();
        let code = answer.as_ref().map_or(INVALID, |answer| ier(answer.outcome.failure));
        let answer = answer.unwrap_or(Answer { outcome: Outcome::ZERO, evaluations: 0, last: 0 });
        let Self(result, abserr, neval, ier, last) = self;
        result.set(answer.outcome.value);
        abserr.set(answer.outcome.error);
        neval.set(answer.evaluations.try_into().unwrap_or(i32::MAX));
        last.set(answer.last as i32);
        ier.set(code);
        code
    }
}

/// `rslst`, `erlst` and `ierlst`, which describe up to `limit` cycles.
pub(super) struct CycleLog<T> {
    pub limit: usize,
    pub values: *mut T,
    pub errors: *mut T,
    pub codes: *mut i32,
}

/// The integrand, `epsabs` and `epsrel`.
///
/// # Safety
/// For every method, the integrand must be safe to call and the arrays as large as they say.
pub(super) struct Call<T>(pub Integrand<T>, pub T, pub T);

impl<T: Real> Call<T> {
    fn request(&self, limit: usize) -> Option<Request<T>> {
        Some(Request { absolute: self.1, relative: self.2, limit }).filter(|r| !r.is_unattainable())
    }

    /// qng.
    pub unsafe fn nested(self, range: (T, T)) -> Option<Answer<T>> {
        // SAFETY: the caller's contract.
        let (f, mut evaluations) = (unsafe { closure(self.0) }?, 0);
        let f = counted(f, &mut evaluations);
        let outcome = task::nested::<_, Fortran>(f, range, &self.request(1)?);
        Some(Answer { outcome, evaluations, last: 0 })
    }

    /// Every routine but qng and qawf.
    #[inline(never)]
    pub unsafe fn adaptive(self, task: Task<T>, intervals: Intervals<T>) -> Option<Answer<T>> {
        let is_valid = match task {
            _ if intervals.limit < task.pieces() => false,
            Task::Qawc { a, b, pole } => pole != a && pole != b,
            Task::Qaws(ends) => !ends.upper.at.le(&ends.lower.at),
            _ => true,
        };
        let Some(request) = self.request(intervals.limit).filter(|_| is_valid) else {
            // SAFETY: the caller's contract.
            return unsafe { intervals.refuse(task.span()) };
        };
        // SAFETY: the caller's contract.
        let (f, mut partition) = unsafe { (closure(self.0)?, intervals.partition(task.span())) };
        let (is_oscillatory, mut evaluations) = (matches!(task, Task::Qawo { .. }), 0);
        let outcome = task.run(counted(f, &mut evaluations), &request, &mut partition);
        // qawo does not count an interval that was never bisected.
        let last = if is_oscillatory && partition.len() == 1 { 0 } else { partition.len() };
        Some(Answer { outcome, evaluations, last })
    }

    /// qawf.
    pub unsafe fn fourier(
        self,
        (start, wave): (T, Wave<T>),
        log: CycleLog<T>,
        intervals: Intervals<T>,
        mut moments: MomentCache<T>,
    ) -> Option<Answer<T>> {
        // SAFETY: the caller's contract.
        let (f, mut partition) = unsafe { (closure(self.0)?, intervals.partition((start, start))) };
        if self.1 <= T::ZERO || log.limit < MIN_CYCLES {
            return None;
        }
        let (mut evaluations, mut last) = (0, 0);
        let record = |cycle: &Outcome<T>| {
            // SAFETY: there are at most `log.limit` cycles.
            unsafe {
                log.values.add(last).write(cycle.value);
                log.errors.add(last).write(cycle.error);
                log.codes.add(last).write(ier(cycle.failure));
            }
            last += 1;
        };
        let cycles = Cycles { start, wave, tolerance: self.1, limit: log.limit };
        let f = counted(f, &mut evaluations);
        let outcome = cycles.integrate(f, &mut partition, &mut moments, record);
        Some(Answer { outcome, evaluations, last })
    }
}
