//! Laurie, 1983: with `Qα = K₂₁` and `Qβ = G₁₀` on one panel and on two, and `Qα⁽²⁾` as the value,
//! `ε = |(Qα⁽²⁾ - Qβ⁽²⁾)(Qα⁽²⁾ - Qα⁽¹⁾) / (Qβ⁽²⁾ - Qβ⁽¹⁾ - Qα⁽²⁾ + Qα⁽¹⁾)|`. It needs
//! `|Qα⁽²⁾ - Qα⁽¹⁾| < |Qβ⁽²⁾ - Qβ⁽¹⁾|` and `0 <= (Qα⁽²⁾ - Qβ⁽²⁾) / (Qα⁽¹⁾ - Qβ⁽¹⁾) < 1`.
//! Without them the error is infinite, unless the rules agree to round-off.

use crate::estimators::arithmetic::{largest, ratio, round_off};
use crate::estimators::samples::sample;
use crate::estimators::{Estimate, Estimator, Integrand, Panel, Part};
use crate::rules::interpolatory::{GAUSS_KRONROD_21, Span, dot};

/// Its memory holds `[Qα, Qβ]` for the whole panel and for each half.
pub struct Laurie;

impl Estimator for Laurie {
    fn memory(&self) -> usize {
        6
    }

    fn apply(&self, f: &mut Integrand, panel: &Panel, memory: &mut [f64]) -> Estimate {
        let [alpha1, beta1] =
            if memory[0].is_nan() { pair(f, panel.span).0 } else { [memory[0], memory[1]] };
        let [(left, left_noise), (right, right_noise)] = panel.span.halves().map(|h| pair(f, h));
        memory.copy_from_slice([[alpha1, beta1], left, right].as_flattened());
        let (alpha2, beta2) = (left[0] + right[0], left[1] + right[1]);

        let (gap1, gap2) = (alpha1 - beta1, alpha2 - beta2);
        let (alpha_step, beta_step) = (alpha2 - alpha1, beta2 - beta1);
        let gap_shrinks = (gap2 == 0.0 || (gap1 > 0.0) == (gap2 > 0.0)) && gap2.abs() < gap1.abs();
        let disagreement = largest(&[gap2, alpha_step]);
        let error = if alpha_step.abs() < beta_step.abs() && gap_shrinks {
            ratio(gap2, beta_step - alpha_step) * alpha_step.abs()
        } else if disagreement <= left_noise + right_noise {
            disagreement
        } else {
            f64::INFINITY
        };
        Estimate::new(alpha2, error)
    }

    fn inherit(&self, parent: &[f64], part: Part, memory: &mut [f64]) {
        memory[..2].copy_from_slice(&parent[2 + 2 * part.index..][..2]);
    }
}

/// `[Qα, Qβ]`, and their round-off. Rounding the nodes costs up to the spacing of the doubles
/// times the integrand's variation; without that term, panels near a zero would never pass.
fn pair(f: &mut Integrand, span: Span) -> ([f64; 2], f64) {
    let [nodes, gauss, kronrod] = &GAUSS_KRONROD_21;
    let samples = sample(f, span, nodes);
    let variation: f64 = samples.windows(2).map(|two| (two[1] - two[0]).abs()).sum();
    let of_values = round_off(span.width() * largest(&samples));
    let of_nodes = (f64::EPSILON * span.reach()).min(span.width()) * variation;
    ([kronrod, gauss].map(|weights| span.radius() * dot(weights, &samples)), of_values + of_nodes)
}
