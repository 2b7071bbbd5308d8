//! One subinterval: its samples, its interpolant, and what they say of its integral.

use crate::rules::nested_legendre::{
    Block, MAX_DEGREE, NODES, close_gaps, degree, interpolate, squared_distance,
};
use crate::rules::real::Real;
use crate::simd::Lanes;
use core::f64::consts::SQRT_2;

/// The size, and the place of every field that means something to a caller, are GSL's.
#[derive(Clone, Copy, Debug)]
#[repr(C)]
pub(crate) struct Interval {
    pub(crate) a: f64,
    pub(crate) b: f64,
    pub(crate) series: [Block; 15],
    /// A bit for each node at which the integrand was not finite.
    gaps: u64,
    /// The coefficient of degree zero in the interpolant of the lowest degree.
    first_mean: f64,
    centre: f64,
    radius: f64,
    /// Zero in the gaps.
    pub(crate) samples: [f64; NODES.len()],
    pub(crate) value: f64,
    pub(crate) error: f64,
    /// The degree is `4 << level`.
    pub(crate) level: u32,
    /// One more than the number of bisections that led here.
    pub(crate) depth: u32,
    /// How many of those more than doubled the mean of the integrand.
    pub(crate) doublings: u32,
}

/// 2^505. The squares of coefficients up to this size can be summed with no overflow.
const LARGEST: f64 = f64::from_bits((1023 + 505) << 52);

/// 2^200. First samples beyond this are scaled down to it, which leaves room for peaks to come.
const LARGEST_AT_FIRST: f64 = f64::from_bits((1023 + 200) << 52);

/// A change of more than a tenth of the norm means that the integrand is not resolved at all.
const UNRESOLVED: f64 = 0.1;

/// Compares bits, since an ordered comparison with NaN would raise the invalid-operation trap.
#[inline(always)]
fn is_below(x: f64, bound: f64) -> bool {
    x.to_bits() << 1 < bound.to_bits() << 1
}

/// The integrand, and what has been learnt from calling it.
pub(super) struct Sampler<F> {
    f: F,
    /// A power of two that multiplies every sample.
    pub(super) scale: f64,
    /// Samples below this need no second look. It is zero when they must be scaled.
    plain: f64,
    pub(super) evaluations: usize,
    /// A value was too large for its error to be estimated.
    pub(super) overflowed: bool,
}

impl<F: FnMut(f64) -> f64> Sampler<F> {
    pub(super) fn new(f: F) -> Self {
        Self { f, scale: 1.0, plain: f64::INFINITY, evaluations: 0, overflowed: false }
    }

    /// Samples the nodes `first`, `first + stride` and so on, stopping as far from the last.
    #[inline(always)]
    fn sample(&mut self, interval: &mut Interval, first: usize, stride: usize) {
        let (centre, radius) = (interval.centre, interval.radius);
        let count = (MAX_DEGREE - 2 * first) / stride + 1;
        let plain = self.plain;
        for j in (0..count).map(|i| first + i * stride) {
            let y = (self.f)(centre + NODES[j] * radius);
            interval.samples[j] = y;
            if !is_below(y, plain) {
                self.admit(interval, j);
            }
        }
        self.evaluations += count;
    }

    /// Scales a sample, or makes a gap of it.
    #[cold]
    #[inline(never)]
    fn admit(&mut self, interval: &mut Interval, node: usize) {
        let y = interval.samples[node] * self.scale;
        let usable = is_below(y, LARGEST);
        interval.samples[node] = if usable { y } else { 0.0 };
        interval.gaps |= u64::from(!usable) << node;
        self.overflowed |= !usable && is_below(y, f64::INFINITY);
    }
}

/// How an interpolant compares with the one before it, in squared L2 norms.
pub(super) struct Change {
    distance: f64,
    norm: f64,
}

impl Change {
    #[inline(always)]
    fn between<V: Lanes>(new: &[V], old: &[V]) -> Self {
        Self { distance: squared_distance(new, old), norm: squared_distance(new, &[]) }
    }

    #[inline(always)]
    pub(super) fn is_large(&self) -> bool {
        self.norm > 0.0 && self.distance > UNRESOLVED * UNRESOLVED * self.norm
    }
}

impl Interval {
    /// Storage that has not been used.
    pub(crate) const EMPTY: Self = Self {
        a: 0.0,
        b: 0.0,
        series: [[0.0; 4]; 15],
        gaps: 0,
        first_mean: 0.0,
        centre: 0.0,
        radius: 0.0,
        samples: [0.0; NODES.len()],
        value: 0.0,
        error: 0.0,
        level: 0,
        depth: 0,
        doublings: 0,
    };

    #[inline(always)]
    fn cover(&mut self, a: f64, b: f64) {
        (self.a, self.b) = (a, b);
        (self.centre, self.radius) = (0.5 * a + 0.5 * b, 0.5 * b - 0.5 * a);
    }

    /// The outermost nodes of the highest degree have run together.
    #[inline(always)]
    pub(super) fn is_too_narrow(&self) -> bool {
        let (centre, radius) = (self.centre, self.radius);
        let inner = NODES[MAX_DEGREE - 1] * radius;
        centre - radius >= centre - inner || centre + inner >= centre + radius
    }

    /// Covers the whole range, at the highest degree.
    #[inline(always)]
    pub(super) fn start<V: Lanes>(
        &mut self,
        sampler: &mut Sampler<impl FnMut(f64) -> f64>,
        a: f64,
        b: f64,
    ) {
        self.cover(a, b);
        self.gaps = 0;
        (self.level, self.depth, self.doublings) = (3, 1, 0);
        sampler.sample(self, 0, 1);
        sampler.plain = LARGEST;
        if self.samples.iter().fold(false, |any, &y| any | !is_below(y, LARGEST_AT_FIRST)) {
            (sampler.scale, sampler.plain) = (self.scale_down(), 0.0);
        }
        // Here alone GSL counts a gap as a zero, which makes it look closer before it trusts one.
        self.first_mean = interpolate::<V, 2>(&self.samples)[0].to_array()[0];
        let (coarse, fine) =
            (interpolate::<V, 5>(&self.samples), interpolate::<V, 9>(&self.samples));
        self.keep(&fine);
        let change = Change::between(&fine, &coarse);
        let squared =
            if change.is_large() { change.norm.max(change.distance) } else { change.distance };
        self.error = 2.0 * Real::sqrt(squared) * self.radius;
    }

    /// Doubles the degree, from `OLD` blocks to `NEW`.
    #[inline(always)]
    pub(super) fn refine<V: Lanes, const OLD: usize, const NEW: usize>(
        &mut self,
        sampler: &mut Sampler<impl FnMut(f64) -> f64>,
    ) -> Change {
        let stride = MAX_DEGREE / degree(OLD);
        sampler.sample(self, stride / 2, stride);
        let old = self.load::<V, OLD>();
        let change = Change::between(&self.fit::<V, NEW>(&mut sampler.overflowed), &old);
        self.level += 1;
        self.error = 2.0 * Real::sqrt(change.distance) * self.radius;
        change
    }

    /// What the two halves of this interval inherit.
    #[inline(always)]
    pub(super) fn bequests(&self) -> [Bequest; 2] {
        let half = |a, b, first: usize| Bequest {
            a,
            b,
            ends: [self.samples[first], self.samples[first + MAX_DEGREE / 2]],
            gaps: (self.gaps >> first & 1)
                | (self.gaps >> (first + MAX_DEGREE / 2) & 1) << MAX_DEGREE,
            mean: self.first_mean,
            depth: self.depth,
            doublings: self.doublings,
        };
        [half(self.a, self.centre, 0), half(self.centre, self.b, MAX_DEGREE / 2)]
    }

    /// Covers half of a parent, at the lowest degree. `predicted` is the parent's interpolant.
    #[inline(always)]
    pub(super) fn inherit<V: Lanes>(
        &mut self,
        sampler: &mut Sampler<impl FnMut(f64) -> f64>,
        from: &Bequest,
        predicted: &[V],
    ) {
        self.cover(from.a, from.b);
        (self.gaps, self.level, self.depth) = (from.gaps, 0, from.depth + 1);
        [self.samples[0], self.samples[MAX_DEGREE]] = from.ends;
        sampler.sample(self, MAX_DEGREE / 4, MAX_DEGREE / 4);
        let series = self.fit::<V, 2>(&mut sampler.overflowed);
        self.error = 2.0 * Real::sqrt(squared_distance(predicted, &series)) * self.radius;
        self.first_mean = series[0].to_array()[0];
        let doubled =
            from.mean != 0.0 && self.first_mean * from.mean.signum() > 2.0 * from.mean.abs();
        self.doublings = from.doublings + u32::from(doubled);
    }

    /// Interpolates the samples, and keeps the series and its integral.
    #[inline(always)]
    fn fit<V: Lanes, const BLOCKS: usize>(&mut self, overflowed: &mut bool) -> [V; BLOCKS] {
        let mut series = interpolate::<V, BLOCKS>(&self.samples);
        if self.gaps != 0 {
            self.keep(&series);
            *overflowed |= self.skip_gaps(BLOCKS);
            series = self.load();
        }
        self.keep(&series);
        series
    }

    #[inline(always)]
    fn keep<V: Lanes>(&mut self, series: &[V]) {
        for (kept, block) in self.series.iter_mut().zip(series) {
            *kept = block.to_array();
        }
        self.value = SQRT_2 * series[0].to_array()[0] * self.radius;
    }

    #[inline(always)]
    fn load<V: Lanes, const BLOCKS: usize>(&self) -> [V; BLOCKS] {
        let mut series = [V::splat(0.0); BLOCKS];
        for (block, &kept) in series.iter_mut().zip(&self.series) {
            *block = V::new(kept);
        }
        series
    }

    /// Takes the gaps out of the series, and tells whether that made it too large.
    #[cold]
    fn skip_gaps(&mut self, blocks: usize) -> bool {
        // All ones, divided by `2^stride - 1`, has every `stride`th bit set.
        let nodes_in_use = u64::MAX / ((1 << (MAX_DEGREE / degree(blocks))) - 1);
        let series = &mut self.series[..blocks];
        close_gaps(series, self.gaps & nodes_in_use);
        let overflowed = series.as_flattened().iter().any(|&term| !is_below(term, LARGEST));
        if overflowed {
            series.fill([0.0; 4]);
        }
        overflowed
    }

    /// Scales the first samples into range, and returns the factor.
    #[cold]
    fn scale_down(&mut self) -> f64 {
        let largest = self.samples.iter().fold(0.0, |most: f64, y| most.max(y.abs()));
        let scale = libm::ldexp(LARGEST_AT_FIRST, -libm::ilogb(largest));
        self.samples.iter_mut().for_each(|y| *y *= scale);
        scale
    }
}

/// What one half takes over from its parent, whose storage may by then be in other use.
pub(super) struct Bequest {
    a: f64,
    b: f64,
    ends: [f64; 2],
    gaps: u64,
    /// The parent's `first_mean`.
    mean: f64,
    depth: u32,
    doublings: u32,
}
