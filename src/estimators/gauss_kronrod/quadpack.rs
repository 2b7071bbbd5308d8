//! QUADPACK's QAG, 1983: `ε = Ĩ min(1, (200 |G₁₀ - K₂₁| / Ĩ)^(3/2))`, where `Ĩ` is the integral
//! of the integrand's distance from its mean. The drop-in libraries run the same code.

use crate::estimators::{Estimate, Estimator, Integrand, Panel};
use crate::rules::kronrod::GaussKronrod;

pub struct Quadpack;

impl Estimator for Quadpack {
    fn apply(&self, f: &mut Integrand, panel: &Panel, _: &mut [f64]) -> Estimate {
        let span = panel.span;
        let pair = GaussKronrod::<10>::estimate(&mut |x| f(span.inside(x)), span.a, span.b);
        Estimate::new(pair.value, pair.error)
    }
}
