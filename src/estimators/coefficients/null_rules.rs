//! Berntsen and Espelid, 1991: null rules, in pairs `E₀, E₁, ...` from the highest degree down.
//! With `r` the largest of the three ratios `Eₖ / Eₖ₊₁`, the error is
//!
//! - `10 max Eₖ` if `r > 1`, where the integrand is not asymptotic,
//! - `10 r E₀` if `r >= r_critical`, where it is weakly so,
//! - `10 r_critical^(1 - α) r^α E₀` otherwise.

use crate::estimators::arithmetic::{above, largest, ratio, round_off};
use crate::estimators::samples::{fill, hand_down};
use crate::estimators::{Estimate, Estimator, Integrand, Panel, Part};
use crate::rules::interpolatory::{dot, norm};

/// Berntsen and Espelid's safety factor.
const SAFETY: f64 = 10.0;
/// The review's `r_critical`. Its `α` is 1/2, which makes the last case a square root.
const CRITICAL_RATIO: f64 = 0.25;

/// Holds 21 nodes, their weights and eight null rules.
pub struct NullRules(pub &'static [[f64; 21]; 10]);

impl Estimator for NullRules {
    fn memory(&self) -> usize {
        self.0[0].len()
    }

    fn inherit(&self, parent: &[f64], part: Part, samples: &mut [f64]) {
        hand_down(self.0[0].into_iter(), parent, part, samples);
    }

    fn apply(&self, f: &mut Integrand, panel: &Panel, samples: &mut [f64]) -> Estimate {
        let [nodes, weights, null_rules @ ..] = self.0;
        fill(f, panel.span, *nodes, &mut *samples);
        let (samples, noise) = (&*samples, round_off(largest(samples)));
        let pair = |k: usize| norm(&[2 * k, 2 * k + 1].map(|i| dot(&null_rules[i], samples)));
        let e = [0, 1, 2, 3].map(|k| above(noise, pair(k)));
        let r = largest(&[ratio(e[0], e[1]), ratio(e[1], e[2]), ratio(e[2], e[3])]);

        let error = if r > 1.0 {
            largest(&e)
        } else if r >= CRITICAL_RATIO {
            r * e[0]
        } else {
            libm::sqrt(CRITICAL_RATIO * r) * e[0]
        };
        let radius = panel.span.radius();
        Estimate::new(radius * dot(weights, samples), radius * (SAFETY * error))
    }
}
