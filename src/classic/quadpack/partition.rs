//! The subintervals, kept in the caller's arrays and ranked by error.

use super::dialect::Dialect;
use super::ranking::{self, Bisection, Ranking};
use crate::rules::real::Real;

/// The caller's arrays, all of one length and not empty. `level` alone may be empty instead.
pub(crate) struct Lists<'a, T, I> {
    pub lower: &'a mut [T],
    pub upper: &'a mut [T],
    pub value: &'a mut [T],
    pub error: &'a mut [T],
    /// Interval numbers, the largest error first.
    pub order: &'a mut [I],
    /// How many bisections made each interval.
    pub level: &'a mut [I],
}

#[derive(Clone, Copy)]
pub(crate) struct Interval<T> {
    pub a: T,
    pub b: T,
    pub value: T,
    pub error: T,
    pub level: usize,
}

/// The state of a partition that is not in its arrays.
#[derive(Clone, Copy, Default)]
pub(crate) struct Cursor {
    pub len: usize,
    /// The interval to bisect next, and its place in the ranking.
    pub next: usize,
    pub rank: usize,
    pub deepest_level: usize,
}

pub(crate) struct Partition<'a, T, D: Dialect> {
    lists: Lists<'a, T, D::Integer>,
    pub cursor: Cursor,
    /// False once the ranking may be out of order, so that only a linear search will do.
    is_sorted: bool,
}

impl<'a, T: Real, D: Dialect> Partition<'a, T, D> {
    #[inline(always)]
    pub fn new(lists: Lists<'a, T, D::Integer>) -> Self {
        Self { lists, cursor: Cursor::default(), is_sorted: true }
    }

    pub fn len(&self) -> usize {
        self.cursor.len
    }

    pub fn is_full(&self) -> bool {
        self.len() == self.capacity()
    }

    pub fn capacity(&self) -> usize {
        self.lists.lower.len()
    }

    /// Lends the partition to a function that is not inlined. That gets a copy, so that on the
    /// paths which never come here the original need not live in memory.
    #[inline(always)]
    pub fn lend<R>(&mut self, borrower: impl FnOnce(&mut Partition<T, D>) -> R) -> R {
        let Lists { lower, upper, value, error, order, level } = &mut self.lists;
        let lists = Lists { lower, upper, value, error, order, level };
        let mut copy = Partition { lists, cursor: self.cursor, is_sorted: self.is_sorted };
        let outcome = borrower(&mut copy);
        (self.cursor, self.is_sorted) = (copy.cursor, copy.is_sorted);
        outcome
    }

    /// Empties the partition, leaving a range in the first slot as the originals do.
    #[inline(always)]
    pub fn reset(&mut self, a: T, b: T) {
        (self.cursor, self.is_sorted) = (Cursor::default(), true);
        self.store(0, Interval { a, b, value: T::ZERO, error: T::ZERO, level: 0 });
        self.place(0, 0);
    }

    /// Appends an interval, last in the ranking, if there is room.
    #[inline(always)]
    pub fn push(&mut self, a: T, b: T, value: T, error: T) {
        if !self.is_full() {
            let slot = self.len();
            self.store(slot, Interval { a, b, value, error, level: 0 });
            self.place(slot, slot);
            self.cursor.len += 1;
        }
    }

    /// The interval to bisect next.
    #[inline(always)]
    pub fn next(&self) -> Interval<T> {
        let (Lists { lower, upper, value, error, level, .. }, i) = (&self.lists, self.cursor.next);
        let level = level.get(i).map_or(0, |&level| D::decode(level));
        Interval { a: lower[i], b: upper[i], value: value[i], error: error[i], level }
    }

    pub fn errors_mut(&mut self) -> &mut [T] {
        &mut self.lists.error[..self.cursor.len]
    }

    /// The values summed afresh, free of the round-off that a running total gathers.
    pub fn sum(&self) -> T {
        self.lists.value[..self.len()].iter().fold(T::ZERO, |sum, &value| sum + value)
    }

    /// Replaces the next interval by its parts. The partition must not be full.
    #[inline(always)]
    pub fn split(&mut self, [left, right]: [Interval<T>; 2]) {
        let (worse, better) = if right.error > left.error { (right, left) } else { (left, right) };
        let Cursor { len, next, deepest_level, .. } = self.cursor;
        self.store(next, worse);
        self.store(len, better);
        self.cursor.len += 1;
        self.cursor.deepest_level = deepest_level.max(left.level);
        if len == 1 {
            self.place(1, 1);
        } else {
            self.rerank(worse.error, better.error);
        }
    }

    /// Makes the interval with the largest error the next.
    pub fn choose_worst(&mut self) {
        (self.cursor.rank, self.cursor.next) = (0, self.ranked(0));
    }

    /// Moves down the ranking to the first interval that is `wanted`, if there is one.
    #[inline]
    pub fn choose_first(&mut self, wanted: impl Fn(&Interval<T>) -> bool) -> bool {
        while self.cursor.rank <= self.lowest_rank() {
            self.cursor.next = self.ranked(self.cursor.rank);
            if wanted(&self.next()) {
                return true;
            }
            self.cursor.rank += 1;
        }
        false
    }

    /// Ranks freshly pushed intervals, by selection; of equal errors the later goes first.
    pub fn rank_all(&mut self) {
        for rank in 0..self.len() {
            let mut worst = rank;
            for other in rank + 1..self.len() {
                if D::is_not_below(self.error_at(other), self.error_at(worst)) {
                    worst = other;
                }
            }
            // GSL takes the interval's number for its rank. Its answers depend on that slip.
            let from = if D::IS_GSL && worst != rank { self.ranked(worst) } else { worst };
            self.lists.order.swap(rank, from);
        }
        self.is_sorted &= (1..self.len()).all(|r| self.error_at(r - 1) >= self.error_at(r));
        self.choose_worst();
    }

    /// Finds places for the two parts of a bisection. The worse has its parent's slot and rank.
    #[inline(always)]
    fn rerank(&mut self, worse: T, better: T) {
        let (Cursor { len, next, rank, .. }, lowest) = (self.cursor, self.lowest_rank());
        let parts = Bisection { worse: (next, worse), better: (len - 1, better), rank };
        let mut ranking = Ranking::<T, D> { error: self.lists.error, order: self.lists.order };
        let rank = ranking.insert(parts, lowest, &mut self.is_sorted);
        (self.cursor.rank, self.cursor.next) = (rank, self.ranked(rank));
    }

    #[inline(always)]
    fn lowest_rank(&self) -> usize {
        ranking::lowest_rank(self.len(), self.capacity())
    }

    #[inline(always)]
    fn ranked(&self, rank: usize) -> usize {
        ranking::slot::<D>(self.lists.order[rank], self.lists.error.len())
    }

    #[inline(always)]
    fn error_at(&self, rank: usize) -> T {
        self.lists.error[self.ranked(rank)]
    }

    #[inline(always)]
    fn place(&mut self, rank: usize, slot: usize) {
        Ranking::<T, D> { error: self.lists.error, order: self.lists.order }.place(rank, slot);
    }

    #[inline(always)]
    fn store(&mut self, slot: usize, interval: Interval<T>) {
        let Lists { lower, upper, value, error, level, .. } = &mut self.lists;
        (lower[slot], upper[slot]) = (interval.a, interval.b);
        (value[slot], error[slot]) = (interval.value, interval.error);
        if let Some(level) = level.get_mut(slot) {
            *level = D::encode(interval.level);
        }
        self.is_sorted &= interval.error >= T::ZERO;
    }
}
