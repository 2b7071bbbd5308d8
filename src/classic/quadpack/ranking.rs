//! The list that ranks the subintervals by error, the largest first.
//!
//! Callers read it, and its ties decide the last bits of a result, so this is the classic sorted
//! list rather than the crate's heap.

use super::dialect::Dialect;
use crate::rules::real::Real;

/// A stretch of the ranking longer than this is searched by halving, and moved as a block.
const SHORT: usize = 24;

/// The errors of the intervals, and their numbers in order. Neither list is empty.
pub(crate) struct Ranking<'a, T, D: Dialect> {
    pub error: &'a [T],
    pub order: &'a mut [D::Integer],
}

/// A bisection, whose parts have yet to be ranked.
pub(crate) struct Bisection<T> {
    /// The slot and error of the part that took its parent's place.
    pub worse: (usize, T),
    /// Those of the other, which has the last slot in use.
    pub better: (usize, T),
    /// The parent's rank.
    pub rank: usize,
}

/// Only as many of `len` intervals are kept ranked as there is still room to bisect.
#[inline(always)]
pub(crate) fn lowest_rank(len: usize, capacity: usize) -> usize {
    let last = len - 1;
    if last < capacity / 2 + 2 { last } else { capacity + 1 - last }
}

/// Where an interval is, among `len`. Clamped, so that an integrand which scribbles on the arrays
/// cannot cause a panic.
#[inline(always)]
pub(crate) fn slot<D: Dialect>(number: D::Integer, len: usize) -> usize {
    D::decode(number).wrapping_sub(D::FIRST).min(len - 1)
}

impl<T: Real, D: Dialect> Ranking<'_, T, D> {
    /// Finds places down to `lowest` for both parts, and gives the rank to bisect next. Unless the
    /// list `is_sorted`, only a linear search will do.
    #[inline(always)]
    pub fn insert(&mut self, parts: Bisection<T>, lowest: usize, is_sorted: &mut bool) -> usize {
        let Bisection { worse: (parent, worse), better: (newest, better), mut rank } = parts;
        while rank > 0 && D::is_below(self.error_at(rank - 1), worse) {
            self.order[rank] = self.order[rank - 1];
            rank -= 1;
        }
        *is_sorted &= rank < lowest;
        let (first, second) = if *is_sorted && lowest - rank > SHORT {
            self.make_room_in_blocks(rank, lowest, worse, better)
        } else {
            self.make_room(rank, lowest, worse, better)
        };
        // Of two equal parts, GSL ranks the new one first.
        let is_swapped = D::IS_GSL && second == first + 1 && better >= worse;
        self.place(first, if is_swapped { newest } else { parent });
        self.place(second, if is_swapped { parent } else { newest });
        rank
    }

    #[inline(always)]
    pub fn place(&mut self, rank: usize, slot: usize) {
        self.order[rank] = D::encode(slot + D::FIRST);
    }

    /// Moves the gap at `high` down to where `worse` belongs, and that at `low` up for `better`.
    #[inline(always)]
    fn make_room(
        &mut self,
        mut high: usize,
        mut low: usize,
        worse: T,
        better: T,
    ) -> (usize, usize) {
        while high + 1 < low && D::is_below(worse, self.error_at(high + 1)) {
            self.order[high] = self.order[high + 1];
            high += 1;
        }
        while low > high + 1 && D::is_not_below(better, self.error_at(low - 1)) {
            self.order[low] = self.order[low - 1];
            low -= 1;
        }
        (if D::IS_GSL { high } else { high.min(low - 1) }, low)
    }

    /// The same for a long ranking that is in order.
    fn make_room_in_blocks(
        &mut self,
        high: usize,
        low: usize,
        worse: T,
        better: T,
    ) -> (usize, usize) {
        let count_above = |from: usize, error: T| {
            self.order[from..low].partition_point(|&i| error < self.error_of(i))
        };
        let first = high + count_above(high + 1, worse);
        let second = first + 1 + count_above(first + 1, better);
        self.order.copy_within(high + 1..first + 1, high);
        self.order.copy_within(second..low, second + 1);
        (first, second)
    }

    #[inline(always)]
    fn error_at(&self, rank: usize) -> T {
        self.error_of(self.order[rank])
    }

    #[inline(always)]
    fn error_of(&self, number: D::Integer) -> T {
        self.error[slot::<D>(number, self.error.len())]
    }
}
