//! Applies a fixed rule, in the order of summation that gives GSL's bits.

use super::ordered_sum;

/// The sum of `weights[i] * f(nodes[i])`.
#[inline]
pub(crate) fn apply(mut f: impl FnMut(f64) -> f64, nodes: &[f64], weights: &[f64]) -> f64 {
    let weights = &weights[..nodes.len()];
    ordered_sum(nodes.len(), |i| f(nodes[i]) * weights[i])
}

/// A symmetric rule on [-1, 1], given by its non-negative nodes in ascending order.
#[cfg(feature = "ffi-gsl")]
#[derive(Clone, Copy)]
pub(crate) struct SymmetricRule<'a> {
    pub(crate) size: usize,
    pub(crate) nodes: &'a [f64],
    pub(crate) weights: &'a [f64],
}

#[cfg(feature = "ffi-gsl")]
impl SymmetricRule<'_> {
    #[inline]
    pub(crate) fn apply(self, mut f: impl FnMut(f64) -> f64, a: f64, b: f64) -> f64 {
        let (centre, radius) = (0.5 * a + 0.5 * b, 0.5 * b - 0.5 * a);
        let unpaired = self.size % 2;
        let middle = if unpaired == 1 { self.weights[0] * f(centre) } else { 0.0 };
        let pairs = self.nodes[unpaired..].iter().zip(&self.weights[unpaired..]);
        let terms = pairs.map(|(x, w)| (f(centre + radius * x) + f(centre - radius * x)) * w);
        radius * terms.fold(middle, |sum, term| sum + term)
    }

    /// The node and weight that are `index` from `a`, on the way to `b`.
    #[inline]
    pub(crate) fn point(self, index: usize, a: f64, b: f64) -> (f64, f64) {
        let (centre, radius) = (0.5 * a + 0.5 * b, 0.5 * b - 0.5 * a);
        let (at, side) = match index.checked_sub(self.size / 2) {
            Some(at) => (at, radius),
            None => (self.nodes.len() - 1 - index, -radius),
        };
        (centre + side * self.nodes[at], radius * self.weights[at])
    }
}
