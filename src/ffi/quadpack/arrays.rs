//! The caller's arrays, given one by one or packed in `work` and `iwork`.
//!
//! A `packed` function gives `None` if the lengths that the caller states are too small.

use super::at_least;
use crate::classic::quadpack::dialect::Fortran;
use crate::classic::quadpack::partition::{Lists, Partition};
use crate::classic::quadpack::weighted::MomentCache;
use crate::rules::moments::TERMS;
use crate::rules::real::Real;
use core::{ptr, slice};

/// `alist`, `blist`, `rlist` and `elist`, then `iord`, then `level` or `nnlog` if not null.
#[derive(Clone, Copy)]
pub(super) struct Intervals<T> {
    pub limit: usize,
    reals: [*mut T; 4],
    order: *mut i32,
    level: *mut i32,
}

impl<T: Real> Intervals<T> {
    pub fn new(limit: i32, reals: [*mut T; 4], order: *mut i32) -> Option<Self> {
        Some(Self { limit: at_least(limit, 1)?, reals, order, level: ptr::null_mut() })
    }

    pub fn with_levels(self, level: *mut i32) -> Self {
        Self { level, ..self }
    }

    pub fn packed(limit: i32, lenw: i32, iwork: *mut i32, work: *mut T) -> Option<Self> {
        let length = at_least(limit, 1)?;
        at_least(lenw / 4, length)?;
        Self::new(limit, [0, 1, 2, 3].map(|k| work.wrapping_add(k * length)), iwork)
    }

    /// The intervals and their levels at the start of the arrays, and where each array goes on.
    pub fn packed_with_levels(
        limit: i32,
        iwork: *mut i32,
        work: *mut T,
    ) -> Option<(Self, *mut i32, *mut T)> {
        let intervals = Self::packed(limit, i32::MAX, iwork, work)?;
        let [level, rest] = [1, 2].map(|k| iwork.wrapping_add(k * intervals.limit));
        Some((intervals.with_levels(level), rest, work.wrapping_add(4 * intervals.limit)))
    }

    /// An empty partition of a range.
    ///
    /// # Safety
    /// The arrays must hold `limit` items, and be otherwise unused for `'a`.
    #[inline(always)]
    pub unsafe fn partition<'a>(self, (a, b): (T, T)) -> Partition<'a, T, Fortran> {
        // SAFETY: the caller's contract.
        let mut partition = Partition::new(unsafe {
            let [lower, upper, value, error] =
                self.reals.map(|array| slice::from_raw_parts_mut(array, self.limit));
            let order = slice::from_raw_parts_mut(self.order, self.limit);
            let level = ptr::slice_from_raw_parts_mut(self.level, self.limit).as_mut();
            Lists { lower, upper, value, error, order, level: level.unwrap_or_default() }
        });
        partition.reset(a, b);
        partition
    }

    /// Bad input leaves the range in the first interval, and zeros in the other lists.
    ///
    /// # Safety
    /// As for [`Self::partition`].
    #[cold]
    pub unsafe fn refuse<A>(self, range: (T, T)) -> Option<A> {
        // SAFETY: the caller's contract.
        unsafe {
            self.partition(range);
            self.order.write(0);
        }
        None
    }
}

/// Whether `lenw` leaves `extra` reals after twice `leniw`, as qagp, qawo and qawf require.
pub(super) fn has_room(leniw: i32, lenw: i32, extra: i64) -> Option<()> {
    (i64::from(lenw) >= 2 * i64::from(leniw) + extra).then_some(())
}

/// The reals in a table of moments.
pub(super) fn moments_length(maxp1: i32) -> i64 {
    TERMS as i64 * i64::from(maxp1)
}

/// `chebmo`, of whose `maxp1` rows the first `momcom` are known.
///
/// # Safety
/// The array must be that large, and otherwise unused for `'a`.
pub(super) unsafe fn moment_cache<'a, T: Real>(
    chebmo: *mut T,
    maxp1: i32,
    momcom: i32,
) -> Option<MomentCache<'a, T>> {
    let length = at_least(moments_length(maxp1), TERMS)?;
    // SAFETY: the caller's contract.
    let matrix = unsafe { slice::from_raw_parts_mut(chebmo, length) };
    Some(MomentCache::new(matrix, at_least(momcom, 0).unwrap_or(0)))
}
