//! A stretch of the range: its two edges, and the variable in which it is integrated.

use super::float::{power_of_two, resolution, spacing};
use super::sampler::Sample;

/// An open edge is sampled this fraction of the width inside. What hides in so thin a gap is
/// below the rounding of the sum. The width counts as 1 at most, since a vast range often stands
/// in for an infinite one.
const OPEN_GAP: f64 = power_of_two(-54);
/// A piece of fewer doubles than this is not divided: its nodes would coincide.
const FEWEST_DOUBLES: f64 = 32.0;
/// A map with a core overflows in a piece wider than this.
pub(super) const WIDEST_CURVE: f64 = power_of_two(1020);

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Side {
    Left,
    Right,
}

impl Side {
    pub(super) const BOTH: [Self; 2] = [Self::Left, Self::Right];

    pub(super) fn opposite(self) -> Self {
        if self == Self::Left { Self::Right } else { Self::Left }
    }

    /// The sign of a step from this side into the piece.
    pub(super) fn inward(self) -> f64 {
        if self == Self::Left { 1.0 } else { -1.0 }
    }
}

/// How the integrand's value at an edge is had.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Access {
    /// It is stored, and shared with the neighbour.
    Known,
    /// The edge may be sampled, and has not been.
    Unsampled,
    /// A limit, break point or singularity, which is sampled just inside.
    Open,
    /// An open edge near which the integrand is lost to cancellation, so it is extrapolated.
    Blind,
}

/// Packed, which keeps an interval within the 128 bytes that are copied without a call.
#[derive(Clone, Copy, Debug)]
#[repr(C, packed(4))]
pub(super) struct Edge {
    pub(super) x: f64,
    /// The latest value at or just inside the edge.
    pub(super) f: f64,
    pub(super) access: Access,
}

impl Edge {
    pub(super) const fn open(x: f64) -> Self {
        Self { x, f: 0.0, access: Access::Open }
    }

    pub(super) const fn unsampled(x: f64) -> Self {
        Self { x, f: 0.0, access: Access::Unsampled }
    }

    pub(super) fn record(&mut self, f: f64) {
        self.f = f;
        if self.access == Access::Unsampled {
            self.access = Access::Known;
        }
    }

    pub(super) fn is_open(self) -> bool {
        matches!(self.access, Access::Open | Access::Blind)
    }
}

impl From<Sample> for Edge {
    fn from(Sample { x, f }: Sample) -> Self {
        Self { x, f, access: Access::Known }
    }
}

/// The change of variable `x = anchor + core * sinh(u)`, which crowds nodes towards `anchor` down
/// to the scale `core`. It is logarithmic when `core` is zero, and linear when it is infinite.
/// The anchor is never strictly inside a piece.
#[derive(Clone, Copy, Debug)]
pub(super) struct Map {
    pub(super) anchor: f64,
    pub(super) core: f64,
}

impl Map {
    pub(super) const LINEAR: Self = Self { anchor: 0.0, core: f64::INFINITY };

    pub(super) const fn logarithmic(anchor: f64) -> Self {
        Self { anchor, core: 0.0 }
    }

    pub(super) fn is_linear(self) -> bool {
        self.core == f64::INFINITY
    }

    /// The length over which the map is nearly linear around `x`.
    pub(super) fn scale_at(self, x: f64) -> f64 {
        (x - self.anchor).abs().max(self.core)
    }
}

/// The width never overflows: a range that wide is first cut at zero.
#[derive(Clone, Copy, Debug)]
pub(super) struct Piece {
    pub(super) left: Edge,
    pub(super) right: Edge,
    pub(super) map: Map,
}

impl Piece {
    /// The edges may come in either order.
    pub(super) fn between(one: impl Into<Edge>, other: impl Into<Edge>, map: Map) -> Self {
        let (one, other) = (one.into(), other.into());
        let (left, right) = if one.x <= other.x { (one, other) } else { (other, one) };
        Self { left, right, map }
    }

    pub(super) fn edge(&self, side: Side) -> Edge {
        if side == Side::Left { self.left } else { self.right }
    }

    pub(super) fn edge_mut(&mut self, side: Side) -> &mut Edge {
        if side == Side::Left { &mut self.left } else { &mut self.right }
    }

    pub(super) fn width(&self) -> f64 {
        self.right.x - self.left.x
    }

    /// The part between one edge and a point inside.
    pub(super) fn part(&self, side: Side, to: impl Into<Edge>) -> Self {
        Self::between(self.edge(side), to, self.map)
    }

    pub(super) fn contains(&self, x: f64) -> bool {
        self.left.x < x && x < self.right.x
    }

    /// A sample as an edge: the piece's own edge, if the sample is the outermost on that side.
    pub(super) fn snap(&self, sample: Sample) -> Edge {
        let side = Side::BOTH.into_iter().find(|&side| self.outermost(side) == sample.x);
        side.map_or(sample.into(), |side| self.edge(side))
    }

    /// Whether the piece holds a double that may be sampled.
    pub(super) fn has_room(&self) -> bool {
        !(self.left.is_open() && self.right.is_open()) || self.left.x.next_up() < self.right.x
    }

    pub(super) fn is_divisible(&self) -> bool {
        self.width() > FEWEST_DOUBLES * resolution(self.left.x, self.right.x)
    }

    /// The side that stretches to infinity, if one does.
    pub(super) fn infinite_side(&self) -> Option<Side> {
        Side::BOTH.into_iter().find(|&side| self.edge(side).x.is_infinite())
    }

    /// The point nearest to one edge of a finite piece that may be sampled.
    #[inline]
    pub(super) fn outermost(&self, side: Side) -> f64 {
        let edge = self.edge(side);
        if !edge.is_open() {
            return edge.x;
        }
        let gap = OPEN_GAP * self.width().min(self.map.scale_at(edge.x)).min(1.0);
        edge.x + side.inward() * gap.max(spacing(edge.x, side.inward()))
    }
}
