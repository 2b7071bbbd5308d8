//! Forsythe, Malcolm and Moler's QUANC8, 1977: `ε = |NC₉⁽¹⁾ - NC₉⁽²⁾| / 1023`, with the two
//! extrapolated to a value of degree 11.

use crate::estimators::samples::{fill_grid, keeps_a_grid};
use crate::estimators::{Estimate, Estimator, Integrand, Panel};
use crate::rules::interpolatory::newton_cotes;

/// Halving the step divides the error of the 9-point rule by 2¹⁰.
const OVERESTIMATE: f64 = 1023.0;

pub struct Quanc8;

impl Estimator for Quanc8 {
    keeps_a_grid!(17);

    fn apply(&self, f: &mut Integrand, panel: &Panel, samples: &mut [f64]) -> Estimate {
        fill_grid(f, panel.span, samples);
        let [coarse, fine] = [1, 2].map(|panels| newton_cotes(9, panels, panel.span, samples));
        let correction = (fine - coarse) / OVERESTIMATE;
        Estimate::new(fine + correction, correction.abs())
    }
}
