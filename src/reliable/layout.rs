//! The first pieces of a range, before the integrand has been seen.

use super::float::capped_ratio;
use super::interval::{Interval, Next, Standing};
use super::partition::Partition;
use super::piece::{Edge, Map, Piece, Side};
use crate::Status;
use crate::rules::chebyshev::Level;

/// A range wider than this is cut at zero, where integrands keep their features far more often
/// than chance would have it. The cut also keeps every width from overflowing.
pub(super) const WIDE: f64 = 100.0;
/// The finite part of a half-line from `a` is this times `1 + |a|` long. It is no round number,
/// so that the samples at its doublings miss the zeros of `sin(pi x)`.
const FINITE_PART: f64 = 1.118_033_988_749_895;

/// A range with `lower < upper`, and the break points in it.
#[derive(Clone, Copy)]
pub(super) struct Range<'a> {
    pub(super) lower: f64,
    pub(super) upper: f64,
    pub(super) points: &'a [f64],
}

/// The part of a range that lies between its tails.
#[derive(Clone, Copy)]
pub(super) struct Extent {
    pub(super) least: f64,
    pub(super) greatest: f64,
    /// Whether the range has no tail.
    pub(super) is_whole: bool,
}

impl Extent {
    /// A fraction of the width, which may itself overflow.
    pub(super) fn fraction(&self, fraction: f64) -> f64 {
        fraction * self.greatest - fraction * self.least
    }

    pub(super) fn holds(&self, piece: &Piece) -> bool {
        self.least <= piece.left.x && piece.right.x <= self.greatest
    }

    /// The fraction of the extent that a piece covers, or zero if it lies in a tail.
    pub(super) fn share(&self, piece: &Piece) -> f64 {
        let half_width = if self.holds(piece) { piece.width() / 2.0 } else { 0.0 };
        capped_ratio(half_width.min(f64::MAX), self.fraction(0.5))
    }
}

impl Range<'_> {
    fn is_cut_at_zero(&self) -> bool {
        self.lower < 0.0 && 0.0 < self.upper && self.upper / 2.0 - self.lower / 2.0 > WIDE / 2.0
    }

    /// The whole range, if it starts as one piece.
    #[inline]
    pub(super) fn as_piece(&self) -> Option<Piece> {
        let is_plain = self.points.is_empty() && self.lower.is_finite() && self.upper.is_finite();
        let piece =
            Piece { left: Edge::open(self.lower), right: Edge::open(self.upper), map: Map::LINEAR };
        (is_plain && !self.is_cut_at_zero() && piece.has_room()).then_some(piece)
    }

    /// The points at which the integrand is never called, in no order and with repeats.
    fn cuts(&self) -> impl Iterator<Item = f64> {
        let zero = self.is_cut_at_zero().then_some(0.0);
        [self.lower, self.upper]
            .into_iter()
            .chain(zero)
            .chain(self.points.iter().copied().filter(|&x| self.lower < x && x < self.upper))
    }

    #[inline]
    pub(super) fn extent(&self) -> Extent {
        let is_whole = self.lower.is_finite() && self.upper.is_finite();
        let [least, greatest] =
            if is_whole { [self.lower, self.upper] } else { self.between_tails() };
        Extent { least, greatest, is_whole }
    }

    fn between_tails(&self) -> [f64; 2] {
        let finite = || self.cuts().filter(|x| x.is_finite());
        let (least, most) = (finite().fold(f64::MAX, f64::min), finite().fold(f64::MIN, f64::max));
        let reach = |x: f64| (1.0 + x.abs()).min((f64::MAX - x.abs()) / 2.0) * FINITE_PART;
        [
            if self.lower.is_finite() { least } else { least - reach(least) },
            if self.upper.is_finite() { most } else { most + reach(most) },
        ]
    }

    /// Fills an empty partition with unexplored intervals, the finite ones first.
    pub(super) fn lay_out(&self, partition: &mut Partition, most: usize) -> Result<(), Status> {
        let Extent { least, greatest, .. } = self.extent();
        let start = |left: Edge| {
            Interval::unexplored(
                Piece { left, right: left, map: Map::LINEAR },
                Next::Sample(Level::Low),
            )
        };
        let edge = |x: f64| {
            if self.cuts().any(|cut| cut == x) { Edge::open(x) } else { Edge::unsampled(x) }
        };
        let (first, last) = (edge(least), edge(greatest));

        // The partition is the only storage there is, so the points are sorted in it.
        partition.push(start(first), most)?;
        for x in self.cuts().filter(|&x| least < x && x < greatest) {
            partition.push(start(Edge::open(x)), most)?;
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

        for (side, from, limit) in
            [(Side::Left, first, self.lower), (Side::Right, last, self.upper)]
        {
            if limit.is_infinite() {
                let tail = Piece::between(from, Edge::open(limit), Map::LINEAR);
                // From the largest double on there is nothing to sample.
                let standing = if from.is_open() {
                    Standing::Settled(Status::Unresolved)
                } else {
                    Standing::Urgent
                };
                let error = if from.is_open() { f64::INFINITY } else { 0.0 };
                partition.push(
                    Interval { error, standing, ..Interval::unexplored(tail, Next::Resume(side)) },
                    most,
                )?;
            }
        }
        Ok(())
    }
}
