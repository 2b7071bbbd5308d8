//! McKeeman, 1962: `ε = |S⁽¹⁾ - S⁽³⁾|`, with `S⁽³⁾` as the value, and trisection.

use crate::estimators::samples::{fill_grid, keeps_a_grid};
use crate::estimators::{Estimate, Estimator, Integrand, Next, Panel};
use crate::rules::interpolatory::simpson;

pub struct McKeeman;

impl Estimator for McKeeman {
    keeps_a_grid!(7);

    fn apply(&self, f: &mut Integrand, panel: &Panel, samples: &mut [f64]) -> Estimate {
        fill_grid(f, panel.span, samples);
        let [s1, s3] = [1, 3].map(|panels| simpson(panels, panel.span, samples));
        Estimate::new(s3, (s1 - s3).abs()).then(Next::Split(3))
    }
}
