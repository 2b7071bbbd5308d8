//! Gonnet's refined estimate: the interpolant at 11 Clenshaw-Curtis nodes on each half, against the
//! whole panel's restricted to that half. With `b` the coefficients of the Newton polynomial `π`,
//! `‖c - c_old‖ / ‖b - b_old‖` estimates `|f⁽ⁿ⁾ / n!|`, and a half of width `h` has
//! `ε = h ‖c - c_old‖ ‖b‖ / ‖b - b_old‖`.
//!
//! That supposes a constant derivative. Unless `|g_old - f| <= ϑ |f⁽ⁿ⁾ / n!| |π_old|` at every new
//! node, `ε = h ‖c - c_old‖`.

use super::nodes_11;
use crate::estimators::arithmetic::{largest, round_off};
use crate::estimators::samples::{fill, halved};
use crate::estimators::{Estimate, Estimator, Integrand, Interpolant, Panel, Part};
use crate::rules::interpolatory::Span;
use crate::rules::legendre::{NEWTON_NORMS, OLD_NEWTON_AT_NODES};

const POINTS: usize = 11;
/// The review's relaxation `ϑ₁`.
const THETA: f64 = 1.1;

/// Its memory holds the samples of the whole panel, and then of the halves, which share one.
pub struct GonnetRefined;

impl Estimator for GonnetRefined {
    fn memory(&self) -> usize {
        3 * POINTS - 1
    }

    fn apply(&self, f: &mut Integrand, panel: &Panel, memory: &mut [f64]) -> Estimate {
        let (whole, halves) = memory.split_at_mut(POINTS);
        fill(f, panel.span, nodes_11(), &mut *whole);
        for shared in [0, POINTS / 2, POINTS - 1] {
            halves[2 * shared] = whole[shared];
        }
        fill(f, panel.span, halved(&nodes_11()), &mut *halves);

        let old = Interpolant::through(panel.span, &nodes_11(), whole);
        // π_old vanishes at the shared nodes, where round-off alone would fail the test.
        let noise = round_off(largest(whole));
        let [left_span, right_span] = panel.span.halves();
        let mut newton = OLD_NEWTON_AT_NODES;
        let left = half(left_span, &halves[..POINTS], &old.left_half(), &newton, noise);
        newton.reverse();
        let right = half(right_span, &halves[POINTS - 1..], &old.right_half(), &newton, noise);
        Estimate::new(left.value + right.value, left.error + right.error)
    }

    fn inherit(&self, parent: &[f64], part: Part, memory: &mut [f64]) {
        memory[..POINTS].copy_from_slice(&parent[POINTS + part.index * (POINTS - 1)..][..POINTS]);
    }
}

fn half(span: Span, samples: &[f64], old: &Interpolant, newton: &[f64], noise: f64) -> Estimate {
    let (nodes, [newton_norm, newton_change]) = (nodes_11(), NEWTON_NORMS);
    let new = Interpolant::through(span, &nodes, samples);
    let change = new.distance(old);
    let derivative = change / newton_change;
    let is_constant = (0..POINTS).all(|i| {
        (old.at_node(nodes[i]) - samples[i]).abs() <= THETA * derivative * newton[i] + noise
    });
    let error = if is_constant { derivative * newton_norm } else { change };
    Estimate::new(new.integral(), span.width() * error)
}
