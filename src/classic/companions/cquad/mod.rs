//! Gonnet's doubly adaptive scheme, which GSL calls cquad.
//!
//! Each interval holds an interpolant of degree 4, 8, 16 or 32, and its error is the L2 distance
//! from the interpolant before. The worst interval has its degree doubled, and is bisected when
//! that changes it greatly or is no longer possible. Samples that are not finite are left out.

mod interval;
mod queue;

use crate::classic::Outcome;
use crate::rules::nested_legendre::halves;
use crate::rules::real::Real;
use crate::simd::{self, Kernel, Lanes};
use crate::{Status, Tolerance};
use core::hint::black_box;
use core::ops::{AddAssign, SubAssign};
use interval::{Bequest, Sampler};
use queue::{MAX_INTERVALS, Queue};

pub(crate) use interval::Interval;
pub(crate) use queue::Ticket;

/// One interval to work on, and the two free places that the queue keeps.
pub(crate) const MIN_INTERVALS: usize = 3;

/// An error below this fraction of an interval's integral is round-off.
const ROUNDOFF: f64 = 10.0 * f64::EPSILON;

/// A running sum that has shrunk to this fraction of its peak has only a few digits left. Their
/// round-off could hold it above the tolerance for ever, so it is then summed afresh.
const STALE: f64 = 1e-12;

/// When the tolerance is out of reach, and only this fraction of the error can still be removed,
/// more evaluations buy nothing.
const FUTILE: f64 = 1e-5;

/// Near a singularity worse than `1/x`, the mean of the integrand more than doubles with each
/// bisection. The integral is called divergent when that has happened more often than this, and
/// in most of the bisections.
const MAX_DOUBLINGS: u32 = 20;

/// A relative tolerance below the spacing of the doubles needs an absolute one beside it.
pub(crate) fn is_attainable(tolerance: Tolerance) -> bool {
    !(tolerance.absolute <= 0.0 && tolerance.relative < f64::EPSILON)
}

/// Integrates `f` from `a` to `b`. Both slices must have [`MIN_INTERVALS`] places or more.
#[inline]
pub(crate) fn integrate(
    f: impl FnMut(f64) -> f64,
    (a, b): (f64, f64),
    tolerance: Tolerance,
    intervals: &mut [Interval],
    tickets: &mut [Ticket],
) -> Outcome {
    let capacity = intervals.len().min(tickets.len()).min(MAX_INTERVALS);
    let (range, sign) = if a > b { ((b, a), -1.0) } else { ((a, b), 1.0) };
    let outcome = simd::run(Run {
        sampler: Sampler::new(f),
        range,
        tolerance,
        intervals,
        queue: Queue::new(&mut tickets[..capacity]),
        live: Sum::default(),
        peak_error: 0.0,
        retired: Sum::default(),
        dropped_error: 0.0,
    });
    Outcome { value: sign * outcome.value, ..outcome }
}

/// The integral and error of a set of intervals.
#[derive(Clone, Copy, Default)]
struct Sum {
    value: f64,
    error: f64,
}

impl AddAssign<&Interval> for Sum {
    #[inline(always)]
    fn add_assign(&mut self, interval: &Interval) {
        self.value += interval.value;
        self.error += interval.error;
    }
}

impl SubAssign<&Interval> for Sum {
    #[inline(always)]
    fn sub_assign(&mut self, interval: &Interval) {
        self.value -= interval.value;
        self.error -= interval.error;
    }
}

struct Run<'a, F> {
    sampler: Sampler<F>,
    range: (f64, f64),
    tolerance: Tolerance,
    intervals: &'a mut [Interval],
    queue: Queue<'a>,
    /// Of the intervals in the queue.
    live: Sum,
    /// The largest that `live.error` has been since it was last summed afresh.
    peak_error: f64,
    /// Of the intervals that will not be improved.
    retired: Sum,
    /// The part of `retired.error` that was given up for want of storage.
    dropped_error: f64,
}

struct Diverges;

impl<F: FnMut(f64) -> f64> Kernel for Run<'_, F> {
    type Output = Outcome;

    #[inline(always)]
    fn run<V: Lanes>(mut self) -> Outcome {
        let whole = &mut self.intervals[self.queue.vacant()];
        whole.start::<V>(&mut self.sampler, self.range.0, self.range.1);
        self.live += whole;
        self.queue.push(whole.error);
        self.tolerance.absolute *= self.sampler.scale;

        while let Some(worst) = self.queue.worst()
            && self.is_worth_going_on()
        {
            self.peak_error = self.peak_error.larger(self.live.error);
            if let Err(Diverges) = self.improve::<V>(worst) {
                let value = f64::INFINITY.copysign(self.live.value + self.retired.value);
                return Outcome {
                    value,
                    error: f64::INFINITY,
                    status: Status::Divergent,
                    ..self.finish()
                };
            }
            if self.live.error < STALE * self.peak_error {
                self.recount();
            }
        }
        self.finish()
    }
}

impl<F: FnMut(f64) -> f64> Run<'_, F> {
    /// Once the retired intervals alone miss a bound, the rest need only meet it by themselves.
    #[inline(always)]
    fn is_worth_going_on(&self) -> bool {
        let (live, lost) = (self.live.error, self.retired.error);
        let relative = self.tolerance.relative * (self.live.value + self.retired.value).abs();
        let (absolute, bound) = (self.tolerance.absolute, self.tolerance.absolute.larger(relative));
        let only_lost_misses = |bound: f64| lost > bound && live < bound;
        let is_futile = || lost > bound && live < FUTILE * lost;
        let gives_up = || is_futile() || only_lost_misses(relative) || only_lost_misses(absolute);
        // The first test settles nearly every case.
        (live > bound && live > lost || live + lost > bound && !gives_up())
            && !self.sampler.overflowed
    }

    #[inline(always)]
    fn recount(&mut self) {
        self.live = Sum::default();
        for index in self.queue.indices() {
            self.live += &self.intervals[index];
        }
        self.peak_error = self.live.error;
    }

    #[inline(always)]
    fn improve<V: Lanes>(&mut self, worst: usize) -> Result<(), Diverges> {
        let interval = &mut self.intervals[worst];
        self.live -= interval;
        let must_split = match interval.level {
            0 => interval.refine::<V, 2, 3>(&mut self.sampler).is_large(),
            1 => interval.refine::<V, 3, 5>(&mut self.sampler).is_large(),
            2 => interval.refine::<V, 5, 9>(&mut self.sampler).is_large(),
            _ => true,
        };

        if interval.is_too_narrow() || interval.error < ROUNDOFF * interval.value.abs() {
            self.retired += interval;
            self.queue.remove_worst();
        } else if must_split {
            match interval.level {
                1 => self.bisect::<V, 3>(worst)?,
                2 => self.bisect::<V, 5>(worst)?,
                _ => self.bisect::<V, 9>(worst)?,
            }
        } else {
            self.live += interval;
            self.queue.rerank_worst(interval.error);
        }
        Ok(())
    }

    #[inline(always)]
    fn bisect<V: Lanes, const BLOCKS: usize>(&mut self, worst: usize) -> Result<(), Diverges> {
        let parent = &self.intervals[worst];
        let (bequests, predicted) = (parent.bequests(), halves::<V, BLOCKS>(&parent.series));
        // Or the compiler puts off the sums until after the integrand's calls, spilling each term.
        let predicted = black_box(&predicted);
        let places = [worst, self.queue.vacant()];
        self.settle(places[0], &bequests[0], &predicted[0])?;
        self.settle(places[1], &bequests[1], &predicted[1])?;
        self.queue.rerank_worst(self.intervals[places[0]].error);
        self.queue.push(self.intervals[places[1]].error);
        if self.queue.is_overfull() {
            let dropped = &self.intervals[self.queue.remove_last()];
            self.live -= dropped;
            self.retired += dropped;
            self.dropped_error += dropped.error;
        }
        Ok(())
    }

    /// Puts one half of a bisected interval in its place.
    #[inline(always)]
    fn settle<V: Lanes>(
        &mut self,
        place: usize,
        from: &Bequest,
        predicted: &[V],
    ) -> Result<(), Diverges> {
        let half = &mut self.intervals[place];
        half.inherit(&mut self.sampler, from, predicted);
        self.live += half;
        if half.doublings > MAX_DOUBLINGS && 2 * half.doublings > half.depth {
            Err(Diverges)
        } else {
            Ok(())
        }
    }

    #[inline(always)]
    fn finish(mut self) -> Outcome {
        self.recount();
        self.queue.close();
        let sum = Sum {
            value: self.live.value + self.retired.value,
            error: self.live.error + self.retired.error,
        };
        let Sampler { scale, evaluations, overflowed, .. } = self.sampler;
        let (error, status) = if overflowed {
            (f64::INFINITY, Status::NotFinite)
        } else if sum.error <= self.tolerance.bound(sum.value) {
            (sum.error, Status::Success)
        } else if self.dropped_error > 0.5 * self.retired.error {
            (sum.error, Status::StorageLimit)
        } else {
            (sum.error, Status::Roundoff)
        };
        Outcome { value: sum.value / scale, error: error / scale, evaluations, status }
    }
}
