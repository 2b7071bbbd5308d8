//! The review's Algorithm 2: always refine the panel of largest error.

use super::Outcome;
use super::regions::{Refinement, Regions};
use super::tally::Tally;
use crate::adaptive::heap::{Ranked, sift_down, sift_up};
use crate::{Status, Tolerance};

/// The rank of a panel that may not be refined, which is below every error.
const PARKED: f64 = -1.0;

/// A rank and a slot.
impl Ranked for [f64; 2] {
    fn rank(&self) -> f64 {
        self[0]
    }
}

pub(super) fn run(regions: &mut Regions, tolerance: Tolerance, max_depth: usize) -> Outcome {
    let mut queue = Queue::start(regions, tolerance);
    // With the tolerance out of reach, stop when the rest no longer dominates the error.
    let ended = queue.refine(max_depth, |queue, bound| {
        queue.parked.error() > bound
            && queue.active.error() <= queue.parked.finite_error().max(bound)
    });
    queue.outcome(ended, None)
}

/// The panels in a heap. Those that cannot be refined are parked at its bottom.
pub(super) struct Queue<'r, 'a, 's> {
    regions: &'r mut Regions<'a, 's>,
    tolerance: Tolerance,
    pub active: Tally,
    pub parked: Tally,
    /// Whether some panel was parked for its depth alone.
    pub hit_depth: bool,
}

impl<'r, 'a, 's> Queue<'r, 'a, 's> {
    pub fn start(regions: &'r mut Regions<'a, 's>, tolerance: Tolerance) -> Self {
        regions.start(tolerance.absolute);
        let (active, parked) = Default::default();
        let mut queue = Self { regions, tolerance, active, parked, hit_depth: false };
        queue.release();
        queue
    }

    pub fn value(&self) -> f64 {
        self.active.value() + self.parked.value()
    }

    pub fn is_met(&self) -> bool {
        self.active.error() + self.parked.error() <= self.tolerance.bound(self.value())
    }

    /// Makes every panel a candidate again.
    pub fn release(&mut self) {
        (0..self.regions.len).for_each(|slot| self.enqueue(slot));
        self.hit_depth = false;
        self.recount();
    }

    /// Refines until the tolerance is met, every panel is parked, or `is_enough` says so, given
    /// the error allowed.
    pub fn refine(
        &mut self,
        max_depth: usize,
        is_enough: impl Fn(&Self, f64) -> bool,
    ) -> Result<(), Status> {
        loop {
            if self.active.is_stale() {
                self.recount();
            }
            let bound = self.tolerance.bound(self.value());
            let [rank, slot] = self.regions.heap()[0];
            if self.is_met() || rank == PARKED || is_enough(self, bound) {
                return Ok(());
            }
            let (slot, first_new) = (slot as usize, self.regions.len);
            let share = |fraction| bound * fraction;
            let refinement = self.regions.refine(slot, max_depth, share, &mut self.active)?;

            let estimate = self.regions.get(slot).estimate;
            let heap = &mut self.regions.heap()[..first_new];
            heap[0][0] = estimate.error;
            if refinement != Refinement::Done {
                heap[0][0] = PARKED;
                self.active.remove(estimate);
                self.parked.add(estimate);
                self.hit_depth |= refinement == Refinement::TooDeep;
            }
            sift_down(heap, 0);
            (first_new..self.regions.len).for_each(|slot| self.enqueue(slot));
        }
    }

    /// Adds the next slot to a heap of those before it.
    fn enqueue(&mut self, slot: usize) {
        let error = self.regions.get(slot).estimate.error;
        let heap = self.regions.heap();
        heap[slot] = [error, slot as f64];
        sift_up(heap, slot);
    }

    fn recount(&mut self) {
        (self.active, self.parked) = Default::default();
        for at in 0..self.regions.len {
            let [rank, slot] = self.regions.heap()[at];
            let tally = if rank == PARKED { &mut self.parked } else { &mut self.active };
            tally.add(self.regions.get(slot as usize).estimate);
        }
    }

    /// The sum over the panels, or a `rival` value and error if that is better.
    pub fn outcome(&self, ended: Result<(), Status>, rival: Option<(f64, f64)>) -> Outcome {
        let sum = (self.value(), self.active.error() + self.parked.error());
        let (value, error) = rival.filter(|rival| rival.1 < sum.1).unwrap_or(sum);
        let error = error.max(self.active.round_off() + self.parked.round_off());
        let status = match ended {
            _ if error <= self.tolerance.bound(value) => Status::Success,
            Err(status) => status,
            Ok(()) if self.hit_depth => Status::Unresolved,
            Ok(()) => Status::Roundoff,
        };
        self.regions.sampler.outcome(value, error, status)
    }
}
