//! Oliver, 1972: Clenshaw-Curtis rules of doubling degree `n`. With `K` the slowest decay among
//! the last four even coefficients, and `σ` the least of 2, 4, 8 and 16 for which `K <= Kₙ(σ)`,
//! `ε = σ (b - a) 16n / ((n² - 1)(n² - 9)) · max(K |c̃ₙ|, K² |c̃ₙ₋₂|, K³ |c̃ₙ₋₄|)`.

use super::leading_factor;
use crate::estimators::arithmetic::{above, largest, ratio, round_off};
use crate::estimators::samples::{ChebyshevSamples, keeps_samples_at};
use crate::estimators::{Estimate, Estimator, Integrand, Panel};
use crate::rules::interpolatory::clenshaw_curtis::{DECAY_LIMITS, nested_nodes};

const MOST_POINTS: usize = 65;
/// `σ` for each column of `DECAY_LIMITS`.
const SIGMAS: [f64; 4] = [2.0, 4.0, 8.0, 16.0];

pub struct Oliver;

impl Estimator for Oliver {
    keeps_samples_at!(nested_nodes(MOST_POINTS));

    fn apply(&self, f: &mut Integrand, panel: &Panel, memory: &mut [f64]) -> Estimate {
        let samples = ChebyshevSamples::<MOST_POINTS>::new(f, panel.span, panel.level, memory);
        let (n, noise) = (samples.degree, round_off(largest(samples.values())));
        let c = [n, n - 2, n - 4, n - 6].map(|k| above(noise, samples.coefficient(k)));
        let k = largest(&[ratio(c[0], c[1]), ratio(c[1], c[2]), ratio(c[2], c[3])]);

        let error = match DECAY_LIMITS[panel.level].iter().position(|&limit| k <= limit) {
            Some(column) => {
                let next = largest(&[k * c[0], k * k * c[1], k * k * k * c[2]]);
                SIGMAS[column] * leading_factor(n) * next
            }
            // The bound does not hold, so take no credit for decay or for the rule's degree.
            None => largest(&c[..3]),
        };
        // Our K*ₙ: double the degree if the bound would then hold at this rate.
        let doubled = DECAY_LIMITS.get(panel.level + 1);
        Estimate::new(samples.integral(panel.span), panel.span.width() * error)
            .raising_if(doubled.is_some_and(|&[.., loosest]| k <= loosest))
    }
}
