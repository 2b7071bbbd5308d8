//! Storage for the subintervals.

use super::interval::Interval;
use crate::Status;
use crate::adaptive::heap::sort_by_key;
#[cfg(feature = "alloc")]
use alloc::vec::Vec;

/// Heap storage grows by a half, and by this many intervals.
#[cfg(feature = "alloc")]
const GROWTH: usize = 192;

/// What a partition remembers of the integrals that made it.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct History {
    pub(crate) succeeded: bool,
    /// The evaluations of the last cold start, and of the last start of any kind.
    pub(crate) cold_cost: usize,
    pub(crate) last_cost: usize,
}

impl History {
    pub(crate) fn record(&mut self, succeeded: bool, cost: usize, was_warm: bool) {
        let cold_cost = if was_warm { self.cold_cost } else { cost };
        *self = Self { succeeded, cold_cost, last_cost: cost };
    }
}

/// The subintervals of an integration, in storage that outlives the call.
///
/// Lend one to an [`Integrator`](crate::Integrator) to keep it off the heap, to read where the
/// work went, or to start the next integral of a sweep from this one.
#[derive(Debug)]
pub struct Partition<'a> {
    lent: &'a mut [Interval],
    /// Takes over from `lent` once it holds anything.
    #[cfg(feature = "alloc")]
    owned: Vec<Interval>,
    #[cfg(feature = "alloc")]
    may_grow: bool,
    len: usize,
    most: usize,
    pub(crate) history: History,
}

impl<'a> Partition<'a> {
    /// A partition that grows on the heap as far as the budget of evaluations can need.
    #[cfg(feature = "alloc")]
    pub fn new() -> Self {
        Self::spilling(&mut [])
    }

    /// A partition that never leaves `storage`. Most integrals need fewer than 50 intervals.
    pub fn in_storage(storage: &'a mut [Interval]) -> Self {
        Self {
            lent: storage,
            #[cfg(feature = "alloc")]
            owned: Vec::new(),
            #[cfg(feature = "alloc")]
            may_grow: false,
            len: 0,
            most: 0,
            history: History::default(),
        }
    }

    /// The intervals that the last integration ended with, from the lowest `x` up.
    #[inline]
    pub fn intervals(&self) -> &[Interval] {
        #[cfg(feature = "alloc")]
        if !self.owned.is_empty() {
            return &self.owned[..self.len];
        }
        &self.lent[..self.len]
    }

    /// Starts in `storage`, and moves to the heap if there is one.
    pub(crate) fn spilling(storage: &'a mut [Interval]) -> Self {
        #[cfg_attr(not(feature = "alloc"), expect(unused_mut))]
        let mut partition = Self::in_storage(storage);
        #[cfg(feature = "alloc")]
        {
            partition.may_grow = true;
        }
        partition
    }

    pub(crate) fn len(&self) -> usize {
        self.len
    }

    #[inline]
    fn storage(&mut self) -> &mut [Interval] {
        #[cfg(feature = "alloc")]
        if !self.owned.is_empty() {
            return &mut self.owned;
        }
        self.lent
    }

    #[inline]
    pub(crate) fn as_mut_slice(&mut self) -> &mut [Interval] {
        let len = self.len;
        &mut self.storage()[..len]
    }

    pub(crate) fn truncate(&mut self, len: usize) {
        self.len = self.len.min(len);
    }

    /// From now on, asks the heap for no more intervals than this.
    pub(crate) fn limit(&mut self, most: usize) {
        self.most = most;
        #[cfg(feature = "alloc")]
        self.owned.truncate(most.max(self.len));
    }

    /// How many more intervals there is room for.
    pub(crate) fn room(&self) -> usize {
        #[cfg(feature = "alloc")]
        if self.may_grow {
            return self.most.saturating_sub(self.len);
        }
        self.lent.len() - self.len
    }

    #[cfg_attr(target_os = "none", inline(never))]
    #[cfg_attr(not(target_os = "none"), inline(always))]
    pub(crate) fn push(&mut self, interval: Interval) -> Result<(), Status> {
        let at = self.len;
        if at >= self.storage().len() {
            self.grow()?;
        }
        self.storage()[at] = interval;
        self.len += 1;
        Ok(())
    }

    /// Makes room on the heap for one more interval.
    #[cfg(feature = "alloc")]
    fn grow(&mut self) -> Result<(), Status> {
        let most = self.most;
        if !self.may_grow || self.len >= most {
            return Err(Status::StorageLimit);
        }
        if self.len >= self.owned.capacity() {
            let wanted = self.len + self.len / 2 + GROWTH;
            // The last step is a long one, so that the old block adds at most a half to the peak.
            let capacity = if wanted > most / 2 { most } else { wanted };
            let more = capacity - self.owned.len();
            self.owned.try_reserve_exact(more).map_err(|_| Status::OutOfMemory)?;
        }
        if self.owned.is_empty() {
            self.owned.extend_from_slice(&self.lent[..self.len]);
        }
        self.owned.push(Interval::EMPTY);
        Ok(())
    }

    #[cfg(not(feature = "alloc"))]
    fn grow(&mut self) -> Result<(), Status> {
        Err(Status::StorageLimit)
    }

    pub(crate) fn sort(&mut self) {
        sort_by_key(self.as_mut_slice(), Interval::lower);
    }
}

#[cfg(feature = "alloc")]
impl Default for Partition<'_> {
    fn default() -> Self {
        Self::new()
    }
}
