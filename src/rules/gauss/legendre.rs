//! Gauss-Legendre rules, as their non-negative nodes in ascending order and the weights of those.

use super::tables::{NODES, SIZES, WEIGHTS};
use crate::rules::trigonometry::cos;
use crate::simd::{self, Kernel, Lanes};
use core::f64::consts::PI;

/// How many rules are tabulated.
#[cfg(any(feature = "ffi-gsl", test))]
pub(crate) const TABULATED: usize = SIZES.len();

/// The size, nodes and weights of one of the tabulated rules, which are correctly rounded.
pub(crate) const fn tabulated(index: usize) -> (usize, &'static [f64], &'static [f64]) {
    let (mut start, mut before) = (0, 0);
    while before < index {
        start += SIZES[before].div_ceil(2);
        before += 1;
    }
    let half = SIZES[index].div_ceil(2);
    (
        SIZES[index],
        NODES.split_at(start).1.split_at(half).0,
        WEIGHTS.split_at(start).1.split_at(half).0,
    )
}

/// The index of the rule of this size, if it is tabulated.
#[inline]
pub(crate) fn find(size: usize) -> Option<usize> {
    // The small sizes run from 1 with no gap.
    let guess = size.wrapping_sub(1);
    if SIZES.get(guess) == Some(&size) { Some(guess) } else { SIZES.binary_search(&size).ok() }
}

/// Fills in the rule of this size. Each slice has half as many places, rounded up.
pub(crate) fn fill(size: usize, nodes: &mut [f64], weights: &mut [f64]) {
    if let Some(table) = find(size).map(tabulated) {
        nodes.copy_from_slice(table.1);
        weights.copy_from_slice(table.2);
    } else {
        simd::run(Roots { size, nodes, weights });
    }
}

/// A guess is off by at most 0.005 radians of the polynomial's oscillation, so a Taylor series
/// of this many terms about it is exact in double precision as far as the root.
const TAYLOR_TERMS: usize = 8;

/// Three steps find the root of that series, and a fourth leaves the slope there.
const NEWTON_STEPS: usize = 4;

struct Roots<'a> {
    size: usize,
    nodes: &'a mut [f64],
    weights: &'a mut [f64],
}

impl Kernel for Roots<'_> {
    type Output = ();

    #[inline(always)]
    fn run<V: Lanes>(self) {
        let mut from_right = self.nodes.len();
        for (nodes, weights) in self.nodes.chunks_mut(4).zip(self.weights.chunks_mut(4)) {
            let mut guesses = [0.0; 4];
            for guess in &mut guesses[..nodes.len()] {
                *guess = tricomi(self.size, from_right);
                from_right -= 1;
            }
            // Spare lanes repeat the last node, so that they raise no trap.
            guesses = core::array::from_fn(|lane| guesses[lane.min(nodes.len() - 1)]);
            let (x, w) = root_and_weight(self.size, V::new(guesses));
            nodes.copy_from_slice(&x.to_array()[..nodes.len()]);
            weights.copy_from_slice(&w.to_array()[..nodes.len()]);
        }
        if self.size % 2 == 1 {
            self.nodes[0] = 0.0;
        }
    }
}

/// Tricomi's approximation to the `k`th root from the right.
#[inline(always)]
fn tricomi(size: usize, k: usize) -> f64 {
    let n = size as f64;
    (1.0 - (n - 1.0) / (8.0 * n * n * n)) * cos(PI * (k as f64 - 0.25) / (n + 0.5))
}

/// Runs the recurrence once, at the guess. The differential equation then gives every higher
/// derivative, and the weight is taken at the root itself, not at the double nearest to it.
#[inline(always)]
fn root_and_weight<V: Lanes>(size: usize, guess: V) -> (V, V) {
    let (n, one, two) = (size as f64, V::splat(1.0), V::splat(2.0));
    let gap = one - guess;
    let x = one - gap;

    // Reinsch's form, in `rise = k (P[k] - P[k - 1])`, keeps its accuracy near x = 1.
    let (mut value, mut rise, mut k) = (one, V::splat(0.0), 0.0);
    for _ in 0..size {
        rise = rise - V::splat(2.0 * k + 1.0) * gap * value;
        k += 1.0;
        value = value + rise * V::splat(1.0 / k);
    }

    let sine_squared = gap * (two - gap);
    let inverse = one / sine_squared;
    let mut taylor = [value; TAYLOR_TERMS];
    taylor[1] = (V::splat(n) * gap * value - rise) * inverse;
    for i in 0..TAYLOR_TERMS - 2 {
        let m = i as f64;
        let pull = V::splat((n - m) * (n + m + 1.0) * (1.0 / ((m + 1.0) * (m + 2.0))));
        let drag = V::splat(2.0 * (m + 1.0) / (m + 2.0)) * x;
        taylor[i + 2] = (drag * taylor[i + 1] - pull * taylor[i]) * inverse;
    }

    let mut slope = taylor[1];
    let mut offset = V::splat(0.0) - value / slope;
    for _ in 1..NEWTON_STEPS {
        (value, slope) = (V::splat(0.0), V::splat(0.0));
        for &term in taylor.iter().rev() {
            slope = slope * offset + value;
            value = value * offset + term;
        }
        offset = offset - value / slope;
    }
    (x + offset, two / ((sine_squared - offset * (two * x + offset)) * slope * slope))
}

#[cfg(test)]
mod tests {
    use super::*;
    use std::vec;

    #[test]
    fn computed_rules_match_the_tables() {
        for (size, exact_nodes, exact_weights) in (find(16).unwrap()..TABULATED).map(tabulated) {
            let (mut x, mut w) = (vec![0.0; exact_nodes.len()], vec![0.0; exact_nodes.len()]);
            simd::run(Roots { size, nodes: &mut x, weights: &mut w });
            for i in 0..x.len() {
                assert!((x[i] - exact_nodes[i]).abs() <= f64::EPSILON, "{size} {i}");
                assert!((w[i] / exact_weights[i] - 1.0).abs() < 2e-14, "{size} {i}");
            }
        }
    }
}
