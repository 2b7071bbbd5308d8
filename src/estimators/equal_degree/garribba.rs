//! Garribba, Quartapelle and Reina's SNIFF, 1978: `ε = |Gₙ⁽¹⁾ - Gₙ⁽²⁾| / (2²ⁿ - 1)`, with `Gₙ⁽²⁾`
//! as the value. The error also predicts how many parts will meet the tolerance.

use crate::estimators::samples::sample;
use crate::estimators::{Estimate, Estimator, Integrand, Next, Panel, Part};
use crate::rules::interpolatory::{GAUSS_5, Span, dot};

/// The order `2n` of the 5-point rule: on `m` parts its error falls by `m` to this power.
const ORDER: u32 = 10;
/// The prediction assumes a smooth integrand, so it is trusted no further than this.
const MOST_PARTS: usize = 8;

/// Its memory holds `Gₙ` on the whole panel and on each half.
pub struct Garribba;

impl Estimator for Garribba {
    fn memory(&self) -> usize {
        3
    }

    fn apply(&self, f: &mut Integrand, panel: &Panel, memory: &mut [f64]) -> Estimate {
        let whole = if memory[0].is_nan() { gauss(f, panel.span) } else { memory[0] };
        let [left, right] = panel.span.halves().map(|half| gauss(f, half));
        memory.copy_from_slice(&[whole, left, right]);

        let error = (whole - (left + right)).abs() / (gain(2) - 1.0);
        let parts = (2..MOST_PARTS).find(|&parts| error / gain(parts) <= panel.tolerance);
        Estimate::new(left + right, error).then(Next::Split(parts.unwrap_or(MOST_PARTS)))
    }

    fn inherit(&self, parent: &[f64], part: Part, memory: &mut [f64]) {
        if part.count == 2 {
            memory[0] = parent[1 + part.index];
        }
    }
}

fn gauss(f: &mut Integrand, span: Span) -> f64 {
    let [nodes, weights] = &GAUSS_5;
    span.radius() * dot(weights, &sample(f, span, nodes))
}

fn gain(parts: usize) -> f64 {
    (parts as u64).pow(ORDER) as f64
}
