//! A stretch of the range: its two edges, and the variable in which it is integrated.

use super::float::{exponent, larger, power_of_two, smaller, spacing, ulp};
use super::sampler::Sample;

/// A piece of fewer doubles than this is not divided: its nodes would coincide.
const FEWEST_DOUBLES: f64 = 32.0;
/// A map with a core overflows in a piece wider than this.
pub(crate) const WIDEST_CURVE: f64 = power_of_two(1020);
/// The inset at which any piece is sampled at the very next double, or as good as.
const FINEST_INSET: u16 = 1022;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Side {
    Left,
    Right,
}

impl Side {
    pub(crate) const BOTH: [Self; 2] = [Self::Left, Self::Right];

    pub(crate) fn opposite(self) -> Self {
        if self == Self::Left { Self::Right } else { Self::Left }
    }

    /// The sign of a step from this side into the piece.
    pub(crate) fn inward(self) -> f64 {
        if self == Self::Left { 1.0 } else { -1.0 }
    }
}

/// How the integrand's value at an edge is had.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Access {
    /// It is stored, and shared with the neighbour.
    Known,
    /// The edge may be sampled, and has not been.
    Unsampled,
    /// A limit, break point, knot or singularity, which is sampled just inside.
    Open,
    /// An open edge near which the integrand is lost to cancellation, so it is extrapolated.
    Noisy,
}

/// Packed, which keeps an interval within the 128 bytes that are copied without a call.
#[derive(Clone, Copy, Debug)]
#[repr(C, packed(2))]
pub(crate) struct Edge {
    pub(crate) x: f64,
    /// The latest value at or just inside the edge.
    pub(crate) f: f64,
    pub(crate) access: Access,
}

impl Edge {
    pub(crate) const fn open(x: f64) -> Self {
        Self { x, f: 0.0, access: Access::Open }
    }

    pub(crate) const fn unsampled(x: f64) -> Self {
        Self { x, f: 0.0, access: Access::Unsampled }
    }

    pub(crate) fn record(&mut self, f: f64) {
        self.f = if self.access == Access::Noisy { 0.0 } else { f };
        if self.access == Access::Unsampled {
            self.access = Access::Known;
        }
    }

    pub(crate) fn is_open(self) -> bool {
        matches!(self.access, Access::Open | Access::Noisy)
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
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Map {
    pub(crate) anchor: f64,
    pub(crate) core: f64,
}

impl Map {
    pub(crate) const LINEAR: Self = Self { anchor: 0.0, core: f64::INFINITY };

    pub(crate) const fn logarithmic(anchor: f64) -> Self {
        Self { anchor, core: 0.0 }
    }

    pub(crate) fn is_linear(self) -> bool {
        self.core == f64::INFINITY
    }

    /// The length over which the map is nearly linear around `x`.
    pub(crate) fn scale_at(self, x: f64) -> f64 {
        larger((x - self.anchor).abs(), self.core)
    }
}

/// The width never overflows: a range that wide is first cut at zero.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Piece {
    pub(crate) left: Edge,
    pub(crate) right: Edge,
    pub(crate) map: Map,
    /// An open edge is sampled this many octaves of the width inside.
    pub(crate) inset: u16,
}

impl Piece {
    /// Fills storage that is yet to be used. Every byte is zero, so that filling is a `memset`.
    pub(crate) const BLANK: Self = {
        let edge = Edge { x: 0.0, f: 0.0, access: Access::Known };
        Self { left: edge, right: edge, map: Map::logarithmic(0.0), inset: 0 }
    };

    /// The edges may come in either order. The inset is set when the piece is first sampled.
    pub(crate) fn between(one: impl Into<Edge>, other: impl Into<Edge>, map: Map) -> Self {
        let (one, other) = (one.into(), other.into());
        let (left, right) = if one.x <= other.x { (one, other) } else { (other, one) };
        Self { left, right, map, inset: FINEST_INSET }
    }

    pub(crate) fn edge(&self, side: Side) -> Edge {
        if side == Side::Left { self.left } else { self.right }
    }

    pub(crate) fn edge_mut(&mut self, side: Side) -> &mut Edge {
        if side == Side::Left { &mut self.left } else { &mut self.right }
    }

    pub(crate) fn width(&self) -> f64 {
        self.right.x - self.left.x
    }

    /// The part between one edge and a point inside.
    pub(crate) fn part(&self, side: Side, to: impl Into<Edge>) -> Self {
        Self { inset: self.inset, ..Self::between(self.edge(side), to, self.map) }
    }

    /// The piece with open edges sampled at least `octaves` inside. A vast range often stands in for
    /// an infinite one, so they are sampled that near on the scale of 1 too, within `most` octaves.
    #[inline]
    pub(crate) fn with_inset(&self, [octaves, most]: [u16; 2]) -> Self {
        let vastness = exponent(self.width()).clamp(0, i32::from(FINEST_INSET)) as u16;
        Self { inset: (octaves + vastness).min(most).min(FINEST_INSET), ..*self }
    }

    /// Takes the sample at an edge that this piece has in common with a sampled one.
    #[inline]
    pub(crate) fn share_edges(&mut self, sampled: &Self) {
        for (mine, theirs) in [(&mut self.left, sampled.right), (&mut self.right, sampled.left)] {
            if mine.access == Access::Unsampled
                && theirs.access == Access::Known
                && mine.x == theirs.x
            {
                *mine = theirs;
            }
        }
    }

    #[inline]
    pub(crate) fn noisy_ends(&self) -> [bool; 2] {
        [self.left.access == Access::Noisy, self.right.access == Access::Noisy]
    }

    pub(crate) fn straightened(&self) -> Self {
        Self { map: Map::LINEAR, ..*self }
    }

    pub(crate) fn contains(&self, x: f64) -> bool {
        self.left.x < x && x < self.right.x
    }

    /// The point at `distance` from `x` towards one side of a finite piece, or the edge if that is
    /// nearer.
    pub(crate) fn towards(&self, side: Side, x: f64, distance: f64) -> f64 {
        let edge = self.edge(side).x;
        let room = (edge - x).abs();
        let point = x + smaller(distance, room * (1.0 - f64::EPSILON)).copysign(edge - x);
        if distance < room { point } else { edge }
    }

    /// Whether the piece holds a double that may be sampled.
    pub(crate) fn has_room(&self) -> bool {
        !(self.left.is_open() && self.right.is_open()) || self.left.x.next_up() < self.right.x
    }

    pub(crate) fn is_divisible(&self) -> bool {
        self.width() > FEWEST_DOUBLES * ulp(self.left.x, self.right.x)
    }

    /// The side that stretches to infinity, if one does.
    pub(crate) fn infinite_side(&self) -> Option<Side> {
        Side::BOTH.into_iter().find(|&side| self.edge(side).x.is_infinite())
    }

    /// How far the part beside an edge may reach, and still be linear in the piece's variable.
    pub(crate) fn reach(&self, side: Side) -> f64 {
        smaller(self.width(), self.map.scale_at(self.edge(side).x))
    }

    /// The point nearest to one edge of a finite piece that is sampled.
    #[cfg_attr(target_os = "none", inline(never))]
    #[cfg_attr(not(target_os = "none"), inline(always))]
    pub(crate) fn outermost(&self, side: Side) -> f64 {
        let edge = self.edge(side);
        if !edge.is_open() {
            return edge.x;
        }
        let gap = power_of_two(-i32::from(self.inset)) * self.reach(side);
        let gap = if gap > ulp(edge.x, 0.0) { gap } else { spacing(edge.x, side.inward()) };
        // With a constant sign, a vectoriser would both add and subtract, and one may overflow.
        edge.x + gap.copysign(self.edge(side.opposite()).x - edge.x)
    }
}
