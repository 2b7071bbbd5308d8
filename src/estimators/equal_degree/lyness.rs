//! Lyness's SQUANK, 1969: `ε = |S⁽¹⁾ - S⁽²⁾| / 15`, with `(16 S⁽²⁾ - S⁽¹⁾) / 15` as the value.
//! Under the global scheme it is Malcolm and Simpson's SQUAGE.

use crate::estimators::samples::{fill_grid, keeps_a_grid};
use crate::estimators::{Estimate, Estimator, Integrand, Panel};
use crate::rules::interpolatory::simpson;

/// Halving the step divides the error of Simpson's rule by 2⁴, so `S⁽¹⁾ - S⁽²⁾` is 15 errors.
const OVERESTIMATE: f64 = 15.0;

pub struct Lyness;

impl Estimator for Lyness {
    keeps_a_grid!(5);

    fn apply(&self, f: &mut Integrand, panel: &Panel, samples: &mut [f64]) -> Estimate {
        fill_grid(f, panel.span, samples);
        let [s1, s2] = [1, 2].map(|panels| simpson(panels, panel.span, samples));
        let correction = (s2 - s1) / OVERESTIMATE;
        Estimate::new(s2 + correction, correction.abs())
    }
}
