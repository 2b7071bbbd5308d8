//! Fourier integrals to infinity: qawf.
//!
//! The range is cut into cycles of an odd number of half periods. For a decaying integrand their
//! integrals alternate in sign, and the epsilon algorithm sums the series.

use super::dialect::Dialect;
use super::local::Infinite;
use super::partition::Partition;
use super::task::Task;
use super::weighted::{MomentCache, Wave};
use super::{Failure, Outcome, Request};
use crate::adaptive::epsilon::{EpsilonTable, Limit};
use crate::rules::real::Real;

// The thresholds are QUADPACK's, and empirical.

/// Each cycle gets this fraction of the tolerance of the one before.
const SHRINK: f64 = 0.9;
/// The rest of the series is taken to be at most this many times its last term...
const TAIL_FACTOR: f64 = 50.0;
/// ...once there are this many terms.
const MIN_CYCLES: usize = 6;
/// Extrapolation is taken to magnify the largest error of a cycle by this much.
const MAGNIFICATION: f64 = 10.0;
/// It has stalled after this many terms with no better limit...
const MAX_FRUITLESS: usize = 15;
/// ...if that limit's error is already below this fraction of the plain sum's.
const FAR_BETTER: f64 = 1e-3;

/// A Fourier integral from `start` up.
pub(crate) struct Cycles<T> {
    pub start: T,
    pub wave: Wave<T>,
    /// Absolute, and positive.
    pub tolerance: T,
    /// The most cycles.
    pub limit: usize,
}

/// One cycle to integrate, to an absolute tolerance.
pub(crate) struct Cycle<T> {
    pub a: T,
    pub b: T,
    pub tolerance: T,
}

/// The series so far.
struct Sum<T> {
    value: T,
    error: T,
    /// A bound on the terms to come.
    tail: T,
    largest_error: T,
}

impl<T: Real> Sum<T> {
    fn outcome(&self, failure: Option<Failure>) -> Outcome<T> {
        Outcome { value: self.value, error: self.error + self.tail, failure }
    }

    /// What the cycles' errors add to that of an extrapolated limit.
    fn noise(&self) -> T {
        T::of(MAGNIFICATION) * self.largest_error
    }
}

impl<T: Real> Cycles<T> {
    /// The length of a cycle: about 2 pi, or half a period if that is longer.
    pub fn length(&self) -> T {
        let frequency = self.wave.frequency.abs();
        let half_periods = T::TWO * T::of(libm::floor(frequency.widen())) + T::ONE;
        half_periods * T::of(core::f64::consts::PI) / frequency
    }

    /// The whole routine, in which every cycle uses the one partition and is told to `record`.
    pub fn integrate<D: Dialect>(
        &self,
        mut f: impl FnMut(T) -> T,
        partition: &mut Partition<T, D>,
        table: &mut MomentCache<T>,
        mut record: impl FnMut(&Outcome<T>),
    ) -> Outcome<T> {
        let mut run = |task: Task<T>, absolute| {
            let request = Request { absolute, relative: T::ZERO, limit: partition.capacity() };
            let (a, b) = task.span();
            partition.reset(a, b);
            task.run_cycle(&mut f, &request, partition)
        };
        let wave = self.wave;
        if wave.frequency == T::ZERO {
            let tail = Task::Qagi(Infinite::Above(self.start));
            let outcome = if wave.is_sine { Outcome::ZERO } else { run(tail, self.tolerance) };
            record(&outcome);
            return outcome;
        }
        self.sum::<D>(|Cycle { a, b, tolerance }| {
            let outcome = run(Task::Qawo { a, b, wave, table }, tolerance);
            record(&outcome);
            outcome
        })
    }

    /// Sums the series whose terms `integrate` finds. The frequency must not be zero.
    pub fn sum<D: Dialect>(&self, mut integrate: impl FnMut(Cycle<T>) -> Outcome<T>) -> Outcome<T> {
        let (length, share) = (self.length(), T::ONE - T::of(SHRINK));
        let can_be_shared = self.tolerance > T::MIN_POSITIVE / share;
        let first_tolerance = if can_be_shared { self.tolerance * share } else { self.tolerance };
        let (mut tolerance, mut shrunk, mut b) = (first_tolerance, T::ONE, self.start);
        let mut sum = Sum { value: T::ZERO, error: T::ZERO, tail: T::ZERO, largest_error: T::ZERO };
        let (mut table, mut best) = (EpsilonTable::new(), Limit { value: T::ZERO, error: T::MAX });
        let (mut failure, mut fruitless) = (None, 0);

        for count in 1..=self.limit {
            let a = if D::IS_GSL { self.start + T::of((count - 1) as f64) * length } else { b };
            b = a + length;
            let term = integrate(Cycle { a, b, tolerance: tolerance * shrunk });
            shrunk = shrunk * T::of(SHRINK);
            sum.error += term.error;
            sum.tail = T::of(TAIL_FACTOR) * term.value.abs();
            // Fortran leaves out the term that shows the series to have died away.
            let value = sum.value + term.value;
            if D::IS_GSL {
                sum.value = value;
            }
            if count >= MIN_CYCLES && sum.error + sum.tail <= self.tolerance {
                return sum.outcome(failure);
            }

            // After a failed cycle there is no point in asking more of the others.
            sum.largest_error = term.error.larger(sum.largest_error);
            if term.failure.is_some() {
                tolerance = first_tolerance.larger(sum.largest_error * share);
                if !D::IS_GSL {
                    failure = Some(Failure::Cycle);
                }
            }
            let is_in_the_noise = if D::IS_GSL {
                term.failure.is_some()
                    && count >= MIN_CYCLES - 1
                    && sum.error + sum.tail < sum.noise()
            } else {
                failure.is_some() && count >= MIN_CYCLES && sum.error + sum.tail <= sum.noise()
            };
            if is_in_the_noise {
                return sum.outcome(failure);
            }

            sum.value = value;
            table.push(value);
            if count == 1 || if D::IS_GSL { table.len() < 2 } else { count == 2 } {
                continue;
            }
            if !D::IS_GSL && count == self.limit {
                failure = Some(Failure::Limit);
            }
            let limit = table.extrapolate();
            fruitless += 1;
            if fruitless >= MAX_FRUITLESS && best.error < T::of(FAR_BETTER) * (sum.error + sum.tail)
            {
                // GSL goes on, and in the end reports the stall as a bad point.
                failure = Some(if D::IS_GSL { Failure::BadPoint } else { Failure::Stalled });
            }
            if limit.error < best.error || (!D::IS_GSL && limit.error == best.error) {
                (best, fruitless) = (limit, 0);
                let is_noisy = sum.noise() >= self.tolerance;
                if best.error + if is_noisy { T::ZERO } else { sum.noise() } <= self.tolerance {
                    return conclude::<T, D>(best, &sum, failure);
                }
            }
            if !D::IS_GSL && failure.is_some_and(|failure| failure != Failure::Cycle) {
                return conclude::<T, D>(best, &sum, failure);
            }
        }
        conclude::<T, D>(best, &sum, Some(Failure::Limit))
    }
}

/// The extrapolated limit, unless something failed and the plain sum is the better.
fn conclude<T: Real, D: Dialect>(
    best: Limit<T>,
    sum: &Sum<T>,
    failure: Option<Failure>,
) -> Outcome<T> {
    if best.error == T::MAX {
        return sum.outcome(failure);
    }
    let mut limit = Outcome { value: best.value, error: best.error + sum.noise(), failure };
    let tail = if D::IS_GSL { T::ZERO } else { sum.tail };
    if failure.is_some() && limit.is_worse_than(sum.value, sum.error + tail) {
        return sum.outcome(failure);
    }
    if failure.is_some_and(|failure| failure != Failure::Cycle) {
        limit.error += tail;
    }
    limit
}
