//! Where a piece's nodes fall, and what each sample weighs.

use super::float::{capped_ratio, hypot, larger, ln, smaller};
use super::piece::{Map, Piece, Side};
use crate::rules::chebyshev::{CENTRE, Level, MIRRORED_BLOCKS, Samples, offsets};
use crate::simd::{Lanes, Portable, exp2};
use core::f64::consts::{LOG2_E, PI};

/// Where a map's slope changes by less than this factor, the linear one does as well for less.
const LEAST_CURVATURE: f64 = 1.75;

/// A finite piece, between its outermost samples, as the image of `t` in [-1, 1].
/// The integral over it is `factor` times that of `f * stretch` over `t`; the two are kept apart
/// so that neither overflows.
///
/// A curved frame has `x = anchor + rising - falling`, where the two terms are multiples of
/// `2^(±octaves * t)`, and its stretch is their sum. A linear one has no octaves, and half its
/// width for the stretch. Every array holds the values at the left and right ends.
#[derive(Clone, Copy)]
pub(crate) struct Frame {
    pub(crate) ends: [f64; 2],
    pub(crate) map: Map,
    rising: [f64; 2],
    falling: [f64; 2],
    octaves: f64,
    pub(crate) factor: f64,
}

/// Four nodes at one end of a frame.
struct Nodes<V> {
    /// Distances from that end's origin.
    offset: V,
    stretch: V,
}

impl Frame {
    #[inline]
    pub(crate) fn new(piece: &Piece) -> Self {
        Self::between([piece.outermost(Side::Left), piece.outermost(Side::Right)], piece.map)
    }

    #[inline]
    pub(crate) fn between(ends: [f64; 2], map: Map) -> Self {
        let half = (ends[1] - ends[0]) / 2.0;
        let (rising, falling) = ([half; 2], [0.0; 2]);
        let linear = Self { ends, map: Map::LINEAR, rising, falling, octaves: 0.0, factor: 1.0 };
        if map.is_linear() { linear } else { Self::curved(ends, map).unwrap_or(linear) }
    }

    /// `None` if the map is nearly linear between the ends.
    fn curved(ends: [f64; 2], map: Map) -> Option<Self> {
        let (left, right) = (terms(map, ends[0]), terms(map, ends[1]));
        let (far, near) = if right.0 > left.1 { (right.0, left.0) } else { (left.1, right.1) };
        let growth = capped_ratio(far, near);
        (growth >= LEAST_CURVATURE && near >= f64::MIN_POSITIVE).then(|| {
            let factor = ln(growth) / 2.0;
            let (rising, falling) = ([left.0, right.0], [left.1, right.1]);
            Self { ends, map, rising, falling, octaves: factor * LOG2_E, factor }
        })
    }

    /// The points from which the nodes on each side are measured.
    #[inline(always)]
    fn origins(&self) -> [f64; 2] {
        if self.is_linear() { self.ends } else { [self.map.anchor; 2] }
    }

    pub(crate) fn is_linear(&self) -> bool {
        self.octaves == 0.0
    }

    /// The stretch at the left and right ends. It is monotone between them.
    #[inline]
    pub(crate) fn end_stretches(&self) -> [f64; 2] {
        [self.rising[0] + self.falling[0], self.rising[1] + self.falling[1]]
    }

    #[inline]
    pub(crate) fn largest_stretch(&self) -> f64 {
        let [left, right] = self.end_stretches();
        larger(left, right)
    }

    pub(crate) fn stretch_at(&self, x: f64) -> f64 {
        if self.is_linear() { self.rising[0] } else { hypot(x - self.map.anchor, self.map.core) }
    }

    /// A close bound on the widest gap between the nodes of a rule.
    #[inline]
    pub(crate) fn widest_gap(&self, level: Level) -> f64 {
        /// `h / sqrt(1 + CROWDING * h)` is a close bound on `h * exp(h * (t - 1)) * sqrt(1 - t^2)`.
        const CROWDING: f64 = 2.15;
        let h = self.factor;
        let spread = if self.is_linear() { 1.0 } else { h / libm::sqrt(1.0 + CROWDING * h) };
        // Each term of the stretch is an exponential, and the bound holds for each apart.
        (self.rising[1] + self.falling[0]) * smaller(spread * (PI / level.degree() as f64), 1.0)
    }

    /// The image of `t`.
    pub(crate) fn point(&self, t: f64) -> f64 {
        let side = usize::from(t > 0.0);
        let nodes = &self.nodes(Portable::splat(1.0 - t.abs()))[side];
        self.origins()[side] + nodes.offset.to_array()[0]
    }

    /// The `t` whose image is `x`.
    pub(crate) fn coordinate(&self, x: f64) -> f64 {
        if self.is_linear() {
            let offset = x - self.ends[0];
            return capped_ratio(offset, self.rising[0]).copysign(offset) - 1.0;
        }
        let (rising, falling) = terms(self.map, x);
        let is_right_of_anchor = self.rising[1] > self.falling[0];
        let (more, less) =
            if is_right_of_anchor { (rising, self.rising[0]) } else { (self.falling[0], falling) };
        ln(capped_ratio(more, less).max(f64::MIN_POSITIVE)) / self.factor - 1.0
    }

    /// Places the nodes that `level` adds.
    #[inline(always)]
    pub(crate) fn place<V: Lanes>(&self, level: Level, x: &mut Samples, stretch: &mut Samples) {
        let origins = [V::splat(self.origins()[0]), V::splat(self.origins()[1])];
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

    /// For each node up to `level`: how far its double `x` lies from the exact node, and the stretch.
    #[inline(always)]
    pub(crate) fn displacements<V: Lanes>(
        &self,
        level: Level,
        x: &Samples,
        [errors, stretch]: [&mut Samples; 2],
    ) {
        let origins = [V::splat(self.origins()[0]), V::splat(self.origins()[1])];
        for (block, &(left_at, right_at)) in
            MIRRORED_BLOCKS[..level.degree() / 8].iter().enumerate()
        {
            let [left, right] = self.nodes(offsets::<V>(block));
            ((V::load(x, left_at) - origins[0]) - left.offset).store(errors, left_at);
            ((V::load(x, right_at) - origins[1]) - right.offset.reversed()).store(errors, right_at);
            left.stretch.store(stretch, left_at);
            right.stretch.reversed().store(stretch, right_at);
        }
        let [centre, _] = self.nodes(V::splat(1.0));
        errors[CENTRE] = ((V::splat(x[CENTRE]) - origins[0]) - centre.offset).to_array()[0];
        stretch[CENTRE] = centre.stretch.to_array()[0];
    }

    /// The nodes at `t = -1 + inset` and `t = 1 - inset`.
    #[inline(always)]
    fn nodes<V: Lanes>(&self, inset: V) -> [Nodes<V>; 2] {
        let Self { rising, falling, .. } = self;
        if self.is_linear() {
            let (stretch, back) = (V::splat(rising[0]), V::splat(-rising[0]));
            return [
                Nodes { offset: stretch * inset, stretch },
                Nodes { offset: back * inset, stretch },
            ];
        }
        let (up, down) = exp2(inset * V::splat(self.octaves));
        let left = (V::splat(rising[0]) * up, V::splat(falling[0]) * down);
        let right = (V::splat(rising[1]) * down, V::splat(falling[1]) * up);
        [
            Nodes { offset: left.0 - left.1, stretch: left.0 + left.1 },
            Nodes { offset: right.0 - right.1, stretch: right.0 + right.1 },
        ]
    }
}

/// A curved map's rising and falling terms at `x`. Their product is `(core / 2)^2`.
fn terms(map: Map, x: f64) -> (f64, f64) {
    /// A node at the largest double, rounded up, would overflow.
    const FARTHEST: f64 = f64::MAX * (1.0 - 2.0 * f64::EPSILON);
    let half_distance = (x.clamp(-FARTHEST, FARTHEST) - map.anchor) / 2.0;
    let half_core = map.core / 2.0;
    if half_core == 0.0 {
        return ((2.0 * half_distance).max(0.0), (-2.0 * half_distance).max(0.0));
    }
    let large = half_distance.abs() + hypot(half_distance, half_core);
    let small = half_core * (half_core / large.max(f64::MIN_POSITIVE));
    if half_distance >= 0.0 { (large, small) } else { (small, large) }
}
