//! Berntsen and Espelid, 1984: `ε = |G₂₁ - Q₂₀|`, with `G₂₁` as the value. `Q₂₀` is the
//! interpolatory rule on all of Gauss's nodes but the middle one.

use crate::estimators::samples::sample;
use crate::estimators::{Estimate, Estimator, Integrand, Panel};
use crate::rules::interpolatory::{GAUSS_21, GAUSS_21_LESS_CENTRE, dot};

pub struct Berntsen;

impl Estimator for Berntsen {
    fn apply(&self, f: &mut Integrand, panel: &Panel, _: &mut [f64]) -> Estimate {
        let [nodes, weights] = &GAUSS_21;
        let samples = sample(f, panel.span, nodes);
        let g21 = panel.span.radius() * dot(weights, &samples);
        let q20 = panel.span.radius() * dot(&GAUSS_21_LESS_CENTRE, &samples);
        Estimate::new(g21, (g21 - q20).abs())
    }
}
