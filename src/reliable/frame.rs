//! Where a piece's nodes fall, and what each sample weighs.

use super::float::{capped_ratio, hypot};
use super::piece::{Piece, Side};
use crate::rules::chebyshev::{CENTRE, Level, MIRRORED_BLOCKS, Samples, offsets};
use crate::simd::{Lanes, Portable, exp2};
use core::f64::consts::{LN_2, PI};

/// Where a map's slope changes by less than this factor, the linear one does as well for less.
const LEAST_CURVATURE: f64 = 1.75;

/// A finite piece as the image of `t` in [-1, 1]. The integral over it is `factor()` times that
/// of `f * stretch` over `t`; the two are kept apart so that neither overflows.
#[derive(Clone, Copy)]
pub(super) enum Frame {
    Linear { ends: [f64; 2], half_width: f64 },
    Curved(Curve),
}

/// `x = anchor + rising - falling`, where the two terms are multiples of `2^(±octaves * t)`.
#[derive(Clone, Copy)]
pub(super) struct Curve {
    anchor: f64,
    /// The terms at the left and right ends.
    rising: [f64; 2],
    falling: [f64; 2],
    octaves: f64,
}

/// Four nodes at one end of a frame.
struct Nodes<V> {
    /// Distances from the point that [`Frame::origin`] gives.
    offset: V,
    stretch: V,
}

impl Frame {
    #[inline]
    pub(super) fn new(piece: &Piece) -> Self {
        let ends = [piece.left.x, piece.right.x];
        let linear = Self::Linear { ends, half_width: piece.width() / 2.0 };
        if piece.map.is_linear() { linear } else { Curve::new(piece).map_or(linear, Self::Curved) }
    }

    pub(super) fn is_linear(&self) -> bool {
        matches!(self, Self::Linear { .. })
    }

    #[inline]
    pub(super) fn factor(&self) -> f64 {
        match self {
            Self::Linear { .. } => 1.0,
            Self::Curved(curve) => curve.octaves * LN_2,
        }
    }

    /// The stretch at the left and right ends. It is monotone between them.
    #[inline]
    pub(super) fn end_stretches(&self) -> [f64; 2] {
        match self {
            Self::Linear { half_width, .. } => [*half_width; 2],
            Self::Curved(curve) => [0, 1].map(|end| curve.rising[end] + curve.falling[end]),
        }
    }

    #[inline]
    pub(super) fn largest_stretch(&self) -> f64 {
        let [left, right] = self.end_stretches();
        left.max(right)
    }

    /// The lowest level that leaves no gap between nodes wider than `gap`.
    #[inline]
    pub(super) fn level_for_gap(&self, gap: f64) -> Option<Level> {
        /// The maximum of `h * exp(h * (t - 1)) * sqrt(1 - t^2)` over `t`, in units of `sqrt(h)`.
        const CURVED_BOUND: f64 = 0.61;
        let factor = match self {
            Self::Linear { .. } => 1.0,
            Self::Curved(_) => self.factor().min(CURVED_BOUND * libm::sqrt(self.factor())),
        };
        let fits = |level: &Level| {
            self.largest_stretch() * (factor * PI / level.degree() as f64).min(1.0) <= gap
        };
        [Level::Low, Level::Middle, Level::High].into_iter().find(fits)
    }

    /// The image of `t`.
    pub(super) fn point(&self, t: f64) -> f64 {
        let side = if t <= 0.0 { Side::Left } else { Side::Right };
        let nodes = self.nodes(Portable::splat(1.0 - t.abs()));
        self.origin(side) + nodes[side as usize].offset.to_array()[0]
    }

    /// The `t` whose image is `x`.
    pub(super) fn coordinate(&self, piece: &Piece, x: f64) -> f64 {
        match self {
            Self::Linear { ends, half_width } => (x - ends[0]) / half_width - 1.0,
            Self::Curved(curve) => {
                let (rising, falling) = Curve::terms(piece, x);
                let growth = if curve.rising[1] > curve.falling[0] {
                    rising / curve.rising[0]
                } else {
                    curve.falling[0] / falling
                };
                libm::log2(growth) / curve.octaves - 1.0
            }
        }
    }

    /// Places the nodes that `level` adds.
    #[inline(always)]
    pub(super) fn place<V: Lanes>(&self, level: Level, x: &mut Samples, stretch: &mut Samples) {
        let origins = [V::splat(self.origin(Side::Left)), V::splat(self.origin(Side::Right))];
        for block in level.added_blocks() {
            let (left_at, right_at) = MIRRORED_BLOCKS[block];
            let [left, right] = self.nodes(offsets::<V>(block));
            (origins[0] + left.offset).store(x, left_at);
            (origins[1] + right.offset).reversed().store(x, right_at);
            left.stretch.store(stretch, left_at);
            right.stretch.reversed().store(stretch, right_at);
        }
        if level == Level::Low {
            let [centre, _] = self.nodes(V::splat(1.0));
            x[CENTRE] = (origins[0] + centre.offset).to_array()[0];
            stretch[CENTRE] = centre.stretch.to_array()[0];
        }
    }

    /// For each node up to `level`: how far its double `x` lies from the exact node, and the
    /// rate at which the logarithm of the stretch changes, both in units of `t`.
    #[inline(always)]
    pub(super) fn displacements<V: Lanes>(&self, level: Level, x: &Samples) -> [Samples; 2] {
        let (mut shift, mut bend) = ([0.0; 65], [0.0; 65]);
        let factor = V::splat(self.factor());
        let in_t = |side: Side, x: V, nodes: &Nodes<V>| {
            let shift = ((x - V::splat(self.origin(side))) - nodes.offset) / nodes.stretch / factor;
            let curved = V::splat(if self.is_linear() { 0.0 } else { 1.0 });
            (shift, curved * factor * (nodes.offset / nodes.stretch))
        };
        for (block, &(left_at, right_at)) in
            MIRRORED_BLOCKS[..level.degree() / 8].iter().enumerate()
        {
            let [left, right] = self.nodes(offsets::<V>(block));
            let left = in_t(Side::Left, V::load(x, left_at), &left);
            let right = in_t(Side::Right, V::load(x, right_at).reversed(), &right);
            left.0.store(&mut shift, left_at);
            left.1.store(&mut bend, left_at);
            right.0.reversed().store(&mut shift, right_at);
            right.1.reversed().store(&mut bend, right_at);
        }
        let centre = in_t(Side::Left, V::splat(x[CENTRE]), &self.nodes(V::splat(1.0))[0]);
        (shift[CENTRE], bend[CENTRE]) = (centre.0.to_array()[0], centre.1.to_array()[0]);
        [shift, bend]
    }

    #[inline(always)]
    fn origin(&self, side: Side) -> f64 {
        match self {
            Self::Linear { ends, .. } => ends[side as usize],
            Self::Curved(curve) => curve.anchor,
        }
    }

    /// The nodes at `t = -1 + inset` and `t = 1 - inset`.
    #[inline(always)]
    fn nodes<V: Lanes>(&self, inset: V) -> [Nodes<V>; 2] {
        match self {
            Self::Linear { half_width, .. } => {
                let stretch = V::splat(*half_width);
                let back = V::splat(-half_width);
                [
                    Nodes { offset: stretch * inset, stretch },
                    Nodes { offset: back * inset, stretch },
                ]
            }
            Self::Curved(Curve { rising, falling, octaves, .. }) => {
                let (up, down) = exp2(inset * V::splat(*octaves));
                let left = (V::splat(rising[0]) * up, V::splat(falling[0]) * down);
                let right = (V::splat(rising[1]) * down, V::splat(falling[1]) * up);
                [
                    Nodes { offset: left.0 - left.1, stretch: left.0 + left.1 },
                    Nodes { offset: right.0 - right.1, stretch: right.0 + right.1 },
                ]
            }
        }
    }
}

impl Curve {
    /// `None` if the map is nearly linear over the piece.
    fn new(piece: &Piece) -> Option<Self> {
        let (left, right) = (Self::terms(piece, piece.left.x), Self::terms(piece, piece.right.x));
        let (rising, falling) = ([left.0, right.0], [left.1, right.1]);
        let (far, near) = if right.0 > left.1 { (right.0, left.0) } else { (left.1, right.1) };
        let growth = capped_ratio(far, near);
        (growth >= LEAST_CURVATURE).then(|| Self {
            anchor: piece.map.anchor,
            rising,
            falling,
            octaves: libm::log2(growth) / 2.0,
        })
    }

    /// The rising and falling terms at `x`. Their product is `(core / 2)^2`.
    fn terms(piece: &Piece, x: f64) -> (f64, f64) {
        let (half_distance, half_core) = ((x - piece.map.anchor) / 2.0, piece.map.core / 2.0);
        let large = half_distance.abs() + hypot(half_distance, half_core);
        let small = half_core * (half_core / large);
        if half_distance >= 0.0 { (large, small) } else { (small, large) }
    }
}
