//! Applies a fixed rule, in the order of summation that gives GSL's bits.

/// The sum of `weights[i] * f(nodes[i])`.
#[inline]
pub(crate) fn apply(f: impl FnMut(f64) -> f64, nodes: &[f64], weights: &[f64]) -> f64 {
    add_terms(0.0, f, nodes, weights)
}

/// Two terms at a time, so that the sum is saved and fetched around fewer calls of `f`. An odd one
/// goes first, which spares the smallest rule the setting up of a loop.
#[inline(always)]
fn add_terms(mut sum: f64, mut f: impl FnMut(f64) -> f64, nodes: &[f64], weights: &[f64]) -> f64 {
    let ((odd_node, nodes), (odd_weight, weights)) = (nodes.as_rchunks(), weights.as_rchunks());
    if let (&[x], &[w]) = (odd_node, odd_weight) {
        sum += f(x) * w;
    }
    for (&[x0, x1], &[w0, w1]) in nodes.iter().zip(weights) {
        let (y0, y1) = (f(x0), f(x1));
        sum = sum + y0 * w0 + y1 * w1;
    }
    sum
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
        let pair = |x: f64| f(centre + radius * x) + f(centre - radius * x);
        radius * add_terms(middle, pair, &self.nodes[unpaired..], &self.weights[unpaired..])
    }

    /// The node and weight that are `index` from `a`, on the way to `b`, if there are that many.
    #[inline]
    pub(crate) fn point(self, index: usize, a: f64, b: f64) -> Option<(f64, f64)> {
        let (centre, radius) = (0.5 * a + 0.5 * b, 0.5 * b - 0.5 * a);
        let (at, side) = match index.checked_sub(self.size / 2) {
            Some(at) => (at, radius),
            None => (self.nodes.len() - 1 - index, -radius),
        };
        Some((centre + side * self.nodes.get(at)?, radius * self.weights.get(at)?))
    }
}
