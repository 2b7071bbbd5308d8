//! The Gauss rule that belongs to a three-term recurrence.
//!
//! The nodes are the eigenvalues of the recurrence's matrix (Golub and Welsch). One pass of the
//! recurrence at each then gives a Newton correction, and the weight from `sum(p[k]^2)`. That
//! is cheaper than eigenvectors, and keeps the digits of the tiny weights in the tails.

use super::{eigenvalues, mirror};
use crate::simd::{self, Kernel, Lanes};

/// `x p[k] = beside[k] p[k + 1] + diagonal[k] p[k] + beside[k - 1] p[k - 1]`, for orthonormal `p`.
/// The slices are equally long, and the last element of `beside` is not read.
#[derive(Clone, Copy)]
pub(crate) struct JacobiMatrix<'a> {
    pub(crate) diagonal: &'a [f64],
    pub(crate) beside: &'a [f64],
}

impl JacobiMatrix<'_> {
    /// Finds the nodes, ascending, and weights that sum to `mass`.
    pub(crate) fn solve(self, mass: f64, nodes: &mut [f64], weights: &mut [f64]) {
        let size = nodes.len();
        nodes.copy_from_slice(self.diagonal);
        for (square, element) in weights.iter_mut().zip(&self.beside[..size - 1]) {
            *square = element * element;
        }
        eigenvalues::solve(nodes, weights);

        let symmetric = self.diagonal.iter().all(|&element| element == 0.0);
        let first = if symmetric { size / 2 } else { 0 };
        if symmetric && size % 2 == 1 {
            nodes[first] = 0.0;
        }
        simd::run(Polish {
            matrix: self,
            mass,
            nodes: &mut nodes[first..],
            weights: &mut weights[first..],
        });
        if symmetric {
            mirror(nodes, weights);
        }
    }
}

/// 2^-128. Far out in a tail the polynomials would overflow, and are scaled by this as they grow.
const SHRINK: f64 = f64::from_bits((1023 - 128) << 52);

struct Polish<'a> {
    matrix: JacobiMatrix<'a>,
    mass: f64,
    nodes: &'a mut [f64],
    weights: &'a mut [f64],
}

impl Kernel for Polish<'_> {
    type Output = ();

    #[inline(always)]
    fn run<V: Lanes>(self) {
        for (nodes, weights) in self.nodes.chunks_mut(4).zip(self.weights.chunks_mut(4)) {
            // Spare lanes repeat the last node, so that they raise no trap.
            let guesses = core::array::from_fn(|lane| nodes[lane.min(nodes.len() - 1)]);
            let (x, w) = polish(self.matrix, self.mass, V::new(guesses));
            for (lane, (node, weight)) in nodes.iter_mut().zip(weights).enumerate() {
                (*node, *weight) = (x.to_array()[lane], w.to_array()[lane]);
            }
        }
    }
}

/// A function of `x` and its derivative.
#[derive(Clone, Copy)]
struct Jet<V> {
    value: V,
    slope: V,
}

impl<V: Lanes> Jet<V> {
    #[inline(always)]
    fn times(self, factor: V) -> Self {
        Self { value: self.value * factor, slope: self.slope * factor }
    }

    /// `(x - diagonal) * self - behind`.
    #[inline(always)]
    fn step(self, x: V, diagonal: f64, behind: Self) -> Self {
        let shifted = x - V::splat(diagonal);
        Self {
            value: shifted * self.value - behind.value,
            slope: shifted * self.slope + (self.value - behind.slope),
        }
    }
}

#[inline(always)]
fn polish<V: Lanes>(matrix: JacobiMatrix, mass: f64, x: V) -> (V, V) {
    let (zero, one) = (V::splat(0.0), V::splat(1.0));
    let last = matrix.diagonal.len() - 1;
    let (mut p, mut behind) = (Jet { value: one, slope: zero }, Jet { value: zero, slope: zero });
    // The sum of squares and half its derivative, which shrink together with the mass.
    let (mut squares, mut half_slope, mut mass) = (one, zero, V::splat(mass));

    for (&diagonal, &beside) in matrix.diagonal[..last].iter().zip(matrix.beside) {
        let ahead = p.step(x, diagonal, behind).times(V::splat(1.0 / beside));
        (behind, p) = (p.times(V::splat(beside)), ahead);
        squares = squares + p.value * p.value;
        half_slope = half_slope + p.value * p.slope;
        if squares.sum() > 4.0 / (SHRINK * SHRINK) {
            let mut factors = squares.to_array();
            for factor in &mut factors {
                *factor = if *factor > 1.0 / (SHRINK * SHRINK) { SHRINK } else { 1.0 };
            }
            let (factor, square) = (V::new(factors), V::new(factors) * V::new(factors));
            (p, behind) = (p.times(factor), behind.times(factor));
            (squares, half_slope, mass) = (squares * square, half_slope * square, mass * square);
        }
    }
    let residual = p.step(x, matrix.diagonal[last], behind);
    let excess = residual.value / residual.slope;
    (x - excess, mass / (squares - (half_slope + half_slope) * excess))
}
