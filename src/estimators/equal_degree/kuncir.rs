//! Kuncir, 1962: `ε = |S⁽¹⁾ - S⁽²⁾|`, with `S⁽²⁾` as the value.

use crate::estimators::samples::{fill_grid, keeps_a_grid};
use crate::estimators::{Estimate, Estimator, Integrand, Panel};
use crate::rules::interpolatory::simpson;

pub struct Kuncir;

impl Estimator for Kuncir {
    keeps_a_grid!(5);

    fn apply(&self, f: &mut Integrand, panel: &Panel, samples: &mut [f64]) -> Estimate {
        fill_grid(f, panel.span, samples);
        let [s1, s2] = [1, 2].map(|panels| simpson(panels, panel.span, samples));
        Estimate::new(s2, (s1 - s2).abs())
    }
}
