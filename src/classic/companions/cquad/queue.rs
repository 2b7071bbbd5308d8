//! The intervals still in play, worst first, and the free storage behind them.

use crate::adaptive::heap::{Ranked, sift_up};

/// An interval's error with its last bits given over to the interval's index.
///
/// That fits the one word for each interval that GSL's workspace has, and the heap can be
/// ordered without a look at the intervals. Errors that agree to 8 digits count as equal.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
#[repr(transparent)]
pub(crate) struct Ticket(u64);

/// Storage beyond this many intervals, 13 GB of them, is left unused.
pub(super) const MAX_INTERVALS: usize = 1 << 24;
const INDEX_BITS: u64 = MAX_INTERVALS as u64 - 1;

impl Ticket {
    pub(crate) const BLANK: Self = Self(0);

    #[inline(always)]
    fn new(index: usize, error: f64) -> Self {
        Self(error.to_bits().min(f64::MAX.to_bits()) & !INDEX_BITS | index as u64)
    }

    #[inline(always)]
    fn index(self) -> usize {
        (self.0 & INDEX_BITS) as usize
    }
}

impl Ranked for Ticket {
    #[inline(always)]
    fn rank(&self) -> f64 {
        f64::from_bits(self.0)
    }
}

/// `tickets[..live]` is a heap, and `tickets[live..used]` names intervals that can be reused.
pub(super) struct Queue<'a> {
    tickets: &'a mut [Ticket],
    live: usize,
    used: usize,
}

impl<'a> Queue<'a> {
    pub(super) fn new(tickets: &'a mut [Ticket]) -> Self {
        Self { tickets, live: 0, used: 0 }
    }

    /// Two places are kept free, as in GSL, so that a workspace holds as many intervals there.
    #[inline(always)]
    pub(super) fn is_overfull(&self) -> bool {
        self.live + 2 > self.tickets.len()
    }

    #[inline(always)]
    pub(super) fn worst(&self) -> Option<usize> {
        (self.live > 0).then(|| self.tickets[0].index())
    }

    /// The index that the next [`push`](Self::push) will give a place in the heap.
    #[inline(always)]
    pub(super) fn vacant(&self) -> usize {
        if self.live < self.used { self.tickets[self.live].index() } else { self.used }
    }

    #[inline(always)]
    pub(super) fn push(&mut self, error: f64) {
        self.tickets[self.live] = Ticket::new(self.vacant(), error);
        sift_up(self.tickets, self.live);
        self.live += 1;
        self.used = self.used.max(self.live);
    }

    #[inline(always)]
    pub(super) fn rerank_worst(&mut self, error: f64) {
        self.replace_top(Ticket::new(self.tickets[0].index(), error));
    }

    /// An error is known only at the end of a long chain of arithmetic, so a mispredicted branch
    /// on it is dear. Unlike the shared `sift_down`, this goes on to a leaf with `min` and `max`.
    #[inline(always)]
    fn replace_top(&mut self, mut ticket: Ticket) {
        let heap = &mut self.tickets[..self.live];
        let mut at = 0;
        while 2 * at + 1 < heap.len() {
            let (left, right) = (2 * at + 1, (2 * at + 2).min(heap.len() - 1));
            let child = left + usize::from(heap[right] > heap[left]);
            if at > 0 {
                (heap[at], ticket) = (ticket.max(heap[child]), ticket.min(heap[child]));
            } else if ticket < heap[child] {
                // This one branch lets work on the next interval start before the error is known.
                heap[0] = heap[child];
            } else {
                break;
            }
            at = child;
        }
        heap[at] = ticket;
    }

    pub(super) fn remove_worst(&mut self) {
        self.live -= 1;
        self.tickets.swap(0, self.live);
        if self.live > 0 {
            self.replace_top(self.tickets[0]);
        }
    }

    /// Removes the last leaf of the heap, whose error is among the smaller ones.
    pub(super) fn remove_last(&mut self) -> usize {
        self.live -= 1;
        self.tickets[self.live].index()
    }

    #[inline(always)]
    pub(super) fn indices(&self) -> impl Iterator<Item = usize> {
        self.tickets[..self.live].iter().map(|ticket| ticket.index())
    }

    /// Leaves plain indices behind, which is what GSL's workspace holds.
    #[inline(always)]
    pub(super) fn close(self) {
        self.tickets[..self.used].iter_mut().for_each(|ticket| ticket.0 &= INDEX_BITS);
    }
}
