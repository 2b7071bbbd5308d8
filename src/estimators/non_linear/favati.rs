//! Favati, Lotti and Romani, 1991: four rules `Qα, Qβ, Qγ, Qδ` of falling degree, at distances
//! `dα, dβ, dγ, dδ` from the integral. If `dα` is the least and `dα / dγ <= dβ / dδ`, then the
//! integral can lie only so far from `Qα`, and that is `ε`.
//!
//! The relations may hold again farther out, where all four rules would be about equally wrong.
//! We decide for the configuration in which they converge, and stop at the first failure.
//!
//! The rules are their recursive monotone stable ones of 41, 27, 19 and 13 points.

use crate::estimators::arithmetic::{largest, ratio};
use crate::estimators::gauss_kronrod::favati_rms::{LAST_RULE, Rms};
use crate::estimators::samples::keeps_samples_at;
use crate::estimators::{Estimate, Estimator, Integrand, Panel};
use crate::rules::interpolatory::RMS_NODES;

pub struct Favati;

impl Estimator for Favati {
    keeps_samples_at!(RMS_NODES.into_iter());

    fn apply(&self, f: &mut Integrand, panel: &Panel, samples: &mut [f64]) -> Estimate {
        let rules = Rms::new(f, panel.span, LAST_RULE, samples);
        let alpha = rules.integral(LAST_RULE);
        Estimate::new(alpha, bound([1, 2, 3].map(|k| rules.integral(LAST_RULE - k) - alpha)))
    }
}

/// The greatest `dα` allowed, given `Qβ - Qα`, `Qγ - Qα` and `Qδ - Qα`.
fn bound(offsets: [f64; 3]) -> f64 {
    let spread = largest(&offsets);
    let scaled = offsets.map(|offset| offset / spread.max(f64::MIN_POSITIVE));
    spread * reach(scaled).max(reach(scaled.map(|offset| -offset)))
}

/// How far `t` can grow with the integral at `Qα + t`, in units of the rules' spread.
fn reach(offsets: [f64; 3]) -> f64 {
    // Qα stays the nearest until halfway to the first rule ahead. With none ahead, the relations
    // may give no bound at all, and the spread stands in for one.
    let cap = offsets.iter().filter(|&&x| x > 0.0).fold(1.0, |cap, x| (0.5 * x).min(cap));
    let [beta, gamma, delta] = offsets;
    // So far each distance is |offset| + slope · t, and dα dδ - dβ dγ = a t² + b t - c.
    let slope = |offset: f64| if offset > 0.0 { -1.0 } else { 1.0 };
    let a = slope(delta) - slope(beta) * slope(gamma);
    let b = delta.abs() - slope(beta) * gamma.abs() - slope(gamma) * beta.abs();
    let c = (beta * gamma).abs();
    let discriminant = b * b + 4.0 * a * c;
    let root = libm::sqrt(discriminant.abs());
    if b > 0.0 && discriminant > 0.0 {
        ratio(2.0 * c, b + root).min(cap)
    } else if a > 0.0 {
        ratio(root - b, 2.0 * a).min(cap)
    } else {
        cap
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::estimators::arithmetic::uniform;

    #[test]
    fn the_bound_is_where_the_relations_first_fail() {
        const STEPS: i32 = 4000;
        let mut state = 1;
        for _ in 0..500 {
            let offsets = [0.2, 0.5, 1.0].map(|size| size * (2.0 * uniform(&mut state) - 1.0));
            let step = largest(&offsets) / f64::from(STEPS);
            let holds = |t: &f64| {
                let [beta, gamma, delta] = offsets.map(|offset| (t - offset).abs());
                t.abs() <= beta.min(gamma).min(delta) && t.abs() * delta <= beta * gamma
            };
            let walk =
                |step: f64| (1..=STEPS).map(|i| f64::from(i) * step).take_while(holds).count();
            let farthest = step * walk(step).max(walk(-step)) as f64;
            assert!((bound(offsets) - farthest).abs() <= 1.01 * step, "{offsets:?}");
        }
    }
}
