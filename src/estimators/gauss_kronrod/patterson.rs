//! Patterson, 1973: the 3-point Gauss rule extended to 7, 15, ... 255 points, and
//! `ε = |Kₙ - K₂ₙ₊₁|`, with the latter as the value. Only the last rule gives way to bisection.

use crate::estimators::samples::mirrored;
use crate::estimators::{Estimate, Estimator, Integrand, Panel};
use crate::rules::interpolatory::extensions::{
    PATTERSON_NODES, RULES, added_by, patterson_weights,
};

/// The rule of 7 points.
const FIRST_RULE: usize = 2;

/// Each sample goes at once into the sum of every rule that uses it, so only those sums are kept.
pub struct Patterson;

impl Estimator for Patterson {
    fn memory(&self) -> usize {
        RULES
    }

    fn apply(&self, f: &mut Integrand, panel: &Panel, sums: &mut [f64]) -> Estimate {
        let newest = FIRST_RULE + panel.level;
        let mut first_new = newest;
        if panel.level == 0 {
            sums.fill(0.0);
            first_new = 0;
        }
        for extension in first_new..=newest {
            for i in added_by(extension) {
                let both = mirrored(f, panel.span, PATTERSON_NODES[i]);
                for (rule, sum) in sums.iter_mut().enumerate().skip(extension) {
                    *sum += patterson_weights(rule)[i] * both;
                }
            }
        }
        let [lower, higher] = [newest - 1, newest].map(|rule| panel.span.radius() * sums[rule]);
        Estimate::new(higher, (lower - higher).abs()).raising_if(newest + 1 < RULES)
    }
}
