//! Where a piece's nodes fall, and what each sample weighs.

use super::float::{capped_ratio, exponent, half_distance, hypot, larger, ln, smaller};
use super::piece::{Map, Piece, Side};
use crate::rules::chebyshev::{Level, MAX_NODES, Samples};
use crate::simd::{Lanes, Portable, exp2};
use core::f64::consts::{LN_2, LOG2_E};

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
    pub(crate) const BLANK: Self = Self {
        ends: [0.0; 2],
        map: Piece::BLANK.map,
        rising: [0.0; 2],
        falling: [0.0; 2],
        octaves: 0.0,
        factor: 0.0,
    };

    pub(crate) fn new(piece: &Piece) -> Self {
        Self::of(piece)
    }

    /// As [`new`](Self::new), in line.
    #[inline(always)]
    pub(crate) fn of(piece: &Piece) -> Self {
        Self::between([piece.outermost(Side::Left), piece.outermost(Side::Right)], piece.map)
    }

    #[cfg_attr(target_os = "none", inline(never))]
    #[cfg_attr(not(target_os = "none"), inline(always))]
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
        self.octaves <= 0.0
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
        let spread = if self.is_linear() { 1.0 } else { spread(self.factor) };
        // Each term of the stretch is an exponential, and the bound holds for each apart.
        (self.rising[1] + self.falling[0]) * smaller(spread * level.angle(), 1.0)
    }

    /// A looser bound on that gap for a piece, at a fraction of the cost of its frame.
    #[inline]
    pub(crate) fn foreseen_gap(piece: &Piece, level: Level) -> f64 {
        let (Map { anchor, core }, width) = (piece.map, piece.width());
        if piece.map.is_linear() {
            return width / 2.0 * level.angle();
        }
        // Bounds on the map's larger term at the near and the far end, halved so that nothing overflows.
        let [one, other] = [piece.left.x, piece.right.x].map(|x| half_distance(x, anchor));
        let (near, far) =
            (larger(smaller(one, other), core / 4.0), larger(one, other) + core / 2.0);
        let factor = f64::from(exponent(far) - exponent(near) + 1) * (LN_2 / 2.0);
        let stretch = smaller(far / 2.0, width / (4.0 - 4.0 / LEAST_CURVATURE));
        // No gap is wider than the piece.
        4.0 * smaller(stretch * smaller(spread(factor) * level.angle(), 1.0), width / 4.0)
    }

    /// The image of `t`.
    pub(crate) fn point(&self, t: f64) -> f64 {
        let side = usize::from(t > 0.0);
        let nodes = &self.nodes(Portable::splat(1.0 - t.abs()))[side];
        self.origins()[side] + nodes.offset.to_array()[0]
    }

    /// The nodes of a rule.
    #[inline(never)]
    pub(crate) fn points(&self, level: Level) -> Samples {
        let (n, mut x, mut stretch) = (level.degree(), [0.0; MAX_NODES], [0.0; MAX_NODES]);
        self.place::<Portable>(&level.insets()[1..=n / 2], &mut x[1..n], &mut stretch[1..n]);
        [x[0], x[n]] = self.ends;
        x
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

    /// Places nodes at some insets from the left end, and their mirror images, into arrays that run
    /// from left to right. The last may be the centre, which is its own image.
    #[cfg_attr(target_os = "none", inline(never))]
    #[cfg_attr(not(target_os = "none"), inline(always))]
    pub(crate) fn place<V: Lanes>(&self, insets: &[f64], x: &mut [f64], stretch: &mut [f64]) {
        let (origins, last) = (self.origins(), x.len() - 1);
        let blocks = (0..insets.len() / 4).map(|block| 4 * block);
        if self.is_linear() {
            let half = V::splat(self.rising[0]);
            for at in blocks {
                let offset = half * V::load(insets, at);
                (V::splat(origins[0]) + offset).store(x, at);
                (V::splat(origins[1]) - offset).store_back(x, last - at);
                half.store(stretch, at);
                half.store(stretch, last - 3 - at);
            }
            return;
        }
        for at in blocks {
            let [left, right] = self.nodes(V::load(insets, at));
            (V::splat(origins[0]) + left.offset).store(x, at);
            (V::splat(origins[1]) + right.offset).store_back(x, last - at);
            left.stretch.store(stretch, at);
            right.stretch.store_back(stretch, last - at);
        }
    }

    /// For each node of `level`: how far its double `x` lies from the exact node, and the stretch.
    #[inline(always)]
    pub(crate) fn displacements<V: Lanes>(
        &self,
        level: Level,
        x: &[f64],
        [errors, stretch]: [&mut [f64]; 2],
    ) {
        let (n, origins) = (level.degree(), self.origins());
        for at in (0..n / 8).map(|block| 1 + 4 * block) {
            let [left, right] = self.nodes(V::load(level.insets(), at));
            (V::load(x, at) - V::splat(origins[0]) - left.offset).store(errors, at);
            (V::load_back(x, n - at) - V::splat(origins[1]) - right.offset)
                .store_back(errors, n - at);
            left.stretch.store(stretch, at);
            right.stretch.store_back(stretch, n - at);
        }
        // The frame is laid through its ends.
        (errors[0], errors[n]) = (0.0, 0.0);
        [stretch[0], stretch[n]] = self.end_stretches();
    }

    /// The nodes at `t = -1 + inset` and `t = 1 - inset`.
    #[cfg_attr(target_os = "none", inline(never))]
    #[cfg_attr(not(target_os = "none"), inline(always))]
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

/// A close bound on `h * exp(h * (t - 1)) * sqrt(1 - t^2)` over `t`: the widest gap of a curved
/// frame with the factor `h`, over its largest stretch and the angle between nodes.
#[inline]
fn spread(h: f64) -> f64 {
    /// Fitted to that maximum.
    const CROWDING: f64 = 2.15;
    h / libm::sqrt(1.0 + CROWDING * h)
}

/// A curved map's rising and falling terms at `x`. Their product is `(core / 2)^2`.
fn terms(map: Map, x: f64) -> (f64, f64) {
    /// A node at the largest double, rounded up, would overflow.
    const FARTHEST: f64 = f64::MAX * (1.0 - 2.0 * f64::EPSILON);
    let half_offset = (x.clamp(-FARTHEST, FARTHEST) - map.anchor) / 2.0;
    let half_core = map.core / 2.0;
    if half_core == 0.0 {
        return ((2.0 * half_offset).max(0.0), (-2.0 * half_offset).max(0.0));
    }
    let large = half_offset.abs() + hypot(half_offset, half_core);
    let small = half_core * (half_core / large.max(f64::MIN_POSITIVE));
    if half_offset >= 0.0 { (large, small) } else { (small, large) }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::reliable::testing::*;

    #[test]
    fn the_foreseen_gap_bounds_the_frame_s_own_and_that_bounds_the_true_one() {
        let cores = [0.0, 1e-9, 1e-3, 0.3, 50.0, f64::INFINITY];
        for (core, octaves) in
            cores.into_iter().flat_map(|c| scattered(40, [0.1, 60.0]).map(move |n| (c, n)))
        {
            for (side, level) in [(1.0, Level::Low), (-1.0, Level::High)] {
                let piece = Piece {
                    map: Map { anchor: 0.0, core },
                    ..closed(side * (-octaves).exp2(), side)
                };
                let (frame, foreseen) = (Frame::new(&piece), Frame::foreseen_gap(&piece, level));
                let points = frame.points(level);
                let gaps = points[..=level.degree()].windows(2).map(|pair| pair[1] - pair[0]);
                assert_within(frame.widest_gap(level) / gaps.fold(0.0, f64::max), [1.0, 1.7]);
                assert_within(foreseen / frame.widest_gap(level), [1.0, 3.0]);
            }
        }
    }
}
