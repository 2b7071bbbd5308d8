//! Battles and Trefethen's Chebfun, 2004: Chebyshev interpolants of doubling degree, accepted when
//! their last coefficients are small. `ε = (b - a) max |c̃ₖ|` over the last eighth of them.

use crate::estimators::samples::{ChebyshevSamples, keeps_samples_at};
use crate::estimators::{Estimate, Estimator, Integrand, Panel};
use crate::rules::interpolatory::clenshaw_curtis::nested_nodes;

const MOST_POINTS: usize = 129;
/// The tail starts at degree `n - n / TAIL`, so it holds odd and even terms even for `n = 8`.
const TAIL: usize = 8;

pub struct Chebfun;

impl Estimator for Chebfun {
    keeps_samples_at!(nested_nodes(MOST_POINTS));

    fn apply(&self, f: &mut Integrand, panel: &Panel, memory: &mut [f64]) -> Estimate {
        let samples = ChebyshevSamples::<MOST_POINTS>::new(f, panel.span, panel.level, memory);
        let n = samples.degree;
        let tail = (n - n / TAIL..=n).map(|k| samples.coefficient(k).abs()).fold(0.0, f64::max);
        Estimate::new(samples.integral(panel.span), panel.span.width() * tail)
            .raising_if(n + 1 < MOST_POINTS)
    }
}
