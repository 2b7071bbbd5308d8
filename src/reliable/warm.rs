//! Starts an integral from the partition of an earlier one.
//!
//! Only the pieces and their maps are kept. Every sample is taken anew, so a stale partition can
//! cost evaluations but not accuracy.

use super::float::size_bits;
use super::interval::{Interval, Next};
use super::layout::Range;
use super::partition::Partition;
use super::piece::{Edge, Side};
use super::report::Report;
use crate::Status;

/// What to do with the intervals that a partition already holds.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Start {
    Cold,
    /// Keep them for as long as that is cheaper than a cold start was. A moving feature leaves a
    /// trail of useless cuts, and starting afresh clears it.
    Warm,
    /// Keep them whatever they cost, so that the same points are sampled again.
    #[cfg(feature = "alloc")]
    Same,
}

/// What a partition remembers of the integrals that made it.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct History {
    succeeded: bool,
    cold_cost: usize,
    last_cost: usize,
}

impl History {
    pub(super) fn record(&mut self, report: &Report, was_reused: bool) {
        self.succeeded = report.status == Status::Success;
        self.last_cost = report.evaluations;
        if !was_reused {
            self.cold_cost = report.evaluations;
        }
    }
}

/// Turns the partition's intervals into unexplored ones, if they are wanted and fit the range.
pub(super) fn reuse(partition: &mut Partition, range: &Range, start: Start) -> bool {
    let History { succeeded, cold_cost, last_cost } = partition.history;
    let intervals = partition.as_mut_slice();
    let (Some(first), Some(last)) = (intervals.first(), intervals.last()) else { return false };
    let is_avoided = |x: f64| {
        let at = intervals.partition_point(|interval| interval.lower() < x);
        x == range.upper
            || intervals.get(at).is_some_and(|i| i.lower() == x && i.piece.left.is_open())
    };
    if start == Start::Cold
        || !succeeded
        || (start == Start::Warm && last_cost > cold_cost)
        || (first.lower(), last.upper()) != (range.lower, range.upper)
        || !range.points.iter().all(|&x| is_avoided(x))
    {
        return false;
    }
    intervals.iter_mut().for_each(forget);
    true
}

fn forget(interval: &mut Interval) {
    let mut piece = interval.piece;
    for side in Side::BOTH {
        let edge = piece.edge_mut(side);
        *edge = if edge.is_open() { Edge::open(edge.x) } else { Edge::unsampled(edge.x) };
    }
    let next = match interval.next {
        Next::March(side) if interval.level.is_none() => Next::Resume(side),
        Next::Sample(_) if interval.level.is_none() => Next::Bracket,
        _ => Next::Revisit((size_bits(interval.magnitude) >> 32) as u32),
    };
    *interval = Interval::unexplored(piece, next);
}
