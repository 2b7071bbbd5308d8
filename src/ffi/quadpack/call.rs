//! Argument checks, and QUADPACK's code for each outcome.
//!
//! Every integral goes through [`Call::nested`], [`Call::adaptive`] or [`Call::fourier`], and its
//! answer comes back through [`Outputs::deliver`]. Only then does a driver call `xerror`. Unless
//! the mode is classic, each of the three hands its checked arguments to [`mode::serve`].

use super::arguments::{Integrand, Out};
use super::arrays::Intervals;
use super::closure;
use crate::classic::quadpack::cycles::Cycles;
use crate::classic::quadpack::dialect::Fortran;
use crate::classic::quadpack::partition::Partition;
use crate::classic::quadpack::task::{self, Task, counted};
use crate::classic::quadpack::weighted::{MomentCache, Wave};
use crate::classic::quadpack::{Failure, Outcome, Request};
use crate::ffi::mode::{self, Origin, Problem, Served};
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

impl<T> Answer<T> {
    /// `known` turns a failure of the default integrator into one that the routine documents.
    fn of(served: Served<T>, known: impl FnOnce(Failure) -> Failure, last: usize) -> Self {
        let Served { mut outcome, evaluations, replacement } = served;
        if replacement.is_some() {
            outcome.failure = outcome.failure.map(known);
        }
        Self { outcome, evaluations, last }
    }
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

/// The integrand and the tolerances. For the sake of its [`Origin`], a call is a variable of the
/// exported function.
///
/// # Safety
/// For every method, the integrand must be safe to call and the arrays as large as they say.
pub(super) struct Call<T> {
    origin: Origin,
    f: Integrand<T>,
    absolute: T,
    relative: T,
}

impl<T: Real> Call<T> {
    #[inline(always)]
    pub fn new(symbol: &'static str, f: Integrand<T>, absolute: T, relative: T) -> Self {
        Self { origin: Origin(symbol), f, absolute, relative }
    }

    fn problem(&self, request: Request<T>, range: (T, T)) -> Problem<'_, T> {
        Problem::new(&self.origin, self.f.map_or(0, |f| f as usize), request, range)
    }

    fn request(&self, limit: usize) -> Option<Request<T>> {
        let Self { absolute, relative, .. } = *self;
        Some(Request { absolute, relative, limit }).filter(|request| !request.is_unattainable())
    }

    /// qng.
    #[inline(always)]
    pub unsafe fn nested(&self, range: (T, T)) -> Option<Answer<T>> {
        // SAFETY: the caller's contract.
        let (f, request, mut evaluations) = (unsafe { closure(self.f) }?, self.request(1)?, 0);
        if !mode::is_classic() {
            return Some(self.nested_in_mode(f, range, request));
        }
        let outcome = task::nested::<_, Fortran>(counted(f, &mut evaluations), range, &request);
        Some(Answer { outcome, evaluations, last: 0 })
    }

    #[cold]
    #[inline(never)]
    fn nested_in_mode(
        &self,
        mut f: impl Fn(T) -> T,
        range: (T, T),
        request: Request<T>,
    ) -> Answer<T> {
        let served = mode::serve(&self.problem(request, range), &mut f, |f| {
            task::nested::<_, Fortran>(f, range, &request)
        });
        Answer::of(served, |_| Failure::Limit, 0)
    }

    /// Every routine but qng and qawf.
    #[inline(never)]
    pub unsafe fn adaptive(&self, task: Task<T>, intervals: Intervals<T>) -> Option<Answer<T>> {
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
        let (f, mut partition) = unsafe { (closure(self.f)?, intervals.partition(task.span())) };
        if !mode::is_classic() {
            return Some(self.adaptive_in_mode(f, task, request, partition));
        }
        let (is_oscillatory, mut evaluations) = (matches!(task, Task::Qawo { .. }), 0);
        let outcome = task.run(counted(f, &mut evaluations), &request, &mut partition);
        Some(Answer { outcome, evaluations, last: last(&partition, is_oscillatory) })
    }

    #[cold]
    #[inline(never)]
    fn adaptive_in_mode(
        &self,
        mut f: impl Fn(T) -> T,
        task: Task<T>,
        request: Request<T>,
        mut partition: Partition<T, Fortran>,
    ) -> Answer<T> {
        let (span, is_oscillatory) = (task.span(), matches!(task, Task::Qawo { .. }));
        let extrapolates = !matches!(task, Task::Qag { .. } | Task::Qawc { .. } | Task::Qaws(_));
        let problem = self.problem(request, span).with_task(&task);
        let served = mode::serve(&problem, &mut f, |f| task.run(f, &request, &mut partition));
        served.fill(&mut partition, span);
        // The routines that do not extrapolate have no code for divergence.
        let known = |failure| match failure {
            Failure::Divergent if !extrapolates => Failure::BadPoint,
            failure => failure,
        };
        let last = last(&partition, is_oscillatory && !served.is_replaced());
        Answer::of(served, known, last)
    }

    /// qawf.
    pub unsafe fn fourier(
        &self,
        (start, wave): (T, Wave<T>),
        log: CycleLog<T>,
        intervals: Intervals<T>,
        mut moments: MomentCache<T>,
    ) -> Option<Answer<T>> {
        // SAFETY: the caller's contract.
        let (f, mut partition) = unsafe { (closure(self.f)?, intervals.partition((start, start))) };
        if self.absolute <= T::ZERO || log.limit < MIN_CYCLES {
            return None;
        }
        let (mut evaluations, mut last) = (0, 0);
        let mut record = |cycle: &Outcome<T>| {
            // SAFETY: there are at most `log.limit` cycles.
            unsafe {
                log.values.add(last).write(cycle.value);
                log.errors.add(last).write(cycle.error);
                log.codes.add(last).write(ier(cycle.failure));
            }
            last += 1;
        };
        let cycles = Cycles { start, wave, tolerance: self.absolute, limit: log.limit };
        if mode::is_classic() {
            let f = counted(f, &mut evaluations);
            let outcome = cycles.integrate(f, &mut partition, &mut moments, record);
            return Some(Answer { outcome, evaluations, last });
        }

        let request =
            Request { absolute: self.absolute, relative: T::ZERO, limit: intervals.limit };
        let range = (start, T::of(f64::INFINITY));
        let served = mode::serve(&self.problem(request, range).with_wave(wave), &mut { f }, |f| {
            cycles.integrate(f, &mut partition, &mut moments, &mut record)
        });
        served.fill(&mut partition, range);
        if served.is_replaced() {
            // The whole range is one cycle, whose own code says why it failed.
            record(&served.outcome);
        }
        let known = |failure| if failure == Failure::Limit { failure } else { Failure::Cycle };
        Some(Answer::of(served, known, last))
    }
}

/// qawo does not count an interval that was never bisected.
#[inline(always)]
fn last<T: Real>(partition: &Partition<T, Fortran>, is_oscillatory: bool) -> usize {
    if is_oscillatory && partition.len() == 1 { 0 } else { partition.len() }
}
