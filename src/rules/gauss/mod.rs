//! Gauss rules of any size, for the classical weight functions.

mod eigenvalues;
pub(crate) mod legendre;
mod recurrence;
mod tables;
mod weight;

use super::trigonometry::sin;
use core::f64::consts::PI;

pub(crate) use recurrence::JacobiMatrix;
pub(crate) use weight::Fault;
pub use weight::{Family, Weight};

/// Finding a rule takes time in proportion to the square of its size: hours, beyond this.
pub(crate) const MAX_SIZE: usize = 1 << 20;

/// Fills in the rule for a weight that has passed [`Weight::check`], given its matrix.
pub(crate) fn fill(weight: &Weight, matrix: JacobiMatrix, nodes: &mut [f64], weights: &mut [f64]) {
    let size = nodes.len();
    let upper = size / 2..size;
    let mass = weight.mass(weight.scale());
    match weight.family {
        Family::Legendre => {
            legendre::fill(size, &mut nodes[upper.clone()], &mut weights[upper]);
            mirror(nodes, weights);
            weights.iter_mut().for_each(|w| *w *= 0.5 * mass);
        }
        Family::Chebyshev | Family::Chebyshev2 => {
            let second_kind = weight.family == Family::Chebyshev2;
            let arcs = (size + usize::from(second_kind)) as f64;
            for i in upper {
                // Both are sines of angles below a right angle, and so good to the last digit.
                let sine = |half_arcs: usize| sin(0.5 * PI * half_arcs as f64 / arcs);
                let height = second_kind.then(|| sine(2 * (size - i)));
                nodes[i] = sine(2 * i + 1 - size);
                weights[i] = height.map_or(1.0, |height| 2.0 * height * height) * mass / arcs;
            }
            mirror(nodes, weights);
        }
        _ => matrix.solve(mass, nodes, weights),
    }
    place(nodes, weight.shift(), weight.scale());
}

/// Moves nodes from the standard variable to the caller's.
pub(crate) fn place(nodes: &mut [f64], shift: f64, scale: f64) {
    nodes.iter_mut().for_each(|x| *x = shift + scale * *x);
}

/// Completes a symmetric rule from its upper half.
fn mirror(nodes: &mut [f64], weights: &mut [f64]) {
    let size = nodes.len();
    for i in 0..size / 2 {
        nodes[i] = -nodes[size - 1 - i];
        weights[i] = weights[size - 1 - i];
    }
}
