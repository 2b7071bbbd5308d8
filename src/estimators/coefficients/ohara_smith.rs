//! O'Hara and Smith, 1969: the 7-point Clenshaw-Curtis rule on each half, of width `h`, and
//! `ε = h · 32 / ((6² - 9)(6² - 1)) · (|Σ'' (-1)ⁱ f_left| + |Σ'' (-1)ⁱ f_right|)`.
//! Each sum is three times that half's `c̃₆`. The review omits the factor `h`.

use super::leading_factor;
use crate::estimators::samples::{fill, halved, keeps_samples_at};
use crate::estimators::{Estimate, Estimator, Integrand, Panel};
use crate::rules::interpolatory::clenshaw_curtis::{NODES_7, WEIGHTS_7, coefficient};
use crate::rules::interpolatory::dot;

const N: usize = 6;

pub struct OHaraSmith;

impl Estimator for OHaraSmith {
    keeps_samples_at!(halved(&NODES_7));

    fn apply(&self, f: &mut Integrand, panel: &Panel, samples: &mut [f64]) -> Estimate {
        fill(f, panel.span, halved(&NODES_7), &mut *samples);
        let (h, halves) = (panel.span.radius(), [&samples[..=N], &samples[N..]]);
        let [left, right] = halves.map(|values| 0.5 * h * dot(&WEIGHTS_7, values));
        let [c_left, c_right] = halves.map(|values| coefficient(N, &NODES_7, values).abs());
        Estimate::new(left + right, h * leading_factor(N) * (c_left + c_right))
    }
}
