//! Clenshaw-Curtis rules, and single Chebyshev coefficients from the samples at their nodes.

mod tables;

pub(crate) use tables::{DECAY_LIMITS, NODES_7, NODES_21, WEIGHTS_7};

use tables::*;

/// The nested rules, each of twice the degree of the last.
pub(crate) static NESTED: [&[f64]; 5] =
    [&WEIGHTS_9, &WEIGHTS_17, &WEIGHTS_33, &WEIGHTS_65, &WEIGHTS_129];

/// The nodes of the nested rule of so many points.
pub(crate) fn nested_nodes(points: usize) -> impl Iterator<Item = f64> + Clone {
    NODES_129.iter().copied().step_by((NODES_129.len() - 1) / (points - 1))
}

/// `c̃_k = (2 / n) Σ'' f(x_j) T_k(x_j)` over the `n + 1` nodes. The interpolant is `Σ'' c̃_k T_k`.
pub(crate) fn coefficient(k: usize, nodes: &[f64], values: &[f64]) -> f64 {
    let n = values.len() - 1;
    // From the right, node j is cos(jπ/n), so T_k there is again a node.
    let (mut sum, mut angle) = (0.0, 0);
    for (j, value) in values.iter().rev().enumerate() {
        let term = value * nodes[n.abs_diff(angle)];
        sum += if j == 0 || j == n { 0.5 * term } else { term };
        angle += k;
        if angle >= 2 * n {
            angle -= 2 * n;
        }
    }
    2.0 * sum / n as f64
}
