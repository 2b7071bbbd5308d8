//! Chebyshev coefficients from samples at nested Clenshaw-Curtis nodes.
//!
//! Samples run from left to right. Folding about the centre halves the transforms, and only the
//! upper half of the coefficients is formed, laid out so that each vector lane sums one band of it.

mod tables;

use crate::simd::{Lanes, Portable, multiply};
use core::f64::consts::PI;
use core::ops::Add;
use tables::*;

/// The number of nodes at the highest level.
pub(crate) const MAX_NODES: usize = 65;

/// One value per node, from left to right.
pub(crate) type Samples = [f64; MAX_NODES];

/// One of the nested rules.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Level {
    Low = 16,
    Middle = 32,
    High = 64,
}

impl Level {
    pub(crate) const fn degree(self) -> usize {
        self as usize
    }

    pub(crate) const fn next(self) -> Option<Self> {
        match self {
            Self::Low => Some(Self::Middle),
            Self::Middle => Some(Self::High),
            Self::High => None,
        }
    }

    /// The angle from one node to the next.
    #[inline]
    pub(crate) const fn angle(self) -> f64 {
        match self {
            Self::Low => PI / 16.0,
            Self::Middle => PI / 32.0,
            Self::High => PI / 64.0,
        }
    }

    /// The sine of each node's angle.
    #[inline(always)]
    pub(crate) fn sines(self) -> &'static [f64] {
        match self {
            Self::Low => &const { every::<17>(&SINES, 0, 4) },
            Self::Middle => &const { every::<33>(&SINES, 0, 2) },
            Self::High => &SINES,
        }
    }

    /// How far each node lies from the left end of [-1, 1].
    #[inline(always)]
    pub(crate) fn insets(self) -> &'static [f64] {
        match self {
            Self::Low => &const { every::<17>(&INSETS, 0, 4) },
            Self::Middle => &const { every::<33>(&INSETS, 0, 2) },
            Self::High => &INSETS,
        }
    }

    /// The insets of the odd nodes left of the centre, which doubling the degree adds.
    #[inline(always)]
    pub(crate) fn odd_insets(self) -> &'static [f64] {
        match self {
            Self::Low => &const { every::<4>(&INSETS, 4, 8) },
            Self::Middle => &const { every::<8>(&INSETS, 2, 4) },
            Self::High => &const { every::<16>(&INSETS, 1, 2) },
        }
    }

    /// Node `j` on [-1, 1].
    pub(crate) fn node(self, j: usize) -> f64 {
        let centre = self.degree() / 2;
        if j < centre { -self.sines()[centre - j] } else { self.sines()[j - centre] }
    }
}

const fn every<const N: usize>(table: &Samples, first: usize, stride: usize) -> [f64; N] {
    let (mut chosen, mut k) = ([0.0; N], 0);
    while k < N {
        chosen[k] = table[first + k * stride];
        k += 1;
    }
    chosen
}

/// What one level's samples say about a function on [-1, 1].
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Summary {
    pub(crate) integral: f64,
    /// The integral of the absolute value.
    pub(crate) magnitude: f64,
    /// The largest and smallest absolute sample.
    pub(crate) highest: f64,
    pub(crate) lowest: f64,
    /// The upper half of the coefficients in four bands of rising degree, each an absolute sum.
    pub(crate) bands: [f64; 4],
}

#[inline(always)]
pub(crate) fn summary<V: Lanes>(level: Level, samples: &Samples) -> Summary {
    match level {
        Level::Low => LOW.summary::<V>(samples),
        Level::Middle => MIDDLE.summary::<V>(samples),
        Level::High => HIGH.summary::<V>(samples),
    }
}

/// The size of each sample after a high-pass filter. It is large where the
/// function is rough. An outlier keeps a quarter of its height, and spreads three nodes each way.
#[inline(always)]
pub(crate) fn residuals<V: Lanes>(level: Level, samples: &Samples, residuals: &mut [f64]) {
    match level {
        Level::Low => LOW.residuals::<V>(samples, residuals),
        Level::Middle => MIDDLE.residuals::<V>(samples, residuals),
        Level::High => HIGH.residuals::<V>(samples, residuals),
    }
}

/// The rule of degree 4 or 8, on five or nine samples from left to right: the integral, and then
/// the top three coefficients up to their signs.
pub(crate) fn short_rule(samples: &[f64]) -> [f64; 4] {
    let rows: &[[f64; 4]] = if samples.len() == SHORT_4.len() { &SHORT_4 } else { &SHORT_8 };
    let term = |(row, &sample): (&[f64; 4], &f64)| Portable::new(*row) * Portable::splat(sample);
    rows.iter().zip(samples).map(term).fold(Portable::splat(0.0), Add::add).to_array()
}

/// Replaces the end samples marked `missing` by what the polynomial through the others gives.
#[inline(always)]
pub(crate) fn extrapolate_ends(level: Level, samples: &mut Samples, missing: [bool; 2]) {
    if missing != [false; 2] {
        replace_ends(level, samples, missing);
    }
}

#[cold]
fn replace_ends(level: Level, samples: &mut Samples, missing: [bool; 2]) {
    // Each missing sample lowers the degree by one: the top coefficients must vanish.
    let (n, mut top, mut second) = (level.degree(), 0.0, 0.0);
    for (j, sample) in (1..).zip(&samples[1..n]) {
        let term = sample * if j % 2 == 0 { 2.0 } else { -2.0 };
        top += term;
        second += term * level.node(j);
    }
    match missing {
        [true, true] => {
            samples[0] = (second - top) / 2.0;
            samples[n] = -(second + top) / 2.0;
        }
        [true, false] => samples[0] = -top - samples[n],
        [false, true] => samples[n] = -top - samples[0],
        [false, false] => {}
    }
}

/// All the coefficients of the interpolant, by the plain sums.
pub(crate) fn coefficients(level: Level, samples: &Samples) -> Samples {
    let n = level.degree();
    let halved_at_ends = |j: usize| if j == 0 || j == n { 0.5 } else { 1.0 };
    let mut coefficients = [0.0; MAX_NODES];
    for (k, coefficient) in coefficients[..=n].iter_mut().enumerate() {
        let term = |j: usize| {
            // T_k at node j is the cosine of k times its angle, which is another node.
            let angle = (k * (n - j)) & (2 * n - 1);
            halved_at_ends(j) * samples[j] * level.node(n.abs_diff(angle))
        };
        *coefficient = halved_at_ends(k) * 2.0 / n as f64 * (0..=n).map(term).sum::<f64>();
    }
    coefficients
}

/// The interpolant at a `t` that is no node, by the barycentric formula.
pub(crate) fn interpolate(level: Level, samples: &Samples, t: f64) -> f64 {
    let (n, mut top, mut bottom, mut sign) = (level.degree(), 0.0, 0.0, 1.0);
    for (j, (inset, sample)) in level.insets().iter().zip(samples).enumerate() {
        let weight = if j == 0 || j == n { sign / 2.0 } else { sign } / (1.0 + t - inset);
        (top, bottom, sign) = (top + weight * sample, bottom + weight, -sign);
    }
    top / bottom
}

/// A Chebyshev series at `t`, by Clenshaw's recurrence.
pub(crate) fn evaluate(series: &[f64], t: f64) -> f64 {
    let step =
        |(next, after): (f64, f64), coefficient: &f64| (coefficient - after + 2.0 * t * next, next);
    let (first, second) = series.iter().rev().fold((0.0, 0.0), step);
    first - t * second
}

/// The tables of the rule of degree `16 * BLOCKS`.
struct Transform<const BLOCKS: usize, const ROWS: usize> {
    weights: &'static [f64],
    to_coefficients: [&'static [[[f64; 4]; BLOCKS]]; 2],
    to_residuals: [&'static [[[f64; 4]; ROWS]]; 2],
}

/// Keeps a table's vectors from straddling cache lines, which would halve the rate of loads.
#[repr(align(32))]
struct Aligned<T>(T);

static LOW: Transform<1, 3> = Transform {
    weights: &WEIGHTS_16,
    to_coefficients: [&Aligned(TO_EVEN_16).0, &Aligned(TO_ODD_16).0],
    to_residuals: [&Aligned(FROM_EVEN_16).0, &Aligned(FROM_ODD_16).0],
};
static MIDDLE: Transform<2, 5> = Transform {
    weights: &WEIGHTS_32,
    to_coefficients: [&Aligned(TO_EVEN_32).0, &Aligned(TO_ODD_32).0],
    to_residuals: [&Aligned(FROM_EVEN_32).0, &Aligned(FROM_ODD_32).0],
};
static HIGH: Transform<4, 9> = Transform {
    weights: &WEIGHTS_64,
    to_coefficients: [&Aligned(TO_EVEN_64).0, &Aligned(TO_ODD_64).0],
    to_residuals: [&Aligned(FROM_EVEN_64).0, &Aligned(FROM_ODD_64).0],
};

impl<const BLOCKS: usize, const ROWS: usize> Transform<BLOCKS, ROWS> {
    const HALF: usize = 8 * BLOCKS;

    /// Four samples left of the centre, and their mirror images.
    #[inline(always)]
    fn mirrored<V: Lanes>(samples: &Samples, block: usize) -> (V, V) {
        (V::load(samples, 4 * block), V::load_back(samples, 2 * Self::HALF - 4 * block))
    }

    /// The upper half's even and odd coefficients.
    #[inline(always)]
    fn coefficients<V: Lanes>(&self, samples: &Samples) -> [[V; BLOCKS]; 2] {
        let (mut sums, mut differences) = ([[0.0; 8]; BLOCKS], [[0.0; 8]; BLOCKS]);
        for block in 0..2 * BLOCKS {
            let (left, right) = Self::mirrored::<V>(samples, block);
            (left + right).store(sums.as_flattened_mut(), 4 * block);
            (left - right).store(differences.as_flattened_mut(), 4 * block);
        }
        let [to_even, to_odd] = self.to_coefficients;
        let mut even = multiply::<V, BLOCKS>(to_even, sums.as_flattened());
        for (sum, &column) in even.iter_mut().zip(&to_even[Self::HALF]) {
            *sum = *sum + V::new(column) * V::splat(samples[Self::HALF]);
        }
        [even, multiply(to_odd, differences.as_flattened())]
    }

    #[inline(always)]
    fn summary<V: Lanes>(&self, samples: &Samples) -> Summary {
        let centre = samples[Self::HALF];
        let (mut integral, mut magnitude) = (V::splat(0.0), V::splat(0.0));
        let (mut highest, mut lowest) = (V::splat(centre.abs()), V::splat(centre.abs()));
        for block in 0..2 * BLOCKS {
            let (left, right) = Self::mirrored::<V>(samples, block);
            let weights = V::load(self.weights, 4 * block);
            integral = integral + weights * (left + right);
            magnitude = magnitude + weights * (left.abs() + right.abs());
            highest = highest.max(left.abs().max(right.abs()));
            lowest = lowest.min(left.abs().min(right.abs()));
        }
        let [even, odd] = self.coefficients::<V>(samples);
        let mut bands = V::splat(0.0);
        for block in 0..BLOCKS {
            bands = bands + (even[block].abs() + odd[block].abs());
        }
        Summary {
            integral: integral.sum() + self.weights[Self::HALF] * centre,
            magnitude: magnitude.sum() + self.weights[Self::HALF] * centre.abs(),
            highest: highest.largest(),
            lowest: lowest.smallest(),
            bands: bands.to_array(),
        }
    }

    #[inline(always)]
    fn residuals<V: Lanes>(&self, samples: &Samples, residuals: &mut [f64]) {
        let coefficients = self.coefficients::<V>(samples);
        let mut parts = [[V::splat(0.0); ROWS]; 2];
        for parity in 0..2 {
            let mut factors = [[0.0; 4]; BLOCKS];
            for block in 0..BLOCKS {
                factors[block] = coefficients[parity][block].to_array();
            }
            parts[parity] = multiply(self.to_residuals[parity], factors.as_flattened());
        }
        let ([even, odd], residuals) = (parts, &mut residuals[..=2 * Self::HALF]);
        for row in 0..ROWS - 1 {
            (even[row] + odd[row]).abs().store(residuals, 4 * row);
            (even[row] - odd[row]).abs().store_back(residuals, 2 * Self::HALF - 4 * row);
        }
        residuals[Self::HALF] = even[ROWS - 1].to_array()[0].abs();
    }
}

#[cfg(test)]
mod tests;
