//! Applies a fixed rule, in the order of summation that gives GSL's bits.

/// The sum of `weights[i] * f(nodes[i])`.
#[inline]
pub(crate) fn apply(f: impl FnMut(f64) -> f64, nodes: &[f64], weights: &[f64]) -> f64 {
    add_terms(0.0, f, nodes, weights)
}

/// Four terms at a time, so that the sum is saved and fetched around fewer calls of `f`.
#[inline(always)]
fn add_terms(mut sum: f64, mut f: impl FnMut(f64) -> f64, nodes: &[f64], weights: &[f64]) -> f64 {
    let (nodes, last_nodes) = nodes.as_chunks::<4>();
    let (weights, last_weights) = weights.as_chunks::<4>();
    for (x, w) in nodes.iter().zip(weights) {
        let y = [f(x[0]), f(x[1]), f(x[2]), f(x[3])];
        sum = sum + y[0] * w[0] + y[1] * w[1] + y[2] * w[2] + y[3] * w[3];
    }
    last_nodes.iter().zip(last_weights).fold(sum, |sum, (&x, w)| sum + f(x) * w)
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
