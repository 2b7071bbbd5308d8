//! What may lie between a panel's edge and its first node, when the edge's own sample cannot say.
//!
//! That sample betrays a jump or kink in the gap, unless it is noise, or the integrand has a factor
//! such as `x^2` that makes it zero whatever lies there. Then one more sample is taken in the gap.
//! With that factor divided out, it must lie on the polynomial through the nodes.

use crate::reliable::model::float::{capped_product, capped_ratio, exponent, larger, power_of_two};
use crate::reliable::model::panel::Panel;
use crate::reliable::model::piece::Side;
use crate::reliable::model::sampler::Sample;
use crate::simd::{self, Kernel, Lanes};

/// An edge's sample below this fraction of the first node's says nothing about the gap.
const VANISHING: f64 = power_of_two(-16);
/// Where it vanishes, the integrand may be this many times what the first nodes suggest.
const LARGEST_JUMP: f64 = 16.0;

#[inline(always)]
pub(crate) fn vanishes(at_edge: f64, at_first_node: f64) -> bool {
    at_edge.abs() < VANISHING * at_first_node.abs()
}

/// The gap at one side of a panel. The integrand goes there as this power of the distance.
pub(crate) struct Gap<'a> {
    panel: &'a Panel,
    side: Side,
    power: i32,
}

impl<'a> Gap<'a> {
    pub(crate) fn level(panel: &'a Panel, side: Side) -> Self {
        Self { panel, side, power: 0 }
    }

    /// The gap, if the integrand vanishes at this side.
    #[inline]
    pub(crate) fn vanishing(panel: &'a Panel, side: Side) -> Option<Self> {
        let size = |j: usize| panel.g[panel.index_from(side, j)].abs();
        vanishes(size(0), size(1)).then(|| {
            // The second node is four times as far from the edge.
            let power = ((exponent(capped_ratio(size(2), size(1))) + 1) / 2).clamp(1, 4);
            Self { panel, side, power }
        })
    }

    /// The point beyond which less than `allowed` can hide, and how much can. There is no need of
    /// a point if that is true of the whole gap.
    pub(crate) fn probe(&self, allowed: f64) -> (Option<f64>, f64) {
        let (mut inset, mut hidden) = (self.inset(1), self.most_hidden());
        if hidden <= allowed {
            return (None, hidden);
        }
        let octaves = (exponent(capped_ratio(hidden, allowed)) / (self.power + 1) + 1).min(24);
        inset *= power_of_two(-octaves);
        hidden *= power_of_two(-octaves * (self.power + 1));
        (Some(self.panel.frame.point(self.side.inward() * (inset - 1.0))), hidden)
    }

    /// The error that the gap holds, given a sample in it whose own noise is `noise`.
    pub(crate) fn error(&self, sample: Sample, noise: f64) -> f64 {
        let Self { panel, side, power } = *self;
        let stretch = panel.frame.stretch_at(sample.x);
        // The factor vanishes at the edge, which lies a little outside the frame.
        let outside = self.inset_of(panel.piece.edge(side).x);
        let first = self.inset(1);
        let inset = self.inset_of(sample.x).min(first / 2.0);
        let expected = simd::run(Interpolation { gap: self, inset, outside });
        let ratio = (first - outside) / larger(inset - outside, f64::EPSILON);
        let factor = (0..power).fold(1.0, |factor, _| factor * ratio);
        let found = capped_product(capped_product(sample.f, stretch), factor);
        // The edge's own sample shows how far from it the factor's zero may lie.
        let at_edge = capped_ratio(panel.f[panel.index_from(side, 0)], sample.f).min(1.0);
        let shift = if power > 0 {
            (1..power).fold(at_edge, |root, k| if k < 3 { libm::sqrt(root) } else { root })
                * f64::from(2 * power)
        } else {
            0.0
        };
        let miss = (found.copysign(sample.f) - expected).abs()
            - capped_product(noise, stretch)
            - shift * found;
        let error = larger(miss, 0.0) * self.inset(1) * panel.frame.factor;
        if power > 0 { error.min(self.most_hidden()) } else { error }
    }

    fn most_hidden(&self) -> f64 {
        let size = |j: usize| self.panel.g[self.panel.index_from(self.side, j)].abs();
        // The first node may lie near a zero.
        let size = larger(size(1), size(2) * power_of_two(-2 * self.power));
        LARGEST_JUMP * size * self.inset(1) * self.panel.frame.factor / f64::from(self.power + 1)
    }

    /// How far node `j` lies from the end, in the panel's variable.
    fn inset(&self, j: usize) -> f64 {
        self.panel.level.insets()[j]
    }

    fn inset_of(&self, x: f64) -> f64 {
        let frame = &self.panel.frame;
        let offset = self.side.inward() * (x - frame.ends[self.side as usize]);
        let inset = if frame.is_linear() {
            capped_ratio(offset, frame.largest_stretch()).copysign(offset)
        } else {
            1.0 + self.side.inward() * frame.coordinate(x)
        };
        inset.clamp(-1.0, 1.0)
    }
}

/// The barycentric formula at an inset in the gap, without the node at the edge. The samples are
/// divided by the factor, which vanishes at the inset `outside` and is 1 at the first node.
struct Interpolation<'a> {
    gap: &'a Gap<'a>,
    inset: f64,
    outside: f64,
}

impl Kernel for Interpolation<'_> {
    type Output = f64;

    #[inline(always)]
    fn run<V: Lanes>(self) -> f64 {
        let Gap { panel, side, power } = *self.gap;
        let (n, insets) = (panel.level.degree(), panel.level.insets());
        let to_first = V::splat(insets[1] - self.outside);
        let (mut top, mut bottom) = (V::splat(0.0), V::splat(0.0));
        // The last node, which comes first here, has half the weight.
        let mut signs = V::new([1.0, -1.0, 1.0, -0.5]);
        for at in (0..n / 4).rev().map(|block| 1 + 4 * block) {
            let node = V::load(insets, at);
            let g = match side {
                Side::Left => V::load(&panel.g, at),
                Side::Right => V::load_back(&panel.g, n - at),
            };
            let weight = signs * node / (node - V::splat(self.inset));
            let ratio = to_first / (node - V::splat(self.outside)).max(V::splat(f64::EPSILON));
            let mut term = weight * g;
            for _ in 0..power {
                term = term * ratio;
            }
            (top, bottom, signs) = (top + term, bottom + weight, V::new([1.0, -1.0, 1.0, -1.0]));
        }
        top.sum() / bottom.sum()
    }
}
