//! Interpolants on nested Clenshaw-Curtis nodes, as series of orthonormal Legendre polynomials.
//!
//! A series is held in blocks of four coefficients, even and odd degrees in turn: 0 2 4 6, then
//! 1 3 5 7, then 8 10 12 14, and so on. The nodes are symmetric, so even blocks depend only on
//! sums of mirrored samples and odd blocks on differences, which halves every product here.
//! The degrees 4, 8, 16 and 32 take 2, 3, 5 and 9 blocks.

mod gaps;
mod tables;

use crate::simd::Lanes;

pub(crate) use gaps::close_gaps;
pub(crate) use tables::NODES;

/// The highest degree. A rule of degree `n` uses every `32 / n`th of the [`NODES`].
pub(crate) const MAX_DEGREE: usize = NODES.len() - 1;

/// Four coefficients of one parity.
pub(crate) type Block = [f64; 4];

/// Keeps the blocks of a table from straddling cache lines.
#[repr(align(32))]
struct Aligned<T>(T);

static LAGRANGE_4: Aligned<[[Block; 2]; 3]> = Aligned(tables::LAGRANGE_4);
static LAGRANGE_8: Aligned<[[Block; 3]; 5]> = Aligned(tables::LAGRANGE_8);
static LAGRANGE_16: Aligned<[[Block; 5]; 9]> = Aligned(tables::LAGRANGE_16);
static LAGRANGE_32: Aligned<[[Block; 9]; 17]> = Aligned(tables::LAGRANGE_32);
static RIGHT_HALF: Aligned<[[Block; 9]; 33]> = Aligned(tables::RIGHT_HALF);

/// The degree of an interpolant that fills this many blocks.
pub(crate) const fn degree(blocks: usize) -> usize {
    4 * (blocks - 1)
}

/// The block and lane of the coefficient of degree `k`.
const fn place(k: usize) -> (usize, usize) {
    (k / 8 * 2 + k % 2, k % 8 / 2)
}

/// The interpolant through those of the samples that belong to its degree.
#[inline(always)]
pub(crate) fn interpolate<V: Lanes, const BLOCKS: usize>(
    samples: &[f64; NODES.len()],
) -> [V; BLOCKS] {
    let lagrange: &[Block] = match degree(BLOCKS) {
        4 => LAGRANGE_4.0.as_flattened(),
        8 => LAGRANGE_8.0.as_flattened(),
        16 => LAGRANGE_16.0.as_flattened(),
        _ => LAGRANGE_32.0.as_flattened(),
    };
    let (pairs, stride) = (degree(BLOCKS) / 2, MAX_DEGREE / degree(BLOCKS));

    let mut series = [V::splat(0.0); BLOCKS];
    for i in (0..BLOCKS).step_by(2) {
        series[i] = V::new(lagrange[pairs * BLOCKS + i]) * V::splat(samples[MAX_DEGREE / 2]);
    }
    // From the middle outwards, which is the order in which new pairs of samples are complete.
    for j in (0..pairs).rev() {
        let left = V::splat(samples[j * stride]);
        let right = V::splat(samples[MAX_DEGREE - j * stride]);
        let folded = [left + right, left - right];
        for i in 0..BLOCKS {
            series[i] = series[i] + V::new(lagrange[j * BLOCKS + i]) * folded[i % 2];
        }
    }
    series
}

/// The same polynomial on the left and on the right half of its interval.
#[inline(always)]
pub(crate) fn halves<V: Lanes, const BLOCKS: usize>(series: &[Block]) -> [[V; BLOCKS]; 2] {
    let mut halves = [[V::splat(0.0); BLOCKS]; 2];
    // Spelt out, so that every index is a constant and the sums stay in registers.
    halve_blocks::<V, BLOCKS, 0>(series, &mut halves);
    halve_blocks::<V, BLOCKS, 2>(series, &mut halves);
    halve_blocks::<V, BLOCKS, 4>(series, &mut halves);
    halve_blocks::<V, BLOCKS, 6>(series, &mut halves);
    halve_blocks::<V, BLOCKS, 8>(series, &mut halves);
    halves
}

/// Fills in the even block `FIRST` of both halves and the odd one after it, where they exist.
/// The matrix is triangular, so lower blocks add nothing to them.
#[inline(always)]
fn halve_blocks<V: Lanes, const BLOCKS: usize, const FIRST: usize>(
    series: &[Block],
    [left, right]: &mut [[V; BLOCKS]; 2],
) {
    if FIRST >= BLOCKS {
        return;
    }
    let top = degree(BLOCKS);
    let (mut from_even, mut from_odd) = ([V::splat(0.0); 2], [V::splat(0.0); 2]);
    for block in (FIRST..BLOCKS).step_by(2) {
        for (lane, &even) in series[block].iter().enumerate() {
            let k = 4 * block + 2 * lane;
            if k <= top {
                add_multiple(&mut from_even, &RIGHT_HALF.0[k][FIRST..], even);
            }
            if k < top {
                add_multiple(&mut from_odd, &RIGHT_HALF.0[k + 1][FIRST..], series[block + 1][lane]);
            }
        }
    }
    (left[FIRST], right[FIRST]) = (from_even[0] - from_odd[0], from_even[0] + from_odd[0]);
    if FIRST + 1 < BLOCKS {
        (left[FIRST + 1], right[FIRST + 1]) =
            (from_odd[1] - from_even[1], from_even[1] + from_odd[1]);
    }
}

#[inline(always)]
fn add_multiple<V: Lanes>(sums: &mut [V; 2], blocks: &[Block], factor: f64) {
    for (sum, &block) in sums.iter_mut().zip(blocks) {
        *sum = *sum + V::new(block) * V::splat(factor);
    }
}

/// The square of the L2 distance between two series, of which `longer` has no fewer blocks.
#[inline(always)]
pub(crate) fn squared_distance<V: Lanes>(longer: &[V], shorter: &[V]) -> f64 {
    // Two sums, to halve the wait for the last addition. Adding to -0 compiles to nothing.
    let mut sums = [V::splat(-0.0); 2];
    for i in (0..longer.len()).rev() {
        let difference = if i < shorter.len() { longer[i] - shorter[i] } else { longer[i] };
        sums[i % 2] = sums[i % 2] + difference * difference;
    }
    (sums[0] + sums[1]).sum()
}

#[cfg(test)]
mod tests;
