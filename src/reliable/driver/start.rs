//! The first intervals of an integration: from the range alone, or from an earlier integral.
//!
//! A warm start keeps only the pieces and their variables. Every sample is taken anew, so a stale
//! partition can cost evaluations but not accuracy.

use crate::Status;
use crate::reliable::locate::noise;
use crate::reliable::model::float::size_bits;
use crate::reliable::model::integral::Integral;
use crate::reliable::model::interval::{Interval, Rule, State};
use crate::reliable::model::partition::{History, Partition};
use crate::reliable::model::piece::{Access, Edge, Map, Piece, Side};
use crate::reliable::model::range::{Extent, Range};
use crate::reliable::model::sampler::{Sampler, UNUSABLE};
use crate::rules::chebyshev::Level;

/// This many break points are taken for the knots of a table.
const MANY_POINTS: usize = 16;

/// What to do with the intervals that a partition already holds.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Start {
    Cold,
    /// Keep them for as long as that is cheaper than a cold start was. A moving feature leaves a
    /// trail of useless cuts, and starting afresh clears it.
    Warm,
    /// Keep them whatever they cost, so that the same points are sampled again.
    #[cfg(feature = "alloc")]
    Same,
}

/// Fills an empty partition with a pending interval between each pair of cuts, and the tails.
pub(super) fn cold(partition: &mut Partition, range: &Range, extent: Extent) -> Result<(), Status> {
    let Extent { least, greatest, .. } = extent;
    let rule = if range.points.len() >= MANY_POINTS { Rule::Cell } else { Rule::Panel(Level::Low) };
    let from = |left: Edge| Interval::pending(Piece::between(left, left, Map::LINEAR), rule);
    let [first, last] = [least, greatest]
        .map(|x| if range.cuts().any(|cut| cut == x) { Edge::open(x) } else { Edge::unsampled(x) });

    // The partition is the only storage there is, so the points are sorted in it.
    partition.push(from(first))?;
    for x in range.cuts().filter(|&x| least < x && x < greatest) {
        partition.push(from(Edge::open(x)))?;
    }
    partition.sort();
    let intervals = partition.as_mut_slice();
    let mut count = 1;
    for at in 1..intervals.len() {
        if intervals[at].lower() > intervals[count - 1].lower() {
            intervals[count - 1].piece.right = intervals[at].piece.left;
            intervals[count] = intervals[at];
            count += 1;
        }
    }
    intervals[count - 1].piece.right = last;
    partition.truncate(if least < greatest { count } else { 0 });

    for (side, from, limit) in [(Side::Left, first, range.lower), (Side::Right, last, range.upper)]
    {
        if limit.is_infinite() {
            let tail = Piece::between(from, Edge::open(limit), Map::LINEAR);
            partition.push(Interval::remainder(tail, side))?;
        }
    }
    Ok(())
}

/// Cuts a cold partition at each hint.
pub(super) fn follow(partition: &mut Partition, hints: &[f64]) -> Result<(), Status> {
    for &hint in hints {
        let mut intervals = partition.as_mut_slice().iter_mut();
        let Some(interval) = intervals.find(|interval| interval.piece.contains(hint)) else {
            continue;
        };
        let (mut piece, tail) = (interval.piece, interval.piece.infinite_side());
        let kept = tail.unwrap_or(Side::Right);
        interval.piece = piece.part(kept, Edge::unsampled(hint));
        if tail.is_some() {
            piece.map = Map::logarithmic(0.0);
        }
        let rest = piece.part(kept.opposite(), Edge::unsampled(hint));
        partition.push(Interval::pending(rest, Rule::Panel(Level::Low)))?;
    }
    Ok(())
}

/// Marks each limit as noisy at which the integrand cancels, before any panel goes near it.
pub(super) fn test_limits(
    sampler: &mut Sampler,
    partition: &mut Partition,
    range: &Range,
) -> Result<(), Status> {
    for Interval { piece, .. } in partition.as_mut_slice() {
        for (side, limit) in [(Side::Left, range.lower), (Side::Right, range.upper)] {
            if piece.edge(side).x == limit
                && piece.infinite_side().is_none()
                && noise::cancellation(sampler, piece, side, UNUSABLE)?.is_some()
            {
                piece.edge_mut(side).access = Access::Noisy;
            }
        }
    }
    Ok(())
}

/// Makes the partition's intervals pending, if they are wanted and fit the range.
pub(super) fn warm(partition: &mut Partition, range: &Range, start: Start) -> bool {
    let History { succeeded, cold_cost, last_cost } = partition.history;
    let intervals = partition.as_mut_slice();
    let (Some(first), Some(last)) = (intervals.first(), intervals.last()) else { return false };
    let is_avoided = |x: f64| {
        let at = intervals.partition_point(|interval| interval.lower() < x);
        x == range.upper
            || intervals.get(at).is_some_and(|i| i.lower() == x && i.piece.left.is_open())
    };
    if !succeeded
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
    let Interval { mut piece, integral: Integral { magnitude, .. }, state, rule, .. } = *interval;
    for side in Side::BOTH {
        let edge = piece.edge_mut(side);
        *edge = if edge.is_open() { Edge::open(edge.x) } else { Edge::unsampled(edge.x) };
    }
    let end = match state {
        State::Remainder(side) => Some(side),
        State::Stuck { x, .. } if rule == Rule::None => {
            Side::BOTH.into_iter().find(|&side| piece.edge(side).x == x)
        }
        _ => piece.infinite_side(),
    };
    *interval = match end.filter(|_| piece.has_room()) {
        Some(side) => Interval::remainder(piece, side),
        None => {
            let is_short = state == State::Bracket || rule == Rule::Cell;
            let pending = Interval::pending(
                piece,
                if is_short { Rule::Cell } else { Rule::Panel(Level::Low) },
            );
            Interval {
                state: State::Pending { priority: (size_bits(magnitude) >> 32) as u32 },
                ..pending
            }
        }
    };
}
