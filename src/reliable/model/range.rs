//! The range of integration, and the points that divide it before the integrand has been seen.

use super::float::capped_ratio;
use super::piece::{Edge, Map, Piece};

/// A range wider than this is cut at zero, where integrands keep their features far more often
/// than chance would have it. The cut also keeps every width from overflowing.
pub(crate) const WIDE: f64 = 100.0;
/// The finite part of a half-line from `a` is this times `1 + |a|` long. It is no round number,
/// so that the samples at its doublings miss the zeros of `sin(pi x)`.
const FINITE_PART: f64 = 1.118_033_988_749_895;

/// A range with `lower < upper`, and the break points in it.
#[derive(Clone, Copy)]
pub(crate) struct Range<'a> {
    pub(crate) lower: f64,
    pub(crate) upper: f64,
    pub(crate) points: &'a [f64],
}

/// The part of a range that lies between its tails.
#[derive(Clone, Copy)]
pub(crate) struct Extent {
    pub(crate) least: f64,
    pub(crate) greatest: f64,
    /// Whether the range has no tail.
    pub(crate) is_whole: bool,
}

impl Extent {
    /// A fraction of the width, which may itself overflow.
    pub(crate) fn fraction(&self, fraction: f64) -> f64 {
        fraction * self.greatest - fraction * self.least
    }

    pub(crate) fn holds(&self, piece: &Piece) -> bool {
        self.least <= piece.left.x && piece.right.x <= self.greatest
    }

    /// The fraction of the extent that a piece covers, or zero if it lies in a tail.
    pub(crate) fn share(&self, piece: &Piece) -> f64 {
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
    pub(crate) fn as_piece(&self) -> Option<Piece> {
        let is_plain = self.points.is_empty() && self.lower.is_finite() && self.upper.is_finite();
        let (left, right) = (Edge::open(self.lower), Edge::open(self.upper));
        let piece = Piece { left, right, map: Map::LINEAR, inset: 0 };
        (is_plain && !self.is_cut_at_zero() && piece.has_room()).then_some(piece)
    }

    /// The points at which the integrand is never called, in no order and with repeats.
    pub(crate) fn cuts(&self) -> impl Iterator<Item = f64> {
        let zero = self.is_cut_at_zero().then_some(0.0);
        [self.lower, self.upper]
            .into_iter()
            .chain(zero)
            .chain(self.points.iter().copied().filter(|&x| self.lower < x && x < self.upper))
    }

    #[inline]
    pub(crate) fn extent(&self) -> Extent {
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
}
