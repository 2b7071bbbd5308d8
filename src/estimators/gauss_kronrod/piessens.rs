//! Piessens, 1973: `ε = |G₁₀ - K₂₁|`, with `K₂₁` as the value.

use crate::estimators::samples::sample;
use crate::estimators::{Estimate, Estimator, Integrand, Panel};
use crate::rules::interpolatory::{GAUSS_KRONROD_21, dot};

pub struct Piessens;

impl Estimator for Piessens {
    fn apply(&self, f: &mut Integrand, panel: &Panel, _: &mut [f64]) -> Estimate {
        let [nodes, gauss, kronrod] = &GAUSS_KRONROD_21;
        let samples = sample(f, panel.span, nodes);
        let [g, k] = [gauss, kronrod].map(|weights| panel.span.radius() * dot(weights, &samples));
        Estimate::new(k, (g - k).abs())
    }
}
