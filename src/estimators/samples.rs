//! Samples kept in a panel's memory, where NaN marks one not yet taken.

use super::{Integrand, Part};
use crate::rules::interpolatory::{Span, clenshaw_curtis, dot, equispaced};

/// Nodes that differ by less are one node, rounded in two ways.
const SAME_NODE: f64 = 4.0 * f64::EPSILON;

/// Samples afresh at every node.
pub(super) fn sample<const N: usize>(f: &mut Integrand, span: Span, nodes: &[f64; N]) -> [f64; N] {
    nodes.map(|node| f(span.at(node)))
}

/// Takes the samples that are missing.
pub(super) fn fill<'a>(
    f: &mut Integrand,
    span: Span,
    nodes: impl IntoIterator<Item = f64>,
    samples: impl IntoIterator<Item = &'a mut f64>,
) {
    for (node, sample) in nodes.into_iter().zip(samples) {
        if sample.is_nan() {
            *sample = f(span.at(node));
        }
    }
}

/// Takes the samples that are missing from an even grid.
pub(super) fn fill_grid(f: &mut Integrand, span: Span, samples: &mut [f64]) {
    fill(f, span, equispaced(samples.len()), samples);
}

/// A closed rule's nodes on the left half and then on the right, the centre once.
pub(super) fn halved(nodes: &[f64]) -> impl Iterator<Item = f64> + Clone {
    let left = nodes.iter().map(|node| 0.5 * (node - 1.0));
    left.chain(nodes[1..].iter().map(|node| 0.5 * (node + 1.0)))
}

/// Samples at a node and its mirror image, and adds the two. Zero counts once.
pub(super) fn mirrored(f: &mut Integrand, span: Span, node: f64) -> f64 {
    if node == 0.0 { f(span.at(node)) } else { f(span.at(-node)) + f(span.at(node)) }
}

/// Gives one of several equal parts the samples that fall on its own ascending nodes.
pub(super) fn hand_down(
    nodes: impl Iterator<Item = f64> + Clone,
    parent: &[f64],
    part: Part,
    samples: &mut [f64],
) {
    let (count, centre) = (part.count as f64, (2 * part.index + 1) as f64 - part.count as f64);
    let mut known = nodes.clone().zip(parent).peekable();
    for (node, sample) in nodes.zip(samples) {
        let place = (centre + node) / count;
        while known.next_if(|(old, _)| *old < place - SAME_NODE).is_some() {}
        if let Some((_, value)) = known.next_if(|(old, _)| *old < place + SAME_NODE) {
            *sample = *value;
        }
    }
}

/// The `memory` and `inherit` of an estimator that keeps its samples at these ascending nodes.
macro_rules! keeps_samples_at {
    ($nodes:expr) => {
        fn memory(&self) -> usize {
            $nodes.count()
        }

        fn inherit(&self, parent: &[f64], part: $crate::estimators::Part, samples: &mut [f64]) {
            $crate::estimators::samples::hand_down($nodes, parent, part, samples);
        }
    };
}

/// The same, for an even grid of so many points.
macro_rules! keeps_a_grid {
    ($points:expr) => {
        $crate::estimators::samples::keeps_samples_at!($crate::rules::interpolatory::equispaced(
            $points
        ));
    };
}

pub(super) use {keeps_a_grid, keeps_samples_at};

/// The samples for one of the nested Clenshaw-Curtis rules, of `N` points at most.
pub(super) struct ChebyshevSamples<const N: usize> {
    pub degree: usize,
    weights: &'static [f64],
    nodes: [f64; N],
    values: [f64; N],
}

impl<const N: usize> ChebyshevSamples<N> {
    /// Takes those that `memory`, which has a place for each of the `N` nodes, lacks.
    pub fn new(f: &mut Integrand, span: Span, level: usize, memory: &mut [f64]) -> Self {
        let weights = clenshaw_curtis::NESTED[level];
        let degree = weights.len() - 1;
        let (nodes, stride) = (clenshaw_curtis::nested_nodes(degree + 1), (N - 1) / degree);
        fill(f, span, nodes.clone(), memory.iter_mut().step_by(stride));
        let mut samples = Self { degree, weights, nodes: [0.0; N], values: [0.0; N] };
        for (j, node) in nodes.enumerate() {
            (samples.nodes[j], samples.values[j]) = (node, memory[j * stride]);
        }
        samples
    }

    pub fn values(&self) -> &[f64] {
        &self.values[..=self.degree]
    }

    pub fn integral(&self, span: Span) -> f64 {
        span.radius() * dot(self.weights, self.values())
    }

    /// `c̃_k`.
    pub fn coefficient(&self, k: usize) -> f64 {
        clenshaw_curtis::coefficient(k, &self.nodes, self.values())
    }
}
