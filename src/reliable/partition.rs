//! Storage for the subintervals.

use super::interval::Interval;
use super::warm::History;
use crate::Status;
#[cfg(feature = "alloc")]
use alloc::vec::Vec;

/// Heap storage grows by a half, and by this many intervals.
#[cfg(feature = "alloc")]
const GROWTH: usize = 192;

/// The subintervals of an integration, in storage that outlives the call.
///
/// Lend one to an [`Integrator`](super::Integrator) to keep it off the heap, to read where the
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
    pub(super) history: History,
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
            history: History::default(),
        }
    }

    /// The intervals that the last integration ended with, from the lowest `x` up.
    pub fn intervals(&self) -> &[Interval] {
        #[cfg(feature = "alloc")]
        if !self.owned.is_empty() {
            return &self.owned;
        }
        &self.lent[..self.len]
    }

    /// Starts in `storage`, and moves to the heap if there is one.
    pub(super) fn spilling(storage: &'a mut [Interval]) -> Self {
        #[cfg_attr(not(feature = "alloc"), expect(unused_mut))]
        let mut partition = Self::in_storage(storage);
        #[cfg(feature = "alloc")]
        {
            partition.may_grow = true;
        }
        partition
    }

    pub(super) fn len(&self) -> usize {
        self.len
    }

    #[inline]
    pub(super) fn as_mut_slice(&mut self) -> &mut [Interval] {
        #[cfg(feature = "alloc")]
        if !self.owned.is_empty() {
            return &mut self.owned;
        }
        &mut self.lent[..self.len]
    }

    pub(super) fn truncate(&mut self, len: usize) {
        self.len = self.len.min(len);
        #[cfg(feature = "alloc")]
        self.owned.truncate(len);
    }

    /// Appends an interval, and lends it back. The heap is asked for no more than `most`.
    #[inline(always)]
    pub(super) fn push(
        &mut self,
        interval: Interval,
        most: usize,
    ) -> Result<&mut Interval, Status> {
        let at = self.len;
        if at >= self.lent.len() || self.is_on_heap() {
            self.grow(most)?;
        }
        self.len += 1;
        let slot = &mut self.as_mut_slice()[at];
        *slot = interval;
        Ok(slot)
    }

    fn is_on_heap(&self) -> bool {
        #[cfg(feature = "alloc")]
        return !self.owned.is_empty();
        #[cfg(not(feature = "alloc"))]
        false
    }

    /// Makes room on the heap for one more interval.
    #[cfg(feature = "alloc")]
    fn grow(&mut self, most: usize) -> Result<(), Status> {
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
    fn grow(&mut self, _: usize) -> Result<(), Status> {
        Err(Status::StorageLimit)
    }

    pub(super) fn sort(&mut self) {
        self.as_mut_slice().sort_unstable_by(|one, other| one.lower().total_cmp(&other.lower()));
    }
}

#[cfg(feature = "alloc")]
impl Default for Partition<'_> {
    fn default() -> Self {
        Self::new()
    }
}
