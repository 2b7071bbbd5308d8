//! Steers bisection so that its totals form a sequence worth extrapolating.

use crate::adaptive::epsilon::{EpsilonTable, Limit};
use crate::classic::quadpack::dialect::Dialect;
use crate::classic::quadpack::partition::{Interval, Partition};
use crate::classic::quadpack::step::Step;
use crate::classic::quadpack::weighted::is_slow;
use crate::classic::quadpack::{Outcome, Request};
use crate::rules::kronrod::Estimate;
use crate::rules::real::Real;

/// Extrapolation has stalled after more than this many terms with no better limit...
const MAX_FRUITLESS: usize = 5;
/// ...if that limit's error is already below this fraction of the plain total's.
const FAR_BETTER: f64 = 1e-3;
/// Midway between the width of an interval and of its halves, so that rounding cannot matter.
const BETWEEN_LEVELS: f64 = 0.75;

pub(super) enum Progress {
    Continue,
    Converged,
    Stalled,
}

#[derive(Clone, Copy, PartialEq)]
enum Phase {
    /// The intervals still span many periods of the weight, so the totals are not yet regular.
    Waiting,
    /// Bisecting the worst interval, until that is a fine one.
    Descending,
    /// Bisecting only coarse intervals, until their error is small enough.
    ClearingCoarse,
    /// The epsilon table has degenerated.
    Abandoned,
}

/// Which intervals count as fine.
#[derive(Clone, Copy)]
enum Fine<T> {
    Deepest,
    NoWiderThan(T),
    FromLevel(usize),
}

impl<T: Real> Fine<T> {
    #[inline(always)]
    fn excludes(self, interval: &Interval<T>, deepest_level: usize) -> bool {
        match self {
            Self::Deepest => interval.level < deepest_level,
            Self::NoWiderThan(width) => (interval.b - interval.a).abs() > width,
            Self::FromLevel(level) => interval.level < level,
        }
    }

    fn descend(&mut self) {
        match self {
            Self::Deepest => {}
            Self::NoWiderThan(width) => *width = *width * T::HALF,
            Self::FromLevel(level) => *level += 1,
        }
    }
}

pub(super) struct Acceleration<T> {
    table: EpsilonTable<T>,
    phase: Phase,
    fine: Fine<T>,
    frequency: T,
    began_in_pieces: bool,
    /// The error in the coarse intervals, and what it must come down to.
    coarse_error: T,
    target: T,
    best: Limit<T>,
    coarse_error_at_best: T,
    fruitless: usize,
}

impl<T: Real> Acceleration<T> {
    #[inline(always)]
    fn new(fine: Fine<T>) -> Self {
        Self {
            table: EpsilonTable::new(),
            phase: Phase::Descending,
            fine,
            frequency: T::ZERO,
            began_in_pieces: false,
            coarse_error: T::ZERO,
            target: T::ZERO,
            best: Limit { value: T::ZERO, error: T::MAX },
            coarse_error_at_best: T::ZERO,
            fruitless: 0,
        }
    }

    /// Starts from one interval, under a weight of this frequency or none.
    #[inline(always)]
    pub fn for_range<D: Dialect>(value: T, width: T, frequency: T) -> Self {
        let by_width = Fine::NoWiderThan(T::of(BETWEEN_LEVELS) * width);
        let mut new = Self::new(if D::IS_GSL { Fine::Deepest } else { by_width });
        new.frequency = frequency;
        if frequency == T::ZERO || is_slow(frequency, width) {
            new.table.push(value);
        } else if D::IS_GSL || !is_slow(frequency, T::HALF * width) {
            new.phase = Phase::Waiting;
        }
        new
    }

    /// Starts from the pieces between break points.
    pub fn for_pieces<D: Dialect>(whole: &Estimate<T>, request: &Request<T>) -> Self {
        let mut new = Self::new(if D::IS_GSL { Fine::Deepest } else { Fine::FromLevel(1) });
        new.began_in_pieces = true;
        (new.coarse_error, new.target) = (whole.error, request.bound(whole.value));
        new.table.push(whole.value);
        new
    }

    pub fn began_in_pieces(&self) -> bool {
        self.began_in_pieces
    }

    pub fn is_clearing_coarse(&self) -> bool {
        self.phase == Phase::ClearingCoarse
    }

    /// The best limit found, and the error that the coarse intervals had then.
    pub fn best(&self) -> Option<(Limit<T>, T)> {
        (self.best.error != T::MAX).then_some((self.best, self.coarse_error_at_best))
    }

    /// Takes note of a bisection, and chooses the next.
    #[inline(always)]
    pub fn advance<D: Dialect>(
        &mut self,
        step: &Step<T>,
        total: &Outcome<T>,
        coarse_error_is_stuck: bool,
        request: &Request<T>,
        partition: &mut Partition<T, D>,
    ) -> Progress {
        let (fine, deepest_level) = (self.fine, partition.cursor.deepest_level);
        let is_coarse = |interval: &Interval<T>| fine.excludes(interval, deepest_level);
        match self.phase {
            Phase::Abandoned => {}
            Phase::Waiting => {
                let next = partition.next();
                if !is_coarse(&next) {
                    self.fine.descend();
                    if is_slow(self.frequency, T::HALF * (next.b - next.a).abs()) {
                        self.begin(total, request);
                    }
                }
            }
            _ if partition.len() == 2 && !self.began_in_pieces => {
                self.fine.descend();
                self.table.push(total.value);
                self.begin(total, request);
            }
            Phase::Descending | Phase::ClearingCoarse => {
                self.coarse_error -= step.parent.error;
                if is_coarse(&step.left) {
                    self.coarse_error += step.error;
                }
                if self.phase == Phase::Descending {
                    if is_coarse(&partition.next()) {
                        return Progress::Continue;
                    }
                    self.phase = Phase::ClearingCoarse;
                    partition.cursor.rank = 1;
                }
                let is_large =
                    D::is_below(self.target, self.coarse_error) && !coarse_error_is_stuck;
                if !(is_large && partition.choose_first(is_coarse)) {
                    return self.extrapolate(total, request, partition);
                }
            }
        }
        Progress::Continue
    }

    fn begin(&mut self, total: &Outcome<T>, request: &Request<T>) {
        self.phase = Phase::Descending;
        (self.coarse_error, self.target) = (total.error, request.bound(total.value));
    }

    /// Adds the total to the sequence, and sets out for the next level.
    fn extrapolate<D: Dialect>(
        &mut self,
        total: &Outcome<T>,
        request: &Request<T>,
        partition: &mut Partition<T, D>,
    ) -> Progress {
        self.phase = Phase::Descending;
        self.table.push(total.value);
        if self.table.len() >= 3 {
            let limit = self.table.extrapolate();
            self.fruitless += 1;
            let has_stalled =
                self.fruitless > MAX_FRUITLESS && self.best.error < T::of(FAR_BETTER) * total.error;
            let is_better = D::is_below(limit.error, self.best.error);
            if is_better {
                (self.best, self.coarse_error_at_best) = (limit, self.coarse_error);
                (self.fruitless, self.target) = (0, request.bound(limit.value));
            }
            if has_stalled {
                return Progress::Stalled;
            }
            if is_better && limit.error <= self.target {
                return Progress::Converged;
            }
            if self.table.len() == 1 {
                self.phase = Phase::Abandoned;
            }
        }
        partition.choose_worst();
        self.fine.descend();
        self.coarse_error = total.error;
        Progress::Continue
    }
}
