//! Where a piece's nodes fall, and what each sample weighs.

use crate::reliable::float::{capped_ratio, hypot};
use crate::reliable::piece::{Map, Piece, Side};
use crate::rules::chebyshev::{CENTRE, Level, MAX_NODES, MIRRORED_BLOCKS, Samples, offsets};
use crate::simd::{Lanes, Portable, exp2};
use core::f64::consts::{LN_2, LOG2_E, PI};

/// Where a map's slope changes by less than this factor, the linear one does as well for less.
const LEAST_CURVATURE: f64 = 1.75;

/// A finite piece as the image of `t` in [-1, 1]. The integral over it is `factor` times that of
/// `f * stretch` over `t`; the two are kept apart so that neither overflows.
///
/// A curved frame has `x = anchor + rising - falling`, where the two terms are multiples of
/// `2^(±octaves * t)`, and its stretch is their sum. A linear one has no octaves, and half its
/// width for the stretch. Every array holds the values at the left and right ends.
#[derive(Clone, Copy)]
pub(crate) struct Frame {
    /// The points from which nodes are measured: the ends, or the anchor twice.
    origins: [f64; 2],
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
        let linear = || Self {
            origins: [piece.left.x, piece.right.x],
            rising: [piece.width() / 2.0; 2],
            falling: [0.0; 2],
            octaves: 0.0,
            factor: 1.0,
        };
        if piece.map.is_linear() { linear() } else { Self::curved(piece).unwrap_or_else(linear) }
    }

    /// `None` if the map is nearly linear over the piece.
    fn curved(piece: &Piece) -> Option<Self> {
        let (left, right) = (terms(piece.map, piece.left.x), terms(piece.map, piece.right.x));
        let (far, near) = if right.0 > left.1 { (right.0, left.0) } else { (left.1, right.1) };
        let growth = capped_ratio(far, near);
        (growth >= LEAST_CURVATURE && near >= f64::MIN_POSITIVE / 2.0).then(|| {
            let factor = libm::log(growth) / 2.0;
            Self {
                origins: [piece.map.anchor; 2],
                rising: [left.0, right.0],
                falling: [left.1, right.1],
                octaves: factor * LOG2_E,
                factor,
            }
        })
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
        if left > right { left } else { right }
    }

    /// The lowest level that leaves no gap between nodes wider than `gap`.
    #[inline]
    pub(crate) fn level_for_gap(&self, gap: f64) -> Option<Level> {
        /// `h / sqrt(1 + CROWDING * h)` is a close bound on `h * exp(h * (t - 1)) * sqrt(1 - t^2)`.
        const CROWDING: f64 = 2.3;
        let spread = if self.is_linear() {
            PI
        } else {
            PI * self.factor / libm::sqrt(1.0 + CROWDING * self.factor)
        };
        let fits = |level: &Level| {
            self.largest_stretch() * (spread / level.degree() as f64).min(1.0) <= gap
        };
        [Level::Low, Level::Middle, Level::High].into_iter().find(fits)
    }

    /// The image of `t`.
    pub(crate) fn point(&self, t: f64) -> f64 {
        self.point_from(if t > 0.0 { Side::Right } else { Side::Left }, 1.0 - t.abs())
    }

    /// The image of the `t` that lies `inset` from one side.
    pub(crate) fn point_from(&self, side: Side, inset: f64) -> f64 {
        let nodes = &self.nodes(Portable::splat(inset))[side as usize];
        self.origins[side as usize] + nodes.offset.to_array()[0]
    }

    /// The `t` whose image is `x`.
    pub(crate) fn coordinate(&self, map: Map, x: f64) -> f64 {
        if self.is_linear() {
            return capped_ratio(x - self.origins[0], self.rising[0]) - 1.0;
        }
        let (rising, falling) = terms(map, x);
        let is_right_of_anchor = self.rising[1] > self.falling[0];
        let (more, less) =
            if is_right_of_anchor { (rising, self.rising[0]) } else { (self.falling[0], falling) };
        libm::log2(capped_ratio(more, less)) / self.octaves - 1.0
    }

    /// Places the nodes that `level` adds.
    #[inline(always)]
    pub(crate) fn place<V: Lanes>(&self, level: Level, x: &mut Samples, stretch: &mut Samples) {
        let origins = [V::splat(self.origins[0]), V::splat(self.origins[1])];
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

    /// For each node up to `level`, in units of `t`: how far its double `x` lies from the exact
    /// node, the rate at which the logarithm of the stretch changes, and the doubles' spacing.
    #[inline(always)]
    pub(crate) fn displacements<V: Lanes>(&self, level: Level, x: &Samples) -> [Samples; 3] {
        let mut all = [[0.0; MAX_NODES]; 3];
        for (block, &(left_at, right_at)) in
            MIRRORED_BLOCKS[..level.degree() / 8].iter().enumerate()
        {
            let [left, right] = self.nodes(offsets::<V>(block));
            let left = self.displacement(Side::Left, V::load(x, left_at), left);
            let right = self.displacement(Side::Right, V::load(x, right_at).reversed(), right);
            for (k, samples) in all.iter_mut().enumerate() {
                left[k].store(samples, left_at);
                right[k].reversed().store(samples, right_at);
            }
        }
        let [centre, _] = self.nodes(V::splat(1.0));
        let centre = self.displacement(Side::Left, V::splat(x[CENTRE]), centre);
        for (samples, lanes) in all.iter_mut().zip(centre) {
            samples[CENTRE] = lanes.to_array()[0];
        }
        all
    }

    #[inline(always)]
    fn displacement<V: Lanes>(&self, side: Side, x: V, exact: Nodes<V>) -> [V; 3] {
        let per_stretch = V::splat(1.0) / exact.stretch;
        let error = (x - V::splat(self.origins[side as usize])) - exact.offset;
        let (per_factor, bend) = (V::splat(1.0 / self.factor), V::splat(self.octaves * LN_2));
        let spacing = x.abs() * V::splat(f64::EPSILON);
        [
            error * per_stretch * per_factor,
            exact.offset * per_stretch * bend,
            spacing * per_stretch * per_factor,
        ]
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
